#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The make targets, as a user meets them.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"
. "$TOP/tests/lib-tally.sh"
. "$TOP/tests/host/lib-user.sh"

cd "$RESULTS"

help_lists_every_target() {
	local targets

	mapfile -t targets < <(sed -n '/^\.PHONY:/,/[^\\]$/p' "$TOP/Makefile" |
		grep -o '[a-z][a-z_-]*' | grep -vxE 'kernel-headers|help')
	user_make help | says test-all "${targets[@]}"
}

the_demo_tours_every_chip() {
	user_make demo </dev/null >tour
	says 'light % 100 100   .  50  13  25' 'light %   .   .   .   . 100  38' '---- o  ----' \
		'(KEY_ENTER), value 0' '# . # . #' 'That was a real kernel' <tour
	# Two rows of the strip's envelope beside "Zoë", and the top row of "20" on the sign.
	grep -A5 -F '$ echo Zoë' tour | says 'max7219 spi0.1' \
		'  . . . . . . . . . . . . . # # # # . . . . . . # . . # . . . . . ' \
		'  # # . . . . # # . . . . . . . # . . . # # . . . # # . . . . . . '
	# The text has scrolled, so the strip's top row has had several forms.
	[ "$(grep -A1 -x 'max7219 spi0.1' tour | grep '^  [#.]' | sort -u | wc -l)" -ge 3 ]
	says '  . . . . # # # . . . # # # . ' <tour
	! grep -q $'\033' tour
}

# A redraw that left a line behind would repeat the chip's name.
the_demo_fits_a_terminal() {
	"$TOP/tests/host/terminal.py" 24 80 '' make -s -C "$TOP" demo >tour
	says 'That was a real kernel' 'mix ███' <tour
	[ "$(grep -c '^max6964 1-0024 *mix' tour)" -eq 3 ]
	[ "$(grep -cx 'max6971 spi0.0' tour)" -eq 2 ]
	[ "$(grep -cx 'max7219 spi0.1' tour)" -eq 2 ]
}

make_check_judges() {
	user_make check OVERLAY='max6959,points dtoverlay=max6971,chips2' | says 'no errors and no doubts'
	refuses 'syntax.dts:3' check OVERLAY="$PWD/syntax.dts"
}

# splits TEXT OVERLAY...
splits() {
	. "$TOP/tools/board/lib-overlay.sh"
	HOME=$PWD split_overlays "$1"
	diff <(printf '%s\n' "${OVERLAYS[@]}") <(printf '%s\n' "${@:2}")
}

overlays_are_told_apart() {
	touch 'my  board.dts' my 'a,b.dts' '*'
	splits $' max6959,points\tmax6971-pi5,chips2\r\n' max6959,points max6971-pi5,chips2
	splits 'my  board.dts max6964 my' 'my  board.dts' max6964 my
	splits 'max6964,addr=0x24 my  board.dts,x=1 *' max6964,addr=0x24 'my  board.dts,x=1' '*'
	splits 'a,b.dts,c ~/my  board.dts max6946-rgb' a,b.dts,c "$PWD/my  board.dts" max6946-rgb
}

the_shell_follows_a_users_overlay() {
	# shellcheck disable=SC2016
	local name=$PWD/'my $(board) "v2"; ü.dts'

	overlay "$name" '&i2c1 {
		status = "okay"; #address-cells = <1>; #size-cells = <0>;
		ports@24 { compatible = "maxim,max6947"; reg = <0x24>; gpio-controller;
			#gpio-cells = <2>; gpio-line-names = "relay"; };
	};'
	user_make shell OVERLAY="$name" <<-'END' | says relay 'reads 0' 'reads 1' '00: ff 01 00'
		chip=$(basename /sys/bus/i2c/devices/1-0024/gpiochip*)
		get=gpioget set=gpioset
		if gpioset --help | grep -q -- --toggle; then
			get='gpioget --numeric -c' set='gpioset -t0 -c'
		fi
		gpioinfo | grep relay
		for level in 0 1; do
			panel input 1 $level
			echo "reads $($get $chip 1)"
		done
		$set $chip 2=0
		i2cdump -f -y 1 0x24 | grep ^00
	END
}

