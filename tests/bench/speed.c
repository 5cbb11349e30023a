// SPDX-License-Identifier: GPL-2.0-only
/*
 * What a chain of 256 chips at 10 MHz costs the processor, and how long it keeps
 * interrupts off. The guest takes 2 ns for an instruction, and runs on one CPU, as its
 * clock would count those of both. The chips' model is paused, to leave its time out.
 */

#include <fcntl.h>
#include <kselftest.h>
#include <linux/gpio.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>

#include "board.h"

#define FRAME		512
#define OUTPUTS		(8 * FRAME)
#define ROUNDS		200
#define SPIDEV_LATCH	4
#define IRQ_DELAY	"/sys/module/max69xx_irq_delay/parameters/"

/* A chain, the file that a workload writes, and the one that ends a round: LE, or "settle". */
struct target {
	struct chip *chip;
	int fd;
	int finish;
};

typedef void workload(struct target *target, int round);

/* Each differs from the other in every output. */
static unsigned char frames[2][FRAME];

static void must_write(int fd, const void *data, size_t size)
{
	if (write(fd, data, size) != size)
		die("a write has failed");
}

static void write_frame(struct target *target, int round)
{
	must_write(target->fd, frames[round % 2], FRAME);
}

/* What a sign's builder would write without our driver. */
static void write_spidev(struct target *target, int round)
{
	write_frame(target, round);
	if (gpio_set(target->finish, 1, 1) || gpio_set(target->finish, 1, 0))
		die("cannot pulse the latch");
}

static void write_brightness(struct target *target, int round)
{
	must_write(target->fd, round % 2 ? "0" : "1", 1);
	must_write(target->finish, "", 1);
}

static void write_lines(struct target *target, int round)
{
	if (gpio_set(target->fd, UINT64_MAX, round % 2 ? UINT64_MAX : 0))
		die("cannot set the lines");
}

static void write_new_rate(struct target *target, int round)
{
	must_write(target->fd, text("%d", 10000 + round), 5);
	must_write(target->finish, "", 1);
}

static void hold_interrupts(struct target *target, int round)
{
	put(IRQ_DELAY "hold_us", "20");
}

static void wait_for_edge(struct target *target, int round)
{
	sleep_ms(1);
}

static struct target through(struct chip *chip, const char *path)
{
	/* A write to "settle" waits for the flush. */
	return (struct target){ chip, open(path, O_WRONLY), open(BOARD "/settle", O_WRONLY) };
}

static struct target through_spidev(struct chip *chip)
{
	struct target target = through(chip, text("/dev/spidev%s", chip->device + strlen("spi")));
	struct chip board = { .sysfs = "/sys/bus/platform/drivers/max69xx-sim-gpio/*" };

	target.finish = gpio_output(&board, BIT(SPIDEV_LATCH), 0);

	return target;
}

static int compare(const void *a, const void *b)
{
	return *(const int *)a - *(const int *)b;
}

static double median_us(int *ns, int count)
{
	qsort(ns, count, sizeof(*ns), compare);

	return ns[count / 2] / 1000.0;
}

/* Return: the median time of a round, without the time in the SPI controller. */
static double cost_us(struct target target, workload *work, int rounds)
{
	int ns[ROUNDS], round;

	work(&target, 1);
	for (round = 0; round < rounds; round++) {
		struct sim_stats counted;
		__u64 start;

		clear(target.chip);
		start = now_ns();
		work(&target, round);
		ns[round] = now_ns() - start;
		counted = stats(target.chip);
		if (counted.latches != 1 || counted.bytes != target.chip->outputs / 8)
			die("a round on %s was not one frame", target.chip->node);
		ns[round] -= counted.busy_ns;
	}

	return median_us(ns, rounds);
}

static int frames_a_second(struct target target, workload *work)
{
	__u64 start;
	int round;

	work(&target, 1);
	clear(target.chip);
	start = now_ns();
	for (round = 0; round < ROUNDS; round++)
		work(&target, round);
	start = now_ns() - start;

	return stats(target.chip).latches * 1000 * MS / start;
}

/* With the model running. */
static bool shows(struct target target, workload *work)
{
	bool right;

	sim(target.chip, "pause 0");
	work(&target, 1);
	work(&target, 0);
	right = lit(target.chip) == 0x5555555555555555;
	sim(target.chip, "pause 1");

	return right;
}

/*
 * The driver refuses this at once, which leaves the system call and sysfs. It logs the first
 * ten refusals, which the median must be well clear of.
 */
static double way_in_us(struct target target)
{
	int ns[60], i;

	for (i = 0; i < ARRAY_SIZE(ns); i++) {
		__u64 start = now_ns();

		if (write(target.fd, frames[0], FRAME - 1) >= 0)
			die("a short frame was taken");
		ns[i] = now_ns() - start;
	}

	return median_us(ns, ARRAY_SIZE(ns));
}

static double interrupts_off_us(const char *title, struct target target, workload *work, int rounds)
{
	double us;
	int round;

	put(IRQ_DELAY "running", "1");
	for (round = 0; round < rounds; round++)
		work(&target, round);
	put(IRQ_DELAY "running", "0");

	us = get_int(IRQ_DELAY "worst_ns") / 1000.0;
	ksft_print_msg("| interrupts off, %-37s %5.1f us in %s\n", title, us,
		       get(IRQ_DELAY "worst_at"));

	return us;
}

static void judge_interrupts(const char *title, struct target target, workload *work, int rounds)
{
	double us = interrupts_off_us(title, target, work, rounds);

	ksft_test_result(us > 0 && us <= 10, "interrupts off, %s\n", title);
}

