// SPDX-License-Identifier: GPL-2.0-only
/*
 * Pictures and text on a matrix. The board also has dtoverlay=max7219 with each
 * module that it knows by name; tests/lib-suites.sh puts them on their buses.
 */

#include <signal.h>
#include <sys/param.h>

#include "display.h"
#include "harness.h"
#include "picture.h"

#define MOST_BYTES	(MAX_WIDTH / 8 * MAX_HEIGHT)
#define FILM_LENGTH	10

static const struct image dark;

static const struct matrix matrices[] = {
	{ "sign", 32, 8, 32, 8, .snake = false },
	{ "strip", 32, 8, 8, 8, .led_order = RIGHT, .block_order = RIGHT },
	{ "zigzag", 9, 7, 9, 1, .snake = true },
	{ "wall", 128, 32, 8, 8, .led_order = RIGHT, .block_order = RIGHT },
	{ "blocks", 8, 8, 4, 4, .snake = false },
	{ "twisted", 32, 8, 8, 8, .led_order = BOTTOM | RIGHT | COLUMNS },
	{ "low", 6, 6, 6, 6, .snake = false },
	{ "lamps", 8, 8, 8, 8, .led_order = RIGHT, .block_order = RIGHT },
	{ "filled", 64, 16, 8, 8, .led_order = RIGHT, .block_order = RIGHT },
	{ "filled_rows", 9, 7, 9, 7, .snake = false },
	{ "filled_blocks", 8, 8, 4, 4, .snake = false },
	{ "greeting", 32, 8, 32, 8, .snake = false },
	{ "welcome", 32, 8, 8, 8, .led_order = RIGHT, .block_order = RIGHT },
};

/* Return: the matrix just after its probe. */
static struct matrix probed(const char *node)
{
	struct matrix matrix;
	int i;

	for (i = 0; strcmp(matrices[i].node, node); i++)
		;
	matrix = matrices[i];
	matrix.chip = fresh(node);

	return matrix;
}

static void draw(const struct matrix *matrix, const struct image *image)
{
	__u8 picture[MOST_BYTES];

	pack(matrix, image, picture);
	if (try_write(attr(matrix->chip, "picture"), picture, picture_bytes(matrix)))
		die("%s takes no picture", matrix->chip->node);
}

static bool reads_back(const struct matrix *matrix, const struct image *image)
{
	__u8 wanted[MOST_BYTES], picture[MOST_BYTES + 1];
	size_t size = get_bytes(attr(matrix->chip, "picture"), picture, sizeof(picture));

	pack(matrix, image, wanted);

	return size == picture_bytes(matrix) && !memcmp(wanted, picture, size);
}

static bool panel_draws(const struct matrix *matrix, const struct image *image)
{
	char wanted[4000], *next = wanted;
	int x, y;

	for (y = 0; y < matrix->height; y++) {
		next += sprintf(next, "%s ", y ? "\n" : "");
		for (x = 0; x < matrix->width; x++)
			next += sprintf(next, " %c", image->lit[y][x] ? '#' : '.');
	}

	return !strncmp(drawn(matrix->chip), wanted, next - wanted);
}

/* Picture n lights the pixels whose number has bit n, so that no two pixels can be swapped. */
static bool has_each_pixel_in_place(const struct matrix *matrix)
{
	struct image image = { };
	int bit, x, y;

	for (bit = 1; bit <= matrix->width * matrix->height; bit *= 2) {
		for (y = 0; y < matrix->height; y++)
			for (x = 0; x < matrix->width; x++)
				image.lit[y][x] = (1 + y * matrix->width + x) & bit;
		draw(matrix, &image);
		if (!shows(matrix, &image) || !reads_back(matrix, &image))
			return false;
	}

	return true;
}

static struct image say(const struct matrix *matrix, const char *message)
{
	put(linedisp(matrix->chip, "message"), "%s", message);

	return seen(matrix);
}

/* The first and last column and row that have a lit pixel. */
struct box {
	int left, right, top, bottom;
};

static struct box box_of(struct image image)
{
	struct box box = { MAX_WIDTH, -1, MAX_HEIGHT, -1 };
	int x, y;

