// SPDX-License-Identifier: GPL-2.0-only
/*
 * Chips that are reset while the system runs, with no bus error to tell of it.
 */

#include <linux/input.h>

#include "faults.h"
#include "harness.h"

#define LOOK_BYTES	4
#define RESTORED	"the chip was reset; restoring it"

static bool is_chain(struct chip *chip)
{
	return !strcmp(chip->bus, "spi");
}

/* Return: the outputs that have been lit since clear(). */
static __u64 ever_lit(struct chip *chip)
{
	__u64 outputs = 0;
	int output;

	for (output = 0; output < chip->outputs; output++)
		outputs |= history(chip, output).peak ? BIT(output) : 0;

	return outputs;
}

FIXTURE(any)
{
	struct chip *chip;
};

/* The last two are the cost of a look, or of the rewrite that stands for one. */
FIXTURE_VARIANT(any)
{
	const char *node;
	int max;
	int look_transfers;
	int look_bytes;
};

FIXTURE_VARIANT_ADD(any, max6964) { "max6964", 16, 1, LOOK_BYTES };
FIXTURE_VARIANT_ADD(any, max6946) { "max6946", 255, 1, LOOK_BYTES };
FIXTURE_VARIANT_ADD(any, max6959) { "max6959", 1, 1, LOOK_BYTES };
FIXTURE_VARIANT_ADD(any, max6971) { "max6971", 1, 1, 2 };
FIXTURE_VARIANT_ADD(any, max7219) { "max7219", 1, 13, 26 };

FIXTURE_SETUP(any)
{
	self->chip = fresh(variant->node);
}

FIXTURE_TEARDOWN(any)
{
	unbind_chip(self->chip);
}

TEST_F(any, a_write_heals_the_chip_within_a_second)
{
	struct chip *chip = self->chip;
	struct sim_light before = light(chip, 0);
	int round;

	/* The second write changes nothing. */
	for (round = 0; round < 2; round++) {
		brown_out(chip);
		set(chip, 1, variant->max);
		sleep_ms(HEALED_MS);
		ASSERT_EQ(3, lit(chip));
		ASSERT_EQ(3, ever_lit(chip));
		ASSERT_EQ(before.duty * before.amount, history(chip, 0).last);
		ASSERT_EQ(before.duty * before.amount, history(chip, 1).peak);
	}
}

TEST_F(any, an_ordinary_write_does_not_look_first)
{
	struct chip *chip = self->chip;

	set_now(chip, 1, variant->max);
	ASSERT_EQ(1, stats(chip).transfers);
	ASSERT_EQ(is_chain(chip) ? 2 : 3, stats(chip).bytes);

	/* A chain of shift registers has just been written whole. */
	clear(chip);
	sleep_ms(real_time() ? 2500 : 60000);
	ASSERT_EQ(chip->family == FAMILY_MAX6971 ? 0 : variant->look_bytes, stats(chip).bytes);
}

TEST_F(any, a_busy_chip_is_looked_at_once_a_second)
{
	struct chip *chip = self->chip;
	int lit_duty = chip->full - (chip->family == FAMILY_MAX6959 ||
				     chip->family == FAMILY_MAX7219), round;

	blink(chip, 1, 30, 30);
	clear(chip);
	sleep_ms(10000);
	ASSERT_BETWEEN(is_chain(chip) ? 0 : 9 * LOOK_BYTES, 10 * LOOK_BYTES,
		       stats(chip).read_bytes);
	if (chip->family == FAMILY_MAX7219)
		ASSERT_BETWEEN(9 * variant->look_transfers, 10 * variant->look_transfers,
			       stats(chip).transfers - history(chip, 1).edges);

	seed(3);
	for (round = 0; round < 5; round++) {
		sleep_ms(pick(1000));
		brown_out(chip);
		ASSERT_TRUE(becomes(chip, 0, lit_duty, HEALED_MS));
	}
}

