/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Helpers for the registers of an I2C chip. They write the registers in the fewest bytes,
 * and detect that a reset has put them back to their power-up values.
 */

#ifndef __LINUX_MAX69XX_BANK_H
#define __LINUX_MAX69XX_BANK_H

#include <linux/bits.h>
#include <linux/i2c.h>
#include <linux/types.h>

struct regmap;

#define MAX69XX_BANK_MAX	16
#define MAX69XX_NUM_REGS	0x25
/* What an I2C write sends before its data: the address and the command byte. */
#define MAX69XX_BURST_OVERHEAD	2

/**
 * struct max69xx_bank - registers that one burst can write
 * @address: the address of the first register
 * @size: the number of registers, MAX69XX_BANK_MAX at most
 * @wraps: the chip's register address wraps from the last register to the first
 * @power_up: the value of each register after a reset
 * @ignored: the bits of each register that the check for a reset ignores
 */
struct max69xx_bank {
	u8 address;
	u8 size;
	bool wraps;
	u8 power_up[MAX69XX_BANK_MAX];
	u8 ignored[MAX69XX_BANK_MAX];
};

/* A bank, and the driver's copy of the values that its registers hold. */
struct max69xx_bank_copy {
	const struct max69xx_bank *bank;
	const u8 *held;
};

/**
 * struct max69xx_bus - access to a chip's registers, and the order of the accesses
 * @map: the regmap
 * @sequence: goes up by one for each register that is written or read
 * @synced_at: for each register, the value of @sequence when it was last written or read.
 *	It is 0 if a check has since found that the chip was not reset.
 */
struct max69xx_bus {
	struct regmap *map;
	u64 sequence;
	u64 synced_at[MAX69XX_NUM_REGS];
};

unsigned int max69xx_bank_plan(const struct max69xx_bus *bus, const struct max69xx_bank *bank,
			       unsigned long dirty, unsigned long *span);
int max69xx_bank_write(struct max69xx_bus *bus, const struct max69xx_bank *bank, u8 *held,
		       const u8 *wanted, unsigned long dirty);

int max69xx_bank_read(struct max69xx_bus *bus, const struct max69xx_bank *bank, u8 *held);
int max69xx_bus_check_reset(struct max69xx_bus *bus, const struct max69xx_bank_copy *copies,
			    size_t count);
int max69xx_bus_wrap_length(struct max69xx_bus *bus, unsigned int address);

/* Return: a bit for each register that needs a write. */
static inline unsigned long max69xx_bank_diff(const struct max69xx_bank *bank, const u8 *held,
					      const u8 *wanted)
{
	unsigned long dirty = 0, i;

	for (i = 0; i < bank->size; i++)
		dirty |= held[i] != wanted[i] ? BIT(i) : 0;

	return dirty;
}

/* Writes the registers that differ from @wanted, in the fewest bytes, and updates @held. */
static inline int max69xx_bank_sync(struct max69xx_bus *bus, const struct max69xx_bank *bank,
				    u8 *held, const u8 *wanted)
{
	return max69xx_bank_write(bus, bank, held, wanted, max69xx_bank_diff(bank, held, wanted));
}

/* Records that a register was just written or read, so that it matches the driver's copy. */
static inline void max69xx_bus_mark_synced(struct max69xx_bus *bus, unsigned int address)
{
	bus->synced_at[address] = ++bus->sequence;
}

/* The bus_in_use() callback of the I2C drivers. */
static inline bool max69xx_i2c_in_use(struct device *dev)
{
	struct i2c_adapter *adapter = to_i2c_client(dev)->adapter;

	if (!i2c_trylock_bus(adapter, I2C_LOCK_SEGMENT))
		return true;
	i2c_unlock_bus(adapter, I2C_LOCK_SEGMENT);

	return false;
}

#endif /* __LINUX_MAX69XX_BANK_H */
