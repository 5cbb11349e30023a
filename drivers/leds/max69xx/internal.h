/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef __MAX69XX_INTERNAL_H
#define __MAX69XX_INTERNAL_H

#include <linux/device.h>
#include <linux/hrtimer.h>
#include <linux/led-class-multicolor.h>
#include <linux/lockdep.h>
#include <linux/max69xx/chip.h>
#include <linux/max69xx/description.h>
#include <linux/max69xx/wanted.h>
#include <linux/minmax.h>
#include <linux/mutex.h>
#include <linux/rbtree.h>
#include <linux/spinlock.h>
#include <linux/timerqueue.h>
#include <linux/workqueue.h>

#define MAX69XX_CHECK_INTERVAL	"maxim,check-interval-ms"

struct gpio_desc;
struct max69xx_beat;

enum max69xx_child {
	MAX69XX_CHILD_HOG,
	MAX69XX_CHILD_GPIO,
	MAX69XX_CHILD_NVMEM,
	MAX69XX_CHILD_DIMMER,
	MAX69XX_CHILD_LED,
};

/**
 * struct max69xx_led_device - an LED-class device
 * @mc: the class device
 * @beat: what it blinks to, if it does; under the core's lock
 * @led: its description
 * @channels: what @led points to
 */
struct max69xx_led_device {
	struct led_classdev_mc mc;
	struct max69xx_beat *beat;
	struct max69xx_led led;
	struct max69xx_channel channels[];
};

/**
 * struct max69xx_masks - the state of 64 pins, a bit each
 * @leds: outputs that an LED owns
 * @multicolor: the first output of each multi-led
 * @retain_suspended: outputs that stay lit in suspend
 * @retain_shutdown: outputs that stay lit after shutdown and unbind
 * @on: outputs of LEDs whose level is not 0
 * @dark: outputs of LEDs that are in the dark half of a blink
 * @written: outputs of LEDs that a user has set
 * @low: other pins that are low
 * @input: other pins that are inputs
 * @driven: pins whose state a GPIO user chose. Any other that is low is light
 *	that belongs to no LED: text, a frame, or what the driver found.
 * @requested: pins that a GPIO user holds
 */
struct max69xx_masks {
	u64 leds;
	u64 multicolor;
	u64 retain_suspended;
	u64 retain_shutdown;

	u64 on;
	u64 dark;
	u64 written;
	u64 low;
	u64 input;
	u64 driven;
	u64 requested;
};

/* The masks from @first up to, but without, @end. It is empty if that is 0. */
struct max69xx_span {
	unsigned int first;
	unsigned int end;
};

/**
 * struct max69xx_core - what the core keeps to itself
 * @chip: the part that the driver sees
 * @num_masks: how many of @masks the chip's pins take. One more follows, whose
 *	first pin stands for the dimmer, so that it is set and blinks as LEDs do.
 * @owners: the LED channel of each output, if any
 * @prober: the task that runs the probe
 * @check_ms: the time between looks at an idle chip, or 0 for none
 * @reset: its RST line, if any
 * @reset_node: in the list of chips that have one
 * @lock: guards the wanted state and the timers, which is all up to @look_timer
 * @state: where the device is in its life. It changes under both locks.
 * @masks: the pins
 * @changed: those of @masks that may differ from their copy in @wanted
 * @levels: the level of each pin that is an LED's output, and the dimmer's
 * @last_dimmer: the dimmer's last level other than 0
 * @settings: see struct max69xx_wanted
 * @beats: the blinks by their rate
 * @edges: the blinks by their next edge
 * @offloaded: outputs whose edges hardware makes
 * @blink_timer: fires at the next edge that the driver has to make
 * @last_look: when the chip was last looked at for a reset
 * @look_due: when it next has to be, or KTIME_MAX
 * @look_timer: fires then, or before
 * @bus_lock: held while the chip is read or written; guards the rest
 * @bus_lock_key: a class for each chip, as a flush may set another chip's GPIO
 * @wanted: the copy that the driver's flush works on
 * @flush_work: the background flush
 * @look_work: the look
 * @stale: the chip may not hold what it was last sent
 * @retry_ms: the present back-off, or 0 while the bus works
 */
struct max69xx_core {
	struct max69xx_chip *chip;
	unsigned int num_masks;
	const struct max69xx_channel **owners;
	struct task_struct *prober;
	u32 check_ms;
	struct gpio_desc *reset;
	struct list_head reset_node;

