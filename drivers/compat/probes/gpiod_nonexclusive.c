// SPDX-License-Identifier: GPL-2.0-only

#include <linux/gpio/consumer.h>

int probe = GPIOD_FLAGS_BIT_NONEXCLUSIVE;
