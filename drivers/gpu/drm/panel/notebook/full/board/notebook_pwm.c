// SPDX-License-Identifier: GPL-2.0-only
/*
 * Turns a brightness into a PWM state that both the panel and the controller
 * accept. Without a table, the levels from 1 rise in equal steps from the panel's
 * min duty to 100%.
 */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/math64.h>
#include <linux/pwm.h>
#include <linux/seq_file.h>

#include "../../notebook_panels.h"
#include "notebook_levels.h"
#include "notebook_node.h"
#include "notebook_pwm.h"

#define PERIOD_TRIES	8

/**
 * struct notebook_pwm - the panel's dimming input
 * @dev: the panel's device
 * @desc: the panel
 * @levels: the brightness levels
 * @has_led_en: LED_EN is switched, so a stray pulse gives no light
 * @device: the PWM
 * @args: the period and the polarity that the devicetree asks for
 * @period: the period that the driver asks for
 * @longest_period: the longest period that the controller may make of that
 * @room_us: the longest period that keeps the sequence's maxima, by @invert_duty
 * @fixed_period: the controller takes no period that suits the panel
 * @polarity: the polarity that the driver asks for
 * @invert_duty: the duty is inverted, to undo an inverter that @polarity does not undo
 * @extra_duty: is added to the min duty, for a controller that rounds it down
 * @fitted: the controller has accepted @period and @polarity
 * @no_zero: the controller makes pulses at any duty
 * @zero_tried: the driver has checked for @no_zero
 * @dark: the driver's last call has asked for no pulses
 * @hides_output: the pin may be high at probe, whatever the controller reports
 * @level: the brightness at the pin
 *
 * The panel's lock protects it.
 */
struct notebook_pwm {
	struct device *dev;
	const struct notebook_desc *desc;
	const struct notebook_levels *levels;
	bool has_led_en;
	struct pwm_device *device;
	struct pwm_args args;
	u32 period;
	u32 longest_period;
	u32 room_us[2];
	bool fixed_period;
	enum pwm_polarity polarity;
	bool invert_duty;
	u32 extra_duty;
	bool fitted;
	bool no_zero;
	bool zero_tried;
	bool dark;
	bool hides_output;
	unsigned int level;
};

/* Returns the duty in percent, for a period in ns. */
unsigned int notebook_pwm_min_duty(const struct notebook_desc *desc, u32 period)
{
	return period > NSEC_PER_MSEC && desc->min_duty_below_1khz ? desc->min_duty_below_1khz :
								     desc->min_duty;
}

/* Tells whether the frequency, to the nearest Hz, is in the panel's range. */
bool notebook_pwm_period_fits(const struct notebook_desc *desc, u64 period)
{
	u64 hz = DIV64_U64_ROUND_CLOSEST(NSEC_PER_SEC, period ?: 1);

	return hz >= desc->pwm_hz.min && hz <= desc->pwm_hz.max;
}

/* Returns for how much of its period @state is high at the panel. */
static u64 notebook_pwm_high_time(const struct notebook_pwm *pwm, const struct pwm_state *state)
{
	u64 duty = min(state->duty_cycle, state->period);

	return (state->polarity != pwm->polarity) != pwm->invert_duty ? state->period - duty : duty;
}

/* Returns for how much of the period a level from 1 is high at the panel. */
static u32 notebook_pwm_level_to_time(const struct notebook_pwm *pwm, unsigned int level)
{
	u32 period = pwm->period;
	u32 min = DIV_ROUND_UP_ULL((u64)period * notebook_pwm_min_duty(pwm->desc, period), 100);
	u32 time;

	if (pwm->levels->np)
		time = notebook_levels_to_time(pwm->levels, level, period);
	else
		time = min + mul_u64_u32_div(period - min, level - 1, pwm->levels->max_level - 1);

	return max(time, min + pwm->extra_duty);
}

static bool notebook_pwm_is_inverted(const struct notebook_pwm *pwm)
{
	return pwm->invert_duty || pwm->polarity == PWM_POLARITY_INVERSED;
}

