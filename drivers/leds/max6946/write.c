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

#include <linux/bitops.h>
#include <linux/delay.h>
#include <linux/jiffies.h>
#include <linux/limits.h>
#include <linux/minmax.h>
#include <linux/regmap.h>

#include "max6946.h"

#define MAX6946_RECHECK_MS	100
/* The longest hold-off and fade, on the slowest oscillator. */
#define MAX6946_LONGEST_RAMP_MS	12000

static bool max6946_is_armed(const struct max6946 *priv)
{
	return (priv->held.config & (MAX6946_CONFIG_RESET_RUN | MAX6946_CONFIG_RUN)) ==
	       MAX6946_CONFIG_RESET_RUN;
}

/* This makes the register no witness of a reset, so only a flush, which mends it, may ask. */
static int max6946_read_config(struct max6946 *priv)
{
	u8 config;
	int ret;

	ret = max69xx_bank_read(&priv->bus, &max6946_config, &config);
	if (ret)
		return ret;

	priv->held.config = config & ~MAX6946_CONFIG_STATUS;
	priv->status = config & MAX6946_CONFIG_STATUS;

	return 0;
}

static int max6946_poll(struct max6946 *priv)
{
	bool armed = priv->chip.wakes_itself && max6946_is_armed(priv);
	int ret = max6946_read_config(priv);

	if (armed && priv->held.config & MAX6946_CONFIG_RUN)
		max69xx_chip_woke(&priv->chip);

	return ret;
}

/* Reads all but the configuration register. */
static int max6946_read_regs(struct max6946 *priv)
{
	struct max6946_regs *held = &priv->held;
	int ret;

	ret = max69xx_bank_read(&priv->bus, &max6946_ports, held->ports);
	if (ret)
		return ret;

	ret = max69xx_bank_read(&priv->bus, &max6946_ramps, held->ramps);
	if (ret)
		return ret;

	ret = max69xx_bank_read(&priv->bus, &max6946_currents, held->currents);
	held->currents[MAX6946_GLOBAL] &= MAX6946_NUM_STEPS - 1;

	return ret;
}

