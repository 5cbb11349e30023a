// SPDX-License-Identifier: GPL-2.0-only
/*
 * Zones of a matrix and of digits, and the recipes of the manual's page about them. The board
 * also has that page's overlays; tests/lib-suites.sh adds them.
 */

#include "display.h"
#include "harness.h"
#include "picture.h"

#define WHOLE		5
#define LONG_TEXT	"Hello, world"

static const struct area {
	int x, y, width, height;
} areas[] = {
	{ 0, 0, 32, 8 }, { 0, 8, 32, 8 }, { 3, 4, 13, 9 }, { 17, 2, 15, 7 }, { 30, 13, 2, 3 },
	[WHOLE] = { 0, 0, 32, 16 },
};

static struct matrix fc16(struct chip *chip, int width, int height)
{
	return (struct matrix){ chip->node, width, height, 8, 8, RIGHT, RIGHT, false, chip };
}

static const char *file_of(struct chip *chip, int zone, const char *file)
{
	return attr(chip, zone == WHOLE ? file : text("zone-%d/%s", zone, file));
}

static bool overlap(const struct area *a, const struct area *b)
{
	return a->x < b->x + b->width && b->x < a->x + a->width &&
	       a->y < b->y + b->height && b->y < a->y + a->height;
}

static void paste(struct image *image, const struct area *area, const struct image *part)
{
	int y;

	for (y = 0; y < area->height; y++)
		memcpy(&image->lit[area->y + y][area->x], part->lit[y], area->width);
}

static struct image cut(const struct image *image, const struct area *area)
{
	struct image part = { };
	int y;

	for (y = 0; y < area->height; y++)
		memcpy(part.lit[y], &image->lit[area->y + y][area->x], area->width);

	return part;
}

/* Return: @message as a matrix without zones shows it, moved to the top left of @area. */
static struct image text_in(const struct area *area, const char *message)
{
	struct matrix reference = fc16(chip_named("reference"), MAX_WIDTH, 8);
	struct area rows = { 0, (area->height - 7) / 2, area->width, 7 + (area->height > 7) };
	struct image line, image = { };

	put(attr(reference.chip, "align"), "left");
	put(attr(reference.chip, "message"), "%s", message);
	line = seen(&reference);
	paste(&image, &rows, &line);
	close(reference.chip->control);

	return image;
}

FIXTURE(sign)
{
	struct matrix matrix;
	struct chip *chip;
};

FIXTURE_VARIANT(sign)
{
	struct matrix matrix;
};

FIXTURE_VARIANT_ADD(sign, max7219) { { "blocks", 32, 16, 8, 8, RIGHT, RIGHT } };
FIXTURE_VARIANT_ADD(sign, chain) { { "columns", 32, 16, 32, 16, BOTTOM | COLUMNS } };

FIXTURE_SETUP(sign)
{
	self->chip = fresh(variant->matrix.node);
	self->matrix = variant->matrix;
	self->matrix.chip = self->chip;
}

FIXTURE_TEARDOWN(sign)
{
	unbind_chip(self->chip);
}

TEST_F(sign, has_the_files_of_its_kind)
{
	static const char *const texts[] = {
		"message", "scroll_step_ms", "scroll_passes", "scrolling", "align",
	};
	int zone, i;

	for (zone = 0; zone < WHOLE; zone++) {
		ASSERT_EQ(areas[zone].width, get_int(file_of(self->chip, zone, "width")));
		ASSERT_EQ(areas[zone].height, get_int(file_of(self->chip, zone, "height")));
		ASSERT_FALSE(exists(file_of(self->chip, zone, "num_chars")));
		for (i = 0; i < ARRAY_SIZE(texts); i++)
			ASSERT_EQ(areas[zone].height >= 7,
				  exists(file_of(self->chip, zone, texts[i])));
	}
	ASSERT_EQ(1, count_paths(attr(self->chip, "linedisp.*")));
}

/* Return: the random picture that it has written to a zone, in two pieces. */
static struct image draw_in(struct chip *chip, int zone)
{
	struct matrix size = { .width = areas[zone].width, .height = areas[zone].height };
	int fd = open(file_of(chip, zone, "picture"), O_RDWR), bytes = picture_bytes(&size);
	struct image part = random_image(&size);
	int first = 1 + pick(bytes);
	__u8 picture[64], back[65];

