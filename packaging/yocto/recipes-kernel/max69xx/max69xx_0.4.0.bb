# SPDX-License-Identifier: GPL-2.0-only

SUMMARY = "Drivers for Maxim MAX69xx LED and display chips"
LICENSE = "GPL-2.0-only"
LIC_FILES_CHKSUM = "file://LICENSE;md5=b234ee4d69f5fce4486a80fdaf4a4263"

inherit module

# The source is the checkout that this layer is in.
FILESEXTRAPATHS:prepend := "${THISDIR}/../../../..:"
SRC_URI = " \
    file://LICENSE;subdir=${BP} \
    file://Makefile;subdir=${BP} \
    file://Kbuild;subdir=${BP} \
    file://dkms.conf;subdir=${BP} \
    file://drivers;subdir=${BP} \
    file://include;subdir=${BP} \
    file://tools/max69xx-check;subdir=${BP} \
"

# Releases before 5.1 have no UNPACKDIR.
S = "${@d.getVar('UNPACKDIR') or d.getVar('WORKDIR')}/${BP}"

do_install:append() {
    install -D -m 755 ${S}/tools/max69xx-check ${D}${bindir}/max69xx-check
}

FILES:${PN} += "${bindir}/max69xx-check"
