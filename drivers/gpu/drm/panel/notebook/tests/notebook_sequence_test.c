// SPDX-License-Identifier: GPL-2.0-only
/*
 * The sequencer's edges. The rig's checker fails any test that breaks a rule;
 * the cases add that nothing is later than it has to be.
 */

#include <linux/regulator/consumer.h>

#include "notebook_rig.h"

static unsigned int video_ms(const struct datasheet *sheet)
{
	return sheet->edp ? RIG_HPD_MS : 10;
}

static void on_and_off_take_the_floors(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;
	struct rig *rig = rig_idle_panel(test, sheet, &rig_usual_wiring);
	ktime_t request = ktime_get_boottime();

	KUNIT_EXPECT_EQ(test, rig_prepare(rig), 0);
	KUNIT_EXPECT_EQ(test, rig_enable(rig), 0);
	EXPECT_MS(test, request, ktime_get_boottime(), video_ms(sheet));
	rig_wait(1000);
	EXPECT_MS(test, request, rig->pins->rose[SIG_LIGHT], video_ms(sheet) + sheet->light_ms);

	request = ktime_get_boottime();
	rig_off(rig);
	EXPECT_MS(test, request, rig->pins->fell[SIG_LIGHT], 0);
	EXPECT_MS(test, request, rig->pins->fell[SIG_VDD], sheet->off_ms);
	rig_expect_all_off(rig);
	KUNIT_EXPECT_EQ(test, rig_count_in_log(rig, "panel-notebook"), 0);
}

static void every_wiring_keeps_the_rules(struct kunit *test)
{
	const struct rig_param *param = test->param_value;
	struct rig *rig = rig_idle_panel(test, param->sheet, param->wiring);
	unsigned int edges = rig->pins->edges[SIG_LIGHT];

	for (unsigned int cycle = 0; cycle < 2; cycle++) {
		rig_light(rig);
		rig_off(rig);
		rig_expect_all_off(rig);
	}

	KUNIT_EXPECT_EQ(test, rig->pins->edges[SIG_LIGHT] - edges, 4);
	KUNIT_EXPECT_EQ(test, rig_count_in_log(rig, "panel-notebook"), 0);
}

static void a_hard_wired_step_falls_away(struct kunit *test)
{
	static const struct wiring only_led_en = { .hard_wired = BIT(SIG_VLED) | BIT(SIG_PWM) };
	struct rig *rig = rig_idle_panel(test, test->param_value, &only_led_en);

	rig_light(rig);
	rig_off(rig);
	EXPECT_MS(test, rig->pins->rose[SIG_VIDEO], rig->pins->rose[SIG_LIGHT], 200);
	EXPECT_MS(test, rig->pins->fell[SIG_LIGHT], rig->pins->fell[SIG_VIDEO], 200);
}

static void an_unswitched_backlight_is_reported(struct kunit *test)
{
	static const struct wiring none = { .hard_wired = LIGHT_SIGNALS };
	struct rig *rig = rig_idle_panel(test, &notebook_datasheets[B140XW03], &none);

	KUNIT_EXPECT_EQ(test, rig_count_in_log(rig, "nothing switches the backlight"), 1);
	KUNIT_EXPECT_NULL(test, rig->backlight);
	KUNIT_EXPECT_EQ(test, rig_prepare(rig) ?: rig_enable(rig), 0);
	rig_off(rig);
	EXPECT_MS(test, rig->pins->rose[SIG_VDD], rig->pins->fell[SIG_VDD], 10);
}

static void probe_starts_the_off_time(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;
	struct rig *rig = rig_create(test, sheet, &rig_usual_wiring);
	ktime_t probe;

	rig_add_parts(rig);
	probe = ktime_get_boottime();
	rig_probe(rig);
	rig_prepare(rig);
	EXPECT_MS(test, probe, rig->pins->rose[SIG_VDD], sheet->pins.off_time);
}

static void only_the_rest_of_the_off_time_is_waited(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;
	struct rig *rig = rig_idle_panel(test, sheet, &rig_usual_wiring);

	rig_light(rig);
	rig_off(rig);
	rig_wait(300);
	rig_prepare(rig);
	EXPECT_MS(test, rig->pins->fell[SIG_VDD], rig->pins->rose[SIG_VDD], sheet->pins.off_time);
}

