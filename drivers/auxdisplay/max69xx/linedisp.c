// SPDX-License-Identifier: GPL-2.0-only
/*
 * The linedisp.N device. Its files are those of the kernel's line-display library,
 * which has a private header and is missing from distribution kernels.
 */

#include <linux/device.h>
#include <linux/idr.h>
#include <linux/jiffies.h>
#include <linux/kstrtox.h>
#include <linux/minmax.h>
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "internal.h"

static DEFINE_IDA(max69xx_linedisp_ida);

static ssize_t message_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct max69xx_display *display = max69xx_display_of(dev->parent);
	size_t length;

	if (mutex_lock_interruptible(&display->lock))
		return -ERESTARTSYS;

	/* sysfs takes a whole page, but gives back one byte less. */
	length = min_t(size_t, display->text.length, PAGE_SIZE - 2);
	if (length)
		memcpy(buf, display->text.message, length);
	buf[length] = '\n';
	mutex_unlock(&display->lock);

	return length + 1;
}

static ssize_t message_store(struct device *dev, struct device_attribute *attr, const char *buf,
			     size_t count)
{
	struct max69xx_display *display = max69xx_display_of(dev->parent);
	int ret;

	/* UTF-16, by its byte-order mark, would show with a blank after each character. */
	if (strstarts(buf, "\xff\xfe") || strstarts(buf, "\xfe\xff"))
		return -EINVAL;

	if (mutex_lock_interruptible(&display->lock))
		return -ERESTARTSYS;

	ret = max69xx_text_set(display, buf, count);
	mutex_unlock(&display->lock);
	if (ret)
		return ret;

	return count;
}
static DEVICE_ATTR_RW(message);

static ssize_t scroll_step_ms_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct max69xx_display *display = max69xx_display_of(dev->parent);

	return sysfs_emit(buf, "%u\n", jiffies_to_msecs(READ_ONCE(display->text.step)));
}

static ssize_t scroll_step_ms_store(struct device *dev, struct device_attribute *attr,
				    const char *buf, size_t count)
{
	struct max69xx_display *display = max69xx_display_of(dev->parent);
	struct max69xx_text *text = &display->text;
	unsigned int ms;

	if (kstrtouint(buf, 10, &ms) || ms > INT_MAX)
		return -EINVAL;

	if (mutex_lock_interruptible(&display->lock))
		return -ERESTARTSYS;

	/* Like the line-display library, take a step at once. */
	text->step = msecs_to_jiffies(ms);
	max69xx_text_move_to(display, text->step ? text->next_position : text->position);
	mutex_unlock(&display->lock);

	return count;
}
static DEVICE_ATTR_RW(scroll_step_ms);

static ssize_t map_seg7_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct max69xx_display *display = max69xx_display_of(dev->parent);

	if (mutex_lock_interruptible(&display->lock))
		return -ERESTARTSYS;

	memcpy(buf, &display->text.font, sizeof(display->text.font));
	mutex_unlock(&display->lock);

	return sizeof(display->text.font);
}

static ssize_t map_seg7_store(struct device *dev, struct device_attribute *attr, const char *buf,
			      size_t count)
{
	struct max69xx_display *display = max69xx_display_of(dev->parent);

	if (count != sizeof(display->text.font))
		return -EINVAL;

	if (mutex_lock_interruptible(&display->lock))
		return -ERESTARTSYS;

	memcpy(&display->text.font, buf, count);
	max69xx_text_draw(display);
	max69xx_request_flush(display->chip);
	mutex_unlock(&display->lock);

	return count;
}
static DEVICE_ATTR_RW(map_seg7);

static ssize_t num_chars_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", max69xx_display_of(dev->parent)->digits.count);
}
static DEVICE_ATTR_RO(num_chars);

static struct attribute *max69xx_digits_attrs[] = {
	&dev_attr_message.attr,
	&dev_attr_scroll_step_ms.attr,
	&dev_attr_map_seg7.attr,
	&dev_attr_num_chars.attr,
	NULL
};
ATTRIBUTE_GROUPS(max69xx_digits);

static struct attribute *max69xx_matrix_attrs[] = {
	&dev_attr_message.attr,
	&dev_attr_scroll_step_ms.attr,
	NULL
};
ATTRIBUTE_GROUPS(max69xx_matrix);

/*
 * udev hears only of devices that have a bus or a class, and a class would put a
 * directory of its own into their path. A bus is const in newer kernels only.
 */
static typeof_member(struct device, bus[0]) max69xx_linedisp_bus = {
	.name = "segtext",
};

static void max69xx_linedisp_release(struct device *dev)
{
	kfree(dev);
}

static void max69xx_linedisp_unregister(void *data)
{
	struct device *dev = data;

	device_del(dev);
	ida_free(&max69xx_linedisp_ida, dev->id);
	put_device(dev);
}

int max69xx_linedisp_register(struct max69xx_display *display)
{
	struct device *dev;
	int ret;

	dev = kzalloc(sizeof(*dev), GFP_KERNEL);
	if (!dev)
		return -ENOMEM;

	ret = ida_alloc(&max69xx_linedisp_ida, GFP_KERNEL);
	if (ret < 0) {
		kfree(dev);
		return ret;
	}

	device_initialize(dev);
	dev->id = ret;
	dev->parent = display->chip->dev;
	dev->bus = &max69xx_linedisp_bus;
	dev->groups = display->matrix.width ? max69xx_matrix_groups : max69xx_digits_groups;
	dev->release = max69xx_linedisp_release;

	ret = dev_set_name(dev, "linedisp.%u", dev->id);
	if (!ret)
		ret = device_add(dev);
	if (ret) {
		ida_free(&max69xx_linedisp_ida, dev->id);
		put_device(dev);
		return ret;
	}

	return devm_add_action_or_reset(dev->parent, max69xx_linedisp_unregister, dev);
}

/* Built in, this must come before any driver's probe. */
static int __init max69xx_linedisp_init(void)
{
	return bus_register(&max69xx_linedisp_bus);
}
subsys_initcall(max69xx_linedisp_init);

static void __exit max69xx_linedisp_exit(void)
{
	bus_unregister(&max69xx_linedisp_bus);
}
module_exit(max69xx_linedisp_exit);
