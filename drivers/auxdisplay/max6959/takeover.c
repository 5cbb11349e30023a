// SPDX-License-Identifier: GPL-2.0-only
/*
 * What a boot loader left on the MAX6959's display, so that the probe can leave it there.
 */

#include <linux/minmax.h>

#include "max6959.h"

void max6959_take_over(struct max6959 *priv, struct max69xx_found *start)
{
	u8 mode = priv->held.port & MAX6959_PORT_MODE;
	u64 lit = max6959_decode(&priv->held);
	unsigned int output;

	start->dimmer = min(priv->held.control[MAX6959_INTENSITY] + 1, MAX6959_FULL_DIMMER);
	for (output = 0; output < MAX6959_NUM_OUTPUTS; output++)
		start->level[output] = !!(lit & BIT_ULL(output));
	/* Text starts blank. */
	start->low = lit & ~priv->chip.reserved;

	if (priv->chip.reserved & BIT_ULL(MAX6959_IRQ_PIN))
		return;

	priv->wiring.port |= mode;
	/* An active-high interrupt rests low. */
	if (mode == MAX6959_PORT_LOW || mode == MAX6959_PORT_IRQ_HIGH)
		start->low |= BIT_ULL(MAX6959_IRQ_PIN);
}
