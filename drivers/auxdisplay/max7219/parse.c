// SPDX-License-Identifier: GPL-2.0-only
/*
 * A MAX7219 chain's description. Its defaults are the wiring of the common modules.
 */

#include <linux/max69xx/spi.h>
#include <linux/property.h>

#include "max7219.h"

/* The default is low to spare a USB supply: at full intensity one module can take 380 mA. */
#define MAX7219_DEFAULT_DIMMER	4

const char *const max7219_properties[] = { MAX69XX_SPI_PROPERTIES, NULL };

static const struct max69xx_display_info max7219_display = {
	.segment_order = { 6, 5, 4, 3, 2, 1, 0 },
	.has_digits = true,
	.digit_flip = MAX7219_NUM_DIGITS - 1,
	.has_test = true,
	.block_size = 8,
	.order = MAX69XX_ORDER_RIGHT,
};

/* This comes before max69xx_init(), which needs the number of outputs. */
int max7219_parse_length(struct max7219 *priv)
{
	struct max69xx_chip *chip = &priv->chip;
	int ret;

	priv->num_chips = 1;
	ret = max69xx_read_u32(chip, dev_fwnode(chip->dev), MAX69XX_CHAIN, &priv->num_chips, 1,
			       MAX7219_MAX_CHIPS);
	if (ret)
		return ret;

	chip->num_outputs = priv->num_chips * MAX7219_NUM_DIGITS * BITS_PER_BYTE;

	return 0;
}

int max7219_parse(struct max7219 *priv, unsigned int full_dimmer, struct max69xx_found *start)
{
	int ret;

	if (device_property_present(priv->chip.dev, "gpio-controller"))
		return max69xx_refuse(&priv->chip, NULL, "gpio-controller",
				      "this chip's outputs are multiplexed, and cannot be GPIO lines");

	ret = max69xx_parse_leds(&priv->chip);
	if (ret)
		return ret;

	ret = max69xx_display_parse(&priv->chip, &max7219_display);
	if (ret)
		return ret;

	start->dimmer = MAX7219_DEFAULT_DIMMER;

	return max69xx_parse_dimmer(&priv->chip, full_dimmer);
}
