// SPDX-License-Identifier: GPL-2.0-only
/*
 * From the wanted state to the registers of a MAX7219 chain, and from those to the words on
 * the wire. These functions have no state and do not use the bus.
 *
 * The host renders the characters, so the chip's decoder is never on. All eight digits are
 * always scanned, because with fewer, each digit driver could carry more current than it is
 * rated for.
 */

#include <linux/bitops.h>

#include "max7219.h"

/* One chip's outputs are one mask of the wanted state. */
static_assert(MAX7219_NUM_DIGITS * BITS_PER_BYTE == MAX69XX_MASK_PINS);

/*
 * On entry, @regs holds the result of the last call. Registers with no visible effect keep
 * their value, so that they need no write.
 */
void max7219_encode(const struct max69xx_wanted *wanted, unsigned int num_chips,
		    struct max7219_regs *regs)
{
	bool going_down = max69xx_is_suspended_or_stopped(wanted);
	bool run = wanted->dimmer && (!going_down || wanted->in_use);
	unsigned int i;

	regs->control[MAX7219_REG_DECODE] = 0;
	regs->control[MAX7219_REG_SCAN_LIMIT] = MAX7219_NUM_DIGITS - 1;
	regs->control[MAX7219_REG_TEST] = wanted->settings[MAX69XX_SET_TEST] && !going_down;
	regs->control[MAX7219_REG_RUN] = run;
	if (run)
		regs->control[MAX7219_REG_INTENSITY] = wanted->dimmer - 1;

	/*
	 * At suspend and shutdown, clear the digits of a dark display too. A chip then
	 * stays dark if a stray word takes it out of shutdown.
	 */
	for (i = 0; (run || going_down) && i < num_chips; i++)
		regs->digits[i] = run ? wanted->pins[i].lit : 0;
}

/**
 * max7219_next_words() - build the words for the next LOAD
 * @wanted: the digits that each chip should hold
 * @held: the digits that each chip holds; updated to include @words
 * @num_chips: how many chips there are
 * @words: gets a word for each chip: its next digit that differs, or the no-op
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
