// SPDX-License-Identifier: GPL-2.0-only
/* Regulator, PWM and GPIO drivers that are less kind than the plain fakes. */

#include "notebook_rig.h"

static void every_provider_keeps_the_rules(struct kunit *test)
{
	const struct rig_param *param = test->param_value;
	struct rig *rig = notebook_rig_idle_panel(test, param->sheet, param->wiring);

	for (unsigned int cycle = 0; cycle < 2; cycle++) {
		notebook_rig_expect_all_off(rig);
		notebook_rig_light(rig);
		notebook_rig_set_level(rig, cycle ? 255 : 1);
		notebook_rig_off(rig);
	}
	notebook_rig_expect_all_off(rig);
	KUNIT_EXPECT_EQ(test, rig->pins->edges[SIG_LIGHT], 4);
}

static void every_provider_gets_a_period_and_a_duty_in_range(struct kunit *test)
{
	const struct rig_param *param = test->param_value;
	struct rig *rig = notebook_rig_idle_panel(test, param->sheet, param->wiring);
	const struct span *hz = &param->sheet->pwm_hz;

	notebook_rig_light(rig);
	notebook_rig_set_level(rig, 1);
	KUNIT_EXPECT_GE(test, rig->fakes.pwm.duty_cycle * 100,
			rig->fakes.pwm.period * param->sheet->min_duty_below_1khz);
	notebook_rig_off(rig);

	/* Only a period that had to change, or could not, is worth a word. */
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "panel-notebook"),
			notebook_rig_count_in_log(rig, "pwms: "));
	if (param->wiring->provider == PWM_CROS_EC) {
		KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "takes no period for"),
				(u64)CROS_EC_PERIOD * hz->max < NSEC_PER_SEC);
	} else {
		KUNIT_EXPECT_GE(test, rig->fakes.pwm.period * hz->max, NSEC_PER_SEC);
		KUNIT_EXPECT_LE(test, rig->fakes.pwm.period * hz->min, NSEC_PER_SEC);
		KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "pwms: "),
				param->wiring->provider == PWM_PCA9685 && hz->max < 1017);
	}
}

static void every_provider_suspends_in_either_order(struct kunit *test)
{
	const struct rig_param *param = test->param_value;
	struct rig *rig = notebook_rig_idle_panel(test, param->sheet, param->wiring);

	for (unsigned int host_first = 0; host_first <= 1; host_first++) {
		notebook_rig_light(rig);
		if (host_first)
			notebook_rig_off(rig);
		notebook_rig_suspend(rig);
		notebook_rig_off(rig);
		notebook_rig_expect_all_off(rig);
		KUNIT_EXPECT_FALSE(test, rig->fakes.pwm.enabled);
		rig_wait(100);
		notebook_rig_resume(rig);
	}
	notebook_rig_light(rig);
}

static const struct inverter_case {
	const char *name;
	enum fake_provider provider;
	bool by_property;
} inverter_cases[] = {
	{ "pwm-rcar, by the flag", PWM_RCAR },
	{ "pwm-rcar, by the property", PWM_RCAR, true },
	{ "pwm-mtk-disp", PWM_MTK_DISP, true },
	{ "pwm-cros-ec", PWM_CROS_EC, true },
	{ "pwm-pca9685", PWM_PCA9685 },
};

KUNIT_ARRAY_PARAM_DESC(inverter, inverter_cases, name);

static void an_inverter_needs_no_polarity_in_the_controller(struct kunit *test)
{
	const struct inverter_case *inverter = test->param_value;
	const struct wiring wiring = { .provider = inverter->provider };
	struct rig *rig = notebook_rig_create(test, B140XW03, &wiring);
	struct pwm_state *pwm = &rig->fakes.pwm;

	notebook_rig_set_pwm(rig, inverter->provider == PWM_CROS_EC ? CROS_EC_PERIOD : 1310720,
			     !inverter->by_property);
	if (inverter->by_property)
		notebook_rig_set_cells(rig, rig->panel_np, "pwm-inverted", NULL, 0);
	rig->fakes.pwm_inverted = true;
	notebook_rig_probe(rig);
	notebook_rig_light(rig);
	KUNIT_EXPECT_TRUE(test, !pwm->enabled || !pwm->duty_cycle);

	notebook_rig_set_level(rig, 1);
	KUNIT_EXPECT_EQ(test, DIV64_U64_ROUND_CLOSEST(pwm->duty_cycle * 100, pwm->period), 95);
	notebook_rig_off(rig);
	notebook_rig_expect_all_off(rig);
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "panel-notebook"), 0);
}

static void a_period_that_the_controller_refuses_is_named(struct kunit *test)
{
	static const struct wiring wiring = { .provider = PWM_PCA9685 };
	struct rig *rig = notebook_rig_create(test, B140XW03, &wiring);

	notebook_rig_set_pwm(rig, 100000, false);
	notebook_rig_probe(rig);
	KUNIT_EXPECT_EQ(test, notebook_rig_prepare(rig) ?: notebook_rig_enable(rig), 0);
	rig_wait_for_light(rig);
	notebook_rig_off(rig);
	KUNIT_EXPECT_EQ(test, rig->pins->edges[SIG_LIGHT], 0);
	KUNIT_EXPECT_GE(test,
			notebook_rig_count_in_log(rig, "the controller refuses a period of 100000"),
			1);
	notebook_rig_expect_all_off(rig);
}

/* These look only at the pins, and run against both drivers. */
static struct kunit_case notebook_provider_pin_cases[] = {
	KUNIT_CASE_PARAM(every_provider_keeps_the_rules, notebook_rig_each_provider),
	KUNIT_CASE_PARAM(every_provider_suspends_in_either_order, notebook_rig_each_provider),
	{ }
};

static struct kunit_case notebook_provider_cases[] = {
	KUNIT_CASE_PARAM(an_inverter_needs_no_polarity_in_the_controller, inverter_gen_params),
	KUNIT_CASE(a_period_that_the_controller_refuses_is_named),
	KUNIT_CASE_PARAM(every_provider_gets_a_period_and_a_duty_in_range,
			 notebook_rig_each_provider),
	{ }
};

static struct kunit_suite suites[] = {
	RIG_FULL_SUITE("provider", notebook_provider_cases),
	RIG_FULL_SUITE("provider_pins", notebook_provider_pin_cases),
	RIG_PLAIN_SUITE("provider_pins", notebook_provider_pin_cases),
};

kunit_test_suites(&suites[0], &suites[1], &suites[2]);
