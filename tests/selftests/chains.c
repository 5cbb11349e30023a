// SPDX-License-Identifier: GPL-2.0-only
/*
 * Chains on boards as they really are: other makers' parts, controllers that send
 * little at a time, PWMs that mind a suspend, and slow neighbours.
 */

#include <pthread.h>

#include "chain.h"
#include "harness.h"

#define OE_CHANNEL	BIT(0)

static const struct {
	const char *name;
	int mhz;
} parts[] = {
	{ "cat4016", 25 }, { "dm13a", 25 }, { "mbi5026", 25 }, { "stp16cp05", 25 },
	{ "stp16cpc26", 25 }, { "tlc5916", 25 }, { "tlc5917", 25 }, { "tlc5926", 25 },
	{ "tlc5927", 25 }, { "tlc59282", 35 },
};

/* Return: whether a random frame arrives at the pins, with one latch. */
static bool frame_arrives(struct chip *chip)
{
	unsigned char frame[LONGEST_FRAME];

	random_frame(chip, frame);
	clear(chip);

	return !try_write(attr(chip, "frame"), frame, chip->outputs / 8) &&
	       pins_show(chip, frame) && stats(chip).latches == 1;
}

TEST(every_output_of_the_other_makers_parts)
{
	int i, output;

	for (i = 0; i < ARRAY_SIZE(parts); i++) {
		struct chip *chip = chip_named(parts[i].name);

		/* As the boot left it. */
		ASSERT_EQ(chip->outputs, count_paths(attr(chip, "leds/*")));
		ASSERT_EQ(0, lit(chip));
		for (output = 0; output < chip->outputs; output++) {
			set_now(chip, output, 1);
			ASSERT_EQ(BIT(output), lit(chip));
			set_now(chip, output, 0);
		}

		ASSERT_TRUE(frame_arrives(chip));
		ASSERT_EQ(parts[i].mhz * 1000000, stats(chip).hz);
	}
}

TEST(each_part_alone_would_load_the_driver)
{
	int i;

	for (i = 0; i < ARRAY_SIZE(parts); i++) {
		const char *alias = get(attr(chip_named(parts[i].name), "modalias"));

		ASSERT_EQ(0, system(text("grep -qx 'alias %s leds_max6971' %s", alias,
					 "/lib/modules/*/modules.alias")));
	}
}

/* The model objects to a short LE and to an early clock, which fails the suite. */
TEST(frames_may_follow_each_other_at_once)
{
	static const char *const nodes[] = { "cat4016", "cat_selected", "fits" };
	int i, round;

	for (i = 0; i < ARRAY_SIZE(nodes); i++) {
		struct chip *chip = fresh(nodes[i]);

		for (round = 0; round < 3; round++)
			ASSERT_TRUE(frame_arrives(chip));
	}
}

TEST(without_a_rate_the_clock_suits_a_chain_at_3v3)
{
	struct chip *chip = fresh("no_rate");

	ASSERT_TRUE(frame_arrives(chip));
	ASSERT_EQ(10000000, stats(chip).hz);
}

TEST(the_special_mode_is_kept_out_of_reach)
{
	struct chip *chip = fresh("special");
	int i;

	for (i = 0; i < 16; i++) {
		set_now(chip, DIMMER, i & 1);
		set_now(chip, 0, i >> 1 & 1);
		ASSERT_EQ(i % 4 == 3, lit(chip));
	}

	ASSERT_HAS(probe_refusal("no_latch"), "latch-gpios: is missing: a clock while LE is high");
}

/* The model objects to a latch that it misses, which fails the suite too. */
TEST(a_slow_pwm_dims_a_part_with_a_special_mode)
{
	static const char *const nodes[] = { "at_200_hz", "as_advised", "brief_for_ti" };
	int i, level;

	for (i = 0; i < ARRAY_SIZE(nodes); i++) {
		struct chip *chip = fresh(nodes[i]);

		ASSERT_EQ(255, get_int(led(chip, DIMMER, "max_brightness")));
		for (level = 1; level <= 255; level += level < 5 ? 1 : 25) {
			set_now(chip, DIMMER, level);
			ASSERT_TRUE(frame_arrives(chip));
			set_now(chip, 0, 1);
			ASSERT_EQ(level, duty(chip, 0));
		}
		set_now(chip, DIMMER, 0);
		ASSERT_EQ(0, lit(chip));
		unbind_chip(chip);
	}
}

TEST(a_quicker_one_is_refused_with_a_period_that_would_do)
{
	ASSERT_HAS(probe_refusal("with_pwm"), "pwms: this part takes a short pulse on OE");
	/* That is the period of as_advised. */
	ASSERT_HAS(probe_refusal("with_pwm"), "at 1000000 Hz, a period of 1020000 ns would do");
	ASSERT_HAS(probe_refusal("nearly"), "a period of 1020000 ns would do");
	ASSERT_HAS(probe_refusal("slow_clock"), "at 100000 Hz, a period of 10200000 ns would do");
	ASSERT_EQ(0, stats(chip_named("slow_clock")).bytes);
}

