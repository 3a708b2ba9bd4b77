// SPDX-License-Identifier: GPL-2.0-only
/*
 * Brightness levels as PWM duties, within the panel's limits. Levels 1 to
 * NOTEBOOK_MAX_LEVEL rise in equal steps from the least duty to 100%.
 */

#include <linux/device.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/time64.h>

#include "notebook_panels.h"
#include "notebook_pwm.h"

#define STEPS	(NOTEBOOK_MAX_LEVEL - 1)

static u32 notebook_pwm_duty(const struct notebook_pwm *pwm, unsigned int level)
{
	if (!level)
		return 0;

	return pwm->least_duty + mul_u64_u32_div(pwm->period - pwm->least_duty, level - 1, STEPS);
}

/* The level nearest to what the bootloader left running, perhaps at another period. */
static unsigned int notebook_pwm_found_level(const struct notebook_pwm *pwm)
{
	struct pwm_state state;
	u64 duty;

	pwm_get_state(pwm->device, &state);
	if (!state.enabled || !state.period)
		return 0;

	duty = min(state.duty_cycle, state.period);
	if (state.polarity != pwm->polarity)
		duty = state.period - duty;
	if (!duty)
		return 0;

	duty = max_t(u64, mul_u64_u64_div_u64(duty, pwm->period, state.period), pwm->least_duty);

	return 1 + DIV_ROUND_CLOSEST_ULL((duty - pwm->least_duty) * STEPS,
					 pwm->period - pwm->least_duty);
}

int notebook_pwm_get(struct notebook_pwm *pwm, struct device *dev,
		     const struct notebook_desc *desc)
{
	u32 shortest = DIV_ROUND_UP(NSEC_PER_SEC, desc->pwm_hz.max);
	u32 longest = NSEC_PER_SEC / desc->pwm_hz.min;
	unsigned int percent = desc->least_duty;
	struct pwm_args args;

	pwm->device = devm_pwm_get(dev, NULL);
	if (IS_ERR(pwm->device))
		return dev_err_probe(dev, PTR_ERR(pwm->device), "pwms: cannot get the PWM\n");

	pwm_get_args(pwm->device, &args);
	if (!args.period)
		return dev_err_probe(dev, -EINVAL,
				     "pwms: the period is 0 ns, allowed is %u-%u ns (%u-%u Hz)\n",
				     shortest, longest, desc->pwm_hz.min, desc->pwm_hz.max);

	pwm->polarity = args.polarity;
	pwm->period = clamp_t(u64, args.period, shortest, longest);
	if (pwm->period != args.period)
		dev_warn(dev, "pwms: the period is %llu ns, allowed is %u-%u ns (%u-%u Hz); using %u ns\n",
			 args.period, shortest, longest, desc->pwm_hz.min, desc->pwm_hz.max,
			 pwm->period);

	if ((u64)pwm->period * desc->slow_pwm_hz > NSEC_PER_SEC)
		percent = desc->slow_least_duty;
	pwm->least_duty = DIV_ROUND_UP(pwm->period * percent, 100);
	pwm->level = notebook_pwm_found_level(pwm);

	return 0;
}

int notebook_pwm_set(struct notebook_pwm *pwm, unsigned int level)
{
	struct pwm_state state = {
		.period = pwm->period,
		.duty_cycle = notebook_pwm_duty(pwm, level),
		.polarity = pwm->polarity,
		.enabled = level || pwm->run_when_dark,
	};
	int ret;

	ret = pwm_apply_might_sleep(pwm->device, &state);
	if (ret)
		return ret;

	pwm->level = level;

	return 0;
}
