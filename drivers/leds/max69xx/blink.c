// SPDX-License-Identifier: GPL-2.0-only
/*
 * The clock behind blink_set(). The LED core would give each LED a timer of its
 * own, and so a bus transfer of its own for each edge. Here LEDs with equal
 * times share a beat, and a driver can hand its edges to hardware.
 *
 * Callers hold the core's lock, but for that of max69xx_blink_advance(). Nothing here
 * walks over the LEDs that blink.
 */

#include <linux/export.h>
#include <linux/hrtimer.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/overflow.h>
#include <linux/rbtree.h>
#include <linux/slab.h>

#include "internal.h"

/**
 * struct max69xx_beat - the LEDs that blink with one pair of times
 * @by_rate: in max69xx_beats
 * @core: the chip that has the LEDs
 * @edge: in the core's edges; it expires when the present half ends
 * @on_ms: length of the lit half
 * @off_ms: length of the dark half
 * @epoch: when a lit half began
 * @dark: the present half is the dark one
 * @num_leds: how many LEDs there are
 * @outputs: their outputs, laid out as the core's masks
 */
struct max69xx_beat {
	struct rb_node by_rate;
	struct max69xx_core *core;
	struct timerqueue_node edge;
	unsigned int on_ms;
	unsigned int off_ms;
	ktime_t epoch;
	bool dark;
	unsigned int num_leds;
	u64 outputs[];
};

/*
 * The beats of all chips, sorted by their times and then by their chip. A new beat takes
 * the epoch of another chip's beat with the same times, so that the two blink in unison.
 */
static struct rb_root max69xx_beats = RB_ROOT;
/* Guards the tree. It is taken after a chip's own lock. */
static DEFINE_SPINLOCK(max69xx_beats_lock);

static struct max69xx_beat *max69xx_beat_of(struct timerqueue_node *edge)
{
	return container_of(edge, struct max69xx_beat, edge);
}

/* Counts from the epoch, so that a late timer never adds up to a drift. */
static void max69xx_beat_locate(struct max69xx_core *core, struct max69xx_beat *beat, ktime_t now)
{
	u64 on = (u64)beat->on_ms * NSEC_PER_MSEC;
	u64 period = on + (u64)beat->off_ms * NSEC_PER_MSEC;
	struct max69xx_masks *masks = core->masks;
	unsigned int count = core->num_masks + 1, i;
	u64 position, dark;

	div64_u64_rem(ktime_to_ns(ktime_sub(now, beat->epoch)), period, &position);
	beat->dark = position >= on;
	dark = beat->dark ? U64_MAX : 0;
	for (i = 0; i < count; i++)
		masks[i].dark ^= (masks[i].dark ^ dark) & beat->outputs[i];

	beat->edge.expires = ktime_add_ns(now, (beat->dark ? period : on) - position);
	timerqueue_add(&core->edges, &beat->edge);
}

/* A chip that can blink has one mask of pins, and then the dimmer's. */
static bool max69xx_beat_is_offloaded(const struct max69xx_core *core,
				      const struct max69xx_beat *beat)
{
	return core->offloaded && !(beat->outputs[0] & ~(u64)core->offloaded) && !beat->outputs[1];
}

static void max69xx_blink_arm(struct max69xx_core *core)
{
	struct timerqueue_node *edge = timerqueue_getnext(&core->edges);
	struct hrtimer *timer = &core->blink_timer;

	while (edge && max69xx_beat_is_offloaded(core, max69xx_beat_of(edge)))
		edge = timerqueue_iterate_next(edge);

	if (!edge || !max69xx_is_running(core))
		hrtimer_try_to_cancel(timer);
	else if (!hrtimer_is_queued(timer) || hrtimer_get_expires(timer) != edge->expires)
		hrtimer_start(timer, edge->expires, HRTIMER_MODE_ABS_SOFT);
}

