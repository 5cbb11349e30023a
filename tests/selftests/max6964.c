// SPDX-License-Identifier: GPL-2.0-only
/*
 * The MAX6964 and MAX6965. Duties are in 240ths.
 */

#include "harness.h"

#define ALL		(BIT(17) - 1)
#define MASTER(chip)	(reg(chip, 0x0e) >> 4)

TEST(every_level_of_every_output)
{
	static const char *const nodes[] = { "plain", "small", "smbus" };
	int i, output, level;

	for (i = 0; i < ARRAY_SIZE(nodes); i++) {
		struct chip *chip = fresh(nodes[i]);

		ASSERT_EQ(chip->outputs + 1, count_paths(attr(chip, "leds/*")));
		for (output = 0; output < chip->outputs; output++) {
			for (level = 16; level >= 0; level--) {
				set_now(chip, output, level);
				ASSERT_EQ(15 * level, duty(chip, output));
				ASSERT_EQ(level ? BIT(output) : 0, lit(chip));
			}
		}
	}
}

/* The KUnit suite does this for every output. */
TEST(no_change_flashes)
{
	struct chip *chip = fresh("plain");
	int neighbour, from, to;

	for (neighbour = 0; neighbour <= 5; neighbour += 5) {
		int output = neighbour ? 16 : 9;

		set(chip, 8, neighbour);
		for (from = 0; from <= 16; from++) {
			for (to = 0; to <= 16; to++) {
				set(chip, output, from);
				clear(chip);
				set_now(chip, output, to);
				ASSERT_EQ(15 * (from > to ? from : to), history(chip, output).peak);
				ASSERT_EQ(0, history(chip, 8).edges);
			}
		}
	}
}

TEST(a_change_of_dim_level_is_three_bytes)
{
	struct chip *chip = fresh("plain");
	int output;

	for (output = 0; output < 17; output++) {
		set(chip, output, 1 + output % 15);
		clear(chip);
		set_now(chip, output, 1 + (output + 5) % 15);
		ASSERT_EQ(3, bytes_written(chip));
		/* The last output's nibble is the global one, so that write looks first. */
		ASSERT_EQ(output == 16, stats(chip).reads);
	}
}

TEST(the_dimmer_scales_every_level)
{
	struct chip *chip = fresh("plain");
	int option, dimmer, level;

	for (level = 0; level <= 16; level++)
		set(chip, level, level);

	for (option = 0; option < 2; option++) {
		sim(chip, "options %d", option);
		for (dimmer = 0; dimmer <= 15; dimmer++) {
			set_now(chip, DIMMER, dimmer);
			for (level = 0; level <= 16; level++)
				ASSERT_EQ(dimmer * (level == 16 && dimmer < 15 ? 15 : level),
					  duty(chip, level));
		}
	}
}

TEST(below_full_dimmer_a_flash_lasts_one_transaction)
{
	struct chip *chip = fresh("plain");

	set(chip, DIMMER, 7);
	set(chip, 0, 2);
	set(chip, 1, 2);
	clear(chip);
	set_now(chip, 0, 9);
	ASSERT_EQ(1, history(chip, 0).edges);

	clear(chip);
	set_now(chip, 0, 0);
	ASSERT_EQ(2, stats(chip).writes);
	ASSERT_EQ(0, history(chip, 1).edges);
}

TEST(the_oscillator_runs_only_for_a_dimmed_led)
{
	struct chip *chip = fresh("plain");

	set_now(chip, 3, 16);
	ASSERT_EQ(0, MASTER(chip));
	set_now(chip, 4, 15);
	ASSERT_EQ(15, MASTER(chip));
	set_now(chip, 4, 0);
	ASSERT_EQ(0, MASTER(chip));
	set_now(chip, DIMMER, 9);
	ASSERT_EQ(9, MASTER(chip));
	set_now(chip, DIMMER, 0);
	ASSERT_EQ(0, MASTER(chip));
}

TEST(default_and_maximum_brightness)
{
	struct chip *chip = fresh("mixed");

	ASSERT_EQ(45, duty(chip, 0));
	ASSERT_EQ(6, get_int(led(chip, 8, "max_brightness")));
	set_now(chip, 8, 16);
	ASSERT_EQ(90, duty(chip, 8));
	ASSERT_FALSE(exists(led(chip, 9, "")));
}