/* These cannot be read, and make a pulse of one clock at 0%. */
static const struct of_device_id notebook_samsung_pwms[] __maybe_unused = {
	{ .compatible = "samsung,exynos4210-pwm" },
	{ .compatible = "samsung,s3c2410-pwm" },
	{ .compatible = "samsung,s3c6400-pwm" },
	{ .compatible = "samsung,s5p6440-pwm" },
	{ .compatible = "samsung,s5pc100-pwm" },
	{ }
};

static int notebook_pwm_get(struct notebook_pwm *pwm, struct device *dev)
{
	const struct notebook_range *hz = &pwm->desc->pwm_hz;
	u32 min_period = DIV_ROUND_UP(NSEC_PER_SEC, hz->max);
	u32 max_period = NSEC_PER_SEC / hz->min;
	struct device_node *controller __free(device_node) =
		of_parse_phandle(dev->of_node, "pwms", 0);
	bool samsung = of_match_node(notebook_samsung_pwms, controller);

	if (!notebook_has_phandle(dev->of_node, "pwms"))
		return dev_err_probe(dev, -ENODEV,
				     "pwms: the controller is disabled; set its status to \"okay\"\n");

	pwm->device = devm_pwm_get(dev, NULL);
	if (IS_ERR(pwm->device))
		return dev_err_probe(dev, PTR_ERR(pwm->device), "pwms: %s\n",
				     PTR_ERR(pwm->device) == -EBUSY ?
				     "the PWM is in use; disable any backlight node that has it" :
				     "cannot get the PWM");

	pwm_get_args(pwm->device, &pwm->args);
	if (!pwm->args.period)
		return dev_err_probe(dev, -EINVAL,
				     "pwms: the period is 0 ns, allowed is %u-%u ns (%u-%u Hz)\n",
				     min_period, max_period, hz->min, hz->max);

	pwm->period = clamp_t(u64, pwm->args.period, min_period, max_period);
	pwm->longest_period = pwm->period;
	pwm->polarity = pwm->args.polarity;
	pwm->invert_duty = pwm->levels->falling ||
			   (pwm->polarity == PWM_POLARITY_NORMAL &&
			    of_property_read_bool(dev->of_node, "pwm-inverted"));

	/* pwm-clk starts its clock before it sets the duty. pwm-gpio leaves its line as it is. */
	pwm->no_zero = samsung || of_device_is_compatible(controller, "clk-pwm");
	pwm->hides_output = samsung || of_device_is_compatible(controller, "pwm-gpio");

	return 0;
}

/* Changes no output. @levels must last as long as the PWM. */
struct notebook_pwm *notebook_pwm_create(struct device *dev, const struct notebook_desc *desc,
					 const struct notebook_levels *levels, bool has_led_en)
{
	struct notebook_pwm *pwm = devm_kzalloc(dev, sizeof(*pwm), GFP_KERNEL);
	int ret;

	if (!pwm)
		return ERR_PTR(-ENOMEM);

	pwm->dev = dev;
	pwm->desc = desc;
	pwm->levels = levels;
	pwm->has_led_en = has_led_en;
	ret = notebook_pwm_get(pwm, dev);

	return ret ? ERR_PTR(ret) : pwm;
}

static u32 notebook_pwm_room(const struct notebook_pwm *pwm)
{
	return pwm->room_us[pwm->invert_duty] * NSEC_PER_USEC;
}

static void notebook_pwm_make_room(struct notebook_pwm *pwm)
{
	pwm->period = min(pwm->period, notebook_pwm_room(pwm));
	pwm->longest_period = pwm->period;
}

/* There are two limits, because a controller may turn out to need its duty inverted. */
void notebook_pwm_limit_period(struct notebook_pwm *pwm, u32 high_first_us, u32 high_last_us)
{
	pwm->room_us[false] = high_first_us;
	pwm->room_us[true] = high_last_us;
	notebook_pwm_make_room(pwm);
}

