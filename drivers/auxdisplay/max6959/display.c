// SPDX-License-Identifier: GPL-2.0-only
/*
 * What users can put on the MAX6959's digits: text, and the display test.
 */

#include <linux/device.h>
#include <linux/kstrtox.h>
#include <linux/sysfs.h>

#include "max6959.h"

static void max6959_show_text(struct device *dev, const u16 *cells)
{
	struct max69xx_chip *chip = dev_get_drvdata(dev);
	__le64 lit = cpu_to_le64(max6959_encode_text(&to_max6959(chip)->wiring, cells));
	__le64 outputs = cpu_to_le64(max6959_reserved(chip) & MAX6959_OUTPUTS);

	max69xx_outputs_written(chip, &outputs, &lit, false);
}

/* The first flush comes before the text device, and must already have its message. */
int max6959_start_text(struct max6959 *priv, struct max69xx_found *start)
{
	const struct max6959_wiring *wiring = &priv->wiring;
	u16 cells[SEGTEXT_MAX_DIGITS];
	int ret;

	if (!wiring->message)
		return 0;

	ret = segtext_preview(&wiring->layout, wiring->message, cells);
	if (ret)
		return ret;

	start->low |= max6959_encode_text(wiring, cells);

	return 0;
}

int max6959_register_text(struct max6959 *priv)
{
	struct device *dev = priv->chip.dev;
	int ret;

	if (!priv->wiring.layout.num_digits)
		return 0;

	ret = devm_segtext_register(dev, &priv->wiring.layout, priv->wiring.message,
				    max6959_show_text);
	if (ret)
		return dev_err_probe(dev, ret, "cannot register the text device\n");

	return 0;
}

static ssize_t display_test_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", max69xx_get_setting(dev_get_drvdata(dev), MAX6959_SET_TEST));
}

static ssize_t display_test_store(struct device *dev, struct device_attribute *attr,
				  const char *buf, size_t count)
{
	struct max69xx_chip *chip = dev_get_drvdata(dev);
	unsigned int test;

	if (kstrtouint(buf, 10, &test) || test > 1)
		return -EINVAL;

	max69xx_setting_written(chip, MAX6959_SET_TEST, U32_MAX, test);

	return count;
}
static DEVICE_ATTR_RW(display_test);

static struct attribute *max6959_attrs[] = {
	&dev_attr_display_test.attr,
	NULL
};

static const struct attribute_group max6959_group = {
	.attrs = max6959_attrs,
};

const struct attribute_group *max6959_groups[] = {
	&max6959_group,
	NULL
};
