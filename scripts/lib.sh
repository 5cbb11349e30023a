# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Shell functions and variables that the other scripts source: the paths of the checkout and
# the cache, progress and error messages, locks, and installing missing Debian packages.

set -euo pipefail
shopt -s inherit_errexit nullglob

TOP=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
CACHE=$(realpath -m -- "${MAX69XX_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/max69xx}")
# Build products of this checkout. Kbuild cannot build in a path with a space
# in it, which a checkout may have.
# shellcheck disable=SC2034
WORK=$CACHE/work/$(sha256sum <<<"$TOP" | cut -c1-12)
# shellcheck disable=SC2034
JOBS=$(nproc)

if [[ ! $CACHE =~ ^[[:alnum:]/._+@-]+$ ]]; then
	echo "error: Kbuild cannot build in \"$CACHE\"; set MAX69XX_CACHE to a plainer path" >&2
	exit 1
fi

# depmod and modprobe are not on an ordinary user's path.
PATH=$PATH:/usr/sbin:/sbin
# The kernel builds that we start must not inherit the caller's make variables.
export VERBOSE=${V:-${VERBOSE:-}}
unset MAKEFLAGS MFLAGS MAKELEVEL ARCH CROSS_COMPILE KDIR LLVM V
export LC_ALL=C.UTF-8

say() {
	printf '%s\n' "$*" >&2
}

die() {
	say "error: $*"
	exit 1
}

# Debian, or a system that is made from it and has its packages' names.
is_debian_like() {
	grep -qsE '^(ID=.?(debian|ubuntu|raspbian)\W*$|ID_LIKE=.*\<(debian|ubuntu)\>)' /etc/os-release
}

as_root() {
	if [ "$(id -u)" -eq 0 ]; then
		"$@"
	elif command -v sudo >/dev/null; then
		sudo "$@"
	else
		die "sudo is missing; run this as root: $*"
	fi
}

# step TITLE COMMAND...
# Runs a long command quietly, with a sign of life, and shows its output only
# if it fails.
step() {
	local title=$1 log ticker status=0 start=$SECONDS
	shift

	say "$title"
	log=$(mktemp)
	(
		# A sleep that outlived us would hold the caller's locks and pipes.
		trap 'kill -KILL $(jobs -p) 2>/dev/null; exit' TERM
		while sleep 20 & wait $!; do
			say "  $((SECONDS - start)) s: $(tail -n 1 "$log" | cut -c1-68)"
		done
	) >/dev/null &
	ticker=$!
	"$@" >"$log" 2>&1 </dev/null || status=$?
	kill "$ticker"
	wait "$ticker" 2>/dev/null || true
	[ "$status" -eq 0 ] || tail -n 60 "$log" >&2
	rm -f "$log"
	[ "$status" -eq 0 ] || die "failed: $title"
}

install_packages() {
	# Let sudo ask for its password before the output is hidden.
	as_root true
	if [ -z "$(find "$CACHE/apt-updated" -mmin -30 2>/dev/null)" ]; then
		step "Updating the package lists" as_root apt-get update
		# Root must not leave its files in a user's cache.
		[ ! -O "${HOME:-}" ] || mkdir -p "$CACHE"
		[ ! -O "$CACHE" ] || touch "$CACHE/apt-updated"
	fi
	step "Installing ${*##*/}" as_root env DEBIAN_FRONTEND=noninteractive \
		apt-get -o DPkg::Lock::Timeout=600 install -y --no-install-recommends \
		"$@"
}

# need WHY PACKAGE:FILE...
# Installs each Debian package whose FILE, a command or an absolute path, is
# missing.
need() {
	local why=$1 item file missing=()
	shift

	for item; do
		file=${item#*:}
		case $file in
		/*) [ -e "$file" ] ;;
		*) command -v "$file" >/dev/null ;;
		esac || missing+=("${item%%:*}")
	done
	[ ${#missing[@]} -gt 0 ] || return 0

	is_debian_like || die "install your system's equivalent of these Debian packages," \
		"needed $why: ${missing[*]}"
	say "Needed $why: ${missing[*]}"
	install_packages "${missing[@]}"
}

# lock PATH
# Waits for other users of PATH, and keeps them out until this shell exits.
lock() {
	local fd

	mkdir -p "$(dirname "$1")"
	exec {fd}>"$1.lock"
	if ! flock -n "$fd"; then
		say "Waiting for another run that is using $1"
		flock "$fd"
	fi
}

# compiler_for ARCH
# Sets CROSS to the prefix of the tools for a Debian architecture, and the array
# COMPILER_PACKAGES to what "need" takes for them.
compiler_for() {
	local triplet

	case $1 in
	amd64) triplet=x86_64-linux-gnu ;;
	arm64) triplet=aarch64-linux-gnu ;;
	armhf) triplet=arm-linux-gnueabihf ;;
	esac

	# Not uname: a 32-bit Raspberry Pi OS may run a 64-bit kernel.
	if [ "$HOSTTYPE" = "${triplet%%-*}" ]; then
		CROSS=
		COMPILER_PACKAGES=(gcc:gcc make:make libc6-dev:/usr/include/stdio.h)
	else
		CROSS=$triplet-
		COMPILER_PACKAGES=(make:make "gcc-${triplet//_/-}:$triplet-gcc"
			"libc6-dev-$1-cross:/usr/$triplet/include/stdio.h")
	fi
}

# cross_prefix ARCH
# Prints the prefix of the tools for a Debian architecture, and installs them.
cross_prefix() {
	compiler_for "$1"
	need "to compile for $1" "${COMPILER_PACKAGES[@]}"
	echo "$CROSS"
}

# Prints the files that the modules and the guest's programs are built from, each with a NUL.
source_files() {
	(
		cd "$TOP"
		printf '%s\0' Kbuild dkms.conf
		find drivers include tests tools -type f \( -name '*.[ch]' -o -name '*.mk' \) \
			! -name features.h ! -path '*/probes/*.h' -print0
	)
}

# mirror_sources DIR
# Fills DIR with links to the sources, so that each kernel gets objects of its
# own and the checkout stays clean.
mirror_sources() {
	local file

	mkdir -p "$1"
	find "$1" -xtype l -delete
	source_files | while IFS= read -r -d '' file; do
		[ -L "$1/$file" ] && continue
		mkdir -p "$1/$(dirname "$file")"
		ln -s "$TOP/$file" "$1/$file"
	done
}

# Prints the modules that dkms.conf lists, one a line: all, or those that the kernel in
# $kernel_source_dir can have.
project_modules() (
	. "$TOP/dkms.conf"
	printf '%s\n' "${BUILT_MODULE_NAME[@]}"
)

project_version() {
	sed -n 's/^PACKAGE_VERSION="\(.*\)"$/\1/p' "$TOP/dkms.conf"
}
