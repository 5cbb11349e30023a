# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# What was released keeps working. Each folder here has the dts/ of one release, and
# what selftests/inventory.c listed for it with that release's drivers. Neither is ever
# edited, which SHA256SUMS holds.

RELEASES=$TOP/tests/release

# same_facts RECORDED SEEN KIND
same_facts() {
	diff <(awk -v kind="$3" '$3 == kind' "$1") <(awk -v kind="$3" '$3 == kind' "$2")
}

# A later release may have more files.
no_file_is_gone() {
	! grep ' file ' "$1" | grep -vxFf "$2"
}

# release_board VERSION NAME OVERLAY...
release_board() {
	local version=$1 name=$2 job kind
	local dir=$RELEASES/$version
	shift 2

	job=$(guest_job "release-$name" "${@/#/$dir/dts/}")
	check "$version, $name: boots" run_in_guest "$job" inventory
	# Which number the kernel gives a mux's bus is not ours to keep.
	tr -d '\r' <"$job.log" | sed -n 's/^@ \([02-9]\|[0-9][0-9]\+\)-/@ N-/; /^@ /p' |
		sort >"$job.facts"
	for kind in chip led line key; do
		if grep -q "^@ [^ ]* $kind " "$dir/$name.facts" "$job.facts"; then
			check "$version, $name: each $kind" same_facts "$dir/$name.facts" "$job.facts" $kind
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
}
