// SPDX-License-Identifier: GPL-2.0-only
/*
 * The MAX6958 and MAX6959, from their datasheet. Outputs 0 to 27 are segments a
 * to g of each digit, 28 to 35 are SEG0 to SEG7, and the last is IRQ/SEG9.
 *
 * Where the datasheet is unclear, the command "options" chooses the model's behaviour:
 *   bit 0  the keyscan continues in shutdown
 *   bit 1  the intensity at power-up follows the bits in Table 9, and not their label
 * Two more bits change the chip's surroundings:
 *   bit 2  IRQ/SEG9 is wired to the host, although the device tree has no interrupt
 *   bit 3  each key is released one cycle after it was debounced, for tests in which no
 *          program can run to release it
 */

#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "sim.h"

#define OPTION_SCANS_IN_SHUTDOWN	BIT(0)
#define OPTION_OTHER_INTENSITY		BIT(1)
#define OPTION_HOST_ON_IRQ_PIN		BIT(2)
#define OPTION_KEYS_ARE_TAPPED		BIT(3)

#define DECODE_MODE	0x01
#define INTENSITY	0x02
#define SCAN_LIMIT	0x03
#define CONFIGURATION	0x04
#define PORTS		0x06
#define DISPLAY_TEST	0x07
#define KEY_DEBOUNCED	0x08
#define KEY_PRESSED	0x0c
#define DIGIT0		0x20
#define SEGMENTS	0x24

/* Figure 14: the keys are tested in the first and the 16th of 32 multiplex cycles. */
#define MULTIPLEX_NS	1280000
#define SECOND_TEST_NS	(15 * MULTIPLEX_NS)
#define KEYSCAN_NS	(32 * MULTIPLEX_NS)

/**
 * struct max6959_state - what the registers do not hold
 * @reported: keys that were debounced, and have not been seen released since
 * @next_sample: when the keys are next tested, or 0 while there is nothing to find
 * @second: that test is the second of its cycle
 */
struct max6959_state {
	u8 reported;
	ktime_t next_sample;
	bool second;
};

/* Table 8. */
static const char *const hex_font[] = {
	"abcdef", "bc", "abdeg", "abcdg", "bcfg", "acdfg", "acdefg", "abc",
	"abcdefg", "abcdfg", "abcefg", "cdefg", "adef", "bcdeg", "adefg", "aefg",
};

static bool has_ports(const struct sim_chip *chip)
{
	return chip->part->features & SIM_HAS_PORTS;
}

static unsigned int scanned_digits(const struct sim_chip *chip)
{
	return chip->regs[DISPLAY_TEST] & 1 ? 4 : (chip->regs[SCAN_LIMIT] & 3) + 1;
}

static bool is_running(const struct sim_chip *chip)
{
	return (chip->regs[CONFIGURATION] | chip->regs[DISPLAY_TEST]) & 1;
}

static void max6959_power_up(struct sim_chip *chip)
{
	chip->regs[INTENSITY] = chip->options & OPTION_OTHER_INTENSITY ? 0x04 : 0x03;
	chip->regs[SCAN_LIMIT] = 0x03;
	chip->regs[PORTS] = 0x80;
}

/* As a segment output, IRQ/SEG9 sources 23 mA from V+ for SEG4 to SEG7. */
static bool drives_host_pin(const struct sim_chip *chip)
{
	u8 segments = chip->regs[DISPLAY_TEST] & 1 ? 0xf : chip->regs[SEGMENTS] >> 4;

	if (chip->irq_wire == SIM_NO_WIRE && !(chip->options & OPTION_HOST_ON_IRQ_PIN))
		return false;

	return has_ports(chip) && chip->regs[PORTS] & 0x80 && is_running(chip) &&
	       segments & (BIT(scanned_digits(chip)) - 1);
}

static void write_register(struct sim_chip *chip, u8 reg, u8 value)
{
	switch (reg) {
	case 0x00:
	case KEY_DEBOUNCED:
	case KEY_PRESSED:
		break;
	case CONFIGURATION:
		if (value & 0x20)
			memset(chip->regs + DIGIT0, 0, 5);
		chip->regs[reg] = value & 1;
		break;
	case PORTS:
		if (has_ports(chip))
			chip->regs[reg] = value & 0xf8;
		else
			sim_object(chip, "it has no port register");
		break;
	case DECODE_MODE ... SCAN_LIMIT:
	case DISPLAY_TEST:
	case DIGIT0 ... SEGMENTS:
		chip->regs[reg] = value;
		break;
	default:
		sim_object(chip, "register 0x%02x must not be written", reg);
	}
}

static void max6959_write(struct sim_chip *chip, u8 reg, u8 value)
{
	bool drove = drives_host_pin(chip);

	write_register(chip, reg, value);
	if (!drove && drives_host_pin(chip))
		sim_object(chip, "IRQ/SEG9 sources 23 mA into a pin of the host");
}

