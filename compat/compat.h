/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The newest kernel's interfaces, on a kernel that lacks them. The out-of-tree
 * build includes this ahead of every source file; features.mk sets HAVE_*.
 */

#ifndef _NOTEBOOK_COMPAT_H_
#define _NOTEBOOK_COMPAT_H_

#include <linux/backlight.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/hrtimer.h>
#include <linux/i2c.h>
#include <linux/pwm.h>
#include <linux/regulator/consumer.h>
#include <linux/slab.h>

#include <drm/display/drm_dp_aux_bus.h>
#include <drm/display/drm_dp_helper.h>
#include <drm/drm_edid.h>
#include <drm/drm_of.h>
#include <drm/drm_panel.h>

#ifndef BACKLIGHT_POWER_ON
#define BACKLIGHT_POWER_ON	FB_BLANK_UNBLANK
#endif

#ifndef HAVE_PWM_APPLY_MIGHT_SLEEP
#define pwm_apply_might_sleep	pwm_apply_state
#endif

#ifndef HAVE_PWM_GET_STATE_HW
static inline int pwm_get_state_hw(struct pwm_device *pwm, struct pwm_state *state)
{
	if (!pwm->chip->ops->get_state)
		return -EOPNOTSUPP;

	return pwm->chip->ops->get_state(pwm->chip, pwm, state);
}
#endif

#ifndef kzalloc_obj
#define kzalloc_obj(object)	kzalloc(sizeof(object), GFP_KERNEL)
#endif

#ifndef HAVE_OF_REGULATOR_GET
static inline void compat_free_device(struct device *dev)
{
	kfree(dev);
}

static inline void compat_unregister_device(void *dev)
{
	device_unregister(dev);
}

/* Only a device can ask for a supply, so a child of ours borrows the other node. */
static inline struct regulator *devm_of_regulator_get_optional(struct device *dev,
							       struct device_node *np,
							       const char *name)
{
	struct device *child;
	int ret;

	if (np == dev->of_node)
		return devm_regulator_get_optional(dev, name);

	child = kzalloc_obj(*child);
	if (!child)
		return ERR_PTR(-ENOMEM);

	device_initialize(child);
	child->parent = dev;
	child->of_node = np;
	child->release = compat_free_device;
	ret = dev_set_name(child, "%s-%pOFn", dev_name(dev), np) ?: device_add(child);
	if (ret) {
		put_device(child);
		return ERR_PTR(ret);
	}

	ret = devm_add_action_or_reset(dev, compat_unregister_device, child);

	return ret ? ERR_PTR(ret) : devm_regulator_get_optional(child, name);
}
#endif

#ifndef HAVE_DRM_OF_ORIENTATION
#define drm_of_get_panel_orientation	of_drm_get_panel_orientation
#endif

#ifndef HAVE_GET_DEV_FROM_FWNODE
/* Where it is a macro, it cannot take the NULL of a kernel without OF. */
#undef get_dev_from_fwnode
static inline struct device *get_dev_from_fwnode(struct fwnode_handle *fwnode)
{
	return get_device(fwnode->dev);
}
#endif

#ifndef HAVE_GPIO_SET_ERROR
/* Setting the direction is the one way to write a GPIO that reports an error. */
#define gpiod_set_value_cansleep	gpiod_direction_output
#endif

