// SPDX-License-Identifier: GPL-2.0-only
/*
 * The MAX6964 on the bus. A flush has encode.c turn the wanted state into
 * registers, and sends those that differ from what the chip holds.
 *
 * Up to five registers decide what one output shows, so the order of the writes
 * decides what it shows in between.
 */

#include <linux/bitops.h>
#include <linux/limits.h>
#include <linux/minmax.h>
#include <linux/regmap.h>
#include <linux/string.h>

#include "max6964.h"

#define MAX6964_NUM_SUBSETS	BIT(MAX6964_RAM)

/*
 * The weights of a glitch between two writes. An output that dips too dark has weight 1. A
 * flash is worse, and a glitch on an output that should not change at all is worst.
 */
#define MAX6964_COST_FLASH	64
#define MAX6964_COST_UNCHANGED	4096

#define MAX6964_ONES(reg, count, ...) \
	{ reg, count, .power_up = { [0 ... MAX69XX_BANK_MAX - 1] = 0xff }, __VA_ARGS__ }
#define MAX6964_MASTER_BANK	{ MAX6964_REG_MASTER, 1, .power_up = { 0x0f } }
#define MAX6964_CONFIG_BANK \
	{ MAX6964_REG_CONFIG, 1, .power_up = { 0x34 }, .ignored = { (u8)~MAX6964_CONFIG_WRITABLE } }

const struct max6964_variant max6964_variant = {
	.num_outputs = 17,
	.banks = {
		[MAX6964_PHASE0] = MAX6964_ONES(MAX6964_REG_PHASE0, 2),
		[MAX6964_PHASE1] = MAX6964_ONES(MAX6964_REG_PHASE1, 2),
		[MAX6964_INTENSITY] = MAX6964_ONES(MAX6964_REG_INTENSITY, 8, .wraps = true),
		[MAX6964_MASTER] = MAX6964_MASTER_BANK,
		[MAX6964_CONFIG] = MAX6964_CONFIG_BANK,
		[MAX6964_RAM] = MAX6964_ONES(MAX6964_REG_RAM, 2),
	},
};

const struct max6964_variant max6965_variant = {
	.num_outputs = 9,
	.banks = {
		[MAX6964_PHASE0] = MAX6964_ONES(MAX6965_REG_PHASE0, 1),
		[MAX6964_PHASE1] = MAX6964_ONES(MAX6965_REG_PHASE1, 1),
		[MAX6964_INTENSITY] = MAX6964_ONES(MAX6964_REG_INTENSITY, 4, .wraps = true),
		[MAX6964_MASTER] = MAX6964_MASTER_BANK,
		[MAX6964_CONFIG] = MAX6964_CONFIG_BANK,
		[MAX6964_RAM] = MAX6964_ONES(MAX6965_REG_RAM, 1),
	},
};

int max6964_resync(struct max69xx_chip *chip)
{
	struct max6964 *priv = to_max6964(chip);
	u8 *config = priv->held.bank[MAX6964_CONFIG];
	unsigned int i;
	int ret;

	for (i = 0; i < MAX6964_NUM_BANKS; i++) {
		ret = max69xx_bank_read(&priv->bus, &priv->wiring.variant->banks[i],
					priv->held.bank[i]);
		if (ret)
			return ret;
	}

	priv->held.blink_level = *config & MAX6964_CONFIG_PIN;
	*config &= MAX6964_CONFIG_WRITABLE;

	return 0;
}

int max6964_check_reset(struct max69xx_chip *chip)
{
	struct max6964 *priv = to_max6964(chip);
	struct max69xx_bank_copy copies[MAX6964_NUM_BANKS];
	unsigned int i;

	for (i = 0; i < MAX6964_NUM_BANKS; i++)
		copies[i] = (struct max69xx_bank_copy){ &priv->wiring.variant->banks[i],
							priv->held.bank[i] };

	return max69xx_bus_check_reset(&priv->bus, copies, ARRAY_SIZE(copies));
}

