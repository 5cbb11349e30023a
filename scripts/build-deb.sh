#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# build-deb.sh DIR
# Builds the package max69xx-dkms into DIR, from a copy of the checkout.

. "$(dirname "$0")/lib.sh"

need "to build the package" dpkg-dev:dpkg-buildpackage debhelper:dh \
	build-essential:/usr/share/build-essential device-tree-compiler:dtc

stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
mkdir -p "$stage/max69xx" "$1"
tar -C "$TOP" -c --exclude=./.git --exclude=./build . | tar -x -C "$stage/max69xx"

step "Building the package" env -C "$stage/max69xx" dpkg-buildpackage --no-sign --build=binary
cp "$stage"/*.deb "$1"
say "Made $1/$(basename "$stage"/*.deb)"
