// SPDX-License-Identifier: GPL-2.0-only
/*
 * The flush of a MAX6971 chain: whether a frame is sent, and its order with OE.
 */

#include <linux/device.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "max6971.h"

/* The watchdog bites after about a second. With the frame's own time, this is a tenth. */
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
static int max6971_latch_frame(struct max6971 *priv, bool lit, bool leaving)
{
	/* A chain that is dark loses nothing to its watchdog. */
	bool feed = priv->variant->watchdog && lit && !leaving;
	int ret;

	if (priv->held_valid && !memcmp(priv->held, priv->wanted, priv->length) &&
	    (!feed || hrtimer_is_queued(&priv->refresh)))
		return 0;

	ret = max6971_send(priv, priv->wanted, NULL, priv->length);
	if (ret)
		return ret;
	swap(priv->held, priv->wanted);

	if (feed)
		hrtimer_start(&priv->refresh, ms_to_ktime(MAX6971_REFRESH_MS),
			      HRTIMER_MODE_REL_SOFT);
	else
		hrtimer_try_to_cancel(&priv->refresh);

	/* A frame that lights everything at once is the likeliest to cause a brown-out. */
	return lit && !priv->held_valid ? 0 : MAX69XX_REWRITTEN;
}

/* Return: whether OE is to be off, and the latches empty, while the driver is away. */
static bool max6971_is_idle(struct max6971 *priv, const struct max69xx_wanted *wanted, bool lit)
{
	if (!max69xx_is_leaving(wanted))
		return false;

	/* A PWM is not kept running for a line that nobody holds, nor to show nothing. */
	if (priv->pwm)
		return !wanted->dimmer || !wanted->in_use;

	return !lit;
}

/*
 * OE goes down before the frame and up after it, so neither state shows too brightly.
 * A PWM that has slept may have stopped, so for that one any level but 0 is up.
 */
static int max6971_lower_oe(struct max6971 *priv, unsigned int level, bool waking)
{
	if (waking)
		return level && priv->oe_level ? 0 : max6971_wake_pwm(priv, 0);

	return level < priv->oe_level ? max6971_set_oe(priv, level) : 0;
}

int max6971_flush(struct max69xx_chip *chip)
{
	const struct max69xx_wanted *wanted = max69xx_get_wanted(chip);
	bool suspended = wanted->state == MAX69XX_SUSPENDED;
	struct max6971 *priv = to_max6971(chip);
	bool waking = priv->pwm && priv->slept && !suspended;
	unsigned int level = wanted->dimmer;
	bool lit, idle;
	int sent, ret;

	priv->slept |= suspended;
	lit = max6971_encode(wanted, priv->length, priv->wanted);

	/* With OE off, a power cut in suspend can show no junk. */
	idle = max6971_is_idle(priv, wanted, lit);
	if (idle) {
		level = 0;
		memset(priv->wanted, 0, priv->length);
	}

	ret = max6971_lower_oe(priv, level, waking);
	if (ret)
		return ret;

	/* OE may be all that hides the junk of a power cut. */
	if (level && !priv->oe_level && !priv->variant->starts_dark)
		priv->held_valid = false;

	sent = max6971_latch_frame(priv, lit, max69xx_is_leaving(wanted));
	if (sent < 0)
		return sent;

	/* OE is distrusted with the frame, but not where its own driver might wait for ever. */
	if (idle && priv->pwm)
		ret = max6971_rest_pwm(priv);
	else if (waking)
		ret = max6971_wake_pwm(priv, level);
	else if (level != priv->oe_level || (!priv->held_valid && wanted->can_sleep))
		ret = max6971_set_oe(priv, level);
	if (ret)
		return ret;

	priv->held_valid = true;
	priv->slept = suspended;

	return sent;
}
