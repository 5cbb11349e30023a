// SPDX-License-Identifier: GPL-2.0-only
/*
 * Driver for chains of Maxim MAX6971 and related constant-current shift
 * registers, on SPI.
 *
 * A chain can only be written whole. However many LEDs change while one frame is
 * on the wire, they all leave in the next.
 */

#include <linux/err.h>
#include <linux/gpio/consumer.h>
#include <linux/minmax.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/pwm.h>
#include <linux/spi/spi.h>
#include <linux/sysfs.h>

#include "max6971.h"

#define MAX6971_MAX_HZ	25000000U

static const struct max6971_variant max6968_variant = { .length = 1 };
static const struct max6971_variant max6971_variant = { .length = 2 };
static const struct max6971_variant max6978_variant = { .length = 1, .watchdog = true };
static const struct max6971_variant max6983_variant = { .length = 2, .watchdog = true };

static const struct max69xx_ops max6971_ops = {
	.properties = max6971_properties,
	.resync = max6971_resync,
	.flush = max6971_flush,
};

BIN_ATTRIBUTE_GROUPS(max6971);

/* A kernel without gpiolib finds no GPIO, and the chain cannot work without this one. */
static int max6971_get_gpio(struct max6971 *priv, const char *name, struct gpio_desc **gpio)
{
	struct device *dev = priv->chip.dev;

	*gpio = devm_gpiod_get_optional(dev, name, GPIOD_OUT_LOW);
	if (!*gpio && max69xx_has_gpio(&priv->chip, name))
		*gpio = ERR_PTR(-ENODEV);
	if (IS_ERR(*gpio))
		return dev_err_probe(dev, PTR_ERR(*gpio), "%s-gpios: cannot get it\n", name);

	return 0;
}

static int max6971_get_pwm(struct max6971 *priv)
{
	struct device *dev = priv->chip.dev;
	struct pwm_state state;
	int ret;

	if (!device_property_present(dev, "pwms"))
		return 0;

	priv->pwm = devm_pwm_get(dev, NULL);
	if (IS_ERR(priv->pwm))
		return dev_err_probe(dev, PTR_ERR(priv->pwm), "pwms: cannot get it\n");

	pwm_init_state(priv->pwm, &state);
	if (!state.period)
		return max69xx_refuse(&priv->chip, NULL, "pwms", "needs a period");

	ret = max6971_set_oe(priv, 0);
	if (ret)
		return dev_err_probe(dev, ret, "pwms: cannot turn OE off\n");

	return 0;
}

static int max6971_count_spi_device(struct device *dev, void *count)
{
	if (dev->bus == &spi_bus_type)
		++*(unsigned int *)count;

	return 0;
}

static void max6971_check_chip_select(struct max6971 *priv)
{
	struct device *controller = &priv->spi->controller->dev;
	struct device *dev = priv->chip.dev;
	unsigned int registered = 0;

	if (priv->latch)
		return;

	/* The nodes that follow ours have no device yet. */
	device_for_each_child(controller, &registered, max6971_count_spi_device);
	if (max_t(unsigned int, registered, device_get_child_node_count(controller)) > 1)
		dev_warn(dev, "the bus is shared: without latch-gpios, its traffic shows on the LEDs\n");

	if (device_property_present(dev, "spi-cs-high"))
		dev_warn(dev, "spi-cs-high: without latch-gpios, each frame shows as it shifts in\n");
}

static int max6971_setup_spi(struct max6971 *priv)
{
	struct spi_device *spi = priv->spi;
	int ret;

	spi->mode &= ~(SPI_MODE_X_MASK | SPI_LSB_FIRST);
	spi->bits_per_word = BITS_PER_BYTE;
	spi->max_speed_hz = min_not_zero(spi->max_speed_hz, MAX6971_MAX_HZ);

	ret = spi_setup(spi);
	if (ret)
		return dev_err_probe(&spi->dev, ret, "cannot set up the SPI bus\n");

	max6971_check_chip_select(priv);

	return 0;
}

/* OE is off before the supply comes on, whatever the latches wake up with. */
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

	ret = max6971_parse(priv, &found);
	if (ret)
		return ret;

	ret = max6971_power_on(priv);
	if (ret)
		return ret;

	ret = max6971_setup_spi(priv);
	if (ret)
		return ret;

	ret = max6971_check_chain(priv);
	if (ret)
		return ret;

	return max69xx_start(&priv->chip, &found);
}

static void max6971_shutdown(struct spi_device *spi)
{
	max69xx_stop(spi_get_drvdata(spi));
}

static const struct of_device_id max6971_of_match[] = {
	{ .compatible = "maxim,max6968", .data = &max6968_variant },
	{ .compatible = "maxim,max6969", .data = &max6971_variant },
	{ .compatible = "maxim,max6971", .data = &max6971_variant },
	{ .compatible = "maxim,max6977", .data = &max6968_variant },
	{ .compatible = "maxim,max6978", .data = &max6978_variant },
	{ .compatible = "maxim,max6979", .data = &max6983_variant },
	{ .compatible = "maxim,max6983", .data = &max6983_variant },
	{ }
};
MODULE_DEVICE_TABLE(of, max6971_of_match);

static const struct spi_device_id max6971_ids[] = {
	{ .name = "max6968", .driver_data = (kernel_ulong_t)&max6968_variant },
	{ .name = "max6969", .driver_data = (kernel_ulong_t)&max6971_variant },
	{ .name = "max6971", .driver_data = (kernel_ulong_t)&max6971_variant },
	{ .name = "max6977", .driver_data = (kernel_ulong_t)&max6968_variant },
	{ .name = "max6978", .driver_data = (kernel_ulong_t)&max6978_variant },
	{ .name = "max6979", .driver_data = (kernel_ulong_t)&max6983_variant },
	{ .name = "max6983", .driver_data = (kernel_ulong_t)&max6983_variant },
	{ }
};
MODULE_DEVICE_TABLE(spi, max6971_ids);

static struct spi_driver max6971_driver = {
	.driver = {
		.name = "leds-max6971",
		.of_match_table = max6971_of_match,
		.dev_groups = max6971_groups,
		.pm = pm_sleep_ptr(&max69xx_pm_ops),
	},
	.probe = max6971_probe,
	.shutdown = max6971_shutdown,
	.id_table = max6971_ids,
};
module_spi_driver(max6971_driver);

MODULE_AUTHOR("The max69xx project");
MODULE_DESCRIPTION("Maxim MAX6971 family shift-register LED driver");
MODULE_LICENSE("GPL");
MODULE_IMPORT_NS("MAX69XX");
