// SPDX-License-Identifier: GPL-2.0-only
/*
 * A zone's message: taking a new one, drawing it, and moving it by a step.
 *
 * These functions change only the wanted state. The caller must request the flush, and call
 * max69xx_scroll_update() for the timer.
 */

#include <linux/ctype.h>
#include <linux/device.h>
#include <linux/ktime.h>
#include <linux/minmax.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "internal.h"

#define MAX69XX_DIGIT_STEP_MS	500
/* This moves about three characters a second. */
#define MAX69XX_COLUMN_STEP_MS	60
/* How long a text that repeats stands on a matrix, so that its beginning can be read. */
#define MAX69XX_FIRST_STEP_MS	1000U

static SEG7_DEFAULT_MAP(max69xx_default_font);

void max69xx_text_init(struct max69xx_zone *zone)
{
	struct max69xx_text *text = &zone->text;

	text->font = max69xx_default_font;
	text->step_ms = zone->area.width ? MAX69XX_COLUMN_STEP_MS : MAX69XX_DIGIT_STEP_MS;
	text->align = zone->area.width ? MAX69XX_ALIGN_CENTER : MAX69XX_ALIGN_LEFT;
}

/* Draws the text at its present position, if the zone shows a text. */
void max69xx_text_draw(struct max69xx_zone *zone)
{
	struct max69xx_display *display = zone->display;
	struct max69xx_text *text = &zone->text;
	struct max69xx_layout layout = { text->align, !text->passes, text->position };

	if (!text->message)
		return;

	if (zone->area.width) {
		text->too_long = max69xx_matrix_draw(&display->matrix, &zone->area, text->symbols,
						     text->num_symbols, &layout, display->canvas);
		max69xx_matrix_encode(&display->matrix, display->canvas, display->lit);
	} else {
		memset(display->lit, 0, max69xx_frame_size(display));
		text->too_long = max69xx_digits_draw(&zone->digits, &text->font, text->symbols,
						     text->num_symbols, &layout, display->lit);
	}
	text->next_position = layout.position;

	max69xx_outputs_written(display->chip, zone->outputs, display->lit, false);
}

/* Return: the position at which only the first column or character shows, at the right edge. */
static int max69xx_entry_position(const struct max69xx_zone *zone)
{
	return 1 - (int)(zone->area.width ?: zone->digits.count);
}

/*
 * Shows the text from its beginning. With a count of passes it enters from the right, unless
 * scroll_step_ms is 0. Otherwise it starts at the left edge.
 */
void max69xx_text_restart(struct max69xx_zone *zone)
{
	struct max69xx_text *text = &zone->text;
	unsigned int first_ms = text->step_ms;

	if (zone->area.width && !text->passes)
		first_ms = max(first_ms, MAX69XX_FIRST_STEP_MS);

	text->due = ktime_add_ms(ktime_get(), first_ms);
	text->passes_left = text->passes;
	text->position = text->passes && text->step_ms ? max69xx_entry_position(zone) : 0;
	max69xx_text_draw(zone);
}

/* Moves a text that is too long by one column or digit. */
void max69xx_text_step(struct max69xx_zone *zone)
{
	struct max69xx_text *text = &zone->text;

	if (text->position >= text->num_symbols && text->passes)
		text->position = max69xx_entry_position(zone);
	else
		text->position = text->next_position;

	/* A pass ends when the last symbol has left. After the last pass the zone stays blank. */
	if (text->position >= text->num_symbols && text->passes && !--text->passes_left)
		text->num_symbols = 0;

	max69xx_text_draw(zone);
}

static bool max69xx_overlaps(const struct max69xx_zone *zone, const __le64 *outputs)
{
	unsigned int i;

	for (i = 0; i < max69xx_num_words(zone->display->chip); i++)
		if (zone->outputs[i] & outputs[i])
			return true;

	return false;
}

/*
 * Ends the text of each zone that has any of @outputs, because a newer write takes them.
 * What such a zone shows on its other outputs stays there.
 *
 * Return: whether any text has ended.
 */
bool max69xx_end_texts(struct max69xx_display *display, const __le64 *outputs)
{
	struct max69xx_zone *zone;
	bool any = false;

	list_for_each_entry(zone, &display->zones, node) {
		struct max69xx_text *text = &zone->text;

		if (!text->message || !max69xx_overlaps(zone, outputs))
			continue;

		kvfree(text->message);
		text->message = NULL;
		text->length = 0;
		text->too_long = false;
		any = true;
	}

	return any;
}

static size_t max69xx_count_digits(const char *text, size_t length)
{
	size_t count = 0;

	while (count < length && isdigit(text[count]))
		count++;

	return count;
}

