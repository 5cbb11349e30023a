// SPDX-License-Identifier: GPL-2.0-only
/*
 * How a chain's costs grow from 25 to 250 chips: as a sign that is written through
 * the frame file, and with an LED device for each output. Needs a guest in real time.
 */

#include <kselftest.h>
#include <string.h>

#include "board.h"

#define TRIES	3

struct costs {
	long probe_us;
	long memory_kib;
	long change_us;
	long change_bytes;
};

static long slab_kib(void)
{
	/* Freed memory goes back after a grace period. */
	sleep_ms(300);
	put("/proc/sys/vm/drop_caches", "3");
	sleep_ms(300);

	return atol(strstr(get("/proc/meminfo"), "SUnreclaim:") + strlen("SUnreclaim:"));
}

static long least(long so_far, __u64 start)
{
	long us = (now_ns() - start) / 1000;

	return so_far && so_far < us ? so_far : us;
}

/* The best of a few tries is the guest's own time, without the host's other work. */
static struct costs measure(const char *node, int tries)
{
	struct chip *chip = powered(node);
	struct costs costs = { .memory_kib = -slab_kib() };
	__u64 start;
	int i;

	for (i = 0; i < tries; i++) {
		unbind_chip(chip);
		start = now_ns();
		bind_chip(chip);
		costs.probe_us = least(costs.probe_us, start);
	}
	costs.memory_kib += slab_kib();

	for (i = 0; i < 10 * TRIES; i++) {
		clear(chip);
		start = now_ns();
		set_now(chip, 0, !(i % 2));
		costs.change_us = least(costs.change_us, start);
	}
	costs.change_bytes = stats(chip).bytes;
	unbind_chip(chip);

	ksft_print_msg("| %-9s | %8.1f | %6ld | %5ld | %5ld |\n", node, costs.probe_us / 1000.0,
		       costs.memory_kib, costs.change_us, costs.change_bytes);

	return costs;
}

/* Tenfold is in step with the chain. The rest is room for the noise of an emulated guest. */
static bool in_step(long small, long large)
{
	return large <= 15 * small;
}

int main(void)
{
	struct costs small, large;
	struct chip *chip;
	int i;

	for (i = 0; (chip = chip_at(i)); i++)
		unbind_chip(chip);

	ksft_print_header();
	ksft_set_plan(4);
	ksft_print_msg("| chain     | probe ms |    KiB | us    | bytes | (of one change)\n");

	small = measure("frame25", TRIES);
	large = measure("frame250", TRIES);
	ksft_test_result(in_step(small.probe_us, large.probe_us), "a sign's probe time\n");

	/* The probe's time is not judged here: the LED core compares each name with all others. */
	small = measure("leds25", 1);
	large = measure("leds250", 1);
	ksft_test_result(in_step(small.memory_kib, large.memory_kib), "memory\n");
	ksft_test_result(in_step(small.change_us, large.change_us), "the time of one change\n");
	ksft_test_result(small.change_bytes == 50 && large.change_bytes == 500,
			 "the bytes of one change\n");
	ksft_finished();
}
