// SPDX-License-Identifier: GPL-2.0-only
/*
 * Whole frames at the pins of a chain, and the other device on its bus.
 */

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "chain.h"

void random_frame(struct chip *chip, unsigned char *frame)
{
	int i;

	for (i = 0; i < chip->outputs / 8; i++)
		frame[i] = pick(256);
}

void frame_at_pins(struct chip *chip, unsigned char *frame)
{
	struct sim_light lights[MAX_OUTPUTS];
	int output;

	look(chip, "outputs", lights);
	memset(frame, 0, chip->outputs / 8);
	for (output = 0; output < chip->outputs; output++)
		frame[output / 8] |= !!lights[output].duty << output % 8;
}

/* It does not wait for the driver, so it also tells whether a write has done so. */
bool pins_show(struct chip *chip, const unsigned char *frame)
{
	unsigned char seen[LONGEST_FRAME];

	frame_at_pins(chip, seen);

	return !memcmp(seen, frame, chip->outputs / 8);
}

/* The neighbour is the spidev on chip select 1. */
void write_to_neighbour(struct chip *chip, const void *data, size_t size)
{
	if (try_write(text("/dev/spidev%d.1", atoi(chip->device + strlen("spi"))), data, size))
		die("cannot write to the other SPI device");
}

/* Return: what the probe logs, which must fail. */
const char *probe_refusal(const char *node)
{
	struct chip *chip = powered(node);

	log_skip();
	if (try_bind(chip) != -EINVAL)
		die("%s was not refused", node);

	return log_read();
}
