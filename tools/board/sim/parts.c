// SPDX-License-Identifier: GPL-2.0-only
/*
 * The table of the parts that the board can simulate, each with its model.
 */

#include <linux/export.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "sim.h"

#define SIM_AD0_ADDRESSES	{ 0x20, 0x24, 0x60, 0x64 }
#define SIM_FAIL_SAFE		(SIM_HAS_FAULT_STATUS | SIM_HAS_WATCHDOG)
#define SIM_TWO_MODES		(SIM_HAS_RANDOM_LATCH | SIM_HAS_SPECIAL_MODE)

static void sim_plain_write(struct sim_chip *chip, u8 reg, u8 value)
{
	chip->regs[reg] = value;
}

static u8 sim_plain_read(struct sim_chip *chip, u8 reg)
{
	return chip->regs[reg];
}

static u8 sim_plain_next(struct sim_chip *chip, u8 reg)
{
	return reg + 1;
}

static const struct sim_model sim_plain = {
	.write = sim_plain_write,
	.read = sim_plain_read,
	.next = sim_plain_next,
};

/* A latch is random at power-up unless the datasheet, or that of a relative, says otherwise. */
static const struct sim_part sim_parts[] = {
	{ "max6964", &sim_max6964, 17, 0, SIM_AD0_ADDRESSES },
	{ "max6965", &sim_max6964, 9, 0, SIM_AD0_ADDRESSES },
	{ "max6946", &sim_max6946, 10, SIM_HAS_OSC, { 0x20 } },
	{ "max6947", &sim_max6946, 10, 0, SIM_AD0_ADDRESSES },
	{ "max6958", &sim_max6959, 37, 0, { 0x38, 0x39 } },
	{ "max6959", &sim_max6959, 37, SIM_HAS_PORTS, { 0x38, 0x39 } },
	{ "max6968", &sim_max6971, 8, .max_mhz = 25 },
	{ "max6977", &sim_max6971, 8, SIM_HAS_FAULT_STATUS, .max_mhz = 25 },
	{ "max6978", &sim_max6971, 8, SIM_FAIL_SAFE, .max_mhz = 25 },
	{ "max6969", &sim_max6971, 16, .max_mhz = 25 },
	{ "max6971", &sim_max6971, 16, .max_mhz = 25 },
	{ "max6979", &sim_max6971, 16, SIM_FAIL_SAFE, .max_mhz = 25 },
	{ "max6983", &sim_max6971, 16, SIM_FAIL_SAFE, .max_mhz = 25 },
	{ "cat4016", &sim_max6971, 16, SIM_HAS_STAGGER, .max_mhz = 25 },
	{ "dm13a", &sim_max6971, 16, SIM_HAS_RANDOM_LATCH, .max_mhz = 25 },
	{ "mbi5026", &sim_max6971, 16, SIM_HAS_RANDOM_LATCH, .max_mhz = 25 },
	{ "stp16cp05", &sim_max6971, 16, SIM_HAS_RANDOM_LATCH, .max_mhz = 25 },
	{ "stp16cpc26", &sim_max6971, 16, SIM_HAS_RANDOM_LATCH, .max_mhz = 25 },
	{ "tlc5916", &sim_max6971, 8, SIM_TWO_MODES, .max_mhz = 25 },
	{ "tlc5917", &sim_max6971, 8, SIM_TWO_MODES, .max_mhz = 25 },
	{ "tlc5926", &sim_max6971, 16, SIM_TWO_MODES, .max_mhz = 25 },
	{ "tlc5927", &sim_max6971, 16, SIM_TWO_MODES, .max_mhz = 25 },
	{ "tlc59282", &sim_max6971, 16, SIM_HAS_RANDOM_LATCH, .max_mhz = 35 },
	{ "max7219", &sim_max7219, 64, .max_mhz = 10 },
	{ "max7221", &sim_max7219, 64, SIM_HAS_CHIP_SELECT | SIM_HAS_SIXTEENTHS, .max_mhz = 10 },
	/* For mainline's nearest drivers, whose bus traffic is all that is measured. */
	{ "74hc595", &sim_max6971, 8, SIM_HAS_NO_TIMING, .max_mhz = 25 },
	{ "tlc59116", &sim_plain, 0, 0, { 0x60 } },
	{ "pca9635", &sim_plain, 0, 0, { 0x60 } },
};

const struct sim_part *sim_find_part(const char *name)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(sim_parts); i++)
		if (!strcmp(name, sim_parts[i].name))
			return &sim_parts[i];

	return NULL;
}
EXPORT_SYMBOL_GPL(sim_find_part);
