/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _NOTEBOOK_PWM_H_
#define _NOTEBOOK_PWM_H_

#include <linux/types.h>

struct device;
struct notebook_desc;
struct notebook_levels;
struct notebook_pwm;
struct seq_file;

/**
 * struct notebook_pwm_traits - how a PWM's pulses follow the calls to it
 * @period_ns: the longest period that it may really run at
 * @high_last: a pulse is at the end of its period, so the first is a period later
 * @never_low: the panel gets pulses even while dark: the PWM cannot run at 0%, and
 *	cannot be stopped either, because its inverter would then go high
 */
struct notebook_pwm_traits {
	u32 period_ns;
	bool high_last;
	bool never_low;
};

unsigned int notebook_pwm_min_duty(const struct notebook_desc *desc, u32 period);
bool notebook_pwm_period_fits(const struct notebook_desc *desc, u64 period);

struct notebook_pwm *notebook_pwm_create(struct device *dev, const struct notebook_desc *desc,
					 const struct notebook_levels *levels, bool has_led_en);
void notebook_pwm_limit_period(struct notebook_pwm *pwm, u32 high_first_us, u32 high_last_us);
struct notebook_pwm_traits notebook_pwm_get_traits(const struct notebook_pwm *pwm);
int notebook_pwm_set(struct notebook_pwm *pwm, unsigned int level, bool asleep);
bool notebook_pwm_has_level(const struct notebook_pwm *pwm, unsigned int level);
int notebook_pwm_read_level(struct notebook_pwm *pwm);
void notebook_pwm_assume_level(struct notebook_pwm *pwm, unsigned int level);
void notebook_pwm_show(struct notebook_pwm *pwm, struct seq_file *s, bool on);

#endif /* _NOTEBOOK_PWM_H_ */
