// SPDX-License-Identifier: GPL-2.0-only
/*
 * The MAX6946 and MAX6947, from their datasheet.
 *
 * Where the datasheet is unclear, the command "options" chooses the model's behaviour:
 *   bit 0  the OSC bit is set at power-up
 *   bit 1  a change of the run bit during a ramp takes effect when the ramp ends
 *   bit 2  a change of the run bit during a ramp is lost
 * Without bits 1 and 2, such a change reverses the ramp.
 */

#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "sim.h"

#define OPTION_OSC_AT_POWER_UP	BIT(0)
#define OPTION_RUN_WAITS	BIT(1)
#define OPTION_RUN_IS_LOST	BIT(2)

#define CONFIGURATION		0x10
#define RAMP_DOWN		0x11
#define RAMP_UP			0x12
#define ISET70			0x13
#define ISET98			0x14
#define GLOBAL_CURRENT		0x15

#define OSC_ENABLE		0x80
#define RSTPOR			0x40
#define STAGGER			0x20
#define IN_HOLD_OFF		0x10
#define IN_FADE_OFF		0x08
#define IN_RAMP_UP		0x04
#define RESET_RUN		0x02
#define RUN			0x01

#define DAC_STEPS		8
#define RESET_RUN_CLOCKS	128

/**
 * struct max6946_state - what the registers do not hold
 * @status: the ramp in progress, as its status bit
 * @dac: the fade DAC; 0 is shutdown
 * @next_step: when the ramp moves on
 * @reset_run_at: when a Reset Run fires, or 0
 */
struct max6946_state {
	u8 status;
	unsigned int dac;
	ktime_t next_step;
	ktime_t reset_run_at;
};

static ktime_t after_clocks(const struct sim_chip *chip, ktime_t from, unsigned int clocks)
{
	u32 hz = chip->regs[CONFIGURATION] & OSC_ENABLE ? chip->clock_hz : 32768;

	return hz ? ktime_add_ns(from, div_u64((u64)clocks * NSEC_PER_SEC, hz)) : KTIME_MAX;
}

/* Code 1 is 1/16 s at 32768 Hz, and each code doubles the time. */
static unsigned int ramp_clocks(unsigned int code)
{
	return code & 7 ? 1024 << (code & 7) : 0;
}

static void enter(struct sim_chip *chip, u8 status, ktime_t now, unsigned int clocks)
{
	struct max6946_state *state = chip->state;

	state->status = status;
	state->next_step = after_clocks(chip, now, clocks);
}

static void fade(struct sim_chip *chip, ktime_t now)
{
	unsigned int clocks = ramp_clocks(chip->regs[RAMP_DOWN]);
	struct max6946_state *state = chip->state;

	state->status = 0;
	if (clocks)
		enter(chip, IN_FADE_OFF, now, clocks / DAC_STEPS);
	else
		state->dac = 0;
}

static void obey_run_bit(struct sim_chip *chip, ktime_t now)
{
	unsigned int up = ramp_clocks(chip->regs[RAMP_UP]);
	unsigned int hold = ramp_clocks(chip->regs[RAMP_DOWN] >> 3);
	struct max6946_state *state = chip->state;

	state->status = 0;
	if (chip->regs[CONFIGURATION] & RUN) {
		if (!up)
			state->dac = DAC_STEPS;
		if (state->dac < DAC_STEPS) {
			state->dac = max(state->dac, 1U);
			enter(chip, IN_RAMP_UP, now, up / DAC_STEPS);
		}
	} else if (state->dac && hold) {
		enter(chip, IN_HOLD_OFF, now, hold);
	} else if (state->dac) {
		fade(chip, now);
	}
}

static void step_ramp(struct sim_chip *chip)
{
	struct max6946_state *state = chip->state;
	ktime_t now = state->next_step;

	if (state->status == IN_HOLD_OFF) {
		fade(chip, now);
	} else if (state->status == IN_RAMP_UP && state->dac < DAC_STEPS) {
		state->dac++;
		enter(chip, IN_RAMP_UP, now, ramp_clocks(chip->regs[RAMP_UP]) / DAC_STEPS);
	} else if (state->status == IN_FADE_OFF && --state->dac) {
		fade(chip, now);
	} else {
		state->status = 0;
	}

	if (!state->status)
		obey_run_bit(chip, now);
}

static ktime_t max6946_advance(struct sim_chip *chip, ktime_t now)
{
	struct max6946_state *state = chip->state;

	if (state->reset_run_at && now >= state->reset_run_at) {
		chip->regs[CONFIGURATION] |= RUN;
		obey_run_bit(chip, state->reset_run_at);
		state->reset_run_at = 0;
	}

	while (state->status && now >= state->next_step)
		step_ramp(chip);

	return min(state->status ? state->next_step : KTIME_MAX, state->reset_run_at ?: KTIME_MAX);
}

static void max6946_power_up(struct sim_chip *chip)
{
	memset(chip->regs, 0, sizeof(chip->regs));
	memset(chip->state, 0, sizeof(struct max6946_state));
	memset(chip->regs, 0xff, chip->num_outputs);
	chip->regs[GLOBAL_CURRENT] = 0x07;
	if (chip->part->features & SIM_HAS_OSC && chip->options & OPTION_OSC_AT_POWER_UP)
		chip->regs[CONFIGURATION] = OSC_ENABLE;
}

