// SPDX-License-Identifier: GPL-2.0-only
/*
 * Detecting that an I2C chip was reset, by reading one register.
 *
 * No fixed register always shows a reset, because a write after the reset can make that
 * register correct again. But a reset undoes all earlier writes and no later write. So take
 * the registers that should differ from their power-up values, and read the one that was
 * written longest ago. If any of them is wrong, this one is. If no register should differ
 * from its power-up value, a reset has changed nothing.
 */

#include <linux/errno.h>
#include <linux/export.h>
#include <linux/max69xx/bank.h>
#include <linux/regmap.h>
#include <linux/string.h>

/**
 * max69xx_bank_read() - read all of a bank's registers
 * @bus: the chip's registers
 * @bank: the bank
 * @held: gets their values
 *
 * The reads are recorded as writes are, so the next check also detects a reset that happens
 * between two reads.
 *
 * Return: 0, or the bus's error.
 */
int max69xx_bank_read(struct max69xx_bus *bus, const struct max69xx_bank *bank, u8 *held)
{
	unsigned int i;
	int ret;

	ret = regmap_bulk_read(bus->map, bank->address, held, bank->size);
	if (ret)
		return ret;

	for (i = 0; i < bank->size; i++)
		max69xx_bus_mark_synced(bus, bank->address + i);

	return 0;
}
EXPORT_SYMBOL_NS_GPL(max69xx_bank_read, "MAX69XX");

/**
 * max69xx_bus_check_reset() - read the one register that would show a reset
 * @bus: the chip's registers
 * @copies: the banks to choose the register from, with the values that they should hold
 * @count: size of @copies
 *
 * Return: 0, -ESTALE if the chip was reset, or the bus's error.
 */
int max69xx_bus_check_reset(struct max69xx_bus *bus, const struct max69xx_bank_copy *copies,
			    size_t count)
{
	unsigned int oldest = 0, expected = 0, mask = 0, value, i;
	int ret;

	for (; count; count--, copies++) {
		const struct max69xx_bank *bank = copies->bank;

		for (i = 0; i < bank->size; i++) {
			if (!((copies->held[i] ^ bank->power_up[i]) & ~bank->ignored[i]) ||
			    (mask && bus->synced_at[bank->address + i] >= bus->synced_at[oldest]))
				continue;
			oldest = bank->address + i;
			expected = copies->held[i];
			mask = (u8)~bank->ignored[i];
		}
	}

	if (mask) {
		ret = regmap_read(bus->map, oldest, &value);
		if (ret)
			return ret;
		if ((value ^ expected) & mask)
			return -ESTALE;
	}

	memset(bus->synced_at, 0, sizeof(bus->synced_at));

	return 0;
}
EXPORT_SYMBOL_NS_GPL(max69xx_bus_check_reset, "MAX69XX");
