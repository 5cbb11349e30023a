// SPDX-License-Identifier: GPL-2.0-only
/*
 * The check for the simulated board, the run's settings, seeded random
 * numbers and the kernel's log.
 */

#include <errno.h>
#include <fcntl.h>
#include <kselftest.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "board.h"

static __thread __u64 random_state = 1;
static int kernel_log = -1;

/* Runs before main() in every test program, and skips the program if there is no board. */
static __attribute__((constructor)) void skip_without_board(void)
{
	if (access(BOARD, R_OK))
		ksft_exit_skip("needs root on the simulated board of \"make shell\": %s: %s\n",
			       BOARD, strerror(errno));
}

/* Whether the guest's own work takes time, so that any step may come late. */
bool real_time(void)
{
	return getenv("REAL_TIME");
}

unsigned int setting(const char *name, unsigned int fallback)
{
	const char *value = getenv(name);

	return value ? strtoul(value, NULL, 0) : fallback;
}

void seed(__u64 value)
{
	random_state = value + 1000 * setting("SEED", 0);
}

/* Return: a number below @count, from a linear congruential generator's high bits. */
unsigned int pick(unsigned int count)
{
	random_state = random_state * 6364136223846793005ULL + 1442695040888963407ULL;

	return (random_state >> 33) % count;
}

/* From now on, log_read() gives what the kernel logs. */
void log_skip(void)
{
	if (kernel_log < 0)
		kernel_log = open("/dev/kmsg", O_RDONLY | O_NONBLOCK);
	if (kernel_log < 0 || lseek(kernel_log, 0, SEEK_END) < 0)
		die("cannot open the kernel's log: %s", strerror(errno));
}

const char *log_read(void)
{
	static char log[1 << 16];
	char record[2048];
	size_t size = 0;
	ssize_t count;

	log[0] = '\0';
	while ((count = read(kernel_log, record, sizeof(record) - 1)) > 0) {
		const char *message;

		record[count] = '\0';
		message = strchr(record, ';') + 1;
		if (size + count < sizeof(log))
			size += sprintf(log + size, "%.*s\n", (int)strcspn(message, "\n"), message);
	}

	return log;
}
