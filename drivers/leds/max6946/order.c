// SPDX-License-Identifier: GPL-2.0-only
/*
 * The order and the bursts in which the MAX6946's registers are written. Everything that
 * lowers a current is written before anything that raises a current. So no port goes over
 * its limit between two bytes, whatever the registers held before.
 */

#include <linux/bitops.h>
#include <linux/limits.h>
#include <linux/minmax.h>
#include <linux/regmap.h>
#include <linux/string.h>

#include "max6946.h"

#define MAX6946_GROUP_COST	(MAX69XX_BURST_OVERHEAD + 1)

const struct max69xx_bank max6946_ports = {
	MAX6946_REG_PORTS, MAX6946_NUM_PORTS,
	.power_up = { [0 ... MAX6946_NUM_PORTS - 1] = MAX6946_PORT_OFF },
};

/* The datasheet gives both 0 and 1 as the OSC bit's power-up value, so the bit is ignored. */
const struct max69xx_bank max6946_config = {
	MAX6946_REG_CONFIG, 1,
	.ignored = { MAX6946_CONFIG_OSC | MAX6946_CONFIG_STATUS },
};

const struct max69xx_bank max6946_ramps = { MAX6946_REG_RAMPS, 2, .ignored = { 0xc0, 0xf8 } };

const struct max69xx_bank max6946_currents = {
	MAX6946_REG_CURRENTS, MAX6946_NUM_CURRENTS,
	.power_up = { [MAX6946_GLOBAL] = MAX6946_NUM_STEPS - 1 },
	.ignored = { 0x00, 0xfc, 0xf8 },
};

/* Registers that give several ports one code. */
static const struct {
	u8 reg;
	u16 ports;
} max6946_port_groups[] = {
	{ MAX6946_REG_P0_P9, GENMASK(9, 0) },
	{ MAX6946_REG_P0_P3, GENMASK(3, 0) },
	{ MAX6946_REG_P4_P7, GENMASK(7, 4) },
	{ MAX6946_REG_P8_P9, GENMASK(9, 8) },
};

/*
 * Return: the group registers whose ports all want the same code. Any other group would
 * briefly give some port a code that is neither its old nor its new one.
 */
static unsigned long max6946_usable_groups(const u8 *codes)
{
	unsigned long usable = 0;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(max6946_port_groups); i++) {
		u16 ports = max6946_port_groups[i].ports;
		const u8 *first = codes + __ffs(ports);

		if (!memchr_inv(first, *first, hweight16(ports)))
			usable |= BIT(i);
	}

	return usable;
}

/*
 * The GPIO lines in @lines have to change in one transaction.
 *
 * Return: the ports that bursts must still write after the group registers in @groups, or a
 * negative value if one of the groups has only some of @lines.
 */
static long max6946_ports_left(unsigned long groups, unsigned long dirty, unsigned long lines)
{
	unsigned int i;

	for_each_set_bit(i, &groups, ARRAY_SIZE(max6946_port_groups)) {
		unsigned long ports = max6946_port_groups[i].ports;

		if (lines & ports && lines & ~ports)
			return -1;
		dirty &= ~ports;
	}

	if (lines & dirty)
		dirty |= GENMASK(__fls(lines), __ffs(lines));

	return dirty;
}

static unsigned long max6946_cheapest_groups(struct max6946 *priv, const u8 *codes,
					     unsigned long dirty, unsigned long lines)
{
	unsigned long usable = max6946_usable_groups(codes), groups, best = 0;
	unsigned int least = UINT_MAX;

	for (groups = 0; groups <= usable; groups++) {
		long left = max6946_ports_left(groups, dirty, lines);
		unsigned long span;
		unsigned int cost;

		if (groups & ~usable || left < 0)
			continue;

		cost = MAX6946_GROUP_COST * hweight_long(groups) +
		       max69xx_bank_plan(&priv->bus, &max6946_ports, left, &span);
		if (cost < least) {
			least = cost;
			best = groups;
		}
	}

	return best;
}

