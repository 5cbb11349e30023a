// SPDX-License-Identifier: GPL-2.0-only
/*
 * Chains of the MAX7219 and MAX7221.
 */

#include <pthread.h>

#include "chain.h"
#include "display.h"
#include "faults.h"
#include "harness.h"

#define REGISTERS	13
/* What the nodes with GREETING show. */
#define GREETING	"HELP 1.2"
/* The dimmer starts at 4, which is the fourth intensity. */
#define START_DUTY	7

enum { DECODE_MODE = 0x9, INTENSITY, SCAN_LIMIT, SHUTDOWN, DISPLAY_TEST = 0xf };

static int frame_size(struct chip *chip)
{
	return chip->outputs / 8;
}

static bool shows(struct chip *chip, const unsigned char *frame)
{
	settle();

	return pins_show(chip, frame);
}

static bool is_dark(struct chip *chip)
{
	static const unsigned char nothing[LONGEST_FRAME];

	return shows(chip, nothing);
}

static int write_frame(struct chip *chip, const unsigned char *frame)
{
	return try_write(attr(chip, "frame"), frame, frame_size(chip));
}

/* Return: the character on a digit that has a in bit 6 and g in bit 0. */
static char character_on(unsigned char digit)
{
	int segment, segments = 0;

	for (segment = 0; segment < 7; segment++)
		segments |= (digit >> (6 - segment) & 1) << segment;

	return character(segments);
}

/* Return: what common boards read side by side, without the blanks at the end. */
static const char *reading(struct chip *chip)
{
	unsigned char frame[LONGEST_FRAME];
	char line[2 * LONGEST_FRAME];
	int place, length = 0;

	settle();
	frame_at_pins(chip, frame);
	for (place = 0; place < frame_size(chip); place++) {
		unsigned char digit = frame[place / 8 * 8 + 7 - place % 8];

		line[length++] = character_on(digit);
		if (digit & BIT(7))
			line[length++] = '.';
	}
	while (length && line[length - 1] == ' ')
		length--;

	return text("%.*s", length, line);
}

static const char *say(struct chip *chip, const char *message)
{
	put(linedisp(chip, "message"), "%s", message);

	return reading(chip);
}

/* Return: the duty of the lit outputs, 0 with none, or -1 if they differ. */
static int brightness(struct chip *chip)
{
	struct sim_light lights[MAX_OUTPUTS];
	int output, common = 0;

	settle();
	look(chip, "outputs", lights);
	for (output = 0; output < chip->outputs; output++) {
		if (common && lights[output].duty && lights[output].duty != common)
			return -1;
		common = common ?: lights[output].duty;
	}

	return common;
}

/* Return: how often, since clear(), an output got brighter, and brighter than it is now. */
static int flashes(struct chip *chip)
{
	struct sim_light now[MAX_OUTPUTS], before[MAX_OUTPUTS] = { };
	const struct sim_event *event;
	int flashed = 0;
	size_t count;

	settle();
	look(chip, "outputs", now);
	for (count = trace(chip, &event); count; count--, event++) {
		flashed += event->moment && event->light.duty > before[event->output].duty &&
			   event->light.duty > now[event->output].duty;
		before[event->output] = event->light;
	}

	return flashed;
}

/* Waits until no healing is due, and starts the counters. */
static struct chip *at_rest(struct chip *chip)
{
	sleep_ms(HEALED_MS);
	clear(chip);

	return chip;
}

