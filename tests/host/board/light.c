// SPDX-License-Identifier: GPL-2.0-only
/*
 * A user's C program.
 */

#include <stdio.h>

int main(void)
{
	FILE *led = fopen("/sys/class/leds/1-0020::out2/brightness", "w");

	return !led || fputs("12", led) < 0 || fclose(led);
}
