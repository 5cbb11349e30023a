// SPDX-License-Identifier: GPL-2.0-only

#include <linux/i2c.h>

void *probe = i2c_get_match_data;
