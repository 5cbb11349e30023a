// SPDX-License-Identifier: GPL-2.0-only
/*
 * Binding the chips' drivers, setting their LEDs, and judging their outputs.
 */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "board.h"

/* @name is a node's name without its unit address. */
struct chip *chip_named(const char *name)
{
	struct chip *chip;
	char node[64];
	int index;

	snprintf(node, sizeof(node), "%s", name);
	for (index = 0; (chip = chip_at(index)); index++) {
		if (strcspn(chip->node, "@") == strlen(node) &&
		    !strncmp(chip->node, node, strlen(node)))
			return chip;
		free(chip);
	}

	die("the board has no chip named %s", node);
}

/* Return: the first chip whose node has @bus in its path. */
struct chip *chip_on(const char *bus)
{
	struct chip *chip;
	int index;

	for (index = 0; (chip = chip_at(index)); index++)
		if (strstr(realpath(attr(chip, "of_node"), NULL), bus))
			return chip;

	die("the board has no chip on %s", bus);
}

/* Starts the chip's counters and its trace afresh. */
void clear(struct chip *chip)
{
	settle();
	sim(chip, "clear");
}

const char *driver_of(struct chip *chip)
{
	return text("/sys/bus/%s/drivers/%s", chip->bus, chip->driver);
}

int try_bind(struct chip *chip)
{
	return try_put(text("%s/bind", driver_of(chip)), "%s", chip->device);
}

void bind_chip(struct chip *chip)
{
	put(text("%s/bind", driver_of(chip)), "%s", chip->device);
}

void unbind_chip(struct chip *chip)
{
	if (is_bound(chip))
		put(attr(chip, "driver/unbind"), "%s", chip->device);
}

/* Return: the chip just after power-up, with no driver. */
struct chip *powered(const char *node)
{
	struct chip *chip = chip_named(node);

	sim(chip, "fail 0; cut 0; stall 0; unsupported 0; keys 0; inputs -1; options 0; blink 0");
	unbind_chip(chip);
	sim(chip, "power 0; power 1; clear");

	return chip;
}

/* Return: the chip just after its probe. */
struct chip *fresh(const char *node)
{
	struct chip *chip = powered(node);

	bind_chip(chip);
	clear(chip);

	return chip;
}

/* Suspends to idle. Return: whether it was the board's alarm that ended it. */
bool suspend(unsigned int alarm_ms)
{
	put(BOARD "/alarm_ms", "%u", alarm_ms);
	put("/sys/power/state", "freeze");

	return !strcmp(get(BOARD "/alarm_rang"), "Y");
}

/* A file of an LED that has its default name. */
const char *led(struct chip *chip, int output, const char *file)
{
	if (output == DIMMER)
		return text("/sys/class/leds/%s::dimmer/%s", chip->device, file);

	return text("/sys/class/leds/%s::out%d/%s", chip->device, output, file);
}

void set(struct chip *chip, int output, int brightness)
{
	put(led(chip, output, "brightness"), "%d\n", brightness);
}

void set_now(struct chip *chip, int output, int brightness)
{
	set(chip, output, brightness);
	settle();
}

void blink(struct chip *chip, int output, int on_ms, int off_ms)
{
	put(led(chip, output, "trigger"), "timer");
	put(led(chip, output, "delay_on"), "%d", on_ms);
	put(led(chip, output, "delay_off"), "%d", off_ms);
}

struct sim_light light(struct chip *chip, int output)
{
	struct sim_light lights[MAX_OUTPUTS];

	if (output < 0 || output >= chip->outputs)
		die("%s has no output %d", chip->node, output);
	look(chip, "outputs", lights);

	return lights[output];
}

int duty(struct chip *chip, int output)
{
	return light(chip, output).duty;
}

static __u64 lit_in(struct chip *chip, const char *file)
{
	struct sim_light lights[MAX_OUTPUTS];
	__u64 mask = 0;
	int output;

	look(chip, file, lights);
	for (output = 0; output < chip->outputs && output < 64; output++)
		mask |= lights[output].duty ? BIT(output) : 0;

	return mask;
}

/* Return: which of the first 64 outputs sink current. */
__u64 lit(struct chip *chip)
{
	return lit_in(chip, "outputs");
}

__u64 lit_asleep(struct chip *chip)
{
	return lit_in(chip, "asleep");
}

/* Return: whether @output gets that duty within @ms. */
bool becomes(struct chip *chip, int output, int wanted_duty, unsigned int ms)
{
	__u64 end = now_ns() + (real_time() ? ms + 2000 : ms) * MS;

	while (duty(chip, output) != wanted_duty) {
		if (now_ns() > end)
			return false;
		sleep_ms(2);
	}
	settle();

	return true;
}

int reg(struct chip *chip, int address)
{
	__u8 regs[SIM_NUM_REGS];

	get_bytes(text("%s/registers", chip->dir), regs, sizeof(regs));

	return regs[address];
}

/* Return: the bytes since clear(), but for those of looks and other reads. */
int bytes_written(struct chip *chip)
{
	struct sim_stats counted = stats(chip);

	return counted.bytes - counted.read_bytes;
}

/* Return: the number of events since clear(). They last until the next call. */
size_t trace(struct chip *chip, const struct sim_event **events)
{
	static struct sim_event buffer[SIM_TRACE_EVENTS];
	size_t size = get_bytes(text("%s/%s", chip->dir, __func__), buffer, sizeof(buffer));

	if (stats(chip).overflow)
		die("%s has had too many changes to record", chip->node);
	*events = buffer;

	return size / sizeof(*buffer);
}

/* Whether all changes that were simultaneous with that event have been seen with it. */
bool ends_moment(const struct sim_event *events, size_t index, size_t count)
{
	return index + 1 == count || events[index + 1].moment != events[index].moment;
}

struct history history(struct chip *chip, int output)
{
	struct history history = { };
	const struct sim_event *event;
	size_t count;

	for (count = trace(chip, &event); count; count--, event++) {
		int value = event->light.duty * event->light.amount;

		if (event->output != output)
			continue;

		history.last = value;
		if (value > history.peak)
			history.peak = value;
		if (!event->moment || value < history.trough)
			history.trough = value;
		if (!event->moment) {
			history.first = value;
			continue;
		}
		if (!history.edges++)
			history.first_edge_ns = event->ns;
		history.last_edge_ns = event->ns;
	}

	return history;
}
