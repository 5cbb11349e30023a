// SPDX-License-Identifier: GPL-2.0-only
/*
 * A consumer of GPIO lines at the awkward times. Late in a suspend it sets them to the
 * value that they have, and at power-off it makes them active with interrupts off, as
 * gpio-poweroff does where the architecture calls it. A write to its file "panic" does
 * the same while the system runs, as gpio-restart does after a panic.
 */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/reboot.h>

#define LINE_USER_PAUSE_MS	20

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

/* Return: the call's status, or -EDEADLK if it slept, from which a real one would not wake. */
static int line_user_set_with_irqs_off(struct device *dev)
{
	unsigned long flags;
	bool still_off;
	int ret;

	local_irq_save(flags);
	ret = line_user_set(dev_get_drvdata(dev), 1);
	still_off = irqs_disabled();
	local_irq_restore(flags);

	return still_off ? ret : -EDEADLK;
}

static int line_user_power_off(struct sys_off_data *data)
{
	struct device *dev = data->cb_data;

	/* Lets a task that waited for a driver's shutdown get on the bus. */
	msleep(LINE_USER_PAUSE_MS);
	pr_crit("line-user: %pOFn has status %d\n", dev->of_node, line_user_set_with_irqs_off(dev));

	return NOTIFY_DONE;
}

static ssize_t panic_store(struct device *dev, struct device_attribute *attr, const char *buf,
			   size_t count)
{
	return line_user_set_with_irqs_off(dev) ?: (ssize_t)count;
}
static DEVICE_ATTR_WO(panic);

static struct attribute *line_user_attrs[] = { &dev_attr_panic.attr, NULL };
ATTRIBUTE_GROUPS(line_user);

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
					     SYS_OFF_PRIO_DEFAULT, line_user_power_off, &pdev->dev);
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
		.dev_groups = line_user_groups,
		.pm = &line_user_pm_ops,
	},
	.probe = line_user_probe,
};
module_platform_driver(line_user_driver);

MODULE_AUTHOR("The max69xx project");
MODULE_DESCRIPTION("Sets GPIO lines late in suspend and at power-off");
MODULE_LICENSE("GPL");
