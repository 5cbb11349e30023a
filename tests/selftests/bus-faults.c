// SPDX-License-Identifier: GPL-2.0-only
/*
 * A bus error at each transfer in turn of probe, resume and removal: once, part of
 * the way through a transfer, and for good.
 */

#include "faults.h"
#include "harness.h"
#include "wishes.h"

#define RECOVERY_MS	1000

/* As arguments of the board's "fail" command, around the transfers to skip. */
static const struct {
	int count;
	int after;
} faults[] = { { 1, 0 }, { 1, 3 }, { -1, 0 } };

FIXTURE(each)
{
	struct chip *chip;
	struct wishes wishes;
};

#include "every-chip.h"

FIXTURE_SETUP(each)
{
	self->chip = powered(variant->node);
	self->wishes = default_wishes(self->chip);
}

FIXTURE_TEARDOWN(each)
{
	sim(self->chip, "fail 0");
	unbind_chip(self->chip);
}

/* Calls @step with ever later faults, until one comes too late to matter. */
static void sweep(struct wishes *wishes, void (*step)(struct wishes *, const char *, bool))
{
	int kind, skip;

	for (kind = 0; kind < ARRAY_SIZE(faults); kind++) {
		skip = 0;
		do {
			char fault[64];

			sprintf(fault, "clear; fail %d %d %d", faults[kind].count, skip,
				faults[kind].after);
			step(wishes, fault, faults[kind].count < 0);
		} while (stats(wishes->chip).transfers > skip++);

		if (skip < 2)
			die("the step made no transfer that could fail");
	}
}

static void probe(struct wishes *wishes, const char *fault, bool lasting)
{
	struct chip *chip = wishes->chip;
	int ret;

	unbind_chip(chip);
	sim(chip, "power 0; power 1; %s", fault);
	ret = try_bind(chip);
	sim(chip, "fail 0");
	if (ret)
		must_be_gone(chip, fault);
	else
		must_show(wishes, RECOVERY_MS, fault);
}

TEST_F(each, a_probe_fails_cleanly_or_works)
{
	sweep(&self->wishes, probe);
}

/*
 * Only a chip that does not answer the probe's first reads is given up at once. Three errors
 * use up the tries of a write, and the write that then darkens the chip is no recovery.
 */
TEST_F(each, a_probe_outlasts_two_errors_and_logs_no_recovery)
{
	struct chip *chip = self->chip;
	int errors, skip, ret, failed_writes = 0;
	const char *log;

	for (errors = 1; errors <= 3; errors++) {
		skip = 0;
		do {
			unbind_chip(chip);
			sim(chip, "power 0; power 1; clear; fail %d %d", errors, skip);
			log_skip();
			ret = try_bind(chip);
			sim(chip, "fail 0");
			log = log_of(chip);
			if (!ret) {
				must_show(&self->wishes, RECOVERY_MS, "errors in the probe");
				continue;
			}

			ASSERT_EQ(NULL, strstr(log, LOST));
			ASSERT_EQ(NULL, strstr(log, BACK));
			if (errors < 3)
				ASSERT_HAS(log, "no answer from the chip");
			failed_writes += !!strstr(log, "cannot write to the chip");
		} while (stats(chip).transfers > skip++);
	}
	ASSERT_LT(0, failed_writes);
}

static void resume(struct wishes *wishes, const char *fault, bool lasting)
{
	sim(wishes->chip, "asleep power 0; power 1; %s", fault);
	suspend(1);
	sim(wishes->chip, "fail 0");
	must_show(wishes, RECOVERY_MS, fault);
}

static void enter_suspend(struct wishes *wishes, const char *fault, bool lasting)
{
	sim(wishes->chip, "%s; asleep fail 0", fault);
	suspend(1);
	if (!lasting && lit_asleep(wishes->chip))
		die("after %s, LEDs were lit in suspend", fault);
	must_show(wishes, RECOVERY_MS, fault);
}

TEST_F(each, suspend_and_resume_recover)
{
	bind_chip(self->chip);
	set(self->chip, 8, 1);
	self->wishes.level[8] = 1;
	sweep(&self->wishes, resume);
	sweep(&self->wishes, enter_suspend);
}

static void removal(struct wishes *wishes, const char *fault, bool lasting)
{
	struct chip *chip = wishes->chip;

	bind_chip(chip);
	set_now(chip, 8, 1);
	sim(chip, "%s", fault);
	unbind_chip(chip);
	sim(chip, "fail 0");
	must_be_gone(chip, fault);
	if (!lasting && lit(chip))
		die("after %s, LEDs were left lit", fault);
}

TEST_F(each, a_removal_completes)
{
	sweep(&self->wishes, removal);
}

TEST_HARNESS_MAIN