/* What the edges that happened require of the time at which the video may stop. */
static ktime_t video_may_stop(struct rig *rig, ktime_t request)
{
	const struct datasheet_pins *limits = &rig->sheet->pins;
	bool led_en = rig_is_high(rig, SIG_LED_EN);
	unsigned int ms = 0;

	if (led_en)
		ms += limits->led_en_to_pwm.min;
	if (rig_is_high(rig, SIG_PWM))
		ms += limits->pwm_to_vled.min;

	if (limits->video_counts_to_vled && rig_is_high(rig, SIG_VLED))
		ms += 210;
	else if (led_en)
		ms = 200;

	return ktime_add_ms(request, ms);
}

static void off_at_every_millisecond_of_the_light_up(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;
	struct rig *rig = rig_idle_panel(test, sheet, &rig_usual_wiring);

	for (unsigned int ms = 0; ms <= sheet->light_ms + 2; ms++) {
		unsigned int edges;
		ktime_t expected;

		KUNIT_ASSERT_EQ(test, rig_prepare(rig) ?: rig_enable(rig), 0);
		fakes_pause(ms * USEC_PER_MSEC + 500);
		KUNIT_EXPECT_EQ(test, rig_is_high(rig, SIG_LIGHT), ms >= sheet->light_ms);

		expected = video_may_stop(rig, ktime_get_boottime());
		rig_off(rig);
		EXPECT_MS(test, expected, rig->pins->fell[SIG_VDD], 0);

		edges = rig->pins->edges[SIG_VLED];
		rig_wait(300);
		KUNIT_EXPECT_EQ(test, rig->pins->edges[SIG_VLED], edges);
		rig_expect_all_off(rig);
	}
}

static void a_thousand_cycles_do_not_drift(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;
	struct rig *rig = rig_idle_panel(test, sheet, &rig_usual_wiring);
	struct checker *pins = rig->pins;

	for (unsigned int cycle = 0; cycle < 1000; cycle++) {
		rig_light(rig);
		if (cycle)
			EXPECT_MS(test, pins->fell[SIG_VDD], pins->rose[SIG_VDD],
				  sheet->pins.off_time);
		rig_off(rig);
		EXPECT_MS(test, pins->rose[SIG_VIDEO], pins->rose[SIG_LIGHT], sheet->light_ms);
		EXPECT_MS(test, pins->fell[SIG_LIGHT], pins->fell[SIG_VDD], sheet->off_ms);
	}

	KUNIT_EXPECT_EQ(test, pins->edges[SIG_LIGHT], 2000);
	rig_expect_all_off(rig);
}

static const struct ramp_case {
	const char *name;
	const char *property;
	unsigned int declared_ms, bus_ms, good_ms;
} ramp_cases[] = {
	{ "a short startup delay is not waited twice", "startup-delay-us", 4, 0, 10 },
	{ "nor is a ramp delay", "regulator-enable-ramp-delay", 4, 0, 10 },
	{ "a long one ends with the call", "startup-delay-us", 20, 0, 20 },
	{ "a slow bus does not shorten the ramp", "startup-delay-us", 0, 3, 10 },
};

KUNIT_ARRAY_PARAM_DESC(ramp, ramp_cases, name);

static void a_ramp_counts_from_the_switch(struct kunit *test)
{
	const struct ramp_case *ramp = test->param_value;
	struct rig *rig = rig_create(test, &notebook_datasheets[B140XW03], &rig_usual_wiring);
	s64 us;

	rig->fakes.bus_us = ramp->bus_ms * USEC_PER_MSEC;
	rig->fakes.vdd.desc.enable_time = ramp->declared_ms * USEC_PER_MSEC;
	rig_set(rig, rig->fakes.vdd.np, ramp->property, rig->fakes.vdd.desc.enable_time);
	rig_probe(rig);
	rig_light(rig);

	/* The regulator core may oversleep a quarter of its delay. */
	us = ktime_us_delta(rig->pins->rose[SIG_VIDEO], rig->pins->rose[SIG_VDD]);
	KUNIT_EXPECT_GE(test, us, ramp->good_ms * USEC_PER_MSEC);
	KUNIT_EXPECT_LE(test, us, ramp->good_ms * USEC_PER_MSEC + ramp->declared_ms * 250 + 100);
}

