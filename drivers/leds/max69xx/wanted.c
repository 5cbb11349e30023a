// SPDX-License-Identifier: GPL-2.0-only
/*
 * The wanted state as drivers see it: a copy to read, and the events that change
 * it. LEDs and GPIO lines change it in led.c and gpio.c.
 */

#include <linux/bitops.h>
#include <linux/export.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/overflow.h>
#include <linux/string.h>

#include "internal.h"

int max69xx_wanted_init(struct max69xx_core *core)
{
	const struct max69xx_chip *chip = core->chip;
	unsigned int num_pins = max(chip->num_outputs, chip->first_gpio + chip->num_gpios);
	struct device *dev = chip->dev;

	spin_lock_init(&core->lock);
	core->num_masks = DIV_ROUND_UP(num_pins, MAX69XX_MASK_PINS);
	core->owners = devm_kcalloc(dev, chip->num_outputs, sizeof(*core->owners), GFP_KERNEL);
	core->masks = devm_kcalloc(dev, core->num_masks + 1, sizeof(*core->masks), GFP_KERNEL);
	core->levels = devm_kzalloc(dev, max69xx_dimmer_pin(core) + 1, GFP_KERNEL);
	core->wanted = devm_kzalloc(dev, struct_size(core->wanted, pins, core->num_masks),
				    GFP_KERNEL);
	if (!core->owners || !core->masks || !core->levels || !core->wanted)
		return -ENOMEM;

	return 0;
}

static void max69xx_retain_as(struct max69xx_masks *masks, u64 bits, const struct max69xx_led *led)
{
	max69xx_assign(&masks->retain_suspended, bits, led->retain_suspended);
	max69xx_assign(&masks->retain_shutdown, bits, led->retain_shutdown);
}

/* Nothing is registered yet, so this needs no lock. */
void max69xx_wanted_start(struct max69xx_core *core, const struct max69xx_found *found)
{
	const struct max69xx_chip *chip = core->chip;
	const struct max69xx_channel *channel;
	const struct max69xx_led *led;
	unsigned int i;

	/* Light that belongs to no LED follows the dimmer's retain-state properties. */
	for (i = 0; chip->dimmer && i < core->num_masks; i++)
		max69xx_retain_as(&core->masks[i], U64_MAX, chip->dimmer);

	max69xx_for_each_led(led, chip) {
		for (channel = led->channels; channel; channel = max69xx_next(channel)) {
			struct max69xx_masks *masks = max69xx_edit(core, channel->output);

			masks->leds |= max69xx_bits(channel);
			if (led->multicolor && channel == led->channels)
				masks->multicolor |= max69xx_bit(channel->output);
			max69xx_retain_as(masks, max69xx_bits(channel), led);
		}
	}

	max69xx_widen(&core->changed, 0, core->num_masks);
	core->masks[0].low = found->low & ~core->masks[0].leds;
	core->masks[0].input = found->input | chip->input_only;
	core->levels[max69xx_dimmer_pin(core)] = found->dimmer;
	core->last_dimmer = chip->dimmer ? chip->dimmer->limit : found->dimmer;
	memcpy(core->settings, found->settings, sizeof(core->settings));
}

/* An LED that is retained while the host sleeps stays lit, not in a chance half of a blink. */
static u64 max69xx_dark_halves(enum max69xx_state state, const struct max69xx_masks *masks)
{
	return state == MAX69XX_RUNNING ? masks->dark : 0;
}

static __always_inline struct max69xx_pins max69xx_pins_of(enum max69xx_state state,
							   const struct max69xx_masks *masks)
{
	u64 lit = (masks->on & ~max69xx_dark_halves(state, masks)) | (masks->low & ~masks->driven);
	u64 darkened = 0;

	if (state == MAX69XX_SUSPENDED)
		darkened = ~masks->retain_suspended;
	else if (state == MAX69XX_STOPPED)
		darkened = ~masks->retain_shutdown;

	return (struct max69xx_pins){
		.lit = lit & ~darkened,
		.darkened = darkened,
		.written = masks->written,
		.driven = masks->driven,
		.low = masks->low & masks->driven,
		.requested = masks->requested,
	};
}

