// SPDX-License-Identifier: GPL-2.0-only
/* Kinds of failure that have been reported against other panel drivers. */

#include "notebook_rig.h"

static void backlight_does_not_precede_the_picture(struct kunit *test)
{
	struct rig *rig = notebook_rig_create(test, test->param_value, &notebook_rig_usual_wiring);

	/* Userspace restores the brightness at each stage of the boot. */
	rig->pins->slow_host = true;
	notebook_rig_probe(rig);
	notebook_rig_set_level(rig, 200);
	notebook_rig_prepare(rig);
	notebook_rig_set_level(rig, 201);
	rig_wait(1000);
	KUNIT_EXPECT_EQ(test, rig->pins->high & LIGHT_SIGNALS, 0);

	notebook_rig_enable(rig);
	notebook_rig_set_level(rig, 202);
	rig_wait(1000);
	EXPECT_MS(test, rig->pins->rose[SIG_VIDEO], rig->pins->rose[SIG_LIGHT],
		  rig_light_ms(rig));
}

static void vdd_does_not_linger_after_the_video(struct kunit *test)
{
	struct rig *rig =
		notebook_rig_idle_panel(test, test->param_value, &notebook_rig_usual_wiring);

	notebook_rig_get_modes(rig);
	notebook_rig_light(rig);
	notebook_rig_off(rig);
	EXPECT_MS(test, rig->pins->fell[SIG_VIDEO], rig->pins->fell[SIG_VDD],
		  rig_off_delay_ms(rig));
}

/* Through the core and its flags, as the panel bridge does. */
static void core_on(struct rig *rig)
{
	drm_panel_prepare(rig->panel);
	if (rig->panel->prepared)
		notebook_checker_see(rig->pins, SIG_VIDEO, true);
	drm_panel_enable(rig->panel);
	rig_wait_for_light(rig);
}

static void core_off(struct rig *rig)
{
	drm_panel_disable(rig->panel);
	notebook_checker_see(rig->pins, SIG_VIDEO, false);
	drm_panel_unprepare(rig->panel);
	rig_wait(rig_off_delay_ms(rig) + 1);
}

static void a_failed_power_off_does_not_block_power_on(struct kunit *test)
{
	static const enum fake_signal signals[] = { SIG_VDD, SIG_VLED, SIG_PWM, SIG_LED_EN };
	struct rig *rig =
		notebook_rig_idle_panel(test, test->param_value, &notebook_rig_usual_wiring);

	for (unsigned int i = 0; i < ARRAY_SIZE(signals); i++) {
		core_on(rig);
		rig->fakes.failures[signals[i]] = FOREVER;
		core_off(rig);
		KUNIT_EXPECT_TRUE(test, rig_is_high(rig, signals[i]));

		notebook_fakes_heal(&rig->fakes);
		core_on(rig);
		KUNIT_EXPECT_TRUE(test, rig_is_high(rig, SIG_LIGHT));
		core_off(rig);
		notebook_rig_expect_all_off(rig);
	}
}

static void enable_after_a_failed_prepare_lights_nothing(struct kunit *test)
{
	struct rig *rig =
		notebook_rig_idle_panel(test, test->param_value, &notebook_rig_usual_wiring);

	rig->fakes.failures[SIG_VDD] = FOREVER;
	core_on(rig);
	KUNIT_EXPECT_EQ(test, rig->pins->edges[SIG_VLED], 0);
	notebook_rig_expect_all_off(rig);

	core_off(rig);
	notebook_fakes_heal(&rig->fakes);
	core_on(rig);
	KUNIT_EXPECT_TRUE(test, rig_is_high(rig, SIG_LIGHT));
}

static void a_host_that_retries_its_bind_stays_balanced(struct kunit *test)
{
	struct rig *rig =
		notebook_rig_idle_panel(test, test->param_value, &notebook_rig_usual_wiring);

	/* Each failed bind cleans up more than it had set up. */
	for (unsigned int attempt = 0; attempt < 3; attempt++) {
		for (unsigned int i = 0; i < attempt; i++)
			notebook_rig_prepare(rig);
		notebook_rig_off(rig);
		notebook_rig_off(rig);
		notebook_rig_expect_all_off(rig);
	}

	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "unbalanced"), 0);
	notebook_rig_light(rig);
}

