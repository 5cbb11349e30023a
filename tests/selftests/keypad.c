// SPDX-License-Identifier: GPL-2.0-only
/*
 * The MAX6959's keys, polled and with each kind of interrupt. KEYn has code n + 2.
 */

#include <linux/input.h>
#include <sys/ioctl.h>

#include "display.h"
#include "faults.h"
#include "harness.h"

/* Long enough for the chip to debounce, and for the driver to look. */
#define SEEN_MS		(100 + SLACK_MS)
/* Long enough for the driver to give up a chip that does not answer. */
#define SILENT_MS	(400 + SLACK_MS)

static void hold(struct chip *chip, int keys)
{
	sim(chip, "keys %d", keys);
	sleep_ms(SEEN_MS);
}

FIXTURE(keys)
{
	struct chip *chip;
	int fd;
};

FIXTURE_VARIANT(keys)
{
	const char *node;
	bool interrupts;
};

FIXTURE_VARIANT_ADD(keys, polled) { "polled", false };
FIXTURE_VARIANT_ADD(keys, low) { "low", true };
FIXTURE_VARIANT_ADD(keys, high) { "high", true };
FIXTURE_VARIANT_ADD(keys, falling) { "falling", true };
FIXTURE_VARIANT_ADD(keys, rising) { "rising", true };

FIXTURE_SETUP(keys)
{
	self->chip = fresh(variant->node);
	self->fd = keys_open(self->chip->sysfs);
}

FIXTURE_TEARDOWN(keys)
{
}

/* Each event must undo the last one of its key. */
static void count_events(int fd, int *presses, int *down)
{
	const char *next;

	for (next = keys_read(fd); *next; next = strchr(next, ' ') + 1) {
		int key = atoi(next + 1) - KEY_1;

		if (*next != (*down & BIT(key) ? '-' : '+'))
			die("key %d has two events of a kind in a row", key);
		*down ^= BIT(key);
		presses[key] += *next == '+';
	}
}

TEST_F(keys, each_debounced_press_gives_one_press_and_one_release)
{
	int rounds = real_time() ? 40 : setting("PATTERNS", 2000);
	int presses[SIM_NUM_KEYS] = { }, down = 0, total = 0, keys = 0, key;
	struct chip *chip = self->chip;

	seed(3);
	while (rounds--) {
		/* Bounces, taps, holds, and several keys at once. */
		keys ^= pick(4) ? BIT(pick(8)) : pick(256);
		sim(chip, "keys %d", keys);
		/* A host that stalls for a debounce cycle cannot tell two presses from one. */
		if (real_time())
			sleep_ms(SEEN_MS);
		else
			sleep_until(now_ns() + pick(pick(3) ? 90 * MS : 9 * MS));
		count_events(self->fd, presses, &down);
	}
	hold(chip, 0);
	count_events(self->fd, presses, &down);

	ASSERT_EQ(0, down);
	for (key = 0; key < SIM_NUM_KEYS; key++) {
		ASSERT_EQ(stats(chip).presses[key], presses[key]);
		total += presses[key];
	}
	ASSERT_LT(real_time() ? 10 : 1000, total);
}

TEST_F(keys, keys_roll_over_also_in_the_dark)
{
	put(linedisp(self->chip, "message"), "8888");
	set_now(self->chip, DIMMER, 0);
	ASSERT_EQ(0, lit(self->chip) & ~BIT(SIM_IRQ_OUTPUT));
	hold(self->chip, BIT(0));
	hold(self->chip, BIT(0) | BIT(7));
	hold(self->chip, BIT(7));
	hold(self->chip, 0);
	ASSERT_STREQ("+2 +9 -2 -9 ", keys_read(self->fd));
}

TEST_F(keys, the_bus_is_silent_when_it_can_be)
{
	hold(self->chip, 1);
	hold(self->chip, 0);
	/* As if the last user had closed it, which a kernel with a console never does. */
	if (!variant->interrupts)
		put(find_path(attr(self->chip, "input/input*/inhibited")), "1");
	/* One look for a reset follows the last scan. */
	sleep_ms(1000 + SEEN_MS);
	clear(self->chip);
	sleep_ms(500);
	ASSERT_EQ(0, stats(self->chip).bytes);
}

