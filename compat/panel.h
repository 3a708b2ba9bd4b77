/* SPDX-License-Identifier: GPL-2.0-only */
/* Panels, and their properties in the devicetree. */

#ifndef _NOTEBOOK_COMPAT_PANEL_H_
#define _NOTEBOOK_COMPAT_PANEL_H_

#include <linux/device.h>
#include <linux/media-bus-format.h>
#include <linux/of.h>

#include <drm/drm_of.h>
#include <drm/drm_panel.h>

#ifndef MEDIA_BUS_FMT_BGR666_1X18
#define MEDIA_BUS_FMT_RGB565_1X24_CPADHI	0x1022
#define MEDIA_BUS_FMT_BGR666_1X18		0x1023
#define MEDIA_BUS_FMT_BGR666_1X24_CPADHI	0x1024
#endif

#ifndef HAVE_DRM_OF_ORIENTATION
#define drm_of_get_panel_orientation	of_drm_get_panel_orientation
#endif

#ifdef HAVE_BACKLIGHT_DISPLAY_NAME
#define notebook_set_display_name	backlight_set_display_name
#endif

#ifndef HAVE_LVDS_DATA_MAPPING
static inline int drm_of_lvds_get_data_mapping(const struct device_node *np)
{
	const char *name;

	if (of_property_read_string(np, "data-mapping", &name))
		return -ENODEV;

	return !strcmp(name, "jeida-18") ? MEDIA_BUS_FMT_RGB666_1X7X3_SPWG :
	       !strcmp(name, "jeida-24") ? MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA :
	       !strcmp(name, "vesa-24") ? MEDIA_BUS_FMT_RGB888_1X7X4_SPWG : -EINVAL;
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

#ifndef HAVE_PANEL_GET
#define drm_panel_get(panel)	((void)(panel))
#define drm_panel_put(panel)	((void)(panel))
#endif

#ifndef HAVE_PANEL_GET_ORIENTATION
/* The driver fills in these, and the core gets those that it knows. */
struct compat_panel_funcs {
	int (*prepare)(struct drm_panel *panel);
	int (*enable)(struct drm_panel *panel);
	int (*disable)(struct drm_panel *panel);
	int (*unprepare)(struct drm_panel *panel);
	int (*get_modes)(struct drm_panel *panel, struct drm_connector *connector);
	enum drm_panel_orientation (*get_orientation)(struct drm_panel *panel);
};

static inline void *compat_old_panel_alloc(struct device *dev, size_t size, size_t offset,
					   const struct compat_panel_funcs *all, int connector_type)
{
	struct drm_panel_funcs *known = devm_kzalloc(dev, sizeof(*known), GFP_KERNEL);

	if (!known)
		return ERR_PTR(-ENOMEM);

	known->prepare = all->prepare;
	known->enable = all->enable;
	known->disable = all->disable;
	known->unprepare = all->unprepare;
	known->get_modes = all->get_modes;

	return compat_panel_alloc(dev, size, offset, known, connector_type);
}

#define compat_panel_alloc	compat_old_panel_alloc
#define drm_panel_funcs		compat_panel_funcs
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

#ifndef HAVE_PANEL_ENABLED_FOLLOWER
/* In place of notebook_new_kernel.h, whose members the panel lacks. */
#define _NOTEBOOK_NEW_KERNEL_H_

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

#endif /* _NOTEBOOK_COMPAT_PANEL_H_ */
