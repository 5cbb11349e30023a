# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# A guest with the test board: User-Mode Linux, or Debian's arm64 kernel in QEMU.
#
# GUEST (uml or qemu) and SERIES choose it. Call guest_prepare once, and then
# guest_boot as often as needed.

. "$TOP/scripts/lib-apt.sh"
. "$TOP/tools/board/lib-dt.sh"

if [ -z "${GUEST:-}" ]; then
	GUEST=qemu
	[ "$(uname -m)" != x86_64 ] || GUEST=uml
fi
[[ $GUEST == uml || $GUEST == qemu ]] || die "GUEST is \"$GUEST\", and must be uml or qemu"
SERIES=${SERIES:-}
[[ $SERIES =~ ^[0-9.]*$ ]] || die "SERIES is \"$SERIES\", and must be 6.1, 6.12 or 7.3"
# The last line of a guest that ran to its end.
# shellcheck disable=SC2034
GUEST_DONE='The guest has finished, with status'

STOCK_MODULES=(evdev i2c-dev i2c-mux gpio_keys_polled fixed led-class-multicolor leds-gpio
	ledtrig-timer ledtrig-oneshot ledtrig-default-on ledtrig-pattern ledtrig-transient)

# guest_dir tools|tests
guest_dir() {
	echo "$WORK/$GUEST-${SERIES:-default}-$1${COVERAGE:+-coverage}"
}

# Copies host programs with the libraries that they load.
copy_host_programs() {
	local program file

	for program; do
		program=$(command -v "$program")
		install -D "$program" "$ROOT/usr/bin/${program##*/}"
		for file in $(ldd "$program" | grep -o '/[^ ]*'); do
			[ -e "$ROOT$file" ] || install -D "$file" "$ROOT$file"
		done
	done
}

prepare_uml() {
	local source

	need "for the guest's shell and tools" gpiod:gpioset evtest:evtest \
		busybox-static:/usr/share/doc/busybox-static
	KERNEL=$("$TOP/tools/board/uml-kernel.sh" ${SERIES:+"$SERIES"})
	source=$(realpath "$KERNEL/source")
	RELEASE=$(cat "$KERNEL/include/config/kernel.release")
	DT_INCLUDE=$source/include
	CROSS=
	KMAKE=(make -C "$KERNEL" ARCH=um PAHOLE=none)

	install -D "$(command -v busybox)" "$ROOT/bin/busybox"
	copy_host_programs gpioset gpioget gpioinfo gpiodetect evtest
	mkdir -p "$ROOT/lib/modules/$RELEASE"
	cp -r "$KERNEL/root/lib/modules/$RELEASE"/{kernel,modules.*} "$ROOT/lib/modules/$RELEASE"
}

