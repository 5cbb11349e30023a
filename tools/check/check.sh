#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# check.sh
# Runs "make check". It compiles each overlay or board's tree that the variable OVERLAY
# names, and passes them to the Python program in this folder. Nothing is booted. The
# script fails if the program finds an error, and succeeds if it finds only doubts.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"

[[ ${OVERLAY:-} == *[![:space:]]* ]] ||
	die "name the overlay to check, as in: make check OVERLAY=my.dts"

. "$TOP/tools/board/lib-overlay.sh"

split_overlays "$OVERLAY"
find_dt_include

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

compiled=()
for index in "${!OVERLAYS[@]}"; do
	blob=$scratch/$index
	# Not in a condition, where the shell would ignore the errors inside it.
	compile_overlay "${OVERLAYS[index]}" "$blob" -q 2>"$blob.log" &
	wait $! || rm -f "$blob"
	compiled+=("${OVERLAYS[index]}" "$blob")
done

/usr/bin/python3 -B "$TOP/tools/check" "$DT_INCLUDE" "${compiled[@]}"