static void an_always_on_vdd_has_no_off_time(struct kunit *test)
{
	static const struct wiring always_on = { .vdd_always_on = true };
	struct rig *rig = rig_idle_panel(test, &notebook_datasheets[B156XTN03_4], &always_on);

	rig_light(rig);
	rig_off(rig);
	rig_light(rig);
	EXPECT_MS(test, rig->pins->fell[SIG_VIDEO], rig->pins->rose[SIG_VIDEO], 10);
}

static void a_shared_vdd_is_off_from_its_last_consumer(struct kunit *test)
{
	struct rig *rig = rig_create(test, &notebook_datasheets[B156XTN03_4], &rig_usual_wiring);
	struct regulator *other;

	rig->pins->host_dawdles = true;
	rig_probe(rig);
	other = regulator_get(rig->dev, "power");
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, other);

	rig_light(rig);
	KUNIT_EXPECT_EQ(test, regulator_enable(other), 0);
	rig_off(rig);
	rig_wait(RIG_IDLE_MS);
	KUNIT_EXPECT_EQ(test, regulator_disable(other), 0);
	regulator_put(other);

	rig_light(rig);
	EXPECT_MS(test, rig->pins->fell[SIG_VDD], rig->pins->rose[SIG_VDD], 510);
}

/* The other tests lean on the checker, so show that it notices. */
static void the_checker_sees_broken_rules(struct kunit *test)
{
	static const struct {
		enum fake_signal signal;
		bool high;
		unsigned int after_ms;
	} cycle[] = {
		{ SIG_VDD, true, 410 }, { SIG_VIDEO, true, 10 }, { SIG_VLED, true, 200 },
		{ SIG_PWM, true, 20 }, { SIG_LED_EN, true, 10 }, { SIG_LED_EN, false, 0 },
		{ SIG_PWM, false, 0 }, { SIG_VLED, false, 10 }, { SIG_VIDEO, false, 210 },
		{ SIG_VDD, false, 0 },
	};
	struct rig *rig = rig_create(test, &notebook_datasheets[B140XW03], &rig_usual_wiring);

	rig->pins->quiet = true;
	/* Hurry each step in turn, after a first cycle that hurries none. */
	for (int hurried = -1; hurried < (int)ARRAY_SIZE(cycle); hurried++) {
		if (hurried >= 0 && !cycle[hurried].after_ms)
			continue;

		rig->pins->broken = 0;
		for (int i = 0; i < ARRAY_SIZE(cycle); i++) {
			rig_wait(cycle[i].after_ms - (i == hurried));
			checker_see(rig->pins, cycle[i].signal, cycle[i].high);
		}
		KUNIT_EXPECT_EQ_MSG(test, rig->pins->broken, hurried >= 0, "step %d", hurried);
	}
}

static struct kunit_case notebook_sequence_cases[] = {
	KUNIT_CASE_PARAM(on_and_off_take_the_floors, notebook_each_panel),
	KUNIT_CASE_PARAM(every_wiring_keeps_the_rules, rig_each_wiring),
	KUNIT_CASE_PARAM(a_hard_wired_step_falls_away, notebook_each_panel),
	KUNIT_CASE(an_unswitched_backlight_is_reported),
	KUNIT_CASE_PARAM(probe_starts_the_off_time, notebook_each_panel),
	KUNIT_CASE_PARAM(only_the_rest_of_the_off_time_is_waited, notebook_each_panel),
	KUNIT_CASE_PARAM(off_at_every_millisecond_of_the_light_up, notebook_each_panel),
	KUNIT_CASE_PARAM(a_thousand_cycles_do_not_drift, notebook_each_panel),
	KUNIT_CASE_PARAM(a_ramp_counts_from_the_switch, ramp_gen_params),
	KUNIT_CASE(an_always_on_vdd_has_no_off_time),
	KUNIT_CASE(a_shared_vdd_is_off_from_its_last_consumer),
	KUNIT_CASE(the_checker_sees_broken_rules),
	{ }
};

static struct kunit_suite notebook_sequence_suite = {
	.name = "drm_panel_notebook_sequence",
	.test_cases = notebook_sequence_cases,
	.attr.speed = KUNIT_SPEED_SLOW,
};

kunit_test_suite(notebook_sequence_suite);
