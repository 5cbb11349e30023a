// SPDX-License-Identifier: GPL-2.0-only
/*
 * From text to the columns of a matrix.
 *
 * Most letters beyond ASCII have no picture in glyphs.c. They look like a letter that has one, or
 * they are a base and an accent. An accent goes in rows 0 and 1, or in row 7. Where a letter needs
 * those rows, or there is no row 7, the letter loses a row that only repeats its neighbour.
 */

#include <linux/bitops.h>
#include <linux/kernel.h>

#include "glyphs.h"

#define MAX69XX_BOX		0x25a1
#define MAX69XX_CAPITAL_ALPHA	0x0391
#define MAX69XX_CAPITAL_OMEGA	0x03a9

/* Row 0 of every column of a glyph's ink. */
#define MAX69XX_TOP_ROW		0x0101010101010101ULL
#define MAX69XX_ACCENT_ROWS	(MAX69XX_TOP_ROW * GENMASK(1, 0))
#define MAX69XX_DESCENDER_ROW	(MAX69XX_TOP_ROW << MAX69XX_FONT_HEIGHT)
/* Multiplying up to seven bits by this copies each bit n to bit 0 of byte n. */
#define MAX69XX_SPREAD		0x0000040810204081ULL

/**
 * struct max69xx_glyph - the picture of a character
 * @ink: a byte for each column, from the left, with the top row in bit 0
 * @width: the number of columns
 */
struct max69xx_glyph {
	u64 ink;
	unsigned int width;
};

/* Each of @twins looks like the original below it. The twins are in rising order throughout. */
static const struct max69xx_twins {
	const u16 *twins;
	const u16 *originals;
} max69xx_twins[] = {
	{ L"Đĸ·ΑΒΕΖΗΙΚΜΝΟΡΤΥΧμνο",
	  L"Ðκ·ABEZHIKMNOPTYXµvo" },
	{ L"ЅІЈАВГЕКМНОПРСТФХ",
	  L"SIJABΓEKMHOΠPCTΦX" },
	{ L"аекорсухѕіјћ❤",
	  L"aeκopcyxsijħ♥" },
};

static u32 max69xx_original(u32 code)
{
	const struct max69xx_twins *line = max69xx_twins + ARRAY_SIZE(max69xx_twins) - 1;
	unsigned int i;

	while (line > max69xx_twins && code < line->twins[0])
		line--;
	for (i = 0; line->twins[i] && line->twins[i] <= code; i++)
		if (line->twins[i] == code)
			return line->originals[i];

	return code;
}

static void max69xx_read_glyph(const struct max69xx_sheet *sheet, unsigned int index,
			       struct max69xx_glyph *glyph)
{
	unsigned int x = index * sheet->pitch, y;
	u64 ink = 0;

	glyph->width = ffz(sheet->columns >> x);
	for (y = 0; y < ARRAY_SIZE(sheet->rows); y++) {
		u8 row = sheet->rows[y] >> x & (BIT(glyph->width) - 1);

		ink |= (row * MAX69XX_SPREAD & MAX69XX_TOP_ROW) << y;
	}
	glyph->ink = ink;
}

/* Return: whether @sheets have a glyph for @code with @accent; if not, @glyph stays as it is. */
static bool max69xx_find_accented(const struct max69xx_sheet *sheets, u32 code, char accent,
				  struct max69xx_glyph *glyph)
{
	unsigned int i;

	for (; sheets->codes; sheets++) {
		if (sheets->accent != accent)
			continue;
		if (sheets[1].codes && sheets[1].accent == accent && sheets[1].codes[0] <= code)
			continue;

		for (i = 0; sheets->codes[i]; i++)
			if (sheets->codes[i] == code) {
				max69xx_read_glyph(sheets, i, glyph);
				return true;
			}
		break;
	}

	return false;
}

