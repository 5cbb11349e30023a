# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2154
#
# A scratch Debian system in the folder $scratch, with the compiler that CROSS names.

need "for a scratch system" mmdebstrap:mmdebstrap

base=$CACHE/scratch-base

# Runs a shell command as root of the scratch system, with mounts of its own.
inside() {
	# shellcheck disable=SC2016
	as_root unshare --mount sh -ec '
		mount -t proc proc "$1/proc"
		mount --rbind /dev "$1/dev"
		exec chroot "$1" env -i PATH=/usr/sbin:/usr/bin HOME=/root LC_ALL=C.UTF-8 \
			DEBIAN_FRONTEND=noninteractive \
			CROSS_COMPILE="$2" bash -ec "$3"' - "$scratch" "$CROSS" "$1"
}

make_base() {
	local tools=dkms,git,kmod,libelf1,libssl3,pahole,openssl

	[ -z "$CROSS" ] || tools+=,gcc-aarch64-linux-gnu,binutils-multiarch
	as_root rm -rf "$base"
	apt_sources bookworm >"$RESULTS/sources.list"
	step "Making a scratch Debian system, once" as_root mmdebstrap --variant=apt \
		--include="$tools" bookworm "$base" "$RESULTS/sources.list"
	as_root touch "$base/complete"
}

copy_base() (
	lock "$base"
	# A part that needed no cross compiler may have made it.
	[[ -e $base/complete && -L $base/usr/bin/${CROSS}gcc ]] || make_base
	mkdir -p "${scratch%/*}"
	as_root rm -rf "$scratch"
	as_root cp -a "$base" "$scratch"
)
