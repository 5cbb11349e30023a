// SPDX-License-Identifier: GPL-2.0-only

#include "../../drivers/leds/max6946/encode.c"
#include "../../drivers/leds/max6946/order.c"
#include "../../drivers/leds/max6946/write.c"
#include "rig.h"

#define ALL_PORTS	GENMASK(9, 0)

struct bench {
	struct rig *rig;
	struct max6946 priv;
	struct max6946_regs wanted;
	struct max6946_load loads[MAX6946_NUM_PORTS];
	unsigned int num_loads;
	unsigned int microamp[MAX6946_NUM_PORTS];
	bool over_limit;
};

static void read_back(struct kunit *test, struct bench *bench)
{
	bench->priv.held.config = bench->rig->chip->regs[MAX6946_REG_CONFIG];
	KUNIT_ASSERT_EQ(test, 0, max6946_read_regs(&bench->priv));
}

static struct bench *create(struct kunit *test, enum rig_bus bus)
{
	struct bench *bench = kunit_kzalloc(test, sizeof(*bench), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, bench);
	bench->rig = rig_create(test, "max6946", 1, bus);
	bench->priv.bus.map = bench->rig->map;
	bench->priv.setup.led_ports = ALL_PORTS;
	sim_command(bench->rig->chip, "poke 0x10 1");
	read_back(test, bench);
	bench->wanted = bench->priv.held;

	return bench;
}

/* Up to ten LEDs on ports of any choice, often with a limit right at one of the chip's steps. */
static void pick_loads(struct bench *bench)
{
	unsigned int most = 1 + rig_pick(bench->rig, MAX6946_NUM_PORTS), port, i;
	unsigned long ports[MAX6946_NUM_PORTS] = { };

	for (port = 0; port < MAX6946_NUM_PORTS; port++)
		ports[rig_pick(bench->rig, most)] |= BIT(port);

	bench->num_loads = 0;
	for (i = 0; i < most; i++) {
		unsigned int count = hweight_long(ports[i]);

		if (count)
			bench->loads[bench->num_loads++] = (struct max6946_load){
				ports[i], 1250 * (count + rig_pick(bench->rig, 17 * count)) +
					  1249 * rig_pick(bench->rig, 2),
			};
	}
}

/* Return: the total in microamps, or 0 if an LED is over its limit. */
static unsigned int delivered(const struct bench *bench, unsigned int step, unsigned int full)
{
	unsigned int total = 0, i;

	for (i = 0; i < bench->num_loads; i++) {
		const struct max6946_load *load = &bench->loads[i];
		unsigned int microamp = step * (2500 * hweight32(load->ports & full) +
						1250 * hweight32(load->ports & ~full));

		if (microamp > load->microamp)
			return 0;
		total += microamp;
	}

	return total;
}

static void the_currents_equal_a_brute_force_search(struct kunit *test)
{
	struct bench *bench = create(test, RIG_BURSTS);
	unsigned int round, step, full;

	for (round = 0; round < 400; round++) {
		unsigned int best = 0, best_step = 0;
		u16 picked;

		pick_loads(bench);
		for (step = 8; step; step--) {
			for (full = 0; full <= ALL_PORTS; full++) {
				if (delivered(bench, step, full) > best) {
					best = delivered(bench, step, full);
					best_step = step;
				}
			}
		}

		step = max6946_pick_currents(bench->loads, bench->num_loads, &picked);
		KUNIT_ASSERT_EQ(test, best_step, step);
		KUNIT_ASSERT_EQ(test, best, delivered(bench, step, picked));
	}
}

/* An LED that was found over its limit may only get less. */
static void watch_limits(struct sim_chip *chip)
{
	struct bench *bench = chip->watch_data;
	unsigned int i, port;

	for (i = 0; i < bench->num_loads; i++) {
		unsigned int microamp = 0;

		for_each_set_bit(port, &bench->loads[i].ports, MAX6946_NUM_PORTS)
			microamp += chip->lights[port].amount * SIM_UNIT_MICROAMP;
		if (microamp > bench->loads[i].microamp && microamp > bench->microamp[i])
			bench->over_limit = true;
		bench->microamp[i] = microamp;
	}
}

static void check_limits_from_junk(struct kunit *test, enum rig_bus bus)
{
	struct bench *bench = create(test, bus);
	struct max6946_regs *wanted = &bench->wanted;
	struct sim_chip *chip = bench->rig->chip;
	unsigned int junk, port, step;
	u16 full;

	chip->watch = watch_limits;
	chip->watch_data = bench;
	for (junk = 1; junk <= 1500; junk++) {
		pick_loads(bench);
		step = max6946_pick_currents(bench->loads, bench->num_loads, &full);
		wanted->currents[2] = step - 1;
		wanted->currents[0] = full;
		wanted->currents[1] = full >> 8;
		wanted->config = junk % 4 ? MAX6946_CONFIG_RUN : 0;
		wanted->config |= junk % 3 ? 0 : MAX6946_CONFIG_STAGGER;
		for (port = 0; port < MAX6946_NUM_PORTS; port++)
			wanted->ports[port] = max6946_port_code(rig_pick(bench->rig, 4) * 85);

		sim_command(chip, "junk %u", junk);
		watch_limits(chip);
		bench->over_limit = false;
		read_back(test, bench);
		KUNIT_ASSERT_EQ(test, 0, max6946_write_regs(&bench->priv, wanted));

		memset(bench->microamp, 0, sizeof(bench->microamp));
		watch_limits(chip);
		KUNIT_ASSERT_FALSE_MSG(test, bench->over_limit, "junk %u", junk);
		KUNIT_ASSERT_MEMEQ(test, wanted->ports, chip->regs, MAX6946_NUM_PORTS);
		KUNIT_ASSERT_EQ(test, 0, chip->objections);
	}
}

