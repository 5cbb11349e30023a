// SPDX-License-Identifier: GPL-2.0-only
/*
 * The log lines about a chip that does not answer, or that was reset.
 *
 * A loose wire could fill the log. So only the first reset and the first few losses are
 * logged, and the rest are counted. Once the chip has worked for ten seconds, a summary
 * is logged and the counts start again. The bus lock guards the counts.
 */

#include <linux/err.h>
#include <linux/export.h>
#include <linux/jiffies.h>

#include "internal.h"

#define MAX69XX_QUIET_TIME	(10 * HZ)
#define MAX69XX_LOGGED_LOSSES	3

/**
 * max69xx_log_no_answer() - log why a probe cannot read its I2C chip
 * @dev: the device
 * @error: the bus's error
 * @addresses: the addresses that the chip can have, as text
 *
 * Return: @error.
 */
int max69xx_log_no_answer(struct device *dev, int error, const char *addresses)
{
	if (error == -EOPNOTSUPP)
		return dev_err_probe(dev, error, "the I2C adapter refuses the transfer\n");

	return dev_err_probe(dev, error, "no answer from the chip, which can be at %s\n",
			     addresses);
}
EXPORT_SYMBOL_NS_GPL(max69xx_log_no_answer, "MAX69XX");

void max69xx_log_reset(struct max69xx_core *core)
{
	if (!core->num_resets++)
		dev_warn(core->chip->dev, "the chip was reset; restoring it\n");
	mod_delayed_work(system_freezable_wq, &core->summary_work, MAX69XX_QUIET_TIME);
}

void max69xx_log_loss(struct max69xx_core *core, int error)
{
	if (core->num_losses++ < MAX69XX_LOGGED_LOSSES)
		dev_err(core->chip->dev, "cannot reach the chip: %pe; retrying\n", ERR_PTR(error));
}

/* After MAX69XX_LOGGED_LOSSES losses, only the summary reports a recovery. */
void max69xx_log_recovery(struct max69xx_core *core)
{
	if (core->num_losses < MAX69XX_LOGGED_LOSSES)
		dev_info(core->chip->dev, "the chip answers again, and is restored\n");
	mod_delayed_work(system_freezable_wq, &core->summary_work, MAX69XX_QUIET_TIME);
}

void max69xx_log_summary(struct max69xx_core *core)
{
	if (core->num_losses >= MAX69XX_LOGGED_LOSSES)
		dev_info(core->chip->dev, "the chip answers again, and is restored\n");
	if (core->num_resets > 1)
		dev_info(core->chip->dev, "the chip holds its state again, after %u resets\n",
			 core->num_resets);
	core->num_resets = 0;
	core->num_losses = 0;
}

void max69xx_summary_work(struct work_struct *work)
{
	struct max69xx_core *core = container_of(work, struct max69xx_core, summary_work.work);

	guard(mutex)(&core->bus_lock);

	/* The chip may be lost again, or may have failed while this waited for the lock. */
	if (!core->retry_ms && !delayed_work_pending(&core->summary_work))
		max69xx_log_summary(core);
}
