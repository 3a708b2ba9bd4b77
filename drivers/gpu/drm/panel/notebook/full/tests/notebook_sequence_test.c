// SPDX-License-Identifier: GPL-2.0-only
/* The way up and the way down take no longer than the rules ask. */

#include "notebook_rig.h"

static unsigned int video_ms(const struct datasheet *sheet)
{
	return sheet->edp ? RIG_HPD_MS : 10;
}

static void on_and_off_take_the_min_that_the_rules_allow(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;
	struct rig *rig = notebook_rig_idle_panel(test, sheet, &notebook_rig_usual_wiring);
	ktime_t request = ktime_get();

	KUNIT_EXPECT_EQ(test, notebook_rig_prepare(rig), 0);
	KUNIT_EXPECT_EQ(test, notebook_rig_enable(rig), 0);
	/* The plain driver blocks until the light is on. */
	EXPECT_MS(test, request, ktime_get(),
		  video_ms(sheet) + notebook_rig_is_plain * rig_light_ms(rig));
	rig_wait(1000);
	EXPECT_MS(test, request, rig->pins->rose[SIG_LIGHT], video_ms(sheet) + rig_light_ms(rig));

	request = ktime_get();
	notebook_rig_off(rig);
	EXPECT_MS(test, request, rig->pins->fell[SIG_LIGHT], 0);
	EXPECT_MS(test, request, rig->pins->fell[SIG_VDD], rig_off_ms(rig) + rig_off_delay_ms(rig));
	notebook_rig_expect_all_off(rig);
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "panel-notebook"), 0);
}

static void every_wiring_keeps_the_rules(struct kunit *test)
{
	const struct rig_param *param = test->param_value;
	struct rig *rig = notebook_rig_idle_panel(test, param->sheet, param->wiring);
	unsigned int edges = rig->pins->edges[SIG_LIGHT];

	for (unsigned int cycle = 0; cycle < 2; cycle++) {
		notebook_rig_light(rig);
		notebook_rig_off(rig);
		notebook_rig_expect_all_off(rig);
	}

	KUNIT_EXPECT_EQ(test, rig->pins->edges[SIG_LIGHT] - edges, 4);
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "panel-notebook"),
			param->wiring->vdd_always_on && !param->wiring->enable_gpio ?
			notebook_rig_count_in_log(rig, "so the driver cannot time") : 0);
}

/* When each step is due at the earliest, in ms, by the datasheet and the pins that are wired. */
struct steps {
	unsigned int lighting, video_to_light, dimming, dark_to_video;
};

static struct steps steps_of(struct rig *rig)
{
	const struct datasheet_pins *pins = &rig->sheet->pins;
	bool vled = rig->pins->wired & BIT(SIG_VLED), led_en = rig->pins->wired & BIT(SIG_LED_EN);
	unsigned int period = rig->pins->wired & BIT(SIG_PWM) ? RIG_PERIOD_MS : 0;
	unsigned int pwm_off = period && led_en ? pins->led_en_to_pwm.min + period : 0;
	struct steps ms = { .dimming = pwm_off };

	if (period && led_en)
		ms.lighting += pins->pwm_to_led_en.min + period;
	if (vled && (period || led_en)) {
		ms.lighting += pins->vled_to_pwm.min;
		ms.dimming += pins->pwm_to_vled.min + period;
	}

	if (vled && pins->video_counts_to_vled) {
		ms.video_to_light = pins->video_to_light + ms.lighting;
		ms.dark_to_video = ms.dimming + RAMP_MS + pins->light_to_video;
		return ms;
	}

	/* Without LED_EN, the light lasts until the PWM's period has ended, or VLED is down. */
	ms.video_to_light = max(pins->video_to_light, ms.lighting);
	ms.dark_to_video = max3(ms.dimming, pwm_off + period,
				pins->light_to_video + (led_en ? 0 : period ?: RAMP_MS));

	return ms;
}

static ktime_t last_fall(struct rig *rig)
{
	return max3(rig->pins->fell[SIG_VLED], rig->pins->fell[SIG_PWM],
		    rig->pins->fell[SIG_LED_EN]);
}

