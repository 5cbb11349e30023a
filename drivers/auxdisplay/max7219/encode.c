// SPDX-License-Identifier: GPL-2.0-only
/*
 * From the wanted state to the registers of a MAX7219 chain, and from those to the
 * words on the wire. This depends on its arguments alone.
 *
 * The font is the host's, so the decoder is never on. All digits are scanned, as fewer
 * would each take more current than the chip can bear.
 */

#include <linux/bitops.h>

#include "max7219.h"

/* One chip's outputs are one mask of the wanted state. */
static_assert(MAX7219_NUM_DIGITS * BITS_PER_BYTE == MAX69XX_MASK_PINS);

/* @regs has what was last wanted. What cannot be seen stays so, and needs no write. */
void max7219_encode(const struct max69xx_wanted *wanted, unsigned int num_chips,
		    struct max7219_regs *regs)
{
	bool leaving = max69xx_is_leaving(wanted);
	bool run = wanted->dimmer && (!leaving || wanted->in_use);
	unsigned int i;

	regs->control[MAX7219_REG_DECODE] = 0;
	regs->control[MAX7219_REG_SCAN_LIMIT] = MAX7219_NUM_DIGITS - 1;
	regs->control[MAX7219_REG_TEST] = wanted->settings[MAX69XX_SET_TEST] && !leaving;
	regs->control[MAX7219_REG_RUN] = run;
	if (run)
		regs->control[MAX7219_REG_INTENSITY] = wanted->dimmer - 1;

	/* Once the driver has left, a stray word that wakes a chip should find it dark. */
	for (i = 0; (run || leaving) && i < num_chips; i++)
		regs->digits[i] = run ? wanted->pins[i].lit : 0;
}

/**
 * max7219_next_words() - give each chip its own next digit that differs, or the no-op
 * @wanted: the digits that each chip should hold
 * @held: those that it holds, which are brought up to date with @words
 * @num_chips: how many chips there are
 * @words: gets the words for one LOAD
 *
 * Return: whether any chip has something to execute.
 */
bool max7219_next_words(const u64 *wanted, u64 *held, unsigned int num_chips, u8 *words)
{
	bool any = false;

	for (; num_chips--; words += MAX7219_WORD_BYTES) {
		u64 differs = wanted[num_chips] ^ held[num_chips];
		unsigned int shift;

		words[0] = MAX7219_REG_NO_OP;
		words[1] = 0;
		if (!differs)
			continue;

		shift = __ffs64(differs) & ~(BITS_PER_BYTE - 1);
		words[0] = MAX7219_REG_DIGIT0 + shift / BITS_PER_BYTE;
		words[1] = wanted[num_chips] >> shift;
		held[num_chips] ^= differs & 0xffULL << shift;
		any = true;
	}

	return any;
}
