// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reading the state that a boot loader left on the MAX6959's display, so that the probe
 * does not change it.
 */

#include <linux/minmax.h>
#include <linux/property.h>

#include "max6959.h"

/*
 * Return: the mode for an IRQ/SEG9 pin that the description does not use. The pin powers up
 * as a segment output, which sources 23 mA from V+. A board with keys or GPIOs probably has
 * it wired to the host, so there it becomes a logic output.
 */
static u8 max6959_unused_pin_mode(const struct max6959 *priv)
{
	u8 mode = priv->held.port & MAX6959_PORT_MODE;

	if (mode & MAX6959_PORT_SEGMENTS &&
	    (priv->wiring.keys.num_codes ||
	     device_property_present(priv->chip.dev, "gpio-controller")))
		return MAX6959_PORT_HIGH;

	return mode;
}

void max6959_take_over(struct max6959 *priv, struct max69xx_found *start)
{
	u8 mode = max6959_unused_pin_mode(priv);
	u64 lit = max6959_decode(&priv->held);
	unsigned int output;

	start->dimmer = min(priv->held.control[MAX6959_INTENSITY] + 1, MAX6959_FULL_DIMMER);
	for (output = 0; output < MAX6959_NUM_OUTPUTS; output++) {
		start->level[output] = !!(lit & BIT_ULL(output));
		if (test_bit(output, priv->chip.reserved) ? priv->wiring.keep_message :
		    max6959_slot(output) <= priv->wiring.scan_limit)
			start->low |= lit & BIT_ULL(output);
	}

	if (test_bit(MAX6959_IRQ_PIN, priv->chip.reserved))
		return;

	priv->wiring.port |= mode;
	/* An active-high interrupt output is low while it is idle. */
	if (mode == MAX6959_PORT_LOW || mode == MAX6959_PORT_IRQ_HIGH)
		start->low |= BIT_ULL(MAX6959_IRQ_PIN);
}
