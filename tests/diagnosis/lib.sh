# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
#
# What the guest's scripts share. In User-Mode Linux a new process costs as much as a few hundred
# system calls, and "read" makes two system calls for each byte, so both are used sparingly.
# Busybox runs awk, dd and hexdump at about half the cost of cat or od, as it needs no exec.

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
# Sets $status and $output, and leaves the tool's output in /tmp/said and its errors in /tmp/errors.
run() {
	output=$($TOOL "$@" 2>/tmp/errors </dev/null)
	status=$?
	printf '%s\n' "$output" >/tmp/said
	output=$NL$output$NL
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
	: "${chips:=$(awk '{ sub(/@.*/, "", $1); print "<" $1, FILENAME, $5, $6 }' "$BOARD"/[0-9]*/info)}"
	[ "${chips#*"<$1 "}" != "$chips" ] || { echo "not ok - the board has no chip $1" && exit 1; }
	# shellcheck disable=SC2086
	set -- ${chips#*"<$1 "}
	sim=${1%/info} bus=$2 device=$3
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
	# shellcheck disable=SC2034
	read -r lit <"$sim/lit" || { echo "not ok - $sim/lit cannot be read" >&2 && exit 1; }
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
