/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _NOTEBOOK_TIMING_H_
#define _NOTEBOOK_TIMING_H_

#include <linux/types.h>

struct device;
struct display_timing;
struct drm_display_mode;
struct notebook_desc;

bool notebook_timing_allows(const struct notebook_desc *desc, const struct drm_display_mode *mode);
void notebook_timing_override(const struct notebook_desc *desc, struct device *dev,
			      struct drm_display_mode *mode);
void notebook_timing_ranges(const struct notebook_desc *desc, struct display_timing *timing);

#endif /* _NOTEBOOK_TIMING_H_ */
