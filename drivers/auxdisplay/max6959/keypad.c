// SPDX-License-Identifier: GPL-2.0-only
/*
 * The MAX6959's keys.
 *
 * The chip latches each debounced press, once, and interrupts for it. A release
 * shows only in the register of keys that are pressed now. So presses come from
 * the first register and releases from the second, and even with an interrupt
 * the driver polls while a key is down.
 *
 * A reset empties both registers, so a release counts only after a check has found no
 * reset. After the chip is restored, it debounces the keys that are still held once more.
 */

#include <linux/bitops.h>
#include <linux/delay.h>
#include <linux/input.h>
#include <linux/interrupt.h>
#include <linux/irq.h>
#include <linux/jiffies.h>
#include <linux/mutex.h>
#include <linux/pm_wakeirq.h>
#include <linux/property.h>
#include <linux/regmap.h>

#include "max6959.h"

/* The slowest keyscan cycle. Within two of them the chip debounces a key that is held. */
#define MAX6959_KEYSCAN_MS	65
/* If the chip does not answer for this long, all keys are reported as released. */
#define MAX6959_GIVE_UP_MS	200

/**
 * struct max6959_keypad - the input device
 * @priv: the chip
 * @input: the input device
 * @codes: the keymap
 * @work: polls a keypad with an interrupt while a key is down, or after a bus error
 * @lock: guards the rest
 * @down: the keys that were reported as pressed
 * @undebounced: the keys in @down that the chip has not debounced since its keyscan began
 * @debounce_deadline: the time, in jiffies, by which the chip will have debounced the keys
 *	in @undebounced that are still held
 * @missed_presses: keys may be held that are not in @down, because their presses were
 *	discarded, or they were reported as released after bus errors
 * @interrupted: the interrupt handler started the present scan
 * @paused: the keypad must not use the bus
 * @irq_masked: the interrupt could not be cleared, and is disabled until a scan succeeds
 * @retry_ms: the back-off after bus errors, or 0 after a good scan
 * @give_up_at: the time, in jiffies, at which continued bus errors release all keys
 */
struct max6959_keypad {
	struct max6959 *priv;
	struct input_dev *input;
	unsigned short codes[MAX6959_NUM_KEYS];
	struct delayed_work work;

	struct mutex lock; /* taken before the chip's bus lock */
	unsigned int down;
	unsigned int undebounced;
	unsigned long debounce_deadline;
	bool missed_presses;
	bool interrupted;
	bool paused;
	bool irq_masked;
	unsigned int retry_ms;
	unsigned long give_up_at;
};

static void max6959_report(struct max6959_keypad *keypad, unsigned int down)
{
	unsigned long changed = keypad->down ^ down;
	unsigned int key;

	for_each_set_bit(key, &changed, MAX6959_NUM_KEYS) {
		input_event(keypad->input, EV_MSC, MSC_SCAN, key);
		input_report_key(keypad->input, keypad->codes[key], down & BIT(key));
	}
	if (changed)
		input_sync(keypad->input);
	keypad->down = down;
	keypad->undebounced &= down;
}

/*
 * Reads the keys and reports them. Presses are reported at once, because the read clears
 * them in the chip. If a later step fails, a second call would not find them.
 */
static int max6959_read_keys(struct max69xx_chip *chip, unsigned long *debounced)
{
	struct max6959 *priv = to_max6959(chip);
	struct max6959_keypad *keypad = priv->keypad;
	unsigned int fresh, again, released, held = 0;
	int ret;

	if (priv->keyscan_began) {
		priv->keyscan_began = false;
		keypad->undebounced = keypad->down;
		keypad->debounce_deadline = jiffies + msecs_to_jiffies(2 * MAX6959_KEYSCAN_MS);
	}

	ret = regmap_read(priv->bus.map, MAX6959_REG_DEBOUNCED, &fresh);
	if (ret)
		return ret;

	*debounced |= fresh;
	/* A new press of a key that is already down means that it was released in between. */
	again = fresh & keypad->down & ~keypad->undebounced;
	keypad->undebounced &= ~fresh;
	max6959_report(keypad, keypad->down | fresh);

	if (keypad->down || keypad->missed_presses) {
		ret = regmap_read(priv->bus.map, MAX6959_REG_PRESSED, &held);
		if (ret)
			return ret;
	}
	/*
	 * Report the keys that are held. The chip may still debounce them later, which must
	 * not count as a second press.
	 */
	if (keypad->missed_presses) {
		keypad->undebounced |= held & ~keypad->down;
		max6959_report(keypad, keypad->down | held);
		keypad->missed_presses = false;
	}
	if (time_before(jiffies, keypad->debounce_deadline))
		held |= keypad->undebounced;
	released = keypad->down & ~held;

	/*
	 * Check for a reset before any release is reported, and after an interrupt without
	 * a press. A reset releases the IRQ pin, which looks like an interrupt on an
	 * active-high line.
	 */
	if (again || released || (keypad->interrupted && !fresh)) {
		ret = max6959_check_reset(chip);
		if (ret)
			return ret;
	}

	max6959_report(keypad, keypad->down & ~again);
	max6959_report(keypad, keypad->down | again);
	max6959_report(keypad, keypad->down & ~released);

	return 0;
}