static void suspend_finds_the_pwm_disabled(struct kunit *test)
{
	const struct rig_param *param = test->param_value;
	struct rig *rig = notebook_rig_idle_panel(test, param->sheet, param->wiring);

	notebook_rig_light(rig);
	notebook_rig_off(rig);
	notebook_rig_suspend(rig);
	KUNIT_EXPECT_FALSE(test, rig->fakes.pwm.enabled);
	notebook_rig_resume(rig);
	notebook_rig_light(rig);
}

/* The core switches off those that no consumer has enabled. */
static void the_splash_outlives_the_regulator_clean_up(struct kunit *test)
{
	struct rig *rig = notebook_rig_create(test, test->param_value, &notebook_rig_usual_wiring);

	notebook_rig_leave_on(rig, RIG_RUNNING);
	notebook_rig_add_framebuffer(rig, true);
	notebook_rig_probe(rig);
	rig_wait(60 * MSEC_PER_SEC);
	KUNIT_EXPECT_EQ(test, rig->fakes.vdd.rdev->use_count, 1);
	KUNIT_EXPECT_EQ(test, rig->fakes.vled.rdev->use_count, 1);
	KUNIT_EXPECT_TRUE(test, rig_is_high(rig, SIG_LIGHT));
}

static void hpd_may_need_two_power_cycles(struct kunit *test)
{
	struct rig *rig = notebook_rig_idle_panel(test, G156HAN02_0, &notebook_rig_usual_wiring);
	unsigned int edges = rig->pins->edges[SIG_VDD];

	rig->fakes.hpd_misses = 2;
	notebook_rig_light(rig);
	KUNIT_EXPECT_EQ(test, rig->pins->edges[SIG_VDD] - edges, 5);
}

static void a_failed_first_edid_read_leaves_edp_usable(struct kunit *test)
{
	struct rig *rig = notebook_rig_create(test, G156HAN02_0, &notebook_rig_usual_wiring);

	/* A warm reboot has only just cut VDD. */
	rig->pins->fell[SIG_POWER] = ktime_get();
	rig->fakes.no_edid = true;
	notebook_rig_probe(rig);
	KUNIT_EXPECT_EQ(test, notebook_rig_get_modes(rig), 1);
	notebook_rig_light(rig);

	rig->fakes.no_edid = false;
	KUNIT_EXPECT_EQ(test, notebook_rig_get_modes(rig), 2);
}

static struct kunit_case notebook_field_cases[] = {
	KUNIT_CASE_PARAM(backlight_does_not_precede_the_picture, notebook_each_panel),
	KUNIT_CASE_PARAM(vdd_does_not_linger_after_the_video, notebook_each_panel),
	KUNIT_CASE_PARAM(a_failed_power_off_does_not_block_power_on, notebook_each_panel),
	KUNIT_CASE_PARAM(enable_after_a_failed_prepare_lights_nothing, notebook_each_panel),
	KUNIT_CASE_PARAM(a_host_that_retries_its_bind_stays_balanced, notebook_each_panel),
	KUNIT_CASE_PARAM(suspend_finds_the_pwm_disabled, notebook_rig_each_wiring),
	KUNIT_CASE_PARAM(the_splash_outlives_the_regulator_clean_up, notebook_each_panel),
	KUNIT_CASE(hpd_may_need_two_power_cycles),
	KUNIT_CASE(a_failed_first_edid_read_leaves_edp_usable),
	{ }
};

static struct kunit_suite notebook_field_suite = {
	.name = "drm_panel_notebook_field",
	.test_cases = notebook_field_cases,
	.attr.speed = KUNIT_SPEED_SLOW,
};

kunit_test_suite(notebook_field_suite);
