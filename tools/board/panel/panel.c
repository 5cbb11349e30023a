// SPDX-License-Identifier: GPL-2.0-only
/*
 * panel: draws what the board's chips show, and works their keys and inputs.
 */

#include <endian.h>
#include <glob.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "chips.h"

#define MAX_CHIPS	64
#define FRAME_MS	50
#define PRESS_STEPS	6
#define PRESS_STEP_MS	25
#define ROW_LEDS	32

static const char usage[] =
	"panel [CHIP]                 draw the chips, or one of them\n"
	"panel [CHIP] watch [MS]      keep drawing, until Enter or for that long\n"
	"panel [CHIP] press KEY       press and release KEY0..7 of a MAX6959\n"
	"panel [CHIP] key KEY 1|0     hold it down, or let it go\n"
	"panel [CHIP] input PORT 1|0  set an input of a MAX6946 or MAX6959\n"
	"panel [CHIP] blink 1|0       set the BLINK pin of a MAX6964\n"
	"panel CHIP rst|power 1|0     set RST, or the supply\n"
	"panel CHIP fail -1|0         unplug it from its bus, or plug it back in\n"
	"panel [CHIP] bus             count its bus traffic since the last count\n"
	"CHIP is a device or a part, as in 1-0020 or max6964.\n";

struct color {
	int red, green, blue;
};

/* By LED_COLOR_ID. */
static const struct color colors[] = {
	{ 255, 255, 255 }, { 255, 0, 0 }, { 0, 255, 0 }, { 0, 64, 255 }, { 255, 176, 0 },
	{ 160, 64, 255 }, { 255, 255, 0 }, { 128, 0, 0 }, { 255, 255, 255 }, { 255, 255, 255 },
	{ 160, 32, 240 }, { 255, 128, 0 }, { 255, 128, 192 }, { 0, 255, 255 }, { 160, 255, 0 },
};

#define AMBER		4
#define RED		1
#define NO_GROUP	(-1)

/**
 * struct view - a chip, and what the device tree says is on its outputs
 * @chip: the chip
 * @color: each output's colour
 * @group: the first output of the multi-led that each belongs to
 * @points: the SEG of each digit's point
 * @order: the digits from left to right
 */
struct view {
	struct chip *chip;
	unsigned char color[MAX_OUTPUTS];
	short group[MAX_OUTPUTS];
	unsigned int points[4];
	unsigned int order[4];
};

static bool fancy;
static int lines;

static bool is_display(const struct chip *chip)
{
	return !strncmp(chip->part, "max695", 6);
}

static int read_cells(const char *node, const char *property, unsigned int *cells, int size)
{
	const char *path = text("%s/%s", node, property);
	int count, i;

	count = exists(path) ? get_bytes(path, cells, size * sizeof(*cells)) / sizeof(*cells) : 0;
	for (i = 0; i < count; i++)
		cells[i] = be32toh(cells[i]);

	return count;
}

static void read_leds(struct view *view, const char *pattern, bool grouped)
{
	glob_t nodes;
	size_t n;

	if (glob(pattern, 0, NULL, &nodes))
		return;

	for (n = 0; n < nodes.gl_pathc; n++) {
		unsigned int outputs[32], color = AMBER, group = NO_GROUP;
		const char *node = nodes.gl_pathv[n];
		int count = read_cells(node, "led-sources", outputs, ARRAY_SIZE(outputs)) ?:
			    read_cells(node, "reg", outputs, 1);

		read_cells(node, "color", &color, 1);
		if (grouped)
			read_cells(node, "../reg", &group, 1);
		while (count--) {
			if (outputs[count] >= view->chip->outputs)
				continue;
			view->color[outputs[count]] = color < ARRAY_SIZE(colors) ? color : AMBER;
			view->group[outputs[count]] = group;
		}
	}
	globfree(&nodes);
}

static struct view *view_of(struct chip *chip)
{
	struct view *view = calloc(1, sizeof(*view));
	unsigned int digits[4] = { 0, 1, 2, 3 }, points[4];
	char node[128];
	int count, i;

