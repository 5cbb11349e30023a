# SPDX-License-Identifier: GPL-2.0-only
#
# The check, for a chip that our driver has: lists its features, and finds what needs attention.
# The functions here run inside for_each_chip.

# Reports the driver's warnings. The overlay may have been replaced since a warning was logged,
# so a warning about a node or property counts only if the device tree still has it.
check_warnings() {
	local warning subject property

	while warnings=${warnings#*"$NL"} && [ -n "$warnings" ]; do
		warning=${warnings%%"$NL"*}
		subject=$TREE${warning%%: *}
		case $warning in
		*'this kernel'*)
			fault "$warning" "The manual's page on installing names the kernel's option."
			continue
			;;
		*'shortest pulse'*)
			fault "$warning" "Give pwms that period, and reboot. Until then the lowest levels are wrong."
			continue
			;;
		*': is ignored; '*)
			property=${warning#*: }
			subject=$subject/${property%%: *}
			;;
		esac
		[ ! -e "$subject" ] ||
			fault "$warning" "Correct or remove it, and reboot. The chip runs without it."
	done
}

# Checks a chain of shift registers whose LE is on the chip select.
check_latch() {
	[ -n "$node" ] && ! exists "$node"/latch-gpio* || return 0

	set -- "${chip%.*}".*
	[ $# -eq 1 ] || fault "LE is on the chip select, so the bus's other devices show on the LEDs." \
		"Move LE to a GPIO, or disable the other devices, spidev included."
	[ ! -e "$node/spi-cs-high" ] || fault "with spi-cs-high, each frame shows as it shifts in." \
		"Remove that property, or move LE to a GPIO."
}

# A chain with latch-gpios does not use its chip select.
check_pi_spi() {
	! pi_spi_lacks pinctrl-0 ||
		fault "its SPI bus has no pins, so no clock or data reaches the header." \
			"Give the bus pinctrl-names = \"default\" and pinctrl-0, which for SPI0 is" \
			"<&spi0_gpio7>, and reboot. Ignore this if a gpio= line in config.txt sets the pins."
	exists "$node"/latch-gpio* || ! pi_spi_lacks cs-gpio ||
		explain_pi_selects "inverts the chip select"
}

# explain_pi_selects CONSEQUENCE
explain_pi_selects() {
	fault "its SPI bus has no cs-gpios, so spi-bcm2835 $1." \
		"Add that property to the bus, and reboot. For SPI0 it is:" \
		"cs-gpios = <&gpio 8 1>, <&gpio 7 1>;"
}

check_history() {
	[ "$resets" -eq 0 ] || fault "the chip lost its settings, and was restored. Resets seen: $resets." \
		"Check its supply, its decoupling capacitor and its RST pin, and that no" \
		"other program writes to it. Resets in a row are counted once the row has" \
		"ended. A reboot or \"dmesg -c\" starts the count anew."
	[ "$outages" -eq 0 ] || note "It was out of reach earlier, and came back. Outages seen: $outages."
}

check_dimmer() {
	local trigger

	[ -n "$dimmer" ] || return 0

	get "$dimmer/brightness" && [ "$value" -eq 0 ] || return 0
	get_trigger "$dimmer"
	[ "$trigger" = none ] || return 0
	get "$dimmer/max_brightness"
	fault "the dimmer is at 0, so everything is dark." "As root, run:" \
		"echo $value > '/sys/class/leds/${dimmer##*/}/brightness'"
}

# Adds an entry to $loads for $led, or for each colour of a multicolour LED. The entry has the
# node's name, its limit in uA or 0, its ports, and a semicolon.
enlist_loads() {
	local shared load limit

	[ -n "$of_node" ] || return 0
	get_cells "$of_node/led-max-microamp"
	shared=$cells
	set -- "$of_node"/*/reg
	[ -e "$1" ] || set -- "$of_node/reg"
	for load; do
		load=${load%/reg}
		is_enabled "$load" || continue
		get_cells "$load/led-max-microamp"
		limit=${cells:-$shared}
		get_cells "$load/led-sources"
		loads="$loads${load#"$node"/} ${limit:-0} ${cells:-0};"
	done
}

# Reports the current that each LED of a MAX6946 gets. The chip has one global current of 1 to 8
# times 2.5 mA, and each port takes all or half of it. This chooses as the driver does: the
# setting that gives the most current in total, and the higher setting if two give the same.
check_currents() {
	local loads='' currents current

	for_each_led enlist_loads
	if [ -z "$loads" ]; then
		[ "$leds" -eq 0 ] || [ -e "$chip/firmware_node" ] || note "Each LED gets 10 mA."
		return
	fi

	currents=$(awk -v loads="$loads" '
		function gets(i, step, half, halves) {
			halves = int(limit[i] / (half = 1250 * step))
			return half * (halves > 2 * ports[i] ? 2 * ports[i] : halves < ports[i] ? 0 : halves)
		}
		BEGIN {
			count = split(loads, load, ";") - 1
			for (i = 1; i <= count; i++) {
				ports[i] = split(load[i], word, " ") - 2
				name[i] = word[1]; limit[i] = word[2] + 0 ? word[2] + 0 : 10000 * ports[i]
				if (i == 1 || limit[i] / ports[i] < limit[low] / ports[low]) low = i
			}
			for (step = 1; step <= 8 && gets(low, step); step++) {
				for (total = i = 0; i++ < count;) total += gets(i, step)
				if (total >= most) { most = total; best = step }
			}
			for (i = 1; i <= count; i++) {
				print name[i], "gets", gets(i, best) / 1000, "mA; its limit is", limit[i] / 1000 "."
				if (2 * gets(i, best) < limit[i] && 2 * gets(i, best) < gets(i, 8)) held = 1
			}
			if (held) print "!" name[low], "holds the others back, and leaves fades", best, "of 8 steps."
		}')
	currents=$currents$NL
	while current=${currents%%"$NL"*} && [ -n "$current" ]; do
		currents=${currents#*"$NL"}
		case $current in
		!*)
			fault "the low limit of ${current#!}" \
				"Raise its led-max-microamp if the LED can take more, or move it to another chip."
			;;
		*) note "$current" ;;
		esac
	done
}

list_keys() {
	local key=0 keys='' code key_name

	exists "$chip"/input/input* && get_cells "$node/linux,keycodes" || return 0
	for code in $cells; do
		[ "$code" -eq 0 ] || { name_key "$code" && keys="$keys, KEY$key is $key_name"; }
		key=$((key + 1))
	done
	[ -z "$keys" ] || note "${keys#, }."
}

list_zones() {
	local zone width height

	for zone in "$chip"/zone-*; do
		if get_size "$zone"; then
			note "${zone##*/} is an area of $width x $height."
		elif get "$zone/num_chars"; then
			[ "$value" -eq 1 ] && value='1 digit' || value="$value digits"
			note "${zone##*/} has $value."
		fi
	done
}

