// SPDX-License-Identifier: GPL-2.0-only
/*
 * The SPI bus and the LE pin of a MAX6971 chain: rate, timing, and controllers that
 * cannot send a frame in one piece.
 */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/property.h>
#include <linux/spi/spi.h>
#include <linux/units.h>

#include "max6971.h"

/*
 * The default rate leaves a margin. At 3.3 V the slowest DOUT limits a chain to 18.5 MHz,
 * even with no delay in its wires.
 */
#define MAX6971_DEFAULT_HZ	10000000U
/*
 * The parts need LE high for 20 ns. A microsecond is used, because ndelay() rounds 20 ns
 * down to nothing on a host with a slow counter.
 */
#define MAX6971_LATCH_US	1

static int max6971_count_spi_device(struct device *dev, void *count)
{
	if (dev->bus == &spi_bus_type)
		++*(unsigned int *)count;

	return 0;
}

static void max6971_check_chip_select(struct max6971 *priv)
{
	struct device *controller = &priv->spi->controller->dev;
	struct device *dev = priv->chip.dev;
	unsigned int registered = 0;

	if (priv->latch)
		return;

	/* Count the nodes too, as the devices that come after ours are not registered yet. */
	device_for_each_child(controller, &registered, max6971_count_spi_device);
	if (max_t(unsigned int, registered, device_get_child_node_count(controller)) > 1)
		dev_warn(dev, "the bus is shared: without latch-gpios, its traffic shows on the LEDs\n");

	if (device_property_present(dev, "spi-cs-high"))
		dev_warn(dev, "spi-cs-high: without latch-gpios, each frame shows as it shifts in\n");
}

int max6971_setup_bus(struct max6971 *priv)
{
	const struct max6971_variant *variant = priv->variant;
	size_t longest = priv->length, piece;
	struct spi_device *spi = priv->spi;
	int ret;

	if (!priv->latch && variant->latch_gap_us && !spi->cs_setup.value) {
		spi->cs_setup.value = variant->latch_gap_us;
		spi->cs_setup.unit = SPI_DELAY_UNIT_USECS;
	}

	ret = max69xx_spi_setup(spi, MAX6971_DEFAULT_HZ, variant->max_mhz * HZ_PER_MHZ);
	if (ret)
		return ret;

	if (!priv->latch && priv->length > spi_max_message_size(spi))
		return max69xx_refuse(&priv->chip, NULL, MAX69XX_CHAIN,
				      "a frame has %u bytes, but the SPI controller sends %zu at a time, and the chip select would latch each piece; put LE on latch-gpios",
				      priv->length, spi_max_message_size(spi));

	if (device_property_present(&spi->dev, MAX6971_LOOPBACK))
		longest += MAX6971_WINDOW;
	piece = min(longest, spi_max_transfer_size(spi));
	priv->transfers = devm_kcalloc(&spi->dev, DIV_ROUND_UP(longest, piece),
				       sizeof(*priv->transfers), GFP_KERNEL);
	if (!priv->transfers)
		return -ENOMEM;

	max6971_check_chip_select(priv);

	return 0;
}

static int max6971_send_message(struct max6971 *priv, const u8 *tx, u8 *rx, size_t size)
{
	struct spi_message message;
	int ret;

	max69xx_spi_message(priv->spi, &message, priv->transfers, tx, rx, size);
	if (priv->latch)
		return spi_sync_locked(priv->spi, &message);

	/* LE is the chip select, and has just gone high. */
	ret = spi_sync(priv->spi, &message);
	udelay(MAX6971_LATCH_US);

	return ret;
}

static int max6971_send_messages(struct max6971 *priv, const u8 *tx, u8 *rx, size_t size)
{
	size_t done, count;
	int ret;

	for (done = 0; done < size; done += count) {
		count = min(size - done, spi_max_message_size(priv->spi));
		ret = max6971_send_message(priv, tx + done, rx ? rx + done : NULL, count);
		if (ret)
			return ret;
	}

	return 0;
}

/* LE must not stay high, even if the call that raised it has failed. */
static int max6971_pulse_latch(struct max6971 *priv)
{
	int raised, lowered;

	raised = gpiod_set_value_cansleep(priv->latch, 1);
	udelay(MAX6971_LATCH_US);
	lowered = gpiod_set_value_cansleep(priv->latch, 0);
	if (priv->variant->latch_gap_us)
		udelay(priv->variant->latch_gap_us);

	return raised ? raised : lowered;
}

/*
 * The chips have no chip select and shift on every clock of their bus, and their outputs
 * follow the shift register while LE is high. So with LE on a GPIO, the bus stays locked
 * from the first bit until the chain can take a clock again.
 *
 * A call with @rx is the loopback check. Its bytes are not latched, unless LE is the chip
 * select.
 */
int max6971_send(struct max6971 *priv, const u8 *tx, u8 *rx, size_t size)
{
	int ret;

	if (!priv->latch)
		return max6971_send_messages(priv, tx, rx, size);

	spi_bus_lock(priv->spi->controller);
	ret = max6971_send_messages(priv, tx, rx, size);
	if (!ret && !rx)
		ret = max6971_pulse_latch(priv);
	spi_bus_unlock(priv->spi->controller);

	return ret;
}

/*
 * The SPI core has no trylock, so this tests its locks. A message that would be queued
 * counts as busy too, because it needs the controller's thread.
 */
bool max6971_bus_in_use(struct device *dev)
{
	struct spi_controller *controller = to_spi_device(dev)->controller;

	return mutex_is_locked(&controller->bus_lock_mutex) ||
	       mutex_is_locked(&controller->io_mutex) || !READ_ONCE(controller->queue_empty) ||
	       controller->must_async;
}
