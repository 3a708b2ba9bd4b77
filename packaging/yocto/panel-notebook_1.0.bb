# SPDX-License-Identifier: GPL-2.0-only
#
# Not built: Yocto 4.0, 5.0 and 6.0 have only parsed, fetched and unpacked it.
#
# Copy it into your layer, give the kernel the options that
# Documentation/install.md lists, and add this to local.conf:
#
#   PANEL_NOTEBOOK_CLONE = "/path/to/panel-notebook"
#   IMAGE_INSTALL:append = " panel-notebook"

SUMMARY = "DRM driver for AUO and IVO notebook panels"
LICENSE = "GPL-2.0-only"
LIC_FILES_CHKSUM = "file://LICENSE;md5=b234ee4d69f5fce4486a80fdaf4a4263"

# Set PANEL_NOTEBOOK_CLONE to a clone's absolute path, and SRCREV to a commit.
SRC_URI = "git://${PANEL_NOTEBOOK_CLONE};protocol=file;branch=main;destsuffix=${BPN}"
SRCREV ?= "${AUTOREV}"
# Yocto 4.0 needs SRCPV to add the commit. Later releases go by the "+git".
PV = "1.0+git${SRCPV}"
# Releases before 5.1 have no UNPACKDIR.
S = "${@d.getVar('UNPACKDIR') or d.getVar('WORKDIR')}/${BPN}"

inherit module

do_install:append() {
	install -D -m 755 ${S}/scripts/capture ${D}${bindir}/panel-capture
	sed -i "s/^VERSION=$/VERSION=$(${S}/packaging/version | cut -d' ' -f1)/" \
		${D}${bindir}/panel-capture
}

FILES:${PN} += "${bindir}/panel-capture"
