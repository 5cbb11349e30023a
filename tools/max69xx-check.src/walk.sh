# SPDX-License-Identifier: GPL-2.0-only
#
# The command "max69xx-check walk". It decides what it may light on each chip, takes that from
# its present user, runs the steps, and restores the chip.

# Takes $led for the walk, and adds its output and its name to the file "found".
enlist_led() {
	local output

	get_cells "$of_node/reg"
	case ${cells:-$led} in
	[0-9]* | *::out*) output=${cells:-${led##*::out}} ;;
	*) output=unknown ;;
	esac
	if take_led "$led" "$state/leds"; then
		say "$output ${led##*/}" >>"$state/found"
	else
		say "  LED ${led##*/} is left out, as another driver has it."
	fi
}

# Takes every LED, and lists them in the file "taken" in the order of their outputs.
take_leds() {
	: >"$state/found"
	for_each_led enlist_led
	sort -n "$state/found" >"$state/taken"
}

# Saves and blanks the digits of $text, if it has digits. The walk aligns them to the left.
take_digits() {
	[ -e "$text/num_chars" ] || return 0

	display=${display:-text}
	keep "$text/map_seg7" "$zone-map_seg7"
	remember "$text/align" >>"$state/aligns"
	put "$text/message" ''
	[ ! -e "$text/align" ] || put "$text/align" left
}

# Saves and blanks the chip's display, if it has one. Sets $display to matrix if it has a matrix,
# and otherwise to text. For a matrix it also sets $width, $height, $row_bytes, and $blank to the
# bytes of an empty picture. The frame is saved unless the chip's own message covers all that
# the walk lights, because the frame holds the pictures and what is left of ended texts.
take_display() {
	local any_message='' zeros

	display=''
	if ! get_size "$chip" && ! has_text; then
		return
	elif [ ! -e "$chip/frame" ]; then
		say "  The text is left out, as the driver is older than this tool. Reboot first."
		return
	fi

	for_each_text keep_message
	if [ -z "$any_message" ] && [ -e "$node/maxim,keep-message" ]; then
		say "  The text is left out, as a boot loader's cannot be put back. Write a message first."
		return
	fi
	if [ -z "$any_message" ] || exists "$chip"/zone-*; then
		keep "$chip/frame" frame
	fi
	for_each_text stop_scrolling
	for_each_text drop_passed_text

	if [ -e "$chip/picture" ]; then
		display=matrix row_bytes=$(((width + 7) / 8))
		make_zeros $((row_bytes * height))
		blank=$zeros
		paint "$chip/picture" "$blank"
	fi
	for_each_text take_digits
}

# spare_chain REASON
# Leaves the chain's frame and dimmer out of the walk, and tells the user why.
spare_chain() {
	say "  The frame and the dimmer are left out$1"
	! get "$dimmer/brightness" || [ "$value" -ne 0 ] ||
		say "  The dimmer is at 0, so the walk will show nothing until you raise it."
	dimmer=
}

# Sets $dark to the bytes of the frame to which the walk adds the outputs that it lights, and
# $frame_bytes to their number. Sets $every_output if --frame applies to this chip. The outputs
# and OE of a shift register may switch things other than LEDs, so a chain may be left out.
take_frame() {
	local zeros

	every_output=''
	[ -e "$chip/frame" ] || return 0
	# shellcheck disable=SC2046
	set -- $(numbers 1 <"$chip/frame")
	dark=$* frame_bytes=$#

	if [ "$module" = max6959 ]; then
		return
	elif exists "$chip"/gpiochip*; then
		spare_chain ", as they would switch the chain's GPIO lines."
	elif [ -n "$with_frame" ]; then
		every_output=yes
		[ -e "$state/frame" ] || keep "$chip/frame" frame
		make_zeros "$frame_bytes"
		dark=$zeros
		paint "$chip/frame" "$dark"
	elif [ "$module" = max7219 ]; then
		return
	elif [ "$leds$display" = 0 ] || [ "${dark#*[1-9]}" != "$dark" ]; then
		spare_chain ". To walk every output, add --frame."
	fi
}

# Takes the dimmer. It keeps its level for the walk, unless that is 0 and nothing would be seen.
take_dimmer() {
	if ! take_led "$dimmer" "$state/dimmer"; then
		say "  The dimmer is left out, as another driver has it."
		dimmer=
	elif get "$dimmer/brightness" && [ "$value" -eq 0 ]; then
		light "$dimmer" 0
	fi
}

may_write() {
	local file

	for file in "$chip"/leds/*/brightness "$chip"/linedisp.*/message "$chip/frame" \
		"$chip/picture" "$chip/message" "$chip/align" "$chip"/zone-*/message \
		"$chip"/zone-*/align; do
		[ ! -e "$file" ] || [ -w "$file" ] || return
	done
}

walk_chip() {
	local earlier dimmer leds display width height row_bytes blank dark frame_bytes every_output
	local shown='' first_digits=''

	walked=yes
	if is_driven && ! may_write; then
		fault "you may not write to its files." "Run this as root."
	fi
	if [ -n "$faulty" ]; then
		conclude "$device ($part)" "cannot be walked"
		return
	fi

	say "$device ($part):"
	earlier=$stamp
	take_leds
	take_display
	take_frame
	[ -z "$dimmer" ] || take_dimmer

	walk_leds
	walk_levels
	[ "$display" != matrix ] || walk_matrix
	[ -z "$display" ] || for_each_text walk_text
	[ -z "$every_output" ] || walk_frame
	[ -z "$dimmer" ] || walk_dimmer
	! exists "$chip"/input/input* || walk_keys
	restore

	read_log
	read_history
	if [ "$stamp" != "$earlier" ]; then
		say "  During the walk the driver logged: $trouble" \
			"  Check that the supply can carry the LEDs' current."
		status=1
	fi
}

walk() {
	local only='' stepwise='' with_frame='' walked='' argument

	for argument; do
		case $argument in
		--step) stepwise=yes ;;
		--frame) with_frame=yes ;;
		-*) refuse "walk has no option \"$argument\"; it has --step and --frame" ;;
		*)
			[ -z "$only" ] || refuse "walk takes one device, or none for all"
			only=${argument%/}
			only=${only##*/}
			;;
		esac
	done

	state=$(mktemp -d) || refuse "the walk needs a writable /tmp, or TMPDIR"
	trap end_walk EXIT
	trap 'exit 130' HUP INT QUIT PIPE TERM
	[ -z "$stepwise" ] || say "Press Enter after each step, or Ctrl-C to end."
	read_log
	for_each_chip walk_chip "$only"
	if [ -z "$walked" ]; then
		[ -z "$only" ] || refuse "\"$only\" is none of our chips; max69xx-check alone lists them"
		check
	fi
}
