/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What a user has asked of one of the chips in everything.dtso, and whether the
 * chip shows it. Follows the manual, not the drivers.
 */

#ifndef __WISHES_H
#define __WISHES_H

#include "board.h"

#define NUM_LEDS	5
/* The outputs that are GPIO lines 4 and 5. */
#define LINES		(BIT(4) | BIT(5))

extern const int led_outputs[NUM_LEDS];

struct wishes {
	struct chip *chip;
	bool display;
	bool chain;
	int max;
	int dimmer_max;

	int level[16];
	/* Outputs that may be dark instead, as they blink. */
	uint64_t blinking;
	int dimmer;
	int color_brightness;
	int intensity[2];
	/* Lines that are low, and outputs that only a frame lit. */
	uint64_t low;
	uint64_t framed;
	int digits[2];
	int points;
};

#define EVERY_CHIP(fixture)						\
	FIXTURE_VARIANT(fixture) { const char *node; };			\
	FIXTURE_VARIANT_ADD(fixture, max6964) { "max6964" };		\
	FIXTURE_VARIANT_ADD(fixture, max6965) { "max6965" };		\
	FIXTURE_VARIANT_ADD(fixture, max6946) { "max6946" };		\
	FIXTURE_VARIANT_ADD(fixture, max6959) { "max6959" };		\
	FIXTURE_VARIANT_ADD(fixture, max6983) { "max6983" }

struct wishes default_wishes(struct chip *chip);
const char *unfulfilled(const struct wishes *wishes);
void must_show(const struct wishes *wishes, unsigned int within_ms, const char *after);
void must_be_gone(struct chip *chip, const char *after);

#endif /* __WISHES_H */