/* Returns what is known so far. The PWM's first start may show a longer period. */
struct notebook_pwm_traits notebook_pwm_get_traits(const struct notebook_pwm *pwm)
{
	return (struct notebook_pwm_traits){
		.period_ns = pwm->longest_period,
		.high_last = pwm->invert_duty,
		.never_low = pwm->no_zero && notebook_pwm_is_inverted(pwm),
	};
}

static int notebook_pwm_apply(struct notebook_pwm *pwm, unsigned int level, bool enabled)
{
	struct pwm_state state = {
		.period = pwm->period,
		.polarity = pwm->polarity,
		.enabled = enabled,
	};
	int ret;

	if (level)
		state.duty_cycle = notebook_pwm_level_to_time(pwm, level);
	if (pwm->invert_duty)
		state.duty_cycle = state.period - state.duty_cycle;

	ret = pwm_apply_might_sleep(pwm->device, &state);

	/* Some controllers refuse to run at zero duty, so stop those instead. */
	if (ret == -EINVAL && !state.duty_cycle && state.polarity == PWM_POLARITY_NORMAL) {
		state.enabled = false;
		ret = pwm_apply_might_sleep(pwm->device, &state);
	}

	return ret;
}

/* Tells whether the controller reports less than the min duty, or any duty at level 0. */
static bool notebook_pwm_misses(struct notebook_pwm *pwm, unsigned int level)
{
	struct pwm_state real = { };

	/* A change may take a period to show. */
	for (unsigned int look = 0; look < 2; look++) {
		unsigned int percent;
		u64 high_time;

		if (look)
			fsleep(DIV_ROUND_UP(pwm->longest_period, NSEC_PER_USEC));
		if (pwm_get_state_hw(pwm->device, &real) || !real.enabled || !real.period)
			return false;

		high_time = notebook_pwm_high_time(pwm, &real);
		percent = notebook_pwm_min_duty(pwm->desc, real.period);
		if (!level && !high_time)
			return false;
		if (level && high_time * 100 >= real.period * percent)
			return false;
	}

	return true;
}

/* Controllers round the duty down, some by several percent, so ask for more until it is enough. */
static int notebook_pwm_fit_duty(struct notebook_pwm *pwm, unsigned int level)
{
	int ret = 0;

	while (!ret && pwm->extra_duty < pwm->period / 8 && notebook_pwm_misses(pwm, level)) {
		pwm->extra_duty = max(2 * pwm->extra_duty, pwm->period / 256 + 1);
		ret = notebook_pwm_apply(pwm, level, true);
		if (pwm->extra_duty >= pwm->period / 8)
			dev_warn(pwm->dev, "pwms: the controller's steps are too coarse to be sure of the min duty\n");
	}

	return ret;
}

/* If the controller rounds the period out of the panel's range, ask for one further inside. */
static int notebook_pwm_fit_period(struct notebook_pwm *pwm, unsigned int level)
{
	u32 first_period = pwm->period;
	struct pwm_state real = { };

	for (unsigned int try = 0; try < PERIOD_TRIES; try++) {
		if (pwm_get_state_hw(pwm->device, &real) || !real.enabled || !real.period)
			return 0;

		pwm->longest_period = max_t(u32, pwm->longest_period, real.period);
		if (notebook_pwm_period_fits(pwm->desc, real.period))
			return 0;

		if (real.period * pwm->desc->pwm_hz.max < NSEC_PER_SEC)
			pwm->period += pwm->period / 20;
		else
			pwm->period -= pwm->period / 20;
		if (notebook_pwm_apply(pwm, level, true))
			break;
	}

	pwm->period = first_period;
	pwm->fixed_period = true;

	return notebook_pwm_apply(pwm, level, true);
}

/*
 * Find out what the controller accepts. This enables the PWM even for level 0:
 * some controllers cannot stop one that they do not know to be running.
 */