prepare_qemu() {
	local tools=$CACHE/stock/tools-arm64 conf name file modules

	need "to run the arm64 guest" qemu-system-arm:qemu-system-aarch64 cpio:cpio kmod:depmod \
		xz-utils:xz
	CROSS=$(cross_prefix arm64)
	KERNEL=$("$TOP/scripts/stock-kernel.sh" "${SERIES:-6.12}" arm64 image)
	RELEASE=$(cat "$KERNEL/release")
	DT_INCLUDE=$(echo "$KERNEL"/usr/src/*-common/include)
	stock_kmake "$KERNEL" arm64

	(
		lock "$tools"
		[ ! -e "$tools/complete" ] || exit 0
		conf=$(private_apt bookworm arm64)
		unpack_packages "$conf" "$tools" busybox-static gpiod libgpiod2 evtest libc6
		rm -rf "${tools:?}/usr/share" "$tools/usr/lib/aarch64-linux-gnu/gconv"
		touch "$tools/complete"
	)
	cp -a "$tools"/{bin,lib,usr} "$ROOT"

	modules=$ROOT/lib/modules/$RELEASE
	mkdir -p "$modules/kernel"
	cp "$KERNEL/lib/modules/$RELEASE"/modules.{order,builtin*} "$modules"
	for name in "${STOCK_MODULES[@]}"; do
		file=$(find "$KERNEL/lib/modules/$RELEASE/kernel" -name "$name.ko*" -print -quit)
		[ -z "$file" ] || xz -dcf "$file" >"$modules/kernel/$name.ko"
	done

	qemu-system-aarch64 -M "virt,dumpdtb=$GUEST_DIR/virt.dtb" "${QEMU_MACHINE[@]}" >/dev/null 2>&1
}

QEMU_MACHINE=(-cpu cortex-a53 -smp 2 -m 1024 -display none -nic none -no-reboot)

# guest_prepare tools|tests
# Builds the modules and the root file system, with or without the test programs.
guest_prepare() {
	local objects harness='' programs=tools/board/programs.mk

	GUEST_DIR=$(guest_dir "$1")
	ROOT=$GUEST_DIR/root
	objects=$GUEST_DIR/objects
	lock "$GUEST_DIR"
	rm -rf "$ROOT" "$GUEST_DIR/jobs"
	mkdir -p "$ROOT"/{bin,dev,proc,sys,tmp,job,usr/bin}
	"prepare_$GUEST"

	# Kbuild goes by dates, and those of another kernel's headers may be older.
	if [ "$(cat "$objects/kernel" 2>/dev/null)" != "$KERNEL $RELEASE" ]; then
		rm -rf "$objects"
	fi
	mirror_sources "$objects"
	echo "$KERNEL $RELEASE" >"$objects/kernel"
	if [ "$1" = tests ]; then
		harness=$("$TOP/scripts/kernel-source.sh")/tools/testing/selftests
		programs=tests/programs.mk
		install -D -m 644 -t "$ROOT/etc" "$TOP/tests/guest/kunit"
		[ "$GUEST" = uml ] || link_missing_drivers "$objects"
	fi

	step "Building the drivers and the test board for Linux $RELEASE" \
		"${KMAKE[@]}" -j"$JOBS" M="$objects" MAX69XX_BOARD=y \
		MAX69XX_TESTS="${harness:+y}" MAX69XX_COVERAGE="${COVERAGE:+y}" modules
	step "Building the guest's programs" make -j"$JOBS" -C "$objects" -f "$programs" \
		CC="${CROSS}gcc" HARNESS="$harness" DESTDIR="$ROOT" install

	# The last build's list: a module of an earlier one may lie here too.
	mkdir -p "$ROOT/lib/modules/$RELEASE/updates"
	sed 's/\.k\?o$/.ko/' "$objects/modules.order" |
		(cd "$objects" && xargs cp -t "$ROOT/lib/modules/$RELEASE/updates")
	"${CROSS}strip" --strip-debug "$ROOT/lib/modules/$RELEASE"/updates/*.ko
	install "$TOP/tools/board/guest/init" "$ROOT/init"
	install -D -m 644 -t "$ROOT/etc" "$TOP/tools/board/guest/profile"
	ln -s busybox "$ROOT/bin/sh"
	ln -s busybox "$ROOT/bin/mount"
	guest_seal
}

# Call it again after a change to the root file system.
guest_seal() {
	depmod -b "$ROOT" "$RELEASE" 2>/dev/null
	[ "$GUEST" = uml ] || archive "$ROOT" >"$GUEST_DIR/root.cpio"
}

# Debian's kernels have no GPIO mux, so the tests build it from Debian's source.
link_missing_drivers() {
	local source

	source=$("$TOP/scripts/kernel-source.sh" "${SERIES:-6.12}")
	mkdir -p "$1/mainline"
	# Not a link: it includes a header by a path relative to its own.
	[ -e "$1/mainline/i2c-mux-gpio.c" ] ||
		echo "#include \"$source/drivers/i2c/muxes/i2c-mux-gpio.c\"" >"$1/mainline/i2c-mux-gpio.c"
}

# archive DIR [SUBDIRECTORY]
archive() {
	(cd "$1" && find "${2:-.}" | cpio --quiet -o -H newc -R 0:0)
}

# guest_job NAME OVERLAY...
# Prints a new directory with the device tree for one boot. The caller adds the
# script "run" to it, which the guest finds in /job.
guest_job() {
	local job=$GUEST_DIR/jobs/$1/job base=
	shift

	mkdir -p "$job"
	[ "$GUEST" = uml ] || base=$GUEST_DIR/virt.dtb
	board_tree "$base" "$job.dtb" "$@"
	echo "$job"
}

# expect_log JOB [SUITE]
# Has the guest fail on any warning but those that tests/guest/expected-log allows.
expect_log() {
	awk -v suite="${2:-}" '!/^#/ && NF && suite ~ "^(" $1 ")$" { sub(/^[^\t]*\t+/, ""); print }' \
		"$TOP/tests/guest/expected-log" >"$1/expected-log"
}

# guest_boot JOB MODE SECONDS
# MODE is "shell" for a console that takes input, "live" for one that does not,
# and "fast" for a guest with a clock of its own, whose sleeps cost nothing. The
# guest is ended after SECONDS, unless that is 0.
guest_boot() {
	local job=$1 mode=$2 limit=(timeout --foreground -k 5 "$3") input=null
	local options=(quiet loglevel=3 "TERM=${TERM:-dumb}") machine=("${QEMU_MACHINE[@]}")

	[[ ${TERM:-dumb} =~ ^[[:alnum:]._+-]+$ ]] || options=(quiet loglevel=3)
	[ ! -e "$job/check-leaks" ] || options+=(kmemleak=on)

	if [ "$GUEST" = qemu ]; then
		# The guest's clock then counts instructions, whatever else the host is doing.
		[ "$mode" != fast ] || machine+=(-icount "shift=1,sleep=off")
		{ cat "$GUEST_DIR/root.cpio" && archive "$(dirname "$job")" job; } >"$job.cpio"
		"${limit[@]}" qemu-system-aarch64 -M virt "${machine[@]}" \
			-monitor none -chardev "stdio,id=console,signal=$([ "$mode" = shell ] &&
				echo off || echo on)" -serial chardev:console \
			-kernel "$KERNEL/image" -initrd "$job.cpio" -dtb "$job.dtb" \
			-append "${options[*]} console=ttyAMA0 panic=-1 REAL_TIME=1"
		return
	fi

	[ "$mode" != shell ] || input=fd:0
	if [ "$mode" = fast ]; then
		options+=(time-travel=inf-cpu kunit.enable=1 kunit.autorun=1)
	else
		options+=(REAL_TIME=1)
	fi
	"${limit[@]}" "$KERNEL/linux" mem=768M "dtb=$job.dtb" "uml_dir=$job.uml" con=null \
		"con0=$input,fd:1" rootfstype=hostfs "rootflags=$ROOT" ro init=/init "JOB=$job" \
		"${options[@]}"
}
