# SPDX-License-Identifier: GPL-2.0-only
#
# The walk: lights each segment of a text display, shows the order of a matrix, and lights each
# output of a frame.

# Sets $zeros to $1 times the number 0.
make_zeros() {
	zeros=
	while [ ${#zeros} -lt $((2 * $1)) ]; do
		zeros="${zeros}0 "
	done
}

# paint FILE BYTES [BITS]
# Writes the list of numbers BYTES to FILE, with the bits in the list BITS also set. Bit 0 is
# the lowest bit of the first byte.
paint() {
	printf %b "$(awk -v bytes="$2" -v bits="$3" 'BEGIN {
		for (n = split(bits, list); n; n--) set[list[n]]
		count = split(bytes, byte)
		for (i = 1; i <= count; i++) {
			for (weight = 1; weight < 256; weight *= 2) byte[i] += ((bit++) in set) * weight
			printf "\\0%o", byte[i]
		}
	}')" >"$state/painted"
	copy "$state/painted" "$1"
}

# text_at PLACE TEXT
# Shows TEXT from that place on. The leftmost place is 1.
text_at() {
	printf "%$(($1 - 1))s%s\n" '' "$2" >"$text/message"
}

# Sets $digit to the chip's number for the digit that the text has lit, or to -1 if nothing is
# lit. It finds the first output in which the driver's frame differs from $dark.
find_lit_digit() {
	local byte output=0

	digit=-1
	# shellcheck disable=SC2086
	set -- $dark
	for byte in $(numbers 1 <"$chip/frame"); do
		byte=$((byte - $1))
		[ "$byte" -eq 0 ] || break
		output=$((output + 8))
		shift
	done
	[ "${byte:-0}" -ne 0 ] || return 0

	while [ $((byte % 2)) -eq 0 ]; do
		byte=$((byte / 2)) output=$((output + 1))
	done
	[ "$module" = max6959 ] && digit=$((output / 7)) || digit=$((output / 8))
}

# Succeeds if the walk of this chip has already shown the thing named $1. Zones may share digits.
was_shown() {
	[ "${shown#*"<$1>"}" != "$shown" ]
}

# walk_marks CHARACTER NAME PROPERTY [DEFAULT]
# Lights the decimal point, or the colon, of each of $digits. Without PROPERTY, a digit has a
# point only if nothing else uses that output, so the frame is read to see whether it lit.
walk_marks() {
	local marks mark place owner digit

	get_cells "$node/$zone/$3"
	marks=${cells:-$4} place=0
	for owner in $digits; do
		place=$((place + 1)) mark=${marks%% *} marks=${marks#* }
		[ "${mark:-255}" -ne 255 ] || continue
		! was_shown "$owner $2 $mark" || continue
		text_at "$place" " $1"
		[ -n "$cells" ] || { find_lit_digit && [ "$digit" -eq "$mark" ]; } || continue
		shown="$shown<$owner $2 $mark>"
		show "Digit $owner, $2${zone:+, in $zone}"
	done
}

# Lights each segment of the digit at the place $1, and sets $digit to the chip's number for it.
walk_segments() {
	local segment

	for segment in 'a (top)' 'b (upper right)' 'c (lower right)' 'd (bottom)' \
		'e (lower left)' 'f (upper left)' 'g (middle)'; do
		text_at "$1" "${segment%% *}"
		[ "${segment%% *}" != a ] || find_lit_digit
		show "Digit $digit, segment $segment${zone:+, in $zone}"
	done
	shown="$shown<$digit>"
}

# Lights each segment of the digits of $text, if it has digits. It loads a font in which the
# letters a to g each light the segment of that name, and h lights all seven. Sets $first_digits
# to the chip's first directory with digits.
walk_text() {
	local zeros font places place listed digit digits points

	get "$text/num_chars" || return 0
	places=$value place=0 digits=''

	make_zeros 97
	font="$zeros 1 2 4 8 16 32 64 127"
	make_zeros 23
	paint "$text/map_seg7" "$font $zeros"

	[ -n "$first_digits" ] ||
		say "  In the walk the digits come from left to right, under the chip's numbers for them."
	first_digits=${first_digits:-$text}
	get_cells "$node/$zone/maxim,text-digits"
	listed=$cells
	while [ $((place += 1)) -le "$places" ]; do
		digit=${listed%% *} listed=${listed#* }
		was_shown "$digit" || walk_segments "$place"
		digits=$digits$digit' '
	done
	[ "$module" = max6959 ] && points='' || points=$digits
	walk_marks . point maxim,decimal-points "$points"
	walk_marks : colon maxim,colons
	put "$text/message" ''
}

# Shows two patterns. The first is written to "frame", so it does not depend on the order in the
# device tree, and the user can read the true order from it. The second is written to "picture",
# and looks right only if the device tree has that order.
walk_matrix() {
	local block output bit bits longer along x y

	get_cells "$node/matrix/maxim,block-size"
	[ "$module" = max7219 ] && block='8 8' || block="$width $height"
	block=${cells:-$block}
	block=$((${block% *} * ${block#* })) output=0 bits=''
	while [ "$output" -lt $((width * height)) ]; do
		for bit in 0 1 2; do
			[ "$bit" -ge "$block" ] || [ $((bit && output / block + bit > 2)) -eq 1 ] ||
				bits="$bits $((output + bit))"
		done
		output=$((output + block))
	done
	paint "$chip/frame" "$dark" "$bits"
	say "    The first block shows a line of three LEDs, the second a line of two, and" \
		"    each other block one LED." \
		"    maxim,led-order is the corner of its block in which the line of three lies," \
		"    and then -rows if it is level, or -columns if it is upright." \
		"    maxim,block-order is the corner of the matrix in which that block lies, and" \
		"    then -rows if the second block is beside it, or else -columns." \
		"    If every second row of blocks has its LED in the opposite corner, add maxim,snake."
	show "The order of the outputs" 10

	longer=$((width > height ? width : height)) along=-1 bits=''
	while [ $((along += 1)) -lt "$longer" ]; do
		x=$((along * width / longer ^ 7)) y=$((along * height / longer))
		bits="$bits $x $((y * row_bytes * 8 + x))"
	done
	paint "$chip/picture" "$blank" "$bits"
	say "    With the right order in the device tree, the top row is lit, and one unbroken" \
		"    line runs from the top left corner to the bottom right. If not, see" \
		"    \"The right way up\" in the manual's page on displays."
	show "A picture, as the device tree orders it" 5
	paint "$chip/picture" "$blank"
}

walk_frame() {
	local output=-1

	while [ $((output += 1)) -lt $((frame_bytes * 8)) ]; do
		paint "$chip/frame" "$dark" "$output"
		show "Output $output"
	done
	paint "$chip/frame" "$dark"
}
