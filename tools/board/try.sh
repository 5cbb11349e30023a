#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# try.sh demo|shell
# The tour, or a shell on the test board. With OVERLAY, the shell's board has the
# chips of that overlay. A shell without a terminal runs its standard input.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"
. "$TOP/tools/board/lib-guest.sh"

DEMO_SECONDS=120

overlays=("$TOP"/dts/examples/{max6964-panel,max6946-rgb,max6959-front-panel,max6971-sign}.dtso)
if [ "$1" = shell ] && [ -n "${OVERLAY:-}" ]; then
	[[ $OVERLAY != \~/* ]] || OVERLAY=$HOME/${OVERLAY#*/}
	[ -f "$OVERLAY" ] || die "there is no overlay \"$OVERLAY\""
	overlays=("$OVERLAY")
fi

guest_prepare tools
job=$(guest_job "$1" "${overlays[@]}")
[[ -t 1 && ${TERM:-dumb} != dumb && -z ${NO_COLOR:-} ]] || touch "$job/plain"

if [ -t 0 ]; then
	terminal=$(stty -g)
	trap 'stty "$terminal"' EXIT
fi

if [ "$1" = shell ] && [ -t 0 ]; then
	cp "$TOP/tools/board/guest/shell" "$job/run"
	stty size >"$job/size"
	guest_boot "$job" shell 0
	exit
fi

if [ "$1" = demo ]; then
	cp "$TOP/tools/board/guest/demo" "$job/run"
	expect_log "$job"
	seconds=$DEMO_SECONDS
else
	cp "$TOP/tools/board/guest/shell" "$job/run"
	cat >"$job/commands"
	seconds=0
fi

guest_boot "$job" live "$seconds" </dev/null | tee "$job.log" |
	sed -u -e 's/\r$//' -e "/^$GUEST_DONE/,\$d" || true
grep -q "^$GUEST_DONE 0" "$job.log" ||
	die "$(grep "^$GUEST_DONE" "$job.log" || echo "the guest did not finish")"