	view->chip = chip;
	snprintf(node, sizeof(node), "%s/of_node", chip->sysfs);
	memset(view->color, is_display(chip) ? RED : AMBER, sizeof(view->color));
	memset(view->group, 0xff, sizeof(view->group));
	read_leds(view, text("%s/led@*", node), false);
	read_leds(view, text("%s/multi-led*/led@*", node), true);

	count = read_cells(node, "maxim,text-digits", digits, 4);
	for (i = 0; i < 4; i++) {
		view->order[i] = count == 4 ? digits[i] % 4 : i;
		view->points[i] = 255;
	}
	for (i = read_cells(node, "maxim,decimal-points", points, 4); i--;)
		view->points[digits[i] % 4] = points[i];

	return view;
}

/* Return: an output's light, in thousandths of the most that its chip gives. */
static int strength(const struct chip *chip, struct sim_light light)
{
	int most = strncmp(chip->part, "max694", 6) ? 1 : 16;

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
	printf("\033[38;2;%d;%d;%dm%s\033[m", channel(color.red), channel(color.green),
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
		printf("%*s", (int)strlen(plain), lights[output].duty ? plain : "");
}

static void end_line(void)
{
	fputs(fancy ? "\033[K\n" : "\n", stdout);
	lines++;
}

static void draw_mixes(const struct view *view, const struct sim_light *lights)
{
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
		if (found) {
			fputs("  mix ", stdout);
			paint(mix, "████");
		}
	}
}

static void draw_leds(const struct view *view, const struct sim_light *lights, int first, int count)
{
	int i;

	fputs("  output ", stdout);
	for (i = 0; i < count; i++)
		printf("%4d", first + i);
	end_line();

	if (fancy) {
		fputs("         ", stdout);
		for (i = first; i < first + count; i++)
			draw_light(view, lights, i, "  ██", "");
		draw_mixes(view, lights);
		end_line();
	}

	fputs("  light %", stdout);
	for (i = first; i < first + count; i++)
		if (lights[i].duty)
			printf("%4d", (strength(view->chip, lights[i]) + 9) / 10);
		else
			fputs("   .", stdout);
	end_line();
}

/* A chain is drawn as a sign, with a byte of its frame in each column. */
static void draw_chain(const struct view *view, const struct sim_light *lights)
{
	int columns = view->chip->outputs / 8, first, row, column;

	for (first = 0; first < columns; first += ROW_LEDS) {
		for (row = 0; row < 8; row++) {
			fputs("  ", stdout);
			for (column = first; column < columns && column < first + ROW_LEDS;
			     column++)
				if (fancy)
					draw_light(view, lights, 8 * column + row, "● ", "");
				else
					fputs(lights[8 * column + row].duty ? "# " : ". ", stdout);
			end_line();
		}
	}
}

static void draw_display(const struct view *view, const struct sim_light *lights)
{
	/* For each row of a digit: its left, middle and right segment. */
	static const char rows[5][4] = { " a ", "f b", " g ", "e c", " d " };
	static const char *const shapes[] = { "┃", "━━━━" };
	int row, digit, i;

	for (row = 0; row < 5; row++) {
		fputs("  ", stdout);
		for (digit = 0; digit < 4; digit++) {
			unsigned int point = view->points[view->order[digit]];

			for (i = 0; i < 3; i++)
				if (rows[row][i] == ' ')
					fputs(i == 1 ? "    " : " ", stdout);
				else
					draw_light(view, lights,
						   7 * view->order[digit] + rows[row][i] - 'a',
						   shapes[i == 1], i == 1 ? "----" : "|");
			if (row == 4 && point < 8)
				draw_light(view, lights, 28 + point, "● ", "o ");
			else
				fputs("  ", stdout);
		}
		end_line();
	}
	draw_leds(view, lights, 28, 8);
}

static void draw(const struct view *view)
{
	struct sim_light lights[MAX_OUTPUTS];
	struct chip *chip = view->chip;

	look(chip, "outputs", lights);
	printf("%s %s%s", chip->part, chip->device,
	       is_bound(chip) ? "" : " (no driver has it: see dmesg)");
	end_line();

	if (is_display(chip))
		draw_display(view, lights);
	else if (chip->outputs > 17)
		draw_chain(view, lights);
	else
		draw_leds(view, lights, 0, chip->outputs);
}