	spinlock_t lock; /* taken from any context */
	enum max69xx_state state;
	struct max69xx_masks *masks;
	struct max69xx_span changed;
	u8 *levels;
	u8 last_dimmer;
	u32 settings[MAX69XX_NUM_SETTINGS];
	struct rb_root beats;
	struct timerqueue_head edges;
	u32 offloaded;
	struct hrtimer blink_timer;
	ktime_t last_look;
	ktime_t look_due;
	struct hrtimer look_timer;

	struct mutex bus_lock; /* taken before @lock */
	struct lock_class_key bus_lock_key;
	struct max69xx_wanted *wanted;
	struct delayed_work flush_work;
	struct work_struct look_work;
	bool stale;
	unsigned int retry_ms;
};

static inline struct max69xx_led_device *max69xx_device_of(const struct max69xx_led *led)
{
	return container_of(led, struct max69xx_led_device, led);
}

static inline unsigned int max69xx_dimmer_pin(const struct max69xx_core *core)
{
	return core->num_masks * MAX69XX_MASK_PINS;
}

static inline void max69xx_widen(struct max69xx_span *span, unsigned int first, unsigned int end)
{
	span->first = span->end ? min(span->first, first) : first;
	span->end = max(span->end, end);
}

static inline const struct max69xx_masks *max69xx_masks_of(const struct max69xx_core *core,
							   unsigned int pin)
{
	return &core->masks[pin / MAX69XX_MASK_PINS];
}

/* The same, to be changed. A flush copies only the masks that were got in this way. */
static inline struct max69xx_masks *max69xx_edit(struct max69xx_core *core, unsigned int pin)
{
	unsigned int index = pin / MAX69XX_MASK_PINS;

	max69xx_widen(&core->changed, index, index + 1);

	return &core->masks[index];
}

static inline u64 max69xx_bit(unsigned int pin)
{
	return BIT_ULL(pin % MAX69XX_MASK_PINS);
}

/* A channel's outputs, in the masks of the one that its reg names. */
static inline u64 max69xx_bits(const struct max69xx_channel *channel)
{
	return channel->sources ?: max69xx_bit(channel->output);
}

static inline void max69xx_assign(u64 *mask, u64 bits, bool value)
{
	*mask = value ? *mask | bits : *mask & ~bits;
}

/* wanted.c */
int max69xx_wanted_init(struct max69xx_core *core);
void max69xx_wanted_start(struct max69xx_core *core, const struct max69xx_found *found);

/* flush.c */
int max69xx_flush_init(struct max69xx_core *core);
void max69xx_note_write(struct max69xx_core *core, bool changed);
int max69xx_flush_locked(struct max69xx_core *core);
void max69xx_look_locked(struct max69xx_core *core);
int max69xx_enter(struct max69xx_core *core, enum max69xx_state state);

/* look.c */
int max69xx_look_init(struct max69xx_core *core);
void max69xx_note_use(struct max69xx_core *core);
void max69xx_look_cancel(struct max69xx_core *core);

/* parse.c */
enum max69xx_child max69xx_kind_of(const struct fwnode_handle *child);

/* unused.c */
#ifdef CONFIG_OF
void max69xx_warn_of_unused(const struct max69xx_chip *chip);
#else
static inline void max69xx_warn_of_unused(const struct max69xx_chip *chip) { }
#endif

/* led.c */
void max69xx_adopt(const struct max69xx_led *led, const u8 *levels);
int max69xx_register_leds(struct max69xx_chip *chip, const struct max69xx_found *found);

/* blink.c */
int max69xx_blink_init(struct max69xx_core *core);
int max69xx_blink_start(struct max69xx_led_device *device, unsigned int on_ms, unsigned int off_ms);
void max69xx_blink_stop(struct max69xx_led_device *device);
void max69xx_blink_darken(struct max69xx_led_device *device, bool dark);
void max69xx_blink_arm(struct max69xx_core *core);
void max69xx_blink_advance(struct max69xx_core *core);
void max69xx_blink_describe(struct max69xx_core *core, struct max69xx_blink *blinks);

/* gpio.c */
#ifdef CONFIG_GPIOLIB
int max69xx_register_gpios(struct max69xx_chip *chip);
#else
static inline int max69xx_register_gpios(struct max69xx_chip *chip)
{
	dev_warn(chip->dev, "gpio-controller is ignored: this kernel has no gpiolib\n");

	return 0;
}
#endif

#endif /* __MAX69XX_INTERNAL_H */
