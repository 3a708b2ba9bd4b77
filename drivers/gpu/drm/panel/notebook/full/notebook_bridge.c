// SPDX-License-Identifier: GPL-2.0-only
/*
 * Some hosts start their video with the CRTC, before they call the panel. They
 * get this bridge in place of the panel, because a bridge's mode_set comes first.
 *
 * A host looks for a panel before it looks for a bridge. So the panel is listed
 * only while the bridge is attached, which is when a follower can find it.
 */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_bridge.h>
#include <drm/drm_panel.h>

#include "notebook_bridge.h"

/**
 * struct notebook_bridge - the bridge in front of a panel
 * @base: the DRM bridge
 * @panel: the panel
 * @panel_bridge: the kernel's own bridge for @panel, which makes the usual calls
 * @listed: @panel has been added to the kernel's list
 */
struct notebook_bridge {
	struct drm_bridge base;
	struct drm_panel *panel;
	struct drm_bridge *panel_bridge;
	bool listed;
};

#define to_notebook_bridge(bridge)	container_of(bridge, struct notebook_bridge, base)

static int notebook_bridge_attach(struct drm_bridge *bridge, struct drm_encoder *encoder,
				  enum drm_bridge_attach_flags flags)
{
	struct notebook_bridge *early = to_notebook_bridge(bridge);
	/* Pairs with the store in notebook_bridge_add(), which may still be running. */
	struct drm_bridge *next = smp_load_acquire(&early->panel_bridge);
	int ret;

	if (!next)
		return -EPROBE_DEFER;

	ret = drm_bridge_attach(bridge->encoder, next, bridge, flags);
	if (ret)
		return ret;

	/* The host may still set a mode after the driver has been unbound. */
	drm_panel_get(early->panel);
	drm_panel_add(early->panel);
	early->listed = true;

	return 0;
}

static void notebook_bridge_unlist(void *data)
{
	struct notebook_bridge *early = data;

	if (early->listed)
		drm_panel_remove(early->panel);
	early->listed = false;
}

static void notebook_bridge_detach(struct drm_bridge *bridge)
{
	struct notebook_bridge *early = to_notebook_bridge(bridge);

	notebook_bridge_unlist(early);
	drm_panel_put(early->panel);
}

/* DPMS alone would start the CRTC without a mode_set. */
static int notebook_bridge_check(struct drm_bridge *bridge, struct drm_bridge_state *state,
				 struct drm_crtc_state *crtc, struct drm_connector_state *connector)
{
	if (crtc->active && drm_atomic_crtc_needs_modeset(crtc))
		crtc->mode_changed = true;

	return 0;
}

/* This goes round the DRM core, which would warn when the panel's bridge prepares it again. */
static void notebook_bridge_mode_set(struct drm_bridge *bridge, const struct drm_display_mode *mode,
				     const struct drm_display_mode *adjusted)
{
	struct drm_panel *panel = to_notebook_bridge(bridge)->panel;

	if (bridge->encoder->crtc->state->active)
		panel->funcs->prepare(panel);
}

static const struct drm_bridge_funcs notebook_bridge_funcs = {
	.attach = notebook_bridge_attach,
	.detach = notebook_bridge_detach,
	.mode_set = notebook_bridge_mode_set,
	.atomic_check = notebook_bridge_check,
	.atomic_create_state = drm_atomic_helper_bridge_create_state,
	.atomic_duplicate_state = drm_atomic_helper_bridge_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_bridge_destroy_state,
	.atomic_get_input_bus_fmts = drm_atomic_helper_bridge_propagate_bus_fmt,
};

/* Takes the place of devm_drm_panel_add(). */
int notebook_bridge_add(struct drm_panel *panel)
{
	struct device *dev = panel->dev;
	struct notebook_bridge *early;
	struct drm_bridge *next;
	int ret;

	early = devm_drm_bridge_alloc(dev, struct notebook_bridge, base, &notebook_bridge_funcs);
	if (IS_ERR(early))
		return PTR_ERR(early);

	/* Both bridges have the panel's node, and a host finds the one that was added first. */
	early->panel = panel;
	early->base.of_node = dev->of_node;
	ret = devm_drm_bridge_add(dev, &early->base);
	if (ret)
		return ret;

	next = devm_drm_panel_bridge_add(dev, panel);
	ret = PTR_ERR_OR_ZERO(next) ?: devm_add_action(dev, notebook_bridge_unlist, early);
	if (ret)
		return ret;

	/* Pairs with the load in notebook_bridge_attach(). */
	smp_store_release(&early->panel_bridge, next);

	return 0;
}
