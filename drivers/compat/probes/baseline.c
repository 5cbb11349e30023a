// SPDX-License-Identifier: GPL-2.0-only
/* Compiles if the kernel is Linux 6.1 or later. */

#include <linux/regulator/consumer.h>

void *probe = devm_regulator_get_enable_optional;