	for (y = 0; y < MAX_HEIGHT; y++) {
		for (x = 0; x < MAX_WIDTH; x++) {
			if (!image.lit[y][x])
				continue;
			box.left = MIN(box.left, x);
			box.right = MAX(box.right, x);
			box.top = MIN(box.top, y);
			box.bottom = y;
		}
	}

	return box;
}

static int width_of(const struct matrix *matrix, const char *message)
{
	struct box box = box_of(say(matrix, message));

	return box.right - box.left + 1;
}

TEST(every_order_with_and_without_a_snake)
{
	static const struct matrix kinds[] = {
		{ "chain", 9, 8, 3, 2, .snake = false },
		{ "chain_snake", 9, 8, 3, 2, .snake = true },
		{ "max7219", 24, 16, 8, 8, .snake = false },
		{ "max7219_snake", 24, 16, 8, 8, .snake = true },
	};
	int order, kind;

	for (order = 0; order < 8; order++) {
		for (kind = 0; kind < ARRAY_SIZE(kinds); kind++) {
			struct matrix matrix = kinds[kind];
			struct image image = random_image(&matrix);

			matrix.led_order = order;
			matrix.block_order = (3 * order + 3) % 8;
			matrix.chip = chip_named(text("%s_%d_%d", matrix.node, order,
						      matrix.block_order));
			draw(&matrix, &image);
			if (!panel_draws(&matrix, &image))
				die("panel draws %s wrong", matrix.chip->node);
			if (!has_each_pixel_in_place(&matrix))
				die("%s has a pixel out of place", matrix.chip->node);
		}
	}
}

TEST(the_defaults_and_the_size)
{
	int i;

	for (i = 0; i < ARRAY_SIZE(matrices); i++) {
		struct matrix matrix = probed(matrices[i].node);

		ASSERT_TRUE(has_each_pixel_in_place(&matrix));
		ASSERT_EQ(matrix.width, get_int(attr(matrix.chip, "width")));
		ASSERT_EQ(matrix.height, get_int(attr(matrix.chip, "height")));
		ASSERT_EQ(-EACCES, try_put(attr(matrix.chip, "width"), "8"));
		ASSERT_EQ(-EACCES, try_put(attr(matrix.chip, "height"), "8"));
	}
}

/* Return: 8 times the DIG, plus the bit, of pixel (@x, @y) of the module of that number. */
static int module_output(int module, int x, int y)
{
	int digs[] = { y, y, 7 - y, 7 - x }, bits[] = { 7 - x, x, x, 7 - y };

	return 8 * digs[module] + bits[module];
}

/* Each is two blocks, of which chip 0 is the right one. */
TEST(the_modules_that_the_overlay_names)
{
	static const char *const buses[] = { "_fc16/", "_parola/", "_icstation/", "_generic/" };
	struct matrix matrix = { .width = 16, .height = 8 };
	struct sim_light lights[MAX_OUTPUTS];
	int module, x, y, output;

	for (module = 0; module < ARRAY_SIZE(buses); module++) {
		struct image image = random_image(&matrix);

		matrix.chip = chip_on(buses[module]);
		draw(&matrix, &image);
		look(matrix.chip, "outputs", lights);
		for (y = 0; y < 8; y++) {
			for (x = 0; x < 16; x++) {
				output = (x < 8 ? 64 : 0) + module_output(module, x % 8, y);
				ASSERT_EQ(image.lit[y][x], !!lights[output].duty);
			}
		}
	}
}

TEST(padding_is_no_pixel_and_other_outputs_stay_leds_and_lines)
{
	struct matrix matrix = probed("low");
	struct chip *chip = matrix.chip;
	__u64 others = BIT(36) | BIT(38);
	__u8 picture[6];

	ASSERT_GT(0, gpio_output(chip, BIT(35), 1));
	ASSERT_LE(0, gpio_output(chip, BIT(38), 0));
	set_now(chip, 36, 1);
	ASSERT_EQ(0, try_write(attr(chip, "picture"), "\xff\xff\xff\xff\xff\xff", 6));
	ASSERT_EQ((BIT(36) - 1) | others, lit(chip));
	get_bytes(attr(chip, "picture"), picture, 6);
	ASSERT_EQ(0, memcmp(picture, "\xfc\xfc\xfc\xfc\xfc\xfc", 6));
	ASSERT_EQ(0, try_write(attr(chip, "picture"), "\3\3\3\3\3\3", 6));
	ASSERT_EQ(others, lit(chip));

	matrix = probed("lamps");
	set_now(matrix.chip, 64, 1);
	say(&matrix, "8");
	draw(&matrix, &dark);
	ASSERT_NE(0, duty(matrix.chip, 64));
}

