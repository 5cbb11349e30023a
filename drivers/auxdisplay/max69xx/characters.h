/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * From the text that a user wrote to columns for a matrix, or to characters for digits.
 * These functions depend on their arguments alone.
 */

#ifndef __MAX69XX_CHARACTERS_H
#define __MAX69XX_CHARACTERS_H

#include <linux/bits.h>
#include <linux/limits.h>
#include <linux/types.h>

/* The font's rows, without the row of the descenders. */
#define MAX69XX_FONT_HEIGHT		7
/*
 * Bits of a style. DESCENDERS lets letters reach into row 7. NARROW selects digits that are
 * three columns wide.
 */
#define MAX69XX_FONT_DESCENDERS		BIT(0)
#define MAX69XX_FONT_NARROW		BIT(1)

/* The one character beyond ASCII that digits show, as in Latin-1 and Unicode. */
#define MAX69XX_DEGREE			0xb0
/* Takes the place of a code point for bytes that are not UTF-8. */
#define MAX69XX_NOT_UTF8		U32_MAX

/* decode.c */
size_t max69xx_trim(const char *text, size_t length);

/* font.c */
size_t max69xx_font_columns(const char *text, size_t length, unsigned int style, u8 *columns,
			    u32 *missing);

/* likeness.c */
size_t max69xx_digits_chars(const char *text, size_t length, u8 *chars, u32 *missing);

#endif /* __MAX69XX_CHARACTERS_H */
