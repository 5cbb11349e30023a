#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# A board with no overlay, and wrong command lines.

# shellcheck source=tests/diagnosis/lib.sh
. /job/lib.sh

refused() {
	message=$1
	shift
	run "$@"
	same 2 "$status" && has "$(cat /tmp/errors)" "$message"
}

# on_a_pi CONFIG.TXT [OVERLAY]
# The root is read-only, so the tool gets another that has a /boot.
on_a_pi() {
	mkdir -p /tmp/pi/boot/firmware/overlays
	printf '%b' "$1" >/tmp/pi/boot/firmware/config.txt
	[ -z "$2" ] || : >"/tmp/pi/boot/firmware/overlays/$2.dtbo"
	TOOL="chroot /tmp/pi $TOOL" run
	rm -r /tmp/pi/boot
}

for folder in bin job lib proc sys dev usr; do
	mkdir -p /tmp/pi/$folder
	mount -o rbind /$folder /tmp/pi/$folder
done

run
verdict "no overlay" said 1 'describes none of our chips' 'Add an overlay'
run walk
verdict "nothing to walk" said 1 'describes none of our chips'
run report
verdict "a report of nothing" said 0 'describes none of our chips' "Kernel: $(uname -srm)"

on_a_pi '#dtoverlay=max6964\n'
verdict "no line in config.txt" said 1 'dtoverlay=max6964 to /boot/firmware/config.txt'
on_a_pi '# Do not edit; see /etc/default/raspi-firmware-custom\n'
verdict "a config.txt that Debian writes" said 1 'to /etc/default/raspi-firmware-custom'
on_a_pi 'dtoverlay=max6959\r\n'
verdict "an overlay that is not installed" said 1 'max6959, which is not in /boot/firmware/overlays'
on_a_pi '[pi4]\ndtoverlay=max6971-pi5,chips2\n' max6971-pi5
verdict "an overlay that was not applied" said 1 'max6971-pi5, but it was not applied' '[all]'

mount -t tmpfs tmpfs /sys/firmware
run
umount /sys/firmware
verdict "no device tree" said 1 'has no device tree' 'i2c-1/new_device' '!overlay'

run --version
verdict "--version" said 0 'max69xx-check 0.'
run --help
verdict "--help" said 0 'Usage: ' --frame
verdict "an unknown command" refused 'Usage: ' wlak
verdict "an unknown option" refused 'no option "--fram"' walk --fram
verdict "an unknown device" refused '"1-0020 *" is none of our chips' walk '1-0020 *'
verdict "two devices" refused 'one device' walk 1-0020 1-0024

# A chip that is made by hand has no node, and the board has none at that address.
echo max6946 0x20 >/sys/bus/i2c/devices/i2c-1/new_device
modprobe leds-max6946
run
verdict "a chip without a description" said 1 '1-0020 (max6946): does not work' \
	'nothing answers at 0x20' '!describes none'
echo 0x20 >/sys/bus/i2c/devices/i2c-1/delete_device
