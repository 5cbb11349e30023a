// SPDX-License-Identifier: GPL-2.0-only
/*
 * From the wanted state to the MAX6964's registers, in two steps: a plan of what each
 * output has to do, and the registers that do it. The last functions decode the registers
 * again. These functions have no state and do not use the bus.
 *
 * With master intensity m and intensity nibble n, an output is low for this
 * share of the time:
 *
 *                       phase bit 0      phase bit 1
 *   m = 0, or n = 15         1                0
 *   otherwise           m(n+1)/240     1 - m(n+1)/240
 *
 * The obvious way to dim, with phase bit 0, needs two registers to turn an LED off, and
 * either order flashes it. So at m = 15 a dimmed LED has phase bit 1, where the nibble
 * alone gives off and every dim level. Below m = 15, an output with phase bit 1 gets
 * brighter as m falls, so phase bit 0 must be used.
 *
 * The last output has no place in the phase and intensity registers. Its bits
 * are in the configuration register and its nibble is the global one.
 */

#include <linux/bitfield.h>
#include <linux/bitops.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "max6964.h"

/* Plans @outputs to be off in blink phase @dark_phase, and fully on in the other phase. */
static void max6964_plan_phases(const struct max6964_wiring *wiring, unsigned long outputs,
				unsigned int dark_phase, struct max6964_plan *plan)
{
	unsigned int output;

	for_each_set_bit(output, &outputs, MAX6964_MAX_OUTPUTS)
		plan->level[output] = max6964_full_level(wiring);
	plan->dark[dark_phase] |= outputs;
}

static void max6964_plan_led(const struct max6964_wiring *wiring,
			     const struct max69xx_wanted *wanted, unsigned int output, u32 kept,
			     struct max6964_plan *plan)
{
	unsigned int source = max6964_source(wiring, output);
	bool follows_pin = wanted->settings[MAX6964_SET_FOLLOWERS] & BIT(source);
	bool inverted = wanted->settings[MAX6964_SET_INVERTED] & BIT(source);

	plan->level[output] = wanted->dimmer ? max69xx_level(wanted, source) : 0;
	if (kept & BIT(output) && !(wanted->darkened & BIT(source)))
		plan->as_found |= BIT(output);
	if (follows_pin || wiring->paralleled & BIT(output))
		plan->undimmed |= BIT(output);
	if (follows_pin && plan->level[output])
		max6964_plan_phases(wiring, BIT(output), !inverted, plan);
}

static void max6964_plan_blink(const struct max6964_wiring *wiring,
			       const struct max6964_unison *unison, bool blink_level,
			       struct max6964_plan *plan)
{
	bool can_flip = wiring->blink_input == MAX6964_BLINK_TIED;

	if (unison->on_pwm) {
		max6964_plan_phases(wiring, unison->outputs, 0, plan);
	} else if (plan->backlight && can_flip) {
		plan->dark[1] = wiring->leds;
		plan->flip = !plan->level[0] != blink_level;
	} else if (plan->backlight && !plan->level[0]) {
		plan->dark[0] = wiring->leds;
		plan->dark[1] = wiring->leds;
	} else if (can_flip && max6964_spans_registers(unison->outputs)) {
		/* Outputs in one register change with one write anyway, and need no flip bit. */
		max6964_plan_phases(wiring, unison->outputs, 1, plan);
		plan->flip = unison->dark != blink_level;
	}
}

/**
 * max6964_plan() - work out what each output has to do
 * @wiring: the description
 * @wanted: what users have asked for
 * @unison: the outputs that get the blink phases
 * @kept: outputs of LEDs that are still as the probe found them
 * @blink_level: the level of BLINK, if it is tied
 * @plan: gets the result
 */
void max6964_plan(const struct max6964_wiring *wiring, const struct max69xx_wanted *wanted,
		  const struct max6964_unison *unison, u32 kept, bool blink_level,
		  struct max6964_plan *plan)
{
	unsigned int output;

	*plan = (struct max6964_plan){
		.dimmer = wanted->dimmer,
		.ram = wanted->settings[MAX6964_SET_RAM],
	};

	for (output = 0; output < wiring->variant->num_outputs; output++) {
		if (wiring->leds & BIT(output)) {
			max6964_plan_led(wiring, wanted, output, kept, plan);
		} else if (wanted->driven & BIT(output)) {
			plan->level[output] = !!(wanted->pins[0].low & BIT(output));
			plan->undimmed |= BIT(output);
		} else {
			plan->as_found |= BIT(output);
		}
	}

	plan->backlight = wiring->backlight && !plan->as_found;
	max6964_plan_blink(wiring, unison, blink_level, plan);
}

