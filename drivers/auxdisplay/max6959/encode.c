// SPDX-License-Identifier: GPL-2.0-only
/*
 * From the wanted state to the MAX6959's registers, and back. These functions have no state
 * and do not use the bus.
 *
 * The host renders the characters, so the driver never turns the chip's decoder on.
 */

#include <linux/bits.h>

#include "max6959.h"

/* The chip's font, for a boot loader that left its decoder on. */
static const u8 max6959_hex_font[] = {
	0x7e, 0x30, 0x6d, 0x79, 0x33, 0x5b, 0x5f, 0x70,
	0x7f, 0x7b, 0x77, 0x1f, 0x4e, 0x3d, 0x4f, 0x47,
};

/* Reverses the segments: segment a is bit 6 of a digit register, but a digit's first output. */
static u8 max6959_mirror(u8 segments)
{
	unsigned int i;
	u8 mirrored = 0;

	for (i = 0; i < MAX6959_DIGIT_SEGMENTS; i++)
		mirrored = mirrored << 1 | (segments >> i & 1);

	return mirrored;
}

static void max6959_set_outputs(struct max6959_regs *regs, u64 lit)
{
	unsigned int digit;

	for (digit = 0; digit < MAX6959_NUM_DIGITS; digit++)
		regs->digits[digit] = max6959_mirror(lit >> digit * MAX6959_DIGIT_SEGMENTS);
	regs->digits[MAX6959_NUM_DIGITS] = lit >> MAX6959_SEG(0);
}

/*
 * Turning the decoder off needs a moment of shutdown. So if a boot loader left it on, it
 * stays on until one of the decoded digits has to change.
 */
static void max6959_keep_decoding(const struct max6959_regs *held, struct max6959_regs *regs)
{
	u8 decoded = held->control[MAX6959_DECODE] & max6959_scanned(held->control);
	struct max6959_regs kept = *regs;
	unsigned int digit;

	for (digit = 0; digit < MAX6959_NUM_DIGITS; digit++) {
		if (!(decoded & BIT(digit)))
			continue;
		if (regs->digits[digit] != max6959_hex_font[held->digits[digit] & 0xf])
			return;
		kept.digits[digit] = held->digits[digit];
	}

	kept.control[MAX6959_DECODE] = decoded;
	*regs = kept;
}

/*
 * Return: whether the chip must stay out of shutdown even with a dark display. Shutdown
 * probably stops the keyscan, and the datasheet does not say what IRQ/SEG9 does in
 * shutdown.
 */
static bool max6959_must_run(const struct max6959_wiring *wiring,
			     const struct max69xx_wanted *wanted, bool keys_wake)
{
	if (wanted->driven & BIT_ULL(MAX6959_IRQ_PIN))
		return true;
	if (!wiring->keys.num_codes || wanted->state == MAX69XX_STOPPED)
		return false;

	return wanted->state != MAX69XX_SUSPENDED || keys_wake;
}

/**
 * max6959_encode() - turn the wanted state into registers
 * @wiring: the description
 * @wanted: what users have asked for
 * @keys_wake: a key may wake the system
 * @held: what the chip holds. Registers with no visible effect keep their value, so that
 *	they need no write.
 * @regs: gets what it should hold
 */
void max6959_encode(const struct max6959_wiring *wiring, const struct max69xx_wanted *wanted,
		    bool keys_wake, const struct max6959_regs *held, struct max6959_regs *regs)
{
	const struct max69xx_pins *pins = &wanted->pins[0];
	u64 lit = wanted->dimmer ? pins->lit & MAX6959_OUTPUTS : 0;
	bool in_use = !max69xx_is_suspended_or_stopped(wanted);
	bool run = lit || (wanted->dimmer && in_use) || max6959_must_run(wiring, wanted, keys_wake);

	*regs = *held;
	if (wanted->dimmer)
		regs->control[MAX6959_INTENSITY] = wanted->dimmer - 1;
	regs->control[MAX6959_DECODE] = 0;
	regs->control[MAX6959_SCAN_LIMIT] = wiring->scan_limit;
	regs->control[MAX6959_CONFIG] = run ? MAX6959_CONFIG_RUN : 0;
	regs->test = wanted->settings[MAX69XX_SET_TEST] && in_use;

	regs->port = wiring->port;
	if (wanted->driven & BIT_ULL(MAX6959_IRQ_PIN)) {
		regs->port &= ~MAX6959_PORT_MODE;
		regs->port |= pins->low & BIT_ULL(MAX6959_IRQ_PIN) ? MAX6959_PORT_LOW :
								     MAX6959_PORT_HIGH;
	}
	if (!run)
		return;

	/*
	 * While IRQ/SEG9 has another use, keep SEG4..7 off. A reset makes the pin a segment
	 * output again, and it must not drive current then.
	 */
	if (!(regs->port & MAX6959_PORT_SEGMENTS))
		lit &= ~MAX6959_SEG9_OUTPUTS;
	max6959_set_outputs(regs, lit);
	max6959_keep_decoding(held, regs);
}

/* Return: the outputs that @regs light, leaving the display test aside. */
u64 max6959_decode(const struct max6959_regs *regs)
{
	u8 segments = regs->digits[MAX6959_NUM_DIGITS];
	unsigned int digit;
	u64 lit = 0;

	if (!regs->control[MAX6959_CONFIG])
		return 0;

	if (!(regs->port & MAX6959_PORT_SEGMENTS))
		segments &= GENMASK(3, 0);

	for (digit = 0; digit <= regs->control[MAX6959_SCAN_LIMIT]; digit++) {
		u8 value = regs->digits[digit];

		if (regs->control[MAX6959_DECODE] & BIT(digit))
			value = max6959_hex_font[value & 0xf];
		lit |= (u64)max6959_mirror(value) << digit * MAX6959_DIGIT_SEGMENTS;
		lit |= (u64)(segments & (BIT(0) | BIT(4)) << digit) << MAX6959_SEG(0);
	}

	return lit;
}
