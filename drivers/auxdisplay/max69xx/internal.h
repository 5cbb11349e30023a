/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef __MAX69XX_DISPLAY_INTERNAL_H
#define __MAX69XX_DISPLAY_INTERNAL_H

#include <linux/bitops.h>
#include <linux/limits.h>
#include <linux/map_to_7segment.h>
#include <linux/math.h>
#include <linux/max69xx/description.h>
#include <linux/max69xx/display.h>
#include <linux/max69xx/wanted.h>
#include <linux/mutex.h>
#include <linux/workqueue.h>

#define MAX69XX_TEXT_DIGITS	"maxim,text-digits"
#define MAX69XX_SEGMENT_ORDER	"maxim,segment-order"

/* The one character beyond ASCII, as in Latin-1 and Unicode. */
#define MAX69XX_DEGREE		0xb0
#define MAX69XX_NO_OUTPUT	U16_MAX
#define MAX69XX_FONT_HEIGHT	7
/* The widest glyph, and the dark column after it. */
#define MAX69XX_FONT_PITCH	6

/**
 * struct max69xx_digit - a digit that shows text
 * @first: its first output
 * @point: the output of its decimal point, or MAX69XX_NO_OUTPUT
 * @colon: the same for the colon after it
 */
struct max69xx_digit {
	u16 first;
	u16 point;
	u16 colon;
};

/**
 * struct max69xx_digits - a row of digits
 * @count: how many there are, if any
 * @digit: each of them, from the left
 * @order: the output of each of a to g, from a digit's first
 */
struct max69xx_digits {
	unsigned int count;
	struct max69xx_digit *digit;
	u8 order[MAX69XX_SEGMENTS];
};

/**
 * struct max69xx_matrix - a matrix
 * @width: its LEDs from left to right, or 0 if there is none
 * @height: its LEDs from top to bottom
 * @pixel: for each output, its bit in a picture. It is padded to a multiple of eight.
 */
struct max69xx_matrix {
	u32 width;
	u32 height;
	u16 *pixel;
};

/**
 * struct max69xx_text - the message, and how far it has scrolled
 * @message: as it was written; NULL while the outputs show something else
 * @length: its length
 * @symbols: its characters for digits, or its columns for a matrix
 * @num_symbols: how many there are
 * @position: the leftmost of those that show
 * @next_position: the same after the next step
 * @step: the time between steps in jiffies, or 0 to hold still
 * @due: when the next step is due
 * @work: makes it
 * @font: the glyphs for digits
 */
struct max69xx_text {
	char *message;
	size_t length;
	u8 *symbols;
	size_t num_symbols;
	size_t position;
	size_t next_position;
	unsigned long step;
	unsigned long due;
	struct delayed_work work;
	struct seg7_conversion_map font;
};

/**
 * struct max69xx_display - a chip's display
 * @chip: the chip
 * @info: what its driver says of it
 * @digits: the digits that show text
 * @matrix: the matrix, which excludes those
 * @all: the chip's outputs, a bit each
 * @own: those of @digits or @matrix
 * @lock: guards the rest
 * @lit: room for the values of the outputs
 * @canvas: room for a picture
 * @text: the text
 * @partial: the first bytes of a picture that has not all arrived
 * @num_partial: how many they are
 * @num_begun: counts the pictures that began in pieces; see max69xx_mark_of()
 */
struct max69xx_display {
	struct max69xx_chip *chip;
	const struct max69xx_display_info *info;
	struct max69xx_digits digits;
	struct max69xx_matrix matrix;
	__le64 *all;
	__le64 *own;

	struct mutex lock; /* taken before the chip's bus lock */
	__le64 *lit;
	u8 *canvas;
	struct max69xx_text text;
	u8 *partial;
	size_t num_partial;
	unsigned long num_begun;
};

static inline struct max69xx_display *max69xx_display_of(struct device *dev)
{
	return ((struct max69xx_chip *)dev_get_drvdata(dev))->display;
}

static inline size_t max69xx_frame_size(const struct max69xx_display *display)
{
	return BITS_TO_BYTES(display->chip->num_outputs);
}

static inline size_t max69xx_picture_size(const struct max69xx_matrix *matrix)
{
	return BITS_TO_BYTES(matrix->width) * matrix->height;
}

/* Return: a pixel's bit in a picture, whose rows are padded and have their leftmost on top. */
static inline unsigned int max69xx_pixel(const struct max69xx_matrix *matrix, unsigned int x,
					 unsigned int y)
{
	return y * round_up(matrix->width, BITS_PER_BYTE) + (x ^ (BITS_PER_BYTE - 1));
}

static inline bool max69xx_has_text(const struct max69xx_display *display)
{
	return display->digits.count || display->matrix.height >= MAX69XX_FONT_HEIGHT;
}

/* Gives an output to the digits or the matrix. */
static inline void max69xx_take_output(struct max69xx_display *display, unsigned int output)
{
	__set_bit(output, display->chip->reserved);
	__set_bit_le(output, display->own);
}

/* decode.c */
size_t max69xx_trim(const char *text, size_t length);
size_t max69xx_decode(const char *text, size_t length, u8 *chars);

/* font.c */
size_t max69xx_font_columns(const u8 *chars, size_t count, u8 *columns);

/* digits.c */
bool max69xx_digits_draw(const struct max69xx_digits *digits, struct seg7_conversion_map *font,
			 const u8 *chars, size_t length, size_t *position, void *lit);

/* matrix.c */
bool max69xx_matrix_draw(const struct max69xx_matrix *matrix, const u8 *columns, size_t length,
			 size_t *position, u8 *picture);
void max69xx_matrix_encode(const struct max69xx_matrix *matrix, const u8 *picture, void *lit);
void max69xx_matrix_decode(const struct max69xx_matrix *matrix, const void *lit, u8 *picture);

/* parse-digits.c */
int max69xx_parse_digits(struct max69xx_display *display);

/* parse-matrix.c */
int max69xx_parse_matrix(struct max69xx_display *display);

/* text.c; all but the first two need the display's lock */
int max69xx_text_init(struct max69xx_display *display);
void max69xx_text_start(struct max69xx_display *display);
int max69xx_text_set(struct max69xx_display *display, const char *message, size_t length);
bool max69xx_text_draw(struct max69xx_display *display);
void max69xx_text_move_to(struct max69xx_display *display, size_t position);
void max69xx_text_end(struct max69xx_display *display);

/* linedisp.c */
int max69xx_linedisp_register(struct max69xx_display *display);

/* files.c */
int max69xx_add_files(struct max69xx_display *display);

#endif /* __MAX69XX_DISPLAY_INTERNAL_H */
