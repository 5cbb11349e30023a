// SPDX-License-Identifier: GPL-2.0-only
/* Compiles if binary attributes and their callbacks take const pointers. */

#include <linux/sysfs.h>

const struct bin_attribute *const *attributes;
ssize_t (*callback)(struct file *file, struct kobject *kobj, const struct bin_attribute *attr,
		    char *buf, loff_t offset, size_t count);

void probe(struct attribute_group *group, struct bin_attribute *attr)
{
	group->bin_attrs = attributes;
	attr->read = callback;
}
