#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# install.sh install|uninstall|dkms-install|dkms-uninstall
# "install" puts the modules, max69xx-check, the udev rule and, on a Raspberry Pi, the overlays
# on the running system. "uninstall" removes them. The dkms- forms handle only the modules.

# Unlike the test kernels' builds, this one is the user's own.
cross=${CROSS_COMPILE:-}
. "$(dirname "$0")/lib.sh"
[ -z "$cross" ] || export CROSS_COMPILE=$cross

# What dkms.sh exits with when some kernels have the new modules, but not all.
SOME_FAILED=3

declare -A FILES=(
	[tools/max69xx-check]=/usr/local/bin
	[tools/max69xx-check.1]=/usr/local/share/man/man1
	[tools/max69xx-show]=/usr/local/bin
	[tools/max69xx-show.1]=/usr/local/share/man/man1
	[packaging/70-max69xx.rules]=/etc/udev/rules.d
)

[ "$(id -u)" -eq 0 ] || die "this needs root: run \"sudo make $1\""
if dpkg-query -W -f '${db:Status-Status}' max69xx-dkms 2>/dev/null | grep -qx installed; then
	die "the package max69xx-dkms has these modules; \"apt remove max69xx-dkms\" removes it"
fi
[[ $TOP != /usr/src/max69xx-* ]] || die "$TOP is DKMS's own copy: run this from another checkout"

umask 022
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
status=0
version=$(project_version)

# What keeps the modules from the running kernel comes last, where it is read.
give_up() {
	say "error: $*"
	"$TOP/scripts/dkms.sh" explain "$version"
	exit 1
}

# Sets "status". If no kernel gets the modules, the source is put back as it was.
install_modules() {
	local source headers=(/lib/modules/*/build/Makefil[e])

	need "to build and install the modules" dkms:dkms
	[ ${#headers[@]} -gt 0 ] ||
		give_up "no kernel has headers: install linux-headers-$(uname -r), or your system's equivalent"

	source=/usr/src/max69xx-$version
	make -s -C "$TOP" install-source SOURCE_DIR="$stage/new"
	[ ! -e "$source" ] || mv "$source" "$stage/old"
	cp -r "$stage/new" "$source"

	"$TOP/scripts/dkms.sh" install "$version" || status=$?
	[[ $status -ne 0 && $status -ne $SOME_FAILED ]] || return 0

	if [ -e "$stage/old" ]; then
		rm -rf "$source"
		mv "$stage/old" "$source"
	elif [ ! -e "/var/lib/dkms/max69xx/$version" ]; then
		rm -rf "$source"
	fi
	give_up "no kernel got the modules of this checkout"
}

case $1 in
install)
	if "$TOP/scripts/set-up.sh" is-pi; then
		need "to compile the overlays" device-tree-compiler:dtc
		"$TOP/scripts/build-overlays.sh" "$stage/overlays"
	fi
	install_modules
	for file in "${!FILES[@]}"; do
		install -D -m 644 -t "${FILES[$file]}" "$TOP/$file"
	done
	chmod +x /usr/local/bin/max69xx-{check,show}
	"$TOP/scripts/set-up.sh" install "$stage/overlays"
	"$TOP/scripts/set-up.sh" advise
	;;
dkms-install)
	install_modules
	;;
uninstall)
	"$TOP/scripts/dkms.sh" uninstall
	for file in "${!FILES[@]}"; do
		rm -f "${FILES[$file]}/${file##*/}"
	done
	"$TOP/scripts/set-up.sh" uninstall
	;;
dkms-uninstall)
	"$TOP/scripts/dkms.sh" uninstall
	;;
esac
[ "$status" -eq 0 ] || give_up "some kernels did not get the new modules, as is said above"
[[ $1 == *uninstall ]] || "$TOP/scripts/dkms.sh" explain "$version"
