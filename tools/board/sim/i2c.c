// SPDX-License-Identifier: GPL-2.0-only
/*
 * The board's I2C adapters. An adapter whose node has "sim,smbus-only" supports only
 * SMBus byte-data transfers. With "sim,unregister-at-shutdown" it unbinds its devices at
 * shutdown.
 */

#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/string.h>

#include "sim.h"

#define SIM_I2C_HZ		400000
#define SIM_I2C_CLOCKS_PER_BYTE	9

static unsigned int sim_i2c_length(unsigned int out_length, unsigned int in_length)
{
	return (out_length || !in_length ? 1 + out_length : 0) + (in_length ? 1 + in_length : 0);
}

static bool sim_i2c_listens(const struct sim_chip *chip)
{
	return chip->pins[SIM_VDD] && chip->pins[SIM_RST];
}

static int sim_i2c_exchange(struct sim_chip *chip, const u8 *out, unsigned int out_length, u8 *in,
			    unsigned int in_length, ktime_t start)
{
	const struct sim_model *model = chip->part->model;
	unsigned int length = sim_i2c_length(out_length, in_length), i;
	int allowed = sim_i2c_listens(chip) ? sim_bytes_allowed(chip) : 0;

	sim_count(chip, allowed < length ? allowed + 1 : length, out_length > 1 && allowed > 2,
		  start);
	if (!allowed)
		return -ENXIO;

	if (model->addressed)
		model->addressed(chip);

	for (i = 0; i < out_length && i + 1 < allowed; i++) {
		if (!i) {
			chip->pointer = out[0];
			continue;
		}
		model->write(chip, chip->pointer, out[i]);
		chip->pointer = model->next(chip, chip->pointer);
		sim_update(chip);
	}

	/* Even if every byte got through, the host is told that the transaction failed. */
	if (allowed != INT_MAX)
		return -EIO;

	chip->stats.reads += !!in_length;
	chip->stats.read_bytes += in_length ? length : 0;
	if (in_length)
		chip->cut_unseen = false;
	for (i = 0; i < in_length; i++) {
		in[i] = model->read(chip, chip->pointer);
		chip->pointer = model->next(chip, chip->pointer);
	}
	sim_update(chip);
	sim_end_transaction(chip);

	return 0;
}

/* One transaction that takes no time: a write, a read, or both with a repeated start. */
int sim_i2c_transact(struct sim_chip *chip, const u8 *out, unsigned int out_length, u8 *in,
		     unsigned int in_length)
{
	unsigned long flags;
	int ret;

	raw_spin_lock_irqsave(&sim_lock, flags);
	ret = sim_i2c_exchange(chip, out, out_length, in, in_length, ktime_get());
	raw_spin_unlock_irqrestore(&sim_lock, flags);

	return ret;
}
EXPORT_SYMBOL_GPL(sim_i2c_transact);

/* Chips may share an address, as long as RST silences all but one. */
static struct sim_chip *sim_i2c_find(struct i2c_adapter *adapter, u16 address)
{
	struct sim_chip *chip, *found = NULL;
	unsigned long flags;

	raw_spin_lock_irqsave(&sim_lock, flags);
	sim_for_each_chip(chip) {
		if (chip->bus_node != adapter->dev.of_node || chip->address != address)
			continue;
		/* A chip does not answer at an address that its pins cannot give it. */
		if (!address ||
		    !memchr(chip->part->addresses, address, sizeof(chip->part->addresses)))
			continue;
		if (found && sim_i2c_listens(found) && sim_i2c_listens(chip))
			sim_object(chip, "another chip answers at its address");
		if (!found || sim_i2c_listens(chip))
			found = chip;
	}
	raw_spin_unlock_irqrestore(&sim_lock, flags);

	return found;
}

