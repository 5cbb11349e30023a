#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# dkms.sh install VERSION | explain VERSION | keep VERSION | uninstall
# The modules under DKMS. The package runs this too, so it needs no other script.
#
# install    builds /usr/src/max69xx-VERSION for each kernel that has headers. A kernel
#            keeps the modules that it has until its new ones are built. The status is
#            0, or one of the three below.
# explain    fails, with the cause and the remedy, if that left the running kernel out.
# keep       lets the installed modules outlive their folder in /usr/src.
# uninstall  takes every version out of DKMS.

set -euo pipefail
shopt -s nullglob

NONE_BUILT=1
NO_KERNEL=2
SOME_FAILED=3

TREE=/var/lib/dkms/max69xx
LOGS=/var/log/max69xx

say() {
	printf '%s\n' "$*" >&2
}

versions() {
	local source

	for source in "$TREE"/[0-9]*/; do
		basename "$source"
	done
}

# A package's folder is dpkg's to remove.
remove_source() {
	dpkg-query -S "/usr/src/max69xx-$1" >/dev/null 2>&1 || rm -rf "/usr/src/max69xx-$1"
}

remove_version() {
	[ ! -e "$TREE/$1" ] || dkms remove "max69xx/$1" --all
	remove_source "$1"
}

# DKMS overlooks a build with fewer modules than dkms.conf lists, which happens once the
# headers of a kernel without I2C or SPI are gone.
remove_overlooked() {
	local module kernel

	for module in "$TREE"/[0-9]*/*/*/module/*; do
		kernel=${module#"$TREE"/*/}
		kernel=${kernel%%/*}
		[ -d "/lib/modules/$kernel" ] || continue
		rm -f "/lib/modules/$kernel"/{updates/dkms,extra}/"${module##*/}"
		depmod "$kernel"
	done
}

# Prints the kernels that the version $1 is built for.
kernels_of() {
	local build

	for build in "$TREE/$1"/*/*/module; do
		build=${build#"$TREE/$1/"}
		echo "${build%%/*}"
	done
}

# DKMS has room for one build of a version, so an earlier one waits outside its tree.
put_back() {
	local build

	for build in "$aside"/*; do
		rm -rf "${TREE:?}/$version/${build##*/}"
		mv "$build" "$TREE/$version"
	done
}

logged() {
	"$@" 2>&1 | tee "$aside/.said"
}

# install_for KERNEL
# Adds it to one of the lists "installed", "skipped" and "failed".
install_for() {
	local kernel=$1 status=0 old log=$TREE/$version/build/make.log

	[ ! -d "$TREE/$version/$kernel" ] || mv "$TREE/$version/$kernel" "$aside"
	rm -f "$log"
	logged dkms build "max69xx/$version" -k "$kernel" || status=$?
	# DKMS before 3.0.11 has 9 for a kernel that dkms.conf excludes.
	if [[ $status == 77 || $status == 9 ]]; then
		skipped+=("$kernel")
	elif [ "$status" -eq 0 ] && logged dkms install --force "max69xx/$version" -k "$kernel"; then
		installed+=("$kernel")
		rm -rf "${aside:?}/$kernel"
		for old in $(versions); do
			[[ $old == "$version" || ! -d $TREE/$old/$kernel ]] ||
				dkms remove "max69xx/$old" -k "$kernel"
		done
	else
		failed+=("$kernel")
		# The next kernel's build would overwrite it.
		[ -e "$log" ] || log=$aside/.said
		install -D -m 644 "$log" "$LOGS/$kernel.log"
	fi
	put_back
}