TEST(the_common_board_needs_only_its_compatible)
{
	/* As the boot left it, so it was its modalias that loaded the driver. */
	struct chip *chip = chip_named("board");

	ASSERT_TRUE(is_dark(chip));
	ASSERT_EQ(8, get_int(linedisp(chip, "num_chars")));
	ASSERT_STREQ("01234567", say(chip, "01234567\n"));
	ASSERT_STREQ("8.9.-HELP0.", say(chip, "8.9.-HELP0."));
	ASSERT_EQ(START_DUTY, brightness(chip));

	/* Segments b and c of DIG7, with no help from the decoder, and all eight scanned. */
	say(chip, "1");
	ASSERT_EQ(0x30ULL << 56, lit(chip));
	ASSERT_EQ(0, reg(chip, DECODE_MODE));
	ASSERT_EQ(7, reg(chip, SCAN_LIMIT));

	/* The dimmer. */
	ASSERT_EQ(1, count_paths(attr(chip, "leds/*")));
}

TEST(the_clock_is_10_mhz_at_most)
{
	struct chip *chip = powered("max7221");

	bind_chip(chip);
	ASSERT_EQ(10000000, stats(chip).hz);

	chip = powered("board");
	bind_chip(chip);
	ASSERT_EQ(1000000, stats(chip).hz);
}

/* The other tests count on both. Here spidev stands in for a careless driver. */
TEST(the_model_objects_to_a_fast_clock_and_an_early_wake)
{
	struct chip *chip = chip_named("abused");
	const char *log;

	log_skip();
	sleep_ms(20);
	ASSERT_EQ(0, try_write(text("/dev/spidev%s", chip->device + strlen("spi")),
			       "\x0c\x01\x00\x00", 4));
	log = log_read();
	ASSERT_HAS(log, "11000000 Hz is too fast");
	ASSERT_HAS(log, "chip 1 runs with only 1 of its digits scanned");
	ASSERT_FALSE(is_dark(chip));
}

TEST(the_bytes_of_a_frame_are_the_digit_registers)
{
	static const char *const nodes[] = { "board", "max7221", "four", "longest", "banged" };
	unsigned char frame[LONGEST_FRAME], back[LONGEST_FRAME + 1];
	int i, round;

	seed(7219);
	for (i = 0; i < ARRAY_SIZE(nodes); i++) {
		struct chip *chip = fresh(nodes[i]);

		for (round = 0; round < 3; round++) {
			random_frame(chip, frame);
			ASSERT_EQ(0, write_frame(chip, frame));
			ASSERT_TRUE(pins_show(chip, frame));
			ASSERT_EQ(frame[7], reg(chip, 8));
			ASSERT_EQ(frame_size(chip),
				  get_bytes(attr(chip, "frame"), back, sizeof(back)));
			ASSERT_EQ(0, memcmp(frame, back, frame_size(chip)));
		}

		ASSERT_EQ(-EINVAL, try_write(attr(chip, "frame"), back, frame_size(chip) - 1));
		ASSERT_TRUE(shows(chip, frame));
		unbind_chip(chip);
	}
}

TEST(any_output_can_be_an_led)
{
	static const int outputs[] = { 0, 63, 64, 4095 };
	struct chip *chip = fresh("longest");
	int i;

	for (i = 0; i < ARRAY_SIZE(outputs); i++) {
		unsigned char frame[LONGEST_FRAME] = { };

		frame[outputs[i] / 8] = 1 << outputs[i] % 8;
		ASSERT_EQ(1, get_int(led(chip, outputs[i], "max_brightness")));
		set(chip, outputs[i], 1);
		ASSERT_TRUE(shows(chip, frame));
		set(chip, outputs[i], 0);
	}
	ASSERT_TRUE(is_dark(chip));
	unbind_chip(chip);
}

TEST(there_are_no_gpios)
{
	ASSERT_HAS(probe_refusal("with_lines"), "gpio-controller");
}

TEST(text_has_every_digit_that_no_led_uses)
{
	struct chip *chip = fresh("greeting");

	ASSERT_STREQ(GREETING, reading(chip));
	ASSERT_STREQ("0123456789-HELP.0", say(chip, "0123456789-HELP.0"));

	/* The LEDs are on the last digit of one board, and on the first point of the next. */
	chip = fresh("mixed");
	ASSERT_EQ(14, get_int(linedisp(chip, "num_chars")));
	ASSERT_STREQ("0123456  .789HELP", say(chip, "0123456789HELP"));
	set(chip, 127, 0);
	set(chip, 3, 1);
	ASSERT_STREQ("0123456_ 789HELP", reading(chip));
}