/* On a long chain this is most of the time that interrupts are off. */
static void max69xx_copy_pins(struct max69xx_core *core, enum max69xx_state state)
{
	const struct max69xx_masks *masks = core->masks + core->changed.first;
	const struct max69xx_masks *end = core->masks + min(core->changed.end, core->num_masks);
	struct max69xx_pins *pins = core->wanted->pins + core->changed.first;

	/* With the state as a constant, the usual case needs half of the instructions. */
	if (state == MAX69XX_RUNNING) {
		while (masks < end)
			*pins++ = max69xx_pins_of(MAX69XX_RUNNING, masks++);
	} else {
		while (masks < end)
			*pins++ = max69xx_pins_of(state, masks++);
	}
	core->changed = (struct max69xx_span){ };
}

static unsigned int max69xx_dimmer_level(struct max69xx_core *core)
{
	unsigned int pin = max69xx_dimmer_pin(core);

	if (max69xx_dark_halves(core->state, max69xx_masks_of(core, pin)))
		return 0;

	return core->levels[pin];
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
	enum max69xx_state state = core->state;
	unsigned long flags;

	lockdep_assert_held(&core->bus_lock);

	spin_lock_irqsave(&core->lock, flags);
	if (chip->can_blink)
		max69xx_blink_describe(core, wanted->blink);
	if (wanted->state != state)
		max69xx_widen(&core->changed, 0, core->num_masks);
	wanted->state = state;
	wanted->dimmer = max69xx_dimmer_level(core);
	wanted->last_dimmer = core->last_dimmer;
	memcpy(wanted->level, core->levels, sizeof(wanted->level));
	memcpy(wanted->settings, core->settings, sizeof(wanted->settings));
	max69xx_copy_pins(core, state);

	/* The dimmer counts as written until a flush has seen it; see max69xx_chip_woke(). */
	core->masks[core->num_masks].written = 0;
	spin_unlock_irqrestore(&core->lock, flags);

	return wanted;
}
EXPORT_SYMBOL_NS_GPL(max69xx_get_wanted, "MAX69XX");

/**
 * max69xx_get_setting() - read one of the driver's own settings
 * @chip: the chip
 * @index: which
 *
 * Return: its value.
 */
u32 max69xx_get_setting(struct max69xx_chip *chip, unsigned int index)
{
	return READ_ONCE(chip->core->settings[index]);
}
EXPORT_SYMBOL_NS_GPL(max69xx_get_setting, "MAX69XX");

/**
 * max69xx_setting_written() - report that a user has written one of the driver's own files
 * @chip: the chip
 * @index: which setting
 * @mask: the bits of it that were written
 * @value: their value
 *
 * The caller then asks for a flush, or waits for one.
 */
void max69xx_setting_written(struct max69xx_chip *chip, unsigned int index, u32 mask, u32 value)
{
	struct max69xx_core *core = chip->core;
	unsigned long flags;

	spin_lock_irqsave(&core->lock, flags);
	WRITE_ONCE(core->settings[index], (core->settings[index] & ~mask) | (value & mask));
	spin_unlock_irqrestore(&core->lock, flags);
}
EXPORT_SYMBOL_NS_GPL(max69xx_setting_written, "MAX69XX");

/**
 * max69xx_text_written() - report new text
 * @chip: the chip
 * @outputs: the outputs that show text
 * @lit: those of them that it lights
 */
void max69xx_text_written(struct max69xx_chip *chip, u64 outputs, u64 lit)
{
	struct max69xx_core *core = chip->core;
	unsigned long flags;
	u64 changed;

	spin_lock_irqsave(&core->lock, flags);
	changed = (core->masks[0].low ^ lit) & outputs;
	max69xx_edit(core, 0)->low ^= changed;
	max69xx_note_write(core, changed);
	spin_unlock_irqrestore(&core->lock, flags);
}
EXPORT_SYMBOL_NS_GPL(max69xx_text_written, "MAX69XX");

/**
 * max69xx_chip_woke() - report that the chip has left dimmer level 0 by itself
 * @chip: the chip
 *
 * The dimmer goes back to its last level. A write to it that no flush has seen
 * yet is newer than a wake-up that is only now noticed, and stands.
 */
void max69xx_chip_woke(struct max69xx_chip *chip)
{
	struct max69xx_core *core = chip->core;
	unsigned long flags;

	spin_lock_irqsave(&core->lock, flags);
	if (chip->dimmer && !core->masks[core->num_masks].written && !max69xx_dimmer_level(core))
		max69xx_adopt(chip->dimmer, &core->last_dimmer);
	spin_unlock_irqrestore(&core->lock, flags);
}
EXPORT_SYMBOL_NS_GPL(max69xx_chip_woke, "MAX69XX");

