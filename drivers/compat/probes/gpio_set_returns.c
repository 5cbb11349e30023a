// SPDX-License-Identifier: GPL-2.0-only
/* Compiles if a gpio_chip's set() callback returns an error code. */

#include <linux/gpio/driver.h>

int (*callback)(struct gpio_chip *gc, unsigned int offset, int value);

void probe(struct gpio_chip *gc)
{
	gc->set = callback;
}
