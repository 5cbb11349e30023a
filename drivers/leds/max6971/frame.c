// SPDX-License-Identifier: GPL-2.0-only
/*
 * The wanted state of a MAX6971 chain as a frame: a bit for each output, with
 * output 0 in bit 0 of byte 0. The wire takes the last byte first.
 */

#include <linux/bits.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "max6971.h"

static bool max6971_is_lit(const struct max69xx_chip *chip, const struct max69xx_pin *pin)
{
	if (pin->channel)
		return max69xx_level(pin->channel);

	/* What the frame file lit is light, and goes dark with the LEDs. A GPIO is not. */
	return pin->state == MAX69XX_PIN_LOW &&
	       (pin->driven || !max69xx_darkened(chip, chip->dimmer));
}

static u8 max6971_frame_byte(const struct max69xx_chip *chip, unsigned int index)
{
	const struct max69xx_pin *pins = &chip->pins[index * BITS_PER_BYTE];
	unsigned int bit;
	u8 byte = 0;

	for (bit = 0; bit < BITS_PER_BYTE; bit++)
		byte |= max6971_is_lit(chip, &pins[bit]) << bit;

	return byte;
}

/* The caller holds the chip's lock. */
void max6971_want_frame(struct max6971 *priv, u8 *wire)
{
	unsigned int i;

	for (i = 0; i < priv->length; i++)
		wire[priv->length - 1 - i] = max6971_frame_byte(&priv->chip, i);
}

ssize_t max6971_read_frame(struct max6971 *priv, u8 *frame, loff_t offset, size_t count)
{
	unsigned int i;

	if (offset >= priv->length)
		return 0;
	count = min_t(size_t, count, priv->length - offset);

	spin_lock_irq(&priv->chip.lock);
	for (i = 0; i < count; i++)
		frame[i] = max6971_frame_byte(&priv->chip, offset + i);
	spin_unlock_irq(&priv->chip.lock);

	return count;
}

static void max6971_take_frame(struct max69xx_chip *chip, const u8 *frame)
{
	struct max69xx_led *led;
	unsigned int output;

	for (output = 0; output < chip->num_outputs; output++) {
		bool lit = frame[output / BITS_PER_BYTE] & BIT(output % BITS_PER_BYTE);
		struct max69xx_pin *pin = &chip->pins[output];

		if (pin->channel) {
			pin->channel->found = lit;
		} else if (!pin->requested) {
			pin->state = lit ? MAX69XX_PIN_LOW : MAX69XX_PIN_HIGH;
			pin->driven = false;
		}
	}

	max69xx_for_each_led(led, chip)
		max69xx_adopt(led);
}

ssize_t max6971_write_frame(struct max6971 *priv, const u8 *frame, loff_t offset, size_t count)
{
	u32 misalignment;

	/* A program may write frame after frame without seeking back. */
	div_u64_rem(offset, priv->length, &misalignment);
	if (count != priv->length || misalignment)
		return -EINVAL;

	spin_lock_irq(&priv->chip.lock);
	max6971_take_frame(&priv->chip, frame);
	spin_unlock_irq(&priv->chip.lock);

	return max69xx_flush(&priv->chip) ?: (ssize_t)count;
}
