// SPDX-License-Identifier: GPL-2.0-only
/*
 * Which writes could do harm on a MAX6964 that was reset unseen.
 *
 * After a reset, global intensity is on and all phase bits are 1. A nibble for the
 * last output then lights every output, and a phase bit of 0 turns a dimmed LED fully
 * on. Whether a write does so also depends on those before it. So it is tried on each
 * state that the chip can be in: that of power-up, followed by the writes since some
 * moment after the last look.
 */

#include <linux/bitops.h>
#include <linux/limits.h>
#include <linux/minmax.h>

#include "max6964.h"

/* What the chip holds if it was reset just before the bus's clock reached @since. */
static void max6964_after_reset(const struct max6964 *priv, u64 since, struct max6964_regs *regs)
{
	unsigned int i, j;

	*regs = priv->held;
	for (i = 0; i < MAX6964_RAM; i++) {
		const struct max69xx_bank *bank = &priv->wiring.variant->banks[i];

		for (j = 0; j < bank->size; j++)
			if (priv->bus.known[bank->address + j] < since)
				regs->bank[i][j] = bank->power_up[j];
	}
}

/* Whether an output gets brighter than it was, and than it is wanted. */
static bool max6964_strays(const struct max6964 *priv, const struct max6964_drive *before,
			   const struct max6964_drive *after, const struct max6964_drive *wanted)
{
	unsigned int level, i;

	for (level = 0; level < 2; level++) {
		if (!max6964_blink_can_be(priv, level))
			continue;
		for (i = 0; i < priv->wiring.variant->num_outputs; i++)
			if (max6964_duty(after, i, level) >
			    max(max6964_duty(before, i, level), max6964_duty(wanted, i, level)))
				return true;
	}

	return false;
}

static bool max6964_harms_since(const struct max6964 *priv, u64 since,
				const struct max6964_regs *target, const u8 *order,
				unsigned int num_banks)
{
	const struct max6964_variant *variant = priv->wiring.variant;
	struct max6964_drive before, after, wanted;
	struct max6964_regs regs;
	unsigned int i, j;

	max6964_after_reset(priv, since, &regs);
	max6964_decode(variant, &regs, &before);
	max6964_decode(variant, target, &wanted);

	for (i = 0; i < num_banks; i++) {
		const struct max69xx_bank *bank = &variant->banks[order[i]];
		const u8 *values = target->bank[order[i]];
		unsigned long dirty = max69xx_bank_diff(bank, priv->held.bank[order[i]], values);
		unsigned long span;

		max69xx_bank_plan(&priv->bus, bank, dirty, &span);
		for_each_set_bit(j, &span, bank->size)
			regs.bank[order[i]][j] = values[j];
		max6964_decode(variant, &regs, &after);
		if (max6964_strays(priv, &before, &after, &wanted))
			return true;
	}

	return false;
}

/**
 * max6964_could_harm() - find out whether some writes need a look first
 * @priv: the chip
 * @target: what it should hold
 * @order: the banks that differ from that, in the order that they will be written
 * @num_banks: how many they are
 *
 * Return: whether they could light, or pull low, what nobody has asked for.
 */
bool max6964_could_harm(const struct max6964 *priv, const struct max6964_regs *target,
			const u8 *order, unsigned int num_banks)
{
	const u64 *known = priv->bus.known;
	unsigned int address;

	if (!num_banks)
		return false;

	/* The common case: until global intensity is turned off, these have no effect. */
	if (num_banks == 1 && order[0] == MAX6964_INTENSITY && !known[MAX6964_REG_CONFIG])
		return false;

	for (address = 0; address < MAX69XX_NUM_REGS; address++)
		if (known[address] && max6964_harms_since(priv, known[address], target, order,
							  num_banks))
			return true;

	return max6964_harms_since(priv, U64_MAX, target, order, num_banks);
}
