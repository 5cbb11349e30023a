/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the tests of resets and bus errors share.
 */

#ifndef __FAULTS_H
#define __FAULTS_H

#include "board.h"

/* The manual's second, within which a chip that was reset is restored. */
#define HEALED_MS	(1000 + SLACK_MS)

#define LOST		"cannot reach the chip: -"
#define BACK		"the chip answers again, and is restored"

void brown_out(struct chip *chip);
void read_every_file(struct chip *chip);
const char *log_of(struct chip *chip);
int occurrences(const char *haystack, const char *needle);

#endif /* __FAULTS_H */
