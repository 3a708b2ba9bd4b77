/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The Raspberry Pi's kernel names a panel's backlight after its connector, and
 * its desktop finds it by that. The kernel looks in &drm_panel.backlight, which
 * this driver leaves empty, so the name is set when the modes are asked for.
 * The tests see the call only with a stand-in for the Pi's function.
 */

#ifndef _NOTEBOOK_COMPAT_DISPLAY_NAME_H_
#define _NOTEBOOK_COMPAT_DISPLAY_NAME_H_

#include <linux/backlight.h>
#include <linux/of.h>

#include <drm/drm_connector.h>
#include <drm/drm_panel.h>

#ifdef HAVE_BACKLIGHT_DISPLAY_NAME
/* All of the driver's panels have the same functions. */
static const struct drm_panel_funcs *compat_driver_funcs __maybe_unused;

static inline int compat_name_and_get_modes(struct drm_panel *panel,
					    struct drm_connector *connector)
{
	struct device_node *named = of_parse_phandle(panel->dev->of_node, "backlight", 0);
	struct backlight_device *backlight = of_find_backlight_by_node(panel->dev->of_node);

	if (!backlight && named)
		backlight = of_find_backlight_by_node(named);
	of_node_put(named);

	if (backlight) {
		backlight_set_display_name(backlight, connector->name);
		put_device(&backlight->dev);
	}

	return compat_driver_funcs->get_modes(panel, connector);
}

static inline void compat_name_backlight(struct drm_panel *panel)
{
	static struct drm_panel_funcs funcs;
	struct drm_panel_funcs naming = *panel->funcs;

	naming.get_modes = compat_name_and_get_modes;
	compat_driver_funcs = panel->funcs;
	funcs = naming;
	panel->funcs = &funcs;
}
#else
static inline void compat_name_backlight(struct drm_panel *panel)
{
}
#endif

#endif /* _NOTEBOOK_COMPAT_DISPLAY_NAME_H_ */
