/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _NOTEBOOK_STATUS_H_
#define _NOTEBOOK_STATUS_H_

struct backlight_device;
struct dentry;
struct notebook_core;
struct notebook_edid;
struct notebook_measure;

/**
 * struct notebook_status - the parts that the status file describes
 * @core: the panel
 * @measure: the verdicts on its last edges
 * @edid: its EDID
 * @backlight: the driver's backlight device, or NULL
 *
 * It is constant after probe.
 */
struct notebook_status {
	struct notebook_core *core;
	const struct notebook_measure *measure;
	const struct notebook_edid *edid;
	const struct backlight_device *backlight;
};

int notebook_status_add(const struct notebook_status *status, struct dentry *root);

#endif /* _NOTEBOOK_STATUS_H_ */
