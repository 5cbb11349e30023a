# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# What was released keeps working. Each folder here has the overlays and the packaging of
# one release, and what selftests/inventory.c listed with that release's drivers. None of it
# is ever edited, which SHA256SUMS holds.

RELEASES=$TOP/tests/release

# same_facts RECORDED SEEN KIND
same_facts() {
	diff <(corrected "$1" | awk -v kind="$3" '$3 == kind') <(awk -v kind="$3" '$3 == kind' "$2")
}

# no_file_is_gone RECORDED SEEN
# A later release may have more files. Two chips behind a mux give the same line twice.
no_file_is_gone() {
	! comm -23 <(grep '^@ [^ ]* file ' "$1" | sort) <(sort "$2") | grep .
}

only_a_missing_file_fails() {
	local facts=$RELEASES/0.2.0/mux.facts seen=$RESULTS/seen.facts

	sed '1i @ 1-0038 file picture has mode 644' "$facts" >"$seen"
	no_file_is_gone "$facts" "$seen"
	sed '0,/ file ramp_state /{//d}' "$facts" >"$seen"
	! no_file_is_gone "$facts" "$seen"
}

# Prints each parameter of each overlay that the tree $1 builds.
parameters_of() {
	local overlay built

	built=$(mktemp -d -p "$RESULTS")
	"$1/scripts/build-overlays.sh" "$built"
	cd "$built" || return
	for overlay in *.dtbo */*.dtbo; do
		fdtget -p "$overlay" /__overrides__ | sed "s|^|$overlay,|"
	done | sort
}

no_parameter_is_gone() {
	local released today

	released=$(parameters_of "$RELEASES/$1")
	today=$(parameters_of "$TOP")
	! comm -23 <(echo "$released") <(echo "$today") | grep .
}

# corrected FACTS
# Prints the facts, with today's right result in place of a wrong one that was released.
corrected() {
	# On four digits without a colon, 12:34 scrolled as "12=3", and now stands as "1234".
	# On 32 x 8, "1.2.3.4." scrolled, and now stands in narrow digits.
	sed -e 's/\( text "12:34" lights\) 0x9f22d86$/\1 0xcd3ed86/' \
		-e 's/\( text "1.2.3.4." lights\) 0x60600040407f4244$/\1 0x606000407f420000/' "$1"
}

# release_board VERSION NAME OVERLAY...
# An OVERLAY is a source in the release's dts/, or a .dtbo as the release built it.
release_board() {
	local version=$1 name=$2 job kind kinds=(chip led line key)
	local dir=$RELEASES/$version from=$RELEASES/$version/dts
	shift 2

	if [[ $1 == *.dtbo* ]]; then
		from=$RESULTS/overlays-$version
		[ -d "$from" ] || "$dir/scripts/build-overlays.sh" "$from"
	fi
	job=$(guest_job "release-$version-$name" "${@/#/$from/}")
	check "$version, $name: boots" run_in_guest "$job" inventory
	# Which number the kernel gives a mux's bus is not ours to keep.
	tr -d '\r' <"$job.log" | sed -n 's/^@ \([02-9]\|[0-9][0-9]\+\)-/@ N-/; /^@ /p' |
		sort >"$job.facts"
	# What text lights is recorded from 0.2.0 on.
	[ "$version" = 0.1.0 ] || kinds+=(text)
	for kind in "${kinds[@]}"; do
		if grep -q "^@ [^ ]* $kind " "$dir/$name.facts" "$job.facts"; then
			check "$version, $name: each $kind" same_facts "$dir/$name.facts" "$job.facts" "$kind"
		fi
	done
	check "$version, $name: each file" no_file_is_gone "$dir/$name.facts" "$job.facts"
}

release_suite() {
	check "the fixtures are as they were released" \
		env -C "$RELEASES" sha256sum --quiet --check SHA256SUMS

	release_board 0.1.0 examples examples/{max6964-panel,max6946-rgb,max6965-backlight}.dtso \
		examples/{max6959-front-panel,max6971-sign}.dtso
	release_board 0.1.0 mux examples/max6946-mux.dtso max6959.dtso,points,irq_pin=22
	release_board 0.1.0 plain max6964.dtso max6959.dtso max6971.dtso
	release_board 0.1.0 max6946 max6946.dtso max6959.dtso,keys
	release_board 0.1.0 parameters max6964.dtso,max6965,addr=0x24,reset_pin=5 \
		max6959.dtso,max6958,addr=0x39 max6971.dtso,max6978,oe_pin=12

	release_board 0.2.0 examples examples/{max6964-panel,max6946-rgb,max6965-backlight}.dtso \
		examples/{max6959-front-panel,max6971-sign}.dtso
	release_board 0.2.0 mux examples/max6946-mux.dtso max6959.dtso,points_high,upside_down
	release_board 0.2.0 plain max6964.dtso max6959.dtso max6971.dtso
	release_board 0.2.0 parameters max6946.dtso,max6947,addr=0x24,check_ms=1000 \
		max6959.dtso,colon=4,message=12:34,keys max6971.dtso,tlc5916,oe_pin=12,latch_pin=5
	check "0.2.0: each overlay and parameter" no_parameter_is_gone 0.2.0

	release_board 0.3.0 examples examples/{max6964-panel,max6946-rgb,max6965-backlight}.dtso \
		examples/{max6959-front-panel,max6971-sign}.dtso
	release_board 0.3.0 plain max6964.dtso max6959.dtso max7219.dtso
	release_board 0.3.0 digits max6971.dtbo,chips2,digits4,message=1.5 \
		max7219.dtbo,spi0-1,max7221,digits8,reverse
	release_board 0.3.0 matrices max7219.dtbo,chips5,fc16 \
		max6971.dtbo,spi0-1,chips20,width=40,snake,block_height=1,block_width=40
	check "0.3.0: each overlay and parameter" no_parameter_is_gone 0.3.0
	check "a new file passes, and a missing one fails" only_a_missing_file_fails
}
