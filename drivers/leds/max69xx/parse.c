// SPDX-License-Identifier: GPL-2.0-only
/*
 * From the chip's child nodes to its LEDs, its dimmer and who owns each output.
 */

#include <linux/bitops.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/leds.h>
#include <linux/minmax.h>
#include <linux/overflow.h>
#include <linux/property.h>
#include <linux/string.h>

#include "internal.h"

#define MAX69XX_MAX_SOURCES	32

enum { MAX69XX_DEFAULT_OFF, MAX69XX_DEFAULT_ON, MAX69XX_DEFAULT_KEEP };

static const char *const max69xx_default_states[] = {
	[MAX69XX_DEFAULT_OFF] = "off",
	[MAX69XX_DEFAULT_ON] = "on",
	[MAX69XX_DEFAULT_KEEP] = "keep",
};

static void max69xx_put_nodes(void *data)
{
	struct max69xx_led *led = data;
	unsigned int i;

	for (i = 0; i < led->num_channels; i++)
		fwnode_handle_put(led->channels[i].fwnode);
	fwnode_handle_put(led->fwnode);
}

static struct max69xx_led *max69xx_alloc_led(struct max69xx_chip *chip,
					     struct fwnode_handle *fwnode,
					     unsigned int num_channels)
{
	struct max69xx_led *led;
	unsigned int i;

	led = devm_kzalloc(chip->dev, struct_size(led, channels, num_channels), GFP_KERNEL);
	if (!led)
		return NULL;

	led->chip = chip;
	led->fwnode = fwnode_handle_get(fwnode);
	led->num_channels = num_channels;
	INIT_LIST_HEAD(&led->blink.node);
	for (i = 0; i < num_channels; i++)
		led->channels[i].led = led;

	if (fwnode && devm_add_action_or_reset(chip->dev, max69xx_put_nodes, led))
		return NULL;

	return led;
}

static int max69xx_claim(struct max69xx_channel *channel, const char *property,
			 unsigned int output)
{
	struct max69xx_chip *chip = channel->led->chip;
	struct max69xx_pin *pin = &chip->pins[output];

	if (pin->channel)
		return max69xx_refuse(chip, channel->fwnode, property,
				      "output %u is used twice, also by %pfwP", output,
				      pin->channel->fwnode);
	pin->channel = channel;

	return 0;
}

static int max69xx_parse_sources(struct max69xx_channel *channel)
{
	struct max69xx_chip *chip = channel->led->chip;
	struct fwnode_handle *fwnode = channel->fwnode;
	u32 outputs[MAX69XX_MAX_SOURCES], mask = 0;
	int count, i, ret;

	if (!chip->parallel)
		return max69xx_refuse(chip, fwnode, "led-sources",
				      "this chip's outputs cannot be used in parallel");

	count = max69xx_read_array(chip, fwnode, "led-sources", outputs, chip->num_outputs,
				   chip->num_outputs - 1);
	if (count < 0)
		return count;

	for (i = 0; i < count; i++) {
		ret = max69xx_claim(channel, "led-sources", outputs[i]);
		if (ret)
			return ret;
		mask |= BIT(outputs[i]);
	}

	if (!(mask & BIT(channel->output)))
		return max69xx_refuse(chip, fwnode, "led-sources",
				      "must include output %u, which reg names", channel->output);
	if (count > 1)
		channel->sources = mask;

	return 0;
}

static int max69xx_parse_channel(struct max69xx_channel *channel, struct fwnode_handle *fwnode)
{
	struct max69xx_chip *chip = channel->led->chip;
	int ret;

	channel->fwnode = fwnode_handle_get(fwnode);

	if (!fwnode_property_present(fwnode, "reg"))
		return max69xx_refuse(chip, fwnode, "reg", "is missing: it gives the LED's output");

	ret = max69xx_read_u32(chip, fwnode, "reg", &channel->output, 0, chip->num_outputs - 1);
	if (ret)
		return ret;

	if (fwnode_property_present(fwnode, "led-sources"))
		return max69xx_parse_sources(channel);

	return max69xx_claim(channel, "reg", channel->output);
}

