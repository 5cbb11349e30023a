// SPDX-License-Identifier: GPL-2.0-only
/*
 * Text on the digits of a chain, and frames beside text. The board also has the
 * scoreboard of Documentation/displays.rst, whose scripts are in /job.
 */

#include "display.h"
#include "harness.h"

#define NONE	(-1)

/* How a row of digits is soldered. A digit starts at an output, and each mark is one. */
struct wiring {
	const char *node;
	int count;
	int digits[4];
	int points[4];
	int colons[4];
	int segments[7];
};

#define IN_ORDER	{ 0, 1, 2, 3, 4, 5, 6 }
#define NO_COLONS	{ NONE, NONE, NONE, NONE }
#define BYTES		{ 0, 8, 16, 24 }

static const struct wiring wirings[] = {
	{ "rewired", 3, { 24, 0, 16 }, { 28, 4, 20 }, NO_COLONS, { 7, 5, 3, 1, 0, 2, 6 } },
	{ "clock", 4, BYTES, { 7, NONE, 23, 31 }, { NONE, 15, NONE, NONE }, IN_ORDER },
	{ "borrowed", 4, BYTES, { 7, 15, NONE, 31 }, { NONE, 23, NONE, NONE }, IN_ORDER },
	{ "marked", 4, BYTES, { 15, 39, NONE, 7 }, { NONE, 47, NONE, NONE }, IN_ORDER },
	{ "mixed", 3, { 0, 8, 16 }, { 7, NONE, 23 }, NO_COLONS, IN_ORDER },
	{ "led-controller", 4, BYTES, { 7, NONE, 23, NONE }, { NONE, 15, NONE, NONE }, IN_ORDER },
	{ "bar", 4, { 0, 7, 14, 21 }, { 28, 29, 30, 31 }, NO_COLONS, IN_ORDER },
	/* All others. */
	{ NULL, 4, BYTES, { 7, 15, 23, 31 }, NO_COLONS, IN_ORDER },
};

static bool take(__u64 *outputs, int output)
{
	bool on = output != NONE && *outputs & BIT(output);

	if (on)
		*outputs &= ~BIT(output);

	return on;
}

/* Return: what @outputs read as, followed by " +N" for each other output that is lit. */
static const char *reading(struct chip *chip, __u64 outputs)
{
	const struct wiring *wiring = wirings;
	char seen[400] = "", *next = seen;
	int i, s, segments;

	while (wiring->node && strncmp(chip->node, wiring->node, strlen(wiring->node)))
		wiring++;

	for (i = 0; i < wiring->count; i++) {
		for (s = 0, segments = 0; s < 7; s++)
			segments |= take(&outputs, wiring->digits[i] + wiring->segments[s]) << s;
		*next++ = character(segments);
		if (take(&outputs, wiring->points[i]))
			*next++ = '.';
		if (take(&outputs, wiring->colons[i]))
			*next++ = ':';
	}
	for (i = 0; i < 64; i++)
		if (outputs & BIT(i))
			next += sprintf(next, " +%d", i);

	return text("%s", seen);
}

static const char *face(struct chip *chip)
{
	settle();

	return reading(chip, lit(chip));
}

static const char *say(struct chip *chip, const char *message)
{
	put(linedisp(chip, "message"), "%s", message);

	return face(chip);
}

static int frame_bytes(struct chip *chip)
{
	return (chip->outputs + 7) / 8;
}

static int send_frame(struct chip *chip, __u64 frame)
{
	return try_write(attr(chip, "frame"), &frame, frame_bytes(chip));
}

TEST(text_follows_the_wiring_and_its_marks)
{
	static const char *const cases[][3] = {
		{ "plain", "0123", "0123" }, { "plain", "4.5.6.7.", "4.5.6.7." },
		{ "plain", "89", "89  " }, { "plain", "12:34", "12.34" },
		{ "plain", "\u22125\u2103", "-5*C" }, { "plain", "1,5", "1.5  " },
		{ "rewired", "247", "247" }, { "rewired", "1.F.6.", "1.F.6." },
		{ "rewired", "C.-P", "C.-P" },
		/* A colon has digit 1's spare, so a point there takes a digit. */
		{ "clock", "12:34", "12:34" }, { "clock", "1234", "1234" },
		{ "clock", "1.2:3.4.", "1.2:3.4." }, { "clock", "12.3", "12 .3" },
		/* It has digit 2's. */
		{ "borrowed", "12:34", "12:34" }, { "borrowed", "1.2.:34.", "1.2.:34." },
		{ "borrowed", "123.", "123 ." },
		{ "marked", "1.234", "1.234" }, { "marked", "12.34", "12.34" },
		{ "marked", "12:34.", "12:34." }, { "marked", "123.", "123 ." },
		/* An LED has digit 1's. */
		{ "mixed", "1.23.", "1.23." }, { "mixed", "12.", "12 ." },
	};
	int i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		struct chip *chip = fresh(cases[i][0]);

		ASSERT_STREQ(cases[i][2], say(chip, cases[i][1]));
		ASSERT_STREQ(cases[i][1], get(linedisp(chip, "message")));
		ASSERT_TRUE(stands_still(chip));
	}
}