TEST_F(keys, no_key_sticks_across_bus_errors)
{
	struct chip *chip = self->chip;

	hold(chip, BIT(1));
	sim(chip, "fail -1");
	sleep_ms(SILENT_MS);
	ASSERT_STREQ("+3 -3 ", keys_read(self->fd));

	/* This press interrupts while nobody can clear it. */
	hold(chip, BIT(2));
	hold(chip, 0);
	clear(chip);
	sleep_ms(1000);
	ASSERT_GE(variant->interrupts ? 12 : 60, stats(chip).transfers);

	sim(chip, "fail 0");
	sleep_ms(1000);
	hold(chip, BIT(3));
	hold(chip, 0);
	ASSERT_STREQ("+4 -4 +5 -5 ", keys_read(self->fd));
}

TEST_F(keys, a_failed_transfer_does_not_end_a_long_press)
{
	struct chip *chip = self->chip;
	int skip;

	hold(chip, BIT(1));
	ASSERT_STREQ("+3 ", keys_read(self->fd));
	for (skip = 0; skip < 4; skip++) {
		sim(chip, "fail 1 %d", skip);
		sleep_ms(SILENT_MS);
		ASSERT_STREQ("", keys_read(self->fd));
	}
	hold(chip, 0);
	ASSERT_STREQ("-3 ", keys_read(self->fd));
}

TEST_F(keys, a_key_that_is_down_when_the_chip_returns_is_reported)
{
	struct chip *chip = self->chip;

	hold(chip, BIT(1));
	log_skip();
	sim(chip, "fail -1");
	sleep_ms(real_time() ? SILENT_MS : 20000);
	ASSERT_STREQ("+3 -3 ", keys_read(self->fd));
	ASSERT_EQ(1, occurrences(log_of(chip), LOST));

	sim(chip, "fail 0");
	sleep_ms(HEALED_MS);
	ASSERT_STREQ("+3 ", keys_read(self->fd));
	ASSERT_STREQ(BACK "\n", log_of(chip));
	hold(chip, 0);
	ASSERT_STREQ("-3 ", keys_read(self->fd));
}

/* The chip debounces it only once: for the boot loader, or before anybody listens. */
TEST_F(keys, a_key_that_is_held_at_boot_is_down_from_the_open_on)
{
	static const char *const left[] = { "", "poke 6 0x18; poke 4 1" };
	struct chip *chip = self->chip;
	int i, fd;

	for (i = 0; i < ARRAY_SIZE(left); i++) {
		powered(variant->node);
		sim(chip, "keys 4; %s", left[i]);
		sleep_ms(SEEN_MS);
		bind_chip(chip);
		sleep_ms(SEEN_MS);

		fd = keys_open(chip->sysfs);
		ASSERT_EQ(1, keys_down(fd));
		sleep_ms(HEALED_MS);
		ASSERT_EQ(1, keys_down(fd));
		keys_read(fd);
		hold(chip, 0);
		ASSERT_STREQ("-4 ", keys_read(fd));
		close(fd);
	}
}

TEST_F(keys, keys_come_back_after_the_chip_is_plugged_in_again)
{
	struct chip *chip = self->chip;

	put(linedisp(chip, "message"), "1234");
	hold(chip, BIT(1));
	sim(chip, "power 0");
	hold(chip, 0);
	sim(chip, "power 1");
	sleep_ms(1000);
	hold(chip, BIT(3));
	hold(chip, 0);
	ASSERT_STREQ("+3 -3 +5 -5 ", keys_read(self->fd));
	ASSERT_STREQ("1234", shown(chip));
}

TEST_F(keys, a_key_that_is_held_through_a_reset_is_pressed_once)
{
	struct chip *chip = self->chip;
	int round;

	seed(7);
	put(linedisp(chip, "message"), "1234");
	for (round = 0; round < (real_time() ? 4 : setting("STRESS", 0) ? 1000 : 30); round++) {
		int resets = 1 + pick(2);

		/* The first cut may come in the middle of the scan that finds the press. */
		sim(chip, "options %d; keys 0x21", pick(2) ? SCANS_IN_SHUTDOWN : 0);
		if (pick(2))
			sim(chip, "cut 1");
		sleep_ms(SEEN_MS);
		/* Nothing would tell of a reset that came before the press did. */
		set(chip, DIMMER, 9);
		sleep_ms(1000 + SEEN_MS);

		while (resets--) {
			if (pick(2))
				sim(chip, "power 0; power 1");
			else
				sim(chip, "cut %d", 1 + pick(8));
			sleep_ms(pick(150));
		}
		sleep_ms(400 + SLACK_MS);
		sim(chip, "cut 0");
		sleep_ms(400 + SLACK_MS);
		ASSERT_STREQ("+2 +7 ", keys_read(self->fd));
		ASSERT_STREQ("1234", shown(chip));
		hold(chip, 0);
		ASSERT_STREQ("-2 -7 ", keys_read(self->fd));
	}
}