	pack(&size, &part, picture);
	if (write(fd, picture, first) != first ||
	    write(fd, picture + first, bytes - first) != bytes - first)
		die("zone %d takes no picture", zone);
	if (pread(fd, back, sizeof(back), 0) != bytes || memcmp(back, picture, bytes))
		die("zone %d reads back another picture", zone);
	close(fd);

	return part;
}

/* The steps are long, so a text that scrolls stays at its beginning. */
TEST_F(sign, the_last_write_wins_within_its_zone)
{
	bool scrolls[ARRAY_SIZE(areas)] = { };
	struct image wanted = { }, part;
	int round, zone, other;

	for (zone = 0; zone <= WHOLE; zone++) {
		try_put(file_of(self->chip, zone, "scroll_step_ms"), "1000000");
		try_put(file_of(self->chip, zone, "align"), "left");
	}

	seed(28);
	for (round = 0; round < (real_time() ? 40 : 150); round++) {
		const char *message = pick(2) ? "HELLO THERE" : "L";
		bool is_text;

		zone = pick(ARRAY_SIZE(areas));
		is_text = areas[zone].height >= 7 && pick(2);
		if (is_text)
			put(file_of(self->chip, zone, "message"), "%s", message);
		part = is_text ? text_in(&areas[zone], message) : draw_in(self->chip, zone);
		paste(&wanted, &areas[zone], &part);
		ASSERT_TRUE(shows(&self->matrix, &wanted));

		for (other = 0; other <= WHOLE; other++) {
			if (overlap(&areas[zone], &areas[other]))
				scrolls[other] = other == zone && is_text && message[1];
			if (areas[other].height >= 7)
				ASSERT_EQ(scrolls[other],
					  get_int(file_of(self->chip, other, "scrolling")));
		}
	}
}

TEST_F(sign, a_scroll_stays_in_its_zone_and_a_frame_ends_it)
{
	struct image before = draw_in(self->chip, WHOLE), after, inside;
	__u8 frame[64] = { };
	int i;

	put(file_of(self->chip, 2, "scroll_step_ms"), "100000");
	put(file_of(self->chip, 2, "message"), LONG_TEXT);
	for (i = 0; i < 70; i++) {
		put(file_of(self->chip, 2, "scroll_step_ms"), "100000");
		after = seen(&self->matrix);
		inside = cut(&after, &areas[2]);
		paste(&before, &areas[2], &inside);
		ASSERT_TRUE(same(&before, &after));
	}

	put(file_of(self->chip, 2, "scroll_step_ms"), "20");
	put(file_of(self->chip, 3, "message"), LONG_TEXT);
	ASSERT_FALSE(stands_still(self->chip));
	ASSERT_EQ(0, try_write(attr(self->chip, "frame"), frame, sizeof(frame)));
	ASSERT_TRUE(stands_still(self->chip));
	ASSERT_STREQ("", get(file_of(self->chip, 3, "message")));
}

TEST_F(sign, each_zone_has_its_own_pace)
{
	struct image image, top, bottom;

	put(file_of(self->chip, 0, "scroll_passes"), "1");
	put(file_of(self->chip, 0, "scroll_step_ms"), "20");
	put(file_of(self->chip, 1, "scroll_step_ms"), "100000");
	put(file_of(self->chip, 0, "message"), LONG_TEXT);
	put(file_of(self->chip, 1, "message"), LONG_TEXT);
	sleep_ms(real_time() ? 6000 : 2500);

	image = seen(&self->matrix);
	top = cut(&image, &areas[0]);
	bottom = cut(&image, &areas[1]);
	ASSERT_TRUE(same(&top, &(struct image){ }));
	image = text_in(&areas[1], LONG_TEXT);
	ASSERT_TRUE(same(&bottom, &image));
	ASSERT_EQ(0, get_int(file_of(self->chip, 0, "scrolling")));
	ASSERT_EQ(1, get_int(file_of(self->chip, 1, "scrolling")));
}

