/* SPDX-License-Identifier: GPL-2.0-only */
/* The types of a bus on which no device will appear. */

#ifndef _NOTEBOOK_COMPAT_DRM_DP_AUX_BUS_H_
#define _NOTEBOOK_COMPAT_DRM_DP_AUX_BUS_H_

#include <linux/device.h>

struct drm_dp_aux;

struct dp_aux_ep_device {
	struct device dev;
	struct drm_dp_aux *aux;
};

struct dp_aux_ep_driver {
	struct device_driver driver;
	int (*probe)(struct dp_aux_ep_device *device);
	void (*shutdown)(struct dp_aux_ep_device *device);
};

#endif /* _NOTEBOOK_COMPAT_DRM_DP_AUX_BUS_H_ */
