# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Builds and boots a guest, which is a virtual machine with the simulated board and our
# drivers. GUEST=uml chooses User-Mode Linux, and GUEST=qemu Debian's arm64 kernel in QEMU.
# SERIES chooses the kernel's version.
#
# A job is one boot of a guest, with its own device tree and a script to run. Call
# guest_prepare once, and then guest_job and guest_boot for each job.

. "$TOP/scripts/lib-apt.sh"

if [ -z "${GUEST:-}" ]; then
	GUEST=qemu
	[ "$HOSTTYPE" != x86_64 ] || GUEST=uml
fi
SERIES=${SERIES:-}
[[ $SERIES =~ ^[0-9.]*$ ]] || die "SERIES is \"$SERIES\", and must be 6.1, 6.12 or 7.3"
case $GUEST in
uml) . "$TOP/tools/board/lib-uml.sh" ;;
qemu) . "$TOP/tools/board/lib-qemu.sh" ;;
*) die "GUEST is \"$GUEST\", and must be uml or qemu" ;;
esac

. "$TOP/tools/board/lib-dt.sh"

# What a guest prints before its job, and after it.
GUEST_UP='The board is up.'
# shellcheck disable=SC2034
GUEST_DONE='The guest has finished, with status'

# guest_dir tools|tests
guest_dir() {
	echo "$WORK/$GUEST-${SERIES:-default}-$1${COVERAGE:+-coverage}"
}

# guest_open DIR
# Gets the kernel, and takes DIR for the root file system and the jobs.
guest_open() {
	GUEST_DIR=$1
	ROOT=$GUEST_DIR/root
	lock "$GUEST_DIR"
	rm -rf "$ROOT" "$GUEST_DIR/jobs"
	mkdir -p "$ROOT"/{bin,dev,etc,job,proc,sbin,sys,tmp,usr/bin}
	need "for the guest" "${GUEST_PACKAGES[@]}"
	find_kernel
}

# build_ours tools|tests OBJECTS
# Leaves our modules and programs in OBJECTS/staged-$1, at their paths in the guest.
build_ours() {
	local objects=$2 harness='' makefile=tools/board/programs.mk
	local staged=$2/staged-$1
	local modules=$staged/lib/modules/$RELEASE/updates

	# Kbuild goes by dates, and those of another kernel's headers may be older.
	if [ "$(cat "$objects/kernel" 2>/dev/null)" != "$KERNEL $RELEASE" ]; then
		rm -rf "$objects"
	fi
	rm -rf "$staged" "$objects/inputs-$1"
	mirror_sources "$objects"
	echo "$KERNEL $RELEASE" >"$objects/kernel"
	mkdir -p "$modules" "$staged/usr/bin"
	if [ "$1" = tests ]; then
		harness=$("$TOP/scripts/kernel-source.sh")/tools/testing/selftests
		makefile=tests/programs.mk
	fi

	step "Building the drivers and the test board for Linux $RELEASE" \
		"${KMAKE[@]}" -j"$JOBS" M="$objects" MAX69XX_BOARD=y \
		MAX69XX_TESTS="${harness:+y}" MAX69XX_COVERAGE="${COVERAGE:+y}" modules
	step "Building the guest's programs" make -j"$JOBS" -C "$objects" -f "$makefile" \
		CC="${CROSS}gcc" HARNESS="$harness" DESTDIR="$staged" install

	# The last build's list: a module of an earlier one may lie here too.
	sed 's/\.k\?o$/.ko/' "$objects/modules.order" | (cd "$objects" && xargs cp -t "$modules")
	"${CROSS}strip" --strip-debug "$modules"/*.ko
}

# add_ours tools|tests
# Kbuild takes seconds to find that it has nothing to do, so it is asked only after a change.
# Both kinds of guest share their objects, so that the drivers are compiled once.
add_ours() (
	objects=$(guest_dir tests)/objects
	lock "$objects"
	inputs=$({ source_files && printf '%s\0' "$KERNEL_IMAGE" tools/board/lib-guest.sh; } |
		env -C "$TOP" xargs -0 stat -L -c '%n %s %y')
	if [ "$(cat "$objects/inputs-$1" 2>/dev/null)" != "$inputs" ]; then
		build_ours "$1" "$objects"
		echo "$inputs" >"$objects/inputs-$1"
	fi
	cp -r "$objects/staged-$1"/* "$ROOT"
)

# guest_fill tools|tests
# Makes the root file system, with or without the test programs.
guest_fill() {
	mkdir -p "$ROOT/lib/modules/$RELEASE"
	fill_root
	add_ours "$1"
	[ "$1" = tools ] || add_mainline_drivers ""
	install "$TOP/tools/board/guest/init" "$ROOT/init"
	install -m 644 -t "$ROOT/etc" "$TOP/tools/board/guest/profile"
	install -t "$ROOT/usr/bin" "$TOP/tools/max69xx-check"
	ln -s busybox "$ROOT/bin/sh"
	ln -s busybox "$ROOT/bin/mount"
	ln -s /bin/busybox "$ROOT/usr/bin/env"
}

# Call it after each change to the root file system.
guest_seal() {
	depmod -b "$ROOT" "$RELEASE" 2>/dev/null
	pack_root
}

# guest_prepare tools|tests
guest_prepare() {
	guest_open "$(guest_dir "$1")"
	guest_fill "$1"
	guest_seal
}

# guest_job NAME OVERLAY...
# Prints a new directory with the device tree for one boot. The caller adds the
# script "run" to it, which the guest finds in /job.
guest_job() {
	local job=$GUEST_DIR/jobs/$1/job
	shift

	mkdir -p "$job"
	: >"$job/mounts"
	board_tree "$BASE_TREE" "$job.dtb" "$@"
	without_pin_control "$job.dtb"
	echo "$job"
}

# guest_share JOB DIR MOUNT-POINT ro|rw
# Shows a folder of the host in the guest. This changes the root file system.
guest_share() {
	local tag=${3##*/}

	# Through a link, as neither guest's options can hold every path.
	ln -s "$(realpath -- "$2")" "$1.$tag"
	mkdir -p "$ROOT$3"
	echo "$tag $3 $4" >>"$1/mounts"
}

