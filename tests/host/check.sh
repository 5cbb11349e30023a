#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# "make check": what it finds in wrong overlays, and that it passes right ones.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"
. "$TOP/tests/lib-tally.sh"
. "$TOP/tools/board/lib-dt.sh"

FIXTURES=$TOP/tests/host/check
kernel=$("$TOP/scripts/kernel-source.sh")
export DT_INCLUDE=$kernel/include INCLUDE=$FIXTURES/include
cd "$RESULTS"

# finds EXPECTED OVERLAY
# The comments of the file EXPECTED are the findings, and all of them.
finds() {
	local status=0

	OVERLAY=$2 "$TOP/tools/check/check.sh" >output 2>&1 || status=$?
	cat output
	"$FIXTURES/expected.py" "$1" "$status" <output
}

# says OVERLAY [FINDING...]
says() {
	printf '// %s\n' "${@:2}" >expected
	finds expected "$1"
}

# chip FILE LINES
# Writes a right overlay, but for LINES, which begin on line 7.
chip() {
	printf '%b\n' '/dts-v1/;\n/plugin/;\n&i2c1 {\nstatus = "okay";\nlamp: lamp@20 {' \
		'compatible = "maxim,max6946";' "$2" 'reg = <0x20>;\n};\n};' >"$1"
}

# typed LINES TEXT
typed() {
	# shellcheck disable=SC2016
	local name='my $(board) "v2"; ü.dts'

	chip "$name" "$1"
	says "$name" "error: $2"
	grep -qF "$name:7: error: " output
}

refuses() {
	! OVERLAY=$1 "$TOP/tools/check/check.sh" >output 2>&1 || die "it succeeded"
	cat output
	grep -qF "$2" output
}

several_are_one_tree() {
	echo '/dts-v1/; /plugin/; &i2c_arm { status = "okay"; };' >bus.dts
	sed /okay/d right.dts >chip.dts
	echo '/dts-v1/; /plugin/; &lamp { led@a { reg = <10>; }; };' >more.dts
	says chip.dts 'doubt: status = "okay" is missing'
	says 'bus.dts chip.dts'
	says 'bus.dts chip.dts more.dts' 'error: &i2c1/lamp@20/led@a: reg is 10, and 9 is the most'
	grep -q ^more.dts: output
}

a_blob_is_judged() {
	chip wrong.dts 'maxim,stagger-pwm;'
	dtc -q -@ -O dtb -o wrong.dtbo wrong.dts
	says wrong.dtbo 'error: &i2c1/lamp@20: maxim,stagger-pwm is not a property'
	head -c 150 wrong.dtbo >cut.dtbo
	says cut.dtbo 'error: damaged or cut short'
}

a_file_from_windows_is_clean() {
	{
		printf '\xef\xbb\xbf// Gr\xfcn, and a no-break\xc2\xa0space\n'
		cat right.dts
	} | sed 's/$/\r/' >windows.dts
	says windows.dts
}

a_compiled_board_is_judged() {
	compile_overlay "$FIXTURES/whole-board.dts" labelled.dtb -q
	dtc -q -O dtb -o board.dtb labelled.dtb.dts
	finds "$FIXTURES/whole-board.dts" labelled.dtb
	finds "$FIXTURES/whole-board.dts" board.dtb
}

an_overlay_goes_on_a_board() {
	printf '/dts-v1/;\n#include <acme/soc.dtsi>\n' >board.dts
	sed 's/&i2c1/\&i2c2/' right.dts >second.dts
	sed /okay/d second.dts >off.dts
	says 'board.dts second.dts'
	says 'board.dts off.dts' 'error: /soc/i2c@2000: status is "disabled"'
	says 'board.dts right.dts' 'error: &i2c1: board.dts has no such node'
	says 'second.dts board.dts' "error: this is a board's whole tree; name only one, and before"
	INCLUDE='' says board.dts 'error: no file "acme/soc.dtsi" to include; ... INCLUDE'
	INCLUDE=none refuses board.dts 'INCLUDE has "none", which is no folder'
}

