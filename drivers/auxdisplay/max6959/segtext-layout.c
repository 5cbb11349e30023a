// SPDX-License-Identifier: GPL-2.0-only
/*
 * From the bytes that a user wrote to the segments of each digit.
 */

#include <linux/map_to_7segment.h>
#include <linux/string.h>

#include "segtext.h"

/* In Latin-1 and as a Unicode code point. It is beyond the font. */
#define SEGTEXT_DEGREE		0xb0
#define SEGTEXT_DEGREE_UTF8	"\xc2\xb0"
#define SEGTEXT_DEGREE_CELL	(BIT(BIT_SEG7_A) | BIT(BIT_SEG7_B) | BIT(BIT_SEG7_F) | \
				 BIT(BIT_SEG7_G))

/* Return: the length of @text without one trailing LF or CR LF. */
size_t segtext_trim(const char *text, size_t length)
{
	if (!length || text[length - 1] != '\n')
		return length;

	return length >= 2 && text[length - 2] == '\r' ? length - 2 : length - 1;
}

/* Return: the length of the UTF-8 character at @text, or 1 for a stray byte. */
static size_t segtext_char_length(const u8 *text, size_t left)
{
	size_t length, i;

	if (text[0] < 0xc2 || text[0] > 0xf4)
		return 1;

	length = text[0] < 0xe0 ? 2 : text[0] < 0xf0 ? 3 : 4;
	for (i = 1; i < length; i++)
		if (i == left || (text[i] & 0xc0) != 0x80)
			return 1;

	return length;
}

/**
 * segtext_decode() - reduce text to a byte for each character
 * @text: UTF-8, or anything else
 * @length: its length in bytes
 * @chars: gets ASCII, the degree sign, and a blank for any other character. It
 *	has room for @length of them.
 *
 * Return: the number of characters.
 */
size_t segtext_decode(const char *text, size_t length, u8 *chars)
{
	const u8 *next = (const u8 *)text, *end = next + length;
	size_t count = 0;

	while (next < end) {
		size_t size = segtext_char_length(next, end - next);

		if (*next < 0x80 || *next == SEGTEXT_DEGREE)
			chars[count++] = *next;
		else if (size == 2 && !memcmp(next, SEGTEXT_DEGREE_UTF8, size))
			chars[count++] = SEGTEXT_DEGREE;
		else
			chars[count++] = ' ';
		next += size;
	}

	return count;
}

static bool segtext_is_point(u8 c)
{
	return c == '.' || c == ',';
}

static u8 segtext_glyph(struct seg7_conversion_map *font, u8 c)
{
	return c == SEGTEXT_DEGREE ? SEGTEXT_DEGREE_CELL : map_to_seg7(font, c) & SEGTEXT_SEGMENTS;
}

/*
 * Fills one digit from @chars. Where the digit has no point, a point takes the
 * next digit instead: it must not vanish and turn 1.5 into 15.
 *
 * Return: how many characters the digit took.
 */
static size_t segtext_fill(struct seg7_conversion_map *font, bool has_point, const u8 *chars,
			   size_t left, u8 *cell)
{
	if (has_point && segtext_is_point(chars[0])) {
		*cell = segtext_glyph(font, ' ') | SEGTEXT_POINT;
		return 1;
	}

	*cell = segtext_glyph(font, chars[0]);
	if (!has_point || left < 2 || !segtext_is_point(chars[1]))
		return 1;

	*cell |= SEGTEXT_POINT;

	return 2;
}

/**
 * segtext_render() - lay characters out on the digits
 * @layout: the digits
 * @font: the glyphs
 * @chars: what segtext_decode() made
 * @length: how many there are
 * @position: the one for the leftmost digit; gets that of the next scroll step
 * @cells: gets a cell for each digit
 *
 * Text that fits is padded with blanks. Longer text follows itself without a gap.
 *
 * Return: whether the text is too long, and so has to scroll.
 */
bool segtext_render(const struct segtext_layout *layout, struct seg7_conversion_map *font,
		    const u8 *chars, size_t length, size_t *position, u8 *cells)
{
	size_t next = 0;
	unsigned int i;

	for (i = 0; i < layout->num_digits; i++) {
		if (next < length)
			next += segtext_fill(font, layout->points & BIT(i), chars + next,
					     length - next, &cells[i]);
		else
			cells[i] = segtext_glyph(font, ' ');
	}
	if (next == length)
		return false;

	next = *position;
	for (i = 0; i < layout->num_digits; i++) {
		next += segtext_fill(font, layout->points & BIT(i), chars + next, length - next,
				     &cells[i]);
		next %= length;
		if (!i)
			*position = next;
	}

	return true;
}
