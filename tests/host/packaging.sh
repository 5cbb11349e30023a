#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The recipes in packaging/ still fit the checkout. No build system is run.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"
. "$TOP/tests/lib-tally.sh"

cd "$TOP"
version=$(project_version)
yocto=packaging/yocto/recipes-kernel/max69xx/max69xx_$version.bb
buildroot=packaging/buildroot/package/max69xx/max69xx
openwrt=packaging/openwrt/max69xx/Makefile

checksums_are_current() {
	grep -xF "LIC_FILES_CHKSUM = \"file://LICENSE;md5=$(md5sum <LICENSE | cut -c1-32)\"" "$yocto"
	grep -xF "sha256  $(sha256sum LICENSE)" $buildroot.hash
}

versions_agree() {
	test -e "$yocto"
	grep -xF "MAX69XX_VERSION = $version" $buildroot.mk
	grep -xF "PKG_VERSION:=$version" $openwrt
}

# is_the_checkout FOLDER RECIPE PATTERN
# What follows the pattern in the recipe leads from that folder to the top.
is_the_checkout() {
	[ "$1/$(sed -n "s|$3/\([./]*\).*|\1|p" "$2")" -ef . ]
}

each_finds_the_source() {
	is_the_checkout "${yocto%/*}" "$yocto" '^FILESEXTRAPATHS.*THISDIR}'
	is_the_checkout packaging/buildroot $buildroot.mk '^MAX69XX_SITE = .*_PATH)'
	is_the_checkout "${openwrt%/*}" $openwrt '^MAX69XX_SOURCE:=.*CURDIR)'
}

# Kconfig is for a kernel tree alone.
yocto_fetches_what_a_build_needs() {
	local file fetched

	fetched=$(sed -n 's|^ *file://\(.*\);subdir.*|\1|p' "$yocto")
	xargs ls -d <<<"$fetched"
	make -s install-source SOURCE_DIR="$RESULTS/source"
	for file in Makefile "$RESULTS"/source/*; do
		[ "${file##*/}" = Kconfig ] || grep -x "${file##*/}" <<<"$fetched"
	done
}

# OpenWrt's own makefiles are empty here, which leaves the recipe's variables.
openwrt_packs_every_module() {
	touch "$RESULTS"/{rules,kernel,package}.mk
	# shellcheck disable=SC2016
	make -s -C "${openwrt%/*}" TOPDIR="$RESULTS" INCLUDE_DIR="$RESULTS" PKG_BUILD_DIR=built \
		'KernelPackage=$(KernelPackage/$1)' --eval 'files: ; @printf "%s\n" $(FILES)' files |
		diff - <(project_modules | sed 's|.*|built/&.ko|')
}

dkms_has_what_kbuild_makes() {
	diff <(project_modules | sort) <(sed -n 's/^obj-.* += \(.*\)[.]o$/\1/p' Kbuild | sort)
}

udev_knows_every_driver() {
	local names

	names=$(project_modules | grep -v ^max69xx- | sort | paste -sd '|')
	grep -F "DRIVERS==\"$names\"" packaging/70-max69xx.rules
	grep -F "DRIVER==\"$names\"" packaging/70-max69xx.rules
}

check "the licence's checksums are current" checksums_are_current
check "the recipes have the project's version" versions_agree
check "each recipe finds the source" each_finds_the_source
check "the Yocto recipe fetches what a build needs" yocto_fetches_what_a_build_needs
check "the OpenWrt package has every module" openwrt_packs_every_module
check "dkms.conf has every module" dkms_has_what_kbuild_makes
check "the udev rule has every driver" udev_knows_every_driver
