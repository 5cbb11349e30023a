// SPDX-License-Identifier: GPL-2.0-only
/*
 * The clock behind blink_set(). The LED core would give each LED a timer of its
 * own, and so a bus transfer of its own for each edge. Here LEDs with equal
 * times share their edges, and a driver can hand them to hardware.
 *
 * Everything runs under the chip's lock.
 */

#include <linux/export.h>
#include <linux/hrtimer.h>
#include <linux/math64.h>

#include "internal.h"

/* Counts from the epoch, so that a late timer never adds up to a drift. */
static void max69xx_blink_locate(struct max69xx_blink *blink, ktime_t now)
{
	u64 on = (u64)blink->on_ms * NSEC_PER_MSEC;
	u64 period = on + (u64)blink->off_ms * NSEC_PER_MSEC;
	u64 position;

	div64_u64_rem(ktime_to_ns(ktime_sub(now, blink->epoch)), period, &position);
	blink->dark = position >= on;
	blink->next_edge = ktime_add_ns(now, (blink->dark ? period : on) - position);
}

static void max69xx_blink_arm(struct max69xx_chip *chip, ktime_t edge)
{
	chip->next_edge = edge;
	if (edge == KTIME_MAX)
		hrtimer_try_to_cancel(&chip->blink_timer);
	else
		hrtimer_start(&chip->blink_timer, edge, HRTIMER_MODE_ABS_SOFT);
}

/**
 * max69xx_blink_advance() - bring every blink that is not offloaded up to date
 * @chip: the chip, whose lock the caller holds
 */
void max69xx_blink_advance(struct max69xx_chip *chip)
{
	ktime_t now = ktime_get(), earliest = KTIME_MAX;
	struct max69xx_blink *blink;

	lockdep_assert_held(&chip->lock);

	if (chip->state != MAX69XX_RUNNING)
		return;

	list_for_each_entry(blink, &chip->blinks, node) {
		if (blink->offloaded)
			continue;
		if (!ktime_before(now, blink->next_edge))
			max69xx_blink_locate(blink, now);
		earliest = min(earliest, blink->next_edge);
	}

	max69xx_blink_arm(chip, earliest);
}
EXPORT_SYMBOL_GPL(max69xx_blink_advance);

static enum hrtimer_restart max69xx_blink_edge(struct hrtimer *timer)
{
	struct max69xx_chip *chip = container_of(timer, struct max69xx_chip, blink_timer);
	unsigned long flags;

	spin_lock_irqsave(&chip->lock, flags);
	max69xx_blink_advance(chip);
	max69xx_request_flush(chip);
	spin_unlock_irqrestore(&chip->lock, flags);

	return HRTIMER_NORESTART;
}

void max69xx_blink_start(struct max69xx_led *led, unsigned int on_ms, unsigned int off_ms)
{
	struct max69xx_blink *blink = &led->blink, *peer;
	struct max69xx_chip *chip = led->chip;
	ktime_t now = ktime_get();

	if (max69xx_blinks(led) && blink->on_ms == on_ms && blink->off_ms == off_ms)
		return;

	max69xx_blink_stop(led);
	blink->on_ms = on_ms;
	blink->off_ms = off_ms;
	blink->epoch = now;
	blink->next_edge = now;
	list_for_each_entry(peer, &chip->blinks, node) {
		if (peer->on_ms == on_ms && peer->off_ms == off_ms) {
			blink->epoch = peer->epoch;
			break;
		}
	}
	list_add_tail(&blink->node, &chip->blinks);

	if (chip->state != MAX69XX_RUNNING)
		return;

	max69xx_blink_locate(blink, now);
	if (ktime_before(blink->next_edge, chip->next_edge))
		max69xx_blink_arm(chip, blink->next_edge);
}

void max69xx_blink_stop(struct max69xx_led *led)
{
	if (!max69xx_blinks(led))
		return;

	list_del_init(&led->blink.node);
	led->blink.dark = false;
	led->blink.offloaded = false;
	if (list_empty(&led->chip->blinks))
		max69xx_blink_arm(led->chip, KTIME_MAX);
}

/* An LED that is retained while the host sleeps stays lit, not in a chance half. */
void max69xx_blink_freeze(struct max69xx_chip *chip)
{
	struct max69xx_blink *blink;

	list_for_each_entry(blink, &chip->blinks, node) {
		blink->dark = false;
		blink->next_edge = blink->epoch;
	}
}

void max69xx_blink_init(struct max69xx_chip *chip)
{
	INIT_LIST_HEAD(&chip->blinks);
	chip->next_edge = KTIME_MAX;
	hrtimer_setup(&chip->blink_timer, max69xx_blink_edge, CLOCK_MONOTONIC,
		      HRTIMER_MODE_ABS_SOFT);
}
