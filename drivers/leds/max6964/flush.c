// SPDX-License-Identifier: GPL-2.0-only
/*
 * From LEDs and GPIO lines to what each of the MAX6964's outputs should do.
 *
 * The chip has one pair of blink phases. They go to the largest set of outputs
 * that blink in unison, and the flip bit or the host PWM then makes its edges.
 * A dimmed output cannot join, as its other phase is the complement of its duty
 * and not dark. All other blinks are ordinary changes of level.
 */

#include <linux/bitops.h>
#include <linux/ktime.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/pwm.h>
#include <linux/string.h>

#include "max6964.h"

/* How far into a lit half the PWM may still take over, without a visible jump. */
#define MAX6964_HANDOVER_US	20000

struct max6964_unison {
	struct max6964_rate rate;
	u32 outputs;
	bool dark;
	bool just_lit;
};

static bool max6964_same_rate(struct max6964_rate a, struct max6964_rate b)
{
	return a.on_ms == b.on_ms && a.off_ms == b.off_ms;
}

static struct max6964_rate max6964_rate_of(const struct max69xx_led *led)
{
	return (struct max6964_rate){ led->blink.on_ms, led->blink.off_ms };
}

static unsigned int max6964_full_level(const struct max6964 *priv)
{
	return priv->backlight ? MAX6964_FULL_DUTY : MAX6964_FULL_LEVEL;
}

/* Their nibbles are in different registers, so only the phase bits switch them together. */
static bool max6964_is_paralleled(const struct max69xx_led *led)
{
	unsigned int i;

	for (i = 0; i < led->num_channels; i++)
		if (led->channels[i].sources)
			return true;

	return false;
}

/* Return: the outputs that @led blinks, or 0 if the blink phases cannot do it. */
static u32 max6964_blinking_outputs(const struct max6964 *priv, const struct max69xx_led *led)
{
	unsigned int dimmer = max69xx_dimmer_level(&priv->chip), i;
	u32 outputs = 0;

	if (!max69xx_blinks(led) || !dimmer || priv->chip.state != MAX69XX_RUNNING)
		return 0;

	for (i = 0; i < led->num_channels; i++) {
		const struct max69xx_channel *channel = &led->channels[i];

		if (!channel->level)
			continue;
		if (!max6964_is_paralleled(led) &&
		    (channel->level < max6964_full_level(priv) || dimmer < MAX6964_FULL_MASTER))
			return 0;
		outputs |= max6964_outputs_of(priv, channel);
	}

	return outputs;
}

static u32 max6964_outputs_at(const struct max6964 *priv, struct max6964_rate rate)
{
	const struct max69xx_led *led;
	u32 outputs = 0;

	max69xx_for_each_led(led, &priv->chip)
		if (max6964_same_rate(max6964_rate_of(led), rate))
			outputs |= max6964_blinking_outputs(priv, led);

	return outputs;
}

/* On a tie the PWM stays with the rate that it has. */
static void max6964_find_unison(struct max6964 *priv, struct max6964_unison *unison)
{
	struct max69xx_led *led;
	bool on_pwm;

	*unison = (struct max6964_unison){
		.rate = priv->pwm_rate,
		.outputs = max6964_outputs_at(priv, priv->pwm_rate),
	};

	max69xx_for_each_led(led, &priv->chip) {
		u32 outputs;

		if (!max69xx_blinks(led))
			continue;
		outputs = max6964_outputs_at(priv, max6964_rate_of(led));
		if (hweight32(outputs) > hweight32(unison->outputs)) {
			unison->rate = max6964_rate_of(led);
			unison->outputs = outputs;
		}
	}

	on_pwm = max6964_same_rate(unison->rate, priv->pwm_rate);
	max69xx_for_each_led(led, &priv->chip)
		led->blink.offloaded = on_pwm &&
				       max6964_blinking_outputs(priv, led) & unison->outputs;
	max69xx_blink_advance(&priv->chip);

	max69xx_for_each_led(led, &priv->chip) {
		s64 on_us = (s64)led->blink.on_ms * USEC_PER_MSEC, lit_us;

		if (!(max6964_blinking_outputs(priv, led) & unison->outputs))
			continue;
		lit_us = on_us - ktime_us_delta(led->blink.next_edge, ktime_get());
		unison->dark = led->blink.dark;
		unison->just_lit = !unison->dark && lit_us < min_t(s64, on_us >> 1,
								   MAX6964_HANDOVER_US);
		break;
	}
}

