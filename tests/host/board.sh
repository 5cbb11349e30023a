#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# "make shell" with a user's own files, on the guest that GUEST and SERIES choose.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"
. "$TOP/tests/lib-tally.sh"
. "$TOP/tests/host/lib-user.sh"
. "$TOP/tools/board/lib-guest.sh"

FIXTURES=$TOP/tests/host/board
AMX_BYTES=11008
export GUEST
cd "$RESULTS"

# shellcheck disable=SC2016
a_users_programs_run() {
	local share=$PWD/'my $(work), "v2" ü'

	mkdir "$share"
	printf '#!/bin/sh\necho 4 >/sys/class/leds/1-0020::out0/brightness\n' >"$share/light.sh"
	printf '#!/bin/bash\nlevels=(0 16)\necho "${levels[1]}" >/sys/class/leds/*out3/brightness\n' \
		>"$share/light.bash"
	chmod +x "$share"/*
	cp "$FIXTURES/light.py" "$share"
	"${CROSS}gcc" -static -o "$share/light" "$FIXTURES/light.c"

	user_make shell OVERLAY=max6964 SHARE="$share" \
		RUN='./light.sh && ./light.py && /share/light && ./light.bash && panel >drawn'
	says 'light %  25  50  75 100   .' <"$share/drawn"
	[ -O "$share/from python" ]
}

# Python comes from a shared folder too.
the_share_outlasts_a_suspend() {
	mkdir kept
	echo before >kept/read
	user_make shell OVERLAY=max6964 SHARE="$PWD/kept" RUN='exec 3>written &&
		echo freeze >/sys/power/state && cat read >&3 && python3 -c "print(6 * 7)" >&3'
	printf 'before\n42\n' | cmp - kept/written
}

# shellcheck disable=SC2016
a_command_arrives_as_typed_and_can_fail() {
	refuses 'the command failed with status 3' shell RUN='cat; seq 3000
		printf %s '\''$(error x) "#" $$ \n°'\''; exit 3'
	grep -qxF '$(error x) "#" $$ \n°' refusal
	grep -x '[0-9]*' refusal | cmp - <(seq 3000)
}

# shellcheck disable=SC2016
our_overlays_take_their_parameters() {
	overlay 'my lamp.dts' '&i2c1 { lamp@60 { compatible = "maxim,max6947"; reg = <0x60>; }; };'
	user_make shell RUN='echo 1.2 >$(echo /sys/bus/i2c/devices/1-0038/linedisp.*)/message
		ls -1 /sys/class/leds; panel' \
		OVERLAY="max6959,points max6971,chips2 $PWD/my lamp.dts max6964 max6946,max6947,addr=0x24" |
		says 'o  ----' spi0.0::out31 1-0060::out9 1-0020::out16 \
			1-0024::out9 'max6947 1-0024'
}

another_boards_overlay_boots() {
	overlay other.dts '&i2c2 { lamp@20 { compatible = "maxim,max6965"; reg = <0x20>; }; };'
	user_make shell OVERLAY="$PWD/other.dts" \
		RUN='echo 8 >/sys/class/leds/2-0020::out0/brightness && panel' |
		says 'max6965 2-0020' 'light %  50   .'
}

the_kernels_drivers_are_there() {
	local drivers=(restart-gpio)

	# In 6.1 that driver steps aside if the machine can power off by itself.
	[ "$SERIES" = 6.1 ] || drivers+=(poweroff-gpio)
	user_make shell OVERLAY="$FIXTURES/consumers.dtso" <<-END |
		set -e
		for driver in ${drivers[*]}; do ls -d /sys/bus/platform/drivers/\$driver/*/driver; done
		echo "steps: \$(cat /sys/class/backlight/backlight/max_brightness)"
		echo 0 >/sys/class/backlight/backlight/bl_power
		panel
		for trigger in timer oneshot heartbeat default-on pattern transient activity \
			backlight cpu gpio netdev panic; do
			grep -ow \$trigger lcd/trigger
		done
		echo all there
	END
		says 'status = "okay" is missing' 'steps: 240' 'light %  50  50' 'all there'
}

# The board cannot cut its own power, so the machine does, once the pin has had its time.
gpio_poweroff_moves_our_pin() {
	overlay switch.dts '&i2c1 { chip: led-controller@20 { compatible = "maxim,max6964";
		reg = <0x20>; gpio-controller; #gpio-cells = <2>; sim,report-last; }; };
		&{/} { poweroff { compatible = "gpio-poweroff"; gpios = <&chip 5 1>;
		priority = <200>; timeout-ms = <100>; }; };'
	refuses 'guest died' shell OVERLAY="$PWD/switch.dts" RUN='poweroff -f'
	grep -a 'output 5 of the max6964 goes low' "$(grep -o '/[^ ]*guest-[^ ]*[.]log' refusal)"
}

