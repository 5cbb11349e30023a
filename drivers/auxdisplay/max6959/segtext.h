/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Text on a row of seven-segment digits, whatever chip drives them.
 *
 * The sysfs files are those of the kernel's line-display library, which has a
 * private header and is missing from distribution kernels.
 */

#ifndef __SEGTEXT_H
#define __SEGTEXT_H

#include <linux/bits.h>
#include <linux/types.h>

struct device;
struct seg7_conversion_map;

#define SEGTEXT_MAX_DIGITS	8

/* A digit's cell has segments a to g in bits 0 to 6. */
#define SEGTEXT_SEGMENTS	GENMASK(6, 0)
#define SEGTEXT_POINT		BIT(7)
#define SEGTEXT_COLON		BIT(8)

/* The one character beyond ASCII, as in Latin-1 and Unicode. It is not in the font. */
#define SEGTEXT_DEGREE		0xb0

/**
 * struct segtext_layout - a row of digits
 * @num_digits: how many there are
 * @points: a bit for each that has a decimal point; bit 0 is the leftmost
 * @colons: the same for a colon after it
 */
struct segtext_layout {
	unsigned int num_digits;
	unsigned int points;
	unsigned int colons;
};

/* segtext-decode.c */
size_t segtext_trim(const char *text, size_t length);
size_t segtext_decode(const char *text, size_t length, u8 *chars);

/* segtext-layout.c */
bool segtext_render(const struct segtext_layout *layout, struct seg7_conversion_map *font,
		    const u8 *chars, size_t length, size_t *position, u16 *cells);

/* segtext-device.c */
int segtext_init(void);
void segtext_exit(void);
int segtext_preview(const struct segtext_layout *layout, const char *message, u16 *cells);
int devm_segtext_register(struct device *parent, const struct segtext_layout *layout,
			  const char *message,
			  void (*show)(struct device *parent, const u16 *cells));

#endif /* __SEGTEXT_H */
