#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# stock-kernel.sh SERIES ARCH [image]
# Unpacks Debian's own kernel in the cache, unless it is there already, and prints that
# directory. SERIES is 6.1 or 6.12, and ARCH is a Debian architecture such as amd64 or arm64.
#
# In the directory, "build" has the headers and can be used as KDIR, and the file "release"
# has the kernel's version. With the argument "image", the directory also gets the kernel
# itself under that name, and the kernel's modules and device trees.

. "$(dirname "$0")/lib.sh"
. "$TOP/scripts/lib-apt.sh"

series=$1 arch=$2
dir=$CACHE/stock/$series-$arch

# Prints the dependency of PACKAGE that starts with PREFIX.
dependency() {
	{ apt-cache -c "$conf" depends "$1" || true; } | awk -v prefix="$2" \
		'/Depends:/ && index($2, prefix) == 1 && !found++ { print $2 }'
}

fetch_headers() {
	local headers release common host_conf

	headers=$(dependency "$(stock_package headers "$series" "$arch")" linux-headers-)
	[ -n "$headers" ] || die "Debian 12 has no Linux $series for $arch on the host's mirrors;" \
		"is the security archive among them?"
	release=${headers#linux-headers-}
	common=$(dependency "$headers" linux-headers-)
	host_conf=$(private_apt bookworm "$(dpkg --print-architecture)")

	rm -rf "$dir"
	mkdir -p "$dir/usr/lib"
	ln -s usr/lib "$dir/lib"
	unpack_packages "$conf" "$dir" "$headers" "$common"
	# Kbuild's own programs run on the host, whatever the kernel is for.
	unpack_packages "$host_conf" "$dir" "$(dependency "$headers" linux-kbuild-)"
	# The headers expect to be installed.
	sed -i "s| /usr/src/| $dir/usr/src/|" "$dir/usr/src/$headers/Makefile"
	ln -s "usr/src/$headers" "$dir/build"
	echo "$release" >"$dir/release"
}

lock "$dir"
if [ ! -e "$dir/release" ] || { [ -n "${3:-}" ] && [ ! -e "$dir/image" ]; }; then
	conf=$(private_apt bookworm "$arch")
	# Again for the image: the archive may have dropped the version that was cached.
	fetch_headers
	if [ -n "${3:-}" ]; then
		release=$(cat "$dir/release")
		unpack_packages "$conf" "$dir" "linux-image-$release"
		ln -s "boot/vmlinuz-$release" "$dir/image"
	fi
fi
echo "$dir"
