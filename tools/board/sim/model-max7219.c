// SPDX-License-Identifier: GPL-2.0-only
/*
 * A chain of MAX7219 or MAX7221, from their datasheet. The board's pin SIM_LE is the
 * MAX7219's LOAD, or the MAX7221's CS.
 *
 * Output 64c + 8d + b is the LED between DIGd of chip c and the segment line of bit b. Its duty
 * is in 32nds of the time for which its digit is scanned.
 * Register 16c + a is address a of chip c.
 */

#include <linux/string.h>

#include "sim.h"

enum {
	DIGIT_0 = 0x1,
	DECODE_MODE = 0x9,
	INTENSITY = 0xa,
	SCAN_LIMIT = 0xb,
	SHUTDOWN = 0xc,
	DISPLAY_TEST = 0xf,
	ADDRESSES
};

#define DIGITS		8
#define CHIP_OUTPUTS	(DIGITS * BITS_PER_BYTE)
#define MAX_CHIPS	(SIM_MAX_CHAIN_BYTES / DIGITS)
#define FULL_DUTY	32
#define POINT		BIT(7)
/* With fewer, a digit's driver is overloaded at the usual segment current (Table 9). */
#define FEWEST_DIGITS	4
/* A pause after which the host is taken to begin something new. */
#define PAUSE_NS	(10 * NSEC_PER_MSEC)

/* The bits that each address keeps. The no-op and the two unnamed addresses keep none. */
static const u8 kept_bits[ADDRESSES] = {
	0x00, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff,
	[DECODE_MODE] = 0xff, [INTENSITY] = 0x0f, [SCAN_LIMIT] = 0x07, [SHUTDOWN] = 0x01,
	[DISPLAY_TEST] = 0x01,
};

/* Table 5, with A in bit 6. */
static const u8 code_b[16] = {
	0x7e, 0x30, 0x6d, 0x79, 0x33, 0x5b, 0x5f, 0x70,
	0x7f, 0x7b, 0x01, 0x4f, 0x37, 0x0e, 0x67, 0x00,
};

/**
 * struct max7219_state - the chain; chip 0 is nearest to the host
 * @shift: the shift registers
 * @regs: the registers
 * @upset: a power cut, noise or a bus error has undone what the host is in the middle of.
 *	It cannot read the chips, so it is not to blame for the rest.
 */
struct max7219_state {
	u16 shift[MAX_CHIPS];
	u8 regs[MAX_CHIPS][ADDRESSES];
	bool upset;
};

static unsigned int chain_chips(const struct sim_chip *chip)
{
	return chip->num_outputs / CHIP_OUTPUTS;
}

static void store(struct sim_chip *chip, unsigned int index, unsigned int address, u8 data)
{
	struct max7219_state *state = chip->state;

	state->regs[index][address] = data & kept_bits[address];
	if (index < SIM_NUM_REGS / ADDRESSES)
		chip->regs[index * ADDRESSES + address] = state->regs[index][address];
}

static bool is_overloaded(const u8 *regs)
{
	return regs[SHUTDOWN] && regs[SCAN_LIMIT] + 1 < FEWEST_DIGITS;
}

static void load(struct sim_chip *chip)
{
	struct max7219_state *state = chip->state;
	unsigned int i;

	for (i = 0; i < chain_chips(chip); i++) {
		bool was_overloaded = is_overloaded(state->regs[i]);

		store(chip, i, state->shift[i] >> BITS_PER_BYTE & 0xf, state->shift[i]);
		if (is_overloaded(state->regs[i]) && !was_overloaded && !state->upset)
			sim_object(chip, "chip %u runs with only %u of its digits scanned", i,
				   state->regs[i][SCAN_LIMIT] + 1);
	}
}

