#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The suite "overlays". It applies the overlays with their parameters to pi-os.dts, a tree with
# the labels of Raspberry Pi OS, and judges the tree that results. It boots nothing: the suites
# "parameters" and "pi" do that.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"
. "$TOP/tests/lib-tally.sh"
. "$TOP/tools/board/lib-overlay.sh"

cd "$RESULTS"
"$TOP/scripts/build-overlays.sh" any
cpp -nostdinc -undef -x assembler-with-cpp "$TOP/tests/host/pi-os.dts" | dtc -q -@ -o base.dtb -
# The buses of a Pi 3 or 4 are at the paths that the overlays for Debian's trees name.
dtc -q -@ -o pi4.dtb - <<<'/dts-v1/; / { aliases { spi0 = &spi0; spi1 = &spi1; }; soc {
	gpio: gpio@7e200000 { alt0 { brcm,pins = <4 5 7 8 9 10 11>; }; };
	spi0: spi@7e204000 { cs-gpios = <&gpio 5 1>; }; spi1: spi@7e215080 { }; }; };'
OS=any/raspberry-pi-os
MAX7219=/spi0/display-controller@0

# apply FOLDER NAME[,PARAMETER]...
# Makes pi.dtb from base.dtb, or from the tree that BASE names.
apply() {
	local folder=$1 line
	shift

	cp "${BASE:-base.dtb}" pi.dtb
	for line; do
		compile_overlay "$folder/${line%%,*}.dtbo${line#"${line%%,*}"}" one.dtbo
		fdtoverlay -i pi.dtb -o pi.dtb one.dtbo
	done
}

# has NODE PROPERTY VALUE
has() {
	diff <(echo "$3") <(fdtget -d absent pi.dtb "$1" "$2")
}

