// SPDX-License-Identifier: GPL-2.0-only
/*
 * The MAX6946's codes for levels, currents and times.
 */

#include <linux/bitops.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/time64.h>

#include "max6946.h"

#define MAX6946_SHORTEST_RAMP_CLOCKS	2048U

/* Never a logic code: MAX6946_PORT_LOW would sink unregulated current. */
u8 max6946_port_code(unsigned int level)
{
	if (!level)
		return MAX6946_PORT_OFF;
	if (level == MAX6946_FULL_LEVEL)
		return MAX6946_PORT_STATIC;

	return max_t(unsigned int, level, MAX6946_PORT_LEAST);
}

unsigned int max6946_port_level(u8 code)
{
	switch (code) {
	case MAX6946_PORT_LOW:
	case MAX6946_PORT_STATIC:
		return MAX6946_FULL_LEVEL;
	case MAX6946_PORT_INPUT:
	case MAX6946_PORT_OFF:
		return 0;
	default:
		return code;
	}
}

/* Return: the total current at @step in microamps, or 0 if a load gets too much. */
static unsigned int max6946_fill_step(const struct max6946_load *loads, unsigned int num_loads,
				      unsigned int step, u16 *full_ports)
{
	unsigned int half = step * MAX6946_UNIT_MICROAMP, total = 0, i, port;

	*full_ports = 0;
	for (i = 0; i < num_loads; i++) {
		unsigned int microamp = half * hweight_long(loads[i].ports);

		if (microamp > loads[i].microamp)
			return 0;

		for_each_set_bit(port, &loads[i].ports, MAX6946_NUM_PORTS) {
			if (microamp + half > loads[i].microamp)
				break;
			microamp += half;
			*full_ports |= BIT(port);
		}
		total += microamp;
	}

	return total;
}

/**
 * max6946_pick_currents() - deliver most current with no load over its limit
 * @loads: the LEDs, each of which can take half current at step 1
 * @num_loads: size of @loads
 * @full_ports: gets the ports to put at full current
 *
 * Return: the global step, 1 to 8. Of equal ones it is the highest, which gives
 * the dimmer and the ramps most steps.
 */
unsigned int max6946_pick_currents(const struct max6946_load *loads, unsigned int num_loads,
				   u16 *full_ports)
{
	unsigned int best_step = 1, best_total = 0, step, total;

	for (step = 1; step <= MAX6946_NUM_STEPS; step++) {
		total = max6946_fill_step(loads, num_loads, step, full_ports);
		if (total >= best_total) {
			best_total = total;
			best_step = step;
		}
	}
	max6946_fill_step(loads, num_loads, best_step, full_ports);

	return best_step;
}

unsigned int max6946_ramp_ms(unsigned int code, unsigned long clock_hz)
{
	if (!code)
		return 0;

	return DIV_ROUND_CLOSEST((MAX6946_SHORTEST_RAMP_CLOCKS << (code - 1)) * MSEC_PER_SEC,
				 clock_hz);
}

/* Return: the code of the nearest time that the chip has. */
unsigned int max6946_ramp_code(unsigned int ms, unsigned long clock_hz)
{
	unsigned int code = 0;

	while (code < MAX6946_RAMP_CODE_MASK &&
	       2 * ms > max6946_ramp_ms(code, clock_hz) + max6946_ramp_ms(code + 1, clock_hz))
		code++;

	return code;
}
