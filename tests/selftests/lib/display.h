/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What only the tests of the MAX6958 and MAX6959 need.
 */

#ifndef __DISPLAY_H
#define __DISPLAY_H

#include "board.h"

/* The model's options; see tools/board/sim/model-max6959.c. */
#define SCANS_IN_SHUTDOWN	1
#define OTHER_INTENSITY		2
#define HOST_ON_IRQ_PIN		4
#define KEYS_ARE_TAPPED		8

const char *show(struct chip *chip, const char *message);
const char *scrolled(struct chip *chip, const char *message, int steps);

#endif /* __DISPLAY_H */
