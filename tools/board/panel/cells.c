// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads the numbers in a device tree property, from sysfs.
 */

#include <endian.h>

#include "panel.h"

/* Return: how many cells were read, at most @size, or 0 if @node lacks the property. */
int read_cells(const char *node, const char *property, unsigned int *cells, int size)
{
	const char *path = text("%s/%s", node, property);
	int count, i;

	count = exists(path) ? get_bytes(path, cells, size * sizeof(*cells)) / sizeof(*cells) : 0;
	for (i = 0; i < count; i++)
		cells[i] = be32toh(cells[i]);

	return count;
}
