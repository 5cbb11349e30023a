#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# dkms.sh install|uninstall
# Puts this checkout under DKMS, in place of any other version, and builds it for
# each kernel that has headers; or takes it all away again.

# Unlike the test kernels' builds, this one is the user's own.
cross=${CROSS_COMPILE:-}
. "$(dirname "$0")/lib.sh"
[ -z "$cross" ] || export CROSS_COMPILE=$cross

DKMS_SKIPPED=77

[ "$(id -u)" -eq 0 ] || die "this needs root: run \"sudo make dkms-$1\""
if dpkg-query -W -f '${db:Status-Status}' max69xx-dkms 2>/dev/null | grep -qx installed; then
	die "the package max69xx-dkms has these modules; \"apt remove max69xx-dkms\" removes it"
fi

version=$(project_version)
target=/usr/src/max69xx-$version
[[ $TOP != /usr/src/max69xx-* ]] || die "$TOP is DKMS's own copy: run this from another checkout"

remove_all_versions() {
	local source

	for source in /var/lib/dkms/max69xx/*/source; do
		source=$(basename "$(dirname "$source")")
		[[ $source != kernel-* ]] || continue
		dkms remove "max69xx/$source" --all
		rm -rf "/usr/src/max69xx-$source"
	done
}

if [ "$1" = uninstall ]; then
	remove_all_versions
	exit
fi

need "to build and install the modules" dkms:dkms
kernels=(/lib/modules/*/build/Makefile)
[ ${#kernels[@]} -gt 0 ] ||
	die "no kernel has headers: install linux-headers-$(uname -r), or your system's equivalent"

remove_all_versions
rm -rf "$target"
make -s -C "$TOP" install-source SOURCE_DIR="$target"
dkms add "max69xx/$version"

installed=
for kernel in "${kernels[@]}"; do
	kernel=${kernel#/lib/modules/}
	kernel=${kernel%%/*}
	status=0
	dkms install "max69xx/$version" -k "$kernel" || status=$?
	case $status in
	0) installed+=" $kernel" ;;
	"$DKMS_SKIPPED") say "Skipped $kernel: max69xx needs Linux 6.1 or later, with the LED class." ;;
	*) die "DKMS could not build for $kernel; /var/lib/dkms/max69xx/$version/build/make.log says why" ;;
	esac
done

[ -n "$installed" ] || die "none of the installed kernels can have these drivers"
say "Installed for:$installed"
[[ "$installed " == *" $(uname -r) "* ]] ||
	say "The running kernel, $(uname -r), is not among them."
