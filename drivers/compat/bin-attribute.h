/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Included in the sources that have a binary attribute, for kernels whose callbacks take a
 * struct bin_attribute that is not const. The callbacks get wrappers, because a cast would
 * fail control-flow integrity checks.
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

/*
 * Users write "static const" before this macro. The first line is a declaration that takes
 * up those words, so that the wrappers can follow.
 */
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