a_wrong_description_gets_the_drivers_message() {
	overlay wrong.dts '&i2c1 { #address-cells = <1>; #size-cells = <0>;
		leds@20 { compatible = "maxim,max6965"; reg = <0x20>; #address-cells = <1>;
			#size-cells = <0>; led@9 { reg = <9>; }; }; };'
	user_make shell OVERLAY="$PWD/wrong.dts" <<<panel |
		says 'leds@20/led@9: reg: 9 is not in 0..8' 'no driver has it' \
			'reg is 9, and 8 is the most'
}

# a_skip_fails LINE
# The suite has a test that passes and ends with status 0, so only LINE can fail it.
a_skip_fails() {
	# shellcheck disable=SC2016
	! bash -c '. "$0/scripts/lib.sh"; . "$0/tests/lib-tally.sh"
		start_suite skips printf "ok 1 first\n%s\n" "$1"; report' "$TOP" "$1" >totals ||
		die "it succeeded"
	says '1 passed, 1 failed' "$1" <totals
}

only_a_kernel_tree_gets_the_tests() {
	mkdir -p linux/drivers
	touch linux/drivers/Kconfig
	user_make install-source SOURCE_DIR="$PWD/linux/drivers/max69xx"
	ls linux/drivers/max69xx/{.kunitconfig,tests/kunit/rig.c,tools/board/sim/sim.h}
	user_make install-source SOURCE_DIR="$PWD/src/max69xx"
	diff <(ls -A src/max69xx) <(printf '%s\n' Kbuild Kconfig dkms.conf drivers include)
}

overlay syntax.dts '&i2c1 { status = okay; };'
overlay label.dts '&i2c7 { status = "okay"; };'
iconv -t UTF-16 label.dts >wide.dts

check "make help lists every target" help_lists_every_target
check "make demo" the_demo_tours_every_chip
check "make demo on 80x24" the_demo_fits_a_terminal
check "make check" make_check_judges
check "several overlays, and names with spaces" overlays_are_told_apart
check "make shell with an overlay" the_shell_follows_a_users_overlay
check "a wrong description" a_wrong_description_gets_the_drivers_message
check "an overlay with a syntax error" refuses 'syntax.dts:3' shell OVERLAY="$PWD/syntax.dts"
check "an overlay for another bus" refuses 'refers to &i2c7' shell OVERLAY="$PWD/label.dts"
check "an overlay in UTF-16" refuses 'save it as UTF-8' shell OVERLAY="$PWD/wide.dts"
check "a missing overlay" refuses 'there is no overlay "none.dts"' shell OVERLAY=none.dts
check "a missing overlay among others" refuses 'no overlay "max6960"' shell OVERLAY='max6964 max6960'
check "a no-break space between overlays" refuses 'no-break' shell OVERLAY=$'max6964\u00a0max6959'
check "an unknown parameter" refuses 'it has addr, max6958, points' shell OVERLAY=max6959,zzz
check "a misspelt parameter" refuses 'write points' shell OVERLAY=max6959,point
check "a parameter without its value" refuses 'it needs a value' shell OVERLAY=max6959,addr
check "a value that is no number" refuses '"39h" is neither' shell OVERLAY=max6959,addr=39h
check "a missing folder" refuses '"no where", which is no folder' shell 'SHARE=no where'
check "an unknown guest" refuses 'must be uml or qemu' demo GUEST=vax
check "an unknown suite" refuses 'has no suite "*"' test 'SUITE=*'
check "a skipped test fails its suite" a_skip_fails 'ok 2 second # SKIP no chip'
check "a skipped program fails its suite" a_skip_fails '1..0 # SKIP no board'
check "only a kernel tree gets the tests" only_a_kernel_tree_gets_the_tests
check "missing headers" refuses 'no kernel headers in /no where' modules 'KDIR=/no where'
