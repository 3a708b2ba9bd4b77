/* SPDX-License-Identifier: GPL-2.0-only */
/* This header has moved twice. */

#ifndef _NOTEBOOK_COMPAT_DRM_DP_HELPER_H_
#define _NOTEBOOK_COMPAT_DRM_DP_HELPER_H_

#ifdef HAVE_DP_FOLDER
#include <drm/dp/drm_dp_helper.h>
#else
#include <drm/drm_dp_helper.h>
#endif

#endif /* _NOTEBOOK_COMPAT_DRM_DP_HELPER_H_ */
