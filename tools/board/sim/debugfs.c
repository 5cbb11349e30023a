// SPDX-License-Identifier: GPL-2.0-only
/*
 * The board's files in debugfs, through which programs watch and command the chips. Each chip
 * has a numbered directory. abi.h has the formats of the binary files.
 */

#include <linux/debugfs.h>
#include <linux/i2c.h>
#include <linux/of.h>
#include <linux/seq_file.h>
#include <linux/slab.h>
#include <linux/spi/spi.h>
#include <linux/string.h>

#include "sim.h"

static struct dentry *sim_root;

static int sim_info_show(struct seq_file *file, void *unused)
{
	struct sim_chip *chip = file->private;
	bool on_spi = chip->part->model->shift;
	struct device *dev;

	seq_printf(file, "%s %s %u %u %s ", chip->node->full_name, chip->part->name,
		   chip->num_outputs, chip->part->model->full_duty, on_spi ? "spi" : "i2c");

	dev = bus_find_device_by_of_node(on_spi ? &spi_bus_type : &i2c_bus_type, chip->node);
	if (dev)
		seq_printf(file, "%s\n", dev_name(dev));
	else if (on_spi)
		seq_puts(file, "none\n");
	else
		seq_printf(file, "%d-%04x\n", chip->bus_number, chip->address);
	put_device(dev);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(sim_info);

/* Shows "OUTPUT:DUTY" for each lit output. A shell can read that without starting a process. */
static int sim_lit_show(struct seq_file *file, void *unused)
{
	struct sim_chip *chip = file->private;
	unsigned int output;

	raw_spin_lock_irq(&sim_lock);
	for (output = 0; output < chip->num_outputs; output++)
		if (chip->lights[output].duty)
			seq_printf(file, "%u:%u ", output, chip->lights[output].duty);
	raw_spin_unlock_irq(&sim_lock);
	seq_putc(file, '\n');

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(sim_lit);

/* Copies first, so that a reader never sees half of a change. */
static ssize_t sim_read(const void *data, size_t size, char __user *buf, size_t count, loff_t *pos)
{
	void *copy = kmalloc(size, GFP_KERNEL);
	ssize_t ret;

	if (!copy)
		return -ENOMEM;

	raw_spin_lock_irq(&sim_lock);
	memcpy(copy, data, size);
	raw_spin_unlock_irq(&sim_lock);

	ret = simple_read_from_buffer(buf, count, pos, copy, size);
	kfree(copy);

	return ret;
}

static ssize_t sim_outputs_read(struct file *file, char __user *buf, size_t count, loff_t *pos)
{
	struct sim_chip *chip = file->private_data;

	return sim_read(chip->lights, chip->num_outputs * sizeof(*chip->lights), buf, count, pos);
}

static ssize_t sim_asleep_read(struct file *file, char __user *buf, size_t count, loff_t *pos)
{
	struct sim_chip *chip = file->private_data;

	return sim_read(chip->asleep, chip->num_outputs * sizeof(*chip->asleep), buf, count, pos);
}

static ssize_t sim_registers_read(struct file *file, char __user *buf, size_t count, loff_t *pos)
{
	struct sim_chip *chip = file->private_data;

	return sim_read(chip->regs, sizeof(chip->regs), buf, count, pos);
}

static ssize_t sim_stats_read(struct file *file, char __user *buf, size_t count, loff_t *pos)
{
	struct sim_chip *chip = file->private_data;

	return sim_read(&chip->stats, sizeof(chip->stats), buf, count, pos);
}

/* Events are only ever appended, so those that were counted stay as they are. */
static ssize_t sim_trace_read(struct file *file, char __user *buf, size_t count, loff_t *pos)
{
	const struct sim_event *events;
	size_t num_events;

	raw_spin_lock_irq(&sim_lock);
	num_events = sim_trace_of(file->private_data, &events);
	raw_spin_unlock_irq(&sim_lock);

	return simple_read_from_buffer(buf, count, pos, events, num_events * sizeof(*events));
}

static ssize_t sim_control_write(struct file *file, const char __user *buf, size_t count,
				 loff_t *pos)
{
	char commands[256] = "";
	loff_t start = 0;

	if (simple_write_to_buffer(commands, sizeof(commands) - 1, &start, buf, count) != count)
		return -EINVAL;

	return sim_command(file->private_data, "%s", commands) ?: (ssize_t)count;
}

static ssize_t sim_settle_write(struct file *file, const char __user *buf, size_t count,
				loff_t *pos)
{
	sim_settle();

	return count;
}

#define SIM_FILE(name, operation)				\
	static const struct file_operations sim_##name##_fops = {	\
		.owner = THIS_MODULE,				\
		.open = simple_open,				\
		.operation = sim_##name##_##operation,		\
		.llseek = default_llseek,			\
	}

SIM_FILE(outputs, read);
SIM_FILE(asleep, read);
SIM_FILE(registers, read);
SIM_FILE(stats, read);
SIM_FILE(trace, read);
SIM_FILE(control, write);
SIM_FILE(settle, write);

void sim_debugfs_init(void)
{
	struct sim_chip *chip;
	unsigned int index = 0;

	sim_root = debugfs_create_dir(SIM_DEBUGFS, NULL);
	debugfs_create_file("settle", 0200, sim_root, NULL, &sim_settle_fops);
	debugfs_create_u32("alarm_ms", 0600, sim_root, &sim_alarm_ms);
	debugfs_create_bool("alarm_rang", 0400, sim_root, &sim_alarm_rang);
	debugfs_create_u32("slow_suspend_ms", 0600, sim_root, &sim_slow_suspend_ms);
	debugfs_create_u32("slow_resume_ms", 0600, sim_root, &sim_slow_resume_ms);
	debugfs_create_bool("pwm_refuses_sleep", 0600, sim_root, &sim_pwm_refuses_sleep);
	debugfs_create_bool("pwm_forgets", 0600, sim_root, &sim_pwm_forgets);
	debugfs_create_x64("pwms_enabled", 0400, sim_root, &sim_pwms_enabled);

	sim_for_each_chip(chip) {
		struct dentry *dir;
		char name[12];

		snprintf(name, sizeof(name), "%u", index++);
		dir = debugfs_create_dir(name, sim_root);
		debugfs_create_file("info", 0400, dir, chip, &sim_info_fops);
		debugfs_create_file("outputs", 0400, dir, chip, &sim_outputs_fops);
		debugfs_create_file("lit", 0400, dir, chip, &sim_lit_fops);
		debugfs_create_file("asleep", 0400, dir, chip, &sim_asleep_fops);
		debugfs_create_file("registers", 0400, dir, chip, &sim_registers_fops);
		debugfs_create_file("stats", 0400, dir, chip, &sim_stats_fops);
		debugfs_create_file("trace", 0400, dir, chip, &sim_trace_fops);
		debugfs_create_file("control", 0200, dir, chip, &sim_control_fops);
	}
}

void sim_debugfs_exit(void)
{
	debugfs_remove(sim_root);
}
