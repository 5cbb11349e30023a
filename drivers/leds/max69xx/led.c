// SPDX-License-Identifier: GPL-2.0-only
/*
 * The LED-class devices. A write only changes the wanted state and queues a
 * flush, so none of their callbacks that set something sleeps.
 */

#include <linux/bitops.h>
#include <linux/export.h>
#include <linux/led-class-multicolor.h>
#include <linux/leds.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/mutex.h>
#include <linux/property.h>

#include "internal.h"

#define MAX69XX_DEFAULT_BLINK_MS	500

static struct max69xx_led_device *to_max69xx_led_device(struct led_classdev *cdev)
{
	return container_of(cdev, struct max69xx_led_device, mc.led_cdev);
}

/* Return: whether the level changed. */
static bool max69xx_set_level(struct max69xx_core *core, const struct max69xx_channel *channel,
			      unsigned int level)
{
	bool changed = core->levels[channel->output] != level;
	u32 sources;

	core->levels[channel->output] = level;
	for (sources = channel->sources; sources; sources &= sources - 1)
		core->levels[__ffs(sources)] = level;
	max69xx_assign(&max69xx_edit(core, channel->output)->on, max69xx_bits(channel), level);

	if (level && channel->output == max69xx_dimmer_pin(core))
		core->last_dimmer = level;

	return changed;
}

/* Return: whether a level changed. */
static bool max69xx_set_levels(struct max69xx_led_device *device, unsigned int brightness)
{
	struct mc_subled *colors = device->mc.subled_info;
	const struct max69xx_led *led = &device->led;
	bool changed = false;
	unsigned int i;

	/* Older LED cores limit neither value to what the chip can do. */
	brightness = min(brightness, led->limit);
	for (i = 0; i < led->num_channels; i++) {
		unsigned int intensity = led->channels[i].limit;

		if (colors) {
			intensity = min(colors[i].intensity, intensity);
			colors[i].intensity = intensity;
		}
		changed |= max69xx_set_level(led->chip->core, &led->channels[i],
					     DIV_ROUND_CLOSEST(brightness * intensity, led->limit));
	}

	return changed;
}

/*
 * Return: whether this is the first write. That needs a flush even if it changes
 * no level, as an output that was kept as found may only be near its level.
 */
static bool max69xx_mark_written(const struct max69xx_led *led)
{
	const struct max69xx_channel *channel;
	bool first = false;

	for (channel = led->channels; channel; channel = max69xx_next(channel)) {
		struct max69xx_masks *masks = max69xx_edit(led->chip->core, channel->output);

		first |= !(masks->written & max69xx_bits(channel));
		masks->written |= max69xx_bits(channel);
	}

	return first;
}

static void max69xx_brightness_set(struct led_classdev *cdev, enum led_brightness brightness)
{
	struct max69xx_led_device *device = to_max69xx_led_device(cdev);
	struct max69xx_core *core = device->led.chip->core;
	unsigned long flags;
	bool changed;

	spin_lock_irqsave(&core->lock, flags);
	if (!brightness)
		max69xx_blink_stop(device);
	changed = max69xx_set_levels(device, brightness);
	changed |= max69xx_mark_written(&device->led);
	max69xx_note_write(core, changed);
	spin_unlock_irqrestore(&core->lock, flags);
}

static int max69xx_blink_set(struct led_classdev *cdev, unsigned long *delay_on,
			     unsigned long *delay_off)
{
	struct max69xx_led_device *device = to_max69xx_led_device(cdev);
	struct max69xx_core *core = device->led.chip->core;
	unsigned long flags;
	int ret = -EINVAL;

	if (!*delay_on && !*delay_off) {
		*delay_on = MAX69XX_DEFAULT_BLINK_MS;
		*delay_off = MAX69XX_DEFAULT_BLINK_MS;
	}

	spin_lock_irqsave(&core->lock, flags);
	/* The LED core deals with the rest: always on, always off, and weeks. */
	if (*delay_on && *delay_on <= INT_MAX && *delay_off && *delay_off <= INT_MAX) {
		/*
		 * The level that a software blink would have. It has to show in
		 * cdev, since a change of colour sets that brightness again.
		 */
		cdev->brightness = min_not_zero(cdev->brightness ?: (u32)cdev->blink_brightness,
						device->led.limit);
		max69xx_set_levels(device, cdev->brightness);
		max69xx_mark_written(&device->led);
		ret = max69xx_blink_start(device, *delay_on, *delay_off);
	} else {
		max69xx_blink_stop(device);
		/* The end of a dark half must not show before the LED core turns it off. */
		if (!*delay_on)
			max69xx_set_levels(device, LED_OFF);
	}
	max69xx_note_write(core, true);
	spin_unlock_irqrestore(&core->lock, flags);

	return ret;
}

