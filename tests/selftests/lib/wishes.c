// SPDX-License-Identifier: GPL-2.0-only

#include <string.h>

#include "wishes.h"

const int led_outputs[NUM_LEDS] = { 0, 1, 6, 7, 8 };

/* The outputs that LEDs own. */
#define LEDS	0x1cf
/* The MAX6959's SEG4 to SEG7 are not there, as their pin is the interrupt. */
#define MAX6959_OUTPUTS	32

/* What the description asks for. */
struct wishes default_wishes(struct chip *chip)
{
	struct wishes wishes = {
		.chip = chip, .outputs = chip->outputs, .frame_bytes = chip->outputs / 8, .max = 1,
	};

	switch (chip->family) {
	case FAMILY_MAX6964:
		wishes.frame_bytes = 0;
		wishes.max = 16;
		wishes.dimmer_max = 15;
		break;
	case FAMILY_MAX6946:
		wishes.frame_bytes = 0;
		wishes.max = 255;
		wishes.dimmer_max = 8;
		break;
	case FAMILY_MAX6959:
		wishes.frame_bytes = 5;
		wishes.outputs = SIM_IRQ_OUTPUT;
		wishes.dimmer_max = 63;
		break;
	case FAMILY_MAX7219:
		wishes.dimmer_max = 16;
		break;
	default:
		wishes.dimmer_max = 255;
	}

	wishes.level[0] = wishes.max;
	wishes.dimmer = wishes.dimmer_max;
	wishes.intensity[0] = wishes.max;
	wishes.intensity[1] = wishes.max;

	return wishes;
}

/* Whether the chip has LINES. */
bool has_lines(struct chip *chip)
{
	return chip->family != FAMILY_MAX6959 && chip->family != FAMILY_MAX7219;
}

/* @segment is 0 to 6 for a to g, and 7 for the point. */
static int text_output(struct chip *chip, int digit, int segment)
{
	if (chip->family == FAMILY_MAX6959)
		return segment == 7 ? 28 + digit : 7 * (2 + digit) + segment;
	if (chip->family == FAMILY_MAX7219)
		return 8 * (digit ? 2 : 10) + (segment == 7 ? 7 : 6 - segment);

	return 8 * (2 + digit) + segment;
}

void wish_digit(struct wishes *wishes, int digit, char c, bool point)
{
	int segments = glyph(c) | point << 7, segment;

	for (segment = 0; segment < 8; segment++)
		wishes->framed[text_output(wishes->chip, digit, segment)] = segments >> segment & 1;
}

static int wished_level(const struct wishes *wishes, int output)
{
	__u64 bit = output < 64 ? BIT(output) : 0;
	int max = wishes->max;

	if (output == 2 || output == 3)
		return (wishes->color_brightness * wishes->intensity[output - 2] + max / 2) / max;
	if (bit & LEDS)
		return wishes->level[output];
	if (bit & LINES && has_lines(wishes->chip))
		return !!(wishes->low & bit);
	if (wishes->chip->family == FAMILY_MAX6959 && output >= MAX6959_OUTPUTS)
		return 0;

	return wishes->framed[output];
}

/* Return: duty times current. */
int wished_light(const struct wishes *wishes, int output)
{
	int level = wished_level(wishes, output), dimmer = wishes->dimmer;
	bool low = output < 64 && wishes->low & BIT(output);

	if (wishes->max == 16)
		return low ? 240 : dimmer * (level == 16 && dimmer < 15 ? 15 : level);
	if (wishes->max == 255)
		return low ? 256 * SIM_UNREGULATED :
			     dimmer * (level == 255 ? 256 : level && level < 3 ? 3 : level);
	if (wishes->chip->family == FAMILY_MAX7219 && dimmer)
		return (2 * dimmer - 1) * level;

	return dimmer * level;
}

/* Return: what is wrong, or NULL. */
const char *unfulfilled(const struct wishes *wishes)
{
	struct sim_light lights[MAX_OUTPUTS];
	int output;

	settle();
	look(wishes->chip, "outputs", lights);
	for (output = 0; output < wishes->outputs; output++) {
		int seen = lights[output].duty * lights[output].amount;
		int wished = wished_light(wishes, output);
		bool blinks = output < 64 && wishes->blinking & BIT(output);

		if (seen != wished && (seen || !blinks))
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
		"message", "scrolling", "zone-*",
	};
	int i;

	for (i = 0; i < ARRAY_SIZE(parts); i++)
		if (count_paths(attr(chip, parts[i])))
			die("%s, after %s: %s is still there", chip->node, after, parts[i]);
}
