/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The life of a MAX69xx device, and when it is written.
 *
 * A driver's probe calls max69xx_init(), reads its description, calls
 * max69xx_power_on(), reads the chip, and calls max69xx_start(). Only the last
 * one makes a flush.
 *
 * The core holds the chip's bus lock around each callback that uses the bus, so a
 * driver needs no lock for its copy of what the chip holds.
 */

#ifndef __LINUX_MAX69XX_CHIP_H
#define __LINUX_MAX69XX_CHIP_H

#include <linux/ktime.h>
#include <linux/minmax.h>
#include <linux/types.h>

struct device;
struct fwnode_handle;
struct max69xx_channel;
struct max69xx_chip;
struct max69xx_core;
struct max69xx_display;
struct max69xx_found;
struct max69xx_led;

#define MAX69XX_NUM_SETTINGS	3
/* How often a write is tried when it cannot be retried later: enough for a glitch and a reset. */
#define MAX69XX_TRIES		3
/* flush() returns this if it rewrote the whole chip, so that no reset check is needed. */
#define MAX69XX_REWRITTEN	1

/**
 * struct max69xx_ops - what the core asks of a driver
 * @properties: the properties and special children of the chip's node that the
 *	driver uses, up to a NULL. A name that ends in a dash is a prefix.
 * @led_properties: the same for the nodes of its LEDs and their colours
 * @matrix_properties: the same for its matrix node, or NULL if it can have none
 * @led_range: returns the chip's highest brightness for a described LED, or
 *	refuses it. Optional: LEDs are on/off without it.
 * @resync: stops trusting what the chip was last sent, since it may have been
 *	reset
 * @flush: brings the chip to the wanted state. Nothing else writes to the chip,
 *	so changes that are made meanwhile leave together in the next one. It may
 *	return MAX69XX_REWRITTEN in place of 0.
 * @check_reset: finds out whether the chip was reset. Optional: a chip without it cannot
 *	be asked, and is written again instead.
 * @stop_pwm: stops the host's PWM after the flush for a suspend or a stop has failed.
 *	Optional.
 * @bus_in_use: whether a transfer would have to wait for another. A chip with GPIO
 *	lines needs it, for calls with interrupts off.
 * @read_inputs: reads the readable GPIO lines, a bit each. @levels comes with the
 *	bits of those that are asked for.
 *
 * @flush, @check_reset and @read_inputs return -ESTALE for a chip that was reset, which the
 * core then restores. A flush looks before any write that could harm such a chip.
 */
struct max69xx_ops {
	const char *const *properties;
	const char *const *led_properties;
	const char *const *matrix_properties;
	int (*led_range)(struct max69xx_chip *chip, const struct max69xx_led *led);
	int (*resync)(struct max69xx_chip *chip);
	int (*flush)(struct max69xx_chip *chip);
	int (*check_reset)(struct max69xx_chip *chip);
	void (*stop_pwm)(struct max69xx_chip *chip);
	bool (*bus_in_use)(struct device *dev);
	int (*read_inputs)(struct max69xx_chip *chip, unsigned long *levels);
};

/**
 * struct max69xx_chip - one chip, or one chain
 * @dev: the device
 * @ops: the driver's callbacks
 * @num_outputs: LEDs may use this many pins, from pin 0
 * @first_gpio: the pin that is GPIO line 0
 * @num_gpios: how many GPIO lines there are; it may shrink until the start
 * @parallel: an LED may have several outputs
 * @can_blink: the driver can hand blinks to hardware; there are 32 outputs at most
 * @always_dims: it has a dimmer without asking, which starts as it was found
 * @wakes_itself: the chip may leave dimmer level 0 without the host
 * @readable: pins that can be inputs
 * @input_only: those of them that cannot be outputs
 * @reserved: a bitmap of the pins that text or one of the driver's own functions has
 * @settings: what users have set through a driver's own files. Each driver has
 *	its own meaning for them.
 * @leds: all LEDs but the dimmer
 * @dimmer: the dimmer, if there is one
 * @owners: the LED channel of each output, if any
 * @matrix: its matrix node, if any
 * @display: the display library's own state
 * @display_properties: the properties of the chip's node that the library uses
 * @core: the core's own state
 *
 * The driver fills in the members up to @always_dims before max69xx_init(), and
 * those up to @settings before max69xx_start(). The rest is filled in for it.
 */
struct max69xx_chip {
	struct device *dev;
	const struct max69xx_ops *ops;
	unsigned int num_outputs;
	unsigned int first_gpio;
	unsigned int num_gpios;
	bool parallel;
	bool can_blink;
	bool always_dims;

	bool wakes_itself;
	u64 readable;
	u64 input_only;
	unsigned long *reserved;
	u32 settings[MAX69XX_NUM_SETTINGS];

	struct list_head leds;
	struct max69xx_led *dimmer;
	const struct max69xx_channel **owners;
	struct fwnode_handle *matrix;
	struct max69xx_display *display;
	const char *const *display_properties;
	struct max69xx_core *core;
};

int max69xx_init(struct max69xx_chip *chip);
int max69xx_power_on(struct max69xx_chip *chip);
int max69xx_start(struct max69xx_chip *chip, const struct max69xx_found *found);
void max69xx_stop(struct max69xx_chip *chip);
int max69xx_suspend(struct device *dev);
int max69xx_resume(struct device *dev);

void max69xx_request_flush(struct max69xx_chip *chip);
ktime_t max69xx_run_flush(struct max69xx_chip *chip);
int max69xx_flush(struct max69xx_chip *chip);
int max69xx_read(struct max69xx_chip *chip,
		 int (*read)(struct max69xx_chip *chip, unsigned long *result),
		 unsigned long *result);
int max69xx_log_no_answer(struct device *dev, int error, const char *addresses);

/* Return: how many ms to wait after a bus error, given the last wait or 0. */
static inline unsigned int max69xx_back_off(unsigned int last_ms)
{
	return clamp(2 * last_ms, 10U, 640U);
}

#endif /* __LINUX_MAX69XX_CHIP_H */
