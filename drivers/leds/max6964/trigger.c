// SPDX-License-Identifier: GPL-2.0-only
/*
 * The private trigger that has an LED follow the MAX6964's BLINK pin.
 */

#include <linux/kstrtox.h>
#include <linux/leds.h>
#include <linux/sysfs.h>

#include "max6964.h"

static struct led_hw_trigger_type max6964_trigger_type;

/* Sets or clears the LED's outputs in one of the driver's masks. */
static void max6964_trigger_assign(struct max69xx_led *led, u32 *mask, bool value)
{
	struct max6964 *priv = to_max6964(led->chip);
	u32 outputs = 0;
	unsigned int i;

	for (i = 0; i < led->num_channels; i++)
		outputs |= max6964_outputs_of(priv, &led->channels[i]);

	spin_lock_irq(&priv->chip.lock);
	*mask = value ? *mask | outputs : *mask & ~outputs;
	max69xx_request_flush(&priv->chip);
	spin_unlock_irq(&priv->chip.lock);
}

static ssize_t invert_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct max69xx_led *led = to_max69xx_led(led_trigger_get_led(dev));
	u32 inverted = READ_ONCE(to_max6964(led->chip)->inverted);

	return sysfs_emit(buf, "%d\n", !!(inverted & BIT(led->channels[0].output)));
}

static ssize_t invert_store(struct device *dev, struct device_attribute *attr, const char *buf,
			    size_t count)
{
	struct max69xx_led *led = to_max69xx_led(led_trigger_get_led(dev));
	unsigned int invert;

	if (kstrtouint(buf, 10, &invert) || invert > 1)
		return -EINVAL;

	max6964_trigger_assign(led, &to_max6964(led->chip)->inverted, invert);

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
	struct max69xx_led *led = to_max69xx_led(cdev);

	max6964_trigger_assign(led, &to_max6964(led->chip)->followers, true);
	led_set_brightness(cdev, led->limit);

	return 0;
}

static void max6964_trigger_deactivate(struct led_classdev *cdev)
{
	struct max69xx_led *led = to_max69xx_led(cdev);
	struct max6964 *priv = to_max6964(led->chip);

	/* First, or the LED would light up as it stops following the pin. */
	led_set_brightness(cdev, LED_OFF);
	max6964_trigger_assign(led, &priv->followers, false);
	max6964_trigger_assign(led, &priv->inverted, false);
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