#ifndef HAVE_HRTIMER_SETUP
static inline void hrtimer_setup(struct hrtimer *timer,
				 enum hrtimer_restart (*function)(struct hrtimer *timer),
				 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#endif

#ifndef devm_drm_panel_alloc
static inline void *compat_panel_alloc(struct device *dev, size_t size, size_t offset,
				       const struct drm_panel_funcs *funcs, int connector_type)
{
	void *outer = devm_kzalloc(dev, size, GFP_KERNEL);

	if (!outer)
		return ERR_PTR(-ENOMEM);

	drm_panel_init(outer + offset, dev, funcs, connector_type);

	return outer;
}

#define devm_drm_panel_alloc(dev, type, member, ...) \
	compat_panel_alloc(dev, sizeof(type), offsetof(type, member), __VA_ARGS__)
#endif

#ifndef HAVE_DEVM_DRM_PANEL_ADD
static inline void compat_panel_remove(void *panel)
{
	drm_panel_remove(panel);
}

static inline int devm_drm_panel_add(struct device *dev, struct drm_panel *panel)
{
	drm_panel_add(panel);

	return devm_add_action_or_reset(dev, compat_panel_remove, panel);
}
#endif

/* Holding the module comes with adding the panel, so that the driver need not know of it. */
int compat_hold_module(struct device *dev);

static inline int compat_hold_and_add_panel(struct device *dev, struct drm_panel *panel)
{
	return compat_hold_module(dev) ?: devm_drm_panel_add(dev, panel);
}

#define devm_drm_panel_add	compat_hold_and_add_panel

#ifndef HAVE_PANEL_ENABLED_FOLLOWER
/* In place of notebook_host.h, whose members the panel lacks. */
#define _NOTEBOOK_HOST_H_

static inline void notebook_prepare_bridge_first(struct drm_panel *panel)
{
#ifdef HAVE_PREPARE_PREV_FIRST
	panel->prepare_prev_first = true;
#else
	dev_warn(panel->dev, "prepare_prev_first: ignored, it needs Linux 6.3\n");
#endif
}

static inline bool notebook_follower_needs_light(struct drm_panel *panel)
{
	return false;
}
#endif

#ifndef HAVE_EDID_BASE_BLOCK
/* Returns only what is valid and has no extension. */
static inline const struct drm_edid *drm_edid_read_base_block(struct i2c_adapter *adapter)
{
	struct edid edid;
	u8 offset = 0;
	struct i2c_msg msgs[] = {
		{ .addr = DDC_ADDR, .len = 1, .buf = &offset },
		{ .addr = DDC_ADDR, .flags = I2C_M_RD, .len = sizeof(edid), .buf = (u8 *)&edid },
	};

	if (i2c_transfer(adapter, msgs, ARRAY_SIZE(msgs)) != ARRAY_SIZE(msgs) ||
	    edid.extensions || !drm_edid_is_valid(&edid))
		return NULL;

	return drm_edid_alloc(&edid, sizeof(edid));
}

#define drm_edid_valid(edid)	(!!(edid))
#endif

#ifndef HAVE_EDID_ADD_MODES
/* drm_edid_connector_update() has added them already. */
static inline int drm_edid_connector_add_modes(struct drm_connector *connector)
{
	return 0;
}
#endif

#ifndef HAVE_EDID_PRODUCT_ID
struct drm_edid_product_id {
	__be16 manufacturer_name;
};

static inline void drm_edid_get_product_id(const struct drm_edid *edid,
					   struct drm_edid_product_id *id)
{
	memcpy(id, drm_edid_raw(edid)->mfg_id, sizeof(*id));
}
#endif

/* A module cannot select the AUX bus. Without it, eDP panels bind as plain nodes only. */
#if !IS_ENABLED(CONFIG_DRM_DISPLAY_DP_AUX_BUS) && !IS_ENABLED(CONFIG_DRM_DP_AUX_BUS)
static inline int compat_no_aux_bus(const void *driver)
{
	return 0;
}

static inline ssize_t compat_no_dpcd(struct drm_dp_aux *aux, unsigned int offset, void *buffer,
				     size_t size)
{
	return -ENODEV;
}

#undef dp_aux_dp_driver_register
#define dp_aux_dp_driver_register	compat_no_aux_bus
#define dp_aux_dp_driver_unregister	compat_no_aux_bus
#define drm_dp_dpcd_read		compat_no_dpcd
#undef HAVE_DPCD_SET_POWERED
#endif

#if !defined(HAVE_DPCD_SET_POWERED) || !IS_ENABLED(CONFIG_DRM_DISPLAY_DP_HELPER)
static inline void compat_dpcd_set_powered(struct drm_dp_aux *aux, bool powered)
{
}

#define drm_dp_dpcd_set_powered		compat_dpcd_set_powered
#endif

#endif /* _NOTEBOOK_COMPAT_H_ */