static bool max69xx_find(const struct max69xx_sheet *sheets, u32 code, struct max69xx_glyph *glyph)
{
	return max69xx_find_accented(sheets, code, 0, glyph);
}

static bool max69xx_find_base(u32 code, unsigned int style, struct max69xx_glyph *glyph)
{
	/* A NUL that a program wrote with its string is a blank, as tabs and line ends are. */
	if (!code || (code >= '\t' && code <= '\r'))
		code = ' ';

	return (style & MAX69XX_FONT_NARROW && max69xx_find(max69xx_narrow_digits, code, glyph)) ||
	       (style & MAX69XX_FONT_DESCENDERS && max69xx_find(max69xx_descenders, code, glyph)) ||
	       max69xx_find(max69xx_glyphs, code, glyph) ||
	       max69xx_find(max69xx_wide_glyphs, code, glyph);
}

static u64 max69xx_row(u64 ink, unsigned int y)
{
	return ink >> y & MAX69XX_TOP_ROW;
}

/*
 * Takes a row out of the longest run of equal rows, and moves the rows below it up.
 *
 * Return: the new ink, or 0 if no row repeats.
 */
static u64 max69xx_shorten(u64 ink)
{
	unsigned int y, run = 0, longest = 0;
	u64 above = 0;

	for (y = 1; y <= MAX69XX_FONT_HEIGHT; y++) {
		u64 row = max69xx_row(ink, y);

		run = row && row == max69xx_row(ink, y - 1) ? run + 1 : 0;
		if (run > longest) {
			longest = run;
			above = MAX69XX_TOP_ROW * (BIT(y) - 1);
		}
	}

	return longest ? (ink & above) | (ink & ~above) >> 1 : 0;
}

/*
 * Frees row 7 by removing a repeated row. If no row repeats, the letter moves up by one row, or
 * loses row 7 if it uses row 0 too.
 */
static void max69xx_raise(struct max69xx_glyph *glyph)
{
	u64 ink = glyph->ink;

	if (!(ink & MAX69XX_DESCENDER_ROW))
		return;

	glyph->ink = max69xx_shorten(ink);
	if (!glyph->ink)
		glyph->ink = ink & MAX69XX_TOP_ROW ? ink & ~MAX69XX_DESCENDER_ROW : ink >> 1;
}

/* Return: whether rows 0 and 1 of the letter @code could be freed. */
static bool max69xx_lower(u32 code, struct max69xx_glyph *glyph)
{
	u64 ink;

	max69xx_find(max69xx_low_letters, code, glyph);
	for (ink = glyph->ink; ink & MAX69XX_ACCENT_ROWS; ink = max69xx_shorten(ink) << 1)
		;
	glyph->ink = ink ?: glyph->ink;

	return ink;
}

/*
 * An accent that touches its letter makes the letter hard to read, as in í, ú and ñ. So a letter
 * whose top two rows are equal loses the top row. Otherwise a small letter under a wide accent
 * loses a repeated row.
 */
static void max69xx_leave_gap(struct max69xx_glyph *glyph, u64 accent, bool is_small)
{
	u64 foot = max69xx_row(accent, 1), top = max69xx_row(glyph->ink, 2);

	if (!(top & (foot | foot << BITS_PER_BYTE | foot >> BITS_PER_BYTE)))
		return;

	if (top == max69xx_row(glyph->ink, 3))
		glyph->ink &= ~(top << 2);
	else if (is_small && hweight64(foot) > 1)
		glyph->ink = max69xx_shorten(glyph->ink) << 1 ?: glyph->ink;
}

/*
 * Centres the narrower of the two on the other. If their widths differ by an odd number, the
 * accent is half a column to the right.
 */
static void max69xx_centre(struct max69xx_glyph *glyph, struct max69xx_glyph *accent)
{
	if (accent->width > glyph->width) {
		glyph->ink <<= (accent->width - glyph->width) / 2 * BITS_PER_BYTE;
		glyph->width = accent->width;
	} else {
		accent->ink <<= (glyph->width - accent->width + 1) / 2 * BITS_PER_BYTE;
	}
}

