// SPDX-License-Identifier: GPL-2.0-only
/*
 * Swaps the module max6959: mainline's and ours have the same name.
 */

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "board.h"

static void load(const char *pattern)
{
	int fd = open(find_path(text("/lib/modules/*/%s", pattern)), O_RDONLY);

	if (syscall(SYS_finit_module, fd, "", 0) && errno != EEXIST)
		die("cannot insert %s: %s", pattern, strerror(errno));
	close(fd);
}

void use_max6959(bool mainline)
{
	if (syscall(SYS_delete_module, "max6959", 0))
		die("cannot remove max6959: %s", strerror(errno));

	if (mainline)
		load("kernel/drivers/auxdisplay/line-display.ko");
	load(mainline ? "kernel/drivers/auxdisplay/max6959.ko" : "updates/max6959.ko");
}
