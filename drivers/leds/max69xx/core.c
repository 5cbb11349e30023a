// SPDX-License-Identifier: GPL-2.0-only
/*
 * The life of a MAX69xx device: start, suspend, resume and stop.
 */

#include <linux/device.h>
#include <linux/err.h>
#include <linux/module.h>
#include <linux/pm.h>
#include <linux/property.h>
#include <linux/sched.h>

#include "internal.h"

/**
 * max69xx_init() - set up the core's part of a chip
 * @chip: the chip, which becomes its device's driver data
 *
 * Return: 0, -ENOMEM, or a logged error.
 */
int max69xx_init(struct max69xx_chip *chip)
{
	struct max69xx_core *core;
	int ret;

	core = devm_kzalloc(chip->dev, sizeof(*core), GFP_KERNEL);
	if (!core)
		return -ENOMEM;

	core->chip = chip;
	core->prober = current;
	chip->core = core;
	INIT_LIST_HEAD(&chip->leds);
	dev_set_drvdata(chip->dev, chip);

	ret = max69xx_wanted_init(core);
	if (ret)
		return ret;

	ret = max69xx_blink_init(core);
	if (ret)
		return ret;

	ret = max69xx_look_init(core);
	if (ret)
		return ret;

	return max69xx_flush_init(core);
}
EXPORT_SYMBOL_NS_GPL(max69xx_init, "MAX69XX");

/**
 * max69xx_stop() - darken the LEDs for good
 * @chip: the chip
 *
 * GPIO lines go on working, as one of them may be what turns the board off.
 */
void max69xx_stop(struct max69xx_chip *chip)
{
	int ret = max69xx_enter(chip->core, MAX69XX_STOPPED);

	if (ret)
		dev_err(chip->dev, "cannot darken the LEDs: %pe\n", ERR_PTR(ret));
}
EXPORT_SYMBOL_NS_GPL(max69xx_stop, "MAX69XX");

static void max69xx_stop_action(void *chip)
{
	max69xx_stop(chip);
}

/**
 * max69xx_start() - register the LEDs and GPIOs, and write the first state
 * @chip: the chip
 * @found: the state that it is in
 *
 * The write comes last, so that it already holds what GPIO hogs and default
 * triggers ask for.
 *
 * Return: 0, or an error that has been logged.
 */
int max69xx_start(struct max69xx_chip *chip, const struct max69xx_found *found)
{
	struct device *dev = chip->dev;
	int ret;

	max69xx_warn_of_unused(chip);
	max69xx_wanted_start(chip->core, found);

	ret = max69xx_register_leds(chip, found);
	if (ret)
		return ret;

	if (chip->num_gpios && device_property_present(dev, "gpio-controller")) {
		ret = max69xx_register_gpios(chip);
		if (ret)
			return ret;
	}

	/*
	 * Runs before the LEDs are unregistered: they go dark in one flush, and
	 * the removal of their triggers cannot undo retain-state-shutdown.
	 */
	ret = devm_add_action(dev, max69xx_stop_action, chip);
	if (ret)
		return ret;

	ret = max69xx_enter(chip->core, MAX69XX_RUNNING);
	if (ret)
		return dev_err_probe(dev, ret, "cannot write to the chip\n");

	return 0;
}
EXPORT_SYMBOL_NS_GPL(max69xx_start, "MAX69XX");

/* An LED chip that does not answer is no reason to keep the system awake. */
int max69xx_suspend(struct device *dev)
{
	struct max69xx_chip *chip = dev_get_drvdata(dev);
	int ret;

	ret = max69xx_enter(chip->core, MAX69XX_SUSPENDED);
	if (ret)
		dev_err(dev, "cannot darken the LEDs: %pe\n", ERR_PTR(ret));

	return 0;
}
EXPORT_SYMBOL_NS_GPL(max69xx_suspend, "MAX69XX");

int max69xx_resume(struct device *dev)
{
	struct max69xx_chip *chip = dev_get_drvdata(dev);

	/* A failure is logged and retried like that of any other flush. */
	max69xx_enter(chip->core, MAX69XX_RUNNING);

	return 0;
}
EXPORT_SYMBOL_NS_GPL(max69xx_resume, "MAX69XX");

const struct dev_pm_ops max69xx_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(max69xx_suspend, max69xx_resume)
};
EXPORT_SYMBOL_NS_GPL(max69xx_pm_ops, "MAX69XX");

MODULE_AUTHOR("The max69xx project");
MODULE_DESCRIPTION("Shared core of the Maxim MAX69xx LED drivers");
MODULE_LICENSE("GPL");
