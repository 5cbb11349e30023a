# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Functions that download and unpack Debian's packages, also those of another release or
# architecture than the host's. They run apt with a configuration and package lists of its own,
# in the cache, so the host's apt sources are never changed. Only install_backport installs what
# it downloads. Source scripts/lib.sh first.

DEBIAN_KEYRING=/usr/share/keyrings/debian-archive-keyring.gpg

# host_mirror LABEL
# Prints where the host's apt gets the archive LABEL (Debian, Debian-Security).
host_mirror() {
	# shellcheck disable=SC2016
	apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' "Label: $1" | sed -n 1p
}

# Prints the address of Debian's archive.
debian_mirror() {
	local mirror=${DEBIAN_MIRROR:-$(host_mirror Debian)}

	# A new system has no package lists yet, and they are what names the archives.
	if [ -z "$mirror" ] && [ -z "$(apt-get indextargets)" ]; then
		as_root true
		step "Updating the package lists" as_root apt-get update
		mirror=$(host_mirror Debian)
	fi
	if [ -z "$mirror" ]; then
		need "to find Debian's archive" debootstrap:/usr/sbin/debootstrap
		mirror=$(sed -n 's/^DEF_MIRROR="\(.*\)"$/\1/p' /usr/sbin/debootstrap)
	fi
	[ -n "$mirror" ] || die "neither apt nor debootstrap names Debian's archive; set DEBIAN_MIRROR"
	echo "$mirror"
}

# apt_sources SUITE [OPTIONS]
apt_sources() {
	local main security address options="[signed-by=$DEBIAN_KEYRING${2:+ $2}]"

	is_debian_like || die "this needs Debian's packages, and so Debian, Ubuntu or the like;" \
		"elsewhere, an x86-64 host can use GUEST=uml with KERNEL_SRC="
	for address in "${DEBIAN_MIRROR:-}" "${DEBIAN_SECURITY_MIRROR:-}"; do
		[[ $address =~ ^([a-z+]+:[^[:space:]]+)?$ ]] ||
			die "the mirror \"$address\" is no address, such as http://HOST/debian"
	done
	need "to verify Debian's packages" "debian-archive-keyring:$DEBIAN_KEYRING"
	main=$(debian_mirror)
	security=${DEBIAN_SECURITY_MIRROR:-$(host_mirror Debian-Security)}

	echo "deb $options $main $1 main"
	# Debian 12 has Linux 6.12 only there. Mirrors keep it beside the main archive.
	[[ $1 == *-backports ]] || echo "deb $options ${security:-${main%/}-security} $1-security main"
}

# private_apt SUITE ARCH
# Prints the path of an apt configuration for SUITE, with fresh package lists.
private_apt() {
	local dir=$CACHE/apt/$1-$2 mirrors=${DEBIAN_MIRROR:-}${DEBIAN_SECURITY_MIRROR:-}

	lock "$dir"
	if [ -z "$(find "$dir/updated" -mmin -600 2>/dev/null)" ] ||
		[ "$(cat "$dir/updated")" != "$mirrors" ]; then
		rm -f "$dir/updated"
		mkdir -p "$dir/lists/partial" "$dir/cache/archives/partial" "$dir/empty"
		apt_sources "$1" >"$dir/sources.list"
		cat >"$dir/apt.conf" <<-CONF
			Dir::Etc::sourcelist "$dir/sources.list";
			Dir::Etc::sourceparts "$dir/empty";
			Dir::Etc::preferencesparts "$dir/empty";
			Dir::State::lists "$dir/lists";
			Dir::State::status "/dev/null";
			Dir::Cache "$dir/cache";
			APT::Architecture "$2";
			#clear APT::Architectures;
			APT::Architectures { "$2"; };
			#clear APT::Update::Post-Invoke;
			#clear APT::Update::Post-Invoke-Success;
			APT::Sandbox::User "$(id -un)";
			Acquire::Languages "none";
			Acquire::IndexTargets::deb::DEP-11::DefaultEnabled "false";
			Acquire::IndexTargets::deb::CNF::DefaultEnabled "false";
			Acquire::Retries "3";
		CONF
		(step "Reading Debian's package list for $1, $2" \
			apt-get -c "$dir/apt.conf" --error-on=any update) ||
			die "DEBIAN_MIRROR= and DEBIAN_SECURITY_MIRROR= choose other mirrors"
		echo "$mirrors" >"$dir/updated"
	fi
	echo "$dir/apt.conf"
}

# unpack_packages CONF DIR PACKAGE...
unpack_packages() {
	local conf=$1 dir=$2 downloads deb
	shift 2

	mkdir -p "$dir"
	downloads=$(mktemp -d "$CACHE/download.XXXXXX")
	step "Downloading $1${2:+ and $(($# - 1)) more}" env -C "$downloads" apt-get -c "$conf" download "$@"
	for deb in "$downloads"/*.deb; do
		dpkg-deb --fsys-tarfile "$deb" | tar -x --keep-directory-symlink -C "$dir"
	done
	rm -rf "$downloads"
}

# install_backport WHY SUITE PACKAGE
# Installs one package from SUITE's backports, which the host's apt need not know of.
install_backport() {
	local conf downloads

	say "Needed $1: $3, from $2-backports"
	conf=$(private_apt "$2-backports" "$(dpkg --print-architecture)")
	downloads=$(mktemp -d)
	step "Downloading $3" env -C "$downloads" apt-get -c "$conf" download "$3"
	install_packages "$downloads"/*.deb
	rm -rf "$downloads"
}

# stock_package headers|image SERIES ARCH
# Prints the name of Debian 12's meta-package for that kernel.
stock_package() {
	case $2 in
	6.1) echo "linux-$1-$3" ;;
	6.12) echo "linux-$1-6.12-$3" ;;
	*) die "no stock kernel is known for Linux $2: choose 6.1 or 6.12" ;;
	esac
}

# stock_kmake DIR ARCH
# Sets the array KMAKE to the make command for what stock-kernel.sh put in DIR.
stock_kmake() {
	local cross

	cross=$(cross_prefix "$2")
	# The headers ask for Debian 12's compiler by name, and for BTF, which needs more.
	# Debugging information takes time to make, and the guest's modules are stripped of it.
	# shellcheck disable=SC2034
	KMAKE=(make -C "$1/build" "CROSS_COMPILE=$cross" "CC=${cross}gcc"
		CONFIG_DEBUG_INFO_BTF_MODULES= KCFLAGS=-g0)
	# They also ask for an option that came with gcc 12, and Ubuntu 22.04 has gcc 11.
	[ "$("${cross}gcc" -dumpversion | cut -d. -f1)" -ge 12 ] || KMAKE+=(CONFIG_INIT_STACK_ALL_ZERO=)
}
