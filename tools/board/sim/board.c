// SPDX-License-Identifier: GPL-2.0-only
/*
 * Builds the simulated board from the device tree. Each chip's node gets a model, which is
 * wired as the node says.
 *
 * A test can make the board differ from its description, with these properties in a chip's node:
 *   sim,absent       there is no chip
 *   sim,present      there is a chip, though the node is disabled
 *   sim,part         the chip is another part; on a spidev node, the part behind it
 *   sim,chips        the chain has another length
 *   sim,no-loopback  DOUT is not wired to MISO
 *
 * With sim,report-shutdown, the board prints on the console which outputs are still lit after
 * the drivers have shut down. With sim,report-last, it prints each later change of an output.
 */

#include <linux/log2.h>
#include <linux/minmax.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/pci.h>
#include <linux/platform_device.h>
#include <linux/string.h>

#include "sim.h"

static struct platform_driver *const sim_drivers[] = {
	&sim_gpio_driver, &sim_pwm_driver, &sim_i2c_driver, &sim_spi_driver,
};

/* Return: the first cell after the phandle, if that is of the board's own @controller. */
static int sim_wire(struct device_node *node, const char *property, const char *cells, int index,
		    const char *controller)
{
	struct of_phandle_args args;
	int wire = SIM_NO_WIRE;

	if (!node || of_parse_phandle_with_args(node, property, cells, index, &args))
		return SIM_NO_WIRE;

	if (of_device_is_compatible(args.np, controller) && args.args_count)
		wire = args.args[0];
	of_node_put(args.np);

	return wire;
}

static int sim_gpio_wire(struct device_node *node, const char *property, int index)
{
	return sim_wire(node, property, "#gpio-cells", index, "max69xx,sim-gpio");
}

/* gpiolib takes both suffixes. */
static int sim_named_wire(struct device_node *node, const char *name)
{
	char property[32];

	snprintf(property, sizeof(property), "%s-gpios", name);
	if (!of_find_property(node, property, NULL))
		snprintf(property, sizeof(property), "%s-gpio", name);

	return sim_gpio_wire(node, property, 0);
}

/* A pin that the host drives starts at the level of its pull-up or pull-down. */
static void sim_connect(struct sim_chip *chip, enum sim_pin pin, int wire, bool rest)
{
	if (wire == SIM_NO_WIRE)
		return;

	chip->wires[pin] = wire;
	sim_set_pin(chip, pin, rest);
}

/* Behind a GPIO mux, the chip's RST is the mux line that selects its bus. */
static void sim_connect_bus(struct sim_chip *chip)
{
	struct device_node *bus = of_get_parent(chip->node), *mux = of_get_parent(bus);
	u32 selected = 0;

	if (mux && of_device_is_compatible(mux, "i2c-mux-gpio")) {
		of_property_read_u32(bus, "reg", &selected);
		if (is_power_of_2(selected))
			chip->wires[SIM_RST] = sim_gpio_wire(mux, "mux-gpios", ilog2(selected));
		chip->pins[SIM_RST] = chip->wires[SIM_RST] == SIM_NO_WIRE;
		of_node_put(bus);
		bus = of_parse_phandle(mux, "i2c-parent", 0);
	}
	of_node_put(mux);
	chip->bus_node = bus;
	of_property_read_u32(chip->node, "reg", &chip->address);
}

/* The board's lines rest high until spi-gpio takes them. */
static void sim_connect_gpio_bus(struct sim_chip *chip)
{
	struct device_node *bus = chip->bus_node;

	if (!bus || !of_device_is_compatible(bus, "spi-gpio"))
		return;

	chip->wires[SIM_CLK] = sim_named_wire(bus, "sck");
	chip->wires[SIM_DIN] = sim_named_wire(bus, "mosi");
	chip->wires[SIM_LE] = sim_gpio_wire(bus, "cs-gpios", chip->address);
	chip->miso_wire = sim_named_wire(bus, "miso");
	chip->pins[SIM_CLK] = true;
	chip->pins[SIM_DIN] = true;
}

