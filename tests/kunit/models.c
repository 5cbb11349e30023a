// SPDX-License-Identifier: GPL-2.0-only
/*
 * The models of the chips on I2C against their datasheets' tables, with no driver.
 */

#include <linux/delay.h>

#include "rig.h"

#define EXPECT_LIGHT(output, light) KUNIT_EXPECT_EQ(test, light, rig_light(rig, output))

static void max6964_table_5_picks_the_phase(struct kunit *test)
{
	static const struct {
		u8 enable, flip, pin, phase;
	} rows[] = {
		{ 0, 0, 0, 0 }, { 0, 0, 1, 0 }, { 0, 1, 0, 0 }, { 0, 1, 1, 0 },
		{ 1, 0, 0, 0 }, { 1, 0, 1, 1 }, { 1, 1, 0, 1 }, { 1, 1, 1, 0 },
	};
	struct rig *rig = rig_create(test, "max6964", 1, RIG_BURSTS);
	unsigned int i;

	/* O0 and O16 are low in phase 0, and O8 in phase 1. */
	sim_command(rig->chip, "poke 0x02 0xfe; poke 0x0b 0xfe");
	for (i = 0; i < ARRAY_SIZE(rows); i++) {
		sim_command(rig->chip, "poke 0x0f %d; blink %d",
			    0x20 | rows[i].flip << 1 | rows[i].enable, rows[i].pin);
		EXPECT_LIGHT(0, rows[i].phase ? 0 : 240);
		EXPECT_LIGHT(16, rows[i].phase ? 0 : 240);
		EXPECT_LIGHT(8, rows[i].phase ? 240 : 0);
	}
}

static void max6964_tables_9_and_10_give_the_duty(struct kunit *test)
{
	static const u8 low_16ths[2][16] = {
		{ 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16 },
		{ 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0 },
	};
	struct rig *rig = rig_create(test, "max6964", 1, RIG_BURSTS);
	unsigned int setting, blink;

	/* O0 has bit 0 in phase 0 and bit 1 in phase 1, and O1 the reverse. */
	sim_command(rig->chip, "poke 0x02 0xfe; poke 0x0a 0xfd; poke 0x0e 0xff");
	for (setting = 0; setting < 16; setting++) {
		for (blink = 0; blink < 3; blink++) {
			sim_command(rig->chip, "poke 0x10 %d; poke 0x0f %d; blink %d",
				    0x11 * setting, 0x30 | !!blink, blink == 2);
			EXPECT_LIGHT(0, 15 * low_16ths[blink == 2][setting]);
			EXPECT_LIGHT(1, 15 * low_16ths[blink != 2][setting]);
		}
	}
}

static void max6964_powers_up_and_wraps_as_tables_2_and_3_say(struct kunit *test)
{
	static const u8 data[] = { 1, 2, 3 };
	struct rig *rig = rig_create(test, "max6964", 1, RIG_BURSTS);
	u8 *regs = rig->chip->regs;

	KUNIT_EXPECT_EQ(test, 0x34, regs[0x0f]);
	regmap_raw_write(rig->map, 0x03, data, 3);
	KUNIT_EXPECT_EQ(test, 0x0203, regs[0x02] << 8 | regs[0x03]);
	regmap_raw_write(rig->map, 0x17, data, 2);
	KUNIT_EXPECT_EQ(test, 2, regs[0x10]);
	regmap_raw_write(rig->map, 0x0e, data, 3);
	KUNIT_EXPECT_EQ(test, 0x0334, regs[0x0e] << 8 | regs[0x0f]);

	sim_command(rig->chip, "rst 0");
	KUNIT_EXPECT_EQ(test, -ENXIO, regmap_write(rig->map, 0x02, 0));
	KUNIT_EXPECT_EQ(test, 0xff, regs[0x02]);
}

static void max6946_ports_and_currents_follow_tables_4_to_6(struct kunit *test)
{
	static const u8 data[] = { 0x02, 0x01 };
	struct rig *rig = rig_create(test, "max6946", 1, RIG_BURSTS);
	unsigned int inputs;

	sim_command(rig->chip, "poke 0 0; poke 1 1; poke 2 0x80; poke 0x13 4; poke 0x15 2");
	EXPECT_LIGHT(0, 256 * SIM_UNREGULATED);
	EXPECT_LIGHT(2, 0);
	regmap_read(rig->map, 0x0e, &inputs);
	KUNIT_EXPECT_EQ(test, 0x02, inputs);

	/* From a group register, the pointer goes on to the configuration. */
	regmap_raw_write(rig->map, 0x0d, data, 2);
	EXPECT_LIGHT(2, 128 * 7500 / SIM_UNIT_MICROAMP);
	EXPECT_LIGHT(9, 256 * 3750 / SIM_UNIT_MICROAMP);
}