int max6946_read_all(struct max6946 *priv)
{
	int ret;

	ret = max6946_read_config(priv);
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

static int max6946_force_reset_check(struct max6946 *priv)
{
	const struct max69xx_copy copies[] = {
		{ &max6946_config, &priv->held.config },
		{ &max6946_ports, priv->held.ports },
		{ &max6946_ramps, priv->held.ramps },
		{ &max6946_currents, priv->held.currents },
	};
	unsigned int first = priv->unsure || max6946_is_armed(priv);

	return max69xx_bus_check_reset(&priv->bus, copies + first, ARRAY_SIZE(copies) - first);
}

/* A look just after RST rises would cancel a Reset Run. */
int max6946_check_reset(struct max69xx_chip *chip)
{
	struct max6946 *priv = to_max6946(chip);

	return max6946_is_armed(priv) ? 0 : max6946_force_reset_check(priv);
}

/* Any access just after RST rises disarms Reset Run, so a flush follows each read. */
static void max6946_rearm(struct max6946 *priv)
{
	if (priv->chip.wakes_itself && !(priv->held.config & MAX6946_CONFIG_RUN))
		max69xx_request_flush(&priv->chip);
}

/*
 * After a reset no port is an input, and all read as low. One that reads as high shows
 * that there was none since it became an input, and so speaks for any later one.
 */
static bool max6946_lows_are_true(const struct max6946 *priv, unsigned long lows,
				  unsigned long highs)
{
	u64 oldest_low = U64_MAX, oldest_high = U64_MAX;
	unsigned int port;

	for_each_set_bit(port, &lows, MAX6946_NUM_PORTS)
		oldest_low = min(oldest_low, priv->bus.known[MAX6946_REG_PORTS + port]);
	for_each_set_bit(port, &highs, MAX6946_NUM_PORTS)
		oldest_high = min(oldest_high, priv->bus.known[MAX6946_REG_PORTS + port]);

	return oldest_high <= oldest_low;
}

int max6946_read_inputs(struct max69xx_chip *chip, unsigned long *levels)
{
	struct max6946 *priv = to_max6946(chip);
	unsigned long highs;
	u8 inputs[2];
	int ret;

	ret = regmap_bulk_read(priv->bus.map, MAX6946_REG_INPUTS, inputs, sizeof(inputs));
	if (ret)
		return ret;

	highs = inputs[0] | inputs[1] << 8;
	if (!max6946_lows_are_true(priv, *levels & ~highs, highs)) {
		ret = max6946_force_reset_check(priv);
		if (ret)
			return ret;
	}

	*levels = highs;
	max6946_rearm(priv);

	return 0;
}

int max6946_read_status(struct max69xx_chip *chip, unsigned long *status)
{
	struct max6946 *priv = to_max6946(chip);
	unsigned int config;
	int ret;

	ret = regmap_read(priv->bus.map, MAX6946_REG_CONFIG, &config);
	if (ret)
		return ret;

	*status = config & MAX6946_CONFIG_STATUS;
	max6946_rearm(priv);

	return 0;
}

void max6946_recheck(struct work_struct *work)
{
	max69xx_request_flush(&container_of(work, struct max6946, recheck.work)->chip);
}

/*
 * A chip that was reset is in shutdown, and can do no harm until it is told to run, now
 * or at RST's next edge. By then it must not be on its power-up currents.
 */
static bool max6946_could_harm(const struct max6946 *priv, const struct max6946_regs *wanted)
{
	return wanted->config != priv->held.config &&
	       wanted->config & (MAX6946_CONFIG_RUN | MAX6946_CONFIG_RESET_RUN);
}

/* Return: whether a ramp has swallowed a change of the run bit, or the bus's error. */
static int max6946_follow_ramps(struct max6946 *priv, const struct max6946_regs *wanted,
				bool toggled)
{
	u8 rising = MAX6946_CONFIG_RAMP_UP, falling = MAX6946_CONFIG_STATUS & ~rising;
	bool runs = wanted->config & MAX6946_CONFIG_RUN;
	int ret;

	priv->unsure = priv->status & (runs ? falling : rising);
	if (!toggled)
		return false;

	if (!priv->unsure) {
		if (wanted->ramps[runs])
			priv->status |= runs ? rising : falling;
		return false;
	}

	/* Found only later, a run bit that is still set would pass for a Reset Run. */
	ret = max6946_read_config(priv);
	if (ret)
		return ret;

	return priv->held.config != wanted->config;
}

/* Return: whether the device is leaving and the chip has yet to follow, or an error. */
static int max6946_show(struct max6946 *priv)
{
	bool polled = priv->unsure || max6946_is_armed(priv), toggles;
	const struct max69xx_wanted *state;
	struct max6946_regs wanted;
	int ret;

	if (polled) {
		ret = max6946_poll(priv);
		if (ret)
			return ret;
	}

	state = max69xx_get_wanted(&priv->chip);
	max6946_encode(&priv->setup, state, &wanted);

	toggles = (wanted.config ^ priv->held.config) & MAX6946_CONFIG_RUN;
	if (toggles && priv->status && !polled) {
		ret = max6946_poll(priv);
		if (ret)
			return ret;
	}

	if (max6946_could_harm(priv, &wanted)) {
		ret = max6946_force_reset_check(priv);
		if (ret)
			return ret;
	}

	ret = max6946_write_regs(priv, &wanted);
	if (ret)
		return ret;

	ret = max6946_follow_ramps(priv, &wanted, toggles);
	if (ret < 0)
		return ret;
	if (max69xx_is_leaving(state))
		return ret && state->can_sleep;

	if (priv->unsure)
		schedule_delayed_work(&priv->recheck, msecs_to_jiffies(MAX6946_RECHECK_MS));

	return 0;
}

/* No recheck follows a suspend or a stop, so those wait for the end of a ramp that is deaf. */
int max6946_flush(struct max69xx_chip *chip)
{
	int tries = MAX6946_LONGEST_RAMP_MS / MAX6946_RECHECK_MS, ret;

	while ((ret = max6946_show(to_max6946(chip))) > 0 && tries--)
		msleep(MAX6946_RECHECK_MS);

	return min(ret, 0);
}
