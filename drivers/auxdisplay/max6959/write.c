// SPDX-License-Identifier: GPL-2.0-only
/*
 * The MAX6959 on the bus. A flush has encode.c turn the wanted state into
 * registers, and sends those that differ from what the chip holds.
 */

#include <linux/bitfield.h>
#include <linux/device.h>
#include <linux/minmax.h>
#include <linux/regmap.h>
#include <linux/string.h>

#include "max6959.h"

/* The control bank ends before MAX6959_REG_RESERVED, which must never be written. */
static const struct max69xx_bank max6959_control = {
	MAX6959_REG_CONTROL, MAX6959_NUM_CONTROL,
	.power_up = { [MAX6959_INTENSITY] = 0x03, [MAX6959_SCAN_LIMIT] = 0x03 },
	.ignored = { 0xf0, 0xc0, 0xfc, (u8)~MAX6959_CONFIG_RUN },
};

static const struct max69xx_bank max6959_port = {
	MAX6959_REG_PORT, 1,
	.power_up = { MAX6959_PORT_SEGMENTS },
	.ignored = { U8_MAX & ~MAX6959_PORT_WRITABLE },
};

static const struct max69xx_bank max6959_test = { MAX6959_REG_TEST, 1, .ignored = { 0xfe } };

static const struct max69xx_bank max6959_port_and_test = { MAX6959_REG_PORT, 2 };

static const struct max69xx_bank max6959_digits = {
	MAX6959_REG_DIGITS, MAX6959_NUM_DIGITS + 1,
	.ignored = { 0x80, 0x80, 0x80, 0x80 },
};

/* The datasheet gives both 3 and 4 as the power-up intensity, so neither can show a reset. */
static bool max6959_may_be_power_up(u8 intensity)
{
	return intensity == 0x03 || intensity == 0x04;
}

int max6959_resync(struct max69xx_chip *chip)
{
	struct max6959 *priv = to_max6959(chip);
	struct max6959_regs *held = &priv->held;
	unsigned int i;
	int ret;

	ret = max69xx_bank_read(&priv->bus, &max6959_control, held->control);
	if (ret)
		return ret;

	WRITE_ONCE(priv->has_ports, held->control[MAX6959_CONFIG] & MAX6959_CONFIG_HAS_PORTS);
	for (i = 0; i < MAX6959_NUM_CONTROL; i++)
		held->control[i] &= ~max6959_control.ignored[i];

	held->port = MAX6959_PORT_SEGMENTS;
	if (priv->has_ports) {
		ret = max69xx_bank_read(&priv->bus, &max6959_port, &held->port);
		if (ret)
			return ret;
		held->port &= MAX6959_PORT_WRITABLE;
	}

	ret = max69xx_bank_read(&priv->bus, &max6959_test, &held->test);
	if (ret)
		return ret;
	held->test &= 1;

	return max69xx_bank_read(&priv->bus, &max6959_digits, held->digits);
}

int max6959_check_reset(struct max69xx_chip *chip)
{
	struct max6959 *priv = to_max6959(chip);
	struct max6959_regs held = priv->held;
	const struct max69xx_bank_copy copies[] = {
		{ &max6959_control, held.control },
		{ &max6959_port, &held.port },
		{ &max6959_test, &held.test },
		{ &max6959_digits, held.digits },
	};

	if (max6959_may_be_power_up(held.control[MAX6959_INTENSITY]))
		held.control[MAX6959_INTENSITY] = max6959_control.power_up[MAX6959_INTENSITY];

	return max69xx_bus_check_reset(&priv->bus, copies, ARRAY_SIZE(copies));
}

int max6959_read_inputs(struct max69xx_chip *chip, unsigned long *levels)
{
	unsigned int port;
	int ret;

	ret = regmap_read(to_max6959(chip)->bus.map, MAX6959_REG_PORT, &port);
	if (ret)
		return ret;

	*levels = FIELD_GET(MAX6959_PORT_LEVELS, port);

	return 0;
}

static bool max6959_changes_decoding(const struct max6959_regs *held,
				     const struct max6959_regs *wanted)
{
	return (held->control[MAX6959_DECODE] ^ wanted->control[MAX6959_DECODE]) &
	       max6959_scanned(held->control);
}

/*
 * Writes the changes that darken the display. They come before the new content, and changes
 * that brighten it come after. A change of decode mode shows wrong segments in any order of
 * writes, so the chip is put in shutdown for it.
 */
