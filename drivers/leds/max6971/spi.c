// SPDX-License-Identifier: GPL-2.0-only
/*
 * Driver for chains of the Maxim MAX6971, on SPI. The datasheet is "MAX6971: 16-Port, 36V
 * Constant-Current LED Driver". The driver also supports similar constant-current shift
 * registers from several makers.
 *
 * A chain can only be written whole. However many LEDs change while one frame is on the
 * wire, they are all sent in the next frame.
 */

#include <linux/err.h>
#include <linux/gpio/consumer.h>
#include <linux/max69xx/display.h>
#include <linux/module.h>
#include <linux/pm.h>
#include <linux/spi/spi.h>

#include "max6971.h"

/* Where a datasheet gives no shortest pulse on OE, min_oe_ns is an output's switching time. */
static const struct max6971_variant max6968_variant = {
	.length = 1, .max_mhz = 25, .min_oe_ns = 330, .starts_dark = true,
};

static const struct max6971_variant max6971_variant = {
	.length = 2, .max_mhz = 25, .min_oe_ns = 330, .starts_dark = true,
};

static const struct max6971_variant max6978_variant = {
	.length = 1, .max_mhz = 25, .min_oe_ns = 330, .starts_dark = true, .watchdog = true,
};

static const struct max6971_variant max6983_variant = {
	.length = 2, .max_mhz = 25, .min_oe_ns = 330, .starts_dark = true, .watchdog = true,
};

static const struct max6971_variant cat4016_variant = {
	.length = 2, .max_mhz = 25, .min_oe_ns = 300, .starts_dark = true, .latch_gap_us = 1,
};

static const struct max6971_variant dm13a_variant = {
	.length = 2, .max_mhz = 25, .min_oe_ns = 75,
};

static const struct max6971_variant mbi5026_variant = {
	.length = 2, .max_mhz = 25, .min_oe_ns = 200,
};

/*
 * The front pages of the next four datasheets say 30 MHz. That rate needs a 5 V supply, or
 * a clock pulse that is shorter than the datasheet allows.
 */
static const struct max6971_variant stp16cp05_variant = {
	.length = 2, .max_mhz = 25, .min_oe_ns = 100,
};

static const struct max6971_variant stp16cpc26_variant = {
	.length = 2, .max_mhz = 25, .min_oe_ns = 150,
};

static const struct max6971_variant tlc5916_variant = {
	.length = 1, .max_mhz = 25, .min_oe_ns = 500, .special_mode = true,
};

static const struct max6971_variant tlc5926_variant = {
	.length = 2, .max_mhz = 25, .min_oe_ns = 1000, .special_mode = true,
};

static const struct max6971_variant tlc59282_variant = {
	.length = 2, .max_mhz = 35, .min_oe_ns = 30,
};

static const struct max69xx_ops max6971_ops = {
	.properties = max6971_properties,
	.matrix_properties = max69xx_matrix_properties,
	.zone_properties = max69xx_zone_properties,
	.resync = max6971_resync,
	.flush = max6971_flush,
	.stop_pwm = max6971_stop_unused_pwm,
	.bus_in_use = max6971_bus_in_use,
};

/*
 * Without gpiolib an optional GPIO is always NULL. Treat that as an error if the GPIO is
 * described, because the chain cannot work without it.
 */
static int max6971_get_gpio(struct max6971 *priv, const char *name, struct gpio_desc **gpio)
{
	struct device *dev = priv->chip.dev;

	*gpio = devm_gpiod_get_optional(dev, name, GPIOD_OUT_LOW);
	if (!*gpio && max6971_has_gpio(priv, name))
		*gpio = ERR_PTR(-ENODEV);
	if (IS_ERR(*gpio))
		return dev_err_probe(dev, PTR_ERR(*gpio), "%s-gpios: cannot get it\n", name);

	return 0;
}

/* Turns OE off before the supply comes on, as the latches may power up with random data. */
static int max6971_power_on(struct max6971 *priv)
{
	int ret;

	ret = max6971_get_gpio(priv, "latch", &priv->latch);
	if (ret)
		return ret;

	ret = max6971_get_gpio(priv, "enable", &priv->enable);
	if (ret)
		return ret;

	ret = max6971_get_pwm(priv);
	if (ret)
		return ret;

	return max69xx_power_on(&priv->chip);
}

