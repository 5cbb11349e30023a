// SPDX-License-Identifier: GPL-2.0-only
/*
 * The MAX6946 on the bus. A flush has encode.c turn the wanted state into
 * registers, and order.c send those that differ from what the chip holds.
 *
 * The run bit may differ from what the driver wrote. Reset Run sets it, and the datasheet
 * does not say whether the chip accepts a change of it during a ramp. So the driver reads
 * the bit back while Reset Run is armed (enabled, with the chip in shutdown), and for as
 * long as a ramp runs against the wanted state. A ramp in the wanted direction needs no bus
 * traffic.
 */

#include <linux/bitops.h>
#include <linux/delay.h>
#include <linux/jiffies.h>
#include <linux/limits.h>
#include <linux/minmax.h>
#include <linux/regmap.h>

#include "max6946.h"

#define MAX6946_RAMP_POLL_MS	100
/* The longest hold-off and fade, on the slowest oscillator. */
#define MAX6946_LONGEST_RAMP_MS	12000

static bool max6946_reset_run_armed(const struct max6946 *priv)
{
	return (priv->held.config & (MAX6946_CONFIG_RESET_RUN | MAX6946_CONFIG_RUN)) ==
	       MAX6946_CONFIG_RESET_RUN;
}

/*
 * This overwrites our copy of the register, which would hide a reset. Call it only from a
 * flush, which then corrects the register.
 */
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

/* Reads the configuration register, and tells the core if Reset Run has woken the chip. */
static int max6946_poll_config(struct max6946 *priv)
{
	bool armed = priv->chip.wakes_itself && max6946_reset_run_armed(priv);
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

	priv->config_stale = true;

	return max6946_read_regs(priv);
}

/*
 * Checks for a reset, even while Reset Run is armed. The configuration register is left out
 * of the check if the chip may have changed it by itself.
 */
static int max6946_force_reset_check(struct max6946 *priv)
{
	const struct max69xx_bank_copy copies[] = {
		{ &max6946_config, &priv->held.config },
		{ &max6946_ports, priv->held.ports },
		{ &max6946_ramps, priv->held.ramps },
		{ &max6946_currents, priv->held.currents },
	};
	unsigned int first = priv->config_stale || max6946_reset_run_armed(priv);

	return max69xx_bus_check_reset(&priv->bus, copies + first, ARRAY_SIZE(copies) - first);
}

/* Skips the check while Reset Run is armed, as a read just after RST rises would cancel it. */
int max6946_check_reset(struct max69xx_chip *chip)
{
	struct max6946 *priv = to_max6946(chip);

	return max6946_reset_run_armed(priv) ? 0 : max6946_force_reset_check(priv);
}

/*
 * Any access just after RST rises disarms Reset Run. So request a flush after each read,
 * which arms it again.
 */
static void max6946_rearm(struct max6946 *priv)
{
	if (priv->chip.wakes_itself && !(priv->held.config & MAX6946_CONFIG_RUN))
		max69xx_request_flush(&priv->chip);
}

/*
 * After a reset no port is an input, and all ports read as low. So a port that reads as
 * high proves that there was no reset since it became an input. The proof also covers the
 * ports that became inputs later.
 *
 * Return: whether the ports in @lows can be trusted without a check for a reset.
 */
static bool max6946_lows_are_valid(const struct max6946 *priv, unsigned long lows,
				   unsigned long highs)
{
	u64 oldest_low = U64_MAX, oldest_high = U64_MAX;
	unsigned int port;

	for_each_set_bit(port, &lows, MAX6946_NUM_PORTS)
		oldest_low = min(oldest_low, priv->bus.synced_at[MAX6946_REG_PORTS + port]);
	for_each_set_bit(port, &highs, MAX6946_NUM_PORTS)
		oldest_high = min(oldest_high, priv->bus.synced_at[MAX6946_REG_PORTS + port]);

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
	if (!max6946_lows_are_valid(priv, *levels & ~highs, highs)) {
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

void max6946_ramp_work(struct work_struct *work)
{
	max69xx_request_flush(&container_of(work, struct max6946, ramp_work.work)->chip);
}

/*
 * A chip that was reset is in shutdown, with its power-up currents, which may be too high
 * for the LEDs. So check for a reset before a write that makes the chip run, either now or,
 * by Reset Run, at the next rising edge of RST.
 */
static bool max6946_needs_reset_check(const struct max6946 *priv, const struct max6946_regs *wanted)
{
	return wanted->config != priv->held.config &&
	       wanted->config & (MAX6946_CONFIG_RUN | MAX6946_CONFIG_RESET_RUN);
}

/*
 * Tracks the ramps after a write. @toggled says that the write changed the run bit.
 *
 * Return: whether the chip ignored that change because of a ramp, or the bus's error.
 */
static int max6946_follow_ramps(struct max6946 *priv, const struct max6946_regs *wanted,
				bool toggled)
{
	u8 rising = MAX6946_CONFIG_RAMP_UP, falling = MAX6946_CONFIG_STATUS & ~rising;
	bool runs = wanted->config & MAX6946_CONFIG_RUN;
	int ret;

	priv->config_stale = priv->status & (runs ? falling : rising);
	if (!toggled)
		return false;

	if (!priv->config_stale) {
		if (wanted->ramps[runs])
			priv->status |= runs ? rising : falling;
		return false;
	}

	/*
	 * Read the run bit now. If a later flush found it still set, the flush would
	 * mistake that for a Reset Run.
	 */
	ret = max6946_read_config(priv);
	if (ret)
		return ret;

	return priv->held.config != wanted->config;
}

/*
 * Return: 1 if the chip ignored the run bit at suspend or shutdown and the caller should
 * wait and try again, 0 if not, or an error.
 */
static int max6946_flush_once(struct max6946 *priv)
{
	bool polled = priv->config_stale || max6946_reset_run_armed(priv), toggles;
	const struct max69xx_wanted *state;
	struct max6946_regs wanted;
	int ret;

	if (polled) {
		ret = max6946_poll_config(priv);
		if (ret)
			return ret;
	}

	state = max69xx_get_wanted(&priv->chip);
	max6946_encode(&priv->setup, state, &wanted);

	toggles = (wanted.config ^ priv->held.config) & MAX6946_CONFIG_RUN;
	if (toggles && priv->status && !polled) {
		ret = max6946_poll_config(priv);
		if (ret)
			return ret;
	}

	if (max6946_needs_reset_check(priv, &wanted)) {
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
	if (max69xx_is_suspended_or_stopped(state))
		return ret && state->can_sleep;

	if (priv->config_stale)
		schedule_delayed_work(&priv->ramp_work, msecs_to_jiffies(MAX6946_RAMP_POLL_MS));

	return 0;
}

/*
 * The chip may ignore the run bit during a ramp. At suspend and shutdown no later retry is
 * possible, so wait here until the ramp has ended.
 */
int max6946_flush(struct max69xx_chip *chip)
{
	int tries = MAX6946_LONGEST_RAMP_MS / MAX6946_RAMP_POLL_MS, ret;

	while ((ret = max6946_flush_once(to_max6946(chip))) > 0 && tries--)
		msleep(MAX6946_RAMP_POLL_MS);

	return min(ret, 0);
}
