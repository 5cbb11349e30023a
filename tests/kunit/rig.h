/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A suite includes the driver's source files that it tests. It can then call
 * static functions, and the drivers export nothing for the sake of tests.
 * kunit.mk keeps these copies apart from the real drivers.
 */

#ifndef __RIG_H
#define __RIG_H

#include <kunit/test.h>
#include <linux/prandom.h>
#include <linux/regmap.h>

#include "../../tools/board/sim/sim.h"
#include "compat.h"

#define RIG_OUTPUTS	37

enum rig_bus { RIG_BURSTS, RIG_BYTES };

struct rig {
	struct sim_chip *chip;
	struct regmap *map;
	struct rnd_state random;
	unsigned int peak[RIG_OUTPUTS];
	unsigned int trough[RIG_OUTPUTS];
};

struct rig *rig_create(struct kunit *test, const char *part, unsigned int chain, enum rig_bus bus);
void rig_clear(struct rig *rig);
void rig_need_exact_time(struct kunit *test);

static inline unsigned int rig_light(const struct rig *rig, unsigned int output)
{
	return rig->chip->lights[output].duty * rig->chip->lights[output].amount;
}

static inline unsigned int rig_pick(struct rig *rig, unsigned int count)
{
	return prandom_u32_state(&rig->random) % count;
}

/* The cheapest bursts for the @dirty ones of @size registers, by trying them all. */
static inline unsigned int rig_cheapest(unsigned int dirty, unsigned int size, bool wraps)
{
	unsigned int least = UINT_MAX, written;

	for (written = 0; written < BIT(size); written++) {
		unsigned int before = written << 1 | (wraps ? written >> (size - 1) : 0);
		unsigned int bursts = hweight32(written & ~before) ?: !!written;

		if ((written & dirty) == dirty)
			least = min(least, 2 * bursts + hweight32(written));
	}

	return least;
}

#endif /* __RIG_H */
