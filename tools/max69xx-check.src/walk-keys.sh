# SPDX-License-Identifier: GPL-2.0-only
#
# The walk: asks the user to press each key of a MAX6959, and says which key arrived.

# Sets $presses to the chip's number for each key that was pressed so far, each with a semicolon.
# An input event ends with four 16-bit words: its type, its code, and the halves of its value.
# The number is in the EV_MSC event (type 4) that precedes each EV_KEY event (type 1).
read_presses() {
	local words="$((event_size / 2))" number=''

	presses=
	# shellcheck disable=SC2046
	set -- $(numbers 2 <"$state/events")
	while [ $# -ge "$words" ]; do
		shift $((words - 4))
		[ "$1" -ne 4 ] || number=$(($3 + $4))
		[ "$1" -ne 1 ] || [ $(($3 + $4)) -ne 1 ] || presses="$presses$number;"
		shift 4
	done
}

# ask_for_key NUMBER CODE
ask_for_key() {
	local presses earlier key_name waited pressed

	read_presses
	earlier=$presses
	name_key "$2"
	say "  Press KEY$1, which is $key_name."
	waited=0 pressed=''
	while [ -z "$pressed" ] && [ $((waited += 1)) -le "$KEY_SECONDS" ]; do
		sleep 1
		read_presses
		pressed=${presses#"$earlier"}
		pressed=${pressed%%;*}
	done
	case $pressed in
	"$1") say "  KEY$1 works." && return ;;
	'') say "  KEY$1 was not seen within $KEY_SECONDS seconds. Check its wires and its diode." ;;
	*) say "  That was KEY$pressed, not KEY$1. Check the wiring and the order of linux,keycodes." ;;
	esac
	status=1
}

walk_keys() {
	local events event_size key code

	set -- "$chip"/input/input*/event*
	events=/dev/input/${1##*/}
	if [ ! -t 0 ] || [ ! -r "$events" ] || [ -z "$node" ]; then
		say "  The keys are left out. They need a terminal, root, evdev and a device tree."
		return
	fi

	# An event has 16 bytes for a 32-bit program, and 24 for a 64-bit one.
	event_size=$((8 + 8 * $(dd if=/proc/self/exe bs=1 skip=4 count=1 2>/dev/null | numbers 1)))
	: >"$state/events"
	dd if="$events" of="$state/events" bs="$event_size" 2>/dev/null &
	reader=$!
	say "  The keys also reach any program that listens to them."
	key=0
	get_cells "$node/linux,keycodes"
	for code in $cells; do
		case $code in
		0) ;;
		116 | 142 | 205 | 356 | 408) say "  KEY$key is left out, as it may stop the system." ;;
		*) ask_for_key "$key" "$code" ;;
		esac
		key=$((key + 1))
	done
}