static void bench_frames(struct chip *sign, struct chip *leds)
{
	struct target ours = through(sign, attr(sign, "frame"));
	struct target theirs = through_spidev(chip_named("spidev"));
	int our_rate = frames_a_second(ours, write_frame);
	int their_rate = frames_a_second(theirs, write_spidev);
	double us = cost_us(ours, write_frame, 20), driver_us = us - way_in_us(ours);

	ksft_print_msg("| a frame on a sign:      %6.1f us, %d a second; %.1f us in the driver\n",
		       us, our_rate, driver_us);
	ksft_print_msg("| the same with spidev:   %6.1f us, %d a second\n",
		       cost_us(theirs, write_spidev, 20), their_rate);
	ksft_test_result(shows(ours, write_frame) && shows(theirs, write_spidev),
			 "both programs show their frame\n");
	ksft_test_result(driver_us <= 20, "the cost of a frame\n");
	ksft_test_result(10 * our_rate >= 9 * their_rate, "frames a second\n");

	ksft_print_msg("| a frame on 4096 LEDs:   %6.1f us, if all of them change\n",
		       cost_us(through(leds, attr(leds, "frame")), write_frame, 4));
}

static double one_led_us(struct chip *chip)
{
	return cost_us(through(chip, led(chip, 0, "brightness")), write_brightness, 20);
}

/* Copying 450 bytes more, and comparing them, may take three instructions for each. */
static void bench_one_led(struct chip *leds)
{
	double small = one_led_us(chip_named("sign25")), large = one_led_us(chip_named("sign250"));
	double full = one_led_us(leds);

	ksft_print_msg("| one LED and its flush: %.1f us at 25 chips, %.1f at 250, %.1f %s\n",
		       small, large, full, "among 4096 LEDs");
	ksft_test_result(large - small <= 2.7 && full - large <= 1, "the cost of one LED\n");
}

/* Return: the median time for the write that makes one of these LEDs join a blink. */
static double start_blinks(struct chip *chip, int first, int count, int ms, int ms_step)
{
	static int ns[OUTPUTS];
	int i;

	for (i = 0; i < count; i++) {
		int fd = open(led(chip, first + i, "delay_on"), O_WRONLY);
		const char *time = text("%d", ms + i * ms_step);
		__u64 start = now_ns();

		must_write(fd, time, strlen(time));
		ns[i] = now_ns() - start;
		close(fd);
	}

	return median_us(ns, count);
}

static void give_timers(struct chip *chip, int first, int count)
{
	for (; count; count--, first++)
		put(led(chip, first, "trigger"), "timer");
}

static void bench_blinks(struct chip *leds)
{
	struct sched_param first = { .sched_priority = 1 };
	struct target idle = { .chip = leds };
	double few, many;
	int i;

	/* Or the flush would run first, and count as part of some of the writes. */
	if (sched_setscheduler(0, SCHED_FIFO, &first))
		die("cannot get a real-time priority");

	give_timers(leds, 0, 32);
	few = start_blinks(leds, 0, 32, 300, 0);
	give_timers(leds, 32, OUTPUTS - 32);
	start_blinks(leds, 32, OUTPUTS - 64, 300, 0);
	many = start_blinks(leds, OUTPUTS - 32, 32, 300, 0);
	ksft_print_msg("| starting a blink: %.1f us as one of 32 LEDs, %.1f as one of 4096\n",
		       few, many);
	ksft_test_result(many <= 1.1 * few, "the cost of starting a blink\n");

	start_blinks(leds, 0, OUTPUTS, 1, 0);
	for (i = 0; i < OUTPUTS; i++)
		put(led(leds, i, "delay_off"), "1");
	judge_interrupts("4096 LEDs that blink in unison", idle, wait_for_edge, 100);
	start_blinks(leds, 0, OUTPUTS, 100, 1);
	judge_interrupts("4096 LEDs, each at its own rate", idle, wait_for_edge, 100);
	judge_interrupts("starting one more such blink", through(leds, led(leds, 0, "delay_on")),
			 write_new_rate, 100);
}

static void bench_interrupts(struct chip *sign, struct chip *leds)
{
	struct target lines = { .chip = chip_named("sign25") };
	double us = interrupts_off_us("a known 20 us", lines, hold_interrupts, 50);

	/* Taking the interrupt adds 1 to 2 us. Only too low a reading could hide a fault. */
	ksft_test_result(us >= 19.5 && us <= 23, "the meter reads a known time\n");

	judge_interrupts("a frame on a sign", through(sign, attr(sign, "frame")), write_frame, 100);
	lines.fd = gpio_request(lines.chip, 1, UINT64_MAX, GPIO_V2_LINE_FLAG_OUTPUT, 0);
	judge_interrupts("64 GPIO lines of a sign", lines, write_lines, 100);
	judge_interrupts("one of 4096 LEDs and its flush",
			 through(leds, led(leds, 0, "brightness")), write_brightness, 100);
	judge_interrupts("a frame on 4096 LEDs", through(leds, attr(leds, "frame")), write_frame,
			 30);
}

int main(void)
{
	struct chip *sign = chip_named("sign"), *leds = chip_named("leds"), *chip;
	int i;

	put("/sys/devices/system/cpu/cpu1/online", "0");
	if (system("modprobe max69xx-irq-delay"))
		die("cannot load the meter");
	for (i = 0; (chip = chip_at(i)); i++)
		sim(chip, "pause 1");
	memset(frames[0], 0x55, FRAME);
	memset(frames[1], 0xaa, FRAME);

	ksft_print_header();
	ksft_set_plan(13);
	bench_frames(sign, leds);
	bench_one_led(leds);
	bench_interrupts(sign, leds);
	bench_blinks(leds);
	ksft_finished();
}
