// SPDX-License-Identifier: GPL-2.0-only
/*
 * Choosing the outputs that use the MAX6964's blink phases, and running the host PWM on its
 * BLINK pin.
 *
 * The chip has one pair of blink phases. They go to the largest set of outputs
 * that blink in unison, and the flip bit or the host PWM then makes its edges.
 * A dimmed output cannot join, as its other phase is the complement of its duty
 * and not dark. All other blinks are ordinary changes of level.
 */

#include <linux/bitops.h>
#include <linux/minmax.h>
#include <linux/pwm.h>
#include <linux/time64.h>

#include "max6964.h"

/* How far into a lit half the PWM may still take over, without a visible jump. */
#define MAX6964_HANDOVER_US	20000

static bool max6964_same_rate(struct max6964_rate a, struct max6964_rate b)
{
	return a.on_ms == b.on_ms && a.off_ms == b.off_ms;
}

static struct max6964_rate max6964_rate_of(const struct max69xx_wanted *wanted,
					   const struct max69xx_led *led)
{
	const struct max69xx_blink *blink = &wanted->blink[led->channels[0].output];

	return (struct max6964_rate){ blink->on_ms, blink->off_ms };
}

/* Return: the outputs that @led blinks, or 0 if the blink phases cannot do it. */
static u32 max6964_blinking_outputs(const struct max6964_wiring *wiring,
				    const struct max69xx_wanted *wanted,
				    const struct max69xx_led *led)
{
	const struct max69xx_channel *channel;
	u32 outputs = 0;

	if (!max6964_rate_of(wanted, led).on_ms || !wanted->dimmer)
		return 0;

	for (channel = led->channels; channel; channel = max69xx_next_channel(channel)) {
		unsigned int level = wanted->level[channel->output];

		if (!level)
			continue;
		if (!(wiring->paralleled & BIT(channel->output)) &&
		    (level < max6964_full_level(wiring) || wanted->dimmer < MAX6964_FULL_MASTER))
			return 0;
		outputs |= wiring->backlight ? wiring->leds : max69xx_channel_outputs(channel);
	}

	return outputs;
}

static u32 max6964_outputs_at(const struct max6964 *priv, const struct max69xx_wanted *wanted,
			      struct max6964_rate rate)
{
	const struct max69xx_led *led;
	u32 outputs = 0;

	if (!rate.on_ms)
		return 0;

	max69xx_for_each_led(led, &priv->chip)
		if (max6964_same_rate(max6964_rate_of(wanted, led), rate))
			outputs |= max6964_blinking_outputs(&priv->wiring, wanted, led);

	return outputs;
}

/*
 * Finds the largest set of outputs that blink at one rate. If two sets are equally large,
 * the set that the PWM already runs for wins.
 */
void max6964_find_unison(const struct max6964 *priv, const struct max69xx_wanted *wanted,
			 struct max6964_unison *unison)
{
	const struct max69xx_blink *blink;
	const struct max69xx_led *led;
	s64 on_us;

	*unison = (struct max6964_unison){
		.rate = priv->pwm_rate,
		.outputs = max6964_outputs_at(priv, wanted, priv->pwm_rate),
	};

	max69xx_for_each_led(led, &priv->chip) {
		struct max6964_rate rate = max6964_rate_of(wanted, led);
		u32 outputs = max6964_outputs_at(priv, wanted, rate);

		if (hweight32(outputs) > hweight32(unison->outputs)) {
			unison->rate = rate;
			unison->outputs = outputs;
		}
	}
	if (!unison->outputs)
		return;

	blink = &wanted->blink[max6964_source(&priv->wiring, __ffs(unison->outputs))];
	on_us = (s64)blink->on_ms * USEC_PER_MSEC;
	unison->on_pwm = max6964_same_rate(unison->rate, priv->pwm_rate);
	unison->dark = blink->since_us >= on_us;
	unison->just_lit = blink->since_us < min_t(s64, on_us >> 1, MAX6964_HANDOVER_US);
}

/* Tells the core which LEDs the PWM blinks, so that it runs no timer for them. */
void max6964_report_offload(struct max6964 *priv, const struct max6964_unison *unison)
{
	const struct max69xx_led *led;
	u32 outputs = 0;

	max69xx_for_each_led(led, &priv->chip)
		if (unison->on_pwm && max69xx_led_outputs(led) & unison->outputs)
			outputs |= max69xx_led_outputs(led);

	max69xx_hardware_blinks(&priv->chip, outputs);
}

static int max6964_apply_pwm(struct max6964 *priv, struct max6964_rate rate)
{
	struct pwm_state state;

	pwm_init_state(priv->pwm, &state);
	state.enabled = rate.on_ms;
	if (state.enabled) {
		state.duty_cycle = (u64)rate.on_ms * NSEC_PER_MSEC;
		state.period = state.duty_cycle + (u64)rate.off_ms * NSEC_PER_MSEC;
	}
	/* The PWM core needs a period even to disable a PWM, and the description may have none. */
	state.period = state.period ?: NSEC_PER_MSEC;

	return pwm_apply_might_sleep(priv->pwm, &state);
}

/* An error from the PWM is ignored, as there is nothing else to try. */
void max6964_stop_pwm(struct max69xx_chip *chip)
{
	struct max6964 *priv = to_max6964(chip);

	if (!priv->pwm_rate.on_ms)
		return;

	priv->pwm_rate = (struct max6964_rate){ };
	max6964_apply_pwm(priv, priv->pwm_rate);
}

/*
 * Starts or stops the PWM for @unison. Call this after the chip has been written, as the
 * PWM may start and stop only while no output follows it.
 *
 * Return: whether the PWM has started, so that @unison can now be handed to it.
 */
bool max6964_update_pwm(struct max6964 *priv, const struct max6964_unison *unison)
{
	if (!priv->pwm || unison->on_pwm)
		return false;

	max6964_stop_pwm(&priv->chip);
	if (!unison->just_lit || max6964_same_rate(unison->rate, priv->refused_rate))
		return false;

	/* Stop a PWM that a boot loader left running, so that its period starts now. */
	if (pwm_is_enabled(priv->pwm))
		max6964_apply_pwm(priv, priv->pwm_rate);

	if (max6964_apply_pwm(priv, unison->rate)) {
		priv->refused_rate = unison->rate;
		return false;
	}
	priv->pwm_rate = unison->rate;

	return true;
}
