// SPDX-License-Identifier: GPL-2.0-only
/*
 * The sysfs files that are not about text, and which files each directory gets. The chip has
 * frame and display_test, and each zone of a matrix has picture, width and height.
 */

#include <linux/device.h>
#include <linux/err.h>
#include <linux/kernfs.h>
#include <linux/kstrtox.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/sched/signal.h>
#include <linux/seq_file.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "internal.h"

/* Gives @outputs the values in display->lit in place of any text, and waits for the chip. */
static int max69xx_show_outputs(struct max69xx_display *display, const __le64 *outputs)
{
	if (max69xx_end_texts(display, outputs))
		max69xx_scroll_update(display);

	return max69xx_outputs_written(display->chip, outputs, display->lit, true);
}

static ssize_t frame_read(struct file *file, struct kobject *kobj, const struct bin_attribute *attr,
			  char *buf, loff_t offset, size_t count)
{
	struct max69xx_display *display = max69xx_zone_of(kobj_to_dev(kobj))->display;
	unsigned int last = max69xx_num_words(display->chip) - 1;
	ssize_t ret;

	ret = max69xx_display_lock(display);
	if (ret)
		return ret;

	/* The core also reports pins that are no outputs, such as a MAX6959's IRQ. */
	max69xx_get_outputs(display->chip, display->lit);
	display->lit[last] &= display->all[last];
	ret = memory_read_from_buffer(buf, count, &offset, display->lit,
				      max69xx_frame_size(display));
	mutex_unlock(&display->lock);

	return ret;
}

static ssize_t frame_write(struct file *file, struct kobject *kobj,
			   const struct bin_attribute *attr, char *buf, loff_t offset, size_t count)
{
	struct max69xx_display *display = max69xx_zone_of(kobj_to_dev(kobj))->display;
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

	ret = max69xx_display_lock(display);
	if (ret)
		return ret;

	memcpy(display->lit, buf, size);
	ret = max69xx_show_outputs(display, display->all);
	mutex_unlock(&display->lock);
	if (ret)
		return ret;

	return count;
}

/* The attribute has no size, or sysfs would cut a write that is too long down to a valid one. */
static const BIN_ATTR_RW(frame, 0);

static size_t max69xx_zone_picture_size(const struct max69xx_zone *zone)
{
	return max69xx_picture_size(zone->area.width, zone->area.height);
}

static ssize_t picture_read(struct file *file, struct kobject *kobj,
			    const struct bin_attribute *attr, char *buf, loff_t offset,
			    size_t count)
{
	struct max69xx_zone *zone = max69xx_zone_of(kobj_to_dev(kobj));
	size_t size = max69xx_zone_picture_size(zone);
	struct max69xx_display *display = zone->display;
	u8 *picture;
	ssize_t ret;

	picture = kmalloc(size, GFP_KERNEL);
	if (!picture)
		return -ENOMEM;

	ret = max69xx_display_lock(display);
	if (!ret) {
		max69xx_get_outputs(display->chip, display->lit);
		max69xx_matrix_decode(&display->matrix, display->lit, display->canvas);
		max69xx_area_copy(&display->matrix, &zone->area, display->canvas, picture);
		mutex_unlock(&display->lock);
		ret = memory_read_from_buffer(buf, count, &offset, picture, size);
	}
	kfree(picture);

	return ret;
}

static int max69xx_show_picture(struct max69xx_zone *zone, const u8 *picture)
{
	struct max69xx_display *display = zone->display;

	if (zone != max69xx_whole(display)) {
		max69xx_area_paste(&display->matrix, &zone->area, picture, display->canvas);
		picture = display->canvas;
	}
	max69xx_matrix_encode(&display->matrix, picture, display->lit);

	return max69xx_show_outputs(display, zone->outputs);
}

/*
 * sysfs does not tell us when a file is opened or closed, and a new open may reuse the address
 * of a closed struct file. So the open file that begins a picture stores the picture's number
 * in kernfs_open_file.priv, which is NULL after each open and which sysfs does not use.
 */
static void **max69xx_picture_number_of(struct file *file)
{
	struct seq_file *seq = file->private_data;
	struct kernfs_open_file *open = seq->private;

	return &open->priv;
}

/* Adds a piece to the zone's one unfinished picture, and shows that once it is complete. */
static int max69xx_add_to_picture(struct max69xx_zone *zone, struct file *file, const u8 *bytes,
				  size_t start, size_t count)
{
	size_t size = max69xx_zone_picture_size(zone);
	struct device *dev = zone->display->chip->dev;
	void **number = max69xx_picture_number_of(file);
	int ret;

	if (start && (*number != (void *)zone->num_begun || start > zone->num_partial)) {
		dev_notice_ratelimited(dev, "picture: its first %zu bytes are missing, because of another writer or a seek\n",
				       start);
		return -EBUSY;
	}
	if (!start && zone->num_partial)
		dev_notice_ratelimited(dev, "picture: one was dropped after %zu of its %zu bytes\n",
				       zone->num_partial, size);
	zone->num_begun += !start;
	*number = (void *)zone->num_begun;

	memcpy(zone->partial + start, bytes, count);
	zone->num_partial = start + count;
	if (zone->num_partial < size)
		return 0;

	/* After an error the earlier pieces stay, so that the same write may be tried again. */
	ret = max69xx_show_picture(zone, zone->partial);
	zone->num_partial = ret ? start : 0;

	return ret;
}

