# SPDX-License-Identifier: GPL-2.0-only
"""The Debian root in which the tests install the driver."""

# The root is the host's architecture, and builds for the arm64 kernel with cross tools.
PACKAGES = ("binutils-multiarch ccache dkms dracut-core gcc-12-aarch64-linux-gnu "
            "gcc-aarch64-linux-gnu git initramfs-tools libelf1 make pahole xz-utils").split()
