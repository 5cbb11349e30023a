#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Prints the benchmarks' tables, and fails if a figure misses its target.

. "$(dirname "$0")/lib.sh"

for run in uml:bench qemu:scale; do
	V=1 GUEST=${run%:*} "$TOP/scripts/test.sh" "${run#*:}" | sed -n 's/^# |//p; /^not ok/p; $p'
done
