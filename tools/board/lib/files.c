// SPDX-License-Identifier: GPL-2.0-only
/*
 * Helpers for the programs in the guest: reading and writing small files, temporary strings,
 * and sleeping.
 */

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "chips.h"

#define TEXT_SIZE	4200
#define TEXT_SLOTS	16

void die(const char *fmt, ...)
{
	va_list args;

	fflush(stdout);
	va_start(args, fmt);
	fputs("# ", stderr);
	vfprintf(stderr, fmt, args);
	fputc('\n', stderr);
	va_end(args);
	_exit(1);
}

/* Short-lived: a string lasts until a few more have been made. */
static char *text_slot(void)
{
	static __thread char slots[TEXT_SLOTS][TEXT_SIZE];
	static __thread unsigned int next;

	return slots[next++ % TEXT_SLOTS];
}

const char *text(const char *fmt, ...)
{
	char *slot = text_slot();
	va_list args;

	va_start(args, fmt);
	vsnprintf(slot, TEXT_SIZE, fmt, args);
	va_end(args);

	return slot;
}

void copy_text(char *to, size_t size, const char *from)
{
	if (snprintf(to, size, "%s", from) >= size)
		die("\"%s\" is too long", from);
}

/* Return: 0, or a negative errno. */
int try_write(const char *path, const void *data, size_t size)
{
	int fd = open(path, O_WRONLY), ret = 0;

	if (fd < 0)
		return -errno;
	if (write(fd, data, size) < 0)
		ret = -errno;
	close(fd);

	return ret;
}

static int put_args(const char *path, const char *fmt, va_list args)
{
	char value[TEXT_SIZE];

	return try_write(path, value, vsnprintf(value, sizeof(value), fmt, args));
}

int try_put(const char *path, const char *fmt, ...)
{
	va_list args;
	int ret;

	va_start(args, fmt);
	ret = put_args(path, fmt, args);
	va_end(args);

	return ret;
}

void put(const char *path, const char *fmt, ...)
{
	va_list args;
	int ret;

	va_start(args, fmt);
	ret = put_args(path, fmt, args);
	va_end(args);
	if (ret)
		die("cannot write %s: %s", path, strerror(-ret));
}

size_t get_bytes(const char *path, void *data, size_t size)
{
	int fd = open(path, O_RDONLY);
	size_t total = 0;
	ssize_t count = 0;

	while (fd >= 0 && total < size && (count = read(fd, data + total, size - total)) > 0)
		total += count;
	if (fd < 0 || count < 0)
		die("cannot read %s: %s", path, strerror(errno));
	close(fd);

	return total;
}

/* Return: the file's text without its last newline. */
const char *get(const char *path)
{
	char *slot = text_slot();
	size_t size = get_bytes(path, slot, TEXT_SIZE - 1);

	slot[size - (size && slot[size - 1] == '\n')] = '\0';

	return slot;
}

int get_int(const char *path)
{
	return atoi(get(path));
}

bool exists(const char *path)
{
	return !access(path, F_OK);
}

/* Return: the first match, or a path that does not exist. */
const char *find_path(const char *pattern)
{
	glob_t found;

	if (glob(pattern, 0, NULL, &found))
		return pattern;
	pattern = text("%s", found.gl_pathv[0]);
	globfree(&found);

	return pattern;
}

int count_paths(const char *pattern)
{
	glob_t found;
	int count;

	if (glob(pattern, 0, NULL, &found))
		return 0;
	count = found.gl_pathc;
	globfree(&found);

	return count;
}

__u64 now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return now.tv_sec * 1000 * MS + now.tv_nsec;
}

void sleep_until(__u64 ns)
{
	struct timespec end = { ns / (1000 * MS), ns % (1000 * MS) };

	while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &end, NULL) == EINTR)
		;
}

void sleep_ms(unsigned int ms)
{
	sleep_until(now_ns() + ms * MS);
}
