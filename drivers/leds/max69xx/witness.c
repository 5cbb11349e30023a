// SPDX-License-Identifier: GPL-2.0-only
/*
 * Seeing a reset with the read of one register.
 *
 * A fixed register would not do, as a write after the reset can make it look right.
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
 * max69xx_bank_witness() - search a bank for a better witness of a reset
 * @bus: the chip's registers
 * @bank: the bank
 * @held: what it should hold
 * @witness: the best so far, which is all zero before the first bank
 */
void max69xx_bank_witness(const struct max69xx_bus *bus, const struct max69xx_bank *bank,
			  const u8 *held, struct max69xx_witness *witness)
{
	unsigned int i;

	for (i = 0; i < bank->size; i++) {
		u8 address = bank->address + i, mask = ~bank->ignored[i];

		if (!((held[i] ^ bank->power_up[i]) & mask))
			continue;
		if (!witness->mask || bus->known[address] < bus->known[witness->address])
			*witness = (struct max69xx_witness){ address, held[i], mask };
	}
}
EXPORT_SYMBOL_NS_GPL(max69xx_bank_witness, "MAX69XX");

/**
 * max69xx_bus_look() - ask the witness
 * @bus: the chip's registers
 * @witness: the best of all banks
 *
 * Return: 0, -ESTALE if the chip was reset, or the bus's error.
 */
int max69xx_bus_look(struct max69xx_bus *bus, const struct max69xx_witness *witness)
{
	unsigned int value;
	int ret;

	if (witness->mask) {
		ret = regmap_read(bus->map, witness->address, &value);
		if (ret)
			return ret;
		if ((value ^ witness->value) & witness->mask)
			return -ESTALE;
	}

	memset(bus->known, 0, sizeof(bus->known));

	return 0;
}
EXPORT_SYMBOL_NS_GPL(max69xx_bus_look, "MAX69XX");
