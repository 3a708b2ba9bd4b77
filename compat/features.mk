# SPDX-License-Identifier: GPL-2.0-only
#
# Finds out which of the newest kernel's interfaces this one has. Stable trees
# and vendors backport them, so a version number would mislead. The headers are
# asked, because Module.symvers is missing after modules_prepare.

# $(call feature,NAME,header,pattern) defines HAVE_NAME if the header matches.
feature = $(shell grep -qsE '$(3)' $(srctree)/include/$(2) && echo -DHAVE_$(1))

features := \
	$(call feature,DEVM_DRM_PANEL_ADD,drm/drm_panel.h,\<devm_drm_panel_add\>) \
	$(call feature,DPCD_SET_POWERED,drm/display/drm_dp_helper.h,\<drm_dp_dpcd_set_powered\>) \
	$(call feature,DRM_OF_ORIENTATION,drm/drm_of.h,\<drm_of_get_panel_orientation\>) \
	$(call feature,EDID_ADD_MODES,drm/drm_edid.h,\<drm_edid_connector_add_modes\>) \
	$(call feature,EDID_BASE_BLOCK,drm/drm_edid.h,\<drm_edid_read_base_block\>) \
	$(call feature,EDID_PRODUCT_ID,drm/drm_edid.h,\<drm_edid_get_product_id\>) \
	$(call feature,GET_DEV_FROM_FWNODE,linux/device.h,\<get_dev_from_fwnode\>) \
	$(call feature,GPIO_SET_ERROR,linux/gpio/consumer.h,^int gpiod_set_value_cansleep\>) \
	$(call feature,HRTIMER_SETUP,linux/hrtimer.h,void hrtimer_setup\>) \
	$(call feature,OF_REGULATOR_GET,linux/regulator/consumer.h,\<devm_of_regulator_get_optional\>) \
	$(call feature,PANEL_ENABLED_FOLLOWER,drm/drm_panel.h,\*panel_enabled\>) \
	$(call feature,PREPARE_PREV_FIRST,drm/drm_panel.h,bool prepare_prev_first;) \
	$(call feature,PWM_APPLY_MIGHT_SLEEP,linux/pwm.h,^int pwm_apply_might_sleep\>) \
	$(call feature,PWM_GET_STATE_HW,linux/pwm.h,^int pwm_get_state_hw\>)

ccflags-y += $(features) -include $(compat)/compat.h