static int max6946_write_ports(struct max6946 *priv, const u8 *codes)
{
	unsigned long dirty = max69xx_bank_diff(&max6946_ports, priv->held.ports, codes);
	/*
	 * GPIO lines change together only in a burst. Without bursts, writing the ports
	 * between two lines would only waste bytes.
	 */
	unsigned long lines = regmap_can_raw_write(priv->bus.map) ?
			      dirty & ~priv->setup.led_ports : 0;
	unsigned long groups = max6946_cheapest_groups(priv, codes, dirty, lines);
	unsigned int i, port;
	int ret;

	for_each_set_bit(i, &groups, ARRAY_SIZE(max6946_port_groups)) {
		unsigned long ports = max6946_port_groups[i].ports;

		ret = regmap_write(priv->bus.map, max6946_port_groups[i].reg, codes[__ffs(ports)]);
		if (ret)
			return ret;

		for_each_set_bit(port, &ports, MAX6946_NUM_PORTS) {
			priv->held.ports[port] = codes[port];
			max69xx_bus_mark_synced(&priv->bus, MAX6946_REG_PORTS + port);
		}
	}

	return max69xx_bank_write(&priv->bus, &max6946_ports, priv->held.ports, codes,
				  max6946_ports_left(groups, dirty, lines));
}

/*
 * Before the currents change, this writes the LED ports that are to get darker. It also
 * turns off LED ports that are at logic low, whose current is unregulated.
 */
static int max6946_lower_ports(struct max6946 *priv, const struct max6946_regs *wanted)
{
	unsigned long led_ports = priv->setup.led_ports;
	u8 codes[MAX6946_NUM_PORTS];
	unsigned int port;

	memcpy(codes, priv->held.ports, sizeof(codes));
	for_each_set_bit(port, &led_ports, MAX6946_NUM_PORTS) {
		if (codes[port] == MAX6946_PORT_LOW)
			codes[port] = MAX6946_PORT_OFF;
		else if (max6946_port_level(wanted->ports[port]) < max6946_port_level(codes[port]))
			codes[port] = wanted->ports[port];
	}

	return max6946_write_ports(priv, codes);
}

static int max6946_write_currents(struct max6946 *priv, const struct max6946_regs *wanted)
{
	u8 *held = priv->held.currents;
	const u8 *currents = wanted->currents;
	const u8 lower[] = {
		held[MAX6946_FULL_P0_P7] & currents[MAX6946_FULL_P0_P7],
		held[MAX6946_FULL_P8_P9] & currents[MAX6946_FULL_P8_P9],
		min(held[MAX6946_GLOBAL], currents[MAX6946_GLOBAL]),
	};
	int ret;

	if (!max69xx_bank_diff(&max6946_currents, held, currents))
		return 0;

	ret = max6946_lower_ports(priv, wanted);
	if (ret)
		return ret;

	ret = max69xx_bank_sync(&priv->bus, &max6946_currents, held, lower);
	if (ret)
		return ret;

	return max69xx_bank_sync(&priv->bus, &max6946_currents, held, currents);
}

static int max6946_write_config(struct max6946 *priv, u8 config)
{
	return max69xx_bank_sync(&priv->bus, &max6946_config, &priv->held.config, &config);
}

static int max6946_write_ramps(struct max6946 *priv, const u8 *ramps)
{
	return max69xx_bank_sync(&priv->bus, &max6946_ramps, priv->held.ramps, ramps);
}

/*
 * The stagger bit may change only in shutdown. The ramp times are cleared first, so that no
 * fade delays the shutdown.
 */
static int max6946_write_stagger(struct max6946 *priv, const struct max6946_regs *wanted)
{
	u8 shutdown = priv->held.config & ~MAX6946_CONFIG_RUN;
	static const u8 no_ramps[2];
	int ret;

	if (!((shutdown ^ wanted->config) & MAX6946_CONFIG_STAGGER))
		return 0;

	if (priv->held.config & MAX6946_CONFIG_RUN) {
		ret = max6946_write_ramps(priv, no_ramps);
		if (ret)
			return ret;

		ret = max6946_write_config(priv, shutdown);
		if (ret)
			return ret;
	}

	return max6946_write_config(priv, shutdown ^ MAX6946_CONFIG_STAGGER);
}

int max6946_write_regs(struct max6946 *priv, const struct max6946_regs *wanted)
{
	int ret;

	ret = max6946_write_stagger(priv, wanted);
	if (ret)
		return ret;

	ret = max6946_write_ramps(priv, wanted->ramps);
	if (ret)
		return ret;

	/* Shutdown is entered first and left last, so that it hides the other changes. */
	if (!(wanted->config & MAX6946_CONFIG_RUN) && priv->held.config & MAX6946_CONFIG_RUN) {
		ret = max6946_write_config(priv, wanted->config);
		if (ret)
			return ret;
	}

	ret = max6946_write_currents(priv, wanted);
	if (ret)
		return ret;

	ret = max6946_write_ports(priv, wanted->ports);
	if (ret)
		return ret;

	return max6946_write_config(priv, wanted->config);
}