static void sim_connect_pins(struct sim_chip *chip)
{
	struct device_node *node = chip->node, *supply, *clock;
	int reset = sim_named_wire(node, "reset");
	int latch = sim_named_wire(node, "latch");
	int enable = sim_named_wire(node, "enable");
	int power;
	u32 line;

	supply = of_parse_phandle(node, "vdd-supply", 0);
	power = sim_gpio_wire(supply, "gpio", 0);
	of_node_put(supply);

	clock = of_parse_phandle(node, "clocks", 0);
	of_property_read_u32(clock, "clock-frequency", &chip->clock_hz);
	of_node_put(clock);

	chip->pwm_wire = sim_wire(node, "pwms", "#pwm-cells", 0, "max69xx,sim-pwm");
	chip->irq_wire = sim_wire(node, "interrupts-extended", "#interrupt-cells", 0,
				  "max69xx,sim-gpio");
	if (!of_property_read_u32(node, "interrupts", &line))
		chip->irq_wire = line;
	chip->loopback = of_property_read_bool(node, "maxim,dout-loopback") &&
			 !of_property_read_bool(node, "sim,no-loopback");

	raw_spin_lock_irq(&sim_lock);
	/* Without a GPIO of its own, LE is the chip select, which rests high. */
	chip->pins[SIM_LE] = true;
	sim_connect(chip, SIM_VDD, power, false);
	sim_connect(chip, SIM_RST, reset, false);
	sim_connect(chip, SIM_LE, latch, false);
	sim_connect(chip, SIM_OE, enable, true);
	raw_spin_unlock_irq(&sim_lock);
}

static const struct sim_part *sim_part_of(struct device_node *node)
{
	const char *name;

	if (of_property_read_bool(node, "sim,absent") ||
	    !(of_device_is_available(node) || of_property_read_bool(node, "sim,present")))
		return NULL;

	if (!of_property_read_string(node, "sim,part", &name))
		return sim_find_part(name);
	if (of_property_read_string(node, "compatible", &name) || !strchr(name, ','))
		return NULL;

	return sim_find_part(strchr(name, ',') + 1);
}

static int sim_add_chip(struct device_node *node)
{
	const struct sim_part *part = sim_part_of(node);
	struct sim_chip *chip;
	u32 chain = 1;

	if (!part)
		return 0;

	if (part->model->shift) {
		of_property_read_u32(node, "#daisy-chained-devices", &chain);
		of_property_read_u32(node, "registers-number", &chain);
		of_property_read_u32(node, "sim,chips", &chain);
		chain = clamp_val(chain, 1, SIM_MAX_CHAIN_BYTES * 8 / part->outputs);
	}

	chip = sim_chip_create(part, chain);
	if (!chip)
		return -ENOMEM;

	chip->node = of_node_get(node);
	chip->drive_line = sim_gpio_sense;
	sim_connect_bus(chip);
	sim_connect_gpio_bus(chip);
	sim_connect_pins(chip);
	list_add(&chip->list, &sim_chips);

	return 0;
}

static void sim_remove_chips(void)
{
	struct sim_chip *chip, *next;

	list_for_each_entry_safe(chip, next, &sim_chips, list)
		sim_chip_destroy(chip);
	sim_trace_exit();
}

/*
 * QEMU shares the host's folders through virtio devices. A resume would reset those, and 9p
 * never sets its queue up again, so they are left out of a suspend.
 */
static void sim_keep_shares_awake(void)
{
	struct pci_dev *pdev = NULL;

	while ((pdev = pci_get_device(PCI_VENDOR_ID_REDHAT_QUMRANET, PCI_ANY_ID, pdev)))
		dev_pm_syscore_device(&pdev->dev, true);
}

static int __init sim_init(void)
{
	struct device_node *node;
	int ret = sim_trace_init();

	for_each_node_with_property(node, "compatible")
		ret = ret ?: sim_add_chip(node);

	ret = ret ?: platform_register_drivers(sim_drivers, ARRAY_SIZE(sim_drivers));
	if (ret) {
		sim_remove_chips();
		return ret;
	}

	sim_keep_shares_awake();
	sim_debugfs_init();

	return 0;
}
module_init(sim_init);

static void __exit sim_exit(void)
{
	sim_debugfs_exit();
	platform_unregister_drivers(sim_drivers, ARRAY_SIZE(sim_drivers));
	sim_remove_chips();
}
module_exit(sim_exit);

MODULE_AUTHOR("The max69xx project");
MODULE_DESCRIPTION("Simulated board with Maxim MAX69xx chips");
MODULE_LICENSE("GPL");