static void max6964_set_phase(const struct max6964_variant *variant, struct max6964_regs *regs,
			      unsigned int phase, u32 bits)
{
	u8 *bytes = regs->bank[MAX6964_PHASE0 + phase];
	u8 *config = regs->bank[MAX6964_CONFIG];

	bytes[0] = bits;
	bytes[1] = bits >> 8;
	*config &= ~MAX6964_CONFIG_LAST(phase);
	if (bits & BIT(variant->num_outputs - 1))
		*config |= MAX6964_CONFIG_LAST(phase);
}

static void max6964_set_nibbles(const struct max6964_variant *variant, struct max6964_regs *regs,
				const u8 *nibbles)
{
	unsigned int i;

	for (i = 0; i < variant->banks[MAX6964_INTENSITY].size; i++)
		regs->bank[MAX6964_INTENSITY][i] = nibbles[2 * i] | nibbles[2 * i + 1] << 4;
}

static void max6964_set_master(struct max6964_regs *regs, unsigned int master,
			       unsigned int last_nibble)
{
	regs->bank[MAX6964_MASTER][0] = FIELD_PREP(MAX6964_MASTER_MASK, master) |
					FIELD_PREP(MAX6964_MASTER_LAST_MASK, last_nibble);
}

static bool max6964_is_dimmed(const struct max6964_plan *plan, unsigned int output)
{
	unsigned int level = plan->level[output];

	if (!level || (plan->undimmed | plan->as_found) & BIT(output))
		return false;

	return level < MAX6964_FULL_LEVEL || plan->dimmer < MAX6964_FULL_MASTER;
}

/*
 * Return: the master intensity. It is 0 if no output needs PWM, which stops the oscillator
 * and so puts the chip in standby.
 */
static unsigned int max6964_pick_master(const struct max6964_variant *variant,
					const struct max6964_plan *plan,
					const struct max6964_drive *found)
{
	unsigned int master = 0, i;

	for (i = 0; i < variant->num_outputs; i++) {
		if (max6964_is_dimmed(plan, i))
			return plan->dimmer;
		if (plan->as_found & BIT(i) && found->nibble[i] != MAX6964_STATIC)
			master = found->master;
	}

	return master;
}

/* Return: the nibble that comes nearest to an output's found duty, with master @master. */
static u8 max6964_found_nibble(const struct max6964_drive *found, unsigned int output,
			       unsigned int master)
{
	unsigned int slots = found->nibble[output] + 1;

	if (found->nibble[output] == MAX6964_STATIC)
		return MAX6964_STATIC;

	return clamp_val(DIV_ROUND_CLOSEST(found->master * slots, master), 1, MAX6964_STATIC) - 1;
}

static void max6964_encode_outputs(const struct max6964_variant *variant,
				   const struct max6964_plan *plan,
				   const struct max6964_found *found, struct max6964_regs *regs,
				   u32 *bits)
{
	unsigned int master = max6964_pick_master(variant, plan, &found->drive), i;
	u8 nibbles[MAX6964_MAX_OUTPUTS];
	u32 high = 0;

	memset(nibbles, MAX6964_STATIC, sizeof(nibbles));
	for (i = 0; i < variant->num_outputs; i++) {
		/* Level 16 would be the static nibble, which ignores the master intensity. */
		unsigned int level = min_t(unsigned int, plan->level[i], MAX6964_FULL_LEVEL - 1);

		if (plan->as_found & BIT(i)) {
			nibbles[i] = max6964_found_nibble(&found->drive, i, master);
		} else if (!max6964_is_dimmed(plan, i)) {
			high |= level ? 0 : BIT(i);
		} else if (master == MAX6964_FULL_MASTER && !(found->direct & BIT(i))) {
			high |= BIT(i);
			nibbles[i] = MAX6964_STATIC - level;
		} else {
			nibbles[i] = level - 1;
		}
	}

	for (i = 0; i < 2; i++)
		bits[i] |= high | (found->drive.bits[i] & plan->as_found);

	if (master) {
		max6964_set_nibbles(variant, regs, nibbles);
		max6964_set_master(regs, master, nibbles[variant->num_outputs - 1]);
	} else {
		regs->bank[MAX6964_MASTER][0] &= ~MAX6964_MASTER_MASK;
	}
}

/*
 * A lit backlight uses global intensity. A dark backlight has global intensity off, and
 * static nibbles. If the flip bit selects the dark phase, one write to the configuration
 * register switches both the phase and global intensity. Then only the last output can
 * flash, as it has no nibble of its own.
 */
