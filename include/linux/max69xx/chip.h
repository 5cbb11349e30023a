/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The interface between a chip's driver and the core, which decides when the chip is
 * written.
 *
 * A driver's probe calls max69xx_init(), reads its description, calls max69xx_power_on(),
 * reads the chip, and calls max69xx_start(). Of these calls, only max69xx_start() makes a
 * flush, which is a write of the wanted state (see wanted.h) to the chip.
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
/*
 * How often a write is tried when it cannot be retried later. Three tries are enough to get
 * past one bus error and one reset.
 */
#define MAX69XX_TRIES		3
/* flush() returns this if it rewrote the whole chip, so that no reset check is needed. */
#define MAX69XX_REWRITTEN	1

/**
 * struct max69xx_ops - what the core asks of a driver
 * @properties: the names of the properties and special child nodes that the driver uses in
 *	the chip's node. The list ends with NULL. A name that ends in a dash is a prefix.
 * @led_properties: the same list for the nodes of LEDs and their colours
 * @matrix_properties: the same list for the matrix node, or NULL if the chip cannot have a
 *	matrix
 * @zone_properties: the same list for the nodes of zones, or NULL if the chip has no display
 * @led_range: returns the highest brightness that the chip can give an LED, or logs and
 *	returns an error if the chip cannot drive the LED as described. Optional: without
 *	it, LEDs are on/off.
 * @resync: the chip may have been reset, so the driver must read its registers again, or
 *	write all of them in the next flush
 * @flush: writes the wanted state to the chip. After the probe nothing else writes to the
 *	chip, so all changes made during one flush are sent together in the next. It may
 *	return MAX69XX_REWRITTEN in place of 0.
 * @check_reset: finds out whether the chip was reset. Optional: without it, the core has
 *	the whole chip written again instead.
 * @stop_pwm: stops the host's PWM. It is called if the flush at suspend, shutdown or unbind
 *	has failed. Optional.
 * @bus_in_use: returns whether a transfer would have to wait for another transfer. A chip
 *	with GPIO lines needs it, because they may be set with interrupts off.
 * @read_inputs: reads the GPIO lines that can be inputs into @levels, a bit for each line.
 *	On entry, @levels has the bits of the lines that the caller needs.
 *
 * @flush, @check_reset and @read_inputs return -ESTALE for a chip that was reset, which the
 * core then restores. @flush must check for a reset before any write that could drive an
 * output wrongly on such a chip.
 */
struct max69xx_ops {
	const char *const *properties;
	const char *const *led_properties;
	const char *const *matrix_properties;
	const char *const *zone_properties;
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
 * @num_gpios: the number of GPIO lines; the driver may lower it until max69xx_start()
 * @parallel: an LED may have several outputs
 * @can_blink: the driver can have hardware blink the LEDs. Such a chip has 32 outputs at
 *	most.
 * @always_dims: the chip gets a dimmer even without a dimmer node. By default the dimmer
 *	starts at the level that the probe found.
 * @wakes_itself: the chip may go from dimmer level 0 to a higher level without a write from
 *	the host
 * @readable: pins that can be inputs
 * @input_only: pins that can only be inputs
 * @reserved: a bitmap of the pins that are taken by text, or by a function of the driver
 *	such as keys
 * @settings: values that users have set through the driver's own files. Each driver defines
 *	what they mean.
 * @leds: all LEDs but the dimmer
 * @dimmer: the LED device that dims the whole chip, if there is one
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
ktime_t max69xx_flush_step(struct max69xx_chip *chip);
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
