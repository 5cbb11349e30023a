// SPDX-License-Identifier: GPL-2.0-only
/*
 * Descriptions that bind, though they may not say what their author meant.
 */

#include "faults.h"
#include "harness.h"

TEST(a_line_with_a_node_of_its_own_stays_a_gpio)
{
	struct chip *chip = chip_named("expander");

	ASSERT_EQ(1, count_paths(attr(chip, "leds/*")));
	put("/sys/class/leds/fault/brightness", "1");
	ASSERT_TRUE(becomes(chip, 0, 240, 100));

	/* The next test unbinds the chip, which must not happen under a consumer. */
	put("/sys/bus/platform/drivers/leds-gpio/unbind", "soc:consumer");
}

/* A node's sim,warns is part of the one warning that it must get. */
TEST(each_slip_gets_one_warning_and_a_right_description_none)
{
	struct chip *chip;
	int slips = 0, i;

	for (i = 0; (chip = chip_at(i)); i++) {
		bool warns = exists(attr(chip, "of_node/sim,warns"));
		const char *log;

		unbind_chip(chip);
		log_skip();
		bind_chip(chip);
		log = log_read();
		if (occurrences(log, "is ignored") + occurrences(log, "shortest pulse") +
		    occurrences(log, "spi-cs-high: ") != warns)
			die("%s got: %s", chip->node, log);
		if (warns)
			ASSERT_HAS(log, get(attr(chip, "of_node/sim,warns")));
		slips += warns;
	}
	ASSERT_LE(54, slips);
}

TEST(active_low_changes_nothing)
{
	ASSERT_EQ(1, lit(fresh("true_anyway")));
}

TEST(a_disabled_led_is_no_lack_of_a_description)
{
	ASSERT_EQ(0, count_paths(attr(fresh("disabled"), "leds/*")));
}

TEST(a_colour_has_its_own_limit_and_default)
{
	struct chip *chip = fresh("colours");

	ASSERT_STREQ("0 4 10", get("/sys/class/leds/colours/multi_intensity"));
	ASSERT_EQ(0, duty(chip, 1));
	ASSERT_EQ(60, duty(chip, 2));
	ASSERT_EQ(150, duty(chip, 3));

	put("/sys/class/leds/colours/multi_intensity", "16 16 16\n");
	settle();
	ASSERT_STREQ("16 4 16", get("/sys/class/leds/colours/multi_intensity"));
	ASSERT_EQ(240, duty(chip, 1));
	ASSERT_EQ(60, history(chip, 2).peak);
}

TEST(brightness_never_reads_above_its_maximum)
{
	struct chip *chip = fresh("timed");

	put(led(chip, 0, "trigger"), "heartbeat");
	set(chip, 0, 255);
	sleep_ms(1500);
	put(led(chip, 0, "trigger"), "timer");
	ASSERT_EQ(6, get_int(led(chip, 0, "brightness")));
	sleep_ms(1100);
	ASSERT_EQ(90, history(chip, 0).peak);
}

TEST(no_answer_comes_with_the_addresses_that_the_part_can_have)
{
	static const char *const parts[][3] = {
		{ "6946", "leds-max6946", "can be at 0x20\n" },
		{ "6947", "leds-max6946", "can be at 0x20, 0x24, 0x60 or 0x64\n" },
		{ "6965", "leds-max6964", "can be at 0x20, 0x24, 0x60 or 0x64\n" },
		{ "6959", "max6959", "can be at 0x38 or 0x39\n" },
	};
	int i;

	for (i = 0; i < ARRAY_SIZE(parts); i++) {
		const char *bus = text("/sys/devices/platform/soc/*moved%s", parts[i][0]);
		const char *path = find_path(text("%s/i2c-*/*-00*", bus));

		log_skip();
		ASSERT_EQ(-ENXIO, try_put(text("/sys/bus/i2c/drivers/%s/bind", parts[i][1]), "%s",
					  strrchr(path, '/') + 1));
		ASSERT_HAS(log_read(), parts[i][2]);
	}
}

TEST_HARNESS_MAIN
