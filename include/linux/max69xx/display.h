/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The display library, which shows text, pictures and frames on the outputs of any chip.
 *
 * A driver calls max69xx_display_parse() after max69xx_parse_leds(), and
 * max69xx_display_register() after max69xx_start(). Its flush then finds all that
 * the display shows in the wanted state.
 */

#ifndef __LINUX_MAX69XX_DISPLAY_H
#define __LINUX_MAX69XX_DISPLAY_H

#include <linux/bits.h>
#include <linux/types.h>

struct max69xx_chip;

#define MAX69XX_POINTS		"maxim,decimal-points"
#define MAX69XX_COLONS		"maxim,colons"
#define MAX69XX_MESSAGE		"maxim,default-message"

/* A driver puts these lists in its struct max69xx_ops. */
extern const char *const max69xx_matrix_properties[];
extern const char *const max69xx_zone_properties[];

#define MAX69XX_SEGMENTS	7
/* The index in max69xx_chip's settings at which the file display_test keeps its value. */
#define MAX69XX_SET_TEST	0

/* How LEDs or blocks are numbered. With none of these bits, it is in rows from the top left. */
#define MAX69XX_ORDER_COLUMNS	BIT(0)
#define MAX69XX_ORDER_RIGHT	BIT(1)
#define MAX69XX_ORDER_BOTTOM	BIT(2)

/**
 * struct max69xx_display_info - what a chip's outputs are, and how most boards wire them
 * @first_mark: the first output for points and colons, on a chip whose digits have seven
 *	outputs each. If it is 0, each digit has eight, and the eighth can be a point or colon.
 * @segment_order: the output of each of the segments a to g within a digit
 * @has_digits: by default, all digits that no LED uses show text
 * @digit_flip: by default, the nth digit from the left is the digit number n ^ @digit_flip
 * @has_test: the chip has a display test
 * @block_size: the side of a matrix's square blocks, or 0 if the matrix is one block
 * @order: the default MAX69XX_ORDER_* bits, both for a block's LEDs and for the blocks
 */
struct max69xx_display_info {
	unsigned int first_mark;
	u8 segment_order[MAX69XX_SEGMENTS];
	bool has_digits;
	u8 digit_flip;
	bool has_test;
	u8 block_size;
	u8 order;
};

int max69xx_display_parse(struct max69xx_chip *chip, const struct max69xx_display_info *info);
int max69xx_display_register(struct max69xx_chip *chip);

#endif /* __LINUX_MAX69XX_DISPLAY_H */