/* Has @outputs fully on in one blink phase and off in the other. */
static void max6964_want_phases(const struct max6964 *priv, struct max6964_wanted *wanted,
				unsigned long outputs, unsigned int dark_phase)
{
	unsigned int output;

	for_each_set_bit(output, &outputs, MAX6964_MAX_OUTPUTS)
		wanted->level[output] = max6964_full_level(priv);
	wanted->dark[dark_phase] |= outputs;
}

static void max6964_want_led(struct max6964 *priv, const struct max69xx_channel *channel,
			     unsigned int output, struct max6964_wanted *wanted)
{
	const struct max69xx_led *led = channel->led;
	bool darkened = max69xx_darkened(&priv->chip, led);
	unsigned int level = wanted->dimmer ? max69xx_level(channel) : 0;

	/*
	 * A level gives back the found duty exactly if the master was full, and
	 * then the way back from dark is free of flashes.
	 */
	if (led->written || wanted->dimmer != priv->found_dimmer ||
	    (darkened && priv->found.master == MAX6964_FULL_MASTER))
		priv->kept &= ~BIT(output);
	if (priv->kept & BIT(output) && !darkened)
		wanted->as_found |= BIT(output);

	if (!level || level == MAX6964_FULL_LEVEL || wanted->dimmer < MAX6964_FULL_MASTER)
		priv->direct &= ~BIT(output);

	wanted->level[output] = level;
	if (max6964_is_paralleled(led) || priv->followers & BIT(output))
		wanted->undimmed |= BIT(output);
	if (level && priv->followers & BIT(output))
		max6964_want_phases(priv, wanted, BIT(output), !(priv->inverted & BIT(output)));
}

static void max6964_want_outputs(struct max6964 *priv, struct max6964_wanted *wanted)
{
	unsigned int output;

	for (output = 0; output < priv->variant->num_outputs; output++) {
		const struct max69xx_pin *pin = &priv->chip.pins[output];

		if (priv->backlight) {
			max6964_want_led(priv, &priv->backlight->channels[0], output, wanted);
		} else if (pin->channel) {
			max6964_want_led(priv, pin->channel, output, wanted);
		} else if (pin->driven) {
			wanted->level[output] = pin->state == MAX69XX_PIN_LOW;
			wanted->undimmed |= BIT(output);
		} else {
			wanted->as_found |= BIT(output);
		}
	}
	wanted->direct = priv->direct;
}

static void max6964_want_blink(struct max6964 *priv, const struct max6964_unison *unison,
			       struct max6964_wanted *wanted)
{
	bool can_flip = priv->blink_input == MAX6964_BLINK_TIED;
	u32 all = max6964_all_outputs(priv->variant);

	if (unison->outputs && max6964_same_rate(unison->rate, priv->pwm_rate)) {
		max6964_want_phases(priv, wanted, unison->outputs, 0);
	} else if (wanted->backlight && can_flip) {
		wanted->dark[1] = all;
		wanted->flip = !wanted->level[0] != priv->blink_level;
	} else if (wanted->backlight && !wanted->level[0]) {
		wanted->dark[0] = all;
		wanted->dark[1] = all;
	} else if (can_flip && max6964_spans_registers(unison->outputs)) {
		/* Within one register, an edge costs no more without the flip bit. */
		max6964_want_phases(priv, wanted, unison->outputs, 1);
		wanted->flip = unison->dark != priv->blink_level;
	}
}

/* After power-up, the phases are not yet set up to light a backlight without a flash. */
static int max6964_ready_backlight(struct max6964 *priv, struct max6964_wanted wanted)
{
	struct max6964_drive drive;

	if (!wanted.backlight || priv->blink_input != MAX6964_BLINK_TIED)
		return 0;

	max6964_decode(priv->variant, &priv->held, &drive);
	if (max6964_duty(&drive, 0, priv->blink_level))
		return 0;

	wanted.level[0] = 0;
	wanted.flip = !priv->blink_level;

	return max6964_write_regs(priv, &wanted);
}