# a_kernels_board FILE I2C-LABEL GPIO
a_kernels_board() {
	printf '%s\n' "#include \"${1##*/}\"" "&$2 { status = \"okay\"; lamp@24 {" \
		"compatible = \"maxim,max6965\"; reg = <0x24>; reset-gpios = <$3 1>; }; };" >real.dts
	INCLUDE=$kernel/arch/${1%/*} says real.dts "${@:4}"
}

# on_a_pi BOARD LINES [FINDING...]
# Puts a MAX7219 on SPI0 of one of the kernel's Raspberry Pi trees, and LINES after it.
on_a_pi() {
	printf '%s\n' "#include \"$1.dts\"" '&spi { status = "okay";' \
		'sign: sign@1 { compatible = "maxim,max7219"; reg = <1>; }; };' "$2" >pi.dts
	INCLUDE=$kernel/arch/arm/boot/dts/broadcom says pi.dts "${@:3}"
}

a_pis_bus_needs_pins_and_selects() {
	local pins='&spi { pinctrl-names = "default"; pinctrl-0 = <&spi0_gpio7>; };'
	local selects='&spi { cs-gpios = <&gpio 8 1>, <&gpio 7 1>; };'
	local no_pins='doubt: /soc/spi@7e204000: this bus has no pins, ... <&spi0_gpio7>'
	local no_select='error: /soc/spi@7e204000: cs-gpios has no GPIO for chip select 1'

	on_a_pi bcm2837-rpi-3-b '' "$no_pins" "$no_select"
	on_a_pi bcm2711-rpi-4-b "$pins $selects"
	on_a_pi bcm2711-rpi-4-b "$selects &spi { pinctrl-0 = <&spi0_gpio7>; };" "$no_pins"
	on_a_pi bcm2711-rpi-4-b "$pins &spi { cs-gpios = <&gpio 8 1>, <0>; };" "$no_select"
	on_a_pi bcm2711-rpi-4-b "$pins &spi { cs-gpios = <0>, <&gpio 7 1>; };"
	on_a_pi bcm2711-rpi-4-b "$pins $selects &sign { reg = <2>; };" \
		'error: reg is chip select 2, ... has 2 selects' 'doubt: name the node sign@2'
	# This board's pin controller sets the pins of SPI0 by itself.
	on_a_pi bcm2835-rpi-zero-w "$selects"

	echo '#include "bcm2711-rpi-4-b.dts"' >pi.dts
	echo '/dts-v1/; /plugin/; &spi { status = "okay";
		sign@1 { compatible = "maxim,max7219"; reg = <1>; }; };' >sign.dts
	INCLUDE=$kernel/arch/arm/boot/dts/broadcom says 'pi.dts sign.dts' "$no_pins" "$no_select"
}

our_overlays_suit_a_pi() {
	local board

	for board in bcm2835-rpi-zero-w bcm2837-rpi-3-b bcm2711-rpi-4-b; do
		echo "#include \"$board.dts\"" >pi.dts
		INCLUDE=$kernel/arch/arm/boot/dts/broadcom \
			says 'pi.dts max6971.dtbo max7219.dtbo,spi0-1,chips16,height=16'
	done
}

# on_a_controller BUS COMPATIBLE CHIP-COMPATIBLE ADDRESS [FINDING...]
# The chip is on a board whose bus has that controller, and a line of it cuts the power.
on_a_controller() {
	cat >power.dts <<-END
		/dts-v1/;
		#include <acme/soc.dtsi>
		&$1 { compatible = "$2"; status = "okay"; chip: chip { compatible = "$3";
			reg = <$4>; gpio-controller; #gpio-cells = <2>; }; };
		/ { off { compatible = "gpio-poweroff"; gpios = <&chip 0 1>; }; };
	END
	says power.dts "${@:5}"
}

a_boards_controller_decides() {
	on_a_controller i2c2 acme,i2c maxim,max6964 0x20
	on_a_controller i2c2 brcm,bcm2711-i2c maxim,max6964 0x20 'doubt: has no atomic transfers'
	on_a_controller spi0 acme,spi maxim,max6971 0
	on_a_controller spi0 brcm,bcm2835-spi maxim,max6971 0 'doubt: has removed the chip' \
		'doubt: has no pins' 'error: cs-gpios has no GPIO'
	on_a_controller spi0 snps,dw-apb-ssi maxim,max6971 0 'doubt: whenever its FIFO runs empty'
}

a_third_select_needs_a_gpio() {
	local chip='status = "okay"; a@2 { compatible = "maxim,max7219"; reg = <2>; }; };'

	says max7219.dtbo,spi0-2 'error: &spi0/display-controller@2: ... this bus has 2 selects'
	says max7219.dtbo,spi4-2 'error: &spi4/display-controller@2: ... this bus has 2 selects'
	says max7219.dtbo,spi1-2
	echo "/dts-v1/; /plugin/; &spi0 { $chip" >third.dts
	says third.dts 'doubt: on a Raspberry Pi this bus has 2 selects'
	echo "/dts-v1/; /plugin/; &spi0 { cs-gpios = <&gpio 8 1>, <0>, <&gpio 5 1>;
		$chip" >third.dts
	says third.dts
}

a_pin_of_the_bus() {
	echo '/dts-v1/; /plugin/; &spidev0 { compatible = "maxim,max6971";
		latch-gpios = <&gpio 7 0>; }; &spi0 { status = "okay"; };' >latch.dts
	says latch.dts 'doubt: on a Raspberry Pi is CE1 of &spi0'
}

a_chip_has_up_to_32_zones() {
	local count

	for count in 32 33; do
		echo '/dts-v1/; /plugin/; &spi1 { status = "okay"; a@0 {
			compatible = "maxim,max7219"; reg = <0>;
			zone-off { status = "disabled"; };' \
			"$(seq -f 'zone-%g { maxim,text-digits = <0>; };' $count)" \
			'}; };' >$count.dts
	done
	says 32.dts
	says 33.dts 'error: &spi1/a@0/zone-33: the chip has 33 zones, and 32 is the most'
}

# suggests PARAMETER ADVICE
suggests() {
	says "max7219.dtbo,$1" "error: \"$1\": the overlay has no such parameter; $2."
}

a_wrong_parameter_gets_a_suggestion() {
	suggests chips=4 'write chips4'
	suggests FC-16 'write fc16'
	suggests spi0_1 'write spi0-1'
	suggests chip12 'write chips12'
	suggests block-width=4 'write block_width=4'
	suggests messgae=Hi 'write message=Hi'
	suggests speed500000 'write speed=500000'
	suggests chips65 'of that kind it has chips2 to chips64'
	suggests volume 'it has ... chips2 to chips64, ... digits1 to digits32, ... spi6-2'
	[ "$(wc -c <output)" -lt 600 ]
}

# message_is TYPED BYTES
message_is() {
	compile_overlay "max6959.dtbo,message=$1" text.dtbo
	diff - <(fdtget -t bx text.dtbo "$(fdtget text.dtbo /__symbols__ chip)" \
		maxim,default-message) <<<"$2 0"
}

a_string_has_the_escapes_of_c() {
	local text

	message_is 'a\x2cb\x2C1' '61 2c 62 2c 31'
	message_is '\40\1011\7' '20 41 31 7'
	message_is '\a\b\f\n\r\t\v\\n\"'"\\'" '7 8 c a d 9 b 5c 6e 22 27'
	message_is 'ü\xc3\xbc' 'c3 bc c3 bc'
	for text in 'D:\path' '\x4' '\400' '\8' "end\\"; do
		refuses "max6959.dtbo,message=$text" "the Pi's loader refuses the escape"
	done
}

# The board's own tree is all that a guest needs to know of the stand-ins.
another_boards_overlay_gets_stand_ins() {
	local i2c spi

	board_tree '' board.dtb "$FIXTURES/another-board.dts" 2>notes
	cat notes
	i2c=$(fdtget board.dtb /aliases i2c2)
	spi=/soc/$(fdtget -l board.dtb /soc | grep stand-in | grep -vx "${i2c##*/}")
	wired() { fdtget board.dtb "$(fdtget board.dtb /__symbols__ "$1")" phandle; }
	diff <(fdtget board.dtb "$i2c" compatible "$spi" compatible "$i2c/lamp@20" reset-gpios \
		"$i2c/keys@38" interrupt-parent "$i2c/keys@38" interrupts "$spi/bar@0" latch-gpios \
		"$spi/bar@0" pwms) - <<-END
		max69xx,sim-i2c
		max69xx,sim-spi
		$(wired gpio) 62 1
		$(wired gpio)
		61 8
		$(wired gpio) 63 0
		$(wired pwm) 63 100000 1
	END
	grep -F 'line 2 7 of &pio is 62 of &gpio' notes
	grep -F 'vdd-supply of lamp@20 is left out' notes
	! (board_tree '' board.dtb "$FIXTURES/whole-board.dts") 2>notes || die "a whole tree boots"
	grep -F 'which only "make check" takes' notes
}

