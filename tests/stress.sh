#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The long form of the random and fault tests, and the concurrent ones on two CPUs.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../scripts/lib.sh"
. "$TOP/tests/lib-tally.sh"

export STRESS=1

add_run "User-Mode Linux" env GUEST=uml "$TOP/tests/test.sh" \
	random rebind alloc-faults bus-faults descriptions edges
add_run "arm64, two CPUs" env GUEST=qemu "$TOP/tests/test.sh" rebind random
report
