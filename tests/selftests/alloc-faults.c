// SPDX-License-Identifier: GPL-2.0-only
/*
 * An allocation failure at each step in turn of probe, resume and removal, the
 * kernel's own steps included.
 */

#include "harness.h"
#include "wishes.h"

#define FAILSLAB	"/sys/kernel/debug/failslab/"
#define RECOVERY_MS	1000

FIXTURE(each)
{
	struct chip *chip;
	struct wishes wishes;
};

#include "every-chip.h"

FIXTURE_SETUP(each)
{
	put(FAILSLAB "ignore-gfp-wait", "N");
	put(FAILSLAB "verbose", "0");
	/* Or the drivers would resume in another task. */
	put("/sys/power/pm_async", "0");
	self->chip = powered(variant->node);
	self->wishes = default_wishes(self->chip);
}

FIXTURE_TEARDOWN(each)
{
	unbind_chip(self->chip);
}

/* Writes @value while allocation @nth fails. Return: whether there were that many. */
static bool starve(const char *path, const char *value, int nth)
{
	int fd = open(path, O_WRONLY), control = open("/proc/self/fail-nth", O_RDWR);
	const char *count = text("%d", nth);
	char left[16] = "";

	if (fd < 0 || control < 0 || pwrite(control, count, strlen(count), 0) < 0)
		die("cannot make an allocation of %s fail", path);
	/* Whether it fails shows in what it leaves behind. */
	if (write(fd, value, strlen(value)) < 0)
		errno = 0;
	if (pread(control, left, sizeof(left) - 1, 0) < 0 || pwrite(control, "0", 1, 0) < 0)
		die("cannot stop the failures");
	close(control);
	close(fd);

	return !atoi(left);
}

/* The short form takes every fifth step, and each seed takes others. */
static int stride(void)
{
	return setting("STRESS", 0) ? 1 : 5;
}

static int first_step(void)
{
	return 1 + setting("SEED", 0) % stride();
}

TEST_F(each, a_probe_fails_cleanly_or_works)
{
	struct chip *chip = self->chip;
	int nth = first_step(), failures = 0;
	bool reached;

	do {
		reached = starve(text("%s/bind", driver_of(chip)), chip->device, nth);
		if (is_bound(chip))
			must_show(&self->wishes, RECOVERY_MS, "a starved probe");
		else
			failures++;
		unbind_chip(chip);
		must_be_gone(chip, "a starved probe");
		/* The driver's own come first. */
		nth += nth < 60 ? 1 : stride();
	} while (reached);
	ASSERT_LT(20, failures);
}

TEST_F(each, suspend_and_resume_recover)
{
	struct chip *chip = self->chip;
	int nth = 1;
	bool reached;

	bind_chip(chip);
	put(BOARD "/alarm_ms", "1");
	do {
		sim(chip, "asleep power 0; power 1");
		reached = starve("/sys/power/state", "freeze", nth++);
		must_show(&self->wishes, RECOVERY_MS, "a starved resume");
	} while (reached);
}

TEST_F(each, a_removal_completes)
{
	struct chip *chip = self->chip;
	int nth = first_step();
	bool reached;

	do {
		bind_chip(chip);
		reached = starve(attr(chip, "driver/unbind"), chip->device, nth);
		/* The write itself may be what failed. */
		unbind_chip(chip);
		must_be_gone(chip, "a starved removal");
		ASSERT_EQ(0, lit(chip));
		nth += nth < 10 ? 1 : stride();
	} while (reached);
}

TEST_HARNESS_MAIN
