// SPDX-License-Identifier: GPL-2.0-only
/*
 * The MAX6946 and MAX6947. Duties are in 256ths, and currents in units of 1.25 mA.
 */

#include "harness.h"

#define CONFIG(chip)	reg(chip, 0x10)
#define RUN		0x01
#define RESET_RUN	0x02
#define STAGGER		0x20
#define OSC		0x80

TEST(every_level_gives_its_duty_and_no_logic_code)
{
	static const char *const nodes[] = { "plain", "smbus" };
	int i, level;

	for (i = 0; i < ARRAY_SIZE(nodes); i++) {
		struct chip *chip = fresh(nodes[i]);

		for (level = 0; level <= 255; level++) {
			int port = level % 10;

			set_now(chip, port, level);
			ASSERT_EQ(level == 255 ? 256 : level && level < 3 ? 3 : level,
				  duty(chip, port));
			ASSERT_EQ(level ? 8 : 0, light(chip, port).amount);
			ASSERT_LE(0x02, reg(chip, port));
		}
	}
}

/* No LED may go over its limit, and one that was found over it may only get less. */
static void check_limits(struct chip *chip)
{
	static const struct {
		__u64 ports;
		int microamp;
	} leds[] = { { BIT(0), 7000 }, { BIT(1), 13000 }, { BIT(2), 12500 }, { 0x180, 19000 } };
	int amounts[10] = { }, before[ARRAY_SIZE(leds)] = { }, i, port;
	const struct sim_event *events;
	size_t count = trace(chip, &events), n;

	for (n = 0; n < count; n++) {
		amounts[events[n].output] = events[n].light.amount;
		if (!ends_moment(events, n, count))
			continue;

		for (i = 0; i < ARRAY_SIZE(leds); i++) {
			int microamp = 0;

			for (port = 0; port < 10; port++)
				if (leds[i].ports & BIT(port))
					microamp += amounts[port] * SIM_UNIT_MICROAMP;
			if (microamp > leds[i].microamp &&
			    (n + 1 == count || (events[n].moment && microamp > before[i])))
				die("LED %d gets %d uA at event %zu", i, microamp, n);
			before[i] = microamp;
		}
	}

	if (light(chip, 0).amount != 5 || light(chip, 7).amount + light(chip, 8).amount != 15)
		die("the LEDs do not get the most that they may");
}

TEST(no_byte_takes_a_port_over_its_limit)
{
	static const char *const nodes[] = { "limited", "limited_smbus" };
	int i, junk;

	for (i = 0; i < ARRAY_SIZE(nodes); i++) {
		struct chip *chip = powered(nodes[i]);

		bind_chip(chip);
		check_limits(chip);
		ASSERT_EQ(5, get_int(led(chip, DIMMER, "max_brightness")));

		for (junk = 1; junk <= (real_time() ? 8 : 60); junk++) {
			unbind_chip(chip);
			sim(chip, "junk %d; clear", junk);
			bind_chip(chip);
			check_limits(chip);

			sim(chip, "asleep junk %d; clear", 1000 + junk);
			suspend(5);
			check_limits(chip);

			sim(chip, "junk %d; clear; fail 1", 2000 + junk);
			set_now(chip, 2, 255);
			sleep_ms(30 + SLACK_MS);
			settle();
			check_limits(chip);
		}
	}
}

TEST(a_reset_that_nobody_saw_takes_no_port_over_its_limit)
{
	struct chip *chip = fresh("limited");

	/* The power-up currents would give LED 0 10 mA. */
	sim(chip, "power 0; power 1; clear");
	set_now(chip, 0, 100);
	set_now(chip, DIMMER, 0);
	set_now(chip, DIMMER, 5);
	check_limits(chip);
	ASSERT_EQ(STAGGER | RUN, CONFIG(chip));
}

TEST(the_datasheets_example_is_one_group_write)
{
	struct chip *chip = fresh("example");
	int port, microamp = 0;

	set_now(chip, 0, 255);
	for (port = 0; port < 4; port++)
		microamp += light(chip, port).amount * SIM_UNIT_MICROAMP;
	ASSERT_EQ(70000, microamp);
	ASSERT_EQ(3, stats(chip).bytes);
	ASSERT_EQ(history(chip, 0).last_edge_ns, history(chip, 3).last_edge_ns);
}