FIXTURE(stream) {
	struct matrix matrix;
	struct image images[FILM_LENGTH];
	__u8 film[FILM_LENGTH * MOST_BYTES];
	int size;
	int fd;
};

FIXTURE_VARIANT(stream) {
	const char *node;
};

FIXTURE_VARIANT_ADD(stream, chain) { "zigzag" };
FIXTURE_VARIANT_ADD(stream, max7219) { "strip" };
FIXTURE_VARIANT_ADD(stream, longer_than_a_page) { "wall" };

FIXTURE_SETUP(stream)
{
	/* The byte at which bash's printf ends a write. */
	static const bool line_feed[8] = { [4] = true, [6] = true };
	int i;

	self->matrix = probed(variant->node);
	self->size = picture_bytes(&self->matrix);
	for (i = 0; i < FILM_LENGTH; i++) {
		self->images[i] = random_image(&self->matrix);
		memcpy(self->images[i].lit[i % 7], line_feed, 8);
		pack(&self->matrix, &self->images[i], self->film + i * self->size);
	}
	self->fd = open(attr(self->matrix.chip, "picture"), O_WRONLY);
	ASSERT_LE(0, self->fd);
}

FIXTURE_TEARDOWN(stream)
{
	close(self->fd);
}

TEST_F(stream, a_picture_shows_with_its_last_byte)
{
	int done = 0, count;

	while (done < FILM_LENGTH * self->size) {
		count = 1 + pick(pick(4) ? self->size / 2 : 2 * self->size);
		count = MIN(count, FILM_LENGTH * self->size - done);
		ASSERT_EQ(count, write(self->fd, self->film + done, count));
		done += count;
		count = done / self->size;
		ASSERT_TRUE(shows(&self->matrix, count ? &self->images[count - 1] : &dark));
		ASSERT_TRUE(reads_back(&self->matrix, count ? &self->images[count - 1] : &dark));
	}
	ASSERT_EQ(FILM_LENGTH, count_shown(&self->matrix, self->images, FILM_LENGTH));
}

TEST_F(stream, a_new_open_starts_a_new_picture)
{
	ASSERT_EQ(self->size - 1, write(self->fd, self->film, self->size - 1));
	close(self->fd);
	sleep_ms(100);
	ASSERT_EQ(0, changes(self->matrix.chip));

	self->fd = open(attr(self->matrix.chip, "picture"), O_WRONLY | O_APPEND);
	ASSERT_EQ(1, write(self->fd, self->film + self->size, 1));
	ASSERT_EQ(0, changes(self->matrix.chip));
	ASSERT_EQ(self->size - 1, write(self->fd, self->film + self->size + 1, self->size - 1));
	ASSERT_TRUE(shows(&self->matrix, &self->images[1]));
}

TEST_F(stream, a_picture_that_another_interrupts_is_not_mixed_with_it)
{
	int half = self->size / 2;
	bool refused;

	ASSERT_EQ(half, write(self->fd, self->film, half));
	draw(&self->matrix, &self->images[1]);
	refused = write(self->fd, self->film + half, self->size - half) < 0;
	ASSERT_TRUE(shows(&self->matrix, &self->images[refused]));
}

/* The kernel tends to give a new open the memory of the one that was just closed. */
TEST_F(stream, a_new_open_cannot_seek_into_an_unfinished_picture)
{
	int half = self->size / 2, round;

	for (round = 0; round < 8; round++) {
		ASSERT_EQ(half, pwrite(self->fd, self->film, half, 0));
		close(self->fd);
		sleep_ms(round * 10);
		self->fd = open(attr(self->matrix.chip, "picture"), O_WRONLY);
		ASSERT_EQ(half, lseek(self->fd, half, SEEK_SET));
		ASSERT_EQ(-1, write(self->fd, self->film + half, self->size - half));
		ASSERT_EQ(EBUSY, errno);
	}
	ASSERT_EQ(0, changes(self->matrix.chip));
}