static void max6964_encode_backlight(const struct max6964_variant *variant, unsigned int duty,
				     struct max6964_regs *regs)
{
	unsigned int best = MAX6964_FULL_DUTY - duty, master, slots;

	memset(regs->bank[MAX6964_INTENSITY], 0xff, variant->banks[MAX6964_INTENSITY].size);
	max6964_set_master(regs, 0, MAX6964_STATIC);
	if (!duty)
		return;

	regs->bank[MAX6964_CONFIG][0] |= MAX6964_CONFIG_GLOBAL;
	/* Prefer a high master, which spreads the same duty over more of the PWM period. */
	for (master = MAX6964_FULL_MASTER; master; master--) {
		for (slots = 1; slots <= MAX6964_STATIC; slots++) {
			unsigned int error = abs((int)(master * slots) - (int)duty);

			if (error < best) {
				best = error;
				max6964_set_master(regs, master, slots - 1);
			}
		}
	}
}

/**
 * max6964_encode() - turn a plan into registers
 * @variant: the chip
 * @plan: what its outputs have to do
 * @found: what a boot loader left
 * @held: what the chip holds. Fields that have no effect keep their value, so that they
 *	need no write.
 * @regs: gets what it should hold
 */
void max6964_encode(const struct max6964_variant *variant, const struct max6964_plan *plan,
		    const struct max6964_found *found, const struct max6964_regs *held,
		    struct max6964_regs *regs)
{
	u32 bits[2] = { plan->dark[0], plan->dark[1] };
	u8 *config = regs->bank[MAX6964_CONFIG];

	*regs = *held;
	*config &= ~(MAX6964_CONFIG_GLOBAL | MAX6964_CONFIG_BLINK);
	if (plan->backlight)
		max6964_encode_backlight(variant, plan->level[0], regs);
	else
		max6964_encode_outputs(variant, plan, found, regs, bits);

	max6964_set_phase(variant, regs, 0, bits[0]);
	if (bits[0] != bits[1]) {
		max6964_set_phase(variant, regs, 1, bits[1]);
		*config &= ~MAX6964_CONFIG_FLIP;
		*config |= MAX6964_CONFIG_BLINK | (plan->flip ? MAX6964_CONFIG_FLIP : 0);
	}

	regs->bank[MAX6964_RAM][0] = plan->ram;
	regs->bank[MAX6964_RAM][1] = plan->ram >> BITS_PER_BYTE;
}

static u32 max6964_get_phase(const struct max6964_variant *variant,
			     const struct max6964_regs *regs, unsigned int phase)
{
	const u8 *bytes = regs->bank[MAX6964_PHASE0 + phase];
	unsigned int last = variant->num_outputs - 1;
	u32 bits = (bytes[0] | bytes[1] << 8) & (BIT(last) - 1);

	return regs->bank[MAX6964_CONFIG][0] & MAX6964_CONFIG_LAST(phase) ? bits | BIT(last) : bits;
}

void max6964_decode(const struct max6964_variant *variant, const struct max6964_regs *regs,
		    struct max6964_drive *drive)
{
	u8 config = regs->bank[MAX6964_CONFIG][0], master = regs->bank[MAX6964_MASTER][0];
	bool blinks = config & MAX6964_CONFIG_BLINK, flip = config & MAX6964_CONFIG_FLIP;
	const u8 *pairs = regs->bank[MAX6964_INTENSITY];
	unsigned int i;

	drive->bits[0] = max6964_get_phase(variant, regs, blinks && flip);
	drive->bits[1] = max6964_get_phase(variant, regs, blinks && !flip);
	drive->master = FIELD_GET(MAX6964_MASTER_MASK, master);

	for (i = 0; i < variant->num_outputs; i++) {
		if (!drive->master)
			drive->nibble[i] = MAX6964_STATIC;
		else if (i == variant->num_outputs - 1 || config & MAX6964_CONFIG_GLOBAL)
			drive->nibble[i] = FIELD_GET(MAX6964_MASTER_LAST_MASK, master);
		else
			drive->nibble[i] = pairs[i / 2] >> 4 * (i % 2) & 0xf;
	}
}

/* Return: the time that @output is low, in 240ths. */
unsigned int max6964_duty(const struct max6964_drive *drive, unsigned int output,
			  bool blink_level)
{
	unsigned int nibble = drive->nibble[output];
	unsigned int duty = nibble == MAX6964_STATIC ? MAX6964_FULL_DUTY :
						       drive->master * (nibble + 1);

	return drive->bits[blink_level] & BIT(output) ? MAX6964_FULL_DUTY - duty : duty;
}