/* Return: whether two texts are equal but for their numbers, which may differ in length too. */
static bool max69xx_only_numbers_differ(const char *a, size_t a_left, const char *b, size_t b_left)
{
	while (a_left && b_left) {
		size_t a_step = max69xx_count_digits(a, a_left);
		size_t b_step = max69xx_count_digits(b, b_left);

		if (!a_step || !b_step) {
			if (*a != *b)
				return false;
			a_step = 1;
			b_step = 1;
		}
		a += a_step;
		a_left -= a_step;
		b += b_step;
		b_left -= b_step;
	}

	return !a_left && !b_left;
}

/* Turns @message into the zone's symbols, or only counts them if @symbols is NULL. */
static int max69xx_make_symbols(const struct max69xx_zone *zone, const char *message, size_t length,
				unsigned int style, u8 *symbols, u32 *missing)
{
	if (zone->area.width)
		return max69xx_font_columns(message, length, style, symbols, missing);

	return max69xx_digits_chars(message, length, symbols, missing);
}

/* Narrow digits are used only where they keep a text from scrolling. */
static unsigned int max69xx_choose_style(const struct max69xx_area *area, const char *message,
					 size_t length)
{
	unsigned int style = area->height > MAX69XX_FONT_HEIGHT ? MAX69XX_FONT_DESCENDERS : 0;
	unsigned int narrow = style | MAX69XX_FONT_NARROW;
	u32 missing;

	if (area->width &&
	    max69xx_font_columns(message, length, narrow, NULL, &missing) <= area->width &&
	    max69xx_font_columns(message, length, style, NULL, &missing) > area->width)
		return narrow;

	return style;
}

/* Return: the length of @text up to the end of its first number, or all of it without one. */
static size_t max69xx_through_number(const char *text, size_t length)
{
	size_t count = 0;

	while (count < length && !isdigit(text[count]))
		count++;

	return count + max69xx_count_digits(text + count, length - count);
}

/*
 * Return: the position in @message, of @count columns, that shows the same part as the old
 * text does now. If a number to the left of the display has changed its length, the position
 * moves by the same amount.
 */
static int max69xx_continued_position(const struct max69xx_text *text, const char *message,
				      size_t length, unsigned int style, int count)
{
	int position = text->position, passed = 0;
	size_t old_done = 0, new_done = 0;
	u32 missing;

	while (old_done < text->length) {
		const char *old = text->message + old_done, *new = message + new_done;
		size_t old_piece = max69xx_through_number(old, text->length - old_done);
		size_t new_piece = max69xx_through_number(new, length - new_done);
		int old_columns = max69xx_font_columns(old, old_piece, style, NULL, &missing);

		/* A dark column follows each piece. */
		passed += old_columns + 1;
		if (passed > text->position + 1)
			break;

		position -= old_columns;
		position += max69xx_font_columns(new, new_piece, style, NULL, &missing);
		old_done += old_piece;
		new_done += new_piece;
	}

	/*
	 * Only max69xx_text_step() counts a pass as ended. So keep the position before the end
	 * of the new text, unless the old text had reached its end already.
	 */
	if (text->passes)
		return text->position < text->num_symbols ? min(position, count - 1) : count;

	return position % (count + MAX69XX_SCROLL_GAP);
}

static void max69xx_log_missing(struct device *dev, u32 missing)
{
	if (missing == MAX69XX_NOT_UTF8)
		dev_notice_ratelimited(dev, "message: the text is not UTF-8\n");
	else if (missing)
		dev_notice_ratelimited(dev, "message: no glyph for U+%04X\n", missing);
}

/*
 * Shows a new message. Programs often repeat their write, so writing the text that is already
 * scrolling changes nothing. On a matrix, a text that differs only in its numbers continues
 * from the same position.
 *
 * Return: 0 or -ENOMEM.
 */
int max69xx_text_set(struct max69xx_zone *zone, const char *message, size_t length)
{
	struct max69xx_text *text = &zone->text;
	bool continues = max69xx_is_scrolling(text);
	unsigned int style;
	u32 missing;
	char *copy;
	int count;

	length = max69xx_trim(message, length);
	if (continues && length == text->length && !memcmp(message, text->message, length))
		return 0;

	style = max69xx_choose_style(&zone->area, message, length);
	count = max69xx_make_symbols(zone, message, length, style, NULL, &missing);
	max69xx_log_missing(zone->display->chip->dev, missing);

	/* One allocation holds the message and then its symbols. */
	copy = kvmalloc(length + count, GFP_KERNEL);
	if (!copy)
		return -ENOMEM;

	continues = continues && zone->area.width &&
		    max69xx_only_numbers_differ(message, length, text->message, text->length);
	if (continues)
		text->position = max69xx_continued_position(text, message, length, style, count);

	max69xx_end_texts(zone->display, zone->outputs);
	text->message = memcpy(copy, message, length);
	text->length = length;
	text->symbols = (u8 *)copy + length;
	text->num_symbols = max69xx_make_symbols(zone, copy, length, style, text->symbols,
						 &missing);

	if (continues)
		max69xx_text_draw(zone);
	else
		max69xx_text_restart(zone);

	return 0;
}
