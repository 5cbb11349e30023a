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
export DT_INCLUDE=$kernel/include
cd "$RESULTS"

# finds EXPECTED OVERLAY
# The comments of the file EXPECTED are the findings, and all of them.
finds() {
	local status=0

	OVERLAY=$2 "$TOP/tools/board/check.sh" >output 2>&1 || status=$?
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
	! OVERLAY=$1 "$TOP/tools/board/check.sh" >output 2>&1 || die "it succeeded"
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
	max6971.dtbo,chips9,latch_pin=7,oe_pin=12,loopback 'max6946.dtbo max6964.dtbo,addr=0x24' \
	'max6959,points max6971,chips2'; do
	check "${overlay##*/} is clean" says "$overlay"
done

check "a parameter that the part cannot have" says max6946.dtbo,addr=0x24 \
	'error: the MAX6946 cannot have the address 0x24'
check "two of ours at one address" says 'max6946.dtbo max6964.dtbo' \
	'error: &i2c1/led-controller@20: max6946.dtbo has a node of the same name'
check "several overlays are one tree" several_are_one_tree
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
check "a changed binding is followed" "$FIXTURES/upstream.py" changed_binding
check "the bindings give the addresses and outputs" "$FIXTURES/upstream.py" parts
check "the kernel's bindings are summed up" "$FIXTURES/upstream.py" kernel_bindings \
	"$kernel/$BINDINGS"
check "the kernel's triggers are known" "$FIXTURES/upstream.py" kernel_triggers "$kernel"
check "the kernel's compatibles are no errors" "$FIXTURES/upstream.py" other_compatibles "$kernel"
