// SPDX-License-Identifier: GPL-2.0-only
/*
 * What a driver calls to start, suspend, resume and stop a MAX69xx device.
 */

#include <linux/device.h>
#include <linux/err.h>
#include <linux/module.h>
#include <linux/property.h>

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
	chip->core = core;
	INIT_LIST_HEAD(&chip->leds);
	dev_set_drvdata(chip->dev, chip);

	ret = max69xx_wanted_init(core);
	if (ret)
		return ret;

	ret = max69xx_state_init(core);
	if (ret)
		return ret;

	return max69xx_blink_init(core);
}
EXPORT_SYMBOL_NS_GPL(max69xx_init, "MAX69XX");

/*
 * Blinks have a timer only while the device is running. So bring them up to date before the
 * flush for the new state, and start or stop their timer after it.
 */
static int max69xx_change_state(struct max69xx_chip *chip, enum max69xx_state state)
{
	int ret;

	max69xx_blink_advance(chip->core);
	ret = max69xx_enter_state(chip->core, state);
	if (max69xx_blink_advance(chip->core))
		max69xx_request_flush(chip);

	if (ret && state != MAX69XX_RUNNING)
		dev_err(chip->dev, "cannot darken the LEDs%s: %pe\n",
			state == MAX69XX_SUSPENDED ? " for a suspend" : "", ERR_PTR(ret));

	return ret;
}

/**
 * max69xx_stop() - turn the LEDs off, for shutdown or unbind
 * @chip: the chip
 *
 * GPIO lines go on working, as one of them may be what turns the board off.
 */
void max69xx_stop(struct max69xx_chip *chip)
{
	max69xx_change_state(chip, MAX69XX_STOPPED);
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

	if (IS_ENABLED(CONFIG_OF))
		max69xx_warn_of_unused(chip);
	max69xx_wanted_start(chip->core, found);

	ret = max69xx_register_leds(chip, found);
	if (ret)
		return ret;

	if (chip->num_gpios && device_property_present(dev, "gpio-controller")) {
		if (IS_ENABLED(CONFIG_GPIOLIB))
			ret = max69xx_register_gpios(chip);
		else
			dev_warn(dev, "gpio-controller is ignored: this kernel has no gpiolib\n");
		if (ret)
			return ret;
	}

	/* Runs before the LEDs are unregistered, so that they go dark in one flush. */
	ret = devm_add_action(dev, max69xx_stop_action, chip);
	if (ret)
		return ret;

	ret = max69xx_change_state(chip, MAX69XX_RUNNING);
	if (ret)
		return dev_err_probe(dev, ret, "cannot write to the chip\n");

	return 0;
}
EXPORT_SYMBOL_NS_GPL(max69xx_start, "MAX69XX");

/* Errors are only logged, because a faulty LED chip must not keep the system from suspending. */
int max69xx_suspend(struct device *dev)
{
	max69xx_change_state(dev_get_drvdata(dev), MAX69XX_SUSPENDED);

	return 0;
}
EXPORT_SYMBOL_NS_GPL(max69xx_suspend, "MAX69XX");

/* A failure is logged and retried like that of any other flush. */
int max69xx_resume(struct device *dev)
{
	max69xx_change_state(dev_get_drvdata(dev), MAX69XX_RUNNING);

	return 0;
}
EXPORT_SYMBOL_NS_GPL(max69xx_resume, "MAX69XX");

MODULE_AUTHOR("The max69xx project");
MODULE_DESCRIPTION("Shared core of the Maxim MAX69xx LED drivers");
MODULE_LICENSE("GPL");
