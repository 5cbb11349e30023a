// SPDX-License-Identifier: GPL-2.0-only
/*
 * Lines that are set with interrupts off while the system runs, as after a panic. The
 * tests leave the board in the state in which shutdown.sh judges the power-off.
 */

#include <signal.h>

#include "faults.h"
#include "harness.h"

#define STALL_MS	1000

FIXTURE(busy)
{
	struct chip *chip;
};

/* @holder is the chip that is in a transfer, or NULL for spidev. */
FIXTURE_VARIANT(busy)
{
	const char *node;
	const char *holder;
	bool reads;
	int pin;
};

FIXTURE_VARIANT_ADD(busy, max6964) { "busy6964", "busy6964", false, 3 };
FIXTURE_VARIANT_ADD(busy, max6946) { "busy6946", "busy6946", true, 3 };
FIXTURE_VARIANT_ADD(busy, max6959) { "busy6959", "busy6959", true, SIM_IRQ_OUTPUT };
FIXTURE_VARIANT_ADD(busy, latch_gpio) { "busy6971", "busy6971", false, 3 };
FIXTURE_VARIANT_ADD(busy, chip_select) { "busy_select", "busy_select", false, 3 };
FIXTURE_VARIANT_ADD(busy, i2c_neighbour) { "by_i2c", "other_i2c", false, 3 };
FIXTURE_VARIANT_ADD(busy, chain_neighbour) { "by_chain", "other_chain", false, 3 };
FIXTURE_VARIANT_ADD(busy, spidev_neighbour) { "by_spidev", NULL, false, 3 };

FIXTURE_SETUP(busy)
{
	self->chip = chip_named(variant->node);
}

FIXTURE_TEARDOWN(busy)
{
}

static noreturn void keep_using_a_line(struct chip *chip, bool reads)
{
	int fd = reads ? gpio_input(chip, BIT(0)) : gpio_output(chip, BIT(0), 1), level = 1;

	sim(chip, "stall %d", STALL_MS);
	while ((reads ? gpio_get(fd, 1) : gpio_set(fd, 1, level ^= 1)) >= 0)
		;
	die("cannot use a line of %s", chip->node);
}

static noreturn void keep_using_spidev(struct chip *chip)
{
	int fd = open(text("/dev/spidev%d.1", atoi(chip->device + strlen("spi"))), O_WRONLY);
	char bytes[125] = { };

	while (write(fd, bytes, sizeof(bytes)) > 0)
		;
	die("cannot use the neighbour of %s", chip->node);
}

/* Return: a process that is in one slow transfer after another, until it is killed. */
static pid_t hold_the_bus(struct chip *chip, const char *holder, bool reads)
{
	pid_t pid = fork();

	if (pid < 0)
		die("cannot fork: %s", strerror(errno));
	if (pid) {
		sleep_ms(STALL_MS / 2);
		return pid;
	}

	setsid();
	if (holder)
		keep_using_a_line(chip_named(holder), reads);
	keep_using_spidev(chip);
}

TEST_F(busy, a_call_with_interrupts_off_does_not_wait)
{
	struct chip *chip = self->chip;
	pid_t holder = hold_the_bus(chip, variant->holder, variant->reads);
	__u64 start = now_ns(), took;
	int ret;

	log_skip();
	sim(chip, "clear");
	ret = try_put(text("/sys/bus/platform/devices/soc:user_%s/panic", variant->node), "1");
	took = now_ns() - start;

	kill(holder, SIGKILL);
	waitpid(holder, NULL, 0);
	if (variant->holder)
		sim(chip_named(variant->holder), "stall 0");

	ASSERT_EQ(-EBUSY, ret);
	ASSERT_GT(STALL_MS / 4 * MS, took);
	ASSERT_HAS(log_of(chip), "cannot set a line with interrupts off");

	/* The call was refused, so it must not take effect later. */
	sleep_ms(3 * HEALED_MS);
	ASSERT_EQ(0, history(chip, variant->pin).peak);
	ASSERT_EQ(0, duty(chip, variant->pin));
}

TEST_F(busy, the_bus_is_left_in_use)
{
	pid_t holder = hold_the_bus(self->chip, variant->holder, variant->reads);

	ASSERT_EQ(0, waitpid(holder, NULL, WNOHANG));
}

TEST(idle_chips_are_left_reset)
{
	static const char *const nodes[] = {
		"reset6965", "reset6947", "reset6958", "reset6969", "reset7221",
	};
	int i;

	sleep_ms(2 * HEALED_MS);
	for (i = 0; i < ARRAY_SIZE(nodes); i++) {
		struct chip *chip = chip_named(nodes[i]);

		ASSERT_NE(0, lit(chip));
		sim(chip, "power 0; power 1");
		ASSERT_EQ(0, lit(chip));
	}
}

TEST_HARNESS_MAIN
