// SPDX-License-Identifier: GPL-2.0-only
/*
 * Draws what the chips' outputs show. On a terminal the drawing is in colour and is cut to
 * the terminal's size. Anywhere else it is plain text.
 */

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/param.h>
#include <unistd.h>

#include "panel.h"

#define LABEL_WIDTH	9
#define MOST_DARK_LEDS	32
#define DIGIT_WIDTH	8
#define DIGIT_ROWS	5
#define MIX		" ███"
#define MIX_WIDTH	4

struct color {
	int red, green, blue;
};

/* By LED_COLOR_ID. */
static const struct color colors[COLOR_IDS] = {
	{ 255, 255, 255 }, { 255, 0, 0 }, { 0, 255, 0 }, { 0, 64, 255 }, { 255, 176, 0 },
	{ 160, 64, 255 }, { 255, 255, 0 }, { 128, 0, 0 }, { 255, 255, 255 }, { 255, 255, 255 },
	{ 160, 32, 240 }, { 255, 128, 0 }, { 255, 128, 192 }, { 0, 255, 255 }, { 160, 255, 0 },
};

/* The lines that tell of a row of LEDs. */
enum led_line { NUMBERS, LIGHTS, PERCENTAGES, LED_LINES };

bool fancy;
static int width;
/* A frame is drawn here first, so that it can be cut to the terminal's height. */
static FILE *out;

/* Return: an output's light, in thousandths of the most that its chip gives. */
static int strength(const struct chip *chip, struct sim_light light)
{
	int most = chip->family == FAMILY_MAX6946 ? 16 : 1;

	return light.amount > most ? 1000 : 1000 * light.duty * light.amount / (most * chip->full);
}

/* The eye's response is nearer to the square root of the light than to the light. */
static int perceived(int thousandths)
{
	int root = 0;

	while (root * root < thousandths * 1000)
		root += 10;

	return root;
}

static void add_light(struct color *sum, struct color color, int thousandths)
{
	int share = perceived(thousandths);

	sum->red += color.red * share / 1000;
	sum->green += color.green * share / 1000;
	sum->blue += color.blue * share / 1000;
}

static int channel(int value)
{
	return value > 255 ? 255 : 40 + value * 215 / 255;
}

static void paint(struct color color, const char *shape)
{
	fprintf(out, "\033[38;2;%d;%d;%dm%s\033[m", channel(color.red), channel(color.green),
		channel(color.blue), shape);
}

static void draw_light(const struct view *view, const struct sim_light *lights, int output,
		       const char *shape, const char *plain)
{
	int thousandths = strength(view->chip, lights[output]);
	struct color color = { };

	add_light(&color, colors[view->color[output]], thousandths);
	if (fancy)
		paint(color, shape);
	else
		fprintf(out, "%*s", (int)strlen(plain), lights[output].duty ? plain : "");
}

static void draw_mixes(const struct view *view, const struct sim_light *lights, int column)
{
	const char *label = "  mix";
	int first, output;

	for (first = 0; first < view->chip->outputs; first++) {
		struct color mix = { };
		bool found = false;

		for (output = 0; output < view->chip->outputs; output++) {
			if (view->group[output] != first)
				continue;
			add_light(&mix, colors[view->color[output]],
				  strength(view->chip, lights[output]));
			found = true;
		}
		if (!found)
			continue;

		column += fprintf(out, "%s", label) + MIX_WIDTH;
		label = "";
		if (column > width)
			column = fprintf(out, "\n ") - 1 + MIX_WIDTH;
		paint(mix, MIX);
	}
}

/* Return: how many outputs are drawn on their own. Of very many, only the lit ones are. */
static int list_leds(const struct view *view, const struct sim_light *lights, short *leds)
{
	int count = 0, kept = 0, i;

	for (i = 0; i < view->chip->outputs; i++)
		if (!view->in_shape[i])
			leds[count++] = i;
	if (count <= MOST_DARK_LEDS)
		return count;

	for (i = 0; i < count; i++)
		if (lights[leds[i]].duty)
			leds[kept++] = leds[i];

	return kept;
}

static int led_width(const struct view *view)
{
	return view->chip->outputs > 1000 ? 5 : 4;
}

static void draw_led_line(const struct view *view, const struct sim_light *lights,
			  enum led_line line, const short *leds, int count)
{
	static const char *const labels[] = { "output ", "", "light %" };
	int size = led_width(view);

	fprintf(out, "%*s", LABEL_WIDTH, labels[line]);
	for (; count--; leds++)
		if (line == NUMBERS)
			fprintf(out, "%*d", size, *leds);
		else if (line == LIGHTS)
			draw_light(view, lights, *leds, text("%*s██", size - 2, ""), "");
		else if (lights[*leds].duty)
			fprintf(out, "%*d", size, (strength(view->chip, lights[*leds]) + 9) / 10);
		else
			fprintf(out, "%*s", size, ".");
}

/* Return: how many of @most things that are each @size wide fit after @margin, or 1. */
static int fitting(int most, int size, int margin)
{
	int count = (width - margin) / size;

	return count < 1 ? 1 : MIN(count, most);
}

static void draw_leds(const struct view *view, const struct sim_light *lights, const short *leds,
		      int count)
{
	int step = fitting(count, led_width(view), LABEL_WIDTH), first, line;

	for (first = 0; first < count; first += step) {
		for (line = 0; line < LED_LINES; line++) {
			if (line == LIGHTS && !fancy)
				continue;
			draw_led_line(view, lights, line, leds + first, MIN(step, count - first));
			fputc('\n', out);
		}
	}
}

