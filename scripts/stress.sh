#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The long form of the random and fault tests, and the concurrent ones on two CPUs.

. "$(dirname "$0")/lib.sh"
. "$TOP/scripts/lib-tally.sh"

export STRESS=1

add_run "User-Mode Linux" env GUEST=uml "$TOP/scripts/test.sh" \
	random rebind alloc-faults bus-faults descriptions
add_run "arm64, two CPUs" env GUEST=qemu "$TOP/scripts/test.sh" rebind random
report
