#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# The walk: what is lit at each step, what it leaves alone, and what it puts back.

# shellcheck source=tests/diagnosis/lib-walk.sh
. /job/lib-walk.sh

cd /sys/class/leds || exit

# Prints each duty that the output $1 had since the chip's trace was cleared.
duties_of() {
	od -An -v -tu2 -w24 "$sim/trace" | awk -v output="$1" '$7 == output { print $9 }' | xargs
}

reset_the_chip() {
	command_chip 'power 0; power 1'
	echo 1 >rgb/brightness
	sleep 2
}

pick lights
echo 5 >"it's \$(lit) */brightness"
echo 8 >timer/brightness
echo timer >timer/trigger
echo 70000 >timer/delay_on
echo 30 >timer/delay_off
echo pattern >pattern/trigger
echo '3 90000 3 90000' >pattern/pattern
echo '16 8 0' >rgb/multi_intensity
echo 4 >rgb/brightness
echo 15 >master/brightness
take_stock
before=$now
command_chip clear
watch_walk ''
verdict "each LED and colour alone, the levels and the dimmer" steps_are <<'END'
LED it's $(lit) *, on output 0 = 0:240 7:240
LED timer, on output 1 = 1:240 7:240
LED pattern, on output 2 = 2:240 7:240
LED rgb, red = 3:240 7:240
LED rgb, green = 4:240 7:240
LED rgb, blue = 5:240 7:240
LED beat, on output 10 = 7:240 10:240
LED it's $(lit) * at level 1 of 16 = 0:15 7:240
LED it's $(lit) * at level 4 of 16 = 0:60 7:240
LED it's $(lit) * at level 8 of 16 = 0:120 7:240
LED it's $(lit) * at level 12 of 16 = 0:180 7:240
LED it's $(lit) * at level 16 of 16 = 0:240 7:240
The dimmer at 0 of 15 = 7:240
The dimmer at 1 of 15 = 0:15 7:240
The dimmer at 3 of 15 = 0:45 7:240
The dimmer at 7 of 15 = 0:105 7:240
The dimmer at 11 of 15 = 0:165 7:240
The dimmer at 15 of 15 = 0:240 7:240
END
verdict "levels, colours and triggers are back" is_as_before
verdict "a line that is low, and one that is free, never moved" same '240;' \
	"$(duties_of 7);$(duties_of 6)"

for signal in TERM INT; do
	watch_walk 'LED rgb, green'
	verdict "SIG$signal ends it" said 130 '!blue'
	verdict "and everything is back" is_as_before
done
$TOOL walk "$device" </dev/null 2>&1 | head -n 3 >/dev/null
verdict "also when its reader goes away" is_as_before

echo 0 >master/brightness
take_stock
before=$now
watch_walk 'LED timer, on output 1'
verdict "a dimmer at 0 is raised" said 130 'on output 1 = 1:240 7:240'
verdict "and lowered again" is_as_before

at_last=reset_the_chip
watch_walk 'LED rgb, red'
verdict "a reset during the walk" said 1 'During the walk the driver logged: the chip was reset'

pick ports
take_stock
before=$now
command_chip clear
watch_walk ''
verdict "an LED that a backlight has is left out" said 0 'LED held is left out' \
	'at level 255 of 255' 'The dimmer at 0 of'
verdict "the MAX6946's line never moved" same 256 "$(duties_of 7)"
verdict "and its LEDs are back" is_as_before

pick display
text=$sysfs
tr '\006' '\060' <"$text/map_seg7" >/tmp/font
dd if=/tmp/font of="$text/map_seg7" 2>/dev/null
printf '1.\\\n' >"$text/message"
echo 31 >"$device::dimmer/brightness"
take_stock
before=$now
watch_walk ''
with_busybox=$output
sed -i 's/:[0-9]*//g; /dimmer/d' /tmp/said
verdict "each segment alone" steps_are <<'END'
LED bell, on output 28 = 28
Digit 1, segment a (top) = 7
Digit 1, segment b (upper right) = 8
Digit 1, segment c (lower right) = 9
Digit 1, segment d (bottom) = 10
Digit 1, segment e (lower left) = 11
Digit 1, segment f (upper left) = 12
Digit 1, segment g (middle) = 13
Digit 0, segment a (top) = 0
Digit 0, segment b (upper right) = 1
Digit 0, segment c (lower right) = 2
Digit 0, segment d (bottom) = 3
Digit 0, segment e (lower left) = 4
Digit 0, segment f (upper left) = 5
Digit 0, segment g (middle) = 6
Digit 1, point = 30
Digit 0, colon = 31
The keys are left out. They need a terminal, root, evdev and a device tree.
END
verdict "the text and a font of one's own are back" is_as_before
if [ -d /job/debian ]; then
	TOOL=$DEBIAN_TOOL watch_walk ''
	verdict "Debian's programs walk alike" said 0 "$with_busybox"
	verdict "and restore alike" is_as_before
fi
at_last=interrupt
watch_walk 'Digit 0, segment a (top)'
verdict "SIGINT ends it among the segments" said 130 '!Digit 0, segment b'
verdict "and they are back then too" is_as_before

# walk_at_a_terminal COMMAND
# Runs the command with each line that the walk prints. Leaves in /tmp/left what outlived the
# walk, and looks for that at once, as a process that is only dying would soon be gone.
walk_at_a_terminal() {
	rm -f /tmp/reader
	{
		walk </dev/console
		echo $? >/tmp/status
		read -r reader </tmp/reader
		{
			[ ! -e "/proc/$reader" ] || echo "the process $reader"
			pidof dd
			find /tmp -name 'tmp.*'
		} >/tmp/left
	} | while IFS= read -r line; do
		echo "$line"
		case $line in
		*'Press KEY0'*) pidof dd >/tmp/reader ;;
		esac
		"$1" "$line"
	done >/tmp/said
	status=$(cat /tmp/status) output=$(cat /tmp/said)
}

