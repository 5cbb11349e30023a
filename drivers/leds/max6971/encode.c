// SPDX-License-Identifier: GPL-2.0-only
/*
 * From the wanted state to the bytes that go on the wire of a MAX6971 chain: the
 * farthest output first, and 1 for lit. This depends on its arguments alone.
 */

#include <asm/byteorder.h>
#include <linux/bits.h>
#include <linux/string.h>

#include "max6971.h"

/* Return: whether any output is lit. */
bool max6971_encode(const struct max69xx_wanted *wanted, unsigned int length, u8 *wire)
{
	const struct max69xx_pins *pins = wanted->pins;
	u64 any = 0, lit;

	for (; length >= sizeof(lit); pins++) {
		__be64 bytes = cpu_to_be64(pins->lit | pins->low);

		length -= sizeof(bytes);
		memcpy(wire + length, &bytes, sizeof(bytes));
		any |= pins->lit | pins->low;
	}

	for (lit = length ? pins->lit | pins->low : 0; length; lit >>= BITS_PER_BYTE) {
		wire[--length] = lit;
		any |= wire[length];
	}

	return any;
}
