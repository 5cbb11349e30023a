// SPDX-License-Identifier: GPL-2.0-only
/*
 * The models of the chains on SPI against their datasheets, with no driver.
 */

#include <linux/delay.h>
#include <linux/string.h>

#include "rig.h"

#define EXPECT_LIGHT(output, light) KUNIT_EXPECT_EQ(test, light, rig_light(rig, output))

static u8 clock_in(struct rig *rig, u8 byte)
{
	raw_spin_lock_irq(&sim_lock);
	byte = rig->chip->part->model->shift(rig->chip, byte);
	raw_spin_unlock_irq(&sim_lock);

	return byte;
}

static bool clock_bit_in(struct rig *rig, bool bit)
{
	raw_spin_lock_irq(&sim_lock);
	bit = rig->chip->part->model->clock(rig->chip, bit);
	raw_spin_unlock_irq(&sim_lock);

	return bit;
}

static void max6971_is_transparent_while_le_is_high(struct kunit *test)
{
	struct rig *rig = rig_create(test, "max6971", 1, RIG_BURSTS);

	clock_in(rig, 0x80);
	clock_in(rig, 0x01);
	EXPECT_LIGHT(0, 0);
	sim_command(rig->chip, "le 1");
	EXPECT_LIGHT(0, SIM_PWM_FULL);
	EXPECT_LIGHT(15, SIM_PWM_FULL);

	KUNIT_EXPECT_EQ(test, 0x80, clock_in(rig, 0));
	EXPECT_LIGHT(8, SIM_PWM_FULL);
	sim_command(rig->chip, "le 0");
	clock_in(rig, 0);
	EXPECT_LIGHT(8, SIM_PWM_FULL);
	sim_command(rig->chip, "oe 1");
	EXPECT_LIGHT(8, 0);
}

static void dout_changes_with_the_edge_that_the_datasheet_names(struct kunit *test)
{
	static const struct {
		const char *part;
		unsigned int edges;
	} rows[] = { { "max6971", 16 }, { "max7219", 17 } };
	unsigned int i, edges;

	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		struct rig *rig = rig_create(test, rows[i].part, 1, RIG_BURSTS);

		for (edges = 1; edges < 20 && !clock_bit_in(rig, edges == 1); edges++)
			;
		KUNIT_EXPECT_EQ_MSG(test, rows[i].edges, edges, "%s", rows[i].part);
	}
}

static void tlc5916_misses_a_latch_only_if_one_clock_can_see_a_pulse(struct kunit *test)
{
	static const struct {
		unsigned int pulse_ns, bit_ns;
		bool misses;
	} rows[] = {
		{ 392, 1000, true }, { 1999, 1000, true }, { 2001, 1000, false },
		{ 392, 100, false }, { 19607, 1000, false }, { 19607, 10000, true },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		struct rig *rig = rig_create(test, "tlc5916", 1, RIG_BURSTS);

		clock_in(rig, 0);
		sim_command(rig->chip, "le 1; le 0");
		rig->chip->oe_low = 1;
		rig->chip->oe_pulse_ns = rows[i].pulse_ns;
		rig->chip->bit_ns = rows[i].bit_ns;
		clock_in(rig, 1);
		sim_command(rig->chip, "le 1; le 0");
		EXPECT_LIGHT(0, !rows[i].misses);
		KUNIT_EXPECT_EQ(test, rows[i].misses, rig->chip->objections);
	}
}

/* @frames has bytes in hexadecimal, in the order of the wire, and a bar where LOAD rises. */
static void send(struct rig *rig, const char *frames)
{
	u8 byte;

	while (*(frames = skip_spaces(frames))) {
		sim_command(rig->chip, "le 0");
		if (hex2bin(&byte, frames, 1)) {
			sim_command(rig->chip, "le 1");
			frames++;
		} else {
			clock_in(rig, byte);
			frames += 2;
		}
	}
}

static void send_word(struct rig *rig, u8 address, u8 data)
{
	char frame[8];

	snprintf(frame, sizeof(frame), "%02x%02x|", address, data);
	send(rig, frame);
}

/* Return: the LEDs of one chip that are lit, with DIG0 in the lowest byte. */
static u64 lit(struct rig *rig, unsigned int chip)
{
	unsigned int output;
	u64 leds = 0;

	for (output = 0; output < 64; output++)
		leds |= (u64)!!rig_light(rig, 64 * chip + output) << output;

	return leds;
}

