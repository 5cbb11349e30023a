// SPDX-License-Identifier: GPL-2.0-only
/* Compiles if gpiod_set_value_cansleep() returns an error code. */

#include <linux/gpio/consumer.h>

int (*probe)(struct gpio_desc *desc, int value) = gpiod_set_value_cansleep;
