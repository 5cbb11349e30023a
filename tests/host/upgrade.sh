#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# "make install" and the package as a whole, and their upgrades, in a scratch Debian system.
# DKMS and dpkg are real. The kernels are stand-ins, which can be told to fail; install.sh
# has real ones. An earlier release is its packaging, from tests/release, on today's sources.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"
. "$TOP/tests/lib-tally.sh"
. "$TOP/scripts/lib-apt.sh"
CROSS=
. "$TOP/tests/host/lib-scratch.sh"

FIRST=6.1.0-first
SECOND=6.12.0-second
TOO_OLD=5.10.0-old
NO_I2C=6.6.0-lean
OVERLAYS=boot/firmware/overlays

version=$(project_version)
inputs=$RESULTS/inputs

# copy_checkout NAME
copy_checkout() {
	mkdir -p "$inputs/$1"
	tar -C "$TOP" -c --exclude=./.git --exclude=./build . | tar -x -C "$inputs/$1"
	echo "$1" >"$inputs/$1/include/mark"
}

copy_release() {
	copy_checkout "$1"
	rm -r "$inputs/$1/debian"
	cp -r "$TOP/tests/release/$1"/{debian,dkms.conf,scripts} "$inputs/$1"
	# Only from 0.2.0 on does a release install its overlays.
	[ "$1" != 0.1.0 ] || return 0
	rm -r "$inputs/$1/dts"
	cp -r "$TOP/tests/release/$1/dts" "$inputs/$1"
}

make_inputs() {
	local conf

	copy_release 0.1.0
	copy_release 0.2.0
	copy_release 0.3.0
	copy_checkout today
	copy_checkout next
	sed -i "s/\"$version\"/\"$version.1\"/" "$inputs/next/dkms.conf"
	sed -i "1s/($version)/($version.1)/" "$inputs/next/debian/changelog"

	"$TOP/scripts/build-overlays.sh" "$inputs/overlays"
	dtc -O dtb -o "$inputs/raspberry-pi-os.dtb" - <<<'/dts-v1/; / { __overrides__ { }; };'
	dtc -O dtb -o "$inputs/debian.dtb" - <<<'/dts-v1/; / { };'

	conf=$(private_apt bookworm "$(dpkg --print-architecture)")
	mkdir "$RESULTS/dtc"
	unpack_packages "$conf" "$RESULTS/dtc" device-tree-compiler libfdt1 libyaml-0-2
}

make_scratch() {
	copy_base
	as_root cp -r "$inputs"/. "$TOP/tests/host/upgrade/kernel.mk" "$scratch/root"
	as_root cp -r "$RESULTS/dtc/usr" "$scratch"
	inside "for kernel in $FIRST $SECOND $TOO_OLD $NO_I2C; do
			mkdir -p /lib/modules/\$kernel/build/include
			cd /lib/modules/\$kernel
			cp /root/kernel.mk build/Makefile
			printf 'CONFIG_%s=y\n' LEDS_CLASS REGMAP_I2C SPI_MASTER >build/.config
			touch modules.order modules.builtin modules.builtin.modinfo /boot/vmlinuz-\$kernel
			depmod \$kernel
		done
		mv /lib/modules/$NO_I2C/build /root/lean-headers
		sed -i /REGMAP_I2C/d /root/lean-headers/.config
		echo autoinstall_all_kernels=y >>/etc/dkms/framework.conf
		mkdir -p /$OVERLAYS /etc/udev /usr/lib/udev
		echo other >/$OVERLAYS/other.dtbo"
}

# become_a_pi raspberry-pi-os|debian
become_a_pi() {
	local text='[all]'

	[ "$1" != debian ] || text='# Generated; see /etc/default/raspi-firmware-custom'
	inside "cp /root/$1.dtb /boot/firmware/bcm2711-rpi-4-b.dtb
		echo '$text' >/boot/firmware/config.txt"
}

listing() {
	inside "find /boot /etc/udev /usr/{bin,lib/modules,lib/udev,local,share/man,src} /var/lib/dkms \
		/var/tmp ! -type d ! -name 'mok.*' ! -name dkms_dbversion ! -name config.txt \
		! -name '*.dtb'; find /usr /var -name '*max69*'" | sort
}

