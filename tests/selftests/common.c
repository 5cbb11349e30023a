// SPDX-License-Identifier: GPL-2.0-only
/*
 * What all chips promise, on each of them with the same description.
 */

#include <linux/gpio.h>

#include "faults.h"
#include "harness.h"

#define DEFAULT_LIT	0x1e
#define NO_LINE		(-1)
#define LOW_PIN		(variant->line == NO_LINE ? 0 : BIT(variant->pin))

FIXTURE(any)
{
	struct chip *chip;
};

/* @line is a GPIO line that can be an output, or NO_LINE, and @pin is the output that it is. */
FIXTURE_VARIANT(any)
{
	const char *node;
	int max;
	int dimmer_max;
	int line;
	int pin;
};

FIXTURE_VARIANT_ADD(any, max6964) { "max6964", 16, 15, 16, 16 };
FIXTURE_VARIANT_ADD(any, max6965) { "max6965", 16, 15, 7, 7 };
FIXTURE_VARIANT_ADD(any, max6946) { "max6946", 255, 8, 9, 9 };
FIXTURE_VARIANT_ADD(any, max6947) { "max6947", 255, 8, 8, 8 };
FIXTURE_VARIANT_ADD(any, max6959) { "max6959", 1, 63, 2, SIM_IRQ_OUTPUT };
FIXTURE_VARIANT_ADD(any, smbus6959) { "smbus6959", 1, 63, 2, SIM_IRQ_OUTPUT };
FIXTURE_VARIANT_ADD(any, max6971) { "max6971", 1, 1, 15, 15 };
FIXTURE_VARIANT_ADD(any, max7219) { "max7219", 1, 16, NO_LINE, 7 };
FIXTURE_VARIANT_ADD(any, max7221) { "max7221", 1, 15, NO_LINE, 7 };

FIXTURE_SETUP(any)
{
	self->chip = fresh(variant->node);
}

FIXTURE_TEARDOWN(any)
{
}

/* Return: the descriptor, or -1 for NO_LINE. */
static int pull_low(struct chip *chip, int line)
{
	int fd = line == NO_LINE ? -1 : gpio_output(chip, BIT(line), 0);

	if (line != NO_LINE && fd < 0)
		die("cannot get line %d: %s", line, strerror(-fd));

	return fd;
}

TEST_F(any, starts_as_described)
{
	struct chip *chip = self->chip;

	ASSERT_EQ(DEFAULT_LIT, lit(chip));
	ASSERT_EQ(0, get_int(led(chip, 0, "brightness")));
	ASSERT_EQ(variant->max, get_int(led(chip, 1, "brightness")));
	ASSERT_EQ(variant->max, get_int(led(chip, 4, "brightness")));
	ASSERT_EQ(variant->max, get_int(led(chip, 4, "max_brightness")));
	ASSERT_EQ(variant->dimmer_max, get_int(led(chip, DIMMER, "brightness")));
	ASSERT_EQ(variant->dimmer_max, get_int(led(chip, DIMMER, "max_brightness")));

	put(text("/sys/class/leds/red:%s-2/brightness", variant->node), "1");
	put(text("/sys/class/leds/%s/brightness", variant->node), "1");
	settle();
	ASSERT_EQ(DEFAULT_LIT | BIT(5) | BIT(6), lit(chip));
}

TEST_F(any, light_never_falls_as_brightness_rises)
{
	struct chip *chip = self->chip;
	int before = 0, level;

	for (level = 1; level <= variant->max + 1; level++) {
		set_now(chip, 0, level);
		ASSERT_LE(before ?: 1, duty(chip, 0));
		before = duty(chip, 0);
	}

	before = 0;
	set_now(chip, DIMMER, 0);
	ASSERT_EQ(0, lit(chip));
	for (level = 1; level <= variant->dimmer_max; level++) {
		set_now(chip, DIMMER, level);
		ASSERT_LT(before, duty(chip, 0) * light(chip, 0).amount);
		before = duty(chip, 0) * light(chip, 0).amount;
	}
}