static void max6959_junk(struct sim_chip *chip, struct rnd_state *random)
{
	unsigned int reg;

	for (reg = DIGIT0; reg <= SEGMENTS; reg++)
		chip->regs[reg] = prandom_u32_state(random);
	for (reg = DECODE_MODE; reg <= SCAN_LIMIT; reg++)
		chip->regs[reg] = prandom_u32_state(random);
	chip->regs[CONFIGURATION] = prandom_u32_state(random) % 4 != 0;
	chip->regs[DISPLAY_TEST] = prandom_u32_state(random) % 8 == 0;
	if (has_ports(chip)) {
		chip->regs[PORTS] = prandom_u32_state(random) & 0xf8;
		chip->regs[KEY_DEBOUNCED] = prandom_u32_state(random);
	}
}

static u8 max6959_read(struct sim_chip *chip, u8 reg)
{
	u8 value = chip->regs[reg];

	if (!has_ports(chip))
		return reg == PORTS ? 0xff : value;

	if (reg == CONFIGURATION)
		value |= 0x02;
	if (reg == PORTS)
		value |= (chip->inputs & 3) << 1 | !!chip->regs[KEY_DEBOUNCED];
	if (reg == KEY_DEBOUNCED)
		chip->regs[reg] = 0;

	return value;
}

static u8 max6959_next(struct sim_chip *chip, u8 reg)
{
	return reg == 0x7f ? reg : reg + 1;
}

/* KEY0 to KEY3 join DIG0 to DIG3 to INPUT1, and KEY4 to KEY7 join them to INPUT2. */
static u8 visible_keys(const struct sim_chip *chip)
{
	u8 digits = BIT(scanned_digits(chip)) - 1;

	if (!is_running(chip) && !(chip->options & OPTION_SCANS_IN_SHUTDOWN))
		return 0;

	return chip->keys & ((chip->regs[PORTS] & 0x08 ? digits : 0) |
			     (chip->regs[PORTS] & 0x10 ? digits << 4 : 0));
}

static void sample_keys(struct sim_chip *chip)
{
	struct max6959_state *state = chip->state;
	u8 pressed = visible_keys(chip);
	u8 debounced = state->second ? pressed & chip->regs[KEY_PRESSED] & ~state->reported : 0;
	unsigned int key;

	if (state->second && chip->options & OPTION_KEYS_ARE_TAPPED)
		chip->keys &= ~state->reported;

	state->reported = (state->reported | debounced) & pressed;
	chip->regs[KEY_PRESSED] = pressed;
	chip->regs[KEY_DEBOUNCED] |= debounced;
	for (key = 0; key < SIM_NUM_KEYS; key++)
		chip->stats.presses[key] += !!(debounced & BIT(key));
}

static ktime_t max6959_advance(struct sim_chip *chip, ktime_t now)
{
	struct max6959_state *state = chip->state;
	u32 phase;

	if (state->next_sample && now >= state->next_sample)
		sample_keys(chip);

	state->next_sample = 0;
	if (!visible_keys(chip) && !chip->regs[KEY_PRESSED])
		return KTIME_MAX;

	div_u64_rem(now, KEYSCAN_NS, &phase);
	state->second = phase < SECOND_TEST_NS;
	state->next_sample = now - phase + (state->second ? SECOND_TEST_NS : KEYSCAN_NS);

	return state->next_sample;
}

/* The pin is open drain, with a pull-up. */
static bool max6959_irq_level(struct sim_chip *chip)
{
	switch (chip->regs[PORTS] >> 5) {
	case 0:
		return false;
	case 2:
		return !chip->regs[KEY_DEBOUNCED];
	case 3:
		return chip->regs[KEY_DEBOUNCED];
	default:
		return true;
	}
}

static bool segment_is_set(const struct sim_chip *chip, unsigned int output)
{
	unsigned int digit = output / 7, segment = output % 7;

	if (output >= 28)
		return chip->regs[SEGMENTS] & BIT(output - 28);
	if (chip->regs[DECODE_MODE] & BIT(digit))
		return strchr(hex_font[chip->regs[DIGIT0 + digit] & 0x0f], 'a' + segment);

	return chip->regs[DIGIT0 + digit] & (0x40 >> segment);
}

static struct sim_light max6959_light(struct sim_chip *chip, unsigned int output)
{
	unsigned int slot = output < 28 ? output / 7 : output % 4;

	if (output == SIM_IRQ_OUTPUT)
		return sim_lit(64, !max6959_irq_level(chip));

	/* SEG4 to SEG7 are driven by the IRQ/SEG9 pin. */
	if (!is_running(chip) || slot >= scanned_digits(chip) ||
	    (output >= 32 && !(chip->regs[PORTS] & 0x80)))
		return sim_lit(0, 0);
	if (chip->regs[DISPLAY_TEST] & 1)
		return sim_lit(28, 1);

	return sim_lit(min((chip->regs[INTENSITY] & 0x3f) + 1, 63), segment_is_set(chip, output));
}

const struct sim_model sim_max6959 = {
	.full_duty = 64,
	.state_size = sizeof(struct max6959_state),
	.power_up = max6959_power_up,
	.junk = max6959_junk,
	.write = max6959_write,
	.read = max6959_read,
	.next = max6959_next,
	.advance = max6959_advance,
	.light = max6959_light,
	.irq_level = max6959_irq_level,
};
