// SPDX-License-Identifier: GPL-2.0-only
/*
 * The MAX6946 on the bus. A flush has encode.c turn the wanted state into
 * registers, and order.c send those that differ from what the chip holds.
 *
 * The run bit is not the driver's alone. Reset Run sets it, and the datasheet
 * does not say what becomes of a change to it in the middle of a ramp. So the
 * driver reads it back while Reset Run is armed, and for as long as a ramp runs
 * against the wanted state. A ramp that runs its course needs no bus traffic.
 */

#include <linux/jiffies.h>
#include <linux/regmap.h>
#include <linux/string.h>

#include "max6946.h"

#define MAX6946_RECHECK_MS	100

static bool max6946_is_armed(const struct max6946 *priv)
{
	return (priv->held.config & (MAX6946_CONFIG_RESET_RUN | MAX6946_CONFIG_RUN)) ==
	       MAX6946_CONFIG_RESET_RUN;
}

/* Reads the configuration register. */
static int max6946_poll(struct max6946 *priv)
{
	unsigned int config;
	int ret;

	ret = regmap_read(priv->map, MAX6946_REG_CONFIG, &config);
	if (ret)
		return ret;

	if (priv->chip.wakes_itself && max6946_is_armed(priv) && config & MAX6946_CONFIG_RUN)
		max69xx_chip_woke(&priv->chip);
	priv->held.config = config & ~MAX6946_CONFIG_STATUS;
	priv->status = config & MAX6946_CONFIG_STATUS;

	return 0;
}

/* Reads all the others. */
static int max6946_read_regs(struct max6946 *priv)
{
	struct max6946_regs *held = &priv->held;
	int ret;

	ret = regmap_bulk_read(priv->map, MAX6946_REG_PORTS, held->ports, sizeof(held->ports));
	if (ret)
		return ret;

	ret = regmap_bulk_read(priv->map, MAX6946_REG_RAMPS, held->ramps, sizeof(held->ramps));
	if (ret)
		return ret;

	ret = regmap_bulk_read(priv->map, MAX6946_REG_CURRENTS, held->currents,
			       sizeof(held->currents));
	held->currents[MAX6946_GLOBAL] &= MAX6946_NUM_STEPS - 1;

	return ret;
}

int max6946_read_all(struct max6946 *priv)
{
	int ret;

	ret = max6946_poll(priv);
	if (ret)
		return ret;

	return max6946_read_regs(priv);
}

int max6946_resync(struct max69xx_chip *chip)
{
	struct max6946 *priv = to_max6946(chip);

	priv->unsure = true;

	return max6946_read_regs(priv);
}

/* Any access just after RST rises disarms Reset Run, so a flush follows each read. */
static void max6946_rearm(struct max6946 *priv)
{
	if (priv->chip.wakes_itself && !(priv->held.config & MAX6946_CONFIG_RUN))
		max69xx_request_flush(&priv->chip);
}

int max6946_read_inputs(struct max69xx_chip *chip, unsigned long *levels)
{
	struct max6946 *priv = to_max6946(chip);
	u8 inputs[2];
	int ret;

	ret = regmap_bulk_read(priv->map, MAX6946_REG_INPUTS, inputs, sizeof(inputs));
	if (ret)
		return ret;

	*levels = inputs[0] | inputs[1] << 8;
	max6946_rearm(priv);

	return 0;
}

int max6946_read_status(struct max69xx_chip *chip, unsigned long *status)
{
	struct max6946 *priv = to_max6946(chip);
	int ret;

	ret = max6946_poll(priv);
	if (ret)
		return ret;

	*status = priv->status;
	max6946_rearm(priv);

	return 0;
}

void max6946_recheck(struct work_struct *work)
{
	max69xx_request_flush(&container_of(work, struct max6946, recheck.work)->chip);
}

/*
 * A chip that was reset behind our back is in shutdown, and can do no harm until it
 * is told to run. By then it must not be on its power-up currents.
 */
static int max6946_check_for_reset(struct max6946 *priv)
{
	u8 currents[MAX6946_NUM_CURRENTS];
	int ret;

	ret = regmap_bulk_read(priv->map, MAX6946_REG_CURRENTS, currents, sizeof(currents));
	if (ret || !memcmp(currents, priv->held.currents, sizeof(currents)))
		return ret;

	return max6946_read_all(priv);
}

int max6946_flush(struct max69xx_chip *chip)
{
	struct max6946 *priv = to_max6946(chip);
	bool polled = priv->unsure || max6946_is_armed(priv), toggles;
	struct max6946_regs wanted;
	u8 rising, falling;
	int ret;

	if (polled) {
		ret = max6946_poll(priv);
		if (ret)
			return ret;
	}

	max6946_encode(&priv->setup, max69xx_get_wanted(chip), &wanted);

	toggles = (wanted.config ^ priv->held.config) & MAX6946_CONFIG_RUN;
	if (toggles && priv->status && !polled) {
		ret = max6946_poll(priv);
		if (ret)
			return ret;
	}

	if (toggles && wanted.config & MAX6946_CONFIG_RUN) {
		ret = max6946_check_for_reset(priv);
		if (ret)
			return ret;
	}

	ret = max6946_write_regs(priv, &wanted);
	if (ret)
		return ret;

	rising = MAX6946_CONFIG_RAMP_UP;
	falling = MAX6946_CONFIG_HOLD_OFF | MAX6946_CONFIG_FADE_OFF;
	if (wanted.config & MAX6946_CONFIG_RUN) {
		priv->unsure = priv->status & falling;
		priv->status |= toggles && wanted.ramps[1] ? rising : 0;
	} else {
		priv->unsure = priv->status & rising;
		priv->status |= toggles && wanted.ramps[0] ? falling : 0;
	}

	if (priv->unsure)
		schedule_delayed_work(&priv->recheck, msecs_to_jiffies(MAX6946_RECHECK_MS));

	return 0;
}
