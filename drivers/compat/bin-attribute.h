/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * For the sources with a binary attribute: kernels where those are not const.
 * The callbacks get wrappers, as a cast would trip control-flow integrity checks.
 */

#ifndef HAVE_CONST_BIN_ATTRIBUTE
#include <linux/sysfs.h>

#define COMPAT_BIN_CALLBACK(callback)							\
	static ssize_t compat_##callback(struct file *file, struct kobject *kobj,	\
					 struct bin_attribute *attr, char *buf,		\
					 loff_t offset, size_t count)			\
	{										\
		return callback(file, kobj, attr, buf, offset, count);			\
	}

/* The first line takes up the "static const" in front of the macro. */
#undef BIN_ATTR_RW
#define BIN_ATTR_RW(_name, _size)				\
	struct bin_attribute bin_attr_##_name;			\
	COMPAT_BIN_CALLBACK(_name##_read)			\
	COMPAT_BIN_CALLBACK(_name##_write)			\
	static const struct bin_attribute bin_attr_##_name = {	\
		.attr = { .name = #_name, .mode = 0644 },	\
		.size = (_size),				\
		.read = compat_##_name##_read,			\
		.write = compat_##_name##_write,		\
	}
#endif
