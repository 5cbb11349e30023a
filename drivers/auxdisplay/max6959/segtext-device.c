// SPDX-License-Identifier: GPL-2.0-only
/*
 * The linedisp.N device: its sysfs files, and scrolling.
 */

#include <linux/device.h>
#include <linux/idr.h>
#include <linux/jiffies.h>
#include <linux/kstrtox.h>
#include <linux/map_to_7segment.h>
#include <linux/minmax.h>
#include <linux/mutex.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/sysfs.h>
#include <linux/workqueue.h>

#include "segtext.h"

#define SEGTEXT_DEFAULT_STEP_MS	500

/**
 * struct segtext - a row of digits and its text
 * @dev: the linedisp.N device
 * @layout: the digits
 * @show: hands cells to the chip's driver
 * @scroll_work: the next scroll step
 * @lock: guards the rest
 * @font: the glyphs
 * @message: the text as written, followed by @chars; NULL until there is one
 * @message_length: its length
 * @chars: the text as characters
 * @num_chars: how many there are
 * @position: the character on the leftmost digit
 * @next_position: the same after the next scroll step
 * @step: the time between scroll steps in jiffies, or 0 to hold still
 * @due: when the next step is due
 */
struct segtext {
	struct device dev;
	struct segtext_layout layout;
	void (*show)(struct device *parent, const u16 *cells);
	struct delayed_work scroll_work;

	struct mutex lock; /* see above */
	struct seg7_conversion_map font;
	char *message;
	size_t message_length;
	u8 *chars;
	size_t num_chars;
	size_t position;
	size_t next_position;
	unsigned long step;
	unsigned long due;
};

static DEFINE_IDA(segtext_ida);
static SEG7_DEFAULT_MAP(segtext_default_font);

static struct segtext *to_segtext(struct device *dev)
{
	return container_of(dev, struct segtext, dev);
}

/* Return: whether the text is too long for the digits. */
static bool segtext_draw(struct segtext *text)
{
	u16 cells[SEGTEXT_MAX_DIGITS];
	bool scrolls;

	/* The digits may still show a boot loader's text. */
	if (!text->message)
		return false;

	text->next_position = text->position;
	scrolls = segtext_render(&text->layout, &text->font, text->chars, text->num_chars,
				 &text->next_position, cells);
	text->show(text->dev.parent, cells);

	return scrolls;
}

static void segtext_move_to(struct segtext *text, size_t position)
{
	text->position = position;
	if (segtext_draw(text) && text->step) {
		text->due = jiffies + text->step;
		mod_delayed_work(system_freezable_wq, &text->scroll_work, text->step);
	} else {
		cancel_delayed_work(&text->scroll_work);
	}
}

static void segtext_scroll(struct work_struct *work)
{
	struct segtext *text = container_of(work, struct segtext, scroll_work.work);

	guard(mutex)(&text->lock);

	/* A writer may have got the lock first, and begun another message. */
	if (text->step && time_after_eq(jiffies, text->due))
		segtext_move_to(text, text->next_position);
}

static ssize_t message_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct segtext *text = to_segtext(dev);
	size_t length;

	guard(mutex)(&text->lock);

	/* sysfs takes a whole page, but gives back one byte less. */
	length = min_t(size_t, text->message_length, PAGE_SIZE - 2);
	if (length)
		memcpy(buf, text->message, length);
	buf[length] = '\n';

	return length + 1;
}

static int segtext_set_message(struct segtext *text, const char *buf, size_t count)
{
	size_t length = segtext_trim(buf, count);
	char *message;

	message = kmalloc_array(2, length, GFP_KERNEL);
	if (!message)
		return -ENOMEM;
	memcpy(message, buf, length);

	guard(mutex)(&text->lock);

	kfree(text->message);
	text->message = message;
	text->message_length = length;
	text->chars = (u8 *)message + length;
	text->num_chars = segtext_decode(message, length, text->chars);
	segtext_move_to(text, 0);

	return 0;
}

static ssize_t message_store(struct device *dev, struct device_attribute *attr, const char *buf,
			     size_t count)
{
	int ret;

	/* UTF-16, by its byte-order mark, would show with a blank after each character. */
	if (strstarts(buf, "\xff\xfe") || strstarts(buf, "\xfe\xff"))
		return -EINVAL;

	ret = segtext_set_message(to_segtext(dev), buf, count);
	if (ret)
		return ret;

	return count;
}
static DEVICE_ATTR_RW(message);

static ssize_t scroll_step_ms_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", jiffies_to_msecs(READ_ONCE(to_segtext(dev)->step)));
}

static ssize_t scroll_step_ms_store(struct device *dev, struct device_attribute *attr,
				    const char *buf, size_t count)
{
	struct segtext *text = to_segtext(dev);
	unsigned int ms;

	if (kstrtouint(buf, 10, &ms) || ms > INT_MAX)
		return -EINVAL;

	guard(mutex)(&text->lock);

	/* Like the line-display library, take a step at once. */
	text->step = msecs_to_jiffies(ms);
	segtext_move_to(text, text->step ? text->next_position : text->position);

	return count;
}
static DEVICE_ATTR_RW(scroll_step_ms);