nothing_is_left() {
	listing | diff "$scratch.pristine" -
}

# succeeds COMMAND, or fails COMMAND
# Each leaves the output for "said".
succeeds() {
	inside "$1" 2>&1 | tee "$scratch.said"
}

fails() {
	! succeeds "$1"
}

said() {
	local text

	for text; do
		grep -F -- "$text" "$scratch.said"
	done
}

# kernel_has KERNEL VERSION SOURCE
# All the modules of that source are there, and DKMS knows it.
kernel_has() {
	local modules

	mapfile -t modules < <(TOP=$inputs/${3/pulled/today} project_modules)
	inside "modinfo -k $1 -F description ${modules[*]}" | uniq -c | grep -x " *${#modules[@]} $3"
	inside "dkms status -k $1" | grep installed | cut -d, -f1 | diff - <(echo "max69xx/$2")
}

only_version_is() {
	[ "$(inside 'cd /usr/src; echo max69xx-*; cd /var/lib/dkms/max69xx; echo [0-9]*' | xargs)" = \
		"max69xx-$1 $1" ]
}

# with_broken 'KERNEL...' COMMAND...
with_broken() {
	inside "for kernel in $1; do touch /lib/modules/\$kernel/build/broken; done"
	"${@:2}"
	inside "rm /lib/modules/*/build/broken"
}

# has_overlays FOLDER
has_overlays() {
	local overlay

	for overlay in "$inputs/$1"/*.dtbo; do
		cmp "$overlay" "$scratch/$OVERLAYS/${overlay##*/}"
	done
	cmp "$inputs/$1/max6971-pi5.dtbo" "$scratch/$OVERLAYS/max6971-pi5.dtbo"
}

# has_the_rest PREFIX RULES
has_the_rest() {
	inside "$1/bin/max69xx-check --help" | grep Usage
	ls "$scratch$1"/share/man/man1/max69xx-check.1*
	[ -x "$scratch$1/bin/max69xx-show" ]
	ls "$scratch$1"/share/man/man1/max69xx-show.1*
	cmp "$TOP/packaging/70-max69xx.rules" "$scratch$2/udev/rules.d/70-max69xx.rules"
	inside "getent group leds"
}

a_failed_upgrade_changes_nothing() {
	inside "/root/0.1.0/scripts/dkms.sh install"
	listing >"$scratch.before"
	with_broken "$FIRST $SECOND" fails "make -C /root/today install"
	said "the build for $FIRST failed" "the build for $SECOND failed" 'no kernel got the modules'
	kernel_has $FIRST 0.1.0 0.1.0
	listing | grep -v ^/var/log | diff "$scratch.before" -
}

an_upgrade_carries_on() {
	become_a_pi raspberry-pi-os
	inside "echo mine >/$OVERLAYS/max6964.dtbo"
	with_broken $FIRST fails "make -C /root/today install"
	said "Installed $version for: $SECOND" "$FIRST keeps the modules that it had, of version 0.1.0" \
		"Skipped $TOO_OLD" "/var/log/max69xx/$FIRST.log says why"
	grep "this is why $FIRST fails" "$scratch/var/log/max69xx/$FIRST.log"
	kernel_has $FIRST 0.1.0 0.1.0
	kernel_has $SECOND "$version" today
}

raspberry_pi_os_gets_its_overlays() {
	has_overlays overlays/raspberry-pi-os
	fdtget "$scratch/$OVERLAYS/max6971.dtbo" /__fixups__ spi0
	said 'to /boot/firmware/config.txt' 'kept as max6964.dtbo.old'
}

# DKMS before 3.0.11 differs in that status.
the_upgrade_completes() {
	become_a_pi debian
	# shellcheck disable=SC2016
	inside 'mkdir /root/bin
		echo "/usr/sbin/dkms \"\$@\" || exit \$((\$? == 77 ? 9 : \$?))" >/root/bin/dkms
		chmod +x /root/bin/dkms'
	succeeds "PATH=/root/bin:\$PATH make -s -C /root/today install"
	said "Skipped $TOO_OLD"
	kernel_has $FIRST "$version" today
	kernel_has $SECOND "$version" today
	only_version_is "$version"
}

