// SPDX-License-Identifier: GPL-2.0-only
/*
 * Chains of the MAX6971 and its relatives.
 */

#include <linux/gpio.h>
#include <pthread.h>

#include "chain.h"
#include "harness.h"

/* What the nodes with DEFAULTS describe. */
#define DEFAULT_LIT	(BIT(0) | BIT(17) | BIT(30))

static int write_frame(struct chip *chip, __u64 frame)
{
	return try_write(attr(chip, "frame"), &frame, chip->outputs / 8);
}

static __u64 read_frame(struct chip *chip)
{
	__u64 frame = 0;

	if (get_bytes(attr(chip, "frame"), &frame, sizeof(frame)) != chip->outputs / 8)
		die("the frame of %s has the wrong length", chip->node);

	return frame;
}

/* Return: the states that the outputs have been in, in hexadecimal. */
static const char *states(struct chip *chip)
{
	const struct sim_event *events;
	size_t count = trace(chip, &events), i;
	__u64 state = 0, last = UINT64_MAX;
	char seen[4000] = "";

	for (i = 0; i < count && strlen(seen) < sizeof(seen) - 20; i++) {
		state &= ~BIT(events[i].output);
		state |= events[i].light.duty ? BIT(events[i].output) : 0;
		if (!events[i].moment || !ends_moment(events, i, count))
			continue;
		if (state != last)
			sprintf(seen + strlen(seen), "%llx ", state);
		last = state;
	}

	return text("%s", seen);
}

TEST(every_output_of_every_part)
{
	static const int parts[] = { 6968, 6969, 6971, 6977, 6978, 6979, 6983 };
	int i, output;

	for (i = 0; i < ARRAY_SIZE(parts); i++) {
		struct chip *chip = chip_named(text("max%d", parts[i]));

		/* As the boot left it, so it was its modalias that loaded the driver. */
		ASSERT_EQ(chip->outputs, count_paths(attr(chip, "leds/*")));
		for (output = 0; output < chip->outputs; output++) {
			set_now(chip, output, 1);
			ASSERT_EQ(BIT(output), lit(chip));
			set_now(chip, output, 0);
		}
	}
}

static void *keep_busy(void *chip)
{
	static const char noise[] = "\xff\x55\xaa\x0f\xf0";
	int i;

	for (i = 0; i < 400; i++)
		write_to_neighbour(chip, noise, 1 + i % 5);

	return NULL;
}

TEST(a_busy_neighbour_never_shows)
{
	struct chip *chip = fresh("busy");
	char asked[4000] = "";
	pthread_t neighbour;
	__u64 frame;

	pthread_create(&neighbour, NULL, keep_busy, chip);
	for (frame = 1; frame <= 200; frame++) {
		ASSERT_EQ(0, write_frame(chip, frame * 0x01010101));
		sprintf(asked + strlen(asked), "%llx ", frame * 0x01010101);
	}
	pthread_join(neighbour, NULL);
	ASSERT_STREQ(asked, states(chip));
}

TEST(without_a_latch_a_shared_bus_gets_a_warning)
{
	struct chip *chip;

	log_skip();
	fresh("mixed");
	fresh("busy");
	ASSERT_EQ(NULL, strstr(log_read(), "shared"));
	chip = fresh("exposed");
	ASSERT_HAS(log_read(), "the bus is shared: without latch-gpios");

	/* The warning is true, and the test above could see it. */
	keep_busy(chip);
	ASSERT_STRNE("", states(chip));
}

TEST(from_junk_the_first_thing_visible_is_the_default)
{
	static const char *const nodes[] = { "gated", "dimmed", "ungated" };
	int i, junk;

	for (i = 0; i < ARRAY_SIZE(nodes); i++) {
		struct chip *chip = powered(nodes[i]);

		for (junk = 1; junk <= 5; junk++) {
			unbind_chip(chip);
			sim(chip, "oe %d; junk %d; clear", i < 2, junk);
			bind_chip(chip);
			ASSERT_STREQ(text("%llx ", DEFAULT_LIT), states(chip));
		}
	}
}

TEST(the_chain_check_is_not_seen_with_the_latch_on_the_chip_select)
{
	struct chip *chip = powered("selected");

	sim(chip, "junk 1; clear");
	bind_chip(chip);
	ASSERT_STREQ("40000001 ", states(chip));
}

TEST(oe_is_the_dimmer)
{
	struct chip *chip = fresh("dimmed");
	int level;

	for (level = 0; level <= 255; level++) {
		set_now(chip, DIMMER, level);
		ASSERT_EQ(level, duty(chip, 0));
		ASSERT_EQ(level, duty(chip, 17));
	}
	ASSERT_EQ(0, stats(chip).bytes);

	chip = fresh("gated");
	ASSERT_EQ(1, get_int(led(chip, DIMMER, "max_brightness")));
	set_now(chip, DIMMER, 0);
	ASSERT_EQ(0, lit(chip));

	ASSERT_FALSE(exists(led(fresh("max6968"), DIMMER, "")));
	ASSERT_EQ(0, lit(fresh("kept_dimmer")));

	chip = fresh("unnamed");
	set(chip, 3, 1);
	set_now(chip, DIMMER, 100);
	suspend(20);
	ASSERT_EQ(0, lit_asleep(chip));
	ASSERT_EQ(100, duty(chip, 3));
}