TEST(the_text_device_is_as_on_a_max6959)
{
	struct chip *chip = fresh("rewired");
	char font[128] = { ['1'] = glyph('H') };

	ASSERT_STREQ("3", get(linedisp(chip, "num_chars")));
	ASSERT_STREQ("500", get(linedisp(chip, "scroll_step_ms")));
	ASSERT_HAS(realpath(linedisp(chip, "subsystem"), NULL), "/sys/bus/segtext");
	ASSERT_STREQ("11 ", say(chip, "11"));
	ASSERT_EQ(0, try_write(linedisp(chip, "map_seg7"), font, sizeof(font)));
	ASSERT_STREQ("HH ", face(chip));
}

TEST(without_digits_there_is_no_text)
{
	ASSERT_EQ(0, count_paths(attr(fresh("no_text"), "linedisp.*")));
}

/* Digit 255 has its own point too, although that number means none in a list of marks. */
TEST(the_longest_chain_has_512_digits)
{
	struct chip *chip = fresh("longest");
	struct sim_light lights[MAX_OUTPUTS];
	char message[2 * 512 + 1];
	int digit, output;

	for (digit = 0; digit < 512; digit++)
		sprintf(message + 2 * digit, "%d.", digit % 7);
	put(linedisp(chip, "message"), "%s", message);
	ASSERT_EQ(1, changes(chip));
	ASSERT_STREQ("512", get(linedisp(chip, "num_chars")));

	look(chip, "outputs", lights);
	for (output = 0; output < 4096; output++)
		ASSERT_EQ((glyph('0' + output / 8 % 7) | 0x80) >> output % 8 & 1,
			  !!lights[output].duty);
}

TEST(other_outputs_stay_leds_and_lines)
{
	struct chip *chip = fresh("mixed");
	int line = gpio_output(chip, BIT(25), 0), output;

	ASSERT_LE(0, line);
	set(chip, 15, 1);
	set(chip, 24, 1);
	ASSERT_STREQ("8.88. +15 +24 +25", say(chip, "8.88."));
	ASSERT_STREQ("    +15 +24 +25", say(chip, "\n"));
	say(chip, "123");
	set(chip, 15, 0);
	ASSERT_EQ(0, gpio_set(line, 1, 1));
	ASSERT_STREQ("123 +24", face(chip));
	close(line);

	/* Here digit 2's spare is no mark, and two digits without text lend theirs. */
	chip = fresh("marked");
	for (output = 0; output < chip->outputs; output++) {
		bool is_text = output < 32 ? output != 23 && output != 31 : output % 8 == 7;

		line = gpio_output(chip, BIT(output), 1);
		ASSERT_EQ(is_text, line < 0);
		close(line);
	}
}

TEST(a_change_is_one_frame_and_the_same_text_is_none)
{
	struct chip *chip = fresh("clock");

	ASSERT_STREQ("19:59", say(chip, "19:59"));
	clear(chip);
	ASSERT_STREQ("20:00", say(chip, "20:00"));
	ASSERT_EQ(1, stats(chip).latches);
	ASSERT_EQ(4, stats(chip).bytes);
	ASSERT_EQ(1, changes(chip));

	sleep_ms(2000);
	clear(chip);
	say(chip, "20:00");
	say(chip, "20\u223600\n");
	ASSERT_EQ(0, stats(chip).transfers);

	/* Like any write that sends nothing, they are followed by one check for a reset. */
	sleep_ms(3000);
	ASSERT_GE(1, stats(chip).transfers);
	ASSERT_EQ(0, changes(chip));
}

TEST(long_text_scrolls_a_frame_a_step)
{
	struct chip *chip = fresh("plain");

	ASSERT_STREQ("12.34", say(chip, "12.3456"));
	clear(chip);
	sleep_ms(750);
	ASSERT_STREQ("2.345", face(chip));
	sleep_ms(1000);
	ASSERT_STREQ("4561", face(chip));
	ASSERT_EQ(3, changes(chip));
	unbind_chip(chip);
}

TEST(line_ends_take_no_digit)
{
	static const char *const ends[] = { "\n", "\r", "\r\n", "\n\n", "\n\r", "\r\r\n\r\n\n" };
	static const char *const nodes[] = { "plain", "bar" };
	int i, n;

	for (n = 0; n < ARRAY_SIZE(nodes); n++) {
		struct chip *chip = fresh(nodes[n]);

		for (i = 0; i < ARRAY_SIZE(ends); i++) {
			ASSERT_STREQ("12.34", say(chip, text("12:34%s", ends[i])));
			ASSERT_TRUE(stands_still(chip));
			ASSERT_STREQ("    ", say(chip, ends[i]));
		}
		ASSERT_STREQ("1 2 ", say(chip, "1\n2\n"));
	}
}