static int notebook_pwm_fit(struct notebook_pwm *pwm, unsigned int level)
{
	const struct notebook_range *hz = &pwm->desc->pwm_hz;
	struct pwm_state found;
	int ret;

	/*
	 * pwm-mtk-disp stops its clock when its state is read, until the next apply.
	 * The PWM core skips an apply that changes nothing, so change the duty first.
	 */
	pwm_get_state(pwm->device, &found);
	if (level && found.enabled && found.duty_cycle) {
		found.duty_cycle--;
		pwm_apply_might_sleep(pwm->device, &found);
	}

	ret = notebook_pwm_apply(pwm, level, true);
	if (ret == -EINVAL && pwm->polarity == PWM_POLARITY_INVERSED) {
		pwm->polarity = PWM_POLARITY_NORMAL;
		pwm->invert_duty = !pwm->invert_duty;
		notebook_pwm_make_room(pwm);
		ret = notebook_pwm_apply(pwm, level, true);
	}
	if (ret == -EINVAL && pwm->period != pwm->args.period) {
		pwm->period = pwm->args.period;
		pwm->fixed_period = true;
		ret = notebook_pwm_apply(pwm, level, true);
	}
	if (!ret && !pwm->fixed_period)
		ret = notebook_pwm_fit_period(pwm, level);
	if (ret == -EINVAL)
		dev_err_ratelimited(pwm->dev, "pwms: the controller refuses a period of %u ns\n",
				    pwm->period);
	if (ret)
		return ret;

	if (pwm->fixed_period)
		dev_warn(pwm->dev, "pwms: the controller takes no period for %u-%u Hz; using %u ns\n",
			 hz->min, hz->max, pwm->period);
	else if (pwm->args.period > notebook_pwm_room(pwm) &&
		 notebook_pwm_period_fits(pwm->desc, pwm->args.period))
		dev_warn(pwm->dev, "pwms: a period of %llu ns leaves no room for the sequence's maxima; using %u ns\n",
			 pwm->args.period, pwm->period);
	else if (pwm->period != pwm->args.period)
		dev_warn(pwm->dev, "pwms: a period of %llu ns does not give %u-%u Hz; using %u ns\n",
			 pwm->args.period, hz->min, hz->max, pwm->period);

	pwm->longest_period = max(pwm->longest_period, pwm->period);
	pwm->fitted = true;

	return 0;
}

static bool notebook_pwm_may_be_running(struct notebook_pwm *pwm)
{
	struct pwm_state real = { };

	return pwm->hides_output ||
	       (pwm_get_state_hw(pwm->device, &real) ? !pwm->no_zero : real.enabled);
}

/*
 * A stopped PWM's level is undefined, so a dark one runs at 0%. Where LED_EN keeps
 * the LEDs off anyway, that starts only once it has been seen to work with VDD on.
 */
static bool notebook_pwm_runs_when_dark(const struct notebook_pwm *pwm)
{
	return notebook_pwm_is_inverted(pwm) ||
	       (!pwm->no_zero && (!pwm->has_led_en || pwm->zero_tried));
}

/* This comes just before the first pulses, when a stray one does no harm. */
static void notebook_pwm_try_zero(struct notebook_pwm *pwm)
{
	struct pwm_state real;

	if (pwm->dark && !pwm->no_zero && !notebook_pwm_runs_when_dark(pwm) &&
	    !notebook_pwm_apply(pwm, 0, true) && !pwm_get_state_hw(pwm->device, &real)) {
		pwm->no_zero = notebook_pwm_misses(pwm, 0);
		pwm->zero_tried = true;
	}
}

/* Some controllers never reach 0%, and report success. Look once, where it matters. */
static int notebook_pwm_fit_zero(struct notebook_pwm *pwm)
{
	if (pwm->zero_tried || (pwm->has_led_en && !notebook_pwm_is_inverted(pwm)))
		return 0;

	/* An inverted PWM that was known not to rest has made probe keep VDD on. */
	pwm->zero_tried = true;
	if (pwm->no_zero && notebook_pwm_is_inverted(pwm))
		return 0;

	pwm->no_zero |= notebook_pwm_misses(pwm, 0);
	if (pwm->no_zero)
		dev_warn(pwm->dev, "pwms: the controller cannot run at 0%%, so the PWM may not be low while the panel is dark\n");

	return notebook_pwm_apply(pwm, 0, notebook_pwm_runs_when_dark(pwm));
}

