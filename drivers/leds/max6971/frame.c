// SPDX-License-Identifier: GPL-2.0-only
/*
 * The frame file of a MAX6971 chain: a bit for each output, with output 0 in bit 0
 * of byte 0.
 */

#include <linux/device.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "max6971.h"

static ssize_t frame_read(struct file *file, struct kobject *kobj, const struct bin_attribute *attr,
			  char *buf, loff_t offset, size_t count)
{
	struct max6971 *priv = to_max6971(dev_get_drvdata(kobj_to_dev(kobj)));
	__le64 lit[MAX6971_MAX_LENGTH / sizeof(u64)];

	if (offset >= priv->length)
		return 0;

	count = min_t(size_t, count, priv->length - offset);
	max69xx_get_outputs(&priv->chip, lit);
	memcpy(buf, (u8 *)lit + offset, count);

	return count;
}

static ssize_t frame_write(struct file *file, struct kobject *kobj,
			   const struct bin_attribute *attr, char *buf, loff_t offset, size_t count)
{
	struct max6971 *priv = to_max6971(dev_get_drvdata(kobj_to_dev(kobj)));
	__le64 *lit, all[MAX6971_MAX_LENGTH / sizeof(u64)] = { };
	u32 misalignment;
	int ret;

	/* A program may write frame after frame without seeking back. */
	div_u64_rem(offset, priv->length, &misalignment);
	if (count != priv->length || misalignment)
		return -EINVAL;

	lit = kzalloc(sizeof(all), GFP_KERNEL);
	if (!lit)
		return -ENOMEM;

	memset(all, 0xff, count);
	memcpy(lit, buf, count);
	ret = max69xx_outputs_written(&priv->chip, all, lit, true);
	kfree(lit);
	if (ret)
		return ret;

	return count;
}

/* With a size, sysfs would cut a write that is too long down to a valid one. */
static const BIN_ATTR_RW(frame, 0);

const struct bin_attribute *const max6971_attrs[] = {
	&bin_attr_frame,
	NULL
};
