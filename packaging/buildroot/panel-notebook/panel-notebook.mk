# SPDX-License-Identifier: GPL-2.0-only
#
# Buildroot takes the package's name from this folder's. No image has been booted.

PANEL_NOTEBOOK_VERSION = 1.0
PANEL_NOTEBOOK_SITE = $(BR2_EXTERNAL_PANEL_NOTEBOOK_PATH)/../..
PANEL_NOTEBOOK_SITE_METHOD = local
PANEL_NOTEBOOK_LICENSE = GPL-2.0
PANEL_NOTEBOOK_LICENSE_FILES = LICENSE
# Buildroot's copy has no .git, so ask the checkout.
PANEL_NOTEBOOK_FULL_VERSION = $(firstword $(shell $(PANEL_NOTEBOOK_SITE)/packaging/version))
PANEL_NOTEBOOK_MODULE_MAKE_OPTS = NOTEBOOK_VERSION=$(PANEL_NOTEBOOK_FULL_VERSION)

# DRM_PANEL_LVDS brings the options that have no prompt. A node's rails are
# fixed regulators, and the status file is in debugfs.
define PANEL_NOTEBOOK_LINUX_CONFIG_FIXUPS
	$(call KCONFIG_ENABLE_OPT,CONFIG_DRM)
	$(call KCONFIG_ENABLE_OPT,CONFIG_DRM_PANEL)
	$(call KCONFIG_ENABLE_OPT,CONFIG_DRM_PANEL_LVDS)
	$(call KCONFIG_ENABLE_OPT,CONFIG_BACKLIGHT_CLASS_DEVICE)
	$(call KCONFIG_ENABLE_OPT,CONFIG_GPIOLIB)
	$(call KCONFIG_ENABLE_OPT,CONFIG_PWM)
	$(call KCONFIG_ENABLE_OPT,CONFIG_REGULATOR)
	$(call KCONFIG_ENABLE_OPT,CONFIG_REGULATOR_FIXED_VOLTAGE)
	$(call KCONFIG_ENABLE_OPT,CONFIG_DEBUG_FS)
endef

define PANEL_NOTEBOOK_INSTALL_TARGET_CMDS
	$(INSTALL) -D -m 755 $(@D)/scripts/capture $(TARGET_DIR)/usr/bin/panel-capture
	$(SED) 's/^VERSION=$$/VERSION=$(PANEL_NOTEBOOK_FULL_VERSION)/' \
		$(TARGET_DIR)/usr/bin/panel-capture
endef

$(eval $(kernel-module))
$(eval $(generic-package))
