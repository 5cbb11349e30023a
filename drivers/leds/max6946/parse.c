// SPDX-License-Identifier: GPL-2.0-only
/*
 * The MAX6946's description: current limits, and what RST does.
 *
 * LEDs sit on these ports without a resistor, so their limits in the description
 * are all that protects them.
 */

#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/property.h>

#include "max6946.h"

#define MAX6946_LIMIT			"led-max-microamp"
#define MAX6946_DEFAULT_MICROAMP	10000

const char *const max6946_properties[] = {
	"maxim,ramp-up-ms", "maxim,hold-off-ms", "maxim,fade-off-ms", "maxim,pwm-stagger",
	"maxim,reset-registers", "maxim,reset-run", "clocks", "clock-names", "assigned-", NULL
};

const char *const max6946_led_properties[] = { MAX6946_LIMIT, NULL };

static int max6946_parse_load(const struct max69xx_channel *channel, struct max6946_load *load)
{
	const struct fwnode_handle *fwnode = channel->fwnode;
	struct max69xx_chip *chip = channel->led->chip;
	unsigned int num_ports;
	int ret;

	load->ports = max69xx_channel_outputs(channel);
	num_ports = hweight_long(load->ports);
	load->microamp = num_ports * MAX6946_DEFAULT_MICROAMP;

	/*
	 * A colour with no limit of its own takes the multi-led's limit, which is too
	 * important to ignore.
	 */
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
	struct max6946_setup *setup = &priv->setup;
	const struct max69xx_channel *channel;
	const struct max69xx_led *led;
	unsigned int num_loads = 0;
	int ret;

	max69xx_for_each_led(led, &priv->chip) {
		for (channel = led->channels; channel; channel = max69xx_next_channel(channel)) {
			ret = max6946_parse_load(channel, &loads[num_loads++]);
			if (ret)
				return ret;
		}
		setup->led_ports |= max69xx_led_outputs(led);
	}

	setup->full_step = max6946_pick_currents(loads, num_loads, &setup->full_ports);

	return max69xx_parse_dimmer(&priv->chip, setup->full_step);
}

static int max6946_parse_options(struct max6946 *priv)
{
	struct max69xx_chip *chip = &priv->chip;

	if (device_property_present(chip->dev, "maxim,pwm-stagger"))
		priv->setup.options |= MAX6946_CONFIG_STAGGER;
	if (device_property_present(chip->dev, "maxim,reset-registers"))
		priv->setup.options |= MAX6946_CONFIG_RSTPOR;
	if (!device_property_present(chip->dev, "maxim,reset-run"))
		return 0;

	if (priv->setup.options & MAX6946_CONFIG_RSTPOR)
		return max69xx_refuse(chip, NULL, "maxim,reset-run",
				      "excludes maxim,reset-registers, with which RST disarms it");

	priv->setup.options |= MAX6946_CONFIG_RESET_RUN;
	chip->wakes_itself = true;

	return 0;
}

int max6946_parse(struct max6946 *priv)
{
	int ret;

	ret = max69xx_parse_leds(&priv->chip);
	if (ret)
		return ret;

	ret = max69xx_add_default_leds(&priv->chip);
	if (ret)
		return ret;

	ret = max6946_parse_currents(priv);
	if (ret)
		return ret;

	return max6946_parse_options(priv);
}
