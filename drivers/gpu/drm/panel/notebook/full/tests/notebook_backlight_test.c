// SPDX-License-Identifier: GPL-2.0-only
/* The backlight class device and the PWM behind it. */

#include "notebook_rig.h"

static struct rig *panel_with_period(struct kunit *test, const struct datasheet *sheet,
				     u32 period_ns, bool inverted)
{
	struct rig *rig = notebook_rig_create(test, sheet, &notebook_rig_usual_wiring);

	notebook_rig_set_pwm(rig, period_ns, inverted);
	notebook_rig_probe(rig);
	notebook_rig_light(rig);

	return rig;
}

static void expect_every_duty(struct rig *rig, u32 period_ns, unsigned int min_percent)
{
	const struct backlight_properties *props = &rig->backlight->props;
	struct kunit *test = rig->test;
	u64 min = period_ns / 100 * min_percent;
	u64 step = div_u64(period_ns - min, props->max_brightness - 1);
	u64 previous = min - step;

	KUNIT_EXPECT_GE(test, props->max_brightness, 255);
	KUNIT_EXPECT_EQ(test, props->scale, BACKLIGHT_SCALE_LINEAR);
	for (unsigned int level = 1; level <= props->max_brightness; level++) {
		notebook_rig_set_level(rig, level);
		KUNIT_EXPECT_EQ(test, rig->fakes.pwm.period, period_ns);
		KUNIT_EXPECT_LE_MSG(test, rig->fakes.pwm.duty_cycle - previous - step, level > 1,
				    "level %u", level);
		previous = rig->fakes.pwm.duty_cycle;
	}

	KUNIT_EXPECT_EQ(test, previous, period_ns);
	KUNIT_EXPECT_EQ(test, rig->pins->edges[SIG_LIGHT], 1);
}

static void levels_rise_evenly_from_the_min_duty(struct kunit *test)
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
	struct rig *rig = panel_with_period(test, B140XW03, 1000000, true);

	expect_every_duty(rig, 1000000, 5);
	KUNIT_EXPECT_EQ(test, rig->fakes.pwm.polarity, PWM_POLARITY_INVERSED);
	notebook_rig_off(rig);
	notebook_rig_expect_all_off(rig);

	/* Disabled, it might go low and so be high at the panel. */
	rig->dev->bus->shutdown(rig->dev);
	KUNIT_EXPECT_TRUE(test, rig->fakes.pwm.enabled);
}

static void a_period_out_of_range_is_clamped(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;
	static const u32 periods[] = { 1000, NSEC_PER_SEC };
	char range[32];

	snprintf(range, sizeof(range), "%u-%u Hz; using", sheet->pwm_hz.min, sheet->pwm_hz.max);
	for (unsigned int i = 0; i < ARRAY_SIZE(periods); i++) {
		struct rig *rig = panel_with_period(test, sheet, periods[i], false);
		u64 period = rig->fakes.pwm.period;

		KUNIT_EXPECT_GE(test, period * sheet->pwm_hz.max, NSEC_PER_SEC);
		KUNIT_EXPECT_LE(test, period * sheet->pwm_hz.min, NSEC_PER_SEC);
		/* A guard leaves room for 9.5 ms. */
		KUNIT_EXPECT_EQ(test, DIV64_U64_ROUND_CLOSEST(NSEC_PER_SEC, period),
				!i ? sheet->pwm_hz.max :
				sheet->pins.vled_to_pwm.max ? max(sheet->pwm_hz.min, 105) :
							      sheet->pwm_hz.min);
		KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, range), 1);
		notebook_rig_destroy(rig);
	}
}

static void level_0_and_bl_power_go_by_the_sequence(struct kunit *test)
{
	struct rig *rig =
		notebook_rig_idle_panel(test, test->param_value, &notebook_rig_usual_wiring);
	ktime_t request;

	notebook_rig_light(rig);
	notebook_rig_set_level(rig, 0);
	KUNIT_EXPECT_EQ(test, rig->pins->high & LIGHT_SIGNALS, 0);

	request = ktime_get();
	notebook_rig_set_level(rig, 10);
	rig_wait(100);
	EXPECT_MS(test, request, rig->pins->rose[SIG_LIGHT],
		  rig->sheet->pins.vled_to_pwm.min + rig->sheet->pins.pwm_to_led_en.min +
		  RIG_PERIOD_MS);

	notebook_rig_blank(rig, true);
	notebook_rig_off(rig);
	KUNIT_EXPECT_EQ(test, notebook_rig_prepare(rig) ?: notebook_rig_enable(rig), 0);
	rig_wait(1000);
	KUNIT_EXPECT_EQ(test, rig->pins->high & LIGHT_SIGNALS, 0);

	notebook_rig_blank(rig, false);
	rig_wait(100);
	KUNIT_EXPECT_TRUE(test, rig_is_high(rig, SIG_LIGHT));
}

static void a_dark_panel_goes_off_at_once(struct kunit *test)
{
	struct rig *rig =
		notebook_rig_idle_panel(test, test->param_value, &notebook_rig_usual_wiring);
	ktime_t request;

	notebook_rig_light(rig);
	notebook_rig_set_level(rig, 0);
	rig_wait(1000);
	request = ktime_get();
	notebook_rig_off(rig);
	EXPECT_MS(test, request, rig->pins->fell[SIG_VIDEO], 0);
}