TEST(text_follows_the_described_wiring)
{
	struct chip *chip = fresh("wired");
	unsigned char frame[16] = { };

	/* The spare of each digit is its bit 0. */
	frame[0] = glyph('7') << 1 | 1;
	frame[9] = glyph('4') << 1 | 1;
	frame[2] = glyph('2') << 1;
	put(linedisp(chip, "message"), "7.4:2");
	ASSERT_TRUE(shows(chip, frame));
}

TEST(the_last_of_message_and_frame_wins)
{
	struct chip *chip = fresh("board");
	unsigned char frame[8] = { 1, 2, 3, 4, 5, 6, 7, 8 };

	put(linedisp(chip, "scroll_step_ms"), "1000");
	ASSERT_STREQ("01234567", say(chip, "0123456789"));
	sleep_ms(1500);
	ASSERT_STREQ("12345678", reading(chip));

	ASSERT_EQ(0, write_frame(chip, frame));
	sleep_ms(2500);
	ASSERT_TRUE(shows(chip, frame));
	ASSERT_STREQ("1", say(chip, "1"));
}

TEST(the_dimmer_has_shutdown_and_each_distinct_intensity)
{
	int is_max7221, level;

	for (is_max7221 = 0; is_max7221 < 2; is_max7221++) {
		struct chip *chip = fresh(is_max7221 ? "max7221" : "board");
		int highest = is_max7221 ? 15 : 16;

		ASSERT_EQ(highest, get_int(led(chip, DIMMER, "max_brightness")));
		ASSERT_EQ(4, get_int(led(chip, DIMMER, "brightness")));
		say(chip, GREETING);
		for (level = highest; level; level--) {
			set(chip, DIMMER, level);
			ASSERT_EQ(2 * level - !is_max7221, brightness(chip));
		}

		set(chip, DIMMER, 0);
		ASSERT_TRUE(is_dark(chip));
		ASSERT_EQ(0, reg(chip, SHUTDOWN));
		set(chip, DIMMER, 1);
		ASSERT_STREQ(GREETING, reading(chip));
	}
}

TEST(the_dimmer_starts_as_described)
{
	ASSERT_EQ(17, brightness(fresh("bright")));
	ASSERT_TRUE(is_dark(fresh("dark")));
	/* A node that says nothing of its level. */
	ASSERT_EQ(START_DUTY, brightness(fresh("retained")));
}

TEST(the_display_test_lights_everything)
{
	struct chip *chip = fresh("greeting");
	unsigned char all[16];

	memset(all, 0xff, sizeof(all));
	put(attr(chip, "display_test"), "1\n");
	ASSERT_EQ(-EINVAL, try_put(attr(chip, "display_test"), "2"));
	ASSERT_EQ(1, get_int(attr(chip, "display_test")));
	ASSERT_TRUE(shows(chip, all));
	ASSERT_EQ(31, brightness(chip));

	/* Neither the dimmer nor the healing ends one that was asked for. */
	clear(chip);
	set(chip, DIMMER, 0);
	sleep_ms(HEALED_MS);
	set(chip, DIMMER, 4);
	sleep_ms(HEALED_MS);
	ASSERT_EQ(0, changes(chip));

	suspend(20);
	ASSERT_EQ(0, lit_asleep(chip));
	ASSERT_TRUE(shows(chip, all));
	put(attr(chip, "display_test"), "0");
	ASSERT_STREQ(GREETING, reading(chip));
	ASSERT_EQ(START_DUTY, brightness(chip));

	put(attr(chip, "display_test"), "1");
	unbind_chip(chip);
	ASSERT_TRUE(is_dark(chip));
}

