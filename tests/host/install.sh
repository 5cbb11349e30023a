#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The part "install" of "make test-all". It installs, upgrades and removes the drivers in each
# way that the manual offers. It does so in a scratch Debian system with two of Debian's arm64
# kernels, for which DKMS cross-compiles, so the host's own modules are never touched.

export GUEST=qemu SERIES=6.12

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"
. "$TOP/tests/lib-tally.sh"
. "$TOP/tools/board/lib-guest.sh"
. "$TOP/tests/host/lib-scratch.sh"
. "$TOP/tests/diagnosis/suite.sh"

OLD_RELEASE=5.10.0-old

scratch=$WORK/scratch
packages=$WORK/packages
version=$(project_version)
releases=()

# Of the kernel's modules only a few are copied, as depmod would read them all each time.
add_kernel() {
	local kernel release modules

	kernel=$("$TOP/scripts/stock-kernel.sh" "$1" arm64 image)
	release=$(cat "$kernel/release")
	modules=$scratch/usr/lib/modules/$release
	releases+=("$release")

	as_root cp -a "$kernel/boot" "$scratch"
	as_root cp -a "$kernel/usr/src" "$scratch/usr"
	as_root cp -a "$kernel"/usr/lib/linux-kbuild-* "$scratch/usr/lib"
	as_root sed -i "s|$kernel||" "$scratch/usr/src/linux-headers-$release/Makefile"
	as_root mkdir -p "$modules/kernel/drivers/auxdisplay"
	as_root cp "$kernel/lib/modules/$release"/modules.{order,builtin*} "$modules"
	as_root cp "$kernel/lib/modules/$release"/kernel/drivers/leds/led-class-multicolor.ko* \
		"$modules/kernel/drivers"
	as_root ln -s "/usr/src/linux-headers-$release" "$modules/build"
}

