/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * An I2C chip's registers: writing them in the fewest bytes, and seeing whether a
 * reset has undone that.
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
 * @address: the first of them
 * @size: how many there are, MAX69XX_BANK_MAX at most
 * @wraps: the chip's pointer goes from the last one to the first
 * @power_up: what each holds after a reset
 * @ignored: the bits of each that say nothing about a reset
 */
struct max69xx_bank {
	u8 address;
	u8 size;
	bool wraps;
	u8 power_up[MAX69XX_BANK_MAX];
	u8 ignored[MAX69XX_BANK_MAX];
};

/* A bank, and what it should hold. */
struct max69xx_copy {
	const struct max69xx_bank *bank;
	const u8 *held;
};

/**
 * struct max69xx_bus - the way to a chip's registers
 * @map: the registers
 * @clock: counts the registers that are written or read
 * @known: the @clock at which each was last seen to be as its copy has it, or 0
 *	if that was before the last look that found the chip intact
 */
struct max69xx_bus {
	struct regmap *map;
	u64 clock;
	u64 known[MAX69XX_NUM_REGS];
};

unsigned int max69xx_bank_plan(const struct max69xx_bus *bus, const struct max69xx_bank *bank,
			       unsigned long dirty, unsigned long *span);
int max69xx_bank_write(struct max69xx_bus *bus, const struct max69xx_bank *bank, u8 *held,
		       const u8 *wanted, unsigned long dirty);

int max69xx_bank_read(struct max69xx_bus *bus, const struct max69xx_bank *bank, u8 *held);
int max69xx_bus_check_reset(struct max69xx_bus *bus, const struct max69xx_copy *copies,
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

/* Sends what differs, in the fewest bytes, and notes it in @held. */
static inline int max69xx_bank_sync(struct max69xx_bus *bus, const struct max69xx_bank *bank,
				    u8 *held, const u8 *wanted)
{
	return max69xx_bank_write(bus, bank, held, wanted, max69xx_bank_diff(bank, held, wanted));
}

/* Notes that a register has just been written or read. */
static inline void max69xx_bus_note(struct max69xx_bus *bus, unsigned int address)
{
	bus->known[address] = ++bus->clock;
}

static inline bool max69xx_i2c_in_use(struct device *dev)
{
	struct i2c_adapter *adapter = to_i2c_client(dev)->adapter;

	if (!i2c_trylock_bus(adapter, I2C_LOCK_SEGMENT))
		return true;
	i2c_unlock_bus(adapter, I2C_LOCK_SEGMENT);

	return false;
}

#endif /* __LINUX_MAX69XX_BANK_H */
