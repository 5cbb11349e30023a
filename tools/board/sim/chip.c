// SPDX-License-Identifier: GPL-2.0-only
/*
 * What all models share: the supply, pins, time, and watching the outputs.
 */

#include <linux/export.h>
#include <linux/of.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "sim.h"

raw_spinlock_t sim_lock = __RAW_SPIN_LOCK_UNLOCKED(sim_lock);
EXPORT_SYMBOL_GPL(sim_lock);

#define SIM_AD0_ADDRESSES	{ 0x20, 0x24, 0x60, 0x64 }
#define SIM_FAIL_SAFE		(SIM_HAS_FAULT_STATUS | SIM_HAS_WATCHDOG)
#define SIM_TWO_MODES		(SIM_HAS_RANDOM_LATCH | SIM_HAS_SPECIAL_MODE)

/* A latch is random at power-up unless the datasheet, or that of a relative, says otherwise. */
static const struct sim_part sim_parts[] = {
	{ "max6964", &sim_max6964, 17, 0, SIM_AD0_ADDRESSES },
	{ "max6965", &sim_max6964, 9, 0, SIM_AD0_ADDRESSES },
	{ "max6946", &sim_max6946, 10, SIM_HAS_OSC, { 0x20 } },
	{ "max6947", &sim_max6946, 10, 0, SIM_AD0_ADDRESSES },
	{ "max6958", &sim_max6959, 37, 0, { 0x38, 0x39 } },
	{ "max6959", &sim_max6959, 37, SIM_HAS_PORTS, { 0x38, 0x39 } },
	{ "max6968", &sim_max6971, 8, .max_mhz = 25 },
	{ "max6977", &sim_max6971, 8, SIM_HAS_FAULT_STATUS, .max_mhz = 25 },
	{ "max6978", &sim_max6971, 8, SIM_FAIL_SAFE, .max_mhz = 25 },
	{ "max6969", &sim_max6971, 16, .max_mhz = 25 },
	{ "max6971", &sim_max6971, 16, .max_mhz = 25 },
	{ "max6979", &sim_max6971, 16, SIM_FAIL_SAFE, .max_mhz = 25 },
	{ "max6983", &sim_max6971, 16, SIM_FAIL_SAFE, .max_mhz = 25 },
	{ "cat4016", &sim_max6971, 16, SIM_HAS_STAGGER, .max_mhz = 25 },
	{ "dm13a", &sim_max6971, 16, SIM_HAS_RANDOM_LATCH, .max_mhz = 25 },
	{ "mbi5026", &sim_max6971, 16, SIM_HAS_RANDOM_LATCH, .max_mhz = 25 },
	{ "stp16cp05", &sim_max6971, 16, SIM_HAS_RANDOM_LATCH, .max_mhz = 25 },
	{ "stp16cpc26", &sim_max6971, 16, SIM_HAS_RANDOM_LATCH, .max_mhz = 25 },
	{ "tlc5916", &sim_max6971, 8, SIM_TWO_MODES, .max_mhz = 25 },
	{ "tlc5917", &sim_max6971, 8, SIM_TWO_MODES, .max_mhz = 25 },
	{ "tlc5926", &sim_max6971, 16, SIM_TWO_MODES, .max_mhz = 25 },
	{ "tlc5927", &sim_max6971, 16, SIM_TWO_MODES, .max_mhz = 25 },
	{ "tlc59282", &sim_max6971, 16, SIM_HAS_RANDOM_LATCH, .max_mhz = 35 },
	{ "max7219", &sim_max7219, 64, .max_mhz = 10 },
	{ "max7221", &sim_max7219, 64, SIM_HAS_CHIP_SELECT | SIM_HAS_SIXTEENTHS, .max_mhz = 10 },
	/* For mainline's nearest drivers, whose bus traffic is all that is measured. */
	{ "74hc595", &sim_max6971, 8, SIM_HAS_NO_TIMING, .max_mhz = 25 },
	{ "tlc59116", &sim_plain, 0, 0, { 0x60 } },
	{ "pca9635", &sim_plain, 0, 0, { 0x60 } },
};

static void sim_plain_write(struct sim_chip *chip, u8 reg, u8 value)
{
	chip->regs[reg] = value;
}

static u8 sim_plain_read(struct sim_chip *chip, u8 reg)
{
	return chip->regs[reg];
}

static u8 sim_plain_next(struct sim_chip *chip, u8 reg)
{
	return reg + 1;
}

const struct sim_model sim_plain = {
	.write = sim_plain_write,
	.read = sim_plain_read,
	.next = sim_plain_next,
};

const struct sim_part *sim_find_part(const char *name)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(sim_parts); i++)
		if (!strcmp(name, sim_parts[i].name))
			return &sim_parts[i];

	return NULL;
}
EXPORT_SYMBOL_GPL(sim_find_part);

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
		sim_gpio_sense(chip->irq_wire, !chip->pins[SIM_VDD] || model->irq_level(chip));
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
		sim_spi_rising_edge(chip);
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
