// SPDX-License-Identifier: GPL-2.0-only
/*
 * The flush of a MAX6971 chain: whether a frame is sent, and its order with OE.
 */

#include <linux/device.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "max6971.h"

/*
 * The watchdog expires after about a second. This interval, plus the time to send a frame,
 * is about a tenth of that.
 */
#define MAX6971_REFRESH_MS	90

static enum hrtimer_restart max6971_refresh(struct hrtimer *timer)
{
	max69xx_request_flush(&container_of(timer, struct max6971, refresh)->chip);

	return HRTIMER_NORESTART;
}

static void max6971_cancel_refresh(void *timer)
{
	hrtimer_cancel(timer);
}

int max6971_init_refresh(struct max6971 *priv)
{
	hrtimer_setup(&priv->refresh, max6971_refresh, CLOCK_MONOTONIC, HRTIMER_MODE_REL_SOFT);

	return devm_add_action(priv->chip.dev, max6971_cancel_refresh, &priv->refresh);
}

int max6971_resync(struct max69xx_chip *chip)
{
	to_max6971(chip)->held_valid = false;

	return 0;
}

/* Return: 0, MAX69XX_REWRITTEN, or an error. */
static int max6971_latch_frame(struct max6971 *priv, bool lit, bool going_down)
{
	/* A dark chain needs no refresh, as the watchdog only clears the latches. */
	bool needs_refresh = priv->variant->watchdog && lit && !going_down;
	int ret;

	if (priv->held_valid && !memcmp(priv->held, priv->wanted, priv->length) &&
	    (!needs_refresh || hrtimer_is_queued(&priv->refresh)))
		return 0;

	ret = max6971_send(priv, priv->wanted, NULL, priv->length);
	if (ret)
		return ret;
	swap(priv->held, priv->wanted);

	if (needs_refresh)
		hrtimer_start(&priv->refresh, ms_to_ktime(MAX6971_REFRESH_MS),
			      HRTIMER_MODE_REL_SOFT);
	else
		hrtimer_try_to_cancel(&priv->refresh);

	/*
	 * The first lit frame after a resync may turn on all LEDs at once, and so is the
	 * most likely to cause a brown-out. Return 0 for it, so that the core can repeat it
	 * later.
	 */
	return lit && !priv->held_valid ? 0 : MAX69XX_REWRITTEN;
}

/* Return: whether to turn OE off and clear the latches, at suspend, shutdown or unbind. */
static bool max6971_is_idle(struct max6971 *priv, const struct max69xx_wanted *wanted, bool lit)
{
	if (!max69xx_is_suspended_or_stopped(wanted))
		return false;

	/* Keep a PWM running only for a lit output, or for a line that a user holds low. */
	if (priv->pwm)
		return !wanted->dimmer || !wanted->in_use;

	return !lit;
}

/*
 * OE is lowered before the frame and raised after it, so that neither the old nor the new
 * frame shows too brightly. At resume the PWM may have stopped, so any level but 0 counts
 * as raising OE.
 */
static int max6971_lower_oe(struct max6971 *priv, unsigned int level, bool resuming)
{
	if (resuming)
		return level && priv->oe_level ? 0 : max6971_resume_pwm(priv, 0);

	return level < priv->oe_level ? max6971_set_oe(priv, level) : 0;
}

int max6971_flush(struct max69xx_chip *chip)
{
	const struct max69xx_wanted *wanted = max69xx_get_wanted(chip);
	bool suspended = wanted->state == MAX69XX_SUSPENDED;
	struct max6971 *priv = to_max6971(chip);
	bool resuming = priv->pwm && priv->was_suspended && !suspended;
	unsigned int level = wanted->dimmer;
	bool lit, idle;
	int sent, ret;

	priv->was_suspended |= suspended;
	lit = max6971_encode(wanted, priv->length, priv->wanted);

	/* With OE off, random data in the latches after a power cut in suspend stays dark. */
	idle = max6971_is_idle(priv, wanted, lit);
	if (idle) {
		level = 0;
		memset(priv->wanted, 0, priv->length);
	}

	ret = max6971_lower_oe(priv, level, resuming);
	if (ret)
		return ret;

	/*
	 * After a power cut the latches may hold random data, which only OE hides. So send
	 * the frame again before OE is turned on.
	 */
	if (level && !priv->oe_level && !priv->variant->starts_dark)
		priv->held_valid = false;

	sent = max6971_latch_frame(priv, lit, max69xx_is_suspended_or_stopped(wanted));
	if (sent < 0)
		return sent;

	/*
	 * After a resync, set OE again too. Skip that with interrupts off, since OE may be
	 * on an expander that sleeps.
	 */
	if (idle && priv->pwm)
		ret = max6971_disable_pwm(priv);
	else if (resuming)
		ret = max6971_resume_pwm(priv, level);
	else if (level != priv->oe_level || (!priv->held_valid && wanted->can_sleep))
		ret = max6971_set_oe(priv, level);
	if (ret)
		return ret;

	priv->held_valid = true;
	priv->was_suspended = suspended;

	return sent;
}
