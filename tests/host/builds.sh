#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# builds.sh kernels|options|kunit [SERIES]
# kernels: the drivers build without a warning for each kernel and architecture, and with clang.
# options: they also do so with each optional subsystem off, and inside a kernel tree.
# kunit: in a kernel tree of SERIES, kunit.py passes our suites and Kconfig explains itself.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"
. "$TOP/tests/lib-tally.sh"
. "$TOP/scripts/lib-apt.sh"

mapfile -t MODULES < <(project_modules)
MAX_DRIVER_BYTES=$((28 * 1024))
MAX_CORE_BYTES=$((44 * 1024))
MAX_DISPLAY_BYTES=$((48 * 1024))
declare -A KERNEL_ARCH=([amd64]=x86_64 [arm64]=arm64 [armhf]=arm)

# What the drivers need, and all that they can use. REGMAP_I2C has no prompt, so the
# driver that Kbuild's warning names is there to select it.
REQUIRED=(EXPERT MODULES NEW_LEDS LEDS_CLASS LEDS_TLC591XX)
# Those that few headers depend on come first, as Kbuild then has little to compile again.
OPTIONAL=(NVMEM PWM REGULATOR INPUT SPI LEDS_CLASS_MULTICOLOR I2C GPIOLIB LEDS_TRIGGERS OF
	SUSPEND COMMON_CLK)

# With a subsystem off: the symbols that it would have had, and the modules that go.
declare -A SYMBOLS=(
	[I2C]='i2c_' [SPI]='spi_' [INPUT]='input_' [GPIOLIB]='gpio(d|chip)_'
	[LEDS_CLASS_MULTICOLOR]='multicolor' [LEDS_TRIGGERS]='led_trigger' [NVMEM]='nvmem_'
	[PWM]='pwm_' [OF]=' of_' [SUSPEND]='pm_wake|wake_irq|device_wakeup'
	[REGULATOR]='regulator_' [COMMON_CLK]='clk_' [none]='__aeabi_u?ldivmod|__u?(div|mod)di3'
)
declare -A GONE=([I2C]='leds-max6964|leds-max6946|max6959' [SPI]='leds-max6971|max7219')

builds=$WORK/builds

# quietly COMMAND...
quietly() {
	local output

	output=$("$@" 2>&1) || die "$output"
	! grep -i -A3 warning <<<"$output"
}

# Runs a build that must give that warning, and prints the rest of its output.
without_the_regmap_warning() {
	local output warning='I2C drivers are left out.*CONFIG_REGMAP_I2C.*CONFIG_LEDS_TLC591XX'

	output=$("$@" 2>&1) || die "$output"
	grep -q "$warning" <<<"$output" || die "Kbuild does not say why there are no I2C drivers"
	sed "/$warning/d" <<<"$output"
}

# A copy of the checkout as users get it, so that the Makefile is tested too.
checkout() {
	rm -rf "${builds:?}/$1"
	make -s -C "$TOP" install-source SOURCE_DIR="$builds/$1"
	cp "$TOP/Makefile" "$builds/$1"
}

stock_build() {
	local series=$1 arch=$2 kernel dir=$builds/$1-$2 module size most

	kernel=$("$TOP/scripts/stock-kernel.sh" "$series" "$arch")
	stock_kmake "$kernel" "$arch"
	checkout "$series-$arch"
	quietly make -C "$dir" KDIR="$kernel/build" ARCH="${KERNEL_ARCH[$arch]}" "${KMAKE[@]:3}" W=1
	for module in "${MODULES[@]}"; do
		size=$(size "$dir/$module.ko" | awk 'NR == 2 { print $1 + $2 }')
		echo "$module has $size bytes of text and data"
		most=$MAX_DRIVER_BYTES
		[ "$module" != max69xx-core ] || most=$MAX_CORE_BYTES
		[ "$module" != max69xx-display ] || most=$MAX_DISPLAY_BYTES
		[ "$arch" != arm64 ] || [ "$size" -lt "$most" ]
	done
}

# As Yocto and Buildroot do it.
cross_install() {
	local kernel root=$builds/root

	kernel=$("$TOP/scripts/stock-kernel.sh" 6.12 arm64)
	stock_kmake "$kernel" arm64
	rm -rf "$root"
	env -u KDIR make -C "$builds/6.12-arm64" KERNEL_SRC="$kernel/build" "${KMAKE[@]:3}" \
		INSTALL_MOD_PATH="$root" CONFIG_MODULE_SIG_ALL= modules_install
	depmod -b "$root" "$(cat "$kernel/release")"
	modprobe -d "$root" -S "$(cat "$kernel/release")" --show-depends of:NledsTCmaxim,max6959 |
		grep '/updates/max6959\.ko'
}

