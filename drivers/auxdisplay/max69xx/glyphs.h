/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef __MAX69XX_GLYPHS_H
#define __MAX69XX_GLYPHS_H

#include "decode.h"

/**
 * struct max69xx_sheet - glyphs that are drawn side by side
 * @codes: their code points, in rising order
 * @pitch: the columns from one glyph to the next, which are eight at most
 * @accent: the accent that all of the glyphs have, or 0
 * @columns: a bit for each column that belongs to a glyph, with the leftmost in bit 0
 * @rows: the same for the lit LEDs of each row
 *
 * A list of sheets ends with an empty sheet. The code points keep rising through all of the
 * list's sheets that have the same accent.
 */
struct max69xx_sheet {
	const u16 *codes;
	u8 pitch;
	char accent;
	u64 columns;
	u64 rows[MAX69XX_FONT_HEIGHT + 1];
};

extern const struct max69xx_sheet max69xx_glyphs[];
extern const struct max69xx_sheet max69xx_wide_glyphs[];
extern const struct max69xx_sheet max69xx_descenders[];
extern const struct max69xx_sheet max69xx_narrow_digits[];
extern const struct max69xx_sheet max69xx_low_letters[];
extern const struct max69xx_sheet max69xx_accented_letters[];
extern const struct max69xx_sheet max69xx_accents[];
extern const struct max69xx_sheet max69xx_even_accents[];

#endif /* __MAX69XX_GLYPHS_H */