static void draw_pixel_row(const struct view *view, const struct sim_light *lights,
			   const short *pixels, int count)
{
	fputs("  ", out);
	for (; count--; pixels++)
		if (fancy)
			draw_light(view, lights, *pixels, "● ", "");
		else
			fputs(lights[*pixels].duty ? "# " : ". ", out);
	fputc('\n', out);
}

static void draw_matrix(const struct view *view, const struct sim_light *lights)
{
	int step = fitting(view->band, 2, 2), first, row;

	for (first = 0; first < view->width; first += step) {
		if (first)
			fputc('\n', out);
		for (row = 0; row < view->height; row++)
			draw_pixel_row(view, lights, view->pixels + row * view->width + first,
				       MIN(step, view->width - first));
	}
}

static int digit_width(const struct digit *digit)
{
	return DIGIT_WIDTH + (digit->colon != NO_OUTPUT);
}

static void draw_digit_row(const struct view *view, const struct sim_light *lights,
			   const struct digit *digit, int row)
{
	/* For each row of a digit: its left, middle and right segment. */
	static const char rows[DIGIT_ROWS][4] = { " a ", "f b", " g ", "e c", " d " };
	static const char *const shapes[] = { "┃", "━━━━" };
	int i;

	for (i = 0; i < 3; i++)
		if (rows[row][i] == ' ')
			fputs(i == 1 ? "    " : " ", out);
		else
			draw_light(view, lights, digit->segments[rows[row][i] - 'a'],
				   shapes[i == 1], i == 1 ? "----" : "|");

	if (row == 4 && digit->point != NO_OUTPUT)
		draw_light(view, lights, digit->point, "● ", "o ");
	else if (row % 2 && digit->colon != NO_OUTPUT)
		draw_light(view, lights, digit->colon, " ●", " o");
	else
		fputs("  ", out);
	if (digit->colon != NO_OUTPUT)
		fputc(' ', out);
}

/* Return: whether there was room for the LEDs beside the last digit, and they are drawn. */
static bool draw_digits(const struct view *view, const struct sim_light *lights,
			const short *leds, int num_leds)
{
	const struct digit *first, *next, *digit, *end = view->digits + view->num_digits;
	bool beside = false;
	int column, row;

	for (first = view->digits; first < end; first = next) {
		column = 2 + digit_width(first);
		for (next = first + 1; next < end && column + digit_width(next) <= width; next++)
			column += digit_width(next);
		beside = fancy && num_leds && next == end &&
			 column + LABEL_WIDTH + num_leds * led_width(view) <= width;

		for (row = 0; row < DIGIT_ROWS; row++) {
			fputs("  ", out);
			for (digit = first; digit < next; digit++)
				draw_digit_row(view, lights, digit, row);
			if (beside && row < LED_LINES)
				draw_led_line(view, lights, row, leds, num_leds);
			fputc('\n', out);
		}
	}

	return beside;
}

static void draw(const struct view *view)
{
	struct sim_light lights[MAX_OUTPUTS];
	struct chip *chip = view->chip;
	short leds[MAX_OUTPUTS];
	int column, num_leds;

	look(chip, "outputs", lights);
	column = fprintf(out, "%s %s%s", chip->part, chip->device,
			 is_bound(chip) ? "" : " (no driver has it: see dmesg)");
	if (fancy)
		draw_mixes(view, lights, column);
	fputc('\n', out);

	num_leds = list_leds(view, lights, leds);
	draw_matrix(view, lights);
	if (!draw_digits(view, lights, leds, num_leds))
		draw_leds(view, lights, leds, num_leds);
}

static struct winsize terminal_size(void)
{
	struct winsize size;

	if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) || size.ws_row < 3 || !size.ws_col)
		size = (struct winsize){ .ws_row = 24, .ws_col = 80 };

	return size;
}

/* Puts at most @room lines of @frame where the last one was. The rest could not be redrawn. */
static void show(char *frame, int room)
{
	static int shown;
	int lines = 0;
	char *c;

	for (c = frame; *c; c++)
		lines += *c == '\n';

	if (shown)
		printf("\033[%dA", shown);
	/* A line that wrapped would push all later frames down. */
	fputs("\033[?7l", stdout);
	for (shown = 0; shown < (lines > room ? room - 1 : lines); shown++)
		printf("%s\033[K\n", strsep(&frame, "\n"));
	if (lines > room) {
		printf("(%d more lines; \"panel CHIP watch\" shows one chip)\033[K\n",
		       lines - shown);
		shown++;
	}
	fputs("\033[?7h\033[J", stdout);
}

/* With @live, on a terminal, the next frame will take this one's place. */
void draw_frame(struct view **views, int count, bool live)
{
	struct winsize size = terminal_size();
	size_t length;
	char *frame;
	int i;

	width = fancy ? size.ws_col : INT_MAX;
	out = open_memstream(&frame, &length);
	if (!out)
		die("there is no memory for a frame");
	for (i = 0; i < count; i++)
		draw(views[i]);
	fclose(out);

	if (fancy && live)
		show(frame, size.ws_row - 1);
	else
		fputs(frame, stdout);
	fflush(stdout);
	free(frame);
}
