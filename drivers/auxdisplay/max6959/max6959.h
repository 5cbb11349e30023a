/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef __MAX6959_H
#define __MAX6959_H

#include <linux/bits.h>
#include <linux/max69xx/bank.h>
#include <linux/max69xx/chip.h>
#include <linux/max69xx/description.h>
#include <linux/max69xx/display.h>
#include <linux/max69xx/wanted.h>
#include <linux/types.h>

struct max6959_keypad;

#define MAX6959_REG_CONTROL	0x01
#define MAX6959_REG_RESERVED	0x05
#define MAX6959_REG_PORT	0x06
#define MAX6959_REG_TEST	0x07
#define MAX6959_REG_DEBOUNCED	0x08
#define MAX6959_REG_PRESSED	0x0c
#define MAX6959_REG_DIGITS	0x20
#define MAX6959_REG_SEGMENTS	0x24

/* The registers from MAX6959_REG_CONTROL on. */
enum { MAX6959_DECODE, MAX6959_INTENSITY, MAX6959_SCAN_LIMIT, MAX6959_CONFIG, MAX6959_NUM_CONTROL };

#define MAX6959_CONFIG_HAS_PORTS	BIT(1)
#define MAX6959_CONFIG_RUN		BIT(0)

#define MAX6959_PORT_MODE		GENMASK(7, 5)
#define MAX6959_PORT_LOW		0x00
#define MAX6959_PORT_HIGH		0x20
#define MAX6959_PORT_IRQ_LOW		0x40
#define MAX6959_PORT_IRQ_HIGH		0x60
#define MAX6959_PORT_SEGMENTS		0x80
#define MAX6959_PORT_KEYSCAN(input)	BIT(3 + (input))
#define MAX6959_PORT_KEYSCANS		GENMASK(4, 3)
#define MAX6959_PORT_LEVELS		GENMASK(2, 1)
#define MAX6959_PORT_WRITABLE		GENMASK(7, 3)

#define MAX6959_NUM_DIGITS	4
#define MAX6959_DIGIT_SEGMENTS	7
#define MAX6959_NUM_KEYS	8
#define MAX6959_FULL_DIMMER	63

/* The core's pins: the digits' segments, then SEG0..7, then the GPIO lines. */
#define MAX6959_SEG(n)		(MAX6959_NUM_DIGITS * MAX6959_DIGIT_SEGMENTS + (n))
#define MAX6959_NUM_OUTPUTS	MAX6959_SEG(8)
#define MAX6959_OUTPUTS		GENMASK_ULL(MAX6959_NUM_OUTPUTS - 1, 0)
#define MAX6959_SEG9_OUTPUTS	GENMASK_ULL(MAX6959_SEG(7), MAX6959_SEG(4))
#define MAX6959_INPUT(n)	(MAX6959_NUM_OUTPUTS + (n))
#define MAX6959_NUM_INPUTS	2
#define MAX6959_IRQ_PIN		MAX6959_INPUT(MAX6959_NUM_INPUTS)
#define MAX6959_NUM_GPIOS	3

struct max6959_regs {
	u8 control[MAX6959_NUM_CONTROL];
	u8 port;
	u8 test;
	u8 digits[MAX6959_NUM_DIGITS + 1];
};

/**
 * struct max6959_keys - the keys in the description
 * @codes: the code of each
 * @num_codes: how many were given
 * @poll_ms: the time between two polls of the keys
 * @irq: their interrupt, or 0
 */
struct max6959_keys {
	u32 codes[MAX6959_NUM_KEYS];
	unsigned int num_codes;
	u32 poll_ms;
	int irq;
};

/**
 * struct max6959_wiring - what the description says
 * @keep_message: the text's digits start as they were found
 * @keys: the keys
 * @scan_limit: the last digit that has to be scanned; a frame may raise it
 * @port: the value of the port register, unless a GPIO user drives IRQ/SEG9. If nothing
 *	uses that pin, max6959_take_over() chooses its mode.
 */
struct max6959_wiring {
	bool keep_message;
	struct max6959_keys keys;
	u8 scan_limit;
	u8 port;
};

/**
 * struct max6959 - a MAX6958 or MAX6959
 * @chip: the core's part
 * @bus: its registers
 * @has_ports: it is a MAX6959
 * @wiring: its description
 * @keypad: the keys' input device, if any
 * @held: what the chip holds, under the bus lock
 * @keyscan_began: a flush has started the keyscan since the keys were last read,
 *	under the bus lock
 */
struct max6959 {
	struct max69xx_chip chip;
	struct max69xx_bus bus;
	bool has_ports;
	struct max6959_wiring wiring;
	struct max6959_keypad *keypad;

	struct max6959_regs held;
	bool keyscan_began;
};

static inline struct max6959 *to_max6959(struct max69xx_chip *chip)
{
	return container_of(chip, struct max6959, chip);
}

/* Return: the digit in whose time slot @output is lit. */
static inline unsigned int max6959_slot(unsigned int output)
{
	return output < MAX6959_SEG(0) ? output / MAX6959_DIGIT_SEGMENTS :
					 (output - MAX6959_SEG(0)) % MAX6959_NUM_DIGITS;
}

/* Return: a bit for each digit that @control scans. */
static inline unsigned int max6959_scanned(const u8 *control)
{
	return GENMASK(control[MAX6959_SCAN_LIMIT], 0);
}

/* parse.c */
extern const char *const max6959_properties[];
int max6959_parse(struct max6959 *priv, int irq);
void max6959_drop_missing_features(struct max6959 *priv);

/* takeover.c */
void max6959_take_over(struct max6959 *priv, struct max69xx_found *start);

/* encode.c */
void max6959_encode(const struct max6959_wiring *wiring, const struct max69xx_wanted *wanted,
		    bool keys_wake, const struct max6959_regs *held, struct max6959_regs *regs);
u64 max6959_decode(const struct max6959_regs *regs);

/* write.c */
int max6959_resync(struct max69xx_chip *chip);
int max6959_flush(struct max69xx_chip *chip);
int max6959_check_reset(struct max69xx_chip *chip);
int max6959_read_inputs(struct max69xx_chip *chip, unsigned long *levels);

/* keypad.c */
#if IS_REACHABLE(CONFIG_INPUT)
int max6959_register_keypad(struct max6959 *priv);
void max6959_pause_keypad(struct max6959_keypad *keypad);
void max6959_arm_keypad(struct max6959_keypad *keypad);
void max6959_resume_keypad(struct max6959_keypad *keypad);
#else
static inline int max6959_register_keypad(struct max6959 *priv)
{
	dev_warn(priv->chip.dev, "linux,keycodes is ignored: this kernel has no input support\n");

	return 0;
}

static inline void max6959_pause_keypad(struct max6959_keypad *keypad) { }
static inline void max6959_arm_keypad(struct max6959_keypad *keypad) { }
static inline void max6959_resume_keypad(struct max6959_keypad *keypad) { }
#endif

#endif /* __MAX6959_H */
