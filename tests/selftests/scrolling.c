// SPDX-License-Identifier: GPL-2.0-only
/*
 * The text files in the chip's own folder, and the scroll that they steer. What a scroll should
 * show is cut from the same text as it stands still on a wider matrix.
 */

#include <poll.h>

#include "display.h"
#include "harness.h"
#include "picture.h"

#define WIDTH		32
#define GAP		8
/* With this step, only a write of scroll_step_ms moves the text. */
#define BY_HAND		"100000"
#define LONG_TEXT	"Hello, world"

static const struct image dark;

static struct matrix probed(const char *node, int width)
{
	return (struct matrix){ node, width, 8, 8, 8, RIGHT, RIGHT, false, fresh(node) };
}

static void write_file(struct chip *chip, const char *file, const char *value)
{
	put(attr(chip, file), "%s\n", value);
}

static void step(struct chip *chip, int count)
{
	while (count--)
		write_file(chip, "scroll_step_ms", BY_HAND);
}

static int scrolling(struct chip *chip)
{
	return get_int(attr(chip, "scrolling"));
}

/* A text as it stands at the left of the wide matrix. */
struct strip {
	struct image image;
	int length;
};

static struct strip strip_of(const char *message)
{
	struct matrix wide = probed("wide", MAX_WIDTH);
	struct strip strip = { };
	int x, y;

	write_file(wide.chip, "align", "left");
	write_file(wide.chip, "message", message);
	strip.image = seen(&wide);
	for (x = 0; x < MAX_WIDTH; x++)
		for (y = 0; y < 8; y++)
			if (strip.image.lit[y][x])
				strip.length = x + 1;
	if (scrolling(wide.chip) || !strip.length)
		die("\"%s\" does not stand on the wide matrix", message);

	return strip;
}

/* Return: what shows with column @position of @strip at the left edge. */
static struct image window(const struct strip *strip, int position, bool repeats)
{
	struct image image = { };
	int x, y;

	for (x = 0; x < WIDTH; x++) {
		int column = repeats ? (position + x) % (strip->length + GAP) : position + x;

		for (y = 0; y < 8 && column >= 0 && column < strip->length; y++)
			image.lit[y][x] = strip->image.lit[y][column];
	}

	return image;
}

static bool is_at(const struct matrix *matrix, const struct strip *strip, int position,
		  bool repeats)
{
	struct image image = window(strip, position, repeats);

	return shows(matrix, &image);
}

FIXTURE(sign)
{
	struct matrix matrix;
	struct strip strip;
	struct chip *chip;
};

FIXTURE_SETUP(sign)
{
	self->strip = strip_of(LONG_TEXT);
	self->matrix = probed("strip", WIDTH);
	self->chip = self->matrix.chip;
}

FIXTURE_TEARDOWN(sign)
{
	unbind_chip(self->chip);
}

TEST(the_chips_folder_has_the_text_files_and_linedisp_has_its_old_ones)
{
	static const char *const old[] = { "message", "scroll_step_ms", "map_seg7", "num_chars" };
	static const char *const new[] = { "scroll_passes", "scrolling", "align" };
	struct chip *digits = fresh("plain"), *matrix = fresh("strip"), *low = fresh("low");
	int i;

	for (i = 0; i < ARRAY_SIZE(old); i++) {
		ASSERT_TRUE(exists(attr(digits, old[i])) && exists(linedisp(digits, old[i])));
		ASSERT_EQ(i < 2, exists(attr(matrix, old[i])));
		ASSERT_FALSE(exists(attr(low, old[i])));
	}
	for (i = 0; i < ARRAY_SIZE(new); i++) {
		ASSERT_TRUE(exists(attr(digits, new[i])) && exists(attr(matrix, new[i])));
		ASSERT_FALSE(exists(linedisp(digits, new[i])) || exists(attr(low, new[i])));
	}

	write_file(digits, "message", "12:34");
	ASSERT_STREQ("1234", shown(digits));
	ASSERT_STREQ("12:34", get(linedisp(digits, "message")));
	ASSERT_TRUE(stands_still(digits));
}

TEST_F(sign, a_wrong_value_changes_nothing)
{
	static const char *const cases[][2] = {
		{ "align", "centre" }, { "align", "" }, { "align", "left right" }, { "align", "1" },
		{ "scroll_passes", "-1" }, { "scroll_passes", "1.5" }, { "scroll_passes", "once" },
		{ "scroll_passes", "4294967296" }, { "scroll_step_ms", "-1" },
	};
	int i;

	step(self->chip, 1);
	write_file(self->chip, "message", LONG_TEXT);
	step(self->chip, 3);
	for (i = 0; i < ARRAY_SIZE(cases); i++)
		ASSERT_EQ(-EINVAL, try_put(attr(self->chip, cases[i][0]), "%s\n", cases[i][1]));
	ASSERT_EQ(-EACCES, try_put(attr(self->chip, "scrolling"), "0"));

	ASSERT_STREQ("center", get(attr(self->chip, "align")));
	ASSERT_STREQ("0", get(attr(self->chip, "scroll_passes")));
	ASSERT_TRUE(is_at(&self->matrix, &self->strip, 3, true));
}

