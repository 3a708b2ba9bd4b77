# SPDX-License-Identifier: GPL-2.0-only
#
# Rockchip's driver in Linux 6.12, which Debian builds without LVDS.

obj-m += rockchipdrm.o
rockchipdrm-y := $(addprefix kernel/rockchip_, \
	drm_drv.o drm_fb.o drm_gem.o drm_vop.o lvds.o vop_reg.o)

ccflags-y += -include $(src)/rockchip_config.h
