// SPDX-License-Identifier: GPL-2.0-only
/*
 * The flush of a MAX7219 chain.
 *
 * Nothing can be read back, and a chip may have been reset or have taken a stray word at
 * any time. So in place of a check for a reset, the core has all registers written again.
 * This changes no output of a chip that was already correct. After a reset, a chip has
 * random data in its digits and scans only one digit. So the driver leaves shutdown only at
 * the end of a write of all registers.
 */

#include <linux/max69xx/spi.h>

#include "max7219.h"

/*
 * Sends priv->words. LOAD is the chip select, and makes every chip execute the word in its
 * shift register, so every chip must be sent a word.
 */
static int max7219_load(struct max7219 *priv)
{
	struct spi_message message;

	max69xx_spi_message(priv->spi, &message, priv->transfers, priv->words, NULL,
			    priv->num_chips * MAX7219_WORD_BYTES);

	return spi_sync(priv->spi, &message);
}

static int max7219_broadcast(struct max7219 *priv, u8 reg, u8 value)
{
	unsigned int i;

	for (i = 0; i < priv->num_chips; i++) {
		priv->words[i * MAX7219_WORD_BYTES] = reg;
		priv->words[i * MAX7219_WORD_BYTES + 1] = value;
	}
	priv->held.control[reg] = value;

	return max7219_load(priv);
}

static int max7219_write_digits(struct max7219 *priv, bool whole)
{
	unsigned int i;
	int ret = 0;

	for (i = 0; whole && i < priv->num_chips; i++)
		priv->held.digits[i] = ~priv->wanted.digits[i];

	while (!ret && max7219_next_words(priv->wanted.digits, priv->held.digits, priv->num_chips,
					  priv->words))
		ret = max7219_load(priv);

	return ret;
}

/*
 * The display test is written first, as it overrides all other registers. A lower intensity
 * is written before the digits, and everything else after them.
 */
static int max7219_write_regs(struct max7219 *priv, bool whole)
{
	const u8 *wanted = priv->wanted.control, *held = priv->held.control;
	bool dims = wanted[MAX7219_REG_INTENSITY] < held[MAX7219_REG_INTENSITY];
	const u8 order[] = {
		MAX7219_REG_TEST,
		dims ? MAX7219_REG_INTENSITY : MAX7219_REG_DIGIT0,
		dims ? MAX7219_REG_DIGIT0 : MAX7219_REG_INTENSITY,
		MAX7219_REG_DECODE,
		MAX7219_REG_SCAN_LIMIT,
	};
	unsigned int i;
	int ret = 0;

	for (i = 0; !ret && i < ARRAY_SIZE(order); i++) {
		u8 reg = order[i];

		if (reg == MAX7219_REG_DIGIT0)
			ret = max7219_write_digits(priv, whole);
		else if (whole || wanted[reg] != held[reg])
			ret = max7219_broadcast(priv, reg, wanted[reg]);
	}

	return ret;
}

int max7219_resync(struct max69xx_chip *chip)
{
	to_max7219(chip)->held_valid = false;

	return 0;
}

int max7219_flush(struct max69xx_chip *chip)
{
	struct max7219 *priv = to_max7219(chip);
	bool ran = priv->held.control[MAX7219_REG_RUN], run, whole;
	int ret;

	max7219_encode(max69xx_get_wanted(chip), priv->num_chips, &priv->wanted);
	run = priv->wanted.control[MAX7219_REG_RUN];
	whole = !priv->held_valid || (run && !ran);

	/*
	 * Enter shutdown first. Do so also if the chips should be in shutdown already but
	 * their state is unknown, as at probe: they may be showing random data.
	 */
	if (ran ? !run : !priv->held_valid) {
		ret = max7219_broadcast(priv, MAX7219_REG_RUN, 0);
		if (ret)
			return ret;
	}

	ret = max7219_write_regs(priv, whole);
	if (ret)
		return ret;

	priv->held_valid = true;

	return run && whole ? max7219_broadcast(priv, MAX7219_REG_RUN, 1) : 0;
}