TEST_F(keys, a_key_that_is_let_go_in_a_reset_does_not_stick)
{
	hold(self->chip, BIT(1));
	sim(self->chip, "power 0; keys 4; power 1");
	sleep_ms(200 + SEEN_MS);
	ASSERT_STREQ("+3 +4 -3 ", keys_read(self->fd));
	hold(self->chip, 0);
	hold(self->chip, BIT(1));
	hold(self->chip, 0);
	ASSERT_STREQ("-4 +3 -3 ", keys_read(self->fd));
}

/* A scan reads one register, or two while a key is down. */
TEST(polling_costs_its_reads_and_a_look_for_each_second_and_release)
{
	struct chip *chip = fresh("seldom");
	int fd = keys_open(chip->sysfs), polls = 50;

	clear(chip);
	sleep_ms(5000);
	ASSERT_BETWEEN(polls * 3, (polls + 1 + 5) * 4, stats(chip).bytes);

	sim(chip, "keys 1");
	sleep_ms(300);
	clear(chip);
	sleep_ms(4800);
	sim(chip, "keys 0");
	sleep_ms(200 + SLACK_MS);
	ASSERT_STREQ("+2 -2 ", keys_read(fd));
	ASSERT_BETWEEN(polls * 6, (2 * (polls + 1) + 5 + 1) * 4, stats(chip).bytes);
}

TEST_F(keys, no_key_sticks_across_suspend)
{
	struct chip *chip = self->chip;
	int options;

	/* Whether or not the chip scans in shutdown, a key that may not wake is no news. */
	for (options = 0; options < 2; options++) {
		hold(chip, BIT(4));
		log_skip();
		sim(chip, "options %d; asleep keys %d", options, options);
		ASSERT_TRUE(suspend(100));
		hold(chip, 0);
		ASSERT_STREQ("+6 -6 ", keys_read(self->fd));
		ASSERT_EQ(NULL, strstr(log_read(), "max6959"));
	}

	sim(chip, "asleep power 0; power 1");
	suspend(20);
	hold(chip, BIT(5));
	hold(chip, 0);
	ASSERT_STREQ("+7 -7 ", keys_read(self->fd));
}

TEST_F(keys, a_press_from_before_the_probe_is_no_news)
{
	struct chip *chip = self->chip;
	int fd;

	hold(chip, BIT(6));
	unbind_chip(chip);
	sim(chip, "poke 4 1");
	hold(chip, BIT(0));
	hold(chip, 0);
	bind_chip(chip);
	fd = keys_open(chip->sysfs);
	hold(chip, BIT(1));
	hold(chip, 0);
	ASSERT_STREQ("+3 -3 ", keys_read(fd));
}

TEST(a_key_that_is_down_at_close_is_up_at_the_next_open)
{
	struct chip *chip = fresh("polled");
	int fd = keys_open(chip->sysfs);

	hold(chip, 1);
	ASSERT_EQ(1, keys_down(fd));
	close(fd);
	hold(chip, 0);
	ASSERT_EQ(0, keys_down(keys_open(chip->sysfs)));
}

TEST(a_register_dump_loses_no_key)
{
	struct chip *chip = fresh("polled");
	int fd = keys_open(chip->sysfs);
	char dump[128];

	copy_text(dump, sizeof(dump), text("/sys/kernel/debug/regmap/%s/registers", chip->device));
	ASSERT_HAS(get(dump), "0c: 00");
	sim(chip, "keys 1");
	while (!stats(chip).presses[0]) {
		get(dump);
		sleep_ms(1);
	}
	get(dump);
	hold(chip, 0);
	ASSERT_STREQ("+2 -2 ", keys_read(fd));
}

TEST(a_silent_reset_does_not_storm_an_active_high_line)
{
	struct chip *chip = fresh("high");

	put(linedisp(chip, "message"), "1234");
	clear(chip);
	sim(chip, "power 0; power 1");
	sleep_ms(SEEN_MS);
	ASSERT_STREQ("1234", shown(chip));
	ASSERT_GE(30, stats(chip).transfers);
}