/* Return: a chain that runs, with all digits scanned and blank. */
static struct rig *running(struct kunit *test, const char *part, unsigned int chips)
{
	struct rig *rig = rig_create(test, part, chips, RIG_BURSTS);
	unsigned int base, digit;

	for (base = 0; base < 16 * chips; base += 16) {
		for (digit = 1; digit <= 8; digit++)
			sim_command(rig->chip, "poke %u 0", base + digit);
		sim_command(rig->chip, "poke %u 7; poke %u 1", base + 0xb, base + 0xc);
	}

	return rig;
}

static void max7219_powers_up_dark_with_one_digit_of_junk(struct kunit *test)
{
	struct rig *rig = running(test, "max7219", 1);

	send(rig, "09ff| 0a0f| 0f01|");
	sim_command(rig->chip, "power 0; power 1");
	KUNIT_EXPECT_EQ(test, 0, lit(rig, 0));
	KUNIT_EXPECT_EQ(test, 0, rig->chip->objections);

	send(rig, "0181| 0c01|");
	KUNIT_EXPECT_EQ(test, 0x81, lit(rig, 0));
	EXPECT_LIGHT(0, 1);
	KUNIT_EXPECT_EQ(test, 1, rig->chip->objections);

	send(rig, "0b07|");
	KUNIT_EXPECT_NE(test, 0, lit(rig, 0) >> 8);
}

/* Return: a digit's register with those segments lit, by Table 6. */
static u8 segments(const char *names)
{
	u8 bits = 0;

	for (; *names; names++)
		bits |= *names == '.' ? 0x80 : 0x40 >> (*names - 'a');

	return bits;
}

static void max7219_decodes_by_tables_4_and_5(struct kunit *test)
{
	static const char *const font[] = {
		"abcdef", "bc", "abdeg", "abcdg", "bcfg", "acdfg", "acdefg", "abc", "abcdefg",
		"abcdfg", "g", "adefg", "bcefg", "def", "abefg", "",
	};
	struct rig *rig = running(test, "max7219", 1);
	unsigned int data;

	send(rig, "0902|");
	for (data = 0; data < 256; data++) {
		send_word(rig, 1, data);
		send_word(rig, 2, data);
		KUNIT_EXPECT_EQ(test, (segments(font[data % 16]) | (data & 0x80)) << 8 | data,
				lit(rig, 0));
	}
}

static void max7219_and_max7221_dim_by_table_7(struct kunit *test)
{
	static const u8 in_32nds[] = { 1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31 };
	static const u8 in_16ths[] = { 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 15 };
	unsigned int is_max7221, code;

	for (is_max7221 = 0; is_max7221 < 2; is_max7221++) {
		struct rig *rig = running(test, is_max7221 ? "max7221" : "max7219", 1);

		send(rig, "0880|");
		for (code = 0; code < 16; code++) {
			send_word(rig, 0xfa, 0xf0 | code);
			EXPECT_LIGHT(63, is_max7221 ? 2 * in_16ths[code] : in_32nds[code]);
		}

		/* The test overrides all, and alters nothing. */
		send(rig, "0a00| 0cfe| 0b00| 0f01|");
		KUNIT_EXPECT_EQ(test, U64_MAX, lit(rig, 0));
		EXPECT_LIGHT(20, is_max7221 ? 30 : 31);
		send(rig, "0ffe|");
		KUNIT_EXPECT_EQ(test, 0, lit(rig, 0));
		send(rig, "0b07| 0c01|");
		KUNIT_EXPECT_EQ(test, BIT_ULL(63), lit(rig, 0));
	}
}

static void max7219_scans_by_table_8_and_minds_table_9(struct kunit *test)
{
	unsigned int limit, digit;

	for (limit = 0; limit < 8; limit++) {
		struct rig *rig = running(test, "max7219", 1);

		for (digit = 1; digit <= 8; digit++)
			send_word(rig, digit, 0xff);
		send_word(rig, 0xb, 0xf8 | limit);
		KUNIT_EXPECT_EQ(test, GENMASK_ULL(8 * limit + 7, 0), lit(rig, 0));
		KUNIT_EXPECT_EQ(test, limit < 3, rig->chip->objections);
	}
}

static void max7219_blames_no_host_for_a_power_cut_between_its_words(struct kunit *test)
{
	struct rig *rig = running(test, "max7219", 1);

	rig_need_exact_time(test);
	rig->chip->stats.last_ns = ktime_get_ns();
	sim_command(rig->chip, "power 0; power 1");
	send(rig, "0c01| 0c00|");
	KUNIT_EXPECT_EQ(test, 0, rig->chip->objections);

	fsleep(20000);
	send(rig, "0c01|");
	KUNIT_EXPECT_EQ(test, 1, rig->chip->objections);
}

