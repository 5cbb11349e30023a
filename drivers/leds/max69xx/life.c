// SPDX-License-Identifier: GPL-2.0-only
/*
 * What each state of a device's life allows, and when its chip is written, read and
 * looked at. No other file decides any of that. architecture.rst has it as a table.
 *
 * A running device works in the background: it flushes what was asked for, retries
 * what failed, and looks for a reset within a second after any use, since a brown-out
 * need not fail a transfer. In every other state nothing can be left for later. A flush
 * is then made only for a caller that waits, with its retries and its look at once.
 */

#include <linux/delay.h>
#include <linux/err.h>
#include <linux/export.h>
#include <linux/irqflags.h>
#include <linux/ktime.h>
#include <linux/minmax.h>
#include <linux/property.h>

#include "internal.h"

/* Leaves a tenth of the second for the restoration. */
#define MAX69XX_LOOK_AFTER_USE_MS	900
#define MAX69XX_LOOK_PERIOD_MS		1000
#define MAX69XX_MIN_CHECK_MS		100
#define MAX69XX_MAX_CHECK_MS		60000
/* Trouble that comes back sooner is the same trouble, and its log lines are limited. */
#define MAX69XX_CALM_MS			10000
#define MAX69XX_LOGGED_LOSSES		3
/* How long background flushes may follow each other without a pause. */
#define MAX69XX_BURST_MS		100

bool max69xx_is_running(const struct max69xx_core *core)
{
	return READ_ONCE(core->state) == MAX69XX_RUNNING;
}

/* The LED core turns LEDs off as it removes them, which must not reach one that is retained. */
bool max69xx_takes_levels(const struct max69xx_core *core)
{
	return core->state != MAX69XX_STOPPED;
}

/* After a panic the state is still that of a running device, but no work will run. */
static bool max69xx_has_background(const struct max69xx_core *core)
{
	return max69xx_is_running(core) && !irqs_disabled();
}

/* At power-off and after a panic, a lock's holder may be on a CPU that was stopped. */
int max69xx_lock_bus(struct max69xx_core *core)
{
	if (!irqs_disabled())
		mutex_lock(&core->bus_lock);
	else if (core->chip->ops->bus_in_use(core->chip->dev) || !mutex_trylock(&core->bus_lock))
		return -EBUSY;

	return 0;
}

/*
 * The timer is a precise one, as that of a delayed work may be an eighth late. One that
 * is early is left to find that out, so that most calls do not touch it.
 */
static void max69xx_look_at(struct max69xx_core *core, ktime_t due)
{
	struct hrtimer *timer = &core->look_timer;

	core->look_due = due;
	if (due == KTIME_MAX || !max69xx_has_background(core))
		return;

	if (!hrtimer_is_queued(timer) || ktime_after(hrtimer_get_expires(timer), due))
		hrtimer_start(timer, due, HRTIMER_MODE_ABS_SOFT);
}

static void max69xx_look_when_idle(struct max69xx_core *core)
{
	max69xx_look_at(core, core->check_ms ? ktime_add_ms(ktime_get(), core->check_ms) :
					       KTIME_MAX);
}

static void max69xx_look_after_use(struct max69xx_core *core)
{
	ktime_t due = max(ktime_add_ms(ktime_get(), MAX69XX_LOOK_AFTER_USE_MS),
			  ktime_add_ms(core->last_look, MAX69XX_LOOK_PERIOD_MS));

	max69xx_look_at(core, min(core->look_due, due));
}

/* Return: @ret, which is what the driver returned for a look, a read or a flush. */
static int max69xx_note_result(struct max69xx_core *core, int ret)
{
	struct device *dev = core->chip->dev;

	if (ret >= 0)
		return ret;

	if (ktime_after(ktime_get(), core->calm_at)) {
		core->resets = 0;
		core->losses = 0;
	}
	core->calm_at = ktime_add_ms(ktime_get(), MAX69XX_CALM_MS);
	core->stale = true;

	if (ret == -ESTALE && !core->resets++)
		dev_warn(dev, "the chip was reset; restoring it\n");

	return ret;
}

/* Schedules a retry if @ret is a bus error. Return: @ret. */
static int max69xx_retry_on_error(struct max69xx_core *core, int ret)
{
	if (ret >= 0 || ret == -ESTALE || !max69xx_has_background(core))
		return ret;

	if (!core->retry_ms && core->losses++ < MAX69XX_LOGGED_LOSSES)
		dev_err(core->chip->dev, "cannot reach the chip: %pe; retrying\n", ERR_PTR(ret));
	core->retry_ms = max69xx_back_off(core->retry_ms);
	max69xx_look_at(core, ktime_add_ms(ktime_get(), core->retry_ms));

	return ret;
}

static void max69xx_log_return(struct max69xx_core *core)
{
	dev_info(core->chip->dev, "the chip answers again, and is restored\n");
}

