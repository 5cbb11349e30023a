#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# The examples that the demo does not use, with the tools that users have.

cd /sys/class/leds || exit

# expect NAME WANTED SEEN
expect() {
	if [ "$2" = "$3" ]; then
		echo "ok - $1"
	else
		printf 'not ok - %s\n# wanted "%s", saw "%s"\n' "$1" "$2" "$3"
	fi
}

# Prints the first output of the chip that has the LED $1, in percent.
light() {
	panel "$(basename "$(readlink "$1/device")")" | awk '/light/ { print $3 }'
}

echo 255 >left::status/brightness
echo 128 >right::status/brightness
expect 'two MAX6946 at one address are lit apart' '50 25' \
	"$(light left::status) $(light right::status)"
echo 0 >left::status/brightness
expect 'and darkened apart' '. 25' "$(light left::status) $(light right::status)"

expect 'the backlight starts at its default' 50 "$(light white:backlight)"