a_guest_that_dies_says_why() {
	local log

	refuses "the $GUEST guest died: $1" shell "${@:2}"
	[ "$HOSTTYPE" != x86_64 ] || says "try GUEST=$OTHER_GUEST" <refusal
	[ "$(grep -cvE '^(make|Building|Waiting|Bringing|\[| +[0-9]+ s:)' refusal)" -eq 2 ]
	log=$(grep -o '/.*[.]log' refusal)
	grep -aE 'Kernel panic|reboot: ' "$log"
	rm "$log"
}

# The command prints a prompt, at which the terminal types Ctrl-C. The signal is ignored
# here as it is when the tests are started in the background.
ctrl_c_is_no_death() {
	trap '' INT QUIT
	! "$TOP/tests/host/terminal.py" 24 200 $'\003' make -s -C "$TOP" shell \
		RUN='echo "board:# "; sleep 600; echo slept' >stopped 2>&1 || die "it succeeded"
	says board:# <stopped
	! grep -E 'died|slept' stopped
}

# watch_at ROWS COLUMNS
watch_at() {
	"$TOP/tests/host/terminal.py" "$1" "$2" $'panel watch 700\nexit' make -s -C "$TOP" shell >all
	sed -n '/^board:.*watch/,$p' all | tee watched
	[ "$(grep -c '^max6946 1-0020' watched)" -eq 1 ]
}

watch_fits_80x24() {
	watch_at 24 80
	[ "$(grep -c '^  \(● \)\{31\}●$' watched)" -eq 8 ]
	says 'max6964 1-0024  mix ███' <watched
}

watch_says_what_does_not_fit() {
	watch_at 16 60
	says 'more lines' '  output   12  13  14  15  16' <watched
}

# on_host_with BYTES COMMAND...
on_host_with() {
	gcc -D_GNU_SOURCE -DREGISTER_BYTES="$1" -shared -fPIC -o "host-$1.so" \
		"$FIXTURES/large-registers.c"
	LD_PRELOAD=$PWD/host-$1.so "${@:2}"
}

programs_keep_their_registers() {
	gcc -static -pthread -o keeps-registers "$FIXTURES/keeps-registers.c"
	user_make shell SHARE="$PWD" RUN=./keeps-registers
}

the_source_is_as_it_was() {
	find_kernel
	grep 'HOST_FP_SIZE, 2696' "$KERNEL/source/arch/x86/um/user-offsets.c"
	grep "HOST_FP_SIZE .* $AMX_BYTES " "$KERNEL/include/generated/user_constants.h"
}

check "a shell script, a Python script and a C program" a_users_programs_run
check "the shared folder outlasts a suspend" the_share_outlasts_a_suspend
check "RUN arrives as typed, and can fail" a_command_arrives_as_typed_and_can_fail
check "several overlays, ours with parameters" our_overlays_take_their_parameters
check "an overlay for another board's bus" another_boards_overlay_boots
check "a doubt is printed; backlight, power-off and triggers" the_kernels_drivers_are_there
check "panel watch on 80x24" watch_fits_80x24
check "panel watch on a smaller terminal" watch_says_what_does_not_fit
check "Ctrl-C stops a command" ctrl_c_is_no_death
check "a guest that is powered off" a_guest_that_dies_says_why 'it was powered off' 'RUN=poweroff -f'
if [ "$GUEST" = qemu ]; then
	check "a guest that panics" a_guest_that_dies_says_why 'Kernel panic - not syncing: sysrq' \
		'RUN=echo c >/proc/sysrq-trigger'
	[ "$SERIES" = 6.1 ] || check "gpio-poweroff on one of our lines" gpio_poweroff_moves_our_pin
elif [[ $SERIES != 7.3 && -z ${KERNEL_SRC:-} ]]; then
	# Later kernels ask the host for the size, which cannot be played so simply.
	check "a host with AMX" on_host_with "$AMX_BYTES" programs_keep_their_registers
	check "a guest that cannot boot" on_host_with $((4 * AMX_BYTES)) \
		a_guest_that_dies_says_why 'ptrace set fp regs failed' RUN=true
	check "the kernel's source is as it was" the_source_is_as_it_was
fi
