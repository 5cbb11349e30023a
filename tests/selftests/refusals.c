// SPDX-License-Identifier: GPL-2.0-only
/*
 * Binds each chip of the overlay, and holds the result against its node:
 *
 *   test,refused    the probe must fail, with this in its message
 *   test,may-write  it may use the bus on the way
 *   test,valid      the schema accepts the node. The probe may still fail, but
 *                   only for a rule that no schema can express.
 *   test,stray      where the schema refuses, a warning will do
 *   test,findings   what "make check" says, which must cover what the driver does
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
	"excludes other LEDs", "Hz is not in", "must be one string", "the chip has no line",
	"cannot be an", "special mode", "do not tile", "LEDs need more than",
	"on the same SPI bus", "reaches outside", "a chip can have 32",
};

/* On a chain, their ranges depend on its length. */
static const char *const by_length[] = {
	": reg: ", ": led-sources: ", ": maxim,text-digits: ", ": maxim,decimal-points: ",
	": maxim,colons: ",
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

	for (i = 0; i < ARRAY_SIZE(by_length); i++)
		if (!strcmp(chip->bus, "spi") && strstr(log, by_length[i]))
			return true;

	return false;
}

/*
 * A driver's complaint begins with its device, and then has a node and a property.
 *
 * Return: the property of the next complaint in @log, which moves past it, or NULL.
 */
static const char *next_complaint(struct chip *chip, const char **log)
{
	static char name[64];

	while ((*log = strstr(*log, text("%s: /", chip->device)))) {
		*log = strchr(*log, '/');
		if (sscanf(*log, "%*s %63[^:\n]", name) == 1 && !strstr(name, "test,"))
			return name;
	}

	return NULL;
}

static bool complains(struct chip *chip, const char *log)
{
	return next_complaint(chip, &log);
}

/* Return: what is wrong with the findings of "make check", or NULL. */
static const char *judge_findings(struct chip *chip, bool bound, const char *log)
{
	const char *name, *findings = property(chip, "test,findings");
	/* Of two that want one output, the driver and the check may each name another. */
	bool is_clash = strstr(log, "used twice") || strstr(log, "used by both");

	if (!findings)
		return NULL;
	if (!bound && !strstr(findings, "error: "))
		return "make check found no error";
	if (bound && strstr(findings, "error: ") && !complains(chip, log))
		return text("make check said %s", findings);

	while (!is_clash && (name = next_complaint(chip, &log)))
		if (!strstr(property(chip, "test,findings"), name))
			return text("make check did not name %s", name);

	return NULL;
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
		if (!property(chip, "test,valid") &&
		    !(property(chip, "test,stray") && complains(chip, *log)))
			return "it was accepted";

		return judge_findings(chip, true, *log);
	}

	if (ret != -EINVAL || !strstr(*log, chip->node))
		return "it failed without naming its node";
	if (property(chip, "test,valid") ? !is_beyond_schema(chip, *log) :
					   !strstr(*log, property(chip, "test,refused")))
		return "it was refused for another reason";
	if (stats(chip).writes && !property(chip, "test,may-write"))
		return "the chip was written";
	/* TI's parts power up with anything in their latches. */
	if (lit(chip) & ~BIT(SIM_IRQ_OUTPUT) && !property(chip, "test,valid") &&
	    strncmp(chip->part, "tlc", 3))
		return "an output was left lit";
	if (count_paths(attr(chip, "leds/*")))
		return "an LED was left behind";
	if (!real_time() && now_ns() - start > QUICK_MS * MS)
		return "it was slow to fail";

	return judge_findings(chip, false, *log);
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
			ksft_print_msg("%s\n", wrong);
		for (; wrong && *log; log = strchr(log, '\n') + 1)
			ksft_print_msg("%.*s\n", (int)strcspn(log, "\n"), log);
		ksft_test_result(!wrong, "%s\n", chip->node);
	}
	ksft_finished();
}
