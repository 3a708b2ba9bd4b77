/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _NOTEBOOK_BACKLIGHT_NODE_H_
#define _NOTEBOOK_BACKLIGHT_NODE_H_

#include <linux/types.h>

struct device;
struct notebook_desc;

/**
 * struct notebook_bl_node - a backlight that has a node and a driver of its own
 * @device: the backlight that the panel's node names, or NULL if there is none
 * @pwm_backlight: its node if it is a pwm-backlight, or NULL
 * @lacks_enable: it is a pwm-backlight without an enable GPIO
 * @enable_is_regulator: it lacks that GPIO, and its supply is a logic rail with a
 *	GPIO of its own, which is likely to be LED_EN
 * @enable_stays_high: that rail is always on
 * @inverted: its PWM has inverted polarity or its table falls, so the pin rests high
 * @shared: another node names it too
 * @period_ns: the period of that pwm-backlight's PWM, or 0
 *
 * It has the PWM and LED_EN, and the sequence switches it as one step, in LED_EN's
 * place. This is constant after probe.
 */
struct notebook_bl_node {
	struct backlight_device *device;
	struct device_node *pwm_backlight;
	bool lacks_enable;
	bool enable_is_regulator;
	bool enable_stays_high;
	bool inverted;
	bool shared;
	u32 period_ns;
};

int notebook_bl_node_get(struct notebook_bl_node *bl_node, struct device *dev);
void notebook_bl_node_check(const struct notebook_bl_node *bl_node, struct device *dev,
			    const struct notebook_desc *desc, bool has_vled);

#endif /* _NOTEBOOK_BACKLIGHT_NODE_H_ */