/* Puts the accent of @c on @glyph, which is that of @code, if there is a way to draw it. */
static void max69xx_add_accent(const struct max69xx_character *c, u32 code,
			       struct max69xx_glyph *glyph)
{
	bool is_small = !(glyph->ink & MAX69XX_ACCENT_ROWS);
	struct max69xx_glyph accent;

	/* Greek capitals have the tonos at their left. */
	if (c->accent == '\'' && c->base >= MAX69XX_CAPITAL_ALPHA &&
	    c->base <= MAX69XX_CAPITAL_OMEGA) {
		glyph->ink = glyph->ink << 2 * BITS_PER_BYTE | GENMASK(1, 0);
		glyph->width += 2;
		return;
	}

	if (max69xx_find_accented(max69xx_accented_letters, code, c->accent, glyph) ||
	    !max69xx_find(max69xx_accents, c->accent, &accent))
		return;
	if (accent.ink & MAX69XX_ACCENT_ROWS && !max69xx_lower(code, glyph))
		return;

	if (!(glyph->width % 2))
		max69xx_find(max69xx_even_accents, c->accent, &accent);
	max69xx_centre(glyph, &accent);
	max69xx_leave_gap(glyph, accent.ink, is_small);
	glyph->ink |= accent.ink;
}

/* Return: whether the font has the base of @c. */
static bool max69xx_make_glyph(const struct max69xx_character *c, unsigned int style,
			       struct max69xx_glyph *glyph)
{
	u32 code = max69xx_original(c->base);

	if (!max69xx_find_base(code, style, glyph))
		return false;

	if (c->accent != MAX69XX_NO_ACCENT)
		max69xx_add_accent(c, code, glyph);
	if (!(style & MAX69XX_FONT_DESCENDERS))
		max69xx_raise(glyph);

	return true;
}

/* Return: the number of columns once @glyph follows the first @count, after a dark column. */
static size_t max69xx_append(u8 *columns, size_t count, const struct max69xx_glyph *glyph)
{
	unsigned int width = glyph->width + !!count, x;
	u64 ink = count ? glyph->ink << BITS_PER_BYTE : glyph->ink;

	for (x = 0; columns && x < width; x++, ink >>= BITS_PER_BYTE)
		columns[count + x] = ink;

	return count + width;
}

/**
 * max69xx_font_columns() - set text in the font
 * @text: UTF-8, or anything else
 * @length: its length in bytes
 * @style: MAX69XX_FONT_DESCENDERS and MAX69XX_FONT_NARROW, as wanted
 * @columns: gets the columns, with the top row in bit 0. With NULL, this only counts them.
 * @missing: gets the first code point that shows as a box, MAX69XX_NOT_UTF8, or 0
 *
 * Return: the number of columns.
 */
size_t max69xx_font_columns(const char *text, size_t length, unsigned int style, u8 *columns,
			    u32 *missing)
{
	u8 likeness[MAX69XX_LIKENESS_SIZE], *next;
	const char *end = text + length;
	struct max69xx_character c;
	struct max69xx_glyph glyph;
	size_t count = 0;

	*missing = 0;
	while (max69xx_next_character(&text, end, &c)) {
		if (max69xx_make_glyph(&c, style, &glyph)) {
			count = max69xx_append(columns, count, &glyph);
		} else if (max69xx_likeness(c.base, 0, likeness)) {
			for (next = likeness; *next; next++) {
				max69xx_find_base(*next, style, &glyph);
				count = max69xx_append(columns, count, &glyph);
			}
		} else {
			max69xx_find(max69xx_glyphs, MAX69XX_BOX, &glyph);
			count = max69xx_append(columns, count, &glyph);
			*missing = *missing ?: c.written;
		}
	}

	return count;
}