TEST_F(any, an_idle_chip_is_checked_on_request)
{
	struct chip *chip = fresh(text("checked_%s", variant->node));
	int lit_duty = duty(chip, 0), round;

	/* The looks go on after a resume. */
	for (round = 0; round < 2; round++) {
		clear(chip);
		sleep_ms(2100);
		ASSERT_BETWEEN((10 - real_time()) * variant->look_transfers,
			       11 * variant->look_transfers, stats(chip).transfers);
		ASSERT_EQ(variant->look_bytes / variant->look_transfers * stats(chip).transfers,
			  stats(chip).bytes);
		ASSERT_EQ(0, history(chip, 0).edges);

		brown_out(chip);
		ASSERT_TRUE(becomes(chip, 0, lit_duty, 205));
		suspend(500);
	}
}

TEST_F(any, a_reset_in_the_dark_does_not_change_the_light_that_comes_back)
{
	struct chip *chip = self->chip;
	int dimmer = get_int(led(chip, DIMMER, "brightness")), level;

	/* Among them are the levels that the chips power up with. */
	for (level = 1; level <= 5 && level <= dimmer; level++) {
		struct sim_light before;

		set_now(chip, DIMMER, level);
		before = light(chip, 0);
		set(chip, DIMMER, 0);
		sleep_ms(HEALED_MS);
		brown_out(chip);
		set_now(chip, DIMMER, level);
		sleep_ms(HEALED_MS);
		ASSERT_EQ(1, ever_lit(chip));
		ASSERT_EQ(before.duty * before.amount, history(chip, 0).peak);
		ASSERT_EQ(before.duty * before.amount, history(chip, 0).last);
	}
}

/* The write after the reset may leave one register alone to tell of it. */
TEST_F(any, reading_a_file_hides_no_reset)
{
	struct chip *chip = self->chip;

	set(chip, 0, 0);
	sleep_ms(2 * HEALED_MS);
	brown_out(chip);
	set_now(chip, 1, variant->max);
	read_every_file(chip);
	sleep_ms(HEALED_MS);
	ASSERT_EQ(BIT(1), lit(chip));
}

FIXTURE(readable)
{
	struct chip *chip;
};

FIXTURE_VARIANT(readable)
{
	const char *node;
};

FIXTURE_VARIANT_ADD(readable, max6964) { "max6964" };
FIXTURE_VARIANT_ADD(readable, max6946) { "max6946" };
FIXTURE_VARIANT_ADD(readable, max6959) { "max6959" };

FIXTURE_SETUP(readable)
{
	self->chip = fresh(variant->node);
}

FIXTURE_TEARDOWN(readable)
{
	unbind_chip(self->chip);
}

TEST_F(readable, a_chip_that_keeps_resetting_is_logged_once_and_so_is_the_end)
{
	struct chip *chip = self->chip;
	int spell, i;

	for (spell = 0; spell < 2; spell++) {
		log_skip();
		for (i = 0; i < 12; i++) {
			brown_out(chip);
			set(chip, 1, 0);
			sleep_ms(HEALED_MS);
			ASSERT_EQ(1, lit(chip));
		}
		ASSERT_STREQ(RESTORED "\n", log_of(chip));

		sleep_ms(10000);
		set(chip, 1, 0);
		sleep_ms(HEALED_MS);
		ASSERT_STREQ("the chip holds its state again, after 12 resets\n", log_of(chip));
	}
}

TEST(resets_in_quick_succession_are_each_restored_and_logged_once)
{
	struct chip *chip = fresh("relay");
	int i;

	log_skip();
	for (i = 0; i < 40; i++) {
		set(chip, 0, 3);
		brown_out(chip);
		set_now(chip, 16, 1 + i % 2);
		ASSERT_EQ(45, duty(chip, 0));
	}
	ASSERT_STREQ(RESTORED "\n", log_of(chip));
}

TEST(a_max6964s_last_output_lights_no_other)
{
	struct chip *chip = fresh("relay");

	ASSERT_LE(0, gpio_output(chip, BIT(5), 1));
	set(chip, 0, 4);
	brown_out(chip);
	set_now(chip, 16, 8);
	ASSERT_EQ(BIT(0) | BIT(16), ever_lit(chip));
	ASSERT_EQ(60, history(chip, 0).peak);
	ASSERT_EQ(120, history(chip, 16).peak);
}