TEST(a_change_of_colour_is_one_transaction)
{
	struct chip *chip = fresh("example");

	put("/sys/class/leds/example:rgb/brightness", "255");
	clear(chip);
	put("/sys/class/leds/example:rgb/multi_intensity", "200 100 50\n");
	settle();
	ASSERT_EQ(1, stats(chip).transfers);
	ASSERT_EQ(200, duty(chip, 4));
	ASSERT_EQ(50, duty(chip, 6));
	ASSERT_EQ(20000, light(chip, 5).amount * SIM_UNIT_MICROAMP);
}

TEST(the_dimmer_is_the_global_step)
{
	struct chip *chip = fresh("example");
	int step;

	set(chip, 0, 100);
	for (step = 1; step <= 8; step++) {
		clear(chip);
		set_now(chip, DIMMER, step);
		ASSERT_EQ(2 * step, light(chip, 0).amount);
		ASSERT_EQ(step, light(chip, 3).amount);
		ASSERT_EQ(3, stats(chip).bytes);
	}
	set_now(chip, DIMMER, 0);
	ASSERT_EQ(0, CONFIG(chip) & RUN);

	clear(chip);
	set_now(chip, DIMMER, 2);
	ASSERT_EQ(100 * 4, history(chip, 0).peak);
}

static void wait_for_ramp_up(struct chip *chip)
{
	sleep_ms(510 + SLACK_MS);
	clear(chip);
}

TEST(lines_work_in_shutdown_and_change_together)
{
	struct chip *chip = fresh("fading");
	int out = gpio_output(chip, BIT(1) | BIT(5) | BIT(9), 7);
	int in = gpio_input(chip, BIT(2) | BIT(8));

	wait_for_ramp_up(chip);
	put(attr(chip, "hold_off_ms"), "0");
	put(attr(chip, "fade_off_ms"), "0");
	set(chip, DIMMER, 0);
	clear(chip);
	ASSERT_EQ(0, gpio_set(out, 7, 2));
	ASSERT_EQ(1, stats(chip).transfers);
	ASSERT_EQ(BIT(1) | BIT(9), lit(chip));

	sim(chip, "input 8 0; clear");
	ASSERT_EQ(1, gpio_get(in, 3));
	ASSERT_EQ(1, stats(chip).transfers);
	sim(chip, "input 8 1; input 2 0; input 5 0");
	ASSERT_EQ(2, gpio_get(in, 3));
	ASSERT_EQ(0, gpio_get(out, 2));

	/* A chip that was reset has no inputs, and would read them all as low. */
	sim(chip, "power 0; power 1; fail 1");
	ASSERT_GT(0, gpio_get(in, 3));
	ASSERT_EQ(2, gpio_get(in, 3));
}

TEST(gpio_keys_polled_gives_key_events)
{
	struct chip *chip = chip_named("provider");
	int fd = keys_open(find_path("/sys/devices/platform/soc/*buttons"));

	sleep_ms(100);
	sim(chip, "input 9 0");
	sleep_ms(100 + SLACK_MS);
	suspend(20);
	sleep_ms(100 + SLACK_MS);
	ASSERT_HAS(keys_read(fd), "+30 ");
	ASSERT_EQ(1, keys_down(fd));
	sim(chip, "input 9 1");
	sleep_ms(100 + SLACK_MS);
	ASSERT_STREQ("-30 ", keys_read(fd));
	ASSERT_EQ(0, keys_down(fd));
}

TEST(ramp_times_are_rounded_to_the_chips)
{
	static const int asked[] = { 0, 31, 32, 93, 95, 700, 760, 2999, 3001, 4000 };
	static const int given[] = { 0, 0, 63, 63, 125, 500, 1000, 2000, 4000, 4000 };
	static const char *const wrong[] = { "4001", "-1", "1.5", "soon", "\n", "99999999999" };
	struct chip *chip = fresh("fading");
	int i;

	ASSERT_EQ(500, get_int(attr(chip, "ramp_up_ms")));
	ASSERT_EQ(250, get_int(attr(chip, "hold_off_ms")));
	ASSERT_EQ(1000, get_int(attr(chip, "fade_off_ms")));
	for (i = 0; i < ARRAY_SIZE(asked); i++) {
		put(attr(chip, "ramp_up_ms"), "%d\n", asked[i]);
		ASSERT_EQ(given[i], get_int(attr(chip, "ramp_up_ms")));
	}
	for (i = 0; i < ARRAY_SIZE(wrong); i++)
		ASSERT_EQ(-EINVAL, try_put(attr(chip, "ramp_up_ms"), "%s", wrong[i]));
	settle();
	ASSERT_EQ(7, reg(chip, 0x12));
}

