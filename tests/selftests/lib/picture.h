/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Looking at a matrix from the front, as a person would.
 */

#ifndef __PICTURE_H
#define __PICTURE_H

#include "board.h"

#define MAX_WIDTH	128
#define MAX_HEIGHT	32

/* An order is a sum of these; 0 is "top-left-rows". */
enum { RIGHT = 1, BOTTOM = 2, COLUMNS = 4 };

/* How the LEDs are soldered. */
struct matrix {
	const char *node;
	int width, height;
	int block_width, block_height;
	int led_order, block_order;
	bool snake;
	struct chip *chip;
};

/* Whatever lies outside its matrix is dark. */
struct image {
	bool lit[MAX_HEIGHT][MAX_WIDTH];
};

int output_at(const struct matrix *matrix, int x, int y);
int picture_bytes(const struct matrix *matrix);
void pack(const struct matrix *matrix, const struct image *image, __u8 *picture);
struct image random_image(const struct matrix *matrix);
bool same(const struct image *a, const struct image *b);
struct image seen(const struct matrix *matrix);
bool shows(const struct matrix *matrix, const struct image *image);
int count_shown(const struct matrix *matrix, const struct image *images, int count);

#endif /* __PICTURE_H */