# KEY3 is wired to KEY5's place, and KEY4 to nothing.
press_keys() {
	case $1 in
	*'Press KEY0'*) panel "$device" press 0 ;;
	*'Press KEY3'* | *'Press KEY5'*) panel "$device" press 5 ;;
	esac
}

interrupt_at_a_key() {
	[ "${1#*Press KEY0}" = "$1" ] || interrupt
}

walk_at_a_terminal press_keys
verdict "at a terminal it asks for each key" said 1 'KEY0, which is KEY_A' 'KEY0 works' '!KEY1' \
	'KEY2 is left out' \
	'That was KEY5, not KEY3' 'KEY4 was not seen' 'KEY5 works'
verdict "and leaves no process or file" same '' "$(cat /tmp/left)"

# What a caller ignores, the programs that the walk starts ignore too.
trap '' TERM
walk_at_a_terminal interrupt_at_a_key
trap - TERM
verdict "SIGINT ends it among the keys" said 130 'Press KEY0' '!KEY3'
verdict "and leaves nothing, even if SIGTERM is ignored" same '' "$(cat /tmp/left)"

printf '\005\0\0\0\0' >"$sysfs/frame"
take_stock
before=$now
watch_walk ''
verdict "a bar graph is back too" is_as_before

pick kept
watch_walk ''
verdict "a boot loader's text is left alone" said 0 'The text is left out' '!Digit'

pick relays
command_chip clear
watch_walk '' --frame
verdict "OE and the frame of a chain with GPIO lines stay as they are" steps_are <<END
The frame and the dimmer are left out, as they would switch the chain's GPIO lines.
LED $device::out0, on output 0 = 0:255 7:255
END
verdict "so its line never moved" same 255 "$(duties_of 7)"
echo 0 >"$device::dimmer/brightness"
watch_walk ''
verdict "not even to make the walk visible" said 0 'The dimmer is at 0' '!:255'

pick sign
printf '\005\002' >"$sysfs/frame"
take_stock
before=$now
command_chip clear
watch_walk ''
verdict "a sign's frame is left alone" said 0 'add --frame' 'on output 9 = 0:255 2:255 9:255' \
	'!dimmer at'
verdict "and never moved" same '255;;255' "$(duties_of 0);$(duties_of 1);$(duties_of 2)"
watch_walk '' --frame
verdict "unless it is asked for" same "$(seq 0 15 | sed 's/.*/Output & = &:255/')" \
	"$(grep ^Output /tmp/said)"
verdict "and then it is put back" is_as_before

pick plain
watch_walk ''
verdict "LEDs with no description come in the order of their outputs" steps_are <<END
$(seq 0 15 | sed "s/.*/LED $device::out&, on output & = &:255/")
The dimmer at 0 of 1 =
The dimmer at 1 of 1 = 0:255
END

pick score
echo 1:23 >"$sysfs/message"
walk_outputs
verdict "a chain's digits, with the points that a colon and an LED leave" steps_are <<END
LED dot, on output 7 = 7 31
$(for digit in 2 1 0; do segments $digit 0 1 ' 31'; done)
Digit 1, point = 15 31
Digit 1, colon = 23 31
END
verdict "its text is back" is_as_before
verdict "and its line never moved" same 255 "$(duties_of 31)"

pick digits
walk_outputs
verdict "a MAX7219's digits" steps_are <<END
LED flag, on output 0 = 0
$(for digit in 7 6 5 4 3 2 1; do segments $digit 6 -1; done)
$(for digit in 7 6 5 4 3 2 1; do echo "Digit $digit, point = $((8 * digit + 7))"; done)
END
verdict "and its dimmer" has "$output" 'The dimmer at 0 of 16 =' 'at 16 of 16 = 56:31 57:31'

# On an FC-16 strip, chip 0 is at the right, and the pixel (x, y) of a block is bit 7-x of DIGy.
pick strip
echo Hi >"$sysfs/message"
walk_outputs
verdict "a strip of four blocks" steps_are <<END
The order of the outputs = 0 1 2 64 65 128 192
A picture, as the device tree orders it = $(seq 0 31 | awk '{
	top = 64 * (3 - int($1 / 8)) + 7 - $1 % 8
	print top; print top + 8 * int($1 / 4) }' | sort -nu | xargs)
END
verdict "its text is back" is_as_before
verdict "panel draws it too, though its node gives no width" same 8 \
	"$(panel "$device" | grep -cE '^  ([#.] ){32}$')"
if [ -d /job/debian ]; then
	with_busybox=$output
	TOOL=$DEBIAN_TOOL watch_walk ''
	verdict "Debian's programs paint alike" said 0 "$with_busybox"
fi
run report
verdict "the check gives its size" about "$NL$device (max7221): works" 'A matrix of 32 x 8.'

pick tall
printf '\252\205' >"$sysfs/frame"
walk_outputs
verdict "a matrix with no text, beside an output that is not its own" steps_are <<END
The order of the outputs = 0 1 2 15
A picture, as the device tree orders it = 0 1 2 3 7 11 15
END
verdict "its picture is back" is_as_before
verdict "and that output never moved" same 255 "$(duties_of 15)"
