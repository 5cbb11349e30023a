// SPDX-License-Identifier: GPL-2.0-only

#include "../../drivers/leds/max6971/bus.c"
#include "../../drivers/leds/max6971/encode.c"
#include "../../drivers/leds/max6971/loopback.c"
#include "rig.h"

static void clock_through(struct rig *rig, u8 *data, size_t size)
{
	raw_spin_lock_irq(&sim_lock);
	for (; size; size--, data++)
		*data = rig->chip->part->model->shift(rig->chip, *data);
	raw_spin_unlock_irq(&sim_lock);
}

static void each_output_is_where_the_wire_puts_it(struct kunit *test)
{
	struct rig *rig = rig_create(test, "max6971", 11, RIG_BURSTS);
	struct max69xx_wanted *wanted;
	unsigned int lit, output;
	/* Two whole masks, and a part of a third. */
	u8 wire[22];

	wanted = kunit_kzalloc(test, struct_size(wanted, pins, 3), GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, wanted);
	KUNIT_EXPECT_FALSE(test, max6971_encode(wanted, sizeof(wire), wire));
	for (lit = 0; lit < 176; lit++) {
		struct max69xx_pins *pins = &wanted->pins[lit / 64];

		*(lit % 3 ? &pins->lit : &pins->low) = BIT_ULL(lit % 64);
		KUNIT_ASSERT_TRUE(test, max6971_encode(wanted, sizeof(wire), wire));
		*pins = (struct max69xx_pins){ };

		clock_through(rig, wire, sizeof(wire));
		sim_command(rig->chip, "le 1; le 0");
		for (output = 0; output < 176; output++)
			KUNIT_ASSERT_EQ(test, output == lit, !!rig_light(rig, output));
	}
}

static void a_chain_is_measured_whatever_it_holds(struct kunit *test)
{
	static const unsigned int lengths[] = { 1, 2, 3, 4, 5, 31, 512, 513, 1024 };
	u8 *data = kunit_kzalloc(test, MAX6971_WINDOW, GFP_KERNEL);
	unsigned int i, j;

	KUNIT_ASSERT_NOT_NULL(test, data);
	KUNIT_EXPECT_LT(test, max6971_find_marker(data), 0);

	for (i = 0; i < ARRAY_SIZE(lengths); i++) {
		struct rig *rig = rig_create(test, "max6968", lengths[i], RIG_BURSTS);

		/* The worst junk is the marker itself. */
		for (j = 0; j < MAX6971_WINDOW; j++)
			data[j] = max6971_marker[j % sizeof(max6971_marker)];
		clock_through(rig, data, MAX6971_WINDOW);

		memset(data, 0, MAX6971_WINDOW);
		memcpy(data, max6971_marker, sizeof(max6971_marker));
		clock_through(rig, data, MAX6971_WINDOW);
		KUNIT_EXPECT_EQ(test, lengths[i], max6971_find_marker(data));
	}

	memset(data, 0xff, MAX6971_WINDOW);
	KUNIT_EXPECT_LT(test, max6971_find_marker(data), 0);
}

/* The sequence in the datasheets, with LE at @le on its fourth clock. */
static void switch_mode(struct rig *rig, bool le)
{
	sim_command(rig->chip, "oe 1; clock; oe 0; clock; oe 1; clock");
	sim_command(rig->chip, "le %d; clock; le 0; clock; oe 0", le);
}

/* Return: whether output 0 is lit after a frame with that value. */
static bool latch(struct rig *rig, u8 value)
{
	clock_through(rig, &value, 1);
	sim_command(rig->chip, "le 1; le 0");

	return rig_light(rig, 0);
}

/* Return: whether the chip has objected since the last call. */
static bool objected(struct rig *rig)
{
	return xchg(&rig->chip->objections, 0);
}

static void the_model_plays_the_special_mode(struct kunit *test)
{
	struct rig *rig = rig_create(test, "tlc5916", 1, RIG_BURSTS);

	KUNIT_EXPECT_FALSE(test, latch(rig, 0));
	KUNIT_EXPECT_FALSE(test, objected(rig));

	switch_mode(rig, true);
	KUNIT_EXPECT_TRUE(test, objected(rig));
	KUNIT_EXPECT_FALSE(test, latch(rig, 1));
	KUNIT_EXPECT_TRUE(test, objected(rig));

	switch_mode(rig, false);
	KUNIT_EXPECT_TRUE(test, latch(rig, 1));
	KUNIT_EXPECT_FALSE(test, objected(rig));

	/* With a PWM on OE, the latch is missed. */
	rig->chip->oe_low = SIM_PWM_FULL / 2;
	KUNIT_EXPECT_TRUE(test, latch(rig, 0));
	KUNIT_EXPECT_TRUE(test, objected(rig));

	rig = rig_create(test, "max6968", 1, RIG_BURSTS);
	switch_mode(rig, true);
	KUNIT_EXPECT_TRUE(test, latch(rig, 1));
	KUNIT_EXPECT_FALSE(test, objected(rig));
}

static void the_model_plays_the_delay_of_the_cat4016(struct kunit *test)
{
	struct rig *rig = rig_create(test, "cat4016", 1, RIG_BURSTS);

	rig_need_exact_time(test);
	sim_command(rig->chip, "le 1; le 0");
	/* The guest's clock moves in steps of 256 ns. */
	ndelay(512);
	sim_command(rig->chip, "clock");
	KUNIT_EXPECT_TRUE(test, objected(rig));
	ndelay(512);
	sim_command(rig->chip, "clock");
	KUNIT_EXPECT_FALSE(test, objected(rig));
}

static struct kunit_case max6971_cases[] = {
	KUNIT_CASE(each_output_is_where_the_wire_puts_it),
	KUNIT_CASE(a_chain_is_measured_whatever_it_holds),
	KUNIT_CASE(the_model_plays_the_special_mode),
	KUNIT_CASE(the_model_plays_the_delay_of_the_cat4016),
	{ }
};

static struct kunit_suite max6971_suite = { .name = "max6971", .test_cases = max6971_cases };
kunit_test_suite(max6971_suite);
