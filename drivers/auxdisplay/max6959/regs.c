// SPDX-License-Identifier: GPL-2.0-only
/*
 * The MAX6959's registers: what they light, and the order to write them in.
 */

#include <linux/minmax.h>
#include <linux/regmap.h>
#include <linux/string.h>

#include "max6959.h"

/* The control bank ends before MAX6959_REG_RESERVED, which must never be written. */
static const struct max69xx_bank max6959_control = { MAX6959_REG_CONTROL, MAX6959_NUM_CONTROL };
static const struct max69xx_bank max6959_port = { MAX6959_REG_PORT, 1 };
static const struct max69xx_bank max6959_test = { MAX6959_REG_TEST, 1 };
static const struct max69xx_bank max6959_digits = { MAX6959_REG_DIGITS, MAX6959_NUM_DIGITS + 1 };

/* The chip's font, for a boot loader that left its decoder on. */
static const u8 max6959_hex_font[] = {
	0x7e, 0x30, 0x6d, 0x79, 0x33, 0x5b, 0x5f, 0x70,
	0x7f, 0x7b, 0x77, 0x1f, 0x4e, 0x3d, 0x4f, 0x47,
};

int max6959_read_regs(struct max6959 *priv)
{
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

	ret = (priv->has_ports ? regmap_read(priv->map, MAX6959_REG_PORT, &port) : 0) ?:
	      regmap_read(priv->map, MAX6959_REG_TEST, &test) ?:
	      regmap_bulk_read(priv->map, MAX6959_REG_DIGITS, held->digits, sizeof(held->digits));
	if (ret)
		return ret;

	held->port = port & MAX6959_PORT_WRITABLE;
	held->test = test & 1;

	return 0;
}

/* A digit register has segment a in bit 6, and the outputs have it first. */
static u8 max6959_mirror(u8 segments)
{
	unsigned int i;
	u8 mirrored = 0;

	for (i = 0; i < MAX6959_DIGIT_SEGMENTS; i++)
		mirrored = mirrored << 1 | (segments >> i & 1);

	return mirrored;
}

/* Return: the outputs that @regs light, leaving the display test aside. */
u64 max6959_lit_outputs(const struct max6959_regs *regs)
{
	u8 segments = regs->digits[MAX6959_NUM_DIGITS];
	unsigned int digit;
	u64 lit = 0;

	if (!regs->control[MAX6959_CONFIG])
		return 0;

	if (!(regs->port & MAX6959_PORT_SEGMENTS))
		segments &= GENMASK(3, 0);

	for (digit = 0; digit <= regs->control[MAX6959_SCAN_LIMIT]; digit++) {
		u8 value = regs->digits[digit];

		if (regs->control[MAX6959_DECODE] & BIT(digit))
			value = max6959_hex_font[value & 0xf];
		lit |= (u64)max6959_mirror(value) << digit * MAX6959_DIGIT_SEGMENTS;
		lit |= (u64)(segments & (BIT(0) | BIT(4)) << digit) << MAX6959_SEG(0);
	}

	return lit;
}

void max6959_set_outputs(struct max6959_regs *regs, u64 lit)
{
	unsigned int digit;

	for (digit = 0; digit < MAX6959_NUM_DIGITS; digit++)
		regs->digits[digit] = max6959_mirror(lit >> digit * MAX6959_DIGIT_SEGMENTS);
	regs->digits[MAX6959_NUM_DIGITS] = lit >> MAX6959_SEG(0);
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

int max6959_write_regs(struct max6959 *priv, const struct max6959_regs *wanted)
{
	struct max6959_regs *held = &priv->held;
	u8 port = priv->has_ports ? wanted->port : held->port;

	return max6959_darken_first(priv, wanted) ?:
	       max69xx_bank_sync(priv->map, &max6959_digits, held->digits, wanted->digits) ?:
	       max69xx_bank_sync(priv->map, &max6959_port, &held->port, &port) ?:
	       max69xx_bank_sync(priv->map, &max6959_control, held->control, wanted->control) ?:
	       max69xx_bank_sync(priv->map, &max6959_test, &held->test, &wanted->test);
}
