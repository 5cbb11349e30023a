// SPDX-License-Identifier: GPL-2.0-only
/*
 * Runs the text commands with which a test or a user acts on a simulated chip, for example to
 * cut its supply or press a key. Documentation/tests.rst lists the commands.
 */

#include <linux/export.h>
#include <linux/string.h>

#include "sim.h"

static const char *const sim_pin_names[] = {
	[SIM_VDD] = "power", [SIM_RST] = "rst", [SIM_BLINK] = "blink", [SIM_LE] = "le",
	[SIM_OE] = "oe",
};

static void sim_junk(struct sim_chip *chip, int seed)
{
	struct rnd_state random;

	prandom_seed_state(&random, seed * 0x9e3779b97f4a7c15ULL);
	if (chip->part->model->junk)
		chip->part->model->junk(chip, &random);
}

static u32 sim_with_bit(u32 bits, unsigned int bit, bool value)
{
	return value ? bits | BIT(bit) : bits & ~BIT(bit);
}

static int sim_run(struct sim_chip *chip, const char *command)
{
	int a = 0, b = 0, c = 0, count, pin;
	char verb[16];

	count = sscanf(command, "%15s %i %i %i", verb, &a, &b, &c) - 1;
	if (count < 0)
		return 0;

	pin = match_string(sim_pin_names, ARRAY_SIZE(sim_pin_names), verb);
	if (pin >= 0 && count == 1) {
		sim_set_pin(chip, pin, a);
	} else if (!strcmp(verb, "junk") && count == 1) {
		sim_junk(chip, a);
	} else if (!strcmp(verb, "poke") && count == 2 && chip->part->model->write) {
		chip->part->model->write(chip, a, b);
	} else if (!strcmp(verb, "key") && count == 2 && a >= 0 && a < SIM_NUM_KEYS) {
		chip->keys = sim_with_bit(chip->keys, a, b);
	} else if (!strcmp(verb, "keys") && count == 1) {
		chip->keys = a;
	} else if (!strcmp(verb, "input") && count == 2 && a >= 0 && a < BITS_PER_TYPE(u32)) {
		chip->inputs = sim_with_bit(chip->inputs, a, b);
	} else if (!strcmp(verb, "inputs") && count == 1) {
		chip->inputs = a;
	} else if (!strcmp(verb, "options") && count == 1) {
		chip->options = a;
	} else if (!strcmp(verb, "fail") && count >= 1 && b >= 0 && c >= 0) {
		chip->fault = (struct sim_fault){ .count = a, .skip = b, .after = c };
	} else if (!strcmp(verb, "stall") && count == 1 && a >= 0) {
		chip->stall_ms = a;
	} else if (!strcmp(verb, "unsupported") && count == 1) {
		chip->unsupported = a;
	} else if (!strcmp(verb, "cut") && count == 1 && a >= 0) {
		chip->cut_after = a;
		chip->cut_unseen = false;
	} else if (!strcmp(verb, "clock") && !count && chip->part->model->clock) {
		chip->part->model->clock(chip, false);
	} else if (!strcmp(verb, "pause") && count == 1 && chip->part->model->shift) {
		chip->paused = a;
	} else if (!strcmp(verb, "clear") && !count) {
		memset(&chip->stats, 0, sizeof(chip->stats));
		sim_trace_begin(chip);
	} else {
		return -EINVAL;
	}

	sim_update(chip);

	return 0;
}

/* Commands are parted by semicolons. "asleep" saves the rest for the next suspend. */
int sim_command_locked(struct sim_chip *chip, char *commands)
{
	int ret = 0;

	while (commands && !ret) {
		size_t length;

		commands = skip_spaces(commands);
		length = str_has_prefix(commands, "asleep ");
		if (length)
			return strscpy(chip->when_asleep, commands + length,
				       sizeof(chip->when_asleep)) < 0 ? -EINVAL : 0;
		ret = sim_run(chip, strsep(&commands, ";"));
	}

	return ret;
}

int sim_command(struct sim_chip *chip, const char *fmt, ...)
{
	char commands[256];
	unsigned long flags;
	va_list args;
	int ret;

	va_start(args, fmt);
	ret = vsnprintf(commands, sizeof(commands), fmt, args);
	va_end(args);
	if (ret >= sizeof(commands))
		return -EINVAL;

	raw_spin_lock_irqsave(&sim_lock, flags);
	ret = sim_command_locked(chip, commands);
	raw_spin_unlock_irqrestore(&sim_lock, flags);

	return ret;
}
EXPORT_SYMBOL_GPL(sim_command);
