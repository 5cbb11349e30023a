// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reading which outputs a zone's digits have: their segments, decimal points and colons.
 */

#include <linux/device.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "internal.h"

#define MAX69XX_NO_MARK		255

static unsigned int max69xx_digit_outputs(const struct max69xx_display *display)
{
	return display->info->first_mark ? MAX69XX_SEGMENTS : MAX69XX_SEGMENTS + 1;
}

static unsigned int max69xx_chip_digits(const struct max69xx_display *display)
{
	return (display->info->first_mark ?: display->chip->num_outputs) /
	       max69xx_digit_outputs(display);
}

/* Return: a digit's spare output, which is the one of its eight that is no segment. */
static unsigned int max69xx_spare(const struct max69xx_digits *digits)
{
	unsigned int spare = 0;

	while (memchr(digits->order, spare, sizeof(digits->order)))
		spare++;

	return spare;
}

/* The order is a property of the chip's node, and holds for all zones. */
static int max69xx_parse_segment_order(struct max69xx_zone *zone)
{
	const struct max69xx_display *display = zone->display;
	struct max69xx_chip *chip = display->chip;
	u32 order[MAX69XX_SEGMENTS], seen = 0;
	int count, i;

	count = max69xx_read_array(chip, dev_fwnode(chip->dev), MAX69XX_SEGMENT_ORDER, order,
				   MAX69XX_SEGMENTS, max69xx_digit_outputs(display) - 1);
	if (count < 0)
		return count;
	if (count && count < MAX69XX_SEGMENTS)
		return max69xx_refuse(chip, NULL, MAX69XX_SEGMENT_ORDER,
				      "has %d values, and needs 7", count);

	for (i = 0; i < MAX69XX_SEGMENTS; i++) {
		u8 output = count ? order[i] : display->info->segment_order[i];

		if (seen & BIT(output))
			return max69xx_refuse(chip, NULL, MAX69XX_SEGMENT_ORDER,
					      "segment %u is used twice", output);
		seen |= BIT(output);
		zone->digits.order[i] = output;
	}

	return 0;
}

/* Lists the digits that no LED uses in @numbers, from the left. Return: how many. */
static int max69xx_list_unused_digits(const struct max69xx_display *display, u32 *numbers)
{
	unsigned int outputs = max69xx_digit_outputs(display), count = 0, i;

	for (i = 0; i < max69xx_chip_digits(display); i++) {
		numbers[count] = i ^ display->info->digit_flip;
		count += !memchr_inv(&display->chip->owners[numbers[count] * outputs], 0,
				     outputs * sizeof(*display->chip->owners));
	}

	return count;
}

static int max69xx_add_digit(struct max69xx_zone *zone, unsigned int number)
{
	const struct max69xx_display *display = zone->display;
	unsigned int first = number * max69xx_digit_outputs(display), i;
	struct max69xx_digits *digits = &zone->digits;
	struct max69xx_chip *chip = display->chip;

	for (i = 0; i < MAX69XX_SEGMENTS; i++) {
		unsigned int output = first + digits->order[i];
		const struct max69xx_channel *led = max69xx_owner(chip, output);

		if (led)
			return max69xx_refuse(chip, zone->fwnode, MAX69XX_TEXT_DIGITS,
					      "segment %u of digit %u is used by both text and %pfwP",
					      output, number, led->fwnode);
		if (test_bit_le(output, zone->outputs))
			return max69xx_refuse(chip, zone->fwnode, MAX69XX_TEXT_DIGITS,
					      "digit %u is used twice", number);
		max69xx_take_output(zone, output);
	}

	digits->digit[digits->count++] = (struct max69xx_digit){
		first, MAX69XX_NO_OUTPUT, MAX69XX_NO_OUTPUT
	};

	return 0;
}

static int max69xx_parse_text_digits(struct max69xx_zone *zone, u32 *numbers)
{
	const struct max69xx_display *display = zone->display;
	unsigned int most = max69xx_chip_digits(display);
	struct max69xx_chip *chip = display->chip;
	int count, i, ret;

	count = max69xx_read_array(chip, zone->fwnode, MAX69XX_TEXT_DIGITS, numbers, most,
				   most - 1);
	if (!count && display->info->has_digits && !chip->matrix && zone == max69xx_whole(display))
		count = max69xx_list_unused_digits(display, numbers);
	if (count <= 0)
		return count;

	zone->digits.digit = devm_kcalloc(chip->dev, count, sizeof(*zone->digits.digit),
					  GFP_KERNEL);
	if (!zone->digits.digit)
		return -ENOMEM;

	for (i = 0; i < count; i++) {
		ret = max69xx_add_digit(zone, numbers[i]);
		if (ret)
			return ret;
	}

	return 0;
}

