// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reading the state that a boot loader left on the MAX6964's outputs, so that the probe
 * does not change it. The chip has duty cycles that no LED level gives, so an LED reports
 * the nearest level.
 */

#include <linux/math.h>
#include <linux/minmax.h>

#include "max6964.h"

static unsigned int max6964_nearest_level(const struct max6964 *priv, unsigned int output,
					  unsigned int duty)
{
	if (priv->wiring.paralleled & BIT(output))
		return !!duty;
	if (!duty || priv->wiring.backlight)
		return duty;

	return clamp_val(DIV_ROUND_CLOSEST(duty, priv->found.dimmer), 1, MAX6964_FULL_LEVEL);
}

static void max6964_take_over_output(struct max6964 *priv, unsigned int output,
				     struct max69xx_found *start)
{
	const struct max69xx_channel *owner = max69xx_owner(&priv->chip, output);
	struct max6964_found *found = &priv->found;
	bool blink_level = priv->held.blink_level;
	unsigned int duty = max6964_duty(&found->drive, output, blink_level);

	if (found->drive.nibble[output] != MAX6964_STATIC &&
	    !(found->drive.bits[blink_level] & BIT(output)))
		found->direct |= BIT(output);

	if (!owner) {
		start->low |= duty && !priv->wiring.backlight ? BIT(output) : 0;
		return;
	}

	start->level[output] = max6964_nearest_level(priv, output, duty);
	if (owner->led->keep && start->level[output] <= owner->limit)
		found->kept |= priv->wiring.backlight ? priv->wiring.leds : BIT(output);
}

void max6964_take_over(struct max6964 *priv, struct max69xx_found *start)
{
	const struct max6964_variant *variant = priv->wiring.variant;
	const struct max69xx_led *dimmer = priv->chip.dimmer;
	struct max6964_drive *drive = &priv->found.drive;
	const u8 *ram = priv->held.bank[MAX6964_RAM];
	bool blink_level = priv->held.blink_level;
	unsigned int output;

	max6964_decode(variant, &priv->held, drive);
	if (priv->wiring.blink_input != MAX6964_BLINK_EXTERNAL)
		drive->bits[!blink_level] = drive->bits[blink_level];

	priv->found.dimmer = MAX6964_FULL_MASTER;
	for (output = 0; output < variant->num_outputs; output++)
		if (dimmer && dimmer->keep && drive->nibble[output] != MAX6964_STATIC)
			priv->found.dimmer = drive->master;

	for (output = 0; output < variant->num_outputs; output++)
		max6964_take_over_output(priv, output, start);
	start->dimmer = priv->found.dimmer;
	priv->chip.settings[MAX6964_SET_RAM] = ram[0] | ram[1] << BITS_PER_BYTE;
}
