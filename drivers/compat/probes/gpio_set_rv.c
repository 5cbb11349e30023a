// SPDX-License-Identifier: GPL-2.0-only
/* Compiles if a gpio_chip has the set_rv() and set_multiple_rv() callbacks. */

#include <linux/gpio/driver.h>

size_t probe = offsetof(struct gpio_chip, set_rv) + offsetof(struct gpio_chip, set_multiple_rv);
