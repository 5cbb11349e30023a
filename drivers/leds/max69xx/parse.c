// SPDX-License-Identifier: GPL-2.0-only
/*
 * Parsing the chip's child nodes into its LEDs, its dimmer and the owner of each output.
 */

#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/leds.h>
#include <linux/minmax.h>
#include <linux/of.h>
#include <linux/overflow.h>
#include <linux/property.h>
#include <linux/string.h>

#include "internal.h"

#define MAX69XX_MAX_SOURCES	32U

enum max69xx_default_state { MAX69XX_DEFAULT_OFF, MAX69XX_DEFAULT_ON, MAX69XX_DEFAULT_KEEP };

static const char *const max69xx_default_states[] = {
	[MAX69XX_DEFAULT_OFF] = "off",
	[MAX69XX_DEFAULT_ON] = "on",
	[MAX69XX_DEFAULT_KEEP] = "keep",
};

static void max69xx_put_node(void *fwnode)
{
	fwnode_handle_put(fwnode);
}

/* Keeps a reference to @fwnode until the chip is unbound. Return: 0 or -ENOMEM. */
static int max69xx_hold_node(struct max69xx_chip *chip, struct fwnode_handle *fwnode)
{
	return devm_add_action_or_reset(chip->dev, max69xx_put_node, fwnode_handle_get(fwnode));
}

static struct max69xx_led *max69xx_alloc_led(struct max69xx_chip *chip,
					     struct fwnode_handle *fwnode,
					     unsigned int num_channels)
{
	struct max69xx_led *led;
	unsigned int i;

	led = devm_kzalloc(chip->dev, struct_size(led, channels, num_channels), GFP_KERNEL);
	if (!led || (fwnode && max69xx_hold_node(chip, fwnode)))
		return NULL;

	led->chip = chip;
	led->fwnode = fwnode;
	led->num_channels = num_channels;
	for (i = 0; i < num_channels; i++) {
		led->channels[i].led = led;
		led->channels[i].num_sources = 1;
		led->channels[i].sources = &led->channels[i].output;
	}

	return led;
}

static int max69xx_alloc_dimmer(struct max69xx_chip *chip, struct fwnode_handle *fwnode)
{
	chip->dimmer = max69xx_alloc_led(chip, fwnode, 1);
	if (!chip->dimmer)
		return -ENOMEM;

	chip->dimmer->channels[0].output = max69xx_dimmer_pin(chip->core);

	return 0;
}

static int max69xx_claim_output(struct max69xx_channel *channel, const char *property,
				unsigned int output)
{
	struct max69xx_chip *chip = channel->led->chip;
	const struct max69xx_channel *owner = max69xx_owner(chip, output);

	if (owner)
		return max69xx_refuse(chip, channel->fwnode, property,
				      "output %u is used twice, also by %pfwP", output,
				      owner->fwnode);
	chip->owners[output] = channel;

	return 0;
}

static int max69xx_parse_sources(struct max69xx_channel *channel)
{
	struct max69xx_chip *chip = channel->led->chip;
	struct fwnode_handle *fwnode = channel->fwnode;
	u32 outputs[MAX69XX_MAX_SOURCES];
	int count, i, ret;

	if (!chip->parallel)
		return max69xx_refuse(chip, fwnode, "led-sources",
				      "this chip's outputs cannot be used in parallel");

	count = max69xx_read_array(chip, fwnode, "led-sources", outputs,
				   min(chip->num_outputs, MAX69XX_MAX_SOURCES),
				   chip->num_outputs - 1);
	if (count < 0)
		return count;

	for (i = 0; i < count; i++) {
		ret = max69xx_claim_output(channel, "led-sources", outputs[i]);
		if (ret)
			return ret;
	}

	if (chip->owners[channel->output] != channel)
		return max69xx_refuse(chip, fwnode, "led-sources",
				      "must include output %u, which reg names", channel->output);

	channel->num_sources = count;
	channel->sources = devm_kmemdup(chip->dev, outputs, count * sizeof(*outputs), GFP_KERNEL);

	return channel->sources ? 0 : -ENOMEM;
}