/* Where the log has left trouble out, its end is worth one more look. */
static void max69xx_await_calm(struct max69xx_core *core)
{
	if (core->resets <= 1 && core->losses < MAX69XX_LOGGED_LOSSES)
		return;

	if (ktime_before(ktime_get(), core->calm_at)) {
		max69xx_look_at(core, min(core->look_due, core->calm_at));
		return;
	}

	if (core->losses >= MAX69XX_LOGGED_LOSSES)
		max69xx_log_return(core);
	if (core->resets > 1)
		dev_info(core->chip->dev, "the chip holds its state again, after %u resets\n",
			 core->resets);
	core->resets = 0;
	core->losses = 0;
}

static int max69xx_look(struct max69xx_core *core)
{
	int ret = max69xx_note_result(core, core->chip->ops->look(core->chip));

	if (!ret)
		max69xx_await_calm(core);

	return ret;
}

static int max69xx_write(struct max69xx_core *core)
{
	struct max69xx_chip *chip = core->chip;
	int ret = core->stale ? chip->ops->resync(chip) : 0;

	if (!ret)
		ret = chip->ops->flush(chip);
	if (ret < 0)
		return max69xx_note_result(core, ret);

	if (core->retry_ms && core->losses < MAX69XX_LOGGED_LOSSES)
		max69xx_log_return(core);
	if (core->retry_ms || ret == MAX69XX_NEEDS_NO_LOOK)
		max69xx_look_when_idle(core);
	core->stale = false;
	core->retry_ms = 0;
	if (!chip->ops->look)
		max69xx_await_calm(core);

	return ret;
}

/* A flush with nothing to write leads to a look too, as it may be a user's second try. */
static int max69xx_flush_and_look_later(struct max69xx_core *core)
{
	int ret = max69xx_write(core);

	if (ret == -ESTALE)
		ret = max69xx_write(core);
	if (ret == MAX69XX_NEEDS_NO_LOOK)
		return 0;

	max69xx_retry_on_error(core, ret);
	max69xx_look_after_use(core);

	return ret;
}

static int max69xx_flush_and_look_now(struct max69xx_core *core)
{
	bool readable = core->chip->ops->look;
	int tries = MAX69XX_TRIES, ret;

	do {
		core->stale |= !readable;
		ret = max69xx_write(core);
		if (ret >= 0)
			ret = readable ? max69xx_look(core) : 0;
	} while (ret && --tries);

	return ret;
}

/*
 * Unless the device is running, a call that has not @changed anything leaves the bus
 * alone. Late in a suspend that is gone, and in the probe hogs must join the first flush.
 */
int max69xx_flush_locked(struct max69xx_core *core, bool changed)
{
	lockdep_assert_held(&core->bus_lock);

	if (max69xx_has_background(core))
		return max69xx_flush_and_look_later(core);

	return changed || core->stale ? max69xx_flush_and_look_now(core) : 0;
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
	/* Not a freezable queue: that one is still frozen while other devices resume. */
	if (max69xx_is_running(chip->core))
		queue_work(system_highpri_wq, &chip->core->flush_work);
}
EXPORT_SYMBOL_NS_GPL(max69xx_request_flush, "MAX69XX");

/**
 * max69xx_read() - read from the chip, between two flushes
 * @chip: the chip
 * @read: does the reading, with the bus lock. If it returns -ESTALE, the chip is
 *	restored and it is called once more.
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
		/* A chip that was reset has forgotten which of its pins are inputs. */
		ret = core->stale ? max69xx_flush_locked(core, true) : 0;
		if (!ret)
			ret = max69xx_retry_on_error(core, max69xx_note_result(core, read(chip, result)));
	} while (ret == -ESTALE && --tries);

	max69xx_look_after_use(core);
	mutex_unlock(&core->bus_lock);

	return ret;
}
EXPORT_SYMBOL_NS_GPL(max69xx_read, "MAX69XX");

/* A probe that fails cannot retry later, so its flush is tried again at once. */
static int max69xx_first_flush(struct max69xx_core *core)
{
	int tries = MAX69XX_TRIES, ret;

	do {
		ret = max69xx_write(core);
	} while (ret < 0 && --tries);

	if (!ret)
		max69xx_look_after_use(core);

	return min(ret, 0);
}

static void max69xx_set_state(struct max69xx_core *core, enum max69xx_state state)
{
	unsigned long flags;

	spin_lock_irqsave(&core->lock, flags);
	WRITE_ONCE(core->state, state);
	spin_unlock_irqrestore(&core->lock, flags);

	hrtimer_cancel(&core->look_timer);
	max69xx_look_when_idle(core);
}

