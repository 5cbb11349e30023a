// SPDX-License-Identifier: GPL-2.0-only
/*
 * The display library of the MAX69xx drivers. This file has the two calls that a driver makes.
 *
 *	message -> characters -> digits or columns -+
 *	picture -> pixels --------------------------+-> outputs -> wanted state
 *	frame --------------------------------------+
 */

#include <linux/device.h>
#include <linux/module.h>

#include "internal.h"

static const char *const max69xx_display_properties[] = {
	MAX69XX_TEXT_DIGITS, MAX69XX_POINTS, MAX69XX_COLONS, MAX69XX_SEGMENT_ORDER, MAX69XX_MESSAGE,
	NULL
};

/**
 * max69xx_display_parse() - read the description of a chip's digits, matrix and zones
 * @chip: the chip, whose LEDs have been read. The display's outputs become reserved.
 * @info: what the outputs are. It must last as long as the chip
 *
 * Return: 0, -ENOMEM, or a logged error.
 */
int max69xx_display_parse(struct max69xx_chip *chip, const struct max69xx_display_info *info)
{
	unsigned int words = max69xx_num_words(chip), output;
	struct max69xx_display *display;
	int ret;

	display = devm_kzalloc(chip->dev, sizeof(*display), GFP_KERNEL);
	if (!display)
		return -ENOMEM;

	display->all = devm_kcalloc(chip->dev, 2 * words, sizeof(*display->all), GFP_KERNEL);
	if (!display->all)
		return -ENOMEM;

	chip->display = display;
	chip->display_properties = max69xx_display_properties;
	display->chip = chip;
	display->info = info;
	display->lit = display->all + words;
	INIT_LIST_HEAD(&display->zones);
	for (output = 0; output < chip->num_outputs; output++)
		__set_bit_le(output, display->all);

	ret = devm_mutex_init(chip->dev, &display->lock);
	if (ret)
		return ret;

	ret = max69xx_parse_matrix(display);
	if (ret)
		return ret;

	return max69xx_parse_zones(display);
}
EXPORT_SYMBOL_NS_GPL(max69xx_display_parse, "MAX69XX");

/**
 * max69xx_display_register() - add the display's files, and start scrolling
 * @chip: the chip, which has been started
 *
 * Return: 0, or a logged error.
 */
int max69xx_display_register(struct max69xx_chip *chip)
{
	struct max69xx_display *display = chip->display;
	struct max69xx_zone *zone;
	int ret;

	/* The default messages begin to scroll now that the chip shows them. */
	mutex_lock(&display->lock);
	list_for_each_entry(zone, &display->zones, node)
		if (zone->text.too_long)
			max69xx_text_restart(zone);
	max69xx_scroll_update(display);
	mutex_unlock(&display->lock);

	ret = max69xx_add_files(display);
	if (ret)
		return dev_err_probe(chip->dev, ret, "cannot add the display's files\n");

	return 0;
}
EXPORT_SYMBOL_NS_GPL(max69xx_display_register, "MAX69XX");

MODULE_AUTHOR("The max69xx project");
MODULE_DESCRIPTION("Text, pictures and frames for the Maxim MAX69xx LED drivers");
MODULE_LICENSE("GPL");
MODULE_IMPORT_NS("MAX69XX");