static void max6946_reset_run_needs_a_quiet_bus(struct kunit *test)
{
	struct rig *rig = rig_create(test, "max6947", 1, RIG_BURSTS);
	unsigned int config;

	rig_need_exact_time(test);
	sim_command(rig->chip, "poke 0 2; poke 0x10 2; rst 0; rst 1");
	fsleep(1000);
	regmap_read(rig->map, 0x10, &config);
	KUNIT_EXPECT_EQ(test, 0, config);
	fsleep(10000);
	EXPECT_LIGHT(0, 0);

	sim_command(rig->chip, "poke 0x10 2; rst 0; rst 1");
	fsleep(6000);
	EXPECT_LIGHT(0, 256 * 8);
}

static void max6959_latches_a_press_once(struct kunit *test)
{
	struct rig *rig = rig_create(test, "max6959", 1, RIG_BURSTS);
	unsigned int keys;

	rig_need_exact_time(test);
	sim_command(rig->chip, "poke 6 0x58; poke 3 1; poke 4 1; keys 0x24");
	fsleep(10000);
	regmap_read(rig->map, 0x08, &keys);
	KUNIT_EXPECT_EQ(test, 0, keys);

	/* KEY2 is beyond the scan limit. */
	msleep(63);
	EXPECT_LIGHT(SIM_IRQ_OUTPUT, 64);
	regmap_read(rig->map, 0x08, &keys);
	KUNIT_EXPECT_EQ(test, 0x20, keys);
	msleep(63);
	EXPECT_LIGHT(SIM_IRQ_OUTPUT, 0);
	regmap_read(rig->map, 0x0c, &keys);
	KUNIT_EXPECT_EQ(test, 0x20, keys);
}

/* A press that just misses a first test waits for the second test of the next cycle. */
static void max6959_debounces_in_19_to_60_ms(struct kunit *test)
{
	struct rig *rig = rig_create(test, "max6959", 1, RIG_BURSTS);
	s64 fastest = S64_MAX, slowest = 0;
	unsigned int round, keys;

	rig_need_exact_time(test);
	sim_command(rig->chip, "poke 6 0x58; poke 4 1");
	for (round = 0; round < 82; round++) {
		ktime_t start = ktime_get();

		sim_command(rig->chip, "keys 1");
		do {
			usleep_range(200, 250);
			regmap_read(rig->map, 0x08, &keys);
		} while (!keys && ktime_ms_delta(ktime_get(), start) < 100);
		fastest = min(fastest, ktime_ms_delta(ktime_get(), start));
		slowest = max(slowest, ktime_ms_delta(ktime_get(), start));
		sim_command(rig->chip, "keys 0");
		usleep_range(41000 + 500 * round, 41010 + 500 * round);
	}
	KUNIT_EXPECT_EQ(test, 19, fastest);
	KUNIT_EXPECT_TRUE(test, slowest == 59 || slowest == 60);
}

static void models_object_to_what_is_forbidden(struct kunit *test)
{
	static const char *const cases[][2] = {
		{ "max6965", "poke 0x14 0" }, { "max6946", "poke 0x7d 0" },
		{ "max6946", "poke 0x10 1; poke 0x10 0x21" }, { "max6946", "poke 0x10 0x81" },
		{ "max6959", "poke 5 0" }, { "max6958", "poke 6 0" },
		{ "max6959", "options 4; poke 7 1" },
		{ "max6959", "options 4; poke 0x24 0x10; poke 4 1" },
	};
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		struct rig *rig = rig_create(test, cases[i][0], 1, RIG_BURSTS);

		sim_command(rig->chip, "%s", cases[i][1]);
		KUNIT_EXPECT_EQ_MSG(test, 1, rig->chip->objections, "%s", cases[i][1]);
	}
}

static struct kunit_case model_cases[] = {
	KUNIT_CASE(max6964_table_5_picks_the_phase),
	KUNIT_CASE(max6964_tables_9_and_10_give_the_duty),
	KUNIT_CASE(max6964_powers_up_and_wraps_as_tables_2_and_3_say),
	KUNIT_CASE(max6946_ports_and_currents_follow_tables_4_to_6),
	KUNIT_CASE(max6946_reset_run_needs_a_quiet_bus),
	KUNIT_CASE(max6959_latches_a_press_once),
	KUNIT_CASE_SLOW(max6959_debounces_in_19_to_60_ms),
	KUNIT_CASE(models_object_to_what_is_forbidden),
	{ }
};

static struct kunit_suite model_suite = { .name = "max69xx-models", .test_cases = model_cases };
kunit_test_suite(model_suite);
