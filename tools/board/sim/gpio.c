// SPDX-License-Identifier: GPL-2.0-only
/*
 * The board's only GPIO controller, which is also an interrupt controller. Its lines are
 * wired to the chips' pins as the device tree says.
 */

#include <linux/delay.h>
#include <linux/gpio/driver.h>
#include <linux/irq.h>
#include <linux/module.h>
#include <linux/platform_device.h>

#include "sim.h"

#define SIM_GPIO_LINES		64
/* Four lines from this one on are pulled low once they are freed, as on a Raspberry Pi. */
#define SIM_FIRST_PULLED_LINE	56
/* Lines from this one on take their time, as if they were on an expander. */
#define SIM_FIRST_SLOW_LINE	60
#define SIM_SLOW_LINE_US	50
#define SIM_IRQ_LATENCY_NS	5000

struct sim_line {
	bool low;
	bool output;
	bool unmasked;
	bool edge_seen;
	unsigned int type;
};

static struct sim_line sim_lines[SIM_GPIO_LINES];
static struct gpio_chip *sim_gpio_chip;
static struct hrtimer sim_irq_timer;

static bool sim_line_interrupts(const struct sim_line *line)
{
	unsigned int level = line->low ? IRQ_TYPE_LEVEL_LOW : IRQ_TYPE_LEVEL_HIGH;

	return line->unmasked && (line->edge_seen || line->type & level);
}

static void sim_line_check(const struct sim_line *line)
{
	if (sim_line_interrupts(line) && !hrtimer_is_queued(&sim_irq_timer))
		hrtimer_start(&sim_irq_timer, SIM_IRQ_LATENCY_NS, HRTIMER_MODE_REL_HARD);
}

/* A chip puts a level on a line. */
void sim_gpio_sense(unsigned int offset, bool level)
{
	struct sim_line *line;

	if (offset >= SIM_GPIO_LINES || sim_lines[offset].low != level)
		return;

	line = &sim_lines[offset];
	line->low = !level;
	if (line->type & (level ? IRQ_TYPE_EDGE_RISING : IRQ_TYPE_EDGE_FALLING))
		line->edge_seen = true;
	sim_line_check(line);
}

static enum hrtimer_restart sim_irq_deliver(struct hrtimer *timer)
{
	unsigned long flags;
	unsigned int offset;

	for (offset = 0; offset < SIM_GPIO_LINES; offset++) {
		bool interrupts;

		raw_spin_lock_irqsave(&sim_lock, flags);
		interrupts = sim_line_interrupts(&sim_lines[offset]);
		raw_spin_unlock_irqrestore(&sim_lock, flags);

		if (interrupts)
			generic_handle_domain_irq(sim_gpio_chip->irq.domain, offset);
	}

	return HRTIMER_NORESTART;
}

static void sim_irq_assign(struct irq_data *data, bool *flag, bool value)
{
	unsigned long flags;

	raw_spin_lock_irqsave(&sim_lock, flags);
	*flag = value;
	sim_line_check(&sim_lines[data->hwirq]);
	raw_spin_unlock_irqrestore(&sim_lock, flags);
}

static void sim_irq_ack(struct irq_data *data)
{
	WRITE_ONCE(sim_lines[data->hwirq].edge_seen, false);
}

static void sim_irq_mask(struct irq_data *data)
{
	sim_irq_assign(data, &sim_lines[data->hwirq].unmasked, false);
	gpiochip_disable_irq(sim_gpio_chip, data->hwirq);
}

static void sim_irq_unmask(struct irq_data *data)
{
	gpiochip_enable_irq(sim_gpio_chip, data->hwirq);
	sim_irq_assign(data, &sim_lines[data->hwirq].unmasked, true);
}

static int sim_irq_retrigger(struct irq_data *data)
{
	sim_irq_assign(data, &sim_lines[data->hwirq].edge_seen, true);

	return 1;
}

static int sim_irq_set_type(struct irq_data *data, unsigned int type)
{
	WRITE_ONCE(sim_lines[data->hwirq].type, type);
	irq_set_handler_locked(data,
			       type & IRQ_TYPE_EDGE_BOTH ? handle_edge_irq : handle_level_irq);

	return 0;
}

