# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
#
# Runs the walk step by step, and compares a chip's state before and after it.

# shellcheck source=tests/diagnosis/lib.sh
. /job/lib.sh

rm -f /tmp/enter /tmp/steps
mkfifo /tmp/enter /tmp/steps
at_last=interrupt signal=INT

# walk ARGUMENT...
# Leaves its process id in /tmp/pid, for "interrupt".
walk() {
	# shellcheck disable=SC2016,SC2086
	sh -c 'echo $$ >/tmp/pid; exec "$@"' - $TOOL walk "$@" "$device" 2>/tmp/errors
}

# watch_walk LAST ARGUMENT...
# Leaves each step in /tmp/said, with what was lit. At the step LAST, it runs $at_last.
watch_walk() {
	last=$1
	shift
	# Not in the background, where a shell would not get SIGINT.
	{
		exec 3>/tmp/enter
		while IFS= read -r line; do
			case $line in
			'    '* | '  In the walk'*) ;;
			*'left out'* | *'the walk'* | '  Check'*) echo "${line#  }" ;;
			'  '*)
				look
				echo "${line#  } =${lit:+ $lit}"
				[ "${line#  }" != "$last" ] || $at_last || continue
				echo >&3
				;;
			esac
		done
	} </tmp/steps >/tmp/said &
	walk --step "$@" >/tmp/steps </tmp/enter
	status=$?
	wait
	output=$(cat /tmp/said)
}

# The steps are those on the standard input, and no others.
steps_are() {
	diff - /tmp/said && said 0
}

# Sets $now to what is lit and what a program could read, apart from the heartbeat's state.
take_stock() {
	# A pattern starts at the next tick.
	sleep 0.1
	look
	set --
	for file in "$sysfs"/leds/*/brightness "$sysfs"/leds/*/multi_intensity "$sysfs"/frame \
		"$sysfs"/leds/*/delay_o* "$sysfs"/leds/*/pattern "$sysfs"/leds/*/trigger \
		"$sysfs"/linedisp.*/message "$sysfs"/linedisp.*/map_seg7 "$sysfs"/align \
		"$sysfs"/scroll* "$sysfs"/zone-*/message "$sysfs"/zone-*/map_seg7 \
		"$sysfs"/zone-*/align "$sysfs"/zone-*/scroll*; do
		[ ! -e "$file" ] || [ "$file" = "$sysfs/leds/beat/brightness" ] || set -- "$@" "$file"
	done
	now="${lit% 10:240}$NL$(md5sum "$@")"
}

is_as_before() {
	take_stock
	same "$before" "$now"
}

interrupt() {
	kill "-$signal" "$(cat /tmp/pid)"
	return 1
}

# segments DIGIT OUTPUT-OF-A STRIDE [LIT-BESIDE]
segments() {
	output=$((8 * $1 + $2))
	for segment in 'a (top)' 'b (upper right)' 'c (lower right)' 'd (bottom)' 'e (lower left)' \
		'f (upper left)' 'g (middle)'; do
		echo "Digit $1, segment $segment = $output$4"
		output=$((output + $3))
	done
}

# walk_outputs
# Walks, and leaves the duties and the dimmer out of /tmp/said.
walk_outputs() {
	take_stock
	before=$now
	command_chip clear
	watch_walk ''
	sed -i 's/:[0-9]*//g; /dimmer/d' /tmp/said
}
