/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the files of the display library share.
 *
 * A chip has one display, which is made of zones. The first zone is the whole display, and
 * has its files in the chip's own directory. Each zone-* node adds another zone.
 */

#ifndef __MAX69XX_DISPLAY_INTERNAL_H
#define __MAX69XX_DISPLAY_INTERNAL_H

#include <linux/bitops.h>
#include <linux/hrtimer.h>
#include <linux/limits.h>
#include <linux/list.h>
#include <linux/map_to_7segment.h>
#include <linux/math.h>
#include <linux/max69xx/description.h>
#include <linux/max69xx/display.h>
#include <linux/max69xx/wanted.h>
#include <linux/mutex.h>
#include <linux/workqueue.h>

#include "characters.h"

struct attribute_group;
struct kernfs_node;

#define MAX69XX_TEXT_DIGITS	"maxim,text-digits"
#define MAX69XX_SEGMENT_ORDER	"maxim,segment-order"

#define MAX69XX_NO_OUTPUT	U16_MAX
/* The dark columns between a text that scrolls for ever and its repetition. */
#define MAX69XX_SCROLL_GAP	8

/**
 * struct max69xx_digit - a digit that shows text
 * @first: its first output
 * @point: the output of its decimal point, or MAX69XX_NO_OUTPUT
 * @colon: the output of the colon after it, or MAX69XX_NO_OUTPUT
 */
struct max69xx_digit {
	u16 first;
	u16 point;
	u16 colon;
};

/**
 * struct max69xx_digits - a row of digits
 * @count: how many digits there are, which may be 0
 * @digit: the digits, from the left
 * @order: the output of each of the segments a to g, counted from a digit's first output
 */
struct max69xx_digits {
	unsigned int count;
	struct max69xx_digit *digit;
	u8 order[MAX69XX_SEGMENTS];
};

enum max69xx_wiring {
	MAX69XX_WIRED_IRREGULARLY,
	MAX69XX_WIRED_BY_ROWS,
	MAX69XX_WIRED_BY_COLUMNS,
};

/**
 * struct max69xx_tile - how 64 consecutive outputs get their pixels from a picture
 * @wiring: by rows, each eight outputs show one of the bytes of @source. By columns, they
 *	show one bit of all those bytes. Otherwise each pixel is looked up singly.
 * @source: the indexes of eight bytes of the picture
 * @mirrored: 0xff for each of those bytes whose bits are used in the reverse order
 */
struct max69xx_tile {
	enum max69xx_wiring wiring;
	u16 source[BITS_PER_BYTE];
	u64 mirrored;
};

/**
 * struct max69xx_matrix - a matrix of LEDs
 * @width: its LEDs from left to right, or 0 if the chip has no matrix
 * @height: its LEDs from top to bottom
 * @pixel: for each output, its bit in a picture. The array is padded to a multiple of 64.
 * @tiles: for each 64 outputs, how to fetch their pixels by whole bytes, which is faster
 */
struct max69xx_matrix {
	u32 width;
	u32 height;
	u16 *pixel;
	struct max69xx_tile *tiles;
};

/* A rectangle of a matrix, as seen from the front. */
struct max69xx_area {
	u32 x;
	u32 y;
	u32 width;
	u32 height;
};

enum max69xx_align {
	MAX69XX_ALIGN_LEFT,
	MAX69XX_ALIGN_CENTER,
	MAX69XX_ALIGN_RIGHT,
};

/**
 * struct max69xx_layout - where a text is drawn
 * @align: the place of a text that fits
 * @repeats: if set, a text that is too long is followed by itself. If not, blanks follow it.
 * @position: the character or column of such a text that is at the left edge. It is
 *	negative while a text that does not repeat enters from the right.
 */
struct max69xx_layout {
	enum max69xx_align align;
	bool repeats;
	int position;
};

/**
 * struct max69xx_text - a zone's message, and how far it has scrolled
 * @message: the text as it was written; NULL while the outputs show something else
 * @length: its length in bytes
 * @symbols: its characters for digits, or its columns for a matrix
 * @num_symbols: how many there are. It becomes 0 when the text has made its last pass.
 * @too_long: the symbols do not fit, and so have to scroll
 * @position: the position that shows; see struct max69xx_layout
 * @next_position: the position after the next step
 * @passes_left: how many passes have yet to end, the present one included
 * @due: when the next step is due
 * @step_ms: the file scroll_step_ms
 * @passes: the file scroll_passes
 * @align: the file align
 * @font: the file map_seg7
 * @scrolling: the file scrolling
 * @scrolling_node: that file's node, for waking the programs that poll it
 */
