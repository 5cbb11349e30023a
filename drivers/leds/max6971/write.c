// SPDX-License-Identifier: GPL-2.0-only
/*
 * The flush of a MAX6971 chain: whether a frame is sent, and its order with OE.
 */

#include <linux/minmax.h>
#include <linux/string.h>

#include "max6971.h"

/* The watchdog bites after about a second. With the frame's own time, this is a tenth. */
#define MAX6971_REFRESH_MS	90

int max6971_resync(struct max69xx_chip *chip)
{
	to_max6971(chip)->held_valid = false;

	return 0;
}

static int max6971_latch_frame(struct max6971 *priv, bool refresh)
{
	int ret;

	if (priv->held_valid && !memcmp(priv->held, priv->wanted, priv->length))
		return 0;

	ret = max6971_send(priv, priv->wanted);
	if (ret)
		return ret;
	swap(priv->held, priv->wanted);

	max69xx_chip_rewritten(&priv->chip);
	if (refresh)
		max69xx_look_within(&priv->chip, MAX6971_REFRESH_MS);

	return 0;
}

/* Return: whether OE is to be off, and the latches empty, while the driver is away. */
static bool max6971_is_idle(struct max6971 *priv, const struct max69xx_wanted *wanted, bool lit)
{
	if (!max69xx_is_leaving(wanted))
		return false;

	/* A PWM is not kept running for a line that nobody holds, nor to show nothing. */
	if (priv->pwm)
		return !wanted->dimmer || !max6971_is_in_use(wanted, priv->length);

	return !lit;
}

static int max6971_follow_sleep(struct max6971 *priv, bool suspended)
{
	int ret;

	if (priv->pwm && priv->slept && !suspended) {
		ret = max6971_wake_pwm(priv);
		if (ret)
			return ret;
	}
	priv->slept = suspended;

	return 0;
}

int max6971_flush(struct max69xx_chip *chip)
{
	const struct max69xx_wanted *wanted = max69xx_get_wanted(chip);
	struct max6971 *priv = to_max6971(chip);
	unsigned int level = wanted->dimmer;
	bool lit, idle, refresh;
	int ret;

	ret = max6971_follow_sleep(priv, wanted->state == MAX69XX_SUSPENDED);
	if (ret)
		return ret;

	lit = max6971_encode(wanted, priv->length, priv->wanted);

	/* With OE off, a power cut in suspend can show no junk. */
	idle = max6971_is_idle(priv, wanted, lit);
	if (idle) {
		level = 0;
		memset(priv->wanted, 0, priv->length);
	}

	/* OE goes down before the frame and up after it, so neither state shows too brightly. */
	if (level < priv->oe_level) {
		ret = max6971_set_oe(priv, level);
		if (ret)
			return ret;
	}

	/* OE may be all that hides the junk of a power cut. */
	if (level && !priv->oe_level && !priv->variant->starts_dark)
		priv->held_valid = false;

	/* A chain that is dark loses nothing to its watchdog. */
	refresh = priv->variant->watchdog && lit && wanted->state == MAX69XX_RUNNING;
	ret = max6971_latch_frame(priv, refresh);
	if (ret)
		return ret;

	if (idle && priv->pwm)
		ret = max6971_rest_pwm(priv);
	else if (level != priv->oe_level || !priv->held_valid)
		ret = max6971_set_oe(priv, level);
	priv->held_valid = !ret;

	return ret;
}
