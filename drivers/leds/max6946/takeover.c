// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reading the state that a boot loader left on the MAX6946's ports, so that the probe does
 * not change it.
 */

#include <linux/bitops.h>
#include <linux/limits.h>
#include <linux/math.h>

#include "max6946.h"

/* Return: the found current of a port in units of half current at step 1, or 0. */
static unsigned int max6946_found_units(const struct max6946 *priv, unsigned int port)
{
	const u8 *currents = priv->held.currents;
	u8 code = priv->held.ports[port];

	if (!(priv->held.config & MAX6946_CONFIG_RUN) || code < MAX6946_PORT_STATIC ||
	    code == MAX6946_PORT_OFF)
		return 0;

	return (currents[MAX6946_GLOBAL] + 1) << !!(currents[port / 8] & BIT(port % 8));
}

/*
 * Return: the dimmer level that changes the currents of the lit LEDs least, or the highest
 * level if no LED is lit.
 */
static unsigned int max6946_found_step(const struct max6946 *priv)
{
	unsigned long led_ports = priv->setup.led_ports;
	unsigned int least = UINT_MAX, best = 0, step, port;

	for (step = priv->setup.full_step; step; step--) {
		unsigned int change = 0;

		for_each_set_bit(port, &led_ports, MAX6946_NUM_PORTS) {
			int found = max6946_found_units(priv, port);
			int units = step << !!(priv->setup.full_ports & BIT(port));

			change += found ? abs(units - found) : 0;
		}
		if (change < least) {
			least = change;
			best = step;
		}
	}

	return best;
}

/* A port that the description leaves out stays as it is, as far as the chip allows. */
static void max6946_take_over_spare(struct max6946 *priv, unsigned int port,
				    struct max69xx_found *start)
{
	unsigned int units = max6946_found_units(priv, port);
	u8 code = priv->held.ports[port];

	/* A port that is dark only because of shutdown must not light when the chip runs. */
	if (code >= MAX6946_PORT_STATIC && !units)
		code = MAX6946_PORT_OFF;
	priv->setup.found_ports[port] = code;

	if (units >= 2 * priv->setup.full_step)
		priv->setup.full_ports |= BIT(port);

	if (code == MAX6946_PORT_INPUT)
		start->input |= BIT(port);
	else if (code != MAX6946_PORT_OFF)
		start->low |= BIT(port);
}

void max6946_take_over(struct max6946 *priv, struct max69xx_found *start)
{
	const struct max69xx_led *dimmer = priv->chip.dimmer;
	bool running = priv->held.config & MAX6946_CONFIG_RUN;
	bool stays_down = !running && dimmer && dimmer->keep && dimmer->fwnode;
	struct max6946_setup *setup = &priv->setup;
	unsigned int port;

	if (!setup->led_ports && !dimmer)
		setup->full_step = priv->held.currents[MAX6946_GLOBAL] + 1;

	if (!dimmer)
		start->dimmer = setup->full_step;
	else if (!stays_down)
		start->dimmer = max6946_found_step(priv);

	/* Keep a stagger bit that is set. It does no harm, and clearing it needs a shutdown. */
	if (running)
		setup->options |= priv->held.config & MAX6946_CONFIG_STAGGER;
	priv->config_stale = priv->status;

	for (port = 0; port < MAX6946_NUM_PORTS; port++) {
		u8 code = priv->held.ports[port];

		if (!(setup->led_ports & BIT(port)))
			max6946_take_over_spare(priv, port, start);
		else if (running || stays_down || code == MAX6946_PORT_LOW)
			start->level[port] = max6946_port_level(code);
	}
}
