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
NAMES=(max6964 max6946 max6959 max6971 max6971-pi5)

if ! command -v dtc >/dev/null; then
	echo "error: dtc is missing; Debian has it in device-tree-compiler" >&2
	exit 1
fi

# compile FILE
compile() {
	# An overlay alone does not show dtc the nodes that it extends.
	dtc -@ -Wno-unit_address_vs_reg -Wno-interrupts_property -I dts -O dtb -o "$1" -
}

# on_bus OVERRIDE
# Prints what moves all of a chain's fragments to the bus that OVERRIDE sets.
on_bus() {
	local fragment

	for fragment in free_cs0 free_cs1 free_cs2 free_bus bus; do
		printf '<&%s>, "target?=0", <&%s>, "%s", ' $fragment $fragment "$1"
	done
}

chain() {
	local chips bus select path

	cat "$dts/max6971.dtso"
	for chips in $(seq 2 256); do
		echo "/ {
			fragment@$((100 + chips)) {
				target = <&chip>;
				__dormant__ { #daisy-chained-devices = <$chips>; };
			};
			__overrides__ { chips$chips = <0>, \"=$((100 + chips))\"; };
		};"
	done

	echo "/ { __overrides__ { spi-path = $(on_bus target-path | sed 's/, $//');"
	for bus in 0 1 2 3 4 5 6; do
		path=
		[ "$bus" -eq 0 ] || path=$(on_bus "target-path=spi$bus")
		for select in 0 1 2; do
			echo "spi$bus-$select = $path<&chip>, \"reg:0=$select\",
				<0>, \"-10-11-12+1$select\";"
		done
	done
	echo '}; };'
}

# source_of NAME
source_of() {
	case $1 in
	max6971) chain ;;
	# A Pi 5 has its SPI bus at another path, and only Raspberry Pi OS's label for it.
	max6971-pi5) chain | sed 's|target-path = "/soc/.*"|target = <\&spi0>|' ;;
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
	case $name in
	max6971*) cp "$output/max6971-pi5.dtbo" "$output/raspberry-pi-os/$name.dtbo" ;;
	*)
		{ source_of "$name" && cat "$dts/i2c-buses-rpi-os.dtsi"; } |
			compile "$output/raspberry-pi-os/$name.dtbo"
		;;
	esac
done