TEST(a_fade_is_the_chips_own)
{
	static const char *const nodes[] = { "fading", "clocked" };
	int i;

	for (i = 0; i < ARRAY_SIZE(nodes); i++) {
		struct chip *chip = fresh(nodes[i]);
		struct sim_stats before;

		ASSERT_EQ(i ? OSC : 0, CONFIG(chip) & OSC);
		wait_for_ramp_up(chip);
		set_now(chip, DIMMER, 0);
		before = stats(chip);
		sleep_ms(1400 + SLACK_MS);
		ASSERT_EQ(before.writes, stats(chip).writes);
		ASSERT_GE(before.reads + 1, stats(chip).reads);
		ASSERT_EQ(8, history(chip, 0).edges);
		ASSERT_BETWEEN(1250 - SLACK_MS, 1250 + SLACK_MS,
			       (history(chip, 0).last_edge_ns - before.last_ns) / MS);

		clear(chip);
		set_now(chip, DIMMER, 8);
		before = stats(chip);
		sleep_ms(600 + SLACK_MS);
		ASSERT_EQ(before.writes, stats(chip).writes);
		ASSERT_GE(before.reads + 1, stats(chip).reads);
		ASSERT_EQ(8, history(chip, 0).edges);
	}
}

TEST(ramp_state_tells_where_the_chip_is)
{
	struct chip *chip = fresh("fading");

	wait_for_ramp_up(chip);
	put(attr(chip, "hold_off_ms"), "1000");
	ASSERT_STREQ("idle", get(attr(chip, "ramp_state")));
	set(chip, DIMMER, 0);
	ASSERT_STREQ("hold-off", get(attr(chip, "ramp_state")));
	sleep_ms(1300);
	ASSERT_STREQ("fade-off", get(attr(chip, "ramp_state")));
	sleep_ms(800);
	ASSERT_STREQ("idle", get(attr(chip, "ramp_state")));
	set(chip, DIMMER, 1);
	ASSERT_STREQ("ramp-up", get(attr(chip, "ramp_state")));
}

TEST(the_dimmer_wins_in_the_middle_of_a_ramp)
{
	int options;

	for (options = 0; options <= 4; options += 2) {
		struct chip *chip = fresh("fading");

		sim(chip, "options %d", options);
		wait_for_ramp_up(chip);
		set_now(chip, DIMMER, 0);
		sleep_ms(700);
		set_now(chip, DIMMER, 6);
		sleep_ms(2500 + SLACK_MS);
		clear(chip);
		sleep_ms(300);
		ASSERT_EQ(256 * 12, history(chip, 0).trough);
		ASSERT_EQ(0, stats(chip).bytes);

		chip = fresh("fading");
		sim(chip, "options %d", options);
		sleep_ms(100);
		set_now(chip, DIMMER, 0);
		sleep_ms(2000 + SLACK_MS);
		ASSERT_EQ(0, lit(chip));
	}
}

TEST(the_clock_is_chosen_whatever_it_powers_up_as)
{
	struct chip *chip = powered("plain");

	sim(chip, "options 1; power 0; power 1");
	bind_chip(chip);
	ASSERT_EQ(RUN, CONFIG(chip));

	/* The host's clock may stop in suspend, and after unbind. */
	chip = fresh("clocked");
	unbind_chip(chip);
	ASSERT_EQ(0, CONFIG(chip) & OSC);
}

TEST(stagger_is_set_in_shutdown)
{
	struct chip *chip = powered("limited");

	/* The model objects if the bit changes while the chip runs. */
	sim(chip, "poke 0x11 0x3f; poke 0x10 1");
	bind_chip(chip);
	ASSERT_EQ(STAGGER | RUN, CONFIG(chip));
	ASSERT_EQ(5, light(chip, 0).amount);
}

static void pulse_reset(struct chip *chip)
{
	sim(chip, "rst 0; rst 1");
	sleep_ms(10 + SLACK_MS);
}