TEST_F(sign, open_files_of_a_zone_outlive_an_unbind)
{
	int message = open(file_of(self->chip, 0, "message"), O_WRONLY);
	int picture = open(file_of(self->chip, 1, "picture"), O_WRONLY);

	put(file_of(self->chip, 0, "scroll_step_ms"), "1");
	ASSERT_EQ(strlen(LONG_TEXT), write(message, LONG_TEXT, strlen(LONG_TEXT)));
	ASSERT_EQ(3, write(picture, "abc", 3));
	sleep_ms(1100);
	unbind_chip(self->chip);

	ASSERT_EQ(-1, write(message, "8", 1));
	ASSERT_EQ(-1, write(picture, "abc", 3));
	ASSERT_EQ(0, count_paths(attr(self->chip, "zone-*")));
	ASSERT_TRUE(stands_still(self->chip));
	ASSERT_TRUE(shows(&self->matrix, &(struct image){ }));
}

#define BYTES(string)	{ string, sizeof(string) - 1 }

TEST_F(sign, an_image_file_is_refused_and_a_likeness_of_one_is_not)
{
	static const struct {
		const char *bytes;
		size_t size;
	} files[] = {
		BYTES("\x89PNG\r\n\x1a\n"), BYTES("GIF87a"), BYTES("GIF89a"),
		BYTES("\xff\xd8\xff\xe0\0\020JFIF"), BYTES("\xff\xd8\xff\xe1\x12\064Exif"),
		BYTES("\xff\xd8\xff\xdb\0C"), BYTES("#define logo_width 8\n"), BYTES("P4\n32 8\n"),
		BYTES("P1\n# Made by an editor\n32 8\n"),
	}, pictures[] = {
		BYTES("\x89PNG"), BYTES("GIF"), BYTES("\xff\xd8\xff\xe0\xff\xff\xff\xff\xff\xff"),
		BYTES("\xff\xd8\xff"), BYTES("#de"), BYTES("P4\n"), BYTES("P4 8"), BYTES("P1"),
	};
	__u8 bytes[64], back[64];
	int i;

	for (i = 0; i < ARRAY_SIZE(files); i++) {
		memset(bytes, 0x55, sizeof(bytes));
		memcpy(bytes, files[i].bytes, files[i].size);
		log_skip();
		ASSERT_EQ(-EINVAL, try_write(file_of(self->chip, i % 2 ? 0 : WHOLE, "picture"),
					     bytes, sizeof(bytes)));
		ASSERT_HAS(log_read(), "use max69xx-show --image");
		/* The log's lines are limited to ten in five seconds. */
		sleep_ms(600);
	}
	ASSERT_EQ(0, changes(self->chip));

	for (i = 0; i < ARRAY_SIZE(pictures); i++) {
		memset(bytes, 0, sizeof(bytes));
		memcpy(bytes, pictures[i].bytes, pictures[i].size);
		ASSERT_EQ(0, try_write(attr(self->chip, "picture"), bytes, sizeof(bytes)));
		get_bytes(attr(self->chip, "picture"), back, sizeof(back));
		ASSERT_EQ(0, memcmp(bytes, back, sizeof(bytes)));
	}
}

/* A chain sends one frame in a flush. */
TEST(steps_that_fall_together_leave_in_one_flush)
{
	struct chip *chip = fresh("together");
	__u64 start;

	sleep_ms(1500);
	clear(chip);
	start = now_ns();
	sleep_ms(20 * 60);
	ASSERT_BETWEEN(15, (now_ns() - start) / (60 * MS) + 1, stats(chip).latches);
	ASSERT_EQ(1, get_int(file_of(chip, 0, "scrolling")));
	ASSERT_EQ(1, get_int(file_of(chip, 1, "scrolling")));
	unbind_chip(chip);
}

/* Return: the segments of a chain's digit, with its eighth output in bit 7. */
static int digit_of(struct chip *chip, int digit, bool reversed)
{
	int segments = 0, i;

	settle();
	for (i = 0; i < 8; i++)
		segments |= !!duty(chip, 8 * digit + (reversed && i < 7 ? 6 - i : i)) << i;

	return segments;
}

TEST(digits_may_follow_a_matrix)
{
	struct chip *chip = fresh("mixed");

	ASSERT_EQ(0, try_write(attr(chip, "picture"), "\xff\xff\xff\xff\xff\xff\xff\xff", 8));
	ASSERT_EQ(glyph('1') | BIT(7), digit_of(chip, 9, true));
	ASSERT_EQ(glyph('7'), digit_of(chip, 8, true));
	ASSERT_EQ(2, get_int(attr(chip, "zone-count/num_chars")));
	ASSERT_FALSE(exists(attr(chip, "zone-count/picture")));

	put(attr(chip, "zone-count/message"), "4");
	ASSERT_EQ(glyph('4'), digit_of(chip, 9, true));
	ASSERT_EQ(UINT64_MAX, lit(chip));

	/* A zone's outputs are no GPIO lines, but those after it are. */
	ASSERT_GT(0, gpio_request(chip, 79, 1, 0, 0));
	ASSERT_LE(0, gpio_request(chip, 80, 1, 0, 0));
}

