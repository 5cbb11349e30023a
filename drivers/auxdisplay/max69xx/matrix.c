// SPDX-License-Identifier: GPL-2.0-only
/*
 * Drawing text and pictures into an area of the canvas, which is a picture of the whole
 * matrix. These functions depend on their arguments alone.
 *
 * They leave meaningless pixels outside the area. Those never show, as a zone sets only its
 * own outputs.
 */

#include <linux/minmax.h>
#include <linux/string.h>

#include "internal.h"

/*
 * Return: eight columns of a text from @index on, with the first in the highest byte.
 * The text begins again at @period, and all other columns outside it are dark.
 */
static u64 max69xx_eight_columns(const u8 *columns, int length, int period, int index)
{
	__be64 bytes;
	u64 bits = 0;
	int i;

	if (index >= period)
		index -= period;

	if (index >= 0 && index + BITS_PER_BYTE <= length) {
		memcpy(&bytes, columns + index, sizeof(bytes));
		return be64_to_cpu(bytes);
	}

	for (i = 0; i < BITS_PER_BYTE; i++, index++) {
		if (index == period)
			index = 0;
		bits = bits << BITS_PER_BYTE | (index >= 0 && index < length ? columns[index] : 0);
	}

	return bits;
}

static int max69xx_left_margin(enum max69xx_align align, int spare_columns)
{
	if (align == MAX69XX_ALIGN_CENTER)
		return spare_columns / 2;

	return align == MAX69XX_ALIGN_RIGHT ? spare_columns : 0;
}

/**
 * max69xx_matrix_draw() - draw text into an area, centred vertically
 * @matrix: the matrix
 * @area: the area, which is as high as the font at least
 * @columns: what max69xx_font_columns() made
 * @length: how many columns there are
 * @layout: where to draw them. It gets the position of the next scroll step.
 * @canvas: gets the picture
 *
 * Return: whether the text is too long, and so has to scroll.
 */
bool max69xx_matrix_draw(const struct max69xx_matrix *matrix, const struct max69xx_area *area,
			 const u8 *columns, int length, struct max69xx_layout *layout, u8 *canvas)
{
	unsigned int margin = (area->height - MAX69XX_FONT_HEIGHT) / 2;
	unsigned int rows = min_t(unsigned int, area->height - margin, BITS_PER_BYTE);
	unsigned int stride = BITS_TO_BYTES(matrix->width), row;
	int spare = (int)area->width - length, x;
	bool scrolls = spare < 0;
	int period = scrolls && layout->repeats ? length + MAX69XX_SCROLL_GAP : INT_MAX;
	/* The column of the text that is at the left edge of the whole matrix. */
	int origin = (scrolls ? layout->position : -max69xx_left_margin(layout->align, spare)) -
		     (int)area->x;

	canvas += area->y * stride;
	memset(canvas, 0, area->height * stride);
	canvas += margin * stride;

	for (x = round_down(area->x, BITS_PER_BYTE); x < area->x + area->width; x += 8) {
		u64 bits = max69xx_eight_columns(columns, length, period, origin + x);
		u8 *byte = canvas + x / BITS_PER_BYTE;

		bits = max69xx_transpose(bits);
		for (row = 0; row < rows; row++, byte += stride, bits >>= BITS_PER_BYTE)
			*byte = bits;
	}

	if (scrolls)
		layout->position = (layout->position + 1) % period;

	return scrolls;
}

/* Draws @picture, which has the size of @area, into that area of @canvas. */
void max69xx_area_paste(const struct max69xx_matrix *matrix, const struct max69xx_area *area,
			const u8 *picture, u8 *canvas)
{
	unsigned int x, y;

	memset(canvas, 0, max69xx_picture_size(matrix->width, matrix->height));
	for (y = 0; y < area->height; y++)
		for (x = 0; x < area->width; x++)
			if (max69xx_is_lit(picture, max69xx_pixel(area->width, x, y)))
				max69xx_light(canvas, max69xx_pixel(matrix->width, area->x + x,
								    area->y + y));
}

/* Makes @picture, which has the size of @area, from that area of @canvas. */
void max69xx_area_copy(const struct max69xx_matrix *matrix, const struct max69xx_area *area,
		       const u8 *canvas, u8 *picture)
{
	unsigned int x, y;

	memset(picture, 0, max69xx_picture_size(area->width, area->height));
	for (y = 0; y < area->height; y++)
		for (x = 0; x < area->width; x++)
			if (max69xx_is_lit(canvas, max69xx_pixel(matrix->width, area->x + x,
								 area->y + y)))
				max69xx_light(picture, max69xx_pixel(area->width, x, y));
}
