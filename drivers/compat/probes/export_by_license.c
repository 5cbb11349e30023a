// SPDX-License-Identifier: GPL-2.0-only

#include <linux/build_bug.h>
#include <linux/export.h>

/* Older kernels take the suffix of a section's name in place of the licence. */
#undef _EXPORT_SYMBOL
#define _EXPORT_SYMBOL(sym, license) static_assert(sizeof(license) == sizeof("GPL"), #sym)

int probe;
EXPORT_SYMBOL_GPL(probe);
