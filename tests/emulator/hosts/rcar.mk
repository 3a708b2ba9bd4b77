# SPDX-License-Identifier: GPL-2.0-only
#
# The R-Car's drivers in Linux 6.12, which Debian does not build, and their model.

obj-m += host_rcar.o kernel/rcar_lvds.o rcar-du-drm.o
rcar-du-drm-y := $(addprefix kernel/rcar_du_, \
	crtc.o drv.o encoder.o group.o kms.o plane.o vsp.o writeback.o)

ccflags-y += -DCONFIG_DRM_RCAR_LVDS=1 -DCONFIG_DRM_RCAR_VSP=1 -DCONFIG_DRM_RCAR_WRITEBACK=1
CFLAGS_kernel/rcar_lvds.o := -include $(src)/host_rcar.h

KBUILD_EXTRA_SYMBOLS := $(src)/socs.symvers