TEST_F(any, a_write_that_changes_nothing_is_free)
{
	struct chip *chip = self->chip;
	int fd = pull_low(chip, variant->line);

	clear(chip);
	set(chip, 0, 0);
	set(chip, 1, variant->max);
	set(chip, 1, variant->max + 1);
	set(chip, DIMMER, variant->dimmer_max);
	if (variant->line != NO_LINE)
		ASSERT_EQ(0, gpio_set(fd, 1, 0));
	ASSERT_EQ(-EINVAL, try_put(led(chip, 1, "brightness"), "bright"));
	ASSERT_EQ(-EINVAL, try_put(led(chip, 1, "brightness"), "-1"));
	settle();
	ASSERT_EQ(0, stats(chip).bytes);
}

TEST_F(any, a_lone_write_reaches_the_bus_at_once)
{
	struct chip *chip = self->chip;
	__u64 least = UINT64_MAX;
	int attempt;

	/* In real time the best of a few tries is the driver's, and the rest is the host's. */
	for (attempt = 0; attempt < 10; attempt++) {
		int fd = open(led(chip, 0, "brightness"), O_WRONLY);
		__u64 start;

		clear(chip);
		start = now_ns();
		ASSERT_EQ(1, write(fd, attempt % 2 ? "0" : "1", 1));
		sleep_ms(20);
		settle();
		ASSERT_LE(1, stats(chip).transfers);
		if (stats(chip).first_ns - start < least)
			least = stats(chip).first_ns - start;
		close(fd);
	}
	ASSERT_GT((real_time() ? 10 : 1) * MS, least);
}

/* Return: how many of the kernel's timers are pending for @function. */
static int pending_hrtimers(const char *function)
{
	static char list[1 << 16];

	list[get_bytes("/proc/timer_list", list, sizeof(list) - 1)] = '\0';

	return occurrences(list, function);
}

TEST_F(any, an_idle_chip_is_left_alone)
{
	struct chip *chip = self->chip;

	blink(chip, 0, 100000, 100000);
	ASSERT_EQ(1, pending_hrtimers("max69xx_blink"));
	set(chip, 0, 0);
	clear(chip);
	ASSERT_EQ(0, pending_hrtimers("max69xx_blink"));
	/* The one look that follows the last write. A MAX7219 gets its 13 registers instead. */
	sleep_ms(1000 + SLACK_MS);
	ASSERT_GE(chip->family == FAMILY_MAX7219 ? 13 : 1, stats(chip).transfers);
	clear(chip);
	ASSERT_EQ(0, pending_hrtimers("max69xx_"));
	sleep_ms(real_time() ? 300 : 60000);
	ASSERT_EQ(0, stats(chip).transfers);
}

TEST_F(any, the_last_write_wins)
{
	struct chip *chip = self->chip;
	int fd = open(led(chip, 0, "brightness"), O_WRONLY);
	int round, writes;

	seed(1);
	for (round = 0; round < 100; round++) {
		int value = 0;

		for (writes = 2 + pick(4); writes; writes--) {
			value = pick(2);
			ASSERT_EQ(1, write(fd, value ? "1" : "0", 1));
			sleep_until(now_ns() + pick(100) * 1000);
		}
		settle();
		ASSERT_EQ(value, !!duty(chip, 0));
	}
}

TEST_F(any, the_timer_trigger_keeps_time)
{
	struct chip *chip = self->chip;
	const struct sim_event *events;
	size_t count, i;
	__u64 last = 0;

	blink(chip, 0, 200, 400);
	clear(chip);
	sleep_ms(1900);
	for (count = trace(chip, &events), i = 0; i < count; i++) {
		int expected = events[i].light.duty ? 400 : 200;

		if (!events[i].moment)
			continue;
		ASSERT_EQ(0, events[i].output);
		if (last)
			ASSERT_BETWEEN(expected - SLACK_MS, expected + SLACK_MS,
				       (events[i].ns - last) / MS);
		last = events[i].ns;
	}
	ASSERT_LE(5, history(chip, 0).edges);
}

TEST_F(any, a_blink_that_the_bus_cannot_follow_leaves_it_free_half_of_the_time)
{
	struct chip *chip = self->chip;

	sim(chip, "stall 10");
	blink(chip, 0, 2, 3);
	sleep_ms(500);
	sim(chip, "clear");
	sleep_ms(3000);
	ASSERT_GE((chip->family == FAMILY_MAX7219 ? 70 : 56) * 30 * MS, stats(chip).busy_ns);
	ASSERT_LE(20, history(chip, 0).edges);
	set(chip, 0, 0);
}

