// SPDX-License-Identifier: GPL-2.0-only
/*
 * The bus cost of each workload, for our driver and for mainline's nearest.
 *
 * The guest's clock counts only sleeps and time on the wire. A program writes one
 * file each 20 us, and bytes include the address byte.
 */

#include <fcntl.h>
#include <kselftest.h>
#include <string.h>

#include "board.h"

#define WRITE_NS	20000
#define RUN_MS		10000
#define MAX_LEDS	256

/* A chip, and the names of its LEDs as a format. */
struct target {
	struct chip *chip;
	char names[64];
};

/*
 * @edges counts the changes of one of our LEDs, from which a floor follows. In these
 * workloads, all that our drivers read is @looks for a reset.
 */
struct cost {
	int bytes;
	int transfers;
	int us;
	int edges;
	int looks;
	int look_bytes;
};

static struct target ours(const char *node)
{
	struct target target = { .chip = fresh(node) };

	sprintf(target.names, "%s::out%%d", target.chip->device);

	return target;
}

static struct target theirs(const char *node, const char *function)
{
	struct target target = { .chip = chip_named(node) };

	sprintf(target.names, ":%s-%%d", function);

	return target;
}

/* Writes @value to @file of the first @count LEDs. A %d in it is the LED's number, from 1. */
static __u64 write_each(struct target *target, int count, const char *file, const char *value)
{
	int fds[MAX_LEDS], i;
	__u64 start;

	for (i = 0; i < count; i++)
		fds[i] = open(text("/sys/class/leds/%s/%s", text(target->names, i), file),
			      O_WRONLY);

	start = now_ns();
	for (i = 0; i < count; i++) {
		const char *line = text(value, i + 1);

		sleep_until(start + i * WRITE_NS);
		if (write(fds[i], line, strlen(line)) < 0)
			die("cannot write %s of %s", file, text(target->names, i));
		close(fds[i]);
	}

	return start;
}

static void darken(struct target *target, int count)
{
	write_each(target, count, "brightness", "0");
	sleep_ms(500);
	clear(target->chip);
}

static struct cost cost_since(struct target *target, __u64 start)
{
	struct sim_stats counted = stats(target->chip);

	return (struct cost){ counted.bytes, counted.transfers,
			      counted.transfers ? (counted.last_ns - start) / 1000 : 0,
			      history(target->chip, 0).edges, counted.reads, counted.read_bytes };
}

static struct cost levels(struct target target, int count, const char *from, const char *to)
{
	struct cost cost;
	__u64 start;

	write_each(&target, count, "brightness", from);
	/* Until the look that follows those writes is over. */
	sleep_ms(1500);
	clear(target.chip);
	start = write_each(&target, count, "brightness", to);
	sleep_ms(500);
	cost = cost_since(&target, start);
	darken(&target, count);

	return cost;
}

/* The ten seconds begin after @delay_ms, which puts them between two edges. */
static struct cost running(struct target *target, int count, int delay_ms)
{
	struct cost cost;
	__u64 start;

	sleep_ms(delay_ms);
	clear(target->chip);
	start = now_ns();
	sleep_ms(RUN_MS);
	cost = cost_since(target, start);
	darken(target, count);

	return cost;
}

static struct cost trigger(struct target target, int count, const char *name)
{
	write_each(&target, count, "trigger", name);

	return running(&target, count, 750);
}

/* Two seconds a breath, in the sixteen levels that all of these chips have. */
static struct cost breathing(struct target target, int count)
{
	write_each(&target, count, "trigger", "pattern");
	write_each(&target, count, "pattern", "0 1000 16 1000");

	return running(&target, count, 775);
}

static struct cost counting(bool mainline, int last)
{
	struct target target = { .chip = powered("max6959") };
	__u64 start;
	int i;

	use_max6959(mainline);
	start = now_ns();
	for (i = 0; i <= (last ?: 1); i++) {
		put(linedisp(target.chip, "message"), "%04d", last ? i : 0);
		/* Slowly enough that every number is shown. */
		sleep_ms(1);
		if (!i)
			clear(target.chip);
	}

	return cost_since(&target, start);
}

static struct cost cheaper(struct cost a, struct cost b)
{
	return a.bytes <= b.bytes ? a : b;
}

static void row(const char *workload, struct cost mainline, struct cost mine, int floor, int most)
{
	int bytes = mine.bytes - mine.look_bytes;

	ksft_print_msg("| %-42s | %7d (%4d) | %5d (%4d) | %5d | %7d | %5d |\n", workload,
		       mainline.bytes, mainline.transfers, bytes, mine.transfers - mine.looks,
		       floor, most, mine.look_bytes);
	ksft_test_result(bytes >= floor && bytes <= most && mainline.bytes >= mine.bytes &&
			 mine.look_bytes <= 4 * (mine.us / 1000000 + 1), "%s\n", workload);
}

static struct cost best_i2c_levels(int count, const char *from, const char *to)
{
	return cheaper(levels(theirs("tlc", "tlc"), count, from, to),
		       levels(theirs("pca", "pca"), count, from, to));
}