# configure SOURCE BUILD ARCH OPTION... : sets KMAKE for a small kernel with those options.
configure() {
	local source=$1 build=$2 arch=$3 option
	shift 3

	KMAKE=(make -s -C "$source" O="$build" ARCH="${KERNEL_ARCH[$arch]}"
		CROSS_COMPILE="$(cross_prefix "$arch")" PAHOLE=none ${COMPILER:+"CC=$COMPILER"})
	mkdir -p "$build"
	printf 'CONFIG_%s=y\n' MMU "$@" >"$build/wanted.config"
	"${KMAKE[@]}" KCONFIG_ALLCONFIG="$build/wanted.config" allnoconfig
	for option; do
		grep -qx "CONFIG_$option=y" "$build/.config" || die "the kernel does not accept $option"
	done
}

# source_build SERIES ARCH [OPTION-TO-LEAVE-OFF]
# No kernel is linked here, so the modules' undefined symbols are looked at instead. With an
# option off, the build goes on from the last one, and Kbuild compiles what depends on it.
source_build() {
	local series=$1 arch=$2 off=${3:-} name=$1-$2${COMPILER:+-$COMPILER} source option modules
	local options=("${REQUIRED[@]}")

	for option in "${OPTIONAL[@]}"; do
		[ "$option" = "$off" ] || options+=("$option")
	done
	[ "$off" != I2C ] || options=("${options[@]/LEDS_TLC591XX/MODULES}")
	mapfile -t modules < <(project_modules | grep -vxE "${GONE[${off:-none}]:-}" | sort)

	source=$("$TOP/scripts/kernel-source.sh" "$series")
	configure "$source" "$builds/kernel-$name" "$arch" "${options[@]}"
	! grep -x "CONFIG_${off/SUSPEND/PM}=[ym]" "$builds/kernel-$name/.config" || die "$off is on"
	"${KMAKE[@]}" modules_prepare

	[ -n "$off" ] || checkout "$name"
	cd "$builds/$name"
	# From Linux 6.13 on, Kbuild looks here for the dates at which options changed.
	ln -sfn "$builds/kernel-$name/include/config" include/config
	if [ "$off" = I2C ]; then
		quietly without_the_regmap_warning "${KMAKE[@]}" M="$PWD" W=1 modules_check
	else
		quietly "${KMAKE[@]}" M="$PWD" W=1 modules_check
	fi
	diff <(printf '%s\n' "${modules[@]}") <(sed 's|.*/||; s/\.k\?o$//' modules.order | sort)
	nm -u "${modules[@]/%/.o}" >symbols
	! grep -E "${SYMBOLS[${off:-none}]}" symbols || die "those are not in this kernel"
	diff <(printf '%s\n' "${modules[@]}") \
		<(kernel_source_dir=$builds/kernel-$name project_modules | sort)
}

# kernel_tree SERIES TREE
# Adds the drivers to TREE by the manual's steps. TREE is made of links to the cached source,
# which must not change, so the files that are edited are copies. kunit.py is a copy too, as it
# works in the tree that holds its real file.
kernel_tree() {
	local tree=$2 source path

	source=$("$TOP/scripts/kernel-source.sh" "$1")
	if [ ! -d "$tree" ]; then
		rm -rf "$tree.part"
		cp -rs "$source" "$tree.part"
		mv "$tree.part" "$tree"
	fi
	for path in drivers/Kconfig drivers/Makefile tools/testing/kunit; do
		rm -rf "${tree:?}/$path"
		cp -a "$source/$path" "$tree/$path"
	done
	make -s -C "$TOP" install-source SOURCE_DIR="$tree/drivers/max69xx"
	echo 'source "drivers/max69xx/Kconfig"' >>"$tree/drivers/Kconfig"
	echo 'obj-y += max69xx/' >>"$tree/drivers/Makefile"
}

# Links a whole kernel, with everything that is optional off.
built_in() {
	local tree=$builds/tree probe drivers

	rm -rf "$tree" "$builds/kernel-built-in"
	kernel_tree 6.12 "$tree"

	mapfile -t drivers < <(awk '/^config / { name = $2 } /^\ttristate "/ { print name }' \
		"$TOP/Kconfig" | grep -v KUNIT)
	configure "$tree" "$builds/kernel-built-in" amd64 EXPERT I2C SPI NEW_LEDS LEDS_CLASS \
		"${drivers[@]}"
	quietly "${KMAKE[@]}" vmlinux
	for probe in $(project_modules | grep -oE 'max[0-9]{4}'); do
		nm "$builds/kernel-built-in/vmlinux" | grep " ${probe}_probe$"
	done
	rm -rf "$tree"
}

