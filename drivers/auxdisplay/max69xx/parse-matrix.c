// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reading the matrix node, and working out which pixel each output lights.
 */

#include <linux/device.h>
#include <linux/export.h>
#include <linux/property.h>

#include "internal.h"

#define MAX69XX_BLOCK_SIZE	"maxim,block-size"
#define MAX69XX_LED_ORDER	"maxim,led-order"
#define MAX69XX_BLOCK_ORDER	"maxim,block-order"
#define MAX69XX_SNAKE		"maxim,snake"

const char *const max69xx_matrix_properties[] = {
	"width", "height", MAX69XX_BLOCK_SIZE, MAX69XX_LED_ORDER, MAX69XX_BLOCK_ORDER,
	MAX69XX_SNAKE, NULL
};
EXPORT_SYMBOL_NS_GPL(max69xx_matrix_properties, "MAX69XX");

/* The index of each name is its MAX69XX_ORDER_* bits. */
static const char *const max69xx_orders[] = {
	"top-left-rows", "top-left-columns", "top-right-rows", "top-right-columns",
	"bottom-left-rows", "bottom-left-columns", "bottom-right-rows", "bottom-right-columns",
};

enum { MAX69XX_X, MAX69XX_Y, MAX69XX_AXES };

/**
 * struct max69xx_grid - the LEDs of a block, or the blocks of a matrix
 * @size: how many LEDs or blocks there are along each axis
 * @order: the MAX69XX_ORDER_* bits that say how they are numbered
 * @snake: every second row or column is numbered backwards
 */
struct max69xx_grid {
	u32 size[MAX69XX_AXES];
	unsigned int order;
	bool snake;
};

/*
 * Finds the x and y of the grid's LED or block number @index, and puts them in @place.
 *
 * Return: whether it is in a row or column that a snake runs through backwards.
 */
static bool max69xx_locate(const struct max69xx_grid *grid, unsigned int index, u32 *place)
{
	unsigned int along = grid->order & MAX69XX_ORDER_COLUMNS ? MAX69XX_Y : MAX69XX_X;
	unsigned int line = index / grid->size[along], step = index % grid->size[along];
	bool back = grid->snake && line % 2;

	place[along] = back ? grid->size[along] - 1 - step : step;
	place[!along] = line;
	if (grid->order & MAX69XX_ORDER_RIGHT)
		place[MAX69XX_X] = grid->size[MAX69XX_X] - 1 - place[MAX69XX_X];
	if (grid->order & MAX69XX_ORDER_BOTTOM)
		place[MAX69XX_Y] = grid->size[MAX69XX_Y] - 1 - place[MAX69XX_Y];

	return back;
}

static unsigned int max69xx_pixel_of(const struct max69xx_matrix *matrix,
				     const struct max69xx_grid *blocks,
				     const struct max69xx_grid *leds, unsigned int output)
{
	unsigned int count = leds->size[MAX69XX_X] * leds->size[MAX69XX_Y], index = output % count;
	u32 block[MAX69XX_AXES], led[MAX69XX_AXES];

	/*
	 * A block in a row or column that runs backwards is turned by 180 degrees, so its LEDs
	 * are counted from the end.
	 */
	if (max69xx_locate(blocks, output / count, block))
		index = count - 1 - index;
	max69xx_locate(leds, index, led);

	return max69xx_pixel(matrix->width,
			     block[MAX69XX_X] * leds->size[MAX69XX_X] + led[MAX69XX_X],
			     block[MAX69XX_Y] * leds->size[MAX69XX_Y] + led[MAX69XX_Y]);
}

/* Without a width, the matrix has as many whole columns of blocks as the chain fills. */
static int max69xx_parse_size(struct max69xx_display *display, u32 block_width)
{
	struct max69xx_matrix *matrix = &display->matrix;
	struct max69xx_chip *chip = display->chip;
	int ret;

	if (!fwnode_property_present(chip->matrix, "height"))
		return max69xx_refuse(chip, chip->matrix, "height",
				      "is missing: it counts the matrix's LEDs");

	ret = max69xx_read_u32(chip, chip->matrix, "height", &matrix->height, 1, U32_MAX);
	if (ret)
		return ret;

	matrix->width = rounddown(chip->num_outputs / matrix->height, block_width);
	ret = max69xx_read_u32(chip, chip->matrix, "width", &matrix->width, 1, U32_MAX);
	if (ret)
		return ret;

	if (!matrix->width)
		return max69xx_refuse(chip, chip->matrix, "height",
				      "%u x %u LEDs need more than the %u outputs that #daisy-chained-devices gives",
				      block_width, matrix->height, chip->num_outputs);

	if ((u64)matrix->width * matrix->height > chip->num_outputs)
		return max69xx_refuse(chip, chip->matrix, "width",
				      "%u x %u LEDs need more than the %u outputs that #daisy-chained-devices gives",
				      matrix->width, matrix->height, chip->num_outputs);

	return 0;
}

