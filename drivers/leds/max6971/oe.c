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

/*
 * A pulse on OE that spans only one SPI clock starts a switch to special mode. Pulses must
 * span this many clocks, which leaves a margin for a clock that is slower than requested.
 */
#define MAX6971_PULSE_CLOCKS	4

/* The output of a disabled PWM may be high or low, so level 0 is an enabled PWM with duty 0. */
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
 * Sets the PWM after a resume. It may have lost its settings in suspend, but the PWM core
 * skips a state that equals the last one. So first apply a state that differs only in
 * usage_power, a hint that does not change the duty cycle.
 */
int max6971_resume_pwm(struct max6971 *priv, unsigned int level)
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
int max6971_disable_pwm(struct max6971 *priv)
{
	struct pwm_state state;

	pwm_init_state(priv->pwm, &state);
	state.enabled = false;

	return pwm_apply_might_sleep(priv->pwm, &state);
}

/*
 * Disables the PWM if OE is off. A flush lowers OE before it uses the bus. So even after a
 * bus error, a level other than 0 means that the PWM is still needed.
 */
void max6971_stop_unused_pwm(struct max69xx_chip *chip)
{
	struct max6971 *priv = to_max6971(chip);

	if (priv->pwm && !priv->oe_level)
		max6971_disable_pwm(priv);
}

/* Disables the PWM if the probe fails before its first flush. */
static void max6971_stop_pwm_action(void *chip)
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

	return devm_add_action_or_reset(dev, max6971_stop_pwm_action, &priv->chip);
}

/*
 * Checks that the shortest pulse on OE, at dimmer level 1, is long enough for the part.
 * Call this after the SPI rate is set.
 */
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
