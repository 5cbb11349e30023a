#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# test.sh [SUITE...]
# Runs the suites, or all that suit the guest, and ends with their totals.

. "$(dirname "$0")/lib.sh"
. "$TOP/scripts/lib-tally.sh"
. "$TOP/scripts/lib-guest.sh"
. "$TOP/scripts/lib-suites.sh"

[[ ${SEED:-0} =~ ^[0-9]+$ ]] || die "SEED is \"$SEED\", and must be a number"

host_suites=(lint bindings commands)
known=("${host_suites[@]}" "${ANY_KERNEL_SUITES[@]}")
if [ "$GUEST" = uml ]; then
	known=(lint "${UML_SUITES[@]}" "${known[@]:1}")
else
	known+=(scale)
fi

suites=("$@")
[ $# -gt 0 ] || suites=("${known[@]}")
needs_guest=
for suite in "${suites[@]}"; do
	[[ " ${known[*]} " == *" $suite "* ]] ||
		die "GUEST=$GUEST has no suite \"$suite\"; it has: ${known[*]}"
	[[ " ${host_suites[*]} " == *" $suite "* ]] || needs_guest=1
done

# Before any suite starts, while sudo can still ask for a password.
[ "$GUEST" = qemu ] && [ -n "${GUEST_ONLY:-}" ] || need_checkers
[ -z "$needs_guest" ] || guest_prepare tests

for suite in "${suites[@]}"; do
	if [[ " ${host_suites[*]} " != *" $suite "* ]]; then
		start_suite "$suite" guest_suite "$suite"
	elif [ -z "${GUEST_ONLY:-}" ]; then
		start_suite "$suite" "$TOP/tests/host/$suite.sh"
	fi
done
report
