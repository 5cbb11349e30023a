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
#include <linux/overflow.h>
#include <linux/slab.h>

#include "internal.h"

/**
 * struct max69xx_beat - the LEDs that blink with one pair of times
 * @by_rate: in the core's beats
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
	struct timerqueue_node edge;
	unsigned int on_ms;
	unsigned int off_ms;
	ktime_t epoch;
	bool dark;
	unsigned int num_leds;
	u64 outputs[];
};

static struct max69xx_beat *max69xx_beat_of(struct timerqueue_node *edge)
{
	return container_of(edge, struct max69xx_beat, edge);
}

static u64 max69xx_rate(unsigned int on_ms, unsigned int off_ms)
{
	return (u64)on_ms << 32 | off_ms;
}

static int max69xx_compare_rate(const void *key, const struct rb_node *node)
{
	const struct max69xx_beat *beat = rb_entry(node, struct max69xx_beat, by_rate);
	u64 rate = *(const u64 *)key, other = max69xx_rate(beat->on_ms, beat->off_ms);

	return (rate > other) - (rate < other);
}

static bool max69xx_rate_less(struct rb_node *a, const struct rb_node *b)
{
	const struct max69xx_beat *beat = rb_entry(a, struct max69xx_beat, by_rate);
	u64 rate = max69xx_rate(beat->on_ms, beat->off_ms);

	return max69xx_compare_rate(&rate, b) < 0;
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

void max69xx_blink_stop(struct max69xx_led *led)
{
	struct max69xx_core *core = led->chip->core;
	struct max69xx_beat *beat = led->beat;

	if (!beat)
		return;

	led->beat = NULL;
	max69xx_blink_assign(led, beat, false);
	if (!--beat->num_leds) {
		rb_erase(&beat->by_rate, &core->beats);
		timerqueue_del(&core->edges, &beat->edge);
		kfree(beat);
	}
	max69xx_blink_arm(core);
}

static struct max69xx_beat *max69xx_get_beat(struct max69xx_core *core, unsigned int on_ms,
					     unsigned int off_ms, ktime_t now)
{
	u64 rate = max69xx_rate(on_ms, off_ms);
	struct max69xx_beat *beat;
	struct rb_node *node;

	node = rb_find(&rate, &core->beats, max69xx_compare_rate);
	if (node)
		return rb_entry(node, struct max69xx_beat, by_rate);

	beat = kzalloc(struct_size(beat, outputs, core->num_masks + 1), GFP_ATOMIC | __GFP_NOWARN);
	if (!beat)
		return NULL;

	beat->on_ms = on_ms;
	beat->off_ms = off_ms;
	beat->epoch = now;
	rb_add(&beat->by_rate, &core->beats, max69xx_rate_less);
	timerqueue_init(&beat->edge);
	max69xx_beat_locate(core, beat, now);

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
	beat = max69xx_get_beat(core, on_ms, off_ms, now);
	if (!beat)
		return -ENOMEM;

	led->beat = beat;
	beat->num_leds++;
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
	struct max69xx_beat *beat, *next;
	struct max69xx_core *core = data;

	hrtimer_cancel(&core->blink_timer);
	rbtree_postorder_for_each_entry_safe(beat, next, &core->beats, by_rate)
		kfree(beat);
}

int max69xx_blink_init(struct max69xx_core *core)
{
	core->beats = RB_ROOT;
	timerqueue_init_head(&core->edges);
	hrtimer_setup(&core->blink_timer, max69xx_blink_edge, CLOCK_MONOTONIC,
		      HRTIMER_MODE_ABS_SOFT);

	return devm_add_action(core->chip->dev, max69xx_blink_exit, core);
}
