// SPDX-License-Identifier: GPL-2.0-only
/*
 * Binds each chip of the overlay, and holds the result against its node:
 *
 *   test,refused    the probe must fail, with this in its message
 *   test,may-write  it may use the bus on the way
 *   test,valid      the schema accepts the node. The probe may still fail, but
 *                   only for a rule that no schema can express.
 */

#include <errno.h>
#include <kselftest.h>
#include <string.h>

#include "board.h"

#define QUICK_MS	100

/* These compare one node or list entry with another, or with the kernel's page size. */
static const char *const beyond_schema[] = {
	"used twice", "used by both text and", "must include output", "default-brightness:",
	"different phase registers", "cannot be met: the chip's least", "text digits",
	"excludes other LEDs", "Hz is not in", "must be one string",
};

static const char *property(struct chip *chip, const char *name)
{
	const char *path = text("%s/of_node/%s", chip->sysfs, name);

	return exists(path) ? get(path) : NULL;
}

static bool is_beyond_schema(struct chip *chip, const char *log)
{
	int i;

	for (i = 0; i < ARRAY_SIZE(beyond_schema); i++)
		if (strstr(log, beyond_schema[i]))
			return true;

	/* An output's range depends on the length of the chain. */
	return !strcmp(chip->bus, "spi") && strstr(log, ": reg: ");
}

/* Return: what is wrong, or NULL. */
static const char *judge(struct chip *chip, const char **log)
{
	__u64 start;
	int ret;

	unbind_chip(chip);
	clear(chip);
	log_skip();
	start = now_ns();
	ret = try_bind(chip);
	*log = log_read();

	if (!ret) {
		unbind_chip(chip);
		return property(chip, "test,valid") ? NULL : "it was accepted";
	}

	if (ret != -EINVAL || !strstr(*log, chip->node))
		return "it failed without naming its node";
	if (property(chip, "test,valid") ? !is_beyond_schema(chip, *log) :
					   !strstr(*log, property(chip, "test,refused")))
		return "it was refused for another reason";
	if (stats(chip).writes && !property(chip, "test,may-write"))
		return "the chip was written";
	if (lit(chip) & ~BIT(SIM_IRQ_OUTPUT) && !property(chip, "test,valid"))
		return "an output was left lit";
	if (count_paths(attr(chip, "leds/*")))
		return "an LED was left behind";
	if (!real_time() && now_ns() - start > QUICK_MS * MS)
		return "it was slow to fail";

	return NULL;
}

int main(void)
{
	struct chip *chip;
	int count = 0, i;

	while (chip_at(count))
		count++;
	if (!count)
		ksft_exit_fail_msg("the board has no chips\n");

	ksft_print_header();
	ksft_set_plan(count);
	for (i = 0; (chip = chip_at(i)); i++) {
		const char *log, *wrong = judge(chip, &log);

		if (wrong)
			ksft_print_msg("%s: %.*s\n", wrong, (int)strcspn(log, "\n"), log);
		ksft_test_result(!wrong, "%s\n", chip->node);
	}
	ksft_finished();
}
