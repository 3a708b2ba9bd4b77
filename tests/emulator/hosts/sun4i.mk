# SPDX-License-Identifier: GPL-2.0-only
#
# Allwinner's driver in the newest kernel, whose configuration has no Allwinner SoC.

obj-m += sun4i-drm.o sun4i-tcon.o sun8i-mixer.o
sun4i-drm-y := $(addprefix kernel/sun4i_,drv.o framebuffer.o)
sun4i-tcon-y := $(addprefix kernel/sun4i_,crtc.o lvds.o rgb.o tcon.o tcon_dclk.o)
sun8i-mixer-y := $(addprefix kernel/sun8i_, \
	csc.o mixer.o ui_layer.o ui_scaler.o vi_layer.o vi_scaler.o)
