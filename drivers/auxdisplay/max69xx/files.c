// SPDX-License-Identifier: GPL-2.0-only
/*
 * The files in the chip's own directory: frame, picture with width and height, and
 * display_test.
 */

#include <linux/device.h>
#include <linux/kernfs.h>
#include <linux/kstrtox.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/sched/signal.h>
#include <linux/seq_file.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "internal.h"

static ssize_t frame_read(struct file *file, struct kobject *kobj, const struct bin_attribute *attr,
			  char *buf, loff_t offset, size_t count)
{
	struct max69xx_display *display = max69xx_display_of(kobj_to_dev(kobj));
	size_t size = max69xx_frame_size(display), last = (size - 1) / sizeof(u64);
	ssize_t ret;

	if (mutex_lock_interruptible(&display->lock))
		return -ERESTARTSYS;

	max69xx_get_outputs(display->chip, display->lit);
	display->lit[last] &= display->all[last];
	ret = memory_read_from_buffer(buf, count, &offset, display->lit, size);
	mutex_unlock(&display->lock);

	return ret;
}

static ssize_t frame_write(struct file *file, struct kobject *kobj,
			   const struct bin_attribute *attr, char *buf, loff_t offset, size_t count)
{
	struct max69xx_display *display = max69xx_display_of(kobj_to_dev(kobj));
	size_t size = max69xx_frame_size(display);
	u32 misalignment;
	int ret;

	/* A program may write frame after frame without seeking back. */
	div_u64_rem(offset, size, &misalignment);
	if (count != size || misalignment) {
		dev_warn_ratelimited(display->chip->dev,
				     "frame: a write needs %zu bytes, all at once; this one has %zu, from byte %u\n",
				     size, count, misalignment);
		return -EINVAL;
	}

	if (mutex_lock_interruptible(&display->lock))
		return -ERESTARTSYS;

	max69xx_text_end(display);
	memcpy(display->lit, buf, size);
	ret = max69xx_outputs_written(display->chip, display->all, display->lit, true);
	mutex_unlock(&display->lock);
	if (ret)
		return ret;

	return count;
}

/* With a size, sysfs would cut a write that is too long down to a valid one. */
static const BIN_ATTR_RW(frame, 0);

static ssize_t picture_read(struct file *file, struct kobject *kobj,
			    const struct bin_attribute *attr, char *buf, loff_t offset,
			    size_t count)
{
	struct max69xx_display *display = max69xx_display_of(kobj_to_dev(kobj));
	ssize_t ret;

	if (mutex_lock_interruptible(&display->lock))
		return -ERESTARTSYS;

	max69xx_get_outputs(display->chip, display->lit);
	max69xx_matrix_decode(&display->matrix, display->lit, display->canvas);
	ret = memory_read_from_buffer(buf, count, &offset, display->canvas,
				      max69xx_picture_size(&display->matrix));
	mutex_unlock(&display->lock);

	return ret;
}

static int max69xx_show_picture(struct max69xx_display *display, const u8 *picture)
{
	max69xx_text_end(display);
	max69xx_matrix_encode(&display->matrix, picture, display->lit);

	return max69xx_outputs_written(display->chip, display->own, display->lit, true);
}

/*
 * sysfs tells of no open and no close, and a new open may get the struct file of one that
 * was closed. So the open file that begins a picture is marked with a number, in a field
 * that kernfs clears at each open and that sysfs does not use.
 */
static void **max69xx_mark_of(struct file *file)
{
	struct seq_file *seq = file->private_data;
	struct kernfs_open_file *open = seq->private;

	return &open->priv;
}

