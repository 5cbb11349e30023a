// SPDX-License-Identifier: GPL-2.0-only

#include <linux/build_bug.h>
#include <linux/export.h>

/* Compiles if _EXPORT_SYMBOL() takes the licence. Older kernels take a section's suffix. */
#undef _EXPORT_SYMBOL
#define _EXPORT_SYMBOL(sym, license) static_assert(sizeof(license) == sizeof("GPL"), #sym)

int probe;
EXPORT_SYMBOL_GPL(probe);
