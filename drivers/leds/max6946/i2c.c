// SPDX-License-Identifier: GPL-2.0-only
/*
 * Driver for the Maxim MAX6946 and MAX6947, on I2C. The datasheet is "MAX6946/MAX6947:
 * 10-Port, Constant-Current LED Drivers and I/O Expanders with PWM Intensity Control".
 *
 * Each of the ten ports is an LED output with PWM and fades, or a GPIO line.
 */

#include <linux/bits.h>
#include <linux/clk.h>
#include <linux/devm-helpers.h>
#include <linux/err.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/pm.h>
#include <linux/property.h>
#include <linux/regmap.h>

#include "max6946.h"

#define MAX6946_MAX_CLOCK_HZ		100000

struct max6946_variant {
	bool has_osc;
	const char *addresses;
};

static const struct max6946_variant max6946_variant = { .has_osc = true, .addresses = "0x20" };
static const struct max6946_variant max6947_variant = { .addresses = "0x20, 0x24, 0x60 or 0x64" };

static const struct regmap_config max6946_regmap_config = {
	.reg_bits = 8,
	.val_bits = 8,
	.max_register = MAX6946_REG_LAST,
};

static int max6946_led_range(struct max69xx_chip *chip, const struct max69xx_led *led)
{
	return MAX6946_FULL_LEVEL;
}

static const struct max69xx_ops max6946_ops = {
	.properties = max6946_properties,
	.led_properties = max6946_led_properties,
	.led_range = max6946_led_range,
	.resync = max6946_resync,
	.flush = max6946_flush,
	.check_reset = max6946_check_reset,
	.bus_in_use = max69xx_i2c_in_use,
	.read_inputs = max6946_read_inputs,
};

static int max6946_get_clock(struct max6946 *priv, const struct max6946_variant *variant)
{
	struct device *dev = priv->chip.dev;
	struct clk *clock;

	priv->clock_hz = MAX6946_INTERNAL_HZ;
	if (!device_property_present(dev, "clocks"))
		return 0;

	if (!variant->has_osc)
		return max69xx_refuse(&priv->chip, NULL, "clocks", "the MAX6947 has no OSC pin");

	clock = devm_clk_get_enabled(dev, NULL);
	if (IS_ERR(clock))
		return dev_err_probe(dev, PTR_ERR(clock), "clocks: cannot enable it\n");

	priv->clock_hz = clk_get_rate(clock);
	if (!priv->clock_hz || priv->clock_hz > MAX6946_MAX_CLOCK_HZ)
		return max69xx_refuse(&priv->chip, NULL, "clocks", "%lu Hz is not in 1..%u Hz",
				      priv->clock_hz, MAX6946_MAX_CLOCK_HZ);
	priv->setup.options |= MAX6946_CONFIG_OSC;

	return 0;
}

/*
 * A MAX6964 has the same I2C addresses. Its register 0x0f may have bits set that a MAX6946
 * lacks, though never bit 7 or 3. In a read from 0x10, its register address wraps after
 * eight registers, or after four on a MAX6965.
 *
 * Return: whether the chip is a MAX6964 or MAX6965, or the bus's error.
 */
static int max6946_is_max6964(struct max6946 *priv)
{
	unsigned int inputs;
	int ret;

	ret = regmap_read(priv->bus.map, MAX6946_REG_INPUTS + 1, &inputs);
	if (ret)
		return ret;
	if (inputs & ~GENMASK(1, 0))
		return !(inputs & (BIT(7) | BIT(3)));

	ret = max69xx_bus_wrap_length(&priv->bus, MAX6946_REG_CONFIG);

	return ret < 0 ? ret : ret == 4 || ret == 8;
}

static int max6946_probe(struct i2c_client *client)
{
	const struct max6946_variant *variant = i2c_get_match_data(client);
	struct max69xx_found found = { };
	struct device *dev = &client->dev;
	struct max69xx_chip *chip;
	struct max6946 *priv;
	int ret;

	if (!variant)
		return -ENODEV;

	priv = devm_kzalloc(dev, sizeof(*priv), GFP_KERNEL);
	if (!priv)
		return -ENOMEM;

	chip = &priv->chip;
	chip->dev = dev;
	chip->ops = &max6946_ops;
	chip->num_outputs = MAX6946_NUM_PORTS;
	chip->num_gpios = MAX6946_NUM_PORTS;
	chip->parallel = true;
	chip->readable = GENMASK(MAX6946_NUM_PORTS - 1, 0);

	ret = max69xx_init(chip);
	if (ret)
		return ret;

	ret = max6946_parse(priv);
	if (ret)
		return ret;

	ret = max6946_get_clock(priv, variant);
	if (ret)
		return ret;

	ret = max6946_parse_ramps(priv);
	if (ret)
		return ret;

	ret = devm_delayed_work_autocancel(dev, &priv->ramp_work, max6946_ramp_work);
	if (ret)
		return ret;

	ret = max69xx_power_on(chip);
	if (ret)
		return ret;

	priv->bus.map = devm_regmap_init_i2c(client, &max6946_regmap_config);
	if (IS_ERR(priv->bus.map))
		return dev_err_probe(dev, PTR_ERR(priv->bus.map), "cannot use this I2C adapter\n");

	ret = max6946_read_all(priv);
	if (!ret)
		ret = max6946_is_max6964(priv);
	if (ret < 0)
		return max69xx_log_no_answer(dev, ret, variant->addresses);
	if (ret)
		return dev_err_probe(dev, -ENODEV,
				     "compatible: the chip is another part; it is likely a MAX6964 or MAX6965\n");

	max6946_take_over(priv, &found);

	return max69xx_start(chip, &found);
}

static void max6946_shutdown(struct i2c_client *client)
{
	max69xx_stop(i2c_get_clientdata(client));
}

static DEFINE_SIMPLE_DEV_PM_OPS(max6946_pm_ops, max69xx_suspend, max69xx_resume);

static const struct of_device_id max6946_of_match[] = {
	{ .compatible = "maxim,max6946", .data = &max6946_variant },
	{ .compatible = "maxim,max6947", .data = &max6947_variant },
	{ }
};
MODULE_DEVICE_TABLE(of, max6946_of_match);

static const struct i2c_device_id max6946_ids[] = {
	{ .name = "max6946", .driver_data = (kernel_ulong_t)&max6946_variant },
	{ .name = "max6947", .driver_data = (kernel_ulong_t)&max6947_variant },
	{ }
};
MODULE_DEVICE_TABLE(i2c, max6946_ids);

static struct i2c_driver max6946_driver = {
	.driver = {
		.name = "leds-max6946",
		.of_match_table = max6946_of_match,
		.dev_groups = max6946_groups,
		.pm = pm_sleep_ptr(&max6946_pm_ops),
	},
	.probe = max6946_probe,
	.shutdown = max6946_shutdown,
	.id_table = max6946_ids,
};
module_i2c_driver(max6946_driver);

MODULE_AUTHOR("The max69xx project");
MODULE_DESCRIPTION("Maxim MAX6946 and MAX6947 LED driver");
MODULE_LICENSE("GPL");
MODULE_IMPORT_NS("MAX69XX");
