# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# The host's tools for the suite "pi". Source scripts/lib.sh and scripts/lib-apt.sh first.
#
# The suite needs QEMU 9 or later, which emulates a Pi's SPI and I2C controllers. If the host
# has none, Debian 13's is unpacked in the cache, with all its libraries.

# Installs the host's packages, so call it while sudo can still ask for a password.
need_for_pi() {
	need "for a Raspberry Pi's root file system" cpio:cpio kmod:depmod xz-utils:xz
	# The subshell keeps CROSS as the other suites' guest needs it.
	(cross_prefix arm64 >/dev/null)
	# This installs the keys of Debian's archive.
	apt_sources bookworm >/dev/null
}

# unpack_qemu DIR
unpack_qemu() {
	local conf libraries

	conf=$(private_apt trixie "$(dpkg --print-architecture)")
	mapfile -t libraries < <(apt-get -c "$conf" --simulate --no-install-recommends install \
		qemu-system-arm | awk '/^Inst z?lib/ { print $2 }')
	unpack_packages "$conf" "$1" qemu-system-arm "${libraries[@]}"
	rm -rf "${1:?}/usr/share" "$1/usr/bin/qemu-system-arm"
}

# QEMU 9 brought the Pi 4 together with those controllers.
emulates_a_pi() {
	[[ $("$@" -machine help 2>&1) == *raspi4b* ]]
}

# Sets the array PI_QEMU to the command that starts QEMU. made_once is lib-qemu.sh's.
find_pi_qemu() {
	local dir loaders

	PI_QEMU=(qemu-system-aarch64)
	! emulates_a_pi "${PI_QEMU[@]}" || return 0

	dir=$(made_once "$CACHE/stock/qemu" unpack_qemu)
	# It needs its own C library, and so that library's loader.
	loaders=("$dir"/usr/lib/*-linux-*/ld-linux*)
	PI_QEMU=("${loaders[0]}" --library-path "${loaders[0]%/*}" "$dir/usr/bin/qemu-system-aarch64")
	emulates_a_pi "${PI_QEMU[@]}" ||
		die "the QEMU in $dir has no Raspberry Pi 4: $("${PI_QEMU[@]}" --version 2>&1)"
}
