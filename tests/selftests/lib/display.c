// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reading a seven-segment display as a person would.
 */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "display.h"

/* Written out here, so that the tests do not take the driver's font on trust. */
static const struct {
	char c;
	const char *segments;
} glyphs[] = {
	{ ' ', "" }, { '0', "abcdef" }, { '1', "bc" }, { '2', "abdeg" }, { '3', "abcdg" },
	{ '4', "bcfg" }, { '5', "acdfg" }, { '6', "acdefg" }, { '7', "abc" }, { '8', "abcdefg" },
	{ '9', "abcdfg" }, { 'A', "abcefg" }, { 'b', "cdefg" }, { 'C', "adef" }, { 'd', "bcdeg" },
	{ 'E', "adefg" }, { 'F', "aefg" }, { 'H', "bcefg" }, { 'L', "def" }, { 'P', "abefg" },
	{ '-', "g" }, { '_', "d" },
	/* The degree sign, and the point of a digit that has none. */
	{ '*', "abfg" }, { ',', "e" },
};

const char *linedisp(struct chip *chip, const char *file)
{
	return text("%s/%s", find_path(attr(chip, "linedisp.*")), file);
}

/* Return: the segments of @c, with a in bit 0. */
int glyph(char c)
{
	const char *segment;
	int i, bits = 0;

	for (i = 0; i < ARRAY_SIZE(glyphs) && glyphs[i].c != c; i++)
		;
	if (i == ARRAY_SIZE(glyphs))
		die("the tests cannot draw %c", c);

	for (segment = glyphs[i].segments; *segment; segment++)
		bits |= 1 << (*segment - 'a');

	return bits;
}

/* Return: the character that has @segments, or a question mark. */
char character(int segments)
{
	int i;

	for (i = 0; i < ARRAY_SIZE(glyphs); i++)
		if (glyph(glyphs[i].c) == segments)
			return glyphs[i].c;

	return '?';
}

/* Return: digits 0 to 3, each followed by a point if its one of SEG0 to SEG3 is lit. */
const char *shown(struct chip *chip)
{
	char digits[9] = "", *next = digits;
	__u64 outputs;
	int digit;

	settle();
	outputs = lit(chip);
	for (digit = 0; digit < 4; digit++) {
		*next++ = character(outputs >> 7 * digit & 0x7f);
		if (outputs & BIT(28 + digit))
			*next++ = '.';
	}

	return text("%s", digits);
}

const char *show(struct chip *chip, const char *message)
{
	put(linedisp(chip, "message"), "%s", message);

	return shown(chip);
}

/* Return: what the digits show at each of @steps scroll steps, parted by bars. */
const char *scrolled(struct chip *chip, const char *message, int steps)
{
	char seen[200] = "";

	put(linedisp(chip, "scroll_step_ms"), "100000");
	put(linedisp(chip, "message"), "%s", message);
	while (steps--) {
		sprintf(seen + strlen(seen), "%s|", shown(chip));
		put(linedisp(chip, "scroll_step_ms"), "100000");
	}

	return text("%s", seen);
}

/* Return: at how many moments since clear() any output has changed. */
int changes(struct chip *chip)
{
	const struct sim_event *events;
	size_t count, i;
	int moments = 0;

	settle();
	count = trace(chip, &events);
	for (i = 0; i < count; i++)
		moments += events[i].moment && ends_moment(events, i, count);

	return moments;
}

bool stands_still(struct chip *chip)
{
	clear(chip);
	sleep_ms(1600);

	return !changes(chip);
}

/* Return: the status of @script, run by Debian's bash or dash, with its coreutils. */
int run_in(const char *shell, const char *script)
{
	setenv("SCRIPT", script, 1);

	return system(text("PATH=/opt/usr/bin:$PATH /opt/usr/bin/%s -ec \"$SCRIPT\"", shell));
}

/* Return: what panel draws of @chip below its name, without the blanks that end a line. */
const char *drawn(struct chip *chip)
{
	if (system(text("panel %s | sed '1d; s/ *$//' >/tmp/panel", chip->device)))
		die("cannot run panel");

	return get("/tmp/panel");
}
