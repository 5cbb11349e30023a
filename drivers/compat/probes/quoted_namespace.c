// SPDX-License-Identifier: GPL-2.0-only
/* Compiles if MODULE_IMPORT_NS() takes its namespace in quotes. */

#include <linux/module.h>

#undef MODULE_INFO
#define MODULE_INFO(tag, info) static_assert(sizeof(info) == sizeof("NS"), #tag)

MODULE_IMPORT_NS("NS");
