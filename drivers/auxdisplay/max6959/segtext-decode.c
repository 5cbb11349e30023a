// SPDX-License-Identifier: GPL-2.0-only
/*
 * From the bytes that a user wrote to the characters that digits can show.
 *
 * Pasted text is full of characters that only look like ASCII. Showing them as
 * blanks would give wrong readings, such as 5 for minus 5.
 */

#include <linux/kernel.h>

#include "segtext.h"

#define SEGTEXT_NOTHING		0
#define SEGTEXT_ROW		64
#define SEGTEXT_CELSIUS		0x2103
#define SEGTEXT_FAHRENHEIT	0x2109
#define SEGTEXT_FULL_WIDTH	0xff00
#define SEGTEXT_TAGS		0xe0000
#define SEGTEXT_NUM_TAGS	0x1000

/* @count code points from @first on show as @c. */
static const struct segtext_range {
	u16 first;
	u8 count;
	u8 c;
} segtext_ranges[] = {
	/* Hyphens, dashes and minus signs */
	{ 0x02d7, 1, '-' }, { 0x2010, 6, '-' }, { 0x2043, 1, '-' }, { 0x207b, 1, '-' },
	{ 0x208b, 1, '-' }, { 0x2212, 1, '-' }, { 0x2796, 1, '-' }, { 0x2e3a, 2, '-' },
	{ 0xfe58, 1, '-' }, { 0xfe63, 1, '-' },
	/* The degree sign, the ordinal sign and the ring above */
	{ 0x00b0, 1, SEGTEXT_DEGREE }, { 0x00ba, 1, SEGTEXT_DEGREE }, { 0x02da, 1, SEGTEXT_DEGREE },
	/* The ratio sign, which desktop clocks use, and curly quotes */
	{ 0x2236, 1, ':' }, { 0x2018, 2, '\'' }, { 0x201c, 2, '"' },
	/* The soft hyphen, characters of no width, marks of direction, and the byte-order mark */
	{ 0x00ad, 1, SEGTEXT_NOTHING }, { 0x061c, 1, SEGTEXT_NOTHING },
	{ 0x180e, 1, SEGTEXT_NOTHING }, { 0x200b, 5, SEGTEXT_NOTHING },
	{ 0x202a, 5, SEGTEXT_NOTHING }, { 0x2060, 16, SEGTEXT_NOTHING },
	{ 0xfeff, 1, SEGTEXT_NOTHING },
	/* Combining marks and variation selectors */
	{ 0x0300, 112, SEGTEXT_NOTHING }, { 0x1ab0, 80, SEGTEXT_NOTHING },
	{ 0x1dc0, 64, SEGTEXT_NOTHING }, { 0x20d0, 48, SEGTEXT_NOTHING },
	{ 0xfe00, 16, SEGTEXT_NOTHING }, { 0xfe20, 16, SEGTEXT_NOTHING },
};

/* The letter that Unicode names each code point after, as in "E WITH ACUTE", or a blank. */
static const struct segtext_row {
	u16 first;
	char letters[SEGTEXT_ROW + 1];
} segtext_latin[] = {
	{ 0x00c0, "AAAAAA CEEEEIIII NOOOOO OUUUUY  aaaaaa ceeeeiiii nooooo ouuuuy y" },
	{ 0x0100, "AaAaAaCcCcCcCcDdDdEeEeEeEeEeGgGgGgGgHhHhIiIiIiIiIi  JjKk LlLlLlL" },
	{ 0x0140, "lLlNnNnNn   OoOoOo  RrRrRrSsSsSsSsTtTtTtUuUuUuUuUuUuWwYyYZzZzZz " },
	{ 0x0180, "bBBb   Cc DDd    FfG   IKkl  NnOOo  Pp     tTtTUu VYyZz         " },
	{ 0x01c0, "             AaIiOoUuUuUuUuUu AaAa  GgGgKkOoOo  j   Gg  NnAa  Oo" },
	{ 0x0200, "AaAaEeEeIiIiOoOoRrRrUuUuSsTt  HhNd  ZzAaEeOoOoOoOoYylntj  ACcLTs" },
	{ 0x1e00, "AaBbBbBbCcDdDdDdDdDdEeEeEeEeEeFfGgHhHhHhHhHhIiIiKkKkKkLlLlLlLlMm" },
	{ 0x1e40, "MmMmNnNnNnNnOoOoOoOoPpPpRrRrRrRrSsSsSsSsSsTtTtTtTtUuUuUuUuUuVvVv" },
	{ 0x1e80, "WwWwWwWwWwXxXxYyZzZzZzhtwya     AaAaAaAaAaAaAaAaAaAaAaAaEeEeEeEe" },
	{ 0x1ec0, "EeEeEeEeIiIiOoOoOoOoOoOoOoOoOoOoOoOoUuUuUuUuUuUuUuYyYyYyYy    Yy" },
};

