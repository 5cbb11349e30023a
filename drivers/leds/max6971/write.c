// SPDX-License-Identifier: GPL-2.0-only
/*
 * A frame's way into the latches of a MAX6971 chain, and the OE pin.
 */

#include <linux/gpio/consumer.h>
#include <linux/minmax.h>
#include <linux/pwm.h>
#include <linux/spi/spi.h>
#include <linux/string.h>

#include "max6971.h"

/* The watchdog bites after about a second. */
#define MAX6971_REFRESH_MS	250

/* LE must not stay high, even if the call that raised it has failed. */
static int max6971_pulse_latch(struct max6971 *priv)
{
	int raised = gpiod_set_value_cansleep(priv->latch, 1);
	int lowered = gpiod_set_value_cansleep(priv->latch, 0);

	return raised ? raised : lowered;
}

/*
 * The chips have no chip select and shift on every clock of their bus, and their
 * outputs follow the shift register while LE is high. So the bus is ours from the
 * frame's first bit until LE is low again.
 */
static int max6971_send(struct max6971 *priv)
{
	struct spi_transfer transfer = { .tx_buf = priv->wanted, .len = priv->length };
	struct spi_device *spi = priv->spi;
	struct spi_message message;
	int ret;

	if (!priv->latch)
		return spi_sync_transfer(spi, &transfer, 1);

	spi_message_init_with_transfers(&message, &transfer, 1);
	spi_bus_lock(spi->controller);
	ret = spi_sync_locked(spi, &message);
	if (!ret)
		ret = max6971_pulse_latch(priv);
	spi_bus_unlock(spi->controller);

	return ret;
}

static int max6971_apply_pwm(struct max6971 *priv, unsigned int level, bool enabled)
{
	struct pwm_state state;

	pwm_init_state(priv->pwm, &state);
	pwm_set_relative_duty_cycle(&state, level, MAX6971_FULL_DIMMER);
	state.enabled = enabled;

	return pwm_apply_might_sleep(priv->pwm, &state);
}

/* A disabled PWM may rest at either level, so level 0 is a duty of 0. */
int max6971_set_oe(struct max6971 *priv, unsigned int level)
{
	int ret;

	if (priv->pwm)
		ret = max6971_apply_pwm(priv, level, true);
	else
		ret = gpiod_set_value_cansleep(priv->enable, !!level);
	if (!ret)
		priv->oe_level = level;

	return ret;
}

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

	ret = max6971_send(priv);
	if (ret)
		return ret;
	swap(priv->held, priv->wanted);

	max69xx_chip_rewritten(&priv->chip);
	if (refresh)
		max69xx_look_within(&priv->chip, MAX6971_REFRESH_MS);

	return 0;
}

int max6971_flush(struct max69xx_chip *chip)
{
	const struct max69xx_wanted *wanted = max69xx_get_wanted(chip);
	struct max6971 *priv = to_max6971(chip);
	unsigned int level = wanted->dimmer;
	bool lit, idle, refresh;
	int ret;

	lit = max6971_encode(wanted, priv->length, priv->wanted);

	/* With OE off, a power cut in suspend can show no junk. */
	idle = !lit && max69xx_is_leaving(wanted);
	if (idle)
		level = 0;

	/* OE goes down before the frame and up after it, so neither state shows too brightly. */
	if (level < priv->oe_level) {
		ret = max6971_set_oe(priv, level);
		if (ret)
			return ret;
	}

	/* A chain that is dark loses nothing to its watchdog. */
	refresh = priv->variant->watchdog && lit && wanted->state == MAX69XX_RUNNING;
	ret = max6971_latch_frame(priv, refresh);
	if (ret)
		return ret;

	/* Some PWM drivers refuse to suspend while one of their outputs is enabled. */
	if (idle && priv->pwm)
		ret = max6971_apply_pwm(priv, 0, false);
	else if (level != priv->oe_level || !priv->held_valid)
		ret = max6971_set_oe(priv, level);
	priv->held_valid = !ret;

	return ret;
}