/* Return: the keys that were newly pressed, or the bus's error. */
static int max6959_scan(struct max6959_keypad *keypad)
{
	unsigned long debounced = 0;
	int ret;

	ret = max69xx_read(&keypad->priv->chip, max6959_read_keys, &debounced);
	if (!ret) {
		keypad->retry_ms = 0;
		return debounced;
	}

	if (!keypad->retry_ms)
		keypad->give_up_at = jiffies + msecs_to_jiffies(MAX6959_GIVE_UP_MS);
	keypad->retry_ms = max69xx_back_off(keypad->retry_ms);
	if (time_after_eq(jiffies, keypad->give_up_at)) {
		max6959_report(keypad, 0);
		keypad->missed_presses = true;
	}

	return ret;
}

/* Clears the presses that the chip latched while nobody was listening. */
static int max6959_discard_presses(struct max69xx_chip *chip, unsigned long *unused)
{
	unsigned int stale;

	return regmap_read(to_max6959(chip)->bus.map, MAX6959_REG_DEBOUNCED, &stale);
}

/*
 * Discards old presses. A key that is still held will be reported, because a user may hold
 * it to ask for a recovery mode.
 */
static void max6959_start_listening(struct max6959_keypad *keypad)
{
	max69xx_read(&keypad->priv->chip, max6959_discard_presses, NULL);
	keypad->missed_presses = true;
}

static void max6959_mask_irq(struct max6959_keypad *keypad, bool mask)
{
	if (keypad->irq_masked == mask)
		return;

	keypad->irq_masked = mask;
	if (mask)
		disable_irq_nosync(keypad->priv->wiring.keys.irq);
	else
		enable_irq(keypad->priv->wiring.keys.irq);
}

/*
 * Scans the keys, and schedules the next scan if one is needed. Only a successful read
 * clears the interrupt. After a failed read, a level interrupt would fire without end, and
 * an edge would never come again. So the interrupt is masked, and the work polls until the
 * bus works again.
 */
static int max6959_scan_and_schedule(struct max6959_keypad *keypad)
{
	int ret = max6959_scan(keypad);
	unsigned int delay_ms = keypad->retry_ms ?: keypad->priv->wiring.keys.poll_ms;

	max6959_mask_irq(keypad, ret < 0);

	/*
	 * Do not use a freezable workqueue: a key that woke the system would repeat until
	 * all other devices had resumed.
	 */
	if (ret < 0 || keypad->down)
		mod_delayed_work(system_highpri_wq, &keypad->work, msecs_to_jiffies(delay_ms));

	return ret;
}

static void max6959_keypad_work(struct work_struct *work)
{
	struct max6959_keypad *keypad = container_of(work, struct max6959_keypad, work.work);

	guard(mutex)(&keypad->lock);

	if (!keypad->paused)
		max6959_scan_and_schedule(keypad);
}

static irqreturn_t max6959_irq(int irq, void *data)
{
	struct max6959_keypad *keypad = data;
	struct device *dev = keypad->priv->chip.dev;
	int ret;

	guard(mutex)(&keypad->lock);

	if (keypad->paused) {
		/*
		 * A masked interrupt cannot wake the system, so abort the suspend now. Do
		 * not abort it after bus errors: a chip that does not answer may assert its
		 * interrupt for ever, and would then abort every suspend.
		 */
		max6959_mask_irq(keypad, true);
		if (!keypad->retry_ms)
			pm_wakeup_hard_event(dev);
		return IRQ_HANDLED;
	}

	keypad->interrupted = true;
	ret = max6959_scan_and_schedule(keypad);
	keypad->interrupted = false;
	if (!ret && !keypad->down)
		return IRQ_NONE;

	pm_wakeup_event(dev, 0);

	return IRQ_HANDLED;
}

static void max6959_poll(struct input_dev *input)
{
	struct max6959_keypad *keypad = input_get_drvdata(input);

	guard(mutex)(&keypad->lock);

	if (!keypad->paused)
		max6959_scan(keypad);
}

static int max6959_open(struct input_dev *input)
{
	struct max6959_keypad *keypad = input_get_drvdata(input);

	guard(mutex)(&keypad->lock);

	if (!keypad->paused)
		max6959_start_listening(keypad);

	return 0;
}

static void max6959_close(struct input_dev *input)
{
	struct max6959_keypad *keypad = input_get_drvdata(input);

	guard(mutex)(&keypad->lock);

	max6959_report(keypad, 0);
}

void max6959_pause_keypad(struct max6959_keypad *keypad)
{
	if (!keypad)
		return;

	mutex_lock(&keypad->lock);
	keypad->paused = true;
	max6959_report(keypad, 0);
	mutex_unlock(&keypad->lock);

	cancel_delayed_work_sync(&keypad->work);
}

