#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Binds each chip under a running udev, and writes to it as a member of the group.

SYSTEM=/opt/udev
LEDS=900

udevadm() {
	SYSTEMD_IGNORE_CHROOT=1 chroot $SYSTEM /bin/udevadm "$@"
}

# writes may|cannot GROUP FILE TEXT
writes() {
	seen=cannot
	# shellcheck disable=SC2016
	! nsenter -S 1000 -G "$2" sh -c 'printf %s "$2" >"$1"' - "$3" "$4" 2>/dev/null || seen=may
	[ "$seen" = "$1" ] || printf 'not '
	echo "ok - the group $2 $1 write ${3#/sys/}"
}

for folder in dev proc sys; do
	mount -o bind /$folder $SYSTEM/$folder
done
mount -t tmpfs tmpfs $SYSTEM/run
chroot $SYSTEM /lib/systemd/systemd-udevd --children-max=1 &
sleep 1

for driver in /sys/bus/i2c/drivers/*max69* /sys/bus/spi/drivers/*max[67]*; do
	for device in "$driver"/*[-.][0-9]*; do
		echo "${device##*/}" >"$driver/unbind"
		echo "${device##*/}" >"$driver/bind"
	done
done
echo add >/sys/class/leds/not-ours/uevent
udevadm settle

led="/sys/class/leds/it's \$(a) *"
writes may $LEDS "$led/brightness" 1
writes cannot 1000 "$led/brightness" 1
writes cannot $LEDS "$led/uevent" add
writes cannot $LEDS /sys/class/leds/not-ours/brightness 1
writes may $LEDS "$led/trigger" timer
writes may $LEDS /sys/class/leds/port/trigger pattern
udevadm settle
writes may $LEDS "$led/delay_on" 100
writes may $LEDS /sys/class/leds/port/pattern '0 1000 9 1000'
writes may $LEDS /sys/class/leds/port/device/fade_off_ms 500
writes may $LEDS /sys/bus/i2c/devices/*/linedisp.*/message 12.34
writes may $LEDS /sys/bus/i2c/devices/*/display_test 0
writes may $LEDS /sys/bus/i2c/devices/*/frame abcde
for chip in /sys/bus/spi/drivers/leds-max6971/spi*; do
	writes may $LEDS "$chip/frame" ab
	writes cannot $LEDS "$chip/driver_override" spidev
done
writes may $LEDS /sys/bus/spi/drivers/leds-max6971/spi*/linedisp.*/message 12
for file in /sys/bus/spi/drivers/max7219/spi*/linedisp.*/message \
	/sys/bus/spi/drivers/max7219/spi*/frame /sys/bus/spi/drivers/max7219/spi*/picture; do
	writes may $LEDS "$file" abcdefgh
	writes cannot 1000 "$file" abcdefgh
done
for folder in /sys/bus/spi/drivers/max7219/spi*/zone-all /sys/bus/spi/drivers/max7219/spi*; do
	writes may $LEDS "$folder/message" 12
	writes cannot 1000 "$folder/message" 12
	writes may $LEDS "$folder/scroll_step_ms" 40
	writes may $LEDS "$folder/scroll_passes" 1
	writes may $LEDS "$folder/align" left
	writes may $LEDS "$folder/picture" abcdefgh
done
writes may $LEDS /sys/bus/i2c/devices/*/map_seg7 "$(printf %0128d 0)"
writes may $LEDS /sys/bus/spi/drivers/max7219/spi*/display_test 0

echo none >/sys/class/leds/port/trigger
timeout 20 nsenter -S 1000 -G $LEDS sh /job/ready-light.sh port
[ "$(cat /sys/class/leds/port/delay_off)" = 900 ] || printf 'not '
echo "ok - the manual's service runs without root"
udevadm control --exit