/* Without a terminal the frames follow each other, so there are fewer of them. */
static void watch(struct view **views, int count, int ms)
{
	struct pollfd enter = { .fd = ms < 0 ? STDIN_FILENO : -1, .events = POLLIN };
	__u64 end = now_ns() + ms * MS;
	char typed[64];
	int i;

	do {
		if (fancy && lines)
			printf("\033[%dA", lines);
		lines = 0;
		for (i = 0; i < count; i++)
			draw(views[i]);
		fflush(stdout);
	} while (ms && !poll(&enter, 1, fancy ? FRAME_MS : 9 * FRAME_MS) &&
		 (ms < 0 || now_ns() < end));

	if (enter.revents && read(STDIN_FILENO, typed, sizeof(typed)) < 0)
		perror("panel");
}

static bool suits(const struct chip *chip, const char *verb)
{
	if (!strcmp(verb, "press") || !strcmp(verb, "key"))
		return !strcmp(chip->part, "max6959");
	if (!strcmp(verb, "input"))
		return !strcmp(chip->part, "max6959") || !strncmp(chip->part, "max694", 6);
	if (!strcmp(verb, "blink"))
		return !strcmp(chip->part, "max6964") || !strcmp(chip->part, "max6965");

	return true;
}

/* In short sleeps, so that the chip gets to look at its keys however late they end. */
static int finish_press(struct chip *chip, const char *key)
{
	int step;

	for (step = 0; step < 2 * PRESS_STEPS; step++) {
		if (step == PRESS_STEPS)
			sim(chip, "key %s 0", key);
		sleep_ms(PRESS_STEP_MS);
	}

	return 0;
}

static int command(struct chip *chip, char **words)
{
	char line[200] = "";

	if (!strcmp(words[0], "bus")) {
		printf("%s %s: %llu bytes in %llu transactions\n", chip->part, chip->device,
		       stats(chip).bytes, stats(chip).transfers);
		return try_sim(chip, "clear");
	}

	if (!strcmp(words[0], "press") && words[1])
		return try_sim(chip, "key %s 1", words[1]) ?: finish_press(chip, words[1]);

	for (; *words; words++)
		snprintf(line + strlen(line), sizeof(line) - strlen(line), "%s ", *words);

	return try_sim(chip, "%s", line);
}

static int compare_views(const void *a, const void *b)
{
	return strcmp((*(struct view **)a)->chip->device, (*(struct view **)b)->chip->device);
}

int main(int argc, char **argv)
{
	const char *name = NULL, *verb;
	struct view *views[MAX_CHIPS];
	struct chip *chip;
	int count = 0, index;

	argv++;
	if (*argv && (strpbrk(*argv, "0123456789")))
		name = *argv++;
	verb = *argv ?: "draw";
	if (!strcmp(verb, "help") || *verb == '-')
		return fputs(usage, stdout) < 0;

	fancy = isatty(STDOUT_FILENO) && !exists("/job/plain");
	settle();
	for (index = 0; count < MAX_CHIPS && (chip = chip_at(index)); index++)
		if ((!name || !strcmp(name, chip->device) || !strcmp(name, chip->part)) &&
		    suits(chip, verb))
			views[count++] = view_of(chip);
	qsort(views, count, sizeof(*views), compare_views);

	if (!count) {
		fprintf(stderr, "panel: the board has no chip%s%s%s\n", name ? " " : "", name ?: "",
			*argv ? " for that" : "");
	} else if (!strcmp(verb, "draw") || !strcmp(verb, "watch")) {
		watch(views, count, *verb == 'd' ? 0 : argv[1] ? atoi(argv[1]) : -1);
		return 0;
	} else if (count > 1) {
		fprintf(stderr, "panel: name a chip, as in \"panel %s %s ...\"\n",
			views[0]->chip->device, verb);
	} else if (command(views[0]->chip, argv)) {
		fprintf(stderr, "panel: that is no command; these are:\n%s", usage);
	} else {
		return 0;
	}

	return 1;
}
