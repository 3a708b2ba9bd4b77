// SPDX-License-Identifier: GPL-2.0-only
/* The backlight class device and the PWM behind it. */

#include "notebook_rig.h"

static struct rig *panel_with_period(struct kunit *test, const struct datasheet *sheet,
				     u32 period_ns, bool inverted)
{
	struct rig *rig = rig_create(test, sheet, &rig_usual_wiring);

	rig_set_pwm(rig, period_ns, inverted);
	rig_probe(rig);
	rig_light(rig);

	return rig;
}

static void expect_every_duty(struct rig *rig, u32 period_ns, unsigned int least_percent)
{
	const struct backlight_properties *props = &rig->backlight->props;
	struct kunit *test = rig->test;
	u64 least = period_ns / 100 * least_percent;
	u64 step = div_u64(period_ns - least, props->max_brightness - 1);
	u64 previous = least - step;

	KUNIT_EXPECT_GE(test, props->max_brightness, 255);
	KUNIT_EXPECT_EQ(test, props->scale, BACKLIGHT_SCALE_LINEAR);
	for (unsigned int level = 1; level <= props->max_brightness; level++) {
		rig_set_level(rig, level);
		KUNIT_EXPECT_EQ(test, rig->fakes.pwm.period, period_ns);
		KUNIT_EXPECT_LE_MSG(test, rig->fakes.pwm.duty_cycle - previous - step, level > 1,
				    "level %u", level);
		previous = rig->fakes.pwm.duty_cycle;
	}

	KUNIT_EXPECT_EQ(test, previous, period_ns);
	KUNIT_EXPECT_EQ(test, rig->pins->edges[SIG_LIGHT], 1);
}

static void levels_rise_evenly_from_the_least_duty(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;

	expect_every_duty(panel_with_period(test, sheet, 1000000, false), 1000000,
			  sheet->min_duty);
}

static void a_slow_pwm_may_allow_less_duty(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;

	expect_every_duty(panel_with_period(test, sheet, 1250000, false), 1250000,
			  sheet->min_duty_below_1khz);
}

static void inverted_polarity_is_passed_on(struct kunit *test)
{
	struct rig *rig = panel_with_period(test, &notebook_datasheets[B140XW03], 1000000, true);

	expect_every_duty(rig, 1000000, 5);
	KUNIT_EXPECT_EQ(test, rig->fakes.pwm.polarity, PWM_POLARITY_INVERSED);
	rig_off(rig);
	rig_expect_all_off(rig);

	/* Disabled, it might go low and so be high at the panel. */
	rig->dev->bus->shutdown(rig->dev);
	KUNIT_EXPECT_TRUE(test, rig->fakes.pwm.enabled);
}

static void a_period_out_of_range_is_clamped(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;
	static const u32 periods[] = { 1000, NSEC_PER_SEC };
	char range[32];

	snprintf(range, sizeof(range), "(%u-%u Hz); using", sheet->pwm_hz.min, sheet->pwm_hz.max);
	for (unsigned int i = 0; i < ARRAY_SIZE(periods); i++) {
		struct rig *rig = panel_with_period(test, sheet, periods[i], false);
		u64 period = rig->fakes.pwm.period;

		KUNIT_EXPECT_GE(test, period * sheet->pwm_hz.max, NSEC_PER_SEC);
		KUNIT_EXPECT_LE(test, period * sheet->pwm_hz.min, NSEC_PER_SEC);
		KUNIT_EXPECT_EQ(test, DIV64_U64_ROUND_CLOSEST(NSEC_PER_SEC, period),
				i ? sheet->pwm_hz.min : sheet->pwm_hz.max);
		KUNIT_EXPECT_EQ(test, rig_count_in_log(rig, range), 1);
		rig_destroy(rig);
	}
}

static void level_0_and_bl_power_go_by_the_sequence(struct kunit *test)
{
	struct rig *rig = rig_idle_panel(test, test->param_value, &rig_usual_wiring);
	ktime_t request;

	rig_light(rig);
	rig_set_level(rig, 0);
	KUNIT_EXPECT_EQ(test, rig->pins->high & LIGHT_SIGNALS, 0);

	request = ktime_get_boottime();
	rig_set_level(rig, 10);
	rig_wait(100);
	EXPECT_MS(test, request, rig->pins->rose[SIG_LIGHT], 30);

	rig_blank(rig, true);
	rig_off(rig);
	KUNIT_EXPECT_EQ(test, rig_prepare(rig) ?: rig_enable(rig), 0);
	rig_wait(1000);
	KUNIT_EXPECT_EQ(test, rig->pins->high & LIGHT_SIGNALS, 0);

	rig_blank(rig, false);
	rig_wait(100);
	KUNIT_EXPECT_TRUE(test, rig_is_high(rig, SIG_LIGHT));
}

