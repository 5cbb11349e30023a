// SPDX-License-Identifier: GPL-2.0-only
/*
 * The part of a simulated chip that is the same for all models. It handles the supply and the
 * input pins, runs the model's timer, injects bus errors, and notices changes of the outputs.
 */

#include <linux/export.h>
#include <linux/of.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "sim.h"

raw_spinlock_t sim_lock = __RAW_SPIN_LOCK_UNLOCKED(sim_lock);
EXPORT_SYMBOL_GPL(sim_lock);

LIST_HEAD(sim_chips);

void sim_object(struct sim_chip *chip, const char *fmt, ...)
{
	struct va_format reason = { .fmt = fmt };
	va_list args;

	chip->objections++;
	/* A chip that is on no board belongs to a KUnit test, which reads the count. */
	if (!chip->node)
		return;

	va_start(args, fmt);
	reason.va = &args;
	pr_err("max69xx-sim: the %s at %s objects: %pV\n", chip->part->name, chip->node->full_name,
	       &reason);
	va_end(args);
}

/* Looks at the outputs, as a person would. */
void sim_observe(struct sim_chip *chip)
{
	const struct sim_model *model = chip->part->model;
	bool changed = false;
	unsigned int i;

	if (chip->paused)
		return;

	for (i = 0; i < chip->num_outputs; i++) {
		struct sim_light light = { };

		if (chip->pins[SIM_VDD])
			light = model->light(chip, i);
		if (light.duty == chip->lights[i].duty && light.amount == chip->lights[i].amount)
			continue;
		chip->lights[i] = light;
		sim_trace_add(chip, i, !changed);
		if (chip->reports_changes)
			pr_crit("max69xx-sim: output %u of the %s goes %s\n", i, chip->part->name,
				light.duty ? "low" : "high");
		changed = true;
	}

	if (changed && chip->watch)
		chip->watch(chip);
	if (chip->irq_wire != SIM_NO_WIRE && model->irq_level)
		chip->drive_line(chip->irq_wire, !chip->pins[SIM_VDD] || model->irq_level(chip));
}

/* Call it after anything that may have changed the outputs or the model's timing. */
void sim_update(struct sim_chip *chip)
{
	const struct sim_model *model = chip->part->model;
	ktime_t next = KTIME_MAX;

	if (model->advance && chip->pins[SIM_VDD])
		next = model->advance(chip, ktime_get());
	if (next != KTIME_MAX)
		hrtimer_start(&chip->timer, next, HRTIMER_MODE_ABS);
	else
		hrtimer_try_to_cancel(&chip->timer);

	sim_observe(chip);
}

static enum hrtimer_restart sim_tick(struct hrtimer *timer)
{
	unsigned long flags;

	raw_spin_lock_irqsave(&sim_lock, flags);
	sim_update(container_of(timer, struct sim_chip, timer));
	raw_spin_unlock_irqrestore(&sim_lock, flags);

	return HRTIMER_NORESTART;
}

static void sim_power_up(struct sim_chip *chip)
{
	memset(chip->regs, 0, sizeof(chip->regs));
	memset(chip->state, 0, chip->part->model->state_size);
	if (chip->part->model->power_up)
		chip->part->model->power_up(chip);
}

bool sim_takes_clocks(const struct sim_chip *chip)
{
	return chip->pins[SIM_VDD] && chip->part->model->shift && !chip->paused;
}

/* A rising edge on CLK, from a bus on GPIOs. */
static void sim_clock_edge(struct sim_chip *chip)
{
	bool dout;

	chip->stats.bytes += !(++chip->clocks % BITS_PER_BYTE);
	chip->stats.last_ns = ktime_get_ns();
	if (!sim_takes_clocks(chip))
		return;

	dout = chip->part->model->clock(chip, chip->pins[SIM_DIN]);
	if (chip->loopback && chip->miso_wire != SIM_NO_WIRE)
		chip->drive_line(chip->miso_wire, dout);
}

void sim_set_pin(struct sim_chip *chip, enum sim_pin pin, bool level)
{
	if (pin == SIM_OE)
		chip->oe_low = level ? 0 : SIM_PWM_FULL;
	else if (chip->pins[pin] == level)
		return;

	chip->pins[pin] = level;
	if (pin == SIM_VDD && level)
		sim_power_up(chip);
	else if (pin == SIM_CLK && level)
		sim_clock_edge(chip);
	else if (pin != SIM_VDD && chip->part->model->pin_changed)
		chip->part->model->pin_changed(chip, pin);
	sim_update(chip);
}

/* Return: how many bytes of the transaction that begins now will get through. */
int sim_bytes_allowed(struct sim_chip *chip)
{
	struct sim_fault *fault = &chip->fault;

	if (!fault->count)
		return INT_MAX;
	if (fault->skip) {
		fault->skip--;
		return INT_MAX;
	}
	if (fault->count > 0)
		fault->count--;

	return fault->after;
}

/* A brown-out that is too short to fail a transaction. */
void sim_end_transaction(struct sim_chip *chip)
{
	if (!chip->cut_after || --chip->cut_after)
		return;

	sim_set_pin(chip, SIM_VDD, false);
	sim_set_pin(chip, SIM_VDD, true);
	chip->cut_unseen = true;
}

void sim_count(struct sim_chip *chip, unsigned int bytes, bool wrote, ktime_t start)
{
	if (!chip->stats.transfers++)
		chip->stats.first_ns = start;
	chip->stats.last_ns = ktime_get();
	chip->stats.busy_ns += chip->stats.last_ns - start;
	chip->stats.bytes += bytes;
	chip->stats.writes += wrote;
}

/* The chip has its supply, RST is high, and its other pins are low. */
struct sim_chip *sim_chip_create(const struct sim_part *part, unsigned int chain)
{
	struct sim_chip *chip = kzalloc(sizeof(*chip), GFP_KERNEL);
	unsigned int pin;

	if (!chip)
		return NULL;

	chip->part = part;
	chip->num_outputs = part->outputs * chain;
	hrtimer_setup(&chip->timer, sim_tick, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	chip->state = kzalloc(part->model->state_size, GFP_KERNEL);
	chip->lights = kcalloc(chip->num_outputs, sizeof(*chip->lights), GFP_KERNEL);
	chip->asleep = kcalloc(chip->num_outputs, sizeof(*chip->asleep), GFP_KERNEL);
	if (!chip->state || !chip->lights || !chip->asleep) {
		sim_chip_destroy(chip);
		return NULL;
	}

	for (pin = 0; pin < SIM_NUM_PINS; pin++)
		chip->wires[pin] = SIM_NO_WIRE;
	chip->pwm_wire = SIM_NO_WIRE;
	chip->irq_wire = SIM_NO_WIRE;
	chip->miso_wire = SIM_NO_WIRE;
	chip->pins[SIM_VDD] = true;
	chip->pins[SIM_RST] = true;
	chip->oe_low = SIM_PWM_FULL;
	chip->inputs = U32_MAX;
	sim_power_up(chip);

	return chip;
}
EXPORT_SYMBOL_GPL(sim_chip_create);

void sim_chip_destroy(struct sim_chip *chip)
{
	hrtimer_cancel(&chip->timer);
	of_node_put(chip->node);
	of_node_put(chip->bus_node);
	kfree(chip->asleep);
	kfree(chip->lights);
	kfree(chip->state);
	kfree(chip);
}
EXPORT_SYMBOL_GPL(sim_chip_destroy);
