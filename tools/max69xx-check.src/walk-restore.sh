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

# keep FILE NAME
# Saves FILE under that name for "restore". The copy is renamed into place, so that a signal
# cannot leave half of it.
keep() {
	copy "$1" "$state/part" && mv "$state/part" "$state/$2"
}

# put_back NAME FILE
put_back() {
	[ ! -e "$state/$1" ] || copy "$state/$1" "$2" || lost "$2"
}

# Saves the message of $text and sets $any_message, unless the message is empty. Writing an empty
# message back would erase the pictures and texts that overlap it.
keep_message() {
	local line

	while IFS= read -r line && [ -z "$line" ]; do :; done <"$text/message"
	[ -n "$line" ] || return 0

	any_message=yes
	keep "$text/message" "$zone-message"
}

stop_scrolling() {
	get "$text/scrolling" && [ "$value" -eq 1 ] || return 0
	: >"$state/$zone-scrolled"
	put "$text/message" ''
}

# A counted text that has passed still reads as the message, and writing it back would show it
# again. Unlike a text that stands, it lights nothing, so erasing it does not change the frame.
# No other text may scroll meanwhile.
drop_passed_text() {
	local frame

	[ -e "$state/$zone-message" ] && [ ! -e "$state/$zone-scrolled" ] || return 0
	get "$text/scroll_passes" && [ "$value" != 0 ] || return 0

	frame=$(numbers 1 <"$chip/frame")
	put "$text/message" ''
	[ "$frame" != "$(numbers 1 <"$chip/frame")" ] || say '' >"$state/$zone-message"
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

restore_font() {
	[ ! -e "$state/$zone-map_seg7" ] || put "$text/message" ''
	put_back "$zone-map_seg7" "$text/map_seg7"
}

restore_message() {
	put_back "$zone-message" "$text/message"
}

# Puts the current chip back as it was. The dimmer comes first, so that no LED comes back at
# the dimmer level that the walk set. The messages follow the frame, because a frame ends every
# text. Their own order does not matter, as texts that have not ended never overlap.
restore() {
	stop_reading_keys
	undo "$state/dimmer"
	for_each_text restore_font
	undo "$state/aligns"
	put_back frame "$chip/frame"
	for_each_text restore_message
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
