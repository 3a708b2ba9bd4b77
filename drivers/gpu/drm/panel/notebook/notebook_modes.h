/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _NOTEBOOK_MODES_H_
#define _NOTEBOOK_MODES_H_

#include <drm/drm_connector.h>
#include <drm/drm_modes.h>

struct drm_edid;
struct i2c_adapter;
struct notebook_desc;

/**
 * struct notebook_modes - what a panel tells its connector
 * @dev: the panel
 * @desc: its facts
 * @preferred: the fixed mode, or the devicetree's
 * @orientation: how it is mounted
 * @ddc: where its EDID can be read, or NULL
 * @edid: NULL until a read succeeds, and then kept. It is set under the DRM
 *	device's mode_config.mutex; other readers need acquire semantics.
 */
struct notebook_modes {
	struct device *dev;
	const struct notebook_desc *desc;
	struct drm_display_mode preferred;
	enum drm_panel_orientation orientation;
	struct i2c_adapter *ddc;
	const struct drm_edid *edid;
};

int notebook_modes_init(struct notebook_modes *modes, struct device *dev,
			const struct notebook_desc *desc, struct i2c_adapter *aux_ddc);
int notebook_modes_add(struct notebook_modes *modes, struct drm_connector *connector,
		       bool try_ddc);

#endif /* _NOTEBOOK_MODES_H_ */
