# SPDX-License-Identifier: GPL-2.0-only
#
# The walk: lights each LED, colour and brightness level in turn.

# show TEXT [SECONDS]
# Prints what is lit now, and waits so that the user can see it.
show() {
	say "  $1"
	if [ -n "$stepwise" ]; then
		read -r _ || exit "$status"
	else
		sleep "${2:-1}"
	fi
}

# Sets $levels to at most five brightness levels, from 1 to $1.
levels_to() {
	local level

	levels=1
	for level in $(($1 / 4)) $(($1 / 2)) $(($1 * 3 / 4)) "$1"; do
		[ "$level" -le "${levels##* }" ] || levels="$levels $level"
	done
}

# light LED COLOR
# Sets the LED to full brightness. For a multicolour LED, COLOR is the number of the colour to
# light, counted from 1, or 0 for all colours.
light() {
	local most mix index

	get "$1/max_brightness"
	most=$value
	if get "$1/multi_index"; then
		mix='' index=0
		for _ in $value; do
			index=$((index + 1))
			[ "$2" -eq 0 ] || [ "$2" -eq "$index" ] && mix="$mix $most" || mix="$mix 0"
		done
		put "$1/multi_intensity" "${mix# }"
	fi
	put "$1/brightness" "$most"
}

# walk_led OUTPUT NAME
walk_led() {
	local led="$chip/leds/$2" number color

	if get "$led/multi_index"; then
		number=0
		for color in $value; do
			number=$((number + 1))
			light "$led" "$number"
			show "LED $2, $color"
			put "$led/brightness" 0
		done
	else
		light "$led" 0
		show "LED $2, on output $1"
		put "$led/brightness" 0
	fi
}

walk_leds() {
	local output name

	while IFS=' ' read -r output name <&3; do
		walk_led "$output" "$name"
	done 3<"$state/taken"
}

# Steps the first dimmable LED through its levels. One LED is enough, as all use the chip's PWM.
walk_levels() {
	local name led most levels level

	while IFS=' ' read -r _ name <&3; do
		led=$chip/leds/$name
		get "$led/max_brightness"
		most=$value
		[ "$most" -gt 1 ] || continue
		light "$led" 0
		levels_to "$most"
		for level in $levels; do
			put "$led/brightness" "$level"
			show "LED $name at level $level of $most"
		done
		put "$led/brightness" 0
		return
	done 3<"$state/taken"
}

# Steps the dimmer through its levels. Only one digit or LED is lit meanwhile, because the supply
# may be too weak for all LEDs at once.
walk_dimmer() {
	local name most levels level text

	if [ "$display" = text ]; then
		text=$first_digits
		text_at 1 h
	elif [ -n "$display$every_output" ]; then
		paint "$chip/frame" "$dark" 0
	elif IFS=' ' read -r _ name <"$state/taken"; then
		light "$chip/leds/$name" 0
	else
		return
	fi
	get "$dimmer/max_brightness"
	most=$value
	levels_to "$most"
	for level in 0 $levels; do
		put "$dimmer/brightness" "$level"
		show "The dimmer at $level of $most"
	done
}
