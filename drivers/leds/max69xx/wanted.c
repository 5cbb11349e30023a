// SPDX-License-Identifier: GPL-2.0-only
/*
 * The drivers' interface to the wanted state: they get a copy of it, and report events that
 * change it. LEDs and GPIO lines change it in led.c and gpio.c.
 */

#include <linux/bitmap.h>
#include <linux/bitops.h>
#include <linux/export.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/overflow.h>
#include <linux/string.h>

#include "internal.h"

int max69xx_wanted_init(struct max69xx_core *core)
{
	struct max69xx_chip *chip = core->chip;
	unsigned int num_pins = max(chip->num_outputs, chip->first_gpio + chip->num_gpios);
	struct device *dev = chip->dev;

	spin_lock_init(&core->lock);
	core->num_masks = DIV_ROUND_UP(num_pins, MAX69XX_MASK_PINS);
	chip->owners = devm_kcalloc(dev, chip->num_outputs, sizeof(*chip->owners), GFP_KERNEL);
	chip->reserved = devm_bitmap_zalloc(dev, max69xx_dimmer_pin(core), GFP_KERNEL);
	core->masks = devm_kcalloc(dev, core->num_masks + 1, sizeof(*core->masks), GFP_KERNEL);
	core->levels = devm_kzalloc(dev, max69xx_dimmer_pin(core) + 1, GFP_KERNEL);
	core->wanted = devm_kzalloc(dev, struct_size(core->wanted, pins, core->num_masks),
				    GFP_KERNEL);
	if (!chip->owners || !chip->reserved || !core->masks || !core->levels || !core->wanted)
		return -ENOMEM;

	return 0;
}

/* Sets up the wanted state at probe. Nothing is registered yet, so this needs no lock. */
void max69xx_wanted_start(struct max69xx_core *core, const struct max69xx_found *found)
{
	const struct max69xx_chip *chip = core->chip;
	unsigned int pin;

	for (pin = 0; pin < chip->num_outputs; pin++) {
		const struct max69xx_channel *owner = chip->owners[pin];
		/* Outputs without an LED follow the dimmer's retain-state properties. */
		const struct max69xx_led *led = owner ? owner->led : chip->dimmer;
		struct max69xx_masks *masks = max69xx_masks_of(core, pin);

		if (!led)
			continue;

		max69xx_assign_pin(&masks->leds, pin, owner);
		max69xx_assign_pin(&masks->multicolor, pin,
				   led->multicolor && owner == led->channels);
		max69xx_assign_pin(&masks->retain_suspended, pin, led->retain_suspended);
		max69xx_assign_pin(&masks->retain_shutdown, pin, led->retain_shutdown);
	}

	core->masks[0].on |= found->low & ~core->masks[0].leds;
	core->masks[0].input = found->input | chip->input_only;
	core->levels[max69xx_dimmer_pin(core)] = found->dimmer;
	core->last_dimmer = chip->dimmer ? chip->dimmer->limit : found->dimmer;
}

/* Return: the pins that must not be lit in @state. */
static u64 max69xx_darkened(enum max69xx_state state, const struct max69xx_masks *masks)
{
	if (state == MAX69XX_SUSPENDED)
		return ~masks->retain_suspended;

	return state == MAX69XX_STOPPED ? ~masks->retain_shutdown : 0;
}

/* This must be fast: on a long chain it takes most of the time that interrupts are off. */
static void max69xx_copy_pins(struct max69xx_core *core, struct max69xx_wanted *wanted)
{
	const struct max69xx_masks *masks = core->masks, *end = masks + core->num_masks;
	struct max69xx_pins *pins = wanted->pins;

	if (wanted->state == MAX69XX_RUNNING) {
		for (; masks < end; masks++, pins++)
			*pins = (struct max69xx_pins){ masks->on & ~masks->dark, masks->low };
		return;
	}

	/* Ignore blinks, so that a retained LED stays lit even if it was in a dark half. */
	for (wanted->in_use = false; masks < end; masks++, pins++) {
		pins->lit = masks->on & ~max69xx_darkened(wanted->state, masks);
		pins->low = masks->low;
		wanted->in_use |= pins->lit || masks->low & masks->requested;
	}
}

