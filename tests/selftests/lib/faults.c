// SPDX-License-Identifier: GPL-2.0-only

#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "faults.h"

/* Resets the chip between two transfers, and starts its counters afresh. */
void brown_out(struct chip *chip)
{
	settle();
	sim(chip, "power 0; power 1; clear");
}

/* A read may fail, as the bus may, and some of the paths are folders. */
static int read_files(const char *pattern)
{
	char page[4096];
	int count = 0, i;
	glob_t found;

	if (glob(pattern, GLOB_NOSORT, NULL, &found))
		return 0;

	for (i = 0; i < found.gl_pathc; i++) {
		int fd = open(found.gl_pathv[i], O_RDONLY);

		count += read(fd, page, sizeof(page)) > 0;
		close(fd);
	}
	globfree(&found);

	return count;
}

/* Reads what a backup or a bug report would, but for the kernel's lists of triggers. */
void read_every_file(struct chip *chip)
{
	static const char *const patterns[] = {
		"*", "leds/*/brightness", "leds/*/multi_*", "linedisp.*/*", "zone-*/*", "*/nvmem",
	};
	int count = 0, i;

	for (i = 0; i < ARRAY_SIZE(patterns); i++)
		count += read_files(attr(chip, patterns[i]));
	read_files(text("/sys/kernel/debug/regmap/%s/registers", chip->device));
	if (!count)
		die("%s has no file to read", chip->node);
}

/* Return: the chip's messages in log_read(), without their prefix. */
const char *log_of(struct chip *chip)
{
	static char messages[1 << 16];
	const char *next = log_read(), *prefix = text(" %s: ", chip->device);
	char *end = messages;

	*end = '\0';
	while ((next = strstr(next, prefix))) {
		next += strlen(prefix);
		end += sprintf(end, "%.*s\n", (int)strcspn(next, "\n"), next);
	}

	return messages;
}

int occurrences(const char *haystack, const char *needle)
{
	int count = 0;

	for (; (haystack = strstr(haystack, needle)); haystack++)
		count++;

	return count;
}
