// SPDX-License-Identifier: GPL-2.0-only
/*
 * The MAX6964's user RAM, as an nvmem device. It is part of the wanted state, and
 * so outlasts a loss of power.
 */

#include <linux/bits.h>
#include <linux/device.h>
#include <linux/err.h>
#include <linux/module.h>
#include <linux/nvmem-provider.h>

#include "max6964.h"

static int max6964_ram_read(void *chip, unsigned int offset, void *data, size_t size)
{
	u32 ram = max69xx_get_setting(chip, MAX6964_SET_RAM);
	u8 *bytes = data;
	unsigned int i;

	for (i = 0; i < size; i++)
		bytes[i] = ram >> (offset + i) * BITS_PER_BYTE;

	return 0;
}

static int max6964_ram_write(void *chip, unsigned int offset, void *data, size_t size)
{
	u32 mask = 0, value = 0;
	const u8 *bytes = data;
	unsigned int i;

	for (i = 0; i < size; i++) {
		mask |= 0xff << (offset + i) * BITS_PER_BYTE;
		value |= bytes[i] << (offset + i) * BITS_PER_BYTE;
	}
	max69xx_setting_written(chip, MAX6964_SET_RAM, mask, value);

	return max69xx_flush(chip);
}

int max6964_register_ram(struct max6964 *priv)
{
	struct device *dev = priv->chip.dev;
	struct nvmem_config config = {
		.dev = dev,
		.name = dev_name(dev),
		.id = NVMEM_DEVID_NONE,
		.owner = THIS_MODULE,
		.size = priv->wiring.variant->banks[MAX6964_RAM].size,
		.word_size = 1,
		.stride = 1,
		.reg_read = max6964_ram_read,
		.reg_write = max6964_ram_write,
		.priv = &priv->chip,
	};
	struct nvmem_device *nvmem;

	if (!IS_ENABLED(CONFIG_NVMEM))
		return 0;

	nvmem = devm_nvmem_register(dev, &config);
	if (IS_ERR(nvmem))
		return dev_err_probe(dev, PTR_ERR(nvmem), "cannot register the user RAM\n");

	return 0;
}