static const struct irq_chip sim_irq_chip = {
	.name = "max69xx-sim",
	.irq_ack = sim_irq_ack,
	.irq_mask = sim_irq_mask,
	.irq_unmask = sim_irq_unmask,
	.irq_retrigger = sim_irq_retrigger,
	.irq_set_type = sim_irq_set_type,
	.flags = IRQCHIP_IMMUTABLE | IRQCHIP_SKIP_SET_WAKE,
	GPIOCHIP_IRQ_RESOURCE_HELPERS,
};

static int sim_gpio_get(struct gpio_chip *gc, unsigned int offset)
{
	return !READ_ONCE(sim_lines[offset].low);
}

static int sim_gpio_get_direction(struct gpio_chip *gc, unsigned int offset)
{
	return sim_lines[offset].output ? GPIO_LINE_DIRECTION_OUT : GPIO_LINE_DIRECTION_IN;
}

static int sim_gpio_direction_input(struct gpio_chip *gc, unsigned int offset)
{
	sim_lines[offset].output = false;

	return 0;
}

static int sim_gpio_drive(struct gpio_chip *gc, unsigned int offset, int value)
{
	struct sim_chip *chip;
	unsigned long flags;
	unsigned int pin;

	if (offset >= SIM_FIRST_SLOW_LINE)
		fsleep(SIM_SLOW_LINE_US);

	raw_spin_lock_irqsave(&sim_lock, flags);
	sim_lines[offset].output = true;
	sim_lines[offset].low = !value;
	sim_for_each_chip(chip)
		for (pin = 0; pin < SIM_NUM_PINS; pin++)
			if (chip->wires[pin] == offset)
				sim_set_pin(chip, pin, value);
	raw_spin_unlock_irqrestore(&sim_lock, flags);

	return 0;
}

static void sim_gpio_free(struct gpio_chip *gc, unsigned int offset)
{
	if (offset >= SIM_FIRST_PULLED_LINE && offset < SIM_FIRST_SLOW_LINE)
		sim_gpio_drive(gc, offset, 0);
}

#ifdef HAVE_GPIO_SET_RETURNS
#define sim_gpio_set sim_gpio_drive
#else
static void sim_gpio_set(struct gpio_chip *gc, unsigned int offset, int value)
{
	sim_gpio_drive(gc, offset, value);
}
#endif

static void sim_gpio_stop(void *unused)
{
	hrtimer_cancel(&sim_irq_timer);
}

static int sim_gpio_probe(struct platform_device *pdev)
{
	struct gpio_chip *gc = devm_kzalloc(&pdev->dev, sizeof(*gc), GFP_KERNEL);

	if (!gc)
		return -ENOMEM;

	gc->label = "max69xx-sim";
	gc->parent = &pdev->dev;
	gc->owner = THIS_MODULE;
	gc->base = -1;
	gc->ngpio = SIM_GPIO_LINES;
	gc->can_sleep = true;
	gc->free = sim_gpio_free;
	gc->get = sim_gpio_get;
	gc->set = sim_gpio_set;
	gc->get_direction = sim_gpio_get_direction;
	gc->direction_input = sim_gpio_direction_input;
	gc->direction_output = sim_gpio_drive;
	gpio_irq_chip_set_chip(&gc->irq, &sim_irq_chip);
	gc->irq.handler = handle_bad_irq;
	gc->irq.default_type = IRQ_TYPE_NONE;

	sim_gpio_chip = gc;
	hrtimer_setup(&sim_irq_timer, sim_irq_deliver, CLOCK_MONOTONIC, HRTIMER_MODE_REL_HARD);

	return devm_gpiochip_add_data(&pdev->dev, gc, NULL) ?:
	       devm_add_action(&pdev->dev, sim_gpio_stop, NULL);
}

static const struct of_device_id sim_gpio_of_match[] = {
	{ .compatible = "max69xx,sim-gpio" },
	{ }
};
MODULE_DEVICE_TABLE(of, sim_gpio_of_match);

struct platform_driver sim_gpio_driver = {
	.driver = {
		.name = "max69xx-sim-gpio",
		.of_match_table = sim_gpio_of_match,
		.pm = &sim_sleep_pm_ops,
	},
	.probe = sim_gpio_probe,
};
