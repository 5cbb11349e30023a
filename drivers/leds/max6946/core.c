// SPDX-License-Identifier: GPL-2.0-only
/*
 * Driver for the Maxim MAX6946 and MAX6947: ten constant-current LED ports with
 * PWM and fades, which are also GPIOs, on I2C.
 *
 * LEDs sit on these ports without a resistor, so their limits in the description
 * are all that protects them.
 */

#include <linux/bitops.h>
#include <linux/clk.h>
#include <linux/devm-helpers.h>
#include <linux/err.h>
#include <linux/i2c.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/regmap.h>

#include "max6946.h"

#define MAX6946_LIMIT			"led-max-microamp"
#define MAX6946_DEFAULT_MICROAMP	10000
#define MAX6946_MAX_CLOCK_HZ		100000

struct max6946_variant {
	bool has_osc;
};

static const struct max6946_variant max6946_variant = { .has_osc = true };
static const struct max6946_variant max6947_variant = { .has_osc = false };

static const struct regmap_config max6946_regmap_config = {
	.reg_bits = 8,
	.val_bits = 8,
	.max_register = MAX6946_REG_LAST,
};

static int max6946_led_range(struct max69xx_chip *chip, struct max69xx_led *led)
{
	return MAX6946_FULL_LEVEL;
}

static int max6946_resync(struct max69xx_chip *chip)
{
	struct max6946 *priv = to_max6946(chip);

	priv->unsure = true;

	return max6946_read_regs(priv);
}

static int max6946_read_inputs(struct max69xx_chip *chip, unsigned long *levels)
{
	struct max6946 *priv = to_max6946(chip);
	u8 inputs[2];
	int ret;

	ret = regmap_bulk_read(priv->map, MAX6946_REG_INPUTS, inputs, sizeof(inputs));
	if (ret)
		return ret;

	*levels = inputs[0] | inputs[1] << 8;
	max6946_rearm(priv);

	return 0;
}

static const struct max69xx_ops max6946_ops = {
	.led_range = max6946_led_range,
	.resync = max6946_resync,
	.flush = max6946_flush,
	.read_inputs = max6946_read_inputs,
};

static int max6946_parse_load(const struct max69xx_channel *channel, struct max6946_load *load)
{
	const struct fwnode_handle *fwnode = channel->fwnode;
	struct max69xx_chip *chip = channel->led->chip;
	unsigned int num_ports;
	int ret;

	load->ports = max69xx_outputs(channel);
	num_ports = hweight_long(load->ports);
	load->microamp = num_ports * MAX6946_DEFAULT_MICROAMP;

	/* A limit on a multi-led is too important to ignore: it is each colour's. */
	if (!fwnode_property_present(fwnode, MAX6946_LIMIT))
		fwnode = channel->led->fwnode;

	ret = max69xx_read_u32(chip, fwnode, MAX6946_LIMIT, &load->microamp, 0, U32_MAX);
	if (ret)
		return ret;

	if (load->microamp < num_ports * MAX6946_UNIT_MICROAMP)
		return max69xx_refuse(chip, fwnode, MAX6946_LIMIT,
				      "%u cannot be met: the chip's least for this LED is %u",
				      load->microamp, num_ports * MAX6946_UNIT_MICROAMP);

	return 0;
}

/* The dimmer's range is the global step, which follows from the LEDs' limits. */
static int max6946_parse_currents(struct max6946 *priv)
{
	struct max6946_load loads[MAX6946_NUM_PORTS];
	unsigned int num_loads = 0, i;
	struct max69xx_led *led;
	int ret;

	max69xx_for_each_led(led, &priv->chip) {
		for (i = 0; i < led->num_channels; i++) {
			ret = max6946_parse_load(&led->channels[i], &loads[num_loads]);
			if (ret)
				return ret;
			priv->led_ports |= loads[num_loads++].ports;
		}
	}

	return max69xx_parse_dimmer(&priv->chip,
				    max6946_pick_currents(loads, num_loads, &priv->full_ports));
}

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
	priv->options |= MAX6946_CONFIG_OSC;

	return 0;
}

/* The chip may have woken by itself, which a flush finds out. */
static enum led_brightness max6946_dimmer_get(struct led_classdev *cdev)
{
	max69xx_flush(to_max69xx_led(cdev)->chip);

	return cdev->brightness;
}

static int max6946_parse_options(struct max6946 *priv)
{
	struct max69xx_chip *chip = &priv->chip;

	if (device_property_present(chip->dev, "maxim,pwm-stagger"))
		priv->options |= MAX6946_CONFIG_STAGGER;
	if (device_property_present(chip->dev, "maxim,reset-registers"))
		priv->options |= MAX6946_CONFIG_RSTPOR;
	if (!device_property_present(chip->dev, "maxim,reset-run"))
		return 0;

	if (priv->options & MAX6946_CONFIG_RSTPOR)
		return max69xx_refuse(chip, NULL, "maxim,reset-run",
				      "excludes maxim,reset-registers, with which RST disarms it");

	priv->options |= MAX6946_CONFIG_RESET_RUN;
	if (chip->dimmer)
		chip->dimmer->mc.led_cdev.brightness_get = max6946_dimmer_get;

	return 0;
}

static int max6946_probe(struct i2c_client *client)
{
	const struct max6946_variant *variant = i2c_get_match_data(client);
	struct device *dev = &client->dev;
	struct max69xx_chip *chip;
	struct max6946 *priv;
	unsigned int port;
	int ret;

	if (!variant)
		return -ENODEV;

	priv = devm_kzalloc(dev, sizeof(*priv), GFP_KERNEL);
	if (!priv)
		return -ENOMEM;

	chip = &priv->chip;
	chip->ops = &max6946_ops;
	chip->num_outputs = MAX6946_NUM_PORTS;
	chip->num_gpios = MAX6946_NUM_PORTS;
	chip->parallel = true;

	ret = max69xx_init(chip, dev) ?:
	      max69xx_parse_leds(chip) ?:
	      max6946_parse_currents(priv) ?:
	      max6946_parse_options(priv) ?:
	      max6946_get_clock(priv, variant) ?:
	      max6946_parse_ramps(priv) ?:
	      devm_delayed_work_autocancel(dev, &priv->recheck, max6946_recheck) ?:
	      max69xx_power_on(chip);
	if (ret)
		return ret;

	for (port = 0; port < MAX6946_NUM_PORTS; port++)
		chip->pins[port].readable = true;

	priv->map = devm_regmap_init_i2c(client, &max6946_regmap_config);
	if (IS_ERR(priv->map))
		return dev_err_probe(dev, PTR_ERR(priv->map), "cannot use this I2C adapter\n");

	ret = max6946_poll(priv) ?: max6946_read_regs(priv);
	if (ret)
		return dev_err_probe(dev, ret, "no answer from the chip\n");
	max6946_take_over(priv);

	return max69xx_start(chip);
}

static void max6946_shutdown(struct i2c_client *client)
{
	max69xx_stop(i2c_get_clientdata(client));
}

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
		.pm = pm_sleep_ptr(&max69xx_pm_ops),
	},
	.probe = max6946_probe,
	.shutdown = max6946_shutdown,
	.id_table = max6946_ids,
};
module_i2c_driver(max6946_driver);

MODULE_AUTHOR("The max69xx project");
MODULE_DESCRIPTION("Maxim MAX6946 and MAX6947 LED driver");
MODULE_LICENSE("GPL");
