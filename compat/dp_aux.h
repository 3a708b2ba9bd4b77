/* SPDX-License-Identifier: GPL-2.0-only */
/* As compat.h, for the AUX bus. The emulated board's modules go without it. */

#ifndef _NOTEBOOK_COMPAT_DP_AUX_H_
#define _NOTEBOOK_COMPAT_DP_AUX_H_

#include <drm/display/drm_dp_helper.h>

#ifndef HAVE_DP_AUX_WAIT_HPD
/* Such a kernel's AUX bus, if it has one, is not used. So this only has to compile. */
struct compat_dp_aux {
	struct i2c_adapter ddc;
	int (*wait_hpd_asserted)(struct compat_dp_aux *aux, unsigned long wait_us);
};

#define drm_dp_aux	compat_dp_aux
#endif

#include <drm/display/drm_dp_aux_bus.h>

/* A module cannot select the AUX bus. Without it, eDP panels bind as plain nodes only. */
#if !defined(HAVE_DP_AUX_WAIT_HPD) || \
	(!IS_ENABLED(CONFIG_DRM_DISPLAY_DP_AUX_BUS) && !IS_ENABLED(CONFIG_DRM_DP_AUX_BUS))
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

#endif /* _NOTEBOOK_COMPAT_DP_AUX_H_ */
