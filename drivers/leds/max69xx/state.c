// SPDX-License-Identifier: GPL-2.0-only
/*
 * The states of a device (probing, running, suspended and stopped), and when its chip is
 * written, read and checked for a reset in each. architecture.rst has this as a table.
 *
 * A running device works in the background. It flushes what users ask for, and retries
 * after a bus error. It also checks for a reset within a second after any use of the chip,
 * because a brown-out need not fail a transfer.
 *
 * In the other states, and with interrupts off, no work can be left for later. The chip is
 * then flushed only for a caller that waits, and the retries and the check follow at once.
 */

#include <linux/delay.h>
#include <linux/export.h>
#include <linux/irqflags.h>
#include <linux/ktime.h>
#include <linux/minmax.h>
#include <linux/property.h>

#include "internal.h"

/* A reset must be repaired within a second. This leaves a tenth of it for the writes. */
#define MAX69XX_CHECK_AFTER_USE_MS	900
/* A chip in constant use is checked this often. */
#define MAX69XX_CHECK_PERIOD_MS		1000
#define MAX69XX_MIN_CHECK_MS		100
#define MAX69XX_MAX_CHECK_MS		60000
/* How long background flushes may follow each other without a rest. */
#define MAX69XX_BURST_MS		100

bool max69xx_is_running(const struct max69xx_core *core)
{
	return READ_ONCE(core->state) == MAX69XX_RUNNING;
}

/*
 * A stopped device ignores new LED levels. The LED core turns each LED off as it
 * unregisters it, which must not darken an LED with retain-state-shutdown.
 */
bool max69xx_accepts_levels(const struct max69xx_core *core)
{
	return core->state != MAX69XX_STOPPED;
}

/* gpio-poweroff and gpio-restart call us with interrupts off, as may a panic. */
bool max69xx_can_sleep(void)
{
	return !irqs_disabled();
}

/* After a panic the state is still MAX69XX_RUNNING, but no timer or work will run. */
static bool max69xx_can_defer(const struct max69xx_core *core)
{
	return max69xx_is_running(core) && max69xx_can_sleep();
}

/*
 * Takes the bus lock. With interrupts off it does not wait, because the holder of our lock
 * or of the bus may be on a CPU that was stopped.
 *
 * Return: 0 or -EBUSY.
 */
int max69xx_lock_bus(struct max69xx_core *core)
{
	if (max69xx_can_sleep())
		mutex_lock(&core->bus_lock);
	else if (core->chip->ops->bus_in_use(core->chip->dev) || !mutex_trylock(&core->bus_lock))
		return -EBUSY;

	return 0;
}

/*
 * Schedules the next check or retry for @due, or none for KTIME_MAX. It uses an hrtimer,
 * because a delayed work may be an eighth late. A timer that is set for an earlier time
 * is left running, which is cheaper: the work then sees that it is early, and sets it again.
 */
static void max69xx_check_at(struct max69xx_core *core, ktime_t due)
{
	struct hrtimer *timer = &core->check_timer;

	core->check_due = due;
	if (due == KTIME_MAX || !max69xx_can_defer(core))
		return;

	if (!hrtimer_is_queued(timer) || ktime_after(hrtimer_get_expires(timer), due))
		hrtimer_start(timer, due, HRTIMER_MODE_ABS_SOFT);
}

/* Schedules the check of maxim,check-interval-ms, or none without that property. */
static void max69xx_check_when_idle(struct max69xx_core *core)
{
	max69xx_check_at(core, core->check_ms ? ktime_add_ms(ktime_get(), core->check_ms) :
						KTIME_MAX);
}

static void max69xx_check_after_use(struct max69xx_core *core)
{
	ktime_t due = max(ktime_add_ms(ktime_get(), MAX69XX_CHECK_AFTER_USE_MS),
			  ktime_add_ms(core->last_check, MAX69XX_CHECK_PERIOD_MS));

	max69xx_check_at(core, min(core->check_due, due));
}

/* After any error from the driver, its copy of the chip cannot be trusted. Return: @ret. */
static int max69xx_note_error(struct max69xx_core *core, int ret)
{
	core->needs_resync |= ret < 0;
	if (ret == -ESTALE)
		max69xx_log_reset(core);

	return ret;
}

