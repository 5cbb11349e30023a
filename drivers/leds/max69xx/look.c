// SPDX-License-Identifier: GPL-2.0-only
/*
 * When to look whether the chip was reset. A brown-out need not fail any transfer,
 * and no chip tells of one by itself.
 *
 * A chip that is in use is looked at once a second, and one that is left alone
 * only if its description asks for that. The timer is a precise one, as that of a
 * delayed work may be an eighth late.
 */

#include <linux/export.h>
#include <linux/hrtimer.h>
#include <linux/ktime.h>
#include <linux/minmax.h>
#include <linux/property.h>

#include "internal.h"

/* Leaves a tenth of the second for the restoration. */
#define MAX69XX_LOOK_AFTER_USE_MS	900
#define MAX69XX_LOOK_PERIOD_MS		1000
#define MAX69XX_MIN_CHECK_MS		100
#define MAX69XX_MAX_CHECK_MS		60000

/* A timer that is early is left to find that out, so that most calls do not touch it. */
static void max69xx_look_by(struct max69xx_core *core, ktime_t due)
{
	struct hrtimer *timer = &core->look_timer;

	lockdep_assert_held(&core->lock);

	core->look_due = min(core->look_due, due);
	if (core->state != MAX69XX_RUNNING || core->look_due == KTIME_MAX)
		return;

	if (!hrtimer_is_queued(timer) || ktime_after(hrtimer_get_expires(timer), core->look_due))
		hrtimer_start(timer, core->look_due, HRTIMER_MODE_ABS_SOFT);
}

void max69xx_note_use(struct max69xx_core *core)
{
	if (core->state == MAX69XX_RUNNING)
		max69xx_look_by(core, max(ktime_add_ms(ktime_get(), MAX69XX_LOOK_AFTER_USE_MS),
					  ktime_add_ms(core->last_look, MAX69XX_LOOK_PERIOD_MS)));
}

/**
 * max69xx_look_within() - have the chip looked at, or a chain sent again, by a time
 * @chip: the chip
 * @ms: that time, from now
 */
void max69xx_look_within(struct max69xx_chip *chip, unsigned int ms)
{
	struct max69xx_core *core = chip->core;
	unsigned long flags;

	spin_lock_irqsave(&core->lock, flags);
	max69xx_look_by(core, ktime_add_ms(ktime_get(), ms));
	spin_unlock_irqrestore(&core->lock, flags);
}
EXPORT_SYMBOL_NS_GPL(max69xx_look_within, "MAX69XX");

/**
 * max69xx_chip_rewritten() - report that no earlier reset matters any more
 * @chip: the chip, which is being written whole
 *
 * That saves the look that is due.
 */
void max69xx_chip_rewritten(struct max69xx_chip *chip)
{
	struct max69xx_core *core = chip->core;
	unsigned long flags;

	spin_lock_irqsave(&core->lock, flags);
	core->look_due = KTIME_MAX;
	if (core->check_ms)
		max69xx_look_by(core, ktime_add_ms(ktime_get(), core->check_ms));
	spin_unlock_irqrestore(&core->lock, flags);
}
EXPORT_SYMBOL_NS_GPL(max69xx_chip_rewritten, "MAX69XX");

/* Return: whether a look is due, which then counts as made. */
static bool max69xx_take_look(struct max69xx_core *core)
{
	ktime_t now = ktime_get();
	unsigned long flags;
	bool due;

	spin_lock_irqsave(&core->lock, flags);
	due = !ktime_before(now, core->look_due);
	if (due) {
		core->last_look = now;
		core->look_due = core->check_ms ? ktime_add_ms(now, core->check_ms) : KTIME_MAX;
	}
	max69xx_look_by(core, KTIME_MAX);
	spin_unlock_irqrestore(&core->lock, flags);

	return due;
}

static void max69xx_look_work(struct work_struct *work)
{
	struct max69xx_core *core = container_of(work, struct max69xx_core, look_work);

	guard(mutex)(&core->bus_lock);

	if (core->state == MAX69XX_RUNNING && max69xx_take_look(core))
		max69xx_look_locked(core);
}

/* Not a freezable queue: that one is still frozen while other devices resume. */
static enum hrtimer_restart max69xx_look_timer(struct hrtimer *timer)
{
	struct max69xx_core *core = container_of(timer, struct max69xx_core, look_timer);

	queue_work(system_highpri_wq, &core->look_work);

	return HRTIMER_NORESTART;
}

void max69xx_look_cancel(struct max69xx_core *core)
{
	hrtimer_cancel(&core->look_timer);
	cancel_work_sync(&core->look_work);
}

int max69xx_look_init(struct max69xx_core *core)
{
	core->look_due = KTIME_MAX;
	INIT_WORK(&core->look_work, max69xx_look_work);
	hrtimer_setup(&core->look_timer, max69xx_look_timer, CLOCK_MONOTONIC,
		      HRTIMER_MODE_ABS_SOFT);

	return max69xx_read_u32(core->chip, dev_fwnode(core->chip->dev), MAX69XX_CHECK_INTERVAL,
				&core->check_ms, MAX69XX_MIN_CHECK_MS, MAX69XX_MAX_CHECK_MS);
}
