/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef __MAX69XX_INTERNAL_H
#define __MAX69XX_INTERNAL_H

#include <linux/device.h>
#include <linux/hrtimer.h>
#include <linux/lockdep.h>
#include <linux/max69xx/chip.h>
#include <linux/max69xx/description.h>
#include <linux/max69xx/wanted.h>
#include <linux/mutex.h>
#include <linux/spinlock.h>
#include <linux/timerqueue.h>
#include <linux/workqueue.h>

#define MAX69XX_CHECK_INTERVAL	"maxim,check-interval-ms"

struct gpio_desc;
struct regulator;

enum max69xx_child {
	MAX69XX_CHILD_HOG,
	MAX69XX_CHILD_GPIO,
	MAX69XX_CHILD_NVMEM,
	MAX69XX_CHILD_DIMMER,
	MAX69XX_CHILD_MATRIX,
	MAX69XX_CHILD_ZONE,
	MAX69XX_CHILD_LED,
};

/**
 * struct max69xx_masks - the state of 64 pins, a bit each
 * @on: outputs of LEDs whose level is not 0, and outputs without an LED that are lit by
 *	text or a frame, or were found lit at probe
 * @dark: outputs of LEDs that are in the dark half of a blink
 * @low: pins that a GPIO user has pulled low
 * @driven: pins whose state a GPIO user chose
 * @requested: pins that a GPIO user holds
 * @configured: requested pins that have been given a direction without an error
 * @leds: outputs that an LED owns
 * @input: pins without an LED that are inputs
 * @written: outputs of LEDs that a user has set
 * @multicolor: the first output of each multi-led
 * @retain_suspended: outputs that stay lit in suspend
 * @retain_shutdown: outputs that stay lit after shutdown and unbind
 */
struct max69xx_masks {
	u64 on;
	u64 dark;
	u64 low;
	u64 driven;
	u64 requested;
	u64 configured;
	u64 leds;
	u64 input;
	u64 written;
	u64 multicolor;
	u64 retain_suspended;
	u64 retain_shutdown;
};

/**
 * struct max69xx_core - the core's private data for one chip
 * @chip: the part that the driver sees
 * @num_masks: how many entries of @masks the chip's pins take. One more entry follows. Its
 *	first pin stands for the dimmer, so that the code that sets and blinks LEDs works
 *	for the dimmer too.
 * @check_ms: the time between checks for a reset while the chip is idle, or 0 for no such
 *	checks
 * @supply: its vdd-supply, if any
 * @reset: its RST line, if any
 * @reset_node: in the list of chips that have an RST line
 * @lock: guards the wanted state, which is the members from @state to @blink_timer
 * @state: the state of the device. It changes only with both locks held.
 * @masks: the pins
 * @levels: the level of each pin that is an LED's output, and the dimmer's
 * @last_dimmer: the dimmer's last level other than 0
 * @edges: the blink groups, sorted by the time of their next edge
 * @offloaded: outputs that hardware blinks, and that need no timer
 * @blink_timer: fires at the next edge that the driver has to make
 * @bus_lock: held while the chip is read or written; guards the members below
 * @bus_lock_key: a lockdep class for each chip, because one chip's flush may set a GPIO
 *	line of another chip
 * @wanted: the copy that the driver's flush works on
 * @flush_work: the background flush
 * @rested_at: when the next background flush may begin; only @flush_work uses it
 * @check_work: makes the check for a reset, or the retry after a bus error
 * @check_timer: queues @check_work at @check_due, or before
 * @check_due: when the next check or retry is due, or KTIME_MAX for never
 * @last_check: when the last check was made that found no reset
 * @needs_resync: the chip may not hold what it was last sent
 * @retry_ms: the delay before the next retry, or 0 while the bus works
 * @num_resets: how often the chip was reset since the last summary in the log
 * @num_losses: how often it stopped answering in the same time
 * @summary_work: logs that summary
 */
struct max69xx_core {
	struct max69xx_chip *chip;
	unsigned int num_masks;
	u32 check_ms;
	struct regulator *supply;
	struct gpio_desc *reset;
	struct list_head reset_node;

	spinlock_t lock; /* taken from any context */
	enum max69xx_state state;
	struct max69xx_masks *masks;
	u8 *levels;
	u8 last_dimmer;
	struct timerqueue_head edges;
	u32 offloaded;
	struct hrtimer blink_timer;

	struct mutex bus_lock; /* taken before @lock */
	struct lock_class_key bus_lock_key;
	struct max69xx_wanted *wanted;
	struct work_struct flush_work;
	ktime_t rested_at;
	struct work_struct check_work;
	struct hrtimer check_timer;
	ktime_t check_due;
	ktime_t last_check;
	bool needs_resync;
	unsigned int retry_ms;
	unsigned int num_resets;
	unsigned int num_losses;
	struct delayed_work summary_work;
};

static inline unsigned int max69xx_dimmer_pin(const struct max69xx_core *core)
{
	return core->num_masks * MAX69XX_MASK_PINS;
}

static inline struct max69xx_masks *max69xx_masks_of(struct max69xx_core *core, unsigned int pin)
{
	return &core->masks[pin / MAX69XX_MASK_PINS];
}

static inline u64 max69xx_pin_bit(unsigned int pin)
{
	return BIT_ULL(pin % MAX69XX_MASK_PINS);
}

static inline void max69xx_assign_pin(u64 *mask, unsigned int pin, bool value)
{
	*mask = value ? *mask | max69xx_pin_bit(pin) : *mask & ~max69xx_pin_bit(pin);
}

/* Each file calls only functions of the files that are listed above it. */

/* log.c */
void max69xx_log_reset(struct max69xx_core *core);
void max69xx_log_loss(struct max69xx_core *core, int error);
void max69xx_log_recovery(struct max69xx_core *core);
void max69xx_log_summary(struct max69xx_core *core);
void max69xx_summary_work(struct work_struct *work);

/* state.c */
int max69xx_state_init(struct max69xx_core *core);
bool max69xx_is_running(const struct max69xx_core *core);
bool max69xx_accepts_levels(const struct max69xx_core *core);
bool max69xx_can_sleep(void);
int max69xx_lock_bus(struct max69xx_core *core);
int max69xx_flush_locked(struct max69xx_core *core, bool changed);
int max69xx_enter_state(struct max69xx_core *core, enum max69xx_state state);

/* blink.c */
int max69xx_blink_init(struct max69xx_core *core);
int max69xx_blink_start(struct max69xx_led *led, unsigned int on_ms, unsigned int off_ms);
void max69xx_blink_stop(struct max69xx_led *led);
void max69xx_blink_darken(struct max69xx_led *led, bool dark);
bool max69xx_blink_advance(struct max69xx_core *core);
void max69xx_blink_snapshot(struct max69xx_core *core, struct max69xx_blink *blinks);

/* led.c */
void max69xx_adopt_levels(struct max69xx_led *led, const u8 *levels);
int max69xx_register_leds(struct max69xx_chip *chip, const struct max69xx_found *found);

/* wanted.c */
int max69xx_wanted_init(struct max69xx_core *core);
void max69xx_wanted_start(struct max69xx_core *core, const struct max69xx_found *found);

/* gpio.c */
int max69xx_register_gpios(struct max69xx_chip *chip);

/* parse.c */
enum max69xx_child max69xx_child_type(const struct fwnode_handle *child);

/* warn-unused.c */
void max69xx_warn_of_unused(const struct max69xx_chip *chip);

#endif /* __MAX69XX_INTERNAL_H */
