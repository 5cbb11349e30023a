// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the device tree says is on a chip's outputs.
 */

#include <endian.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "panel.h"

#define AMBER		4
#define RED		1

bool is_display(const struct chip *chip)
{
	return !strncmp(chip->part, "max695", 6);
}

static int read_cells(const char *node, const char *property, unsigned int *cells, int size)
{
	const char *path = text("%s/%s", node, property);
	int count, i;

	count = exists(path) ? get_bytes(path, cells, size * sizeof(*cells)) / sizeof(*cells) : 0;
	for (i = 0; i < count; i++)
		cells[i] = be32toh(cells[i]);

	return count;
}

static void read_leds(struct view *view, const char *pattern, bool grouped)
{
	glob_t nodes;
	size_t n;

	if (glob(pattern, 0, NULL, &nodes))
		return;

	for (n = 0; n < nodes.gl_pathc; n++) {
		unsigned int outputs[32], color = AMBER, group = NO_GROUP;
		const char *node = nodes.gl_pathv[n];
		int count = read_cells(node, "led-sources", outputs, ARRAY_SIZE(outputs)) ?:
			    read_cells(node, "reg", outputs, 1);

		read_cells(node, "color", &color, 1);
		if (grouped)
			read_cells(node, "../reg", &group, 1);
		while (count--) {
			if (outputs[count] >= view->chip->outputs)
				continue;
			view->color[outputs[count]] = color < COLOR_IDS ? color : AMBER;
			view->group[outputs[count]] = group;
		}
	}
	globfree(&nodes);
}

/* Points and colons are described by text digit, and kept by the chip's digit. */
static void read_marks(const char *node, const char *property, const unsigned int *digits,
		       unsigned int *marks)
{
	unsigned int segs[4] = { 255, 255, 255, 255 };
	int i;

	memcpy(marks, segs, sizeof(segs));
	for (i = read_cells(node, property, segs, 4); i--;)
		marks[digits[i] % 4] = segs[i];
}

static void read_text(struct view *view, const char *node)
{
	unsigned int digits[4] = { 0, 1, 2, 3 }, segments[7] = { 0, 1, 2, 3, 4, 5, 6 };
	int count = read_cells(node, "maxim,text-digits", digits, 4), i;

	for (i = 0; i < 4; i++)
		view->order[i] = count == 4 ? digits[i] % 4 : i;
	read_marks(node, "maxim,decimal-points", digits, view->points);
	read_marks(node, "maxim,colons", digits, view->colons);

	read_cells(node, "maxim,segment-order", segments, 7);
	for (i = 0; i < 7; i++)
		view->segments[i] = segments[i] % 7;
}

struct view *view_of(struct chip *chip)
{
	struct view *view = calloc(1, sizeof(*view));
	char node[128];

	view->chip = chip;
	snprintf(node, sizeof(node), "%s/of_node", chip->sysfs);
	memset(view->color, is_display(chip) ? RED : AMBER, sizeof(view->color));
	memset(view->group, 0xff, sizeof(view->group));
	read_leds(view, text("%s/led@*", node), false);
	read_leds(view, text("%s/multi-led*/led@*", node), true);
	read_text(view, node);

	return view;
}