TEST(junk_from_a_power_cut_in_suspend_never_shows)
{
	struct chip *chip = fresh("kept_dimmer");

	set(chip, DIMMER, 1);
	clear(chip);
	sim(chip, "asleep power 0; power 1; junk 1");
	suspend(20);
	ASSERT_STREQ("0 1 ", states(chip));
}

TEST(a_frame_is_one_transfer_and_one_latch)
{
	struct chip *chip = fresh("sign");
	int fd = open(attr(chip, "frame"), O_WRONLY), round;
	unsigned char frame[512], back[600];

	seed(4);
	for (round = 0; round < 3; round++) {
		random_frame(chip, frame);
		clear(chip);
		ASSERT_EQ(512, write(fd, frame, sizeof(frame)));
		ASSERT_EQ(1, stats(chip).transfers);
		ASSERT_EQ(512, stats(chip).bytes);
		ASSERT_EQ(1, stats(chip).latches);

		ASSERT_TRUE(pins_show(chip, frame));
		ASSERT_EQ(frame[511] >> 7, get_int(led(chip, 4095, "brightness")));
		ASSERT_EQ(512, get_bytes(attr(chip, "frame"), back, sizeof(back)));
		ASSERT_EQ(0, memcmp(frame, back, sizeof(frame)));
	}
}

TEST(a_frame_of_the_wrong_length_changes_nothing)
{
	static const int lengths[] = { 1, 3, 5, 8, 4096, 4100 };
	struct chip *chip = fresh("mixed");
	char ones[4100];
	int i;

	memset(ones, 0xff, sizeof(ones));
	for (i = 0; i < ARRAY_SIZE(lengths); i++)
		ASSERT_EQ(-EINVAL, try_write(attr(chip, "frame"), ones, lengths[i]));
	ASSERT_EQ(-1, pwrite(open(attr(chip, "frame"), O_WRONLY), ones, 4, 1));
	settle();
	ASSERT_EQ(0, stats(chip).bytes);
	ASSERT_EQ(0, read_frame(chip));

	sim(chip, "fail 1");
	ASSERT_EQ(-EIO, write_frame(chip, 1));
	ASSERT_TRUE(becomes(chip, 0, 255, 100));
}

TEST(a_frame_spares_held_lines_and_updates_the_leds)
{
	struct chip *chip = fresh("mixed");
	int fd = gpio_output(chip, BIT(4) | BIT(20), 1);

	ASSERT_EQ(0, write_frame(chip, BIT(0) | BIT(4) | BIT(5) | BIT(9) | BIT(16)));
	ASSERT_EQ(BIT(0) | BIT(5) | BIT(9) | BIT(16) | BIT(20), lit(chip));
	ASSERT_EQ(lit(chip), read_frame(chip));
	ASSERT_EQ(1, get_int(led(chip, 0, "brightness")));
	ASSERT_EQ(0, get_int(led(chip, 1, "brightness")));
	ASSERT_STREQ("0 1 1", get("/sys/class/leds/mixed:rgb/multi_intensity"));

	set_now(chip, 0, 0);
	ASSERT_EQ(BIT(5) | BIT(9) | BIT(16) | BIT(20), lit(chip));
	suspend(20);
	ASSERT_EQ(BIT(20), lit_asleep(chip));

	clear(chip);
	ASSERT_EQ(0, gpio_set(fd, 3, 2));
	ASSERT_EQ(1, stats(chip).transfers);
	close(fd);
	ASSERT_EQ(0, write_frame(chip, 0));
	ASSERT_EQ(0, lit(chip));

	/* Dark in a frame, the LED has kept its colour. */
	put("/sys/class/leds/mixed:rgb/brightness", "1");
	settle();
	ASSERT_EQ(BIT(9) | BIT(16), lit(chip));
}

TEST(a_frame_turns_off_an_led_that_only_its_colour_kept_dark)
{
	struct chip *chip = fresh("mixed");

	put("/sys/class/leds/mixed:rgb/multi_intensity", "0 0 0");
	put("/sys/class/leds/mixed:rgb/brightness", "1");
	ASSERT_EQ(0, write_frame(chip, 0));
	put("/sys/class/leds/mixed:rgb/multi_intensity", "1 1 1");
	settle();
	ASSERT_EQ(0, lit(chip));
	ASSERT_EQ(0, get_int("/sys/class/leds/mixed:rgb/brightness"));
}

