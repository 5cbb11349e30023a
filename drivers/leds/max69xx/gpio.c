// SPDX-License-Identifier: GPL-2.0-only
/*
 * A GPIO chip for the pins that no LED owns. The pins are open drain, and a line's value is
 * the level of its pin.
 */

#include <linux/bitmap.h>
#include <linux/bitops.h>
#include <linux/err.h>
#include <linux/gpio/driver.h>
#include <linux/module.h>
#include <linux/pinctrl/pinconf-generic.h>
#include <linux/property.h>

#include "internal.h"

#define MAX69XX_GPIO_CELLS	2
#define MAX69XX_HOG_MAX_LINES	32
#define MAX69XX_HOG_ACTIVE_LOW	BIT(0)

/*
 * The state of a line. DRIVEN means that a GPIO user has set it. Until then, the line stays
 * as the probe found it, or as the last frame set it.
 */
#define MAX69XX_LINE_DRIVEN	BIT(0)
#define MAX69XX_LINE_LOW	BIT(1)
#define MAX69XX_LINE_INPUT	BIT(2)

/* Return: whether line @offset is in @mask, which is chip->readable or chip->input_only. */
static bool max69xx_line_in(const struct max69xx_chip *chip, unsigned int offset, u64 mask)
{
	unsigned int pin = chip->first_gpio + offset;

	return pin < MAX69XX_MASK_PINS && mask & BIT_ULL(pin);
}

/* Return: whether a line can be an @input, or else an output. */
static bool max69xx_line_can_be(const struct max69xx_chip *chip, unsigned int offset, bool input)
{
	return input ? max69xx_line_in(chip, offset, chip->readable) :
		       !max69xx_line_in(chip, offset, chip->input_only);
}

static bool max69xx_line_is_free(const struct max69xx_chip *chip, unsigned int offset)
{
	return !max69xx_owner(chip, chip->first_gpio + offset) &&
	       !test_bit(chip->first_gpio + offset, chip->reserved);
}

static int max69xx_gpio_init_valid_mask(struct gpio_chip *gc, unsigned long *valid_mask,
					unsigned int ngpios)
{
	struct max69xx_chip *chip = dev_get_drvdata(gc->parent);
	unsigned int offset;

	for (offset = 0; offset < ngpios; offset++)
		if (!max69xx_line_is_free(chip, offset))
			__clear_bit(offset, valid_mask);

	return 0;
}

static unsigned int max69xx_line_get(struct max69xx_chip *chip, unsigned int offset)
{
	unsigned int pin = chip->first_gpio + offset, state;
	const struct max69xx_masks *masks = max69xx_masks_of(chip->core, pin);
	u64 bit = max69xx_pin_bit(pin);
	unsigned long flags;

	spin_lock_irqsave(&chip->core->lock, flags);
	state = (masks->driven & bit ? MAX69XX_LINE_DRIVEN : 0) |
		((masks->low | masks->on) & bit ? MAX69XX_LINE_LOW : 0) |
		(masks->input & bit ? MAX69XX_LINE_INPUT : 0);
	spin_unlock_irqrestore(&chip->core->lock, flags);

	return state;
}

/* Sets a line in the wanted state. Return: whether its state changed. */
static bool max69xx_line_set(struct max69xx_chip *chip, unsigned int offset, unsigned int state)
{
	bool driven = state & MAX69XX_LINE_DRIVEN, low = state & MAX69XX_LINE_LOW;
	bool changed = max69xx_line_get(chip, offset) != state;
	unsigned int pin = chip->first_gpio + offset;
	struct max69xx_masks *masks = max69xx_masks_of(chip->core, pin);
	unsigned long flags;

	spin_lock_irqsave(&chip->core->lock, flags);
	max69xx_assign_pin(&masks->driven, pin, driven);
	max69xx_assign_pin(&masks->low, pin, low && driven);
	max69xx_assign_pin(&masks->on, pin, low && !driven);
	max69xx_assign_pin(&masks->input, pin, state & MAX69XX_LINE_INPUT);
	spin_unlock_irqrestore(&chip->core->lock, flags);

	return changed;
}

static void max69xx_line_set_requested(struct max69xx_chip *chip, unsigned int offset, bool held)
{
	unsigned int pin = chip->first_gpio + offset;
	struct max69xx_masks *masks = max69xx_masks_of(chip->core, pin);
	unsigned long flags;

	spin_lock_irqsave(&chip->core->lock, flags);
	max69xx_assign_pin(&masks->requested, pin, held);
	max69xx_assign_pin(&masks->configured, pin, false);
	spin_unlock_irqrestore(&chip->core->lock, flags);
}

static int max69xx_gpio_request(struct gpio_chip *gc, unsigned int offset)
{
	max69xx_line_set_requested(gpiochip_get_data(gc), offset, true);

	return 0;
}

static void max69xx_gpio_free(struct gpio_chip *gc, unsigned int offset)
{
	max69xx_line_set_requested(gpiochip_get_data(gc), offset, false);
}

