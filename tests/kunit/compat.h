/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The parts of KUnit that the suites use and that older kernels lack.
 */

#ifndef __MAX69XX_KUNIT_COMPAT_H
#define __MAX69XX_KUNIT_COMPAT_H

#include <kunit/resource.h>
#include <kunit/test.h>
#include <linux/string.h>

/* Older kernels declare hex_to_bin() in kernel.h. */
#if __has_include("linux/hex.h")
#include <linux/hex.h>
#endif

#ifndef KUNIT_CASE_SLOW
#define KUNIT_CASE_SLOW KUNIT_CASE
#endif

#ifndef KUNIT_ASSERT_MEMEQ
#define KUNIT_ASSERT_MEMEQ(test, left, right, size) \
	KUNIT_ASSERT_EQ(test, 0, memcmp(left, right, size))
#endif

#ifndef KUNIT_FAIL_AND_ABORT
#define KUNIT_FAIL_AND_ABORT(test, ...) KUNIT_ASSERT_TRUE_MSG(test, false, __VA_ARGS__)
#endif

#ifndef KUNIT_ARRAY_PARAM_DESC
/* Without a description, KUnit gives each parameter a number. */
#define KUNIT_ARRAY_PARAM_DESC(name, array, ...) KUNIT_ARRAY_PARAM(name, array, NULL)
#endif

#endif /* __MAX69XX_KUNIT_COMPAT_H */
