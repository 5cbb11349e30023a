// SPDX-License-Identifier: GPL-2.0-only

#include <linux/max69xx/bank.h>

#include "rig.h"

static void check_every_change(struct kunit *test, const char *part,
			       const struct max69xx_bank *bank, enum rig_bus bus)
{
	struct rig *rig = rig_create(test, part, 1, bus);
	u8 held[MAX69XX_BANK_MAX], wanted[MAX69XX_BANK_MAX];
	struct max69xx_bus registers = { .map = rig->map };
	unsigned int dirty, i;

	memcpy(held, rig->chip->regs + bank->address, bank->size);
	for (dirty = 0; dirty < BIT(bank->size); dirty++) {
		unsigned int least = rig_cheapest(dirty, bank->size, bank->wraps);
		unsigned long span;

		if (bus == RIG_BYTES)
			least = 3 * hweight32(dirty);
		for (i = 0; i < bank->size; i++)
			wanted[i] = held[i] + (dirty & BIT(i) ? 1 + rig_pick(rig, 255) : 0);

		rig_clear(rig);
		KUNIT_ASSERT_EQ(test, least, max69xx_bank_plan(&registers, bank, dirty, &span));
		KUNIT_ASSERT_EQ(test, 0, max69xx_bank_sync(&registers, bank, held, wanted));
		KUNIT_ASSERT_EQ(test, least, rig->chip->stats.bytes);
		KUNIT_ASSERT_EQ(test, dirty, span & dirty);
		KUNIT_ASSERT_EQ(test, least, hweight_long(span) + 2 * rig->chip->stats.transfers);
		KUNIT_ASSERT_MEMEQ(test, wanted, rig->chip->regs + bank->address, bank->size);
		KUNIT_ASSERT_MEMEQ(test, wanted, held, bank->size);
	}
	KUNIT_ASSERT_EQ(test, 0, rig->chip->objections);
}

static void bursts_are_the_cheapest_in_a_row(struct kunit *test)
{
	check_every_change(test, "max6946", &(struct max69xx_bank){ 0x00, 10 }, RIG_BURSTS);
	check_every_change(test, "max6959", &(struct max69xx_bank){ 0x20, 5 }, RIG_BURSTS);
}

static void bursts_are_the_cheapest_in_a_ring(struct kunit *test)
{
	check_every_change(test, "max6964", &(struct max69xx_bank){ 0x10, 8, true }, RIG_BURSTS);
	check_every_change(test, "max6965", &(struct max69xx_bank){ 0x10, 4, true }, RIG_BURSTS);
}

static void without_bursts_only_changes_are_written(struct kunit *test)
{
	check_every_change(test, "max6964", &(struct max69xx_bank){ 0x10, 8, true }, RIG_BYTES);
}

static struct kunit_case burst_cases[] = {
	KUNIT_CASE(bursts_are_the_cheapest_in_a_row),
	KUNIT_CASE(bursts_are_the_cheapest_in_a_ring),
	KUNIT_CASE(without_bursts_only_changes_are_written),
	{ }
};

static struct kunit_suite burst_suite = { .name = "max69xx-burst", .test_cases = burst_cases };
kunit_test_suite(burst_suite);