/* Seed 0 stands for the junk of a power-up; with the others a chip may be lit already. */
TEST(no_junk_shows_at_the_probe)
{
	int junk;

	for (junk = 0; junk <= 20; junk++) {
		struct chip *chip = powered("greeting");

		if (junk)
			sim(chip, "junk %d; clear", junk);
		bind_chip(chip);
		ASSERT_STREQ(GREETING, reading(chip));
		ASSERT_EQ(START_DUTY, brightness(chip));
		ASSERT_EQ(0, flashes(chip));
	}
}

TEST(no_junk_shows_after_a_power_cut_in_suspend)
{
	static const char *const nodes[] = { "greeting", "retained" };
	int i;

	for (i = 0; i < ARRAY_SIZE(nodes); i++) {
		struct chip *chip = at_rest(fresh(nodes[i]));

		suspend(20);
		ASSERT_EQ(i, !!lit_asleep(chip));
		sim(chip, "asleep power 0; power 1");
		suspend(20);
		ASSERT_STREQ(GREETING, reading(chip));
		ASSERT_EQ(0, flashes(chip));
	}
}

/* The model also objects to a wake with one digit scanned, which fails the suite. */
TEST(a_chip_wakes_only_at_the_end_of_a_whole_rewrite)
{
	struct chip *chip = fresh("greeting");
	int reset;

	for (reset = 0; reset < 2; reset++) {
		set(chip, DIMMER, 0);
		at_rest(chip);
		if (reset)
			sim(chip, "power 0; power 1");
		set(chip, DIMMER, 2);
		ASSERT_STREQ(GREETING, reading(chip));
		ASSERT_EQ(3, brightness(chip));
		ASSERT_EQ(0, flashes(chip));
		ASSERT_LE(REGISTERS, stats(chip).latches);
		ASSERT_EQ(history(chip, 60).first_edge_ns, history(chip, 60).last_edge_ns);
		ASSERT_LE(stats(chip).last_ns, history(chip, 60).first_edge_ns);
	}
}

TEST(no_write_wakes_a_chip_that_was_reset_into_junk)
{
	struct chip *chip = at_rest(fresh("greeting"));

	sim(chip, "power 0; power 1; clear");
	set_now(chip, DIMMER, 9);
	say(chip, "12");
	sleep_ms(HEALED_MS);
	ASSERT_STREQ("12", reading(chip));
	ASSERT_EQ(17, brightness(chip));
	ASSERT_EQ(0, flashes(chip));
}

/* Words that would start the display test, and light digits. */
static void make_noise(struct chip *chip, int count)
{
	static const char words[] = "\x0f\x01\x0f\x01\x01\xff\x02\xff";

	while (count--)
		write_to_neighbour(chip, words, 4 + count % 5);
}

static void *keep_busy(void *chip)
{
	make_noise(chip, 300);

	return NULL;
}

TEST(a_busy_neighbour_never_shows)
{
	static const char *const nodes[] = { "shared", "shared_7221" };
	unsigned char frame[16];
	pthread_t neighbour;
	int i, output;

	for (i = 0; i < ARRAY_SIZE(nodes); i++) {
		struct chip *chip = fresh(nodes[i]);

		memset(frame, 0, sizeof(frame));
		ASSERT_EQ(0, write_frame(chip, frame));
		clear(chip);
		pthread_create(&neighbour, NULL, keep_busy, chip);
		for (output = 0; output < 128; output++) {
			frame[output / 8] |= 1 << output % 8;
			ASSERT_EQ(0, write_frame(chip, frame));
			ASSERT_TRUE(shows(chip, frame));
		}
		pthread_join(neighbour, NULL);
		sleep_ms(HEALED_MS);
		ASSERT_EQ(128, changes(chip));
	}
}

