// SPDX-License-Identifier: GPL-2.0-only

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

static struct kunit_case max6971_cases[] = {
	KUNIT_CASE(each_output_is_where_the_wire_puts_it),
	KUNIT_CASE(a_chain_is_measured_whatever_it_holds),
	{ }
};

static struct kunit_suite max6971_suite = { .name = "max6971", .test_cases = max6971_cases };
kunit_test_suite(max6971_suite);