/* Return: the length of @text without one trailing LF or CR LF. */
size_t segtext_trim(const char *text, size_t length)
{
	if (!length || text[length - 1] != '\n')
		return length;

	return length >= 2 && text[length - 2] == '\r' ? length - 2 : length - 1;
}

/* A byte that is no UTF-8 counts only where Windows's code pages agree on it. */
static u32 segtext_stray_byte(u8 byte)
{
	if (byte == 0x96 || byte == 0x97)
		return '-';

	return byte < 0x80 || byte == SEGTEXT_DEGREE ? byte : ' ';
}

/* Return: the length of the character at @text, with its code point in @code. */
static size_t segtext_next_code(const u8 *text, size_t left, u32 *code)
{
	size_t length = text[0] < 0xe0 ? 2 : text[0] < 0xf0 ? 3 : 4, i;
	u32 bits = text[0] & 0x7f >> length;

	*code = segtext_stray_byte(text[0]);
	if (text[0] < 0xc2 || text[0] > 0xf4 || length > left)
		return 1;

	for (i = 1; i < length; i++) {
		if ((text[i] & 0xc0) != 0x80)
			return 1;
		bits = bits << 6 | (text[i] & 0x3f);
	}
	/* ASCII in more than one byte is no UTF-8. */
	if (bits >= 0x80)
		*code = bits;

	return length;
}

/* Return: what shows for a code point beyond ASCII, which may be SEGTEXT_NOTHING. */
static u8 segtext_stand_in(u32 code)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(segtext_ranges); i++)
		if (code - segtext_ranges[i].first < segtext_ranges[i].count)
			return segtext_ranges[i].c;

	for (i = 0; i < ARRAY_SIZE(segtext_latin); i++)
		if (code - segtext_latin[i].first < SEGTEXT_ROW)
			return segtext_latin[i].letters[code - segtext_latin[i].first];

	if (code - SEGTEXT_FULL_WIDTH <= '~' - ' ')
		return code - SEGTEXT_FULL_WIDTH + ' ';

	return code - SEGTEXT_TAGS < SEGTEXT_NUM_TAGS ? SEGTEXT_NOTHING : ' ';
}

/**
 * segtext_decode() - reduce text to a byte for each character
 * @text: UTF-8, or anything else
 * @length: its length in bytes
 * @chars: gets ASCII and the degree sign, with a blank for what has no likeness
 *	among those. It has room for @length of them.
 *
 * Return: the number of characters.
 */
size_t segtext_decode(const char *text, size_t length, u8 *chars)
{
	const u8 *next = (const u8 *)text, *end = next + length;
	size_t count = 0;
	u32 code;

	while (next < end) {
		next += segtext_next_code(next, end - next, &code);

		if (code < 0x80) {
			chars[count++] = code;
		} else if (code == SEGTEXT_CELSIUS || code == SEGTEXT_FAHRENHEIT) {
			chars[count++] = SEGTEXT_DEGREE;
			chars[count++] = code == SEGTEXT_CELSIUS ? 'C' : 'F';
		} else {
			chars[count] = segtext_stand_in(code);
			count += chars[count] != SEGTEXT_NOTHING;
		}
	}

	return count;
}