struct max69xx_text {
	char *message;
	size_t length;
	u8 *symbols;
	int num_symbols;
	bool too_long;
	int position;
	int next_position;
	unsigned int passes_left;
	ktime_t due;

	unsigned int step_ms;
	unsigned int passes;
	enum max69xx_align align;
	struct seg7_conversion_map font;
	bool scrolling;
	struct kernfs_node *scrolling_node;
};

/**
 * struct max69xx_zone - the whole display, or a part of it that has files of its own
 * @display: the display that it belongs to
 * @node: in the display's list of zones
 * @fwnode: the node that describes it
 * @area: its part of the matrix; all 0 if it has none
 * @digits: its digits, if it has no area
 * @text: its text. The display's lock guards this and the next three members.
 * @partial: the first bytes of a picture that has not all arrived
 * @num_partial: how many bytes have arrived
 * @num_begun: counts the pictures that began in pieces; see max69xx_picture_number_of()
 * @outputs: the outputs of @area or @digits, a bit each
 */
struct max69xx_zone {
	struct max69xx_display *display;
	struct list_head node;
	struct fwnode_handle *fwnode;
	struct max69xx_area area;
	struct max69xx_digits digits;

	struct max69xx_text text;
	u8 *partial;
	size_t num_partial;
	unsigned long num_begun;

	__le64 outputs[];
};

/**
 * struct max69xx_display - a chip's display
 * @chip: the chip
 * @info: what the chip's driver says of its outputs
 * @matrix: the matrix, if the chip has one
 * @all: all the chip's outputs, a bit each
 * @zones: the whole display, and then the zones that have nodes of their own
 * @lock: guards @lit, @canvas and what changes in the zones
 * @lit: room for the values of the outputs
 * @canvas: room for a picture of the whole matrix
 * @scroll_timer: fires when the next step of any zone is due
 * @scroll_work: makes the steps that are due
 * @rest_ends: no step is made before this time, so that a slow bus is left idle in between
 */
struct max69xx_display {
	struct max69xx_chip *chip;
	const struct max69xx_display_info *info;
	struct max69xx_matrix matrix;
	__le64 *all;
	struct list_head zones;

	struct mutex lock; /* taken before the chip's bus lock */
	__le64 *lit;
	u8 *canvas;
	struct hrtimer scroll_timer;
	struct work_struct scroll_work;
	ktime_t rest_ends;
};

static inline struct max69xx_zone *max69xx_whole(const struct max69xx_display *display)
{
	return list_first_entry(&display->zones, struct max69xx_zone, node);
}

/* Return: how many 64-bit words hold a bit for each of the chip's outputs. */
static inline unsigned int max69xx_num_words(const struct max69xx_chip *chip)
{
	return DIV_ROUND_UP(chip->num_outputs, MAX69XX_MASK_PINS);
}

static inline size_t max69xx_frame_size(const struct max69xx_display *display)
{
	return BITS_TO_BYTES(display->chip->num_outputs);
}

static inline size_t max69xx_picture_size(unsigned int width, unsigned int height)
{
	return BITS_TO_BYTES(width) * height;
}

/*
 * Return: the number of a pixel's bit in a picture of that @width. Each row is padded to
 * whole bytes, and the leftmost pixel of a byte is in its highest bit.
 */
static inline unsigned int max69xx_pixel(unsigned int width, unsigned int x, unsigned int y)
{
	return y * round_up(width, BITS_PER_BYTE) + (x ^ (BITS_PER_BYTE - 1));
}

/* test_bit() would need a picture that is aligned to a long. */
static inline u64 max69xx_is_lit(const u8 *picture, unsigned int pixel)
{
	return picture[pixel / BITS_PER_BYTE] >> pixel % BITS_PER_BYTE & 1;
}

static inline void max69xx_light(u8 *picture, unsigned int pixel)
{
	picture[pixel / BITS_PER_BYTE] |= BIT(pixel % BITS_PER_BYTE);
}

