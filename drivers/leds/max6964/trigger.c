// SPDX-License-Identifier: GPL-2.0-only
/*
 * The private trigger that has an LED follow the MAX6964's BLINK pin.
 */

#include <linux/kstrtox.h>
#include <linux/leds.h>
#include <linux/sysfs.h>

#include "max6964.h"

static struct led_hw_trigger_type max6964_trigger_type;

static void max6964_trigger_assign(const struct max69xx_led *led, enum max6964_setting setting,
				   bool value)
{
	max69xx_setting_written(led->chip, setting, max69xx_led_outputs(led), value ? U32_MAX : 0);
}

static ssize_t invert_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct max69xx_led *led = max69xx_led_of(led_trigger_get_led(dev));
	u32 inverted = max69xx_get_setting(led->chip, MAX6964_SET_INVERTED);

	return sysfs_emit(buf, "%d\n", !!(inverted & max69xx_led_outputs(led)));
}

static ssize_t invert_store(struct device *dev, struct device_attribute *attr, const char *buf,
			    size_t count)
{
	const struct max69xx_led *led = max69xx_led_of(led_trigger_get_led(dev));
	unsigned int invert;

	if (kstrtouint(buf, 10, &invert) || invert > 1)
		return -EINVAL;

	max6964_trigger_assign(led, MAX6964_SET_INVERTED, invert);

	return count;
}
static DEVICE_ATTR_RW(invert);

static struct attribute *max6964_trigger_attrs[] = {
	&dev_attr_invert.attr,
	NULL
};
ATTRIBUTE_GROUPS(max6964_trigger);

static int max6964_trigger_activate(struct led_classdev *cdev)
{
	const struct max69xx_led *led = max69xx_led_of(cdev);

	max6964_trigger_assign(led, MAX6964_SET_FOLLOWERS, true);
	led_set_brightness(cdev, led->limit);

	return 0;
}

static void max6964_trigger_deactivate(struct led_classdev *cdev)
{
	const struct max69xx_led *led = max69xx_led_of(cdev);

	/* Turn the LED off first, or it would light up when it stops following the pin. */
	led_set_brightness(cdev, LED_OFF);
	max6964_trigger_assign(led, MAX6964_SET_FOLLOWERS, false);
	max6964_trigger_assign(led, MAX6964_SET_INVERTED, false);
}

static struct led_trigger max6964_trigger = {
	.name = "max6964-blink-pin",
	.activate = max6964_trigger_activate,
	.deactivate = max6964_trigger_deactivate,
	.groups = max6964_trigger_groups,
	.trigger_type = &max6964_trigger_type,
};

void max6964_offer_trigger(struct max69xx_led *led)
{
	led->mc.led_cdev.trigger_type = &max6964_trigger_type;
}

int max6964_register_trigger(void)
{
	return led_trigger_register(&max6964_trigger);
}

void max6964_unregister_trigger(void)
{
	led_trigger_unregister(&max6964_trigger);
}
