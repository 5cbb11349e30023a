// SPDX-License-Identifier: GPL-2.0-only
/*
 * The MAX6964 and MAX6965, from their datasheets' Tables 2 to 12.
 *
 * The datasheet is unclear about an output whose phase bit is 1 while the master intensity is
 * below 15. In the master's idle time slots the model drives that output low. With bit 0 of
 * the command "options", the output is high in those slots.
 */

#include "sim.h"

#define OPTION_IDLE_SLOTS_HIGH	BIT(0)

#define MASTER_AND_GLOBAL	0x0e
#define CONFIGURATION		0x0f
#define FIRST_INTENSITY		0x10

#define BLINK_STATUS		0x40
#define LAST_OUTPUT_PHASE1	0x20
#define LAST_OUTPUT_PHASE0	0x10
#define GLOBAL_INTENSITY	0x04
#define BLINK_FLIP		0x02
#define BLINK_ENABLE		0x01

static bool is_max6965(const struct sim_chip *chip)
{
	return chip->num_outputs == 9;
}

static u8 last_intensity(const struct sim_chip *chip)
{
	return is_max6965(chip) ? 0x13 : 0x17;
}

static bool exists(const struct sim_chip *chip, u8 reg)
{
	if (reg >= MASTER_AND_GLOBAL)
		return reg <= last_intensity(chip);
	if (is_max6965(chip))
		return reg == 0x01 || reg == 0x03 || reg == 0x09;

	return reg == 0x02 || reg == 0x03 || reg == 0x06 || reg == 0x07 || reg == 0x0a ||
	       reg == 0x0b;
}

static void max6964_power_up(struct sim_chip *chip)
{
	unsigned int reg;

	for (reg = 0; reg < SIM_NUM_REGS; reg++)
		chip->regs[reg] = exists(chip, reg) ? 0xff : 0;
	chip->regs[MASTER_AND_GLOBAL] = 0x0f;
	chip->regs[CONFIGURATION] = 0x34;
}

static void max6964_write(struct sim_chip *chip, u8 reg, u8 value)
{
	if (!exists(chip, reg))
		sim_object(chip, "there is no register 0x%02x to write", reg);
	else
		chip->regs[reg] = reg == CONFIGURATION ? value & 0x37 : value;
}

static void max6964_junk(struct sim_chip *chip, struct rnd_state *random)
{
	unsigned int reg;

	for (reg = 0; reg < SIM_NUM_REGS; reg++)
		if (exists(chip, reg))
			max6964_write(chip, reg, prandom_u32_state(random));
}

static u8 max6964_read(struct sim_chip *chip, u8 reg)
{
	if (reg == CONFIGURATION && chip->pins[SIM_BLINK])
		return chip->regs[reg] | BLINK_STATUS;

	return chip->regs[reg];
}

static u8 max6964_next(struct sim_chip *chip, u8 reg)
{
	if (reg >= FIRST_INTENSITY)
		return reg == last_intensity(chip) ? FIRST_INTENSITY : reg + 1;
	if (reg >= MASTER_AND_GLOBAL || is_max6965(chip))
		return reg;

	return reg ^ 1;
}

static void max6964_pin_changed(struct sim_chip *chip, enum sim_pin pin)
{
	if (!chip->pins[SIM_RST])
		max6964_power_up(chip);
}

static bool phase_bit(const struct sim_chip *chip, unsigned int output)
{
	u8 config = chip->regs[CONFIGURATION];
	bool phase1 = config & BLINK_ENABLE && !!(config & BLINK_FLIP) != chip->pins[SIM_BLINK];
	u8 reg = (is_max6965(chip) ? 0x01 : 0x02) + (phase1 ? 8 : 0) + output / 8;

	if (output == chip->num_outputs - 1)
		return config & (phase1 ? LAST_OUTPUT_PHASE1 : LAST_OUTPUT_PHASE0);

	return chip->regs[reg] & BIT(output % 8);
}

static unsigned int intensity(const struct sim_chip *chip, unsigned int output)
{
	u8 pair = chip->regs[FIRST_INTENSITY + output / 2];

	if (output == chip->num_outputs - 1 || chip->regs[CONFIGURATION] & GLOBAL_INTENSITY)
		return chip->regs[MASTER_AND_GLOBAL] & 0x0f;

	return output & 1 ? pair >> 4 : pair & 0x0f;
}

/* A period is 15 master slots of 16 cycles each. */
static struct sim_light max6964_light(struct sim_chip *chip, unsigned int output)
{
	unsigned int slots = chip->regs[MASTER_AND_GLOBAL] >> 4;
	unsigned int cycles = intensity(chip, output) + 1;
	bool bit = phase_bit(chip, output);

	if (!slots || cycles == 16)
		return sim_lit(bit ? 0 : 240, 1);
	if (!bit)
		return sim_lit(slots * cycles, 1);

	return sim_lit(slots * (16 - cycles) +
		       (chip->options & OPTION_IDLE_SLOTS_HIGH ? 0 : (15 - slots) * 16), 1);
}

const struct sim_model sim_max6964 = {
	.full_duty = 240,
	.power_up = max6964_power_up,
	.junk = max6964_junk,
	.write = max6964_write,
	.read = max6964_read,
	.next = max6964_next,
	.pin_changed = max6964_pin_changed,
	.light = max6964_light,
};
