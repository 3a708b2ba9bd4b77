# SPDX-License-Identifier: GPL-2.0-only
#
# As features.mk, for what only the emulated board's modules use.

ccflags-y += \
	$(call feature,DRM_DRIVER_DATE,drm/drm_drv.h,char \*date;) \
	$(call feature,GPIO_CHIP_SET_ERROR,linux/gpio/driver.h,int\s+\(\*set\)) \
	$(call feature,PWMCHIP_ALLOC,linux/pwm.h,\<devm_pwmchip_alloc\>)

ccflags-y += -include $(compat)/board.h
