// SPDX-License-Identifier: GPL-2.0-only
/*
 * LED devices with no driver behind them, named like a chain's, to measure what the
 * LED core alone takes. A write to the parameter "count" registers that many.
 */

#include <linux/device.h>
#include <linux/leds.h>
#include <linux/module.h>

static struct device *parent;

static void set_nothing(struct led_classdev *led, enum led_brightness brightness)
{
}

static int add_led(unsigned int number)
{
	struct led_classdev *led = devm_kzalloc(parent, sizeof(*led), GFP_KERNEL);

	if (!led)
		return -ENOMEM;

	led->brightness_set = set_nothing;
	led->name = devm_kasprintf(parent, GFP_KERNEL, "spi9.0::out%u", number);

	return led->name ? devm_led_classdev_register(parent, led) : -ENOMEM;
}

static int set_count(const char *value, const struct kernel_param *param)
{
	unsigned int count, i;
	int ret = kstrtouint(value, 10, &count);

	if (ret || !parent)
		return -EINVAL;

	devres_release_group(parent, NULL);
	if (!devres_open_group(parent, NULL, GFP_KERNEL))
		return -ENOMEM;

	for (i = 0; i < count && !ret; i++)
		ret = add_led(i);

	return ret;
}

static const struct kernel_param_ops count_ops = { .set = set_count };
module_param_cb(count, &count_ops, NULL, 0200);

static int __init bare_leds_init(void)
{
	parent = root_device_register("bare-leds");
	if (IS_ERR(parent))
		return PTR_ERR(parent);

	return devres_open_group(parent, NULL, GFP_KERNEL) ? 0 : -ENOMEM;
}
module_init(bare_leds_init);

MODULE_AUTHOR("The max69xx project");
MODULE_DESCRIPTION("LED devices with no driver, for comparison");
MODULE_LICENSE("GPL");
