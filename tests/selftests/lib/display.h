/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What only the tests of displays need.
 */

#ifndef __DISPLAY_H
#define __DISPLAY_H

#include "board.h"

/* The MAX6959 model's options; see tools/board/sim/model-max6959.c. */
#define SCANS_IN_SHUTDOWN	1
#define OTHER_INTENSITY		2
#define HOST_ON_IRQ_PIN		4
#define KEYS_ARE_TAPPED		8

char character(int segments);
const char *show(struct chip *chip, const char *message);
const char *scrolled(struct chip *chip, const char *message, int steps);
int changes(struct chip *chip);
bool stands_still(struct chip *chip);
int run_in(const char *shell, const char *script);
const char *drawn(struct chip *chip);

#endif /* __DISPLAY_H */
