/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What only the tests of the chains on SPI need. A frame has output n in bit n % 8 of
 * byte n / 8.
 */

#ifndef __CHAIN_H
#define __CHAIN_H

#include "board.h"

#define LONGEST_FRAME	512

void random_frame(struct chip *chip, unsigned char *frame);
void frame_at_pins(struct chip *chip, unsigned char *frame);
bool pins_show(struct chip *chip, const unsigned char *frame);
void write_to_neighbour(struct chip *chip, const void *data, size_t size);
const char *probe_refusal(const char *node);

#endif /* __CHAIN_H */
