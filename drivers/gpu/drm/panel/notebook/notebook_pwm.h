/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _NOTEBOOK_PWM_H_
#define _NOTEBOOK_PWM_H_

#include <linux/pwm.h>
#include <linux/types.h>

struct device;
struct notebook_desc;

#define NOTEBOOK_MAX_LEVEL	255

/**
 * struct notebook_pwm - the dimming input
 * @device: the PWM, or NULL
 * @polarity: as the devicetree gives it
 * @period: in nanoseconds, within the panel's range
 * @least_duty: the duty of level 1, in nanoseconds
 * @level: the level at the pin, 0 when there are no pulses
 * @run_when_dark: whether level 0 is a duty of zero rather than a disabled
 *	PWM, whose output is undefined
 */
struct notebook_pwm {
	struct pwm_device *device;
	enum pwm_polarity polarity;
	u32 period;
	u32 least_duty;
	unsigned int level;
	bool run_when_dark;
};

int notebook_pwm_get(struct notebook_pwm *pwm, struct device *dev,
		     const struct notebook_desc *desc);
int notebook_pwm_set(struct notebook_pwm *pwm, unsigned int level);

#endif /* _NOTEBOOK_PWM_H_ */
