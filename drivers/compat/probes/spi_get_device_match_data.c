// SPDX-License-Identifier: GPL-2.0-only

#include <linux/spi/spi.h>

void *probe = spi_get_device_match_data;
