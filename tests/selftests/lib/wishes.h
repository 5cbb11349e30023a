/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What a user has asked of one of the chips in everything.dtso, and whether the
 * chip shows it. Follows the manual, not the drivers.
 */

#ifndef __WISHES_H
#define __WISHES_H

#include "board.h"

#define NUM_LEDS	5
#define MOST_OUTPUTS	128
#define TEXT_DIGITS	2
/* The outputs that are GPIO lines 4 and 5. */
#define LINES		(BIT(4) | BIT(5))

extern const int led_outputs[NUM_LEDS];

struct wishes {
	struct chip *chip;
	/* How many outputs can be lit, and how many bytes a frame has, if there is one. */
	int outputs;
	int frame_bytes;
	int max;
	int dimmer_max;

	int level[16];
	/* Outputs that may be dark instead, as they blink. */
	__u64 blinking;
	int dimmer;
	int color_brightness;
	int intensity[2];
	/* Lines that are low. */
	__u64 low;
	/* What text or a frame has lit of the outputs that are no LED or line. */
	bool framed[MOST_OUTPUTS];
};

struct wishes default_wishes(struct chip *chip);
bool has_lines(struct chip *chip);
void wish_digit(struct wishes *wishes, int digit, char c, bool point);
int wished_light(const struct wishes *wishes, int output);
const char *unfulfilled(const struct wishes *wishes);
void must_show(const struct wishes *wishes, unsigned int within_ms, const char *after);
void must_be_gone(struct chip *chip, const char *after);

#endif /* __WISHES_H */
