// SPDX-License-Identifier: GPL-2.0-only
/*
 * The MAX6964's registers on the bus. Up to five of them decide what one output
 * shows, so the order of the writes decides what it shows in between.
 */

#include <linux/bitops.h>
#include <linux/limits.h>
#include <linux/minmax.h>
#include <linux/regmap.h>
#include <linux/string.h>

#include "max6964.h"

#define MAX6964_NUM_SUBSETS	BIT(MAX6964_RAM)

/* How much worse than a brief dip each kind of stray light is. */
#define MAX6964_HARM_FLASH	64
#define MAX6964_HARM_BYSTANDER	4096

const struct max6964_variant max6964_variant = {
	.num_outputs = 17,
	.banks = {
		[MAX6964_PHASE0] = { MAX6964_REG_PHASE0, 2 },
		[MAX6964_PHASE1] = { MAX6964_REG_PHASE1, 2 },
		[MAX6964_INTENSITY] = { MAX6964_REG_INTENSITY, 8, .wraps = true },
		[MAX6964_MASTER] = { MAX6964_REG_MASTER, 1 },
		[MAX6964_CONFIG] = { MAX6964_REG_CONFIG, 1 },
		[MAX6964_RAM] = { MAX6964_REG_RAM, 2 },
	},
};

const struct max6964_variant max6965_variant = {
	.num_outputs = 9,
	.banks = {
		[MAX6964_PHASE0] = { MAX6965_REG_PHASE0, 1 },
		[MAX6964_PHASE1] = { MAX6965_REG_PHASE1, 1 },
		[MAX6964_INTENSITY] = { MAX6964_REG_INTENSITY, 4, .wraps = true },
		[MAX6964_MASTER] = { MAX6964_REG_MASTER, 1 },
		[MAX6964_CONFIG] = { MAX6964_REG_CONFIG, 1 },
		[MAX6964_RAM] = { MAX6965_REG_RAM, 1 },
	},
};

int max6964_read_regs(struct max6964 *priv)
{
	u8 *config = priv->held.bank[MAX6964_CONFIG];
	unsigned int i;
	int ret;

	for (i = 0; i < MAX6964_NUM_BANKS; i++) {
		const struct max69xx_bank *bank = &priv->variant->banks[i];

		ret = regmap_bulk_read(priv->map, bank->address, priv->held.bank[i], bank->size);
		if (ret)
			return ret;
	}

	priv->blink_level = *config & MAX6964_CONFIG_PIN;
	*config &= MAX6964_CONFIG_WRITABLE;

	return 0;
}

static u32 max6964_output_harm(unsigned int from, unsigned int now, unsigned int to)
{
	unsigned int low = min(from, to), high = max(from, to);
	unsigned int stray = now > high ? now - high : low - min(now, low);

	if (from == to)
		return stray * MAX6964_HARM_BYSTANDER;

	return now > high ? stray * MAX6964_HARM_FLASH : stray;
}

/* How wrong the outputs are while only the banks in @written hold @target. */
static u32 max6964_harm(const struct max6964 *priv, const struct max6964_regs *target,
			unsigned long written)
{
	const struct max6964_variant *variant = priv->variant;
	struct max6964_regs regs = priv->held;
	struct max6964_drive from, now, to;
	unsigned int level, i;
	u32 harm = 0;

	for_each_set_bit(i, &written, MAX6964_RAM)
		memcpy(regs.bank[i], target->bank[i], sizeof(regs.bank[i]));

	max6964_decode(variant, &priv->held, &from);
	max6964_decode(variant, &regs, &now);
	max6964_decode(variant, target, &to);

	for (level = 0; level < 2; level++) {
		if (priv->blink_input == MAX6964_BLINK_TIED && level != priv->blink_level)
			continue;
		for (i = 0; i < variant->num_outputs; i++)
			harm += max6964_output_harm(max6964_duty(&from, i, level),
						    max6964_duty(&now, i, level),
						    max6964_duty(&to, i, level));
	}

	return harm;
}

/*
 * Finds the order with the least harm, as a shortest path through the subsets of
 * the @dirty banks. Where the chip allows an order with none, this is one.
 *
 * @next gets, for each subset that has been written, the bank to write next.
 */
static void max6964_order(const struct max6964 *priv, const struct max6964_regs *target,
			  unsigned long dirty, u8 *next)
{
	u32 remaining[MAX6964_NUM_SUBSETS];
	unsigned long written = dirty;

	remaining[dirty] = 0;
	while (written) {
		unsigned long left;
		unsigned int bank;
		u32 least = U32_MAX;

		written = (written - 1) & dirty;
		left = dirty & ~written;
		for_each_set_bit(bank, &left, MAX6964_RAM) {
			if (remaining[written | BIT(bank)] < least) {
				least = remaining[written | BIT(bank)];
				next[written] = bank;
			}
		}
		remaining[written] = least + (written ? max6964_harm(priv, target, written) : 0);
	}
}

static int max6964_write_bank(struct max6964 *priv, const struct max6964_regs *target,
			      enum max6964_bank bank)
{
	return max69xx_bank_sync(priv->map, &priv->variant->banks[bank], priv->held.bank[bank],
				 target->bank[bank]);
}

int max6964_write_regs(struct max6964 *priv, const struct max6964_wanted *wanted)
{
	struct max6964_regs target = priv->held;
	unsigned long dirty = 0, written;
	u8 next[MAX6964_NUM_SUBSETS];
	unsigned int i;
	int ret;

	max6964_image(priv->variant, wanted, &priv->found, &target);

	for (i = 0; i < MAX6964_RAM; i++)
		if (max69xx_bank_diff(&priv->variant->banks[i], priv->held.bank[i], target.bank[i]))
			dirty |= BIT(i);

	max6964_order(priv, &target, dirty, next);
	for (written = 0; written != dirty; written |= BIT(next[written])) {
		ret = max6964_write_bank(priv, &target, next[written]);
		if (ret)
			return ret;
	}

	return max6964_write_bank(priv, &target, MAX6964_RAM);
}
