#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The set-up on systems that are made from Debian. Each is played by a scratch system with
# that os-release, whose apt knows only a local archive that does not call itself Debian.

# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/../../scripts/lib.sh"
. "$TOP/tests/lib-tally.sh"
. "$TOP/scripts/lib-apt.sh"
. "$TOP/tests/host/lib-scratch.sh"
. "$TOP/tests/host/lib-user.sh"

scratch=$WORK/other-host
compiler_for arm64
mirror=$(debian_mirror)
security=$(apt_sources bookworm | awk '/-security main$/ { print $3 }')

# shellcheck disable=SC2016
make_host() {
	copy_base
	as_root mkdir "$scratch/project" "$scratch/archive"
	as_root cp -r "$TOP"/{Documentation,Makefile,dts,scripts,tools} "$scratch/project"
	inside 'cd /archive
		apt-get update
		apt-get install -y --download-only --no-install-recommends -o Dir::Cache::archives=$PWD \
			debootstrap device-tree-compiler python3-libfdt python3-yaml
		dpkg-scanpackages . >Packages
		printf "Origin: Other\nLabel: Other\nSHA256:\n %s %s Packages\n" \
			$(sha256sum <Packages | cut -c1-64) $(wc -c <Packages) >Release
		rm -rf /etc/apt/sources.list.d/* /var/lib/apt/lists/*
		echo "deb [trusted=yes] file:/archive ./" >/etc/apt/sources.list'
}

# as_system OS-RELEASE COMMAND
as_system() {
	printf '%b\n' "$1" | as_root tee "$scratch/usr/lib/os-release" >/dev/null
	inside "cd /project; $2" 2>&1
}

installs_packages() {
	as_system "$1" 'dpkg --purge device-tree-compiler
		. scripts/lib.sh; need "for this" device-tree-compiler:dtc; dtc --version' |
		says 'Needed for this: device-tree-compiler' 'Version: DTC'
}

only_names_packages() {
	! as_system "$1" '. scripts/lib.sh; need "for this" wget:no-such-tool' >"$RESULTS/refusal" ||
		die "it succeeded"
	says "equivalent of these Debian packages, needed for this: wget" <"$RESULTS/refusal"
}

sources() {
	as_system ID=ubuntu "$1; . scripts/lib.sh; . scripts/lib-apt.sh; apt_sources bookworm"
}

the_mirror_is_the_users() {
	sources DEBIAN_MIRROR=file:/mirror/debian/ |
		says 'file:/mirror/debian/ bookworm main' 'file:/mirror/debian-security bookworm-security'
	{ sources DEBIAN_MIRROR=mirror/debian || true; } | says '"mirror/debian" is no address'
}

the_mirror_is_debootstraps() {
	sources true | tee "$RESULTS/sources"
	grep -E '^deb .* https?://[^ ]+/debian bookworm main$' "$RESULTS/sources"
	sources "sed -i 's|^DEF_MIRROR=.*|DEF_MIRROR=\"file:/its/own\"|' /usr/sbin/debootstrap" |
		says 'file:/its/own bookworm main'
}

debians_packages_are_fetched() {
	as_system 'ID=ubuntu\nID_LIKE=debian' "make check OVERLAY=max6946-rgb \
		DEBIAN_MIRROR=${mirror@Q} DEBIAN_SECURITY_MIRROR=${security@Q}" |
		says 'Downloading linux-headers' 'no errors and no doubts'
}

hosts_suite() {
	check "a system with an archive of its own" make_host
	check "Ubuntu" installs_packages 'ID=ubuntu'
	check "Raspberry Pi OS" installs_packages 'ID=raspbian'
	check "a system like Debian" installs_packages 'ID=mint\nID_LIKE="ubuntu debian"'
	check "any other system" only_names_packages 'ID=fedora\nNAME="not debian"'
	check "DEBIAN_MIRROR" the_mirror_is_the_users
	check "debootstrap's mirror" the_mirror_is_debootstraps
	check "make check sets itself up on Ubuntu" debians_packages_are_fetched
	as_root rm -rf "$scratch"
}

as_root true
lock "$scratch"
start_suite hosts hosts_suite
report