/* Return: whether the beat had an edge to make. */
static bool max69xx_beat_catch_up(struct max69xx_core *core, struct timerqueue_node *edge,
				  ktime_t now)
{
	if (!edge || ktime_before(now, edge->expires))
		return false;

	timerqueue_del(&core->edges, edge);
	max69xx_beat_locate(core, max69xx_beat_of(edge), now);

	return true;
}

/*
 * Brings every blink and the timer up to date. It takes the lock for one beat at a time,
 * as thousands may be due at once.
 *
 * Return: whether there was an edge to make.
 */
bool max69xx_blink_advance(struct max69xx_core *core)
{
	ktime_t now = ktime_get();
	bool any = false, more;
	unsigned long flags;

	do {
		spin_lock_irqsave(&core->lock, flags);
		more = max69xx_beat_catch_up(core, timerqueue_getnext(&core->edges), now);
		if (!more)
			max69xx_blink_arm(core);
		spin_unlock_irqrestore(&core->lock, flags);
		any |= more;
	} while (more);

	return any;
}

static enum hrtimer_restart max69xx_blink_edge(struct hrtimer *timer)
{
	struct max69xx_core *core = container_of(timer, struct max69xx_core, blink_timer);

	max69xx_blink_advance(core);
	max69xx_request_flush(core->chip);

	return HRTIMER_NORESTART;
}

/* Makes the LED's outputs part of @beat while it has one, and takes them out when not. */
static void max69xx_blink_assign(struct max69xx_led *led, struct max69xx_beat *beat, bool dark)
{
	const struct max69xx_channel *channel;
	unsigned int i;

	for (channel = led->channels; channel; channel = max69xx_next(channel)) {
		for (i = 0; i < channel->num_sources; i++) {
			unsigned int pin = channel->sources[i];

			max69xx_assign(&beat->outputs[pin / MAX69XX_MASK_PINS], pin, led->beat);
			max69xx_assign(&max69xx_masks_of(led->chip->core, pin)->dark, pin, dark);
		}
	}
}

/* Puts one LED in a half of its blink. The next edge puts it back in step. */
void max69xx_blink_darken(struct max69xx_led *led, bool dark)
{
	max69xx_blink_assign(led, led->beat, dark);
}

static void max69xx_beat_free(struct max69xx_beat *beat)
{
	unsigned long flags;

	spin_lock_irqsave(&max69xx_beats_lock, flags);
	rb_erase(&beat->by_rate, &max69xx_beats);
	spin_unlock_irqrestore(&max69xx_beats_lock, flags);

	timerqueue_del(&beat->core->edges, &beat->edge);
	kfree(beat);
}

void max69xx_blink_stop(struct max69xx_led *led)
{
	struct max69xx_core *core = led->chip->core;
	struct max69xx_beat *beat = led->beat;

	if (!beat)
		return;

	led->beat = NULL;
	max69xx_blink_assign(led, beat, false);
	if (!--beat->num_leds)
		max69xx_beat_free(beat);
	max69xx_blink_arm(core);
}

/* Return: the chip's beat with these times, which is new if it has no LEDs, or NULL. */
static struct max69xx_beat *max69xx_get_beat(struct max69xx_core *core, unsigned int on_ms,
					     unsigned int off_ms, ktime_t now)
{
	struct rb_node **link = &max69xx_beats.rb_node, *parent = NULL;
	struct max69xx_beat *beat;
	ktime_t epoch = now;

	lockdep_assert_held(&max69xx_beats_lock);

	/* The way down passes the new beat's neighbours, and so any beat with equal times. */
	while (*link) {
		bool before;

		parent = *link;
		beat = rb_entry(parent, struct max69xx_beat, by_rate);
		if (beat->on_ms != on_ms) {
			before = on_ms < beat->on_ms;
		} else if (beat->off_ms != off_ms) {
			before = off_ms < beat->off_ms;
		} else if (beat->core != core) {
			before = core < beat->core;
			epoch = beat->epoch;
		} else {
			return beat;
		}
		link = before ? &parent->rb_left : &parent->rb_right;
	}

	beat = kzalloc(struct_size(beat, outputs, core->num_masks + 1), GFP_ATOMIC | __GFP_NOWARN);
	if (!beat)
		return NULL;

	beat->core = core;
	beat->on_ms = on_ms;
	beat->off_ms = off_ms;
	/* Another CPU may have read the clock after we did. */
	beat->epoch = min(epoch, now);
	timerqueue_init(&beat->edge);
	rb_link_node(&beat->by_rate, parent, link);
	rb_insert_color(&beat->by_rate, &max69xx_beats);

	return beat;
}

