// SPDX-License-Identifier: GPL-2.0-only
/*
 * From characters to the segments of each digit.
 */

#include <linux/map_to_7segment.h>

#include "segtext.h"

#define SEGTEXT_DEGREE_CELL	(BIT(BIT_SEG7_A) | BIT(BIT_SEG7_B) | BIT(BIT_SEG7_F) | \
				 BIT(BIT_SEG7_G))

/* Return: the point or colon of @digit that shows @c, or 0. */
static u16 segtext_mark(const struct segtext_layout *layout, unsigned int digit, u8 c)
{
	if (c == ':' && layout->colons & BIT(digit))
		return SEGTEXT_COLON;
	if ((c == '.' || c == ',' || c == ':') && layout->points & BIT(digit))
		return SEGTEXT_POINT;

	return 0;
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
static size_t segtext_fill(const struct segtext_layout *layout, struct seg7_conversion_map *font,
			   unsigned int digit, const u8 *chars, size_t left, u16 *cell)
{
	size_t taken = !segtext_mark(layout, digit, chars[0]);

	*cell = segtext_glyph(font, taken ? chars[0] : ' ');
	for (; taken < left; taken++) {
		u16 mark = segtext_mark(layout, digit, chars[taken]);

		if (!mark || *cell & mark)
			break;
		*cell |= mark;
	}

	return taken;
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
		    const u8 *chars, size_t length, size_t *position, u16 *cells)
{
	size_t next = 0;
	unsigned int i;

	for (i = 0; i < layout->num_digits; i++) {
		if (next < length)
			next += segtext_fill(layout, font, i, chars + next, length - next,
					     &cells[i]);
		else
			cells[i] = segtext_glyph(font, ' ');
	}
	if (next == length)
		return false;

	next = *position;
	for (i = 0; i < layout->num_digits; i++) {
		next += segtext_fill(layout, font, i, chars + next, length - next, &cells[i]);
		next %= length;
		if (!i)
			*position = next;
	}

	return true;
}
