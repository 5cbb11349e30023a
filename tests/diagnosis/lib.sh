# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
#
# What the guest's scripts share. They start few processes, as a guest is slow to.

BOARD=/sys/kernel/debug/max69xx-sim
NL='
'

# The tool's command lines, with busybox and with Debian's own programs.
TOOL='sh /job/max69xx-check'
# shellcheck disable=SC2034
DEBIAN_TOOL='env PATH=/job/debian LD_LIBRARY_PATH=/job/debian /job/debian/dash /job/max69xx-check'

# verdict NAME COMMAND...
verdict() {
	title=$1
	shift
	if "$@" >/tmp/why 2>&1; then
		echo "ok - $title"
	else
		echo "not ok - $title"
		cat /tmp/why /tmp/said | sed 's/^/# /'
	fi
}

# run ARGUMENT...
# Sets $status and $output, and leaves the tool's errors in /tmp/errors.
run() {
	$TOOL "$@" >/tmp/said 2>/tmp/errors </dev/null
	status=$?
	output=$NL$(cat /tmp/said)$NL
}

# has TEXT PART...
# A part that starts with ! must not be there.
has() {
	whole=$1
	shift
	for part; do
		case $whole in
		*"${part#!}"*) [ "$part" = "${part#!}" ] ;;
		*) [ "$part" != "${part#!}" ] ;;
		esac || { echo "wrong: $part" && return 1; }
	done
}

# said STATUS PART...
said() {
	same "$1" "$status" || return
	shift
	[ ! -s /tmp/errors ] || { cat /tmp/errors && return 1; }
	has "$output" "$@"
}

# about SUBJECT PART...
# Judges the lines of one chip or node, which it leaves in $lines.
about() {
	has "$output" "$1" || return
	lines=${output#*"$1"}
	lines=$1${lines%%"$NL"[! ]*}
	shift
	has "$lines" "$@"
}

# Sets $sim, $device and $sysfs for the chip whose node has that name.
pick() {
	for sim in "$BOARD"/[0-9]*; do
		read -r node _ _ _ bus device <"$sim/info"
		[ "${node%@*}" != "$1" ] || break
	done
	sysfs=/sys/bus/$bus/devices/$device
}

command_chip() {
	echo "$1" >"$sim/control"
}

unbind() {
	echo "$device" >"$sysfs/driver/unbind"
}

bind() {
	echo "$device" >"/sys/bus/$bus/drivers_probe"
}

# Sets $lit to "output:duty" for each output of the chip that is lit.
look() {
	echo 1 >"$BOARD/settle"
	# shellcheck disable=SC2046
	set -- $(od -An -v -tu2 "$sim/outputs")
	lit='' number=0
	while [ $# -gt 0 ]; do
		[ "$1" -eq 0 ] || lit="${lit:+$lit }$number:$1"
		number=$((number + 1))
		shift 2
	done
}

# Judges the log's warnings, as the guest does at its end, and empties it.
forget_the_log() {
	verdict "the log has only the warnings that were provoked" \
		same '' "$(dmesg -r | grep '^<[0-4]>' | grep -vEf /job/expected-log)"
	dmesg -c >/dev/null
}

same() {
	[ "$1" = "$2" ] || { printf 'wanted: %s\nsaw:    %s\n' "$1" "$2" && return 1; }
}
