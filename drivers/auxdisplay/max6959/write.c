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
static const struct max69xx_bank max6959_control = { MAX6959_REG_CONTROL, MAX6959_NUM_CONTROL };
static const struct max69xx_bank max6959_port = { MAX6959_REG_PORT, 1 };
static const struct max69xx_bank max6959_test = { MAX6959_REG_TEST, 1 };
static const struct max69xx_bank max6959_digits = { MAX6959_REG_DIGITS, MAX6959_NUM_DIGITS + 1 };

int max6959_resync(struct max69xx_chip *chip)
{
	struct max6959 *priv = to_max6959(chip);
	struct max6959_regs *held = &priv->held;
	unsigned int port = MAX6959_PORT_SEGMENTS, test;
	int ret;

	ret = regmap_bulk_read(priv->map, MAX6959_REG_CONTROL, held->control,
			       sizeof(held->control));
	if (ret)
		return ret;

	WRITE_ONCE(priv->has_ports, held->control[MAX6959_CONFIG] & MAX6959_CONFIG_HAS_PORTS);
	held->control[MAX6959_DECODE] &= GENMASK(MAX6959_NUM_DIGITS - 1, 0);
	held->control[MAX6959_INTENSITY] &= MAX6959_FULL_DIMMER;
	held->control[MAX6959_SCAN_LIMIT] &= MAX6959_NUM_DIGITS - 1;
	held->control[MAX6959_CONFIG] &= MAX6959_CONFIG_RUN;

	if (priv->has_ports) {
		ret = regmap_read(priv->map, MAX6959_REG_PORT, &port);
		if (ret)
			return ret;
	}

	ret = regmap_read(priv->map, MAX6959_REG_TEST, &test);
	if (ret)
		return ret;

	ret = regmap_bulk_read(priv->map, MAX6959_REG_DIGITS, held->digits, sizeof(held->digits));
	if (ret)
		return ret;

	held->port = port & MAX6959_PORT_WRITABLE;
	held->test = test & 1;

	return 0;
}

int max6959_read_inputs(struct max69xx_chip *chip, unsigned long *levels)
{
	unsigned int port;
	int ret;

	ret = regmap_read(to_max6959(chip)->map, MAX6959_REG_PORT, &port);
	if (ret)
		return ret;

	*levels = FIELD_GET(MAX6959_PORT_LEVELS, port);

	return 0;
}

/*
 * Whatever darkens the display comes before its new content, and whatever
 * brightens it comes after. No order hides a change of decoding, but shutdown does.
 */
static int max6959_darken_first(struct max6959 *priv, const struct max6959_regs *wanted)
{
	u8 *held = priv->held.control;
	u8 control[MAX6959_NUM_CONTROL];
	unsigned int i;

	if (!held[MAX6959_CONFIG])
		return 0;

	memcpy(control, held, sizeof(control));
	if (held[MAX6959_DECODE] || !wanted->control[MAX6959_CONFIG])
		control[MAX6959_CONFIG] = 0;
	else
		for (i = MAX6959_INTENSITY; i <= MAX6959_SCAN_LIMIT; i++)
			control[i] = min(held[i], wanted->control[i]);

	return max69xx_bank_sync(priv->map, &max6959_control, held, control);
}

static int max6959_write_regs(struct max6959 *priv, const struct max6959_regs *wanted)
{
	struct max6959_regs *held = &priv->held;
	u8 port = priv->has_ports ? wanted->port : held->port;
	int ret;

	ret = max6959_darken_first(priv, wanted);
	if (ret)
		return ret;

	ret = max69xx_bank_sync(priv->map, &max6959_digits, held->digits, wanted->digits);
	if (ret)
		return ret;

	ret = max69xx_bank_sync(priv->map, &max6959_port, &held->port, &port);
	if (ret)
		return ret;

	ret = max69xx_bank_sync(priv->map, &max6959_control, held->control, wanted->control);
	if (ret)
		return ret;

	return max69xx_bank_sync(priv->map, &max6959_test, &held->test, &wanted->test);
}

int max6959_flush(struct max69xx_chip *chip)
{
	struct max6959 *priv = to_max6959(chip);
	struct max6959_regs wanted;

	max6959_encode(&priv->wiring, max69xx_get_wanted(chip), device_may_wakeup(chip->dev),
		       &priv->held, &wanted);

	return max6959_write_regs(priv, &wanted);
}
