// SPDX-License-Identifier: GPL-2.0-only

#include "../../drivers/auxdisplay/max6959/encode.c"
#include "../../drivers/auxdisplay/max6959/write.c"
#include "rig.h"

static u64 lit_outputs(const struct rig *rig)
{
	unsigned int output;
	u64 lit = 0;

	for (output = 0; output < MAX6959_NUM_OUTPUTS; output++)
		lit |= (u64)!!rig_light(rig, output) << output;

	return lit;
}

static void from_junk_no_segment_lights_that_neither_state_has(struct kunit *test)
{
	struct max6959 *priv = kunit_kzalloc(test, sizeof(*priv), GFP_KERNEL);
	struct rig *rig = rig_create(test, "max6959", 1, RIG_BURSTS);
	unsigned int junk, output;

	KUNIT_ASSERT_NOT_NULL(test, priv);
	priv->bus.map = rig->map;
	for (junk = 1; junk <= 1000; junk++) {
		struct max6959_regs wanted = { { 0, rig_pick(rig, 63), 3, 1 }, .port = 0x80 };
		u64 lit = (u64)rig_pick(rig, 16) << 32 | prandom_u32_state(&rig->random), found;

		sim_command(rig->chip, "junk %u; poke 7 0", junk);
		KUNIT_ASSERT_EQ(test, 0, max6959_resync(&priv->chip));
		found = lit_outputs(rig);
		KUNIT_ASSERT_EQ(test, found, max6959_decode(&priv->held));

		max6959_set_outputs(&wanted, lit);
		rig_clear(rig);
		KUNIT_ASSERT_EQ(test, 0, max6959_write_regs(priv, &wanted));
		KUNIT_ASSERT_EQ(test, lit, lit_outputs(rig));
		for (output = 0; output < MAX6959_NUM_OUTPUTS; output++)
			if (!(found & BIT_ULL(output)))
				KUNIT_ASSERT_EQ(test, rig_light(rig, output), rig->peak[output]);
	}
	KUNIT_ASSERT_EQ(test, 0, rig->chip->objections);
}

static struct kunit_case max6959_cases[] = {
	KUNIT_CASE(from_junk_no_segment_lights_that_neither_state_has),
	{ }
};

static struct kunit_suite max6959_suite = { .name = "max6959", .test_cases = max6959_cases };
kunit_test_suite(max6959_suite);
