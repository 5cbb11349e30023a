// SPDX-License-Identifier: GPL-2.0-only
/* Compiles if guard(mutex) exists. */

#include <linux/cleanup.h>
#include <linux/mutex.h>

void *probe = class_mutex_constructor;
