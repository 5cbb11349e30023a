// SPDX-License-Identifier: GPL-2.0-only
/*
 * One script of writes, on mainline's max6959 module and on ours, on one model.
 */

#include "harness.h"

struct transcript {
	char text[4096];
};

static void note(struct transcript *transcript, struct chip *chip, unsigned int after_ms)
{
	sleep_ms(after_ms);
	sprintf(transcript->text + strlen(transcript->text), "%07llx [%s] %s\n",
		lit(chip), get(linedisp(chip, "message")),
		get(linedisp(chip, "scroll_step_ms")));
}

static struct transcript run_script(bool mainline)
{
	struct chip *chip = powered("display");
	struct transcript transcript = { "" };
	unsigned char font[128];
	int i;

	use_max6959(mainline);
	if (mainline == exists(attr(chip, "display_test")))
		die("the wrong module has the chip");

	/* Every character of the font. */
	for (i = ' '; i < 0x7f; i += 4) {
		put(linedisp(chip, "message"), "%c%c%c%c\n", i, i + 1, i + 2, i + 3);
		note(&transcript, chip, 20);
	}

	/* Looks come in the middle of each step. */
	put(linedisp(chip, "message"), "HELLO 1.5 ");
	for (i = 0; i < 12; i++)
		note(&transcript, chip, i ? 500 : 250);

	/* Mainline rounds the step up to its tick, so this is a multiple of that. */
	put(linedisp(chip, "scroll_step_ms"), "200\n");
	for (i = 0; i < 5; i++)
		note(&transcript, chip, i ? 200 : 100);
	put(linedisp(chip, "scroll_step_ms"), "0\n");
	note(&transcript, chip, 1000);

	get_bytes(linedisp(chip, "map_seg7"), font, sizeof(font));
	for (i = 0; i < sizeof(font); i++)
		font[i] = ~font[i] & 0x7f;
	if (try_write(linedisp(chip, "map_seg7"), font, sizeof(font)))
		die("cannot replace the font");
	put(linedisp(chip, "message"), "Ab1-");
	note(&transcript, chip, 20);

	return transcript;
}

TEST(a_script_for_mainline_gives_the_same_segments)
{
	struct transcript theirs = run_script(true), ours = run_script(false);

	ASSERT_HAS(ours.text, "70e3cf6 [HELLO 1.5 ] 500\n");
	ASSERT_STREQ(theirs.text, ours.text);
}

TEST_HARNESS_MAIN