/* Return: what the probe logs, which must succeed. */
static const char *probe_log(const char *node)
{
	log_skip();
	unbind_chip(fresh(node));

	return log_read();
}

TEST(a_pulse_that_is_too_short_for_oe_gets_a_warning)
{
	ASSERT_HAS(probe_log("brief"),
		   "pulse is 200 ns, and this part's OE needs 330; a period of 84150 ns would do");
	ASSERT_HAS(probe_log("brief_for_ti"), "pulse is 392 ns, and this part's OE needs 1000");
	ASSERT_EQ(NULL, strstr(probe_log("long_enough"), "pwms"));
	ASSERT_EQ(NULL, strstr(probe_log("as_advised"), "pwms"));
}

TEST(the_dimmer_never_uncovers_junk)
{
	struct chip *chip = fresh("blanked");
	int output;

	set_now(chip, DIMMER, 0);
	sim(chip, "power 0; power 1; clear");
	set_now(chip, DIMMER, 1);
	ASSERT_EQ(1, lit(chip));
	for (output = 1; output < chip->outputs; output++)
		ASSERT_EQ(0, history(chip, output).peak);

	/* There was junk to see. */
	sim(chip, "power 0; power 1");
	ASSERT_NE(0, lit(chip) & ~1);
}

static void *keep_busy(void *chip)
{
	static const char noise[32] = "Not for the chain.";
	int i;

	for (i = 0; i < 100; i++)
		write_to_neighbour(chip, noise, sizeof(noise));

	return NULL;
}

TEST(a_frame_is_split_for_a_small_controller)
{
	struct chip *chip = fresh("bridged");
	pthread_t neighbour;
	int round;

	pthread_create(&neighbour, NULL, keep_busy, chip);
	for (round = 0; round < 5; round++) {
		ASSERT_TRUE(frame_arrives(chip));
		ASSERT_EQ(3, stats(chip).transfers);
	}
	pthread_join(neighbour, NULL);

	/* Transfers of one message share a chip select. */
	chip = fresh("fifo");
	ASSERT_TRUE(frame_arrives(chip));
	ASSERT_EQ(4, stats(chip).transfers);
}

TEST(a_frame_that_fails_half_way_is_not_latched)
{
	struct chip *chip = fresh("bridged");

	sim(chip, "fail -1 1");
	ASSERT_FALSE(frame_arrives(chip));
	ASSERT_EQ(0, lit(chip));
	unbind_chip(chip);
}

TEST(a_small_controller_can_check_the_chain)
{
	struct chip *chip = powered("checked");
	int output;

	bind_chip(chip);
	ASSERT_EQ(1, lit(chip));
	for (output = 1; output < chip->outputs; output++)
		ASSERT_EQ(0, history(chip, output).peak);

	ASSERT_HAS(probe_refusal("longer"), "but the chain has 150 chips");

	/* With a latch line, the check is four bytes and a frame. The first frame follows. */
	chip = powered("dimmed");
	bind_chip(chip);
	ASSERT_EQ(4 + 2 + 2, stats(chip).bytes);
}

TEST(what_a_small_controller_cannot_latch_is_refused)
{
	ASSERT_HAS(probe_refusal("too_long"),
		   "a frame has 202 bytes, but the SPI controller sends 200");
	ASSERT_EQ(0, stats(chip_named("too_long")).bytes);
	ASSERT_HAS(probe_refusal("no_room"),
		   "the check has 204 bytes, but the SPI controller sends 200");
}

TEST(a_chain_works_on_spi_gpio)
{
	static const char *const nodes[] = { "banged", "banged_selected" };
	int i, round;

	for (i = 0; i < ARRAY_SIZE(nodes); i++) {
		struct chip *chip = fresh(nodes[i]);

		ASSERT_EQ(1, lit(chip));
		for (round = 0; round < 5; round++) {
			ASSERT_TRUE(frame_arrives(chip));
			ASSERT_EQ(chip->outputs / 8, stats(chip).bytes);
		}
	}
}

/* That driver reads MISO just after the edge that moves DOUT, and so one bit early. */
TEST(the_check_on_spi_gpio_still_finds_a_wrong_length)
{
	struct chip *chip = powered("banged");
	int junk;

	for (junk = 1; junk <= 10; junk++) {
		unbind_chip(chip);
		sim(chip, "junk %d", junk);
		bind_chip(chip);
		ASSERT_EQ(1, lit(chip));
	}

	ASSERT_HAS(probe_refusal("banged_longer"), "but the chain has 3 chips");
	ASSERT_HAS(probe_refusal("banged_shorter"), "but the chain has 2 chips");
	ASSERT_HAS(probe_refusal("banged_open"), "nothing came back on MISO");
}

