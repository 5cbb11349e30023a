// SPDX-License-Identifier: GPL-2.0-only
/*
 * From the device tree to the zones: first the whole display, from the chip's own node, and
 * then one zone for each zone-* child.
 */

#include <linux/device.h>
#include <linux/export.h>
#include <linux/property.h>
#include <linux/string.h>

#include "internal.h"

#define MAX69XX_AREA		"maxim,area"
#define MAX69XX_MAX_ZONES	32

const char *const max69xx_zone_properties[] = {
	MAX69XX_AREA, MAX69XX_TEXT_DIGITS, MAX69XX_POINTS, MAX69XX_COLONS, MAX69XX_MESSAGE, NULL
};
EXPORT_SYMBOL_NS_GPL(max69xx_zone_properties, "MAX69XX");

/* A zone's node has either an area or digits. This leaves @area alone if it has digits. */
static int max69xx_parse_area(struct max69xx_display *display, struct fwnode_handle *fwnode,
			      struct max69xx_area *area)
{
	bool has_digits = fwnode_property_present(fwnode, MAX69XX_TEXT_DIGITS);
	const struct max69xx_matrix *matrix = &display->matrix;
	struct max69xx_chip *chip = display->chip;
	u32 values[4];
	int count;

	count = max69xx_read_array(chip, fwnode, MAX69XX_AREA, values, ARRAY_SIZE(values), U32_MAX);
	if (count < 0)
		return count;
	if (has_digits == !!count)
		return max69xx_refuse(chip, fwnode, MAX69XX_AREA,
				      "a zone needs either this or %s, and has %s",
				      MAX69XX_TEXT_DIGITS, count ? "both" : "neither");
	if (has_digits)
		return 0;

	if (count != ARRAY_SIZE(values) || !values[2] || !values[3])
		return max69xx_refuse(chip, fwnode, MAX69XX_AREA,
				      "must be <x y width height>, with a width and height of at least 1");
	if (!matrix->width)
		return max69xx_refuse(chip, fwnode, MAX69XX_AREA,
				      "is a part of a matrix, and the chip has none");

	*area = (struct max69xx_area){ values[0], values[1], values[2], values[3] };
	if ((u64)area->x + area->width > matrix->width ||
	    (u64)area->y + area->height > matrix->height)
		return max69xx_refuse(chip, fwnode, MAX69XX_AREA,
				      "<%u %u %u %u> reaches outside the matrix of %u x %u",
				      area->x, area->y, area->width, area->height, matrix->width,
				      matrix->height);

	return 0;
}

/* Gives a zone the outputs whose pixels lie in its area. */
static int max69xx_take_area(struct max69xx_zone *zone)
{
	const struct max69xx_matrix *matrix = &zone->display->matrix;
	unsigned int row = round_up(matrix->width, BITS_PER_BYTE), output;
	const struct max69xx_area *area = &zone->area;

	if (!area->width)
		return 0;

	for (output = 0; output < matrix->width * matrix->height; output++) {
		/* This is the inverse of max69xx_pixel(). */
		unsigned int x = (matrix->pixel[output] % row) ^ (BITS_PER_BYTE - 1);
		unsigned int y = matrix->pixel[output] / row;

		if (x - area->x < area->width && y - area->y < area->height)
			max69xx_take_output(zone, output);
	}

	zone->partial = devm_kzalloc(zone->display->chip->dev,
				     max69xx_picture_size(area->width, area->height), GFP_KERNEL);

	return zone->partial ? 0 : -ENOMEM;
}

/* The default message goes into the wanted state now, so that the first flush shows it. */
static int max69xx_parse_message(struct max69xx_zone *zone)
{
	struct max69xx_chip *chip = zone->display->chip;
	/* Read up to two strings, so that a second string is refused and not ignored. */
	const char *strings[2];

	if (!fwnode_property_present(zone->fwnode, MAX69XX_MESSAGE))
		return 0;

	if (!max69xx_has_text(zone))
		return max69xx_refuse(chip, zone->fwnode, MAX69XX_MESSAGE,
				      "needs text digits, or a matrix of %u rows",
				      MAX69XX_FONT_HEIGHT);
	if (fwnode_property_read_string_array(zone->fwnode, MAX69XX_MESSAGE, strings,
					      ARRAY_SIZE(strings)) != 1 ||
	    strlen(strings[0]) > PAGE_SIZE)
		return max69xx_refuse(chip, zone->fwnode, MAX69XX_MESSAGE,
				      "must be one string of up to %lu bytes", PAGE_SIZE);

	guard(mutex)(&zone->display->lock);

	return max69xx_text_set(zone, strings[0], strlen(strings[0]));
}

static void max69xx_put_zone_node(void *fwnode)
{
	fwnode_handle_put(fwnode);
}

static int max69xx_add_zone(struct max69xx_display *display, struct fwnode_handle *fwnode,
			    const struct max69xx_area *area)
{
	struct max69xx_chip *chip = display->chip;
	struct max69xx_zone *zone;
	int ret;

	zone = devm_kzalloc(chip->dev, struct_size(zone, outputs, max69xx_num_words(chip)),
			    GFP_KERNEL);
	if (!zone)
		return -ENOMEM;

	zone->display = display;
	zone->area = *area;
	zone->fwnode = fwnode_handle_get(fwnode);
	ret = devm_add_action_or_reset(chip->dev, max69xx_put_zone_node, fwnode);
	if (ret)
		return ret;

	max69xx_text_init(zone);
	list_add_tail(&zone->node, &display->zones);

	ret = max69xx_take_area(zone);
	if (ret)
		return ret;

	return max69xx_parse_digits(zone);
}

static int max69xx_add_zones(struct max69xx_display *display)
{
	struct max69xx_area whole = { 0, 0, display->matrix.width, display->matrix.height };
	struct max69xx_chip *chip = display->chip;
	unsigned int count = 0;
	int ret;

	ret = max69xx_add_zone(display, dev_fwnode(chip->dev), &whole);
	if (ret)
		return ret;

	fwnode_for_each_available_child_node_scoped(dev_fwnode(chip->dev), child) {
		struct max69xx_area area = { };

		if (!max69xx_is_zone(child))
			continue;
		if (++count > MAX69XX_MAX_ZONES)
			return max69xx_refuse(chip, child, "zone", "a chip can have %u at most",
					      MAX69XX_MAX_ZONES);

		ret = max69xx_parse_area(display, child, &area);
		if (ret)
			return ret;

		ret = max69xx_add_zone(display, child, &area);
		if (ret)
			return ret;
	}

	return 0;
}

int max69xx_parse_zones(struct max69xx_display *display)
{
	struct max69xx_chip *chip = display->chip;
	struct max69xx_zone *zone;
	bool has_digits = false;
	int ret;

	ret = max69xx_add_zones(display);
	if (ret)
		return ret;

	/*
	 * This adds the devres action that frees the messages. Add it after the zones are
	 * allocated, so that it runs before they are freed.
	 */
	ret = max69xx_scroll_init(display);
	if (ret)
		return ret;

	list_for_each_entry(zone, &display->zones, node) {
		has_digits |= zone->digits.count;
		ret = max69xx_parse_message(zone);
		if (ret)
			return ret;
	}

	if (!has_digits && device_property_present(chip->dev, MAX69XX_SEGMENT_ORDER))
		return max69xx_refuse(chip, NULL, MAX69XX_SEGMENT_ORDER,
				      "needs text digits, and there are none");

	return 0;
}
