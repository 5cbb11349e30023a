// SPDX-License-Identifier: GPL-2.0-only
/*
 * Measures a MAX6971 chain whose last DOUT is wired to MISO, by the time that a
 * marker takes to come back.
 */

#include <linux/bitops.h>
#include <linux/minmax.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/spi/spi.h>
#include <linux/string.h>

#include "max6971.h"

static const u8 max6971_marker[MAX6971_MARKER_LENGTH] = { 0xa5, 0x3c, 0x69, 0x71 };

/*
 * DOUT changes on the clock's rising edge, so a host that samples just after that edge
 * reads it one bit early. Accepting that is safe, because any other chain length differs by
 * at least a byte.
 *
 * Return: whether the marker came back after @length bytes, which is one or more.
 */
static bool max6971_marker_is_at(const u8 *received, unsigned int length)
{
	u32 marker = 0, i;
	u64 bits = received[length - 1];

	for (i = 0; i < MAX6971_MARKER_LENGTH; i++) {
		marker = marker << BITS_PER_BYTE | max6971_marker[i];
		bits = bits << BITS_PER_BYTE | received[length + i];
	}

	return (u32)bits == marker || (u32)(bits >> 1) == marker;
}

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
	if (start < 1 || !max6971_marker_is_at(received, start))
		return -1;

	return start;
}

/* Builds the first frame in @wire, as far as it is known before the LEDs are registered. */
static void max6971_default_frame(struct max6971 *priv, void *scratch, u8 *wire)
{
	unsigned int output;

	max69xx_get_outputs(&priv->chip, scratch);
	for (output = 0; output < priv->chip.num_outputs; output++) {
		const struct max69xx_channel *channel = max69xx_owner(&priv->chip, output);
		u8 *byte = wire + priv->length - 1 - output / BITS_PER_BYTE;

		if (channel ? channel->led->default_brightness : test_bit_le(output, scratch))
			*byte |= BIT(output % BITS_PER_BYTE);
	}
}

/* One bus error must not fail the probe, so this tries as often as the first flush does. */
static int max6971_exchange(struct max6971 *priv, const u8 *sent, u8 *received, size_t size)
{
	int tries = MAX69XX_TRIES, ret;

	do {
		ret = max6971_send(priv, sent, received, size);
	} while (ret && --tries);

	return ret ? dev_err_probe(priv->chip.dev, ret, "cannot measure the chain\n") : 0;
}

/*
 * Measures a chain that failed the check, to log what is wrong. The zeros that it sends
 * also clear whatever the check has latched.
 */
static int max6971_measure(struct max6971 *priv, u8 *sent, u8 *received)
{
	unsigned int width = priv->variant->length;
	int length, ret;

	memset(sent + MAX6971_MARKER_LENGTH, 0, MAX6971_WINDOW - MAX6971_MARKER_LENGTH);
	ret = max6971_exchange(priv, sent, received, MAX6971_WINDOW);
	if (ret)
		return ret;

	length = max6971_find_marker(received);
	if (length == priv->length)
		return 0;

	if (length < 0)
		return max69xx_refuse(&priv->chip, NULL, MAX6971_LOOPBACK,
				      "nothing came back on MISO from a chain of %u chips",
				      priv->length / width);

	return max69xx_refuse(&priv->chip, NULL, MAX69XX_CHAIN,
			      "describes %u chips (%u outputs), but the chain has %u chips (%u outputs)",
			      priv->length / width, priv->length * BITS_PER_BYTE, length / width,
			      length * BITS_PER_BYTE);
}

/* Checks that the marker comes back after the described length. */
static int max6971_confirm_length(struct max6971 *priv, u8 *sent, u8 *received)
{
	size_t size = MAX6971_MARKER_LENGTH + priv->length;
	size_t room = spi_max_message_size(priv->spi);
	int ret;

	/*
	 * If LE is the chip select, the end of the message is latched. The message is then
	 * made as long as possible, so that the marker does not show on a chain longer than
	 * described.
	 */
	if (!priv->latch) {
		if (size > room)
			return max69xx_refuse(&priv->chip, NULL, MAX6971_LOOPBACK,
					      "the check has %zu bytes, but the SPI controller sends %zu at a time; put LE on latch-gpios",
					      size, room);
		size = min_t(size_t, MAX6971_WINDOW + priv->length, room);
	}

	memcpy(sent, max6971_marker, MAX6971_MARKER_LENGTH);
	max6971_default_frame(priv, received, sent + size - priv->length);
	ret = max6971_exchange(priv, sent, received, size);
	if (ret)
		return ret;

	if (!max6971_marker_is_at(received, priv->length))
		return max6971_measure(priv, sent, received);

	return 0;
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
		ret = max6971_confirm_length(priv, sent, received);
	kfree(received);
	kfree(sent);

	return ret;
}
