// SPDX-License-Identifier: GPL-2.0-only
/* Waits until an eDP panel that has power is ready for the link. */

#include <linux/gpio/consumer.h>
#include <linux/iopoll.h>
#include <linux/of.h>
#include <linux/platform_device.h>

#include <drm/display/drm_dp_aux_bus.h>
#include <drm/display/drm_dp_helper.h>

#include "notebook_edp.h"
#include "notebook_wait.h"

#define POLL_US		500
/* This is short, because some controllers always sleep for all the time that they are given. */
#define DEBOUNCE_US	1000

int notebook_edp_get(struct notebook_edp *edp, struct device *dev, bool false_hpd)
{
	if (!dev_is_platform(dev))
		edp->aux = container_of(dev, struct dp_aux_ep_device, dev)->aux;

	edp->false_hpd = false_hpd;
	edp->no_hpd = of_property_read_bool(dev->of_node, "no-hpd");
	if (edp->no_hpd)
		return 0;

	edp->hpd_gpio = devm_gpiod_get_optional(dev, "hpd", GPIOD_IN);
	if (IS_ERR(edp->hpd_gpio))
		return dev_err_probe(dev, PTR_ERR(edp->hpd_gpio),
				     "hpd-gpios: cannot get the GPIO\n");

	return 0;
}

static bool notebook_edp_controller_waits(const struct notebook_edp *edp)
{
	return edp->aux && edp->aux->wait_hpd_asserted && !edp->hpd_gpio && !edp->no_hpd &&
	       !edp->false_hpd;
}

static bool notebook_edp_answers(struct drm_dp_aux *aux)
{
	u8 revision;

	return drm_dp_dpcd_read(aux, DP_DPCD_REV, &revision, 1) == 1;
}

/*
 * Some controllers read the link's capabilities in their own wait for HPD, and nowhere
 * else. So that wait is called even if the driver has no use for it.
 */
void notebook_edp_tell_controller(const struct notebook_edp *edp)
{
	if (edp->aux && edp->aux->wait_hpd_asserted)
		edp->aux->wait_hpd_asserted(edp->aux, DEBOUNCE_US);
}

/**
 * notebook_edp_wait_hpd() - wait until the panel is ready
 * @edp: the ways to find that out
 * @vdd_on_time: when VDD went on
 * @max_us: the longest that the panel may take from then
 *
 * Return: 1 if the panel has said that it is ready, 0 if it cannot say so and its
 * time is up, -ETIMEDOUT if HPD has not come, or the error of reading HPD.
 */
int notebook_edp_wait_hpd(const struct notebook_edp *edp, ktime_t vdd_on_time, u32 max_us)
{
	s64 left_us = max_us - ktime_us_delta(ktime_get(), vdd_on_time);
	/* A controller may have just woken up, so it gets a full wait even if the time is up. */
	unsigned long timeout_us = left_us > 0 ? left_us + 1 : max_us;
	int ready = 0;

	if (notebook_edp_controller_waits(edp))
		return edp->aux->wait_hpd_asserted(edp->aux, timeout_us) ?: 1;

	if (edp->hpd_gpio) {
		read_poll_timeout(gpiod_get_value_cansleep, ready, ready, POLL_US, timeout_us,
				  false, edp->hpd_gpio);
		if (ready <= 0)
			return ready ?: -ETIMEDOUT;
	} else if (edp->aux && !edp->false_hpd && left_us > 0) {
		/* No answer is no error, as the controller may not have powered AUX yet. */
		read_poll_timeout(notebook_edp_answers, ready, ready, POLL_US, timeout_us, false,
				  edp->aux);
	} else {
		notebook_wait(vdd_on_time, max_us);
	}

	notebook_edp_tell_controller(edp);

	return ready;
}

const char *notebook_edp_describe(const struct notebook_edp *edp)
{
	if (notebook_edp_controller_waits(edp))
		return "controller";
	if (edp->hpd_gpio)
		return "GPIO";

	return edp->aux && !edp->false_hpd ? "not read, AUX is polled" : "not read, full wait";
}
