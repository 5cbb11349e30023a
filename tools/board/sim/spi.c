// SPDX-License-Identifier: GPL-2.0-only
/*
 * The board's SPI controllers, which like a Raspberry Pi's have 8-bit words only.
 * Every chain on a bus shifts on every clock, whichever device it was meant for.
 *
 * A chain may also be on the kernel's spi-gpio. It then gets its bits one by one from chip.c,
 * and the board counts bytes and latches only, and has no bus errors.
 *
 * A controller's node may have sim,max-message and sim,max-transfer, in bytes. With
 * sim,unregister-at-shutdown it unbinds its devices at shutdown, as spi-bcm2835 does.
 */

#include <linux/math64.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/spi/spi.h>
#include <linux/units.h>

#include "sim.h"

#define SIM_SPI_MAX_HZ		125000000
/* What a chain of MAX6971, the slowest, takes at 3.3 V. */
#define SIM_LOW_SUPPLY_HZ	18500000
#define SIM_SPI_CHIP_SELECTS	4

struct sim_spi_limits {
	u32 message;
	u32 transfer;
};

static const struct sim_spi_limits *sim_spi_limits(struct spi_controller *controller)
{
	return spi_controller_get_devdata(controller);
}

static size_t sim_spi_max_message(struct spi_device *spi)
{
	return sim_spi_limits(spi->controller)->message;
}

static size_t sim_spi_max_transfer(struct spi_device *spi)
{
	return sim_spi_limits(spi->controller)->transfer;
}

static struct sim_chip *sim_spi_find(struct spi_device *spi)
{
	struct sim_chip *chip;

	sim_for_each_chip(chip)
		if (chip->node == spi->dev.of_node)
			return chip;

	return NULL;
}

static void sim_spi_set_cs(struct spi_device *spi, bool level)
{
	struct sim_chip *chip = sim_spi_find(spi);
	unsigned long flags;

	raw_spin_lock_irqsave(&sim_lock, flags);
	if (chip && chip->wires[SIM_LE] == SIM_NO_WIRE)
		sim_set_pin(chip, SIM_LE, level);
	raw_spin_unlock_irqrestore(&sim_lock, flags);
}

static void sim_spi_clock(struct sim_chip *chip, struct spi_transfer *transfer, unsigned int length)
{
	const u8 *tx = transfer->tx_buf;
	u8 *rx = transfer->rx_buf;
	unsigned int i;

	if (!sim_takes_clocks(chip))
		return;

	chip->bit_ns = DIV_ROUND_UP(NSEC_PER_SEC, transfer->speed_hz);
	for (i = 0; i < length; i++) {
		u8 out = chip->part->model->shift(chip, tx ? tx[i] : 0);

		if (rx && chip->loopback)
			rx[i] = out;
	}
}

static void sim_spi_check(struct sim_chip *chip, struct spi_device *spi,
			  struct spi_transfer *transfer)
{
	if (transfer->speed_hz > chip->part->max_mhz * HZ_PER_MHZ)
		sim_object(chip, "%u Hz is too fast", transfer->speed_hz);
	if (transfer->speed_hz > SIM_LOW_SUPPLY_HZ &&
	    !of_find_property(chip->node, "spi-max-frequency", NULL))
		sim_object(chip, "%u Hz is too fast for 3.3 V", transfer->speed_hz);
	if (spi->mode & (SPI_MODE_X_MASK | SPI_LSB_FIRST))
		sim_object(chip, "it needs mode 0 and the most significant bit first");
}

static int sim_spi_transfer_one(struct spi_controller *controller, struct spi_device *spi,
				struct spi_transfer *transfer)
{
	u64 ns = div_u64((u64)transfer->len * BITS_PER_BYTE * NSEC_PER_SEC, transfer->speed_hz);
	struct sim_chip *addressed = sim_spi_find(spi), *chip;
	ktime_t start = ktime_get();
	int allowed = INT_MAX, ret;
	unsigned long flags;
	unsigned int length;