/* Return: a process that writes a page of different pictures to @chip, again and again. */
static pid_t play_for_ever(struct chip *chip, const __u8 *film, int size)
{
	static __u8 page[4096];
	pid_t pid = fork();
	int fd, i;

	if (pid)
		return pid;

	for (i = 0; i < sizeof(page); i++)
		page[i] = film[i % (FILM_LENGTH * size)];
	fd = open(attr(chip, "picture"), O_WRONLY);
	while (write(fd, page, sizeof(page)) > 0)
		;
	die("a write of pictures failed: %s", strerror(errno));
}

TEST_F(stream, a_long_write_can_be_killed_and_lets_the_system_suspend)
{
	struct chip *chip = self->matrix.chip;
	/* A picture takes a second. */
	int stall_ms = chip->family == FAMILY_MAX7219 ? 125 : 1000, status;
	pid_t player;
	__u64 start;

	sim(chip, "stall %d", stall_ms);
	player = play_for_ever(chip, self->film, self->size);
	sleep_ms(500);
	sim(chip, "asleep stall 0");
	start = now_ns();
	ASSERT_TRUE(suspend(10));
	ASSERT_GT(6000 * MS, now_ns() - start);

	sim(chip, "stall %d", stall_ms);
	sleep_ms(500);
	start = now_ns();
	ASSERT_EQ(0, kill(player, SIGKILL));
	ASSERT_EQ(player, waitpid(player, &status, 0));
	ASSERT_TRUE(WIFSIGNALED(status));
	ASSERT_GT(3000 * MS, now_ns() - start);
}

TEST_F(stream, a_program_that_waits_for_the_display_can_be_killed)
{
	static const char *const files[] = { "picture", "frame", "linedisp.*/message" };
	struct chip *chip = self->matrix.chip;
	pid_t player, waiters[2 * ARRAY_SIZE(files)];
	__u8 bytes[MOST_BYTES] = { };
	__u64 start;
	int i;

	sim(chip, "stall 4000");
	player = play_for_ever(chip, self->film, self->size);
	sleep_ms(200);
	for (i = 0; i < ARRAY_SIZE(waiters); i++) {
		int fd = open(find_path(attr(chip, files[i / 2])), O_RDWR);

		waiters[i] = fork();
		if (!waiters[i])
			exit(i % 2 ? read(fd, bytes, 1) : write(fd, bytes, chip->outputs / 8));
		close(fd);
	}
	sleep_ms(300);

	start = now_ns();
	for (i = 0; i < ARRAY_SIZE(waiters); i++) {
		kill(waiters[i], SIGKILL);
		waitpid(waiters[i], NULL, 0);
	}
	ASSERT_GT(1500 * MS, now_ns() - start);
	sim(chip, "stall 0");
	kill(player, SIGKILL);
	waitpid(player, NULL, 0);
}

TEST_F(stream, text_amid_a_picture_is_not_mixed_with_it)
{
	ASSERT_EQ(3, write(self->fd, self->film, 3));
	say(&self->matrix, "8");
	ASSERT_EQ(self->size - 3, write(self->fd, self->film + 3, self->size - 3));
	ASSERT_TRUE(shows(&self->matrix, &self->images[0]));
}

TEST_F(stream, the_same_picture_sends_nothing)
{
	draw(&self->matrix, &self->images[0]);
	sleep_ms(2000);
	clear(self->matrix.chip);
	draw(&self->matrix, &self->images[0]);
	settle();
	ASSERT_EQ(0, stats(self->matrix.chip).transfers);

	/* The check for a reset that follows any write is not to be seen. */
	sleep_ms(2000);
	ASSERT_EQ(0, changes(self->matrix.chip));
}

