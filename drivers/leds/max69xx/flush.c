// SPDX-License-Identifier: GPL-2.0-only
/*
 * When the chip is written: at once, in the background, and again after an
 * error or a reset.
 */

#include <linux/err.h>
#include <linux/export.h>
#include <linux/jiffies.h>
#include <linux/mutex.h>
#include <linux/sched.h>

#include "internal.h"

static void max69xx_retry_later(struct max69xx_core *core, int error)
{
	core->stale = true;
	if (core->state != MAX69XX_RUNNING)
		return;

	dev_err_ratelimited(core->chip->dev, "cannot reach the chip: %pe; retrying\n",
			    ERR_PTR(error));
	core->retry_ms = max69xx_back_off(core->retry_ms);
	mod_delayed_work(system_highpri_wq, &core->flush_work, msecs_to_jiffies(core->retry_ms));
}

static void max69xx_note_reset(struct max69xx_core *core)
{
	dev_warn_ratelimited(core->chip->dev, "the chip was reset; restoring it\n");
	core->stale = true;
}

static int max69xx_try_flush(struct max69xx_core *core)
{
	struct max69xx_chip *chip = core->chip;
	int ret;

	if (core->stale) {
		ret = chip->ops->resync(chip);
		if (ret)
			return ret;
	}

	return chip->ops->flush(chip);
}

int max69xx_flush_locked(struct max69xx_core *core)
{
	int ret;

	lockdep_assert_held(&core->bus_lock);

	/* New requests must not wait behind a retry that this flush makes needless. */
	if (core->retry_ms)
		cancel_delayed_work(&core->flush_work);

	ret = max69xx_try_flush(core);
	if (ret == -ESTALE) {
		max69xx_note_reset(core);
		ret = max69xx_try_flush(core);
	}
	if (ret) {
		max69xx_retry_later(core, ret);
		return ret;
	}

	if (core->retry_ms)
		dev_info_ratelimited(core->chip->dev, "the chip answers again, and is restored\n");
	core->stale = false;
	core->retry_ms = 0;

	return 0;
}

void max69xx_look_locked(struct max69xx_core *core)
{
	struct max69xx_chip *chip = core->chip;
	int ret;

	/* A flush is on its way, and trusts nothing. */
	if (core->stale)
		return;

	if (!chip->ops->look) {
		core->stale = true;
		max69xx_flush_locked(core);
		return;
	}

	ret = chip->ops->look(chip);
	if (ret == -ESTALE) {
		max69xx_note_reset(core);
		max69xx_flush_locked(core);
	} else if (ret) {
		max69xx_retry_later(core, ret);
	}
}

static void max69xx_flush_work(struct work_struct *work)
{
	struct max69xx_core *core = container_of(work, struct max69xx_core, flush_work.work);

	guard(mutex)(&core->bus_lock);

	if (core->state == MAX69XX_RUNNING)
		max69xx_flush_locked(core);
}

/*
 * A write that changes nothing still leads to a look, as it may be a user's second
 * try on a chip that was reset.
 */
void max69xx_note_write(struct max69xx_core *core, bool changed)
{
	lockdep_assert_held(&core->lock);

	/* A pending retry keeps its delay, so that a trigger on a dead chip cannot fill the bus. */
	if (changed && core->state == MAX69XX_RUNNING)
		queue_delayed_work(system_highpri_wq, &core->flush_work, 0);
	max69xx_note_use(core);
}

/**
 * max69xx_chip_used() - report that the driver has read from the chip by itself
 * @chip: the chip, which is then looked at within a second
 */
void max69xx_chip_used(struct max69xx_chip *chip)
{
	struct max69xx_core *core = chip->core;
	unsigned long flags;

	spin_lock_irqsave(&core->lock, flags);
	max69xx_note_use(core);
	spin_unlock_irqrestore(&core->lock, flags);
}
EXPORT_SYMBOL_NS_GPL(max69xx_chip_used, "MAX69XX");

/**
 * max69xx_request_flush() - have the wanted state written in the background
 * @chip: the chip
 */