# refresh_tree SERIES TREE
# Gives each of our files that has not changed its old date, so that Kbuild leaves it alone.
refresh_tree() {
	local ours=$2/drivers/max69xx old=$RESULTS/old file

	[ ! -d "$ours" ] || mv "$ours" "$old"
	kernel_tree "$@"
	find "$ours" -type f -printf '%P\n' | while read -r file; do
		! cmp -s "$old/$file" "$ours/$file" || touch -r "$old/$file" "$ours/$file"
	done
}

# kunit_py_passes TREE
# Only the tests that need exact time may be skipped; "make test" runs those.
kunit_py_passes() {
	local suites

	cd "$1"
	quietly tools/testing/kunit/kunit.py run --kunitconfig=drivers/max69xx
	suites=$(cat "$TOP"/tests/kunit/*.c | grep -c '^kunit_test_suite(')
	[ "$(grep -acE '^ok [0-9]+ (- )?max[0-9]' .kunit/test.log)" -eq "$suites" ]
	! grep -a '# SKIP' .kunit/test.log | grep -v 'needs exact time'
}

# Kconfig writes each comment that its menus show into .config.
kconfig_says_why_max6959_is_hidden() {
	local tree=$1 build=$1/.kconfig comment="^# MAX6958 and MAX6959: turn off the kernel's own"
	local options=(I2C NEW_LEDS LEDS_CLASS AUXDISPLAY MODULES) state

	configure "$tree" "$build" amd64 "${options[@]}" MAX6959_PANEL
	! grep "$comment" "$build/.config" || die "the comment is shown beside the option"
	for state in y m; do
		echo "CONFIG_MAX6959=$state" >>"$build/.config"
		"${KMAKE[@]}" olddefconfig
		grep -x "CONFIG_MAX6959=$state" "$build/.config"
		grep "$comment" "$build/.config"
		! grep MAX6959_PANEL "$build/.config" || die "both drivers can be chosen"
	done
}

kunit_suite() {
	local tree=$CACHE/kunit/linux-$1

	refresh_tree "$1" "$tree"
	check "kunit.py run on $1" kunit_py_passes "$tree"
	# Linux 6.1 has no MAX6959 driver of its own.
	[ "$1" = 6.1 ] || check "Kconfig's comment" kconfig_says_why_max6959_is_hidden "$tree"
}

stock_suite() {
	local arch

	for arch in amd64 arm64; do
		check "Debian's $1 for $arch" stock_build "$1" "$arch"
	done
	# The modpost that Debian builds for a 64-bit host misreads 32-bit modules.
	check "$1 for armhf" source_build "$1" armhf
	[ "$1" != 6.12 ] || check "modules_install into a root file system" cross_install
}

newest_suite() {
	local arch

	for arch in amd64 arm64 armhf; do
		check "7.3 for $arch" source_build 7.3 "$arch"
	done
}

subsystem_suite() {
	local option

	check "7.3 with every subsystem" source_build 7.3 amd64
	for option in "${OPTIONAL[@]}"; do
		check "7.3 without $option" source_build 7.3 amd64 "$option"
	done
}

# prepare ARCHITECTURES SERIES...
prepare() {
	local arch series

	need "for the build matrix" flex:flex bison:bison bc:bc kmod:depmod \
		libelf-dev:/usr/include/gelf.h
	for arch in $1; do
		cross_prefix "$arch" >/dev/null
	done
	for series in "${@:2}"; do
		"$TOP/scripts/kernel-source.sh" "$series" >/dev/null
	done
	lock "$builds"
	mkdir -p "$builds"
}

case ${1:-} in
kernels)
	need "for the build matrix" clang:clang
	prepare "${!KERNEL_ARCH[*]}" 6.1 6.12 7.3
	start_suite stock-6.12 stock_suite 6.12
	start_suite stock-6.1 stock_suite 6.1
	start_suite newest newest_suite
	COMPILER=clang start_suite clang check "6.12 with clang" source_build 6.12 amd64
	;;
options)
	prepare amd64 6.12 7.3
	start_suite subsystems subsystem_suite
	start_suite built-in check "=y in a kernel tree" built_in
	;;
kunit)
	prepare amd64 "${2:-6.12}"
	need "for kunit.py" python3:python3
	lock "$CACHE/kunit/linux-${2:-6.12}"
	start_suite kunit.py kunit_suite "${2:-6.12}"
	;;
*) die "choose kernels, options or kunit" ;;
esac
report
