// SPDX-License-Identifier: GPL-2.0-only
/*
 * The display library of the MAX69xx drivers: what a driver calls.
 *
 *	message -> characters -> digits or columns -+
 *	picture -> pixels --------------------------+-> outputs -> wanted state
 *	frame --------------------------------------+
 */

#include <linux/device.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/string.h>

#include "internal.h"

static const char *const max69xx_display_properties[] = {
	MAX69XX_TEXT_DIGITS, MAX69XX_POINTS, MAX69XX_COLONS, MAX69XX_SEGMENT_ORDER, MAX69XX_MESSAGE,
	NULL
};

/* The message goes into the wanted state now, so that the first flush already has it. */
static int max69xx_parse_message(struct max69xx_display *display)
{
	struct max69xx_chip *chip = display->chip;
	/* There is room for a second one, so that it is not dropped in silence. */
	const char *strings[2];

	if (!device_property_present(chip->dev, MAX69XX_MESSAGE))
		return 0;

	if (!max69xx_has_text(display))
		return max69xx_refuse(chip, NULL, MAX69XX_MESSAGE,
				      "needs text digits, or a matrix of %u rows",
				      MAX69XX_FONT_HEIGHT);
	if (device_property_read_string_array(chip->dev, MAX69XX_MESSAGE, strings,
					      ARRAY_SIZE(strings)) != 1 ||
	    strlen(strings[0]) > PAGE_SIZE)
		return max69xx_refuse(chip, NULL, MAX69XX_MESSAGE,
				      "must be one string of up to %lu bytes", PAGE_SIZE);

	guard(mutex)(&display->lock);

	return max69xx_text_set(display, strings[0], strlen(strings[0]));
}

/**
 * max69xx_display_parse() - read the description of a chip's digits or matrix
 * @chip: the chip, whose LEDs have been read. The display's outputs become reserved.
 * @info: what its outputs are; it must last as long as the chip
 *
 * Return: 0, -ENOMEM, or a logged error.
 */
int max69xx_display_parse(struct max69xx_chip *chip, const struct max69xx_display_info *info)
{
	unsigned int masks = DIV_ROUND_UP(chip->num_outputs, MAX69XX_MASK_PINS), output;
	struct max69xx_display *display;
	int ret;

	display = devm_kzalloc(chip->dev, sizeof(*display), GFP_KERNEL);
	if (!display)
		return -ENOMEM;

	display->all = devm_kcalloc(chip->dev, 3 * masks, sizeof(*display->all), GFP_KERNEL);
	if (!display->all)
		return -ENOMEM;

	chip->display = display;
	chip->display_properties = max69xx_display_properties;
	display->chip = chip;
	display->info = info;
	display->own = display->all + masks;
	display->lit = display->own + masks;
	for (output = 0; output < chip->num_outputs; output++)
		__set_bit_le(output, display->all);

	ret = devm_mutex_init(chip->dev, &display->lock);
	if (ret)
		return ret;

	ret = max69xx_parse_matrix(display);
	if (ret)
		return ret;

	ret = max69xx_parse_digits(display);
	if (ret)
		return ret;

	ret = max69xx_text_init(display);
	if (ret)
		return ret;

	return max69xx_parse_message(display);
}
EXPORT_SYMBOL_NS_GPL(max69xx_display_parse, "MAX69XX");

/**
 * max69xx_display_register() - add the display's files, and linedisp.N if it has text
 * @chip: the chip, which has been started
 *
 * Return: 0, or a logged error.
 */
int max69xx_display_register(struct max69xx_chip *chip)
{
	int ret;

	max69xx_text_start(chip->display);

	ret = max69xx_add_files(chip->display);
	if (ret)
		return dev_err_probe(chip->dev, ret, "cannot add the display's files\n");

	if (!max69xx_has_text(chip->display))
		return 0;

	ret = max69xx_linedisp_register(chip->display);
	if (ret)
		return dev_err_probe(chip->dev, ret, "cannot register the text device\n");

	return 0;
}
EXPORT_SYMBOL_NS_GPL(max69xx_display_register, "MAX69XX");

MODULE_AUTHOR("The max69xx project");
MODULE_DESCRIPTION("Text, pictures and frames for the Maxim MAX69xx LED drivers");
MODULE_LICENSE("GPL");
MODULE_IMPORT_NS("MAX69XX");
