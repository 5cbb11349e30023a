#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# try.sh demo|shell
# Does "make demo" and "make shell": boots the test board, and runs the tour or a shell on it.
# For the shell, OVERLAY describes the chips, and the host's folder SHARE appears at /share.
# If RUN is set, the shell runs that command and gives no prompt. Otherwise, if the standard
# input is not a terminal, the shell runs it as a script.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"

# The guest with no kernel to build, unless the kernel is one that only the other has.
[[ -n ${GUEST:-}${KERNEL_SRC:-} || ${SERIES:-} == 7.3 ]] || GUEST=qemu

. "$TOP/tools/board/lib-guest.sh"
. "$TOP/tools/board/lib-console.sh"

DEMO_SECONDS=300
DEMO_OVERLAYS=("$TOP"/dts/examples/{max6964-panel,max6946-rgb,max6959-front-panel,max6971-sign}.dtso)

clean_up() {
	[ -z "$terminal" ] || stty "$terminal"
	wait
	rm -rf "$scratch" "$scratch.lock"
}

# Sets "job". The findings of "make check" come first, as they explain a failure best.
compile_and_check() {
	local status=0

	# shellcheck disable=SC2153
	if [ ${#OVERLAYS[@]} -eq 0 ]; then
		# In a shell, a fifth chip would not fit "panel watch" on a terminal of 24 lines.
		[ "$1" = shell ] || DEMO_OVERLAYS+=("$TOP/dts/examples/max7219-zones.dtso")
		job=$(guest_job "$1" "${DEMO_OVERLAYS[@]}")
		return
	fi
	guest_job "$1" "${OVERLAYS[@]}" >"$scratch/job" 2>"$scratch/complaints" &
	DT_INCLUDE=$DT_INCLUDE "$TOP/tools/check/check.sh" >&2 </dev/null || true
	wait $! || status=$?
	cat "$scratch/complaints" >&2
	[ "$status" -eq 0 ] || exit "$status"
	job=$(cat "$scratch/job")
}

demo() {
	cp "$TOP/tools/board/guest/demo" "$job/run"
	expect_log "$job"
	guest_seal
	run_job "$job" "$DEMO_SECONDS" "the demo"
}

shell() {
	cp "$TOP/tools/board/guest/shell" "$job/run"
	add_mainline_drivers "$job.dtb"
	add_interpreters "$job"
	add_show "$job"
	ln -s /usr/bin/bash "$ROOT/bin"
	[ -z "$SHARE" ] || guest_share "$job" "$SHARE" /share rw
	guest_seal

	if [ -n "$RUN" ]; then
		printf '%s\n' "$RUN" >"$job/commands"
		run_job "$job" 0 "the command"
	elif [ -t 0 ]; then
		attend_job "$job"
	else
		cat >"$job/commands"
		run_job "$job" 0 "the script"
	fi
}

: "${OVERLAY:=}" "${SHARE:=}" "${RUN:=}"
if [ "$1" = demo ] && [ -n "$OVERLAY$SHARE$RUN" ]; then
	say 'The demo has a board of its own; OVERLAY, SHARE and RUN are for "make shell".'
	OVERLAY='' SHARE='' RUN=''
fi
split_overlays "$OVERLAY"
[[ $SHARE != \~ && $SHARE != \~/* ]] || SHARE=$HOME${SHARE#\~}
[[ -z $SHARE || -d $SHARE ]] || die "SHARE is \"$SHARE\", which is no folder"

# Each run has a root file system of its own, so that several can run at once.
mkdir -p "$WORK"
scratch=$(mktemp -d "$WORK/$1.XXXXXX")
terminal=$(stty -g 2>/dev/null || true)
trap clean_up EXIT
# A guest that the user has stopped did not die.
trap 'exit 130' INT

guest_open "$scratch"
compile_and_check "$1"
guest_fill tools
describe_terminal "$job"
"$1"
