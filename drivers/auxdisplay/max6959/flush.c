// SPDX-License-Identifier: GPL-2.0-only
/*
 * From text, LEDs and the GPIO line to the MAX6959's registers.
 *
 * The font is the host's, so the chip's decoder stays off.
 */

#include <linux/minmax.h>
#include <linux/pm.h>

#include "max6959.h"

static u64 max6959_want_lit(const struct max6959 *priv)
{
	const struct max69xx_chip *chip = &priv->chip;
	u64 lit = max69xx_darkened(chip, chip->dimmer) ? 0 : priv->text | priv->found;
	unsigned int output;

	for (output = 0; output < MAX6959_NUM_OUTPUTS; output++)
		if (chip->pins[output].channel && max69xx_level(chip->pins[output].channel))
			lit |= BIT_ULL(output);

	return lit;
}

/* Shutdown likely stops the keyscan, and the datasheet does not say what IRQ/SEG9 does. */
static bool max6959_must_run(const struct max6959 *priv)
{
	const struct max69xx_chip *chip = &priv->chip;

	if (chip->pins[MAX6959_IRQ_PIN].driven)
		return true;
	if (!priv->keys.num_codes || chip->state == MAX69XX_STOPPED)
		return false;

	return chip->state != MAX69XX_SUSPENDED || device_may_wakeup(chip->dev);
}

static void max6959_want(const struct max6959 *priv, struct max6959_regs *wanted)
{
	const struct max69xx_chip *chip = &priv->chip;
	const struct max69xx_pin *irq_pin = &chip->pins[MAX6959_IRQ_PIN];
	unsigned int dimmer = max69xx_dimmer_level(chip);
	bool in_use = !max69xx_darkened(chip, NULL);
	u64 lit = dimmer ? max6959_want_lit(priv) : 0;
	bool run = lit || (dimmer && in_use) || max6959_must_run(priv);

	/* What cannot be seen is left as it is. */
	*wanted = priv->held;
	if (run)
		max6959_set_outputs(wanted, lit);
	if (dimmer)
		wanted->control[MAX6959_INTENSITY] = dimmer - 1;
	wanted->control[MAX6959_DECODE] = 0;
	wanted->control[MAX6959_SCAN_LIMIT] = priv->scan_limit;
	wanted->control[MAX6959_CONFIG] = run ? MAX6959_CONFIG_RUN : 0;
	wanted->test = priv->test && in_use;

	wanted->port = priv->port;
	if (irq_pin->driven) {
		wanted->port &= ~MAX6959_PORT_MODE;
		wanted->port |= irq_pin->state == MAX69XX_PIN_LOW ? MAX6959_PORT_LOW :
								    MAX6959_PORT_HIGH;
	}
}

int max6959_flush(struct max69xx_chip *chip)
{
	struct max6959 *priv = to_max6959(chip);
	struct max6959_regs wanted;

	spin_lock_irq(&chip->lock);
	max6959_want(priv, &wanted);
	spin_unlock_irq(&chip->lock);

	return max6959_write_regs(priv, &wanted);
}

void max6959_show_text(struct device *dev, const u8 *cells)
{
	struct max6959 *priv = to_max6959(dev_get_drvdata(dev));
	unsigned int i;
	u64 text = 0;

	for (i = 0; i < priv->layout.num_digits; i++) {
		text |= (u64)(cells[i] & SEGTEXT_SEGMENTS)
			<< priv->text_digits[i] * MAX6959_DIGIT_SEGMENTS;
		if (cells[i] & SEGTEXT_POINT)
			text |= BIT_ULL(MAX6959_SEG(priv->points[i]));
	}

	spin_lock_irq(&priv->chip.lock);
	if (priv->text != text)
		max69xx_request_flush(&priv->chip);
	priv->text = text;
	spin_unlock_irq(&priv->chip.lock);
}

/* Notes what a boot loader left on the display, so that the probe can leave it there. */
void max6959_take_over(struct max6959 *priv)
{
	u8 mode = priv->held.port & MAX6959_PORT_MODE;
	u64 lit = max6959_lit_outputs(&priv->held);
	struct max69xx_chip *chip = &priv->chip;
	unsigned int output;

	chip->dimmer->channels[0].found = min(priv->held.control[MAX6959_INTENSITY] + 1,
					      MAX6959_FULL_DIMMER);

	for (output = 0; output < MAX6959_NUM_OUTPUTS; output++) {
		const struct max69xx_pin *pin = &chip->pins[output];

		if (pin->channel)
			pin->channel->found = !!(lit & BIT_ULL(output));
		else if (!pin->reserved)
			priv->found |= lit & BIT_ULL(output);
	}

	if (priv->irq_pin_free) {
		priv->port |= mode;
		/* An active-high interrupt rests low. */
		if (mode == MAX6959_PORT_LOW || mode == MAX6959_PORT_IRQ_HIGH)
			chip->pins[MAX6959_IRQ_PIN].state = MAX69XX_PIN_LOW;
	}
}
