// SPDX-License-Identifier: GPL-2.0-only
/*
 * When the chip is written: at once, in the background, and again after an
 * error.
 */

#include <linux/err.h>
#include <linux/export.h>
#include <linux/jiffies.h>
#include <linux/mutex.h>
#include <linux/sched.h>

#include "internal.h"

static void max69xx_retry_later(struct max69xx_chip *chip, int error)
{
	chip->stale = true;
	if (chip->state != MAX69XX_RUNNING)
		return;

	dev_err_ratelimited(chip->dev, "cannot reach the chip: %pe; retrying\n", ERR_PTR(error));
	chip->retry_ms = max69xx_back_off(chip->retry_ms);
	mod_delayed_work(system_highpri_wq, &chip->flush_work, msecs_to_jiffies(chip->retry_ms));
}

static int max69xx_flush_locked(struct max69xx_chip *chip)
{
	int ret = 0;

	lockdep_assert_held(&chip->bus_lock);

	/* New requests must not wait behind a retry that this flush makes needless. */
	if (chip->retry_ms)
		cancel_delayed_work(&chip->flush_work);

	if (chip->stale)
		ret = chip->ops->resync(chip);
	if (!ret)
		ret = chip->ops->flush(chip);
	if (ret) {
		max69xx_retry_later(chip, ret);
		return ret;
	}

	/* The supply may go at any moment of a suspend. */
	chip->stale = chip->state == MAX69XX_SUSPENDED;
	chip->retry_ms = 0;

	return 0;
}

static void max69xx_flush_work(struct work_struct *work)
{
	struct max69xx_chip *chip = container_of(work, struct max69xx_chip, flush_work.work);

	guard(mutex)(&chip->bus_lock);

	if (chip->state == MAX69XX_RUNNING)
		max69xx_flush_locked(chip);
}

void max69xx_flush_init(struct max69xx_chip *chip)
{
	INIT_DELAYED_WORK(&chip->flush_work, max69xx_flush_work);
}

/**
 * max69xx_request_flush() - have the wanted state written in the background
 * @chip: the chip, whose lock the caller holds
 *
 * A pending retry keeps its delay, so that a busy trigger on a dead chip does
 * not fill a shared bus.
 */
void max69xx_request_flush(struct max69xx_chip *chip)
{
	lockdep_assert_held(&chip->lock);

	if (chip->state == MAX69XX_RUNNING)
		queue_delayed_work(system_highpri_wq, &chip->flush_work, 0);
}
EXPORT_SYMBOL_GPL(max69xx_request_flush);

/**
 * max69xx_flush() - write the wanted state and wait for it
 * @chip: the chip
 *
 * Return: 0, or the bus's error. The write is then retried in the background.
 */
int max69xx_flush(struct max69xx_chip *chip)
{
	guard(mutex)(&chip->bus_lock);

	if (chip->state == MAX69XX_STOPPED)
		return -ENODEV;

	/* What the probe itself asks for, such as a hog, joins its one flush. */
	if (chip->state == MAX69XX_PROBING && current == chip->prober)
		return 0;

	return max69xx_flush_locked(chip);
}
EXPORT_SYMBOL_GPL(max69xx_flush);

/**
 * max69xx_invalidate() - report a sign that the chip was unplugged or reset
 * @chip: the chip
 */
void max69xx_invalidate(struct max69xx_chip *chip)
{
	guard(mutex)(&chip->bus_lock);

	chip->stale = true;
	spin_lock_irq(&chip->lock);
	max69xx_request_flush(chip);
	spin_unlock_irq(&chip->lock);
}
EXPORT_SYMBOL_GPL(max69xx_invalidate);

int max69xx_read_inputs(struct max69xx_chip *chip, unsigned long *levels)
{
	int ret;

	guard(mutex)(&chip->bus_lock);

	if (chip->state == MAX69XX_STOPPED)
		return -ENODEV;

	/* A chip that was reset has forgotten which of its pins are inputs. */
	if (chip->stale) {
		ret = max69xx_flush_locked(chip);
		if (ret)
			return ret;
	}

	ret = chip->ops->read_inputs(chip, levels);
	if (ret)
		max69xx_retry_later(chip, ret);

	return ret;
}

static int max69xx_flush_as(struct max69xx_chip *chip, enum max69xx_state state)
{
	guard(mutex)(&chip->bus_lock);

	if (chip->state == MAX69XX_STOPPED)
		return 0;

	/* Both locks are held, so either is enough to read the state. */
	spin_lock_irq(&chip->lock);
	chip->state = state;
	if (state == MAX69XX_RUNNING)
		max69xx_blink_advance(chip);
	else
		max69xx_blink_freeze(chip);
	spin_unlock_irq(&chip->lock);

	return max69xx_flush_locked(chip);
}

/* Moves to @state and shows it. Nothing runs in the background but in RUNNING. */
int max69xx_enter(struct max69xx_chip *chip, enum max69xx_state state)
{
	int ret = max69xx_flush_as(chip, state);

	if (state == MAX69XX_RUNNING)
		return ret;

	hrtimer_cancel(&chip->blink_timer);
	cancel_delayed_work_sync(&chip->flush_work);

	/* There will be no background retry, and one glitch should not leave LEDs lit. */
	if (ret) {
		guard(mutex)(&chip->bus_lock);
		ret = max69xx_flush_locked(chip);
	}

	return ret;
}