TEST_F(any, only_off_or_another_trigger_stops_a_blink)
{
	struct chip *chip = self->chip;

	blink(chip, 0, 40, 40);
	set(chip, 0, 1);
	clear(chip);
	sleep_ms(400);
	ASSERT_LE(4, history(chip, 0).edges);

	set(chip, 0, 0);
	clear(chip);
	sleep_ms(200);
	ASSERT_EQ(0, history(chip, 0).peak);

	blink(chip, 0, 40, 40);
	put(led(chip, 0, "trigger"), "default-on");
	clear(chip);
	sleep_ms(200);
	ASSERT_LT(0, history(chip, 0).trough);
}

TEST_F(any, a_delay_of_zero_holds_the_led)
{
	struct chip *chip = self->chip;

	blink(chip, 0, 0, 30);
	blink(chip, 1, 30, 0);
	clear(chip);
	sleep_ms(200);
	ASSERT_EQ(0, history(chip, 0).peak);
	ASSERT_LT(0, history(chip, 1).trough);
}

TEST_F(any, the_kernels_triggers_work)
{
	struct chip *chip = self->chip;

	put(led(chip, 0, "trigger"), "heartbeat");
	put(led(chip, 1, "trigger"), "pattern");
	put(led(chip, 1, "pattern"), "0 100 0 0 %d 100 %d 0", variant->max, variant->max);
	put(led(chip, 2, "trigger"), "oneshot");
	put(led(chip, 3, "trigger"), "transient");
	put(led(chip, 3, "duration"), "200");
	put(led(chip, 3, "state"), "1");
	set(chip, 2, variant->max);
	set(chip, 3, variant->max);
	put(led(chip, 2, "invert"), "0");
	clear(chip);
	put(led(chip, 2, "shot"), "1");
	put(led(chip, 3, "activate"), "1");
	sleep_ms(1500);

	ASSERT_LE(3, history(chip, 0).edges);
	ASSERT_LE(6, history(chip, 1).edges);
	ASSERT_EQ(2, history(chip, 2).edges);
	ASSERT_LE(1, history(chip, 3).edges);
	ASSERT_EQ(0, duty(chip, 2) + duty(chip, 3));
}

TEST_F(any, a_blink_can_start_in_atomic_context)
{
	struct chip *chip = self->chip;

	put(led(chip, 0, "trigger"), "atomic");
	put(led(chip, DIMMER, "trigger"), "atomic");
	put(led(chip, DIMMER, "trigger"), "default-on");
	clear(chip);
	sleep_ms(650);
	ASSERT_LE(4, history(chip, 0).edges);
}

TEST_F(any, suspend_darkens_leds_and_leaves_lines)
{
	struct chip *chip = self->chip;

	pull_low(chip, variant->line);
	blink(chip, 0, 30, 30);
	blink(chip, 2, 30, 30);
	clear(chip);
	suspend(100);
	ASSERT_EQ(BIT(2) | LOW_PIN, lit_asleep(chip));
	ASSERT_EQ(0, history(chip, variant->pin).edges);
	ASSERT_EQ(2, history(chip, 1).edges);
	ASSERT_EQ(history(chip, 1).first, history(chip, 1).last);

	clear(chip);
	sleep_ms(300);
	ASSERT_LE(4, history(chip, 0).edges);
}

TEST_F(any, resume_undoes_a_power_cut)
{
	struct chip *chip = self->chip;
	int output;

	pull_low(chip, variant->line);
	set(chip, 0, 3);
	clear(chip);
	sim(chip, "asleep power 0; power 1");
	suspend(20);
	ASSERT_EQ(0, lit_asleep(chip));
	for (output = 0; output < chip->outputs; output++) {
		struct history past = history(chip, output);

		ASSERT_EQ(past.first, past.last);
		ASSERT_EQ(past.first, past.peak);
		ASSERT_EQ(past.first ? 2 : 0, past.edges);
	}
}

TEST_F(any, unbind_darkens_leds_and_leaves_lines)
{
	struct chip *chip = self->chip;

	close(pull_low(chip, variant->line));
	blink(chip, 0, 30, 30);
	put(led(chip, 3, "trigger"), "default-on");
	clear(chip);
	unbind_chip(chip);
	sleep_ms(100);
	ASSERT_EQ(BIT(3) | LOW_PIN, lit(chip));
	ASSERT_EQ(0, history(chip, 3).edges);
	ASSERT_EQ(0, history(chip, variant->pin).edges);
}