static unsigned int max69xx_output_state(bool value)
{
	return MAX69XX_LINE_DRIVEN | (value ? 0 : MAX69XX_LINE_LOW);
}

/*
 * Logs an error that happens with interrupts off, because gpio-poweroff and gpio-restart
 * ignore it, and no retry will follow. Return: @ret.
 */
static int max69xx_gpio_result(struct max69xx_chip *chip, int ret)
{
	if (ret && !max69xx_can_sleep())
		dev_err(chip->dev, "cannot set a line with interrupts off: %pe\n", ERR_PTR(ret));

	return ret;
}

/*
 * Gives a line a new state. If the first call that @sets_direction of a requested line gets a
 * bus error, the change is undone, because the error usually fails the request. After any
 * other error, the new state stays and the write is retried.
 */
static int max69xx_gpio_drive(struct gpio_chip *gc, unsigned int offset, unsigned int state,
			      bool sets_direction)
{
	struct max69xx_chip *chip = gpiochip_get_data(gc);
	unsigned int pin = chip->first_gpio + offset, before;
	struct max69xx_masks *masks = max69xx_masks_of(chip->core, pin);
	unsigned long flags;
	bool undo;
	int ret;

	if (!max69xx_line_can_be(chip, offset, state & MAX69XX_LINE_INPUT))
		return -EOPNOTSUPP;

	ret = max69xx_lock_bus(chip->core);
	if (ret)
		return max69xx_gpio_result(chip, ret);

	before = max69xx_line_get(chip, offset);
	ret = max69xx_flush_locked(chip->core, max69xx_line_set(chip, offset, state));

	spin_lock_irqsave(&chip->core->lock, flags);
	undo = ret && sets_direction && !(masks->configured & max69xx_pin_bit(pin));
	max69xx_assign_pin(&masks->configured, pin, !undo);
	spin_unlock_irqrestore(&chip->core->lock, flags);

	if (undo)
		max69xx_line_set(chip, offset, before);
	mutex_unlock(&chip->core->bus_lock);

	return max69xx_gpio_result(chip, ret);
}

static int max69xx_gpio_get_direction(struct gpio_chip *gc, unsigned int offset)
{
	if (max69xx_line_get(gpiochip_get_data(gc), offset) & MAX69XX_LINE_INPUT)
		return GPIO_LINE_DIRECTION_IN;

	return GPIO_LINE_DIRECTION_OUT;
}

static int max69xx_gpio_direction_input(struct gpio_chip *gc, unsigned int offset)
{
	struct max69xx_chip *chip = gpiochip_get_data(gc);

	/* This is how gpiolib releases an open-drain output. */
	if (max69xx_line_can_be(chip, offset, false) && gpiochip_line_is_open_drain(gc, offset))
		return max69xx_gpio_drive(gc, offset, max69xx_output_state(true), true);

	return max69xx_gpio_drive(gc, offset, MAX69XX_LINE_DRIVEN | MAX69XX_LINE_INPUT, true);
}

static int max69xx_gpio_direction_output(struct gpio_chip *gc, unsigned int offset, int value)
{
	return max69xx_gpio_drive(gc, offset, max69xx_output_state(value), true);
}

static int max69xx_gpio_set(struct gpio_chip *gc, unsigned int offset, int value)
{
	return max69xx_gpio_drive(gc, offset, max69xx_output_state(value), false);
}

static int max69xx_gpio_set_multiple(struct gpio_chip *gc, unsigned long *mask,
				     unsigned long *bits)
{
	struct max69xx_chip *chip = gpiochip_get_data(gc);
	bool changed = false;
	unsigned int offset;
	int ret;

	/*
	 * Set the lines under the bus lock, so that no flush sees only some of them
	 * changed. There may be too many lines to hold the spinlock for all of them.
	 */
	ret = max69xx_lock_bus(chip->core);
	if (ret)
		return max69xx_gpio_result(chip, ret);

	for_each_set_bit(offset, mask, gc->ngpio)
		if (max69xx_line_can_be(chip, offset, false))
			changed |= max69xx_line_set(chip, offset,
						    max69xx_output_state(test_bit(offset, bits)));
	ret = max69xx_flush_locked(chip->core, changed);
	mutex_unlock(&chip->core->bus_lock);

	return max69xx_gpio_result(chip, ret);
}

static int max69xx_gpio_get_multiple(struct gpio_chip *gc, unsigned long *mask,
				     unsigned long *bits)
{
	struct max69xx_chip *chip = gpiochip_get_data(gc);
	unsigned long unknown = 0, levels;
	unsigned int offset;
	int ret;

	for_each_set_bit(offset, mask, gc->ngpio) {
		unsigned int state = max69xx_line_get(chip, offset);

		/* Another device may pull a released pin low, so read the pin if the chip can. */
		if ((state & MAX69XX_LINE_INPUT || state == max69xx_output_state(true)) &&
		    max69xx_line_in(chip, offset, chip->readable))
			unknown |= BIT(offset);
		else
			__assign_bit(offset, bits, !(state & MAX69XX_LINE_LOW));
	}
	if (!unknown)
		return 0;

	levels = unknown;
	ret = max69xx_read(chip, chip->ops->read_inputs, &levels);
	if (ret)
		return ret;
	bits[0] = (bits[0] & ~unknown) | (levels & unknown);

	return 0;
}

