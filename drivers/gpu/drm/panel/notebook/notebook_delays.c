// SPDX-License-Identifier: GPL-2.0-only
/* Turns a panel's power sequence and a board's wiring into the driver's waits. */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/minmax.h>

#include "notebook_delays.h"

/* Returns the range, in us, that keeps every rule between the two edges. */
struct notebook_range notebook_limits(const struct notebook_desc *desc, enum notebook_edge from,
				      enum notebook_edge to)
{
	struct notebook_range us = { 0, NOTEBOOK_NO_MAX };

	for (unsigned int i = 0; i < desc->num_rules; i++) {
		if (desc->rules[i].from == from && desc->rules[i].to == to) {
			us.min = max(us.min, desc->rules[i].min_us);
			us.max = min(us.max, desc->rules[i].max_us);
		}
	}

	return us;
}

static u32 min_us(const struct notebook_desc *desc, enum notebook_edge from, enum notebook_edge to)
{
	return notebook_limits(desc, from, to).min;
}

static bool has_rule_from(const struct notebook_desc *desc, enum notebook_edge from)
{
	for (unsigned int i = 0; i < desc->num_rules; i++)
		if (desc->rules[i].from == from)
			return true;

	return false;
}

/*
 * Returns the shortest delays that keep every minimum of the panel's sequence. The
 * PWM takes over the rules of an input that is hard-wired. The board has to keep
 * the limits of the ramps, and the host the maxima between VDD and the video.
 */
struct notebook_delays notebook_delays_for(const struct notebook_desc *desc,
					   const struct notebook_wiring *wired)
{
	u32 vled_after_video = min_us(desc, EDGE_VIDEO_ON, EDGE_VLED_ON);
	u32 lit_after_video = max(vled_after_video, min_us(desc, EDGE_VIDEO_ON, EDGE_LED_EN_ON));
	u32 vled_before_video = min_us(desc, EDGE_VLED_DOWN, EDGE_VIDEO_OFF);
	u32 dark_before_video = max(vled_before_video,
				    min_us(desc, EDGE_LED_EN_OFF, EDGE_VIDEO_OFF));
	struct notebook_delays delay = {
		.vdd_off = NOTEBOOK_RAMP_US + min_us(desc, EDGE_VDD_DOWN, EDGE_VDD_ON),
	};

	if (desc->connector_type == DRM_MODE_CONNECTOR_eDP)
		delay.vdd_to_hpd = NOTEBOOK_RAMP_US +
				   notebook_limits(desc, EDGE_VDD_GOOD, EDGE_HPD).max;
	else
		delay.vdd_to_video = NOTEBOOK_RAMP_US + min_us(desc, EDGE_VDD_GOOD, EDGE_VIDEO_ON);

	if (wired->vled) {
		delay.vled_to_pwm = NOTEBOOK_RAMP_US + min_us(desc, EDGE_VLED_GOOD, EDGE_PWM_ON);
		delay.pwm_to_vled = min_us(desc, EDGE_PWM_OFF, EDGE_VLED_OFF) + wired->pwm_off_lag;
		if (has_rule_from(desc, EDGE_VLED_DOWN))
			delay.vled_to_video = NOTEBOOK_RAMP_US + vled_before_video;
	}

	if (wired->led_en) {
		delay.pwm_to_led_en = min_us(desc, EDGE_PWM_ON, EDGE_LED_EN_ON) + wired->pwm_on_lag;
		delay.led_en_to_pwm = min_us(desc, EDGE_LED_EN_OFF, EDGE_PWM_OFF) +
				      wired->pwm_off_lag;
		delay.led_en_to_video = dark_before_video;
		/* VDD may go off right after the video, and no pulse may outlast it. */
		delay.pwm_to_video = wired->pwm_off_lag;
	} else {
		delay.pwm_to_video = dark_before_video + wired->pwm_off_lag;
	}

	/* Only the last input starts the light, so the steps before it overlap with this wait. */
	delay.video_to_light = lit_after_video -
			       min(lit_after_video, delay.vled_to_pwm + delay.pwm_to_led_en);
	if (wired->vled)
		delay.video_to_light = max(delay.video_to_light, vled_after_video);

	return delay;
}
EXPORT_SYMBOL_IF_KUNIT(notebook_delays_for);