static void expect_no_needless_wait(struct rig *rig)
{
	struct steps ms = steps_of(rig);
	struct checker *pins = rig->pins;
	struct kunit *test = rig->test;
	ktime_t request;

	notebook_rig_light(rig);
	EXPECT_MS(test, pins->rose[SIG_VIDEO], pins->rose[SIG_LIGHT], ms.video_to_light);

	request = ktime_get();
	notebook_rig_set_level(rig, 0);
	EXPECT_MS(test, request, last_fall(rig), ms.dimming);
	request = ktime_get();
	notebook_rig_set_level(rig, 1);
	EXPECT_MS(test, request, pins->rose[SIG_LIGHT], ms.lighting);

	/* A change of mode. */
	request = ktime_get();
	notebook_rig_let_go(rig);
	notebook_rig_light(rig);
	EXPECT_MS(test, request, pins->rose[SIG_VIDEO], ms.dark_to_video);
	EXPECT_MS(test, pins->rose[SIG_VIDEO], pins->rose[SIG_LIGHT], ms.video_to_light);

	request = ktime_get();
	notebook_rig_let_go(rig);
	notebook_rig_suspend(rig);
	EXPECT_MS(test, request, pins->fell[SIG_VDD], ms.dark_to_video);
	rig_wait(RIG_IDLE_MS);
	request = ktime_get();
	notebook_rig_resume(rig);
	notebook_rig_light(rig);
	EXPECT_MS(test, request, pins->rose[SIG_LIGHT], video_ms(rig->sheet) + ms.video_to_light);

	request = ktime_get();
	notebook_rig_off(rig);
	EXPECT_MS(test, request, pins->fell[SIG_VDD], ms.dark_to_video + rig_off_delay_ms(rig));
	notebook_rig_light(rig);
}

static void no_step_waits_longer_than_it_must_in_any_wiring(struct kunit *test)
{
	static const char * const doubts[] = { "BROKEN", "unsure", "not seen" };

	for (unsigned long hard = 0; hard < LIGHT_SIGNALS; hard += BIT(SIG_VLED)) {
		const struct wiring wiring = { .hard_wired = hard };
		struct rig *rig = notebook_rig_idle_panel(test, test->param_value, &wiring);
		const char *status;
		ktime_t request;

		expect_no_needless_wait(rig);
		status = notebook_rig_read(rig, "status");
		for (unsigned int i = 0; i < ARRAY_SIZE(doubts); i++)
			KUNIT_EXPECT_EQ_MSG(test, count_in(status, doubts[i]), 0, "%s", status);

		request = ktime_get();
		notebook_rig_remove(rig);
		EXPECT_MS(test, request, rig->pins->fell[SIG_VDD], steps_of(rig).dark_to_video);
		KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "panel-notebook"), 0);
		notebook_rig_destroy(rig);
	}
}

static void an_unswitched_backlight_is_reported(struct kunit *test)
{
	static const struct wiring none = { .hard_wired = LIGHT_SIGNALS };
	struct rig *rig = notebook_rig_idle_panel(test, B140XW03, &none);

	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "nothing switches the backlight"), 1);
	KUNIT_EXPECT_NULL(test, rig->backlight);
	KUNIT_EXPECT_EQ(test, notebook_rig_prepare(rig) ?: notebook_rig_enable(rig), 0);
	notebook_rig_off(rig);
	EXPECT_MS(test, rig->pins->rose[SIG_VDD], rig->pins->fell[SIG_VDD], 10 + 25);
}

static void probe_starts_the_off_time(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;
	struct rig *rig = notebook_rig_create(test, sheet, &notebook_rig_usual_wiring);
	ktime_t probe;

	notebook_rig_add_parts(rig);
	probe = ktime_get();
	notebook_rig_probe(rig);
	notebook_rig_prepare(rig);
	EXPECT_MS(test, probe, rig->pins->rose[SIG_VDD], sheet->pins.off_time);
}

static void only_the_rest_of_the_off_time_is_waited(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;
	struct rig *rig = notebook_rig_idle_panel(test, sheet, &notebook_rig_usual_wiring);

	notebook_rig_light(rig);
	notebook_rig_off(rig);
	rig_wait(sheet->pins.off_time / 2);
	notebook_rig_prepare(rig);
	EXPECT_MS(test, rig->pins->fell[SIG_VDD], rig->pins->rose[SIG_VDD], sheet->pins.off_time);
}

static void off_at_every_millisecond_of_the_light_up(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;
	struct rig *rig = notebook_rig_idle_panel(test, sheet, &notebook_rig_usual_wiring);

	for (unsigned int ms = 0; ms <= rig_light_ms(rig) + 2; ms++) {
		unsigned int edges, video_ms = ms;

		KUNIT_ASSERT_EQ(test, notebook_rig_prepare(rig) ?: notebook_rig_enable(rig), 0);
		notebook_fakes_pause(ms * USEC_PER_MSEC + 500);
		KUNIT_EXPECT_EQ(test, rig_is_high(rig, SIG_LIGHT), ms >= rig_light_ms(rig));

		/* A light-up that has begun runs to its end. */
		if (rig_is_high(rig, SIG_VLED))
			video_ms = max(ms, rig_light_ms(rig)) + rig_off_ms(rig);
		notebook_rig_off(rig);
		KUNIT_EXPECT_EQ(test, video_ms,
				ktime_ms_delta(rig->pins->fell[SIG_VIDEO],
					       rig->pins->rose[SIG_VIDEO]));

		edges = rig->pins->edges[SIG_VLED];
		rig_wait_for_light(rig);
		KUNIT_EXPECT_EQ(test, rig->pins->edges[SIG_VLED], edges);
		notebook_rig_expect_all_off(rig);
	}
}