TEST(a_multicolor_led_mixes)
{
	struct chip *chip = fresh("mixed");

	ASSERT_STREQ("red green blue", get("/sys/class/leds/mixed:rgb/multi_index"));
	put("/sys/class/leds/mixed:rgb/brightness", "16");
	settle();
	ASSERT_EQ(3 * 240, duty(chip, 1) + duty(chip, 2) + duty(chip, 3));

	put("/sys/class/leds/mixed:rgb/multi_intensity", "999 8 0\n");
	put("/sys/class/leds/mixed:rgb/brightness", "8");
	settle();
	ASSERT_EQ(120, duty(chip, 1));
	ASSERT_EQ(60, duty(chip, 2));
	ASSERT_EQ(0, duty(chip, 3));
}

TEST(a_change_of_colour_does_not_stop_a_blink)
{
	struct chip *chip = fresh("mixed");

	put("/sys/class/leds/mixed:rgb/trigger", "timer");
	put("/sys/class/leds/mixed:rgb/multi_intensity", "0 4 16\n");
	clear(chip);
	sleep_ms(1300);
	ASSERT_EQ(0, history(chip, 1).peak);
	ASSERT_EQ(60, history(chip, 2).peak);
	ASSERT_LE(2, history(chip, 3).edges);
}

TEST(paralleled_outputs_switch_together)
{
	struct chip *chip = fresh("mixed");
	int dimmer, value;

	ASSERT_EQ(1, get_int(led(chip, 4, "max_brightness")));
	for (dimmer = 15; dimmer > 0; dimmer -= 7) {
		set(chip, DIMMER, dimmer);
		for (value = 1; value >= 0; value--) {
			clear(chip);
			set_now(chip, 4, value);
			ASSERT_EQ(3, bytes_written(chip));
			ASSERT_GE(dimmer < 15, stats(chip).reads);
			ASSERT_EQ(value * 3 * 240, duty(chip, 4) + duty(chip, 5) + duty(chip, 7));
		}
	}
}

static int nearest_error(int wanted)
{
	int least = 240 - wanted, master, slots;

	for (master = 1; master <= 15; master++)
		for (slots = 1; slots <= 15; slots++)
			if (abs(master * slots - wanted) < least)
				least = abs(master * slots - wanted);

	return least;
}

TEST(the_backlight_takes_the_nearest_duty)
{
	static const char *const nodes[] = { "backlight", "hosted_backlight" };
	int i, level;

	for (i = 0; i < ARRAY_SIZE(nodes); i++) {
		struct chip *chip = fresh(nodes[i]);
		int before = 1;

		ASSERT_EQ(240, get_int(led(chip, 0, "max_brightness")));
		for (level = 1; level <= 240; level++) {
			clear(chip);
			set_now(chip, 0, level);
			ASSERT_EQ(nearest_error(level), abs(duty(chip, 0) - level));
			ASSERT_EQ(duty(chip, 0), duty(chip, chip->outputs - 1));
			ASSERT_EQ(BIT(chip->outputs) - 1, lit(chip));
			ASSERT_LE(before, duty(chip, 0));
			ASSERT_GE(level == 1 ? 30 : 3, bytes_written(chip));
			before = duty(chip, 0);
		}
		set_now(chip, 0, 0);
		ASSERT_EQ(0, lit(chip));
	}
}

TEST(only_the_backlights_last_output_can_flash)
{
	int pin, output;

	for (pin = 0; pin < 2; pin++) {
		struct chip *chip = powered("backlight");

		sim(chip, "blink %d", pin);
		bind_chip(chip);
		set_now(chip, 0, 6);
		set_now(chip, 0, 0);
		set_now(chip, 0, 6);
		sim(chip, "asleep power 0; power 1");
		suspend(20);
		ASSERT_EQ(ALL, lit(chip));
		for (output = 0; output < 16; output++)
			ASSERT_EQ(6, history(chip, output).peak);
	}
}

TEST(lines_are_the_outputs_that_nothing_owns)
{
	struct chip *chip = fresh("mixed");

	ASSERT_EQ(17, gpio_count(chip));
	ASSERT_STREQ("relay", gpio_name(chip, 11));
	ASSERT_GT(0, gpio_output(chip, BIT(0), 0));
	ASSERT_GT(0, gpio_output(chip, BIT(2), 0));
	ASSERT_GT(0, gpio_output(chip, BIT(7), 0));
	ASSERT_EQ(-EBUSY, gpio_output(chip, BIT(10), 0));
	ASSERT_GT(0, gpio_input(chip, BIT(11)));
	ASSERT_LE(0, gpio_output(chip, BIT(9), 1));
	ASSERT_EQ(BIT(0) | BIT(10), lit(chip));
}

