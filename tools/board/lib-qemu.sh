# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034
#
# The guest that GUEST=qemu chooses: Debian's own arm64 kernel on QEMU's machine "virt", with
# programs from Debian 12's packages. lib-guest.sh sources either this file or lib-uml.sh, and
# calls the same functions in both. The suite "pi" uses the functions that unpack packages.

OTHER_GUEST=uml
compiler_for arm64
GUEST_PACKAGES=(qemu-system-arm:qemu-system-aarch64 cpio:cpio kmod:depmod xz-utils:xz
	"${COMPILER_PACKAGES[@]}")

QEMU_MACHINE=(-cpu cortex-a53 -smp 2 -m 1024 -display none -nic none -no-reboot)

# Those that a kernel has built in, or lacks, are passed over.
STOCK_MODULES=(evdev i2c-dev i2c-mux gpio_keys gpio_keys_polled fixed led-class-multicolor
	leds-gpio leds-pca955x led_bl spi-gpio 9p 9pnet_virtio virtio_pci
	ledtrig-{activity,backlight,camera,default-on,gpio,netdev,oneshot,pattern,timer,transient})
# Debian does not build these. Each is named after its compatible.
MAINLINE_DRIVERS=(i2c/muxes/i2c-mux-gpio power/reset/gpio-poweroff power/reset/gpio-restart)

INTERPRETER_PACKAGES=(python3.11-minimal libpython3.11-{minimal,stdlib} python3-libgpiod bash
	coreutils dash libbz2-1.0 libcrypt1 libexpat1 libffi8 libgcc-s1 liblzma5 libncursesw6
	libreadline8 libsqlite3-0 libssl3 libstdc++6 libtinfo6 libuuid1 zlib1g)
# luma and Pillow, less what only other displays and rarer kinds of image need.
INTERPRETER_PACKAGES+=(python3-{luma.core,luma.led-matrix,pil,spidev} libbrotli1 libbsd0
	libdeflate0 libfreetype6 libfribidi0 libglib2.0-0 libgomp1 libgraphite2-3 libharfbuzz0b
	libimagequant0 libjbig0 libjpeg62-turbo liblerc4 libmd0 libopenjp2-7 libpcre2-8-0 libpng16-16
	libraqm0 libtiff6 libwebp7 libxau6 libxcb1 libxdmcp6 libzstd1)

