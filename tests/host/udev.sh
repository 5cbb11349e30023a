#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The udev rule, under Debian's own udev on the test board.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"
. "$TOP/tests/lib-tally.sh"
. "$TOP/tools/board/lib-guest.sh"
. "$TOP/tests/lib-suites.sh"

PACKAGES=(udev dash coreutils findutils libc6 libacl1 libblkid1 libcap2 libkmod2 liblzma5
	libpcre2-8-0 libselinux1 libssl3 libzstd1)

udev_suite() {
	local job conf arch=arm64 system=$WORK/udev

	[ "$GUEST" = qemu ] || arch=amd64
	conf=$(private_apt bookworm $arch)
	rm -rf "$system"
	mkdir -p "$system"
	unpack_packages "$conf" "$system" "${PACKAGES[@]}"
	rm -r "${system:?}"/{lib/udev/rules.d/*,usr/share}
	cp "$TOP/packaging/70-max69xx.rules" "$system/lib/udev/rules.d"
	mkdir -p "$system"/{dev,proc,run,sys}
	echo leds:x:900: >"$system/etc/group"

	job=$(guest_job udev "$TOP/tests/host/udev/board.dtso")
	cp "$TOP/tests/host/udev/guest.sh" "$job"
	printed_in recipes.rst led= >"$job/ready-light.sh"
	guest_share "$job" "$system" /opt/udev ro
	guest_seal
	run_in_guest "$job" 'sh /job/guest.sh'
}

guest_prepare tests
start_suite udev udev_suite
report
