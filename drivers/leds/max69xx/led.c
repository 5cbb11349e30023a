// SPDX-License-Identifier: GPL-2.0-only
/*
 * The LED class devices. Setting a brightness or a blink only changes the wanted state and
 * queues a flush, so those callbacks never sleep.
 */

#include <linux/led-class-multicolor.h>
#include <linux/leds.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/mutex.h>
#include <linux/property.h>

#include "internal.h"

#define MAX69XX_DEFAULT_BLINK_MS	500

static void max69xx_set_level(struct max69xx_core *core, const struct max69xx_channel *channel,
			      unsigned int level, bool by_user)
{
	unsigned int i;

	for (i = 0; i < channel->num_sources; i++) {
		unsigned int pin = channel->sources[i];
		struct max69xx_masks *masks = max69xx_masks_of(core, pin);

		core->levels[pin] = level;
		max69xx_assign_pin(&masks->on, pin, level);
		masks->written |= by_user ? max69xx_pin_bit(pin) : 0;
	}

	if (level && channel->output == max69xx_dimmer_pin(core))
		core->last_dimmer = level;
}

static void max69xx_set_levels(struct max69xx_led *led, unsigned int brightness, bool by_user)
{
	struct mc_subled *colors = led->mc.subled_info;
	unsigned int i;

	if (!max69xx_accepts_levels(led->chip->core))
		return;

	/* Older LED cores do not limit the brightness or the intensities to the chip's range. */
	brightness = min(brightness, led->limit);
	for (i = 0; i < led->num_channels; i++) {
		unsigned int intensity = led->channels[i].limit;

		if (colors) {
			intensity = min(colors[i].intensity, intensity);
			colors[i].intensity = intensity;
		}
		max69xx_set_level(led->chip->core, &led->channels[i],
				  DIV_ROUND_CLOSEST(brightness * intensity, led->limit), by_user);
	}
}

static void max69xx_brightness_set(struct led_classdev *cdev, enum led_brightness brightness)
{
	struct max69xx_led *led = max69xx_led_of(cdev);
	struct max69xx_core *core = led->chip->core;
	unsigned long flags;

	spin_lock_irqsave(&core->lock, flags);
	if (!brightness)
		max69xx_blink_stop(led);
	max69xx_set_levels(led, brightness, true);
	spin_unlock_irqrestore(&core->lock, flags);

	max69xx_request_flush(led->chip);
}

static int max69xx_blink_set(struct led_classdev *cdev, unsigned long *delay_on,
			     unsigned long *delay_off)
{
	struct max69xx_led *led = max69xx_led_of(cdev);
	struct max69xx_core *core = led->chip->core;
	unsigned long flags;
	int ret = -EINVAL;

	if (!*delay_on && !*delay_off) {
		*delay_on = MAX69XX_DEFAULT_BLINK_MS;
		*delay_off = MAX69XX_DEFAULT_BLINK_MS;
	}

	spin_lock_irqsave(&core->lock, flags);
	/* Leave delays of 0, and those above INT_MAX ms, to the LED core. */
	if (*delay_on && *delay_on <= INT_MAX && *delay_off && *delay_off <= INT_MAX) {
		/*
		 * Blink at the brightness that the LED core's software blink would use.
		 * Store it in cdev, because a change of colour sets cdev->brightness again.
		 */
		cdev->brightness = min_not_zero(cdev->brightness ?: (u32)cdev->blink_brightness,
						led->limit);
		max69xx_set_levels(led, cdev->brightness, true);
		ret = max69xx_blink_start(led, *delay_on, *delay_off);
	} else {
		max69xx_blink_stop(led);
		/*
		 * The LED core will turn the LED off. Do so now, or stopping the blink in
		 * its dark half would light the LED until then.
		 */
		if (!*delay_on)
			max69xx_set_levels(led, LED_OFF, false);
	}
	spin_unlock_irqrestore(&core->lock, flags);

	max69xx_request_flush(led->chip);

	return ret;
}

/* The chip may have left dimmer level 0 by itself. A flush detects that, and updates cdev. */
static enum led_brightness max69xx_dimmer_get(struct led_classdev *cdev)
{
	struct max69xx_core *core = max69xx_led_of(cdev)->chip->core;

	guard(mutex)(&core->bus_lock);

	max69xx_flush_locked(core, false);

	return cdev->brightness;
}

/*
 * Gives an LED new levels, one for each channel, that did not come through the LED class,
 * and updates its class device to match. A blinking LED goes on blinking from its next
 * edge.
 */
