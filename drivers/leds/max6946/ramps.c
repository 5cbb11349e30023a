// SPDX-License-Identifier: GPL-2.0-only
/*
 * The MAX6946's ramp times, from the description and from sysfs.
 */

#include <linux/device.h>
#include <linux/kstrtox.h>
#include <linux/property.h>
#include <linux/sysfs.h>

#include "max6946.h"

#define MAX6946_MAX_RAMP_MS	4000

struct max6946_ramp_attribute {
	struct device_attribute attr;
	enum max6946_ramp ramp;
};

static const char *const max6946_ramp_properties[] = {
	[MAX6946_RAMP_UP] = "maxim,ramp-up-ms",
	[MAX6946_HOLD_OFF] = "maxim,hold-off-ms",
	[MAX6946_FADE_OFF] = "maxim,fade-off-ms",
};

int max6946_parse_ramps(struct max6946 *priv)
{
	unsigned int ramp;
	int ret;

	for (ramp = 0; ramp < MAX6946_NUM_RAMPS; ramp++) {
		u32 ms = 0;

		ret = max69xx_read_u32(&priv->chip, dev_fwnode(priv->chip.dev),
				       max6946_ramp_properties[ramp], &ms, 0, MAX6946_MAX_RAMP_MS);
		if (ret)
			return ret;
		priv->chip.settings[ramp] = max6946_ramp_code(ms, priv->clock_hz);
	}

	return 0;
}

static enum max6946_ramp max6946_ramp_of(struct device_attribute *attr)
{
	return container_of(attr, struct max6946_ramp_attribute, attr)->ramp;
}

static ssize_t max6946_ramp_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct max6946 *priv = to_max6946(dev_get_drvdata(dev));
	unsigned int code = max69xx_get_setting(&priv->chip, max6946_ramp_of(attr));

	return sysfs_emit(buf, "%u\n", max6946_ramp_ms(code, priv->clock_hz));
}

static ssize_t max6946_ramp_store(struct device *dev, struct device_attribute *attr,
				  const char *buf, size_t count)
{
	struct max6946 *priv = to_max6946(dev_get_drvdata(dev));
	unsigned int longest = max6946_ramp_code(MAX6946_MAX_RAMP_MS, priv->clock_hz), ms;

	/*
	 * With a slow clock, the longest time reads as more than MAX6946_MAX_RAMP_MS.
	 * Accept that value too, so that what was read can be written back.
	 */
	if (kstrtouint(buf, 10, &ms) ||
	    (ms > MAX6946_MAX_RAMP_MS && ms != max6946_ramp_ms(longest, priv->clock_hz)))
		return -EINVAL;

	max69xx_setting_written(&priv->chip, max6946_ramp_of(attr), MAX6946_RAMP_CODE_MASK,
				max6946_ramp_code(ms, priv->clock_hz));

	return count;
}

static struct max6946_ramp_attribute max6946_ramp_up_ms = {
	__ATTR(ramp_up_ms, 0644, max6946_ramp_show, max6946_ramp_store), MAX6946_RAMP_UP
};

static struct max6946_ramp_attribute max6946_hold_off_ms = {
	__ATTR(hold_off_ms, 0644, max6946_ramp_show, max6946_ramp_store), MAX6946_HOLD_OFF
};

static struct max6946_ramp_attribute max6946_fade_off_ms = {
	__ATTR(fade_off_ms, 0644, max6946_ramp_show, max6946_ramp_store), MAX6946_FADE_OFF
};

static ssize_t ramp_state_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct max69xx_chip *chip = dev_get_drvdata(dev);
	const char *state = "idle";
	unsigned long status;
	int ret;

	/* Flush first, so that a dimmer write just before this read has started its ramp. */
	ret = max69xx_flush(chip);
	if (ret)
		return ret;

	ret = max69xx_read(chip, max6946_read_status, &status);
	if (ret)
		return ret;

	if (status & MAX6946_CONFIG_RAMP_UP)
		state = "ramp-up";
	else if (status & MAX6946_CONFIG_HOLD_OFF)
		state = "hold-off";
	else if (status & MAX6946_CONFIG_FADE_OFF)
		state = "fade-off";

	return sysfs_emit(buf, "%s\n", state);
}
static DEVICE_ATTR_RO(ramp_state);

static struct attribute *max6946_attrs[] = {
	&max6946_ramp_up_ms.attr.attr,
	&max6946_hold_off_ms.attr.attr,
	&max6946_fade_off_ms.attr.attr,
	&dev_attr_ramp_state.attr,
	NULL
};

static const struct attribute_group max6946_group = {
	.attrs = max6946_attrs,
};

const struct attribute_group *max6946_groups[] = {
	&max6946_group,
	NULL
};
