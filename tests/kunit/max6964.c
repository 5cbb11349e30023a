// SPDX-License-Identifier: GPL-2.0-only

#include "../../drivers/leds/max6964/blink.c"
#include "../../drivers/leds/max6964/encode.c"
#include "../../drivers/leds/max6964/reset.c"
#include "../../drivers/leds/max6964/write.c"
#include "rig.h"

struct bench {
	struct kunit *test;
	struct rig *rig;
	struct max6964 priv;
	struct max6964_plan wanted;
};

static const struct setup {
	const char *name;
	const char *part;
	const struct max6964_variant *variant;
	enum rig_bus bus;
} setups[] = {
	{ "max6964", "max6964", &max6964_variant, RIG_BURSTS },
	{ "max6965", "max6965", &max6965_variant, RIG_BURSTS },
	{ "max6965 on SMBus", "max6965", &max6965_variant, RIG_BYTES },
};

KUNIT_ARRAY_PARAM_DESC(setup, setups, name);

static void show(struct bench *bench)
{
	rig_clear(bench->rig);
	KUNIT_ASSERT_EQ(bench->test, 0, max6964_write_plan(&bench->priv, &bench->wanted));
	KUNIT_ASSERT_EQ(bench->test, 0, bench->rig->chip->objections);
}

static struct bench *create(struct kunit *test)
{
	const struct setup *setup = test->param_value ?: setups;
	struct bench *bench = kunit_kzalloc(test, sizeof(*bench), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, bench);
	bench->test = test;
	bench->rig = rig_create(test, setup->part, 1, setup->bus);
	bench->priv.wiring.variant = setup->variant;
	bench->priv.bus.map = bench->rig->map;
	bench->priv.wiring.blink_input = MAX6964_BLINK_TIED;
	bench->wanted.dimmer = MAX6964_FULL_MASTER;
	KUNIT_ASSERT_EQ(test, 0, max6964_resync(&bench->priv.chip));
	show(bench);

	return bench;
}

/* Shows the wanted levels, and checks every output after every byte. */
static void show_safely(struct bench *bench)
{
	unsigned int before[MAX6964_MAX_OUTPUTS], output;
	struct rig *rig = bench->rig;

	for (output = 0; output < rig->chip->num_outputs; output++)
		before[output] = rig_light(rig, output);
	show(bench);

	for (output = 0; output < rig->chip->num_outputs; output++) {
		unsigned int after = 15 * bench->wanted.level[output];

		if (rig_light(rig, output) != after ||
		    rig->peak[output] > max(before[output], after) ||
		    (before[output] == after && rig->trough[output] != after))
			KUNIT_FAIL_AND_ABORT(bench->test, "O%u from %u to %u: %u..%u, then %u",
					     output, before[output], after, rig->trough[output],
					     rig->peak[output], rig_light(rig, output));
	}
}

static void no_change_of_any_output_flashes(struct kunit *test)
{
	struct bench *bench = create(test);
	unsigned int outputs = bench->priv.wiring.variant->num_outputs, output, pair;
	u8 *level = bench->wanted.level;

	/* Alone, where the oscillator starts and stops, and then beside a dimmed output. */
	for (output = 0; output < 2 * outputs; output++) {
		memset(level, 0, outputs);
		level[(output + 1) % outputs] = output < outputs ? 0 : 7;
		for (pair = 0; pair < 17 * 17; pair++) {
			level[output % outputs] = pair / 17;
			show_safely(bench);
			level[output % outputs] = pair % 17;
			show_safely(bench);
		}
	}
}

static void no_change_of_many_outputs_flashes(struct kunit *test)
{
	struct bench *bench = create(test);
	struct rig *rig = bench->rig;
	unsigned int round, output;

	for (round = 0; round < 2000; round++) {
		bool dims = rig_pick(rig, 2);

		for (output = 0; output < rig->chip->num_outputs; output++)
			if (!dims || rig_pick(rig, 2))
				bench->wanted.level[output] = dims && rig_pick(rig, 2) ?
					rig_pick(rig, 17) : 16 * rig_pick(rig, 2);
		show_safely(bench);
	}
}

static void registers_are_read_as_the_chip_reads_them(struct kunit *test)
{
	struct bench *bench = create(test);
	struct max6964_drive drive;
	unsigned int junk, output;

	for (junk = 1; junk <= 300; junk++) {
		sim_command(bench->rig->chip, "junk %u; blink %u", junk, junk % 2);
		KUNIT_ASSERT_EQ(test, 0, max6964_resync(&bench->priv.chip));
		max6964_decode(bench->priv.wiring.variant, &bench->priv.held, &drive);
		for (output = 0; output < bench->priv.wiring.variant->num_outputs; output++)
			KUNIT_ASSERT_EQ(test, rig_light(bench->rig, output),
					max6964_duty(&drive, output, junk % 2));
		KUNIT_ASSERT_EQ(test, junk % 2, bench->priv.held.blink_level);
	}
}

