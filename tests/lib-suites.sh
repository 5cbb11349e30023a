# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# The suites that run in a guest. STRESS=1 gives the long form of the random ones.

. "$TOP/tests/diagnosis/suite.sh"
. "$TOP/tests/python/suite.sh"
. "$TOP/tests/release/suite.sh"
. "$TOP/tests/selftests/shutdown.sh"

SELFTESTS=$TOP/tests/selftests
# Longest first, so that two cores finish together.
# shellcheck disable=SC2034
ANY_KERNEL_SUITES=(diagnosis keypad common max6964 max6946 max6959 max6971 max7219 chains random
	rebind bus-faults display clock scoreboard matrix scrolling zones resets edges refusals slips wiring
	examples shutdown shutdown-unbinding release luma pictures characters)
# These need KUnit, fault injection, mainline's drivers or exact time.
# shellcheck disable=SC2034
UML_SUITES=(alloc-faults kunit descriptions mainline bench show)

# run_in_guest JOB COMMAND [MODE]
run_in_guest() {
	local job=$1 seconds=600 name

	[ -z "${STRESS:-}" ] || seconds=3600
	{
		for name in SEED STRESS; do
			[[ ! ${!name:-} =~ ^[0-9]+$ ]] || echo "export $name=${!name}"
		done
		echo "modprobe ledtrig-atomic"
		echo "$2"
	} >"$job/run"
	touch "$job/plain"
	expect_log "$job"
	awk -v suite="$(basename "$(dirname "$job")")" \
		'!/^#/ && NF && suite ~ "^(" $1 ")$" { sub(/^[^\t]*\t+/, ""); print }' \
		"$TOP/tests/guest/expected-log" >>"$job/expected-log"
	[ -z "${COVERAGE:-}" ] || touch "$job/save-coverage"

	guest_boot "$job" "${3:-fast}" "$seconds" >"$job.log" 2>&1 || true
	# A guest that cannot boot would give the same long log for every suite.
	! grep -aq "^$GUEST_UP" "$job.log" || tr -d '\r' <"$job.log"
	grep -aq "^$GUEST_DONE" "$job.log" || echo "not ok - $(guest_obituary "$job.log")"
	grep -aq "^$GUEST_DONE 0" "$job.log"
}

# printed_in PAGE BEGINNING
# Prints the block of a page of the manual that begins so.
printed_in() {
	awk -v first="    $2" 'index($0, first) == 1 { on = 1 } /^[^ ]/ { on = 0 }
		on { print substr($0, 5) }' "$TOP/Documentation/$1"
}

# recipes_suite NAME
# A suite whose tests also run recipes of the manual, as they are printed there.
recipes_suite() {
	local job name overlays=("$SELFTESTS/$1.dtso") page=displays.rst
	local recipes=(alert.sh ticker.sh blink.sh)

	if [ "$1" = zones ]; then
		page=zones.rst
		recipes=(two-lines.sh icon.sh fields.sh colours.sh)
		for name in icon fields colours; do
			printed_in zones.rst "/* $name.dts" >"$GUEST_DIR/$name.dtso"
			overlays+=("$GUEST_DIR/$name.dtso")
		done
		# The scoreboard has the same chip select, so the icon's strip moves to another bus.
		sed -i '/&spidev0/d; s|&spi0|\&{/soc/bus_icon}|' "$GUEST_DIR/icon.dtso"
		overlays+=('max7219,chips8,fc16,two_lines,spi-path=/soc/bus_lines')
	fi

	job=$(guest_job "$1" "${overlays[@]}")
	for name in "${recipes[@]}"; do
		printed_in "$page" "# $name" >"$job/$name"
		[ -s "$job/$name" ] || die "the manual has no recipe $name"
	done
	guest_with_interpreters "$job"
	run_in_guest "$job" "$1"
}

guest_suite() {
	local name=$1 job schema batch module overlays=() mode=fast
	local -x DTC_QUIET=1

	case $name in
	kunit)
		job=$(guest_job "$name")
		cp "$TOP/tests/guest/kunit" "$job"
		run_in_guest "$job" 'sh /job/kunit'
		;;
	descriptions)
		schema=$(processed_schema)
		for batch in $(seq "$([ -z "${STRESS:-}" ] && echo 1 || echo 10)"); do
			"$TOP/tests/host/descriptions.py" "$schema" "${SEED:-0}0$batch" \
				>"$GUEST_DIR/random.dtso"
			job=$(guest_job "$name" "$GUEST_DIR/random.dtso")
			[ -z "${STRESS:-}" ] || touch "$job/check-leaks"
			run_in_guest "$job" refusals
		done
		;;
	examples)
		job=$(guest_job "$name" "$TOP"/dts/examples/{max6946-mux,max6965-backlight}.dtso)
		cp "$SELFTESTS/examples.sh" "$job"
		run_in_guest "$job" 'sh /job/examples.sh'
		;;
	diagnosis)
		diagnosis_suite
		;;
	clock)
		printed_in max6959.rst '/dts-v1/;' >"$GUEST_DIR/clock.dtso"
		job=$(guest_job "$name" "$GUEST_DIR/clock.dtso")
		printed_in max6959.rst '#!/bin/sh' >"$job/clock.sh"
		run_in_guest "$job" "$name"
		;;
	scoreboard)
		printed_in displays.rst '/dts-v1/;' >"$GUEST_DIR/scoreboard.dtso"
		job=$(guest_job "$name" "$GUEST_DIR/scoreboard.dtso" "$SELFTESTS/scoreboard.dtso")
		printed_in displays.rst '#!/bin/sh' >"$job/score.sh"
		printed_in displays.rst '# Outputs' >"$job/frame.sh"
		guest_with_interpreters "$job"
		run_in_guest "$job" "$name"
		;;
	matrix)
		for module in fc16 parola icstation generic; do
			overlays+=("max7219,chips2,$module,spi-path=/soc/bus_$module")
		done
		job=$(guest_job "$name" "$SELFTESTS/matrix.dtso" "${overlays[@]}")
		guest_with_interpreters "$job"
		run_in_guest "$job" "$name"
		;;
	scrolling | zones)
		recipes_suite "$name"
		;;
	luma | pictures | show | signs | characters)
		python_suite "$name"
		;;
	release)
		release_suite
		;;
	shutdown*)
		shutdown_suite "$name"
		;;
	random | rebind | *-faults)
		job=$(guest_job "$name" "$SELFTESTS/everything.dtso")
		[ "$GUEST" = qemu ] || touch "$job/check-leaks"
		# Only with the host's clock do QEMU's two CPUs really run side by side.
		[[ $GUEST-$name != qemu-r* ]] || mode=live
		run_in_guest "$job" "$name" "$mode"
		;;
	bench | scale | speed | fairness)
		job=$(guest_job "$name" "$TOP/tests/bench/$name.dtso")
		run_in_guest "$job" "$name"
		;;
	*)
		job=$(guest_job "$name" "$SELFTESTS/$name.dtso")
		run_in_guest "$job" "$name"
		;;
	esac
}
