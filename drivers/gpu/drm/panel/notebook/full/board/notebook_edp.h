/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _NOTEBOOK_EDP_H_
#define _NOTEBOOK_EDP_H_

#include <linux/ktime.h>

struct device;
struct drm_dp_aux;

/**
 * struct notebook_edp - how an eDP panel can tell that it is ready
 * @aux: the AUX channel if the panel is on an AUX bus, or NULL
 * @hpd_gpio: the GPIO that HPD is wired to, or NULL
 * @no_hpd: HPD is not wired at all
 * @false_hpd: the controller reports HPD too early, and logs an error if AUX is polled
 *
 * It is empty for an LVDS panel. It is constant after probe.
 */
struct notebook_edp {
	struct drm_dp_aux *aux;
	struct gpio_desc *hpd_gpio;
	bool no_hpd;
	bool false_hpd;
};

int notebook_edp_get(struct notebook_edp *edp, struct device *dev, bool false_hpd);
int notebook_edp_wait_hpd(const struct notebook_edp *edp, ktime_t vdd_on_time, u32 max_us);
void notebook_edp_tell_controller(const struct notebook_edp *edp);
const char *notebook_edp_describe(const struct notebook_edp *edp);

#endif /* _NOTEBOOK_EDP_H_ */
