/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Runs the tests of the fixture "each" on each chip of everything.dtso. Include it
 * after the fixture.
 */

FIXTURE_VARIANT(each)
{
	const char *node;
};

FIXTURE_VARIANT_ADD(each, max6964) { "max6964" };
FIXTURE_VARIANT_ADD(each, max6965) { "max6965" };
FIXTURE_VARIANT_ADD(each, max6946) { "max6946" };
FIXTURE_VARIANT_ADD(each, max6959) { "max6959" };
FIXTURE_VARIANT_ADD(each, max6983) { "max6983" };
FIXTURE_VARIANT_ADD(each, max7219) { "max7219" };
