# SPDX-License-Identifier: GPL-2.0-only
#
# The command "max69xx-check". It checks each chip, and explains each device tree node that did
# not become a device, or why there is no node at all.

bus_is_running() {
	local controller

	for controller in /sys/bus/i2c/devices/i2c-* /sys/class/spi_master/*; do
		[ ! "$controller/of_node" -ef "$bus" ] || return 0
	done
	return 1
}

# Sets $rival to an enabled node beside $node that has its address.
find_rival() {
	local address

	get_cells "$node/reg"
	address=$cells
	for rival in "$bus"/*/reg; do
		rival=${rival%/reg}
		[ "$rival" != "$node" ] && is_enabled "$rival" && get_cells "$rival/reg" &&
			[ "$cells" = "$address" ] && return
	done
}

# Explains why the kernel made none of our devices from $node. Skips the nodes in $seen, which
# are those that check_chip has reported.
check_node() {
	local bus names module part rival

	case $seen in
	*"$NL$node$NL"*) return ;;
	esac
	bus=${node%/*}
	if ! is_enabled "$node"; then
		conclude "${node#"$TREE"}" "is disabled in the device tree"
		return
	fi

	names=$(tr '\000' ' ' <"$node/compatible")
	# shellcheck disable=SC2086
	if ! identify $names; then
		part=unknown
		fault "no driver of ours has the compatible \"${names% }\"." \
			"Correct it. It is written like \"maxim,max6964\"."
	elif ! is_enabled "$bus"; then
		fault "its bus, ${bus#"$TREE"}, is disabled." \
			"Give the bus status = \"okay\" in the overlay, and reboot."
	elif ! bus_is_running; then
		fault "${bus#"$TREE"} is no I2C or SPI bus, or its driver has not started." \
			"Put the chip's node inside its bus's node, and load the bus's driver."
	elif [ ! -e "$node/reg" ]; then
		fault "it has no reg." "Give it its address or its chip select, and reboot."
	elif find_rival; then
		fault "${rival##*/} has the same address or chip select." \
			"Disable or move one of the two, and reboot. The fragment that disables" \
			"spidev must come first in an overlay."
	elif pi_spi_lacks cs-gpio; then
		explain_pi_selects "makes no device on a Pi 4"
	else
		fault "the bus made no device of it." \
			"Check its reg, and look for the bus's own message in \"dmesg\"."
	fi
	seen=$seen$node$NL
	conclude "${node#"$TREE"} ($part)" "does not work"
}

explain_no_overlay() {
	local boot overlay file

	if [ ! -d "$TREE" ]; then
		fault "the system describes none of our chips, and has no device tree." \
			"Name an I2C chip by hand. For a MAX6964 at 0x20 on bus 1, run as root:" \
			"echo max6964 0x20 > /sys/bus/i2c/devices/i2c-1/new_device"
		return
	fi

	set -- "the system describes none of our chips, so no overlay for one was applied."
	for boot in /boot/firmware /boot ''; do
		[ ! -e "$boot/config.txt" ] || break
	done
	if [ -z "$boot" ]; then
		fault "$1" "Add an overlay for the chip, and reboot. The manual's page on installing" \
			"says how."
		return
	fi

	overlay=$(sed -n 's/^[[:space:]]*dtoverlay=\(max[67][[:alnum:]_-]*\).*/\1/p' "$boot/config.txt" |
		grep -E '^max(69|72)' | head -n 1)
	if [ -z "$overlay" ]; then
		file=$boot/config.txt
		# Debian's raspi-firmware rewrites config.txt for each kernel, and says so in the file.
		! grep -q raspi-firmware-custom "$file" || file=/etc/default/raspi-firmware-custom
		fault "$1" "Add a line such as dtoverlay=max6964 to $file," \
			"as \"sudo make install\" in the max69xx source describes, and reboot."
	elif [ ! -e "$boot/overlays/$overlay.dtbo" ]; then
		fault "config.txt names the overlay $overlay, which is not in $boot/overlays." \
			"Check its spelling, run \"sudo make install\" in the max69xx source, and reboot."
	else
		fault "config.txt names the overlay $overlay, but it was not applied." \
			"Reboot. If that does not help, check that the line is under [all], and" \
			"look for the firmware's message with \"sudo vclog --msg\"."
	fi
}

check() {
	local seen="$NL"

	read_log
	for_each_chip check_chip
	for_each_node check_node

	if [ "$seen" = "$NL" ]; then
		explain_no_overlay
		conclude "No chip" "nothing to check"
	elif [ "$log_state" = unreadable ]; then
		say "The kernel's log cannot be read, so errors, warnings and resets are not seen." \
			"Run this as root."
	elif [ "$log_state" = partial ]; then
		say "The kernel's log no longer goes back to the boot, so older messages are not seen."
	fi
}
