// SPDX-License-Identifier: GPL-2.0-only
/*
 * Measures how long our drivers keep interrupts off, on a kernel that has no tracer
 * for it and without changing them. A timer interrupts at random moments, a few
 * microseconds apart. One that was held off is taken at the very instruction that
 * turns interrupts on again, and that address says who held it. This needs a single
 * CPU, and a kernel whose spin_unlock_irqrestore() is inline, as Debian's arm64 is.
 *
 * Writing "running" starts or stops it. "worst_ns" and "worst_at" are then the longest
 * delay and its place. Writing "hold_us" keeps interrupts off that long, as a check.
 */

#include <linux/delay.h>
#include <linux/hrtimer.h>
#include <linux/kallsyms.h>
#include <linux/module.h>
#include <linux/prandom.h>
#include <linux/ptrace.h>
#include <linux/string.h>

#include <asm/irq_regs.h>

#define GAP_NS		8192
#define LEAST_GAP_NS	1000

static const char *const watched[] = {
	"[max69xx_core", "[max69xx_display", "[leds_max6971", "[max7219", "[max69xx_irq_delay",
};

static struct hrtimer timer;
static struct rnd_state random;
static bool alone;

static unsigned int worst_ns;
module_param(worst_ns, uint, 0400);

static char worst_at[KSYM_SYMBOL_LEN];
module_param_string(worst_at, worst_at, sizeof(worst_at), 0400);

static void note_delay(unsigned int ns, unsigned long address)
{
	static char place[KSYM_SYMBOL_LEN];
	unsigned int i;

	sprint_symbol_no_offset(place, address);
	for (i = 0; i < ARRAY_SIZE(watched); i++) {
		if (strstr(place, watched[i])) {
			worst_ns = ns;
			strscpy(worst_at, place, sizeof(worst_at));
		}
	}
}

static enum hrtimer_restart sample(struct hrtimer *unused)
{
	s64 late = ktime_get() - hrtimer_get_expires(&timer);
	struct pt_regs *regs = get_irq_regs();
	struct timerqueue_node *other;
	ktime_t next;

	if (late > worst_ns && alone && regs && !user_mode(regs))
		note_delay(late, instruction_pointer(regs));

	next = ktime_get() + LEAST_GAP_NS + prandom_u32_state(&random) % GAP_NS;
	hrtimer_set_expires(&timer, next);

	/* Another timer, such as the tick, holds this one off too, wherever it strikes. */
	other = timerqueue_getnext(&timer.base->active);
	alone = !other || other->expires > next;

	return HRTIMER_RESTART;
}

static int set_running(const char *value, const struct kernel_param *param)
{
	bool running;

	if (kstrtobool(value, &running))
		return -EINVAL;

	hrtimer_cancel(&timer);
	if (running) {
		worst_ns = 0;
		worst_at[0] = '\0';
		hrtimer_start(&timer, ktime_get() + GAP_NS, HRTIMER_MODE_ABS_PINNED_HARD);
	}

	return 0;
}

static const struct kernel_param_ops running_ops = { .set = set_running };
module_param_cb(running, &running_ops, NULL, 0200);

static int hold(const char *value, const struct kernel_param *param)
{
	unsigned long flags;
	u8 us;

	if (kstrtou8(value, 10, &us))
		return -EINVAL;

	local_irq_save(flags);
	udelay(us);
	local_irq_restore(flags);

	return 0;
}

static const struct kernel_param_ops hold_ops = { .set = hold };
module_param_cb(hold_us, &hold_ops, NULL, 0200);

static int __init irq_delay_init(void)
{
	prandom_seed_state(&random, 6971);
	hrtimer_setup(&timer, sample, CLOCK_MONOTONIC, HRTIMER_MODE_ABS_PINNED_HARD);

	return 0;
}
module_init(irq_delay_init);

MODULE_AUTHOR("The max69xx project");
MODULE_DESCRIPTION("Measures how long the MAX69xx drivers keep interrupts off");
MODULE_LICENSE("GPL");
