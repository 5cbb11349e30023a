// SPDX-License-Identifier: GPL-2.0-only
/*
 * The LED-class devices. None of their callbacks sleeps.
 */

#include <linux/export.h>
#include <linux/led-class-multicolor.h>
#include <linux/leds.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/mutex.h>
#include <linux/property.h>

#include "internal.h"

#define MAX69XX_DEFAULT_BLINK_MS	500

/* Return: whether a level changed. */
static bool max69xx_set_levels(struct max69xx_led *led, unsigned int brightness)
{
	const struct mc_subled *colors = led->mc.subled_info;
	bool changed = false;
	unsigned int i;

	/* Older LED cores limit neither value to what the chip can do. */
	brightness = min(brightness, led->limit);
	for (i = 0; i < led->num_channels; i++) {
		unsigned int intensity = colors ? min(colors[i].intensity, led->limit) : led->limit;
		unsigned int level = DIV_ROUND_CLOSEST(brightness * intensity, led->limit);

		changed |= led->channels[i].level != level;
		led->channels[i].level = level;
	}

	return changed;
}

static void max69xx_brightness_set(struct led_classdev *cdev, enum led_brightness brightness)
{
	struct max69xx_led *led = to_max69xx_led(cdev);
	struct max69xx_chip *chip = led->chip;
	unsigned long flags;

	spin_lock_irqsave(&chip->lock, flags);
	if (!brightness)
		max69xx_blink_stop(led);
	if (max69xx_set_levels(led, brightness) || !led->written)
		max69xx_request_flush(chip);
	led->written = true;
	spin_unlock_irqrestore(&chip->lock, flags);
}

static int max69xx_blink_set(struct led_classdev *cdev, unsigned long *delay_on,
			     unsigned long *delay_off)
{
	struct max69xx_led *led = to_max69xx_led(cdev);
	struct max69xx_chip *chip = led->chip;
	unsigned long flags;
	bool blinks;

	if (!*delay_on && !*delay_off) {
		*delay_on = MAX69XX_DEFAULT_BLINK_MS;
		*delay_off = MAX69XX_DEFAULT_BLINK_MS;
	}

	/* The LED core deals with the rest: always on, always off, and weeks. */
	blinks = *delay_on && *delay_on <= INT_MAX && *delay_off && *delay_off <= INT_MAX;

	spin_lock_irqsave(&chip->lock, flags);
	if (blinks) {
		/*
		 * The level that a software blink would have. It has to show in
		 * cdev, since a change of colour sets that brightness again.
		 */
		cdev->brightness = cdev->brightness ?: cdev->blink_brightness ?: led->limit;
		max69xx_set_levels(led, cdev->brightness);
		max69xx_blink_start(led, *delay_on, *delay_off);
		led->written = true;
	} else {
		max69xx_blink_stop(led);
		/* The end of a dark half must not show before the LED core turns it off. */
		if (!*delay_on)
			max69xx_set_levels(led, LED_OFF);
	}
	max69xx_request_flush(chip);
	spin_unlock_irqrestore(&chip->lock, flags);

	return blinks ? 0 : -EINVAL;
}

/**
 * max69xx_adopt() - make an LED's wanted state the found level of its channels
 * @led: the LED, whose chip's lock the caller holds
 *
 * A blink goes on, from its next edge.
 */
void max69xx_adopt(struct max69xx_led *led)
{
	struct led_classdev *cdev = &led->mc.led_cdev;
	struct mc_subled *colors = led->mc.subled_info;
	unsigned int brightest = 0, i;

	lockdep_assert_held(&led->chip->lock);

	for (i = 0; i < led->num_channels; i++)
		brightest = max_t(unsigned int, brightest, led->channels[i].found);

	if (max69xx_blinks(led)) {
		led->blink.dark = !brightest;
		if (!brightest)
			return;
	}

	cdev->brightness = min(brightest, led->limit);
	/* A dark LED keeps its colour. */
	if (colors && brightest) {
		cdev->brightness = led->limit;
		for (i = 0; i < led->num_channels; i++)
			colors[i].intensity = min_t(unsigned int, led->channels[i].found,
						    led->limit);
	}
	max69xx_set_levels(led, cdev->brightness);
}
EXPORT_SYMBOL_GPL(max69xx_adopt);

static bool max69xx_has_name(const struct fwnode_handle *fwnode)
{
	return fwnode_property_present(fwnode, "label") ||
	       fwnode_property_present(fwnode, "function") ||
	       fwnode_property_present(fwnode, "color");
}

/*
 * The LED core removes the trigger first and the sysfs files last, and a trigger
 * that is written in between would outlive the LED.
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

	if (!led->mc.subled_info) {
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

	/* The LED core takes max-brightness as it stands, even above the chip's own. */
	cdev->max_brightness = led->limit;
	if (cdev->brightness > led->limit)
		cdev->brightness = led->limit;

	return devm_add_action_or_reset(dev, max69xx_close_sysfs, cdev);
}

static int max69xx_start_led(struct max69xx_led *led)
{
	spin_lock_irq(&led->chip->lock);
	if (led->keep)
		max69xx_adopt(led);
	else
		max69xx_set_levels(led, led->mc.led_cdev.brightness);
	spin_unlock_irq(&led->chip->lock);

	return max69xx_register_led(led);
}

int max69xx_register_leds(struct max69xx_chip *chip)
{
	struct max69xx_led *led;
	int ret;

	max69xx_for_each_led(led, chip) {
		ret = max69xx_start_led(led);
		if (ret)
			return ret;
	}

	return chip->dimmer ? max69xx_start_led(chip->dimmer) : 0;
}
