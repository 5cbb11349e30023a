// SPDX-License-Identifier: GPL-2.0-only
/*
 * Writers on all of a chip's interfaces, while its driver is unbound and bound
 * again with their files and lines held open.
 */

#include <pthread.h>
#include <stdatomic.h>
#include <sys/utsname.h>

#include "harness.h"
#include "wishes.h"

static struct chip *chip;
static atomic_bool done;
static atomic_int successes;
static pthread_mutex_t lines_held = PTHREAD_MUTEX_INITIALIZER;

/*
 * Linux 6.1 has 512 GPIO numbers, and never gets back those of a chip that went away with a
 * line held. So there, only the first rounds may do that.
 */
static bool may_unbind_with_lines_held(int round)
{
	struct utsname kernel;

	return round < 3 || uname(&kernel) || strncmp(kernel.release, "6.1.", 4);
}

static void pause_briefly(void)
{
	sleep_until(now_ns() + pick(real_time() ? 20 * MS : 2 * MS));
}

/* Keeps the file open for a while, and so across an unbind. */
static void hammer(const char *path, const char *const *values, int count)
{
	int fd = open(path, O_RDWR), writes;
	char back[64];

	for (writes = 0; writes < 5; writes++) {
		const char *value = values[pick(count)];

		successes += pwrite(fd, value, strlen(value), 0) > 0 &&
			     pread(fd, back, sizeof(back), 0) >= 0;
		pause_briefly();
	}
	close(fd);
}

static void write_brightness(void)
{
	static const char *const values[] = { "0", "1", "7", "255" };

	hammer(led(chip, pick(4) ? led_outputs[pick(NUM_LEDS)] : DIMMER, "brightness"), values, 4);
}

static void write_triggers(void)
{
	static const char *const triggers[] = { "timer", "heartbeat", "none", "atomic", "timer" };
	static const char *const delays[] = { "1", "2" };
	int output = led_outputs[pick(NUM_LEDS)];

	hammer(led(chip, output, "trigger"), triggers, 5);
	try_put(led(chip, output, "delay_off"), "1");
	hammer(led(chip, output, "delay_on"), delays, 2);
}

static void write_own_files(void)
{
	static const char *const values[] = { "1\n", "10", "0123456789" };
	static const char *const files[] = {
		"fade_off_ms", "display_test", "linedisp.*/message", "linedisp.*/scroll_step_ms",
		"*/nvmem", "message", "scroll_passes", "zone-0/message", "zone-0/scroll_step_ms",
		"zone-1/message", "zone-1/scroll_passes",
	};
	int length = default_wishes(chip).frame_bytes, i;
	char frames[2][MOST_OUTPUTS / 8 + 1] = { };

	memset(frames[0], 0x0f, length);
	memset(frames[1], 0x05, length);
	if (length)
		hammer(attr(chip, "frame"), (const char *[]){ frames[0], frames[1] }, 2);
	for (i = 0; i < ARRAY_SIZE(files); i++)
		if (count_paths(attr(chip, files[i])))
			hammer(find_path(attr(chip, files[i])), values, 3);
	pause_briefly();
}

static void use_lines_and_keys(void)
{
	int lines = has_lines(chip) ? gpio_output(chip, LINES, 3) : gpio_input(chip, BIT(1));
	int keys = open(event_device(chip->sysfs), O_RDONLY | O_NONBLOCK), uses;

	for (uses = 0; uses < 10; uses++) {
		gpio_set(lines, 3, pick(4));
		successes += gpio_get(lines, 1) >= 0;
		pause_briefly();
	}
	close(keys);
	close(lines);
}

static void hold_lines_and_keys(void)
{
	pthread_mutex_lock(&lines_held);
	use_lines_and_keys();
	pthread_mutex_unlock(&lines_held);
	pause_briefly();
}

static void unbind_in_round(int round)
{
	if (may_unbind_with_lines_held(round)) {
		unbind_chip(chip);
		return;
	}

	pthread_mutex_lock(&lines_held);
	unbind_chip(chip);
	pthread_mutex_unlock(&lines_held);
}

static void (*const writers[])(void) = {
	write_brightness, write_triggers, write_own_files, hold_lines_and_keys,
};

static void *keep_writing(void *index)
{
	seed(10 + (long)index);
	while (!done)
		writers[(long)index]();

	return NULL;
}

FIXTURE(each)
{
	pthread_t threads[ARRAY_SIZE(writers)];
};

#include "every-chip.h"

FIXTURE_SETUP(each)
{
	chip = fresh(variant->node);
}

FIXTURE_TEARDOWN(each)
{
}

TEST_F(each, the_driver_comes_and_goes)
{
	int rounds = setting("STRESS", 0) ? 1000 : real_time() ? 15 : 50, round;
	struct wishes wishes = default_wishes(chip);
	long i;

	for (i = 0; i < ARRAY_SIZE(writers); i++)
		ASSERT_EQ(0, pthread_create(&self->threads[i], NULL, keep_writing, (void *)i));

	seed(6);
	for (round = 0; round < rounds; round++) {
		/* Now and then for long enough that a key is down. */
		sim(chip, "keys %d", round % 16 < 12);
		sleep_ms(round % 8 ? pick(real_time() ? 60 : 8) : 50);
		unbind_in_round(round);
		must_be_gone(chip, "an unbind");
		ASSERT_EQ(0, lit(chip) & 0x1cf);
		pause_briefly();
		bind_chip(chip);
	}

	done = true;
	for (i = 0; i < ARRAY_SIZE(writers); i++)
		pthread_join(self->threads[i], NULL);
	ASSERT_LT(rounds, successes);

	wishes.chip = fresh(variant->node);
	must_show(&wishes, 0, "all that");
	unbind_chip(chip);
}

TEST_HARNESS_MAIN
