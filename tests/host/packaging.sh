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

openwrt_packs_every_module() {
	diff <(bash -c '. ./dkms.conf; echo "${BUILT_MODULE_NAME[@]}"') \
		<(sed -n 's/^MAX69XX_DRIVERS:=/max69xx-core /p' $openwrt)
}

check "the licence's checksums are current" checksums_are_current
check "the recipes have the project's version" versions_agree
check "each recipe finds the source" each_finds_the_source
check "the Yocto recipe fetches what a build needs" yocto_fetches_what_a_build_needs
check "the OpenWrt package has every module" openwrt_packs_every_module