/* Return: 0, or -ENOMEM, after which the LED core makes the edges itself. */
int max69xx_blink_start(struct max69xx_led *led, unsigned int on_ms, unsigned int off_ms)
{
	struct max69xx_core *core = led->chip->core;
	struct max69xx_beat *beat = led->beat;
	ktime_t now = ktime_get();

	if (beat && beat->on_ms == on_ms && beat->off_ms == off_ms)
		return 0;

	max69xx_blink_stop(led);
	spin_lock(&max69xx_beats_lock);
	beat = max69xx_get_beat(core, on_ms, off_ms, now);
	spin_unlock(&max69xx_beats_lock);
	if (!beat)
		return -ENOMEM;

	led->beat = beat;
	if (!beat->num_leds++)
		max69xx_beat_locate(core, beat, now);
	max69xx_blink_assign(led, beat, beat->dark);
	max69xx_beat_catch_up(core, &beat->edge, now);
	max69xx_blink_arm(core);

	return 0;
}

/* Blinks that hardware runs have no timer, so this brings them up to date first. */
void max69xx_blink_describe(struct max69xx_core *core, struct max69xx_blink *blinks)
{
	ktime_t now = ktime_get();
	unsigned int output;

	while (max69xx_beat_catch_up(core, timerqueue_getnext(&core->edges), now))
		;
	max69xx_blink_arm(core);

	for (output = 0; output < core->chip->num_outputs; output++) {
		const struct max69xx_channel *owner = max69xx_owner(core->chip, output);
		const struct max69xx_beat *beat = owner ? owner->led->beat : NULL;
		u64 ms;

		blinks[output] = (struct max69xx_blink){ };
		if (!beat || !max69xx_is_running(core))
			continue;

		ms = (u64)beat->on_ms + (beat->dark ? beat->off_ms : 0);
		blinks[output].on_ms = beat->on_ms;
		blinks[output].off_ms = beat->off_ms;
		blinks[output].since_us = ktime_us_delta(now, ktime_sub_ms(beat->edge.expires, ms));
	}
}

/**
 * max69xx_hardware_blinks() - report which outputs need no flush at their edges
 * @chip: the chip
 * @outputs: all outputs of the LEDs whose edges hardware makes from now on
 */
void max69xx_hardware_blinks(struct max69xx_chip *chip, u32 outputs)
{
	struct max69xx_core *core = chip->core;
	unsigned long flags;

	spin_lock_irqsave(&core->lock, flags);
	core->offloaded = outputs;
	max69xx_blink_arm(core);
	spin_unlock_irqrestore(&core->lock, flags);
}
EXPORT_SYMBOL_NS_GPL(max69xx_hardware_blinks, "MAX69XX");

static void max69xx_blink_exit(void *data)
{
	struct max69xx_core *core = data;
	struct timerqueue_node *edge;

	hrtimer_cancel(&core->blink_timer);
	while ((edge = timerqueue_getnext(&core->edges)))
		max69xx_beat_free(max69xx_beat_of(edge));
}

int max69xx_blink_init(struct max69xx_core *core)
{
	timerqueue_init_head(&core->edges);
	hrtimer_setup(&core->blink_timer, max69xx_blink_edge, CLOCK_MONOTONIC,
		      HRTIMER_MODE_ABS_SOFT);

	return devm_add_action(core->chip->dev, max69xx_blink_exit, core);
}