TEST(lines_change_in_one_transaction_and_ignore_the_dimmer)
{
	struct chip *chip = fresh("mixed");
	int fd = gpio_output(chip, BIT(6) | BIT(11) | BIT(15), 7), dimmer;

	clear(chip);
	ASSERT_EQ(0, gpio_set(fd, 7, 2));
	ASSERT_EQ(1, stats(chip).transfers);
	ASSERT_EQ(2, gpio_get(fd, 7));

	clear(chip);
	for (dimmer = 0; dimmer <= 15; dimmer++)
		set_now(chip, DIMMER, dimmer);
	ASSERT_EQ(240, history(chip, 6).trough);
	ASSERT_EQ(0, history(chip, 11).peak);
	ASSERT_EQ(240, history(chip, 15).trough);
}

TEST(an_active_low_gpio_led_has_the_right_polarity)
{
	struct chip *chip = chip_named("provider");

	ASSERT_EQ(0, lit(chip));
	put("/sys/class/leds/consumer/brightness", "1");
	ASSERT_TRUE(becomes(chip, 3, 240, 100));
	suspend(20);
	ASSERT_EQ(0, lit_asleep(chip));
	ASSERT_TRUE(becomes(chip, 3, 240, 100));
}

static void blink_all(struct chip *chip, __u64 outputs, int on_ms, int off_ms)
{
	int output;

	for (output = 0; output < 17; output++)
		if (outputs & BIT(output))
			blink(chip, output, on_ms, off_ms);
}

/* Return: the number of edges, each of which must be one for all of @outputs at once. */
static int edges_in_unison(struct chip *chip, __u64 outputs)
{
	const struct sim_event *events;
	size_t count = trace(chip, &events), i;
	__u64 changed = 0;
	int edges = 0;

	for (i = 0; i < count; i++) {
		if (events[i].moment)
			changed |= BIT(events[i].output) & outputs;
		if (!changed || !ends_moment(events, i, count))
			continue;
		if (changed != outputs)
			die("only 0x%llx of 0x%llx had an edge", changed, outputs);
		changed = 0;
		edges++;
	}

	return edges;
}

TEST(all_leds_blink_for_three_bytes_an_edge)
{
	int pin;

	for (pin = 0; pin < 2; pin++) {
		struct chip *chip = powered("plain");
		struct sim_stats counted;

		sim(chip, "blink %d", pin);
		bind_chip(chip);
		blink_all(chip, ALL, 100, 300);
		clear(chip);
		sleep_ms(1650);
		counted = stats(chip);
		ASSERT_LE(7, counted.writes);
		ASSERT_GE(2, counted.reads);
		ASSERT_EQ(3 * counted.writes + 4 * counted.reads, counted.bytes);
		ASSERT_BETWEEN(counted.writes, counted.writes + real_time(),
			       edges_in_unison(chip, ALL));
		ASSERT_EQ(240, history(chip, 16).peak);
	}
}

TEST(a_host_pwm_blinks_for_nothing)
{
	struct chip *chip = fresh("hosted");

	blink_all(chip, ALL, 100, 300);
	sleep_ms(2100);
	clear(chip);
	sleep_ms(1650);
	ASSERT_EQ(0, stats(chip).bytes);
	ASSERT_BETWEEN(8, 9 + 2 * real_time(), edges_in_unison(chip, ALL));

	suspend(500);
	ASSERT_EQ(0, lit_asleep(chip));
	sleep_ms(2100);
	clear(chip);
	sleep_ms(850);
	ASSERT_EQ(0, stats(chip).bytes);
	ASSERT_LE(4, edges_in_unison(chip, ALL));
}

TEST(a_rate_that_the_pwm_lacks_still_blinks)
{
	struct chip *chip = fresh("hosted");

	blink(chip, 0, 300, 4000);
	ASSERT_TRUE(becomes(chip, 0, 240, 4400));
	ASSERT_TRUE(becomes(chip, 0, 0, 301));
}

static void sample(struct chip *chip, __u64 start, int at_ms, char *seen)
{
	sleep_until(start + at_ms * MS);
	sprintf(seen + strlen(seen), "%d,%d,%d ", duty(chip, 0) / 15, duty(chip, 9) / 15,
		duty(chip, 16) / 15);
}