static __u64 running_pwms(void)
{
	return strtoull(get(BOARD "/pwms_enabled"), NULL, 0);
}

/* Return: whether the system sleeps, with a PWM driver that refuses to while it runs. */
static bool sleeps(void)
{
	int ret;

	put(BOARD "/alarm_ms", "20");
	put(BOARD "/pwm_refuses_sleep", "1");
	ret = try_put("/sys/power/state", "freeze");
	put(BOARD "/pwm_refuses_sleep", "0");

	return !ret;
}

TEST(a_released_line_keeps_no_pwm_running)
{
	struct chip *chip = fresh("dimmed");
	int fd = gpio_output(chip, BIT(5), 0);

	/* A line that is held does. */
	ASSERT_FALSE(sleeps());
	ASSERT_EQ(1, history(chip, 5).edges);

	close(fd);
	ASSERT_TRUE(sleeps());
	ASSERT_EQ(0, lit_asleep(chip));
	ASSERT_EQ(BIT(5), lit(chip));

	unbind_chip(chip);
	ASSERT_EQ(0, running_pwms() & OE_CHANNEL);
	ASSERT_EQ(0, lit(chip));
}

TEST(a_dimmer_at_0_keeps_no_pwm_running)
{
	struct chip *chip = fresh("dimmed");

	set_now(chip, DIMMER, 0);
	set_now(chip, 1, 1);
	ASSERT_TRUE(sleeps());
	ASSERT_EQ(0, history(chip, 1).peak);
	set_now(chip, DIMMER, 7);
	ASSERT_EQ(7, duty(chip, 1));
}

TEST(a_dead_bus_keeps_no_pwm_running)
{
	struct chip *chip = fresh("dimmed");

	set_now(chip, 0, 1);
	sim(chip, "fail -1");
	ASSERT_TRUE(sleeps());
	sim(chip, "fail 0");
	ASSERT_TRUE(becomes(chip, 0, 255, 1000));

	sim(chip, "fail -1");
	unbind_chip(chip);
	ASSERT_EQ(0, running_pwms() & OE_CHANNEL);

	/* Nor does a probe that fails. */
	ASSERT_EQ(-EIO, try_bind(chip));
	ASSERT_EQ(0, running_pwms() & OE_CHANNEL);
}

static void suspend_and_forget(void)
{
	put(BOARD "/pwm_forgets", "1");
	suspend(20);
	put(BOARD "/pwm_forgets", "0");
}

TEST(a_pwm_that_forgets_is_set_again)
{
	struct chip *chip = fresh("dimmed");

	set(chip, 1, 1);
	set_now(chip, DIMMER, 100);
	suspend_and_forget();
	ASSERT_EQ(100, duty(chip, 1));

	/* One that does not forget sees no change of duty. */
	clear(chip);
	suspend(20);
	ASSERT_EQ(0, history(chip, 1).edges);
}

TEST(so_is_that_on_a_max6964s_blink_pin)
{
	struct chip *chip = fresh("hosted");

	blink(chip, 0, 200, 200);
	sleep_ms(900);
	suspend_and_forget();
	sleep_ms(900);
	clear(chip);
	sleep_ms(2000);
	ASSERT_BETWEEN(9, 11, history(chip, 0).edges);
	ASSERT_EQ(0, bytes_written(chip));
	unbind_chip(chip);
}

TEST(a_watchdog_is_fed_while_other_devices_are_slow)
{
	struct chip *chip = chip_named("watched");
	int fd = gpio_output(chip, BIT(5), 0);
	__u64 start;

	clear(chip);
	put(BOARD "/slow_suspend_ms", "1500");
	put(BOARD "/slow_resume_ms", "1500");
	start = now_ns();
	suspend(20);
	settle();
	ASSERT_LE(3000 * MS, now_ns() - start);
	ASSERT_EQ(BIT(2) | BIT(5), lit(chip));
	ASSERT_EQ(0, history(chip, 5).edges);
	/* The consumer's own two. */
	ASSERT_EQ(2, history(chip, 2).edges);
	close(fd);
}

TEST(le_on_a_line_that_needs_the_same_bus_is_refused)
{
	ASSERT_TRUE(is_bound(chip_named("provider")));
	ASSERT_HAS(probe_refusal("latched_nearby"),
		   "latch-gpios: is a line of provider@0, which is on the same SPI bus");
	ASSERT_HAS(probe_refusal("latched_around"),
		   "latch-gpios: depends on a line of provider@0, which is on the same SPI bus");
}

TEST_HARNESS_MAIN