# names_the_faults_of SUITE
names_the_faults_of() {
	compile_overlay "$TOP/tests/selftests/$1.dtso" "$1.dtbo" -q
	"$FIXTURES/upstream.py" drivers_complaints "$1.dtbo"
}

agrees_with_dt_validate() {
	"$FIXTURES/upstream.py" verdicts "$(processed_schema)" "${SEED:-1}"
}

chip right.dts ''

for fixture in "$FIXTURES"/*.dts; do
	check "${fixture##*/}" finds "$fixture" "$fixture"
done

# Once, and not for each use of a name.
"$TOP/scripts/build-overlays.sh" .
for overlay in *.dtbo "$TOP"/dts/examples/*.dtso \
	max6946.dtbo,max6947,addr=0x64,reset_pin=6 max6964.dtbo,max6965,addr=0x24,reset_pin=5 \
	max6959.dtbo,addr=0x39,points,irq_pin=22 max6971.dtbo,latch_cs,max6968 \
	max6971.dtbo,chips9,latch_pin=16,oe_pin=12,loopback 'max6946.dtbo max6964.dtbo,addr=0x24' \
	max7219.dtbo,digits8,reverse max6971.dtbo,chips4,fc16 'max6959,points max6971,chips2'; do
	check "${overlay##*/} is clean" says "$overlay"