/*
 * The chip as far as O0 and O2 see it, for an exhaustive search: their two phase
 * bits, a nibble each in neighbouring registers, and the master at 0 or 15.
 */
static const u8 slice_levels[] = { 0, 1, 8, 16 };
static const u8 slice_nibbles[] = { 15, 14, 7, 0 };

#define SLICE_STATES		128
#define SLICE_BIT(state, i)	((state) >> (i) & 1)
#define SLICE_NIBBLE(state, i)	slice_nibbles[(state) >> (2 + 2 * (i)) & 3]
#define SLICE_RUNS(state)	((state) >> 6)

static unsigned int slice_level(unsigned int state, unsigned int i)
{
	unsigned int low = SLICE_RUNS(state) ? SLICE_NIBBLE(state, i) + 1 : 16;

	return SLICE_BIT(state, i) ? 16 - low : low;
}

/* A goal shows the levels, stops the oscillator if it can, and can dim on without a flash. */
static bool slice_is_goal(unsigned int state, const u8 *to)
{
	unsigned int i;

	for (i = 0; i < 2; i++)
		if (slice_level(state, i) != to[i] || (to[i] % 16 && !SLICE_BIT(state, i)))
			return false;

	return SLICE_RUNS(state) == (to[0] % 16 || to[1] % 16);
}

/* Return: the bytes of the one transaction from @a to @b, or 0 if there is none. */
static unsigned int slice_step(unsigned int a, unsigned int b)
{
	unsigned int changed = a ^ b;

	if (!(changed & ~0x03) || !(changed & ~0x0c) || !(changed & ~0x30) || !(changed & ~0x40))
		return 3;

	return changed & ~0x3c ? 0 : 4;
}

static unsigned int slice_cheapest(unsigned int start, const u8 *from, const u8 *to)
{
	unsigned int cost[SLICE_STATES], least = UINT_MAX, bytes, a, b;

	memset(cost, 0xff, sizeof(cost));
	cost[start] = 0;
	for (bytes = 0; least == UINT_MAX && bytes < 30; bytes++) {
		for (a = 0; a < SLICE_STATES; a++) {
			if (cost[a] != bytes || slice_level(a, 0) > max(from[0], to[0]) ||
			    slice_level(a, 1) > max(from[1], to[1]))
				continue;
			if (slice_is_goal(a, to))
				least = bytes;
			for (b = 0; b < SLICE_STATES; b++)
				if (slice_step(a, b))
					cost[b] = min(cost[b], bytes + slice_step(a, b));
		}
	}

	return least;
}

static unsigned int slice_of(const u8 *regs)
{
	unsigned int state = (regs[0x02] & 1) | (regs[0x02] >> 1 & 2) | !!(regs[0x0e] >> 4) << 6;
	unsigned int i;

	for (i = 0; i < 2; i++)
		state |= ((u8 *)memchr(slice_nibbles, regs[0x10 + i] & 15, 4) - slice_nibbles)
			 << (2 + 2 * i);

	return state;
}

static void the_writes_are_the_cheapest_safe_ones(struct kunit *test)
{
	struct bench *bench = create(test);
	u8 *level = bench->wanted.level;
	unsigned int walk, step;

	/* Three states in a row, as the first may leave nibbles behind that have no effect. */
	for (walk = 0; walk < 16 * 16 * 16; walk++) {
		for (step = 0; step < 3; step++) {
			unsigned int start = slice_of(bench->rig->chip->regs);
			const u8 from[] = { level[0], level[2] };
			const u8 to[] = { slice_levels[walk >> 4 * step & 3],
					  slice_levels[walk >> (4 * step + 2) & 3] };

			level[0] = to[0];
			level[2] = to[1];
			show_safely(bench);
			if (step == 2)
				KUNIT_ASSERT_EQ_MSG(test, slice_cheapest(start, from, to),
						    bench->rig->chip->stats.bytes, "walk %x", walk);
		}
	}
}

static struct kunit_case max6964_cases[] = {
	KUNIT_CASE_PARAM(no_change_of_any_output_flashes, setup_gen_params),
	KUNIT_CASE_PARAM(no_change_of_many_outputs_flashes, setup_gen_params),
	KUNIT_CASE_PARAM(registers_are_read_as_the_chip_reads_them, setup_gen_params),
	KUNIT_CASE(the_writes_are_the_cheapest_safe_ones),
	{ }
};

static struct kunit_suite max6964_suite = { .name = "max6964", .test_cases = max6964_cases };
kunit_test_suite(max6964_suite);
