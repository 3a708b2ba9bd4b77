/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _NOTEBOOK_BRIDGE_H_
#define _NOTEBOOK_BRIDGE_H_

struct drm_panel;

int notebook_bridge_add(struct drm_panel *panel);

#endif /* _NOTEBOOK_BRIDGE_H_ */
