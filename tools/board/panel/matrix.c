// SPDX-License-Identifier: GPL-2.0-only
/*
 * Works out from a chip's device tree node which output drives each pixel of a matrix.
 * A chip is drawn even if the driver refused its properties, so any value may be out of range.
 */

#include <string.h>

#include "panel.h"

#define DOTS_IN_A_ROW	32

/* A rectangle that is filled from one corner. */
struct grid {
	unsigned int width, height;
	bool from_bottom, from_right, by_columns, snake;
};

static void read_order(struct grid *grid, const char *node, const char *property,
		       const char *order)
{
	if (exists(text("%s/%s", node, property)))
		order = get(text("%s/%s", node, property));

	grid->from_bottom = strstr(order, "bottom");
	grid->from_right = strstr(order, "right");
	grid->by_columns = strstr(order, "columns");
}

/* Finds the place of the cell that is filled as number @n. Return: whether its line runs back. */
static bool locate(const struct grid *grid, int n, int *x, int *y)
{
	int length = grid->by_columns ? grid->height : grid->width;
	int line = n / length, along = n % length;
	bool back = grid->snake && line % 2;

	if (back)
		along = length - 1 - along;
	*x = grid->by_columns ? line : along;
	*y = grid->by_columns ? along : line;
	if (grid->from_right)
		*x = grid->width - 1 - *x;
	if (grid->from_bottom)
		*y = grid->height - 1 - *y;

	return back;
}

static void lay_out(struct view *view, const struct grid *blocks, const struct grid *leds)
{
	int size = leds->width * leds->height, output, column, row, x, y;

	view->width = blocks->width * leds->width;
	view->height = blocks->height * leds->height;
	for (output = 0; output < view->width * view->height; output++) {
		bool turned = locate(blocks, output / size, &column, &row);

		locate(leds, turned ? size - 1 - output % size : output % size, &x, &y);
		x += column * leds->width;
		y += row * leds->height;
		view->pixels[y * view->width + x] = output;
		view->in_shape[output] = true;
	}
}

/* Return: whether a chain or a MAX7219 has a matrix. */
bool find_matrix(struct view *view)
{
	bool max7219 = view->chip->family == FAMILY_MAX7219;
	const char *order = max7219 ? "top-right-rows" : "top-left-rows";
	unsigned int width = 0, height = 0, block[2];
	struct grid blocks, leds;
	char node[160];

	copy_text(node, sizeof(node), text("%s/matrix", view->node));
	/* The property is optional. Without it, the driver works the width out. */
	if (!read_cells(node, "width", &width, 1) && exists(attr(view->chip, "width")))
		width = get_int(attr(view->chip, "width"));
	read_cells(node, "height", &height, 1);
	block[0] = max7219 ? 8 : width;
	block[1] = max7219 ? 8 : height;
	read_cells(node, "maxim,block-size", block, 2);
	if (!width || !height || (__u64)width * height > view->chip->outputs ||
	    !block[0] || !block[1] || width % block[0] || height % block[1])
		return false;

	leds = (struct grid){ .width = block[0], .height = block[1] };
	blocks = (struct grid){ .width = width / block[0], .height = height / block[1] };
	read_order(&leds, node, "maxim,led-order", order);
	read_order(&blocks, node, "maxim,block-order", order);
	blocks.snake = exists(text("%s/maxim,snake", node));
	lay_out(view, &blocks, &leds);
	view->band = width;

	return true;
}

/* A chain that is no display is drawn as dots, with a byte of its frame in each column. */
void make_dots(struct view *view)
{
	struct grid leds = { .width = view->chip->outputs / 8, .height = 8, .by_columns = true };

	lay_out(view, &(struct grid){ .width = 1, .height = 1 }, &leds);
	view->band = DOTS_IN_A_ROW;
}
