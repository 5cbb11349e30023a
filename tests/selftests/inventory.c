// SPDX-License-Identifier: GPL-2.0-only
/*
 * Lists what a script or a program can rely on, for each chip on the board, a fact
 * a line. tests/release/suite.sh compares the list with that of each release.
 */

#include <fcntl.h>
#include <glob.h>
#include <linux/input.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "board.h"

static const char *last_part(const char *path)
{
	return strrchr(path, '/') + 1;
}

static void visit_paths(struct chip *chip, const char *pattern,
			void (*visit)(struct chip *, const char *))
{
	glob_t found;
	size_t i;

	if (glob(attr(chip, pattern), 0, NULL, &found))
		return;
	for (i = 0; i < found.gl_pathc; i++)
		visit(chip, found.gl_pathv[i]);
	globfree(&found);
}

static void list_led(struct chip *chip, const char *dir)
{
	printf("@ %s led %s is %d of %d\n", chip->device, last_part(dir),
	       get_int(text("%s/brightness", dir)), get_int(text("%s/max_brightness", dir)));
	if (exists(text("%s/multi_index", dir)))
		printf("@ %s led %s has the colours %s\n", chip->device, last_part(dir),
		       get(text("%s/multi_index", dir)));
}

static void list_outputs(struct chip *chip, const char *dir)
{
	const char *name = last_part(dir);
	__u64 before;

	if (strstr(name, "dimmer"))
		return;

	put(text("%s/brightness", dir), "0");
	settle();
	before = lit(chip);
	put(text("%s/brightness", dir), "%d", get_int(text("%s/max_brightness", dir)));
	settle();
	printf("@ %s led %s lights 0x%llx\n", chip->device, name, lit(chip) & ~before);
}

static void list_file(struct chip *chip, const char *path)
{
	static const char *const kernels[] = { "uevent", "modalias", "name", "driver_override" };
	const char *name = last_part(path);
	struct stat status;
	int i;

	if (lstat(path, &status) || !S_ISREG(status.st_mode))
		return;
	for (i = 0; i < ARRAY_SIZE(kernels); i++)
		if (!strcmp(name, kernels[i]))
			return;

	printf("@ %s file %s has mode %o\n", chip->device, path + strlen(chip->sysfs) + 1,
	       status.st_mode & 0777);
}

static void list_lines(struct chip *chip, const char *dir)
{
	int line, fd;

	for (line = 0; line < gpio_count(chip); line++) {
		__u64 before = lit(chip);

		fd = gpio_output(chip, BIT(line), 0);
		if (fd < 0) {
			printf("@ %s line %d is not free\n", chip->device, line);
			continue;
		}
		printf("@ %s line %d pulls 0x%llx low\n", chip->device, line, lit(chip) & ~before);
		close(fd);
	}
}

static void list_keys(struct chip *chip, const char *dir)
{
	int fd = keys_open(chip->sysfs), key;

	printf("@ %s key device is %s\n", chip->device, get(text("%s/name", dir)));
	for (key = 0; key < SIM_NUM_KEYS; key++) {
		sim(chip, "key %d 1", key);
		sleep_ms(200);
		sim(chip, "key %d 0", key);
		sleep_ms(200);
		printf("@ %s key %d gives [%s]\n", chip->device, key, keys_read(fd));
	}
	close(fd);
}

static void list_text(struct chip *chip, const char *path)
{
	static const char *const messages[] = { "", "AbC", "1.2.3.4.", "12:34", "-5\xc2\xb0" };
	int i;

	printf("@ %s text at boot lights 0x%llx\n", chip->device, lit(chip));
	for (i = 0; i < ARRAY_SIZE(messages); i++) {
		put(path, "%s\n", messages[i]);
		settle();
		printf("@ %s text \"%s\" lights 0x%llx\n", chip->device, messages[i], lit(chip));
	}
}

int main(void)
{
	struct chip *chip;
	int i;

	for (i = 0; (chip = chip_at(i)); i++) {
		printf("@ %s chip %s is %s\n", chip->device, chip->part,
		       is_bound(chip) ? "bound" : "not bound");
		visit_paths(chip, "leds/*", list_led);
		visit_paths(chip, "leds/*", list_outputs);
		visit_paths(chip, "*", list_file);
		visit_paths(chip, "linedisp.*/*", list_file);
		visit_paths(chip, "*/nvmem", list_file);
		visit_paths(chip, "gpiochip*", list_lines);
		visit_paths(chip, "input/input*", list_keys);
		visit_paths(chip, "linedisp.*/message", list_text);
	}

	return 0;
}
