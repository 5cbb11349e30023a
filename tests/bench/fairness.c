// SPDX-License-Identifier: GPL-2.0-only
/*
 * How much of a CPU an ordinary program gets beside a sign on spi-gpio, whose transfers
 * are all CPU time. The guest has one CPU, which takes 2 ns for an instruction.
 */

#include <time.h>

#include "display.h"
#include "harness.h"

#define LAMP		128
#define MEASURED_MS	500
/* Half of the CPU is fair. A driver that starves the program leaves it a few percent. */
#define FAIR_PERCENT	35

static __u64 cpu_time_ns(void)
{
	struct timespec time;

	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);

	return time.tv_sec * 1000 * MS + time.tv_nsec;
}

/* Return: the share of the CPU that a busy loop gets, in percent. */
static int busy_loop_share(struct chip *chip, const char *what)
{
	__u64 start, used;
	int share;

	/* By then the driver has used up what it allows for a burst. */
	sleep_ms(250);
	start = now_ns();
	used = cpu_time_ns();
	while (now_ns() < start + MEASURED_MS * MS)
		;

	share = 100 * (cpu_time_ns() - used) / (now_ns() - start);
	printf("# | a busy loop gets %d%% of the CPU beside %s on %s\n", share, what, chip->part);

	return share;
}

FIXTURE(sign)
{
	struct chip *chip;
};

FIXTURE_VARIANT(sign)
{
	const char *node;
};

FIXTURE_VARIANT_ADD(sign, max7219) { "strip" };
FIXTURE_VARIANT_ADD(sign, max6971) { "chain" };

FIXTURE_SETUP(sign)
{
	put("/sys/devices/system/cpu/cpu1/online", "0");
	self->chip = fresh(variant->node);
}

FIXTURE_TEARDOWN(sign)
{
	unbind_chip(self->chip);
}

/* Return: the shortest time that a picture takes in which each pixel changes, in ms. */
static int flush_ms(struct chip *chip)
{
	__u64 least = UINT64_MAX, start;
	__u8 picture[16];
	int i;

	for (i = 0; i < 3; i++) {
		memset(picture, 0x55 << i % 2, sizeof(picture));
		start = now_ns();
		if (try_write(attr(chip, "picture"), picture, sizeof(picture)))
			die("%s takes no picture", chip->node);
		if (now_ns() - start < least)
			least = now_ns() - start;
	}

	return least / MS;
}

/* With the second step the bus only just keeps up. */
TEST_F(sign, a_fast_scroll_leaves_a_fair_share)
{
	struct chip *chip = self->chip;
	int steps_ms[] = { 1, flush_ms(chip) + 1 }, i;

	put(attr(chip, "message"), "The quick brown fox jumps over the lazy dog");
	for (i = 0; i < ARRAY_SIZE(steps_ms); i++) {
		put(attr(chip, "scroll_step_ms"), "%d", steps_ms[i]);
		sim(chip, "clear");
		ASSERT_LE(FAIR_PERCENT, busy_loop_share(chip, text("%d ms steps", steps_ms[i])));
		ASSERT_LE(3, stats(chip).latches);
	}
}

TEST_F(sign, a_fast_blink_leaves_a_fair_share)
{
	struct chip *chip = self->chip;

	blink(chip, LAMP, 1, 1);
	sim(chip, "clear");
	ASSERT_LE(FAIR_PERCENT, busy_loop_share(chip, "a blink of 1 ms"));
	ASSERT_LE(3, history(chip, LAMP).edges);
}

TEST_HARNESS_MAIN
