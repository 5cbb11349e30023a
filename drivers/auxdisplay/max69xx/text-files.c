// SPDX-License-Identifier: GPL-2.0-only
/*
 * The sysfs files for text. Each zone that can show text has all of them. linedisp.N has
 * only those of the kernel's line-display library, for the whole display.
 */

#include <linux/device.h>
#include <linux/kstrtox.h>
#include <linux/ktime.h>
#include <linux/minmax.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "internal.h"

static const char *const max69xx_alignments[] = {
	[MAX69XX_ALIGN_LEFT] = "left",
	[MAX69XX_ALIGN_CENTER] = "center",
	[MAX69XX_ALIGN_RIGHT] = "right",
};

/* Ends a write that may have changed what a zone shows. It does not wait for the chip. */
static void max69xx_show_and_unlock(struct max69xx_display *display)
{
	max69xx_scroll_update(display);
	max69xx_request_flush(display->chip);
	mutex_unlock(&display->lock);
}

static ssize_t message_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct max69xx_zone *zone = max69xx_zone_of(dev);
	size_t length;
	int ret;

	ret = max69xx_display_lock(zone->display);
	if (ret)
		return ret;

	/* sysfs takes a whole page in a write, but a read may give only one byte less. */
	length = min_t(size_t, zone->text.length, PAGE_SIZE - 2);
	if (length)
		memcpy(buf, zone->text.message, length);
	buf[length] = '\n';
	mutex_unlock(&zone->display->lock);

	return length + 1;
}

static ssize_t message_store(struct device *dev, struct device_attribute *attr, const char *buf,
			     size_t count)
{
	struct max69xx_zone *zone = max69xx_zone_of(dev);
	int ret;

	/* Text with the byte-order mark of UTF-16 would show a blank after each character. */
	if (strstarts(buf, "\xff\xfe") || strstarts(buf, "\xfe\xff"))
		return -EINVAL;

	ret = max69xx_display_lock(zone->display);
	if (ret)
		return ret;

	ret = max69xx_text_set(zone, buf, count);
	max69xx_show_and_unlock(zone->display);
	if (ret)
		return ret;

	return count;
}
static DEVICE_ATTR_RW(message);

static ssize_t scroll_step_ms_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(max69xx_zone_of(dev)->text.step_ms));
}

static ssize_t scroll_step_ms_store(struct device *dev, struct device_attribute *attr,
				    const char *buf, size_t count)
{
	struct max69xx_zone *zone = max69xx_zone_of(dev);
	unsigned int ms;
	int ret;

	if (kstrtouint(buf, 10, &ms) || ms > INT_MAX)
		return -EINVAL;

	ret = max69xx_display_lock(zone->display);
	if (ret)
		return ret;

	/* The line-display library takes a step at once here, so we do too. */
	WRITE_ONCE(zone->text.step_ms, ms);
	zone->text.due = ktime_add_ms(ktime_get(), ms);
	if (max69xx_is_scrolling(&zone->text))
		max69xx_text_step(zone);
	max69xx_show_and_unlock(zone->display);

	return count;
}
static DEVICE_ATTR_RW(scroll_step_ms);

static ssize_t map_seg7_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct max69xx_zone *zone = max69xx_zone_of(dev);
	int ret;

	ret = max69xx_display_lock(zone->display);
	if (ret)
		return ret;

	memcpy(buf, &zone->text.font, sizeof(zone->text.font));
	mutex_unlock(&zone->display->lock);

	return sizeof(zone->text.font);
}

static ssize_t map_seg7_store(struct device *dev, struct device_attribute *attr, const char *buf,
			      size_t count)
{
	struct max69xx_zone *zone = max69xx_zone_of(dev);
	int ret;

	if (count != sizeof(zone->text.font))
		return -EINVAL;

	ret = max69xx_display_lock(zone->display);
	if (ret)
		return ret;

	memcpy(&zone->text.font, buf, count);
	max69xx_text_draw(zone);
	max69xx_show_and_unlock(zone->display);

	return count;
}
static DEVICE_ATTR_RW(map_seg7);

static ssize_t num_chars_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", max69xx_zone_of(dev)->digits.count);
}
static DEVICE_ATTR_RO(num_chars);

static ssize_t scroll_passes_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(max69xx_zone_of(dev)->text.passes));
}

static ssize_t scroll_passes_store(struct device *dev, struct device_attribute *attr,
				   const char *buf, size_t count)
{
	struct max69xx_zone *zone = max69xx_zone_of(dev);
	unsigned int passes;
	bool changed;
	int ret;

	if (kstrtouint(buf, 10, &passes))
		return -EINVAL;

	ret = max69xx_display_lock(zone->display);
	if (ret)
		return ret;

	/* A text that scrolls starts again with the new count. One that has passed stays gone. */
	changed = passes != zone->text.passes;
	WRITE_ONCE(zone->text.passes, passes);
	if (changed && zone->text.too_long)
		max69xx_text_restart(zone);
	max69xx_show_and_unlock(zone->display);

	return count;
}
static DEVICE_ATTR_RW(scroll_passes);

static ssize_t scrolling_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", READ_ONCE(max69xx_zone_of(dev)->text.scrolling));
}
static DEVICE_ATTR_RO(scrolling);

static ssize_t align_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	enum max69xx_align align = READ_ONCE(max69xx_zone_of(dev)->text.align);

	return sysfs_emit(buf, "%s\n", max69xx_alignments[align]);
}

static ssize_t align_store(struct device *dev, struct device_attribute *attr, const char *buf,
			   size_t count)
{
	int align = sysfs_match_string(max69xx_alignments, buf), ret;
	struct max69xx_zone *zone = max69xx_zone_of(dev);

	if (align < 0)
		return align;

	ret = max69xx_display_lock(zone->display);
	if (ret)
		return ret;

	WRITE_ONCE(zone->text.align, align);
	max69xx_text_draw(zone);
	max69xx_show_and_unlock(zone->display);

	return count;
}
static DEVICE_ATTR_RW(align);

static struct attribute *max69xx_linedisp_attrs[] = {
	&dev_attr_message.attr,
	&dev_attr_scroll_step_ms.attr,
	&dev_attr_map_seg7.attr,
	&dev_attr_num_chars.attr,
	NULL
};

static struct attribute *max69xx_scroll_attrs[] = {
	&dev_attr_scroll_passes.attr,
	&dev_attr_scrolling.attr,
	&dev_attr_align.attr,
	NULL
};

static umode_t max69xx_text_is_visible(struct kobject *kobj, struct attribute *attr, int index)
{
	const struct max69xx_zone *zone = max69xx_zone_of(kobj_to_dev(kobj));

	if (attr == &dev_attr_map_seg7.attr || attr == &dev_attr_num_chars.attr)
		return zone->digits.count ? attr->mode : 0;

	return max69xx_has_text(zone) ? attr->mode : 0;
}

const struct attribute_group max69xx_linedisp_group = {
	.attrs = max69xx_linedisp_attrs,
	.is_visible = max69xx_text_is_visible,
};

const struct attribute_group max69xx_scroll_group = {
	.attrs = max69xx_scroll_attrs,
	.is_visible = max69xx_text_is_visible,
};
