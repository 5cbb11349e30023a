/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef __HARNESS_H
#define __HARNESS_H

#include <fcntl.h>
#include <kselftest_harness.h>

#include "board.h"

/* In the guest's time, of which a long test takes much. The host ends a guest that hangs. */
#undef TEST_TIMEOUT_DEFAULT
#define TEST_TIMEOUT_DEFAULT 1000000

/* How late a timed step may be. */
#define SLACK_MS (real_time() ? 150 : 1)

#define ASSERT_BETWEEN(low, high, value)	\
	do {					\
		long long seen = (value);	\
						\
		ASSERT_LE(low, seen);		\
		ASSERT_GE(high, seen);		\
	} while (0)

#define ASSERT_HAS(haystack, needle)						\
	do {									\
		const char *whole = (haystack), *part = (needle);		\
										\
		if (!strstr(whole, part))					\
			die("line %d: no \"%s\" in: %s", __LINE__, part, whole);	\
	} while (0)

#endif /* __HARNESS_H */