TEST(nor_does_it_across_a_suspend_or_an_unbind)
{
	struct chip *chip = fresh("retained");

	make_noise(chip, 1);
	suspend(20);
	make_noise(chip, 1);
	unbind_chip(chip);
	make_noise(chip, 1);
	ASSERT_STREQ(GREETING, reading(chip));
	ASSERT_EQ(0, changes(chip));
	bind_chip(chip);
	ASSERT_STREQ(GREETING, reading(chip));
	ASSERT_EQ(0, flashes(chip));

	chip = fresh("shared");
	make_noise(chip, 1);
	unbind_chip(chip);
	make_noise(chip, 1);
	ASSERT_TRUE(is_dark(chip));
	bind_chip(chip);
	ASSERT_STREQ(GREETING, reading(chip));
	ASSERT_EQ(0, flashes(chip));

	/* It was in the shift registers, where one bare edge would have shown it. */
	make_noise(chip, 1);
	sim(chip, "le 0; le 1");
	ASSERT_EQ(31, brightness(chip));
}

TEST(a_write_heals_every_register_within_a_second)
{
	static const int addresses[REGISTERS] = {
		1, 2, 3, 4, 5, 6, 7, 8, DECODE_MODE, INTENSITY, SCAN_LIMIT, SHUTDOWN, DISPLAY_TEST,
	};
	const char *message = "8.8.8.8.8.8.8.8.8.8.8.8.8.8.8.8.";
	struct chip *chip = fresh("greeting");
	int i;

	say(chip, message);
	for (i = 0; i < 2 * REGISTERS; i++) {
		int address = 16 * (i % 2) + addresses[i / 2];

		at_rest(chip);
		sim(chip, "poke %d %d", address, reg(chip, address) ^ 0x81);
		ASSERT_NE(0, changes(chip));

		/* A write that changes nothing counts too. */
		if (i % 4 < 2)
			say(chip, message);
		else
			set(chip, DIMMER, 4);
		sleep_ms(HEALED_MS);
		ASSERT_STREQ(message, reading(chip));
		ASSERT_EQ(START_DUTY, brightness(chip));
	}
}

TEST(healing_is_one_rewrite_with_no_flicker)
{
	struct chip *chip = at_rest(fresh("greeting"));

	say(chip, "1");
	clear(chip);
	sleep_ms(HEALED_MS);
	ASSERT_EQ(REGISTERS, stats(chip).latches);
	ASSERT_EQ(0, changes(chip));

	clear(chip);
	sleep_ms(5000);
	ASSERT_EQ(0, stats(chip).bytes);
}

TEST(writes_that_keep_coming_do_not_put_the_healing_off)
{
	struct chip *chip = at_rest(fresh("greeting"));
	int step;

	sim(chip, "poke %d 1", 16 + DISPLAY_TEST);
	for (step = 0; step < 12; step++) {
		say(chip, text("%d", step));
		sleep_ms(100);
	}
	ASSERT_STREQ("11", reading(chip));
}

TEST(a_brown_out_at_the_first_light_heals)
{
	struct chip *chip = fresh("greeting");

	sim(chip, "power 0; power 1");
	sleep_ms(HEALED_MS);
	ASSERT_STREQ(GREETING, reading(chip));

	at_rest(chip);
	suspend(20);
	settle();
	sim(chip, "power 0; power 1");
	sleep_ms(HEALED_MS);
	ASSERT_STREQ(GREETING, reading(chip));

	set(chip, DIMMER, 0);
	at_rest(chip);
	set_now(chip, DIMMER, 16);
	sim(chip, "power 0; power 1");
	sleep_ms(HEALED_MS);
	ASSERT_STREQ(GREETING, reading(chip));
}

