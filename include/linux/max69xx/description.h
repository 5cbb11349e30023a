/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the description of a MAX69xx (its device tree node or other firmware node) says.
 * None of it changes after the probe.
 */

#ifndef __LINUX_MAX69XX_DESCRIPTION_H
#define __LINUX_MAX69XX_DESCRIPTION_H

#include <linux/bits.h>
#include <linux/led-class-multicolor.h>
#include <linux/list.h>
#include <linux/max69xx/chip.h>
#include <linux/property.h>
#include <linux/string.h>
#include <linux/types.h>

struct max69xx_blink_group;

/**
 * struct max69xx_channel - one colour of an LED
 * @led: the LED that it is part of
 * @fwnode: the node that describes it, if any
 * @output: the output that its reg property names
 * @limit: its highest level, which may be below its LED's
 * @num_sources: how many outputs are wired in parallel, which is usually one
 * @sources: the numbers of the outputs that are wired in parallel
 */
struct max69xx_channel {
	struct max69xx_led *led;
	struct fwnode_handle *fwnode;
	u32 output;
	unsigned int limit;
	unsigned int num_sources;
	const u32 *sources;
};

/**
 * struct max69xx_led - an LED, or the dimmer
 * @mc: its class device
 * @blink_group: the group that it blinks with, or NULL; guarded by the core's lock
 * @chip: its chip
 * @fwnode: the node that describes it, if any
 * @node: in the chip's list of LEDs
 * @limit: the highest brightness that the chip and the description allow
 * @default_brightness: its brightness at probe, unless @keep is set
 * @multicolor: it is a multi-led, even if it has only one colour
 * @keep: it starts in the state that the chip was found in
 * @retain_suspended: it stays lit in suspend
 * @retain_shutdown: it stays lit after shutdown and unbind
 * @num_channels: size of @channels
 * @channels: its colours
 */
struct max69xx_led {
	struct led_classdev_mc mc;
	struct max69xx_blink_group *blink_group;
	struct max69xx_chip *chip;
	struct fwnode_handle *fwnode;
	struct list_head node;
	unsigned int limit;
	unsigned int default_brightness;
	bool multicolor;
	bool keep;
	bool retain_suspended;
	bool retain_shutdown;
	unsigned int num_channels;
	struct max69xx_channel channels[];
};

#define max69xx_for_each_led(led, chip) list_for_each_entry(led, &(chip)->leds, node)

static inline struct max69xx_led *max69xx_led_of(struct led_classdev *cdev)
{
	return container_of(cdev, struct max69xx_led, mc.led_cdev);
}

/* Return: the channel of the LED on a pin, or NULL. */
static inline const struct max69xx_channel *max69xx_owner(const struct max69xx_chip *chip,
							  unsigned int pin)
{
	return pin < chip->num_outputs ? chip->owners[pin] : NULL;
}

/* Return: the same LED's next channel, or NULL. */
static inline const struct max69xx_channel *
max69xx_next_channel(const struct max69xx_channel *channel)
{
	const struct max69xx_led *led = channel->led;

	return channel + 1 < led->channels + led->num_channels ? channel + 1 : NULL;
}

/* Return: a channel's outputs as a mask. Only for a chip with 32 outputs at most. */
static inline u32 max69xx_channel_outputs(const struct max69xx_channel *channel)
{
	u32 outputs = 0, i;

	for (i = 0; i < channel->num_sources; i++)
		outputs |= BIT(channel->sources[i]);

	return outputs;
}

/*
 * Return: the outputs of all colours of an LED as a mask. Only for a chip with 32 outputs at
 * most.
 */
static inline u32 max69xx_led_outputs(const struct max69xx_led *led)
{
	u32 outputs = 0, i;

	for (i = 0; i < led->num_channels; i++)
		outputs |= max69xx_channel_outputs(&led->channels[i]);

	return outputs;
}

/*
 * Return: whether a chip's child is a zone. An LED or a hog may also be named zone-*, but it
 * then has reg, color or gpio-hog.
 */
static inline bool max69xx_is_zone(const struct fwnode_handle *child)
{
	return strstarts(fwnode_get_name(child), "zone-") &&
	       !fwnode_property_present(child, "reg") && !fwnode_property_present(child, "color") &&
	       !fwnode_property_present(child, "gpio-hog");
}

int max69xx_parse_leds(struct max69xx_chip *chip);
int max69xx_add_default_leds(struct max69xx_chip *chip);
int max69xx_parse_dimmer(struct max69xx_chip *chip, unsigned int range);

__printf(4, 5)
int max69xx_refuse(const struct max69xx_chip *chip, const struct fwnode_handle *fwnode,
		   const char *property, const char *fmt, ...);
int max69xx_read_array(const struct max69xx_chip *chip, const struct fwnode_handle *fwnode,
		       const char *property, u32 *values, unsigned int size, u32 max);
int max69xx_read_u32(const struct max69xx_chip *chip, const struct fwnode_handle *fwnode,
		     const char *property, u32 *value, u32 min, u32 max);
int max69xx_read_choice(const struct max69xx_chip *chip, const struct fwnode_handle *fwnode,
			const char *property, const char *const *choices,
			unsigned int num_choices, int absent);

#endif /* __LINUX_MAX69XX_DESCRIPTION_H */
