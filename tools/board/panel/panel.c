// SPDX-License-Identifier: GPL-2.0-only
/*
 * panel, a program for the test board's shell. It draws what the simulated chips show, and
 * presses their keys and sets their input pins. This file handles the command line.
 */

#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "panel.h"

#define MAX_CHIPS	64
#define FRAME_MS	50
#define PRESS_STEPS	6
#define PRESS_STEP_MS	25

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

/* Without a terminal the frames follow each other, so there are fewer of them. */
static void watch(struct view **views, int count, int ms)
{
	struct pollfd enter = { .fd = ms < 0 ? STDIN_FILENO : -1, .events = POLLIN };
	__u64 end = now_ns() + ms * MS;
	char typed[64];

	do {
		draw_frame(views, count, ms);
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
		return !strcmp(chip->part, "max6959") || chip->family == FAMILY_MAX6946;
	if (!strcmp(verb, "blink"))
		return chip->family == FAMILY_MAX6964;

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
	static char frame_buffer[1 << 16];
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
	/* A frame leaves in one piece, so that Ctrl-C finds the terminal as it should be. */
	setvbuf(stdout, frame_buffer, _IOFBF, sizeof(frame_buffer));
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