static void a_modeset_within_the_hold_needs_no_power_cycle(struct kunit *test)
{
	const struct rig_param *param = test->param_value;
	struct rig *rig = notebook_rig_idle_panel(test, param->sheet, param->wiring);
	unsigned int edges;

	notebook_rig_light(rig);
	edges = rig->pins->edges[SIG_POWER];
	notebook_rig_let_go(rig);
	rig_wait(rig_off_delay_ms(rig) - 1);
	notebook_rig_light(rig);
	KUNIT_EXPECT_EQ(test, rig->pins->edges[SIG_POWER], edges);
	EXPECT_MS(test, rig->pins->fell[SIG_VIDEO], rig->pins->rose[SIG_VIDEO],
		  rig_off_delay_ms(rig) - 1);
}

static void the_hold_counts_from_disable(struct kunit *test)
{
	struct rig *rig = notebook_rig_idle_panel(test, B140XW03, &notebook_rig_usual_wiring);

	for (unsigned int ms = 0; ms <= 45; ms += 15) {
		notebook_rig_light(rig);
		notebook_rig_disable(rig);
		rig_wait(ms);
		notebook_rig_unprepare(rig);
		rig_wait(100);
		EXPECT_MS(test, rig->pins->fell[SIG_VIDEO], rig->pins->fell[SIG_VDD], max(ms, 25));
	}

	/* If the host skips disable, unprepare stands in for it. */
	notebook_rig_light(rig);
	notebook_rig_unprepare(rig);
	rig_wait(100);
	EXPECT_MS(test, rig->pins->fell[SIG_VIDEO], rig->pins->fell[SIG_VDD], 25);
}

static void a_thousand_cycles_do_not_drift(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;
	struct rig *rig = notebook_rig_idle_panel(test, sheet, &notebook_rig_usual_wiring);
	struct checker *pins = rig->pins;

	for (unsigned int cycle = 0; cycle < 1000; cycle++) {
		notebook_rig_light(rig);
		if (cycle)
			EXPECT_MS(test, pins->fell[SIG_VDD], pins->rose[SIG_VDD],
				  sheet->pins.off_time);
		notebook_rig_off(rig);
		EXPECT_MS(test, pins->rose[SIG_VIDEO], pins->rose[SIG_LIGHT], rig_light_ms(rig));
		EXPECT_MS(test, pins->fell[SIG_LIGHT], pins->fell[SIG_VIDEO], rig_off_ms(rig));
	}

	KUNIT_EXPECT_EQ(test, pins->edges[SIG_LIGHT], 2000);
	notebook_rig_expect_all_off(rig);
}

/* These look only at the pins, and run against both drivers. */
static struct kunit_case notebook_sequence_pin_cases[] = {
	KUNIT_CASE_PARAM(on_and_off_take_the_min_that_the_rules_allow, notebook_each_panel),
	KUNIT_CASE_PARAM(every_wiring_keeps_the_rules, notebook_rig_each_wiring),
	KUNIT_CASE_PARAM(probe_starts_the_off_time, notebook_each_panel),
	KUNIT_CASE_PARAM(only_the_rest_of_the_off_time_is_waited, notebook_each_panel),
	KUNIT_CASE_PARAM(a_thousand_cycles_do_not_drift, notebook_each_panel),
	{ }
};

static struct kunit_case notebook_sequence_cases[] = {
	KUNIT_CASE_PARAM(no_step_waits_longer_than_it_must_in_any_wiring, notebook_each_panel),
	KUNIT_CASE(an_unswitched_backlight_is_reported),
	KUNIT_CASE_PARAM(off_at_every_millisecond_of_the_light_up, notebook_each_panel),
	KUNIT_CASE_PARAM(a_modeset_within_the_hold_needs_no_power_cycle, notebook_rig_each_wiring),
	KUNIT_CASE(the_hold_counts_from_disable),
	{ }
};

static struct kunit_suite suites[] = {
	RIG_FULL_SUITE("sequence", notebook_sequence_cases),
	RIG_FULL_SUITE("sequence_pins", notebook_sequence_pin_cases),
	RIG_PLAIN_SUITE("sequence_pins", notebook_sequence_pin_cases),
};

kunit_test_suites(&suites[0], &suites[1], &suites[2]);