static ssize_t map_seg7_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct segtext *text = to_segtext(dev);

	guard(mutex)(&text->lock);

	memcpy(buf, &text->font, sizeof(text->font));

	return sizeof(text->font);
}

static ssize_t map_seg7_store(struct device *dev, struct device_attribute *attr, const char *buf,
			      size_t count)
{
	struct segtext *text = to_segtext(dev);

	if (count != sizeof(text->font))
		return -EINVAL;

	guard(mutex)(&text->lock);

	memcpy(&text->font, buf, count);
	segtext_draw(text);

	return count;
}
static DEVICE_ATTR_RW(map_seg7);

static ssize_t num_chars_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", to_segtext(dev)->layout.num_digits);
}
static DEVICE_ATTR_RO(num_chars);

static struct attribute *segtext_attrs[] = {
	&dev_attr_message.attr,
	&dev_attr_scroll_step_ms.attr,
	&dev_attr_map_seg7.attr,
	&dev_attr_num_chars.attr,
	NULL
};
ATTRIBUTE_GROUPS(segtext);

static void segtext_release(struct device *dev)
{
	struct segtext *text = to_segtext(dev);

	kfree(text->message);
	mutex_destroy(&text->lock);
	kfree(text);
}

/*
 * udev hears only of devices that have a bus or a class, and a class would put a
 * directory of its own into their path. A bus is const in newer kernels only.
 */
static typeof_member(struct device, bus[0]) segtext_bus = {
	.name = "segtext",
};

int __init segtext_init(void)
{
	return bus_register(&segtext_bus);
}

void segtext_exit(void)
{
	bus_unregister(&segtext_bus);
}

static const struct device_type segtext_type = {
	.groups = segtext_groups,
	.release = segtext_release,
};

static void segtext_put(void *data)
{
	struct segtext *text = data;

	cancel_delayed_work_sync(&text->scroll_work);
	put_device(&text->dev);
}

static void segtext_unregister(void *data)
{
	struct segtext *text = data;

	device_del(&text->dev);
	ida_free(&segtext_ida, text->dev.id);
}

static int segtext_add(struct segtext *text)
{
	int id, ret;

	id = ida_alloc(&segtext_ida, GFP_KERNEL);
	if (id < 0)
		return id;
	text->dev.id = id;

	ret = dev_set_name(&text->dev, "linedisp.%d", id);
	if (!ret)
		ret = device_add(&text->dev);
	if (ret)
		ida_free(&segtext_ida, id);

	return ret;
}

/**
 * segtext_preview() - find what a device that starts with a message will show first
 * @layout: its digits
 * @message: the message
 * @cells: gets a cell for each digit
 *
 * Return: 0, or -ENOMEM.
 */
int segtext_preview(const struct segtext_layout *layout, const char *message, u16 *cells)
{
	size_t length = segtext_trim(message, strlen(message)), position = 0;
	u8 *chars = kmalloc(length, GFP_KERNEL);

	if (!chars)
		return -ENOMEM;

	length = segtext_decode(message, length, chars);
	segtext_render(layout, &segtext_default_font, chars, length, &position, cells);
	kfree(chars);

	return 0;
}

/**
 * devm_segtext_register() - add a linedisp.N device
 * @parent: the chip's device
 * @layout: its digits
 * @message: its first text. With NULL, the digits are left alone until one is written.
 * @show: called, in process context, with a cell for each digit
 *
 * Return: 0, or an error.
 */
int devm_segtext_register(struct device *parent, const struct segtext_layout *layout,
			  const char *message,
			  void (*show)(struct device *parent, const u16 *cells))
{
	struct segtext *text;
	int ret;

	text = kzalloc(sizeof(*text), GFP_KERNEL);
	if (!text)
		return -ENOMEM;

	text->layout = *layout;
	text->show = show;
	text->font = segtext_default_font;
	text->step = msecs_to_jiffies(SEGTEXT_DEFAULT_STEP_MS);
	mutex_init(&text->lock);
	INIT_DELAYED_WORK(&text->scroll_work, segtext_scroll);

	device_initialize(&text->dev);
	text->dev.parent = parent;
	text->dev.bus = &segtext_bus;
	text->dev.type = &segtext_type;

	ret = devm_add_action_or_reset(parent, segtext_put, text);
	if (ret)
		return ret;

	/* This comes first, or it could replace what a udev rule has written. */
	if (message) {
		ret = segtext_set_message(text, message, strlen(message));
		if (ret)
			return ret;
	}

	ret = segtext_add(text);
	if (ret)
		return ret;

	return devm_add_action_or_reset(parent, segtext_unregister, text);
}