static void max6946_junk(struct sim_chip *chip, struct rnd_state *random)
{
	struct max6946_state *state = chip->state;
	unsigned int reg;

	max6946_power_up(chip);
	/* Half of the ports get one of the four codes that are modes. */
	for (reg = 0; reg < chip->num_outputs; reg++) {
		u32 value = prandom_u32_state(random);

		chip->regs[reg] = value & 0x100 ? value : value % 4 - 1;
	}
	for (reg = CONFIGURATION; reg <= GLOBAL_CURRENT; reg++)
		chip->regs[reg] = prandom_u32_state(random);
	chip->regs[CONFIGURATION] &= RSTPOR | STAGGER | RESET_RUN | RUN;
	state->dac = chip->regs[CONFIGURATION] & RUN ? DAC_STEPS : 0;
}

static void write_configuration(struct sim_chip *chip, u8 value)
{
	struct max6946_state *state = chip->state;
	u8 old = chip->regs[CONFIGURATION];

	value &= RSTPOR | STAGGER | RESET_RUN | RUN |
		 (chip->part->features & SIM_HAS_OSC ? OSC_ENABLE : 0);
	/* No driver can help a brown-out between its last read and this write. */
	if ((old ^ value) & STAGGER && (old | value) & RUN && !chip->cut_unseen)
		sim_object(chip, "the stagger bit changed outside shutdown");
	if (value & OSC_ENABLE && value & RUN && !chip->clock_hz)
		sim_object(chip, "it runs on OSC, which has no clock");

	if (state->status && chip->options & OPTION_RUN_IS_LOST)
		value = (value & ~RUN) | (old & RUN);
	chip->regs[CONFIGURATION] = value;

	if ((old ^ value) & RUN && !(state->status && chip->options & OPTION_RUN_WAITS))
		obey_run_bit(chip, ktime_get());
}

static void max6946_write(struct sim_chip *chip, u8 reg, u8 value)
{
	switch (reg) {
	case 0x0a:
		memset(chip->regs, value, 10);
		break;
	case 0x0b:
	case 0x0c:
		memset(chip->regs + 4 * (reg - 0x0b), value, 4);
		break;
	case 0x0d:
		memset(chip->regs + 8, value, 2);
		break;
	case 0x0e:
	case 0x0f:
		break;
	case CONFIGURATION:
		write_configuration(chip, value);
		break;
	default:
		if (reg > GLOBAL_CURRENT)
			sim_object(chip, "register 0x%02x must not be written", reg);
		else
			chip->regs[reg] = value;
	}
}

static u8 max6946_read(struct sim_chip *chip, u8 reg)
{
	struct max6946_state *state = chip->state;
	unsigned int port, levels = 0;

	for (port = 0; port < chip->num_outputs; port++)
		if (chip->regs[port] == 0x01)
			levels |= chip->inputs & BIT(port);

	switch (reg) {
	case 0x0a:
		return chip->regs[0];
	case 0x0b ... 0x0d:
		return chip->regs[4 * (reg - 0x0b)];
	case 0x0e:
		return levels;
	case 0x0f:
		return levels >> 8;
	case CONFIGURATION:
		return chip->regs[reg] | state->status;
	default:
		return chip->regs[reg];
	}
}

static u8 max6946_next(struct sim_chip *chip, u8 reg)
{
	if ((reg >= 0x09 && reg <= 0x0d) || reg == GLOBAL_CURRENT)
		return CONFIGURATION;

	return reg == 0x0f ? 0x0e : reg + 1;
}

static void max6946_addressed(struct sim_chip *chip)
{
	struct max6946_state *state = chip->state;

	if (state->reset_run_at)
		chip->regs[CONFIGURATION] &= ~RESET_RUN;
	state->reset_run_at = 0;
}

static void max6946_pin_changed(struct sim_chip *chip, enum sim_pin pin)
{
	struct max6946_state *state = chip->state;
	u8 config = chip->regs[CONFIGURATION];

	if (pin != SIM_RST)
		return;

	state->reset_run_at = 0;
	if (!chip->pins[SIM_RST] && config & RSTPOR)
		max6946_power_up(chip);
	else if (chip->pins[SIM_RST] && (config & (RESET_RUN | RUN)) == RESET_RUN)
		state->reset_run_at = after_clocks(chip, ktime_get(), RESET_RUN_CLOCKS);
}

static struct sim_light max6946_light(struct sim_chip *chip, unsigned int port)
{
	struct max6946_state *state = chip->state;
	unsigned int half = min(state->dac, (chip->regs[GLOBAL_CURRENT] & 7) + 1U);
	bool full = chip->regs[port < 8 ? ISET70 : ISET98] & BIT(port % 8);
	u8 code = chip->regs[port];

	if (code == 0x00)
		return sim_lit(256, SIM_UNREGULATED);
	if (code == 0x01 || code == 0xff)
		return sim_lit(0, 0);

	return sim_lit(code == 0x02 ? 256 : code, full ? 2 * half : half);
}

const struct sim_model sim_max6946 = {
	.full_duty = 256,
	.state_size = sizeof(struct max6946_state),
	.power_up = max6946_power_up,
	.junk = max6946_junk,
	.addressed = max6946_addressed,
	.write = max6946_write,
	.read = max6946_read,
	.next = max6946_next,
	.pin_changed = max6946_pin_changed,
	.advance = max6946_advance,
	.light = max6946_light,
};