static int sim_i2c_transfer(struct i2c_adapter *adapter, u16 address, const u8 *out,
			    unsigned int out_length, u8 *in, unsigned int in_length)
{
	unsigned int clocks = SIM_I2C_CLOCKS_PER_BYTE * sim_i2c_length(out_length, in_length);
	struct sim_chip *chip = sim_i2c_find(adapter, address);
	ktime_t start = ktime_get();
	unsigned long flags;
	int ret;

	if (!chip)
		return -ENXIO;
	if (chip->unsupported)
		return -EOPNOTSUPP;

	ret = sim_use_bus(chip, (u64)clocks * (NSEC_PER_SEC / SIM_I2C_HZ));
	if (ret)
		return ret;

	raw_spin_lock_irqsave(&sim_lock, flags);
	ret = sim_i2c_exchange(chip, out, out_length, in, in_length, start);
	raw_spin_unlock_irqrestore(&sim_lock, flags);

	return ret;
}

static int sim_i2c_xfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int num)
{
	struct i2c_msg *last = &msgs[num - 1];
	bool reads = last->flags & I2C_M_RD, writes = !(msgs->flags & I2C_M_RD);

	if (num != reads + writes)
		return -EOPNOTSUPP;

	return sim_i2c_transfer(adapter, msgs->addr, msgs->buf, writes ? msgs->len : 0, last->buf,
				reads ? last->len : 0) ?: num;
}

static u32 sim_i2c_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static const struct i2c_algorithm sim_i2c_algorithm = {
	.master_xfer = sim_i2c_xfer,
	.master_xfer_atomic = sim_i2c_xfer,
	.functionality = sim_i2c_functionality,
};

static int sim_smbus_xfer(struct i2c_adapter *adapter, u16 address, unsigned short flags,
			  char read_write, u8 command, int size, union i2c_smbus_data *data)
{
	u8 out[2] = { command };

	if (size != I2C_SMBUS_BYTE_DATA)
		return -EOPNOTSUPP;
	if (read_write == I2C_SMBUS_READ)
		return sim_i2c_transfer(adapter, address, out, 1, &data->byte, 1);

	out[1] = data->byte;

	return sim_i2c_transfer(adapter, address, out, 2, NULL, 0);
}

static u32 sim_smbus_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_SMBUS_BYTE_DATA;
}

static const struct i2c_algorithm sim_smbus_algorithm = {
	.smbus_xfer = sim_smbus_xfer,
	.smbus_xfer_atomic = sim_smbus_xfer,
	.functionality = sim_smbus_functionality,
};

static void sim_i2c_unregister(void *adapter)
{
	i2c_del_adapter(adapter);
}

static int sim_i2c_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct i2c_adapter *adapter;
	struct sim_chip *chip;
	int ret;

	adapter = devm_kzalloc(dev, sizeof(*adapter), GFP_KERNEL);
	if (!adapter)
		return -ENOMEM;

	adapter->owner = THIS_MODULE;
	adapter->algo = of_property_read_bool(dev->of_node, "sim,smbus-only") ?
			&sim_smbus_algorithm : &sim_i2c_algorithm;
	adapter->dev.parent = dev;
	adapter->dev.of_node = dev->of_node;
	strscpy(adapter->name, dev_name(dev), sizeof(adapter->name));
	platform_set_drvdata(pdev, adapter);

	ret = i2c_add_adapter(adapter);
	if (ret)
		return ret;

	sim_for_each_chip(chip)
		if (chip->bus_node == dev->of_node)
			chip->bus_number = adapter->nr;

	return devm_add_action_or_reset(dev, sim_i2c_unregister, adapter);
}

static void sim_i2c_shutdown(struct platform_device *pdev)
{
	if (of_property_read_bool(pdev->dev.of_node, "sim,unregister-at-shutdown"))
		devm_release_action(&pdev->dev, sim_i2c_unregister, platform_get_drvdata(pdev));
	sim_bus_shutdown(pdev);
}

static const struct of_device_id sim_i2c_of_match[] = {
	{ .compatible = "max69xx,sim-i2c" },
	{ }
};
MODULE_DEVICE_TABLE(of, sim_i2c_of_match);

struct platform_driver sim_i2c_driver = {
	.driver = {
		.name = "max69xx-sim-i2c",
		.of_match_table = sim_i2c_of_match,
		.pm = &sim_bus_pm_ops,
	},
	.probe = sim_i2c_probe,
	.shutdown = sim_i2c_shutdown,
};
