// SPDX-License-Identifier: GPL-2.0-only
/*
 * The clock in Documentation/max6959.rst. The board has the overlay that is printed
 * there, and /job/clock.sh is the script.
 */

#include <signal.h>
#include <time.h>

#include "harness.h"

#define TEN_O_CLOCK	(10 * 60 * 60)

/* The overlay's colon is SEG1, which shown() gives as the second digit's point. */
TEST(the_manuals_clock_tells_the_time_and_blinks)
{
	struct timespec time = { .tv_sec = 24 * 60 * 60 + TEN_O_CLOCK - 4 };
	struct chip *chip = chip_at(0);
	char seen[400] = "";
	int ticks = 0;
	pid_t script;
	__u64 end;

	ASSERT_STREQ("--.--", shown(chip));
	ASSERT_EQ(0, clock_settime(CLOCK_REALTIME, &time));
	clear(chip);
	script = fork();
	if (!script)
		_exit(execlp("sh", "sh", "/job/clock.sh", NULL));

	for (end = now_ns() + 10000 * MS; now_ns() < end; sleep_ms(50)) {
		const char *face = text("%s|", shown(chip));

		if (strstr(face, "--") ||
		    (ticks && !strcmp(seen + strlen(seen) - strlen(face), face)))
			continue;
		strcat(seen, face);
		ticks++;
	}
	kill(script, SIGKILL);

	ASSERT_HAS(seen, "09.59|0959|09.59|");
	ASSERT_HAS(seen, "10.00|1000|10.00|");
	ASSERT_BETWEEN(real_time() ? 8 : 19, 21, ticks);
	/* Looks for a reset are counted too. */
	ASSERT_GE(8 * ticks, stats(chip).bytes);
}

TEST_HARNESS_MAIN
