/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _NOTEBOOK_TIMING_H_
#define _NOTEBOOK_TIMING_H_

#include <drm/drm_modes.h>

/**
 * struct notebook_timing - the picture that the panel asks of its host
 * @desc: the panel
 * @full: the limits of its timing
 * @mode: the preferred mode, which is the panel's own or that of panel-timing
 * @bpc: the bits of each colour, which an EDID may raise
 * @bus_format: the format on the link
 * @orientation: how the panel is mounted
 *
 * It outlasts the binding, because a host may still ask for the modes. The lock
 * of the modes, in notebook_drv.c, protects it.
 */
struct notebook_timing {
	const struct notebook_desc *desc;
	const struct notebook_full_desc *full;
	struct drm_display_mode mode;
	unsigned int bpc;
	u32 bus_format;
	enum drm_panel_orientation orientation;
};

struct notebook_board;

void notebook_timing_get(struct notebook_timing *timing, const struct notebook_board *board,
			 int *error);
bool notebook_timing_allows(const struct notebook_timing *timing,
			    const struct drm_display_mode *mode);
int notebook_timing_add_mode(const struct notebook_timing *timing, struct drm_connector *connector);

#endif /* _NOTEBOOK_TIMING_H_ */
