// SPDX-License-Identifier: GPL-2.0-only
/*
 * A display's message, and its scrolling.
 */

#include <linux/device.h>
#include <linux/jiffies.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "internal.h"

#define MAX69XX_DIGIT_STEP_MS	500
/* About three characters a second. */
#define MAX69XX_COLUMN_STEP_MS	60

static SEG7_DEFAULT_MAP(max69xx_default_font);

/* Return: whether the text is too long for the display. */
bool max69xx_text_draw(struct max69xx_display *display)
{
	struct max69xx_text *text = &display->text;
	bool scrolls;

	if (!text->message)
		return false;

	text->next_position = text->position;
	if (display->matrix.width) {
		scrolls = max69xx_matrix_draw(&display->matrix, text->symbols, text->num_symbols,
					      &text->next_position, display->canvas);
		max69xx_matrix_encode(&display->matrix, display->canvas, display->lit);
	} else {
		memset(display->lit, 0, max69xx_frame_size(display));
		scrolls = max69xx_digits_draw(&display->digits, &text->font, text->symbols,
					      text->num_symbols, &text->next_position,
					      display->lit);
	}
	max69xx_outputs_written(display->chip, display->own, display->lit, false);

	return scrolls;
}

/* The next step is due one step after @since. */
static void max69xx_text_step(struct max69xx_display *display, size_t position, unsigned long since)
{
	struct max69xx_text *text = &display->text;
	unsigned long now = jiffies;

	text->position = position;
	if (!max69xx_text_draw(display) || !text->step) {
		cancel_delayed_work(&text->work);
		return;
	}

	/* Steps that a suspend has missed are not made up for. */
	text->due = (time_before(now, since + text->step) ? since : now) + text->step;
	mod_delayed_work(system_freezable_wq, &text->work, text->due - now);
}

void max69xx_text_move_to(struct max69xx_display *display, size_t position)
{
	max69xx_text_step(display, position, jiffies);
	max69xx_request_flush(display->chip);
}

/*
 * A step is flushed here, at an ordinary priority, so that a slow bus slows the scroll down
 * and other programs get their share of the CPU. After a flush that took longer than a
 * step, the bus is left free for as long again.
 */
static void max69xx_text_scroll(struct work_struct *work)
{
	struct max69xx_display *display = container_of(work, typeof(*display), text.work.work);
	struct max69xx_text *text = &display->text;
	unsigned long took;

	/* A writer may have got the lock first, and begun another message. */
	mutex_lock(&display->lock);
	if (text->step && time_after_eq(jiffies, text->due))
		max69xx_text_step(display, text->next_position, text->due);
	mutex_unlock(&display->lock);

	took = nsecs_to_jiffies(max69xx_run_flush(display->chip));

	guard(mutex)(&display->lock);

	if (text->message && text->step && took >= text->step) {
		text->due = jiffies + took;
		mod_delayed_work(system_freezable_wq, &text->work, took);
	}
}

/* Leaves the outputs to a picture or a frame. A step that is due finds nothing to draw. */
void max69xx_text_end(struct max69xx_display *display)
{
	kvfree(display->text.message);
	display->text.message = NULL;
	display->text.length = 0;
}

int max69xx_text_set(struct max69xx_display *display, const char *message, size_t length)
{
	struct max69xx_text *text = &display->text;
	char *copy;

	/* The message, its characters, and for a matrix their columns. */
	length = max69xx_trim(message, length);
	copy = kvmalloc_array(display->matrix.width ? 2 + MAX69XX_FONT_PITCH : 2, length,
			      GFP_KERNEL);
	if (!copy)
		return -ENOMEM;

	max69xx_text_end(display);
	text->message = memcpy(copy, message, length);
	text->length = length;
	text->symbols = (u8 *)copy + length;
	text->num_symbols = max69xx_decode(copy, length, text->symbols);
	if (display->matrix.width) {
		text->num_symbols = max69xx_font_columns(text->symbols, text->num_symbols,
							 text->symbols + length);
		text->symbols += length;
	}
	max69xx_text_move_to(display, 0);

	return 0;
}

static void max69xx_text_exit(void *data)
{
	struct max69xx_display *display = data;

	cancel_delayed_work_sync(&display->text.work);
	max69xx_text_end(display);
}

int max69xx_text_init(struct max69xx_display *display)
{
	struct max69xx_text *text = &display->text;

	text->font = max69xx_default_font;
	INIT_DELAYED_WORK(&text->work, max69xx_text_scroll);

	return devm_add_action(display->chip->dev, max69xx_text_exit, display);
}

/* The default message holds still until the chip shows it. */
void max69xx_text_start(struct max69xx_display *display)
{
	struct max69xx_text *text = &display->text;

	guard(mutex)(&display->lock);

	text->step = msecs_to_jiffies(display->matrix.width ? MAX69XX_COLUMN_STEP_MS :
							      MAX69XX_DIGIT_STEP_MS);
	if (text->next_position)
		max69xx_text_move_to(display, 0);
}
