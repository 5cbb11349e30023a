/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the device tree says about a MAX69xx. None of it changes after the probe.
 */

#ifndef __LINUX_MAX69XX_DESCRIPTION_H
#define __LINUX_MAX69XX_DESCRIPTION_H

#include <linux/bits.h>
#include <linux/list.h>
#include <linux/types.h>

struct fwnode_handle;
struct led_classdev;
struct led_hw_trigger_type;
struct max69xx_chip;

/**
 * struct max69xx_channel - one colour of an LED
 * @led: the LED that it is part of
 * @fwnode: the node that describes it, if any
 * @output: its output
 * @sources: all of its outputs if several are wired in parallel, else 0
 * @limit: its highest level, which may be below its LED's
 */
struct max69xx_channel {
	const struct max69xx_led *led;
	struct fwnode_handle *fwnode;
	unsigned int output;
	u32 sources;
	unsigned int limit;
};

enum max69xx_default_state { MAX69XX_DEFAULT_OFF, MAX69XX_DEFAULT_ON, MAX69XX_DEFAULT_KEEP };

/**
 * struct max69xx_led - an LED, or the dimmer
 * @chip: its chip
 * @fwnode: the node that describes it, if any
 * @node: in the chip's list of LEDs
 * @limit: the highest brightness that the chip and the description allow
 * @default_brightness: what it starts at, unless it keeps its state
 * @multicolor: it is a multi-led, be it of one colour
 * @keep: it starts in the state that the chip was found in
 * @retain_suspended: it stays lit in suspend
 * @retain_shutdown: it stays lit after shutdown and unbind
 * @num_channels: size of @channels
 * @channels: its colours
 */
struct max69xx_led {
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
	const struct max69xx_channel *channels;
};

#define max69xx_for_each_led(led, chip) list_for_each_entry(led, &(chip)->leds, node)

/* Return: the same LED's next channel, or NULL. */
static inline const struct max69xx_channel *max69xx_next(const struct max69xx_channel *channel)
{
	const struct max69xx_led *led = channel->led;

	return channel + 1 < led->channels + led->num_channels ? channel + 1 : NULL;
}

/* A channel's outputs as a mask, on a chip with 32 outputs at most. */
static inline u32 max69xx_outputs(const struct max69xx_channel *channel)
{
	return channel->sources ?: BIT(channel->output);
}

/* The same for all colours of an LED. */
static inline u32 max69xx_led_outputs(const struct max69xx_led *led)
{
	const struct max69xx_channel *channel;
	u32 outputs = 0;

	for (channel = led->channels; channel; channel = max69xx_next(channel))
		outputs |= max69xx_outputs(channel);

	return outputs;
}

int max69xx_parse_children(struct max69xx_chip *chip);
int max69xx_parse_leds(struct max69xx_chip *chip);
int max69xx_add_dimmer(struct max69xx_chip *chip, unsigned int range,
		       enum max69xx_default_state default_state);
int max69xx_parse_dimmer(struct max69xx_chip *chip, unsigned int range);
const struct max69xx_channel *max69xx_owner(const struct max69xx_chip *chip, unsigned int output);

void max69xx_offer_trigger(const struct max69xx_led *led, struct led_hw_trigger_type *type);
const struct max69xx_led *max69xx_led_of(struct led_classdev *cdev);

bool max69xx_has_gpio(const struct max69xx_chip *chip, const char *name);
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