static void a_level_set_while_off_is_remembered(struct kunit *test)
{
	struct rig *rig = notebook_rig_idle_panel(test, B140XW03, &notebook_rig_usual_wiring);

	notebook_rig_set_level(rig, 1);
	rig_wait(1000);
	KUNIT_EXPECT_EQ(test, rig->pins->high, 0);

	notebook_rig_light(rig);
	KUNIT_EXPECT_EQ(test, rig->fakes.pwm.duty_cycle, RIG_PERIOD_NS / 100 * 5);
}

static const char * const default_properties[] = {
	"default-brightness", "default-brightness-level",
};

static void property_name(const char * const *property, char *desc)
{
	strscpy(desc, *property, KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(default_property, default_properties, property_name);

static void the_default_level_is_honoured(struct kunit *test)
{
	struct rig *rig = notebook_rig_create(test, B140XW03, &notebook_rig_usual_wiring);

	notebook_rig_set(rig, rig->panel_np, *(const char * const *)test->param_value, 128);
	notebook_rig_probe(rig);
	notebook_rig_light(rig);
	KUNIT_EXPECT_EQ(test, rig->backlight->props.brightness, 128);
	/* Halfway from 5% to 100%. */
	KUNIT_EXPECT_EQ(test, rig->fakes.pwm.duty_cycle, RIG_PERIOD_NS / 1000 * 525);
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "panel-notebook"), 0);
}

static void a_blanked_fbdev_does_not_keep_kms_dark(struct kunit *test)
{
	struct rig *rig = notebook_rig_idle_panel(test, B140XW03, &notebook_rig_usual_wiring);

	backlight_notify_blank(rig->backlight, NULL, true, false);
	backlight_notify_blank(rig->backlight, NULL, false, true);
	KUNIT_ASSERT_TRUE(test, rig->backlight->props.state & BL_CORE_FBBLANK);
	notebook_rig_light(rig);
}

/* As with pwm-backlight, also while a KMS client keeps the video running. */
static void blanking_fbdev_puts_the_light_out(struct kunit *test)
{
	struct rig *rig = notebook_rig_idle_panel(test, B140XW03, &notebook_rig_usual_wiring);

	notebook_rig_light(rig);
	backlight_notify_blank(rig->backlight, NULL, true, false);
	backlight_notify_blank(rig->backlight, NULL, false, true);
	KUNIT_EXPECT_EQ(test, rig->pins->high & LIGHT_SIGNALS, 0);

	backlight_notify_blank(rig->backlight, NULL, true, false);
	rig_wait_for_light(rig);
	KUNIT_EXPECT_TRUE(test, rig_is_high(rig, SIG_LIGHT));
}

static void without_pwm_the_backlight_is_on_or_off(struct kunit *test)
{
	static const struct wiring no_pwm = { .hard_wired = BIT(SIG_PWM) };
	struct rig *rig = notebook_rig_idle_panel(test, B140XW03, &no_pwm);

	KUNIT_EXPECT_EQ(test, rig->backlight->props.max_brightness, 1);
	notebook_rig_light(rig);
	notebook_rig_set_level(rig, 0);
	KUNIT_EXPECT_FALSE(test, rig_is_high(rig, SIG_LIGHT));
}

static void without_led_en_the_pwm_is_held_low(struct kunit *test)
{
	static const struct wiring no_led_en = { .hard_wired = BIT(SIG_LED_EN) };
	struct rig *rig = notebook_rig_idle_panel(test, B140XW03, &no_led_en);

	KUNIT_EXPECT_TRUE(test, rig->fakes.pwm.enabled);
	notebook_rig_light(rig);
	notebook_rig_off(rig);
	KUNIT_EXPECT_TRUE(test, rig->fakes.pwm.enabled);
	KUNIT_EXPECT_EQ(test, rig->fakes.pwm.duty_cycle, 0);
}

/* These look only at the pins, and run against both drivers. */
static struct kunit_case notebook_backlight_pin_cases[] = {
	KUNIT_CASE_PARAM(levels_rise_evenly_from_the_min_duty, notebook_each_panel),
	KUNIT_CASE_PARAM(a_slow_pwm_may_allow_less_duty, notebook_each_panel),
	KUNIT_CASE(inverted_polarity_is_passed_on),
	KUNIT_CASE_PARAM(a_dark_panel_goes_off_at_once, notebook_each_panel),
	KUNIT_CASE(a_level_set_while_off_is_remembered),
	KUNIT_CASE(without_led_en_the_pwm_is_held_low),
	{ }
};

static struct kunit_case notebook_backlight_cases[] = {
	KUNIT_CASE_PARAM(a_period_out_of_range_is_clamped, notebook_each_panel),
	KUNIT_CASE_PARAM(level_0_and_bl_power_go_by_the_sequence, notebook_each_panel),
	KUNIT_CASE_PARAM(the_default_level_is_honoured, default_property_gen_params),
	KUNIT_CASE(a_blanked_fbdev_does_not_keep_kms_dark),
	KUNIT_CASE(blanking_fbdev_puts_the_light_out),
	KUNIT_CASE(without_pwm_the_backlight_is_on_or_off),
	{ }
};

static struct kunit_suite suites[] = {
	RIG_FULL_SUITE("backlight", notebook_backlight_cases),
	RIG_FULL_SUITE("backlight_pins", notebook_backlight_pin_cases),
	RIG_PLAIN_SUITE("backlight_pins", notebook_backlight_pin_cases),
};

kunit_test_suites(&suites[0], &suites[1], &suites[2]);
