// SPDX-License-Identifier: GPL-2.0-only
/*
 * A chip's lines, through the GPIO character device. As there, a request's masks
 * and values have a bit for each of its lines, in rising order.
 */

#include <errno.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "board.h"

const char *gpiochip(struct chip *chip)
{
	return text("/dev%s", strrchr(find_path(attr(chip, "gpiochip*")), '/'));
}

static int gpio_ioctl(struct chip *chip, unsigned long request, void *argument)
{
	int fd = open(gpiochip(chip), O_RDWR), ret;

	if (fd < 0)
		return -errno;
	ret = ioctl(fd, request, argument) ? -errno : 0;
	close(fd);

	return ret;
}

int gpio_count(struct chip *chip)
{
	struct gpiochip_info info;

	return gpio_ioctl(chip, GPIO_GET_CHIPINFO_IOCTL, &info) ?: (int)info.lines;
}

const char *gpio_name(struct chip *chip, int line)
{
	struct gpio_v2_line_info info = { .offset = line };

	if (gpio_ioctl(chip, GPIO_V2_GET_LINEINFO_IOCTL, &info))
		die("%s has no line %d", chip->node, line);

	return text("%s", info.name);
}

/* Bit 0 of @lines is line @first. Return: a descriptor, or a negative errno. */
int gpio_request(struct chip *chip, int first, __u64 lines, __u64 flags, __u64 values)
{
	struct gpio_v2_line_request request = { .consumer = "held-line", .config.flags = flags };
	int i;

	for (i = 0; i < 64; i++)
		if (lines & BIT(i))
			request.offsets[request.num_lines++] = first + i;

	if (flags & GPIO_V2_LINE_FLAG_OUTPUT) {
		request.config.num_attrs = 1;
		request.config.attrs[0].attr.id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES;
		request.config.attrs[0].attr.values = values;
		request.config.attrs[0].mask = UINT64_MAX >> (64 - request.num_lines);
	}

	return gpio_ioctl(chip, GPIO_V2_GET_LINE_IOCTL, &request) ?: request.fd;
}

int gpio_output(struct chip *chip, __u64 lines, __u64 values)
{
	return gpio_request(chip, 0, lines, GPIO_V2_LINE_FLAG_OUTPUT, values);
}

int gpio_input(struct chip *chip, __u64 lines)
{
	return gpio_request(chip, 0, lines, GPIO_V2_LINE_FLAG_INPUT, 0);
}

int gpio_set(int fd, __u64 mask, __u64 values)
{
	struct gpio_v2_line_values request = { .bits = values, .mask = mask };

	return ioctl(fd, GPIO_V2_LINE_SET_VALUES_IOCTL, &request) ? -errno : 0;
}

int gpio_get(int fd, __u64 mask)
{
	struct gpio_v2_line_values request = { .mask = mask };

	return ioctl(fd, GPIO_V2_LINE_GET_VALUES_IOCTL, &request) ? -errno : (int)request.bits;
}
