// SPDX-License-Identifier: GPL-2.0-only

#include <linux/regulator/consumer.h>

void *probe = devm_regulator_get_enable_optional;
