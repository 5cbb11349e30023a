#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# build-overlays.sh DIR [NAME...]
# Compiles the Raspberry Pi overlays in dts/, or those named, into DIR. Without names,
# DIR/raspberry-pi-os gets them all again, in the form that uses that system's own labels.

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

# spi_buses NAME
spi_buses() {
	local fragments bus select path

	mapfile -t fragments < <(bus_fragments "$1")
	echo "/ { __overrides__ { spi-path = $(on_bus target-path "${fragments[@]}" | sed 's/, $//');"
	for bus in 0 1 2 3 4 5 6; do
		path=
		[ "$bus" -eq 0 ] || path=$(on_bus "target-path=spi$bus" "${fragments[@]}")
		for select in 0 1 2; do
			echo "spi$bus-$select = $path<&chip>, \"reg:0=$select\",
				<0>, \"-10-11-12+1$select\";"
		done
	done
	echo '}; };'
}

# lengths MOST [COLUMNS-OF-A-CHIP]
# The Pi's loader cannot set a property whose name has a '#' in it, so each length is a
# fragment. With COLUMNS-OF-A-CHIP, it also gives a matrix its default width.
lengths() {
	local chips width=''

	[ $# -eq 1 ] || echo "&matrix { width = <$2>; };"
	for chips in $(seq 2 "$1"); do
		[ $# -eq 1 ] || width=", <&matrix>, \"width:0=$((chips * $2))\""
		echo "/ {
			fragment@$((100 + chips)) {
				target = <&chip>;
				__dormant__ { #daisy-chained-devices = <$chips>; };
			};
			__overrides__ { chips$chips = <0>, \"=$((100 + chips))\"$width; };
		};"
	done
}

# Nor can the loader count, so each number of digits fills in both lists of display.dtsi.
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

# chain NAME MOST-CHIPS [COLUMNS-OF-A-CHIP]
chain() {
	cat "$dts/$1.dtso" "$dts/display.dtsi"
	lengths "${@:2}"
	digit_counts
	spi_buses "$1"
}

# source_of NAME
source_of() {
	case $1 in
	max6971) chain max6971 256 ;;
	max7219) chain max7219 64 8 ;;
	# A Pi 5 has its SPI bus at another path, and only Raspberry Pi OS's label for it.
	*-pi5)
		source_of "${1%-pi5}"
		bus_fragments "${1%-pi5}" |
			sed 's|.*|\&& { /delete-property/ target-path; target = <\&spi0>; };|'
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