# add_show JOB
# Gives a guest that has Python max69xx-show, with the host's fonts.
add_show() {
	install -t "$ROOT/usr/bin" "$TOP/tools/max69xx-show"
	[ ! -d /usr/share/fonts ] || guest_share "$1" /usr/share/fonts /usr/share/fonts ro
}

# guest_with_interpreters JOB
# Gives one job bash and Python, and in /opt/usr/bin dash and coreutils' simpler programs. This
# shell gets a copy of the root file system for that, as other jobs may be running.
guest_with_interpreters() {
	cp -a "$ROOT" "$1.root"
	ROOT=$1.root
	add_interpreters "$1"
	add_show "$1"
	guest_seal
}

# expect_log JOB
# Has the guest fail on any warning that matches no pattern in JOB/expected-log. The
# warnings below depend on the kernel and on timing, so any guest may have them.
expect_log() {
	cat >"$1/expected-log" <<-'END'
		loading out-of-tree module taints kernel
		module verification failed: signature
		hrtimer: interrupt took|sched: (DL replenish lagged|RT throttling)|hogged CPU for
		(leds-gpio|gpio-keys).*: Failed to create device link \(0x180\)
	END
}

# guest_boot JOB MODE SECONDS
# MODE is "shell" for a console that takes input, "live" for one that does not,
# and "fast" for a guest with a clock of its own, whose sleeps cost nothing. The
# guest is ended after SECONDS, unless that is 0.
guest_boot() (
	# Errors reach the console until init runs, and at a panic all that was kept from it.
	options=(quiet loglevel=4 panic_print=32)
	[[ ! ${TERM:-dumb} =~ ^[[:alnum:]._+-]+$ ]] || options+=("TERM=${TERM:-dumb}")
	[ ! -e "$1/check-leaks" ] || options+=(kmemleak=on)

	# User-Mode Linux would leave all its memory in the user's folder.
	ulimit -c 0
	TIME_LIMIT=(timeout --verbose --foreground -k 5 "$3")
	start_kernel "$1" "$2" "${options[@]}"
)

# guest_cause_of_death LOG
# Prints what the log of a guest that did not finish gives as the reason.
guest_cause_of_death() {
	local pattern line

	# A panic's own line often tells only of the consequence.
	for pattern in 'timeout: sending signal' 'ptrace.* failed' '^mount: ' 'Out of memory' \
		'(Unable to handle|BUG:|Internal error)' 'Kernel panic' 'qemu-system.*:' \
		'reboot: (Power down|System halted|Restarting)'; do
		line=$(grep -aoE -m 1 "$pattern.*" "$1") && break
	done
	# Once the board is up, the last line is only the job's.
	if [ -z "$line" ] && ! grep -aq "^$GUEST_UP" "$1"; then
		line=$(grep -a '[[:alnum:]]' "$1" | tail -n 1) || true
	fi
	case $line in
	timeout:*) echo "it hung, and was ended" ;;
	reboot:*) echo "it was powered off or restarted before the end" ;;
	'') echo "its log gives no cause" ;;
	*) tr -d '\r' <<<"${line:0:160}" ;;
	esac
}

# guest_obituary LOG
guest_obituary() {
	local advice=''

	[ "$HOSTTYPE" != x86_64 ] || advice="; try GUEST=$OTHER_GUEST"
	echo "the $GUEST guest died: $(guest_cause_of_death "$1")"
	echo "Its whole log is in $1$advice"
}
