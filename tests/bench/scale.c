// SPDX-License-Identifier: GPL-2.0-only
/*
 * How a chain's costs grow from 25 to 250 chips: as a sign that is written through
 * the frame file, and with an LED device for each output. Times are those of a
 * guest that takes 2 ns for an instruction, and include the chip model.
 */

#include <kselftest.h>
#include <stdlib.h>
#include <string.h>

#include "board.h"

#define CHANGES		20
#define BARE_LEDS	"/sys/module/max69xx_bare_leds/parameters/count"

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

static struct costs measure(const char *node, const char *title)
{
	struct chip *chip = powered(node);
	struct costs costs = { .memory_kib = -slab_kib() };
	__u64 start = now_ns();
	int i;

	bind_chip(chip);
	costs.probe_us = (now_ns() - start) / 1000;
	costs.memory_kib += slab_kib();

	clear(chip);
	start = now_ns();
	for (i = 0; i < CHANGES; i++)
		set_now(chip, 0, !(i % 2));
	costs.change_us = (now_ns() - start) / 1000 / CHANGES;
	costs.change_bytes = stats(chip).bytes / CHANGES;
	unbind_chip(chip);

	ksft_print_msg("| %-20s | %8.1f | %6ld | %5ld | %5ld |\n", title, costs.probe_us / 1000.0,
		       costs.memory_kib, costs.change_us, costs.change_bytes);

	return costs;
}

/* Tenfold is in step with the chain. Slabs and hash tables grow in jumps. */
static bool in_step(double small, double large)
{
	return large <= 13 * small;
}

static long led_core_us(int count)
{
	__u64 start = now_ns();
	long us;

	put(BARE_LEDS, "%d", count);
	us = (now_ns() - start) / 1000;
	put(BARE_LEDS, "0");
	ksft_print_msg("| %4d LEDs, no driver | %8.1f |\n", count, us / 1000.0);

	return us;
}

/*
 * The LED core compares each new LED's name with all others, which no driver can
 * avoid. So what is judged is the time that the driver adds to that.
 */
static void judge_led_probes(struct costs small, struct costs large)
{
	long core_small, core_large;

	if (system("modprobe max69xx-bare-leds"))
		die("cannot load the LEDs to compare with");
	core_small = led_core_us(400);
	core_large = led_core_us(4000);
	ksft_test_result(small.probe_us < 1.15 * core_small && large.probe_us < 1.15 * core_large,
			 "probe time with LEDs\n");
}

int main(void)
{
	struct costs small, large;
	struct chip *chip;
	int i;

	for (i = 0; (chip = chip_at(i)); i++)
		unbind_chip(chip);

	ksft_print_header();
	ksft_set_plan(5);
	ksft_print_msg("| %-20s | probe ms |    KiB | us    | bytes | (of one change)\n", "chain");

	small = measure("frame25", "25 chips, a sign");
	large = measure("frame250", "250 chips, a sign");
	ksft_test_result(in_step(small.probe_us, large.probe_us), "probe time of a sign\n");

	small = measure("leds25", "25 chips, 400 LEDs");
	large = measure("leds250", "250 chips, 4000 LEDs");
	judge_led_probes(small, large);
	ksft_test_result(in_step(small.memory_kib, large.memory_kib), "memory\n");
	ksft_test_result(in_step(small.change_us, large.change_us), "the time of one change\n");
	ksft_test_result(small.change_bytes == 50 && large.change_bytes == 500,
			 "the bytes of one change\n");
	ksft_finished();
}