TEST(the_last_write_wins_and_a_frame_ends_a_scroll)
{
	static const char *const nodes[] = { "plain", "bar" };
	char font[128];
	int n;

	for (n = 0; n < ARRAY_SIZE(nodes); n++) {
		struct chip *chip = fresh(nodes[n]);
		__u64 frame = 0;

		say(chip, "1.234");
		get_bytes(attr(chip, "frame"), &frame, sizeof(frame));
		ASSERT_STREQ("1.234", reading(chip, frame));

		ASSERT_EQ(0, send_frame(chip, 0xf0c3a55a));
		ASSERT_EQ(0xf0c3a55a, lit(chip));
		/* The same text as before is a change now. */
		ASSERT_STREQ("1.234", say(chip, "1.234"));

		say(chip, "0123456789");
		sleep_ms(700);
		ASSERT_EQ(0, send_frame(chip, 0x1248));
		ASSERT_TRUE(stands_still(chip));

		/* Neither of these is a write of text. */
		put(linedisp(chip, "scroll_step_ms"), "100");
		get_bytes(linedisp(chip, "map_seg7"), font, sizeof(font));
		ASSERT_EQ(0, try_write(linedisp(chip, "map_seg7"), font, sizeof(font)));
		ASSERT_TRUE(stands_still(chip));
		ASSERT_EQ(0x1248, lit(chip));

		say(chip, "0123456789");
		ASSERT_FALSE(stands_still(chip));
		unbind_chip(chip);
	}
}

TEST(a_frame_that_changes_nothing_ends_a_scroll_too)
{
	struct chip *chip = fresh("plain");

	say(chip, "0123456789");
	ASSERT_EQ(0, send_frame(chip, lit(chip)));
	ASSERT_TRUE(stands_still(chip));
}

TEST(a_max6959_takes_a_frame_of_five_bytes)
{
	struct chip *chip = fresh("bar");
	__u64 frame, read_back;
	int output;

	for (output = 0; output < SIM_IRQ_OUTPUT; output++) {
		frame = BIT(output + 1) - 1;
		read_back = 0;
		ASSERT_EQ(0, try_write(attr(chip, "frame"), &frame, 5));
		ASSERT_EQ(frame, lit(chip));
		ASSERT_EQ(5, get_bytes(attr(chip, "frame"), &read_back, sizeof(read_back)));
		ASSERT_EQ(frame, read_back);
	}
	ASSERT_EQ(1, get_int(led(chip, 35, "brightness")));
	ASSERT_STREQ("12   +32 +33 +34 +35", say(chip, "12"));
}

/* Each digit that is scanned takes time from the others. */
TEST(a_frame_has_a_max6959_scan_only_the_digits_that_it_can_light)
{
	struct chip *chip = fresh("half");
	__u64 frame = BIT(0) | BIT(35);

	ASSERT_EQ(0, try_write(attr(chip, "frame"), &frame, 5));
	ASSERT_EQ(BIT(0), lit(chip));
	ASSERT_EQ(1, reg(chip, 0x03));

	frame = BIT(14);
	ASSERT_EQ(0, try_write(attr(chip, "frame"), &frame, 5));
	ASSERT_EQ(BIT(14), lit(chip));
	frame = BIT(0);
	ASSERT_EQ(0, try_write(attr(chip, "frame"), &frame, 5));
	ASSERT_EQ(2, reg(chip, 0x03));
}

TEST(a_frame_of_the_wrong_length_logs_the_right_one)
{
	static const char *const nodes[] = { "plain", "marked", "bar", "no_text" };
	int n, off_by;

	for (n = 0; n < ARRAY_SIZE(nodes); n++) {
		for (off_by = -1; off_by <= 1; off_by += 2) {
			struct chip *chip = fresh(nodes[n]);
			int bytes = frame_bytes(chip);

			/* The line's rate is limited. */
			sleep_ms(5000);
			log_skip();
			ASSERT_EQ(-EINVAL, try_put(attr(chip, "frame"), "%*d", bytes + off_by, 1));
			ASSERT_HAS(log_read(),
				   text("%s: frame: a write needs %d bytes", chip->device, bytes));
			ASSERT_EQ(0, changes(chip));
		}
	}
}

TEST(a_refused_frame_leaves_a_scroll_alone)
{
	struct chip *chip = fresh("plain");

	say(chip, "0123456789");
	ASSERT_EQ(-EINVAL, try_put(attr(chip, "frame"), "12345\n"));
	ASSERT_FALSE(stands_still(chip));
	unbind_chip(chip);
}

