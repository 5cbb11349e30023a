#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# build-overlays.sh DIR [NAME...]
# Compiles the Raspberry Pi overlays in dts/, or those named, into DIR.

set -euo pipefail

dts=$(dirname "$0")/../dts
output=$1
shift
[ $# -gt 0 ] || set -- max6964 max6946 max6959 max6971 max6971-pi5

if ! command -v dtc >/dev/null; then
	echo "error: dtc is missing; Debian has it in device-tree-compiler" >&2
	exit 1
fi

compile() {
	# An overlay alone does not show dtc the nodes that it extends.
	dtc -@ -Wno-unit_address_vs_reg -Wno-interrupts_property -I dts -O dtb \
		-o "$output/$1.dtbo" -
}

with_chain_lengths() {
	local chips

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
}

mkdir -p "$output"
for name; do
	case $name in
	max6971) with_chain_lengths ;;
	# A Pi 5 has its SPI bus at another path, and only Raspberry Pi OS's label for it.
	max6971-pi5) with_chain_lengths | sed 's|target-path = ".*"|target = <\&spi0>|' ;;
	*) cat "$dts/$name.dtso" ;;
	esac | compile "$name"
done