TEST(a_frame_does_not_stop_a_blink)
{
	struct chip *chip = fresh("mixed");

	blink(chip, 1, 400, 400);
	ASSERT_EQ(0, write_frame(chip, 0));
	ASSERT_EQ(0, lit(chip));
	ASSERT_TRUE(becomes(chip, 1, 255, 810));
	ASSERT_TRUE(becomes(chip, 1, 0, 410));
}

/* Return: the outputs that are lit, in decimal. */
static const char *lit_outputs(struct chip *chip)
{
	struct sim_light lights[MAX_OUTPUTS];
	char list[1000] = "";
	int output;

	settle();
	look(chip, "outputs", lights);
	for (output = 0; output < chip->outputs; output++)
		if (lights[output].duty)
			sprintf(list + strlen(list), "%d ", output);

	return text("%s", list);
}

TEST(outputs_in_parallel_switch_as_one)
{
	static const struct {
		int led;
		const char *outputs;
	} rows[] = {
		{ 1, "1 2 5 " }, { 16, "15 16 " }, { 63, "63 64 " }, { 130, "7 70 130 143 " },
	};
	struct chip *chip = fresh("parallel");
	int i;

	ASSERT_STREQ("63 64 ", lit_outputs(chip));
	set(chip, 63, 0);
	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		clear(chip);
		set(chip, rows[i].led, 1);
		ASSERT_STREQ(rows[i].outputs, lit_outputs(chip));
		ASSERT_EQ(1, stats(chip).latches);
		suspend(20);
		ASSERT_EQ(0, lit_asleep(chip));
		ASSERT_STREQ(rows[i].outputs, lit_outputs(chip));
		set(chip, rows[i].led, 0);
		ASSERT_STREQ("", lit_outputs(chip));
	}

	put("/sys/class/leds/parallel:rgb/multi_intensity", "1 0");
	put("/sys/class/leds/parallel:rgb/brightness", "1");
	ASSERT_STREQ("20 100 ", lit_outputs(chip));

	/* None of them is a line. */
	ASSERT_GT(0, gpio_request(chip, 64, BIT(0), GPIO_V2_LINE_FLAG_OUTPUT, 0));
	ASSERT_GT(0, gpio_request(chip, 128, BIT(15), GPIO_V2_LINE_FLAG_OUTPUT, 0));
	ASSERT_LE(0, gpio_request(chip, 64, BIT(1), GPIO_V2_LINE_FLAG_OUTPUT, 0));
}

TEST(outputs_in_parallel_blink_as_one)
{
	struct chip *chip = fresh("parallel");

	blink(chip, 130, 100, 100);
	clear(chip);
	sleep_ms(1000);
	put(led(chip, 130, "trigger"), "none");
	settle();
	ASSERT_LE(8, history(chip, 7).edges);
	ASSERT_EQ(history(chip, 7).edges, history(chip, 143).edges);
	ASSERT_EQ(history(chip, 7).last_edge_ns, history(chip, 70).last_edge_ns);
}

TEST(a_frame_keeps_outputs_in_parallel_together)
{
	struct chip *chip = fresh("parallel");
	unsigned char frame[18] = { [130 / 8] = 1 << 130 % 8 };

	ASSERT_EQ(0, try_write(attr(chip, "frame"), frame, sizeof(frame)));
	ASSERT_STREQ("7 70 130 143 ", lit_outputs(chip));
	ASSERT_EQ(1, get_int(led(chip, 130, "brightness")));
	ASSERT_EQ(0, get_int(led(chip, 63, "brightness")));

	/* The LED is off, so nothing of it may stay lit. */
	set(chip, 130, 0);
	ASSERT_STREQ("", lit_outputs(chip));
}

TEST(watchdog_parts_stay_lit)
{
	static const char *const nodes[] = { "max6978", "max6979", "max6983" };
	int i;

	for (i = 0; i < ARRAY_SIZE(nodes); i++) {
		struct chip *chip = fresh(nodes[i]);

		sim(chip, "options %d", i % 2);
		ASSERT_EQ(0, write_frame(chip, 0x8101));
		suspend(20);
		clear(chip);
		sleep_ms(2100);
		ASSERT_STREQ("", states(chip));
		ASSERT_EQ(0x8101, lit(chip));
		ASSERT_BETWEEN(21, 24, stats(chip).latches);

		/* The model's watchdog does bite. */
		sim(chip, "fail -1");
		if (i < 2)
			ASSERT_TRUE(becomes(chip, 0, 0, 1100));
		sim(chip, "fail 0");
		ASSERT_TRUE(becomes(chip, 0, 255, 1000));
	}
}

TEST(other_parts_and_dark_chains_get_no_refresh)
{
	struct chip *plain = fresh("max6977"), *dark = fresh("max6979");

	set(plain, 0, 1);
	clear(plain);
	sleep_ms(1200);
	ASSERT_EQ(0, stats(plain).bytes + stats(dark).bytes);
	ASSERT_EQ(1, lit(plain));
}

TEST_HARNESS_MAIN
