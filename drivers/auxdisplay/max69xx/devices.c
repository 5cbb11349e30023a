// SPDX-License-Identifier: GPL-2.0-only
/*
 * The child devices of a chip that hold a display's files: linedisp.N, and a directory for
 * each zone.
 *
 * linedisp.N has the files of the kernel's line-display library. That library is not used,
 * because its header is private and distribution kernels do not build it.
 */

#include <linux/device.h>
#include <linux/err.h>
#include <linux/idr.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "internal.h"

static DEFINE_IDA(max69xx_linedisp_ida);

/*
 * linedisp.N is on a bus, because udev hears only of devices that have a bus or a class, and
 * a class would add a directory to its path.
 * typeof_member() makes the bus const only in kernels that take a const bus.
 */
static typeof_member(struct device, bus[0]) max69xx_linedisp_bus = {
	.name = "segtext",
};

static void max69xx_child_release(struct device *dev)
{
	kfree(dev);
}

/* Return: the zone whose files are in the directory of @dev, which may be the chip's own. */
struct max69xx_zone *max69xx_zone_of(struct device *dev)
{
	struct max69xx_chip *chip;

	if (dev->release == max69xx_child_release)
		return dev_get_drvdata(dev);

	chip = dev_get_drvdata(dev);

	return max69xx_whole(chip->display);
}

static struct device *max69xx_child_alloc(struct max69xx_zone *zone,
					  const struct attribute_group **groups)
{
	struct device *dev = kzalloc(sizeof(*dev), GFP_KERNEL);

	if (!dev)
		return NULL;

	device_initialize(dev);
	dev->parent = zone->display->chip->dev;
	dev->groups = groups;
	dev->release = max69xx_child_release;
	dev_set_drvdata(dev, zone);

	return dev;
}

static void max69xx_child_unregister(void *dev)
{
	device_unregister(dev);
}

/* Adds @dev until its chip is unbound. On an error it is freed. */
static int max69xx_child_add(struct device *dev, const char *name)
{
	int ret;

	ret = dev_set_name(dev, "%s", name);
	if (!ret)
		ret = device_add(dev);
	if (ret) {
		put_device(dev);
		return ret;
	}

	return devm_add_action_or_reset(dev->parent, max69xx_child_unregister, dev);
}

/* Return: the device whose directory is named after the zone's node, or an error. */
struct device *max69xx_add_zone_device(struct max69xx_zone *zone,
				       const struct attribute_group **groups)
{
	struct device *dev = max69xx_child_alloc(zone, groups);
	int ret;

	if (!dev)
		return ERR_PTR(-ENOMEM);

	device_set_pm_not_required(dev);
	ret = max69xx_child_add(dev, fwnode_get_name(zone->fwnode));

	return ret ? ERR_PTR(ret) : dev;
}

static void max69xx_linedisp_free_id(void *id)
{
	ida_free(&max69xx_linedisp_ida, (unsigned long)id);
}

int max69xx_add_linedisp(struct max69xx_zone *zone, const struct attribute_group **groups)
{
	char name[sizeof("linedisp.2147483647")];
	struct device *dev;
	int id, ret;

	id = ida_alloc(&max69xx_linedisp_ida, GFP_KERNEL);
	if (id < 0)
		return id;

	ret = devm_add_action_or_reset(zone->display->chip->dev, max69xx_linedisp_free_id,
				       (void *)(unsigned long)id);
	if (ret)
		return ret;

	dev = max69xx_child_alloc(zone, groups);
	if (!dev)
		return -ENOMEM;

	dev->bus = &max69xx_linedisp_bus;
	snprintf(name, sizeof(name), "linedisp.%d", id);

	return max69xx_child_add(dev, name);
}

/* When the drivers are built in, the bus must exist before any of them probes. */
static int __init max69xx_linedisp_init(void)
{
	return bus_register(&max69xx_linedisp_bus);
}
subsys_initcall(max69xx_linedisp_init);

static void __exit max69xx_linedisp_exit(void)
{
	bus_unregister(&max69xx_linedisp_bus);
}
module_exit(max69xx_linedisp_exit);
