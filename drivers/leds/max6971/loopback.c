// SPDX-License-Identifier: GPL-2.0-only
/*
 * Measures a MAX6971 chain whose last DOUT is wired to MISO, by the time that a
 * marker takes to come back.
 */

#include <linux/bits.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/spi/spi.h>
#include <linux/string.h>

#include "max6971.h"

static const u8 max6971_marker[] = { 0xa5, 0x3c, 0x69, 0x71 };

/* The marker, and enough zeros to push it out of twice the longest chain. */
#define MAX6971_WINDOW		(sizeof(max6971_marker) + 2 * MAX6971_MAX_LENGTH)

/*
 * The chain's old contents come first and may look like anything, but only zeros
 * follow the marker.
 *
 * Return: the chain's length in bytes, or a negative value with no marker.
 */
static int max6971_find_marker(const u8 *received)
{
	int end = MAX6971_WINDOW, start;

	while (end && !received[end - 1])
		end--;

	start = end - (int)sizeof(max6971_marker);
	if (start < 0 || memcmp(received + start, max6971_marker, sizeof(max6971_marker)))
		return -1;

	return start;
}

/* The first frame, as far as it is known before the LEDs are registered. */
static void max6971_default_frame(struct max6971 *priv, u8 *wire)
{
	unsigned int output;

	for (output = 0; output < priv->chip.num_outputs; output++) {
		const struct max69xx_channel *channel = max69xx_owner(&priv->chip, output);
		u8 *byte = wire + priv->length - 1 - output / BITS_PER_BYTE;

		if (channel && channel->led->default_brightness)
			*byte |= BIT(output % BITS_PER_BYTE);
	}
}

static int max6971_measure(struct max6971 *priv, u8 *sent, u8 *received, size_t size)
{
	struct spi_transfer transfer = { .tx_buf = sent, .rx_buf = received, .len = size };
	unsigned int width = priv->variant->length;
	int length, ret;

	/* If LE is the chip select, the end of this transfer is latched. */
	memcpy(sent, max6971_marker, sizeof(max6971_marker));
	max6971_default_frame(priv, sent + MAX6971_WINDOW);

	ret = spi_sync_transfer(priv->spi, &transfer, 1);
	if (ret)
		return dev_err_probe(priv->chip.dev, ret, "cannot measure the chain\n");

	length = max6971_find_marker(received);
	if (length == priv->length)
		return 0;

	/* That frame was meant for another chain, and must not stay lit on this one. */
	if (!priv->latch) {
		memset(sent, 0, size);
		spi_write(priv->spi, sent, size);
	}

	if (length < 0)
		return max69xx_refuse(&priv->chip, NULL, MAX6971_LOOPBACK,
				      "nothing came back on MISO from a chain of %u chips",
				      priv->length / width);

	return max69xx_refuse(&priv->chip, NULL, MAX6971_CHAIN,
			      "describes %u chips (%u outputs), but the chain has %u chips (%u outputs)",
			      priv->length / width, priv->length * BITS_PER_BYTE, length / width,
			      length * BITS_PER_BYTE);
}

int max6971_check_chain(struct max6971 *priv)
{
	size_t size = MAX6971_WINDOW + priv->length;
	u8 *sent, *received;
	int ret = -ENOMEM;

	if (!device_property_present(priv->chip.dev, MAX6971_LOOPBACK))
		return 0;

	sent = kzalloc(size, GFP_KERNEL);
	received = kzalloc(size, GFP_KERNEL);
	if (sent && received)
		ret = max6971_measure(priv, sent, received, size);
	kfree(received);
	kfree(sent);

	return ret;
}