# Debian does not build the kernel's own max6959, but others do, so one is put in.
add_mainline_max6959() {
	local source dir=$WORK/mainline-max6959

	source=$("$TOP/scripts/kernel-source.sh" 6.12)/drivers/auxdisplay
	rm -rf "$dir"
	mkdir -p "$dir"
	ln -s "$source"/{max6959.c,line-display.[ch]} "$dir"
	echo 'obj-m := max6959.o line-display.o' >"$dir/Kbuild"
	step "Building the kernel's own max6959" "${KMAKE[@]}" M="$dir" modules
	as_root cp "$dir"/*.ko "$scratch/usr/lib/modules/$RELEASE/kernel/drivers/auxdisplay"
}

make_scratch() {
	copy_base
	add_kernel 6.1
	add_kernel 6.12
	add_mainline_max6959

	# A kernel that is too old. DKMS has to skip it by its name alone.
	inside "mkdir -p /lib/modules/$OLD_RELEASE/build/include
		cp /boot/config-$RELEASE /lib/modules/$OLD_RELEASE/build/.config
		touch /lib/modules/$OLD_RELEASE/build/Makefile /boot/vmlinuz-$OLD_RELEASE
		echo 'autoinstall_all_kernels=y' >>/etc/dkms/framework.conf
		for release in ${releases[*]}; do depmod \$release; done"
	listing >"$RESULTS/pristine"
}

listing() {
	inside "find /usr/src /usr/lib/modules /usr/share /var/lib/dkms ! -type d ! -name 'mok.*' \
		! -name dkms_dbversion -o -name '*max69*'" | sort
}

installed_for_both_kernels() {
	local release driver compatible

	for release in "${releases[@]}"; do
		inside "dkms status" | grep "max69xx/$1, $release, .*: installed"
		while read -r driver compatible; do
			inside "modprobe -S $release --resolve-alias of:NchipTC$compatible" </dev/null |
				grep -xE "(leds_)?$driver"
		done < <(bound_parts)
		inside "modinfo -k $release -n max6959" | grep /updates/dkms/
	done
	[ "$(inside "dkms status" | grep -c installed)" -eq 2 ]
}

nothing_is_left() {
	listing | diff "$RESULTS/pristine" -
	inside "modinfo -k $RELEASE -n max6959" | grep /kernel/drivers/auxdisplay/
	! inside "modprobe -S $RELEASE --resolve-alias of:NchipTCmaxim,max6964" | grep max69
}

# The package of this checkout, and one of a later version.
packages_are_clean() {
	local next=$packages/next

	rm -rf "$packages"
	"$TOP/scripts/build-deb.sh" "$packages"
	lintian --fail-on error,warning "$packages"/*.deb
	dpkg-deb -c "$packages"/*.deb >"$packages/contents"
	grep usr/share/max69xx/overlays/max6971.dtbo "$packages/contents"
	grep usr/share/doc/max69xx-dkms/Documentation/max6964.rst "$packages/contents"
	grep '^-rwxr-xr-x .*usr/bin/max69xx-show$' "$packages/contents"
	grep usr/share/man/man1/max69xx-show.1 "$packages/contents"
	dpkg-deb -f "$packages"/*.deb Recommends | grep python3-pil

	mkdir "$next"
	tar -C "$TOP" -c --exclude=./.git --exclude=./build . | tar -x -C "$next"
	sed -i "s/\"$version\"/\"$version.1\"/" "$next/dkms.conf"
	sed -i "1s/($version)/($version.1)/" "$next/debian/changelog"
	make -C "$next" deb
	as_root cp "$packages"/*.deb "$next"/build/*.deb "$scratch/root"
}

the_package_installs() {
	inside "dpkg -i /root/max69xx-dkms_${version}_all.deb"
	installed_for_both_kernels "$version"
}

an_upgrade_rebuilds() {
	inside "dpkg -i /root/max69xx-dkms_$version.1_all.deb"
	installed_for_both_kernels "$version.1"
}

the_package_is_removed() {
	inside "dpkg --purge max69xx-dkms"
	nothing_is_left
}

# The repository is made here, so that changes not yet committed are tested too.
a_clone_installs() {
	as_root cp -r "$packages/next" "$scratch/root/origin"
	inside "cd /root/origin
		sed -i 's/$version.1/$version/' dkms.conf
		git init -q && git add . && git -c user.name=test -c user.email=test commit -qm test
		git clone -q file:///root/origin '/root/my clone'
		make -C '/root/my clone' dkms-install" 2>&1 | tee "$RESULTS/said"
	grep "Skipped $OLD_RELEASE: max69xx needs Linux 6.1" "$RESULTS/said"
	installed_for_both_kernels "$version"
}

a_clone_upgrades() {
	inside "cd '/root/my clone'
		sed -i 's/$version/$version.2/' dkms.conf
		make dkms-install"
	installed_for_both_kernels "$version.2"
}

a_clone_uninstalls() {
	inside "make -C '/root/my clone' dkms-uninstall"
	nothing_is_left
}

a_plain_dkms_add_works() {
	inside "dkms add /root/origin && dkms install max69xx/$version -k $RELEASE"
	inside "modinfo -k $RELEASE -n leds-max6964" | grep /updates/dkms/
	inside "make -C /root/origin dkms-uninstall"
	nothing_is_left
}

# Of our own build only the test board stays in the guest.
dkms_modules_light_an_led() {
	local modules=$ROOT/lib/modules/$RELEASE/updates job module

	for module in "$scratch/usr/lib/modules/$RELEASE"/updates/dkms/*; do
		xz -dcf "$module" >"$modules/$(basename "${module%.xz}")"
	done
	[ "$(find "$modules" -newer "$GUEST_DIR/root.cpio" -name '*.ko' | wc -l)" -eq \
		"$(project_modules | wc -l)" ]
	guest_seal

	job=$(guest_job dkms "$TOP/dts/examples/max6964-panel.dtso")
	echo 'echo 8 >/sys/class/leds/green:status/brightness; panel' >"$job/run"
	touch "$job/plain"
	expect_log "$job"
	guest_boot "$job" live 300 </dev/null | tee "$job.log"
	grep -a 'light %  50   \.' "$job.log"
	grep -a "^$GUEST_DONE 0" "$job.log"
}

# Only the trees of the 6.12 package have the symbols that an overlay needs.
overlays_apply_to_a_real_pi() {
	local tree=$KERNEL/usr/lib/linux-image-$RELEASE/broadcom/$1.dtb part

	"$TOP/scripts/build-overlays.sh" "$RESULTS/$1"
	for part in max6964:i2c@7e804000/led-controller@20 max6946:i2c@7e804000/led-controller@20 \
		max6959:i2c@7e804000/display-controller@38 max6971:spi@7e204000/led-controller@0; do
		fdtoverlay -i "$tree" -o "$RESULTS/$1/pi.dtb" "$RESULTS/$1/${part%:*}.dtbo"
		[ "$(fdtget "$RESULTS/$1/pi.dtb" "/soc/${part#*:}" compatible)" = "maxim,${part%:*}" ]
		[ "$(fdtget "$RESULTS/$1/pi.dtb" "/soc/$(dirname "${part#*:}")" status)" = okay ]
	done
}

the_demo_runs_on_qemu() {
	env -u GUEST -u SERIES "$TOP/tools/board/try.sh" demo </dev/null >"$RESULTS/tour"
	grep 'That was a real kernel' "$RESULTS/tour"
	env -u GUEST -u SERIES RUN='uname -m' "$TOP/tools/board/try.sh" shell | grep -x aarch64
}

scratch_suite() {
	check "the package is lintian-clean" packages_are_clean
	check "the package installs" the_package_installs
	check "the modules that DKMS built light an LED" dkms_modules_light_an_led
	check "an upgrade of the package rebuilds" an_upgrade_rebuilds
	check "removal of the package leaves nothing" the_package_is_removed
	check "make dkms-install in a clone" a_clone_installs
	check "an upgrade of the clone rebuilds" a_clone_upgrades
	check "make dkms-uninstall leaves nothing" a_clone_uninstalls
	check "dkms add of a checkout" a_plain_dkms_add_works
	as_root rm -rf "$scratch"
}

pi_suite() {
	check "the overlays on a Raspberry Pi 3" overlays_apply_to_a_real_pi bcm2837-rpi-3-b
	check "the overlays on a Raspberry Pi 4" overlays_apply_to_a_real_pi bcm2711-rpi-4-b
}

need "for the scratch system and the package" lintian:lintian \
	dpkg-dev:dpkg-buildpackage debhelper:dh \
	build-essential:/usr/share/build-essential

guest_prepare tools
start_suite demo check "make demo and make shell take QEMU by default" the_demo_runs_on_qemu
make_scratch
start_suite raspberry-pi pi_suite
start_suite scratch-system scratch_suite
report
