#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# uml-kernel.sh [SERIES]
# Prints the build directory of the User-Mode Linux test kernel, and builds it
# first if the cache has none for this source and configuration.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"

[ "$(uname -m)" = x86_64 ] || die "User-Mode Linux needs an x86-64 host"

source=$("$TOP/scripts/kernel-source.sh" "$@")
config=$TOP/tools/board/uml.config

need "to build the test kernel and the modules" gcc:gcc libc6-dev:/usr/include/stdio.h \
	make:make flex:flex bison:bison bc:bc perl:perl kmod:depmod

# The processor's registers on a host with AMX, which are the largest there are.
XSTATE_BYTES=11008

key=$({
	echo "$XSTATE_BYTES"
	echo "$source"
	head -n 5 "$source/Makefile"
	gcc -dumpfullversion
	grep '^CONFIG' "$config"
} | sha256sum | cut -c1-12)
build=$CACHE/uml/$key

kmake() {
	make -C "$source" O="$build" ARCH=um PAHOLE=none "$@"
}

# Kconfig drops an option silently when its dependencies are not met.
check_config() {
	local option name

	while read -r option; do
		name=${option%%=*}
		grep -qx "$option" "$build/.config" && continue
		# Options come and go between kernel versions.
		grep -rqE --include='Kconfig*' "^(menu)?config ${name#CONFIG_}\$" "$source" ||
			continue
		die "the kernel in $source does not accept $option"
	done < <(grep '^CONFIG.*=[ym]$' "$config")
}

# Before Linux 6.13, UML keeps 2,696 bytes for a program's registers, and a host that has
# more refuses to load them. A host with fewer ignores the rest, so all get the most. Kbuild
# prefers a file in the build directory to the source tree's, which thus stays as it is.
make_room_for_registers() {
	local file=arch/x86/um/user-offsets.c

	grep -q 'HOST_FP_SIZE, 2696' "$source/$file" || return 0
	mkdir -p "$build/${file%/*}"
	sed "s/HOST_FP_SIZE, 2696/HOST_FP_SIZE, $XSTATE_BYTES/" "$source/$file" >"$build/$file"
}

lock "$build"
if [ ! -e "$build/complete" ]; then
	mkdir -p "$build"
	make_room_for_registers
	step "Configuring the test kernel" kmake KCONFIG_ALLCONFIG="$config" allnoconfig
	check_config
	step "Building the test kernel, once (about 5 minutes on two cores)" kmake -j"$JOBS"
	step "Collecting its modules" kmake INSTALL_MOD_PATH="$build/root" modules_install
	touch "$build/complete"
elif [[ $source != "$CACHE"/* ]]; then
	step "Bringing the kernel from $source up to date" \
		kmake -j"$JOBS" INSTALL_MOD_PATH="$build/root" all modules_install
fi
echo "$build"