/* Outputs 0 and 9 can use the blink phases. The others come and go around them. */
TEST(flip_bit_pwm_and_software_give_the_same_light)
{
	static const char *const nodes[] = { "plain", "hosted", "external" };
	const int unit = real_time() ? 600 : 100;
	int i, step;

	for (i = 0; i < ARRAY_SIZE(nodes); i++) {
		struct chip *chip = fresh(nodes[i]);
		char seen[400] = "";
		__u64 start;

		blink(chip, 0, unit, 2 * unit);
		start = now_ns();
		blink(chip, 9, unit, 2 * unit);
		set(chip, 16, 4);
		blink(chip, 16, 2 * unit, unit);
		for (step = 0; step < 8; step++) {
			sample(chip, start, step * unit + unit / 2, seen);
			if (step == 2)
				set(chip, 9, 8);
			if (step == 4)
				set(chip, 16, 0);
			if (step == 6)
				set(chip, 0, 0);
		}
		ASSERT_STREQ("16,16,4 0,0,4 0,0,0 16,8,4 0,0,4 0,0,0 16,8,0 0,0,0 ", seen);
		/* The next chip's LEDs would otherwise take their phase from this one. */
		set(chip, 9, 0);
	}
}

TEST(other_changes_do_not_disturb_a_blink)
{
	static const char *const nodes[] = { "plain", "hosted" };
	int i, round;

	for (i = 0; i < ARRAY_SIZE(nodes); i++) {
		struct chip *chip = fresh(nodes[i]);
		__u64 start;
		int edges;

		set(chip, 2, 16);
		set(chip, 10, 5);
		blink_all(chip, BIT(0) | BIT(8) | BIT(16), 200, 200);
		clear(chip);
		start = now_ns();
		seed(2);
		for (round = 0; round < 100; round++) {
			set(chip, 1, pick(17));
			blink(chip, 9, 5 + pick(50), 5 + pick(50));
			set(chip, 9, 1 + pick(16));
			sleep_ms(pick(20));
		}
		edges = (now_ns() - start) / (200 * MS);
		ASSERT_BETWEEN(edges - 1, edges + 1, history(chip, 0).edges);
		ASSERT_BETWEEN(edges - 1, edges + 1, history(chip, 16).edges);
		ASSERT_EQ(0, history(chip, 2).edges + history(chip, 3).edges);
		ASSERT_EQ(0, history(chip, 10).edges);
	}
}

TEST(the_blink_pin_trigger_follows_the_pin)
{
	struct chip *chip = fresh("external");
	int pin;

	put(led(chip, 0, "trigger"), "max6964-blink-pin");
	put(led(chip, 16, "trigger"), "max6964-blink-pin");
	put(led(chip, 16, "invert"), "1");
	ASSERT_EQ(-EINVAL, try_put(led(chip, 16, "invert"), "2"));
	ASSERT_EQ(1, get_int(led(chip, 16, "invert")));
	set(chip, 9, 3);
	clear(chip);
	for (pin = 0; pin < 4; pin++) {
		sim(chip, "blink %d", pin % 2);
		ASSERT_EQ(BIT(9) | (pin % 2 ? BIT(16) : BIT(0)), lit(chip));
	}
	ASSERT_EQ(0, stats(chip).bytes);

	set_now(chip, DIMMER, 0);
	ASSERT_EQ(0, lit(chip));
	set(chip, DIMMER, 15);
	clear(chip);
	put(led(chip, 0, "trigger"), "none");
	settle();
	sim(chip, "blink 0");
	ASSERT_EQ(0, history(chip, 0).peak);

	ASSERT_EQ(-EINVAL, try_put(led(chip, 2, "trigger"), "max6964-blink-pin"));
	ASSERT_EQ(-EINVAL, try_put(led(chip_named("plain"), 0, "trigger"), "max6964-blink-pin"));
}

TEST(a_backlight_is_dark_in_every_dark_half)
{
	static const char *const nodes[] = {
		"backlight", "hosted_backlight", "external_backlight",
	};
	struct chip *chip;
	int i, level;

	for (i = 0; i < ARRAY_SIZE(nodes); i++) {
		chip = fresh(nodes[i]);
		blink(chip, 0, 100, 100);
		for (level = 240; level > 0; level -= 180) {
			set_now(chip, 0, level);
			ASSERT_TRUE(becomes(chip, 0, 0, 101));
			ASSERT_TRUE(becomes(chip, 0, level, 101));
			ASSERT_TRUE(becomes(chip, chip->outputs - 1, 0, 101));
		}
	}

	put(led(chip, 0, "trigger"), "max6964-blink-pin");
	set_now(chip, 0, 60);
	ASSERT_EQ(240, duty(chip, 0));
	sim(chip, "blink 1");
	ASSERT_EQ(0, lit(chip));
}

