#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# build-overlays.sh DIR
# Compiles the Raspberry Pi overlays in dts/ into DIR.

set -euo pipefail

dts=$(dirname "$0")/../dts
output=$1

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
		cat <<-END
			/ {
				fragment@$((100 + chips)) {
					target = <&chip>;
					__dormant__ { #daisy-chained-devices = <$chips>; };
				};
				__overrides__ { chips$chips = <0>, "=$((100 + chips))"; };
			};
		END
	done
}

mkdir -p "$output"
for name in max6964 max6946 max6959; do
	compile "$name" <"$dts/$name.dtso"
done
with_chain_lengths | compile max6971
# A Pi 5 has its SPI bus at another path, and only Raspberry Pi OS's label for it.
with_chain_lengths | sed 's|target-path = ".*"|target = <\&spi0>|' | compile max6971-pi5
