// SPDX-License-Identifier: GPL-2.0-only
/*
 * Works out from a chip's device tree node which outputs form each seven-segment digit.
 * A chip is drawn even if the driver refused its properties, so any value may be out of range.
 */

#include <string.h>

#include "panel.h"

#define MAX_DIGITS	(MAX_OUTPUTS / 8)
#define NO_MARK		255
#define MAX6959_DIGITS	4
#define FIRST_SEG	28
#define NUM_SEGS	8

/* Return: whether the property is there. Digits that it leaves out have no mark. */
static bool read_marks(struct view *view, const char *property, unsigned int *marks, int count)
{
	int given = read_cells(view->node, property, marks, count), i;

	for (i = given; i < count; i++)
		marks[i] = NO_MARK;

	return given;
}

static int seg_output(unsigned int seg)
{
	return seg < NUM_SEGS ? FIRST_SEG + seg : NO_OUTPUT;
}

/* All four are drawn, with or without text, and SEG0 to SEG7 also on their own. */
void find_max6959_digits(struct view *view)
{
	unsigned int digits[MAX6959_DIGITS] = { 0, 1, 2, 3 }, order[] = { 0, 1, 2, 3, 4, 5, 6 };
	unsigned int points[MAX6959_DIGITS], colons[MAX6959_DIGITS];
	int count = read_cells(view->node, "maxim,text-digits", digits, MAX6959_DIGITS), i, s;

	read_cells(view->node, "maxim,segment-order", order, SEGMENTS);
	read_marks(view, "maxim,decimal-points", points, MAX6959_DIGITS);
	read_marks(view, "maxim,colons", colons, MAX6959_DIGITS);

	view->num_digits = MAX6959_DIGITS;
	for (i = 0; i < MAX6959_DIGITS; i++) {
		int number = count == MAX6959_DIGITS ? digits[i] % MAX6959_DIGITS : i;

		view->digits[i] = (struct digit){ .point = NO_OUTPUT, .colon = NO_OUTPUT };
		for (s = 0; s < SEGMENTS; s++)
			view->digits[i].segments[s] = SEGMENTS * number + order[s] % SEGMENTS;
	}
	for (i = 0; i < (count ?: MAX6959_DIGITS); i++) {
		int place = count == MAX6959_DIGITS ? i : digits[i] % MAX6959_DIGITS;

		view->digits[place].point = seg_output(points[i]);
		view->digits[place].colon = seg_output(colons[i]);
	}

	memset(view->in_shape, true, FIRST_SEG);
	view->in_shape[SIM_IRQ_OUTPUT] = true;
}

/* Return: how many digits no LED uses. DIG7 of each chip is its leftmost. */
static int max7219_digits(const struct view *view, unsigned int *digits)
{
	int count = 0, i;

	for (i = 0; i < view->chip->outputs / 8; i++)
		if (!memchr(view->is_led + 8 * (i ^ 7), true, 8))
			digits[count++] = i ^ 7;

	return count;
}

static int spare_of(const unsigned int *order)
{
	unsigned int used = 0;
	int s;

	for (s = 0; s < SEGMENTS; s++)
		used |= BIT(order[s] % 8);

	return ffs(~used) - 1;
}

/* Return: that output of @digit, which now belongs to the shape, or NO_OUTPUT. */
static int take(struct view *view, unsigned int digit, unsigned int output)
{
	if (digit >= view->chip->outputs / 8)
		return NO_OUTPUT;

	view->in_shape[8 * digit + output % 8] = true;

	return 8 * digit + output % 8;
}

static int take_mark(struct view *view, unsigned int digit, int spare)
{
	return digit == NO_MARK ? NO_OUTPUT : take(view, digit, spare);
}

/* Return: whether a chain or a MAX7219 has digits. */
bool find_digits(struct view *view)
{
	unsigned int digits[MAX_DIGITS], points[MAX_DIGITS], colons[MAX_DIGITS], order[SEGMENTS];
	int count = read_cells(view->node, "maxim,text-digits", digits, MAX_DIGITS), spare, i, s;
	bool max7219 = view->chip->family == FAMILY_MAX7219, points_given;

	if (!count && max7219)
		count = max7219_digits(view, digits);
	for (i = 0; i < count; i++)
		if (digits[i] >= view->chip->outputs / 8)
			return false;

	for (s = 0; s < SEGMENTS; s++)
		order[s] = max7219 ? SEGMENTS - 1 - s : s;
	read_cells(view->node, "maxim,segment-order", order, SEGMENTS);
	spare = spare_of(order);
	points_given = read_marks(view, "maxim,decimal-points", points, count);
	read_marks(view, "maxim,colons", colons, count);

	for (i = 0; i < count; i++) {
		for (s = 0; s < SEGMENTS; s++)
			view->digits[i].segments[s] = take(view, digits[i], order[s]);
		view->digits[i].point = take_mark(view, points[i], spare);
		view->digits[i].colon = take_mark(view, colons[i], spare);
	}
	for (i = 0; i < count && !points_given; i++)
		if (!view->in_shape[8 * digits[i] + spare] && !view->is_led[8 * digits[i] + spare])
			view->digits[i].point = take(view, digits[i], spare);
	view->num_digits = count;

	return count;
}