static int max69xx_parse_blocks(struct max69xx_display *display, struct max69xx_grid *blocks,
				struct max69xx_grid *leds)
{
	u32 size[MAX69XX_AXES], side = display->info->block_size;
	struct max69xx_chip *chip = display->chip;
	int count, axis, ret;

	count = max69xx_read_array(chip, chip->matrix, MAX69XX_BLOCK_SIZE, leds->size,
				   MAX69XX_AXES, U32_MAX);
	if (count < 0)
		return count;
	if (count == 1)
		return max69xx_refuse(chip, chip->matrix, MAX69XX_BLOCK_SIZE,
				      "needs a width and a height");

	ret = max69xx_parse_size(display, (count ? leds->size[MAX69XX_X] : side) ?: 1);
	if (ret)
		return ret;

	size[MAX69XX_X] = display->matrix.width;
	size[MAX69XX_Y] = display->matrix.height;
	for (axis = 0; !count && axis < MAX69XX_AXES; axis++)
		leds->size[axis] = side ?: size[axis];

	for (axis = 0; axis < MAX69XX_AXES; axis++) {
		if (!leds->size[axis] || size[axis] % leds->size[axis])
			return max69xx_refuse(chip, chip->matrix, MAX69XX_BLOCK_SIZE,
					      "blocks of %u x %u do not tile a %s of %u",
					      leds->size[MAX69XX_X], leds->size[MAX69XX_Y],
					      axis == MAX69XX_X ? "width" : "height", size[axis]);
		blocks->size[axis] = size[axis] / leds->size[axis];
	}
	blocks->snake = fwnode_property_present(chip->matrix, MAX69XX_SNAKE);

	return 0;
}

static int max69xx_parse_order(struct max69xx_display *display, const char *property,
			       struct max69xx_grid *grid)
{
	int order = max69xx_read_choice(display->chip, display->chip->matrix, property,
					max69xx_orders, ARRAY_SIZE(max69xx_orders),
					display->info->order);

	if (order < 0)
		return order;
	grid->order = order;

	return 0;
}

static int max69xx_place_pixels(struct max69xx_display *display, const struct max69xx_grid *blocks,
				const struct max69xx_grid *leds)
{
	struct max69xx_matrix *matrix = &display->matrix;
	unsigned int count = matrix->width * matrix->height, output;
	struct max69xx_chip *chip = display->chip;

	matrix->pixel = devm_kcalloc(chip->dev, max69xx_num_words(chip) * MAX69XX_MASK_PINS,
				     sizeof(*matrix->pixel), GFP_KERNEL);
	matrix->tiles = devm_kcalloc(chip->dev, max69xx_num_words(chip), sizeof(*matrix->tiles),
				     GFP_KERNEL);
	display->canvas = devm_kzalloc(chip->dev,
				       max69xx_picture_size(matrix->width, matrix->height),
				       GFP_KERNEL);
	if (!matrix->pixel || !matrix->tiles || !display->canvas)
		return -ENOMEM;

	for (output = 0; output < count; output++) {
		const struct max69xx_channel *led = max69xx_owner(chip, output);

		if (led)
			return max69xx_refuse(chip, led->fwnode, "reg",
					      "output %u is used twice, also by the matrix",
					      output);
		matrix->pixel[output] = max69xx_pixel_of(matrix, blocks, leds, output);
	}
	max69xx_find_tile_wirings(matrix);

	return 0;
}

int max69xx_parse_matrix(struct max69xx_display *display)
{
	struct max69xx_grid blocks = { }, leds = { };
	struct max69xx_chip *chip = display->chip;
	int ret;

	if (!chip->matrix)
		return 0;

	if (device_property_present(chip->dev, MAX69XX_TEXT_DIGITS))
		return max69xx_refuse(chip, NULL, MAX69XX_TEXT_DIGITS, "excludes a matrix");

	ret = max69xx_parse_blocks(display, &blocks, &leds);
	if (ret)
		return ret;

	ret = max69xx_parse_order(display, MAX69XX_LED_ORDER, &leds);
	if (ret)
		return ret;

	ret = max69xx_parse_order(display, MAX69XX_BLOCK_ORDER, &blocks);
	if (ret)
		return ret;

	return max69xx_place_pixels(display, &blocks, &leds);
}