void max69xx_request_flush(struct max69xx_chip *chip)
{
	struct max69xx_core *core = chip->core;
	unsigned long flags;

	spin_lock_irqsave(&core->lock, flags);
	max69xx_note_write(core, true);
	spin_unlock_irqrestore(&core->lock, flags);
}
EXPORT_SYMBOL_NS_GPL(max69xx_request_flush, "MAX69XX");

/**
 * max69xx_flush() - write the wanted state and wait for it
 * @chip: the chip
 *
 * Return: 0, or the bus's error. The write is then retried in the background.
 */
int max69xx_flush(struct max69xx_chip *chip)
{
	struct max69xx_core *core = chip->core;

	guard(mutex)(&core->bus_lock);

	/* What the probe itself asks for, such as a hog, joins its one flush. */
	if (core->state == MAX69XX_PROBING && current == core->prober)
		return 0;

	max69xx_chip_used(chip);

	return max69xx_flush_locked(core);
}
EXPORT_SYMBOL_NS_GPL(max69xx_flush, "MAX69XX");

static int max69xx_try_read(struct max69xx_core *core,
			    int (*read)(struct max69xx_chip *chip, unsigned long *result),
			    unsigned long *result)
{
	int ret;

	/* A chip that was reset has forgotten which of its pins are inputs. */
	if (core->stale) {
		ret = max69xx_flush_locked(core);
		if (ret)
			return ret;
	}

	ret = read(core->chip, result);
	if (ret == -ESTALE)
		max69xx_note_reset(core);
	else if (ret)
		max69xx_retry_later(core, ret);

	return ret;
}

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
	int ret;

	guard(mutex)(&core->bus_lock);

	max69xx_chip_used(chip);

	ret = max69xx_try_read(core, read, result);
	if (ret == -ESTALE)
		ret = max69xx_try_read(core, read, result);
	if (ret == -ESTALE)
		max69xx_retry_later(core, ret);

	return ret;
}
EXPORT_SYMBOL_NS_GPL(max69xx_read, "MAX69XX");

static int max69xx_flush_as(struct max69xx_core *core, enum max69xx_state state)
{
	unsigned long flags;

	guard(mutex)(&core->bus_lock);

	if (core->state == MAX69XX_STOPPED)
		return 0;

	/* The supply may have gone at any moment of a suspend. */
	core->stale |= core->state == MAX69XX_SUSPENDED;

	max69xx_blink_advance(core);

	spin_lock_irqsave(&core->lock, flags);
	core->state = state;
	max69xx_blink_arm(core);
	spin_unlock_irqrestore(&core->lock, flags);

	/* The probe or this flush reads the chip, so the looks begin afresh. */
	max69xx_chip_rewritten(core->chip);

	return max69xx_flush_locked(core);
}

/* Moves to @state and shows it. Nothing runs in the background but in RUNNING. */
int max69xx_enter(struct max69xx_core *core, enum max69xx_state state)
{
	int ret = max69xx_flush_as(core, state);

	if (state == MAX69XX_RUNNING)
		return ret;

	hrtimer_cancel(&core->blink_timer);
	max69xx_look_cancel(core);
	cancel_delayed_work_sync(&core->flush_work);

	if (!ret)
		return 0;

	guard(mutex)(&core->bus_lock);

	/* There will be no background retry, and one glitch should not leave LEDs lit. */
	ret = max69xx_flush_locked(core);
	if (ret && core->chip->ops->give_up)
		core->chip->ops->give_up(core->chip);

	return ret;
}

static void max69xx_unregister_key(void *key)
{
	lockdep_unregister_key(key);
}

int max69xx_flush_init(struct max69xx_core *core)
{
	struct device *dev = core->chip->dev;
	int ret;

	INIT_DELAYED_WORK(&core->flush_work, max69xx_flush_work);

	lockdep_register_key(&core->bus_lock_key);
	ret = devm_add_action_or_reset(dev, max69xx_unregister_key, &core->bus_lock_key);
	if (ret)
		return ret;

	ret = devm_mutex_init(dev, &core->bus_lock);
	if (ret)
		return ret;
	lockdep_set_class(&core->bus_lock, &core->bus_lock_key);

	return 0;
}
