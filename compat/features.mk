# SPDX-License-Identifier: GPL-2.0-only
#
# Finds out which of the newest kernel's interfaces this one has. Stable trees
# and vendors backport them, so a version number would mislead. The headers are
# asked, because Module.symvers is missing after modules_prepare.

# $(call feature,NAME,header,pattern) defines HAVE_NAME if the header matches.
feature = $(shell grep -qsE '$(3)' $(srctree)/include/$(2) && echo -DHAVE_$(1))

features := \
	$(call feature,BACKLIGHT_DISPLAY_NAME,linux/backlight.h,\<backlight_set_display_name\>) \
	$(call feature,BACKLIGHT_FB_BLANK,linux/backlight.h,int fb_blank;) \
	$(call feature,BRIDGE_ATTACH_ENCODER,drm/drm_bridge.h,\*attach\>.*struct drm_encoder) \
	$(call feature,BRIDGE_CREATE_STATE,drm/drm_bridge.h,\*atomic_create_state\>) \
	$(call feature,DEVM_DRM_BRIDGE_ADD,drm/drm_bridge.h,\<devm_drm_bridge_add\>) \
	$(call feature,DEVM_DRM_BRIDGE_ALLOC,drm/drm_bridge.h,\<devm_drm_bridge_alloc\>) \
	$(call feature,DEVM_DRM_PANEL_ADD,drm/drm_panel.h,\<devm_drm_panel_add\>) \
	$(call feature,DPCD_SET_POWERED,drm/display/drm_dp_helper.h,\<drm_dp_dpcd_set_powered\>) \
	$(call feature,DP_AUX_WAIT_HPD,drm/display/drm_dp_helper.h,\*wait_hpd_asserted\>) \
	$(call feature,DP_FOLDER,drm/dp/drm_dp_helper.h,.) \
	$(call feature,DRM_OF_ORIENTATION,drm/drm_of.h,\<drm_of_get_panel_orientation\>) \
	$(call feature,EDID_ADD_MODES,drm/drm_edid.h,\<drm_edid_connector_add_modes\>) \
	$(call feature,EDID_BASE_BLOCK,drm/drm_edid.h,\<drm_edid_read_base_block\>) \
	$(call feature,EDID_DECODE_MFG_ID,drm/drm_edid.h,\<drm_edid_decode_mfg_id\>) \
	$(call feature,EDID_PRODUCT_ID,drm/drm_edid.h,\<drm_edid_get_product_id\>) \
	$(call feature,EDID_RAW,drm/drm_edid.h,\<drm_edid_raw\>) \
	$(call feature,GET_DEV_FROM_FWNODE,linux/device.h,\<get_dev_from_fwnode\>) \
	$(call feature,GPIO_SET_ERROR,linux/gpio/consumer.h,^int gpiod_set_value_cansleep\>) \
	$(call feature,HRTIMER_SETUP,linux/hrtimer.h,void hrtimer_setup\>) \
	$(call feature,LVDS_DATA_MAPPING,drm/drm_of.h,\<drm_of_lvds_get_data_mapping\>) \
	$(call feature,MIXED_MINMAX,linux/minmax.h,\<__types_ok\>) \
	$(call feature,OF_NODE_FREE,linux/of.h,DEFINE_FREE.device_node) \
	$(call feature,OF_PROPERTY_PRESENT,linux/of.h,\<of_property_present\>) \
	$(call feature,OF_REGULATOR_GET,linux/regulator/consumer.h,\<devm_of_regulator_get_optional\>) \
	$(call feature,PANEL_ENABLED_FOLLOWER,drm/drm_panel.h,\*panel_enabled\>) \
	$(call feature,PANEL_GET,drm/drm_panel.h,\<drm_panel_get\>) \
	$(call feature,PANEL_GET_ORIENTATION,drm/drm_panel.h,\*get_orientation\>) \
	$(call feature,PREPARE_PREV_FIRST,drm/drm_panel.h,bool prepare_prev_first;) \
	$(call feature,PWM_APPLY_MIGHT_SLEEP,linux/pwm.h,^int pwm_apply_might_sleep\>) \
	$(call feature,PWM_GET_STATE_ERROR,linux/pwm.h,int \(\*get_state\)) \
	$(call feature,PWM_GET_STATE_HW,linux/pwm.h,^int pwm_get_state_hw\>) \
	$(call feature,REGULATOR_LAST_OFF,linux/regulator/driver.h,ktime_t last_off;) \
	$(call feature,SEQ_ESCAPE_MEM,linux/seq_file.h,\<seq_escape_mem\>)

# The kernel's own headers are searched first.
ccflags-y += $(features) -I$(compat)/include -include $(compat)/compat.h

# Before 5.18 kernels were C89, and before 6.5 they had declarations first.
ccflags-y += $(if $(filter -std=gnu89,$(KBUILD_CFLAGS)),-std=gnu11) -Wno-declaration-after-statement