static int max69xx_parse_color(struct max69xx_led *led, unsigned int index,
			       struct fwnode_handle *fwnode)
{
	if (!fwnode_property_present(fwnode, "color"))
		return max69xx_refuse(led->chip, fwnode, "color",
				      "is missing: each part of a multi-led needs one");

	return max69xx_read_u32(led->chip, fwnode, "color", &led->mc.subled_info[index].color_index,
				0, LED_COLOR_ID_MAX - 1) ?:
	       max69xx_parse_channel(&led->channels[index], fwnode);
}

/*
 * Colours are listed in the order of their outputs. That of their nodes would not
 * do, as some of the tools that apply an overlay reverse it.
 */
static unsigned int max69xx_color_index(const struct max69xx_led *led,
					const struct fwnode_handle *fwnode)
{
	struct fwnode_handle *sibling;
	unsigned int index = 0;
	bool earlier = true;
	u32 output = 0;

	fwnode_property_read_u32(fwnode, "reg", &output);
	fwnode_for_each_available_child_node(led->fwnode, sibling) {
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
	struct fwnode_handle *child;
	u32 color = 0;
	int ret;

	fwnode_property_read_u32(led->fwnode, "color", &color);
	if (color != LED_COLOR_ID_RGB && color != LED_COLOR_ID_MULTI)
		return max69xx_refuse(chip, led->fwnode, "color",
				      "must be LED_COLOR_ID_RGB or LED_COLOR_ID_MULTI");

	led->mc.num_colors = led->num_channels;
	led->mc.subled_info = devm_kcalloc(chip->dev, led->num_channels,
					   sizeof(*led->mc.subled_info), GFP_KERNEL);
	if (!led->mc.subled_info)
		return -ENOMEM;

	fwnode_for_each_available_child_node(led->fwnode, child) {
		ret = max69xx_parse_color(led, max69xx_color_index(led, child), child);
		if (ret) {
			fwnode_handle_put(child);
			return ret;
		}
	}

	return 0;
}

/* The properties that LEDs and the dimmer have in common. */
static int max69xx_parse_common(struct max69xx_led *led, unsigned int range, int default_state)
{
	struct fwnode_handle *fwnode = led->fwnode;
	struct max69xx_chip *chip = led->chip;
	u32 limit = range, brightness, color;
	unsigned int i;
	int ret;

	ret = max69xx_read_u32(chip, fwnode, "color", &color, 0, LED_COLOR_ID_MAX - 1) ?:
	      max69xx_read_u32(chip, fwnode, "max-brightness", &limit, 1, U32_MAX);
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
	led->mc.led_cdev.brightness = ret == MAX69XX_DEFAULT_ON ? brightness : LED_OFF;
	led->retain_suspended = fwnode_property_present(fwnode, "retain-state-suspended");
	led->retain_shutdown = fwnode_property_present(fwnode, "retain-state-shutdown");
	for (i = 0; i < led->mc.num_colors; i++)
		led->mc.subled_info[i].intensity = led->limit;

	return 0;
}

static int max69xx_add_led(struct max69xx_led *led, int default_state)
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
	struct fwnode_handle *child;
	unsigned int count = 0;

	fwnode_for_each_available_child_node(fwnode, child)
		count++;

	return count;
}

static int max69xx_parse_led(struct max69xx_chip *chip, struct fwnode_handle *fwnode)
{
	unsigned int num_colors = max69xx_count_children(fwnode);
	bool multicolor = num_colors || strstarts(fwnode_get_name(fwnode), "multi-led");
	struct max69xx_led *led;
	int ret;

	if (multicolor && (!num_colors || num_colors > LED_COLOR_ID_MAX))
		return max69xx_refuse(chip, fwnode, "led@N", "a multi-led needs 1 to %u of them",
				      LED_COLOR_ID_MAX);

	led = max69xx_alloc_led(chip, fwnode, num_colors ?: 1);
	if (!led)
		return -ENOMEM;

	ret = multicolor ? max69xx_parse_colors(led) :
			   max69xx_parse_channel(&led->channels[0], fwnode);

	return ret ?: max69xx_add_led(led, MAX69XX_DEFAULT_OFF);
}