debian_gets_its_overlays() {
	has_overlays overlays
	said 'to /etc/default/raspi-firmware-custom' update-initramfs
	sed -n '/dtoverlay=/,$p' "$scratch.said" |
		diff - <(basename -s .dtso "$TOP"/dts/*.dtso | sed 's/^/    dtoverlay=/')
}

a_newer_source_of_one_version() {
	inside "echo pulled >/root/today/include/mark
		ln -s /root/lean-headers /lib/modules/$NO_I2C/build"
	with_broken $FIRST fails "make -C /root/today dkms-install"
	said "$NO_I2C has no I2C drivers"
	kernel_has $FIRST "$version" today
	kernel_has $SECOND "$version" pulled
	inside "modinfo -k $NO_I2C -F description leds-max6971" | grep -x pulled
	inside "echo today >/root/today/include/mark"
}

uninstall_leaves_nothing() {
	# Without its headers, DKMS no longer knows which modules that kernel has.
	inside "rm /lib/modules/$NO_I2C/build; make -C /root/today uninstall"
	inside "grep -x mine /$OVERLAYS/max6964.dtbo && rm /$OVERLAYS/max6964.dtbo"
	nothing_is_left
}

# an_upgrade_from VERSION
an_upgrade_from() {
	become_a_pi raspberry-pi-os
	inside "make -C /root/$1 install"
	kernel_has $FIRST "$1" "$1"
	with_broken $FIRST fails "make -C /root/today install"
	kernel_has $FIRST "$1" "$1"
	succeeds "make -C /root/today install"
	is_upgraded
	inside "make -C /root/today uninstall"
	nothing_is_left
}

is_upgraded() {
	kernel_has $FIRST "$version" today
	kernel_has $SECOND "$version" today
	only_version_is "$version"
	has_overlays overlays/raspberry-pi-os
	! grep 'kept as' "$scratch.said"
}

# running KERNEL BITS COMMAND
# Prints the command for a system of that many bits, under that 64-bit kernel.
running() {
	inside "mkdir -p /root/as; cd /root/as; echo 'echo $2' >getconf
		echo '[ \$1 != -r ] || exec echo $1; exec /bin/uname \$1' >uname
		sed -i '1i #!/bin/sh' *; chmod +x *"
	echo "PATH=/root/as:\$PATH $3"
}

# ends_with TEXT...
# They are in the last paragraph.
ends_with() {
	awk -v RS= '{ last = $0 } END { print last }' "$scratch.said" >"$scratch.end"
	mv "$scratch.end" "$scratch.said"
	said "$@"
}

the_running_kernel_is_left_out() {
	local install='make -C /root/today install'

	fails "$(running $NO_I2C 64 "$install")"
	ends_with "the running kernel, $NO_I2C" 'no headers' "Install linux-headers-$NO_I2C"
	kernel_has $FIRST "$version" today
	has_the_rest /usr/local /etc
	fails "$(running $NO_I2C 32 "$install")"
	ends_with '64-bit kernel under a 32-bit system' arm_64bit=0
	fails "$(running $TOO_OLD 64 'make -C /root/today dkms-install')"
	ends_with 'older than Linux 6.1' 'Boot Linux 6.1 or later'
	with_broken "$FIRST $SECOND" fails "$(running $FIRST 64 "$install")"
	ends_with 'its build failed' "/var/log/max69xx/$FIRST.log"
}

the_running_kernel_is_served_or_foreign() {
	succeeds "$(running $FIRST 64 'make -C /root/today install')"
	inside "rm /boot/firmware/config.txt"
	succeeds "$(running 6.9.0-of-the-host 32 'make -C /root/today install')"
	said 'no device tree' 'i2c-1/new_device'
}

it_needs_root() {
	inside "cp -r /root/today /tmp/today"
	fails "setpriv --reuid=65534 env HOME=/tmp make -C /tmp/today install"
	said 'run "sudo make install"'
}

checkout_suite() {
	scratch=$WORK/scratch-checkout
	make_scratch
	listing >"$scratch.pristine"
	check "an upgrade from 0.1.0 that builds for no kernel" a_failed_upgrade_changes_nothing
	check "an upgrade from 0.1.0 that fails for one kernel" an_upgrade_carries_on
	check "make install has the tool, the rule and the group" has_the_rest /usr/local /etc
	check "the overlays and the advice on Raspberry Pi OS" raspberry_pi_os_gets_its_overlays
	check "the same upgrade again, with an older DKMS" the_upgrade_completes
	check "the overlays and the advice on Debian's own Pi" debian_gets_its_overlays
	check "a newer source of the same version that fails for one kernel" \
		a_newer_source_of_one_version
	check "make uninstall leaves nothing" uninstall_leaves_nothing
	check "an upgrade from 0.2.0" an_upgrade_from 0.2.0
	check "an upgrade from 0.3.0" an_upgrade_from 0.3.0
	check "make install fails if the running kernel gets nothing" the_running_kernel_is_left_out
	check "but not if it is served, or in a chroot" the_running_kernel_is_served_or_foreign
	check "make install needs root" it_needs_root
	as_root rm -rf "$scratch"
}

packages_build() {
	local name

	for name in 0.1.0 0.2.0 0.3.0 today next; do
		make -C "$inputs/$name" deb
		as_root cp "$inputs/$name"/build/*.deb "$scratch/root/$name.deb"
	done
}

the_package_upgrades() {
	inside "dpkg -i /root/0.1.0.deb"
	kernel_has $FIRST 0.1.0 0.1.0
	succeeds "dpkg -i /root/today.deb"
	said "Installed $version for: " 'This is no Raspberry Pi'
	kernel_has $FIRST "$version" today
	kernel_has $SECOND "$version" today
	only_version_is "$version"
	[ ! -e "$scratch/$OVERLAYS/max6964.dtbo" ]
}

the_package_carries_on() {
	become_a_pi raspberry-pi-os
	with_broken $FIRST succeeds "dpkg -i /root/next.deb"
	said "the build for $FIRST failed" 'to /boot/firmware/config.txt' dtoverlay=max6964
	kernel_has $FIRST "$version" today
	kernel_has $SECOND "$version.1" next
	has_overlays overlays/raspberry-pi-os
}

the_package_stands_alone() {
	fails "make -C /root/today install"
	said 'apt remove max69xx-dkms'
}

purge_leaves_nothing() {
	inside "dpkg --purge max69xx-dkms"
	nothing_is_left
}

# the_package_upgrades_from VERSION
the_package_upgrades_from() {
	inside "dpkg -i /root/$1.deb"
	kernel_has $FIRST "$1" "$1"
	succeeds "$(running $NO_I2C 64 'dpkg -i /root/today.deb')"
	said "the running kernel, $NO_I2C, did not get"
	is_upgraded
	purge_leaves_nothing
}

package_suite() {
	scratch=$WORK/scratch-package
	make_scratch
	listing >"$scratch.pristine"
	check "the packages build" packages_build
	check "an upgrade of the package from 0.1.0" the_package_upgrades
	check "the package has the tool, the rule and the group" has_the_rest /usr /lib
	check "an upgrade of the package that fails for one kernel" the_package_carries_on
	check "make install leaves the package alone" the_package_stands_alone
	check "its removal leaves nothing" purge_leaves_nothing
	check "an upgrade of the package from 0.2.0" the_package_upgrades_from 0.2.0
	check "an upgrade of the package from 0.3.0" the_package_upgrades_from 0.3.0
	as_root rm -rf "$scratch"
}

need "for the packages" dpkg-dev:dpkg-buildpackage debhelper:dh dh-dkms:dh_dkms \
	build-essential:/usr/share/build-essential device-tree-compiler:dtc
lock "$WORK/upgrade"
make_inputs
start_suite checkout checkout_suite
start_suite package package_suite
report