static int max69xx_gpio_get(struct gpio_chip *gc, unsigned int offset)
{
	struct max69xx_chip *chip = gpiochip_get_data(gc);
	unsigned long mask, levels = 0;
	int ret;

	if (!max69xx_line_in(chip, offset, chip->readable))
		return !(max69xx_line_get(chip, offset) & MAX69XX_LINE_LOW);

	/* A chip with inputs has no more lines than one word holds. */
	mask = BIT(offset);
	ret = max69xx_gpio_get_multiple(gc, &mask, &levels);
	if (ret)
		return ret;

	return !!levels;
}

static int max69xx_gpio_set_config(struct gpio_chip *gc, unsigned int offset,
				   unsigned long config)
{
	return pinconf_to_config_param(config) == PIN_CONFIG_DRIVE_OPEN_DRAIN ? 0 : -ENOTSUPP;
}

static int max69xx_parse_hog(struct max69xx_chip *chip, const struct fwnode_handle *hog)
{
	u32 cells[MAX69XX_HOG_MAX_LINES * MAX69XX_GPIO_CELLS];
	bool input = fwnode_property_present(hog, "input");
	bool low = fwnode_property_present(hog, "output-low");
	int count, i;

	count = max69xx_read_array(chip, hog, "gpios", cells, ARRAY_SIZE(cells), U32_MAX);
	if (count < 0)
		return count;

	for (i = 0; i + 1 < count; i += MAX69XX_GPIO_CELLS) {
		bool inverted = cells[i + 1] & MAX69XX_HOG_ACTIVE_LOW;

		if (cells[i] >= chip->num_gpios)
			return max69xx_refuse(chip, hog, "gpios", "the chip has no line %u",
					      cells[i]);

		if (!max69xx_line_is_free(chip, cells[i]))
			return max69xx_refuse(chip, hog, "gpios", "line %u is used twice",
					      cells[i]);
		if (!max69xx_line_can_be(chip, cells[i], input))
			return max69xx_refuse(chip, hog, "gpios", "line %u cannot be an %s",
					      cells[i], input ? "input" : "output");

		if (input)
			max69xx_line_set(chip, cells[i], MAX69XX_LINE_DRIVEN | MAX69XX_LINE_INPUT);
		else if (low || fwnode_property_present(hog, "output-high"))
			max69xx_line_set(chip, cells[i], max69xx_output_state(low == inverted));
	}

	return 0;
}

/*
 * Checks the hogs and puts them in the wanted state. gpiolib would refuse a wrong hog too,
 * but without saying why. gpiolib also sets the hogs one by one, which causes no bus
 * traffic if they are in the wanted state already.
 */
static int max69xx_parse_hogs(struct max69xx_chip *chip)
{
	int ret;

	fwnode_for_each_available_child_node_scoped(dev_fwnode(chip->dev), child) {
		if (!fwnode_property_present(child, "gpio-hog"))
			continue;

		ret = max69xx_parse_hog(chip, child);
		if (ret)
			return ret;
	}

	return 0;
}

int max69xx_register_gpios(struct max69xx_chip *chip)
{
	struct device *dev = chip->dev;
	struct gpio_chip *gc;
	u32 cells;
	int ret;

	ret = max69xx_read_u32(chip, dev_fwnode(dev), "#gpio-cells", &cells, MAX69XX_GPIO_CELLS,
			       MAX69XX_GPIO_CELLS);
	if (ret)
		return ret;

	ret = max69xx_parse_hogs(chip);
	if (ret)
		return ret;

	gc = devm_kzalloc(dev, sizeof(*gc), GFP_KERNEL);
	if (!gc)
		return -ENOMEM;

	gc->label = dev_name(dev);
	gc->parent = dev;
	gc->owner = dev->driver->owner;
	gc->base = -1;
	gc->ngpio = chip->num_gpios;
	gc->can_sleep = true;
	gc->init_valid_mask = max69xx_gpio_init_valid_mask;
	gc->request = max69xx_gpio_request;
	gc->free = max69xx_gpio_free;
	gc->get_direction = max69xx_gpio_get_direction;
	gc->direction_input = max69xx_gpio_direction_input;
	gc->direction_output = max69xx_gpio_direction_output;
	gc->get = max69xx_gpio_get;
	gc->get_multiple = max69xx_gpio_get_multiple;
	gc->set = max69xx_gpio_set;
	gc->set_multiple = max69xx_gpio_set_multiple;
	gc->set_config = max69xx_gpio_set_config;

	ret = devm_gpiochip_add_data(dev, gc, chip);
	if (ret)
		return dev_err_probe(dev, ret, "gpio-controller: cannot register it\n");

	return 0;
}
