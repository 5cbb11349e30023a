// SPDX-License-Identifier: GPL-2.0-only
/*
 * From LEDs and GPIO lines to the MAX6946's registers.
 *
 * The run bit is not the driver's alone. Reset Run sets it, and the datasheet
 * does not say what becomes of a change to it in the middle of a ramp. So the
 * driver reads it back while Reset Run is armed, and for as long as a ramp runs
 * against the wanted state. A ramp that runs its course needs no bus traffic.
 */

#include <linux/jiffies.h>
#include <linux/limits.h>
#include <linux/math.h>
#include <linux/regmap.h>
#include <linux/string.h>

#include "max6946.h"

#define MAX6946_RECHECK_MS	100

static bool max6946_is_armed(const struct max6946 *priv)
{
	return (priv->held.config & (MAX6946_CONFIG_RESET_RUN | MAX6946_CONFIG_RUN)) ==
	       MAX6946_CONFIG_RESET_RUN;
}

/* Reads the configuration register. The caller holds the bus lock. */
int max6946_poll(struct max6946 *priv)
{
	unsigned int config;
	int ret;

	ret = regmap_read(priv->map, MAX6946_REG_CONFIG, &config);
	if (ret)
		return ret;

	if (max6946_is_armed(priv) && config & MAX6946_CONFIG_RUN)
		priv->woke = true;
	priv->held.config = config & ~MAX6946_CONFIG_STATUS;
	priv->status = config & MAX6946_CONFIG_STATUS;

	return 0;
}

/* Any access just after RST rises disarms Reset Run, so a flush follows each read. */
void max6946_rearm(struct max6946 *priv)
{
	spin_lock_irq(&priv->chip.lock);
	if (priv->options & MAX6946_CONFIG_RESET_RUN && !max69xx_dimmer_level(&priv->chip))
		max69xx_request_flush(&priv->chip);
	spin_unlock_irq(&priv->chip.lock);
}

void max6946_recheck(struct work_struct *work)
{
	struct max6946 *priv = container_of(work, struct max6946, recheck.work);

	spin_lock_irq(&priv->chip.lock);
	max69xx_request_flush(&priv->chip);
	spin_unlock_irq(&priv->chip.lock);
}

/* A write to the dimmer is newer than a wake-up that is only now seen. */
static void max6946_follow_wake_up(struct max6946 *priv)
{
	struct max69xx_led *dimmer = priv->chip.dimmer;

	if (!dimmer || !(priv->options & MAX6946_CONFIG_RESET_RUN))
		return;

	if (priv->woke && !dimmer->written && !max69xx_dimmer_level(&priv->chip)) {
		dimmer->channels[0].found = priv->step;
		max69xx_adopt(dimmer);
	}
	priv->woke = false;
	dimmer->written = false;
}

/* Whether suspend darkens the LEDs by shutdown, where Reset Run can undo it. */
static bool max6946_sleeps_armed(const struct max6946 *priv)
{
	unsigned int port;

	if (priv->chip.state != MAX69XX_SUSPENDED || !(priv->options & MAX6946_CONFIG_RESET_RUN))
		return false;

	if (!max69xx_dimmer_level(&priv->chip))
		return true;

	for (port = 0; port < MAX6946_NUM_PORTS; port++) {
		const struct max69xx_channel *channel = priv->chip.pins[port].channel;

		if (channel && max69xx_level(channel))
			return false;
	}

	return true;
}

static u8 max6946_want_port(const struct max6946 *priv, unsigned int port, bool sleeps_armed)
{
	const struct max69xx_pin *pin = &priv->chip.pins[port];

	if (pin->channel)
		return max6946_port_code(sleeps_armed ? pin->channel->level :
							max69xx_level(pin->channel));
	if (!pin->driven)
		return priv->found_ports[port];

	return pin->state == MAX69XX_PIN_LOW ? MAX6946_PORT_LOW : MAX6946_PORT_INPUT;
}

