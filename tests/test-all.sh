#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# test-all.sh [PART...]
# What "make test" leaves out: other kernels, compilers, hosts and ways to install.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../scripts/lib.sh"
. "$TOP/tests/lib-tally.sh"

unset GUEST SERIES SUITE KERNEL_SRC
known=(builds options kunit kselftest uml-7.3 qemu-6.1 qemu-6.12 install upgrade udev debian13 hosts)
parts=("$@")
[ $# -gt 0 ] || parts=("${known[@]}")

for part in "${parts[@]}"; do
	[[ " ${known[*]} " == *" $part "* ]] || die "there is no part \"$part\"; there are: ${known[*]}"
done

for part in "${parts[@]}"; do
	case $part in
	builds) add_run "$part" "$TOP/tests/host/builds.sh" kernels ;;
	options | kunit) add_run "$part" "$TOP/tests/host/builds.sh" "$part" ;;
	kselftest | install | upgrade | udev | debian13 | hosts)
		add_run "$part" "$TOP/tests/host/$part.sh"
		;;
	*)
		add_run "$part" env GUEST="${part%-*}" SERIES="${part#*-}" GUEST_ONLY=1 \
			"$TOP/tests/test.sh"
		;;
	esac
done
report