# only_on BUS
only_on() {
	[ "$(dtc -q -O dts pi.dtb | grep -c 'compatible = "maxim')" -eq 1 ]
	fdtget -l pi.dtb "/$1" | grep controller@
	has "/$1" status okay
}

each_i2c_bus() {
	local folder=$1 name=$2 bus

	for bus in i2c0 i2c1 i2c3 i2c4 i2c5 i2c6; do
		apply "$folder" "$name,$bus"
		only_on $bus
	done
	apply "$folder" "$name,i2c-path=/other"
	only_on other
}

the_mux_comes_on_with_its_channels() {
	local bus

	apply $OS max6964
	only_on i2c1
	has /i2c0mux status disabled
	for bus in i2c0 i2c_csi_dsi; do
		apply $OS max6964,$bus
		only_on $bus
		has /i2c0if status okay
		has /i2c0mux status okay
	done
}

a_bus_that_is_not_there_is_no_silent_i2c1() {
	! apply any max6964,i2c_csi_dsi
}

two_chains_share_a_bus() {
	apply $OS max6971,chips2 max6971,spi0-1,chips3,latch_pin=24
	has /spi0/led-controller@0 '#daisy-chained-devices' 2
	has /spi0/led-controller@1 '#daisy-chained-devices' 3
	has /spi0/led-controller@1 reg 1
	has /spi0/spidev@0 status disabled
	has /spi0/spidev@1 status disabled
}

a_chain_takes_only_its_own_chip_select() {
	local select

	apply $OS max6971,spi1-2
	only_on spi1
	has /spi1/led-controller@2 reg 2
	has /spi1/spidev@2 status disabled
	for select in spi0/spidev@0 spi1/spidev@0 spi1/spidev@1; do
		has /$select status absent
	done

	apply any max6971,spi-path=/spi1,spi0-1
	only_on spi1
	has /spi1/spidev@1 status disabled
}

a_latch_on_the_chip_select_takes_the_bus() {
	apply $OS max6971,latch_cs,spi0-1
	has /spi0/spidev@0 status disabled
	has /spi0/spidev@1 status disabled
}

each_interrupt_pin_is_pulled_up() {
	local display pins

	apply $OS max6959,irq_pin=22 max6959,addr=0x39,irq_pin=23
	for display in 38:22 39:23; do
		pins=/gpio/max6959-irq-pins@$(printf %x "${display#*:}")
		has "$pins" brcm,pins "${display#*:}"
		has "$pins" brcm,pull 2
		has "/i2c1/display-controller@${display%:*}" pinctrl-0 "$(fdtget pi.dtb "$pins" phandle)"
	done
}

each_part_is_a_parameter() {
	local compatible

	sed -n '/^  compatible:/,/^$/s/^ *- //p' \
		"$TOP/Documentation/devicetree/bindings/leds/maxim,max6971.yaml" >parts
	[ "$(wc -l <parts)" -ge 7 ]
	grep -vx maxim,max6971 parts | while read -r compatible; do
		fdtget any/max6971.dtbo /__overrides__ "${compatible#*,}" >/dev/null
		grep -aq "compatible=$compatible" any/max6971.dtbo
	done
	apply $OS max6971,tlc5916
	has /spi0/led-controller@0 compatible ti,tlc5916
}

# The tests that the loop at the end runs take an overlay's name, and the path of its chip.
digits_run_either_way() {
	local parameters

	apply $OS "$1"
	has "$2" maxim,text-digits absent
	for parameters in digits1:0 digits1,reverse:0 'digits3:0 1 2' 'digits3,reverse:2 1 0' \
		'reverse,digits3:2 1 0' 'digits3,reverse=off:0 1 2' \
		"digits32,reverse:$(seq -s ' ' 31 -1 0)"; do
		apply $OS "$1,${parameters%:*},message=1.5"
		has "$2" maxim,text-digits "${parameters#*:}"
		has "$2" maxim,default-message 1.5
		[ -z "$(fdtget -l pi.dtb "$2")" ]
	done
}

a_matrix_is_as_its_parameters_say() {
	local orders=led_order=top-left-columns,block_order=bottom-left-rows property

	apply $OS "$1,width=24"
	has "$2/matrix" width 24
	has "$2/matrix" height 8
	for property in block-size led-order block-order snake; do
		has "$2/matrix" maxim,$property absent
	done

	apply $OS "$1,width=8,height=32,block_width=4,block_height=16,snake,$orders"
	has "$2/matrix" width 8
	has "$2/matrix" height 32
	has "$2/matrix" maxim,block-size '4 16'
	has "$2/matrix" maxim,led-order top-left-columns
	has "$2/matrix" maxim,block-order bottom-left-rows
	has "$2/matrix" maxim,snake ''
}

an_order_alone_makes_a_matrix() {
	local order

	for order in led block; do
		apply $OS "$1,${order}_order=top-left-columns"
		has "$2/matrix" height 8
		has "$2/matrix" maxim,$order-order top-left-columns
	done
}

each_module_has_a_name() {
	local module

	for module in fc16:top-right-rows parola:top-left-rows icstation:bottom-left-rows \
		generic:bottom-right-columns; do
		apply $OS "$1,${module%:*},width=16"
		has "$2/matrix" maxim,led-order "${module#*:}"
		has "$2/matrix" maxim,block-order top-right-rows
		has "$2/matrix" maxim,block-size '8 8'
	done
	apply $OS "$1,block_order=top-left-rows,led_order=top-left-columns,fc16"
	has "$2/matrix" maxim,block-order top-left-rows
	has "$2/matrix" maxim,led-order top-left-columns
}

the_driver_chooses_the_width_unless_told() {
	local parameters

	for parameters in fc16:absent chips4,fc16:absent chips16,height=16:absent \
		chips8,width=32,height=16:32 height=16,width=32,chips8:32; do
		apply $OS "$1,${parameters%:*}"
		has "$2/matrix" width "${parameters#*:}"
	done
	apply $OS "$1,chips4"
	has "$2" '#daisy-chained-devices' 4
	[ -z "$(fdtget -l pi.dtb "$2")" ]
}

upside_down_can_be_switched_off() {
	apply $OS "$1,upside_down=off"
	[ -z "$(fdtget -l pi.dtb "$2")" ]
	apply $OS "$1,parola,block_order=top-left-rows,upside_down=off"
	has "$2/matrix" height 8
	has "$2/matrix" maxim,led-order top-left-rows
	has "$2/matrix" maxim,block-order top-left-rows
}

bus_0_gets_its_pins_only_where_it_is_used() {
	local BASE=pi4.dtb bus=/soc/spi@7e204000 gpio=/soc/gpio@7e200000 controller line

	controller=$(fdtget $BASE $gpio phandle)
	apply any "$1,spi0-1" "$1"
	has $bus cs-gpios "$controller 8 1 $controller 7 1"
	has $bus pinctrl-0 "$(fdtget pi.dtb $gpio/max69xx-spi0-pins phandle)"

	for line in "$1",{spi1-0,spi0-2,spi-path=/soc/spi@7e215080,spi-path=$bus} "$1-pi5" \
		"raspberry-pi-os/$1"; do
		apply any "$line"
		has $bus cs-gpios "$controller 5 1"
		has $bus pinctrl-0 absent
		has /soc/spi@7e215080 cs-gpios absent
		has /soc/spi@7e215080 pinctrl-0 absent
		has $gpio/alt0 brcm,pins '4 5 7 8 9 10 11'
	done
}

# has_two_lines CHIP WIDTH
has_two_lines() {
	diff <(printf '%s\n' matrix zone-bottom zone-top) <(fdtget -l pi.dtb "$1" | sort)
	has "$1/matrix" width "$2"
	has "$1/matrix" height 16
	has "$1/zone-top" maxim,area "0 0 $2 8"
	has "$1/zone-bottom" maxim,area "0 8 $2 8"
}

two_lines_follow_a_given_width() {
	local parameters

	for parameters in width=24,two_lines,chips32 chips32,two_lines,height=16,width=24 \
		two_lines,height=16,width=24,fc16,chips32; do
		apply $OS "$1,$parameters"
		has_two_lines "$2" 24
	done
	apply $OS "$1,chips32,width=24,height=32,two_lines=off"
	[ "$(fdtget -l pi.dtb "$2")" = matrix ]
	has "$2/matrix" height 32
}

two_lines_name_a_wrong_height() {
	local parameters

	for parameters in height=8,two_lines two_lines,width=16,height=32; do
		apply $OS "$1,chips32,$parameters"
		fdtget -l pi.dtb "$2" | grep -x two_lines-needs-height-16
	done
}

two_lines_are_as_wide_as_the_chain_fills() {
	local line

	for line in chips8,fc16,two_lines:32 chips8,fc16,height=16,two_lines:32 \
		two_lines,height=16,fc16,chips8:32 chips9,two_lines:32 chips64,two_lines:256 \
		two_lines:8; do
		apply $OS "max7219,${line%:*}"
		has_two_lines $MAX7219 "${line#*:}"
	done
	for line in chips32,fc16,two_lines:32 two_lines,chips21:21; do
		apply $OS "max6971,${line%:*}"
		has_two_lines /spi0/led-controller@0 "${line#*:}"
	done
}

a_max7219_takes_only_its_own_chip_select() {
	apply $OS max7219
	only_on spi0
	has /spi0/spidev@0 status disabled
	has /spi0/spidev@1 status absent

	apply $OS max7219,spi1-2,max7221,speed=8000000
	only_on spi1
	has /spi1/display-controller@2 compatible maxim,max7221
	has /spi1/display-controller@2 spi-max-frequency 8000000
	has /spi1/spidev@2 status disabled
	has /spi0/spidev@0 status absent

	apply any max7219,spi-path=/spi1
	only_on spi1
}

a_max7219_heals_unless_told_not_to() {
	apply $OS max7219
	has $MAX7219 maxim,check-interval-ms 1000
	apply $OS max7219,check_ms=0
	has $MAX7219 maxim,check-interval-ms 0
}

a_list_of_strings_outlasts_a_parameter() {
	dtc -q -@ -o list.dtbo - <<<'/dts-v1/; /plugin/;
		&gpio { node: node { names = "a", "12", "b\\0"; }; };
		/ { __overrides__ { size = <&node>, "size:0"; }; };'
	apply . list,size=3
	has /gpio/node names 'a 12 b\0'
}

check "a list of strings outlasts a parameter" a_list_of_strings_outlasts_a_parameter
check "max6964 on each I2C bus" each_i2c_bus $OS max6964
check "max6946 on each I2C bus, in the form for any tree" each_i2c_bus any max6946
check "max6959 on each I2C bus" each_i2c_bus $OS max6959
check "the mux comes on with its channels" the_mux_comes_on_with_its_channels
check "a bus that is not there is no silent i2c1" a_bus_that_is_not_there_is_no_silent_i2c1
check "two chains share a bus" two_chains_share_a_bus
check "a chain takes only its own chip select" a_chain_takes_only_its_own_chip_select
check "a latch on the chip select takes the bus" a_latch_on_the_chip_select_takes_the_bus
check "each interrupt pin is pulled up" each_interrupt_pin_is_pulled_up
check "each part is a parameter" each_part_is_a_parameter
for overlay in max6971:/spi0/led-controller@0 max7219:$MAX7219; do
	for test in digits_run_either_way a_matrix_is_as_its_parameters_say each_module_has_a_name \
		the_driver_chooses_the_width_unless_told upside_down_can_be_switched_off \
		bus_0_gets_its_pins_only_where_it_is_used an_order_alone_makes_a_matrix \
		two_lines_follow_a_given_width two_lines_name_a_wrong_height; do
		check "${overlay%:*}: ${test//_/ }" $test "${overlay%:*}" "${overlay#*:}"
	done
done
check "two lines are as wide as the chain fills" two_lines_are_as_wide_as_the_chain_fills
check "a MAX7219 takes only its own chip select" a_max7219_takes_only_its_own_chip_select
check "a MAX7219 heals unless told not to" a_max7219_heals_unless_told_not_to