static int max69xx_parse_channel(struct max69xx_channel *channel, struct fwnode_handle *fwnode)
{
	struct max69xx_chip *chip = channel->led->chip;
	int ret;

	channel->fwnode = fwnode;

	if (!fwnode_property_present(fwnode, "reg"))
		return max69xx_refuse(chip, fwnode, "reg", "is missing: it gives the LED's output");

	ret = max69xx_read_u32(chip, fwnode, "reg", &channel->output, 0, chip->num_outputs - 1);
	if (ret)
		return ret;

	if (fwnode_property_present(fwnode, "led-sources"))
		return max69xx_parse_sources(channel);

	return max69xx_claim_output(channel, "reg", channel->output);
}

static int max69xx_parse_color(struct max69xx_led *led, unsigned int index,
			       struct fwnode_handle *fwnode)
{
	struct max69xx_chip *chip = led->chip;
	int ret;

	if (!fwnode_property_present(fwnode, "color"))
		return max69xx_refuse(chip, fwnode, "color",
				      "is missing: each part of a multi-led needs one");

	ret = max69xx_read_u32(chip, fwnode, "color", &led->mc.subled_info[index].color_index, 0,
			       LED_COLOR_ID_MAX - 1);
	if (ret)
		return ret;

	ret = max69xx_hold_node(chip, fwnode);
	if (ret)
		return ret;

	return max69xx_parse_channel(&led->channels[index], fwnode);
}

/*
 * Return: the index of a colour in its multi-led. Colours are sorted by their outputs and
 * not by their nodes, because some tools reverse the order of the nodes when they apply an
 * overlay.
 */
static unsigned int max69xx_color_index(const struct max69xx_led *led,
					const struct fwnode_handle *fwnode)
{
	unsigned int index = 0;
	bool earlier = true;
	u32 output = 0;

	fwnode_property_read_u32(fwnode, "reg", &output);
	fwnode_for_each_available_child_node_scoped(led->fwnode, sibling) {
		u32 other = 0;

		fwnode_property_read_u32(sibling, "reg", &other);
		earlier &= sibling != fwnode;
		index += other < output || (other == output && earlier);
	}

	return index;
}

static int max69xx_parse_colors(struct max69xx_led *led)
{
	struct max69xx_chip *chip = led->chip;
	u32 color = 0;
	int ret;

	fwnode_property_read_u32(led->fwnode, "color", &color);
	if (color != LED_COLOR_ID_RGB && color != LED_COLOR_ID_MULTI)
		return max69xx_refuse(chip, led->fwnode, "color",
				      "must be LED_COLOR_ID_RGB or LED_COLOR_ID_MULTI");

	led->multicolor = true;
	led->mc.num_colors = led->num_channels;
	led->mc.subled_info = devm_kcalloc(chip->dev, led->num_channels,
					   sizeof(*led->mc.subled_info), GFP_KERNEL);
	if (!led->mc.subled_info)
		return -ENOMEM;

	fwnode_for_each_available_child_node_scoped(led->fwnode, child) {
		ret = max69xx_parse_color(led, max69xx_color_index(led, child), child);
		if (ret)
			return ret;
	}

	return 0;
}

/* As with multi_intensity, a value above the range is clamped. */
static void max69xx_parse_intensity(struct max69xx_channel *channel, struct mc_subled *color)
{
	u32 limit = channel->limit, intensity = channel->limit;

	fwnode_property_read_u32(channel->fwnode, "max-brightness", &limit);
	fwnode_property_read_u32(channel->fwnode, "default-intensity", &intensity);
	channel->limit = min(channel->limit, limit);
	color->intensity = min(channel->limit, intensity);
}

/* The properties that LEDs and the dimmer have in common. */
static int max69xx_parse_common(struct max69xx_led *led, unsigned int range,
				enum max69xx_default_state default_state)
{
	struct fwnode_handle *fwnode = led->fwnode;
	struct max69xx_chip *chip = led->chip;
	u32 limit = range, brightness, color;
	unsigned int i;
	int ret;

	ret = max69xx_read_u32(chip, fwnode, "color", &color, 0, LED_COLOR_ID_MAX - 1);
	if (ret)
		return ret;

