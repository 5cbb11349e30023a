#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# build-overlays.sh DIR [NAME...]
# Compiles the named Raspberry Pi overlays from dts/ into DIR, in the form for Debian's own
# device trees. Without a NAME it compiles all of them, and also fills DIR/raspberry-pi-os
# with the form for Raspberry Pi OS, which uses the labels and the SPI pins of that system.
#
# An overlay is its .dtso file, the .dtsi files with the parameters that it shares with
# others, and the long series of parameters that this script generates, such as chips2 to
# chips256.

set -euo pipefail

dts=$(dirname "$0")/../dts
output=$1
shift
mapfile -t NAMES < <(
	cd "$dts" && basename -s .dtso -- *.dtso &&
		grep -l spi-selects.dtsi -- *.dtso | sed 's/[.]dtso$/-pi5/'
)
MOST_DIGITS=32

if ! command -v dtc >/dev/null; then
	echo "error: dtc is missing; Debian has it in device-tree-compiler" >&2
	exit 1
fi

# compile FILE
compile() {
	# An overlay alone does not show dtc the nodes that it extends.
	dtc -@ -Wno-unit_address_vs_reg -Wno-interrupts_property -i "$dts" -I dts -O dtb -o "$1" -
}

# bus_fragments NAME
# Prints the labels of the fragments that go to an SPI overlay's bus.
bus_fragments() {
	grep -hB1 'target-path = ' "$dts/spi-selects.dtsi" "$dts/$1.dtso" |
		sed -n 's/^\t\(.*\): fragment.*/\1/p'
}

# on_bus OVERRIDE FRAGMENT...
# Prints what moves the fragments to the bus that OVERRIDE sets.
on_bus() {
	local fragment

	for fragment in "${@:2}"; do
		printf '<&%s>, "target?=0", <&%s>, "%s", ' "$fragment" "$fragment" "$1"
	done
}

# spi_buses NAME [pins]
# Prints the parameters that choose the bus and the chip select. "pins" says that the overlay
# has spi-pins.dtsi, which is only for the first two chip selects of bus 0.
spi_buses() {
	local pins=${2:-} fragments bus select moves switches

	mapfile -t fragments < <(bus_fragments "$1")
	moves=$(on_bus target-path "${fragments[@]}")
	# The Pi's loader lets only a number or a boolean switch a fragment off. So spi-path
	# sends the pins to the root node, where no driver reads them.
	[ -z "$pins" ] || moves+='<&free_pins>, "target-path=/", <&bus_pins>, "target-path=/", '
	echo "/ { __overrides__ { spi-path = ${moves%, };"

	for bus in 0 1 2 3 4 5 6; do
		moves=
		[ "$bus" -eq 0 ] || moves=$(on_bus "target-path=spi$bus" "${fragments[@]}")
		for select in 0 1 2; do
			switches=-10-11-12+1$select
			[[ -z $pins || $bus-$select == 0-[01] ]] || switches+=-13-14-15
			echo "spi$bus-$select = $moves<&chip>, \"reg:0=$select\", <0>, \"$switches\";"
		done
	done
	echo '}; };'
}

# lengths MOST OUTPUTS-OF-A-CHIP BLOCK-WIDTH
# The Pi's loader cannot set a property whose name has a '#' in it, so each length is a
# fragment. A length also gives two_lines its width: the whole blocks that 16 rows fill. A
# chain that is too short gets one block, for which the probe asks for more chips.
lengths() {
	local chips width

	for ((chips = 1; chips <= $1; chips++)); do
		width=$((chips * $2 / (16 * $3)))
		width=$((width ? width * $3 : $3))
		if [ "$chips" -eq 1 ]; then
			echo "&chain_matrix { width = <$width>; };
				&chain_top { maxim,area = <0 0 $width 8>; };
				&chain_bottom { maxim,area = <0 8 $width 8>; };"
			continue
		fi
		echo "/ {
			fragment@$((100 + chips)) {
				target = <&chip>;
				__dormant__ { #daisy-chained-devices = <$chips>; };
			};
			__overrides__ {
				chips$chips = <0>, \"=$((100 + chips))\",
					<&chain_matrix>, \"width:0=$width\",
					<&chain_top>, \"maxim,area:8=$width\",
					<&chain_bottom>, \"maxim,area:8=$width\";
			};
		};"
	done
}

# The Pi's loader cannot count, so each number of digits fills in both lists of display.dtsi.
digit_counts() {
	local digits digit

	echo '/ { __overrides__ {'
	for ((digits = 1; digits <= MOST_DIGITS; digits++)); do
		echo "digits$digits = <0>, \"=20\""
		for ((digit = 0; digit < digits; digit++)); do
			echo ", <&forwards>, \"maxim,text-digits:$((4 * digit))=$digit\",
				<&backwards>, \"maxim,text-digits:$((4 * digit))=$((digits - 1 - digit))\""
		done
		echo ';'
	done
	echo '}; };'
}

# chain NAME
# Prints the source of an SPI overlay, without the parameters that choose its bus.
chain() {
	local most outputs block turned

	# "turned" is the opposite of the driver's default order of LEDs and of blocks.
	case $1 in
	max6971) most=256 outputs=16 block=1 turned=bottom-right-rows ;;
	max7219) most=64 outputs=64 block=8 turned=bottom-left-rows ;;
	esac

	cat "$dts"/{"$1.dtso",display.dtsi,two-lines.dtsi,dimmer.dtsi}
	echo "&turned { maxim,led-order = \"$turned\"; maxim,block-order = \"$turned\"; };"
	lengths "$most" "$outputs" "$block"
	digit_counts
}

# source_of NAME
source_of() {
	case $1 in
	max6971 | max7219)
		chain "$1"
		spi_buses "$1" pins
		;;
	# A Pi 5 has its SPI bus at another path, and only Raspberry Pi OS's label for it.
	*-pi5)
		chain "${1%-pi5}"
		spi_buses "${1%-pi5}"
		printf '/delete-node/ &%s;\n' pin_group free_pins bus_pins
		bus_fragments "${1%-pi5}" |
			sed 's|.*|\&& { /delete-property/ target-path; target = <\&spi0>; };|'
		;;
	max6959)
		cat "$dts"/{"$1.dtso",i2c-buses.dtsi,dimmer.dtsi}
		# With a dimmer node the chip would start at its limit, and not as it does without.
		echo '&dimmer { default-state = "keep"; };'
		;;
	*) cat "$dts/$1.dtso" "$dts/i2c-buses.dtsi" ;;
	esac
}

mkdir -p "$output"
for name in "${@:-${NAMES[@]}}"; do
	source_of "$name" | compile "$output/$name.dtbo"
done
[ $# -eq 0 ] || exit 0

mkdir -p "$output/raspberry-pi-os"
for name in "${NAMES[@]}"; do
	if [[ " ${NAMES[*]} " == *" ${name%-pi5}-pi5 "* ]]; then
		cp "$output/${name%-pi5}-pi5.dtbo" "$output/raspberry-pi-os/$name.dtbo"
	else
		{ source_of "$name" && cat "$dts/i2c-buses-rpi-os.dtsi"; } |
			compile "$output/raspberry-pi-os/$name.dtbo"
	fi
done
