// SPDX-License-Identifier: GPL-2.0-only
/*
 * Describes a MAX6946 as a board file would, with no device tree.
 */

#include <linux/i2c.h>
#include <linux/leds.h>
#include <linux/module.h>
#include <linux/property.h>

static int bus;
module_param(bus, int, 0);
MODULE_PARM_DESC(bus, "The number of the I2C adapter that has the chip");

static const u32 sources[] = { 2, 3 };

static const struct property_entry chip_properties[] = {
	PROPERTY_ENTRY_BOOL("gpio-controller"),
	PROPERTY_ENTRY_U32("maxim,fade-off-ms", 250),
	{ }
};

static const struct property_entry led_properties[] = {
	PROPERTY_ENTRY_U32("reg", 2),
	PROPERTY_ENTRY_U32_ARRAY("led-sources", sources),
	PROPERTY_ENTRY_U32("led-max-microamp", 15000),
	PROPERTY_ENTRY_U32("color", LED_COLOR_ID_GREEN),
	PROPERTY_ENTRY_STRING("function", "soft"),
	PROPERTY_ENTRY_STRING("default-state", "on"),
	{ }
};

static const struct software_node chip = { .name = "soft", .properties = chip_properties };
static const struct software_node led = { "led@2", &chip, led_properties };
static const struct software_node dimmer = { "dimmer", &chip };
static const struct software_node *nodes[] = { &chip, &led, &dimmer, NULL };

static struct i2c_client *client;

static int __init software_nodes_init(void)
{
	struct i2c_board_info info = { I2C_BOARD_INFO("max6946", 0x20), .swnode = &chip };
	struct i2c_adapter *adapter = i2c_get_adapter(bus);
	int ret;

	if (!adapter)
		return -ENODEV;

	ret = software_node_register_node_group(nodes);
	if (!ret) {
		client = i2c_new_client_device(adapter, &info);
		ret = PTR_ERR_OR_ZERO(client);
		if (ret)
			software_node_unregister_node_group(nodes);
	}
	i2c_put_adapter(adapter);

	return ret;
}
module_init(software_nodes_init);

static void __exit software_nodes_exit(void)
{
	i2c_unregister_device(client);
	software_node_unregister_node_group(nodes);
}
module_exit(software_nodes_exit);

MODULE_AUTHOR("The max69xx project");
MODULE_DESCRIPTION("A MAX6946 described by software nodes");
MODULE_LICENSE("GPL");