/* There is one place for an unfinished picture, which its last piece then shows. */
static int max69xx_add_to_picture(struct max69xx_display *display, struct file *file,
				  const u8 *bytes, size_t start, size_t count)
{
	struct device *dev = display->chip->dev;
	void **mark = max69xx_mark_of(file);
	int ret;

	if (start && (*mark != (void *)display->num_begun || start > display->num_partial)) {
		dev_notice_ratelimited(dev, "picture: another writer or a seek has lost the first %zu bytes of this one\n",
				       start);
		return -EBUSY;
	}
	if (!start && display->num_partial)
		dev_notice_ratelimited(dev, "picture: one was dropped after %zu of its %zu bytes\n",
				       display->num_partial,
				       max69xx_picture_size(&display->matrix));
	display->num_begun += !start;
	*mark = (void *)display->num_begun;

	memcpy(display->partial + start, bytes, count);
	display->num_partial = start + count;
	if (display->num_partial < max69xx_picture_size(&display->matrix))
		return 0;

	/* After an error the same write may be tried again. */
	ret = max69xx_show_picture(display, display->partial);
	display->num_partial = ret ? start : 0;

	return ret;
}

static int max69xx_write_piece(struct max69xx_display *display, struct file *file,
			       const u8 *bytes, size_t start, size_t count)
{
	int ret;

	if (mutex_lock_interruptible(&display->lock))
		return -ERESTARTSYS;

	if (count == max69xx_picture_size(&display->matrix))
		ret = max69xx_show_picture(display, bytes);
	else
		ret = max69xx_add_to_picture(display, file, bytes, start, count);
	mutex_unlock(&display->lock);

	return ret;
}

/*
 * One write may hold thousands of pictures, each of which waits for the bus. So it ends
 * with a short count at a signal, which is also how a suspend freezes the writer.
 */
static ssize_t picture_write(struct file *file, struct kobject *kobj,
			     const struct bin_attribute *attr, char *buf, loff_t offset,
			     size_t count)
{
	struct max69xx_display *display = max69xx_display_of(kobj_to_dev(kobj));
	size_t size = max69xx_picture_size(&display->matrix), done = 0, piece;
	u32 start;
	int ret;

	div_u64_rem(offset, size, &start);
	do {
		piece = min(count - done, size - start);
		ret = max69xx_write_piece(display, file, buf + done, start, piece);
		if (ret)
			return done ? (ssize_t)done : ret;
		done += piece;
		start = 0;
	} while (done < count && !signal_pending(current));

	return done;
}

/* With a size, the stream would end after one picture. */
static const BIN_ATTR_RW(picture, 0);

static ssize_t width_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", max69xx_display_of(dev)->matrix.width);
}
static DEVICE_ATTR_RO(width);

static ssize_t height_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", max69xx_display_of(dev)->matrix.height);
}
static DEVICE_ATTR_RO(height);

static ssize_t display_test_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", max69xx_get_setting(dev_get_drvdata(dev), MAX69XX_SET_TEST));
}

static ssize_t display_test_store(struct device *dev, struct device_attribute *attr,
				  const char *buf, size_t count)
{
	unsigned int test;

	if (kstrtouint(buf, 10, &test) || test > 1)
		return -EINVAL;

	max69xx_setting_written(dev_get_drvdata(dev), MAX69XX_SET_TEST, U32_MAX, test);

	return count;
}
static DEVICE_ATTR_RW(display_test);

static struct attribute *max69xx_size_attrs[] = {
	&dev_attr_width.attr,
	&dev_attr_height.attr,
	NULL
};

static struct attribute *max69xx_test_attrs[] = {
	&dev_attr_display_test.attr,
	NULL
};

static const struct attribute_group max69xx_size_group = { .attrs = max69xx_size_attrs };
static const struct attribute_group max69xx_test_group = { .attrs = max69xx_test_attrs };

static void max69xx_remove_bin_files(void *dev)
{
	device_remove_bin_file(dev, &bin_attr_picture);
	device_remove_bin_file(dev, &bin_attr_frame);
}

int max69xx_add_files(struct max69xx_display *display)
{
	struct device *dev = display->chip->dev;
	int ret;

	ret = device_create_bin_file(dev, &bin_attr_frame);
	if (ret)
		return ret;

	ret = devm_add_action_or_reset(dev, max69xx_remove_bin_files, dev);
	if (ret)
		return ret;

	if (display->info->has_test) {
		ret = devm_device_add_group(dev, &max69xx_test_group);
		if (ret)
			return ret;
	}

	if (!display->matrix.width)
		return 0;

	ret = device_create_bin_file(dev, &bin_attr_picture);
	if (ret)
		return ret;

	return devm_device_add_group(dev, &max69xx_size_group);
}