TEST_F(any, a_failed_write_is_retried_with_back_off)
{
	struct chip *chip = self->chip;
	int i;

	log_skip();
	sim(chip, "fail -1");
	for (i = 0; i < 30; i++) {
		set(chip, 0, i % 2 ? variant->max : 0);
		sleep_ms(100);
	}
	ASSERT_BETWEEN(4, 14, stats(chip).transfers);
	ASSERT_EQ(0, duty(chip, 0));

	/* It was unplugged, and comes back as new. */
	sim(chip, "power 0; power 1; fail 0");
	sleep_ms(1000);
	settle();
	ASSERT_EQ(DEFAULT_LIT | BIT(0), lit(chip));

	/* A change after that does not wait for any back-off. */
	set_now(chip, 0, 0);
	ASSERT_EQ(DEFAULT_LIT, lit(chip));
}

TEST_F(any, a_lost_chip_is_logged_once_and_so_is_its_return)
{
	struct chip *chip = self->chip;
	int spell;

	blink(chip, 0, 300, 300);
	for (spell = 0; spell < 2; spell++) {
		log_skip();
		sim(chip, "fail -1");
		sleep_ms(real_time() ? 3000 : 20000);
		ASSERT_EQ(1, occurrences(log_of(chip), LOST));
		sim(chip, "fail 0");
		sleep_ms(2 * HEALED_MS);
		ASSERT_EQ(1, occurrences(log_of(chip), BACK));
	}
	set(chip, 0, 0);
}

FIXTURE(lines)
{
	struct chip *chip;
};

FIXTURE_VARIANT(lines)
{
	const char *node;
	int line;
	int pin;
};

FIXTURE_VARIANT_ADD(lines, max6964) { "max6964", 16, 16 };
FIXTURE_VARIANT_ADD(lines, max6965) { "max6965", 7, 7 };
FIXTURE_VARIANT_ADD(lines, max6946) { "max6946", 9, 9 };
FIXTURE_VARIANT_ADD(lines, max6947) { "max6947", 8, 8 };
FIXTURE_VARIANT_ADD(lines, max6959) { "max6959", 2, SIM_IRQ_OUTPUT };
FIXTURE_VARIANT_ADD(lines, smbus6959) { "smbus6959", 2, SIM_IRQ_OUTPUT };
FIXTURE_VARIANT_ADD(lines, max6971) { "max6971", 15, 15 };

FIXTURE_SETUP(lines)
{
	self->chip = fresh(variant->node);
}

FIXTURE_TEARDOWN(lines)
{
}

TEST_F(lines, a_gpio_value_is_the_pins_level)
{
	struct chip *chip = self->chip;
	int fd = gpio_output(chip, BIT(variant->line), 0);

	/* No settle(): the call itself waits for the chip. */
	ASSERT_EQ(chip->full, duty(chip, variant->pin));
	ASSERT_EQ(0, gpio_get(fd, 1));
	ASSERT_EQ(0, gpio_set(fd, 1, 1));
	ASSERT_EQ(0, duty(chip, variant->pin));
	ASSERT_EQ(1, gpio_get(fd, 1));
	close(fd);

	fd = gpio_request(chip, variant->line, 1,
			  GPIO_V2_LINE_FLAG_OUTPUT | GPIO_V2_LINE_FLAG_OPEN_DRAIN, 1);
	ASSERT_EQ(0, gpio_set(fd, 1, 0));
	ASSERT_EQ(chip->full, duty(chip, variant->pin));
	ASSERT_EQ(0, gpio_set(fd, 1, 1));
	ASSERT_EQ(0, duty(chip, variant->pin));
}

TEST_F(lines, a_gpio_request_gets_the_buss_error)
{
	struct chip *chip = self->chip;

	sim(chip, "fail 1");
	ASSERT_GT(0, gpio_output(chip, BIT(variant->line), 0));
	ASSERT_LE(0, gpio_output(chip, BIT(variant->line), 1));
	ASSERT_EQ(DEFAULT_LIT, lit(chip));
}

