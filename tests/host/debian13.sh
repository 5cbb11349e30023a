#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The manual's recipes that need a whole system, on Debian 13's systemd, udev and libgpiod 2.

# The User-Mode Linux kernel has no control groups or namespaces.
GUEST=qemu

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"
. "$TOP/tests/lib-tally.sh"
. "$TOP/tools/board/lib-guest.sh"
. "$TOP/tests/lib-suites.sh"

HERE=$TOP/tests/host/debian13
system=$WORK/debian13

unpack_system() {
	local conf packages

	conf=$(private_apt trixie arm64)
	mapfile -t packages < <(apt-get -c "$conf" --simulate --no-install-recommends install \
		systemd udev gpiod dash coreutils findutils | awk '/^Inst / { print $2 }')
	rm -rf "$system"
	mkdir -p "$system"/{dev,proc,run,sys,tmp,var/tmp,usr/{bin,lib,sbin,local/lib}}
	ln -s usr/{bin,lib,sbin} "$system"
	unpack_packages "$conf" "$system" "${packages[@]}"

	# Of a whole boot, only udev is left.
	rm -r "${system:?}"/usr/{share,lib/udev/rules.d/*,lib/systemd/{system/*.wants,system-generators}}
	mkdir -p "$system"/etc/{udev/rules.d,systemd/system/multi-user.target.wants}
	ln -s /usr/lib/systemd/system/systemd-udev{d,-trigger}.service \
		"$system/etc/systemd/system/multi-user.target.wants"
	echo ID=debian >"$system/etc/os-release"
	: >"$system/etc/machine-id"
	printf '%s\n' root:x:0: leds:x:900: clock:x:901: >"$system/etc/group"
	echo root:x:0:0::/:/bin/sh >"$system/etc/passwd"
}

add_recipes() {
	local units=$system/etc/systemd/system

	cp "$TOP/packaging/70-max69xx.rules" "$system/usr/lib/udev/rules.d"
	printed_in recipes.rst '[Unit]' >"$units/ready-light.service"
	printed_in recipes.rst led= >"$system/usr/local/lib/ready-light.sh"
	ln -s ../ready-light.service "$units/multi-user.target.wants"

	printed_in displays.rst SUBSYSTEM== >"$system/etc/udev/rules.d/80-clock.rules"
	printed_in max6959.rst '#!/bin/sh' >"$system/usr/local/lib/clock.sh"
	cp "$HERE/clock.service" "$units"

	printed_in recipes.rst chip= >"$system/usr/local/lib/read-back.sh"
}

debian13_suite() {
	local job

	unpack_system
	add_recipes
	job=$(guest_job debian13 "$HERE/board.dtso")
	cp "$HERE/guest.sh" "$TOP/tests/diagnosis/lib.sh" "$job"
	guest_share "$job" "$system" /opt/debian13 ro
	guest_seal
	run_in_guest "$job" 'sh /job/guest.sh'
}

guest_prepare tests
start_suite debian13 debian13_suite
report