static void max7219_pin_changed(struct sim_chip *chip, enum sim_pin pin)
{
	struct max7219_state *state = chip->state;

	if (pin != SIM_LE)
		return;

	if (!chip->pins[SIM_LE]) {
		if (ktime_get_ns() - chip->stats.last_ns > PAUSE_NS)
			state->upset = false;
		return;
	}

	chip->stats.latches++;
	state->upset |= chip->torn;
	if (chip->pins[SIM_VDD] && !chip->paused)
		load(chip);
}

/* Return: the bits that leave the last chip. */
static u8 shift_in(struct sim_chip *chip, u8 bits, unsigned int count)
{
	struct max7219_state *state = chip->state;
	unsigned int i;

	if (chip->part->features & SIM_HAS_CHIP_SELECT && chip->pins[SIM_LE])
		return 0;

	for (i = 0; i < chain_chips(chip); i++) {
		u32 moved = state->shift[i] << count | bits;

		state->shift[i] = moved;
		bits = moved >> 16;
	}

	return bits;
}

static u8 max7219_shift(struct sim_chip *chip, u8 byte)
{
	return shift_in(chip, byte, BITS_PER_BYTE);
}

/* DOUT waits for the falling edge. */
static bool max7219_clock(struct sim_chip *chip, bool din)
{
	return shift_in(chip, din, 1);
}

/* A stray word, which reaches one chip. */
static void max7219_write(struct sim_chip *chip, u8 reg, u8 value)
{
	struct max7219_state *state = chip->state;

	if (reg / ADDRESSES >= chain_chips(chip)) {
		sim_object(chip, "the chain has no chip %u", reg / ADDRESSES);
		return;
	}

	store(chip, reg / ADDRESSES, reg % ADDRESSES, value);
	state->upset = true;
}

static void scramble(struct sim_chip *chip, struct rnd_state *random, unsigned int last_address)
{
	struct max7219_state *state = chip->state;
	unsigned int i, address;

	for (i = 0; i < chain_chips(chip); i++)
		for (address = DIGIT_0; address <= last_address; address++)
			store(chip, i, address, prandom_u32_state(random));
	state->upset = true;
}

static void max7219_junk(struct sim_chip *chip, struct rnd_state *random)
{
	struct max7219_state *state = chip->state;

	scramble(chip, random, DISPLAY_TEST);
	prandom_bytes_state(random, state->shift, chain_chips(chip) * sizeof(*state->shift));
}

/* The control registers are reset, but nothing is promised of the digits' RAM. */
static void max7219_power_up(struct sim_chip *chip)
{
	struct rnd_state random;

	prandom_seed_state(&random, 7219);
	scramble(chip, &random, DIGIT_0 + DIGITS - 1);
}

/* Table 7. */
static unsigned int duty_of(const struct sim_chip *chip, unsigned int intensity)
{
	if (chip->part->features & SIM_HAS_SIXTEENTHS)
		return 2 * min(intensity + 1, 15U);

	return 2 * intensity + 1;
}

static struct sim_light max7219_light(struct sim_chip *chip, unsigned int output)
{
	struct max7219_state *state = chip->state;
	const u8 *regs = state->regs[output / CHIP_OUTPUTS];
	unsigned int digit = output / BITS_PER_BYTE % DIGITS;
	u8 segments = regs[DIGIT_0 + digit];

	if (regs[DISPLAY_TEST])
		return sim_lit(duty_of(chip, kept_bits[INTENSITY]), 1);
	if (!regs[SHUTDOWN] || digit > regs[SCAN_LIMIT])
		return sim_lit(0, 0);

	if (regs[DECODE_MODE] & BIT(digit))
		segments = (segments & POINT) | code_b[segments & 0xf];

	return sim_lit(duty_of(chip, regs[INTENSITY]), segments >> output % BITS_PER_BYTE & 1);
}

const struct sim_model sim_max7219 = {
	.full_duty = FULL_DUTY,
	.state_size = sizeof(struct max7219_state),
	.power_up = max7219_power_up,
	.junk = max7219_junk,
	.write = max7219_write,
	.shift = max7219_shift,
	.clock = max7219_clock,
	.pin_changed = max7219_pin_changed,
	.light = max7219_light,
};
