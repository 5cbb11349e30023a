#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# The guest's half of the suite "parameters". suite.sh has each chip's overlay.

BOARD=/sys/kernel/debug/max69xx-sim

# expect TITLE WANTED SEEN
expect() {
	if [ -n "$2" ] && [ "$2" = "$3" ]; then
		echo "ok - $1"
	else
		printf 'not ok - %s\n# wanted: %s\n# seen:   %s\n' "$1" "$2" "$3"
	fi
}

# Sets $device, $sysfs, $dimmer and $model for the chip of that name.
choose() {
	device=$(sed -n "s/^$1 //p" /job/devices)
	sysfs=$(echo /sys/bus/*/devices/"$device")
	dimmer=/sys/class/leds/$device::dimmer
	model=$(dirname "$(grep -l " $device\$" $BOARD/*/info)")
}

# Prints the duty of each output, one a line.
duties() {
	echo 1 >$BOARD/settle
	od -An -v -w4 -tu2 "$model/outputs" | awk '{ print $1 }'
}

lit_outputs() {
	duties | awk '$1 { printf "%d ", NR - 1 }'
}

highest_duty() {
	duties | sort -n | tail -n 1
}

size() {
	echo "$(cat "$sysfs/width") x $(cat "$sysfs/height")"
}

# draw upright|turned
# Writes a picture with no symmetry. To turn it by 180 degrees is to reverse its pixels.
draw() {
	printf %b "$(awk -v count=$(($(size | tr x '*'))) -v way="$1" 'BEGIN {
		for (i = 0; i < count; i++) {
			seed = (seed * 75 + 74) % 65537
			pixel = way == "turned" ? count - 1 - i : i
			for (value = bit = 1; bit <= pixel % 8; bit++)
				value *= 2
			if (seed % 3 == 0)
				bytes[int(pixel / 8)] += value
		}
		for (i = 0; i < count / 8; i++)
			printf "\\0%o", bytes[i]
	}')" >"$sysfs/picture"
}

# turns NAME SIZE
turns() {
	choose "$1"
	expect "$1: the matrix is as wide as the chain fills" "$2" "$(size)"
	draw upright
	upright=$(lit_outputs)
	choose "$1-turned"
	draw turned
	expect "$1: upside_down turns the picture" "$upright" "$(lit_outputs)"
}

# limits NAME FIRST-DUTY HIGHEST-DUTY
limits() {
	choose "$1"
	echo 8 >"$(echo "$sysfs"/linedisp.*/message)"
	expect "$1: starts as without max_brightness, or at a lower limit" "$2" "$(highest_duty)"
	echo 255 >"$dimmer/brightness"
	expect "$1: max_brightness limits the duty" "$3" "$(highest_duty)"
	echo 0 >"$dimmer/brightness"
	expect "$1: the dimmer turns it off" 0 "$(highest_duty)"
}

# is_refused NAME REASON
is_refused() {
	choose "$1"
	expect "$1: the probe names the cause" "$2" "$(dmesg | grep " $device: " | grep -om 1 "$2")"
	expect "$1: stays dark" 0 "$(highest_duty)"
	echo " $device: .*$2| $device.*failed with error -22" >>/job/expected-log
}

turns rows '64 x 16'
turns fc16 '32 x 8'
turns parola '16 x 24'
turns icstation '16 x 16'
turns generic '16 x 16'
turns registers '16 x 8'
turns module '8 x 8'
is_refused led-order 'upside_down excludes led_order'
is_refused block-order 'upside_down excludes block_order'

# The MAX7219's level N is a duty of (2N - 1)/32, and it starts at level 4.
limits limit-2 3 3
limits limit-9 7 17
# The MAX6959's level N is a duty of N/64.
limits digits-2 2 2
limits digits-40 4 40
# OE on a GPIO is on or off, and the model counts its duty in 255ths.
limits on-or-off 255 255
is_refused no-dimmer 'a dimmer needs OE'