	ret = max69xx_read_u32(chip, fwnode, "max-brightness", &limit, 1, U32_MAX);
	if (ret)
		return ret;
	led->limit = min(limit, range);

	brightness = led->limit;
	ret = max69xx_read_u32(chip, fwnode, "default-brightness", &brightness, 0, led->limit);
	if (ret)
		return ret;

	ret = max69xx_read_choice(chip, fwnode, "default-state", max69xx_default_states,
				  ARRAY_SIZE(max69xx_default_states), default_state);
	if (ret < 0)
		return ret;

	led->keep = ret == MAX69XX_DEFAULT_KEEP;
	led->default_brightness = ret == MAX69XX_DEFAULT_ON ? brightness : LED_OFF;
	led->retain_suspended = fwnode_property_present(fwnode, "retain-state-suspended");
	led->retain_shutdown = fwnode_property_present(fwnode, "retain-state-shutdown");
	for (i = 0; i < led->num_channels; i++) {
		led->channels[i].limit = led->limit;
		if (led->multicolor)
			max69xx_parse_intensity(&led->channels[i], &led->mc.subled_info[i]);
	}

	return 0;
}

static int max69xx_add_led(struct max69xx_led *led, enum max69xx_default_state default_state)
{
	struct max69xx_chip *chip = led->chip;
	int range = chip->ops->led_range ? chip->ops->led_range(chip, led) : 1;

	if (range < 0)
		return range;

	list_add_tail(&led->node, &chip->leds);

	return max69xx_parse_common(led, range, default_state);
}

static unsigned int max69xx_count_children(const struct fwnode_handle *fwnode)
{
	unsigned int count = 0;

	fwnode_for_each_available_child_node_scoped(fwnode, child)
		count++;

	return count;
}

static int max69xx_parse_led(struct max69xx_chip *chip, struct fwnode_handle *fwnode)
{
	unsigned int num_colors = max69xx_count_children(fwnode);
	bool named_multi = strstarts(fwnode_get_name(fwnode), "multi-led");
	bool multicolor = num_colors || named_multi;
	struct max69xx_led *led;
	int ret;

	if (num_colors && !named_multi && !fwnode_property_present(fwnode, "color"))
		return max69xx_refuse(chip, fwnode, "led@N",
				      "LED nodes go directly under the chip, and only a multi-led has its own");

	if (multicolor && (!num_colors || num_colors > LED_COLOR_ID_MAX))
		return max69xx_refuse(chip, fwnode, "led@N", "a multi-led needs 1 to %u of them",
				      LED_COLOR_ID_MAX);

	led = max69xx_alloc_led(chip, fwnode, num_colors ?: 1);
	if (!led)
		return -ENOMEM;

	if (multicolor)
		ret = max69xx_parse_colors(led);
	else
		ret = max69xx_parse_channel(&led->channels[0], fwnode);
	if (ret)
		return ret;

	return max69xx_add_led(led, MAX69XX_DEFAULT_OFF);
}

enum max69xx_child max69xx_child_type(const struct fwnode_handle *child)
{
	const char *name = fwnode_get_name(child);

	if (fwnode_property_present(child, "gpio-hog"))
		return MAX69XX_CHILD_HOG;
	/* Device trees for other expanders have such a node for each line that is not an LED. */
	if (strstarts(name, "gpio@"))
		return MAX69XX_CHILD_GPIO;
	if (!strcmp(name, "nvmem-layout"))
		return MAX69XX_CHILD_NVMEM;
	/* An LED may be named "matrix" too, but then it has reg or color. */
	if (!strcmp(name, "matrix") && !fwnode_property_present(child, "reg") &&
	    !fwnode_property_present(child, "color"))
		return MAX69XX_CHILD_MATRIX;
	if (max69xx_is_zone(child))
		return MAX69XX_CHILD_ZONE;

	return strcmp(name, "dimmer") ? MAX69XX_CHILD_LED : MAX69XX_CHILD_DIMMER;
}

