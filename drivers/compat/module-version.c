// SPDX-License-Identifier: GPL-2.0-only
/*
 * DKMS puts a module ahead of the kernel's own of that name only if it has a higher
 * version, and the kernel's max6959 has none.
 */

#include <linux/module.h>

MODULE_VERSION(MAX69XX_VERSION);
