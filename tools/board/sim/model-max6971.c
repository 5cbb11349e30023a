// SPDX-License-Identifier: GPL-2.0-only
/*
 * A chain of MAX6971 or its relatives, from the MAX6971's datasheet.
 *
 * Option bit 0 plays the open point: only a latched frame feeds the watchdog,
 * where otherwise any clock does.
 */

#include <linux/string.h>

#include "sim.h"

#define OPTION_WATCHDOG_WANTS_LATCH	BIT(0)

#define WATCHDOG_NS	NSEC_PER_SEC
/* Stands for the open-LED status, whose layout is not known. */
#define FAULT_STATUS	0x5a

/**
 * struct max6971_state - the chain; byte 0 is nearest to the host
 * @shift: the shift registers
 * @latch: the latches
 * @fed: when the watchdog last saw activity
 */
struct max6971_state {
	u8 shift[SIM_MAX_CHAIN_BYTES];
	u8 latch[SIM_MAX_CHAIN_BYTES];
	ktime_t fed;
};

static size_t chain_bytes(const struct sim_chip *chip)
{
	return chip->num_outputs / 8;
}

/* The latch is transparent for as long as LE is high. */
static void follow(struct sim_chip *chip)
{
	struct max6971_state *state = chip->state;

	memcpy(state->latch, state->shift, chain_bytes(chip));
}

static void max6971_junk(struct sim_chip *chip, struct rnd_state *random)
{
	struct max6971_state *state = chip->state;

	prandom_bytes_state(random, state->shift, chain_bytes(chip));
	prandom_bytes_state(random, state->latch, chain_bytes(chip));
	if (chip->pins[SIM_LE])
		follow(chip);
	state->fed = ktime_get();
}

static u8 max6971_shift(struct sim_chip *chip, u8 byte)
{
	struct max6971_state *state = chip->state;
	u8 out = state->shift[chain_bytes(chip) - 1];

	memmove(state->shift + 1, state->shift, chain_bytes(chip) - 1);
	state->shift[0] = byte;
	if (chip->part->features & SIM_HAS_WATCHDOG &&
	    !(chip->options & OPTION_WATCHDOG_WANTS_LATCH))
		state->fed = ktime_get();

	if (chip->pins[SIM_LE]) {
		follow(chip);
		sim_observe(chip);
	}

	return out;
}

static void max6971_pin_changed(struct sim_chip *chip, enum sim_pin pin)
{
	struct max6971_state *state = chip->state;

	if (pin != SIM_LE)
		return;

	if (chip->pins[SIM_LE]) {
		follow(chip);
		state->fed = ktime_get();
		chip->stats.latches++;
	} else if (chip->part->features & SIM_HAS_FAULT_STATUS) {
		memset(state->shift, FAULT_STATUS, chain_bytes(chip));
	}
}

static ktime_t max6971_advance(struct sim_chip *chip, ktime_t now)
{
	struct max6971_state *state = chip->state;
	ktime_t bite = ktime_add_ns(state->fed, WATCHDOG_NS);

	if (!(chip->part->features & SIM_HAS_WATCHDOG))
		return KTIME_MAX;
	if (now < bite)
		return bite;

	memset(state->latch, 0, chain_bytes(chip));

	return KTIME_MAX;
}

static struct sim_light max6971_light(struct sim_chip *chip, unsigned int output)
{
	struct max6971_state *state = chip->state;

	return sim_lit(chip->oe_low, state->latch[output / 8] >> output % 8 & 1);
}

const struct sim_model sim_max6971 = {
	.full_duty = SIM_PWM_FULL,
	.state_size = sizeof(struct max6971_state),
	.junk = max6971_junk,
	.shift = max6971_shift,
	.pin_changed = max6971_pin_changed,
	.advance = max6971_advance,
	.light = max6971_light,
};
