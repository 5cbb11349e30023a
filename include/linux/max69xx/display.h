/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Text, pictures and frames on a chip's outputs, whichever chip that is.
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

/* For a driver's struct max69xx_ops. */
extern const char *const max69xx_matrix_properties[];

#define MAX69XX_SEGMENTS	7
/* The chip's setting that display_test is. */
#define MAX69XX_SET_TEST	0

/* How a grid is filled. Without any of these, it is in rows from the top left. */
#define MAX69XX_ORDER_COLUMNS	BIT(0)
#define MAX69XX_ORDER_RIGHT	BIT(1)
#define MAX69XX_ORDER_BOTTOM	BIT(2)

/**
 * struct max69xx_display_info - what a chip's outputs are, and how most boards wire them
 * @first_mark: if not 0, a digit has seven outputs, and points and colons are on those
 *	from this one on. Otherwise it has eight, and the one left over is its spare.
 * @segment_order: the output of each of a to g within a digit
 * @has_digits: text has the digits that no LED uses, unless the description says otherwise
 * @digit_flip: they are in the order of their numbers with these bits flipped
 * @has_test: the chip has a display test
 * @block_size: the side of a matrix's square blocks, or 0 if the matrix is one block
 * @order: the order of a block's LEDs, and that of the blocks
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
