/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef __MAX6946_H
#define __MAX6946_H

#include <linux/bits.h>
#include <linux/max69xx/bank.h>
#include <linux/max69xx/chip.h>
#include <linux/max69xx/description.h>
#include <linux/max69xx/wanted.h>
#include <linux/types.h>
#include <linux/workqueue.h>

#define MAX6946_REG_PORTS	0x00
#define MAX6946_REG_P0_P9	0x0a
#define MAX6946_REG_P0_P3	0x0b
#define MAX6946_REG_P4_P7	0x0c
#define MAX6946_REG_P8_P9	0x0d
#define MAX6946_REG_INPUTS	0x0e
#define MAX6946_REG_CONFIG	0x10
#define MAX6946_REG_RAMPS	0x11
#define MAX6946_REG_CURRENTS	0x13
#define MAX6946_REG_LAST	0x15

/*
 * Values of a port register that select a mode. The others, from MAX6946_PORT_LEAST on, are
 * a PWM duty cycle in 256ths.
 */
#define MAX6946_PORT_LOW	0x00
#define MAX6946_PORT_INPUT	0x01
#define MAX6946_PORT_STATIC	0x02
#define MAX6946_PORT_LEAST	0x03
#define MAX6946_PORT_OFF	0xff

#define MAX6946_CONFIG_OSC		BIT(7)
#define MAX6946_CONFIG_RSTPOR		BIT(6)
#define MAX6946_CONFIG_STAGGER		BIT(5)
#define MAX6946_CONFIG_HOLD_OFF		BIT(4)
#define MAX6946_CONFIG_FADE_OFF		BIT(3)
#define MAX6946_CONFIG_RAMP_UP		BIT(2)
#define MAX6946_CONFIG_RESET_RUN	BIT(1)
#define MAX6946_CONFIG_RUN		BIT(0)
#define MAX6946_CONFIG_STATUS		GENMASK(4, 2)

#define MAX6946_RAMP_CODE_BITS	3
#define MAX6946_RAMP_CODE_MASK	GENMASK(2, 0)

#define MAX6946_NUM_PORTS	10
#define MAX6946_FULL_LEVEL	255
#define MAX6946_NUM_STEPS	8
/* The current of a port at half current and global step 1. Full current is twice as much. */
#define MAX6946_UNIT_MICROAMP	1250
#define MAX6946_INTERNAL_HZ	32768

/* This chip's settings in the wanted state: the code of each ramp's time. */
enum max6946_ramp {
	MAX6946_RAMP_UP,
	MAX6946_HOLD_OFF,
	MAX6946_FADE_OFF,
	MAX6946_NUM_RAMPS
};

enum { MAX6946_FULL_P0_P7, MAX6946_FULL_P8_P9, MAX6946_GLOBAL, MAX6946_NUM_CURRENTS };

struct max6946_regs {
	u8 ports[MAX6946_NUM_PORTS];
	u8 config;
	u8 ramps[2];
	u8 currents[MAX6946_NUM_CURRENTS];
};

/**
 * struct max6946_load - the ports of one LED, and their current limit
 * @ports: the ports that it is wired to
 * @microamp: the most that they may sink together
 */
struct max6946_load {
	unsigned long ports;
	u32 microamp;
};

/**
 * struct max6946_setup - the settings that are fixed by the end of the probe
 * @options: the configuration bits that the description asks for
 * @led_ports: the ports that LEDs own
 * @full_ports: the ports that are at full and not half current
 * @full_step: the highest global step that the LEDs' limits allow
 * @found_ports: the code that the probe found in each port without an LED. It is used until
 *	a GPIO user sets the port.
 */
struct max6946_setup {
	u8 options;
	u16 led_ports;
	u16 full_ports;
	u8 full_step;
	u8 found_ports[MAX6946_NUM_PORTS];
};

/**
 * struct max6946 - a MAX6946 or MAX6947
 * @chip: the core's part
 * @bus: its registers
 * @clock_hz: the rate of its PWM clock
 * @setup: its description, and what a boot loader left
 * @ramp_work: requests another flush while a ramp runs against the wanted state
 * @held: what the chip holds; this and the rest are under the bus lock
 * @status: the ramp status bits that were last read, and those of any ramp that a write may
 *	have started since
 * @config_stale: the chip may have changed its configuration register by itself, so the
 *	next flush must read the register
 */
struct max6946 {
	struct max69xx_chip chip;
	struct max69xx_bus bus;
	unsigned long clock_hz;
	struct max6946_setup setup;
	struct delayed_work ramp_work;

	struct max6946_regs held;
	u8 status;
	bool config_stale;
};

static inline struct max6946 *to_max6946(struct max69xx_chip *chip)
{
	return container_of(chip, struct max6946, chip);
}

/* parse.c */
extern const char *const max6946_properties[], *const max6946_led_properties[];
int max6946_parse(struct max6946 *priv);

/* takeover.c */
void max6946_take_over(struct max6946 *priv, struct max69xx_found *start);

/* encode.c */
void max6946_encode(const struct max6946_setup *setup, const struct max69xx_wanted *wanted,
		    struct max6946_regs *regs);
unsigned int max6946_port_level(u8 code);
unsigned int max6946_pick_currents(const struct max6946_load *loads, unsigned int num_loads,
				   u16 *full_ports);
unsigned int max6946_ramp_ms(unsigned int code, unsigned long clock_hz);
unsigned int max6946_ramp_code(unsigned int ms, unsigned long clock_hz);

/* write.c */
int max6946_read_all(struct max6946 *priv);
int max6946_resync(struct max69xx_chip *chip);
int max6946_flush(struct max69xx_chip *chip);
int max6946_check_reset(struct max69xx_chip *chip);
int max6946_read_inputs(struct max69xx_chip *chip, unsigned long *levels);
int max6946_read_status(struct max69xx_chip *chip, unsigned long *status);
void max6946_ramp_work(struct work_struct *work);

/* order.c */
extern const struct max69xx_bank max6946_ports, max6946_config, max6946_ramps, max6946_currents;
int max6946_write_regs(struct max6946 *priv, const struct max6946_regs *wanted);

/* ramps.c */
extern const struct attribute_group *max6946_groups[];
int max6946_parse_ramps(struct max6946 *priv);

#endif /* __MAX6946_H */