/**
 * notebook_pwm_set() - bring the PWM to a brightness
 * @pwm: the PWM
 * @level: the brightness, or 0 for no pulses
 * @asleep: the system is suspended. A dark PWM is then always stopped, because
 *	some controllers refuse to suspend while they run.
 *
 * Return: 0, or the controller's error.
 */
int notebook_pwm_set(struct notebook_pwm *pwm, unsigned int level, bool asleep)
{
	int ret;

	if (level)
		notebook_pwm_try_zero(pwm);
	pwm->dark = !level;

	/* Starting a PWM may send pulses into an unpowered panel, so leave a stopped one alone. */
	if (!pwm->fitted && !level && (asleep || !notebook_pwm_runs_when_dark(pwm)) &&
	    !notebook_pwm_may_be_running(pwm))
		return 0;

	if (!pwm->fitted) {
		ret = notebook_pwm_fit(pwm, level);
		if (ret)
			return ret;
	}

	ret = notebook_pwm_apply(pwm, level,
				 level || (!asleep && notebook_pwm_runs_when_dark(pwm)));
	if (ret)
		return ret;

	if (level)
		ret = notebook_pwm_fit_duty(pwm, level);
	else if (!asleep)
		ret = notebook_pwm_fit_zero(pwm);
	if (ret)
		return ret;

	pwm->level = level;

	return 0;
}

bool notebook_pwm_has_level(const struct notebook_pwm *pwm, unsigned int level)
{
	return pwm->level == level;
}

/*
 * Returns the level nearest to the bootloader's duty, 0 for no pulses, or the error of
 * reading it.
 */
int notebook_pwm_read_level(struct notebook_pwm *pwm)
{
	struct pwm_state state = { };
	unsigned int level = 1;
	u64 time;
	int ret;

	ret = pwm_get_state_hw(pwm->device, &state);
	time = notebook_pwm_high_time(pwm, &state);
	if (ret || !state.enabled || !time)
		return ret;

	/* The bootloader may have used another period. */
	time = mul_u64_u64_div_u64(time, pwm->period, state.period);
	while (level < pwm->levels->max_level &&
	       2 * time > notebook_pwm_level_to_time(pwm, level) +
			  notebook_pwm_level_to_time(pwm, level + 1))
		level++;

	return level;
}

/* A PWM that cannot be read stays as the bootloader set it, until the brightness changes. */
void notebook_pwm_assume_level(struct notebook_pwm *pwm, unsigned int level)
{
	pwm->level = level;
}

void notebook_pwm_show(struct notebook_pwm *pwm, struct seq_file *s, bool on)
{
	bool inverted = notebook_pwm_is_inverted(pwm);
	struct pwm_state state = { .period = pwm->period };
	unsigned int permille = 0;
	const char *note = "";

	if (on && (pwm_get_state_hw(pwm->device, &state) || !state.enabled)) {
		pwm_get_state(pwm->device, &state);
		note = " (as requested; the controller does not report it)";
	} else if (on && pwm->fixed_period) {
		note = " (the controller's own period, which may be nominal)";
	}

	if (!state.period) {
		seq_puts(s, "pwm:    unknown\n");
		return;
	}

	if (on)
		permille = DIV64_U64_ROUND_CLOSEST(notebook_pwm_high_time(pwm, &state) * 1000,
						   state.period);
	seq_printf(s, "pwm:    %llu Hz, duty %u.%u%%%s%s\n",
		   DIV64_U64_ROUND_CLOSEST(NSEC_PER_SEC, state.period),
		   permille / 10, permille % 10, inverted ? ", inverted" : "", note);
}