done

check "a parameter that the part cannot have" says max6946.dtbo,addr=0x24 \
	'error: the MAX6946 cannot have the address 0x24'
check "two of ours at one address" says 'max6946.dtbo max6964.dtbo' \
	'error: &i2c1/led-controller@20: max6946.dtbo has a node of the same name'
check "several overlays are one tree" several_are_one_tree
check "a pin that is the default of one of ours" says 'max6971.dtbo max6964.dtbo,reset_pin=25' \
	'error: reset-gpios names line 25 of &gpio, and so does latch-gpios of &spi0/led-controller@0'
check "two chains with the default latch" says 'max6971.dtbo max6971.dtbo,spi0-1' \
	'error: &spi0/led-controller@1: latch-gpios names line 25 of &gpio'
check "a pin of the bus" a_pin_of_the_bus
check "a Pi's bus needs pins and selects" a_pis_bus_needs_pins_and_selects
check "a third select needs a GPIO" a_third_select_needs_a_gpio
check "a board's controller decides" a_boards_controller_decides
check "digits that the common board mirrors" says max7219.dtbo,digits4 \
	'doubt: mirrored; ... reverse'
check "reverse without digits" says max6971.dtbo,reverse \
	'error: maxim,text-digits is empty; ... parameter reverse needs digitsN'
check "a message without a display" says max6971.dtbo,message=Hi \
	'error: parameter message needs digitsN, or a matrix'
check "a limit without a dimmer" says max6971.dtbo,max_brightness=1 \
	'error: parameter max_brightness needs oe_pin=N'
