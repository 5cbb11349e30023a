#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Runs the kselftests on drivers built for gcov, and prints their line coverage.

export COVERAGE=1 GUEST=uml

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../scripts/lib.sh"
. "$TOP/tools/board/lib-guest.sh"
. "$TOP/tests/lib-suites.sh"

"$TOP/tests/test.sh" alloc-faults descriptions "${ANY_KERNEL_SUITES[@]}"
dir=$(guest_dir tests)
"$TOP/tests/coverage.py" "$dir/objects" "$dir"/jobs/*/job/gcov