static unsigned int max69xx_dimmer_level(struct max69xx_core *core)
{
	if (max69xx_is_running(core) && core->masks[core->num_masks].dark)
		return 0;

	return core->levels[max69xx_dimmer_pin(core)];
}

/**
 * max69xx_get_wanted() - copy the wanted state, for a flush
 * @chip: the chip
 *
 * Return: the copy, which lasts until the next call or the end of the flush.
 */
const struct max69xx_wanted *max69xx_get_wanted(struct max69xx_chip *chip)
{
	struct max69xx_core *core = chip->core;
	struct max69xx_wanted *wanted = core->wanted;
	unsigned long flags;

	lockdep_assert_held(&core->bus_lock);

	wanted->can_sleep = max69xx_can_sleep();
	spin_lock_irqsave(&core->lock, flags);
	if (chip->can_blink)
		max69xx_blink_snapshot(core, wanted->blink);
	wanted->state = core->state;
	wanted->dimmer = max69xx_dimmer_level(core);
	wanted->last_dimmer = core->last_dimmer;
	memcpy(wanted->level, core->levels, sizeof(wanted->level));
	memcpy(wanted->settings, chip->settings, sizeof(wanted->settings));
	wanted->darkened = max69xx_darkened(wanted->state, core->masks);
	wanted->written = core->masks[0].written;
	wanted->driven = core->masks[0].driven;
	max69xx_copy_pins(core, wanted);

	/* The dimmer counts as written until a flush has seen it; see max69xx_chip_woke(). */
	core->masks[core->num_masks].written = 0;
	spin_unlock_irqrestore(&core->lock, flags);

	return wanted;
}
EXPORT_SYMBOL_NS_GPL(max69xx_get_wanted, "MAX69XX");

/**
 * max69xx_get_outputs() - read which outputs an LED, text, a frame or a GPIO user wants low
 * @chip: the chip
 * @lit: gets a bit for each pin, with output 0 in bit 0 of byte 0
 */
void max69xx_get_outputs(struct max69xx_chip *chip, __le64 *lit)
{
	const struct max69xx_pins *pins;
	unsigned int i;

	guard(mutex)(&chip->core->bus_lock);

	pins = max69xx_get_wanted(chip)->pins;
	for (i = 0; i < chip->core->num_masks; i++)
		lit[i] = cpu_to_le64(pins[i].lit | pins[i].low);
}
EXPORT_SYMBOL_NS_GPL(max69xx_get_outputs, "MAX69XX");

/**
 * max69xx_setting_written() - report that a user has written one of the driver's own files
 * @chip: the chip
 * @index: which setting
 * @mask: the bits of it that were written
 * @value: their value
 */
void max69xx_setting_written(struct max69xx_chip *chip, unsigned int index, u32 mask, u32 value)
{
	struct max69xx_core *core = chip->core;
	unsigned long flags;

	spin_lock_irqsave(&core->lock, flags);
	WRITE_ONCE(chip->settings[index], (chip->settings[index] & ~mask) | (value & mask));
	spin_unlock_irqrestore(&core->lock, flags);

	max69xx_request_flush(chip);
}
EXPORT_SYMBOL_NS_GPL(max69xx_setting_written, "MAX69XX");

/**
 * max69xx_chip_woke() - report that the chip has left dimmer level 0 by itself
 * @chip: the chip
 *
 * The dimmer goes back to its last level. But if a user has set the dimmer since the last
 * flush, the user's level counts as newer than the wake-up, and is kept.
 */
