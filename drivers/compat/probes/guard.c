// SPDX-License-Identifier: GPL-2.0-only

#include <linux/cleanup.h>
#include <linux/mutex.h>

void *probe = class_mutex_constructor;