list_features() {
	local features loaded width height

	get_version "$module"
	features="Driver: $module${value:+ $value}. LEDs: $leds."
	[ -z "$dimmer" ] || features="$features A dimmer."
	! has_text || features="$features Text."
	! exists "$chip"/input/input* || features="$features Keys."
	! exists "$chip"/gpiochip* || features="$features GPIO lines."
	[ ! -e "$chip/frame" ] || features="$features A frame."
	! get_size "$chip" || features="$features A matrix of $width x $height."
	note "$features"
	list_zones
	list_keys
}

check_chip() {
	local dimmer leds

	seen=$seen$node$NL
	if ! is_driven; then
		conclude "$device ($part)" "does not work"
		return
	fi

	for_each_led :
	list_features
	[ "${chip#/sys/bus/spi/}" = "$chip" ] || [ -e "$node/maxim,dout-loopback" ] ||
		note "A chain cannot answer. Only \"max69xx-check walk\" shows that it is connected."
	[ "${chip#/sys/bus/spi/}" = "$chip" ] || check_pi_spi
	[ "$module" != leds-max6971 ] || check_latch
	[ "$module" != leds-max6946 ] || check_currents
	check_warnings
	check_history
	check_dimmer
	conclude "$device ($part)" "works${faulty:+, but needs attention}"
}
