#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# kernel-source.sh [SERIES]
# Prints the path of Debian's kernel source for SERIES, such as 6.12, and first unpacks it
# in the cache if needed. Without SERIES, it prints KERNEL_SRC if that is set, and otherwise
# uses 6.12.

. "$(dirname "$0")/lib.sh"
. "$TOP/scripts/lib-apt.sh"

if [ -z "${1:-}" ] && [ -n "${KERNEL_SRC:-}" ]; then
	[ -f "$KERNEL_SRC/arch/um/Makefile" ] ||
		die "KERNEL_SRC=$KERNEL_SRC is not a full kernel source tree"
	realpath -- "$KERNEL_SRC"
	exit
fi

series=${1:-6.12}
case $series in
6.1 | 6.12) suite=bookworm ;;
7.3) suite=trixie-backports ;;
*) die "no source is known for Linux $series: choose 6.1, 6.12 or 7.3, or set KERNEL_SRC" ;;
esac

source=$CACHE/src/linux-source-$series
lock "$source"
if [ ! -d "$source" ]; then
	is_debian_like ||
		die "set KERNEL_SRC to a Linux $series source tree (Debian's linux-source-$series)"
	need "to unpack the kernel's source" xz-utils:xz
	rm -rf "$source.part"
	mkdir -p "$source.part/tree"
	tarball=/usr/src/linux-source-$series.tar.xz
	if [ ! -f "$tarball" ]; then
		conf=$(private_apt "$suite" "$(dpkg --print-architecture)")
		unpack_packages "$conf" "$source.part" "linux-source-$series"
		tarball=$source.part$tarball
	fi
	step "Unpacking Linux $series" \
		tar -I 'xz -T0' -xf "$tarball" -C "$source.part/tree" --strip-components=1
	mv "$source.part/tree" "$source"
	rm -rf "$source.part"
fi
echo "$source"
