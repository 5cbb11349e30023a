// SPDX-License-Identifier: GPL-2.0-only
/*
 * Everything on the board that waits: a transfer takes its time on the wire, a test waits until
 * the drivers have finished writing, and an alarm ends a system suspend.
 */

#include <linux/atomic.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/pm.h>
#include <linux/sched.h>
#include <linux/string.h>
#include <linux/suspend.h>
#include <linux/workqueue.h>

#include "sim.h"

#define SIM_SETTLE_ROUNDS	50

u32 sim_alarm_ms = 100, sim_slow_suspend_ms, sim_slow_resume_ms;
bool sim_alarm_rang;

static struct hrtimer sim_alarm;
static atomic_t sim_bus_uses;

/* Takes the time that a transfer takes on the wire. @chip may be NULL. */
int sim_use_bus(struct sim_chip *chip, u64 ns)
{
	ktime_t end = ktime_add_ms(ktime_add_ns(ktime_get(), ns), chip ? chip->stall_ms : 0);

	if (chip && READ_ONCE(chip->bus_suspended)) {
		sim_object(chip, "its bus is used while it is suspended");
		return -ESHUTDOWN;
	}

	atomic_inc(&sim_bus_uses);
	/* At power-off, a controller polls. */
	if (system_state > SYSTEM_RUNNING && irqs_disabled())
		return 0;

	do {
		set_current_state(TASK_UNINTERRUPTIBLE);
	} while (schedule_hrtimeout(&end, HRTIMER_MODE_ABS));

	return 0;
}

/*
 * Returns once all that was asked for so far is on the chips. Writes to the LED
 * class give no such promise, and a fixed delay would be a race on a slow guest.
 */
void sim_settle(void)
{
	unsigned int round;

	for (round = 0; round < SIM_SETTLE_ROUNDS; round++) {
		int uses = atomic_read(&sim_bus_uses);

		__flush_workqueue(system_highpri_wq);
		if (uses == atomic_read(&sim_bus_uses))
			break;
	}
}

static int sim_bus_set_suspended(struct device *dev, bool suspended)
{
	struct sim_chip *chip;

	sim_for_each_chip(chip)
		if (chip->bus_node == dev->of_node)
			WRITE_ONCE(chip->bus_suspended, suspended);

	return 0;
}

static int sim_bus_suspend(struct device *dev)
{
	return sim_bus_set_suspended(dev, true);
}

static int sim_bus_resume(struct device *dev)
{
	return sim_bus_set_suspended(dev, false);
}

const struct dev_pm_ops sim_bus_pm_ops = {
	.suspend = sim_bus_suspend,
	.resume = sim_bus_resume,
};

/* By now the chips' drivers have shut down, and only the console is left to tell. */
void sim_bus_shutdown(struct platform_device *pdev)
{
	struct sim_chip *chip;
	unsigned int output;

	sim_for_each_chip(chip) {
		u64 lit = 0;

		if (chip->bus_node != pdev->dev.of_node)
			continue;
		chip->reports_changes = of_property_read_bool(chip->node, "sim,report-last");
		if (!of_property_read_bool(chip->node, "sim,report-shutdown"))
			continue;
		for (output = 0; output < min(chip->num_outputs, 64U); output++)
			lit |= (u64)!!chip->lights[output].duty << output;
		pr_crit("max69xx-sim: the %s shuts down with 0x%llx lit\n", chip->part->name, lit);
	}
}

static enum hrtimer_restart sim_alarm_ring(struct hrtimer *timer)
{
	sim_alarm_rang = true;
	pm_system_wakeup();

	return HRTIMER_NORESTART;
}

static int sim_fall_asleep(struct device *dev)
{
	struct sim_chip *chip;

	raw_spin_lock_irq(&sim_lock);
	sim_for_each_chip(chip) {
		char commands[sizeof(chip->when_asleep)];

		strscpy(commands, chip->when_asleep, sizeof(commands));
		chip->when_asleep[0] = '\0';
		if (sim_command_locked(chip, commands))
			sim_object(chip, "\"%s\" is no command", commands);
	}
	raw_spin_unlock_irq(&sim_lock);

	sim_alarm_rang = false;
	hrtimer_setup(&sim_alarm, sim_alarm_ring, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	hrtimer_start(&sim_alarm, ms_to_ktime(sim_alarm_ms), HRTIMER_MODE_REL);

	return 0;
}

static int sim_wake_up(struct device *dev)
{
	struct sim_chip *chip;

	hrtimer_cancel(&sim_alarm);

	raw_spin_lock_irq(&sim_lock);
	sim_for_each_chip(chip)
		memcpy(chip->asleep, chip->lights, chip->num_outputs * sizeof(*chip->lights));
	raw_spin_unlock_irq(&sim_lock);

	return 0;
}

/* Stands for a slow device that comes first: tasks are frozen, and the chips still awake. */
static int sim_suspend_slowly(struct device *dev)
{
	u32 ms = xchg(&sim_slow_suspend_ms, 0);

	if (ms)
		msleep(ms);

	return 0;
}

/* The same for one that comes last. Either delay is for one suspend only. */
static void sim_resume_slowly(struct device *dev)
{
	u32 ms = xchg(&sim_slow_resume_ms, 0);

	if (ms)
		msleep(ms);
}

/* For the one GPIO controller. In the noirq phase every chip's driver is suspended. */
const struct dev_pm_ops sim_sleep_pm_ops = {
	.prepare = sim_suspend_slowly,
	.suspend_noirq = sim_fall_asleep,
	.resume_noirq = sim_wake_up,
	.complete = sim_resume_slowly,
};
