// SPDX-License-Identifier: GPL-2.0-only
/*
 * From the wanted state to the bytes that go on the wire of a MAX6971 chain: the farthest
 * output first, and 1 for lit. This code has no state and does not use the bus.
 */

#include <asm/byteorder.h>
#include <linux/bits.h>
#include <linux/string.h>

#include "max6971.h"

/* Return: whether any output is lit. */
bool max6971_encode(const struct max69xx_wanted *wanted, unsigned int length, u8 *wire)
{
	const struct max69xx_pins *pins = wanted->pins;
	u8 *next = wire + length, *rest = wire + length % sizeof(u64);
	u64 any = 0, lit;

	for (; next != rest; pins++) {
		__be64 bytes;

		lit = pins->lit | pins->low;
		any |= lit;
		bytes = cpu_to_be64(lit);
		next -= sizeof(bytes);
		memcpy(next, &bytes, sizeof(bytes));
	}

	for (lit = next != wire ? pins->lit | pins->low : 0; next != wire; lit >>= BITS_PER_BYTE) {
		*--next = lit;
		any |= *next;
	}

	return any;
}
