// SPDX-License-Identifier: GPL-2.0-only
/*
 * From characters to the outputs of seven-segment digits. This depends on its
 * arguments alone.
 */

#include "internal.h"

/* A digit's cell has segments a to g in bits 0 to 6. */
#define MAX69XX_CELL_SEGMENTS	GENMASK(MAX69XX_SEGMENTS - 1, 0)
#define MAX69XX_CELL_POINT	BIT(7)
#define MAX69XX_CELL_COLON	BIT(8)
#define MAX69XX_CELL_DEGREE	(BIT(BIT_SEG7_A) | BIT(BIT_SEG7_B) | BIT(BIT_SEG7_F) | \
				 BIT(BIT_SEG7_G))

/* Return: the point or colon of @digit that shows @c, or 0. */
static u16 max69xx_mark(const struct max69xx_digit *digit, u8 c)
{
	if (c == ':' && digit->colon != MAX69XX_NO_OUTPUT)
		return MAX69XX_CELL_COLON;
	if ((c == '.' || c == ',' || c == ':') && digit->point != MAX69XX_NO_OUTPUT)
		return MAX69XX_CELL_POINT;

	return 0;
}

static u8 max69xx_segments(struct seg7_conversion_map *font, u8 c)
{
	if (c == MAX69XX_DEGREE)
		return MAX69XX_CELL_DEGREE;

	return map_to_seg7(font, c) & MAX69XX_CELL_SEGMENTS;
}

/*
 * Fills one digit from @chars, or with a blank if none is @left. Where the digit has no
 * point, a point takes the next digit instead: it must not vanish and turn 1.5 into 15.
 * A colon that has no LED does the same, unless @drop_colons.
 *
 * Return: how many characters the digit took.
 */
static size_t max69xx_fill(const struct max69xx_digit *digit, struct seg7_conversion_map *font,
			   const u8 *chars, size_t left, bool drop_colons, u16 *cell)
{
	size_t taken = 0;

	while (drop_colons && taken < left && chars[taken] == ':' && !max69xx_mark(digit, ':'))
		taken++;

	*cell = max69xx_segments(font, ' ');
	if (taken < left && !max69xx_mark(digit, chars[taken]))
		*cell = max69xx_segments(font, chars[taken++]);

	for (; taken < left; taken++) {
		u16 mark = max69xx_mark(digit, chars[taken]);

		if (drop_colons && !mark && chars[taken] == ':')
			continue;
		if (!mark || *cell & mark)
			break;
		*cell |= mark;
	}

	return taken;
}

static bool max69xx_fits(const struct max69xx_digits *digits, struct seg7_conversion_map *font,
			 const u8 *chars, size_t length, bool drop_colons)
{
	size_t next = 0, i;
	u16 cell;

	for (i = 0; i < digits->count; i++)
		next += max69xx_fill(&digits->digit[i], font, chars + next, length - next,
				     drop_colons, &cell);

	return next == length;
}

static void max69xx_light_cell(const struct max69xx_digits *digits,
			       const struct max69xx_digit *digit, u16 cell, void *lit)
{
	unsigned int segment;

	for (segment = 0; segment < MAX69XX_SEGMENTS; segment++)
		if (cell & BIT(segment))
			__set_bit_le(digit->first + digits->order[segment], lit);
	if (cell & MAX69XX_CELL_POINT)
		__set_bit_le(digit->point, lit);
	if (cell & MAX69XX_CELL_COLON)
		__set_bit_le(digit->colon, lit);
}

/**
 * max69xx_digits_draw() - lay characters out on the digits
 * @digits: the digits
 * @font: the glyphs
 * @chars: what max69xx_digits_chars() made
 * @length: how many there are
 * @position: the one for the leftmost digit; gets that of the next scroll step
 * @lit: gets the bits set of the outputs that they light
 *
 * Text that fits is padded with blanks. If text fits only without the colons that have no LED,
 * they take no digit. Longer text follows itself without a gap.
 *
 * Return: whether the text is too long, and so has to scroll.
 */
bool max69xx_digits_draw(const struct max69xx_digits *digits, struct seg7_conversion_map *font,
			 const u8 *chars, size_t length, size_t *position, void *lit)
{
	bool fits = max69xx_fits(digits, font, chars, length, false);
	bool drop_colons = !fits && max69xx_fits(digits, font, chars, length, true);
	bool scrolls = !fits && !drop_colons;
	size_t next, i;
	u16 cell;

	for (i = 0, next = scrolls ? *position : 0; i < digits->count; i++) {
		next += max69xx_fill(&digits->digit[i], font, chars + next, length - next,
				     drop_colons, &cell);
		max69xx_light_cell(digits, &digits->digit[i], cell, lit);
		if (!scrolls)
			continue;

		next %= length;
		if (!i)
			*position = next;
	}

	return scrolls;
}
