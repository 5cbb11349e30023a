#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# A board whose description and wiring are wrong in many ways at once.

# shellcheck source=tests/diagnosis/lib.sh
. /job/lib.sh

# chip NODE TEXT...
chip() {
	pick "$1"
	shift
	about "$NL$device (" "$@"
}

# currents_are NODE LED:OUTPUTS...
# What the tool says of each LED is what flows at its pins when all are fully lit.
currents_are() {
	pick "$1"
	shift
	for led in "$sysfs"/leds/*; do
		[ ! -e "$led/multi_intensity" ] || echo 255 255 255 >"$led/multi_intensity"
		cat "$led/max_brightness" >"$led/brightness"
	done
	look
	for load; do
		about "$NL$device (" "${load%:*} gets $(od -An -v -tu2 -w4 "$sim/outputs" |
			awk "NR - 1 ~ /^[${load#*:}]\$/ { sum += \$2 } END { print sum * 1.25 }") mA" || return
	done
}

run
verdict "a board with faults" said 1 '!no longer goes back'
verdict "a MAX6946 in a MAX6964's place" chip wrong_part 'does not work' \
	'no max6964; it is likely a MAX6946 or MAX6947' '!supply'
look
verdict "which stays dark" same '' "$lit"
verdict "and the reverse" chip wrong_way 'does not work' 'likely a MAX6964 or MAX6965'
verdict "one small LED" chip small_led 'needs attention' 'limit of led@3 holds' '1 of 8 steps' \
	'multi-led@0/led@0 gets 2.5 mA; its limit is 20.' 'led@1 gets 2.5 mA; its limit is 15.'
verdict "and what each LED gets" currents_are small_led /led@0:0 /led@1:1 /led@2:2 led@3:3
verdict "ports in parallel" currents_are parallel led@0:0-3 led@4:4 led@5:5
verdict "a limit that the chip cannot reach is no fault" chip parallel '!attention' '!led@6'
verdict "nor is half of a limit" chip halved '!attention'
verdict "whose currents are right too" currents_are halved led@0:0 led@1:1 led@2:2
verdict "LEDs with no limits" currents_are undescribed 'Each LED:0' 'Each LED:9'
verdict "no answer" about 'nothing answers at 0x24' \
	'can be at 0x20, 0x24, 0x60 or 0x64' i2cdetect
verdict "a refused property" chip refused 'does not work' 'led@9: reg: 9 is not in 0..8' \
	'make check' '!nothing answers'
verdict "an ignored property" chip misspelt 'works, but needs attention' \
	'led-max-microamps: is ignored'
verdict "a chain of another length" chip short_chain 'does not work' 'but the chain has 2 chips'
verdict "a PWM that is too fast" chip fast_pwm 'needs attention' 'shortest pulse' 'that period'
verdict "a GPIO that is taken" chip one_pin 'does not work' 'gave up' 'enable-gpios: cannot get it'
verdict "a deferred supplier" chip waiting 'does not work' 'it waits for the driver'
verdict "LE on a shared bus" chip shared 'needs attention' 'LE is on the chip select'
verdict "a disabled node" about /spare@20 'is disabled' '!Cause'
verdict "a misspelt compatible" about /typo@20 'the compatible "maxin,max6964x"'
verdict "a disabled bus" about /stranded@20 'its bus, /soc/bus_off, is disabled'
verdict "another maker's part" about '/other_maker@0 (tlc5916)' 'is disabled'
verdict "a bus with no driver" about /orphan@20 'its driver has not started'
verdict "a chip select that is taken" about /bus_taken/ '@0 has the same address or chip select'

pick refused
run walk "$device"
verdict "no walk without a driver" said 1 'cannot be walked' '9 is not in 0..8'

hostname anns-laptop
echo '<6>usb 1-1: SerialNumber: 0123456789' >/dev/kmsg
run report
verdict "the report has the facts" said 0 "Kernel: $(uname -srm)" 'leds-max6964: loaded' \
	'max6959: loaded, version ' 'nothing answers at 0x24' '/soc/bus_refused/refused@24' \
	' reg = 0x24' 'Tool: max69xx-check 0.' \
	'led@9/reg = 9' 'compatible = maxim,max6965' 'max69xx,sim-i2c' ': no answer from the chip'
verdict "and nothing personal" said 0 '!anns-laptop' '!0123456789' '!Ann' '!1097756192'

if [ -d /job/debian ]; then
	with_busybox=$output
	TOOL=$DEBIAN_TOOL run report
	verdict "Debian's programs give the same report" said 0 "$with_busybox"

	# As on OpenWrt.
	mkdir /tmp/no-od
	ln -s /job/debian/* /tmp/no-od
	rm /tmp/no-od/od
	ln -s /bin/busybox /tmp/no-od/hexdump
	TOOL="env PATH=/tmp/no-od ${DEBIAN_TOOL#*PATH=/job/debian }" run
	verdict "hexdump does for od" about /bus_taken/ '@0 has the same address'
	verdict "without a complaint" said 1
fi

forget_the_log
umount /sys/kernel/debug
run
mount -t debugfs debugfs /sys/kernel/debug
verdict "a deferred supplier, without debugfs" chip waiting 'it waits for the driver'
verdict "a log that has wrapped" chip refused 'does not work' 'does not say why'
verdict "is owned up to" said 1 'no longer goes back to the boot'
sh -c "echo ${lines##* echo }"
run
verdict "and the step that it gives brings the cause back" chip refused '9 is not in 0..8'
