#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The bindings, their examples, and every overlay in dts/ against them.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"
. "$TOP/tests/lib-tally.sh"
. "$TOP/tools/board/lib-dt.sh"

kernel=$("$TOP/scripts/kernel-source.sh")
DT_INCLUDE=$kernel/include
schema=$(processed_schema)
cd "$RESULTS"

# The tools report errors, and yet succeed.
silent() {
	local output

	output=$("$@" 2>&1) || true
	echo "$output"
	[ -z "$output" ]
}

valid() {
	grep -aq maxim,max "$1"
	silent dt-validate -l maxim,max -s "$schema" "$1"
}

binding_is_sound() {
	silent /usr/bin/yamllint -c "$kernel/$BINDINGS/.yamllint" "$1"
	silent dt-doc-validate -u "${schema%/*}/bindings" "${schema%/*}/bindings/${1#"$TOP/$BINDINGS/"}"
}

examples_are_valid() {
	dt-extract-example "$1" |
		cpp -nostdinc -undef -x assembler-with-cpp -I "$DT_INCLUDE" - |
		dtc -q -O dtb -o example.dtb -
	valid example.dtb
}

overlay_is_valid() {
	silent board_tree "" board.dtb "$1"
	valid board.dtb
}

# with_parameters OVERLAY PARAMETER,... NODE [PROPERTY=VALUE]...
with_parameters() {
	local node=$3 expected seen

	overlay_is_valid "$1,$2"
	shift 3
	for expected; do
		seen=$(fdtget board.dtb "/soc/$node" "${expected%%=*}" 2>/dev/null || echo absent)
		echo "${expected%%=*} is $seen"
		# shellcheck disable=SC2053
		[[ $seen == ${expected#*=} ]]
	done
}

a_wrong_tree_is_noticed() {
	overlay_is_valid overlays/max6964.dtbo
	fdtput board.dtb /soc/i2c@7e804000/led-controller@20 maxim,unheard-of 1
	! valid board.dtb
}

# The kernel's own schema for multi-leds has room for one digit only.
a_multi_led_may_be_on_a_high_output() {
	local chip=/soc/i2c@7e804000/led-controller@20 node

	overlay_is_valid overlays/max6964.dtbo
	for node in $chip $chip/multi-led@10; do
		fdtput -p board.dtb "$node" '#address-cells' 1
		fdtput board.dtb "$node" '#size-cells' 0
	done
	for node in $chip/multi-led@10 $chip/multi-led@10/led@10; do
		fdtput -p board.dtb "$node" reg 16
		fdtput board.dtb "$node" color 8
	done
	valid board.dtb
	fdtput board.dtb $chip/multi-led@10 color 1
	! valid board.dtb
}

spidev_is_disabled_first() {
	[ "$(fdtget -l overlays/max6971.dtbo / | sed -n 1p)" = fragment@10 ]
	[ "$(fdtget overlays/max6971.dtbo /fragment@10/__overlay__/spidev@0 status)" = disabled ]
}

for binding in "$TOP/$BINDINGS"/*/*.yaml; do
	check "${binding##*/}" binding_is_sound "$binding"
	if grep -q ^examples: "$binding"; then
		check "the examples of ${binding##*/}" examples_are_valid "$binding"
	fi
done

check "make dtbs" silent "$TOP/scripts/build-overlays.sh" overlays
for overlay in overlays/*.dtbo "$TOP"/dts/examples/*.dtso; do
	check "${overlay##*/}" overlay_is_valid "$overlay"
done
check "a wrong tree is noticed" a_wrong_tree_is_noticed
check "a multi-led may be on a high output" a_multi_led_may_be_on_a_high_output
check "spidev is disabled first" spidev_is_disabled_first

i2c=i2c@7e804000
spi=spi@7e204000/led-controller@0
check "max6964's parameters" with_parameters max6964 addr=0x64,max6965,reset_pin=5 \
	$i2c/led-controller@64 reg=100 compatible=maxim,max6965 'reset-gpios=* 5 1'
check "max6946's parameters" with_parameters max6946 addr=0x24,max6947,reset_pin=6 \
	$i2c/led-controller@24 reg=36 compatible=maxim,max6947 'reset-gpios=* 6 1'
check "max6959's parameters" with_parameters max6959 addr=0x39,points,irq_pin=22 \
	$i2c/display-controller@39 reg=57 'interrupts=22 8' 'maxim,decimal-points=0 1 2 3' \
	'linux,keycodes=59 * 66'
check "max6971's parameters" with_parameters max6971 \
	chips37,max6979,speed=8000000,latch_pin=7,oe_pin=12,loopback $spi \
	'#daisy-chained-devices=37' compatible=maxim,max6979 spi-max-frequency=8000000 \
	'latch-gpios=* 7 0' 'enable-gpios=* 12 1' maxim,dout-loopback=
check "max6971's latch on the chip select" with_parameters max6971-pi5 latch_cs $spi \
	latch-gpios=absent
check "parameters that are switched off" with_parameters max6959 points=off,keys=0 \
	$i2c/display-controller@38 maxim,decimal-points=absent linux,keycodes=absent
check "more that are switched off" with_parameters max6971 loopback=no,latch_cs=off,chips3=on \
	$spi maxim,dout-loopback=absent 'latch-gpios=* 25 0' '#daisy-chained-devices=3'
check "a display's mounting and message" with_parameters max6959 \
	points_high,colon=2,upside_down,message=boot,check_ms=500 $i2c/display-controller@38 \
	'maxim,decimal-points=4 5 6 7' 'maxim,colons=255 2 255 255' 'maxim,text-digits=3 2 1 0' \
	'maxim,segment-order=3 4 5 0 1 2 6' maxim,default-message=boot maxim,check-interval-ms=500