void max69xx_adopt_levels(struct max69xx_led *led, const u8 *levels)
{
	struct led_classdev *cdev = &led->mc.led_cdev;
	struct mc_subled *colors = led->mc.subled_info;
	unsigned int brightest = 0, i;

	lockdep_assert_held(&led->chip->core->lock);

	for (i = 0; i < led->num_channels; i++)
		brightest = max_t(unsigned int, brightest, levels[i]);

	if (led->blink_group) {
		max69xx_blink_darken(led, !brightest);
		if (!brightest)
			return;
	}

	cdev->brightness = min(brightest, led->limit);
	/* A dark LED keeps its colour. */
	if (colors && brightest) {
		cdev->brightness = led->limit;
		for (i = 0; i < led->num_channels; i++)
			colors[i].intensity = levels[i];
	}
	max69xx_set_levels(led, cdev->brightness, false);
}

static bool max69xx_has_name(const struct fwnode_handle *fwnode)
{
	return fwnode_property_present(fwnode, "label") ||
	       fwnode_property_present(fwnode, "function") ||
	       fwnode_property_present(fwnode, "color");
}

/*
 * Blocks sysfs writes before the LED is unregistered. The LED core removes the trigger
 * first and the sysfs files last, so a trigger that is set in between would outlive the
 * LED.
 */
static void max69xx_close_sysfs(void *data)
{
	struct led_classdev *cdev = data;

	guard(mutex)(&cdev->led_access);

	led_sysfs_disable(cdev);
}

static int max69xx_register_led(struct max69xx_led *led)
{
	struct led_init_data init_data = { .fwnode = led->fwnode };
	struct led_classdev *cdev = &led->mc.led_cdev;
	struct device *dev = led->chip->dev;
	char label[sizeof(":out4294967295")] = ":dimmer";
	int ret;

	if (!max69xx_has_name(led->fwnode)) {
		if (led != led->chip->dimmer)
			snprintf(label, sizeof(label), ":out%u", led->channels[0].output);
		init_data.devicename = dev_name(dev);
		init_data.default_label = label;
	}

	cdev->max_brightness = led->limit;
	cdev->brightness_set = max69xx_brightness_set;
	cdev->blink_set = max69xx_blink_set;
	if (led == led->chip->dimmer && led->chip->wakes_itself)
		cdev->brightness_get = max69xx_dimmer_get;

	if (!led->multicolor) {
		ret = devm_led_classdev_register_ext(dev, cdev, &init_data);
	} else if (IS_REACHABLE(CONFIG_LEDS_CLASS_MULTICOLOR)) {
		ret = devm_led_classdev_multicolor_register_ext(dev, &led->mc, &init_data);
	} else {
		dev_warn(dev, "%pfwP: no multicolor class in this kernel; its colours act as one\n",
			 led->fwnode);
		ret = devm_led_classdev_register_ext(dev, cdev, &init_data);
	}
	if (ret)
		return dev_err_probe(dev, ret, "%pfwP: cannot register the LED\n",
				     led->fwnode ?: dev_fwnode(dev));

	/* The LED core has read max-brightness, and accepts a value above the chip's range. */
	cdev->max_brightness = led->limit;
	if (cdev->brightness > led->limit)
		cdev->brightness = led->limit;

	return devm_add_action_or_reset(dev, max69xx_close_sysfs, cdev);
}

static u8 max69xx_found_level(const struct max69xx_channel *channel,
			      const struct max69xx_found *found)
{
	unsigned int i;
	u8 level = 0;

	if (channel->led == channel->led->chip->dimmer)
		return found->dimmer;

	for (i = 0; i < channel->num_sources; i++)
		if (channel->sources[i] < ARRAY_SIZE(found->level))
			level = max(level, found->level[channel->sources[i]]);

	return level;
}

static int max69xx_start_led(struct max69xx_led *led, const struct max69xx_found *found)
{
	struct max69xx_core *core = led->chip->core;
	u8 levels[LED_COLOR_ID_MAX];
	unsigned long flags;
	unsigned int i;

	for (i = 0; i < led->num_channels; i++)
		levels[i] = max69xx_found_level(&led->channels[i], found);

	led->mc.led_cdev.brightness = led->default_brightness;

	spin_lock_irqsave(&core->lock, flags);
	if (led->keep)
		max69xx_adopt_levels(led, levels);
	else
		max69xx_set_levels(led, led->default_brightness, false);
	spin_unlock_irqrestore(&core->lock, flags);

	return max69xx_register_led(led);
}

int max69xx_register_leds(struct max69xx_chip *chip, const struct max69xx_found *found)
{
	struct max69xx_led *led;
	int ret;

	max69xx_for_each_led(led, chip) {
		ret = max69xx_start_led(led, found);
		if (ret)
			return ret;
	}

	return chip->dimmer ? max69xx_start_led(chip->dimmer, found) : 0;
}
