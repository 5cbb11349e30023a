// SPDX-License-Identifier: GPL-2.0-only
/*
 * Records every change of the outputs of one chip, the last that got the command "clear".
 * Callers hold sim_lock.
 */

#include <linux/vmalloc.h>

#include "sim.h"

static struct sim_chip *sim_traced;
static struct sim_event *sim_events;
static size_t sim_num_events;
static u32 sim_moment;

void sim_trace_add(struct sim_chip *chip, unsigned int output, bool new_moment)
{
	if (chip != sim_traced)
		return;

	if (sim_num_events == SIM_TRACE_EVENTS) {
		chip->stats.overflow = true;
		return;
	}

	sim_moment += new_moment;
	sim_events[sim_num_events] = (struct sim_event){
		.ns = new_moment || !sim_num_events ? ktime_get_ns() :
						      sim_events[sim_num_events - 1].ns,
		.moment = sim_moment,
		.output = output,
		.light = chip->lights[output],
	};
	sim_num_events++;
}

void sim_trace_begin(struct sim_chip *chip)
{
	unsigned int output;

	if (sim_traced && sim_traced != chip)
		sim_traced->stats.overflow = true;
	sim_traced = chip;
	sim_num_events = 0;
	sim_moment = 0;
	for (output = 0; output < chip->num_outputs; output++)
		if (chip->lights[output].duty)
			sim_trace_add(chip, output, false);
}

size_t sim_trace_of(struct sim_chip *chip, const struct sim_event **events)
{
	*events = sim_events;

	return chip == sim_traced ? sim_num_events : 0;
}

int sim_trace_init(void)
{
	sim_events = vzalloc(SIM_TRACE_EVENTS * sizeof(*sim_events));

	return sim_events ? 0 : -ENOMEM;
}

void sim_trace_exit(void)
{
	vfree(sim_events);
}