static int max69xx_parse_child(struct max69xx_chip *chip, struct fwnode_handle *fwnode)
{
	const char *name = fwnode_get_name(fwnode);

	if (fwnode_property_present(fwnode, "gpio-hog")) {
		if (!device_property_present(chip->dev, "gpio-controller"))
			return max69xx_refuse(chip, fwnode, "gpio-hog",
					      "the chip is no gpio-controller");
		return 0;
	}

	if (!strcmp(name, "nvmem-layout"))
		return 0;

	if (!strcmp(name, "dimmer")) {
		chip->dimmer = max69xx_alloc_led(chip, fwnode, 1);
		return chip->dimmer ? 0 : -ENOMEM;
	}

	return max69xx_parse_led(chip, fwnode);
}

static bool max69xx_is_described(struct max69xx_chip *chip)
{
	struct fwnode_handle *child = fwnode_get_next_child_node(dev_fwnode(chip->dev), NULL);

	fwnode_handle_put(child);

	return child || device_property_present(chip->dev, "gpio-controller");
}

static int max69xx_add_default_leds(struct max69xx_chip *chip)
{
	unsigned int output;
	int ret;

	for (output = 0; output < chip->num_outputs; output++) {
		struct max69xx_led *led = max69xx_alloc_led(chip, NULL, 1);

		if (!led)
			return -ENOMEM;

		led->channels[0].output = output;
		chip->pins[output].channel = &led->channels[0];
		ret = max69xx_add_led(led, MAX69XX_DEFAULT_KEEP);
		if (ret)
			return ret;
	}

	return 0;
}

/**
 * max69xx_parse_leds() - read the LED nodes and give them their outputs
 * @chip: the chip
 *
 * Afterwards @chip has a dimmer if a node describes one.
 *
 * Return: 0, or a logged error.
 */
int max69xx_parse_leds(struct max69xx_chip *chip)
{
	struct fwnode_handle *child;
	int ret;

	if (!max69xx_is_described(chip))
		return chip->display ? 0 : max69xx_add_default_leds(chip);

	fwnode_for_each_available_child_node(dev_fwnode(chip->dev), child) {
		ret = max69xx_parse_child(chip, child);
		if (ret) {
			fwnode_handle_put(child);
			return ret;
		}
	}

	return 0;
}
EXPORT_SYMBOL_GPL(max69xx_parse_leds);

/**
 * max69xx_parse_dimmer() - read the dimmer node, or add the default dimmer
 * @chip: the chip, which can be dimmed
 * @full_scale: the dimmer's range, which may depend on the LEDs
 *
 * A dimmer without a node keeps the level that the driver finds.
 *
 * Return: 0, or a logged error.
 */
int max69xx_parse_dimmer(struct max69xx_chip *chip, unsigned int full_scale)
{
	struct max69xx_led *dimmer = chip->dimmer;
	bool keep;

	chip->full_scale = full_scale;

	if (!dimmer) {
		if (!chip->display && max69xx_is_described(chip))
			return 0;

		dimmer = max69xx_alloc_led(chip, NULL, 1);
		if (!dimmer)
			return -ENOMEM;
		chip->dimmer = dimmer;
	}

	keep = !dimmer->fwnode ||
	       (chip->display && !fwnode_property_present(dimmer->fwnode, "default-brightness"));
	dimmer->channels[0].found = full_scale;

	return max69xx_parse_common(dimmer, full_scale,
				    keep ? MAX69XX_DEFAULT_KEEP : MAX69XX_DEFAULT_ON);
}
EXPORT_SYMBOL_GPL(max69xx_parse_dimmer);
