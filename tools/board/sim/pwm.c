// SPDX-License-Identifier: GPL-2.0-only
/*
 * The board's PWM controller. A channel on a BLINK pin makes real edges. A channel on OE is
 * too fast to see, so the model gets only its average level and the width of its pulses. A
 * disabled channel is low, whatever its polarity. As on much real hardware, the period has
 * an upper limit.
 *
 * A test can make the controller refuse to suspend while a channel is enabled, or forget all
 * of its settings in suspend. Both are common among real controllers.
 */

#include <linux/math64.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/pwm.h>

#include "sim.h"

#define SIM_PWM_CHANNELS	64
#define SIM_PWM_LONGEST_NS	(4ULL * NSEC_PER_SEC)
#define SIM_PWM_VISIBLE_NS	(2 * NSEC_PER_MSEC)

struct sim_pwm {
	struct pwm_state state;
	ktime_t started;
	struct hrtimer timer;
};

bool sim_pwm_refuses_sleep, sim_pwm_forgets;
u64 sim_pwms_enabled;

static struct sim_pwm sim_pwms[SIM_PWM_CHANNELS];

static void sim_pwm_output(struct sim_pwm *pwm)
{
	const struct pwm_state *state = &pwm->state;
	bool inverted = state->polarity == PWM_POLARITY_INVERSED, level = false;
	unsigned int low = SIM_PWM_FULL;
	ktime_t now = ktime_get();
	struct sim_chip *chip;
	u64 position;

	sim_pwms_enabled &= ~BIT_ULL(pwm - sim_pwms);
	if (state->enabled) {
		unsigned int active = DIV64_U64_ROUND_CLOSEST(state->duty_cycle * SIM_PWM_FULL,
							      state->period);
		ktime_t edge;
		bool in_duty;

		sim_pwms_enabled |= BIT_ULL(pwm - sim_pwms);
		div64_u64_rem(now - pwm->started, state->period, &position);
		in_duty = position < state->duty_cycle;
		level = in_duty != inverted;
		low = inverted ? active : SIM_PWM_FULL - active;
		edge = now - position + (in_duty ? state->duty_cycle : state->period);
		if (state->period >= SIM_PWM_VISIBLE_NS)
			hrtimer_start(&pwm->timer, edge, HRTIMER_MODE_ABS);
	}

	sim_for_each_chip(chip) {
		if (chip->pwm_wire != pwm - sim_pwms)
			continue;
		chip->oe_low = low;
		chip->oe_pulse_ns = inverted ? state->duty_cycle :
					       state->period - state->duty_cycle;
		sim_set_pin(chip, SIM_BLINK, level);
		sim_observe(chip);
	}
}

static enum hrtimer_restart sim_pwm_edge(struct hrtimer *timer)
{
	unsigned long flags;

	raw_spin_lock_irqsave(&sim_lock, flags);
	sim_pwm_output(container_of(timer, struct sim_pwm, timer));
	raw_spin_unlock_irqrestore(&sim_lock, flags);

	return HRTIMER_NORESTART;
}

static int sim_pwm_apply(struct pwm_chip *chip, struct pwm_device *device,
			 const struct pwm_state *state)
{
	struct sim_pwm *pwm = &sim_pwms[device->hwpwm];

	if (state->enabled && state->period > SIM_PWM_LONGEST_NS)
		return -ERANGE;

	raw_spin_lock_irq(&sim_lock);
	if (!pwm->state.enabled)
		pwm->started = ktime_get();
	pwm->state = *state;
	sim_pwm_output(pwm);
	raw_spin_unlock_irq(&sim_lock);

	return 0;
}

static const struct pwm_ops sim_pwm_ops = {
	.apply = sim_pwm_apply,
};

static int sim_pwm_suspend(struct device *dev)
{
	unsigned int i;

	if (sim_pwm_refuses_sleep && sim_pwms_enabled)
		return -EBUSY;

	raw_spin_lock_irq(&sim_lock);
	for (i = 0; sim_pwm_forgets && i < SIM_PWM_CHANNELS; i++) {
		sim_pwms[i].state = (struct pwm_state){ };
		sim_pwm_output(&sim_pwms[i]);
	}
	raw_spin_unlock_irq(&sim_lock);

	return 0;
}

static const struct dev_pm_ops sim_pwm_pm_ops = {
	.suspend = sim_pwm_suspend,
};

static void sim_pwm_stop(void *unused)
{
	unsigned int i;

	for (i = 0; i < SIM_PWM_CHANNELS; i++)
		hrtimer_cancel(&sim_pwms[i].timer);
}

#ifndef HAVE_PWMCHIP_ALLOC
static struct pwm_chip *devm_pwmchip_alloc(struct device *dev, unsigned int npwm, size_t extra)
{
	struct pwm_chip *chip = devm_kzalloc(dev, sizeof(*chip), GFP_KERNEL);

	if (!chip)
		return ERR_PTR(-ENOMEM);

	chip->dev = dev;
	chip->npwm = npwm;

	return chip;
}
#endif

static int sim_pwm_probe(struct platform_device *pdev)
{
	struct pwm_chip *chip = devm_pwmchip_alloc(&pdev->dev, SIM_PWM_CHANNELS, 0);
	unsigned int i;

	if (IS_ERR(chip))
		return PTR_ERR(chip);

	chip->ops = &sim_pwm_ops;
	for (i = 0; i < SIM_PWM_CHANNELS; i++)
		hrtimer_setup(&sim_pwms[i].timer, sim_pwm_edge, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);

	return devm_add_action(&pdev->dev, sim_pwm_stop, NULL) ?:
	       devm_pwmchip_add(&pdev->dev, chip);
}

static const struct of_device_id sim_pwm_of_match[] = {
	{ .compatible = "max69xx,sim-pwm" },
	{ }
};
MODULE_DEVICE_TABLE(of, sim_pwm_of_match);

struct platform_driver sim_pwm_driver = {
	.driver = {
		.name = "max69xx-sim-pwm",
		.of_match_table = sim_pwm_of_match,
		.pm = &sim_pwm_pm_ops,
	},
	.probe = sim_pwm_probe,
};
