// SPDX-License-Identifier: GPL-2.0-only
/*
 * From a picture to a matrix's outputs, and back. These functions depend on their
 * arguments alone.
 *
 * Any output can be wired to any pixel, but most matrices are wired by rows or by blocks of
 * 8 x 8. There, 64 consecutive outputs show eight whole bytes of the picture, which can be
 * mirrored and transposed together. That is several times faster than a bit at a time.
 */

#include <linux/string.h>

#include "internal.h"

#define MAX69XX_TILE_OUTPUTS	64

static unsigned int max69xx_num_tiles(const struct max69xx_matrix *matrix)
{
	return DIV_ROUND_UP(matrix->width * matrix->height, MAX69XX_TILE_OUTPUTS);
}

/* Return: whether the 64 outputs whose pixels are at @pixel have that @wiring. */
static bool max69xx_try_wiring(struct max69xx_tile *tile, const u16 *pixel,
			       enum max69xx_wiring wiring)
{
	unsigned int next_bit = wiring == MAX69XX_WIRED_BY_ROWS ? 1 : BITS_PER_BYTE;
	unsigned int next_byte = BITS_PER_BYTE / next_bit, byte, bit;

	*tile = (struct max69xx_tile){ .wiring = wiring };
	for (byte = 0; byte < BITS_PER_BYTE; byte++, pixel += next_byte) {
		unsigned int first = round_down(pixel[0], BITS_PER_BYTE);
		bool mirrored = pixel[0] != first;

		for (bit = 0; bit < BITS_PER_BYTE; bit++)
			if (pixel[bit * next_bit] != first + (mirrored ? 7 - bit : bit))
				return false;

		tile->source[byte] = first / BITS_PER_BYTE;
		if (mirrored)
			tile->mirrored |= 0xffULL << byte * BITS_PER_BYTE;
	}

	return true;
}

/* Fills in the matrix's tiles from its pixels. */
void max69xx_find_tile_wirings(struct max69xx_matrix *matrix)
{
	unsigned int i;

	for (i = 0; i < max69xx_num_tiles(matrix); i++) {
		const u16 *pixel = matrix->pixel + i * MAX69XX_TILE_OUTPUTS;
		struct max69xx_tile *tile = &matrix->tiles[i];

		if (!max69xx_try_wiring(tile, pixel, MAX69XX_WIRED_BY_ROWS) &&
		    !max69xx_try_wiring(tile, pixel, MAX69XX_WIRED_BY_COLUMNS))
			tile->wiring = MAX69XX_WIRED_IRREGULARLY;
	}
}

/* Reverses the order of the bits within each byte. */
static u64 max69xx_mirror(u64 bits)
{
	bits = max69xx_swap_bits(bits, 0x5555555555555555ULL, 1);
	bits = max69xx_swap_bits(bits, 0x3333333333333333ULL, 2);

	return max69xx_swap_bits(bits, 0x0f0f0f0f0f0f0f0fULL, 4);
}

/* This and the next function are unrolled, as their loops would add half to their time. */
static u64 max69xx_gather_bytes(const struct max69xx_tile *tile, const u8 *picture)
{
	const u16 *source = tile->source;
	u64 bits = (u64)picture[source[0]] | (u64)picture[source[1]] << 8 |
		   (u64)picture[source[2]] << 16 | (u64)picture[source[3]] << 24 |
		   (u64)picture[source[4]] << 32 | (u64)picture[source[5]] << 40 |
		   (u64)picture[source[6]] << 48 | (u64)picture[source[7]] << 56;

	if (tile->mirrored)
		bits ^= (bits ^ max69xx_mirror(bits)) & tile->mirrored;

	return tile->wiring == MAX69XX_WIRED_BY_COLUMNS ? max69xx_transpose(bits) : bits;
}

static u64 max69xx_gather_bits(const u16 *pixel, const u8 *picture)
{
	unsigned int shift;
	u64 bits = 0;

	for (shift = 0; shift < MAX69XX_TILE_OUTPUTS; shift += 8, pixel += 8)
		bits |= (max69xx_is_lit(picture, pixel[0]) |
			 max69xx_is_lit(picture, pixel[1]) << 1 |
			 max69xx_is_lit(picture, pixel[2]) << 2 |
			 max69xx_is_lit(picture, pixel[3]) << 3 |
			 max69xx_is_lit(picture, pixel[4]) << 4 |
			 max69xx_is_lit(picture, pixel[5]) << 5 |
			 max69xx_is_lit(picture, pixel[6]) << 6 |
			 max69xx_is_lit(picture, pixel[7]) << 7) << shift;

	return bits;
}

/* The bits of @lit that follow the matrix's last output get meaningless values. */
void max69xx_matrix_encode(const struct max69xx_matrix *matrix, const u8 *picture, __le64 *lit)
{
	const struct max69xx_tile *tile = matrix->tiles, *end = tile + max69xx_num_tiles(matrix);
	const u16 *pixel = matrix->pixel;

	for (; tile < end; tile++, pixel += MAX69XX_TILE_OUTPUTS) {
		if (tile->wiring == MAX69XX_WIRED_IRREGULARLY)
			*lit++ = cpu_to_le64(max69xx_gather_bits(pixel, picture));
		else
			*lit++ = cpu_to_le64(max69xx_gather_bytes(tile, picture));
	}
}

void max69xx_matrix_decode(const struct max69xx_matrix *matrix, const void *lit, u8 *picture)
{
	unsigned int output;

	memset(picture, 0, max69xx_picture_size(matrix->width, matrix->height));
	for (output = 0; output < matrix->width * matrix->height; output++)
		if (max69xx_is_lit(lit, output))
			max69xx_light(picture, matrix->pixel[output]);
}
