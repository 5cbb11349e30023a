/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the drivers for Maxim's MAX69xx LED chips share.
 *
 * LED, GPIO and dimmer calls only change the wanted state, which is the pins
 * and LEDs below, and ask for a flush. The driver's flush() is the one place
 * that writes to the chip, so changes made while it is on the bus leave
 * together in the next one.
 *
 * A driver's probe calls, in this order: max69xx_init(), max69xx_parse_leds(),
 * max69xx_parse_dimmer(), max69xx_power_on() and max69xx_start(). Only the
 * last one writes to the chip.
 */

#ifndef __LINUX_MAX69XX_H
#define __LINUX_MAX69XX_H

#include <linux/bits.h>
#include <linux/device.h>
#include <linux/hrtimer.h>
#include <linux/ktime.h>
#include <linux/led-class-multicolor.h>
#include <linux/list.h>
#include <linux/minmax.h>
#include <linux/mutex.h>
#include <linux/pm.h>
#include <linux/spinlock.h>
#include <linux/types.h>
#include <linux/workqueue.h>

struct fwnode_handle;
struct max69xx_chip;
struct max69xx_led;
struct regmap;

/**
 * struct max69xx_channel - one colour of an LED
 * @led: the LED that it is part of
 * @fwnode: the node that describes it, if any
 * @output: its output
 * @sources: all of its outputs if several are wired in parallel, else 0
 * @level: its level while it is lit
 * @found: the level that it has on the chip, for max69xx_adopt()
 */
struct max69xx_channel {
	struct max69xx_led *led;
	struct fwnode_handle *fwnode;
	unsigned int output;
	u32 sources;
	u8 level;
	u8 found;
};

/**
 * struct max69xx_blink - the timing of an LED that blinks
 * @node: in the chip's list while the LED blinks
 * @on_ms: length of the lit half
 * @off_ms: length of the dark half
 * @epoch: when a lit half began; the same for all LEDs with these lengths
 * @next_edge: when the present half ends
 * @dark: the present half is the dark one
 * @offloaded: hardware makes the edges, so @next_edge and @dark are stale
 */
struct max69xx_blink {
	struct list_head node;
	unsigned int on_ms;
	unsigned int off_ms;
	ktime_t epoch;
	ktime_t next_edge;
	bool dark;
	bool offloaded;
};

/**
 * struct max69xx_led - an LED-class device: an LED, or the dimmer
 * @mc: the class device
 * @chip: its chip
 * @fwnode: the node that describes it, if any
 * @node: in the chip's list of LEDs
 * @blink: its blink
 * @limit: the highest brightness that the chip and the description allow
 * @keep: it starts in the state that the chip was found in
 * @written: a user has set it. While this is clear, a write asks for a flush
 *	even if it changes no level.
 * @retain_suspended: it stays lit in suspend
 * @retain_shutdown: it stays lit after shutdown and unbind
 * @num_channels: size of @channels
 * @channels: its colours
 */
struct max69xx_led {
	struct led_classdev_mc mc;
	struct max69xx_chip *chip;
	struct fwnode_handle *fwnode;
	struct list_head node;
	struct max69xx_blink blink;
	unsigned int limit;
	bool keep;
	bool written;
	bool retain_suspended;
	bool retain_shutdown;
	unsigned int num_channels;
	struct max69xx_channel channels[];
};

enum max69xx_pin_state {
	MAX69XX_PIN_HIGH,
	MAX69XX_PIN_LOW,
	MAX69XX_PIN_INPUT,
};

/**
 * struct max69xx_pin - an output or an input of the chip
 * @channel: the LED channel that owns it, if any
 * @state: an enum max69xx_pin_state; its state as a GPIO line
 * @driven: a GPIO user chose @state. Until then it is what the driver found.
 * @requested: a GPIO user holds the line
 * @reserved: one of the driver's own functions has it
 * @readable: it can be an input
 * @input_only: it cannot be an output
 */
struct max69xx_pin {
	struct max69xx_channel *channel;
	u8 state;
	bool driven;
	bool requested;
	bool reserved;
	bool readable;
	bool input_only;
};