/* Schedules a retry if @ret is a bus error. Return: @ret. */
static int max69xx_retry_on_error(struct max69xx_core *core, int ret)
{
	if (ret >= 0 || ret == -ESTALE || !max69xx_can_defer(core))
		return ret;

	if (!core->retry_ms)
		max69xx_log_loss(core, ret);
	core->retry_ms = max69xx_back_off(core->retry_ms);
	max69xx_check_at(core, ktime_add_ms(ktime_get(), core->retry_ms));

	return ret;
}

/* Return: 0, -ESTALE if the chip was reset, or the bus's error. */
static int max69xx_check_reset(struct max69xx_core *core)
{
	return max69xx_note_error(core, core->chip->ops->check_reset(core->chip));
}

/* Makes one attempt at a flush. Return: what the driver's resync() or flush() returned. */
static int max69xx_try_flush(struct max69xx_core *core)
{
	struct max69xx_chip *chip = core->chip;
	int ret = core->needs_resync ? chip->ops->resync(chip) : 0;

	if (!ret)
		ret = chip->ops->flush(chip);
	if (ret < 0)
		return max69xx_note_error(core, ret);

	if (core->retry_ms)
		max69xx_log_recovery(core);
	if (core->retry_ms || ret == MAX69XX_REWRITTEN)
		max69xx_check_when_idle(core);
	core->needs_resync = false;
	core->retry_ms = 0;

	return ret;
}

/*
 * A check follows even a flush that had nothing to write, because a user who sees a dark
 * chip may write the same value again.
 */
static int max69xx_flush_and_check_later(struct max69xx_core *core)
{
	int ret = max69xx_try_flush(core);

	if (ret == -ESTALE)
		ret = max69xx_try_flush(core);
	if (ret == MAX69XX_REWRITTEN)
		return 0;

	max69xx_retry_on_error(core, ret);
	max69xx_check_after_use(core);

	return ret;
}

/* A chip that cannot be read is written whole, in place of the check. */
static int max69xx_flush_and_check_now(struct max69xx_core *core)
{
	bool readable = core->chip->ops->check_reset;
	int tries = MAX69XX_TRIES, ret;

	do {
		core->needs_resync |= !readable;
		ret = max69xx_try_flush(core);
		if (ret >= 0)
			ret = readable ? max69xx_check_reset(core) : 0;
	} while (ret && --tries);

	return ret;
}

/*
 * Flushes for a caller that holds the bus lock. If the device is not running, or interrupts are
 * off, the bus is used only if the caller has @changed something or the chip needs a resync.
 * Late in a suspend the bus controller is asleep, and during the probe the GPIO hogs must wait
 * for the first flush.
 */
int max69xx_flush_locked(struct max69xx_core *core, bool changed)
{
	lockdep_assert_held(&core->bus_lock);

	if (max69xx_can_defer(core))
		return max69xx_flush_and_check_later(core);

	return changed || core->needs_resync ? max69xx_flush_and_check_now(core) : 0;
}

/**
 * max69xx_flush() - write the wanted state and wait for it
 * @chip: the chip
 *
 * Return: 0, or the bus's error. A running device then retries in the background.
 */
int max69xx_flush(struct max69xx_chip *chip)
{
	guard(mutex)(&chip->core->bus_lock);

	return max69xx_flush_locked(chip->core, true);
}
EXPORT_SYMBOL_NS_GPL(max69xx_flush, "MAX69XX");

/**
 * max69xx_request_flush() - have the wanted state written in the background
 * @chip: the chip
 *
 * Context: Any.
 */
void max69xx_request_flush(struct max69xx_chip *chip)
{
	/* A freezable workqueue would still be frozen while other devices resume. */
	if (max69xx_is_running(chip->core))
		queue_work(system_highpri_wq, &chip->core->flush_work);
}
EXPORT_SYMBOL_NS_GPL(max69xx_request_flush, "MAX69XX");

/*
 * Makes a flush that no user waits for, and leaves errors to the retry. It does nothing while
 * a retry is scheduled, so that a trigger or a scroll on a lost chip cannot fill the bus.
 *
 * Return: how long the flush took.
 */
