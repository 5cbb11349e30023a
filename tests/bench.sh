#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Prints the benchmarks' tables, and fails if a figure misses its target.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../scripts/lib.sh"

for run in uml:bench uml:luma qemu:scale qemu:speed qemu:signs qemu:fairness; do
	V=1 GUEST=${run%:*} "$TOP/tests/test.sh" "${run#*:}" | sed -n 's/^# |//p; /^not ok/p; $p'
done
