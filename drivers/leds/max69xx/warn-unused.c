// SPDX-License-Identifier: GPL-2.0-only
/*
 * Warns of each property and node that nothing uses. A misspelt current limit would
 * otherwise burn out an LED with no warning.
 *
 * Only a device tree can list its properties, so other descriptions get no warning.
 */

#include <linux/device.h>
#include <linux/of.h>
#include <linux/property.h>
#include <linux/string.h>

#include "internal.h"

/* In these lists, a name that ends in a dash is a prefix. */
static const char *const max69xx_node_properties[] = {
	"name", "status", "secure-status", "phandle", "linux,phandle", "bootph-", "u-boot,dm-",
	"#address-cells", "#size-cells", NULL
};

static const char *const max69xx_chip_properties[] = {
	"compatible", "reg", "pinctrl-", "power-domains", "vdd-supply", "reset-gpios", "reset-gpio",
	"gpio-controller", MAX69XX_CHECK_INTERVAL, NULL
};

static const char *const max69xx_spi_modes[] = { "spi-cpol", "spi-cpha", "spi-lsb-first", NULL };

static const char *const max69xx_gpio_properties[] = {
	"#gpio-cells", "gpio-line-names", "gpio-reserved-ranges", NULL
};

static const char *const max69xx_hog_properties[] = {
	"gpio-hog", "gpios", "input", "output-low", "output-high", "line-name", NULL
};

static const char *const max69xx_class_properties[] = {
	"label", "function", "function-enumerator", "color", "default-state", "max-brightness",
	"linux,default-trigger", "led-pattern", "trigger-sources", "retain-state-suspended",
	"retain-state-shutdown", NULL
};

/*
 * active-low and inactive-high-impedance are accepted because they are always true: an
 * output is low while it is lit, and high impedance while it is not.
 */
static const char *const max69xx_output_properties[] = {
	"reg", "active-low", "inactive-high-impedance", NULL
};

enum max69xx_role {
	MAX69XX_ROLE_CHIP,
	MAX69XX_ROLE_HOG,
	MAX69XX_ROLE_MATRIX,
	MAX69XX_ROLE_ZONE,
	MAX69XX_ROLE_DIMMER,
	MAX69XX_ROLE_LED,
	MAX69XX_ROLE_MULTI_LED,
	MAX69XX_ROLE_COLOR,
};

static bool max69xx_is_listed(const char *const *list, const char *name)
{
	for (; list && *list; list++) {
		bool is_prefix = (*list)[strlen(*list) - 1] == '-';

		if (is_prefix ? strstarts(name, *list) : !strcmp(name, *list))
			return true;
	}

	return false;
}

/* Some bus controllers read properties of their own vendor from each device's node. */
static bool max69xx_is_for_bus(const struct max69xx_chip *chip, const char *name)
{
	const struct device_node *bus = dev_of_node(chip->dev->parent);
	const char *compatible;
	char vendor[32];
	int i;

	if (!strchr(name, ',') || sscanf(name, "%31[^,]", vendor) != 1)
		return false;

	for (i = 0; bus && !of_property_read_string_index(bus, "compatible", i, &compatible); i++)
		if (strstr(compatible, vendor))
			return true;

	return false;
}

static bool max69xx_chip_uses(const struct max69xx_chip *chip, const char *name)
{
	if (max69xx_is_listed(max69xx_gpio_properties, name))
		return device_property_present(chip->dev, "gpio-controller");

	return max69xx_is_listed(max69xx_chip_properties, name) ||
	       max69xx_is_listed(chip->display_properties, name) ||
	       max69xx_is_listed(chip->ops->properties, name) || max69xx_is_for_bus(chip, name);
}

static bool max69xx_led_uses(const struct max69xx_chip *chip, const struct device_node *node,
			     enum max69xx_role role, const char *name)
{
	const char *state = role == MAX69XX_ROLE_DIMMER ? "on" : "off";
	u32 number;

	if (role != MAX69XX_ROLE_DIMMER && (max69xx_is_listed(max69xx_output_properties, name) ||
					    max69xx_is_listed(chip->ops->led_properties, name)))
		return true;

	if (!strcmp(name, "led-sources"))
		return role == MAX69XX_ROLE_LED || role == MAX69XX_ROLE_COLOR;

	if (role == MAX69XX_ROLE_COLOR)
		return (!strcmp(name, "color") || !strcmp(name, "max-brightness") ||
			!strcmp(name, "default-intensity")) &&
		       !of_property_read_u32(node, name, &number);

	if (!strcmp(name, "default-brightness")) {
		of_property_read_string(node, "default-state", &state);
		return !strcmp(state, "on");
	}

	return max69xx_is_listed(max69xx_class_properties, name);
}