static int max69xx_write_piece(struct max69xx_zone *zone, struct file *file, const u8 *bytes,
			       size_t start, size_t count)
{
	int ret;

	ret = max69xx_display_lock(zone->display);
	if (ret)
		return ret;

	if (count == max69xx_zone_picture_size(zone))
		ret = max69xx_show_picture(zone, bytes);
	else
		ret = max69xx_add_to_picture(zone, file, bytes, start, count);
	mutex_unlock(&zone->display->lock);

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
	const char *format = offset ? NULL : max69xx_image_format(buf, count);
	struct max69xx_zone *zone = max69xx_zone_of(kobj_to_dev(kobj));
	size_t size = max69xx_zone_picture_size(zone), done = 0, piece;
	u32 start;
	int ret;

	if (format) {
		dev_warn_ratelimited(zone->display->chip->dev,
				     "picture: takes raw pixels, not a %s file; use max69xx-show --image\n",
				     format);
		return -EINVAL;
	}

	div_u64_rem(offset, size, &start);
	do {
		piece = min(count - done, size - start);
		ret = max69xx_write_piece(zone, file, buf + done, start, piece);
		if (ret)
			return done ? (ssize_t)done : ret;
		done += piece;
		start = 0;
	} while (done < count && !signal_pending(current));

	return done;
}

/* The attribute has no size, or sysfs would end the stream after one picture. */
static const BIN_ATTR_RW(picture, 0);

static ssize_t width_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", max69xx_zone_of(dev)->area.width);
}
static DEVICE_ATTR_RO(width);

static ssize_t height_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", max69xx_zone_of(dev)->area.height);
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

static umode_t max69xx_size_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	return max69xx_zone_of(kobj_to_dev(kobj))->area.width ? attr->mode : 0;
}

static const struct attribute_group max69xx_size_group = {
	.attrs = max69xx_size_attrs,
	.is_visible = max69xx_size_is_visible,
};

static const struct attribute_group max69xx_test_group = { .attrs = max69xx_test_attrs };

static const struct attribute_group *max69xx_zone_groups[] = {
	&max69xx_linedisp_group, &max69xx_scroll_group, &max69xx_size_group, NULL
};

static const struct attribute_group *max69xx_linedisp_groups[] = { &max69xx_linedisp_group, NULL };

static void max69xx_remove_bin_files(void *dev)
{
	device_remove_bin_file(dev, &bin_attr_picture);
	device_remove_bin_file(dev, &bin_attr_frame);
}

/* The chip's directory outlives the driver, so each file in it has to be removed again. */
static int max69xx_add_chip_files(struct max69xx_display *display)
{
	const struct attribute_group **group;
	struct device *dev = display->chip->dev;
	int ret;

	ret = device_create_bin_file(dev, &bin_attr_frame);
	if (ret)
		return ret;

	ret = devm_add_action_or_reset(dev, max69xx_remove_bin_files, dev);
	if (ret)
		return ret;

	for (group = max69xx_zone_groups; *group; group++) {
		ret = devm_device_add_group(dev, *group);
		if (ret)
			return ret;
	}

	return display->info->has_test ? devm_device_add_group(dev, &max69xx_test_group) : 0;
}

static int max69xx_add_zone_files(struct max69xx_zone *zone)
{
	struct device *dev = zone->display->chip->dev;

	if (zone != max69xx_whole(zone->display))
		dev = max69xx_add_zone_device(zone, max69xx_zone_groups);
	if (IS_ERR(dev))
		return PTR_ERR(dev);

	mutex_lock(&zone->display->lock);
	zone->text.scrolling_node = sysfs_get_dirent(dev->kobj.sd, "scrolling");
	mutex_unlock(&zone->display->lock);

	return zone->area.width ? device_create_bin_file(dev, &bin_attr_picture) : 0;
}

/* linedisp.N comes last, because udev announces it to programs that may use all the files. */
int max69xx_add_files(struct max69xx_display *display)
{
	struct max69xx_zone *zone;
	int ret;

	ret = max69xx_add_chip_files(display);
	if (ret)
		return ret;

	list_for_each_entry(zone, &display->zones, node) {
		ret = max69xx_add_zone_files(zone);
		if (ret)
			return ret;
	}

	zone = max69xx_whole(display);

	return max69xx_has_text(zone) ? max69xx_add_linedisp(zone, max69xx_linedisp_groups) : 0;
}
