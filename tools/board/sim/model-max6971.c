// SPDX-License-Identifier: GPL-2.0-only
/*
 * A chain of MAX6971 or its relatives, from the MAX6971's datasheet and those of the
 * other makers' parts.
 *
 * The datasheets are unclear about what restarts the watchdog. In the model any clock does.
 * With bit 0 of the command "options", only a latched frame does.
 */

#include <linux/string.h>

#include "sim.h"

#define OPTION_WATCHDOG_WANTS_LATCH	BIT(0)

#define WATCHDOG_NS	NSEC_PER_SEC
/* Stands for the open-LED status, whose layout is not known. */
#define FAULT_STATUS	0x5a
#define LE_PULSE_NS	20
/* The CAT4016 switches its outputs one after another, and takes no clock meanwhile. */
#define STAGGER_NS	800
/* OE at three clocks in a row, the last in bit 0, that begins a switch of mode. */
#define SWITCH_MASK	0x7
#define SWITCH_PULSE	0x5

/**
 * struct max6971_state - the chain; byte 0 is nearest to the host
 * @shift: the shift registers
 * @latch: the latches
 * @fed: when the watchdog last saw activity
 * @le_changed: when LE last rose or fell, or 0
 * @clocked: when the last single clock came
 * @oe_seen: OE at the last clocks, the latest in bit 0
 * @special: it is in special mode, where LE sets the current gain
 */
struct max6971_state {
	u8 shift[SIM_MAX_CHAIN_BYTES];
	u8 latch[SIM_MAX_CHAIN_BYTES];
	ktime_t fed;
	ktime_t le_changed;
	ktime_t clocked;
	u8 oe_seen;
	bool special;
};

static size_t chain_bytes(const struct sim_chip *chip)
{
	return chip->num_outputs / 8;
}

/* From the third clock of a switch to the fifth. */
static bool is_switching(const struct max6971_state *state)
{
	return (state->oe_seen & SWITCH_MASK) == SWITCH_PULSE ||
	       (state->oe_seen >> 1 & SWITCH_MASK) == SWITCH_PULSE;
}

/* The latch is transparent for as long as LE is high. */
static void follow(struct sim_chip *chip)
{
	struct max6971_state *state = chip->state;

	if (!state->special && !is_switching(state))
		memcpy(state->latch, state->shift, chain_bytes(chip));
}

/*
 * Return: OE at a clock that comes @period_ns after the last. A PWM may have any phase, so it
 * plays its worst: if a pulse is so short that only one clock may see it, every second does.
 */
static bool oe_at_clock(const struct sim_chip *chip, u64 period_ns)
{
	const struct max6971_state *state = chip->state;
	bool last = state->oe_seen & 1;

	if (!chip->oe_low || chip->oe_low == SIM_PWM_FULL)
		return !chip->oe_low;

	return chip->oe_pulse_ns <= 2 * period_ns ? !last : last;
}

static void sample_mode(struct sim_chip *chip, u64 period_ns)
{
	struct max6971_state *state = chip->state;

	if (!(chip->part->features & SIM_HAS_SPECIAL_MODE))
		return;

	if ((state->oe_seen & SWITCH_MASK) == SWITCH_PULSE) {
		if (chip->pins[SIM_LE] && !state->special)
			sim_object(chip, "it enters its special mode");
		state->special = chip->pins[SIM_LE];
	}
	state->oe_seen = state->oe_seen << 1 | oe_at_clock(chip, period_ns);
}

void sim_max6971_first_clock(struct sim_chip *chip)
{
	struct max6971_state *state = chip->state;

	if (chip->part->features & SIM_HAS_STAGGER && state->le_changed &&
	    ktime_get() - state->le_changed < STAGGER_NS)
		sim_object(chip, "a clock comes less than %u ns after the latch", STAGGER_NS);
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

static void max6971_power_up(struct sim_chip *chip)
{
	struct rnd_state random;

	prandom_seed_state(&random, 6971);
	if (chip->part->features & SIM_HAS_RANDOM_LATCH)
		max6971_junk(chip, &random);
}

static void feed_by_clock(struct sim_chip *chip)
{
	struct max6971_state *state = chip->state;

	if (chip->part->features & SIM_HAS_WATCHDOG &&
	    !(chip->options & OPTION_WATCHDOG_WANTS_LATCH))
		state->fed = ktime_get();
}

/* DOUT changes with the rising edge. */
static bool max6971_clock(struct sim_chip *chip, bool din)
{
	struct max6971_state *state = chip->state;
	ktime_t now = ktime_get();
	size_t i;

	sim_max6971_first_clock(chip);
	sample_mode(chip, now - state->clocked);
	state->clocked = now;
	for (i = chain_bytes(chip); i--;)
		state->shift[i] = state->shift[i] << 1 | (i ? state->shift[i - 1] >> 7 : din);
	feed_by_clock(chip);
	if (chip->pins[SIM_LE])
		follow(chip);

	return state->shift[chain_bytes(chip) - 1] >> 7;
}

static u8 max6971_shift(struct sim_chip *chip, u8 byte)
{
	struct max6971_state *state = chip->state;
	u8 out = state->shift[chain_bytes(chip) - 1];
	unsigned int i;

	for (i = 0; i < BITS_PER_BYTE; i++)
		sample_mode(chip, chip->bit_ns);

	memmove(state->shift + 1, state->shift, chain_bytes(chip) - 1);
	state->shift[0] = byte;
	feed_by_clock(chip);

	if (chip->pins[SIM_LE]) {
		follow(chip);
		sim_observe(chip);
	}

	return out;
}

/* A chip that is on no board gets its pulses from a KUnit test, in no time. */
static void check_le(struct sim_chip *chip)
{
	struct max6971_state *state = chip->state;
	ktime_t now = ktime_get();

	if (!chip->pins[SIM_LE] && chip->node && state->le_changed &&
	    !(chip->part->features & SIM_HAS_NO_TIMING) && now - state->le_changed < LE_PULSE_NS)
		sim_object(chip, "LE is high for less than %u ns", LE_PULSE_NS);
	state->le_changed = now;

	if (chip->pins[SIM_LE] && state->special)
		sim_object(chip, "LE sets the current gain to 0x%02x", state->shift[0]);
	else if (chip->pins[SIM_LE] && is_switching(state))
		sim_object(chip, "LE does not latch, after a pulse on OE of one clock");
}

static void max6971_pin_changed(struct sim_chip *chip, enum sim_pin pin)
{
	struct max6971_state *state = chip->state;

	if (pin != SIM_LE)
		return;

	check_le(chip);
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
	.power_up = max6971_power_up,
	.junk = max6971_junk,
	.shift = max6971_shift,
	.clock = max6971_clock,
	.pin_changed = max6971_pin_changed,
	.advance = max6971_advance,
	.light = max6971_light,
};
