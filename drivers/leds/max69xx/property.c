// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reading properties, with error messages that name the node and the property.
 */

#include <linux/device.h>
#include <linux/export.h>
#include <linux/property.h>
#include <linux/stdarg.h>
#include <linux/string.h>

#include "internal.h"

/**
 * max69xx_refuse() - log what is wrong with the description
 * @chip: the chip
 * @fwnode: the node at fault, or NULL for the chip's own
 * @property: the property at fault
 * @fmt: the reason, without a newline
 *
 * Return: -EINVAL.
 */
int max69xx_refuse(const struct max69xx_chip *chip, const struct fwnode_handle *fwnode,
		   const char *property, const char *fmt, ...)
{
	struct va_format reason = { .fmt = fmt };
	va_list args;

	va_start(args, fmt);
	reason.va = &args;
	dev_err(chip->dev, "%pfw: %s: %pV\n", fwnode ?: dev_fwnode(chip->dev), property, &reason);
	va_end(args);

	return -EINVAL;
}
EXPORT_SYMBOL_NS_GPL(max69xx_refuse, "MAX69XX");

/**
 * max69xx_read_array() - read an optional list of numbers
 * @chip: the chip
 * @fwnode: the node
 * @property: the property
 * @values: where to put them
 * @size: how many there may be
 * @max: how large each may be
 *
 * Return: how many there are, 0 without the property, or a logged error.
 */
int max69xx_read_array(const struct max69xx_chip *chip, const struct fwnode_handle *fwnode,
		       const char *property, u32 *values, unsigned int size, u32 max)
{
	int count, i;

	if (!fwnode_property_present(fwnode, property))
		return 0;

	count = fwnode_property_count_u32(fwnode, property);
	if (count > 0 && count > size)
		return max69xx_refuse(chip, fwnode, property, "has %d values, and %u is the most",
				      count, size);
	if (count <= 0 || fwnode_property_read_u32_array(fwnode, property, values, count))
		return max69xx_refuse(chip, fwnode, property, "must hold a number, as in <1>");

	for (i = 0; i < count; i++)
		if (values[i] > max)
			return max69xx_refuse(chip, fwnode, property, "%u is not in 0..%u",
					      values[i], max);

	return count;
}
EXPORT_SYMBOL_NS_GPL(max69xx_read_array, "MAX69XX");

/**
 * max69xx_read_u32() - read an optional number
 * @chip: the chip
 * @fwnode: the node
 * @property: the property
 * @value: where to put it; left alone without the property
 * @min: the least that it may be
 * @max: the most that it may be
 *
 * Return: 0, or a logged error.
 */
int max69xx_read_u32(const struct max69xx_chip *chip, const struct fwnode_handle *fwnode,
		     const char *property, u32 *value, u32 min, u32 max)
{
	int count = max69xx_read_array(chip, fwnode, property, value, 1, U32_MAX);

	if (count <= 0)
		return count;

	if (*value < min && max == U32_MAX)
		return max69xx_refuse(chip, fwnode, property, "must be at least %u", min);
	if (*value < min || *value > max)
		return max69xx_refuse(chip, fwnode, property, "%u is not in %u..%u", *value, min,
				      max);

	return 0;
}
EXPORT_SYMBOL_NS_GPL(max69xx_read_u32, "MAX69XX");

/**
 * max69xx_read_choice() - read an optional string that must be one of a few
 * @chip: the chip
 * @fwnode: the node
 * @property: the property
 * @choices: what it may be
 * @num_choices: size of @choices
 * @absent: the result without the property
 *
 * Return: an index into @choices, @absent, or a logged error.
 */
int max69xx_read_choice(const struct max69xx_chip *chip, const struct fwnode_handle *fwnode,
			const char *property, const char *const *choices,
			unsigned int num_choices, int absent)
{
	const char *value = "";
	unsigned int i, length = 0;
	char list[192];
	int index;

	if (!fwnode_property_present(fwnode, property))
		return absent;

	fwnode_property_read_string(fwnode, property, &value);
	index = match_string(choices, num_choices, value);
	if (index >= 0)
		return index;

	for (i = 0; i < num_choices; i++)
		length += scnprintf(list + length, sizeof(list) - length, " \"%s\"", choices[i]);

	return max69xx_refuse(chip, fwnode, property, "\"%s\" is none of%s", value, list);
}
EXPORT_SYMBOL_NS_GPL(max69xx_read_choice, "MAX69XX");
