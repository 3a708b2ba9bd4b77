# SPDX-License-Identifier: GPL-2.0-only
#
# Not built: BitBake has never been run on this recipe.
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
SRC_URI = "git://${PANEL_NOTEBOOK_CLONE};protocol=file;branch=main;destsuffix=${BP}"
SRCREV ?= "${AUTOREV}"

inherit module