static void only_the_max7219_shifts_a_neighbours_bytes(struct kunit *test)
{
	unsigned int is_max7221;

	for (is_max7221 = 0; is_max7221 < 2; is_max7221++) {
		struct rig *rig = running(test, is_max7221 ? "max7221" : "max7219", 1);

		send(rig, "0111|");
		clock_in(rig, 0x02);
		clock_in(rig, 0x22);
		KUNIT_EXPECT_EQ(test, 0x11, lit(rig, 0));
		send(rig, "|");
		KUNIT_EXPECT_EQ(test, is_max7221 ? 0x11 : 0x2211, lit(rig, 0));
	}
}

static void max7219_takes_the_last_16_bits_of_any_frame(struct kunit *test)
{
	struct rig *rig = running(test, "max7219", 1);

	/* A long frame: what fell out of DOUT is not executed. */
	send(rig, "0a 03 5b|");
	KUNIT_EXPECT_EQ(test, 0x5b0000, lit(rig, 0));
	EXPECT_LIGHT(16, 1);

	/* A short one: the last data is now an address, whose upper half does not count. */
	send(rig, "012f| 03|");
	KUNIT_EXPECT_EQ(test, U64_MAX, lit(rig, 0));
	send(rig, "0f00|");
	KUNIT_EXPECT_EQ(test, 0x5b002f, lit(rig, 0));

	/* The no-op, and the addresses that Table 2 lacks. */
	send(rig, "00ff| 0dff| 0eff| 0d00| 0e00| f000|");
	KUNIT_EXPECT_EQ(test, 0x5b002f, lit(rig, 0));
	EXPECT_LIGHT(0, 1);

	/* One clock too many. */
	sim_command(rig->chip, "le 0");
	send(rig, "0221");
	sim_command(rig->chip, "clock; le 1");
	KUNIT_EXPECT_EQ(test, 0x425b002f, lit(rig, 0));
	KUNIT_EXPECT_EQ(test, 0, rig->chip->objections);
}

static void max7219_chains_give_the_last_word_to_the_nearest_chip(struct kunit *test)
{
	struct rig *rig = running(test, "max7219", 3);
	unsigned int chip;

	send(rig, "0304 0202 0101|");
	for (chip = 0; chip < 3; chip++)
		KUNIT_EXPECT_EQ(test, BIT_ULL(9 * chip), lit(rig, chip));

	/* In a short frame the far chip executes the word that the near one had. */
	send(rig, "0000 0000|");
	KUNIT_EXPECT_EQ(test, 0x040001, lit(rig, 2));

	/* In a long one the first word passes through. */
	send(rig, "0f01 0e01 0d01 0880|");
	KUNIT_EXPECT_EQ(test, BIT_ULL(63) | 1, lit(rig, 0));
	KUNIT_EXPECT_EQ(test, 0x0200, lit(rig, 1));
	KUNIT_EXPECT_EQ(test, 0x040001, lit(rig, 2));
	KUNIT_EXPECT_EQ(test, 0x04, rig->chip->regs[2 * 16 + 3]);
}

static struct kunit_case chain_model_cases[] = {
	KUNIT_CASE(max6971_is_transparent_while_le_is_high),
	KUNIT_CASE(dout_changes_with_the_edge_that_the_datasheet_names),
	KUNIT_CASE(tlc5916_misses_a_latch_only_if_one_clock_can_see_a_pulse),
	KUNIT_CASE(max7219_powers_up_dark_with_one_digit_of_junk),
	KUNIT_CASE(max7219_decodes_by_tables_4_and_5),
	KUNIT_CASE(max7219_and_max7221_dim_by_table_7),
	KUNIT_CASE(max7219_scans_by_table_8_and_minds_table_9),
	KUNIT_CASE(max7219_blames_no_host_for_a_power_cut_between_its_words),
	KUNIT_CASE(only_the_max7219_shifts_a_neighbours_bytes),
	KUNIT_CASE(max7219_takes_the_last_16_bits_of_any_frame),
	KUNIT_CASE(max7219_chains_give_the_last_word_to_the_nearest_chip),
	{ }
};

static struct kunit_suite chain_model_suite = {
	.name = "max69xx-chain-models",
	.test_cases = chain_model_cases,
};

kunit_test_suite(chain_model_suite);
