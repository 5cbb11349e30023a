// SPDX-License-Identifier: GPL-2.0-only
/*
 * The clock that scrolls text. One hrtimer and one work serve all zones of a chip, so that
 * steps that are due together leave in one flush.
 *
 * The work flushes its steps itself, at an ordinary priority. A slow bus therefore slows the
 * scroll down instead of skipping steps, and other programs get their share of the CPU.
 */

#include <linux/device.h>
#include <linux/ktime.h>
#include <linux/minmax.h>
#include <linux/sysfs.h>

#include "internal.h"

/* A step that is due this soon is made with the present one, which saves a flush. */
#define MAX69XX_TOGETHER_US	500

/* Reports which zones scroll, and sets the timer for the next step, but not before @earliest. */
static void max69xx_scroll_update_from(struct max69xx_display *display, ktime_t earliest)
{
	struct max69xx_zone *zone;
	ktime_t next = KTIME_MAX;

	lockdep_assert_held(&display->lock);

	list_for_each_entry(zone, &display->zones, node) {
		struct max69xx_text *text = &zone->text;

		if (text->scrolling != max69xx_is_scrolling(text)) {
			WRITE_ONCE(text->scrolling, !text->scrolling);
			if (text->scrolling_node)
				sysfs_notify_dirent(text->scrolling_node);
		}
		if (text->scrolling)
			next = min(next, text->due);
	}

	if (next == KTIME_MAX)
		hrtimer_try_to_cancel(&display->scroll_timer);
	else
		hrtimer_start(&display->scroll_timer, max(next, earliest), HRTIMER_MODE_ABS);
}

/* Call this with the display's lock, after any change to a zone's text. */
void max69xx_scroll_update(struct max69xx_display *display)
{
	max69xx_scroll_update_from(display, 0);
}

/* Makes the steps that are due. Return: the shortest time between steps among them, or 0. */
static ktime_t max69xx_make_steps(struct max69xx_display *display)
{
	ktime_t now = ktime_get(), shortest = 0;
	struct max69xx_zone *zone;

	guard(mutex)(&display->lock);

	list_for_each_entry(zone, &display->zones, node) {
		struct max69xx_text *text = &zone->text;
		ktime_t step = ms_to_ktime(text->step_ms);

		if (!max69xx_is_scrolling(text) ||
		    ktime_after(text->due, ktime_add_us(now, MAX69XX_TOGETHER_US)))
			continue;

		max69xx_text_step(zone);
		shortest = min_not_zero(shortest, step);

		/* Small delays do not add up, but steps that a suspend has missed are dropped. */
		text->due = ktime_add(text->due, step);
		if (!ktime_after(text->due, now))
			text->due = ktime_add(now, step);
	}

	return shortest;
}

static void max69xx_scroll_work(struct work_struct *work)
{
	struct max69xx_display *display = container_of(work, struct max69xx_display, scroll_work);
	ktime_t step = max69xx_make_steps(display);
	ktime_t took = step ? max69xx_flush_step(display->chip) : 0;

	guard(mutex)(&display->lock);

	/* After a flush that was slower than its step, the bus is left free for as long again. */
	max69xx_scroll_update_from(display, took > step ? ktime_add(ktime_get(), took) : 0);
}

static enum hrtimer_restart max69xx_scroll_timer(struct hrtimer *timer)
{
	struct max69xx_display *display = container_of(timer, struct max69xx_display, scroll_timer);

	queue_work(system_freezable_wq, &display->scroll_work);

	return HRTIMER_NORESTART;
}

static void max69xx_scroll_exit(void *data)
{
	struct max69xx_display *display = data;
	struct max69xx_zone *zone;

	/* Without a text, the work no longer sets the timer. */
	mutex_lock(&display->lock);
	max69xx_end_texts(display, display->all);
	mutex_unlock(&display->lock);

	hrtimer_cancel(&display->scroll_timer);
	cancel_work_sync(&display->scroll_work);

	list_for_each_entry(zone, &display->zones, node)
		sysfs_put(zone->text.scrolling_node);
}

int max69xx_scroll_init(struct max69xx_display *display)
{
	INIT_WORK(&display->scroll_work, max69xx_scroll_work);
	hrtimer_setup(&display->scroll_timer, max69xx_scroll_timer, CLOCK_MONOTONIC,
		      HRTIMER_MODE_ABS);

	return devm_add_action(display->chip->dev, max69xx_scroll_exit, display);
}