/* This needs no check for a reset, as the BLINK bit reads the same after a reset. */
int max6964_read_inputs(struct max69xx_chip *chip, unsigned long *levels)
{
	unsigned int config;
	int ret;

	ret = regmap_read(to_max6964(chip)->bus.map, MAX6964_REG_CONFIG, &config);
	if (ret)
		return ret;

	*levels = config & MAX6964_CONFIG_PIN ? BIT(chip->num_outputs) : 0;

	return 0;
}

/* Return: the cost of an output that shows duty @now on its way from @from to @to. */
static u32 max6964_output_cost(unsigned int from, unsigned int now, unsigned int to)
{
	unsigned int low = min(from, to), high = max(from, to);
	unsigned int stray = now > high ? now - high : low - min(now, low);

	if (from == to)
		return stray * MAX6964_COST_UNCHANGED;

	return now > high ? stray * MAX6964_COST_FLASH : stray;
}

/* Return: the cost of the glitches on all outputs while only the banks in @written hold @target. */
static u32 max6964_glitch_cost(const struct max6964 *priv, const struct max6964_regs *target,
			       unsigned long written)
{
	const struct max6964_variant *variant = priv->wiring.variant;
	struct max6964_regs regs = priv->held;
	struct max6964_drive from, now, to;
	unsigned int level, i;
	u32 cost = 0;

	for_each_set_bit(i, &written, MAX6964_RAM)
		memcpy(regs.bank[i], target->bank[i], sizeof(regs.bank[i]));

	max6964_decode(variant, &priv->held, &from);
	max6964_decode(variant, &regs, &now);
	max6964_decode(variant, target, &to);

	for (level = 0; level < 2; level++) {
		if (!max6964_blink_can_be(priv, level))
			continue;
		for (i = 0; i < variant->num_outputs; i++)
			cost += max6964_output_cost(max6964_duty(&from, i, level),
						    max6964_duty(&now, i, level),
						    max6964_duty(&to, i, level));
	}

	return cost;
}

/*
 * Finds the order of writes with the lowest glitch cost, as a shortest path through the
 * subsets of the @dirty banks. If an order without any glitch exists, this finds it.
 *
 * @order gets the banks, in the order to write them in.
 */
static void max6964_order_banks(const struct max6964 *priv, const struct max6964_regs *target,
				unsigned long dirty, u8 *order)
{
	u32 remaining[MAX6964_NUM_SUBSETS];
	unsigned long written = dirty;
	u8 next[MAX6964_NUM_SUBSETS];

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
		remaining[written] = least +
				     (written ? max6964_glitch_cost(priv, target, written) : 0);
	}

	for (; written != dirty; written |= BIT(*order++))
		*order = next[written];
}

static int max6964_write_bank(struct max6964 *priv, const struct max6964_regs *target,
			      enum max6964_bank bank)
{
	return max69xx_bank_sync(&priv->bus, &priv->wiring.variant->banks[bank],
				 priv->held.bank[bank], target->bank[bank]);
}

static int max6964_write_plan(struct max6964 *priv, const struct max6964_plan *plan)
{
	const struct max6964_variant *variant = priv->wiring.variant;
	struct max6964_regs target;
	unsigned long dirty = 0;
	u8 order[MAX6964_RAM];
	unsigned int i;
	int ret;

	max6964_encode(variant, plan, &priv->found, &priv->held, &target);

	for (i = 0; i < MAX6964_RAM; i++)
		if (max69xx_bank_diff(&variant->banks[i], priv->held.bank[i], target.bank[i]))
			dirty |= BIT(i);

	max6964_order_banks(priv, &target, dirty, order);
	if (max6964_needs_reset_check(priv, &target, order, hweight_long(dirty))) {
		ret = max6964_check_reset(&priv->chip);
		if (ret)
			return ret;
	}

	for (i = 0; i < hweight_long(dirty); i++) {
		ret = max6964_write_bank(priv, &target, order[i]);
		if (ret)
			return ret;
	}

	return max6964_write_bank(priv, &target, MAX6964_RAM);
}

