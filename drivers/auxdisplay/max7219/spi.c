// SPDX-License-Identifier: GPL-2.0-only
/*
 * Driver for chains of the Maxim MAX7219 and MAX7221, on SPI. The datasheet is
 * "MAX7219/MAX7221: Serially Interfaced, 8-Digit LED Display Drivers".
 *
 * Each chip drives eight digits or 8 x 8 LEDs. LOAD is wired to the chip select.
 */

#include <linux/max69xx/spi.h>
#include <linux/module.h>
#include <linux/pm.h>
#include <linux/units.h>

#include "max7219.h"

#define MAX7219_MAX_HZ		(10 * HZ_PER_MHZ)
/* The default is slow, as most of these chips are on loose wires, with marginal logic levels. */
#define MAX7219_DEFAULT_HZ	HZ_PER_MHZ

/* The number of distinct intensities. The MAX7221's last two are equal. */
static const u8 max7219_full_dimmer = 16, max7221_full_dimmer = 15;

static const struct max69xx_ops max7219_ops = {
	.properties = max7219_properties,
	.matrix_properties = max69xx_matrix_properties,
	.zone_properties = max69xx_zone_properties,
	.resync = max7219_resync,
	.flush = max7219_flush,
};

static int max7219_setup_bus(struct max7219 *priv)
{
	size_t size = priv->num_chips * MAX7219_WORD_BYTES;
	size_t piece = min(size, spi_max_transfer_size(priv->spi));
	struct spi_device *spi = priv->spi;
	struct device *dev = &spi->dev;

	if (size > spi_max_message_size(spi))
		return max69xx_refuse(&priv->chip, NULL, MAX69XX_CHAIN,
				      "a word for each chip takes %zu bytes, but the SPI controller holds the chip select for only %zu",
				      size, spi_max_message_size(spi));

	if (device_property_present(dev, "spi-cs-high"))
		dev_warn(dev, "spi-cs-high: LOAD has to rise after the words, so this needs an inverter\n");

	priv->words = devm_kzalloc(dev, size, GFP_KERNEL);
	priv->transfers = devm_kcalloc(dev, DIV_ROUND_UP(size, piece), sizeof(*priv->transfers),
				       GFP_KERNEL);
	if (!priv->words || !priv->transfers)
		return -ENOMEM;

	return max69xx_spi_setup(spi, MAX7219_DEFAULT_HZ, MAX7219_MAX_HZ);
}

static int max7219_probe(struct spi_device *spi)
{
	const u8 *full_dimmer = spi_get_device_match_data(spi);
	struct max69xx_found found = { };
	struct max69xx_chip *chip;
	struct max7219 *priv;
	int ret;

	if (!full_dimmer)
		return -ENODEV;

	priv = devm_kzalloc(&spi->dev, sizeof(*priv), GFP_KERNEL);
	if (!priv)
		return -ENOMEM;

	priv->spi = spi;
	chip = &priv->chip;
	chip->dev = &spi->dev;
	chip->ops = &max7219_ops;
	chip->always_dims = true;

	ret = max7219_parse_length(priv);
	if (ret)
		return ret;

	ret = max69xx_init(chip);
	if (ret)
		return ret;

	ret = max7219_parse(priv, *full_dimmer, &found);
	if (ret)
		return ret;

	ret = max7219_setup_bus(priv);
	if (ret)
		return ret;

	ret = max69xx_power_on(chip);
	if (ret)
		return ret;

	ret = max69xx_start(chip, &found);
	if (ret)
		return ret;

	return max69xx_display_register(chip);
}

static void max7219_shutdown(struct spi_device *spi)
{
	max69xx_stop(spi_get_drvdata(spi));
}

static DEFINE_SIMPLE_DEV_PM_OPS(max7219_pm_ops, max69xx_suspend, max69xx_resume);

static const struct of_device_id max7219_of_match[] = {
	{ .compatible = "maxim,max7219", .data = &max7219_full_dimmer },
	{ .compatible = "maxim,max7221", .data = &max7221_full_dimmer },
	{ }
};
MODULE_DEVICE_TABLE(of, max7219_of_match);

static const struct spi_device_id max7219_ids[] = {
	{ .name = "max7219", .driver_data = (kernel_ulong_t)&max7219_full_dimmer },
	{ .name = "max7221", .driver_data = (kernel_ulong_t)&max7221_full_dimmer },
	{ }
};
MODULE_DEVICE_TABLE(spi, max7219_ids);

static struct spi_driver max7219_driver = {
	.driver = {
		.name = "max7219",
		.of_match_table = max7219_of_match,
		.pm = pm_sleep_ptr(&max7219_pm_ops),
	},
	.probe = max7219_probe,
	.shutdown = max7219_shutdown,
	.id_table = max7219_ids,
};
module_spi_driver(max7219_driver);

MODULE_AUTHOR("The max69xx project");
MODULE_DESCRIPTION("Maxim MAX7219 and MAX7221 display driver");
MODULE_LICENSE("GPL");
MODULE_IMPORT_NS("MAX69XX");
