// SPDX-License-Identifier: GPL-2.0-only
/*
 * From the bytes that a user wrote to the characters that a display can show.
 *
 * Pasted text is full of characters that only look like ASCII. Showing them as
 * blanks would give wrong readings, such as 5 for minus 5.
 */

#include <linux/kernel.h>

#include "internal.h"

#define MAX69XX_NOTHING		0
#define MAX69XX_ROW		64
#define MAX69XX_CELSIUS		0x2103
#define MAX69XX_FAHRENHEIT	0x2109
#define MAX69XX_FULL_WIDTH	0xff00
#define MAX69XX_TAGS		0xe0000
#define MAX69XX_NUM_TAGS	0x1000

/* @count code points from @first on show as @c. */
static const struct max69xx_range {
	u16 first;
	u8 count;
	u8 c;
} max69xx_ranges[] = {
	/* Hyphens, dashes and minus signs */
	{ 0x02d7, 1, '-' }, { 0x2010, 6, '-' }, { 0x2043, 1, '-' }, { 0x207b, 1, '-' },
	{ 0x208b, 1, '-' }, { 0x2212, 1, '-' }, { 0x2796, 1, '-' }, { 0x2e3a, 2, '-' },
	{ 0xfe58, 1, '-' }, { 0xfe63, 1, '-' },
	/* The degree sign, the ordinal sign and the ring above */
	{ 0x00b0, 1, MAX69XX_DEGREE }, { 0x00ba, 1, MAX69XX_DEGREE }, { 0x02da, 1, MAX69XX_DEGREE },
	/* The ratio sign, which desktop clocks use, and curly quotes */
	{ 0x2236, 1, ':' }, { 0x2018, 2, '\'' }, { 0x201c, 2, '"' },
	/* The soft hyphen, characters of no width, marks of direction, and the byte-order mark */
	{ 0x00ad, 1, MAX69XX_NOTHING }, { 0x061c, 1, MAX69XX_NOTHING },
	{ 0x180e, 1, MAX69XX_NOTHING }, { 0x200b, 5, MAX69XX_NOTHING },
	{ 0x202a, 5, MAX69XX_NOTHING }, { 0x2060, 16, MAX69XX_NOTHING },
	{ 0xfeff, 1, MAX69XX_NOTHING },
	/* Combining marks and variation selectors */
	{ 0x0300, 112, MAX69XX_NOTHING }, { 0x1ab0, 80, MAX69XX_NOTHING },
	{ 0x1dc0, 64, MAX69XX_NOTHING }, { 0x20d0, 48, MAX69XX_NOTHING },
	{ 0xfe00, 16, MAX69XX_NOTHING }, { 0xfe20, 16, MAX69XX_NOTHING },
};

/* The letter that Unicode names each code point after, as in "E WITH ACUTE", or a blank. */
static const struct max69xx_row {
	u16 first;
	char letters[MAX69XX_ROW + 1];
} max69xx_latin[] = {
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

/* Return: the length of @text without its trailing line ends. */
size_t max69xx_trim(const char *text, size_t length)
{
	while (length && (text[length - 1] == '\n' || text[length - 1] == '\r'))
		length--;

	return length;
}

/* A byte that is no UTF-8 counts only where Windows's code pages agree on it. */
static u32 max69xx_stray_byte(u8 byte)
{
	if (byte == 0x96 || byte == 0x97)
		return '-';

	return byte < 0x80 || byte == MAX69XX_DEGREE ? byte : ' ';
}

/* Return: the length of the character at @text, with its code point in @code. */
static size_t max69xx_next_code(const u8 *text, size_t left, u32 *code)
{
	size_t length = text[0] < 0xe0 ? 2 : text[0] < 0xf0 ? 3 : 4, i;
	u32 bits = text[0] & 0x7f >> length;

	*code = max69xx_stray_byte(text[0]);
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

/* Return: what shows for a code point beyond ASCII, which may be MAX69XX_NOTHING. */
static u8 max69xx_stand_in(u32 code)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(max69xx_ranges); i++)
		if (code - max69xx_ranges[i].first < max69xx_ranges[i].count)
			return max69xx_ranges[i].c;

	for (i = 0; i < ARRAY_SIZE(max69xx_latin); i++)
		if (code - max69xx_latin[i].first < MAX69XX_ROW)
			return max69xx_latin[i].letters[code - max69xx_latin[i].first];

	if (code - MAX69XX_FULL_WIDTH <= '~' - ' ')
		return code - MAX69XX_FULL_WIDTH + ' ';

	return code - MAX69XX_TAGS < MAX69XX_NUM_TAGS ? MAX69XX_NOTHING : ' ';
}

/**
 * max69xx_decode() - reduce text to a byte for each character
 * @text: UTF-8, or anything else
 * @length: its length in bytes
 * @chars: gets ASCII and the degree sign, with a blank for what has no likeness
 *	among those. It has room for @length of them.
 *
 * Return: the number of characters.
 */
size_t max69xx_decode(const char *text, size_t length, u8 *chars)
{
	const u8 *next = (const u8 *)text, *end = next + length;
	size_t count = 0;
	u32 code;

	while (next < end) {
		next += max69xx_next_code(next, end - next, &code);

		if (code < 0x80) {
			chars[count++] = code;
		} else if (code == MAX69XX_CELSIUS || code == MAX69XX_FAHRENHEIT) {
			chars[count++] = MAX69XX_DEGREE;
			chars[count++] = code == MAX69XX_CELSIUS ? 'C' : 'F';
		} else {
			chars[count] = max69xx_stand_in(code);
			count += chars[count] != MAX69XX_NOTHING;
		}
	}

	return count;
}
