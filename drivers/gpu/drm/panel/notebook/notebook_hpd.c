// SPDX-License-Identifier: GPL-2.0-only
/* Waits until an eDP panel that has power is ready for the link. */

#include <linux/gpio/consumer.h>
#include <linux/iopoll.h>

#include <drm/display/drm_dp_helper.h>

#include "notebook.h"

#define POWER_ONS	4
#define POLL_US		500
/* Short, because some controllers always sleep for all of it. */
#define DEBOUNCE_US	1000

int notebook_hpd_get(struct notebook_panel *nb)
{
	if (nb->desc->connector_type != DRM_MODE_CONNECTOR_eDP)
		return nb->aux ? dev_err_probe(nb->dev, -EINVAL,
					       "compatible: the %s is an LVDS panel; move its node out of the aux-bus\n",
					       nb->desc->name) : 0;

	nb->no_hpd = of_property_read_bool(nb->dev->of_node, "no-hpd");
	if (nb->no_hpd)
		return 0;

	nb->hpd_gpio = devm_gpiod_get_optional(nb->dev, "hpd", GPIOD_IN);
	if (IS_ERR(nb->hpd_gpio))
		return dev_err_probe(nb->dev, PTR_ERR(nb->hpd_gpio),
				     "hpd-gpios: cannot get the GPIO\n");

	return 0;
}

/* Some controllers read the link's capabilities in their own wait, and have no link without. */
static void notebook_hpd_tell_controller(struct notebook_panel *nb)
{
	if (nb->aux && nb->aux->wait_hpd_asserted)
		nb->aux->wait_hpd_asserted(nb->aux, DEBOUNCE_US);
}

static bool notebook_aux_answers(struct drm_dp_aux *aux)
{
	u8 revision;

	return drm_dp_dpcd_read(aux, DP_DPCD_REV, &revision, 1) == 1;
}

static int notebook_hpd_wait_once(struct notebook_panel *nb)
{
	u32 max_us = notebook_rules_limits(&nb->rules, EDGE_VDD_ON, EDGE_HPD).max;
	ktime_t deadline = ktime_add_us(nb->rules.last[EDGE_VDD_ON].time, max_us);
	s64 left_us = ktime_us_delta(deadline, ktime_get_boottime());
	/* A controller may have just woken up, however long the panel has had power. */
	unsigned long timeout_us = left_us > 0 ? left_us + 1 : max_us;
	int ready = 0, ret = 0;

	if (nb->hpd_gpio) {
		ret = read_poll_timeout(gpiod_get_value_cansleep, ready, ready, POLL_US,
					timeout_us, false, nb->hpd_gpio);
		ret = ready < 0 ? ready : ret;
	} else if (nb->aux && nb->aux->wait_hpd_asserted && !nb->no_hpd) {
		ret = nb->aux->wait_hpd_asserted(nb->aux, timeout_us);
		ready = true;
	} else if (nb->aux && left_us > 0) {
		/* No answer is no error: the controller's AUX may be off until it is enabled. */
		read_poll_timeout(notebook_aux_answers, ready, ready, POLL_US, timeout_us, false,
				  nb->aux);
	} else {
		notebook_sleep_until(deadline);
	}
	if (ret)
		return ret;

	/* After a wait that ran to its end, HPD's time is unknown, so do not measure it. */
	notebook_record_now(nb, EDGE_HPD, ready && ktime_before(ktime_get_boottime(), deadline));
	if (nb->hpd_gpio || nb->no_hpd)
		notebook_hpd_tell_controller(nb);

	return 0;
}

/* Call with the lock held and the panel powered. Gives it further power-ons if it needs them. */
int notebook_hpd_wait(struct notebook_panel *nb)
{
	unsigned int power_ons = 1;
	int ret;

	if (nb->desc->connector_type != DRM_MODE_CONNECTOR_eDP ||
	    nb->rules.last[EDGE_HPD].time >= nb->rules.last[EDGE_VDD_ON].time)
		return 0;

	/* A panel that shows a picture is ready. */
	if (nb->adopted) {
		notebook_record_now(nb, EDGE_HPD, false);
		notebook_hpd_tell_controller(nb);
		return 0;
	}

	ret = notebook_hpd_wait_once(nb);
	while (ret == -ETIMEDOUT && power_ons < POWER_ONS && nb->pins.wired & NOTEBOOK_POWER_PINS) {
		notebook_power_off(nb);
		ret = notebook_power_on(nb);
		if (ret)
			return ret;

		power_ons++;
		ret = notebook_hpd_wait_once(nb);
	}

	if (ret == -ETIMEDOUT)
		dev_err(nb->dev,
			"no HPD after %u power-ons; check the cable, or set no-hpd if it is not wired\n",
			power_ons);
	else if (ret)
		dev_err(nb->dev, "cannot read HPD: %pe\n", ERR_PTR(ret));

	return ret;
}