static void a_dark_panel_goes_off_at_once(struct kunit *test)
{
	struct rig *rig = rig_idle_panel(test, test->param_value, &rig_usual_wiring);
	ktime_t request;

	rig_light(rig);
	rig_set_level(rig, 0);
	rig_wait(1000);
	request = ktime_get_boottime();
	rig_off(rig);
	EXPECT_MS(test, request, rig->pins->fell[SIG_VDD], 0);
}

static void a_level_set_while_off_is_remembered(struct kunit *test)
{
	struct rig *rig = rig_idle_panel(test, &notebook_datasheets[B140XW03], &rig_usual_wiring);

	rig_set_level(rig, 1);
	rig_wait(1000);
	KUNIT_EXPECT_EQ(test, rig->pins->high, 0);

	rig_light(rig);
	KUNIT_EXPECT_EQ(test, rig->fakes.pwm.duty_cycle, RIG_PERIOD_NS / 100 * 5);
}

static void the_default_level_is_honoured(struct kunit *test)
{
	struct rig *rig = rig_create(test, &notebook_datasheets[B140XW03], &rig_usual_wiring);

	rig_set(rig, rig->panel_np, "default-brightness-level", 128);
	rig_probe(rig);
	rig_light(rig);
	KUNIT_EXPECT_EQ(test, rig->backlight->props.brightness, 128);
	/* Halfway from 5% to 100%. */
	KUNIT_EXPECT_EQ(test, rig->fakes.pwm.duty_cycle, RIG_PERIOD_NS / 1000 * 525);
}

static void a_blanked_fbdev_does_not_keep_kms_dark(struct kunit *test)
{
	struct rig *rig = rig_idle_panel(test, &notebook_datasheets[B140XW03], &rig_usual_wiring);

	backlight_notify_blank(rig->backlight, NULL, true, false);
	backlight_notify_blank(rig->backlight, NULL, false, true);
	KUNIT_ASSERT_TRUE(test, rig->backlight->props.state & BL_CORE_FBBLANK);
	rig_light(rig);
}

static void without_pwm_the_backlight_is_on_or_off(struct kunit *test)
{
	static const struct wiring no_pwm = { .hard_wired = BIT(SIG_PWM) };
	struct rig *rig = rig_idle_panel(test, &notebook_datasheets[B140XW03], &no_pwm);

	KUNIT_EXPECT_EQ(test, rig->backlight->props.max_brightness, 1);
	rig_light(rig);
	rig_set_level(rig, 0);
	KUNIT_EXPECT_FALSE(test, rig_is_high(rig, SIG_LIGHT));
}

static void without_led_en_the_pwm_is_held_low(struct kunit *test)
{
	static const struct wiring no_led_en = { .hard_wired = BIT(SIG_LED_EN) };
	struct rig *rig = rig_idle_panel(test, &notebook_datasheets[B140XW03], &no_led_en);

	KUNIT_EXPECT_TRUE(test, rig->fakes.pwm.enabled);
	rig_light(rig);
	rig_off(rig);
	KUNIT_EXPECT_TRUE(test, rig->fakes.pwm.enabled);
	KUNIT_EXPECT_EQ(test, rig->fakes.pwm.duty_cycle, 0);
}

static struct kunit_case notebook_backlight_cases[] = {
	KUNIT_CASE_PARAM(levels_rise_evenly_from_the_least_duty, notebook_each_panel),
	KUNIT_CASE_PARAM(a_slow_pwm_may_allow_less_duty, notebook_each_panel),
	KUNIT_CASE(inverted_polarity_is_passed_on),
	KUNIT_CASE_PARAM(a_period_out_of_range_is_clamped, notebook_each_panel),
	KUNIT_CASE_PARAM(level_0_and_bl_power_go_by_the_sequence, notebook_each_panel),
	KUNIT_CASE_PARAM(a_dark_panel_goes_off_at_once, notebook_each_panel),
	KUNIT_CASE(a_level_set_while_off_is_remembered),
	KUNIT_CASE(the_default_level_is_honoured),
	KUNIT_CASE(a_blanked_fbdev_does_not_keep_kms_dark),
	KUNIT_CASE(without_pwm_the_backlight_is_on_or_off),
	KUNIT_CASE(without_led_en_the_pwm_is_held_low),
	{ }
};

static struct kunit_suite notebook_backlight_suite = {
	.name = "drm_panel_notebook_backlight",
	.test_cases = notebook_backlight_cases,
	.attr.speed = KUNIT_SPEED_SLOW,
};

kunit_test_suite(notebook_backlight_suite);