/* The chip may have woken by itself, which a flush finds out. */
static enum led_brightness max69xx_dimmer_get(struct led_classdev *cdev)
{
	max69xx_flush(to_max69xx_led_device(cdev)->led.chip);

	return cdev->brightness;
}

/*
 * Gives an LED a level for each of its channels, which did not come through the
 * LED class. A blink goes on, from its next edge.
 */
void max69xx_adopt(const struct max69xx_led *led, const u8 *levels)
{
	struct max69xx_led_device *device = max69xx_device_of(led);
	struct led_classdev *cdev = &device->mc.led_cdev;
	struct mc_subled *colors = device->mc.subled_info;
	unsigned int brightest = 0, i;

	lockdep_assert_held(&led->chip->core->lock);

	for (i = 0; i < led->num_channels; i++)
		brightest = max_t(unsigned int, brightest, levels[i]);

	if (device->beat) {
		max69xx_blink_darken(device, !brightest);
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
	max69xx_set_levels(device, cdev->brightness);
}

/**
 * max69xx_offer_trigger() - let an LED have a driver's private trigger
 * @led: the LED, which is not registered yet
 * @type: the trigger's type
 */
void max69xx_offer_trigger(const struct max69xx_led *led, struct led_hw_trigger_type *type)
{
#ifdef CONFIG_LEDS_TRIGGERS
	max69xx_device_of(led)->mc.led_cdev.trigger_type = type;
#endif
}
EXPORT_SYMBOL_NS_GPL(max69xx_offer_trigger, "MAX69XX");

/**
 * max69xx_led_of() - find the LED that such a trigger is called for
 * @cdev: its class device
 *
 * Return: the LED.
 */
const struct max69xx_led *max69xx_led_of(struct led_classdev *cdev)
{
	return &to_max69xx_led_device(cdev)->led;
}
EXPORT_SYMBOL_NS_GPL(max69xx_led_of, "MAX69XX");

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

static int max69xx_register_led(struct max69xx_led_device *device)
{
	const struct max69xx_led *led = &device->led;
	struct led_init_data init_data = { .fwnode = led->fwnode };
	struct led_classdev *cdev = &device->mc.led_cdev;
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
		ret = devm_led_classdev_multicolor_register_ext(dev, &device->mc, &init_data);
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

static u8 max69xx_found_level(const struct max69xx_channel *channel,
			      const struct max69xx_found *found)
{
	u8 level = 0;
	u64 outputs;

	if (channel->led == channel->led->chip->dimmer)
		return found->dimmer;
	if (channel->output >= ARRAY_SIZE(found->level))
		return 0;

	for (outputs = max69xx_bits(channel); outputs; outputs &= outputs - 1)
		level = max(level, found->level[__ffs64(outputs)]);

	return level;
}

static int max69xx_start_led(const struct max69xx_led *led, const struct max69xx_found *found)
{
	struct max69xx_led_device *device = max69xx_device_of(led);
	struct max69xx_core *core = led->chip->core;
	u8 levels[LED_COLOR_ID_MAX];
	unsigned long flags;
	unsigned int i;

	for (i = 0; i < led->num_channels; i++)
		levels[i] = max69xx_found_level(&led->channels[i], found);

	device->mc.led_cdev.brightness = led->default_brightness;

	spin_lock_irqsave(&core->lock, flags);
	if (led->keep)
		max69xx_adopt(led, levels);
	else
		max69xx_set_levels(device, led->default_brightness);
	spin_unlock_irqrestore(&core->lock, flags);

	return max69xx_register_led(device);
}

int max69xx_register_leds(struct max69xx_chip *chip, const struct max69xx_found *found)
{
	const struct max69xx_led *led;
	int ret;

	max69xx_for_each_led(led, chip) {
		ret = max69xx_start_led(led, found);
		if (ret)
			return ret;
	}

	return chip->dimmer ? max69xx_start_led(chip->dimmer, found) : 0;
}
