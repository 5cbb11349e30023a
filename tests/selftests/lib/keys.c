// SPDX-License-Identifier: GPL-2.0-only
/*
 * Key events, through evdev.
 */

#include <errno.h>
#include <fcntl.h>
#include <linux/input.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "board.h"

/* @sysfs is the directory of the input device's parent. */
const char *event_device(const char *sysfs)
{
	return text("/dev/input%s", strrchr(find_path(text("%s/input/input*/event*", sysfs)), '/'));
}

int keys_open(const char *sysfs)
{
	int fd = open(event_device(sysfs), O_RDONLY | O_NONBLOCK);

	if (fd < 0)
		die("cannot open the keys of %s: %s", sysfs, strerror(errno));

	return fd;
}

/* Return: what has happened, as in "+2 *2 -2 " for a press, a repeat and a release. */
const char *keys_read(int fd)
{
	struct input_event event;
	char events[4096] = "";
	size_t size = 0;

	while (size < sizeof(events) - 8 && read(fd, &event, sizeof(event)) > 0) {
		if (event.type == EV_SYN && event.code == SYN_DROPPED)
			die("key events were dropped");
		if (event.type == EV_KEY)
			size += sprintf(events + size, "%c%d ", "-+*"[event.value], event.code);
	}

	return text("%s", events);
}

int keys_down(int fd)
{
	unsigned char bits[KEY_CNT / 8] = { };
	int count = 0, i;

	if (ioctl(fd, EVIOCGKEY(sizeof(bits)), bits) < 0)
		die("cannot read the keys' state: %s", strerror(errno));
	for (i = 0; i < sizeof(bits); i++)
		count += __builtin_popcount(bits[i]);

	return count;
}