static bool max69xx_uses(const struct max69xx_chip *chip, const struct device_node *node,
			 enum max69xx_role role, const char *name)
{
	if (max69xx_is_listed(max69xx_node_properties, name))
		return true;
	if (role == MAX69XX_ROLE_CHIP)
		return max69xx_chip_uses(chip, name);
	if (role == MAX69XX_ROLE_HOG)
		return max69xx_is_listed(max69xx_hog_properties, name);
	if (role == MAX69XX_ROLE_MATRIX)
		return max69xx_is_listed(chip->ops->matrix_properties, name);
	if (role == MAX69XX_ROLE_ZONE)
		return max69xx_is_listed(chip->ops->zone_properties, name);

	return max69xx_led_uses(chip, node, role, name);
}

static const char *max69xx_hint(const struct max69xx_chip *chip, enum max69xx_role role,
				const char *name)
{
	/* These names are those of gpio-74x164, and of Zephyr's MAX7219 driver. */
	if (role == MAX69XX_ROLE_CHIP &&
	    (!strcmp(name, "registers-number") || !strcmp(name, "num-cascading")))
		return "the length of a chain is #daisy-chained-devices";
	if (role == MAX69XX_ROLE_CHIP && !strcmp(name, "intensity"))
		return "use default-brightness in the dimmer node";
	if (role == MAX69XX_ROLE_CHIP && max69xx_is_listed(max69xx_spi_modes, name))
		return "the chip needs SPI mode 0, with the highest bit first";
	if (role == MAX69XX_ROLE_CHIP && max69xx_is_listed(chip->ops->matrix_properties, name))
		return "it belongs in the matrix node";
	if (role == MAX69XX_ROLE_CHIP && max69xx_is_listed(max69xx_gpio_properties, name))
		return "it needs gpio-controller";
	if (role == MAX69XX_ROLE_CHIP && max69xx_is_listed(chip->ops->led_properties, name))
		return "it belongs in an LED's node";
	if (role != MAX69XX_ROLE_CHIP && role != MAX69XX_ROLE_COLOR &&
	    !strcmp(name, "default-brightness"))
		return "it needs default-state = \"on\"";

	return "check its spelling and its place in the binding";
}

static void max69xx_warn_of_properties(const struct max69xx_chip *chip,
				       const struct device_node *node, enum max69xx_role role)
{
	const struct property *property;

	for_each_property_of_node(node, property)
		if (!max69xx_uses(chip, node, role, property->name))
			dev_warn(chip->dev, "%pOF: %s: is ignored; %s\n", node, property->name,
				 max69xx_hint(chip, role, property->name));
}

static void max69xx_warn_of_node(const struct max69xx_chip *chip, const struct device_node *node,
				 const char *reason)
{
	dev_warn(chip->dev, "%pOF: this node is ignored; %s\n", node, reason);
}

static void max69xx_warn_of_leaf(const struct max69xx_chip *chip, const struct device_node *node,
				 enum max69xx_role role)
{
	struct device_node *child;

	max69xx_warn_of_properties(chip, node, role);
	for_each_available_child_of_node(node, child)
		max69xx_warn_of_node(chip, child, "its parent can have no children");
}

static void max69xx_warn_of_child(const struct max69xx_chip *chip, struct device_node *node)
{
	struct device_node *color;

	switch (max69xx_child_type(of_fwnode_handle(node))) {
	case MAX69XX_CHILD_HOG:
		max69xx_warn_of_leaf(chip, node, MAX69XX_ROLE_HOG);
		break;
	case MAX69XX_CHILD_GPIO:
		if (!device_property_present(chip->dev, "gpio-controller"))
			max69xx_warn_of_node(chip, node, "the chip is no gpio-controller");
		break;
	case MAX69XX_CHILD_NVMEM:
		if (!max69xx_is_listed(chip->ops->properties, "nvmem-layout"))
			max69xx_warn_of_node(chip, node, "the chip has no user RAM");
		break;
	case MAX69XX_CHILD_MATRIX:
		max69xx_warn_of_leaf(chip, node, MAX69XX_ROLE_MATRIX);
		break;
	case MAX69XX_CHILD_ZONE:
		max69xx_warn_of_leaf(chip, node, MAX69XX_ROLE_ZONE);
		break;
	case MAX69XX_CHILD_DIMMER:
		max69xx_warn_of_leaf(chip, node, MAX69XX_ROLE_DIMMER);
		break;
	case MAX69XX_CHILD_LED:
		max69xx_warn_of_properties(chip, node, of_get_available_child_count(node) ?
					   MAX69XX_ROLE_MULTI_LED : MAX69XX_ROLE_LED);
		for_each_available_child_of_node(node, color)
			max69xx_warn_of_leaf(chip, color, MAX69XX_ROLE_COLOR);
		break;
	}
}

void max69xx_warn_of_unused(const struct max69xx_chip *chip)
{
	struct device_node *node = dev_of_node(chip->dev), *child;

	if (!node)
		return;

	max69xx_warn_of_properties(chip, node, MAX69XX_ROLE_CHIP);
	for_each_available_child_of_node(node, child)
		max69xx_warn_of_child(chip, child);
}