TEST_F(sign, a_text_stands_for_a_second_and_then_keeps_time)
{
	__u64 start;

	write_file(self->chip, "scroll_step_ms", "25");
	ASSERT_EQ(25, get_int(attr(self->chip, "scroll_step_ms")));
	start = now_ns();
	write_file(self->chip, "message", LONG_TEXT);
	ASSERT_TRUE(is_at(&self->matrix, &self->strip, 0, true));
	clear(self->chip);

	sleep_until(start + (1000 - SLACK_MS) * MS);
	ASSERT_EQ(0, changes(self->chip));
	ASSERT_EQ(1, scrolling(self->chip));

	/* This is past the end of the first pass, at which the text must not stand again. */
	sleep_until(start + (1000 + 99 * 25 + 12) * MS);
	write_file(self->chip, "scroll_step_ms", "0");
	ASSERT_EQ(0, scrolling(self->chip));
	if (!real_time())
		ASSERT_TRUE(is_at(&self->matrix, &self->strip, 100, true));
}

TEST_F(sign, the_same_text_scrolls_on)
{
	int position;

	step(self->chip, 1);
	for (position = 0; position < self->strip.length + GAP + 5; position++) {
		write_file(self->chip, "message", position % 2 ? LONG_TEXT "\r" : LONG_TEXT);
		ASSERT_TRUE(is_at(&self->matrix, &self->strip, position, true));
		step(self->chip, 1);
	}

	write_file(self->chip, "message", "Hello, World");
	self->strip = strip_of("Hello, World");
	ASSERT_TRUE(is_at(&self->matrix, &self->strip, 0, true));
}

TEST_F(sign, other_numbers_keep_the_place)
{
	struct strip before = strip_of("H98 and 17 left"), same = strip_of("H99 and 42 left");
	struct strip longer = strip_of("H100 and 42 left");

	step(self->chip, 1);
	write_file(self->chip, "message", "H98 and 17 left");
	step(self->chip, 30);
	ASSERT_TRUE(is_at(&self->matrix, &before, 30, true));
	write_file(self->chip, "message", "H99 and 42 left");
	ASSERT_TRUE(is_at(&self->matrix, &same, 30, true));

	/* The number that grows has left already, so nothing moves. */
	write_file(self->chip, "message", "H100 and 42 left");
	ASSERT_TRUE(is_at(&self->matrix, &same, 30, true));
	step(self->chip, longer.length + GAP - 36);
	ASSERT_TRUE(is_at(&self->matrix, &longer, 0, true));

	step(self->chip, 9);
	write_file(self->chip, "message", "H and 42 left");
	before = strip_of("H and 42 left");
	ASSERT_TRUE(is_at(&self->matrix, &before, 0, true));
}

TEST_F(sign, a_number_that_grows_to_the_right_of_the_display_moves_nothing)
{
	struct strip strip = strip_of("H13 is a long way from 10");

	step(self->chip, 1);
	write_file(self->chip, "message", "H12 is a long way from 9");
	step(self->chip, 25);
	write_file(self->chip, "message", "H13 is a long way from 10");
	ASSERT_TRUE(is_at(&self->matrix, &strip, 25, true));
}

TEST_F(sign, other_numbers_neither_add_a_pass_nor_lose_one)
{
	struct strip longer = strip_of("H is at 2000"), shorter = strip_of("H is at 3");
	struct chip *chip = self->chip;

	step(chip, 1);
	write_file(chip, "scroll_passes", "2");
	write_file(chip, "message", "H is at 1000");
	step(chip, WIDTH + 9);
	write_file(chip, "message", "H is at 2000");
	ASSERT_TRUE(is_at(&self->matrix, &longer, 10, false));

	/* The display is already beyond the end of the shorter text, whose pass ends next. */
	step(chip, longer.length - 12);
	write_file(chip, "message", "H is at 3");
	step(chip, 2);
	ASSERT_TRUE(is_at(&self->matrix, &shorter, 1 - WIDTH, false));
	step(chip, WIDTH + shorter.length - 2);
	ASSERT_EQ(1, scrolling(chip));
	step(chip, 1);
	ASSERT_EQ(0, scrolling(chip));
}