static struct cost best_i2c_trigger(int count, const char *name)
{
	return cheaper(trigger(theirs("tlc", "tlc"), count, name),
		       trigger(theirs("pca", "pca"), count, name));
}

static void bench_i2c_leds(void)
{
	struct cost mine, timer = best_i2c_trigger(16, "timer");

	row("MAX6964, one LED between dim levels", best_i2c_levels(1, "3", "9"),
	    levels(ours("max6964"), 1, "3", "9"), 3, 3);
	/* The eight intensity registers, the master, and a phase bit for level 16. */
	row("MAX6964, 16 LEDs each to its own level", best_i2c_levels(16, "0", "%d"),
	    levels(ours("max6964"), 16, "0", "%d"), 10 + 3 + 3, 32);

	/* The floor of any blink is one write of the flip bit or of a group register an edge. */
	mine = trigger(ours("max6964"), 16, "heartbeat");
	row("MAX6964, heartbeat on 16 LEDs, 10 s", best_i2c_trigger(16, "heartbeat"), mine,
	    3 * mine.edges, 170);
	mine = trigger(ours("max6964"), 16, "timer");
	row("MAX6964, timer on 16 LEDs, 10 s", timer, mine, 3 * mine.edges, 63);
	mine = trigger(ours("hosted"), 16, "timer");
	row("MAX6964, the same with a host PWM", timer, mine, mine.edges == 20 ? 0 : 1, 0);
	mine = trigger(ours("max6946"), 10, "heartbeat");
	row("MAX6946, heartbeat on 10 LEDs, 10 s", best_i2c_trigger(10, "heartbeat"), mine,
	    3 * mine.edges, 130);

	row("MAX6964, a write that changes nothing", best_i2c_levels(1, "3", "3"),
	    levels(ours("max6964"), 1, "3", "3"), 0, 0);
	row("MAX6946, a write that changes nothing", best_i2c_levels(1, "3", "3"),
	    levels(ours("max6946"), 1, "3", "3"), 0, 0);
}

static void bench_display(void)
{
	struct cost mainline = counting(true, 1000);

	/* 900 steps change one digit, 90 two, 9 three and the last one four. */
	row("MAX6959, counting to 1000", mainline, counting(false, 1000),
	    900 * 3 + 90 * 4 + 9 * 5 + 6, 3111);
	mainline = counting(true, 0);
	row("MAX6959, the same text again", mainline, counting(false, 0), 0, 0);
}

static void bench_chain(void)
{
	struct cost mine = trigger(ours("max6971"), 256, "heartbeat");
	struct cost mainline = trigger(theirs("hc595", "hc"), 256, "heartbeat");

	row("MAX6971, heartbeat on 256 LEDs, 10 s", mainline, mine, 32 * mine.edges,
	    mainline.bytes / 100 < 2450 ? mainline.bytes / 100 : 2450);
	row("MAX6971, a write that changes nothing", levels(theirs("hc595", "hc"), 1, "1", "1"),
	    levels(ours("max6971"), 1, "1", "1"), 0, 0);

	mainline = levels(theirs("hc595", "hc"), 256, "0", "1");
	mine = levels(ours("max6971"), 256, "0", "1");
	row("MAX6971, 256 LEDs lit one by one", mainline, mine, 32, mainline.bytes / 8);
	ksft_print_msg("| the last of them is lit after %d us; with mainline's drivers, %d us\n",
		       mine.us, mainline.us);
	ksft_test_result(8 * mine.us <= mainline.us, "MAX6971, time to light 256 LEDs\n");
}

/* The floor is a write of the global intensity at each step, which only equal LEDs allow. */
static void bench_breathing(void)
{
	struct cost mine = breathing(ours("max6964"), 16);

	row("MAX6964, breathing on 16 LEDs, 10 s",
	    cheaper(breathing(theirs("tlc", "tlc"), 16), breathing(theirs("pca", "pca"), 16)), mine,
	    3 * mine.edges, 1250);
}

static void bench_frames(void)
{
	struct chip *chip = fresh("sign");
	int fd = open(attr(chip, "frame"), O_WRONLY), frames = 0;
	__u64 start = now_ns();
	char frame[512] = "";

	while (now_ns() - start < 200 * MS) {
		frame[0] = ++frames;
		if (write(fd, frame, sizeof(frame)) != sizeof(frame))
			die("cannot write a frame");
	}
	frames = stats(chip).latches * 1000 * MS / (now_ns() - start);
	ksft_print_msg("| 256 chips at 10 MHz take %d frames a second; the wire allows 2441\n",
		       frames);
	ksft_test_result(frames >= 2400, "MAX6971, frames a second\n");
}

int main(void)
{
	ksft_print_header();
	ksft_set_plan(16);
	ksft_print_msg("| %-42s | %14s | %12s | %5s | %7s | %5s |\n", "bytes (transactions)",
		       "mainline", "ours", "floor", "at most", "looks");
	bench_i2c_leds();
	bench_display();
	bench_chain();
	/* After every heartbeat, which beats faster under the load of mainline's workers. */
	bench_breathing();
	bench_frames();
	ksft_finished();
}