/*
 * Unmasks an interrupt that a bus error left masked, so that a key can wake the system. The
 * work would do this, but it does not run in suspend. Call this after max69xx_suspend(),
 * whose flush has restored the chip if the chip answers.
 */
void max6959_arm_keypad(struct max6959_keypad *keypad)
{
	if (!keypad)
		return;

	guard(mutex)(&keypad->lock);

	if (!keypad->irq_masked || !keypad->retry_ms)
		return;

	max6959_scan(keypad);
	max6959_report(keypad, 0);
	max6959_mask_irq(keypad, false);
}

void max6959_resume_keypad(struct max6959_keypad *keypad)
{
	if (!keypad)
		return;

	guard(mutex)(&keypad->lock);

	keypad->paused = false;
	if (!device_may_wakeup(keypad->priv->chip.dev))
		max69xx_read(&keypad->priv->chip, max6959_discard_presses, NULL);
	if (keypad->priv->wiring.keys.irq)
		max6959_scan_and_schedule(keypad);
}

static void max6959_pause_action(void *keypad)
{
	max6959_pause_keypad(keypad);
}

static int max6959_start_irq(struct max6959_keypad *keypad)
{
	struct device *dev = keypad->priv->chip.dev;
	int irq = keypad->priv->wiring.keys.irq;
	unsigned long flags = IRQF_ONESHOT;
	int ret;

	if (irq_get_trigger_type(irq) == IRQ_TYPE_NONE)
		flags |= IRQF_TRIGGER_LOW;

	max6959_start_listening(keypad);
	/* While paused, the handler queues no work, so a failure below leaves none behind. */
	keypad->paused = true;
	ret = devm_request_threaded_irq(dev, irq, NULL, max6959_irq, flags, dev_name(dev), keypad);
	if (ret)
		return dev_err_probe(dev, ret, "interrupts: cannot request it\n");

	ret = devm_add_action(dev, max6959_pause_action, keypad);
	if (ret)
		return ret;

	/* The I2C core sets up the wake-up only for a device tree, but always removes it. */
	if (device_property_present(dev, "wakeup-source") && !device_can_wakeup(dev)) {
		ret = device_init_wakeup(dev, true);
		if (!ret)
			ret = dev_pm_set_wake_irq(dev, irq);
		if (ret)
			return dev_err_probe(dev, ret, "wakeup-source: cannot set it up\n");
	}

	guard(mutex)(&keypad->lock);

	/* Scan once: a press just before the request gave no interrupt, but is still latched. */
	keypad->paused = false;
	max6959_scan_and_schedule(keypad);

	return 0;
}

static int max6959_setup_input(struct max6959_keypad *keypad)
{
	const struct max6959_keys *keys = &keypad->priv->wiring.keys;
	struct input_dev *input = keypad->input;
	unsigned int key;
	int ret;

	input->name = "max6959-keys";
	input->phys = dev_name(input->dev.parent);
	input->id.bustype = BUS_I2C;
	input->keycode = keypad->codes;
	input->keycodesize = sizeof(keypad->codes[0]);
	input->keycodemax = keys->num_codes;
	input_set_drvdata(input, keypad);

	input_set_capability(input, EV_MSC, MSC_SCAN);
	for (key = 0; key < keys->num_codes; key++) {
		keypad->codes[key] = keys->codes[key];
		input_set_capability(input, EV_KEY, keys->codes[key]);
	}
	if (device_property_present(input->dev.parent, "autorepeat"))
		__set_bit(EV_REP, input->evbit);

	if (keys->irq)
		return 0;

	input->open = max6959_open;
	input->close = max6959_close;
	ret = input_setup_polling(input, max6959_poll);
	if (ret)
		return ret;
	input_set_poll_interval(input, keys->poll_ms);

	return 0;
}

int max6959_register_keypad(struct max6959 *priv)
{
	struct device *dev = priv->chip.dev;
	struct max6959_keypad *keypad;
	int ret;

	keypad = devm_kzalloc(dev, sizeof(*keypad), GFP_KERNEL);
	if (!keypad)
		return -ENOMEM;

	keypad->priv = priv;
	INIT_DELAYED_WORK(&keypad->work, max6959_keypad_work);

	ret = devm_mutex_init(dev, &keypad->lock);
	if (ret)
		return ret;

	keypad->input = devm_input_allocate_device(dev);
	if (!keypad->input)
		return -ENOMEM;

	ret = max6959_setup_input(keypad);
	if (ret)
		return ret;

	/* Only after a keyscan does the chip know which keys are held. */
	msleep(MAX6959_KEYSCAN_MS);

	/* Set this first, as polls may begin before input_register_device() returns. */
	priv->keypad = keypad;
	ret = input_register_device(keypad->input);
	if (ret)
		return dev_err_probe(dev, ret, "cannot register the keypad\n");

	return priv->wiring.keys.irq ? max6959_start_irq(keypad) : 0;
}
