#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# test.sh [SUITE...]
# Runs the suites, or all that suit the guest, and ends with their totals. With
# GUEST_ONLY, those that are the same for every guest are left out.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../scripts/lib.sh"
. "$TOP/tests/lib-tally.sh"
. "$TOP/tools/board/lib-guest.sh"
. "$TOP/tests/lib-suites.sh"

[[ ${SEED:-0} =~ ^[0-9]+$ ]] || die "SEED is \"$SEED\", and must be a number"

need_checkers() {
	need "for the linters" shellcheck:shellcheck sparse:sparse flake8:/usr/bin/flake8 \
		mypy:/usr/bin/mypy yamllint:/usr/bin/yamllint python3-sphinx:/usr/bin/sphinx-build
	if ! command -v dt-validate >/dev/null && grep -qsx VERSION_CODENAME=trixie /etc/os-release; then
		install_backport "for the binding checks" trixie dt-schema
	fi
	need "for the binding checks" dt-schema:dt-validate
	need "for a recipe in the manual" python3-libgpiod:/usr/share/doc/python3-libgpiod
}

host_suites=(lint commands bindings overlays check manual packaging)
known=("${ANY_KERNEL_SUITES[@]}" scale speed signs)
[ "$GUEST" = qemu ] || known=("${UML_SUITES[@]}" "${ANY_KERNEL_SUITES[@]}")
known=(board "${known[@]}")
[ -n "${GUEST_ONLY:-}" ] || known=("${host_suites[@]}" "${known[@]}")

suites=("$@")
[ $# -gt 0 ] || suites=("${known[@]}")
for suite in "${suites[@]}"; do
	[[ " ${known[*]} " == *" $suite "* ]] ||
		die "GUEST=$GUEST has no suite \"$suite\"; it has: ${known[*]}"
done

# Before any suite starts, while sudo can still ask for a password.
[[ ! " ${suites[*]} " =~ \ (lint|bindings|check|manual|descriptions)\  ]] || need_checkers
need_for_python_suites "${suites[@]}"
guest_prepare tests
# The suites that call make are to use this guest too.
export GUEST

for suite in "${suites[@]}"; do
	if [[ " ${host_suites[*]} board " != *" $suite "* ]]; then
		start_suite "$suite" guest_suite "$suite"
	else
		start_suite "$suite" "$TOP/tests/host/$suite.sh"
	fi
done
report