TEST(a_chip_can_have_32_zones_and_an_led_that_is_named_like_one)
{
	struct chip *chip = fresh("most");

	ASSERT_EQ(32, count_paths(attr(chip, "zone-*/message")));
	put(attr(chip, "zone-b33/message"), "8");
	ASSERT_EQ(glyph('8'), digit_of(chip, 3, false));

	chip = fresh("named");
	ASSERT_EQ(BIT(3), lit(chip));
	ASSERT_EQ(0, count_paths(attr(chip, "zone-*")));
}

static bool shows_text(const struct matrix *matrix, struct area area, const char *message)
{
	struct image image = seen(matrix), part = cut(&image, &area);

	image = text_in(&area, message);

	return same(&part, &image);
}

TEST(the_recipe_for_a_clock_above_a_ticker)
{
	struct matrix matrix = fc16(chip_on("/bus_lines/"), 32, 16);
	struct chip *chip = matrix.chip;

	put(attr(chip, "zone-top/align"), "left");
	put(attr(chip, "zone-bottom/scroll_step_ms"), "100000");
	ASSERT_EQ(0, system("date -s 20:48:00 >/dev/null"));
	ASSERT_NE(0, system(text("timeout 3 sh /job/two-lines.sh %s '%s'", chip->sysfs,
				 LONG_TEXT)));
	ASSERT_TRUE(shows_text(&matrix, areas[0], "20:48"));
	ASSERT_TRUE(shows_text(&matrix, areas[1], LONG_TEXT));
	ASSERT_EQ(1, get_int(attr(chip, "zone-bottom/scrolling")));
	unbind_chip(chip);
}

TEST(the_recipe_for_an_icon_beside_text)
{
	static const char *const envelope[] = {
		"........", "########", "##....##", "#.#..#.#", "#..##..#", "#......#", "########",
		"........",
	};
	struct matrix matrix = fc16(chip_on("/bus_icon/"), 32, 8);
	struct image image;
	int x, y;

	put(attr(matrix.chip, "zone-text/scroll_step_ms"), "100000");
	ASSERT_EQ(0, system(text("sh /job/icon.sh %s 'You have mail'", matrix.chip->sysfs)));
	ASSERT_TRUE(shows_text(&matrix, (struct area){ 9, 0, 23, 8 }, "You have mail"));

	put(attr(matrix.chip, "zone-text/scroll_step_ms"), "20");
	sleep_ms(500);
	image = seen(&matrix);
	for (y = 0; y < 8; y++)
		for (x = 0; x < 9; x++)
			ASSERT_EQ(envelope[y][x] == '#', image.lit[y][x]);
	unbind_chip(matrix.chip);
}

TEST(the_recipe_for_a_scoreboard)
{
	struct chip *chip = chip_on("/spi@7e204000/");
	int digit;

	for (digit = 0; digit < 8; digit++)
		ASSERT_EQ(glyph(" 0     0"[digit]), digit_of(chip, digit, false));

	ASSERT_EQ(0, system(text("sh /job/fields.sh %s 12 7 45:30", chip->sysfs)));
	for (digit = 0; digit < 8; digit++)
		ASSERT_EQ(glyph("124530 7"[digit]) | (digit == 3) << 7,
			  digit_of(chip, digit, false));
}

/* shown() gives the red and then the green LEDs of each of the two digits. */
TEST(the_recipe_for_two_colour_digits)
{
	static const char *const cases[][2] = {
		{ "red", "4 2 " }, { "green", " 4 2" }, { "orange", "4422" },
	};
	struct chip *chip = chip_on("/i2c@7e804000/");
	int i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		ASSERT_EQ(0, system(text("sh /job/colours.sh %s %s 42", chip->sysfs, cases[i][0])));
		ASSERT_STREQ(cases[i][1], shown(chip));
	}
}

TEST_HARNESS_MAIN
