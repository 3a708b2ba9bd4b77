/* SPDX-License-Identifier: GPL-2.0-only */
/* Uses the members of struct drm_panel that older kernels lack. */

#ifndef _NOTEBOOK_NEW_KERNEL_H_
#define _NOTEBOOK_NEW_KERNEL_H_

#include <drm/drm_panel.h>

static inline void notebook_prepare_bridge_first(struct drm_panel *panel)
{
	panel->prepare_prev_first = true;
}

/* As soon as enable returns, the DRM core tells such a follower that the backlight is on. */
static inline bool notebook_follower_needs_light(struct drm_panel *panel)
{
	struct drm_panel_follower *follower;

	list_for_each_entry(follower, &panel->followers, list)
		if (follower->funcs->panel_enabled)
			return true;

	return false;
}

#endif /* _NOTEBOOK_NEW_KERNEL_H_ */
