/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the files of the program "panel" share. Each file calls only those that are listed
 * before it below.
 */

#ifndef __PANEL_H
#define __PANEL_H

#include "chips.h"

#define COLOR_IDS	15
#define NO_GROUP	(-1)
#define NO_OUTPUT	(-1)
#define SEGMENTS	7

/* The outputs of a digit. Its point, and the colon after it, may be NO_OUTPUT. */
struct digit {
	short segments[SEGMENTS];
	short point;
	short colon;
};

/**
 * struct view - a chip, and what the device tree says is on its outputs
 * @chip: the chip
 * @node: its node's folder
 * @color: each output's LED_COLOR_ID
 * @group: the first output of the multi-led that each belongs to
 * @is_led: whether an LED's node names the output
 * @in_shape: whether the output is drawn among @digits or @pixels, and so not on its own
 * @num_digits: how many digits there are
 * @digits: the digits, from left to right
 * @width: the columns of its matrix
 * @height: the rows of its matrix, or 0
 * @band: the most columns that are drawn side by side
 * @pixels: the output of each pixel, row by row
 */
struct view {
	struct chip *chip;
	char node[128];
	unsigned char color[MAX_OUTPUTS];
	short group[MAX_OUTPUTS];
	bool is_led[MAX_OUTPUTS];
	bool in_shape[MAX_OUTPUTS];
	int num_digits;
	struct digit digits[MAX_OUTPUTS / 8];
	int width;
	int height;
	int band;
	short pixels[MAX_OUTPUTS];
};

/* cells.c */
int read_cells(const char *node, const char *property, unsigned int *cells, int size);

/* digits.c */
void find_max6959_digits(struct view *view);
bool find_digits(struct view *view);

/* matrix.c */
bool find_matrix(struct view *view);
void make_dots(struct view *view);

/* view.c */
struct view *view_of(struct chip *chip);

/* draw.c */
extern bool fancy;
void draw_frame(struct view **views, int count, bool live);

#endif /* __PANEL_H */