/**
 * struct max69xx_ops - what the core asks of a driver
 * @led_range: returns the chip's highest brightness for a described LED, or
 *	refuses it. Optional: LEDs are on/off without it.
 * @resync: stops trusting what the chip was last sent, since it may have been
 *	reset. Called with the bus lock.
 * @flush: brings the chip to the wanted state. Called with the bus lock.
 * @read_inputs: reads the readable GPIO lines, a bit each. Called with the bus
 *	lock.
 */
struct max69xx_ops {
	int (*led_range)(struct max69xx_chip *chip, struct max69xx_led *led);
	int (*resync)(struct max69xx_chip *chip);
	int (*flush)(struct max69xx_chip *chip);
	int (*read_inputs)(struct max69xx_chip *chip, unsigned long *levels);
};

enum max69xx_state {
	MAX69XX_PROBING,
	MAX69XX_RUNNING,
	MAX69XX_SUSPENDED,
	MAX69XX_STOPPED,
};

/**
 * struct max69xx_chip - one chip, or one chain
 * @ops: the driver's callbacks
 * @num_outputs: LEDs may use this many pins, from pin 0
 * @first_gpio: the pin that is GPIO line 0
 * @num_gpios: how many GPIO lines there are
 * @parallel: an LED may have several outputs; there are 32 at most
 * @display: a chip with no description gets no LEDs, and any has a dimmer
 * @dev: the device
 * @lock: guards the wanted state: @state, @pins, the LEDs and their blinks
 * @state: where the device is in its life
 * @pins: outputs and inputs
 * @leds: all LEDs but the dimmer
 * @dimmer: the dimmer, if there is one
 * @full_scale: the dimmer level of a chip without a dimmer
 * @blinks: the LEDs that blink
 * @blink_timer: fires at @next_edge
 * @next_edge: the earliest edge of @blinks
 * @bus_lock: held while the chip is read or written; guards @stale, @retry_ms
 * @flush_work: the background flush
 * @stale: the chip may not hold what it was last sent
 * @retry_ms: the present back-off, or 0 while the bus works
 * @prober: the task that runs the probe
 *
 * The driver fills in the members up to @display before max69xx_init().
 */
struct max69xx_chip {
	const struct max69xx_ops *ops;
	unsigned int num_outputs;
	unsigned int first_gpio;
	unsigned int num_gpios;
	bool parallel;
	bool display;

	struct device *dev;
	spinlock_t lock; /* taken from any context */
	enum max69xx_state state;
	struct max69xx_pin *pins;
	struct list_head leds;
	struct max69xx_led *dimmer;
	unsigned int full_scale;

	struct list_head blinks;
	struct hrtimer blink_timer;
	ktime_t next_edge;

	struct mutex bus_lock; /* taken before @lock */
	struct delayed_work flush_work;
	bool stale;
	unsigned int retry_ms;
	struct task_struct *prober;
};

#define max69xx_for_each_led(led, chip) list_for_each_entry(led, &(chip)->leds, node)

/* Life cycle */

int __max69xx_init(struct max69xx_chip *chip, struct device *dev);
int max69xx_power_on(struct max69xx_chip *chip);
int max69xx_start(struct max69xx_chip *chip);
void max69xx_stop(struct max69xx_chip *chip);
int max69xx_suspend(struct device *dev);
int max69xx_resume(struct device *dev);

extern const struct dev_pm_ops max69xx_pm_ops;

/*
 * Inline, to give each driver's bus lock a lockdep class of its own: a flush
 * may set a GPIO that is on another of these chips.
 */
static inline int max69xx_init(struct max69xx_chip *chip, struct device *dev)
{
	mutex_init(&chip->bus_lock);

	return __max69xx_init(chip, dev);
}

/* The description */

int max69xx_parse_leds(struct max69xx_chip *chip);
int max69xx_parse_dimmer(struct max69xx_chip *chip, unsigned int full_scale);
__printf(4, 5)
int max69xx_refuse(struct max69xx_chip *chip, const struct fwnode_handle *fwnode,
		   const char *property, const char *fmt, ...);
