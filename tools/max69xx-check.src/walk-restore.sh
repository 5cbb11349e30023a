# SPDX-License-Identifier: GPL-2.0-only
#
# The walk: saves the state of a chip's LEDs and display in the directory $state, and puts it
# back afterwards.

# put FILE VALUE
put() {
	{ say "$2" >"$1"; } 2>/dev/null
}

# copy FROM TO
# Copies with a single write, because sysfs takes each write as the file's whole content.
copy() {
	dd if="$1" of="$2" bs=4096 2>/dev/null
}

# Saves the file $1 for "restore". The copy is renamed into place, so that a signal cannot
# leave half of it.
keep() {
	copy "$1" "$state/part" && mv "$state/part" "$state/${1##*/}"
}

# Prints the path $1 and the file's value, on a line each. "undo" reads that format.
remember() {
	! get "$1" || [ -z "$value" ] || say "$1" "$value"
}

# Prints what "undo" must write to restore the LED in the directory $1, and sets $trigger. The
# brightness comes before the trigger, which adopts it when it starts, and again after it.
remember_led() {
	local level file

	remember "$1/multi_intensity"
	get_trigger "$1"
	if [ "$trigger" = none ]; then
		remember "$1/brightness"
		return
	fi

	level=0
	! get "$1/brightness" || level=$value
	say "$1/brightness" "$level" "$1/trigger" "$trigger"
	for file in "$1"/*; do
		case ${file##*/} in
		*brightness* | multi_* | trigger | uevent | activate) ;;
		*) [ ! -f "$file" ] || remember "$file" ;;
		esac
	done
	remember "$1/activate"
	[ "$level" -eq 0 ] || say "$1/brightness" "$level"
}

# take_led LED RECORD
# Adds the LED's state to the file RECORD, removes its trigger and switches it off. A dimmer
# with no trigger keeps its level. Fails if another driver holds the LED.
take_led() {
	local trigger

	remember_led "$1" >>"$2"
	get "$1/brightness"
	[ "$trigger" = none ] || put "$1/trigger" none || return
	[ "$trigger" = none ] && [ "$1" = "$dimmer" ] || value=0
	put "$1/brightness" "$value"
}

# Writes back the values that "remember" left in the file $1.
undo() {
	local file wanted

	[ ! -e "$1" ] || while IFS= read -r file && IFS= read -r wanted; do
		get "$file" && [ "$value" = "$wanted" ] && continue
		# A trigger's files are new, and udev takes a moment to give them to a group.
		put "$file" "$wanted" || { sleep 1 && put "$file" "$wanted"; } || lost "$file"
	done <"$1"
}

# Ends the reader and waits for it, because closing an input device takes a while. It uses
# SIGKILL because the reader ignores SIGTERM if the program that started us does.
stop_reading_keys() {
	[ -z "$reader" ] || { kill -s KILL "$reader" && wait "$reader"; } 2>/dev/null
	reader=
}

# Puts the current chip back as it was. The dimmer comes first, so that no LED comes back at
# the dimmer level that the walk set.
restore() {
	local file

	stop_reading_keys
	undo "$state/dimmer"
	[ ! -e "$state/map_seg7" ] || put "$text/message" ''
	for file in "$text/map_seg7" "$chip/frame" "$text/message"; do
		[ ! -e "$state/${file##*/}" ] || copy "$state/${file##*/}" "$file" || lost "$file"
	done
	undo "$state/leds"
	rm -f "$state"/*
}

lost() {
	say "max69xx-check: cannot restore $1" >&2
	status=1
}

end_walk() {
	trap '' HUP INT QUIT PIPE TERM
	restore
	rm -rf "$state"
}
