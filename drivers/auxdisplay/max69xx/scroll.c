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
#define MAX69XX_MERGE_STEPS_US	500

/*
 * Reports which zones scroll, and sets the timer for the next step. Call it with the display's
 * lock, after any change to a zone's text.
 */
void max69xx_scroll_update(struct max69xx_display *display)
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
		hrtimer_start(&display->scroll_timer, max(next, display->rest_ends),
			      HRTIMER_MODE_ABS);
}

/* Makes the steps that are due. Return: the shortest time between steps among them, or 0. */
static ktime_t max69xx_make_steps(struct max69xx_display *display)
{
	ktime_t now = ktime_get(), shortest = 0;
	struct max69xx_zone *zone;

	guard(mutex)(&display->lock);

	/* A write during the last flush may have set the timer before the rest was known. */
	if (ktime_before(now, display->rest_ends))
		return 0;

	list_for_each_entry(zone, &display->zones, node) {
		struct max69xx_text *text = &zone->text;
		ktime_t step = ms_to_ktime(text->step_ms);

		if (!max69xx_is_scrolling(text) ||
		    ktime_after(text->due, ktime_add_us(now, MAX69XX_MERGE_STEPS_US)))
			continue;

		max69xx_text_step(zone);
		shortest = min_not_zero(shortest, step);

		/*
		 * Count from the due time, so that small delays do not add up. If the next step
		 * is overdue too, count from now, so that the text does not rush to catch up.
		 */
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

	/*
	 * If the flush took longer than a step, leave the bus idle for as long as the flush
	 * took.
	 */
	if (took > step)
		display->rest_ends = ktime_add(ktime_get(), took);
	max69xx_scroll_update(display);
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

	list_for_each_entry(zone, &display->zones, node) {
		/* Removing a sysfs file does not wake the programs that poll it. */
		if (zone->text.scrolling_node)
			sysfs_notify_dirent(zone->text.scrolling_node);
		sysfs_put(zone->text.scrolling_node);
	}
}

int max69xx_scroll_init(struct max69xx_display *display)
{
	INIT_WORK(&display->scroll_work, max69xx_scroll_work);
	hrtimer_setup(&display->scroll_timer, max69xx_scroll_timer, CLOCK_MONOTONIC,
		      HRTIMER_MODE_ABS);

	return devm_add_action(display->chip->dev, max69xx_scroll_exit, display);
}
