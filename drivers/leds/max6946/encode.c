// SPDX-License-Identifier: GPL-2.0-only
/*
 * From the wanted state to the MAX6946's registers, and the chip's codes for levels,
 * currents and times. These functions have no state and do not use the bus.
 */

#include <linux/bitops.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/time64.h>

#include "max6946.h"

#define MAX6946_SHORTEST_RAMP_CLOCKS	2048U

/*
 * Return: the code for an LED's level. It is never a logic-output code, because
 * MAX6946_PORT_LOW would sink unregulated current.
 */
static u8 max6946_port_code(unsigned int level)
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

/*
 * Return: whether a suspend turns the LEDs off by shutdown, and not by their port codes.
 * Reset Run can then light them again without the host.
 */
static bool max6946_suspends_by_shutdown(const struct max6946_setup *setup,
					 const struct max69xx_wanted *wanted)
{
	if (wanted->state != MAX69XX_SUSPENDED || !(setup->options & MAX6946_CONFIG_RESET_RUN))
		return false;

	return !wanted->dimmer || !(wanted->pins[0].lit & setup->led_ports);
}

static u8 max6946_encode_port(const struct max6946_setup *setup,
			      const struct max69xx_wanted *wanted, unsigned int port)
{
	if (setup->led_ports & BIT(port))
		return max6946_port_code(max6946_suspends_by_shutdown(setup, wanted) ?
					 wanted->level[port] : max69xx_level(wanted, port));
	if (!(wanted->driven & BIT(port)))
		return setup->found_ports[port];

	return wanted->pins[0].low & BIT(port) ? MAX6946_PORT_LOW : MAX6946_PORT_INPUT;
}

/**
 * max6946_encode() - turn the wanted state into registers
 * @setup: the description, and what a boot loader left
 * @wanted: what users have asked for
 * @regs: gets what the chip should hold
 */
void max6946_encode(const struct max6946_setup *setup, const struct max69xx_wanted *wanted,
		    struct max6946_regs *regs)
{
	const u32 *ramps = wanted->settings;
	unsigned int port;

	for (port = 0; port < MAX6946_NUM_PORTS; port++)
		regs->ports[port] = max6946_encode_port(setup, wanted, port);

	regs->config = setup->options;
	if (wanted->dimmer && !max6946_suspends_by_shutdown(setup, wanted))
		regs->config = (regs->config & ~MAX6946_CONFIG_RESET_RUN) | MAX6946_CONFIG_RUN;
	/*
	 * Use the internal oscillator. Fades, Reset Run and retained LEDs need a clock, and
	 * the host's clock may stop.
	 */
	if (max69xx_is_suspended_or_stopped(wanted))
		regs->config &= ~MAX6946_CONFIG_OSC;

	regs->ramps[0] = ramps[MAX6946_HOLD_OFF] << MAX6946_RAMP_CODE_BITS |
			 ramps[MAX6946_FADE_OFF];
	regs->ramps[1] = ramps[MAX6946_RAMP_UP];
	regs->currents[MAX6946_FULL_P0_P7] = setup->full_ports;
	regs->currents[MAX6946_FULL_P8_P9] = setup->full_ports >> 8;
	/* At dimmer level 0, keep the last other level, which a fade and Reset Run use. */
	regs->currents[MAX6946_GLOBAL] = wanted->last_dimmer - 1;
}

/*
 * Puts as many ports at full current as the limits allow at global step @step.
 *
 * Return: the total current in microamps, or 0 if even half current exceeds a load's limit.
 */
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
 * max6946_pick_currents() - find the most current that keeps each load within its limit
 * @loads: the LEDs, each of which can take half current at step 1
 * @num_loads: size of @loads
 * @full_ports: gets the ports to put at full current
 *
 * Return: the global step, 1 to 8. If several steps give the same current, it is the
 * highest of them, which gives the dimmer and the ramps the most levels.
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