find_kernel() {
	KERNEL=$("$TOP/scripts/stock-kernel.sh" "${SERIES:-6.12}" arm64 image)
	KERNEL_IMAGE=$KERNEL/image
	RELEASE=$(cat "$KERNEL/release")
	DT_INCLUDE=$(echo "$KERNEL"/usr/src/*-common/include)
	stock_kmake "$KERNEL" arm64

	BASE_TREE=$GUEST_DIR/virt.dtb
	qemu-system-aarch64 -M "virt,dumpdtb=$BASE_TREE" "${QEMU_MACHINE[@]}" >"$BASE_TREE.log" 2>&1 ||
		die "QEMU does not start: $(cat "$BASE_TREE.log")"
	# QEMU's power button has the very name that a user's keys would have.
	fdtput -r "$BASE_TREE" /gpio-keys
}

# made_once DIR FUNCTION ARGUMENT...
# Prints a folder that "FUNCTION FOLDER ARGUMENT..." has filled, now or on an earlier run.
made_once() {
	local dir

	dir=$1-$(sha256sum <<<"${*:2}" | cut -c1-8)
	lock "$dir"
	if [ ! -e "$dir/complete" ]; then
		rm -rf "$dir"
		mkdir "$dir"
		"$2" "$dir" "${@:3}"
		touch "$dir/complete"
	fi
	echo "$dir"
}

# unpack_programs DIR PACKAGE...
unpack_programs() {
	local conf

	conf=$(private_apt bookworm arm64)
	mkdir -p "$1"/usr/{bin,lib}
	ln -s usr/bin usr/lib "$1"
	unpack_packages "$conf" "$@"
	rm -rf "${1:?}/usr/share" "$1/usr/lib/aarch64-linux-gnu/gconv"
}

# unpack_modules DIR MODULE...
# Takes the modules that they depend on too.
unpack_modules() {
	local dir=$1 name file needed
	shift

	for name; do
		file=$(find "$KERNEL/lib/modules/$RELEASE/kernel" -name "${name//[-_]/[-_]}.ko*")
		[[ -n $file && ! -e $dir/$name.ko ]] || continue
		xz -dcf "$file" >"$dir/$name.ko"
		IFS=, read -ra needed <<<"$(modinfo -F depends "$dir/$name.ko")"
		unpack_modules "$dir" "${needed[@]}"
	done
}

fill_root() {
	local tools stock modules=$ROOT/lib/modules/$RELEASE

	tools=$(made_once "$CACHE/stock/tools" unpack_programs busybox-static gpiod libgpiod2 \
		evtest libc6)
	cp -a "$tools/usr/bin" "$ROOT/usr"
	cp -a "$tools/usr/lib" "$ROOT"
	mv "$ROOT/usr/bin/busybox" "$ROOT/bin"

	stock=$(made_once "$KERNEL/modules" unpack_modules "${STOCK_MODULES[@]}")
	mkdir "$modules/kernel"
	cp "$stock"/*.ko "$modules/kernel"
	cp "$KERNEL/lib/modules/$RELEASE"/modules.{order,builtin*} "$modules"
}

# build_mainline_drivers DIR DRIVER...
build_mainline_drivers() {
	local dir=$1 source driver
	shift

	source=$("$TOP/scripts/kernel-source.sh" "${SERIES:-6.12}")
	for driver; do
		# Some are written to be built in, and lack these two lines.
		cat >"$dir/${driver##*/}.c" <<-END
			#include "$source/drivers/$driver.c"
			MODULE_ALIAS("of:N*T*C${driver##*/}*");
			MODULE_LICENSE("GPL");
		END
		echo "obj-m += ${driver##*/}.o" >>"$dir/Kbuild"
	done
	step "Building ${*##*/}, which Debian lacks" "${KMAKE[@]}" -j"$JOBS" M="$dir" modules
	"${CROSS}strip" --strip-debug "$dir"/*.ko
}

# add_mainline_drivers TREE|""
# They take the kernel's whole source, so a TREE that uses none of them gets none.
add_mainline_drivers() {
	local built

	[ -z "$1" ] || grep -aqFf <(printf '%s\n' "${MAINLINE_DRIVERS[@]##*/}") "$1" || return 0
	built=$(made_once "$KERNEL/mainline" build_mainline_drivers "${MAINLINE_DRIVERS[@]}")
	cp "$built"/*.ko "$ROOT/lib/modules/$RELEASE/kernel"
}

# add_interpreters JOB
add_interpreters() {
	local tree libraries

	tree=$(made_once "$CACHE/stock/interpreters" unpack_programs "${INTERPRETER_PACKAGES[@]}")
	libraries=("$tree"/usr/lib/aarch64-linux-gnu/*.so.*)
	ln -s "${libraries[@]/#"$tree"//opt}" "$ROOT/lib/aarch64-linux-gnu"
	ln -s /opt/usr/bin/python3.11 "$ROOT/usr/bin/python3"
	ln -s /opt/usr/bin/bash "$ROOT/usr/bin"
	guest_share "$1" "$tree/usr" /opt/usr ro
}

# archive DIR [SUBDIRECTORY]
archive() {
	(cd "$1" && find "${2:-.}" | cpio --quiet -o -H newc -R 0:0)
}

pack_root() {
	archive "$ROOT" >"$ROOT.cpio"
}

# start_kernel JOB MODE OPTION...
start_kernel() {
	local job=$1 mode=$2 machine=("${QEMU_MACHINE[@]}") signal=on tag access
	shift 2

	if [ "$mode" = fast ]; then
		# The guest's clock then counts instructions, whatever else the host is doing.
		machine+=(-icount "shift=1,sleep=off")
		# khugepaged would take the CPU for 3 ms at a time, in the middle of a measurement.
		set -- "$@" transparent_hugepage=never
	fi
	[ "$mode" != shell ] || signal=off
	while read -r tag _ access; do
		machine+=(-virtfs "local,path=$job.$tag,mount_tag=$tag,security_model=none")
		machine[-1]+=,multidevs=remap
		[ "$access" = rw ] || machine[-1]+=,readonly=on
	done <"$job/mounts"

	{ cat "$ROOT.cpio" && archive "$(dirname "$job")" job; } >"$job.cpio"
	"${TIME_LIMIT[@]}" qemu-system-aarch64 -M virt "${machine[@]}" -monitor none \
		-chardev "stdio,id=console,signal=$signal" -serial chardev:console \
		-kernel "$KERNEL_IMAGE" -initrd "$job.cpio" -dtb "$job.dtb" \
		-append "$* console=ttyAMA0 panic=-1 REAL_TIME=1"
}
