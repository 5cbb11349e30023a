// SPDX-License-Identifier: GPL-2.0-only
/*
 * Telling a MAX6964 from a MAX6946. They share their I2C addresses and have no ID register,
 * but their register addresses wrap at different places during a long read.
 */

#include <linux/export.h>
#include <linux/max69xx/bank.h>
#include <linux/regmap.h>
#include <linux/string.h>

/**
 * max69xx_bus_wrap_length() - find out after how many bytes a long read repeats itself
 * @bus: the chip's registers
 * @address: where to begin
 *
 * A boot loader can leave values in one part that look like those of the other part, but it
 * cannot change where the register address wraps.
 *
 * Return: the shortest period of the data, up to 8; 0 if there is none or the adapter
 * cannot make long reads; or the bus's error.
 */
int max69xx_bus_wrap_length(struct max69xx_bus *bus, unsigned int address)
{
	u8 data[MAX69XX_BANK_MAX];
	int period, ret;

	if (!regmap_can_raw_write(bus->map) ||
	    (regmap_get_raw_read_max(bus->map) ?: sizeof(data)) < sizeof(data))
		return 0;

	ret = regmap_raw_read(bus->map, address, data, sizeof(data));
	if (ret)
		return ret;

	for (period = 1; period <= sizeof(data) / 2; period++)
		if (!memcmp(data, data + period, sizeof(data) - period))
			return period;

	return 0;
}
EXPORT_SYMBOL_NS_GPL(max69xx_bus_wrap_length, "MAX69XX");
