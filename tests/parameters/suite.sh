# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# The suite "parameters". It boots the test board with the shipped display overlays, and
# guest.sh judges at the chips' outputs what their parameters do.

# Each line is NAME OVERLAY, and guest.sh knows the chip by that name. A chip whose name ends
# in "-turned" is compared with the chip of the name before that.
PARAMETER_CHAINS='
rows max7219,chips16,height=16
rows-turned max7219,upside_down,chips16,height=16
fc16 max7219,chips4,fc16
fc16-turned max7219,chips4,fc16,upside_down
parola max7219,chips6,parola,height=24,snake
parola-turned max7219,upside_down,snake,height=24,parola,chips6
icstation max7219,chips4,icstation,height=16,snake
icstation-turned max7219,chips4,icstation,upside_down,height=16,snake
generic max7219,chips4,generic,height=16
generic-turned max7219,chips4,upside_down,generic,height=16
registers max6971,chips8,block_width=4,block_height=4,snake
registers-turned max6971,chips8,block_width=4,block_height=4,snake,upside_down
module max6971,chips4,fc16
module-turned max6971,upside_down,chips4,fc16
led-order max7219,led_order=top-left-rows,upside_down,fc16
block-order max7219,upside_down,block_order=top-left-rows
limit-2 max7219,max_brightness=2
limit-9 max7219,fc16,max_brightness=9
on-or-off max6971,chips4,fc16,oe_pin=63,max_brightness=9
no-dimmer max6971,chips4,fc16,max_brightness=1'

parameters_suite() {
	local name overlay job bus=10 overlays=() dir=$GUEST_DIR/parameters
	local -x DTC_QUIET=1

	rm -rf "$dir"
	"$TOP/scripts/build-overlays.sh" "$dir" max6959 max6971 max7219
	echo '/dts-v1/; /plugin/;' >"$dir/buses.dtso"
	# Each chain has a bus of its own, and a shift register has a latch pin of the same number.
	while read -r name overlay; do
		bus=$((bus + 1))
		echo "&{/aliases} { spi$bus = \"/soc/$name\"; };
			&{/soc} { $name { compatible = \"max69xx,sim-spi\"; }; };" >>"$dir/buses.dtso"
		[[ $overlay != max6971* ]] || overlay+=,latch_pin=$bus
		overlays+=("$dir/${overlay/,/.dtbo,},spi-path=/soc/$name")
		echo "$name spi$bus.0" >>"$dir/devices"
	done <<<"${PARAMETER_CHAINS#$'\n'}"

	job=$(guest_job parameters "$dir/buses.dtso" "${overlays[@]}" \
		"$dir"/max6959.dtbo,{max_brightness=2,addr=0x39\,max_brightness=40})
	printf '%s\n' 'digits-2 1-0038' 'digits-40 1-0039' | cat "$dir/devices" - >"$job/devices"
	cp "$TOP/tests/parameters/guest.sh" "$job"
	run_in_guest "$job" 'sh /job/guest.sh'
}
