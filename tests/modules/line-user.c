// SPDX-License-Identifier: GPL-2.0-only
/*
 * A consumer of GPIO lines at the awkward times. Late in a suspend it sets them to the
 * value that they have, and at power-off it makes them active with interrupts off, as
 * gpio-poweroff does where the architecture calls it.
 */

#include <linux/gpio/consumer.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/reboot.h>

static int line_user_set(struct gpio_descs *lines, int value)
{
	unsigned int i;
	int ret;

	for (i = 0; i < lines->ndescs; i++) {
		ret = gpiod_direction_output(lines->desc[i], value);
		if (ret)
			return ret;
	}

	return 0;
}

static int line_user_power_off(struct sys_off_data *data)
{
	unsigned long flags;
	bool still_off;
	int ret;

	local_irq_save(flags);
	ret = line_user_set(data->cb_data, 1);
	still_off = irqs_disabled();
	local_irq_restore(flags);
	pr_crit("line-user: status %d, interrupts %s\n", ret, still_off ? "still off" : "on again");

	return NOTIFY_DONE;
}

static int line_user_set_again(struct device *dev)
{
	return line_user_set(dev_get_drvdata(dev), 0);
}

static int line_user_probe(struct platform_device *pdev)
{
	struct gpio_descs *lines = devm_gpiod_get_array(&pdev->dev, NULL, GPIOD_OUT_LOW);

	if (IS_ERR(lines))
		return PTR_ERR(lines);
	platform_set_drvdata(pdev, lines);

	return devm_register_sys_off_handler(&pdev->dev, SYS_OFF_MODE_POWER_OFF_PREPARE,
					     SYS_OFF_PRIO_DEFAULT, line_user_power_off, lines);
}

static const struct dev_pm_ops line_user_pm_ops = {
	.suspend_late = line_user_set_again,
};

static const struct of_device_id line_user_of_match[] = {
	{ .compatible = "max69xx,line-user" },
	{ }
};
MODULE_DEVICE_TABLE(of, line_user_of_match);

static struct platform_driver line_user_driver = {
	.driver = {
		.name = "max69xx-line-user",
		.of_match_table = line_user_of_match,
		.pm = &line_user_pm_ops,
	},
	.probe = line_user_probe,
};
module_platform_driver(line_user_driver);

MODULE_AUTHOR("The max69xx project");
MODULE_DESCRIPTION("Sets GPIO lines late in suspend and at power-off");
MODULE_LICENSE("GPL");
