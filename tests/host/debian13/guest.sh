#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Boots systemd beside the board's own init, and looks at what its services light.

# shellcheck source=tests/diagnosis/lib.sh
. /job/lib.sh

SYSTEM=/opt/debian13

# lights CHIP OUTPUTS
# Waits half a minute or so until just those outputs are lit.
lights() {
	pick "$1"
	for _ in $(seq 300); do
		look
		lit=$(echo "$lit" | sed 's/:[0-9]*//g')
		[ "$lit" != "$2" ] || return 0
		sleep 0.07
	done
	same "$2" "$lit"
}

# blinks CHIP OUTPUTS OTHER-OUTPUTS
blinks() {
	lights "$1" "$2" && lights "$1" "$3" && lights "$1" "$2"
}

keeps_its_group() {
	SYSTEMD_IGNORE_CHROOT=1 chroot $SYSTEM /usr/bin/udevadm trigger --settle -s i2c -s segtext &&
		same 901 "$(stat -c %g "$sysfs/message")"
}

# reads_back VALUE LIT
reads_back() {
	chroot $SYSTEM /usr/bin/gpioset -t0 -c "$(basename "$sysfs"/gpiochip*)" "3=$1" &&
		same "$1" "$(chroot $SYSTEM /bin/sh /usr/local/lib/read-back.sh)" && look &&
		same "$2" "$lit"
}

for folder in dev proc sys; do
	mount -o bind /$folder $SYSTEM/$folder
done
for folder in run tmp var/tmp; do
	mount -t tmpfs tmpfs $SYSTEM/$folder
done

# Its escape codes would hide a result on our console. A failed verdict shows this file.
: >/tmp/said
mount -o bind /tmp/said $SYSTEM/dev/console
container=board unshare -pf --mount-proc=$SYSTEM/proc chroot $SYSTEM /usr/lib/systemd/systemd \
	--unit=multi-user.target --log-target=console >/dev/null 2>&1 &

verdict "the manual's unit blinks its LED, with no root" blinks light 0 ''
date -s 11:11 >/dev/null
verdict "the manual's rule starts a clock that may write the text" \
	blinks display '1 2 8 9 15 16 22 23 29' '1 2 8 9 15 16 22 23'

verdict "and a later event leaves the text with its group" keeps_its_group

pick lines
verdict "libgpiod 2 reads a low output back" reads_back 0 3:240
verdict "and one that is released" reads_back 1 ''