TEST(a_max6964s_line_does_not_turn_a_dimmed_led_fully_on)
{
	struct chip *chip = fresh("relay");
	int fd = gpio_output(chip, BIT(5), 1);

	set(chip, DIMMER, 5);
	set(chip, 0, 4);
	brown_out(chip);
	ASSERT_EQ(0, gpio_set(fd, 1, 0));
	ASSERT_EQ(20, duty(chip, 0));
	ASSERT_EQ(20, history(chip, 0).peak);
	ASSERT_EQ(240, duty(chip, 5));
}

TEST(a_max6964s_backlight_does_not_show_the_complement)
{
	struct chip *chip = fresh("backlight");

	set(chip, 0, 10);
	brown_out(chip);
	set_now(chip, 0, 12);
	ASSERT_EQ(12, history(chip, 0).peak);
	ASSERT_EQ(12, duty(chip, 0));
}

/* Each edge writes the configuration register, which then no longer shows the reset. */
TEST(a_max6964_that_blinks_with_its_flip_bit_heals)
{
	struct chip *chip = fresh("plain");

	set(chip, 1, 16);
	blink(chip, 0, 50, 50);
	blink(chip, 8, 50, 50);
	sleep_ms(1500);
	brown_out(chip);
	ASSERT_TRUE(becomes(chip, 1, 240, HEALED_MS));
	sleep_ms(200);
	ASSERT_EQ(BIT(0) | BIT(1) | BIT(8), ever_lit(chip));
	unbind_chip(chip);
}

TEST(a_max6964_that_does_not_answer_leaves_no_pwm_running)
{
	struct chip *chip = fresh("hosted");

	blink(chip, 0, 20, 20);
	sleep_ms(1200);
	sim(chip, "fail -1; asleep clear");
	suspend(600);
	ASSERT_GE(1, history(chip, 0).edges);

	sim(chip, "fail 0");
	sleep_ms(1200);
	clear(chip);
	sleep_ms(200);
	ASSERT_LE(4, history(chip, 0).edges);

	sim(chip, "fail -1");
	unbind_chip(chip);
	clear(chip);
	sleep_ms(200);
	ASSERT_EQ(0, history(chip, 0).edges);
}

TEST(a_max6946s_input_is_never_misread)
{
	struct chip *chip = fresh("max6946");
	int in = gpio_input(chip, BIT(9)), out = gpio_output(chip, BIT(4), 0);

	ASSERT_EQ(1, gpio_get(in, 1));
	brown_out(chip);
	ASSERT_EQ(1, gpio_get(in, 1));
	ASSERT_EQ(BIT(0) | BIT(4), lit(chip));

	/* A line that is released after the reset reads high, and proves nothing. */
	brown_out(chip);
	ASSERT_EQ(0, gpio_set(out, 1, 1));
	ASSERT_EQ(1, gpio_get(in, 1));

	sim(chip, "input 9 0");
	ASSERT_EQ(0, gpio_get(in, 1));
	sim(chip, "input 9 1; clear");
	ASSERT_EQ(1, gpio_get(in, 1));
	ASSERT_EQ(1, stats(chip).transfers);
}

TEST(an_armed_reset_run_is_never_disturbed)
{
	struct chip *chip = fresh("armed");

	set(chip, DIMMER, 0);
	clear(chip);
	sleep_ms(3000);
	ASSERT_EQ(0, stats(chip).transfers);
	sim(chip, "rst 0; rst 1");
	ASSERT_TRUE(becomes(chip, 0, 256, 10));
}

TEST(reset_run_is_not_armed_on_the_power_up_currents)
{
	struct chip *chip = fresh("armed");

	brown_out(chip);
	set_now(chip, 0, 200);
	set_now(chip, DIMMER, 0);
	sim(chip, "rst 0; rst 1");
	ASSERT_TRUE(becomes(chip, 0, 200, 10));
	ASSERT_EQ(2500, light(chip, 0).amount * SIM_UNIT_MICROAMP);
}

TEST(polled_keys_come_back)
{
	struct chip *chip = fresh("keys");
	int fd = keys_open(chip->sysfs);

	put(linedisp(chip, "message"), "6959");
	sleep_ms(2500);
	brown_out(chip);
	sleep_ms(HEALED_MS);
	ASSERT_STREQ("6959", shown(chip));
	sim(chip, "key 0 1");
	sleep_ms(100 + SLACK_MS);
	ASSERT_STREQ(text("+%d ", KEY_A), keys_read(fd));
}

TEST_HARNESS_MAIN
