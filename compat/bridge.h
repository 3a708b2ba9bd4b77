/* SPDX-License-Identifier: GPL-2.0-only */
/* Bridges. These are macros where they can be, as few files need drm_bridge.h. */

#ifndef _NOTEBOOK_COMPAT_BRIDGE_H_
#define _NOTEBOOK_COMPAT_BRIDGE_H_

#include <linux/device.h>

#ifndef CONFIG_OF
/* An older bridge then has no node. No panel can bind, so Kbuild leaves the driver's out. */
#define _NOTEBOOK_BRIDGE_H_
#define notebook_bridge_add(...)	(-ENODEV)
#endif

#ifndef HAVE_BRIDGE_ATTACH_ENCODER
/* This takes the encoder out of the parameters of the driver's attach function. */
#define notebook_bridge_attach(bridge, encoder, flags)	notebook_bridge_attach(bridge, flags)
#endif

#ifndef HAVE_BRIDGE_CREATE_STATE
#define atomic_create_state			atomic_reset
#define drm_atomic_helper_bridge_create_state	drm_atomic_helper_bridge_reset
#endif

#ifndef HAVE_DEVM_DRM_BRIDGE_ALLOC
#define devm_drm_bridge_alloc(dev, type, member, bridge_funcs) ({ \
	typeof(type) *outer = devm_kzalloc(dev, sizeof(*outer), GFP_KERNEL); \
	if (outer) \
		outer->member.funcs = (bridge_funcs); \
	outer ?: ERR_PTR(-ENOMEM); \
})
#endif

#ifndef HAVE_DEVM_DRM_BRIDGE_ADD
#include <drm/drm_bridge.h>

static inline void compat_bridge_remove(void *bridge)
{
	drm_bridge_remove(bridge);
}

static inline int devm_drm_bridge_add(struct device *dev, struct drm_bridge *bridge)
{
	drm_bridge_add(bridge);

	return devm_add_action_or_reset(dev, compat_bridge_remove, bridge);
}
#endif

#endif /* _NOTEBOOK_COMPAT_BRIDGE_H_ */