	if (transfer->len > sim_spi_limits(controller)->transfer ||
	    controller->cur_msg->frame_length > sim_spi_limits(controller)->message)
		return -EINVAL;

	/* The bytes arrive all at once, at the end, but the first clock is now. */
	raw_spin_lock_irqsave(&sim_lock, flags);
	sim_for_each_chip(chip)
		if (chip->bus_node == controller->dev.of_node)
			sim_max6971_first_clock(chip);
	raw_spin_unlock_irqrestore(&sim_lock, flags);

	ret = sim_use_bus(addressed, ns);
	if (ret)
		return ret;

	if (transfer->rx_buf && transfer->rx_buf != transfer->tx_buf)
		memset(transfer->rx_buf, 0xff, transfer->len);

	raw_spin_lock_irqsave(&sim_lock, flags);
	if (addressed)
		allowed = sim_bytes_allowed(addressed);
	length = min_t(unsigned int, allowed, transfer->len);
	if (addressed) {
		sim_spi_check(addressed, spi, transfer);
		sim_count(addressed, length, true, start);
		addressed->stats.hz = transfer->speed_hz;
		addressed->torn = allowed != INT_MAX;
	}
	sim_for_each_chip(chip)
		if (chip->bus_node == controller->dev.of_node)
			sim_spi_clock(chip, transfer, length);
	if (addressed)
		sim_end_transaction(addressed);
	raw_spin_unlock_irqrestore(&sim_lock, flags);

	return allowed == INT_MAX ? 0 : -EIO;
}

static void sim_spi_unregister(void *controller)
{
	spi_unregister_controller(controller);
}

static int sim_spi_probe(struct platform_device *pdev)
{
	struct spi_controller *controller;
	struct sim_spi_limits *limits;
	int ret;

	controller = __devm_spi_alloc_controller(&pdev->dev, sizeof(*limits), false);
	if (!controller)
		return -ENOMEM;

	limits = spi_controller_get_devdata(controller);
	*limits = (struct sim_spi_limits){ U32_MAX, U32_MAX };
	of_property_read_u32(pdev->dev.of_node, "sim,max-message", &limits->message);
	of_property_read_u32(pdev->dev.of_node, "sim,max-transfer", &limits->transfer);

	controller->dev.of_node = pdev->dev.of_node;
	controller->bus_num = -1;
	controller->num_chipselect = SIM_SPI_CHIP_SELECTS;
	controller->mode_bits = SPI_CPOL | SPI_CPHA | SPI_CS_HIGH | SPI_LSB_FIRST;
	controller->bits_per_word_mask = SPI_BPW_MASK(8);
	controller->max_speed_hz = SIM_SPI_MAX_HZ;
	controller->max_message_size = sim_spi_max_message;
	controller->max_transfer_size = sim_spi_max_transfer;
	controller->set_cs = sim_spi_set_cs;
	controller->transfer_one = sim_spi_transfer_one;
	platform_set_drvdata(pdev, controller);

	ret = spi_register_controller(controller);
	if (ret)
		return ret;

	return devm_add_action_or_reset(&pdev->dev, sim_spi_unregister, controller);
}

static void sim_spi_shutdown(struct platform_device *pdev)
{
	if (of_property_read_bool(pdev->dev.of_node, "sim,unregister-at-shutdown"))
		devm_release_action(&pdev->dev, sim_spi_unregister, platform_get_drvdata(pdev));
	sim_bus_shutdown(pdev);
}

static const struct of_device_id sim_spi_of_match[] = {
	{ .compatible = "max69xx,sim-spi" },
	{ }
};
MODULE_DEVICE_TABLE(of, sim_spi_of_match);

struct platform_driver sim_spi_driver = {
	.driver = {
		.name = "max69xx-sim-spi",
		.of_match_table = sim_spi_of_match,
		.pm = &sim_bus_pm_ops,
	},
	.probe = sim_spi_probe,
	.shutdown = sim_spi_shutdown,
};
