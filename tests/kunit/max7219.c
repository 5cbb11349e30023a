// SPDX-License-Identifier: GPL-2.0-only

#include "../../drivers/auxdisplay/max7219/encode.c"
#include "rig.h"

#define CHIPS	5

static void load(struct rig *rig, const u8 *words)
{
	unsigned int i;

	sim_command(rig->chip, "le 0");
	raw_spin_lock_irq(&sim_lock);
	for (i = 0; i < 2 * CHIPS; i++)
		rig->chip->part->model->shift(rig->chip, words[i]);
	raw_spin_unlock_irq(&sim_lock);
	sim_command(rig->chip, "le 1");
}

static void load_all(struct rig *rig, u8 reg, u8 value)
{
	u8 words[2 * CHIPS];
	unsigned int i;

	for (i = 0; i < CHIPS; i++) {
		words[2 * i] = reg;
		words[2 * i + 1] = value;
	}
	load(rig, words);
}

/* Return: the most digits that it has changed on one chip. */
static unsigned int change_digits(struct rig *rig, u64 *digits)
{
	unsigned int most = 0, odds = 1 + rig_pick(rig, 12), chip, digit, count;

	for (chip = 0; chip < CHIPS; chip++) {
		for (digit = 0, count = 0; digit < 8; digit++) {
			if (rig_pick(rig, odds))
				continue;
			digits[chip] ^= (1ULL + rig_pick(rig, 255)) << 8 * digit;
			count++;
		}
		most = max(most, count);
	}

	return most;
}

static void a_change_takes_the_loads_of_its_busiest_chip(struct kunit *test)
{
	struct rig *rig = rig_create(test, "max7219", CHIPS, RIG_BURSTS);
	u64 wanted[CHIPS] = { }, held[CHIPS] = { };
	unsigned int round, loads, output;
	u8 words[2 * CHIPS];

	for (round = 1; round <= 8; round++)
		load_all(rig, round, 0);
	load_all(rig, 0x0b, 7);
	load_all(rig, 0x0c, 1);

	for (round = 0; round < 200; round++) {
		unsigned int fewest = change_digits(rig, wanted);

		for (loads = 0; max7219_next_words(wanted, held, CHIPS, words); loads++) {
			KUNIT_ASSERT_LT(test, loads, fewest);
			load(rig, words);
		}
		KUNIT_ASSERT_EQ(test, fewest, loads);
		for (output = 0; output < 64 * CHIPS; output++)
			KUNIT_ASSERT_EQ(test, wanted[output / 64] >> output % 64 & 1,
					!!rig_light(rig, output));
	}
	KUNIT_ASSERT_EQ(test, 0, rig->chip->objections);
}

static struct kunit_case max7219_cases[] = {
	KUNIT_CASE(a_change_takes_the_loads_of_its_busiest_chip),
	{ }
};

static struct kunit_suite max7219_suite = { .name = "max7219", .test_cases = max7219_cases };
kunit_test_suite(max7219_suite);