static int max6959_darken_first(struct max6959 *priv, const struct max6959_regs *wanted)
{
	u8 *held = priv->held.control;
	u8 control[MAX6959_NUM_CONTROL];
	unsigned int i;

	if (!held[MAX6959_CONFIG])
		return 0;

	memcpy(control, held, sizeof(control));
	if (max6959_changes_decoding(&priv->held, wanted) || !wanted->control[MAX6959_CONFIG])
		control[MAX6959_CONFIG] = 0;
	else
		for (i = MAX6959_INTENSITY; i <= MAX6959_SCAN_LIMIT; i++)
			control[i] = min(held[i], wanted->control[i]);

	return max69xx_bank_sync(&priv->bus, &max6959_control, held, control);
}

static int max6959_write_control(struct max6959 *priv, const u8 *control)
{
	u8 *held = priv->held.control;
	unsigned long dirty = max69xx_bank_diff(&max6959_control, held, control);

	/*
	 * A reset during shutdown may have changed the intensity from 3 to 4 or back, which
	 * the check cannot see. So write the intensity when the chip starts to run.
	 */
	if (control[MAX6959_CONFIG] && !held[MAX6959_CONFIG] &&
	    max6959_may_be_power_up(control[MAX6959_INTENSITY]))
		dirty |= BIT(MAX6959_INTENSITY);

	return max69xx_bank_write(&priv->bus, &max6959_control, held, control, dirty);
}

/*
 * The display test drives IRQ/SEG9 unless the port register forbids it. So both registers
 * are written in one burst, which is safe even if the chip was reset just after the check
 * for a reset.
 */
static int max6959_write_test(struct max6959 *priv, const struct max6959_regs *wanted)
{
	u8 both[] = { wanted->port, wanted->test };
	int ret;

	if (!priv->has_ports || wanted->test <= priv->held.test)
		return max69xx_bank_sync(&priv->bus, &max6959_test, &priv->held.test,
					 &wanted->test);

	ret = max69xx_bank_write(&priv->bus, &max6959_port_and_test, both, both, GENMASK(1, 0));
	if (ret)
		return ret;
	priv->held.test = wanted->test;

	return 0;
}

static int max6959_write_regs(struct max6959 *priv, const struct max6959_regs *wanted)
{
	struct max6959_regs *held = &priv->held;
	u8 port = priv->has_ports ? wanted->port : held->port;
	int ret;

	ret = max6959_darken_first(priv, wanted);
	if (ret)
		return ret;

	ret = max69xx_bank_sync(&priv->bus, &max6959_digits, held->digits, wanted->digits);
	if (ret)
		return ret;

	ret = max69xx_bank_sync(&priv->bus, &max6959_port, &held->port, &port);
	if (ret)
		return ret;

	ret = max6959_write_control(priv, wanted->control);
	if (ret)
		return ret;

	return max6959_write_test(priv, wanted);
}

/* Return: whether the writes take the chip out of shutdown, as a change of decode mode does too. */
static bool max6959_starts_running(const struct max6959_regs *held,
				   const struct max6959_regs *wanted)
{
	return wanted->control[MAX6959_CONFIG] &&
	       (!held->control[MAX6959_CONFIG] || max6959_changes_decoding(held, wanted));
}

/*
 * Raises the scan limit to cover the lit outputs. The limit is never lowered, or the
 * brightness would change from frame to frame.
 */
static void max6959_scan_what_is_lit(struct max6959 *priv, u64 lit)
{
	if (!(priv->wiring.port & MAX6959_PORT_SEGMENTS))
		lit &= ~MAX6959_SEG9_OUTPUTS;

	for (lit &= MAX6959_OUTPUTS; lit; lit &= lit - 1)
		priv->wiring.scan_limit = max_t(u8, priv->wiring.scan_limit,
						max6959_slot(__ffs64(lit)));
}

int max6959_flush(struct max69xx_chip *chip)
{
	const struct max69xx_wanted *state = max69xx_get_wanted(chip);
	struct max6959 *priv = to_max6959(chip);
	struct max6959_regs wanted;
	int ret;

	max6959_scan_what_is_lit(priv, state->pins[0].lit);
	max6959_encode(&priv->wiring, state, device_may_wakeup(chip->dev), &priv->held, &wanted);

	/*
	 * A chip that was reset is in shutdown, with IRQ/SEG9 as a segment output. That is
	 * safe until the chip runs or the display test starts, so check for a reset before
	 * either.
	 */
	if (max6959_starts_running(&priv->held, &wanted) || wanted.test > priv->held.test) {
		ret = max6959_check_reset(chip);
		if (ret)
			return ret;
	}

	if (max6959_starts_running(&priv->held, &wanted) ||
	    wanted.port & ~priv->held.port & MAX6959_PORT_KEYSCANS)
		priv->keyscan_began = true;

	return max6959_write_regs(priv, &wanted);
}