/* The transfer may fail before the chip has taken it, or after. */
TEST_F(lines, a_refused_gpio_request_leaves_nothing_behind)
{
	static const char *const faults[] = { "fail -1", "fail 1", "fail 1 0 99" };
	struct chip *chip = self->chip;
	int level, i;

	for (level = 1; level >= 0; level--) {
		for (i = 0; i < ARRAY_SIZE(faults); i++) {
			close(gpio_output(chip, BIT(variant->line), level));
			sim(chip, "%s", faults[i]);
			ASSERT_GT(0, gpio_output(chip, BIT(variant->line), !level));
			sim(chip, "fail 0");
			sleep_ms(HEALED_MS);
			ASSERT_EQ(DEFAULT_LIT | (level ? 0 : BIT(variant->pin)), lit(chip));
		}
	}
}

TEST_F(any, a_chip_that_comes_and_goes_does_not_flood_the_log)
{
	struct chip *chip = self->chip;
	const char *log;
	int i;

	log_skip();
	for (i = 0; i < 40; i++) {
		sim(chip, "fail 1");
		set_now(chip, 0, i % 2 ? 0 : variant->max);
		sleep_ms(50 + SLACK_MS);
		settle();
		ASSERT_EQ(!(i % 2), !!duty(chip, 0));
	}
	log = log_of(chip);
	ASSERT_EQ(3, occurrences(log, LOST));
	ASSERT_EQ(2, occurrences(log, BACK));

	/* It counts as lost until it has been steady for ten seconds. */
	sleep_ms(10000 + HEALED_MS);
	ASSERT_EQ(1, occurrences(log_of(chip), BACK));

	/* Or until the driver leaves it in order. */
	for (i = 0; i < 4; i++) {
		sim(chip, "fail 1");
		set_now(chip, 0, i % 2 ? 0 : variant->max);
		sleep_ms(50 + SLACK_MS);
	}
	log_skip();
	unbind_chip(chip);
	ASSERT_EQ(1, occurrences(log_of(chip), BACK));
}

TEST(equal_blinks_are_in_unison_across_all_families)
{
	static const char *const nodes[] = {
		"max6964", "max6946", "max6959", "max6971", "max7219",
	};
	struct chip *chips[ARRAY_SIZE(nodes)];
	int sample, round, i;
	__u64 edge;

	for (i = 0; i < ARRAY_SIZE(nodes); i++) {
		chips[i] = fresh(nodes[i]);
		blink(chips[i], 0, 610, 790);
		sleep_ms(310);
	}

	/* The phase outlasts the chip that began it, and a suspend. */
	for (round = 0; round < 2; round++) {
		ASSERT_TRUE(becomes(chips[1], 0, 0, 2000));
		ASSERT_TRUE(becomes(chips[1], 0, chips[1]->full, 2000));
		sleep_ms(300);
		for (sample = 0; sample < 4; sample++) {
			__u64 next = now_ns() + 700 * MS;

			for (i = 0; i < ARRAY_SIZE(nodes); i++)
				ASSERT_EQ(!(sample % 2), !!duty(chips[i], 0));
			sleep_until(next);
		}

		unbind_chip(chips[0]);
		bind_chip(chips[0]);
		suspend(450);
		blink(chips[0], 0, 610, 790);
	}

	/* All are dark just before an edge of one of them, and lit just after it. */
	ASSERT_TRUE(becomes(chips[1], 0, 0, 2000));
	clear(chips[1]);
	ASSERT_TRUE(becomes(chips[1], 0, chips[1]->full, 2000));
	edge = history(chips[1], 0).last_edge_ns + 1400 * MS;
	for (sample = -1; sample <= 1; sample += 2) {
		sleep_until(edge + sample * (1 + SLACK_MS) * MS);
		for (i = 0; i < ARRAY_SIZE(nodes); i++)
			ASSERT_EQ(sample > 0, !!duty(chips[i], 0));
	}

	for (i = 0; i < ARRAY_SIZE(nodes); i++)
		set(chips[i], 0, 0);
}

TEST(the_supply_is_on_and_reset_released_while_bound)
{
	int i;

	for (i = 0; i < 5; i++) {
		struct chip *chip = chip_named(text("supplied%d", i));

		ASSERT_EQ(1, lit(chip));
		unbind_chip(chip);
		sim(chip, "junk 1");
		ASSERT_EQ(0, lit(chip));
		bind_chip(chip);
		ASSERT_EQ(1, lit(chip));
	}
}

