/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The wanted state of a MAX69xx: all that users have asked for.
 *
 * The core owns it. A driver's flush gets a copy that holds still, and a driver
 * changes it only by telling the core what has happened.
 */

#ifndef __LINUX_MAX69XX_WANTED_H
#define __LINUX_MAX69XX_WANTED_H

#include <linux/bits.h>
#include <linux/max69xx/chip.h>
#include <linux/types.h>

/* Pins are kept as masks of this many, so that a long chain needs no walk over them. */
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
 * @state: where the device is in its life
 * @can_sleep: the flush may sleep. It must not when it is called with interrupts off.
 * @dimmer: the dimmer's level
 * @last_dimmer: its last level other than 0
 * @in_use: while the device is leaving, an output is lit or a user holds a line low
 * @level: the level that each of the first outputs has while its LED is lit
 * @blink: their blinks, if the chip can blink
 * @settings: see struct max69xx_chip
 * @darkened: the first outputs that suspend, shutdown or unbind keeps dark
 * @written: those of LEDs that a user has set since the probe
 * @driven: the first pins that a user has set as GPIO lines since the probe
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
 * struct max69xx_found - the wanted state that leaves a chip as it was found
 * @level: the level of each of the first outputs, for LEDs that keep their state
 * @dimmer: the level of a dimmer that keeps its state, or of a chip without one
 * @low: pins that no LED owns and that are low or lit
 * @input: GPIO lines that are inputs
 */
struct max69xx_found {
	u8 level[MAX69XX_MASK_PINS];
	u8 dimmer;
	u64 low;
	u64 input;
};

/* Whether the system is going to sleep or down, or the driver is going away. */
static inline bool max69xx_is_leaving(const struct max69xx_wanted *wanted)
{
	return wanted->state == MAX69XX_SUSPENDED || wanted->state == MAX69XX_STOPPED;
}

/* The level that one of the first outputs should show now, before the dimmer. */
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
