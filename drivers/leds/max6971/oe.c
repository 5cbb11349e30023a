// SPDX-License-Identifier: GPL-2.0-only
/*
 * The OE pin of a MAX6971 chain, on a GPIO or on a PWM.
 */

#include <linux/device.h>
#include <linux/err.h>
#include <linux/gpio/consumer.h>
#include <linux/math.h>
#include <linux/math64.h>
#include <linux/property.h>
#include <linux/pwm.h>
#include <linux/time64.h>

#include "max6971.h"

/* A pulse on OE that one clock alone sees is a switch of mode. This allows for a slow clock. */
#define MAX6971_PULSE_CLOCKS	4

/* A disabled PWM may rest at either level, so level 0 is a duty of 0. */
static void max6971_pwm_state(struct max6971 *priv, unsigned int level, struct pwm_state *state)
{
	pwm_init_state(priv->pwm, state);
	pwm_set_relative_duty_cycle(state, level, MAX6971_FULL_DIMMER);
	state->enabled = true;
}

int max6971_set_oe(struct max6971 *priv, unsigned int level)
{
	struct pwm_state state;
	int ret;

	if (priv->pwm) {
		max6971_pwm_state(priv, level, &state);
		ret = pwm_apply_might_sleep(priv->pwm, &state);
	} else {
		ret = gpiod_set_value_cansleep(priv->enable, !!level);
	}
	if (!ret)
		priv->oe_level = level;

	return ret;
}

/*
 * A PWM may lose its settings in suspend, and the PWM core skips a state that equals
 * the last. So go by way of one that differs only in a hint, which leaves the duty alone.
 */
int max6971_wake_pwm(struct max6971 *priv, unsigned int level)
{
	struct pwm_state state;
	int ret;

	max6971_pwm_state(priv, level, &state);
	state.usage_power = true;
	ret = pwm_apply_might_sleep(priv->pwm, &state);
	if (ret)
		return ret;

	return max6971_set_oe(priv, level);
}

/* Some PWM drivers refuse to suspend while one of their outputs is enabled. */
int max6971_rest_pwm(struct max6971 *priv)
{
	struct pwm_state state;

	pwm_init_state(priv->pwm, &state);
	state.enabled = false;

	return pwm_apply_might_sleep(priv->pwm, &state);
}

/* A flush lowers OE before it needs the bus, so a level that is left is one that is wanted. */
void max6971_stop_unused_pwm(struct max69xx_chip *chip)
{
	struct max6971 *priv = to_max6971(chip);

	if (priv->pwm && !priv->oe_level)
		max6971_rest_pwm(priv);
}

/* For a probe that fails before its first flush. */
static void max6971_leave_pwm(void *chip)
{
	max6971_stop_unused_pwm(chip);
}

int max6971_get_pwm(struct max6971 *priv)
{
	struct device *dev = priv->chip.dev;
	struct pwm_state state;
	int ret;

	if (!device_property_present(dev, "pwms"))
		return 0;

	priv->pwm = devm_pwm_get(dev, NULL);
	if (IS_ERR(priv->pwm))
		return dev_err_probe(dev, PTR_ERR(priv->pwm), "pwms: cannot get it\n");

	pwm_init_state(priv->pwm, &state);
	if (!state.period)
		return max69xx_refuse(&priv->chip, NULL, "pwms", "needs a period");

	ret = max6971_set_oe(priv, 0);
	if (ret)
		return dev_err_probe(dev, ret, "pwms: cannot turn OE off\n");

	return devm_add_action_or_reset(dev, max6971_leave_pwm, &priv->chip);
}

/* The shortest pulse is that of dimmer level 1. Call this once the bus has its rate. */
int max6971_check_pwm(struct max6971 *priv)
{
	u32 hz = priv->spi->max_speed_hz, needed = priv->variant->min_oe_ns, mode = 0;
	struct pwm_state state;
	u64 pulse, period;

	if (!priv->pwm)
		return 0;

	pwm_init_state(priv->pwm, &state);
	pulse = div_u64(state.period, MAX6971_FULL_DIMMER);
	if (priv->variant->special_mode)
		mode = DIV_ROUND_UP_ULL((u64)MAX6971_PULSE_CLOCKS * NSEC_PER_SEC, hz);
	period = (u64)max(needed, mode) * MAX6971_FULL_DIMMER;

	if (pulse < mode)
		return max69xx_refuse(&priv->chip, NULL, "pwms",
				      "this part takes a short pulse on OE for a switch to its special mode, and may then miss a latch; at %u Hz, a period of %llu ns would do",
				      hz, period);
	if (pulse < needed)
		dev_warn(priv->chip.dev,
			 "%pfw: pwms: the dimmer's shortest pulse is %llu ns, and this part's OE needs %u; a period of %llu ns would do\n",
			 dev_fwnode(priv->chip.dev), pulse, needed, period);

	return 0;
}
