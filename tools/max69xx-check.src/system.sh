# SPDX-License-Identifier: GPL-2.0-only
#
# Reads what the system says about the chips: sysfs, the device tree and the installed modules.

# Sets $value to the first line of the file $1. The shell drops the NULs of a device tree string.
get() {
	value=
	{ IFS= read -r value <"$1"; } 2>/dev/null || [ -n "$value" ]
}

# numbers SIZE [FILE...]
# Prints the files, or the standard input, as unsigned numbers of SIZE bytes. OpenWrt has no od,
# and a small Debian system has no hexdump. Busybox starts hexdump faster, so that is tried first.
# Call this function only in a subshell, which it replaces in order to save a process.
numbers() {
	local size="$1"

	shift
	! command -v hexdump >/dev/null || exec hexdump -v -e "1/$size \"%u\\n\"" "$@"
	exec od -An -v "-tu$size" "$@"
}

# Sets $cells to the numbers in the device tree property $1.
get_cells() {
	cells=
	[ -r "$1" ] && [ -s "$1" ] || return 0
	# shellcheck disable=SC2046
	set -- $(numbers 1 <"$1")
	while [ $# -ge 4 ]; do
		cells="${cells:+$cells }$(($1 << 24 | $2 << 16 | $3 << 8 | $4))"
		shift 4
	done
}

# describe_devices DIRECTORY...
# Prints a line for each device: DIRECTORY|DRIVER|NODE|NAMES. NODE is its path in the device tree,
# and NAMES are its compatibles and its modalias. One awk reads all the uevent files, because
# the shell's "read" takes a system call for each byte. Call this function only in a subshell.
describe_devices() {
	exec awk 'BEGIN {
		for (i = 1; i < ARGC; i++) {
			file = ARGV[i] "/uevent"; driver = node = names = ""
			while ((getline line <file) > 0) {
				if (sub(/^DRIVER=/, "", line)) driver = line
				else if (sub(/^OF_FULLNAME=/, "", line)) node = line
				# A modalias is BUS:NAME. From a device tree or ACPI it ends in C and a compatible.
				else if (sub(/^(OF_COMPATIBLE_[0-9]+=|MODALIAS=.*[:C])/, "", line)) names = names " " line
			}
			close(file)
			print ARGV[i] "|" driver "|" node "|" names
		}
	}' "$@"
}

# Sets $of_node to the device tree node of the LED in the directory $1, if the LED has a node.
get_led_node() {
	local line

	of_node=
	[ -r "$1/uevent" ] || return
	while IFS= read -r line; do
		case $line in
		OF_FULLNAME=*) of_node=$TREE${line#*=} && return ;;
		esac
	done <"$1/uevent"
}

is_enabled() {
	get "$1/status" || return 0
	[ "$value" = okay ] || [ "$value" = ok ]
}

# identify NAME...
# Sets $module and $part from the first NAME that is a compatible in $PARTS, with or without
# its vendor prefix. Fails if there is none.
identify() {
	local name word

	for name; do
		for word in $PARTS; do
			case $word in
			*,*) part=${word#*,} ;;
			*) module=$word && continue ;;
			esac
			[ "$name" != "$word" ] && [ "$name" != "$part" ] || return 0
		done
	done
	return 1
}

# Sets $modules to the names of all our modules.
list_modules() {
	local word

	modules='max69xx-core max69xx-display'
	for word in $PARTS; do
		case $word in
		*,* | "${modules##* }") ;;
		*) modules="$modules $word" ;;
		esac
	done
}

