// SPDX-License-Identifier: GPL-2.0-only
/*
 * Deciding whether a flush of the MAX6964 must first check for a reset.
 *
 * After a reset, global intensity is on and all phase bits are 1. If the driver has not
 * noticed the reset, a write of the last output's nibble lights every output, and a phase
 * bit of 0 turns a dimmed LED fully on. The effect of a write also depends on the writes
 * before it. So the planned writes are simulated on each state that the chip could be in:
 * the power-up state, plus the writes made since some moment after the last check for a
 * reset.
 */

#include <linux/bitops.h>
#include <linux/limits.h>
#include <linux/minmax.h>

#include "max6964.h"

/* Works out what the chip holds if it was reset just before bus.sequence reached @since. */
static void max6964_after_reset(const struct max6964 *priv, u64 since, struct max6964_regs *regs)
{
	unsigned int i, j;

	*regs = priv->held;
	for (i = 0; i < MAX6964_RAM; i++) {
		const struct max69xx_bank *bank = &priv->wiring.variant->banks[i];

		for (j = 0; j < bank->size; j++)
			if (priv->bus.synced_at[bank->address + j] < since)
				regs->bank[i][j] = bank->power_up[j];
	}
}

/* Return: whether any output is brighter in @after than in both @before and @wanted. */
static bool max6964_too_bright(const struct max6964 *priv, const struct max6964_drive *before,
			       const struct max6964_drive *after,
			       const struct max6964_drive *wanted)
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

/* Return: whether the writes would make an output too bright, after a reset at @since. */
static bool max6964_unsafe_after_reset(const struct max6964 *priv, u64 since,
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
		if (max6964_too_bright(priv, &before, &after, &wanted))
			return true;
	}

	return false;
}

/**
 * max6964_needs_reset_check() - find out whether to check for a reset before some writes
 * @priv: the chip
 * @target: what it should hold
 * @order: the banks that differ from @target, in the order in which they will be written
 * @num_banks: size of @order
 *
 * Return: whether, on a chip that was reset, the writes could light an LED or pull a line
 * low that nobody has asked for.
 */
bool max6964_needs_reset_check(const struct max6964 *priv, const struct max6964_regs *target,
			       const u8 *order, unsigned int num_banks)
{
	const u64 *synced_at = priv->bus.synced_at;
	unsigned int address;

	if (!num_banks)
		return false;

	/*
	 * The common case. A reset turns global intensity on, and the intensity registers
	 * then have no effect until the configuration register is written.
	 */
	if (num_banks == 1 && order[0] == MAX6964_INTENSITY && !synced_at[MAX6964_REG_CONFIG])
		return false;

	for (address = 0; address < MAX69XX_NUM_REGS; address++)
		if (synced_at[address] &&
		    max6964_unsafe_after_reset(priv, synced_at[address], target, order, num_banks))
			return true;

	return max6964_unsafe_after_reset(priv, U64_MAX, target, order, num_banks);
}
