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

static struct max69xx_pin *max69xx_line(struct max69xx_chip *chip, unsigned int offset)
{
	return &chip->pins[chip->first_gpio + offset];
}

static bool max69xx_pin_is_free(const struct max69xx_pin *pin)
{
	return !pin->channel && !pin->reserved;
}

static int max69xx_gpio_init_valid_mask(struct gpio_chip *gc, unsigned long *valid_mask,
					unsigned int ngpios)
{
	struct max69xx_chip *chip = dev_get_drvdata(gc->parent);
	unsigned int offset;

	for (offset = 0; offset < ngpios; offset++)
		if (!max69xx_pin_is_free(max69xx_line(chip, offset)))
			__clear_bit(offset, valid_mask);

	return 0;
}

static void max69xx_gpio_mark(struct gpio_chip *gc, unsigned int offset, bool requested)
{
	struct max69xx_chip *chip = gpiochip_get_data(gc);

	spin_lock_irq(&chip->lock);
	max69xx_line(chip, offset)->requested = requested;
	spin_unlock_irq(&chip->lock);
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

static int max69xx_gpio_get_direction(struct gpio_chip *gc, unsigned int offset)
{
	struct max69xx_pin *pin = max69xx_line(gpiochip_get_data(gc), offset);

	return READ_ONCE(pin->state) == MAX69XX_PIN_INPUT ? GPIO_LINE_DIRECTION_IN :
							    GPIO_LINE_DIRECTION_OUT;
}

static int max69xx_gpio_drive(struct max69xx_chip *chip, struct max69xx_pin *pin,
			      enum max69xx_pin_state state)
{
	spin_lock_irq(&chip->lock);
	pin->state = state;
	pin->driven = true;
	spin_unlock_irq(&chip->lock);

	return max69xx_flush(chip);
}

static int max69xx_gpio_direction_input(struct gpio_chip *gc, unsigned int offset)
{
	struct max69xx_chip *chip = gpiochip_get_data(gc);
	struct max69xx_pin *pin = max69xx_line(chip, offset);

	/* This is how gpiolib releases an open-drain output. */
	if (!pin->input_only && gpiochip_line_is_open_drain(gc, offset))
		return max69xx_gpio_drive(chip, pin, MAX69XX_PIN_HIGH);

	if (!pin->readable)
		return -EOPNOTSUPP;

	return max69xx_gpio_drive(chip, pin, MAX69XX_PIN_INPUT);
}

static int max69xx_gpio_direction_output(struct gpio_chip *gc, unsigned int offset, int value)
{
	struct max69xx_chip *chip = gpiochip_get_data(gc);
	struct max69xx_pin *pin = max69xx_line(chip, offset);

	if (pin->input_only)
		return -EOPNOTSUPP;

	return max69xx_gpio_drive(chip, pin, value ? MAX69XX_PIN_HIGH : MAX69XX_PIN_LOW);
}

static int max69xx_gpio_set(struct gpio_chip *gc, unsigned int offset, int value)
{
	return max69xx_gpio_direction_output(gc, offset, value);
}

static int max69xx_gpio_set_multiple(struct gpio_chip *gc, unsigned long *mask,
				     unsigned long *bits)
{
	struct max69xx_chip *chip = gpiochip_get_data(gc);
	unsigned int offset;

	spin_lock_irq(&chip->lock);
	for_each_set_bit(offset, mask, gc->ngpio) {
		struct max69xx_pin *pin = max69xx_line(chip, offset);

		if (pin->input_only)
			continue;
		pin->state = test_bit(offset, bits) ? MAX69XX_PIN_HIGH : MAX69XX_PIN_LOW;
		pin->driven = true;
	}
	spin_unlock_irq(&chip->lock);

	return max69xx_flush(chip);
}

/* Something else may pull a released pin low, so ask the chip where it can tell. */
static bool max69xx_pin_needs_read(const struct max69xx_pin *pin)
{
	u8 state = READ_ONCE(pin->state);

	return state == MAX69XX_PIN_INPUT ||
	       (state == MAX69XX_PIN_HIGH && pin->readable && pin->driven);
}

static int max69xx_gpio_get(struct gpio_chip *gc, unsigned int offset)
{
	struct max69xx_chip *chip = gpiochip_get_data(gc);
	struct max69xx_pin *pin = max69xx_line(chip, offset);
	unsigned long levels;

	if (!max69xx_pin_needs_read(pin))
		return READ_ONCE(pin->state) == MAX69XX_PIN_HIGH;

	return max69xx_read_inputs(chip, &levels) ?: !!(levels & BIT(offset));
}

static int max69xx_gpio_get_multiple(struct gpio_chip *gc, unsigned long *mask,
				     unsigned long *bits)
{
	struct max69xx_chip *chip = gpiochip_get_data(gc);
	unsigned long levels = 0;
	bool have_levels = false;
	unsigned int offset;
	int ret;

	for_each_set_bit(offset, mask, gc->ngpio) {
		struct max69xx_pin *pin = max69xx_line(chip, offset);

		if (!max69xx_pin_needs_read(pin)) {
			__assign_bit(offset, bits, READ_ONCE(pin->state) == MAX69XX_PIN_HIGH);
			continue;
		}

		if (!have_levels) {
			ret = max69xx_read_inputs(chip, &levels);
			if (ret)
				return ret;
			have_levels = true;
		}
		__assign_bit(offset, bits, levels & BIT(offset));
	}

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
		struct max69xx_pin *pin;

		if (cells[i] >= chip->num_gpios)
			return max69xx_refuse(chip, hog, "gpios", "the chip has no line %u",
					      cells[i]);

		pin = max69xx_line(chip, cells[i]);
		if (!max69xx_pin_is_free(pin))
			return max69xx_refuse(chip, hog, "gpios", "line %u is used twice",
					      cells[i]);
		if (input ? !pin->readable : pin->input_only)
			return max69xx_refuse(chip, hog, "gpios", "line %u cannot be an %s",
					      cells[i], input ? "input" : "output");
	}

	return 0;
}

/* gpiolib would refuse a wrong hog too, but without saying what is wrong with it. */
static int max69xx_check_hogs(struct max69xx_chip *chip)
{
	struct fwnode_handle *child;
	int ret;

	fwnode_for_each_available_child_node(dev_fwnode(chip->dev), child) {
		if (!fwnode_property_present(child, "gpio-hog"))
			continue;

		ret = max69xx_check_hog(chip, child);
		if (ret) {
			fwnode_handle_put(child);
			return ret;
		}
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
