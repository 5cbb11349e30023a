// SPDX-License-Identifier: GPL-2.0-only
/*
 * The pins that no LED owns, as a GPIO chip. A value is the level of the
 * open-drain pin.
 */

#include <linux/bitmap.h>
#include <linux/bitops.h>
#include <linux/gpio/driver.h>
#include <linux/module.h>
#include <linux/pinctrl/pinconf-generic.h>
#include <linux/property.h>

#include "internal.h"

#define MAX69XX_GPIO_CELLS	2
#define MAX69XX_HOG_MAX_LINES	32

enum max69xx_line_state { MAX69XX_LINE_HIGH, MAX69XX_LINE_LOW, MAX69XX_LINE_INPUT };

/* Whether a line is in one of the masks that the driver has filled in. */
static bool max69xx_line_in(const struct max69xx_chip *chip, unsigned int offset, u64 mask)
{
	unsigned int pin = chip->first_gpio + offset;

	return pin < MAX69XX_MASK_PINS && mask & BIT_ULL(pin);
}

static bool max69xx_line_is_free(const struct max69xx_chip *chip, unsigned int offset)
{
	return !max69xx_owner(chip, chip->first_gpio + offset) &&
	       !max69xx_line_in(chip, offset, chip->reserved);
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

static void max69xx_gpio_mark(struct gpio_chip *gc, unsigned int offset, bool requested)
{
	struct max69xx_chip *chip = gpiochip_get_data(gc);
	unsigned int pin = chip->first_gpio + offset;
	struct max69xx_core *core = chip->core;
	unsigned long flags;

	spin_lock_irqsave(&core->lock, flags);
	max69xx_assign(&max69xx_edit(core, pin)->requested, max69xx_bit(pin), requested);
	spin_unlock_irqrestore(&core->lock, flags);
}

static int max69xx_gpio_request(struct gpio_chip *gc, unsigned int offset)
{
	max69xx_gpio_mark(gc, offset, true);

	return 0;
}

static void max69xx_gpio_free(struct gpio_chip *gc, unsigned int offset)
{
	max69xx_gpio_mark(gc, offset, false);
}

/* @driven gets whether a user chose that state; until then it is what the driver found. */
static enum max69xx_line_state max69xx_line_get(struct max69xx_chip *chip, unsigned int offset,
						bool *driven)
{
	unsigned int pin = chip->first_gpio + offset;
	const struct max69xx_masks *masks = max69xx_masks_of(chip->core, pin);
	enum max69xx_line_state state = MAX69XX_LINE_HIGH;
	unsigned long flags;

	spin_lock_irqsave(&chip->core->lock, flags);
	if (masks->input & max69xx_bit(pin))
		state = MAX69XX_LINE_INPUT;
	else if (masks->low & max69xx_bit(pin))
		state = MAX69XX_LINE_LOW;
	*driven = masks->driven & max69xx_bit(pin);
	spin_unlock_irqrestore(&chip->core->lock, flags);

	return state;
}

/* Return: whether that is news to the chip. */
static bool max69xx_line_set(struct max69xx_chip *chip, unsigned int offset,
			     enum max69xx_line_state state)
{
	unsigned int pin = chip->first_gpio + offset;
	struct max69xx_masks *masks, before;
	unsigned long flags;
	bool changed;

	spin_lock_irqsave(&chip->core->lock, flags);
	masks = max69xx_edit(chip->core, pin);
	before = *masks;
	max69xx_assign(&masks->low, max69xx_bit(pin), state == MAX69XX_LINE_LOW);
	max69xx_assign(&masks->input, max69xx_bit(pin), state == MAX69XX_LINE_INPUT);
	masks->driven |= max69xx_bit(pin);
	changed = masks->low != before.low || masks->input != before.input ||
		  masks->driven != before.driven;
	spin_unlock_irqrestore(&chip->core->lock, flags);

	return changed;
}

/* Late in a suspend the bus may be gone, and a value that the line has needs none. */
static int max69xx_lines_written(struct max69xx_chip *chip, bool changed)
{
	struct max69xx_core *core = chip->core;
	bool needless;

	mutex_lock(&core->bus_lock);
	needless = !changed && core->state == MAX69XX_SUSPENDED && !core->stale;
	mutex_unlock(&core->bus_lock);

	return needless ? 0 : max69xx_flush(chip);
}

static int max69xx_gpio_get_direction(struct gpio_chip *gc, unsigned int offset)
{
	bool driven;

	if (max69xx_line_get(gpiochip_get_data(gc), offset, &driven) == MAX69XX_LINE_INPUT)
		return GPIO_LINE_DIRECTION_IN;

	return GPIO_LINE_DIRECTION_OUT;
}

static int max69xx_gpio_drive(struct max69xx_chip *chip, unsigned int offset,
			      enum max69xx_line_state state)
{
	return max69xx_lines_written(chip, max69xx_line_set(chip, offset, state));
}

static int max69xx_gpio_direction_input(struct gpio_chip *gc, unsigned int offset)
{
	struct max69xx_chip *chip = gpiochip_get_data(gc);

	/* This is how gpiolib releases an open-drain output. */
	if (!max69xx_line_in(chip, offset, chip->input_only) &&
	    gpiochip_line_is_open_drain(gc, offset))
		return max69xx_gpio_drive(chip, offset, MAX69XX_LINE_HIGH);

	if (!max69xx_line_in(chip, offset, chip->readable))
		return -EOPNOTSUPP;

	return max69xx_gpio_drive(chip, offset, MAX69XX_LINE_INPUT);
}

static int max69xx_gpio_direction_output(struct gpio_chip *gc, unsigned int offset, int value)
{
	struct max69xx_chip *chip = gpiochip_get_data(gc);

	if (max69xx_line_in(chip, offset, chip->input_only))
		return -EOPNOTSUPP;

	return max69xx_gpio_drive(chip, offset, value ? MAX69XX_LINE_HIGH : MAX69XX_LINE_LOW);
}

static int max69xx_gpio_set(struct gpio_chip *gc, unsigned int offset, int value)
{
	return max69xx_gpio_direction_output(gc, offset, value);
}

static int max69xx_gpio_set_multiple(struct gpio_chip *gc, unsigned long *mask,
				     unsigned long *bits)
{
	struct max69xx_chip *chip = gpiochip_get_data(gc);
	bool changed = false;
	unsigned int offset;

	/* No flush may see half of the lines, and there may be too many for the spinlock. */
	mutex_lock(&chip->core->bus_lock);
	for_each_set_bit(offset, mask, gc->ngpio)
		if (!max69xx_line_in(chip, offset, chip->input_only))
			changed |= max69xx_line_set(chip, offset, test_bit(offset, bits) ?
						    MAX69XX_LINE_HIGH : MAX69XX_LINE_LOW);
	mutex_unlock(&chip->core->bus_lock);

	return max69xx_lines_written(chip, changed);
}

/*
 * Something else may pull a released pin low, so ask the chip where it can tell.
 *
 * Return: the line's level, or -ENODATA if the chip has to be asked.
 */
static int max69xx_known_level(struct max69xx_chip *chip, unsigned int offset)
{
	bool driven;

	switch (max69xx_line_get(chip, offset, &driven)) {
	case MAX69XX_LINE_LOW:
		return 0;
	case MAX69XX_LINE_HIGH:
		return driven && max69xx_line_in(chip, offset, chip->readable) ? -ENODATA : 1;
	default:
		return -ENODATA;
	}
}

static int max69xx_gpio_get(struct gpio_chip *gc, unsigned int offset)
{
	struct max69xx_chip *chip = gpiochip_get_data(gc);
	unsigned long levels;
	int ret;

	ret = max69xx_known_level(chip, offset);
	if (ret >= 0)
		return ret;

	levels = BIT(offset);
	ret = max69xx_read(chip, chip->ops->read_inputs, &levels);
	if (ret)
		return ret;

	return !!(levels & BIT(offset));
}

static int max69xx_gpio_get_multiple(struct gpio_chip *gc, unsigned long *mask,
				     unsigned long *bits)
{
	struct max69xx_chip *chip = gpiochip_get_data(gc);
	unsigned long unknown = 0, levels;
	unsigned int offset;
	int ret;

	for_each_set_bit(offset, mask, gc->ngpio) {
		ret = max69xx_known_level(chip, offset);
		if (ret >= 0)
			__assign_bit(offset, bits, ret);
		else
			unknown |= BIT(offset);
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

static int max69xx_gpio_set_config(struct gpio_chip *gc, unsigned int offset,
				   unsigned long config)
{
	return pinconf_to_config_param(config) == PIN_CONFIG_DRIVE_OPEN_DRAIN ? 0 : -ENOTSUPP;
}

static int max69xx_check_hog(struct max69xx_chip *chip, const struct fwnode_handle *hog)
{
	u32 cells[MAX69XX_HOG_MAX_LINES * MAX69XX_GPIO_CELLS];
	bool input = fwnode_property_present(hog, "input");
	int count, i;

	count = max69xx_read_array(chip, hog, "gpios", cells, ARRAY_SIZE(cells), U32_MAX);
	if (count < 0)
		return count;

	for (i = 0; i < count; i += MAX69XX_GPIO_CELLS) {
		if (cells[i] >= chip->num_gpios)
			return max69xx_refuse(chip, hog, "gpios", "the chip has no line %u",
					      cells[i]);

		if (!max69xx_line_is_free(chip, cells[i]))
			return max69xx_refuse(chip, hog, "gpios", "line %u is used twice",
					      cells[i]);
		if (input ? !max69xx_line_in(chip, cells[i], chip->readable) :
			    max69xx_line_in(chip, cells[i], chip->input_only))
			return max69xx_refuse(chip, hog, "gpios", "line %u cannot be an %s",
					      cells[i], input ? "input" : "output");
	}

	return 0;
}

/* gpiolib would refuse a wrong hog too, but without saying what is wrong with it. */
static int max69xx_check_hogs(struct max69xx_chip *chip)
{
	int ret;

	fwnode_for_each_available_child_node_scoped(dev_fwnode(chip->dev), child) {
		if (!fwnode_property_present(child, "gpio-hog"))
			continue;

		ret = max69xx_check_hog(chip, child);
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

	ret = max69xx_check_hogs(chip);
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