TEST(the_interrupt_that_a_reset_causes_gets_it_logged)
{
	static const char *const nodes[] = { "high", "rising" };
	int i;

	for (i = 0; i < ARRAY_SIZE(nodes); i++) {
		struct chip *chip = fresh(nodes[i]);

		show(chip, "1234");
		sleep_ms(1100);
		log_skip();
		sim(chip, "power 0; power 1");
		sleep_ms(SEEN_MS);
		ASSERT_STREQ("1234", shown(chip));
		ASSERT_HAS(log_read(), "the chip was reset; restoring it");
	}
}

TEST(an_interrupt_without_a_type_is_active_low)
{
	struct chip *chip = fresh("untyped");
	int fd = keys_open(chip->sysfs);

	hold(chip, 1);
	hold(chip, 0);
	ASSERT_STREQ("+2 -2 ", keys_read(fd));
}

TEST(keys_repeat_and_can_be_remapped)
{
	struct chip *chip = fresh("repeating");
	unsigned int remap[2] = { 2, KEY_Z };
	int fd = keys_open(chip->sysfs);

	ASSERT_EQ(10, get_int(find_path(attr(chip, "input/input*/poll"))));
	sim(chip, "keys 3");
	sleep_ms(500 + SLACK_MS);
	hold(chip, 0);
	ASSERT_HAS(keys_read(fd), "+30 *30 *30 ");

	ASSERT_EQ(0, ioctl(fd, EVIOCSKEYCODE, remap));
	hold(chip, BIT(2));
	hold(chip, 0);
	ASSERT_HAS(keys_read(fd), "+44 ");
	ASSERT_EQ(0, keys_down(fd));
}

static const char *const waking[] = { "waking_low", "waking_rising" };

TEST(a_key_wakes_the_system_if_it_may)
{
	int i;

	for (i = 0; i < ARRAY_SIZE(waking); i++) {
		struct chip *chip = fresh(waking[i]);
		int fd = keys_open(chip->sysfs);

		put(linedisp(chip, "message"), "8888");
		log_skip();
		sim(chip, "asleep keys 4");
		ASSERT_FALSE(suspend(3000));
		ASSERT_EQ(0, lit_asleep(chip) & ~BIT(SIM_IRQ_OUTPUT));
		hold(chip, 0);
		ASSERT_STREQ("+4 -4 ", keys_read(fd));
		ASSERT_EQ(NULL, strstr(log_read(), "max6959"));

		put(attr(chip, "power/wakeup"), "disabled");
		sim(chip, "options 1; asleep keys 4");
		ASSERT_TRUE(suspend(200));
		hold(chip, 0);
		ASSERT_STREQ("", keys_read(fd));
	}
}

TEST(a_key_wakes_the_system_after_a_reset_that_no_look_has_seen)
{
	int i;

	for (i = 0; i < ARRAY_SIZE(waking); i++) {
		struct chip *chip = fresh(waking[i]);
		int fd = keys_open(chip->sysfs);

		sleep_ms(HEALED_MS);
		brown_out(chip);
		show(chip, "1234");
		sim(chip, "asleep keys 4");
		ASSERT_FALSE(suspend(3000));
		hold(chip, 0);
		ASSERT_STREQ("+4 -4 ", keys_read(fd));
	}
}

/* The bus fails in the handler of a press, just after the read that clears the interrupt. */
TEST(a_key_wakes_the_system_after_a_bus_error)
{
	int i;

	/* The press may be unread, and up to two more transfers fail as the suspend begins. */
	for (i = 0; i < 3 * ARRAY_SIZE(waking); i++) {
		struct chip *chip = fresh(waking[i / 3]);
		int fd = keys_open(chip->sysfs);

		sleep_ms(2 * HEALED_MS);
		sim(chip, "fail -1 %d; keys 1", !(i % 3));
		sleep_ms(800);
		sim(chip, "fail %d; asleep keys 5", i % 3);
		ASSERT_FALSE(suspend(3000));
		hold(chip, 0);
		ASSERT_HAS(keys_read(fd), "+4 ");
		ASSERT_EQ(0, keys_down(fd));
	}
}

TEST(a_wake_key_does_not_repeat_while_other_devices_resume)
{
	struct chip *chip = fresh("waking_repeating");
	int fd = keys_open(chip->sysfs);
	__u64 start = now_ns();

	put(BOARD "/slow_resume_ms", "1500");
	sim(chip, "options %d; asleep keys 4", KEYS_ARE_TAPPED);
	ASSERT_FALSE(suspend(3000));
	ASSERT_LE(1500 * MS, now_ns() - start);
	sleep_ms(SEEN_MS);
	ASSERT_STREQ("+4 -4 ", keys_read(fd));
}

TEST_HARNESS_MAIN