/* Moves to @state and shows it. */
int max69xx_enter(struct max69xx_core *core, enum max69xx_state state)
{
	enum max69xx_state old;
	int ret;

	guard(mutex)(&core->bus_lock);

	old = core->state;
	if (old == MAX69XX_STOPPED)
		return 0;

	/* The supply may have gone at any moment of a suspend. */
	core->stale |= old == MAX69XX_SUSPENDED;

	/* What the log still owes cannot wait any longer. */
	if (state == MAX69XX_STOPPED && old != MAX69XX_PROBING)
		core->calm_at = 0;

	max69xx_set_state(core, state);
	if (old == MAX69XX_PROBING && state == MAX69XX_RUNNING) {
		ret = max69xx_first_flush(core);
		if (ret)
			max69xx_set_state(core, old);
		return ret;
	}

	ret = max69xx_flush_locked(core, true);
	if (ret && state != MAX69XX_RUNNING && core->chip->ops->give_up)
		core->chip->ops->give_up(core->chip);

	return ret;
}

/**
 * max69xx_run_flush() - make a background flush in the caller's own thread
 * @chip: the chip
 *
 * Like max69xx_request_flush(), this does nothing unless the device is running, and
 * leaves errors to the retry. A chip that does not answer is left to that retry too, so
 * that a trigger or a scroll on it cannot fill the bus.
 *
 * Return: how long the flush took.
 */
ktime_t max69xx_run_flush(struct max69xx_chip *chip)
{
	struct max69xx_core *core = chip->core;
	ktime_t start;

	guard(mutex)(&core->bus_lock);

	start = ktime_get();
	if (max69xx_is_running(core) && !core->retry_ms)
		max69xx_flush_and_look_later(core);

	return ktime_sub(ktime_get(), start);
}
EXPORT_SYMBOL_NS_GPL(max69xx_run_flush, "MAX69XX");

/*
 * This work has a high priority, and a bus that is made of GPIOs uses the CPU. A fast blink
 * could therefore starve other programs. So each flush earns a rest of its own length, which
 * is taken once the flushes have been MAX69XX_BURST_MS ahead of their rests.
 */
static void max69xx_flush_work(struct work_struct *work)
{
	struct max69xx_core *core = container_of(work, struct max69xx_core, flush_work);
	ktime_t now = ktime_get();

	if (ktime_before(now, core->rested_at))
		fsleep(ktime_us_delta(core->rested_at, now));

	core->rested_at = max(core->rested_at, ktime_sub_ms(now, MAX69XX_BURST_MS));
	core->rested_at += 2 * max69xx_run_flush(core->chip);
}

static void max69xx_look_work(struct work_struct *work)
{
	struct max69xx_core *core = container_of(work, struct max69xx_core, look_work);
	ktime_t now;

	guard(mutex)(&core->bus_lock);

	now = ktime_get();
	if (!max69xx_is_running(core) || ktime_before(now, core->look_due)) {
		max69xx_look_at(core, core->look_due);
		return;
	}

	max69xx_look_when_idle(core);
	if (core->stale) {
		max69xx_flush_and_look_later(core);
	} else if (!core->chip->ops->look) {
		core->last_look = now;
		core->stale = true;
		max69xx_retry_on_error(core, max69xx_write(core));
	} else if (max69xx_retry_on_error(core, max69xx_look(core)) == -ESTALE) {
		max69xx_flush_and_look_later(core);
	} else {
		core->last_look = now;
	}
}

static enum hrtimer_restart max69xx_look_timer(struct hrtimer *timer)
{
	struct max69xx_core *core = container_of(timer, struct max69xx_core, look_timer);

	queue_work(system_highpri_wq, &core->look_work);

	return HRTIMER_NORESTART;
}

static void max69xx_life_exit(void *data)
{
	struct max69xx_core *core = data;

	hrtimer_cancel(&core->look_timer);
	cancel_work_sync(&core->flush_work);
	cancel_work_sync(&core->look_work);
	mutex_destroy(&core->bus_lock);
	lockdep_unregister_key(&core->bus_lock_key);
}

int max69xx_life_init(struct max69xx_core *core)
{
	struct fwnode_handle *fwnode = dev_fwnode(core->chip->dev);
	int ret;

	ret = max69xx_read_u32(core->chip, fwnode, MAX69XX_CHECK_INTERVAL, &core->check_ms, 0,
			       U32_MAX);
	if (core->check_ms)
		ret = max69xx_read_u32(core->chip, fwnode, MAX69XX_CHECK_INTERVAL, &core->check_ms,
				       MAX69XX_MIN_CHECK_MS, MAX69XX_MAX_CHECK_MS);
	if (ret)
		return ret;

	INIT_WORK(&core->flush_work, max69xx_flush_work);
	INIT_WORK(&core->look_work, max69xx_look_work);
	hrtimer_setup(&core->look_timer, max69xx_look_timer, CLOCK_MONOTONIC,
		      HRTIMER_MODE_ABS_SOFT);
	mutex_init(&core->bus_lock);
	lockdep_register_key(&core->bus_lock_key);
	lockdep_set_class(&core->bus_lock, &core->bus_lock_key);

	return devm_add_action_or_reset(core->chip->dev, max69xx_life_exit, core);
}
