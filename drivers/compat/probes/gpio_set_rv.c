// SPDX-License-Identifier: GPL-2.0-only

#include <linux/gpio/driver.h>

size_t probe = offsetof(struct gpio_chip, set_rv) + offsetof(struct gpio_chip, set_multiple_rv);