/*
 * Gives the zone the point or colon that @number, a value of @property, stands for.
 *
 * Return: its output, MAX69XX_NO_OUTPUT, or a logged error.
 */
static int max69xx_take_mark(struct max69xx_zone *zone, const char *property, u32 number)
{
	const struct max69xx_display *display = zone->display;
	unsigned int first = display->info->first_mark, count, output;
	const char *name = first ? "SEG" : "the spare of digit ";
	struct max69xx_chip *chip = display->chip;
	const struct max69xx_channel *led;

	if (number == MAX69XX_NO_MARK)
		return MAX69XX_NO_OUTPUT;

	count = first ? chip->num_outputs - first : max69xx_chip_digits(display);
	if (number >= count)
		return max69xx_refuse(chip, zone->fwnode, property, "%u is neither in 0..%u nor %u",
				      number, count - 1, MAX69XX_NO_MARK);

	output = first ? first + number :
			 number * max69xx_digit_outputs(display) + max69xx_spare(&zone->digits);
	led = max69xx_owner(chip, output);
	if (led)
		return max69xx_refuse(chip, zone->fwnode, property,
				      "%s%u is used by both text and %pfwP", name, number,
				      led->fwnode);
	if (test_bit_le(output, zone->outputs))
		return max69xx_refuse(chip, zone->fwnode, property, "%s%u is used twice", name,
				      number);
	max69xx_take_output(zone, output);

	return output;
}

static int max69xx_parse_marks(struct max69xx_zone *zone, bool colons, u32 *numbers)
{
	const struct max69xx_display *display = zone->display;
	const char *property = colons ? MAX69XX_COLONS : MAX69XX_POINTS;
	struct max69xx_digits *digits = &zone->digits;
	struct max69xx_chip *chip = display->chip;
	int count, i, output;

	count = max69xx_read_array(chip, zone->fwnode, property, numbers,
				   max69xx_chip_digits(display), U32_MAX);
	if (count <= 0)
		return count;

	if (count != digits->count)
		return max69xx_refuse(chip, zone->fwnode, property,
				      "has %d values for %u text digits", count, digits->count);

	for (i = 0; i < count; i++) {
		output = max69xx_take_mark(zone, property, numbers[i]);
		if (output < 0)
			return output;

		if (colons)
			digits->digit[i].colon = output;
		else
			digits->digit[i].point = output;
	}

	return 0;
}

/* Each digit's spare output is its decimal point, unless an LED or a colon has it. */
static void max69xx_default_points(struct max69xx_zone *zone)
{
	const struct max69xx_display *display = zone->display;
	struct max69xx_digits *digits = &zone->digits;
	unsigned int i;

	for (i = 0; i < digits->count; i++) {
		unsigned int spare = digits->digit[i].first + max69xx_spare(digits);

		if (max69xx_owner(display->chip, spare) || test_bit_le(spare, zone->outputs))
			continue;
		max69xx_take_output(zone, spare);
		digits->digit[i].point = spare;
	}
}

int max69xx_parse_digits(struct max69xx_zone *zone)
{
	const struct max69xx_display *display = zone->display;
	u32 *numbers;
	int ret;

	ret = max69xx_parse_segment_order(zone);
	if (ret)
		return ret;

	numbers = kcalloc(max69xx_chip_digits(display), sizeof(*numbers), GFP_KERNEL);
	if (!numbers)
		return -ENOMEM;

	ret = max69xx_parse_text_digits(zone, numbers);
	if (!ret)
		ret = max69xx_parse_marks(zone, false, numbers);
	if (!ret)
		ret = max69xx_parse_marks(zone, true, numbers);
	kfree(numbers);
	if (ret)
		return ret;

	if (!display->info->first_mark && !fwnode_property_present(zone->fwnode, MAX69XX_POINTS))
		max69xx_default_points(zone);

	return 0;
}