static ktime_t max69xx_background_flush(struct max69xx_core *core)
{
	ktime_t start = ktime_get();

	if (max69xx_is_running(core) && !core->retry_ms)
		max69xx_flush_and_check_later(core);

	return ktime_sub(ktime_get(), start);
}

/**
 * max69xx_flush_step() - flush one step of a scroll, in the caller's own thread
 * @chip: the chip
 *
 * If a chip that cannot be read is soon due to be written whole, this flush does so. That
 * takes fewer bytes than two flushes, and the rewrite cannot hold up a later step.
 *
 * Return: how long the flush took. Errors are left to the retry.
 */
ktime_t max69xx_flush_step(struct max69xx_chip *chip)
{
	struct max69xx_core *core = chip->core;
	u32 soon_ms = min_not_zero(core->check_ms, (u32)MAX69XX_CHECK_PERIOD_MS) / 4;

	guard(mutex)(&core->bus_lock);

	if (!chip->ops->check_reset && max69xx_is_running(core) && !core->retry_ms &&
	    ktime_before(core->check_due, ktime_add_ms(ktime_get(), soon_ms))) {
		core->last_check = core->check_due;
		core->needs_resync = true;
		max69xx_check_when_idle(core);
	}

	return max69xx_background_flush(core);
}
EXPORT_SYMBOL_NS_GPL(max69xx_flush_step, "MAX69XX");

/**
 * max69xx_read() - read from the chip, between two flushes
 * @chip: the chip
 * @read: does the reading, with the bus lock held. If it returns -ESTALE, the chip is
 *	restored and @read is called once more.
 * @result: for @read to fill in
 *
 * Return: 0, or the bus's error.
 */
int max69xx_read(struct max69xx_chip *chip,
		 int (*read)(struct max69xx_chip *chip, unsigned long *result),
		 unsigned long *result)
{
	struct max69xx_core *core = chip->core;
	int tries = 2, ret;

	ret = max69xx_lock_bus(core);
	if (ret)
		return ret;

	do {
		/* Restore the chip first, as a reset makes it forget which pins are inputs. */
		ret = core->needs_resync ? max69xx_flush_locked(core, true) : 0;
		if (!ret) {
			ret = max69xx_note_error(core, read(chip, result));
			max69xx_retry_on_error(core, ret);
		}
	} while (ret == -ESTALE && --tries);

	max69xx_check_after_use(core);
	mutex_unlock(&core->bus_lock);

	return ret;
}
EXPORT_SYMBOL_NS_GPL(max69xx_read, "MAX69XX");

static void max69xx_set_state(struct max69xx_core *core, enum max69xx_state state)
{
	unsigned long flags;

	spin_lock_irqsave(&core->lock, flags);
	WRITE_ONCE(core->state, state);
	spin_unlock_irqrestore(&core->lock, flags);

	hrtimer_cancel(&core->check_timer);
	max69xx_check_when_idle(core);
}

/*
 * Makes the probe's flush. A failure ends the probe, so the retries follow at once, and the
 * device goes back to a state in which nothing is retried in the background.
 */
static int max69xx_first_flush(struct max69xx_core *core)
{
	int tries = MAX69XX_TRIES, ret;

	do {
		ret = max69xx_try_flush(core);
	} while (ret < 0 && --tries);

	if (ret < 0)
		max69xx_set_state(core, MAX69XX_PROBING);
	else if (ret != MAX69XX_REWRITTEN)
		max69xx_check_after_use(core);

	return min(ret, 0);
}

/* Moves the device to @state, and flushes what the chip is to show in that state. */
int max69xx_enter_state(struct max69xx_core *core, enum max69xx_state state)
{
	enum max69xx_state old;
	int ret;

	guard(mutex)(&core->bus_lock);

	old = core->state;
	if (old == MAX69XX_STOPPED)
		return 0;

	/* The chip may have lost its supply at any moment of a suspend. */
	core->needs_resync |= old == MAX69XX_SUSPENDED;

	max69xx_set_state(core, state);
	if (old == MAX69XX_PROBING && state == MAX69XX_RUNNING)
		return max69xx_first_flush(core);

	ret = max69xx_flush_locked(core, true);
	if (ret && state != MAX69XX_RUNNING && core->chip->ops->stop_pwm)
		core->chip->ops->stop_pwm(core->chip);
	if (!ret && state == MAX69XX_STOPPED && old != MAX69XX_PROBING)
		max69xx_log_summary(core);

	return ret;
}

