// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds the simulated chips, sends them commands and reads their outputs, all through the
 * board's files in debugfs.
 */

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "chips.h"

static const struct {
	const char *driver;
	const char *parts;
} families[] = {
	[FAMILY_MAX6964] = { "leds-max6964", "max6964 max6965" },
	[FAMILY_MAX6946] = { "leds-max6946", "max6946 max6947" },
	[FAMILY_MAX6959] = { "max6959", "max6958 max6959" },
	[FAMILY_MAX7219] = { "max7219", "max7219 max7221" },
	/* Every other part is a shift register. */
	[FAMILY_MAX6971] = { "leds-max6971" },
};

static enum family family_of(const char *part)
{
	enum family family = 0;

	while (families[family].parts && !strstr(families[family].parts, part))
		family++;

	return family;
}

/* Return: NULL after the last chip. */
struct chip *chip_at(int index)
{
	const char *info = text(BOARD "/%d/info", index);
	struct chip *chip;

	if (!exists(info))
		return NULL;

	chip = calloc(1, sizeof(*chip));
	if (!chip || sscanf(get(info), "%63s %15s %d %d %3s %31s", chip->node, chip->part,
			    &chip->outputs, &chip->full, chip->bus, chip->device) != 6)
		die("cannot make sense of %s", info);

	snprintf(chip->dir, sizeof(chip->dir), BOARD "/%d", index);
	copy_text(chip->sysfs, sizeof(chip->sysfs),
		  text("/sys/bus/%s/devices/%s", chip->bus, chip->device));
	chip->family = family_of(chip->part);
	chip->driver = families[chip->family].driver;
	chip->control = -1;

	return chip;
}

static int sim_args(struct chip *chip, const char *fmt, va_list args)
{
	char commands[256];
	int length = vsnprintf(commands, sizeof(commands), fmt, args);

	if (chip->control < 0)
		chip->control = open(text("%s/control", chip->dir), O_WRONLY);

	if (length >= sizeof(commands) || write(chip->control, commands, length) != length)
		return -EINVAL;

	return 0;
}

int try_sim(struct chip *chip, const char *fmt, ...)
{
	va_list args;
	int ret;

	va_start(args, fmt);
	ret = sim_args(chip, fmt, args);
	va_end(args);

	return ret;
}

void sim(struct chip *chip, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	if (sim_args(chip, fmt, args))
		die("%s does not take \"%s\"", chip->node, fmt);
	va_end(args);
}

/* Waits until the drivers have written all that was asked of them. */
void settle(void)
{
	static int fd = -1;

	if (fd < 0)
		fd = open(text(BOARD "/%s", __func__), O_WRONLY);
	if (write(fd, "1", 1) != 1)
		die("cannot wait for the bus: %s", strerror(errno));
}

const char *attr(struct chip *chip, const char *file)
{
	return text("%s/%s", chip->sysfs, file);
}

bool is_bound(struct chip *chip)
{
	return exists(attr(chip, "driver"));
}

/* @file is "outputs" for now, or "asleep" for the end of the last suspend. */
void look(struct chip *chip, const char *file, struct sim_light *lights)
{
	get_bytes(text("%s/%s", chip->dir, file), lights, chip->outputs * sizeof(*lights));
}

struct sim_stats stats(struct chip *chip)
{
	struct sim_stats counters;

	get_bytes(text("%s/%s", chip->dir, __func__), &counters, sizeof(counters));

	return counters;
}
