#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Runs the kselftests on drivers built for gcov, and prints their line coverage.

export COVERAGE=1 GUEST=uml

. "$(dirname "$0")/lib.sh"
. "$TOP/scripts/lib-guest.sh"
. "$TOP/scripts/lib-suites.sh"

"$TOP/scripts/test.sh" alloc-faults descriptions "${ANY_KERNEL_SUITES[@]}"
dir=$(guest_dir tests)
"$TOP/scripts/coverage.py" "$dir/objects" "$dir"/jobs/*/job/gcov
