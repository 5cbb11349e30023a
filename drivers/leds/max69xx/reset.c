// SPDX-License-Identifier: GPL-2.0-only
/*
 * Detecting that an I2C chip was reset, by reading one register.
 *
 * No fixed register shows a reset, as a write after it can make that one look right.
 * But a reset undoes all earlier writes and no later one. So of the registers that
 * should differ from their power-up value, the one that was written longest ago is
 * wrong if any is. If there is none, a reset has changed nothing.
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
 * @held: gets them
 *
 * A reset between two such reads is seen by the next look, like one between writes.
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
		max69xx_bus_note(bus, bank->address + i);

	return 0;
}
EXPORT_SYMBOL_NS_GPL(max69xx_bank_read, "MAX69XX");

/**
 * max69xx_bus_check_reset() - read the one register that would show a reset
 * @bus: the chip's registers
 * @copies: the banks to choose it from
 * @count: size of @copies
 *
 * Return: 0, -ESTALE if the chip was reset, or the bus's error.
 */
int max69xx_bus_check_reset(struct max69xx_bus *bus, const struct max69xx_copy *copies,
			    size_t count)
{
	unsigned int witness = 0, expected = 0, mask = 0, value, i;
	int ret;

	for (; count; count--, copies++) {
		const struct max69xx_bank *bank = copies->bank;

		for (i = 0; i < bank->size; i++) {
			if (!((copies->held[i] ^ bank->power_up[i]) & ~bank->ignored[i]) ||
			    (mask && bus->known[bank->address + i] >= bus->known[witness]))
				continue;
			witness = bank->address + i;
			expected = copies->held[i];
			mask = (u8)~bank->ignored[i];
		}
	}

	if (mask) {
		ret = regmap_read(bus->map, witness, &value);
		if (ret)
			return ret;
		if ((value ^ expected) & mask)
			return -ESTALE;
	}

	memset(bus->known, 0, sizeof(bus->known));

	return 0;
}
EXPORT_SYMBOL_NS_GPL(max69xx_bus_check_reset, "MAX69XX");