TEST_F(stream, cat_dd_and_printf_play_a_film)
{
	static const char *const commands[][2] = {
		{ "dash", "cat /tmp/film" }, { "dash", "dd if=/tmp/film bs=13 status=none" },
		{ "dash", "printf \"$(cat /tmp/escapes)\"" },
		{ "bash", "printf \"$(cat /tmp/escapes)\"" },
		{ "bash", "/opt/usr/bin/printf \"$(cat /tmp/escapes)\"" },
	};
	FILE *film = fopen("/tmp/film", "w"), *escapes = fopen("/tmp/escapes", "w");
	struct chip *chip = self->matrix.chip;
	int i;

	for (i = 0; i < FILM_LENGTH * self->size; i++) {
		fputc(self->film[i], film);
		fprintf(escapes, "\\%03o", self->film[i]);
	}
	fclose(film);
	fclose(escapes);

	for (i = 0; i < ARRAY_SIZE(commands); i++) {
		clear(chip);
		ASSERT_EQ(0, run_in(commands[i][0],
				    text("%s >%s", commands[i][1], attr(chip, "picture"))));
		ASSERT_EQ(FILM_LENGTH, count_shown(&self->matrix, self->images, FILM_LENGTH));
		/* A MAX7219 takes a picture a row at a time. */
		if (chip->family == FAMILY_MAX6971)
			ASSERT_EQ(FILM_LENGTH, changes(chip));
	}
}

FIXTURE(sign) {
	struct matrix matrix;
};

FIXTURE_VARIANT(sign) {
	const char *node;
	const char *with_default;
};

FIXTURE_VARIANT_ADD(sign, chain) { "sign", "greeting" };
FIXTURE_VARIANT_ADD(sign, max7219) { "strip", "welcome" };

FIXTURE_SETUP(sign)
{
	self->matrix = probed(variant->node);
}

FIXTURE_TEARDOWN(sign)
{
	unbind_chip(self->matrix.chip);
}

TEST_F(sign, has_a_message_and_a_step_only)
{
	struct chip *chip = self->matrix.chip;

	ASSERT_TRUE(shows(&self->matrix, &dark));
	say(&self->matrix, "Hi\n");
	ASSERT_STREQ("Hi", get(linedisp(chip, "message")));
	ASSERT_TRUE(exists(linedisp(chip, "scroll_step_ms")));
	ASSERT_FALSE(exists(linedisp(chip, "map_seg7")));
	ASSERT_FALSE(exists(linedisp(chip, "num_chars")));
}

TEST_F(sign, has_text_upright_and_from_left_to_right)
{
	struct image image = say(&self->matrix, "LT");
	struct box box = box_of(image);
	int y;

	ASSERT_EQ(6, box.bottom - box.top);
	for (y = box.top; y <= box.bottom; y++) {
		ASSERT_TRUE(image.lit[y][box.left]);
		ASSERT_EQ(y == box.bottom, image.lit[y][box.left + 1]);
		ASSERT_EQ(y == box.top, image.lit[y][box.right]);
	}
	ASSERT_TRUE(reads_back(&self->matrix, &image));
}

TEST_F(sign, has_a_clock_that_stands_still)
{
	struct image time = say(&self->matrix, "20:48\n\n"), blinked;
	int x, y, colon = 0;

	ASSERT_TRUE(stands_still(self->matrix.chip));
	blinked = say(&self->matrix, "20 48");
	for (y = 0; y < 8; y++) {
		for (x = 0; x < 32; x++) {
			ASSERT_LE(blinked.lit[y][x], time.lit[y][x]);
			colon += time.lit[y][x] - blinked.lit[y][x];
		}
	}
	ASSERT_BETWEEN(2, 8, colon);

	/* No digit moves the last one. */
	for (x = 0; x < 10; x++) {
		struct image other = say(&self->matrix, text("%d%d:%d8", x, x, x));

		ASSERT_EQ(box_of(time).right, box_of(other).right);
	}
}

TEST_F(sign, starts_with_its_default_message)
{
	struct image time = say(&self->matrix, "20:48");
	struct matrix matrix = probed(variant->with_default);

	ASSERT_TRUE(shows(&matrix, &time));
	ASSERT_STREQ("20:48", get(linedisp(matrix.chip, "message")));
}

static bool has_moved_left(const struct image *before, const struct image *after, int columns)
{
	int y;

	for (y = 0; y < 8; y++)
		if (memcmp(after->lit[y], before->lit[y] + columns, 32 - columns))
			return false;

	return true;
}