static int max6971_probe(struct spi_device *spi)
{
	struct max69xx_found found = { };
	struct device *dev = &spi->dev;
	struct max6971 *priv;
	int ret;

	priv = devm_kzalloc(dev, sizeof(*priv), GFP_KERNEL);
	if (!priv)
		return -ENOMEM;

	priv->variant = spi_get_device_match_data(spi);
	if (!priv->variant)
		return -ENODEV;

	priv->spi = spi;
	priv->chip.dev = dev;
	priv->chip.ops = &max6971_ops;
	priv->chip.parallel = true;

	ret = max6971_parse_length(priv);
	if (ret)
		return ret;

	priv->wanted = devm_kzalloc(dev, priv->length, GFP_KERNEL);
	priv->held = devm_kzalloc(dev, priv->length, GFP_KERNEL);
	if (!priv->wanted || !priv->held)
		return -ENOMEM;

	ret = max69xx_init(&priv->chip);
	if (ret)
		return ret;

	ret = max6971_init_refresh(priv);
	if (ret)
		return ret;

	ret = max6971_parse(priv, &found);
	if (ret)
		return ret;

	ret = max6971_power_on(priv);
	if (ret)
		return ret;

	ret = max6971_setup_bus(priv);
	if (ret)
		return ret;

	ret = max6971_check_pwm(priv);
	if (ret)
		return ret;

	ret = max6971_check_chain(priv);
	if (ret)
		return ret;

	ret = max69xx_start(&priv->chip, &found);
	if (ret)
		return ret;

	return max69xx_display_register(&priv->chip);
}

static void max6971_shutdown(struct spi_device *spi)
{
	max69xx_stop(spi_get_drvdata(spi));
}

static DEFINE_SIMPLE_DEV_PM_OPS(max6971_pm_ops, max69xx_suspend, max69xx_resume);

static const struct of_device_id max6971_of_match[] = {
	{ .compatible = "macroblock,mbi5026", .data = &mbi5026_variant },
	{ .compatible = "maxim,max6968", .data = &max6968_variant },
	{ .compatible = "maxim,max6969", .data = &max6971_variant },
	{ .compatible = "maxim,max6971", .data = &max6971_variant },
	{ .compatible = "maxim,max6977", .data = &max6968_variant },
	{ .compatible = "maxim,max6978", .data = &max6978_variant },
	{ .compatible = "maxim,max6979", .data = &max6983_variant },
	{ .compatible = "maxim,max6983", .data = &max6983_variant },
	{ .compatible = "onnn,cat4016", .data = &cat4016_variant },
	{ .compatible = "siti,dm13a", .data = &dm13a_variant },
	{ .compatible = "st,stp16cp05", .data = &stp16cp05_variant },
	{ .compatible = "st,stp16cpc26", .data = &stp16cpc26_variant },
	{ .compatible = "ti,tlc5916", .data = &tlc5916_variant },
	{ .compatible = "ti,tlc5917", .data = &tlc5916_variant },
	{ .compatible = "ti,tlc5926", .data = &tlc5926_variant },
	{ .compatible = "ti,tlc5927", .data = &tlc5926_variant },
	{ .compatible = "ti,tlc59282", .data = &tlc59282_variant },
	{ }
};
MODULE_DEVICE_TABLE(of, max6971_of_match);

static const struct spi_device_id max6971_ids[] = {
	{ .name = "mbi5026", .driver_data = (kernel_ulong_t)&mbi5026_variant },
	{ .name = "max6968", .driver_data = (kernel_ulong_t)&max6968_variant },
	{ .name = "max6969", .driver_data = (kernel_ulong_t)&max6971_variant },
	{ .name = "max6971", .driver_data = (kernel_ulong_t)&max6971_variant },
	{ .name = "max6977", .driver_data = (kernel_ulong_t)&max6968_variant },
	{ .name = "max6978", .driver_data = (kernel_ulong_t)&max6978_variant },
	{ .name = "max6979", .driver_data = (kernel_ulong_t)&max6983_variant },
	{ .name = "max6983", .driver_data = (kernel_ulong_t)&max6983_variant },
	{ .name = "cat4016", .driver_data = (kernel_ulong_t)&cat4016_variant },
	{ .name = "dm13a", .driver_data = (kernel_ulong_t)&dm13a_variant },
	{ .name = "stp16cp05", .driver_data = (kernel_ulong_t)&stp16cp05_variant },
	{ .name = "stp16cpc26", .driver_data = (kernel_ulong_t)&stp16cpc26_variant },
	{ .name = "tlc5916", .driver_data = (kernel_ulong_t)&tlc5916_variant },
	{ .name = "tlc5917", .driver_data = (kernel_ulong_t)&tlc5916_variant },
	{ .name = "tlc5926", .driver_data = (kernel_ulong_t)&tlc5926_variant },
	{ .name = "tlc5927", .driver_data = (kernel_ulong_t)&tlc5926_variant },
	{ .name = "tlc59282", .driver_data = (kernel_ulong_t)&tlc59282_variant },
	{ }
};
MODULE_DEVICE_TABLE(spi, max6971_ids);

static struct spi_driver max6971_driver = {
	.driver = {
		.name = "leds-max6971",
		.of_match_table = max6971_of_match,
		.pm = pm_sleep_ptr(&max6971_pm_ops),
	},
	.probe = max6971_probe,
	.shutdown = max6971_shutdown,
	.id_table = max6971_ids,
};
module_spi_driver(max6971_driver);

MODULE_AUTHOR("The max69xx project");
MODULE_DESCRIPTION("Driver for Maxim MAX6971 and similar shift-register LED chips");
MODULE_LICENSE("GPL");
MODULE_IMPORT_NS("MAX69XX");