TEST(reset_run_wakes_the_leds_and_the_dimmer_knows)
{
	struct chip *chip = fresh("waking");

	ASSERT_EQ(RUN, CONFIG(chip));
	set_now(chip, DIMMER, 0);
	ASSERT_EQ(0, lit(chip));
	ASSERT_EQ(0, get_int(led(chip, DIMMER, "brightness")));

	clear(chip);
	pulse_reset(chip);
	ASSERT_EQ(0, stats(chip).bytes);
	ASSERT_EQ(5, light(chip, 0).amount);
	set_now(chip, 1, 255);
	ASSERT_EQ(3, lit(chip));
	ASSERT_EQ(5, get_int(led(chip, DIMMER, "brightness")));

	/* A wake-up that nobody has read must not swallow the next 0. */
	set_now(chip, DIMMER, 0);
	pulse_reset(chip);
	set_now(chip, DIMMER, 0);
	ASSERT_EQ(0, lit(chip));
	ASSERT_EQ(RESET_RUN, CONFIG(chip));
}

TEST(reset_run_is_armed_again_after_a_read_cancels_it)
{
	struct chip *chip = fresh("waking");
	int fd = gpio_input(chip, BIT(5));

	set_now(chip, DIMMER, 0);
	/* What the chip does on an access within 4 ms of RST's edge. */
	sim(chip, "poke 0x10 0");
	ASSERT_EQ(1, gpio_get(fd, 1));
	settle();
	pulse_reset(chip);
	ASSERT_EQ(1, lit(chip));
}

TEST(reset_run_is_armed_in_suspend)
{
	struct chip *chip = fresh("waking");

	suspend(20);
	ASSERT_EQ(0, lit_asleep(chip));
	sim(chip, "asleep rst 0; rst 1");
	suspend(20 + SLACK_MS);
	ASSERT_EQ(1, lit_asleep(chip));
	ASSERT_EQ(1, lit(chip));

	set(chip, DIMMER, 0);
	sim(chip, "asleep rst 0; rst 1");
	suspend(20 + SLACK_MS);
	ASSERT_EQ(1, lit(chip));
	ASSERT_EQ(5, get_int(led(chip, DIMMER, "brightness")));
}

TEST(a_kept_shutdown_keeps_its_levels_for_reset_run)
{
	struct chip *chip = powered("waking_kept");

	sim(chip, "poke 0 0x40; poke 1 0x80");
	bind_chip(chip);
	ASSERT_EQ(0, history(chip, 0).peak);
	ASSERT_EQ(0x40, get_int(led(chip, 0, "brightness")));
	pulse_reset(chip);
	ASSERT_EQ(0x80, duty(chip, 1));
	ASSERT_EQ(8, get_int(led(chip, DIMMER, "brightness")));

	/* A retained LED needs the chip running, so the other is darkened on its port. */
	suspend(20);
	ASSERT_EQ(1, lit_asleep(chip));
}

TEST(rst_resets_the_registers_only_on_request)
{
	struct chip *chip = fresh("resetting");

	pulse_reset(chip);
	ASSERT_EQ(0, lit(chip));

	chip = fresh("plain");
	set_now(chip, 0, 255);
	pulse_reset(chip);
	ASSERT_EQ(1, lit(chip));
}

TEST(keep_makes_no_edge)
{
	struct chip *chip = powered("plain");
	int port;

	/* Half current at step 6, and staggered. */
	sim(chip, "poke 0 0x02; poke 1 0x80; poke 0x15 5; poke 0x10 0x20; poke 0x10 0x21; clear");
	bind_chip(chip);
	for (port = 0; port < 10; port++)
		ASSERT_EQ(0, history(chip, port).edges);
	ASSERT_EQ(255, get_int(led(chip, 0, "brightness")));
	ASSERT_EQ(128, get_int(led(chip, 1, "brightness")));
	ASSERT_EQ(6, get_int(led(chip, DIMMER, "brightness")));
}

TEST(ports_that_nothing_describes_stay_as_found)
{
	struct chip *chip = powered("lines_only");
	int junk, port;

	for (junk = 1; junk <= 20; junk++) {
		unbind_chip(chip);
		sim(chip, "junk %d; clear", junk);
		bind_chip(chip);
		for (port = 0; port < 10; port++)
			ASSERT_EQ(0, history(chip, port).edges);
	}
}

TEST_HARNESS_MAIN