/*
 * This work has a high priority, and a bus that is made of GPIOs runs on the CPU, so a fast
 * blink could starve other programs. So once flushes have run back to back for
 * MAX69XX_BURST_MS, each flush is followed by a pause of its own length.
 */
static void max69xx_flush_work(struct work_struct *work)
{
	struct max69xx_core *core = container_of(work, struct max69xx_core, flush_work);
	ktime_t now = ktime_get();

	if (ktime_before(now, core->rested_at))
		fsleep(ktime_us_delta(core->rested_at, now));

	guard(mutex)(&core->bus_lock);

	core->rested_at = max(core->rested_at, ktime_sub_ms(now, MAX69XX_BURST_MS));
	core->rested_at += 2 * max69xx_background_flush(core);
}

/* Makes the retry that is due, or else the check for a reset. */
static void max69xx_check_work(struct work_struct *work)
{
	struct max69xx_core *core = container_of(work, struct max69xx_core, check_work);
	ktime_t now;

	guard(mutex)(&core->bus_lock);

	now = ktime_get();
	if (!max69xx_is_running(core) || ktime_before(now, core->check_due)) {
		max69xx_check_at(core, core->check_due);
		return;
	}

	max69xx_check_when_idle(core);
	if (core->needs_resync) {
		max69xx_flush_and_check_later(core);
	} else if (!core->chip->ops->check_reset) {
		/* A chip that cannot be read is written whole instead. */
		core->last_check = now;
		core->needs_resync = true;
		max69xx_retry_on_error(core, max69xx_try_flush(core));
	} else if (max69xx_retry_on_error(core, max69xx_check_reset(core)) == -ESTALE) {
		max69xx_flush_and_check_later(core);
	} else {
		core->last_check = now;
	}
}

static enum hrtimer_restart max69xx_check_timer(struct hrtimer *timer)
{
	struct max69xx_core *core = container_of(timer, struct max69xx_core, check_timer);

	queue_work(system_highpri_wq, &core->check_work);

	return HRTIMER_NORESTART;
}

/* The device is no longer running, so the timer and the works cannot restart each other. */
static void max69xx_state_exit(void *data)
{
	struct max69xx_core *core = data;

	hrtimer_cancel(&core->check_timer);
	cancel_work_sync(&core->flush_work);
	cancel_work_sync(&core->check_work);
	cancel_delayed_work_sync(&core->summary_work);
	mutex_destroy(&core->bus_lock);
	lockdep_unregister_key(&core->bus_lock_key);
}

int max69xx_state_init(struct max69xx_core *core)
{
	struct fwnode_handle *fwnode = dev_fwnode(core->chip->dev);
	int ret;

	/* An interval of 0 means none. Any other value is read again, with its range. */
	ret = max69xx_read_u32(core->chip, fwnode, MAX69XX_CHECK_INTERVAL, &core->check_ms, 0,
			       U32_MAX);
	if (core->check_ms)
		ret = max69xx_read_u32(core->chip, fwnode, MAX69XX_CHECK_INTERVAL, &core->check_ms,
				       MAX69XX_MIN_CHECK_MS, MAX69XX_MAX_CHECK_MS);
	if (ret)
		return ret;

	INIT_WORK(&core->flush_work, max69xx_flush_work);
	INIT_WORK(&core->check_work, max69xx_check_work);
	INIT_DELAYED_WORK(&core->summary_work, max69xx_summary_work);
	hrtimer_setup(&core->check_timer, max69xx_check_timer, CLOCK_MONOTONIC,
		      HRTIMER_MODE_ABS_SOFT);
	mutex_init(&core->bus_lock);
	lockdep_register_key(&core->bus_lock_key);
	lockdep_set_class(&core->bus_lock, &core->bus_lock_key);

	return devm_add_action_or_reset(core->chip->dev, max69xx_state_exit, core);
}
