// SPDX-License-Identifier: GPL-2.0-only
/*
 * A trigger that does what some real ones do: it sets and blinks its LED with a
 * spinlock held and interrupts off.
 */

#include <linux/leds.h>
#include <linux/module.h>
#include <linux/spinlock.h>

#define ATOMIC_BLINK_MS	100

static DEFINE_SPINLOCK(atomic_lock);

static int atomic_activate(struct led_classdev *cdev)
{
	unsigned long on = ATOMIC_BLINK_MS, off = ATOMIC_BLINK_MS;

	spin_lock_irq(&atomic_lock);
	led_set_brightness(cdev, LED_FULL);
	led_set_brightness(cdev, LED_OFF);
	led_blink_set(cdev, &on, &off);
	spin_unlock_irq(&atomic_lock);

	return 0;
}

static struct led_trigger atomic_trigger = {
	.name = "atomic",
	.activate = atomic_activate,
};
module_led_trigger(atomic_trigger);

MODULE_AUTHOR("The max69xx project");
MODULE_DESCRIPTION("LED trigger that blinks from atomic context");
MODULE_LICENSE("GPL");
