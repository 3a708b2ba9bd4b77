# SPDX-License-Identifier: GPL-2.0-only
#
# Out of tree, Kconfig cannot select or depend on anything, so say what is
# missing before the compiler or modpost does so less clearly.

needed := DRM DRM_KMS_HELPER DRM_PANEL BACKLIGHT_CLASS_DEVICE GPIOLIB PWM REGULATOR VIDEOMODE_HELPERS
missing := $(strip $(foreach option,$(needed),$(if $(CONFIG_$(option)),,CONFIG_$(option))))

# "make clean" reads this file without the kernel's configuration.
ifdef CONFIG_MODULES
ifeq ($(shell expr $(VERSION) \* 1000 + $(PATCHLEVEL) \< 5010),1)
$(error panel-notebook needs Linux 5.10 or newer, and this kernel is $(VERSION).$(PATCHLEVEL))
endif

ifeq ($(PLAIN)$(shell expr $(VERSION) \* 1000 + $(PATCHLEVEL) \< 6012),11)
$(error PLAIN=1 needs Linux 6.12 or newer, and this kernel is $(VERSION).$(PATCHLEVEL). \
	The full driver, without PLAIN, builds on 5.10 or newer)
endif

ifneq ($(missing),)
$(error panel-notebook needs a kernel with $(missing). Those without a prompt \
	come with CONFIG_DRM_PANEL_LVDS and a display controller's driver)
endif

ifndef CONFIG_OF
$(info note: this kernel lacks CONFIG_OF; panel-notebook builds, but no panel can bind)
endif
endif
