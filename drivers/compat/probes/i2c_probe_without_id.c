// SPDX-License-Identifier: GPL-2.0-only
/* Compiles if an I2C driver's probe() takes no struct i2c_device_id. */

#include <linux/i2c.h>

int (*callback)(struct i2c_client *client);

void probe(struct i2c_driver *driver)
{
	driver->probe = callback;
}
