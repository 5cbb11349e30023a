# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034
#
# The functions that lib-guest.sh uses with GUEST=uml. User-Mode Linux has the host's
# architecture, so the guest's programs are copied from the host.

OTHER_GUEST=qemu
CROSS=
GUEST_PACKAGES=(gpiod:gpioset evtest:evtest busybox-static:/usr/share/doc/busybox-static)

find_kernel() {
	KERNEL=$("$TOP/tools/board/uml-kernel.sh" ${SERIES:+"$SERIES"})
	KERNEL_IMAGE=$KERNEL/linux
	RELEASE=$(cat "$KERNEL/include/config/kernel.release")
	DT_INCLUDE=$(realpath "$KERNEL/source")/include
	BASE_TREE=
	KMAKE=(make -C "$KERNEL" ARCH=um PAHOLE=none)
}

# copy_libraries_of FILE...
copy_libraries_of() {
	ldd "$@" | sed -n 's|^\t[^/]*\(/[^ ]*\) .*|\1|p' | sort -u |
		xargs cp -L --parents --no-preserve=ownership -t "$ROOT"
}

copy_host_programs() {
	local programs

	mapfile -t programs < <(command -v "$@")
	install -t "$ROOT/usr/bin" "${programs[@]}"
	copy_libraries_of "${programs[@]}"
}

fill_root() {
	install "$(command -v busybox)" "$ROOT/bin/busybox"
	copy_host_programs gpioset gpioget gpioinfo gpiodetect evtest
	cp -r "$KERNEL/root/lib/modules/$RELEASE"/{kernel,modules.*} "$ROOT/lib/modules/$RELEASE"
}

# uml.config has them all.
add_mainline_drivers() {
	:
}

# add_interpreters JOB
add_interpreters() {
	local python

	python=$(realpath /usr/bin/python3)
	copy_host_programs bash
	copy_libraries_of "$python" /usr/lib*/"${python##*/}"/lib-dynload/*.so \
		/usr/lib/python3/dist-packages/{gpiod,gpiod/,spidev,PIL/}*.so
	ln -s "/opt$python" "$ROOT/usr/bin/python3"
	guest_share "$1" /usr /opt/usr ro
}

# The guest reads the folder itself.
pack_root() {
	:
}

# start_kernel JOB MODE OPTION...
start_kernel() {
	local job=$1 mode=$2 input=null
	shift 2

	[ "$mode" != shell ] || input=fd:0
	if [ "$mode" = fast ]; then
		set -- "$@" time-travel=inf-cpu kunit.enable=1 kunit.autorun=1
	else
		set -- "$@" REAL_TIME=1
	fi
	"${TIME_LIMIT[@]}" "$KERNEL_IMAGE" mem=768M "dtb=$job.dtb" "uml_dir=$job.uml" con=null \
		"con0=$input,fd:1" rootfstype=hostfs "rootflags=$ROOT" ro init=/init "JOB=$job" "$@"
}