/*
 * After power-up, the phase registers are not set up to light a backlight without a flash.
 * So if the backlight is dark, write the registers of a dark backlight first.
 */
static int max6964_prepare_backlight(struct max6964 *priv, struct max6964_plan plan)
{
	struct max6964_drive drive;

	if (!plan.backlight || priv->wiring.blink_input != MAX6964_BLINK_TIED)
		return 0;

	max6964_decode(priv->wiring.variant, &priv->held, &drive);
	if (max6964_duty(&drive, 0, priv->held.blink_level))
		return 0;

	plan.level[0] = 0;
	plan.flip = !priv->held.blink_level;

	return max6964_write_plan(priv, &plan);
}

/*
 * With the dimmer below its highest level, no order of writes lights a dimmed LED without a
 * flash. But a chip in its power-up state is dark anyway, and can wait in blink phase 1
 * while the other registers change. One write to the configuration register then lights
 * everything.
 */
static int max6964_park_in_phase1(struct max6964 *priv, const struct max6964_plan *plan)
{
	const struct max69xx_bank *banks = priv->wiring.variant->banks;
	struct max6964_regs parked = priv->held;
	unsigned int i;

	if (!plan->dimmer || plan->dimmer == MAX6964_FULL_MASTER ||
	    priv->wiring.blink_input != MAX6964_BLINK_TIED)
		return 0;

	for (i = 0; i < MAX6964_RAM; i++)
		if (max69xx_bank_diff(&banks[i], priv->held.bank[i], banks[i].power_up))
			return 0;

	parked.bank[MAX6964_CONFIG][0] |= MAX6964_CONFIG_BLINK |
					  (parked.blink_level ? 0 : MAX6964_CONFIG_FLIP);

	return max6964_write_bank(priv, &parked, MAX6964_CONFIG);
}

/*
 * Removes the outputs that have to change from found->kept and found->direct. An LED never
 * goes back to the register values that a boot loader left.
 */
static void max6964_forget_found(struct max6964 *priv, const struct max69xx_wanted *wanted)
{
	struct max6964_found *found = &priv->found;
	unsigned long leds = priv->wiring.leds;
	unsigned int output;

	for_each_set_bit(output, &leds, MAX6964_MAX_OUTPUTS) {
		unsigned int source = max6964_source(&priv->wiring, output);
		unsigned int level = max69xx_level(wanted, source);

		/*
		 * An LED that is darkened for a suspend is removed too if the master was
		 * full. Its level then gives exactly the found duty, and the usual encoding
		 * lights it again without a flash.
		 */
		if (wanted->written & BIT(source) || wanted->dimmer != found->dimmer ||
		    (wanted->darkened & BIT(source) && found->drive.master == MAX6964_FULL_MASTER))
			found->kept &= ~BIT(output);

		if (!level || level == MAX6964_FULL_LEVEL || wanted->dimmer < MAX6964_FULL_MASTER)
			found->direct &= ~BIT(output);
	}
}

static int max6964_flush_once(struct max6964 *priv, struct max6964_unison *unison)
{
	const struct max69xx_wanted *wanted = max69xx_get_wanted(&priv->chip);
	struct max6964_plan plan;
	int ret;

	max6964_forget_found(priv, wanted);
	max6964_find_unison(priv, wanted, unison);
	max6964_report_offload(priv, unison);
	max6964_plan(&priv->wiring, wanted, unison, priv->found.kept, priv->held.blink_level,
		     &plan);

	ret = max6964_prepare_backlight(priv, plan);
	if (ret)
		return ret;

	ret = max6964_park_in_phase1(priv, &plan);
	if (ret)
		return ret;

	return max6964_write_plan(priv, &plan);
}

int max6964_flush(struct max69xx_chip *chip)
{
	struct max6964 *priv = to_max6964(chip);
	struct max6964_unison unison;
	int ret;

	ret = max6964_flush_once(priv, &unison);
	if (ret)
		return ret;

	if (!max6964_update_pwm(priv, &unison))
		return 0;

	return max6964_flush_once(priv, &unison);
}
