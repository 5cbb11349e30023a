// SPDX-License-Identifier: GPL-2.0-only
/*
 * A MAX6971 chain's description: its length, its wiring, and what dims it.
 */

#include <linux/acpi.h>
#include <linux/device.h>
#include <linux/max69xx/display.h>
#include <linux/property.h>

#include "max6971.h"

/*
 * How many latch-gpios references are followed from chain to chain. The limit ends the
 * search if chains on other buses refer to each other in a circle.
 */
#define MAX6971_MAX_LATCH_DEPTH	8

const char *const max6971_properties[] = {
	MAX69XX_SPI_PROPERTIES, MAX6971_LOOPBACK, "latch-gpios", "latch-gpio", "enable-gpios",
	"enable-gpio", "pwms", "pwm-names", NULL
};

static const struct max69xx_display_info max6971_display = {
	.segment_order = { 0, 1, 2, 3, 4, 5, 6 },
};

/* Return: whether the node has "@name-gpios" or "@name-gpio"; gpiolib takes both. */
bool max6971_has_gpio(const struct max6971 *priv, const char *name)
{
	char property[32];

	snprintf(property, sizeof(property), "%s-gpios", name);
	if (device_property_present(priv->chip.dev, property))
		return true;

	snprintf(property, sizeof(property), "%s-gpio", name);

	return device_property_present(priv->chip.dev, property);
}

/* This comes before max69xx_init(), which needs the number of outputs. */
int max6971_parse_length(struct max6971 *priv)
{
	struct max69xx_chip *chip = &priv->chip;
	u32 chips = 1;
	int ret;

	ret = max69xx_read_u32(chip, dev_fwnode(chip->dev), MAX69XX_CHAIN, &chips, 1,
			       MAX6971_MAX_CHIPS);
	if (ret)
		return ret;

	priv->length = chips * priv->variant->length;
	chip->num_outputs = priv->length * BITS_PER_BYTE;
	chip->num_gpios = chip->num_outputs;

	return 0;
}

static int max6971_parse_dimmer(struct max69xx_chip *chip, struct max69xx_found *start)
{
	bool has_gpio = max6971_has_gpio(to_max6971(chip), "enable");
	bool has_pwm = device_property_present(chip->dev, "pwms");
	unsigned int range = has_pwm ? MAX6971_FULL_DIMMER : 1;

	if (has_gpio && has_pwm)
		return max69xx_refuse(chip, NULL, "enable-gpios",
				      "excludes pwms, as there is only one OE pin");

	if (!has_gpio && !has_pwm) {
		if (chip->dimmer)
			return max69xx_refuse(chip, chip->dimmer->fwnode, "enable-gpios",
					      "a dimmer needs OE on this or on pwms");
		return 0;
	}

	/* The chain cannot be read, so "keep" in a dimmer node means off. */
	start->dimmer = chip->dimmer ? 0 : range;

	return max69xx_parse_dimmer(chip, range);
}

/* Return: the node of the GPIO controller that @chain has its LE on, or NULL. */
static struct fwnode_handle *max6971_latch_controller(const struct fwnode_handle *chain)
{
	struct fwnode_handle *controller;

	/* In ACPI, the reference names the device that uses the GPIO, and not its controller. */
	if (is_acpi_node(chain))
		return NULL;

	controller = fwnode_find_reference(chain, "latch-gpios", 0);
	if (IS_ERR(controller))
		controller = fwnode_find_reference(chain, "latch-gpio", 0);

	return IS_ERR(controller) ? NULL : controller;
}

static bool max6971_is_on_our_bus(const struct max6971 *priv, struct fwnode_handle *fwnode)
{
	struct fwnode_handle *bus = dev_fwnode(&priv->spi->controller->dev), *parent;

	fwnode_for_each_parent_node(fwnode, parent) {
		if (parent == bus) {
			fwnode_handle_put(parent);
			return true;
		}
	}

	return false;
}

/*
 * The bus stays locked while LE is pulsed, so a GPIO controller that needs the same bus
 * would deadlock. That includes a chain on another bus whose own LE leads back to ours.
 */
static int max6971_check_latch(struct max6971 *priv)
{
	struct fwnode_handle *controller = max6971_latch_controller(dev_fwnode(priv->chip.dev));
	unsigned int depth;
	int ret = 0;

	for (depth = 0; controller && !ret && depth < MAX6971_MAX_LATCH_DEPTH; depth++) {
		struct fwnode_handle *next = max6971_latch_controller(controller);

		if (max6971_is_on_our_bus(priv, controller))
			ret = max69xx_refuse(&priv->chip, NULL, "latch-gpios",
					     "%s a line of %pfwP, which is on the same SPI bus; the bus is locked while LE is pulsed, so use a GPIO that does not need it",
					     depth ? "depends on" : "is", controller);
		fwnode_handle_put(controller);
		controller = next;
	}
	fwnode_handle_put(controller);

	return ret;
}

int max6971_parse(struct max6971 *priv, struct max69xx_found *start)
{
	int ret;

	ret = max6971_check_latch(priv);
	if (ret)
		return ret;

	if (priv->variant->special_mode && !max6971_has_gpio(priv, "latch"))
		return max69xx_refuse(&priv->chip, NULL, "latch-gpios",
				      "is missing: a clock while LE is high can start this part's special mode, in which LE sets the current");

	ret = max69xx_parse_leds(&priv->chip);
	if (ret)
		return ret;

	ret = max69xx_display_parse(&priv->chip, &max6971_display);
	if (ret)
		return ret;

	ret = max69xx_add_default_leds(&priv->chip);
	if (ret)
		return ret;

	return max6971_parse_dimmer(&priv->chip, start);
}