static void no_byte_takes_an_led_over_its_limit(struct kunit *test)
{
	check_limits_from_junk(test, RIG_BURSTS);
	check_limits_from_junk(test, RIG_BYTES);
}

static void no_level_is_a_logic_code(struct kunit *test)
{
	unsigned int level;

	for (level = 0; level <= 255; level++)
		KUNIT_EXPECT_GT(test, max6946_port_code(level), 0x01);
}

static unsigned int write_ports(struct kunit *test, struct bench *bench)
{
	rig_clear(bench->rig);
	KUNIT_ASSERT_EQ(test, 0, max6946_write_regs(&bench->priv, &bench->wanted));
	KUNIT_ASSERT_MEMEQ(test, bench->wanted.ports, bench->rig->chip->regs, MAX6946_NUM_PORTS);

	return bench->rig->chip->stats.bytes;
}

static void ten_ports_take_three_bytes_or_twelve(struct kunit *test)
{
	struct bench *bench = create(test, RIG_BURSTS);
	unsigned int port;

	memset(bench->wanted.ports, 100, MAX6946_NUM_PORTS);
	KUNIT_EXPECT_EQ(test, 3, write_ports(test, bench));

	for (port = 0; port < MAX6946_NUM_PORTS; port++)
		bench->wanted.ports[port] = 10 + port;
	KUNIT_EXPECT_EQ(test, 12, write_ports(test, bench));
	KUNIT_EXPECT_EQ(test, 1, bench->rig->chip->stats.transfers);
}

/* A write is safe if it gives each port that it touches the code that the port wants. */
static unsigned int cheapest_safe(const u8 *codes, unsigned int dirty)
{
	static const u8 groups[][2] = { { 0, 10 }, { 0, 4 }, { 4, 4 }, { 8, 2 } };
	unsigned int least = UINT_MAX, used, i;

	for (used = 0; used < BIT(ARRAY_SIZE(groups)); used++) {
		unsigned int left = dirty;
		bool safe = true;

		for (i = 0; i < ARRAY_SIZE(groups); i++) {
			const u8 *first = codes + groups[i][0];

			if (!(used & BIT(i)))
				continue;
			safe &= !memchr_inv(first, *first, groups[i][1]);
			left &= ~((BIT(groups[i][1]) - 1) << groups[i][0]);
		}
		if (safe)
			least = min(least, 3 * hweight32(used) + rig_cheapest(left, 10, false));
	}

	return least;
}

static void the_writes_are_the_cheapest_safe_ones(struct kunit *test)
{
	static const u16 starts[] = { 0x000, 0x30f, 0x155 };
	struct bench *bench = create(test, RIG_BURSTS);
	unsigned int start, goal, port, bytes;
	u8 *codes = bench->wanted.ports;

	for (start = 0; start < ARRAY_SIZE(starts); start++) {
		for (goal = 0; goal <= ALL_PORTS; goal++) {
			unsigned int dirty = goal ^ starts[start];

			for (port = 0; port < MAX6946_NUM_PORTS; port++)
				codes[port] = starts[start] & BIT(port) ? 200 : 100;
			write_ports(test, bench);
			for (port = 0; port < MAX6946_NUM_PORTS; port++)
				codes[port] = goal & BIT(port) ? 200 : 100;

			bytes = write_ports(test, bench);
			KUNIT_ASSERT_EQ(test, cheapest_safe(codes, dirty), bytes);
			for (port = 0; port < MAX6946_NUM_PORTS; port++)
				if (!(dirty & BIT(port)))
					KUNIT_ASSERT_EQ(test, bench->rig->peak[port],
							bench->rig->trough[port]);
		}
	}
}

static void any_lines_change_in_one_transaction(struct kunit *test)
{
	struct bench *bench = create(test, RIG_BURSTS);
	unsigned int lines, port;

	bench->priv.setup.led_ports = 0;
	for (lines = 1; lines <= ALL_PORTS; lines++) {
		memset(bench->wanted.ports, MAX6946_PORT_INPUT, MAX6946_NUM_PORTS);
		write_ports(test, bench);
		for (port = 0; port < MAX6946_NUM_PORTS; port++)
			bench->wanted.ports[port] = !(lines & BIT(port));
		write_ports(test, bench);
		KUNIT_ASSERT_EQ(test, 1, bench->rig->chip->stats.transfers);
	}
}

static void ramp_times_scale_with_the_clock(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, 4000, max6946_ramp_ms(7, 32768));
	KUNIT_EXPECT_EQ(test, 1311, max6946_ramp_ms(7, 100000));
	KUNIT_EXPECT_EQ(test, 131072000, max6946_ramp_ms(7, 1));
	KUNIT_EXPECT_EQ(test, 7, max6946_ramp_code(4000, 100000));
	KUNIT_EXPECT_EQ(test, 2, max6946_ramp_code(4000, 1000));
	KUNIT_EXPECT_EQ(test, 0, max6946_ramp_code(4000, 1));
}

static struct kunit_case max6946_cases[] = {
	KUNIT_CASE(the_currents_equal_a_brute_force_search),
	KUNIT_CASE(no_byte_takes_an_led_over_its_limit),
	KUNIT_CASE(no_level_is_a_logic_code),
	KUNIT_CASE(ten_ports_take_three_bytes_or_twelve),
	KUNIT_CASE(the_writes_are_the_cheapest_safe_ones),
	KUNIT_CASE(any_lines_change_in_one_transaction),
	KUNIT_CASE(ramp_times_scale_with_the_clock),
	{ }
};

static struct kunit_suite max6946_suite = { .name = "max6946", .test_cases = max6946_cases };
kunit_test_suite(max6946_suite);
