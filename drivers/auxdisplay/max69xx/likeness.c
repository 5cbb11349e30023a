// SPDX-License-Identifier: GPL-2.0-only
/*
 * What stands in for a character beyond ASCII: on digits always, and on a matrix if the font
 * has no glyph for it.
 *
 * A likeness must not change the meaning of a number. So a bullet does not become a point, a
 * low quote does not become a comma, and the euro sign does not become an E.
 */

#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "decode.h"

/* @count code points from @first on show as @likeness. They are in rising order. */
static const struct max69xx_range {
	u16 first;
	u8 count;
	u8 likeness[MAX69XX_LIKENESS_SIZE];
} max69xx_ranges[] = {
	{ 0x0085, 1, " " },		/* next line */
	{ 0x00a0, 1, " " },		/* no-break space */
	{ 0x00a1, 1, "!" },		/* ¡ */
	{ 0x00aa, 1, "a" },		/* ª */
	{ 0x00ab, 1, "\"" },		/* « */
	{ 0x00b0, 1, "\260" },		/* ° */
	{ 0x00b1, 1, "+-" },		/* ± */
	{ 0x00b2, 1, "^2" },		/* ² */
	{ 0x00b3, 1, "^3" },		/* ³ */
	{ 0x00b4, 1, "'" },		/* ´ */
	{ 0x00b5, 1, "u" },		/* µ */
	{ 0x00b9, 1, "^1" },		/* ¹ */
	{ 0x00ba, 1, "\260" },		/* º */
	{ 0x00bb, 1, "\"" },		/* » */
	{ 0x00bf, 1, "?" },		/* ¿ */
	{ 0x00c6, 1, "AE" },		/* Æ */
	{ 0x00d7, 1, "x" },		/* × */
	{ 0x00de, 1, "TH" },		/* Þ */
	{ 0x00df, 1, "ss" },		/* ß */
	{ 0x00e6, 1, "ae" },		/* æ */
	{ 0x00fe, 1, "th" },		/* þ */
	{ 0x0132, 1, "IJ" },		/* Ĳ */
	{ 0x0133, 1, "ij" },		/* ĳ */
	{ 0x0149, 1, "'n" },		/* ŉ */
	{ 0x0152, 1, "OE" },		/* Œ */
	{ 0x0153, 1, "oe" },		/* œ */
	{ 0x02b9, 1, "'" },		/* modifier prime */
	{ 0x02bb, 2, "'" },		/* modifier apostrophes */
	{ 0x02d7, 1, "-" },		/* modifier minus */
	{ 0x02da, 1, "\260" },		/* ring above */
	{ 0x0374, 1, "'" },		/* Greek numeral sign */
	{ 0x037e, 1, ";" },		/* Greek question mark */
	{ 0x0384, 1, "'" },		/* tonos */
	{ 0x03bc, 1, "u" },		/* mu, as in micro */
	{ 0x1680, 1, " " },		/* Ogham space */
	{ 0x1e9e, 1, "SS" },		/* ẞ */
	{ 0x2000, 11, " " },		/* spaces */
	{ 0x2010, 6, "-" },		/* hyphens and dashes */
	{ 0x2018, 4, "'" },		/* single quotes */
	{ 0x201c, 4, "\"" },		/* double quotes */
	{ 0x2026, 1, "..." },		/* … */
	{ 0x2028, 2, " " },		/* line and paragraph separators */
	{ 0x202f, 1, " " },		/* narrow no-break space */
	{ 0x2032, 1, "'" },		/* prime */
	{ 0x2033, 1, "\"" },		/* double prime */
	{ 0x2039, 2, "'" },		/* single angle quotes */
	{ 0x2043, 1, "-" },		/* hyphen bullet */
	{ 0x205f, 1, " " },		/* mathematical space */
	{ 0x207b, 1, "-" },		/* superscript minus */
	{ 0x208b, 1, "-" },		/* subscript minus */
	{ 0x2103, 1, "\260C" },		/* ℃ */
	{ 0x2109, 1, "\260F" },		/* ℉ */
	{ 0x2116, 1, "No" },		/* № */
	{ 0x2212, 1, "-" },		/* minus sign */
	{ 0x2236, 1, ":" },		/* ratio sign, which desktop clocks use */
	{ 0x2796, 1, "-" },		/* heavy minus */
	{ 0x2e3a, 2, "-" },		/* long dashes */
	{ 0x3000, 1, " " },		/* ideographic space */
	{ 0xfe58, 1, "-" },		/* small dash */
	{ 0xfe63, 1, "-" },		/* small hyphen */
};

/**
 * max69xx_likeness() - find what can stand in for a character
 * @code: the character's base
 * @previous: the base of the character before it, or 0
 * @likeness: gets a string of ASCII and the degree sign
 *
 * Return: whether the character has a likeness.
 */
bool max69xx_likeness(u32 code, u32 previous, u8 likeness[MAX69XX_LIKENESS_SIZE])
{
	const struct max69xx_range *last = max69xx_ranges + ARRAY_SIZE(max69xx_ranges) - 1;
	const struct max69xx_range *range = max69xx_ranges;

	while (range < last && code >= range[1].first)
		range++;

	if (code - range->first < range->count) {
		/* m² can be m2, but 10² must not be 102. */
		bool is_unit = range->likeness[0] == '^' && previous < 0x80 && isalpha(previous);

		memcpy(likeness, range->likeness + is_unit, MAX69XX_LIKENESS_SIZE - is_unit);
		return true;
	}

	likeness[0] = max69xx_latin_letter(code);
	likeness[1] = '\0';

	return likeness[0];
}

/**
 * max69xx_digits_chars() - reduce text to what digits can show
 * @text: UTF-8, or anything else
 * @length: its length in bytes
 * @chars: gets ASCII and the degree sign, with a blank for what has no likeness. They are never
 *	more than @length. With NULL, this only counts them.
 * @missing: gets the first code point that has no likeness, MAX69XX_NOT_UTF8, or 0
 *
 * All of ASCII stays as it is, as map_seg7 can give a glyph to a control character too.
 *
 * Return: the number of characters.
 */
size_t max69xx_digits_chars(const char *text, size_t length, u8 *chars, u32 *missing)
{
	const char *end = text + length;
	struct max69xx_character c;
	size_t count = 0;
	u32 previous;

	*missing = 0;
	for (previous = 0; max69xx_next_character(&text, end, &c); previous = c.base) {
		u8 likeness[MAX69XX_LIKENESS_SIZE] = { c.base }, *next = likeness;

		if (c.base >= 0x80 && !max69xx_likeness(c.base, previous, likeness)) {
			likeness[0] = ' ';
			*missing = *missing ?: c.written;
		}
		do {
			if (chars)
				chars[count] = *next;
			count++;
		} while (*++next);
	}

	return count;
}