int max69xx_read_array(struct max69xx_chip *chip, const struct fwnode_handle *fwnode,
		       const char *property, u32 *values, unsigned int size, u32 max);
int max69xx_read_u32(struct max69xx_chip *chip, const struct fwnode_handle *fwnode,
		     const char *property, u32 *value, u32 min, u32 max);
int max69xx_read_choice(struct max69xx_chip *chip, const struct fwnode_handle *fwnode,
			const char *property, const char *const *choices,
			unsigned int num_choices, int absent);

/* The way to the chip */

void max69xx_request_flush(struct max69xx_chip *chip);
int max69xx_flush(struct max69xx_chip *chip);
void max69xx_invalidate(struct max69xx_chip *chip);

#define MAX69XX_FIRST_RETRY_MS	10U
#define MAX69XX_LAST_RETRY_MS	640U

/* Return: how long to wait after a bus error, given the last wait or 0. */
static inline unsigned int max69xx_back_off(unsigned int last_ms)
{
	return clamp(2 * last_ms, MAX69XX_FIRST_RETRY_MS, MAX69XX_LAST_RETRY_MS);
}

/* The wanted state. Callers hold the chip's lock. */

void max69xx_adopt(struct max69xx_led *led);
void max69xx_blink_advance(struct max69xx_chip *chip);

static inline struct max69xx_led *to_max69xx_led(struct led_classdev *cdev)
{
	return container_of(cdev, struct max69xx_led, mc.led_cdev);
}

static inline bool max69xx_blinks(const struct max69xx_led *led)
{
	return !list_empty(&led->blink.node);
}

/*
 * Whether suspend, shutdown or unbind keeps @led dark. Light that belongs to no
 * LED follows the dimmer's retain-state properties, so @led may be NULL.
 */
static inline bool max69xx_darkened(const struct max69xx_chip *chip,
				    const struct max69xx_led *led)
{
	if (chip->state == MAX69XX_SUSPENDED)
		return !led || !led->retain_suspended;

	return chip->state == MAX69XX_STOPPED && (!led || !led->retain_shutdown);
}

/* The level that a channel's outputs should show now, before the dimmer. */
static inline unsigned int max69xx_level(const struct max69xx_channel *channel)
{
	const struct max69xx_led *led = channel->led;

	return led->blink.dark || max69xx_darkened(led->chip, led) ? 0 : channel->level;
}

static inline unsigned int max69xx_dimmer_level(const struct max69xx_chip *chip)
{
	if (!chip->dimmer)
		return chip->full_scale;

	return chip->dimmer->blink.dark ? 0 : chip->dimmer->channels[0].level;
}

/* A channel's outputs as a mask, on a chip with 32 outputs at most. */
static inline u32 max69xx_outputs(const struct max69xx_channel *channel)
{
	return channel->sources ?: BIT(channel->output);
}

/* Register writes */

#define MAX69XX_BANK_MAX	16
/* What an I2C write sends before its data: the address and the command byte. */
#define MAX69XX_BURST_OVERHEAD	2

/**
 * struct max69xx_bank - registers that one burst can write
 * @address: the first of them
 * @size: how many there are, MAX69XX_BANK_MAX at most
 * @wraps: the chip's pointer goes from the last one to the first
 */
struct max69xx_bank {
	u8 address;
	u8 size;
	bool wraps;
};

unsigned long max69xx_bank_diff(const struct max69xx_bank *bank, const u8 *held,
				const u8 *wanted);
unsigned int max69xx_bank_cost(struct regmap *map, const struct max69xx_bank *bank,
			       unsigned long dirty);
int max69xx_bank_write(struct regmap *map, const struct max69xx_bank *bank, u8 *held,
		       const u8 *wanted, unsigned long dirty);

/* Sends what differs, in the fewest bytes, and notes it in @held. */
static inline int max69xx_bank_sync(struct regmap *map, const struct max69xx_bank *bank,
				    u8 *held, const u8 *wanted)
{
	return max69xx_bank_write(map, bank, held, wanted, max69xx_bank_diff(bank, held, wanted));
}

#endif /* __LINUX_MAX69XX_H */
