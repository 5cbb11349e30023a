// SPDX-License-Identifier: GPL-2.0-only
/*
 * Works out from a chip's node and its zones which outputs form each seven-segment digit.
 * A chip is drawn even if the driver refused its properties, so any value may be out of range.
 */

#include <glob.h>
#include <stdlib.h>
#include <string.h>

#include "panel.h"

#define MAX_DIGITS	(MAX_OUTPUTS / 8)
#define NO_MARK		255
#define MAX6959_DIGITS	4
#define FIRST_SEG	28
#define NUM_SEGS	8
#define MAX_ZONES	32

/* The digits that the chip's node, or the node of a zone, lists. */
struct field {
	int count;
	bool points_given;
	/* Where its first digit is on a board with the usual order. */
	unsigned int place;
	unsigned int digits[MAX_DIGITS], points[MAX_DIGITS], colons[MAX_DIGITS];
};

static void read_field(struct field *field, const char *node)
{
	int i;

	for (i = 0; i < MAX_DIGITS; i++) {
		field->points[i] = NO_MARK;
		field->colons[i] = NO_MARK;
	}
	field->count = read_cells(node, "maxim,text-digits", field->digits, MAX_DIGITS);
	field->points_given = read_cells(node, "maxim,decimal-points", field->points, MAX_DIGITS);
	read_cells(node, "maxim,colons", field->colons, MAX_DIGITS);
}

static int compare_places(const void *a, const void *b)
{
	unsigned int left = ((struct field *)a)->place, right = ((struct field *)b)->place;

	return (left > right) - (left < right);
}

static bool is_enabled(const char *node)
{
	return !exists(text("%s/status", node)) || !strncmp(get(text("%s/status", node)), "ok", 2);
}

/*
 * Reads the chip's own field, and then those of its zones with digits. The device tree does not
 * say where a zone hangs, so the zones are sorted by their first digits.
 *
 * Return: how many fields there are.
 */
static int read_fields(const struct view *view, struct field *fields)
{
	int count = 1;
	glob_t zones;
	size_t n;

	read_field(fields, view->node);
	if (glob(text("%s/zone-*", view->node), 0, NULL, &zones))
		return count;

	for (n = 0; n < zones.gl_pathc && count <= MAX_ZONES; n++) {
		struct field *field = &fields[count];

		read_field(field, zones.gl_pathv[n]);
		if (!field->count || !is_enabled(zones.gl_pathv[n]))
			continue;
		field->place = field->digits[0] ^ (view->chip->family == FAMILY_MAX7219 ? 7 : 0);
		count++;
	}
	globfree(&zones);
	qsort(fields + 1, count - 1, sizeof(*fields), compare_places);

	return count;
}

/* Return: the digit whose segment a is @output. It is added at the right if it is new. */
static struct digit *digit_with(struct view *view, int output)
{
	struct digit *digit;

	for (digit = view->digits; digit < view->digits + view->num_digits; digit++)
		if (digit->segments[0] == output)
			return digit;

	view->num_digits++;
	*digit = (struct digit){ .segments = { output }, .point = NO_OUTPUT, .colon = NO_OUTPUT };

	return digit;
}

/* Several fields may have the same digit. It gets the first point and colon that they name. */
static void add_marks(struct digit *digit, int point, int colon)
{
	if (digit->point == NO_OUTPUT)
		digit->point = point;
	if (digit->colon == NO_OUTPUT)
		digit->colon = colon;
}

static int seg_output(unsigned int seg)
{
	return seg < NUM_SEGS ? FIRST_SEG + seg : NO_OUTPUT;
}

static struct digit *max6959_digit(struct view *view, unsigned int number,
				   const unsigned int *order)
{
	int first = SEGMENTS * (number % MAX6959_DIGITS), s;
	struct digit *digit = digit_with(view, first + order[0] % SEGMENTS);

	for (s = 0; s < SEGMENTS; s++)
		digit->segments[s] = first + order[s] % SEGMENTS;

	return digit;
}

/* All four are drawn, with or without text, and SEG0 to SEG7 also on their own. */
void find_max6959_digits(struct view *view)
{
	unsigned int order[] = { 0, 1, 2, 3, 4, 5, 6 };
	struct field fields[1 + MAX_ZONES], *field;
	int count = read_fields(view, fields), i;

	read_cells(view->node, "maxim,segment-order", order, SEGMENTS);
	if (!fields->count)
		for (; fields->count < MAX6959_DIGITS; fields->count++)
			fields->digits[fields->count] = fields->count;
	for (i = 0; i < MAX6959_DIGITS; i++)
		max6959_digit(view, fields->count == MAX6959_DIGITS ? fields->digits[i] : i, order);

	for (field = fields; field < fields + count; field++)
		for (i = 0; i < field->count; i++)
			add_marks(max6959_digit(view, field->digits[i], order),
				  seg_output(field->points[i]), seg_output(field->colons[i]));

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

/* Adds a field's digits, and the marks that it names. A field beyond the chain is emptied. */
static void add_field(struct view *view, struct field *field, const unsigned int *order)
{
	int spare = spare_of(order), i, s;

	for (i = 0; i < field->count; i++)
		if (field->digits[i] >= view->chip->outputs / 8)
			field->count = 0;

	for (i = 0; i < field->count; i++) {
		struct digit *digit = digit_with(view, take(view, field->digits[i], order[0]));

		for (s = 0; s < SEGMENTS; s++)
			digit->segments[s] = take(view, field->digits[i], order[s]);
		add_marks(digit, take_mark(view, field->points[i], spare),
			  take_mark(view, field->colons[i], spare));
	}
}

/* A digit's spare output is its point, unless an LED or a named mark has that output. */
static void add_default_points(struct view *view, const struct field *field,
			       const unsigned int *order)
{
	int spare = spare_of(order), i;

	for (i = 0; i < field->count && !field->points_given; i++) {
		int first = 8 * field->digits[i];
		struct digit *digit = digit_with(view, first + order[0] % 8);

		if (digit->point == NO_OUTPUT && !view->in_shape[first + spare] &&
		    !view->is_led[first + spare])
			digit->point = take(view, field->digits[i], spare);
	}
}

/* Call this after find_matrix(). Return: whether a chain or a MAX7219 has digits. */
bool find_digits(struct view *view)
{
	bool max7219 = view->chip->family == FAMILY_MAX7219;
	struct field fields[1 + MAX_ZONES];
	int count = read_fields(view, fields), i;
	unsigned int order[SEGMENTS];

	if (view->height)
		fields->count = 0;
	else if (!fields->count && max7219)
		fields->count = max7219_digits(view, fields->digits);

	for (i = 0; i < SEGMENTS; i++)
		order[i] = max7219 ? SEGMENTS - 1 - i : i;
	read_cells(view->node, "maxim,segment-order", order, SEGMENTS);

	for (i = 0; i < count; i++)
		add_field(view, &fields[i], order);
	for (i = 0; i < count; i++)
		add_default_points(view, &fields[i], order);

	return view->num_digits;
}
