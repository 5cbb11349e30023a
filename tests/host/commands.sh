#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The make targets, as a user meets them.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"
. "$TOP/tests/lib-tally.sh"

cd "$RESULTS"
unset SUITE OVERLAY

# says TEXT...
# Succeeds if its input has each TEXT.
says() {
	local output text

	output=$(cat)
	echo "$output"
	for text; do
		grep -qF -- "$text" <<<"$output" || die "it does not say: $text"
	done
}

user_make() {
	timeout 300 make -s -C "$TOP" "$@" 2>&1
}

# refuses TEXT MAKE-ARGUMENT...
refuses() {
	local text=$1
	shift

	! user_make "$@" >refusal </dev/null || die "it succeeded"
	says "$text" <refusal
}

# overlay FILE BODY
overlay() {
	printf '/dts-v1/;\n/plugin/;\n%s\n' "$2" >"$1"
}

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
	! grep -q $'\033' tour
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
		says 'leds@20/led@9: reg: 9 is not in 0..8' 'no driver has it'
}

overlay syntax.dts '&i2c1 { status = okay; };'
overlay label.dts '&i2c7 { status = "okay"; };'
iconv -t UTF-16 label.dts >wide.dts

check "make help lists every target" help_lists_every_target
check "make demo" the_demo_tours_every_chip
check "make shell with an overlay" the_shell_follows_a_users_overlay
check "a wrong description" a_wrong_description_gets_the_drivers_message
check "an overlay with a syntax error" refuses 'syntax.dts:3' shell OVERLAY="$PWD/syntax.dts"
check "an overlay for another bus" refuses 'refers to &i2c7' shell OVERLAY="$PWD/label.dts"
check "an overlay in UTF-16" refuses 'save it as UTF-8' shell OVERLAY="$PWD/wide.dts"
check "a missing overlay" refuses 'there is no overlay "none.dts"' shell OVERLAY=none.dts
check "an unknown guest" refuses 'must be uml or qemu' demo GUEST=vax
check "an unknown suite" refuses 'has no suite "*"' test 'SUITE=*'
check "missing headers" refuses 'no kernel headers in /no where' modules 'KDIR=/no where'