TEST(an_absent_chip_fails_the_probe)
{
	static const char *const drivers[] = { "leds-max6964", "leds-max6946", "max6959" };
	int i;

	for (i = 0; i < ARRAY_SIZE(drivers); i++) {
		const char *path = text("/sys/devices/platform/soc/*absent%d/i2c-*/*-00*", i);

		path = find_path(path);
		log_skip();
		ASSERT_EQ(-ENXIO, try_put(text("/sys/bus/i2c/drivers/%s/bind", drivers[i]), "%s",
					  strrchr(path, '/') + 1));
		ASSERT_HAS(log_read(), "no answer from the chip");
	}
}

static struct chip *add_by_hand(const char *node)
{
	struct chip *chip = chip_named(node);

	put(text("/sys/bus/i2c/devices/i2c-%d/new_device", atoi(chip->device)), "%s 0x%s",
	    chip->part, strchr(chip->device, '-') + 1);

	return chip;
}

TEST(new_device_gives_the_defaults)
{
	struct chip *chip = add_by_hand("new6965");

	ASSERT_EQ(9 + 1, count_paths(attr(chip, "leds/*")));
	ASSERT_EQ(15, get_int(led(chip, DIMMER, "brightness")));
	set_now(chip, 8, 4);
	ASSERT_EQ(60, duty(chip, 8));

	chip = add_by_hand("new6947");
	ASSERT_EQ(10 + 1, count_paths(attr(chip, "leds/*")));
	set_now(chip, 9, 255);
	ASSERT_EQ(256, duty(chip, 9));
	ASSERT_EQ(10000, light(chip, 9).amount * SIM_UNIT_MICROAMP);

	chip = add_by_hand("new6958");
	ASSERT_EQ(1, count_paths(attr(chip, "leds/*")));
	put(linedisp(chip, "message"), "6958");
	ASSERT_STREQ("6958", shown(chip));
}

TEST(software_nodes_can_be_the_description)
{
	struct chip *chip = chip_named("soft");

	ASSERT_EQ(0, system(text("modprobe max69xx-software-nodes bus=%d", atoi(chip->device))));
	ASSERT_EQ(2, count_paths(attr(chip, "leds/*")));
	ASSERT_EQ(255, get_int("/sys/class/leds/green:soft/brightness"));
	ASSERT_EQ(BIT(2) | BIT(3), lit(chip));
	ASSERT_EQ(15000, (light(chip, 2).amount + light(chip, 3).amount) * SIM_UNIT_MICROAMP);
	ASSERT_EQ(250, get_int(attr(chip, "fade_off_ms")));
	close(gpio_output(chip, BIT(9), 0));

	ASSERT_EQ(0, system("rmmod max69xx-software-nodes"));
	ASSERT_EQ(BIT(9), lit(chip));
}

static bool has_alias(const char *module, const char *alias)
{
	static char aliases[1 << 16];
	const char *path = find_path("/lib/modules/*/modules.alias");

	aliases[get_bytes(path, aliases, sizeof(aliases) - 1)] = '\0';

	return strstr(aliases, text("alias %s %s\n", alias, module));
}

/* The guest loads modules by nothing else, so the other suites show that these work. */
TEST(every_part_has_its_aliases)
{
	static const struct {
		const char *module, *bus;
		int parts[8];
	} drivers[] = {
		{ "leds_max6964", "i2c", { 6964, 6965 } },
		{ "leds_max6946", "i2c", { 6946, 6947 } },
		{ "max6959", "i2c", { 6958, 6959 } },
		{ "leds_max6971", "spi", { 6968, 6969, 6971, 6977, 6978, 6979, 6983 } },
		{ "max7219", "spi", { 7219, 7221 } },
	};
	const int *part;
	int i;

	for (i = 0; i < ARRAY_SIZE(drivers); i++) {
		const char *module = drivers[i].module;

		for (part = drivers[i].parts; *part; part++) {
			ASSERT_TRUE(has_alias(module, text("%s:max%d", drivers[i].bus, *part)));
			ASSERT_TRUE(has_alias(module, text("of:N*T*Cmaxim,max%d", *part)));
		}
	}
}

TEST_HARNESS_MAIN