TEST_F(sign, scrolls_a_column_a_step)
{
	struct image before = say(&self->matrix, "Hello, world"), after, first = before;
	int ms = get_int(linedisp(self->matrix.chip, "scroll_step_ms")), steps = 0;

	/* From a character and a half to six characters a second. */
	ASSERT_BETWEEN(30, 110, ms);
	/* The first step comes after a second. */
	sleep_ms(1000 + 11 * ms + ms / 2);
	put(linedisp(self->matrix.chip, "scroll_step_ms"), "0");
	after = seen(&self->matrix);
	while (steps < 20 && !has_moved_left(&before, &after, steps))
		steps++;
	/* A step may come a tick late, which must not add up. */
	ASSERT_BETWEEN(12, 12 + real_time(), steps);
	ASSERT_TRUE(stands_still(self->matrix.chip));

	/* Each write of a step's length takes one step, until the text comes round. */
	say(&self->matrix, "\n");
	put(linedisp(self->matrix.chip, "scroll_step_ms"), "100000");
	before = say(&self->matrix, "Hello, world");
	steps = 0;
	do {
		put(linedisp(self->matrix.chip, "scroll_step_ms"), "100000");
		after = seen(&self->matrix);
		ASSERT_TRUE(has_moved_left(&before, &after, 1));
		before = after;
	} while (++steps < 200 && !same(&after, &first));
	ASSERT_BETWEEN(40, 120, steps);
}

TEST_F(sign, slows_a_scroll_down_to_a_slow_bus_and_skips_no_column)
{
	struct chip *chip = self->matrix.chip;
	struct image steps[12];
	int i;

	put(linedisp(chip, "scroll_step_ms"), "100000");
	say(&self->matrix, "Hello, world");
	for (i = 0; i < ARRAY_SIZE(steps); i++) {
		put(linedisp(chip, "scroll_step_ms"), "100000");
		steps[i] = seen(&self->matrix);
	}

	say(&self->matrix, "\n");
	put(linedisp(chip, "scroll_step_ms"), "10");
	sim(chip, "stall %d", chip->family == FAMILY_MAX7219 ? 5 : 40);
	clear(chip);
	put(linedisp(chip, "message"), "Hello, world");
	sleep_ms(1000);
	clear(chip);
	sleep_ms(4000);
	ASSERT_GE(2400 * MS, stats(chip).busy_ns);
	ASSERT_EQ(8, count_shown(&self->matrix, steps + 4, 8));
}

TEST_F(sign, reads_pasted_text_as_digits_do)
{
	static const char *const cases[][2] = {
		{ "\u22125\u2103", "-5\u00b0C" }, { "\2265\260", "-5\u00b0" },
		{ "\ufeffCaf\u00e9\r\n", "Caf\u00e9" }, { "e\u0301\u200b1", "\u00e91" },
		{ "\uff11\u2236\uff12", "1:2" }, { "\u201ca\u2019", "\"a'" },
		{ "1\u00a02\u30003", "1 2 3" },
	};
	struct image plain;
	int i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		plain = say(&self->matrix, cases[i][1]);
		ASSERT_FALSE(same(&plain, &dark));
		say(&self->matrix, "\n");
		ASSERT_TRUE(shows(&self->matrix, &dark));
		say(&self->matrix, cases[i][0]);
		ASSERT_TRUE(shows(&self->matrix, &plain));
	}
	ASSERT_EQ(-EINVAL, try_put(linedisp(self->matrix.chip, "message"), "\xff\xfeH"));
}

