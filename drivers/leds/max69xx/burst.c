// SPDX-License-Identifier: GPL-2.0-only
/*
 * Writing some of a bank's registers in the fewest bytes. A burst is one I2C write to
 * consecutive registers.
 *
 * regmap's cache is of no use here. These chips wrap their register address within small
 * groups of registers, and the order of the writes decides what the LEDs show meanwhile.
 */

#include <linux/bitops.h>
#include <linux/export.h>
#include <linux/limits.h>
#include <linux/max69xx/bank.h>
#include <linux/regmap.h>

static unsigned int max69xx_longest_burst(struct regmap *map)
{
	if (!regmap_can_raw_write(map))
		return 1;

	return regmap_get_raw_write_max(map) ?: MAX69XX_BANK_MAX;
}

/*
 * Removes the registers of the next burst from @dirty. The burst also covers unchanged
 * registers in between, if that costs no more bytes than starting another burst.
 *
 * Return: the burst's length, with its first register in @first.
 */
static unsigned int max69xx_next_burst(unsigned long *dirty, unsigned int longest,
				       unsigned int *first)
{
	unsigned int length = 1, i;

	*first = __ffs(*dirty);
	for (i = 1; i < longest && i <= length + MAX69XX_BURST_OVERHEAD; i++)
		if ((*dirty >> *first) & BIT(i))
			length = i + 1;
	*dirty &= ~GENMASK(*first + length - 1, 0);

	return length;
}

/* Rotates a mask of @size registers, so that register @origin is in bit 0. */
static unsigned long max69xx_rotate(unsigned long dirty, unsigned int size, unsigned int origin)
{
	return (dirty >> origin | dirty << (size - origin)) & GENMASK(size - 1, 0);
}

/*
 * In a bank that wraps, a burst can run from the last register on to the first. So this
 * tries each register as the start of the bank, and puts the cheapest in @best_origin.
 *
 * Return: the cost in bytes.
 */
static unsigned int max69xx_plan_bursts(const struct max69xx_bank *bank, unsigned long dirty,
					unsigned int longest, unsigned int *best_origin)
{
	unsigned int origins = bank->wraps ? bank->size : 1;
	unsigned int best = UINT_MAX, origin, first;

	*best_origin = 0;
	for (origin = 0; origin < origins; origin++) {
		unsigned long left = max69xx_rotate(dirty, bank->size, origin);
		unsigned int cost = 0;

		while (left)
			cost += MAX69XX_BURST_OVERHEAD + max69xx_next_burst(&left, longest, &first);

		if (cost < best) {
			best = cost;
			*best_origin = origin;
		}
	}

	return best;
}

/**
 * max69xx_bank_plan() - find out what max69xx_bank_write() would send
 * @bus: the chip's registers
 * @bank: the bank
 * @dirty: a bit for each register that has to be written
 * @span: gets @dirty, and the unchanged registers that the bursts also cover
 *
 * Return: the number of bytes, address bytes included.
 */
unsigned int max69xx_bank_plan(const struct max69xx_bus *bus, const struct max69xx_bank *bank,
			       unsigned long dirty, unsigned long *span)
{
	unsigned int longest = max69xx_longest_burst(bus->map), origin, first, length;
	unsigned int cost = max69xx_plan_bursts(bank, dirty, longest, &origin);

	dirty = max69xx_rotate(dirty, bank->size, origin);
	for (*span = 0; dirty; *span |= GENMASK(first + length - 1, first))
		length = max69xx_next_burst(&dirty, longest, &first);
	*span = max69xx_rotate(*span, bank->size, bank->size - origin);

	return cost;
}
EXPORT_SYMBOL_NS_GPL(max69xx_bank_plan, "MAX69XX");

/**
 * max69xx_bank_write() - write some of a bank's registers
 * @bus: the chip's registers. For a bank that wraps, regmap must allow the
 *	addresses that a burst would reach if it did not.
 * @bank: the bank
 * @held: what the chip holds; kept up to date
 * @wanted: what all of the bank should hold
 * @dirty: a bit for each register that has to be written
 *
 * Return: 0, or the bus's error.
 */
int max69xx_bank_write(struct max69xx_bus *bus, const struct max69xx_bank *bank, u8 *held,
		       const u8 *wanted, unsigned long dirty)
{
	unsigned int longest = max69xx_longest_burst(bus->map);
	unsigned int origin, first, length, i;
	u8 data[MAX69XX_BANK_MAX];
	int ret;

	max69xx_plan_bursts(bank, dirty, longest, &origin);
	dirty = max69xx_rotate(dirty, bank->size, origin);

	while (dirty) {
		length = max69xx_next_burst(&dirty, longest, &first);
		first = (first + origin) % bank->size;
		for (i = 0; i < length; i++)
			data[i] = wanted[(first + i) % bank->size];

		if (length == 1)
			ret = regmap_write(bus->map, bank->address + first, wanted[first]);
		else
			ret = regmap_raw_write(bus->map, bank->address + first, data, length);
		if (ret)
			return ret;

		for (i = 0; i < length; i++) {
			held[(first + i) % bank->size] = data[i];
			max69xx_bus_mark_synced(bus, bank->address + (first + i) % bank->size);
		}
	}

	return 0;
}
EXPORT_SYMBOL_NS_GPL(max69xx_bank_write, "MAX69XX");
