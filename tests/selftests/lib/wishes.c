// SPDX-License-Identifier: GPL-2.0-only

#include <string.h>

#include "wishes.h"

const int led_outputs[NUM_LEDS] = { 0, 1, 6, 7, 8 };

/* What the description asks for. */
struct wishes default_wishes(struct chip *chip)
{
	struct wishes wishes = { .chip = chip, .max = 1 };

	wishes.display = !strcmp(chip->part, "max6959");
	wishes.chain = !strcmp(chip->bus, "spi");
	if (wishes.display) {
		wishes.dimmer_max = 63;
	} else if (wishes.chain) {
		wishes.dimmer_max = 255;
	} else if (chip->full == 240) {
		wishes.max = 16;
		wishes.dimmer_max = 15;
	} else {
		wishes.max = 255;
		wishes.dimmer_max = 8;
	}

	wishes.level[0] = wishes.max;
	wishes.dimmer = wishes.dimmer_max;
	wishes.intensity[0] = wishes.max;
	wishes.intensity[1] = wishes.max;

	return wishes;
}

static int wished_level(const struct wishes *wishes, int output)
{
	int max = wishes->max;

	if (output == 2 || output == 3)
		return (wishes->color_brightness * wishes->intensity[output - 2] + max / 2) / max;
	if (wishes->display && output >= 28)
		return wishes->points >> (output - 28) & 1;
	if (wishes->display && output >= 14)
		return wishes->digits[output / 7 - 2] >> output % 7 & 1;
	if (output >= ARRAY_SIZE(wishes->level))
		return 0;

	return wishes->level[output] || !wishes->chain ? wishes->level[output] :
		!!((wishes->low | wishes->framed) & BIT(output));
}

/* Return: duty times current. */
int wished_light(const struct wishes *wishes, int output)
{
	int level = wished_level(wishes, output), dimmer = wishes->dimmer;
	bool low = wishes->low & BIT(output);

	if (wishes->max == 16)
		return low ? 240 : dimmer * (level == 16 && dimmer < 15 ? 15 : level);
	if (wishes->max == 255)
		return low ? 256 * SIM_UNREGULATED :
			     dimmer * (level == 255 ? 256 : level && level < 3 ? 3 : level);

	return dimmer * level;
}

/* Return: what is wrong, or NULL. */
const char *unfulfilled(const struct wishes *wishes)
{
	struct sim_light lights[MAX_OUTPUTS];
	int output;

	settle();
	look(wishes->chip, "outputs", lights);
	for (output = 0; output < wishes->chip->outputs && output != SIM_IRQ_OUTPUT; output++) {
		int seen = lights[output].duty * lights[output].amount;
		int wished = wished_light(wishes, output);

		if (seen != wished && (seen || !(wishes->blinking & BIT(output))))
			return text("output %d shows %d and not %d", output, seen, wished);
	}

	return NULL;
}

void must_show(const struct wishes *wishes, unsigned int within_ms, const char *after)
{
	/* In real time, a blink's flush may be under way at any moment. */
	__u64 end = now_ns() + (within_ms + (real_time() ? 1000 : 0)) * MS;
	const char *wrong;
	char what[200];

	copy_text(what, sizeof(what), after);
	while ((wrong = unfulfilled(wishes))) {
		if (now_ns() >= end)
			die("%s, after %s: %s", wishes->chip->node, what, wrong);
		sleep_ms(10);
	}
}

void must_be_gone(struct chip *chip, const char *after)
{
	static const char *const parts[] = {
		"driver", "leds/*", "gpiochip*", "input/*", "linedisp*", "frame", "*/nvmem",
	};
	int i;

	for (i = 0; i < ARRAY_SIZE(parts); i++)
		if (count_paths(attr(chip, parts[i])))
			die("%s, after %s: %s is still there", chip->node, after, parts[i]);
}