TEST_F(sign, a_frequent_writer_does_not_use_up_a_slow_buss_rest)
{
	struct chip *chip = self->chip;
	int i;

	write_file(chip, "message", LONG_TEXT);
	write_file(chip, "scroll_step_ms", "10");
	sim(chip, "stall 5; clear");
	for (i = 0; i < 300; i++) {
		write_file(chip, "message", LONG_TEXT);
		sleep_ms(10);
	}
	ASSERT_GT(2 * (stats(chip).last_ns - stats(chip).first_ns), 3 * stats(chip).busy_ns);
}

TEST_F(sign, counted_passes_enter_leave_and_end_blank)
{
	struct chip *chip = self->chip;
	int round, pass, position;

	step(chip, 1);
	write_file(chip, "scroll_passes", "2");
	for (round = 0; round < 2; round++) {
		write_file(chip, "message", LONG_TEXT);
		for (pass = 0; pass < 2; pass++) {
			for (position = 1 - WIDTH; position < self->strip.length; position++) {
				ASSERT_EQ(1, scrolling(chip));
				write_file(chip, "message", LONG_TEXT);
				ASSERT_TRUE(is_at(&self->matrix, &self->strip, position, false));
				step(chip, 1);
			}
			ASSERT_TRUE(shows(&self->matrix, &dark));
			ASSERT_EQ(!pass, scrolling(chip));
			step(chip, 1);
		}
	}

	/* Nothing but a new write of the text brings it back. */
	write_file(chip, "scroll_passes", "0");
	write_file(chip, "align", "left");
	write_file(chip, "scroll_step_ms", "10");
	ASSERT_TRUE(stands_still(chip));
	ASSERT_TRUE(shows(&self->matrix, &dark));
	ASSERT_STREQ(LONG_TEXT, get(attr(chip, "message")));
}

TEST_F(sign, a_new_count_applies_to_the_text_that_scrolls)
{
	step(self->chip, 1);
	write_file(self->chip, "message", LONG_TEXT);
	step(self->chip, 5);
	write_file(self->chip, "scroll_passes", "0");
	ASSERT_TRUE(is_at(&self->matrix, &self->strip, 5, true));
	write_file(self->chip, "scroll_passes", "1");
	step(self->chip, 10);
	ASSERT_TRUE(is_at(&self->matrix, &self->strip, 11 - WIDTH, false));
	step(self->chip, self->strip.length + WIDTH - 11);
	ASSERT_EQ(0, scrolling(self->chip));
}

/* Return: the value of the open file scrolling if poll() reports a change within @ms, or -1. */
static int polled(int fd, int ms)
{
	struct pollfd event = { .fd = fd, .events = POLLPRI };
	char value;

	if (poll(&event, 1, ms) != 1)
		return -1;

	return pread(fd, &value, 1, 0) == 1 ? value - '0' : -1;
}

TEST_F(sign, poll_reports_each_change_once_the_chip_shows_it)
{
	int fd = open(attr(self->chip, "scrolling"), O_RDONLY);
	struct chip *chip = self->chip;
	__u8 picture[WIDTH] = { };
	int output;

	ASSERT_EQ(2, read(fd, picture, 2));
	write_file(chip, "message", "Hi");
	ASSERT_EQ(-1, polled(fd, 100));

	write_file(chip, "scroll_passes", "1");
	write_file(chip, "scroll_step_ms", "20");
	write_file(chip, "message", LONG_TEXT);
	ASSERT_EQ(1, polled(fd, 0));
	sim(chip, "stall 1");
	ASSERT_EQ(0, polled(fd, 30000));
	for (output = 0; output < chip->outputs; output++)
		ASSERT_EQ(0, duty(chip, output));

	write_file(chip, "message", LONG_TEXT);
	ASSERT_EQ(1, polled(fd, 0));
	write_file(chip, "message", "Another long text");
	ASSERT_EQ(-1, polled(fd, 100));
	ASSERT_EQ(0, try_write(attr(chip, "picture"), picture, sizeof(picture)));
	ASSERT_EQ(0, polled(fd, 0));
}

TEST_F(sign, an_unbind_wakes_a_program_that_polls)
{
	struct pollfd event = { open(attr(self->chip, "scrolling"), O_RDONLY), POLLPRI, 0 };
	__u64 start = now_ns();
	char value;

	write_file(self->chip, "message", LONG_TEXT);
	ASSERT_EQ(1, read(event.fd, &value, 1));
	if (!fork()) {
		sleep_ms(200);
		unbind_chip(self->chip);
		_exit(0);
	}
	ASSERT_EQ(1, poll(&event, 1, 20000));
	ASSERT_GT(10000 * MS, now_ns() - start);
	wait(NULL);
}

