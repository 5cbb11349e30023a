#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# set-up.sh install OVERLAYS | advise | uninstall | is-pi
# What a system needs beside files in fixed places: the group of the udev rule, and on a
# Raspberry Pi the overlays. OVERLAYS is a folder that build-overlays.sh has filled.
# The package runs this too, so it needs no other script.

set -euo pipefail
shopt -s nullglob

GROUP=leds
# The checksums of the overlays that are ours to replace and to remove.
RECORD=/var/lib/max69xx/overlays

say() {
	printf '%s\n' "$@" >&2
}

# Newer systems leave a note called config.txt in /boot, so that comes last.
for boot in /boot/firmware /boot ''; do
	[ ! -e "$boot/config.txt" ] || break
done

reload_udev() {
	[ -S /run/udev/control ] || return 0
	udevadm control --reload
	udevadm trigger --subsystem-match={leds,segtext,i2c,spi}
}

remove_overlays() {
	local sum file

	[ -e "$RECORD" ] || return 0
	while read -r sum file; do
		if sha256sum --check --status <<<"$sum  $file" 2>/dev/null; then
			rm "$file"
			[ ! -e "$file.old" ] || mv "$file.old" "$file"
			rmdir --ignore-fail-on-non-empty "${file%/*}"
		elif [ -e "$file" ]; then
			say "$file has been changed since it was installed."
		fi
	done <"$RECORD"
	rm -r "${RECORD%/*}"
}

install_overlays() {
	local from=$1 overlay file trees=("$boot"/bcm2*.dtb)

	# Only the Raspberry Pi project's own trees have parameters, and only they its labels.
	! grep -aqs __overrides__ /dev/null "${trees[@]}" || from+=/raspberry-pi-os

	remove_overlays
	mkdir -p "$boot/overlays" "${RECORD%/*}"
	for overlay in "$from"/*.dtbo; do
		file=$boot/overlays/${overlay##*/}
		if [ -e "$file" ] && ! cmp -s "$overlay" "$file"; then
			mv "$file" "$file.old"
			say "The $file that was there is kept as ${file##*/}.old."
		fi
		# Not install(1): the file system is FAT, which has no modes.
		cp "$overlay" "$file"
		sha256sum "$file" >>"$RECORD"
	done
	say "Installed the overlays in $boot/overlays."
}

advise() {
	local file=$boot/config.txt apply=reboot

	say '' "Members of the group $GROUP can use the LEDs without root. To join it, run" \
		"\"sudo usermod -aG $GROUP ${SUDO_USER:-NAME}\" and log in again."
	[ ! -d /sys/module/max69xx_core ] || say "The modules that are loaded stay until a reboot."
	if [ -z "$boot" ]; then
		say '' "This is no Raspberry Pi, so no overlay was installed. Describe your chip in the" \
			"board's device tree as the manual shows, reboot, and run \"sudo max69xx-check\"."
		[ -d /sys/firmware/devicetree/base ] ||
			say "A system with no device tree, as this one seems to be, can name an I2C chip by" \
				"hand. For a MAX6964 at 0x20 on bus 1, run this as root:" '' \
				"    echo max6964 0x20 > /sys/bus/i2c/devices/i2c-1/new_device"
		return
	fi

	# Debian's own firmware package writes config.txt anew for each kernel, and says so in it.
	if grep -q raspi-firmware-custom "$file"; then
		file=/etc/default/raspi-firmware-custom
		apply='run "sudo update-initramfs -u", reboot'
	fi
	say '' "Add the one of these lines that names your chip to $file." \
		"Then $apply, and run \"sudo max69xx-check\"." ''
	sed -n 's|.*/\([[:alnum:]]*\)[.]dtbo$|    dtoverlay=\1|p' "$RECORD" >&2
}

case $1 in
install)
	getent group $GROUP >/dev/null || groupadd --system $GROUP
	reload_udev
	[ -z "$boot" ] || install_overlays "$2"
	;;
advise)
	advise
	;;
uninstall)
	remove_overlays
	! grep -qs '^dtoverlay=max\(69\|7219\)' "$boot/config.txt" ||
		say "$boot/config.txt still has your dtoverlay line."
	say "The group $GROUP stays, as your users and services may name it."
	;;
is-pi)
	[ -n "$boot" ]
	;;
esac
