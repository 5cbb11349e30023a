// SPDX-License-Identifier: GPL-2.0-only
/*
 * The MAX6964's description: outputs in parallel, a backlight, and the BLINK pin.
 */

#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/property.h>

#include "max6964.h"

#define MAX6964_BACKLIGHT	"maxim,global-intensity"
#define MAX6964_BLINK_INPUT	"maxim,blink-input"

const char *const max6964_properties[] = {
	MAX6964_BLINK_INPUT, "pwms", "pwm-names", "nvmem-layout", "read-only", NULL
};

const char *const max6964_led_properties[] = { MAX6964_BACKLIGHT, NULL };

static const char *const max6964_blink_inputs[] = {
	[MAX6964_BLINK_EXTERNAL] = "external",
	[MAX6964_BLINK_GPIO] = "gpio",
};

int max6964_led_range(struct max69xx_chip *chip, const struct max69xx_led *led)
{
	const struct max69xx_channel *channel;
	int range = MAX6964_FULL_LEVEL;

	for (channel = led->channels; channel; channel = max69xx_next_channel(channel)) {
		u32 outputs = max69xx_channel_outputs(channel);

		if (channel->num_sources == 1)
			continue;
		if (max6964_spans_registers(outputs))
			return max69xx_refuse(chip, channel->fwnode, "led-sources",
					      "outputs %d and %d are in different phase registers",
					      ffs(outputs) - 1, fls(outputs) - 1);
		range = 1;
	}

	if (!fwnode_property_present(led->fwnode, MAX6964_BACKLIGHT))
		return range;

	if (led->multicolor || fwnode_property_present(led->fwnode, "led-sources"))
		return max69xx_refuse(chip, led->fwnode, MAX6964_BACKLIGHT,
				      "drives all outputs, so it excludes colours and led-sources");

	return MAX6964_FULL_DUTY;
}

static void max6964_classify_outputs(struct max6964 *priv)
{
	struct max6964_wiring *wiring = &priv->wiring;
	const struct max69xx_channel *channel;
	const struct max69xx_led *led;

	max69xx_for_each_led(led, &priv->chip) {
		wiring->leds |= max69xx_led_outputs(led);
		for (channel = led->channels; channel; channel = max69xx_next_channel(channel))
			if (channel->num_sources > 1)
				wiring->paralleled |= max69xx_led_outputs(led);

		if (fwnode_property_present(led->fwnode, MAX6964_BACKLIGHT)) {
			wiring->backlight = led->channels;
			wiring->leds = max6964_all_outputs(wiring->variant);
		}
	}
}

static int max6964_check_backlight(struct max6964 *priv)
{
	struct max69xx_chip *chip = &priv->chip;
	const char *other;

	if (!priv->wiring.backlight)
		return 0;

	if (!list_is_singular(&chip->leds))
		other = "other LEDs";
	else if (chip->dimmer)
		other = "a dimmer";
	else if (device_property_present(chip->dev, "gpio-controller"))
		other = "gpio-controller";
	else
		return 0;

	return max69xx_refuse(chip, priv->wiring.backlight->fwnode, MAX6964_BACKLIGHT,
			      "drives all outputs, so it excludes %s", other);
}

/*
 * Offers the blink-pin trigger to the LEDs. BLINK can only switch an output fully on, so an
 * LED with a lowered max-brightness does not get the trigger.
 */
static void max6964_use_external_blink(struct max6964 *priv)
{
	const struct max69xx_channel *channel;
	struct max69xx_led *led;

	max69xx_for_each_led(led, &priv->chip) {
		bool lowered = false;

		for (channel = led->channels; channel; channel = max69xx_next_channel(channel))
			lowered |= channel->limit != max6964_led_range(&priv->chip, led);
		if (!lowered)
			max6964_offer_trigger(led);
	}
}

static int max6964_parse_blink_input(struct max6964 *priv)
{
	struct max69xx_chip *chip = &priv->chip;
	bool has_pwm = device_property_present(chip->dev, "pwms");
	int input;

	input = max69xx_read_choice(chip, dev_fwnode(chip->dev), MAX6964_BLINK_INPUT,
				    max6964_blink_inputs, ARRAY_SIZE(max6964_blink_inputs),
				    has_pwm ? MAX6964_BLINK_PWM : MAX6964_BLINK_TIED);
	if (input < 0)
		return input;
	if (has_pwm && input != MAX6964_BLINK_PWM)
		return max69xx_refuse(chip, NULL, MAX6964_BLINK_INPUT,
				      "excludes pwms, as there is only one BLINK pin");
	priv->wiring.blink_input = input;

	if (input == MAX6964_BLINK_EXTERNAL)
		max6964_use_external_blink(priv);

	if (input != MAX6964_BLINK_GPIO) {
		chip->num_gpios = chip->num_outputs;
		return 0;
	}

	if (!device_property_present(chip->dev, "gpio-controller"))
		return max69xx_refuse(chip, NULL, MAX6964_BLINK_INPUT,
				      "\"gpio\" needs gpio-controller");
	chip->readable = BIT(chip->num_outputs);
	chip->input_only = chip->readable;

	return 0;
}

int max6964_parse(struct max6964 *priv)
{
	int ret;

	ret = max69xx_parse_leds(&priv->chip);
	if (ret)
		return ret;

	ret = max69xx_add_default_leds(&priv->chip);
	if (ret)
		return ret;

	max6964_classify_outputs(priv);
	ret = max6964_check_backlight(priv);
	if (ret)
		return ret;

	ret = max69xx_parse_dimmer(&priv->chip, MAX6964_FULL_MASTER);
	if (ret)
		return ret;

	return max6964_parse_blink_input(priv);
}