void max69xx_chip_woke(struct max69xx_chip *chip)
{
	struct max69xx_core *core = chip->core;
	unsigned long flags;

	spin_lock_irqsave(&core->lock, flags);
	if (chip->dimmer && !core->masks[core->num_masks].written && !max69xx_dimmer_level(core))
		max69xx_adopt_levels(chip->dimmer, &core->last_dimmer);
	spin_unlock_irqrestore(&core->lock, flags);
}
EXPORT_SYMBOL_NS_GPL(max69xx_chip_woke, "MAX69XX");

/* Sets those of @outputs that belong to no LED and to no requested GPIO line. */
static void max69xx_set_free_outputs(struct max69xx_core *core, const __le64 *outputs,
				     const __le64 *lit)
{
	struct max69xx_masks *masks = core->masks, *end = masks + core->num_masks;
	unsigned long flags;

	spin_lock_irqsave(&core->lock, flags);
	for (; masks < end; masks++, outputs++, lit++) {
		u64 free = le64_to_cpup(outputs) & ~(masks->leds | masks->requested);

		masks->on ^= (masks->on ^ le64_to_cpup(lit)) & free;
		masks->low &= ~free;
		masks->driven &= ~free;
	}
	spin_unlock_irqrestore(&core->lock, flags);
}

/*
 * Updates the LEDs on @outputs, which are pins of mask @index, from @lit. It takes the lock
 * for one LED at a time, as there may be thousands.
 */
static void max69xx_set_leds(struct max69xx_core *core, unsigned int index, u64 outputs,
			     const __le64 *lit)
{
	const struct max69xx_masks *masks = &core->masks[index];
	unsigned long flags;
	u64 changed;

	spin_lock_irqsave(&core->lock, flags);
	changed = le64_to_cpu(lit[index]) ^ (masks->on & ~masks->dark);
	spin_unlock_irqrestore(&core->lock, flags);

	/*
	 * A multi-led whose intensities are all 0 is dark, but may still have a brightness.
	 * Count it as changed, so that its brightness becomes 0 too.
	 */
	changed |= masks->multicolor & ~le64_to_cpu(lit[index]);

	for (changed &= outputs & masks->leds; changed; changed &= changed - 1) {
		unsigned int output = index * MAX69XX_MASK_PINS + __ffs64(changed), i, j;
		struct max69xx_led *led = core->chip->owners[output]->led;
		u8 levels[LED_COLOR_ID_MAX] = { };

		for (i = 0; i < led->num_channels; i++)
			for (j = 0; j < led->channels[i].num_sources; j++)
				levels[i] |= test_bit_le(led->channels[i].sources[j], lit);

		spin_lock_irqsave(&core->lock, flags);
		max69xx_adopt_levels(led, levels);
		spin_unlock_irqrestore(&core->lock, flags);
	}
}

/**
 * max69xx_outputs_written() - report that text, a picture or a frame has set some outputs
 * @chip: the chip, whose LEDs are on/off
 * @outputs: which outputs, as in max69xx_get_outputs()
 * @lit: their values. GPIO lines that a user holds keep theirs.
 * @wait: whether to flush and wait for the write. If false, the caller must arrange the
 *	flush, and none of @outputs may belong to an LED.
 *
 * Return: as max69xx_flush(), or 0 without @wait.
 */
int max69xx_outputs_written(struct max69xx_chip *chip, const __le64 *outputs, const __le64 *lit,
			    bool wait)
{
	struct max69xx_core *core = chip->core;
	unsigned int i;
	int ret;

	if (!wait) {
		max69xx_set_free_outputs(core, outputs, lit);
		return 0;
	}

	/* Hold the bus lock, so that no flush sees half of a frame. */
	mutex_lock(&core->bus_lock);
	max69xx_set_free_outputs(core, outputs, lit);
	for (i = 0; i < core->num_masks; i++)
		if (unlikely(core->masks[i].leds))
			max69xx_set_leds(core, i, le64_to_cpu(outputs[i]), lit);
	ret = max69xx_flush_locked(core, true);
	mutex_unlock(&core->bus_lock);

	return ret;
}
EXPORT_SYMBOL_NS_GPL(max69xx_outputs_written, "MAX69XX");