# Sets $key_name for the code $1.
name_key() {
	local word number

	for word in $KEYS; do
		case $word in
		@*) number=$((${word#@} - 1)) ;;
		*) [ $((number += 1)) -ne "$1" ] || { key_name=KEY_$word && return; } ;;
		esac
	done
	key_name="the code $1"
}

# Runs the command $1 for each device tree node whose compatible contains the name of one of our
# parts. The command sees $node.
for_each_node() {
	local command="$1" word matches node

	[ -d "$TREE" ] || return 0
	set --
	for word in $PARTS; do
		set -- "$@" -e "${word#*,}"
	done
	matches=$(find "$TREE" -name compatible -type f -exec grep -li "$@" {} +)$NL
	while node=${matches%%"$NL"*} && [ -n "$node" ]; do
		node=${node%/compatible} matches=${matches#*"$NL"}
		"$command"
	done
}

# for_each_chip COMMAND [DEVICE]
# Runs COMMAND for each of our chips, or only for DEVICE. COMMAND sees the results of
# read_history, and these:
#   $chip    the chip's directory in sysfs    $node   its device tree node, if it has one
#   $device  its name, such as 1-0020         $bound  the driver that has it, if any
#   $part    its part, such as max6964        $module the module that should drive it
for_each_chip() {
	local devices row device node bound module part
	local message trouble stamp gone resets outages warnings

	devices=$(describe_devices /sys/bus/i2c/devices/[0-9]* /sys/bus/i2c/devices/i2c-*:* \
		/sys/bus/spi/devices/*)$NL
	while row=${devices%%"$NL"*} && [ -n "$row" ]; do
		devices=${devices#*"$NL"}
		chip=${row%%|*} row=${row#*|}
		bound=${row%%|*} row=${row#*|}
		node=${row%%|*} device=${chip##*/}
		node=${node:+$TREE$node}
		[ "${2:-$device}" = "$device" ] || continue
		# shellcheck disable=SC2086
		identify ${row#*|} || continue
		read_history
		"$1"
	done
}

# Runs the command $1 for each LED of $chip except the dimmer. The command sees $led, the LED's
# directory, and $of_node, its node. Sets $leds to the number of those LEDs, and $dimmer to the
# dimmer's directory if there is a dimmer.
for_each_led() {
	local led of_node

	dimmer='' leds=0
	for led in "$chip"/leds/*; do
		get_led_node "$led" || continue
		case ${of_node:-$led} in
		*[/:]dimmer) dimmer=$led ;;
		*) leds=$((leds + 1)) && "$1" ;;
		esac
	done
}

# Runs the command $1 for the whole display of $chip and for each zone, if it can show text. The
# command sees $text, the directory with the text files, and $zone, which is the zone's name or
# empty. The drivers up to 0.3.0 have the text files only in linedisp.N.
for_each_text() {
	local command="$1" text zone

	set -- "$chip"
	[ -e "$chip/message" ] || set -- "$chip"/linedisp.*
	for text in "$1" "$chip"/zone-*; do
		[ -e "$text/message" ] || continue
		[ "$text" = "$1" ] && zone='' || zone=${text##*/}
		"$command"
	done
}

has_text() {
	exists "$chip"/linedisp.* || exists "$chip"/zone-*/message
}

# Sets $trigger for the LED in the directory $1.
get_trigger() {
	get "$1/trigger"
	trigger=${value#*\[}
	trigger=${trigger%%\]*}
	trigger=${trigger:-none}
}

# Sets $width and $height, if the chip or zone in the directory $1 has a matrix.
get_size() {
	get "$1/width" && width=$value && get "$1/height" && height=$value
}

# Succeeds if a pattern, which the caller's shell has expanded, matched a file.
exists() {
	[ -e "$1" ]
}

# Succeeds if $node is on the SPI controller of a Raspberry Pi 1 to 4 (spi-bcm2835), and the
# controller's node lacks the property $1. Debian's device trees give it no pins or chip selects.
pi_spi_lacks() {
	[ -n "$node" ] && get "${node%/*}/compatible" && [ "${value#*brcm,bcm2835-spi}" != "$value" ] &&
		! exists "${node%/*}/$1"*
}

# Succeeds if the max6959 driver is the kernel's own and not ours. The kernel's driver has no
# display_test file and no version, and does not use max69xx-core.
max6959_is_the_kernels() {
	if [ -n "$bound" ]; then
		[ ! -e "$chip/display_test" ]
	else
		[ -e /sys/bus/i2c/drivers/max6959 ] && [ ! -e /sys/module/max6959/version ] &&
			[ ! -e /sys/module/max69xx_core/holders/max6959 ] &&
			! grep -qs /max69xx-core "$MODULES/modules.builtin"
	fi
}

# Sets $value to the line of modules.dep for the module $1. Fails if there is none.
find_installed() {
	value=$(grep -E "^([^:]*/)?$1[.]ko[^:]*:" "$MODULES/modules.dep" 2>/dev/null)
}

# The kernel has a max6959 of its own, but only ours depends on max69xx-core.
our_module_is_installed() {
	find_installed "$module" && [ "${value#*max69xx-core}" != "$value" ]
}

# Sets $loaded to the directory that the module $1 has in sysfs while it is loaded, and $value
# to the module's version.
get_version() {
	loaded=/sys/module/$1
	[ "${1#*-}" = "$1" ] || loaded=/sys/module/${1%-*}_${1#*-}
	get "$loaded/version"
}
