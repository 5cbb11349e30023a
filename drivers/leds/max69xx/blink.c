// SPDX-License-Identifier: GPL-2.0-only
/*
 * The timer behind blink_set(). The LED core would give each LED a timer of its own, and so
 * a bus transfer of its own for each edge (a change between lit and dark). Here LEDs with
 * equal on and off times form a group and change together, and a driver can have hardware
 * make the edges.
 *
 * Callers hold the core's lock, except those of max69xx_blink_init(),
 * max69xx_blink_advance() and max69xx_hardware_blinks(). An edge is made with masks, and
 * needs no loop over the LEDs.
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
 * struct max69xx_blink_group - the LEDs that blink with one pair of times
 * @by_rate: in max69xx_groups
 * @core: the chip that has the LEDs
 * @edge: in the core's queue of edges; it expires when the present half of the blink ends
 * @on_ms: length of the lit half
 * @off_ms: length of the dark half
 * @epoch: when a lit half began
 * @dark: the present half is the dark one
 * @num_leds: how many LEDs there are
 * @outputs: their outputs, laid out as the core's masks
 */
struct max69xx_blink_group {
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
 * The groups of all chips, sorted by their times and then by their chip. A new group takes
 * the epoch of another chip's group with the same times, so that the two blink in unison.
 */
static struct rb_root max69xx_groups = RB_ROOT;
/* Guards the tree. It is taken after a chip's own lock. */
static DEFINE_SPINLOCK(max69xx_groups_lock);

static struct max69xx_blink_group *max69xx_group_of(struct timerqueue_node *edge)
{
	return container_of(edge, struct max69xx_blink_group, edge);
}

/*
 * Works out which half of its blink a group is in, updates the dark masks, and queues the
 * group's next edge. Times count from the epoch, so that late timers do not cause drift.
 */
static void max69xx_group_schedule(struct max69xx_blink_group *group, ktime_t now)
{
	struct max69xx_core *core = group->core;
	u64 on = (u64)group->on_ms * NSEC_PER_MSEC;
	u64 period = on + (u64)group->off_ms * NSEC_PER_MSEC;
	struct max69xx_masks *masks = core->masks;
	unsigned int count = core->num_masks + 1, i;
	u64 position, dark;

	div64_u64_rem(ktime_to_ns(ktime_sub(now, group->epoch)), period, &position);
	group->dark = position >= on;
	dark = group->dark ? U64_MAX : 0;
	for (i = 0; i < count; i++)
		masks[i].dark ^= (masks[i].dark ^ dark) & group->outputs[i];

	group->edge.expires = ktime_add_ns(now, (group->dark ? period : on) - position);
	timerqueue_add(&core->edges, &group->edge);
}

/*
 * Return: whether hardware blinks all outputs of the group. A chip with hardware blinking
 * has all its pins in outputs[0], and outputs[1] is the dimmer.
 */
static bool max69xx_group_is_offloaded(const struct max69xx_blink_group *group)
{
	u64 offloaded = group->core->offloaded;

	return offloaded && !(group->outputs[0] & ~offloaded) && !group->outputs[1];
}

/* Sets the timer for the next edge that hardware does not make, or cancels the timer. */
static void max69xx_blink_arm(struct max69xx_core *core)
{
	struct timerqueue_node *edge = timerqueue_getnext(&core->edges);
	struct hrtimer *timer = &core->blink_timer;

	while (edge && max69xx_group_is_offloaded(max69xx_group_of(edge)))
		edge = timerqueue_iterate_next(edge);

	if (!edge || !max69xx_is_running(core))
		hrtimer_try_to_cancel(timer);
	else if (!hrtimer_is_queued(timer) || hrtimer_get_expires(timer) != edge->expires)
		hrtimer_start(timer, edge->expires, HRTIMER_MODE_ABS_SOFT);
}

/* Makes a group's edge if it is due. Return: whether it was due. */
static bool max69xx_group_catch_up(struct max69xx_core *core, struct timerqueue_node *edge,
				   ktime_t now)
{
	if (!edge || ktime_before(now, edge->expires))
		return false;

	timerqueue_del(&core->edges, edge);
	max69xx_group_schedule(max69xx_group_of(edge), now);

	return true;
}

/*
 * Brings every blink and the timer up to date. It takes the lock for one group at a time,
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
		more = max69xx_group_catch_up(core, timerqueue_getnext(&core->edges), now);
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

/*
 * Adds the LED's outputs to @group, or removes them if led->blink_group is NULL. It also
 * sets their bits in the dark mask to @dark.
 */
static void max69xx_blink_assign(struct max69xx_led *led, struct max69xx_blink_group *group,
				 bool dark)
{
	bool joins = led->blink_group;
	const struct max69xx_channel *channel;
	unsigned int i;

	for (channel = led->channels; channel; channel = max69xx_next_channel(channel)) {
		for (i = 0; i < channel->num_sources; i++) {
			unsigned int pin = channel->sources[i];

			max69xx_assign_pin(&group->outputs[pin / MAX69XX_MASK_PINS], pin, joins);
			max69xx_assign_pin(&max69xx_masks_of(led->chip->core, pin)->dark, pin,
					   dark);
		}
	}
}

/* Makes a blinking LED dark or lit now. From the next edge on, it follows its group again. */
void max69xx_blink_darken(struct max69xx_led *led, bool dark)
{
	max69xx_blink_assign(led, led->blink_group, dark);
}

static void max69xx_group_free(struct max69xx_blink_group *group)
{
	unsigned long flags;

	spin_lock_irqsave(&max69xx_groups_lock, flags);
	rb_erase(&group->by_rate, &max69xx_groups);
	spin_unlock_irqrestore(&max69xx_groups_lock, flags);

	timerqueue_del(&group->core->edges, &group->edge);
	kfree(group);
}

void max69xx_blink_stop(struct max69xx_led *led)
{
	struct max69xx_core *core = led->chip->core;
	struct max69xx_blink_group *group = led->blink_group;

	if (!group)
		return;

	led->blink_group = NULL;
	max69xx_blink_assign(led, group, false);
	if (!--group->num_leds)
		max69xx_group_free(group);
	max69xx_blink_arm(core);
}

/*
 * Return: the chip's group with these times, or NULL if out of memory. A group that had to
 * be created has no LEDs yet.
 */
static struct max69xx_blink_group *max69xx_get_group(struct max69xx_core *core, unsigned int on_ms,
						     unsigned int off_ms, ktime_t now)
{
	struct rb_node **link = &max69xx_groups.rb_node, *parent = NULL;
	struct max69xx_blink_group *group;
	ktime_t epoch = now;

	lockdep_assert_held(&max69xx_groups_lock);

	/*
	 * The search passes both neighbours of the new group. So if other chips have groups
	 * with equal times, it finds one of them.
	 */
	while (*link) {
		bool before;

		parent = *link;
		group = rb_entry(parent, struct max69xx_blink_group, by_rate);
		if (group->on_ms != on_ms) {
			before = on_ms < group->on_ms;
		} else if (group->off_ms != off_ms) {
			before = off_ms < group->off_ms;
		} else if (group->core != core) {
			before = core < group->core;
			epoch = group->epoch;
		} else {
			return group;
		}
		link = before ? &parent->rb_left : &parent->rb_right;
	}

	group = kzalloc(struct_size(group, outputs, core->num_masks + 1),
			GFP_ATOMIC | __GFP_NOWARN);
	if (!group)
		return NULL;

	group->core = core;
	group->on_ms = on_ms;
	group->off_ms = off_ms;
	/* Another CPU may have set the epoch after we read the clock. */
	group->epoch = min(epoch, now);
	timerqueue_init(&group->edge);
	rb_link_node(&group->by_rate, parent, link);
	rb_insert_color(&group->by_rate, &max69xx_groups);

	return group;
}

/* Return: 0, or -ENOMEM, after which the LED core makes the edges itself. */
int max69xx_blink_start(struct max69xx_led *led, unsigned int on_ms, unsigned int off_ms)
{
	struct max69xx_core *core = led->chip->core;
	struct max69xx_blink_group *group = led->blink_group;
	ktime_t now = ktime_get();

	if (group && group->on_ms == on_ms && group->off_ms == off_ms)
		return 0;

	max69xx_blink_stop(led);
	spin_lock(&max69xx_groups_lock);
	group = max69xx_get_group(core, on_ms, off_ms, now);
	spin_unlock(&max69xx_groups_lock);
	if (!group)
		return -ENOMEM;

	led->blink_group = group;
	if (!group->num_leds++)
		max69xx_group_schedule(group, now);
	max69xx_blink_assign(led, group, group->dark);
	max69xx_group_catch_up(core, &group->edge, now);
	max69xx_blink_arm(core);

	return 0;
}

/*
 * Fills in @blinks for a flush. Groups that hardware blinks have no timer, so this first
 * brings all groups up to date.
 */
void max69xx_blink_snapshot(struct max69xx_core *core, struct max69xx_blink *blinks)
{
	ktime_t now = ktime_get();
	unsigned int output;

	while (max69xx_group_catch_up(core, timerqueue_getnext(&core->edges), now))
		;
	max69xx_blink_arm(core);

	for (output = 0; output < core->chip->num_outputs; output++) {
		const struct max69xx_channel *owner = max69xx_owner(core->chip, output);
		const struct max69xx_blink_group *group = owner ? owner->led->blink_group : NULL;
		ktime_t lit_at;

		blinks[output] = (struct max69xx_blink){ };
		if (!group || !max69xx_is_running(core))
			continue;

		lit_at = ktime_sub_ms(group->edge.expires,
				      (u64)group->on_ms + (group->dark ? group->off_ms : 0));
		blinks[output].on_ms = group->on_ms;
		blinks[output].off_ms = group->off_ms;
		blinks[output].since_us = ktime_us_delta(now, lit_at);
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
		max69xx_group_free(max69xx_group_of(edge));
}

int max69xx_blink_init(struct max69xx_core *core)
{
	timerqueue_init_head(&core->edges);
	hrtimer_setup(&core->blink_timer, max69xx_blink_edge, CLOCK_MONOTONIC,
		      HRTIMER_MODE_ABS_SOFT);

	return devm_add_action(core->chip->dev, max69xx_blink_exit, core);
}
