// SPDX-License-Identifier: GPL-2.0-only
/*
 * A chip's supply and its RST pin.
 *
 * Chips may share one RST line. gpiolib does not count the users of a line, and the first
 * to unbind would free it and so reset the others. So this file keeps a list of the chips
 * that use each line.
 */

#include <linux/delay.h>
#include <linux/err.h>
#include <linux/export.h>
#include <linux/gpio/consumer.h>
#include <linux/kernel.h>
#include <linux/list.h>
#include <linux/mutex.h>
#include <linux/regulator/consumer.h>
#include <linux/string.h>

#include "internal.h"

#define MAX69XX_RESET_RECOVERY_US	2

static LIST_HEAD(max69xx_reset_users);
static DEFINE_MUTEX(max69xx_reset_lock);

/*
 * Some bus controllers, such as spi-bcm2835, unregister at shutdown, which unbinds this
 * driver. A chip that still has an output lit or low must then keep its supply, as it does
 * on any other controller.
 */
static bool max69xx_must_stay_on(const struct max69xx_core *core)
{
	return system_state > SYSTEM_RUNNING &&
	       memchr_inv(core->wanted->pins, 0, core->num_masks * sizeof(*core->wanted->pins));
}

static void max69xx_put_supply(void *data)
{
	struct max69xx_core *core = data;

	if (max69xx_must_stay_on(core))
		return;

	regulator_disable(core->supply);
	regulator_put(core->supply);
}

static int max69xx_enable_supply(struct max69xx_core *core)
{
	struct device *dev = core->chip->dev;
	int ret;

	core->supply = regulator_get_optional(dev, "vdd");
	if (IS_ERR(core->supply))
		return core->supply == ERR_PTR(-ENODEV) ? 0 : PTR_ERR(core->supply);

	ret = regulator_enable(core->supply);
	if (ret) {
		regulator_put(core->supply);
		return ret;
	}

	return devm_add_action_or_reset(dev, max69xx_put_supply, core);
}

static bool max69xx_reset_is_ours(const struct gpio_desc *reset)
{
	const struct max69xx_core *core;

	list_for_each_entry(core, &max69xx_reset_users, reset_node)
		if (core->reset == reset)
			return true;

	return false;
}

/* At shutdown the line is not freed, as any of the chips that share it may have to stay on. */
static void max69xx_put_reset(void *data)
{
	struct max69xx_core *core = data;

	guard(mutex)(&max69xx_reset_lock);

	list_del(&core->reset_node);
	if (!max69xx_reset_is_ours(core->reset) && system_state <= SYSTEM_RUNNING)
		gpiod_put(core->reset);
}

/* Return: the line, NULL if there is none, or an error. */
static struct gpio_desc *max69xx_get_reset(struct max69xx_core *core)
{
	struct device *dev = core->chip->dev;
	struct gpio_desc *reset;

	guard(mutex)(&max69xx_reset_lock);

	reset = gpiod_get_optional(dev, "reset", GPIOD_OUT_LOW);
	if (reset == ERR_PTR(-EBUSY)) {
		reset = gpiod_get(dev, "reset", GPIOD_OUT_LOW | GPIOD_FLAGS_BIT_NONEXCLUSIVE);
		/*
		 * Share the line only with our own chips, as another driver could pulse or
		 * free it at any time.
		 */
		if (!IS_ERR(reset) && !max69xx_reset_is_ours(reset))
			return ERR_PTR(-EBUSY);
	}
	if (IS_ERR_OR_NULL(reset))
		return reset;

	core->reset = reset;
	list_add(&core->reset_node, &max69xx_reset_users);

	return reset;
}

/**
 * max69xx_power_on() - enable the supply and release RST, where described
 * @chip: the chip
 *
 * RST is never pulsed, as that would drop the lines that a boot loader set.
 *
 * Return: 0, or an error that has been logged.
 */
int max69xx_power_on(struct max69xx_chip *chip)
{
	struct device *dev = chip->dev;
	struct gpio_desc *reset;
	int ret;

	ret = max69xx_enable_supply(chip->core);
	if (ret)
		return dev_err_probe(dev, ret, "vdd-supply: cannot enable it\n");

	reset = max69xx_get_reset(chip->core);
	if (IS_ERR(reset))
		return dev_err_probe(dev, PTR_ERR(reset), "reset-gpios: cannot get it\n");
	if (!reset)
		return 0;

	fsleep(MAX69XX_RESET_RECOVERY_US);

	return devm_add_action_or_reset(dev, max69xx_put_reset, chip->core);
}
EXPORT_SYMBOL_NS_GPL(max69xx_power_on, "MAX69XX");