TEST(the_idle_check_heals_a_chip_that_is_left_alone)
{
	struct chip *chip = at_rest(fresh("checked"));
	int junk;

	sleep_ms(10 * 3000);
	ASSERT_BETWEEN(9 * REGISTERS, 11 * REGISTERS, stats(chip).latches);
	ASSERT_EQ(0, changes(chip));

	for (junk = 1; junk <= 5; junk++) {
		sim(chip, "junk %d", junk);
		sleep_ms(3000 + SLACK_MS);
		ASSERT_STREQ(GREETING, reading(chip));
		ASSERT_EQ(START_DUTY, brightness(chip));
	}

	/* The display test overrides shutdown, so a dark chip needs the check too. */
	set(chip, DIMMER, 0);
	at_rest(chip);
	sim(chip, "poke %d 1", DISPLAY_TEST);
	sleep_ms(3000 + SLACK_MS);
	ASSERT_TRUE(is_dark(chip));
	unbind_chip(chip);
}

TEST(what_no_led_retains_goes_dark_whatever_noise_did)
{
	struct chip *chip = at_rest(fresh("greeting"));

	sim(chip, "poke %d 1", DISPLAY_TEST);
	suspend(20);
	ASSERT_EQ(0, lit_asleep(chip));

	at_rest(chip);
	sim(chip, "poke %d 1", DISPLAY_TEST);
	unbind_chip(chip);
	ASSERT_TRUE(is_dark(chip));
}

TEST(the_words_of_a_torn_transfer_are_undone)
{
	struct chip *chip = fresh("four");
	unsigned char frame[32];
	int bytes;

	seed(20);
	for (bytes = 0; bytes < 8; bytes++) {
		random_frame(chip, frame);
		at_rest(chip);
		sim(chip, "fail 1 %d %d", bytes % 3, bytes);
		ASSERT_EQ(-EIO, write_frame(chip, frame));
		sleep_ms(50 + SLACK_MS);
		ASSERT_TRUE(shows(chip, frame));
		ASSERT_EQ(START_DUTY, brightness(chip));
	}
}

TEST(a_controller_must_hold_the_chip_select_for_a_word_of_every_chip)
{
	static const char *const nodes[] = { "fits", "fifo" };
	int i;

	for (i = 0; i < ARRAY_SIZE(nodes); i++) {
		const char *message = "0123456789 HELP 9876543210 HELP0";

		ASSERT_STREQ(message, say(fresh(nodes[i]), message));
	}

	ASSERT_HAS(probe_refusal("too_small"),
		   "takes 8 bytes, but the SPI controller holds the chip select for only 7");
	ASSERT_EQ(0, stats(chip_named("too_small")).bytes);
}

TEST(a_change_costs_the_loads_of_the_chip_that_changes_most)
{
	struct chip *chip = fresh("four");
	unsigned char frame[32] = { };
	int round, digit;

	seed(21);
	for (round = 0; round < 40; round++) {
		int changed[4] = { }, most = 0;

		for (digit = 0; digit < sizeof(frame); digit++) {
			if (pick(8) >= round % 9)
				continue;
			frame[digit] ^= 1 + pick(255);
			if (++changed[digit / 8] > most)
				most++;
		}

		at_rest(chip);
		ASSERT_EQ(0, write_frame(chip, frame));
		ASSERT_TRUE(shows(chip, frame));
		ASSERT_EQ(most, stats(chip).latches);
		ASSERT_EQ(most * 2 * 4, stats(chip).bytes);
	}

	at_rest(chip);
	set_now(chip, DIMMER, 9);
	ASSERT_EQ(1, stats(chip).latches);
}

TEST(counting_to_1000_takes_2400_bytes_at_most)
{
	struct chip *chip = at_rest(fresh("board"));
	int count;

	for (count = 1; count <= 1000; count++) {
		char number[12];

		sprintf(number, "%8d", count);
		ASSERT_STREQ(number, say(chip, number));
	}
	sleep_ms(HEALED_MS);

	/* 1,111 digits change, at a word each. */
	TH_LOG("%llu bytes", stats(chip).bytes);
	ASSERT_BETWEEN(2 * 1111, 2400, stats(chip).bytes);
}

TEST_HARNESS_MAIN
