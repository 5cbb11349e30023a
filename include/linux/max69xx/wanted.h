/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The wanted state of a MAX69xx: all that users have asked for.
 *
 * The core owns this state. A driver's flush gets a copy, which does not change during the
 * flush. A driver changes the state only by reporting an event to the core.
 */

#ifndef __LINUX_MAX69XX_WANTED_H
#define __LINUX_MAX69XX_WANTED_H

#include <linux/bits.h>
#include <linux/max69xx/chip.h>
#include <linux/types.h>

/* Pins are kept in masks of 64 bits, so that a long chain needs no loop over single pins. */
#define MAX69XX_MASK_PINS	64
#define MAX69XX_MAX_BLINKS	32

enum max69xx_state {
	MAX69XX_PROBING,
	MAX69XX_RUNNING,
	MAX69XX_SUSPENDED,
	MAX69XX_STOPPED,
};

/**
 * struct max69xx_pins - what is wanted of 64 pins, a bit each
 * @lit: outputs that an LED, text or a frame lights now, unless the dimmer is 0
 * @low: GPIO lines that a user has pulled low
 */
struct max69xx_pins {
	u64 lit;
	u64 low;
};

/**
 * struct max69xx_blink - an output's blink; all zero if it has none
 * @on_ms: length of the lit half
 * @off_ms: length of the dark half
 * @since_us: how long ago the last lit half began
 *
 * Outputs with equal lengths blink in unison.
 */
struct max69xx_blink {
	unsigned int on_ms;
	unsigned int off_ms;
	s64 since_us;
};

/**
 * struct max69xx_wanted - the wanted state at one moment
 * @state: the state of the device: probing, running, suspended or stopped
 * @can_sleep: the flush may sleep. It must not when it is called with interrupts off.
 * @dimmer: the dimmer's level
 * @last_dimmer: the dimmer's last level other than 0
 * @in_use: an output is lit, or a user holds a GPIO line low. Not valid while the device is
 *	running.
 * @level: the level that each of the first 64 outputs has while its LED is lit
 * @blink: the blink of each output, if the chip can blink
 * @settings: see struct max69xx_chip
 * @darkened: which of the first 64 outputs must be dark for suspend, shutdown or unbind
 * @written: which of the first 64 outputs belong to an LED that a user has set since the
 *	probe
 * @driven: which of the first 64 pins a user has set as GPIO lines since the probe
 * @pins: all pins. Only a chain has more than @pins[0].
 */
struct max69xx_wanted {
	enum max69xx_state state;
	bool can_sleep;
	u8 dimmer;
	u8 last_dimmer;
	bool in_use;
	u8 level[MAX69XX_MASK_PINS];
	struct max69xx_blink blink[MAX69XX_MAX_BLINKS];
	u32 settings[MAX69XX_NUM_SETTINGS];
	u64 darkened;
	u64 written;
	u64 driven;
	struct max69xx_pins pins[];
};

/**
 * struct max69xx_found - the state in which the probe found a chip
 * @level: the level of each of the first 64 outputs, for LEDs that keep their state
 * @dimmer: the dimmer level. It is used if the dimmer keeps its state, or if the chip has
 *	no dimmer.
 * @low: pins that no LED owns and that are low or lit
 * @input: GPIO lines that are inputs
 */
struct max69xx_found {
	u8 level[MAX69XX_MASK_PINS];
	u8 dimmer;
	u64 low;
	u64 input;
};

/* Return: whether the flush is for a suspend, a shutdown or an unbind. */
static inline bool max69xx_is_suspended_or_stopped(const struct max69xx_wanted *wanted)
{
	return wanted->state == MAX69XX_SUSPENDED || wanted->state == MAX69XX_STOPPED;
}

/* Return: the level that one of the first 64 outputs should show now, before any dimming. */
static inline unsigned int max69xx_level(const struct max69xx_wanted *wanted, unsigned int output)
{
	return wanted->pins[0].lit & BIT_ULL(output) ? wanted->level[output] : 0;
}

static inline u32 max69xx_get_setting(const struct max69xx_chip *chip, unsigned int index)
{
	return READ_ONCE(chip->settings[index]);
}

const struct max69xx_wanted *max69xx_get_wanted(struct max69xx_chip *chip);
void max69xx_get_outputs(struct max69xx_chip *chip, __le64 *lit);

void max69xx_setting_written(struct max69xx_chip *chip, unsigned int index, u32 mask, u32 value);
int max69xx_outputs_written(struct max69xx_chip *chip, const __le64 *outputs, const __le64 *lit,
			    bool wait);
void max69xx_chip_woke(struct max69xx_chip *chip);
void max69xx_hardware_blinks(struct max69xx_chip *chip, u32 outputs);

#endif /* __LINUX_MAX69XX_WANTED_H */