TEST(blink_can_be_an_input)
{
	struct chip *chip = fresh("sensing");
	int fd = gpio_input(chip, BIT(9)), pin;

	ASSERT_EQ(10, gpio_count(chip));
	blink_all(chip, BIT(0) | BIT(8), 100000, 100000);
	clear(chip);
	for (pin = 0; pin < 4; pin++) {
		sim(chip, "blink %d", pin % 2);
		ASSERT_EQ(pin % 2, gpio_get(fd, 1));
		ASSERT_EQ(BIT(0) | BIT(8), lit(chip));
	}
	ASSERT_EQ(0, reg(chip, 0x0f) & 1);

	sim(chip, "fail 1");
	ASSERT_EQ(-ENXIO, gpio_get(fd, 1));
	close(fd);
	ASSERT_GT(0, gpio_output(chip, BIT(9), 0));
}

TEST(user_ram_is_left_as_found_and_outlives_a_power_cut)
{
	struct chip *chip = powered("plain");
	char path[128], bytes[4] = "";

	sim(chip, "poke 6 0x61; poke 7 0x62");
	bind_chip(chip);
	copy_text(path, sizeof(path), text("/sys/bus/nvmem/devices/%s/nvmem", chip->device));
	ASSERT_EQ(2, get_bytes(path, bytes, sizeof(bytes)));
	ASSERT_STREQ("ab", bytes);

	put(path, "xy");
	ASSERT_EQ('y', reg(chip, 0x07));
	sim(chip, "asleep power 0; power 1");
	suspend(20);
	ASSERT_EQ('x', reg(chip, 0x06));

	chip = fresh("small");
	copy_text(path, sizeof(path), text("/sys/bus/nvmem/devices/%s/nvmem", chip->device));
	put(path, "z");
	ASSERT_EQ('z', reg(chip, 0x03));
	ASSERT_EQ(1, get_bytes(path, bytes, sizeof(bytes)));
}

TEST(the_probe_changes_no_output_whatever_it_finds)
{
	static const char *const nodes[] = { "plain", "small", "sensing", "backlight" };
	int i, junk, output;

	for (i = 0; i < ARRAY_SIZE(nodes); i++) {
		struct chip *chip = powered(nodes[i]);

		for (junk = 1; junk <= (real_time() ? 8 : 40); junk++) {
			unbind_chip(chip);
			sim(chip, "junk %d; blink %d; clear", junk, junk % 2);
			bind_chip(chip);
			for (output = 0; output < chip->outputs; output++)
				if (i != 2 || output % 8)
					ASSERT_EQ(0, history(chip, output).edges);
		}
	}
}

TEST(keep_reads_the_true_level)
{
	struct chip *chip = powered("kept");

	/* Dimmed the obvious way: 0 at 5/16, 1 on, 3 at 9/16, 4 at 2/16, and 6 low. */
	sim(chip, "poke 0x0f 0x30; poke 2 0xa4; poke 0x10 0xf4; poke 0x11 0x8f; poke 0x12 0xf1");
	sim(chip, "poke 0x0e 0xff; clear");
	bind_chip(chip);
	ASSERT_EQ(5, get_int(led(chip, 0, "brightness")));
	ASSERT_EQ(16, get_int(led(chip, 1, "brightness")));
	ASSERT_STREQ("2 0", get("/sys/class/leds/kept:rgb/multi_intensity"));
	ASSERT_EQ(30, duty(chip, 3));
	ASSERT_EQ(0, gpio_get(gpio_request(chip, 6, 1, 0, 0), 1));

	set_now(chip, 2, 7);
	ASSERT_EQ(0, history(chip, 0).edges + history(chip, 1).edges + history(chip, 4).edges +
		     history(chip, 6).edges);
	set_now(chip, 0, 2);
	ASSERT_EQ(75, history(chip, 0).peak);
	ASSERT_EQ(30, duty(chip, 0));
}

TEST(keep_takes_over_the_master_too)
{
	struct chip *chip = powered("plain");

	sim(chip, "poke 2 0xfc; poke 0x0e 0x63");
	bind_chip(chip);
	ASSERT_EQ(6, get_int(led(chip, DIMMER, "brightness")));
	ASSERT_EQ(4, get_int(led(chip, 1, "brightness")));
	set_now(chip, DIMMER, 12);
	ASSERT_EQ(48, duty(chip, 1));
}

TEST_HARNESS_MAIN