static int max6964_show(struct max6964 *priv, struct max6964_unison *unison)
{
	struct max6964_wanted wanted = { };

	spin_lock_irq(&priv->chip.lock);
	max6964_find_unison(priv, unison);
	wanted.dimmer = max69xx_dimmer_level(&priv->chip);
	max6964_want_outputs(priv, &wanted);
	wanted.backlight = priv->backlight && !wanted.as_found;
	max6964_want_blink(priv, unison, &wanted);
	memcpy(wanted.ram, priv->ram, sizeof(wanted.ram));
	spin_unlock_irq(&priv->chip.lock);

	return max6964_ready_backlight(priv, wanted) ?: max6964_write_regs(priv, &wanted);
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
	/* The PWM core wants a period even for off, and the description may give none. */
	state.period = state.period ?: NSEC_PER_MSEC;

	return pwm_apply_might_sleep(priv->pwm, &state);
}

/* The PWM starts and stops only while no output follows it. */
int max6964_flush(struct max69xx_chip *chip)
{
	struct max6964 *priv = to_max6964(chip);
	struct max6964_unison unison;
	int ret;

	ret = max6964_show(priv, &unison);
	if (ret || !priv->pwm)
		return ret;

	if (priv->pwm_rate.on_ms) {
		if (unison.outputs && max6964_same_rate(unison.rate, priv->pwm_rate))
			return 0;
		/* Should this fail, a PWM that runs on does no harm. */
		priv->pwm_rate = (struct max6964_rate){ };
		max6964_apply_pwm(priv, priv->pwm_rate);
	}

	if (!unison.just_lit || max6964_same_rate(unison.rate, priv->refused_rate))
		return 0;

	/* One that a boot loader left running must start its period afresh. */
	if (pwm_is_enabled(priv->pwm))
		max6964_apply_pwm(priv, priv->pwm_rate);

	if (max6964_apply_pwm(priv, unison.rate)) {
		priv->refused_rate = unison.rate;
		return 0;
	}
	priv->pwm_rate = unison.rate;

	return max6964_show(priv, &unison);
}

static void max6964_take_over_output(struct max6964 *priv, unsigned int output)
{
	unsigned int duty = max6964_duty(&priv->found, output, priv->blink_level);
	struct max69xx_pin *pin = &priv->chip.pins[output];
	struct max69xx_channel *channel = pin->channel;
	unsigned int level = duty;

	if (priv->found.nibble[output] != MAX6964_STATIC &&
	    !(priv->found.bits[priv->blink_level] & BIT(output)))
		priv->direct |= BIT(output);

	if (!channel) {
		pin->state = duty ? MAX69XX_PIN_LOW : MAX69XX_PIN_HIGH;
		return;
	}

	if (max6964_is_paralleled(channel->led))
		level = !!duty;
	else if (duty && !priv->backlight)
		level = clamp_val(DIV_ROUND_CLOSEST(duty, priv->found_dimmer), 1,
				  MAX6964_FULL_LEVEL);

	channel->found = max_t(unsigned int, channel->found, level);
	if (channel->led->keep && level <= channel->led->limit)
		priv->kept |= priv->backlight ? max6964_outputs_of(priv, channel) : BIT(output);
}

/* Notes what a boot loader left on the outputs, so that the probe can leave it there. */
void max6964_take_over(struct max6964 *priv)
{
	struct max69xx_led *dimmer = priv->chip.dimmer;
	struct max6964_drive *found = &priv->found;
	unsigned int output;

	max6964_decode(priv->variant, &priv->held, found);
	if (priv->blink_input != MAX6964_BLINK_EXTERNAL)
		found->bits[!priv->blink_level] = found->bits[priv->blink_level];
	memcpy(priv->ram, priv->held.bank[MAX6964_RAM], sizeof(priv->ram));

	priv->found_dimmer = MAX6964_FULL_MASTER;
	if (dimmer && dimmer->keep) {
		for (output = 0; output < priv->variant->num_outputs; output++)
			if (found->nibble[output] != MAX6964_STATIC)
				priv->found_dimmer = found->master;
		dimmer->channels[0].found = priv->found_dimmer;
	}

	for (output = 0; output < priv->variant->num_outputs; output++)
		max6964_take_over_output(priv, output);
}