TEST_F(sign, shows_the_last_write_which_ends_a_scroll)
{
	struct image image = random_image(&self->matrix), word = say(&self->matrix, "Hi");
	struct chip *chip = self->matrix.chip;
	__u8 frame[32];

	draw(&self->matrix, &image);
	get_bytes(attr(chip, "frame"), frame, sizeof(frame));
	say(&self->matrix, "Hi");
	ASSERT_TRUE(shows(&self->matrix, &word));

	say(&self->matrix, "Hello, world");
	draw(&self->matrix, &image);
	ASSERT_TRUE(stands_still(chip));
	ASSERT_TRUE(shows(&self->matrix, &image));

	say(&self->matrix, "Hello, world");
	ASSERT_EQ(0, try_write(attr(chip, "frame"), frame, sizeof(frame)));
	put(linedisp(chip, "scroll_step_ms"), "50");
	ASSERT_TRUE(stands_still(chip));
	ASSERT_TRUE(shows(&self->matrix, &image));
	ASSERT_TRUE(reads_back(&self->matrix, &image));

	/* Part of a picture is no write yet. */
	say(&self->matrix, "Hello, world");
	ASSERT_EQ(0, try_write(attr(chip, "picture"), frame, 31));
	ASSERT_FALSE(stands_still(chip));
	say(&self->matrix, "Hi");
	ASSERT_TRUE(stands_still(chip));
	ASSERT_TRUE(shows(&self->matrix, &word));
}

TEST_F(sign, is_dark_in_a_suspend_and_after_an_unbind)
{
	struct image image = random_image(&self->matrix);

	draw(&self->matrix, &image);
	ASSERT_TRUE(suspend(2000));
	ASSERT_EQ(0, lit_asleep(self->matrix.chip));
	ASSERT_TRUE(shows(&self->matrix, &image));

	say(&self->matrix, "Hello, world");
	unbind_chip(self->matrix.chip);
	ASSERT_TRUE(stands_still(self->matrix.chip));
	ASSERT_TRUE(shows(&self->matrix, &dark));
}

TEST(each_character_has_a_shape_of_its_own)
{
	static struct image images['~' + 2];
	struct matrix matrix = probed("sign");
	int top = box_of(say(&matrix, "H")).top, c, other;

	for (c = ' '; c < ARRAY_SIZE(images); c++) {
		images[c] = say(&matrix, c > '~' ? "\u00b0" : text("%c", c));
		ASSERT_LE(top, box_of(images[c]).top);
		ASSERT_GE(top + 6 + !!strchr("gjpqy,", c), box_of(images[c]).bottom);
		for (other = ' '; other < c; other++)
			if (same(&images[c], &images[other]))
				die("characters %#x and %#x look alike", other, c);
	}
	ASSERT_TRUE(same(&images[' '], &dark));
	ASSERT_LT(width_of(&matrix, "iii"), width_of(&matrix, "mmm"));
}

TEST(text_that_fits_is_centred)
{
	static const char *const nodes[] = { "sign", "twisted", "wall", "zigzag" };
	static const char *const words[] = { "H", "!!", "HELLO" };
	int n, i;

	for (n = 0; n < ARRAY_SIZE(nodes); n++) {
		struct matrix matrix = probed(nodes[n]);

		for (i = 0; i < (matrix.width < 32 ? 2 : 3); i++) {
			struct box box = box_of(say(&matrix, words[i]));

			ASSERT_BETWEEN(-1, 1, matrix.width - 1 - box.right - box.left);
			ASSERT_BETWEEN(-1, 1, matrix.height - 1 - box.bottom - box.top);
			ASSERT_TRUE(stands_still(matrix.chip));
		}
	}
}

TEST(text_scrolls_only_if_it_is_wider_than_the_matrix)
{
	struct matrix wall = probed("wall"), sign = probed("sign");
	const char *letter;
	__u64 widths = 0;
	int marks;

	for (letter = "ILT"; *letter; letter++) {
		for (marks = 5; marks <= 8; marks++) {
			char message[16];
			int width;

			sprintf(message, "HEL%c%.*s", *letter, marks, "!!!!!!!!");
			width = width_of(&wall, message);
			widths |= BIT(width);
			say(&sign, message);
			ASSERT_EQ(width <= 32, stands_still(sign.chip));
		}
	}
	ASSERT_TRUE(widths & BIT(32) && widths & BIT(33));
	unbind_chip(sign.chip);
}

TEST(a_matrix_too_low_for_the_font_has_no_text)
{
	ASSERT_EQ(0, count_paths(attr(probed("low").chip, "linedisp.*")));
	ASSERT_EQ(1, count_paths(attr(probed("zigzag").chip, "linedisp.*")));
}

TEST_HARNESS_MAIN
