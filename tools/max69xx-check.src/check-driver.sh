# SPDX-License-Identifier: GPL-2.0-only
#
# The check, for a chip that the kernel has a device for: does our driver have the chip, and if
# not, why? The functions here run inside for_each_chip.

explain_kernels_driver() {
	set -- "the kernel's own max6959 driver is in the way of ours."
	if [ ! -e /sys/module/max6959/initstate ]; then
		fault "$1" "It is built in. Build the kernel without CONFIG_MAX6959."
	elif our_module_is_installed; then
		fault "$1" "Ours is installed. As root, run this, or reboot:" \
			"rmmod max6959 && modprobe max6959"
	else
		fault "$1" "Run \"sudo make install\" in the max69xx source, and reboot."
	fi
}

explain_unloaded_module() {
	# All our modules are signed with the same key. So if max69xx-core is loaded, the
	# rejected module was not ours.
	if [ ! -e /sys/module/max69xx_core ] && say "$log" | grep -qE "$REJECTED"; then
		fault "Secure Boot, or a kernel that wants signatures, rejected the module $module." \
			"Enrol the key that DKMS signs with, reboot, and confirm it on the screen:" \
			"sudo mokutil --import /var/lib/dkms/mok.pub" \
			"Ubuntu has that key in /var/lib/shim-signed/mok/MOK.der."
	else
		fault "the module $module is installed, but not loaded." \
			"As root, run this, which also says why if it cannot be loaded:" \
			"modprobe $module"
	fi
}

explain_missing_module() {
	local option

	if our_module_is_installed; then
		explain_unloaded_module
		return
	fi

	set -- "the module $module is not installed for this kernel, $RELEASE."
	if find_installed max69xx-core; then
		[ "${chip#/sys/bus/spi/}" = "$chip" ] && option=CONFIG_REGMAP_I2C || option=CONFIG_SPI_MASTER
		fault "$1" "The other modules are, so the kernel probably lacks $option." \
			"The manual's page on installing says how to get that option."
	elif [ -e "$MODULES/build" ]; then
		fault "$1" "Run \"sudo make install\" in the max69xx source."
	else
		fault "$1" "Install this kernel's headers, and run \"sudo make install\" in the" \
			"max69xx source. For a cross-built system, add the modules to its image."
	fi
}

# Fails unless the chip's probe is deferred.
explain_deferral() {
	local supplier

	supplier=$(awk -F '\t' -v device="$device" '$1 == device { print " (" $2 ")" }' \
		"$DEBUG/devices_deferred" 2>/dev/null)
	get "$chip/waiting_for_supplier"
	[ -n "$supplier" ] || [ "$value" = 1 ] || grep -qsx dormant "$chip"/supplier:*/status ||
		return

	[ "$supplier" != ' ()' ] || supplier=
	fault "it waits for the driver of its GPIO, PWM, clock or supply$supplier." \
		"Enable that device in the device tree, and load its driver."
}

# Explains $message. Only the log's last message about the chip can belong to the last probe.
# If a working driver logged that message, the earlier errors are over and $message is empty.
explain_failed_probe() {
	local again

	again="echo $device > ${chip%/devices/*}/drivers_probe"
	case $message in
	*'no answer from the chip'*)
		fault "nothing answers at 0x${device##*-00}. This part can be at${message#*can be at}." \
			"Check that the address suits the part and its wiring. Then check the supply," \
			"SDA and SCL with their pull-ups, and that RST, if there is one, is high." \
			"\"i2cdetect -y ${device%-*}\" shows what answers. To try again, run as root:" \
			"$again"
		;;
	*'it is likely a '*)
		fault "the chip is no $part; it is likely a ${message#*it is likely a }." \
			"Read what is printed on it, name that part in the overlay, and reboot." \
			"The driver has written nothing to it."
		;;
	*'adapter refuses the transfer'*)
		fault "the I2C adapter refuses the transfer, whatever the wiring is." \
			"Move the chip to another adapter, or to i2c-gpio on the same pins."
		;;
	*'nothing came back on MISO'* | *'but the chain has'*)
		fault "the chain is not as described: ${message#*: *: }." \
			"Check the number of chips, each DOUT to the next DIN, and the last to MISO." \
			"To try again, run as root:" "$again"
		;;
	'')
		fault "the driver does not have the chip, and the kernel's log does not say why." \
			"As root, have it try again, and then repeat this check:" "$again"
		;;
	/*)
		fault "the driver refused the device tree: $message" \
			"Correct that property, and reboot. In the max69xx source," \
			"\"make check OVERLAY=file\" finds such mistakes without a board."
		;;
	*)
		fault "the driver gave up: $message" \
			"The manual's page on troubleshooting explains it. To try again, run as root:" \
			"$again"
		;;
	esac
}

# Reads one register through regmap's debugfs file, whose lines have seven characters and end in
# XX if the read failed. Where that is not possible, the log decides. A MAX6946 with Reset Run
# is not read, because a transfer can cancel its wake-up.
is_unreachable() {
	local registers="$DEBUG/regmap/$device/registers" answer=''

	if [ -r "$registers" ] && [ ! -e "$node/maxim,reset-run" ]; then
		answer=$(dd if="$registers" bs=7 count=1 2>/dev/null)
	fi
	case $answer in
	*XX) ;;
	'') [ -n "$gone" ] ;;
	*) return 1 ;;
	esac
}

# Succeeds if our driver has the chip and can reach it. Otherwise it adds the cause to the findings.
is_driven() {
	if [ "$module" = max6959 ] && max6959_is_the_kernels; then
		explain_kernels_driver
	elif [ "${bound:-$module}" != "$module" ]; then
		fault "the driver $bound has the chip, in place of $module." \
			"Take that driver's compatible out of the device tree, or unload it."
	elif [ ! -e "${chip%/devices/*}/drivers/$module" ]; then
		explain_missing_module
	elif [ -z "$bound" ]; then
		explain_deferral || explain_failed_probe
	elif is_unreachable; then
		fault "the chip answered at first, and no longer does." \
			"Check its supply, its RST pin and the bus's wires. The driver restores the" \
			"chip once it is back."
	fi
	[ -z "$faulty" ]
}
