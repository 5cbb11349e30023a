// SPDX-License-Identifier: GPL-2.0-only
/*
 * From characters to the outputs of seven-segment digits. This depends on its
 * arguments alone.
 */

#include "internal.h"

/* A cell is what one digit shows: a character, and the point and colon after it. */
#define MAX69XX_CELL_CHAR	GENMASK(7, 0)
#define MAX69XX_CELL_POINT	BIT(8)
#define MAX69XX_CELL_COLON	BIT(9)

#define MAX69XX_DEGREE_SEGMENTS	(BIT(BIT_SEG7_A) | BIT(BIT_SEG7_B) | BIT(BIT_SEG7_F) | \
				 BIT(BIT_SEG7_G))

/* Return: the point or colon of @digit that shows @c, or 0. */
static u16 max69xx_point_or_colon(const struct max69xx_digit *digit, u8 c)
{
	if (c == ':' && digit->colon != MAX69XX_NO_OUTPUT)
		return MAX69XX_CELL_COLON;
	if ((c == '.' || c == ',' || c == ':') && digit->point != MAX69XX_NO_OUTPUT)
		return MAX69XX_CELL_POINT;

	return 0;
}

/*
 * Fills one digit from @chars, of which @left remain. If none remain, the digit is blank.
 * Where the digit has no point, a point takes the next digit, so that 1.5 never reads as 15.
 * A colon that has no LED does the same, unless @drop_colons.
 *
 * Return: how many characters the digit took.
 */
static size_t max69xx_fill(const struct max69xx_digit *digit, const u8 *chars, size_t left,
			   bool drop_colons, u16 *cell)
{
	size_t taken = 0;

	while (drop_colons && taken < left && chars[taken] == ':' &&
	       !max69xx_point_or_colon(digit, ':'))
		taken++;

	*cell = ' ';
	if (taken < left && !max69xx_point_or_colon(digit, chars[taken]))
		*cell = chars[taken++];

	for (; taken < left; taken++) {
		u16 mark = max69xx_point_or_colon(digit, chars[taken]);

		if (drop_colons && !mark && chars[taken] == ':')
			continue;
		if (!mark || *cell & mark)
			break;
		*cell |= mark;
	}

	return taken;
}

/* Return: whether all @chars fit the digits from number @first on. */
static bool max69xx_fits(const struct max69xx_digits *digits, unsigned int first, const u8 *chars,
			 size_t length, bool drop_colons)
{
	size_t next = 0, i;
	u16 cell;

	for (i = first; i < digits->count && next < length; i++)
		next += max69xx_fill(&digits->digit[i], chars + next, length - next, drop_colons,
				     &cell);

	return next == length;
}

/*
 * Return: how many digits stay blank at the left of a text that fits. Digits differ in their
 * points and colons, so the same text may take more of them in one place than in another.
 */
static unsigned int max69xx_blank_digits(const struct max69xx_digits *digits, const u8 *chars,
					 size_t length, bool drop_colons, enum max69xx_align align)
{
	unsigned int blanks = digits->count;
	size_t i;

	if (align == MAX69XX_ALIGN_LEFT)
		return 0;

	for (i = 0; i < length; i++)
		blanks -= chars[i] != '.' && chars[i] != ',' && chars[i] != ':';
	while (!max69xx_fits(digits, blanks, chars, length, drop_colons))
		blanks--;

	if (align == MAX69XX_ALIGN_CENTER)
		for (blanks /= 2; !max69xx_fits(digits, blanks, chars, length, drop_colons);)
			blanks--;

	return blanks;
}

static void max69xx_light_cell(const struct max69xx_digits *digits,
			       struct seg7_conversion_map *font, const struct max69xx_digit *digit,
			       u16 cell, void *lit)
{
	u8 c = cell & MAX69XX_CELL_CHAR;
	u8 segments = c == MAX69XX_DEGREE ? MAX69XX_DEGREE_SEGMENTS : map_to_seg7(font, c);
	unsigned int segment;

	for (segment = 0; segment < MAX69XX_SEGMENTS; segment++)
		if (segments & BIT(segment))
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
 * @length: how many characters there are
 * @layout: where to draw them. It gets the position of the next scroll step.
 * @lit: the bits of the outputs that are to be lit get set in this
 *
 * Text that fits is padded with blanks. If text fits only without the colons that have no LED,
 * they take no digit. Longer text that repeats follows itself without a gap.
 *
 * Return: whether the text is too long, and so has to scroll.
 */
bool max69xx_digits_draw(const struct max69xx_digits *digits, struct seg7_conversion_map *font,
			 const u8 *chars, int length, struct max69xx_layout *layout, void *lit)
{
	bool fits = max69xx_fits(digits, 0, chars, length, false);
	bool drop_colons = !fits && max69xx_fits(digits, 0, chars, length, true);
	bool scrolls = !fits && !drop_colons;
	int next = layout->position;
	unsigned int i;
	u16 cell;

	if (!scrolls)
		next = -max69xx_blank_digits(digits, chars, length, drop_colons, layout->align);

	for (i = 0; i < digits->count; i++) {
		if (next < 0) {
			cell = ' ';
			next++;
		} else {
			next += max69xx_fill(&digits->digit[i], chars + next, length - next,
					     drop_colons, &cell);
		}
		max69xx_light_cell(digits, font, &digits->digit[i], cell, lit);

		if (scrolls && layout->repeats)
			next %= length;
		if (scrolls && !i)
			layout->position = next;
	}

	return scrolls;
}
