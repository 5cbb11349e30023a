// SPDX-License-Identifier: GPL-2.0-only
/*
 * From columns of text to a picture, and from a picture to a matrix's outputs and back.
 * This depends on its arguments alone.
 */

#include <linux/string.h>

#include "internal.h"

/* The dark columns between a text that scrolls and its repetition. */
#define MAX69XX_SCROLL_GAP	8

/* A picture need not be aligned as the bit operations want it. */
static unsigned int max69xx_is_lit(const u8 *picture, unsigned int pixel)
{
	return picture[pixel / BITS_PER_BYTE] >> pixel % BITS_PER_BYTE & 1;
}

static void max69xx_light(u8 *picture, unsigned int pixel)
{
	picture[pixel / BITS_PER_BYTE] |= BIT(pixel % BITS_PER_BYTE);
}

/**
 * max69xx_matrix_draw() - draw text, in the middle if it fits
 * @matrix: the matrix, which is as high as the font at least
 * @columns: what max69xx_font_columns() made
 * @length: how many there are
 * @position: the one at the left edge; gets that of the next scroll step
 * @picture: gets the picture
 *
 * Return: whether the text is too long, and so has to scroll.
 */
bool max69xx_matrix_draw(const struct max69xx_matrix *matrix, const u8 *columns, size_t length,
			 size_t *position, u8 *picture)
{
	unsigned int top = (matrix->height - MAX69XX_FONT_HEIGHT) / 2, x, y;
	bool scrolls = length > matrix->width;
	size_t round = scrolls ? length + MAX69XX_SCROLL_GAP : matrix->width;
	size_t first = scrolls ? *position : round - (round - length) / 2;

	memset(picture, 0, max69xx_picture_size(matrix));
	for (x = 0; x < matrix->width; x++) {
		size_t index = (first + x) % round;

		for (y = 0; index < length && y < MAX69XX_FONT_HEIGHT; y++)
			if (columns[index] & BIT(y))
				max69xx_light(picture, max69xx_pixel(matrix, x, top + y));
	}

	if (scrolls)
		*position = (first + 1) % round;

	return scrolls;
}

/* This is most of what a picture costs, and a loop over a byte's bits would add a half. */
void max69xx_matrix_encode(const struct max69xx_matrix *matrix, const u8 *picture, void *lit)
{
	const u16 *pixel = matrix->pixel, *end = pixel + matrix->width * matrix->height;
	u8 *byte = lit;

	for (; pixel < end; pixel += BITS_PER_BYTE)
		*byte++ = max69xx_is_lit(picture, pixel[0]) |
			  max69xx_is_lit(picture, pixel[1]) << 1 |
			  max69xx_is_lit(picture, pixel[2]) << 2 |
			  max69xx_is_lit(picture, pixel[3]) << 3 |
			  max69xx_is_lit(picture, pixel[4]) << 4 |
			  max69xx_is_lit(picture, pixel[5]) << 5 |
			  max69xx_is_lit(picture, pixel[6]) << 6 |
			  max69xx_is_lit(picture, pixel[7]) << 7;
}

void max69xx_matrix_decode(const struct max69xx_matrix *matrix, const void *lit, u8 *picture)
{
	unsigned int output;

	memset(picture, 0, max69xx_picture_size(matrix));
	for (output = 0; output < matrix->width * matrix->height; output++)
		if (max69xx_is_lit(lit, output))
			max69xx_light(picture, matrix->pixel[output]);
}