TEST(the_default_message_is_in_the_first_frame)
{
	static const char *const nodes[] = { "greeting", "gated", "checked" };
	struct chip *chip;
	int n;

	for (n = 0; n < ARRAY_SIZE(nodes); n++) {
		chip = powered(nodes[n]);
		sim(chip, "oe %d; junk 3; clear", n == 1);
		bind_chip(chip);
		ASSERT_STREQ("1.23 .", face(chip));
		ASSERT_EQ(1, changes(chip));
		ASSERT_STREQ("1.23", get(linedisp(chip, "message")));
	}

	chip = powered("plain");
	sim(chip, "junk 3");
	bind_chip(chip);
	ASSERT_STREQ("    ", face(chip));

	chip = fresh("long_greeting");
	ASSERT_STREQ("HELL", face(chip));
	sleep_ms(750);
	ASSERT_STREQ("ELL0", face(chip));
	unbind_chip(chip);
}

TEST(text_is_dark_in_a_suspend_and_after_an_unbind_unless_retained)
{
	static const char *const cases[][2] = {
		{ "plain", "    " }, { "gated", "    " }, { "watched", "    " },
		{ "retained", "4.321" },
	};
	int i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		struct chip *chip = fresh(cases[i][0]);

		send_frame(chip, 0);
		say(chip, "4.321");
		ASSERT_TRUE(suspend(2000));
		ASSERT_STREQ(cases[i][1], reading(chip, lit_asleep(chip)));
		ASSERT_STREQ("4.321", face(chip));
		ASSERT_TRUE(stands_still(chip));

		unbind_chip(chip);
		ASSERT_STREQ(cases[i][1], face(chip));
		ASSERT_EQ(0, count_paths(attr(chip, "linedisp.*")));
	}
}

TEST(a_scroll_outlasts_a_suspend_and_ends_with_an_unbind)
{
	struct chip *chip = fresh("plain");

	say(chip, "0123456789");
	ASSERT_TRUE(suspend(2000));
	ASSERT_EQ(0, lit_asleep(chip));
	ASSERT_FALSE(stands_still(chip));

	unbind_chip(chip);
	ASSERT_TRUE(stands_still(chip));
	ASSERT_EQ(0, stats(chip).transfers);
	ASSERT_EQ(0, lit(chip));
}

TEST(the_manuals_scoreboard_counts_goals)
{
	struct chip *chip = chip_named("led-controller");

	ASSERT_STREQ("--:--", face(chip));
	ASSERT_EQ(0, run_in("dash", ". /job/score.sh </dev/null"));
	ASSERT_STREQ(" 0:0 ", face(chip));
	ASSERT_EQ(0, run_in("bash", "printf '%s\\n' h h g h h h g h h h h h g | . /job/score.sh"));
	ASSERT_STREQ("10:3 ", face(chip));
	put("/sys/class/leds/red:time-out/brightness", "1");
	ASSERT_STREQ("10:3  +31", face(chip));
}

/* Its second byte is a line feed, at which bash's printf ends a write. */
TEST(the_manuals_frame_arrives_from_each_shell)
{
	static const char *const shells[] = { "bash", "dash" };
	struct chip *chip = chip_named("led-controller");
	int i;

	for (i = 0; i < ARRAY_SIZE(shells); i++) {
		ASSERT_EQ(0, send_frame(chip, 0));
		clear(chip);
		ASSERT_EQ(0, run_in(shells[i], ". /job/frame.sh"));
		ASSERT_EQ(0xff000a01, lit(chip));
		ASSERT_EQ(1, changes(chip));
	}
}

TEST(panel_draws_digits_as_they_are_wired)
{
	struct chip *chip = fresh("rewired");

	say(chip, "4.27");
	ASSERT_STREQ("           ----    ----\n"
		     "  |    |       |       |\n"
		     "   ----    ----\n"
		     "       |  |            |\n"
		     "        o  ----\n"
		     "  output    8   9  10  11  12  13  14  15\n"
		     "  light %   .   .   .   .   .   .   .   .", drawn(chip));

	chip = fresh("borrowed");
	say(chip, "1.1:11.");
	ASSERT_STREQ("\n"
		     "       |       | o      |       |\n"
		     "\n"
		     "       |       | o      |       |\n"
		     "        o                        o", drawn(chip));

	/* LEDs have all of a MAX7219's digits but DIG7, DIG6 and DIG4. */
	chip = fresh("common_board");
	set(chip, 47, 1);
	put(linedisp(chip, "message"), "7.1L");
	ASSERT_STREQ("   ----\n"
		     "       |       |  |\n"
		     "\n"
		     "       |       |  |\n"
		     "        o          ----\n"
		     "  output   47\n"
		     "  light %  22", drawn(chip));
}

TEST_HARNESS_MAIN
