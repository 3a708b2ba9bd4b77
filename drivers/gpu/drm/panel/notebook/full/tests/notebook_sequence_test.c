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

static void a_hard_wired_step_falls_away(struct kunit *test)
{
	static const struct wiring only_led_en = { .hard_wired = BIT(SIG_VLED) | BIT(SIG_PWM) };
	struct rig *rig = notebook_rig_idle_panel(test, test->param_value, &only_led_en);

	notebook_rig_light(rig);
	notebook_rig_off(rig);
	EXPECT_MS(test, rig->pins->rose[SIG_VIDEO], rig->pins->rose[SIG_LIGHT],
		  rig->sheet->pins.video_to_light);
	EXPECT_MS(test, rig->pins->fell[SIG_LIGHT], rig->pins->fell[SIG_VIDEO],
		  rig->sheet->pins.light_to_video);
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
	KUNIT_CASE_PARAM(a_hard_wired_step_falls_away, notebook_each_panel),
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
