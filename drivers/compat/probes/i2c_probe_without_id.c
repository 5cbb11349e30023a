// SPDX-License-Identifier: GPL-2.0-only

#include <linux/i2c.h>

int (*callback)(struct i2c_client *client);

void probe(struct i2c_driver *driver)
{
	driver->probe = callback;
}