report() {
	local kernel old

	say
	[ ${#installed[@]} -eq 0 ] || say "Installed $version for: ${installed[*]}"
	for kernel in "${skipped[@]}"; do
		say "Skipped $kernel: max69xx needs Linux 6.1 or later, with the LED class."
	done
	for kernel in "${installed[@]}"; do
		grep -q '^CONFIG_REGMAP_I2C=' "/lib/modules/$kernel/build/.config" ||
			say "$kernel has no I2C drivers, as it lacks CONFIG_REGMAP_I2C." \
				"CONFIG_LEDS_TLC591XX selects that."
	done
	for kernel in "${failed[@]}"; do
		say "error: the build for $kernel failed; $LOGS/$kernel.log says why."
	done
	for old in $(versions); do
		for kernel in $(kernels_of "$old"); do
			[[ " ${installed[*]} " == *" $kernel "* ]] ||
				say "$kernel keeps the modules that it had, of version $old."
		done
	done
}

# In a chroot, as when an image is built, the running kernel is not one of this system's.
explain() {
	local kernel cause remedy

	kernel=$(uname -r)
	[ -d "/lib/modules/$kernel" ] || return 0

	if [ ! -e "/lib/modules/$kernel/build/Makefile" ]; then
		cause="it has no headers."
		remedy="Install linux-headers-$kernel, or your system's equivalent."
	elif [ -e "$LOGS/$kernel.log" ]; then
		cause="its build failed."
		remedy="Mend what $LOGS/$kernel.log names."
	elif [[ $'\n'$(kernels_of "$1")$'\n' == *$'\n'"$kernel"$'\n'* ]]; then
		return 0
	else
		cause="it is older than Linux 6.1, or lacks CONFIG_LEDS_CLASS."
		remedy="Boot Linux 6.1 or later, with the LED class."
	fi
	if [[ $(uname -m) == *64 && $(getconf LONG_BIT) == 32 ]]; then
		cause="it is a 64-bit kernel under a 32-bit system, which cannot build for it."
		remedy=$'Change to the 64-bit system, or boot a 32-bit kernel. On a Raspberry Pi 4,\n'
		remedy+="       the line arm_64bit=0 in config.txt does that."
	fi
	say
	say "error: the running kernel, $kernel, did not get the modules."
	say "Cause: $cause"
	say "Next:  $remedy"
	say "       Then install max69xx again."
	return 1
}

install_version() {
	local kernel before old headers=(/lib/modules/*/build/Makefil[e])

	version=$1 installed=() skipped=() failed=()
	before=$(versions)
	rm -rf "$LOGS"
	if [ -d "$TREE/$version" ]; then
		rm -rf "${TREE:?}/$version/source"
		ln -s "/usr/src/max69xx-$version" "$TREE/$version/source"
	else
		dkms add "max69xx/$version"
	fi

	aside=$(mktemp -d /var/tmp/max69xx.XXXXXX)
	trap 'put_back; rm -f "$aside/.said"; rmdir "$aside"' EXIT
	for kernel in "${headers[@]#/lib/modules/}"; do
		install_for "${kernel%%/*}"
	done

	if [ ${#installed[@]} -gt 0 ]; then
		for old in $before; do
			[[ $old == "$version" || -n $(kernels_of "$old") ]] || remove_version "$old"
		done
	elif [[ ${#failed[@]} -gt 0 && -n $before && -z $(kernels_of "$version") ]]; then
		# The next kernel is to get the version that did build.
		[ "$before" = "$version" ] || dkms remove "max69xx/$version" --all
	fi

	report
	if [ ${#failed[@]} -gt 0 ]; then
		[ ${#installed[@]} -gt 0 ] || exit $NONE_BUILT
		exit $SOME_FAILED
	elif [ ${#installed[@]} -eq 0 ]; then
		say "No kernel can have these drivers yet: install linux-headers-$(uname -r)," \
			"or your system's equivalent."
		exit $NO_KERNEL
	fi
}

case $1 in
install)
	install_version "$2"
	;;
explain)
	explain "$2"
	;;
keep)
	if [ -L "$TREE/$2/source" ]; then
		rm "$TREE/$2/source"
		cp -r "/usr/src/max69xx-$2" "$TREE/$2/source"
	fi
	;;
uninstall)
	for version in $(versions); do
		remove_version "$version"
	done
	remove_overlooked
	rm -rf "$TREE" "$LOGS"
	;;
esac