/**
 * max69xx_get_frame() - read which outputs are wanted low, whoever wants it
 * @chip: the chip
 * @frame: gets a bit for each output, with output 0 in bit 0 of byte 0
 * @offset: the first byte to get
 * @count: how many bytes to get
 */
void max69xx_get_frame(struct max69xx_chip *chip, u8 *frame, unsigned int offset,
		       unsigned int count)
{
	struct max69xx_core *core = chip->core;
	const struct max69xx_wanted *wanted;
	unsigned int i;

	guard(mutex)(&core->bus_lock);

	wanted = max69xx_get_wanted(chip);
	for (i = 0; i < count; i++) {
		unsigned int output = (offset + i) * BITS_PER_BYTE;
		const struct max69xx_pins *pins = &wanted->pins[output / MAX69XX_MASK_PINS];

		frame[i] = (pins->lit | pins->low) >> output % MAX69XX_MASK_PINS;
	}
}
EXPORT_SYMBOL_NS_GPL(max69xx_get_frame, "MAX69XX");

/* Only a copy of a constant size is a single load. */
static __always_inline u64 max69xx_frame_mask(const u8 *bytes, size_t count)
{
	__le64 mask = 0;

	memcpy(&mask, bytes, count);

	return le64_to_cpu(mask);
}

static __always_inline void max69xx_frame_sets_pins(struct max69xx_masks *masks, u64 lit)
{
	u64 taken = masks->leds | masks->requested;

	masks->low = (masks->low & taken) | (lit & ~taken);
	masks->driven &= taken;
}

/* The lock is held for one LED at a time, as there may be thousands. */
static void max69xx_frame_sets_leds(struct max69xx_core *core, const u8 *frame, unsigned int index)
{
	size_t offset = index * sizeof(u64);
	size_t rest = core->chip->num_outputs / BITS_PER_BYTE - offset;
	u64 lit = max69xx_frame_mask(frame + offset, min(rest, sizeof(lit)));
	const struct max69xx_masks *masks = &core->masks[index];
	unsigned long flags;
	u64 changed;

	spin_lock_irqsave(&core->lock, flags);
	changed = masks->leds & (lit ^ (masks->on & ~masks->dark));
	spin_unlock_irqrestore(&core->lock, flags);

	/* A multi-led may be dark by its colour alone, and must then lose its brightness too. */
	changed |= masks->multicolor & ~lit;

	for (; changed; changed &= changed - 1) {
		unsigned int output = index * MAX69XX_MASK_PINS + __ffs64(changed), i;
		const struct max69xx_led *led = core->owners[output]->led;
		u8 levels[LED_COLOR_ID_MAX];

		for (i = 0; i < led->num_channels; i++) {
			output = led->channels[i].output;
			levels[i] = frame[output / BITS_PER_BYTE] >> output % BITS_PER_BYTE & 1;
		}

		spin_lock_irqsave(&core->lock, flags);
		max69xx_adopt(led, levels);
		spin_unlock_irqrestore(&core->lock, flags);
	}
}

/**
 * max69xx_frame_written() - set all outputs of a chip with on/off LEDs, and wait for it
 * @chip: the chip
 * @frame: a bit for each output, as in max69xx_get_frame()
 *
 * GPIO lines that a user holds keep their values.
 *
 * Return: as max69xx_flush().
 */
int max69xx_frame_written(struct max69xx_chip *chip, const u8 *frame)
{
	size_t length = chip->num_outputs / BITS_PER_BYTE, rest = length % sizeof(u64);
	const u8 *bytes = frame, *end = frame + length - rest;
	struct max69xx_core *core = chip->core;
	struct max69xx_masks *masks = core->masks;
	unsigned int num_masks = core->num_masks, i;
	unsigned long flags;

	/* No flush may see half of the frame. */
	guard(mutex)(&core->bus_lock);

	spin_lock_irqsave(&core->lock, flags);
	for (; bytes < end; bytes += sizeof(u64))
		max69xx_frame_sets_pins(masks++, max69xx_frame_mask(bytes, sizeof(u64)));
	if (rest)
		max69xx_frame_sets_pins(masks, max69xx_frame_mask(bytes, rest));
	max69xx_widen(&core->changed, 0, num_masks);
	max69xx_note_use(core);
	spin_unlock_irqrestore(&core->lock, flags);

	for (i = 0, masks = core->masks; i < num_masks; i++, masks++)
		if (unlikely(masks->leds))
			max69xx_frame_sets_leds(core, frame, i);

	return max69xx_flush_locked(core);
}
EXPORT_SYMBOL_NS_GPL(max69xx_frame_written, "MAX69XX");