static void max6946_want(struct max6946 *priv, struct max6946_regs *wanted)
{
	const u8 *codes = priv->ramp_codes;
	unsigned int dimmer, port;
	bool sleeps_armed;

	max6946_follow_wake_up(priv);
	dimmer = max69xx_dimmer_level(&priv->chip);
	sleeps_armed = max6946_sleeps_armed(priv);
	priv->step = dimmer ?: priv->step;

	for (port = 0; port < MAX6946_NUM_PORTS; port++)
		wanted->ports[port] = max6946_want_port(priv, port, sleeps_armed);

	wanted->config = priv->options;
	if (dimmer && !sleeps_armed)
		wanted->config = (wanted->config & ~MAX6946_CONFIG_RESET_RUN) | MAX6946_CONFIG_RUN;
	/* Fades, Reset Run and retained LEDs need a clock, and the host's may stop. */
	if (priv->chip.state == MAX69XX_SUSPENDED || priv->chip.state == MAX69XX_STOPPED)
		wanted->config &= ~MAX6946_CONFIG_OSC;

	wanted->ramps[0] = codes[MAX6946_HOLD_OFF] << MAX6946_RAMP_CODE_BITS |
			   codes[MAX6946_FADE_OFF];
	wanted->ramps[1] = codes[MAX6946_RAMP_UP];
	wanted->currents[MAX6946_FULL_P0_P7] = priv->full_ports;
	wanted->currents[MAX6946_FULL_P8_P9] = priv->full_ports >> 8;
	wanted->currents[MAX6946_GLOBAL] = priv->step - 1;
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

	return max6946_poll(priv) ?: max6946_read_regs(priv);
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

	spin_lock_irq(&chip->lock);
	max6946_want(priv, &wanted);
	spin_unlock_irq(&chip->lock);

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

/* The dimmer level that changes the lit LEDs' currents least; the highest, if none is lit. */
static unsigned int max6946_found_step(const struct max6946 *priv)
{
	unsigned long led_ports = priv->led_ports;
	unsigned int least = UINT_MAX, best = 0, step, port;

	for (step = priv->chip.full_scale; step; step--) {
		unsigned int change = 0;

		for_each_set_bit(port, &led_ports, MAX6946_NUM_PORTS) {
			int found = max6946_found_units(priv, port);
			int units = step << !!(priv->full_ports & BIT(port));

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
static void max6946_take_over_spare(struct max6946 *priv, unsigned int port)
{
	unsigned int units = max6946_found_units(priv, port);
	struct max69xx_pin *pin = &priv->chip.pins[port];
	u8 code = priv->held.ports[port];

	/* What shutdown was hiding must not light up as the chip leaves it. */
	if (code >= MAX6946_PORT_STATIC && !units)
		code = MAX6946_PORT_OFF;
	priv->found_ports[port] = code;

	if (units >= 2 * priv->chip.full_scale)
		priv->full_ports |= BIT(port);

	if (code == MAX6946_PORT_INPUT)
		pin->state = MAX69XX_PIN_INPUT;
	else if (code != MAX6946_PORT_OFF)
		pin->state = MAX69XX_PIN_LOW;
}

/* Notes what a boot loader left on the ports, so that the probe can leave it there. */
void max6946_take_over(struct max6946 *priv)
{
	struct max69xx_chip *chip = &priv->chip;
	struct max69xx_led *dimmer = chip->dimmer;
	bool running = priv->held.config & MAX6946_CONFIG_RUN;
	bool stays_down = !running && dimmer && dimmer->keep && dimmer->fwnode;
	unsigned int port;

	if (!priv->led_ports && !dimmer)
		chip->full_scale = priv->held.currents[MAX6946_GLOBAL] + 1;
	priv->step = dimmer ? dimmer->limit : chip->full_scale;
	if (dimmer)
		dimmer->channels[0].found = stays_down ? 0 : max6946_found_step(priv);

	/* Taking it away would mean a shutdown, and it does no harm. */
	if (running)
		priv->options |= priv->held.config & MAX6946_CONFIG_STAGGER;
	priv->unsure = priv->status;

	for (port = 0; port < MAX6946_NUM_PORTS; port++) {
		struct max69xx_channel *channel = chip->pins[port].channel;
		u8 code = priv->held.ports[port];

		if (!channel)
			max6946_take_over_spare(priv, port);
		else if (running || stays_down || code == MAX6946_PORT_LOW)
			channel->found = max_t(u8, channel->found, max6946_port_level(code));
	}
}
