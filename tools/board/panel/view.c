// SPDX-License-Identifier: GPL-2.0-only
/*
 * Builds the view of a chip: which LEDs, digits or matrix its device tree node puts on
 * its outputs.
 */

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "panel.h"

#define AMBER		4
#define RED		1
#define MOST_IN_A_ROW	17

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
			view->is_led[outputs[count]] = true;
		}
	}
	globfree(&nodes);
}

static void find_shape(struct view *view)
{
	enum family family = view->chip->family;

	if (family == FAMILY_MAX6959) {
		find_max6959_digits(view);
	} else if (family == FAMILY_MAX6971 || family == FAMILY_MAX7219) {
		bool matrix = find_matrix(view), digits = find_digits(view);

		if (!matrix && !digits && view->chip->outputs > MOST_IN_A_ROW)
			make_dots(view);
	}
}

struct view *view_of(struct chip *chip)
{
	bool red = chip->family == FAMILY_MAX6959 || chip->family == FAMILY_MAX7219;
	struct view *view = calloc(1, sizeof(*view));

	if (!view)
		die("there is no memory for a chip");

	view->chip = chip;
	copy_text(view->node, sizeof(view->node), attr(chip, "of_node"));
	memset(view->color, red ? RED : AMBER, sizeof(view->color));
	memset(view->group, 0xff, sizeof(view->group));
	read_leds(view, text("%s/led@*", view->node), false);
	read_leds(view, text("%s/multi-led*/led@*", view->node), true);
	find_shape(view);

	return view;
}
