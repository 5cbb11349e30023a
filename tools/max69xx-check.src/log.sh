# SPDX-License-Identifier: GPL-2.0-only
#
# Reads our drivers' messages from the kernel's log.

# Sets $log to the kernel's messages from our drivers and about rejected signatures. Sets
# $log_state to whole, partial or unreadable. The log is whole if it has the boot's first line,
# or the "loading out-of-tree module" line, which comes before any message of our drivers.
read_log() {
	local modules name ours=max69xx

	log=$(dmesg 2>/dev/null) || log=
	case $log in
	*'Linux version'* | *'max69xx_core: loading out'* | *'max69xx_sim: loading out'*)
		log_state=whole
		;;
	*) log_state=partial ;;
	esac
	[ -n "$log" ] || dmesg >/dev/null 2>&1 || log_state=unreadable

	list_modules
	for name in $modules; do
		# The log may have a module's name with an underscore in place of the dash.
		[ "${name#*-}" = "$name" ] || name=${name%-*}.${name#*-}
		ours="$ours|$name"
	done
	log=$(
		exec grep -E "(^|[]>] ?)($ours)[ :]|$REJECTED" <<-END
			$log
		END
	)
}

# Reads the messages about $device in $log, and sets:
#   $message   the last message, if that may be the error of a failed probe
#   $trouble   the last message about a reset or a bus error
#   $stamp     a string that changes with each new reset or bus error
#   $gone      "yes" while the driver cannot reach the chip
#   $resets    how often the chip was reset
#   $outages   how often the chip was unreachable and came back
#   $warnings  each distinct warning, with a newline before and after it
read_history() {
	local line said

	message='' trouble='' stamp='' gone='' resets=0 outages=0 warnings=$NL
	set -f
	IFS=$NL
	for line in $log; do
		case $line in
		*"$module $device: probe with driver"*) continue ;;
		*"$module $device: "*) said=${line#*"$module $device: "} message='' ;;
		*) continue ;;
		esac
		case $said in
		'the chip was reset'*) resets=$((resets + 1)) trouble=$said stamp=$resets$line ;;
		'the chip holds its state again, after '*)
			said=${said#*after }
			resets=$((resets + ${said%% *} - 1))
			;;
		'cannot reach'*) gone=yes trouble=$said stamp=$outages$line ;;
		'the chip answers again'*) gone='' outages=$((outages + 1)) ;;
		'cannot darken the LEDs:'*) gone= ;;
		*' is ignored'* | *'this kernel'* | *"dimmer's shortest pulse is"*)
			[ "${warnings#*"$NL$said$NL"}" != "$warnings" ] || warnings=$warnings$said$NL
			;;
		'the bus is shared'* | 'spi-cs-high'* | frame:* | picture:* | message:*) ;;
		'cannot set a line'* | 'cannot darken'*) ;;
		*) gone='' message=$said ;;
		esac
	done
	unset IFS
	set +f
}