static int max69xx_parse_child(struct max69xx_chip *chip, struct fwnode_handle *fwnode)
{
	switch (max69xx_child_type(fwnode)) {
	case MAX69XX_CHILD_HOG:
		if (!device_property_present(chip->dev, "gpio-controller"))
			return max69xx_refuse(chip, fwnode, "gpio-hog",
					      "the chip is no gpio-controller");
		return 0;
	case MAX69XX_CHILD_DIMMER:
		return max69xx_alloc_dimmer(chip, fwnode);
	case MAX69XX_CHILD_MATRIX:
		if (!chip->ops->matrix_properties)
			return max69xx_refuse(chip, fwnode, "matrix", "this chip can have none");
		chip->matrix = fwnode;
		return max69xx_hold_node(chip, fwnode);
	case MAX69XX_CHILD_ZONE:
		if (!chip->ops->zone_properties)
			return max69xx_refuse(chip, fwnode, "zone", "this chip can have none");
		return 0;
	case MAX69XX_CHILD_LED:
		return max69xx_parse_led(chip, fwnode);
	default:
		return 0;
	}
}

/**
 * max69xx_parse_leds() - read the LED nodes and give them their outputs
 * @chip: the chip
 *
 * Afterwards @chip has a dimmer if a node describes one, but the dimmer's properties are
 * not read yet. max69xx_parse_dimmer() reads them once the driver knows the dimmer's range,
 * which may depend on the LEDs.
 *
 * Return: 0, or a logged error.
 */
int max69xx_parse_leds(struct max69xx_chip *chip)
{
	int ret;

	fwnode_for_each_available_child_node_scoped(dev_fwnode(chip->dev), child) {
		ret = max69xx_parse_child(chip, child);
		if (ret)
			return ret;
	}

	return 0;
}
EXPORT_SYMBOL_NS_GPL(max69xx_parse_leds, "MAX69XX");

/*
 * Return: whether the chip has a child node or is a GPIO controller. Disabled children
 * count too. The fwnode calls skip them in a device tree, so the OF call is needed as well.
 */
static bool max69xx_is_described(const struct max69xx_chip *chip)
{
	struct fwnode_handle *child = fwnode_get_next_child_node(dev_fwnode(chip->dev), NULL);

	fwnode_handle_put(child);

	return child || of_get_child_count(dev_of_node(chip->dev)) ||
	       device_property_present(chip->dev, "gpio-controller");
}

/**
 * max69xx_add_default_leds() - give a chip with no description an LED on each free output
 * @chip: the chip
 *
 * Return: 0, or a logged error.
 */
int max69xx_add_default_leds(struct max69xx_chip *chip)
{
	unsigned int output;
	int ret;

	if (max69xx_is_described(chip))
		return 0;

	for_each_clear_bit(output, chip->reserved, chip->num_outputs) {
		struct max69xx_led *led = max69xx_alloc_led(chip, NULL, 1);

		if (!led)
			return -ENOMEM;

		led->channels[0].output = output;
		chip->owners[output] = &led->channels[0];
		ret = max69xx_add_led(led, MAX69XX_DEFAULT_KEEP);
		if (ret)
			return ret;
	}

	return 0;
}
EXPORT_SYMBOL_NS_GPL(max69xx_add_default_leds, "MAX69XX");

/**
 * max69xx_parse_dimmer() - read the dimmer node; a chip with no description gets a dimmer too
 * @chip: the chip
 * @range: the chip's highest dimmer level
 *
 * Return: 0, or a logged error.
 */
int max69xx_parse_dimmer(struct max69xx_chip *chip, unsigned int range)
{
	bool on = chip->dimmer;
	int ret;

	if (!chip->dimmer) {
		if (!chip->always_dims && max69xx_is_described(chip))
			return 0;

		ret = max69xx_alloc_dimmer(chip, NULL);
		if (ret)
			return ret;
	}
	if (chip->always_dims)
		on = fwnode_property_present(chip->dimmer->fwnode, "default-brightness");

	return max69xx_parse_common(chip->dimmer, range,
				    on ? MAX69XX_DEFAULT_ON : MAX69XX_DEFAULT_KEEP);
}
EXPORT_SYMBOL_NS_GPL(max69xx_parse_dimmer, "MAX69XX");
