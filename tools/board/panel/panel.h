/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef __PANEL_H
#define __PANEL_H

#include "chips.h"

#define COLOR_IDS	15
#define NO_GROUP	(-1)

/**
 * struct view - a chip, and what the device tree says is on its outputs
 * @chip: the chip
 * @color: each output's LED_COLOR_ID
 * @group: the first output of the multi-led that each belongs to
 * @points: the SEG of each digit's point
 * @colons: the SEG of the colon after each digit
 * @order: the digits from left to right
 * @segments: the chip's segment that each of a to g is wired to
 */
struct view {
	struct chip *chip;
	unsigned char color[MAX_OUTPUTS];
	short group[MAX_OUTPUTS];
	unsigned int points[4];
	unsigned int colons[4];
	unsigned int order[4];
	unsigned int segments[7];
};

/* view.c */
bool is_display(const struct chip *chip);
struct view *view_of(struct chip *chip);

/* draw.c */
extern bool fancy;
void draw_frame(struct view **views, int count, bool live);

#endif /* __PANEL_H */