/* Exchanges each bit of @mask in @bits with the bit that is @distance above it. */
static inline u64 max69xx_swap_bits(u64 bits, u64 mask, unsigned int distance)
{
	u64 differ = (bits ^ bits >> distance) & mask;

	return bits ^ differ ^ differ << distance;
}

/* Turns eight rows of eight bits into columns: bit j of byte i becomes bit i of byte j. */
static inline u64 max69xx_transpose(u64 bits)
{
	bits = max69xx_swap_bits(bits, 0x00aa00aa00aa00aaULL, 7);
	bits = max69xx_swap_bits(bits, 0x0000cccc0000ccccULL, 14);

	return max69xx_swap_bits(bits, 0x00000000f0f0f0f0ULL, 28);
}

static inline bool max69xx_has_text(const struct max69xx_zone *zone)
{
	return zone->digits.count || zone->area.height >= MAX69XX_FONT_HEIGHT;
}

static inline bool max69xx_is_scrolling(const struct max69xx_text *text)
{
	return text->too_long && text->step_ms;
}

/* Gives an output to a zone, so that it can be neither a GPIO line nor a default LED. */
static inline void max69xx_take_output(struct max69xx_zone *zone, unsigned int output)
{
	__set_bit(output, zone->display->chip->reserved);
	__set_bit_le(output, zone->outputs);
}

/* Takes the lock for a user, who may have to wait for a slow bus. Return: 0 or -ERESTARTSYS. */
static inline int max69xx_display_lock(struct max69xx_display *display)
{
	return mutex_lock_interruptible(&display->lock) ? -ERESTARTSYS : 0;
}

/* Each file calls only functions of the files that are listed above it. */

/* digits.c */
bool max69xx_digits_draw(const struct max69xx_digits *digits, struct seg7_conversion_map *font,
			 const u8 *chars, int length, struct max69xx_layout *layout, void *lit);

/* matrix.c */
bool max69xx_matrix_draw(const struct max69xx_matrix *matrix, const struct max69xx_area *area,
			 const u8 *columns, int length, struct max69xx_layout *layout, u8 *canvas);
void max69xx_area_paste(const struct max69xx_matrix *matrix, const struct max69xx_area *area,
			const u8 *picture, u8 *canvas);
void max69xx_area_copy(const struct max69xx_matrix *matrix, const struct max69xx_area *area,
		       const u8 *canvas, u8 *picture);

/* wiring.c */
void max69xx_find_tile_wirings(struct max69xx_matrix *matrix);
void max69xx_matrix_encode(const struct max69xx_matrix *matrix, const u8 *picture, __le64 *lit);
void max69xx_matrix_decode(const struct max69xx_matrix *matrix, const void *lit, u8 *picture);

/* signature.c */
const char *max69xx_image_format(const char *bytes, size_t count);

/* text.c; all but max69xx_text_init() need the display's lock */
void max69xx_text_init(struct max69xx_zone *zone);
bool max69xx_end_texts(struct max69xx_display *display, const __le64 *outputs);
int max69xx_text_set(struct max69xx_zone *zone, const char *message, size_t length);
void max69xx_text_draw(struct max69xx_zone *zone);
void max69xx_text_restart(struct max69xx_zone *zone);
void max69xx_text_step(struct max69xx_zone *zone);

/* scroll.c */
int max69xx_scroll_init(struct max69xx_display *display);
void max69xx_scroll_update(struct max69xx_display *display);

/* devices.c */
struct max69xx_zone *max69xx_zone_of(struct device *dev);
int max69xx_add_linedisp(struct max69xx_zone *zone, const struct attribute_group **groups);
struct device *max69xx_add_zone_device(struct max69xx_zone *zone,
				       const struct attribute_group **groups);

/* text-files.c */
extern const struct attribute_group max69xx_linedisp_group;
extern const struct attribute_group max69xx_scroll_group;

/* files.c */
int max69xx_add_files(struct max69xx_display *display);

/* parse-digits.c */
int max69xx_parse_digits(struct max69xx_zone *zone);

/* parse-matrix.c */
int max69xx_parse_matrix(struct max69xx_display *display);

/* parse-zones.c */
int max69xx_parse_zones(struct max69xx_display *display);

#endif /* __MAX69XX_DISPLAY_INTERNAL_H */
