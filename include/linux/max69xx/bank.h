/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Writing an I2C chip's registers in the fewest bytes.
 */

#ifndef __LINUX_MAX69XX_BANK_H
#define __LINUX_MAX69XX_BANK_H

#include <linux/types.h>

struct regmap;

#define MAX69XX_BANK_MAX	16
/* What an I2C write sends before its data: the address and the command byte. */
#define MAX69XX_BURST_OVERHEAD	2

/**
 * struct max69xx_bank - registers that one burst can write
 * @address: the first of them
 * @size: how many there are, MAX69XX_BANK_MAX at most
 * @wraps: the chip's pointer goes from the last one to the first
 */
struct max69xx_bank {
	u8 address;
	u8 size;
	bool wraps;
};

unsigned long max69xx_bank_diff(const struct max69xx_bank *bank, const u8 *held,
				const u8 *wanted);
unsigned int max69xx_bank_cost(struct regmap *map, const struct max69xx_bank *bank,
			       unsigned long dirty);
int max69xx_bank_write(struct regmap *map, const struct max69xx_bank *bank, u8 *held,
		       const u8 *wanted, unsigned long dirty);

/* Sends what differs, in the fewest bytes, and notes it in @held. */
static inline int max69xx_bank_sync(struct regmap *map, const struct max69xx_bank *bank,
				    u8 *held, const u8 *wanted)
{
	return max69xx_bank_write(map, bank, held, wanted, max69xx_bank_diff(bank, held, wanted));
}

#endif /* __LINUX_MAX69XX_BANK_H */
