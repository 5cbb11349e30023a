// SPDX-License-Identifier: GPL-2.0-only
/*
 * The geometry of Documentation/displays.rst, worked from a pixel to its output.
 */

#include <string.h>

#include "picture.h"

/* A cell of a rectangle: its line, counted from the first corner, and its place in that. */
struct place {
	int line, along, length;
};

static struct place place_of(int order, int x, int y, int width, int height)
{
	int across = order & RIGHT ? width - 1 - x : x, down = order & BOTTOM ? height - 1 - y : y;

	if (order & COLUMNS)
		return (struct place){ across, down, height };

	return (struct place){ down, across, width };
}

int output_at(const struct matrix *matrix, int x, int y)
{
	int width = matrix->block_width, height = matrix->block_height, order = matrix->led_order;
	struct place block = place_of(matrix->block_order, x / width, y / height,
				      matrix->width / width, matrix->height / height), pixel;

	/* A block that is turned by 180 degrees begins in the opposite corner. */
	if (matrix->snake && block.line % 2) {
		block.along = block.length - 1 - block.along;
		order ^= RIGHT | BOTTOM;
	}
	pixel = place_of(order, x % width, y % height, width, height);

	return (block.line * block.length + block.along) * width * height +
	       pixel.line * pixel.length + pixel.along;
}

int picture_bytes(const struct matrix *matrix)
{
	return (matrix->width + 7) / 8 * matrix->height;
}

void pack(const struct matrix *matrix, const struct image *image, __u8 *picture)
{
	int x, y;

	memset(picture, 0, picture_bytes(matrix));
	for (y = 0; y < matrix->height; y++, picture += (matrix->width + 7) / 8)
		for (x = 0; x < matrix->width; x++)
			picture[x / 8] |= image->lit[y][x] ? 0x80 >> x % 8 : 0;
}

struct image random_image(const struct matrix *matrix)
{
	struct image image = { };
	int x, y;

	for (y = 0; y < matrix->height; y++)
		for (x = 0; x < matrix->width; x++)
			image.lit[y][x] = pick(2);

	return image;
}

bool same(const struct image *a, const struct image *b)
{
	return !memcmp(a, b, sizeof(*a));
}

static struct image image_of(const struct matrix *matrix, const struct sim_light *lights)
{
	struct image image = { };
	int x, y;

	for (y = 0; y < matrix->height; y++)
		for (x = 0; x < matrix->width; x++)
			image.lit[y][x] = lights[output_at(matrix, x, y)].duty;

	return image;
}

struct image seen(const struct matrix *matrix)
{
	struct sim_light lights[MAX_OUTPUTS];

	settle();
	look(matrix->chip, "outputs", lights);

	return image_of(matrix, lights);
}

bool shows(const struct matrix *matrix, const struct image *image)
{
	struct image now = seen(matrix);

	return same(&now, image);
}

/* Return: how many of @images have shown since clear(), one after the other. */
int count_shown(const struct matrix *matrix, const struct image *images, int count)
{
	struct sim_light lights[MAX_OUTPUTS] = { };
	const struct sim_event *events;
	size_t num_events, i;
	struct image then;
	int found = 0;

	settle();
	num_events = trace(matrix->chip, &events);
	for (i = 0; i < num_events && found < count; i++) {
		lights[events[i].output] = events[i].light;
		if (!events[i].moment || !ends_moment(events, i, num_events))
			continue;
		then = image_of(matrix, lights);
		found += same(&then, &images[found]);
	}

	return found;
}