check "parameters that exclude each other" says max7219.dtbo,upside_down,led_order=top-left-rows \
	'error: the parameter upside_down excludes led_order; remove one of them'
check "our overlays on a Pi's tree" our_overlays_suit_a_pi
check "a chip has up to 32 zones" a_chip_has_up_to_32_zones
check "a wrong parameter gets a suggestion" a_wrong_parameter_gets_a_suggestion
check "a string has the escapes of C" a_string_has_the_escapes_of_c
check "a board's tree, compiled" a_compiled_board_is_judged
check "an overlay on a board's tree" an_overlay_goes_on_a_board
check "a board of the kernel's" a_kernels_board arm/boot/dts/ti/omap/am335x-boneblack.dts i2c2 \
	'&gpio1 28'
check "a pin that such a board uses" a_kernels_board arm64/boot/dts/broadcom/bcm2711-rpi-4-b.dts \
	i2c1 '&gpio 42' 'error: names line 42 of &gpio, and so does'
check "an overlay for another board" another_boards_overlay_gets_stand_ins
check "a compiled overlay" a_blob_is_judged
check "a file from Windows" a_file_from_windows_is_clean

node='&i2c1/lamp@20:'
check "no-break spaces" typed '\xc2\xa0\xc2\xa0maxim,pwm-stagger;\n\xc2\xa0maxim,reset-run;' \
	"$node ... no-break space ... replace it with a plain space, also on line 8."
check "a no-break space in Latin-1" typed '\xa0maxim,pwm-stagger;' "$node ... no-break space"
check "a typographic dash" typed 'maxim,pwm\xe2\x80\x93stagger;' "$node ... en dash ... plain -"
check "no semicolon after a value" typed 'maxim,ramp-up-ms = <500>' \
	"$node a semicolon is missing after the value of maxim,ramp-up-ms"
check "no semicolon after a flag" typed 'maxim,pwm-stagger' \
	"$node a semicolon, ... is missing after maxim,pwm-stagger"
check "no closing quote" typed 'status = "okay;' "$node a text has no closing quote"
check "no angle brackets" typed 'reset-gpios = &gpio 4 1;' "$node ... write reset-gpios = <...>"
check "commas between numbers" typed 'reset-gpios = <&gpio 4, 1>;' "$node ... use spaces alone"
check "a property twice" typed 'status = "ok"; status = "ok";' "$node ... is given twice"
check "a child before a property" typed 'dimmer { }; maxim,pwm-stagger;' 'move it above'
check "a misspelt header" typed '#include <dt-bindings/led/common.h>' \
	'write <dt-bindings/leds/common.h>'
check "an endless comment" typed '/* RST' 'a comment begins here and never ends'

iconv -t UTF-16 right.dts >wide.dts
sed /plugin/d right.dts >headless.dts
check "UTF-16" refuses wide.dts 'save it as UTF-8'
check "a tree that is no overlay" refuses headless.dts 'must begin with "/dts-v1/; /plugin/;"'
check "an unknown parameter" refuses max6959.dtbo,pionts 'no such parameter'
check "no overlay" refuses '' 'make check OVERLAY=my.dts'
check "a missing overlay" refuses none.dts 'there is no overlay "none.dts"'

check "the verdicts are those of dt-validate" agrees_with_dt_validate
check "what the drivers refuse is an error" names_the_faults_of refusals
check "what the drivers warn of is found" names_the_faults_of slips
check "a changed binding is followed" "$FIXTURES/upstream.py" changed_binding
check "the bindings give the addresses and outputs" "$FIXTURES/upstream.py" parts
check "the kernel's bindings are summed up" "$FIXTURES/upstream.py" kernel_bindings \
	"$kernel/$BINDINGS"
check "the kernel's triggers are known" "$FIXTURES/upstream.py" kernel_triggers "$kernel"
check "the kernel's compatibles are no errors" "$FIXTURES/upstream.py" other_compatibles "$kernel"
