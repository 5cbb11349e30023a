#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# test.sh [SUITE...]
# This is "make test". It runs the named suites, or without names every suite that the chosen
# guest can run, and then prints their totals. If GUEST_ONLY is set, it leaves out the suites
# whose result does not depend on the guest.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../scripts/lib.sh"
. "$TOP/tests/lib-tally.sh"
. "$TOP/tools/board/lib-guest.sh"
. "$TOP/tests/lib-suites.sh"
. "$TOP/tests/parameters/suite.sh"
. "$TOP/tests/pi/lib-set-up.sh"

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

host_suites=(pi lint commands bindings overlays check manual packaging)
known=("${ANY_KERNEL_SUITES[@]}" scale speed signs fairness)
[ "$GUEST" = qemu ] || known=("${UML_SUITES[@]}" "${ANY_KERNEL_SUITES[@]}")
known=(board "${known[@]}" parameters)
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
# On a host that cannot fetch Debian's packages, only the suite "pi" is to fail.
[[ " ${suites[*]} " != *" pi "* ]] || ! is_debian_like || need_for_pi
# The Pi is a guest of its own.
[ "${suites[*]}" = pi ] || guest_prepare tests
# The suites that call make are to use this guest too.
export GUEST

for suite in "${suites[@]}"; do
	if [ "$suite" = pi ]; then
		start_suite "$suite" "$TOP/tests/pi/suite.sh"
	elif [ "$suite" = parameters ]; then
		start_suite "$suite" parameters_suite
	elif [[ " ${host_suites[*]} board " != *" $suite "* ]]; then
		start_suite "$suite" guest_suite "$suite"
	else
		start_suite "$suite" "$TOP/tests/host/$suite.sh"
	fi
done
report