TEST_F(sign, a_pass_goes_on_after_a_suspend_and_a_lost_chip)
{
	struct chip *chip = self->chip;

	write_file(chip, "scroll_passes", "1");
	write_file(chip, "message", LONG_TEXT);
	sleep_ms(1000);
	ASSERT_TRUE(suspend(3000));
	ASSERT_EQ(0, lit_asleep(chip));
	ASSERT_FALSE(stands_still(chip));

	/* The steps must not hammer a chip that does not answer. */
	sim(chip, "fail -1; clear");
	sleep_ms(5000);
	ASSERT_GE(20, stats(chip).transfers);
	ASSERT_EQ(0, scrolling(chip));
	sim(chip, "fail 0");
	sleep_ms(1000 + SLACK_MS);
	ASSERT_TRUE(shows(&self->matrix, &dark));
}

TEST_F(sign, align_applies_at_once)
{
	struct strip word = strip_of("HEL");
	int spare = WIDTH - word.length;

	write_file(self->chip, "message", "HEL");
	ASSERT_TRUE(is_at(&self->matrix, &word, -spare / 2, false));
	write_file(self->chip, "align", "right");
	ASSERT_TRUE(is_at(&self->matrix, &word, -spare, false));
	write_file(self->chip, "align", "left");
	ASSERT_TRUE(is_at(&self->matrix, &word, 0, false));
	ASSERT_STREQ("left", get(attr(self->chip, "align")));
}

TEST(digits_can_be_aligned)
{
	static const char *const cases[][4] = {
		{ "plain", "right", "7", "   7" }, { "plain", "center", "42", " 42 " },
		{ "plain", "center", "7", " 7  " }, { "plain", "right", "1.5", " 1,5" },
		{ "plain", "right", "12:34", "1234" }, { "plain", "right", "", "    " },
		{ "clock", "right", "9:05", " 905" }, { "clock", "left", "7", "7   " },
	};
	int i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		struct chip *chip = fresh(cases[i][0]);

		ASSERT_STREQ("left", get(attr(chip, "align")));
		write_file(chip, "message", cases[i][2]);
		write_file(chip, "align", cases[i][1]);
		ASSERT_STREQ(cases[i][3], shown(chip));
	}
}

TEST(digits_scroll_at_once_and_count_their_passes)
{
	struct chip *chip = fresh("plain");

	write_file(chip, "message", "12345 ");
	sleep_ms(750);
	write_file(chip, "message", "12345 ");
	ASSERT_STREQ("2345", shown(chip));
	write_file(chip, "message", "12346 ");
	ASSERT_STREQ("1234", shown(chip));

	write_file(chip, "scroll_passes", "1");
	ASSERT_STREQ("   1|  12| 123|1234|2345|345 |45  |5   |    |    |",
		     scrolled(chip, "12345", 10));
	ASSERT_EQ(0, scrolling(chip));
}

/* Starts a recipe of the manual on @chip, and ends it after @seconds. */
static void start_recipe(const char *name, struct chip *chip, const char *argument, int seconds)
{
	if (system(text("timeout %d sh /job/%s %s %s &", seconds, name, chip->sysfs, argument)))
		die("cannot start %s", name);
}

TEST_F(sign, the_recipe_for_an_alert)
{
	struct strip time = strip_of("20:48");
	struct image images[4];

	images[0] = window(&time, -(WIDTH - time.length) / 2, false);
	images[1] = window(&self->strip, -10, false);
	images[2] = window(&self->strip, self->strip.length - 10, false);
	images[3] = images[0];

	ASSERT_EQ(0, system("date -s 20:48:00 >/dev/null"));
	clear(self->chip);
	start_recipe("alert.sh", self->chip, "/tmp/alert", 14);
	sleep_ms(2500);
	ASSERT_EQ(0, system("echo '" LONG_TEXT "' >/tmp/new && mv /tmp/new /tmp/alert"));
	sleep_ms(13000);
	ASSERT_EQ(4, count_shown(&self->matrix, images, 4));
	ASSERT_TRUE(shows(&self->matrix, &images[3]));
}

TEST_F(sign, the_recipe_for_a_ticker)
{
	struct strip end = strip_of("seconds");
	struct image image = window(&end, end.length - WIDTH, false);

	write_file(self->chip, "scroll_step_ms", "30");
	clear(self->chip);
	start_recipe("ticker.sh", self->chip, "", 9);
	sleep_ms(10000);
	ASSERT_EQ(1, count_shown(&self->matrix, &image, 1));
}

TEST(the_recipe_for_blinking)
{
	struct chip *chip = fresh("plain");
	int before;

	write_file(chip, "message", "8");
	set_now(chip, DIMMER, 9);
	before = duty(chip, 0);
	clear(chip);
	ASSERT_EQ(0, system(text("sh /job/blink.sh %s 2.7", chip->sysfs)));
	settle();

	ASSERT_LE(6, history(chip, 0).edges);
	ASSERT_EQ(before, history(chip, 0).peak);
	ASSERT_EQ(before, duty(chip, 0));
	ASSERT_TRUE(stands_still(chip));
}

TEST_HARNESS_MAIN
