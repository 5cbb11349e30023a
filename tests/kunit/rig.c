// SPDX-License-Identifier: GPL-2.0-only
/*
 * A regmap with a chip model behind it, and no bus.
 */

#include <linux/device.h>
#include <linux/module.h>
#include <linux/regmap.h>
#include <linux/string.h>
#ifdef CONFIG_UML_TIME_TRAVEL_SUPPORT
#include <linux/time-internal.h>
#endif

#include "rig.h"

static int rig_write(void *chip, const void *data, size_t count)
{
	return sim_i2c_transact(chip, data, count, NULL, 0);
}

static int rig_read(void *chip, const void *reg, size_t reg_size, void *value, size_t value_size)
{
	return sim_i2c_transact(chip, reg, reg_size, value, value_size);
}

static int rig_reg_write(void *chip, unsigned int reg, unsigned int value)
{
	const u8 data[] = { reg, value };

	return rig_write(chip, data, sizeof(data));
}

static int rig_reg_read(void *chip, unsigned int reg, unsigned int *value)
{
	u8 address = reg, byte = 0;
	int ret = rig_read(chip, &address, 1, &byte, 1);

	*value = byte;

	return ret;
}

static const struct regmap_bus rig_buses[] = {
	[RIG_BURSTS] = { .write = rig_write, .read = rig_read },
	[RIG_BYTES] = { .reg_write = rig_reg_write, .reg_read = rig_reg_read },
};

static const struct regmap_config rig_config = {
	.reg_bits = 8,
	.val_bits = 8,
	.max_register = 0xff,
};

static void rig_destroy(struct kunit_resource *resource)
{
	struct rig *rig = resource->data;

	if (!IS_ERR_OR_NULL(rig->map))
		regmap_exit(rig->map);
	if (rig->chip)
		sim_chip_destroy(rig->chip);
}

struct rig *rig_create(struct kunit *test, const char *part, unsigned int chain, enum rig_bus bus)
{
	struct rig *rig = kunit_kzalloc(test, sizeof(*rig), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, rig);
	/* Linux 6.1 has no kunit_add_action(). */
	KUNIT_ASSERT_NOT_NULL(test, kunit_alloc_resource(test, NULL, rig_destroy, GFP_KERNEL, rig));
	rig->chip = sim_chip_create(sim_find_part(part), chain);
	KUNIT_ASSERT_NOT_NULL(test, rig->chip);
	rig->map = regmap_init(NULL, &rig_buses[bus], rig->chip, &rig_config);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, rig->map);

	rig->chip->watch_data = rig;
	prandom_seed_state(&rig->random, 69);

	return rig;
}

static void rig_note_peaks(struct sim_chip *chip)
{
	struct rig *rig = chip->watch_data;
	unsigned int output;

	for (output = 0; output < min_t(unsigned int, chip->num_outputs, RIG_OUTPUTS); output++) {
		rig->peak[output] = max(rig->peak[output], rig_light(rig, output));
		rig->trough[output] = min(rig->trough[output], rig_light(rig, output));
	}
}

/* Starts the counters, and each output's peak and trough, afresh. */
void rig_clear(struct rig *rig)
{
	memset(&rig->chip->stats, 0, sizeof(rig->chip->stats));
	memset(rig->peak, 0, sizeof(rig->peak));
	memset(rig->trough, 0xff, sizeof(rig->trough));
	rig->chip->watch = rig_note_peaks;
	rig_note_peaks(rig->chip);
}

/*
 * Skips the test unless code takes no time and every sleep ends on time. The models follow the
 * kernel's clock, so on a real clock a busy host would fail a test of their timing.
 */
void rig_need_exact_time(struct kunit *test)
{
#ifdef CONFIG_UML_TIME_TRAVEL_SUPPORT
	if (time_travel_mode == TT_MODE_INFCPU && IS_ENABLED(CONFIG_HIGH_RES_TIMERS))
		return;
#endif
	kunit_skip(test, "needs exact time: User-Mode Linux with time-travel=inf-cpu");
}

MODULE_AUTHOR("The max69xx project");
MODULE_DESCRIPTION("KUnit suites for the Maxim MAX69xx drivers");
MODULE_LICENSE("GPL");
MODULE_IMPORT_NS("MAX69XX");
