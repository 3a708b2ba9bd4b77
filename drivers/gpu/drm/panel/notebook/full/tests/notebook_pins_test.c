// SPDX-License-Identifier: GPL-2.0-only
/* Switches that fail, once or for good, and allocations that fail. */

#include <linux/regulator/consumer.h>

#include "notebook_rig.h"

/* Once, and until the end of the step that it began in. */
static const unsigned int fault_lengths[] = { 1, FOREVER };

static void fail_call(struct rig *rig, unsigned int call, unsigned int length)
{
	rig->fakes.calls = 0;
	rig->fakes.fail_from_call = call;
	rig->fakes.fail_length = length;
}

static void each_call_of_probe_may_fail(struct kunit *test)
{
	const struct rig_param *param = test->param_value;
	unsigned int call = 0, refusals = 0;
	bool reached;

	do {
		call++;
		for (unsigned int i = 0; i < ARRAY_SIZE(fault_lengths); i++) {
			struct rig *rig = notebook_rig_create(test, param->sheet, param->wiring);

			notebook_rig_add_parts(rig);
			fail_call(rig, call, fault_lengths[i]);
			if (!notebook_rig_try_probe(rig)) {
				refusals++;
				notebook_rig_expect_all_off(rig);
			}
			reached = rig->fakes.calls >= call;

			notebook_fakes_heal(&rig->fakes);
			if (!rig->panel)
				notebook_rig_probe(rig);
			notebook_rig_light(rig);
			notebook_rig_off(rig);
			notebook_rig_expect_all_off(rig);
			notebook_rig_destroy(rig);
		}
	} while (reached);

	/* A pin that cannot be read is no reason to refuse, but one that cannot be had is. */
	if (!param->wiring->backlight_node && ~param->wiring->hard_wired & BIT(SIG_LED_EN))
		KUNIT_EXPECT_GT(test, refusals, 0);
}

/* Fails each allocation in turn, the core's included, until the calls get by without. */
static void each_allocation_may_fail(struct kunit *test)
{
	static const struct wiring wiring = { .ddc = true, .no_aux_bus = true };
	struct rig *rig = notebook_rig_idle_panel(test, B140XW03, &wiring);
	unsigned int nth = 0, refusals = 0, no_modes = 0;
	bool reached;

	KUNIT_ASSERT_EQ(test, notebook_rig_write_debugfs(rig, "failslab/ignore-gfp-wait", "N"), 0);
	KUNIT_ASSERT_EQ(test, notebook_rig_write_debugfs(rig, "failslab/verbose", "0"), 0);

	do {
		notebook_rig_unbind(rig);
		notebook_rig_expect_all_off(rig);

		current->fail_nth = ++nth;
		refusals += device_attach(rig->dev) != 1;
		reached = !current->fail_nth;
		current->fail_nth = 0;

		notebook_rig_probe(rig);
		notebook_rig_light(rig);
		notebook_rig_off(rig);
	} while (reached);

	nth = 0;
	do {
		current->fail_nth = ++nth;
		no_modes += notebook_rig_get_modes(rig) <= 0;
		reached = !current->fail_nth;
		current->fail_nth = 0;
		KUNIT_EXPECT_EQ(test, notebook_rig_get_modes(rig), 1);
	} while (reached);

	KUNIT_EXPECT_EQ(test, notebook_rig_write_debugfs(rig, "failslab/ignore-gfp-wait", "Y"), 0);
	KUNIT_EXPECT_GE(test, refusals, 10);
	KUNIT_EXPECT_GE(test, no_modes, 2);
}

static void each_call_of_a_cycle_may_fail(struct kunit *test)
{
	const struct rig_param *param = test->param_value;
	struct rig *rig = notebook_rig_idle_panel(test, param->sheet, param->wiring);
	unsigned int call = 0;
	bool reached;

	do {
		call++;
		for (unsigned int i = 0; i < ARRAY_SIZE(fault_lengths); i++) {
			fail_call(rig, call, min(fault_lengths[i], rig_longest_fault(rig)));
			notebook_rig_prepare(rig);
			notebook_rig_enable(rig);
			rig_wait_for_light(rig);
			notebook_rig_off(rig);
			reached = rig->fakes.calls >= call;

			/* Without a further call, the driver finishes what it could not. */
			notebook_fakes_heal(&rig->fakes);
			rig_wait(60 * MSEC_PER_SEC);
			notebook_rig_expect_all_off(rig);
			notebook_rig_light(rig);
			notebook_rig_off(rig);
		}
	} while (reached);

	KUNIT_EXPECT_GT(test, call, 2);
}

static void a_stuck_pin_does_not_bring_the_light_early(struct kunit *test)
{
	struct rig *rig =
		notebook_rig_idle_panel(test, test->param_value, &notebook_rig_usual_wiring);

	for (enum fake_signal signal = SIG_VLED; signal <= SIG_LED_EN; signal++) {
		notebook_rig_light(rig);
		rig->fakes.failures[signal] = FOREVER;
		notebook_rig_off(rig);
		KUNIT_EXPECT_EQ(test, notebook_rig_prepare(rig) ?: notebook_rig_enable(rig), 0);
		KUNIT_EXPECT_TRUE(test, rig_is_high(rig, signal));

		notebook_fakes_heal(&rig->fakes);
		rig_wait(10 * MSEC_PER_SEC);
		KUNIT_EXPECT_TRUE(test, rig_is_high(rig, SIG_LIGHT));
		notebook_rig_off(rig);
		notebook_rig_expect_all_off(rig);
	}
}

static void a_failed_light_up_is_undone_and_tried_again(struct kunit *test)
{
	struct rig *rig =
		notebook_rig_idle_panel(test, test->param_value, &notebook_rig_usual_wiring);

	rig->fakes.failures[SIG_LED_EN] = FOREVER;
	KUNIT_EXPECT_EQ(test, notebook_rig_prepare(rig) ?: notebook_rig_enable(rig), 0);
	rig_wait(60 * MSEC_PER_SEC);
	KUNIT_EXPECT_EQ(test, rig->pins->high & LIGHT_SIGNALS, 0);
	KUNIT_EXPECT_LE(test, notebook_rig_count_in_log(rig, "cannot switch LED_EN on"), 10);
	/* The write may have arrived all the same, so it is undone too. */
	KUNIT_EXPECT_GT(test, notebook_rig_count_in_log(rig, "cannot switch LED_EN off"), 0);

	notebook_fakes_heal(&rig->fakes);
	rig_wait(60 * MSEC_PER_SEC);
	KUNIT_EXPECT_TRUE(test, rig_is_high(rig, SIG_LIGHT));
}

static void a_failed_change_of_level_keeps_the_light(struct kunit *test)
{
	struct rig *rig = notebook_rig_idle_panel(test, B140XW03, &notebook_rig_usual_wiring);

	notebook_rig_light(rig);
	rig->fakes.failures[SIG_PWM] = 3;
	KUNIT_EXPECT_EQ(test, backlight_device_set_brightness(rig->backlight, 1), -EIO);
	rig_wait(1000);
	KUNIT_EXPECT_EQ(test, rig->pins->edges[SIG_LIGHT], 1);
	KUNIT_EXPECT_EQ(test, rig->fakes.pwm.duty_cycle, RIG_PERIOD_NS / 100 * 5);
}

/* VLED's regulator stands in for the parent here; the panel has no use for it. */
static void a_failing_parent_supply_is_not_disabled_twice(struct kunit *test)
{
	static const struct wiring no_vled = { .hard_wired = BIT(SIG_VLED) };
	struct rig *rig = notebook_rig_create(test, B140XW03, &no_vled);

	rig->fakes.vdd.desc.supply_name = "vin";
	notebook_rig_set(rig, rig->fakes.vdd.np, "vin-supply", rig->fakes.vled.np->phandle);
	rig->pins->quiet = true;
	notebook_rig_probe(rig);
	notebook_rig_light(rig);
	rig->fakes.failures[SIG_VLED] = 1;
	notebook_rig_off(rig);

	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "VLED: failed to disable"), 1);
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "unbalanced"), 0);

	/* The core has kept a count on the parent, which only it could give back. */
	KUNIT_EXPECT_EQ(test, regulator_disable(rig->fakes.vdd.rdev->supply), 0);
	notebook_rig_light(rig);
	KUNIT_EXPECT_TRUE(test, rig_is_high(rig, SIG_VDD));
}

static void two_stuck_pins_recover_in_order(struct kunit *test)
{
	struct rig *rig = notebook_rig_idle_panel(test, B156XTN03_4, &notebook_rig_usual_wiring);

	notebook_rig_light(rig);
	rig->fakes.failures[SIG_PWM] = FOREVER;
	rig->fakes.failures[SIG_LED_EN] = FOREVER;
	notebook_rig_disable(rig);
	/* The light has lasted until VLED was down, and T4 counts from then. */
	KUNIT_EXPECT_GE(test, ktime_ms_delta(rig->pins->fell[SIG_VIDEO], rig->pins->fell[SIG_VLED]),
			RAMP_MS + 200);
	notebook_fakes_heal(&rig->fakes);
	rig_wait(10 * MSEC_PER_SEC);
	EXPECT_MS(test, rig->pins->fell[SIG_LED_EN], rig->pins->fell[SIG_PWM], 10 + RIG_PERIOD_MS);
	rig->pins->slow_host = true;
}

static void one_failed_switch_of_vdd_does_not_fail_prepare(struct kunit *test)
{
	struct rig *rig =
		notebook_rig_idle_panel(test, test->param_value, &notebook_rig_usual_wiring);

	for (unsigned int call = 1; call <= 3; call++) {
		fail_call(rig, call, 1);
		notebook_rig_light(rig);
		notebook_rig_off(rig);
	}
}

/* The rail may have risen before the error. */
static void a_failed_switch_of_vdd_restarts_the_off_time(struct kunit *test)
{
	struct rig *rig = notebook_rig_idle_panel(test, B140XW03, &notebook_rig_usual_wiring);
	ktime_t failed;

	rig->fakes.failures[SIG_VDD] = FOREVER;
	KUNIT_EXPECT_EQ(test, notebook_rig_prepare(rig), -EIO);
	failed = ktime_get();
	notebook_fakes_heal(&rig->fakes);
	notebook_rig_light(rig);
	EXPECT_MS(test, failed, rig->pins->rose[SIG_VDD], 410);
}

static void vdd_is_tried_again_while_the_host_sends_video(struct kunit *test)
{
	struct rig *rig = notebook_rig_idle_panel(test, B140XW03, &notebook_rig_usual_wiring);

	rig->fakes.failures[SIG_VDD] = FOREVER;
	KUNIT_EXPECT_EQ(test, notebook_rig_prepare(rig), -EIO);
	notebook_rig_enable(rig);
	rig_wait(2000);
	notebook_fakes_heal(&rig->fakes);
	rig_wait(5000);
	KUNIT_EXPECT_TRUE(test, rig_is_high(rig, SIG_LIGHT));

	/* The core calls no unprepare after a failed prepare. */
	notebook_rig_disable(rig);
	rig_wait(100);
	notebook_rig_expect_all_off(rig);
}

static void a_stuck_self_test_pin_is_tried_again_during_video(struct kunit *test)
{
	static const struct wiring wiring = { .self_test_gpio = true };
	struct rig *rig = notebook_rig_idle_panel(test, M140NWR2, &wiring);

	rig->pins->quiet = true;
	KUNIT_EXPECT_EQ(test, notebook_rig_self_test(rig, 1), 0);
	rig->fakes.failures[SIG_SELF_TEST] = FOREVER;
	notebook_rig_light(rig);
	KUNIT_EXPECT_TRUE(test, rig_is_high(rig, SIG_SELF_TEST));

	notebook_fakes_heal(&rig->fakes);
	rig_wait(10 * MSEC_PER_SEC);
	KUNIT_EXPECT_FALSE(test, rig_is_high(rig, SIG_SELF_TEST));
}

/* The write that puts the light out arrives, but reports an error. */
static void an_adopted_light_comes_back_after_a_failed_write(struct kunit *test)
{
	static const struct wiring only_led_en = { .hard_wired = BIT(SIG_VLED) | BIT(SIG_PWM) };
	struct rig *rig = notebook_rig_create(test, B140XW03, &only_led_en);

	rig->pins->quiet = true;
	notebook_rig_leave_on(rig, BIT(SIG_VDD) | BIT(SIG_VIDEO) | BIT(SIG_LED_EN));
	notebook_rig_probe(rig);
	rig_wait(1000);

	rig->fakes.failures[SIG_LED_EN] = FOREVER;
	notebook_rig_set_level(rig, 0);
	notebook_checker_see(rig->pins, SIG_LED_EN, false);
	notebook_fakes_heal(&rig->fakes);
	notebook_rig_set_level(rig, 1);
	rig_wait(1000);
	KUNIT_EXPECT_TRUE(test, rig_is_high(rig, SIG_LIGHT));
}

static void a_pwm_that_cannot_be_stopped_for_suspend_is_reported(struct kunit *test)
{
	static const struct wiring no_led_en = { .hard_wired = BIT(SIG_LED_EN) };
	struct rig *rig = notebook_rig_idle_panel(test, B140XW03, &no_led_en);

	rig->fakes.failures[SIG_PWM] = FOREVER;
	notebook_rig_suspend(rig);
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "cannot switch PWM off"), 1);

	notebook_fakes_heal(&rig->fakes);
	notebook_rig_resume(rig);
	notebook_rig_light(rig);
}

/* These look only at the pins, and run against both drivers. */
static struct kunit_case notebook_pins_pin_cases[] = {
	KUNIT_CASE_PARAM(each_call_of_probe_may_fail, notebook_rig_each_wiring),
	KUNIT_CASE(a_failing_parent_supply_is_not_disabled_twice),
	{ }
};

static struct kunit_case notebook_pins_cases[] = {
	KUNIT_CASE(each_allocation_may_fail),
	KUNIT_CASE_PARAM(each_call_of_a_cycle_may_fail, notebook_rig_each_wiring),
	KUNIT_CASE_PARAM(a_stuck_pin_does_not_bring_the_light_early, notebook_each_panel),
	KUNIT_CASE_PARAM(a_failed_light_up_is_undone_and_tried_again, notebook_each_panel),
	KUNIT_CASE(a_failed_change_of_level_keeps_the_light),
	KUNIT_CASE(two_stuck_pins_recover_in_order),
	KUNIT_CASE_PARAM(one_failed_switch_of_vdd_does_not_fail_prepare, notebook_each_panel),
	KUNIT_CASE(a_failed_switch_of_vdd_restarts_the_off_time),
	KUNIT_CASE(vdd_is_tried_again_while_the_host_sends_video),
	KUNIT_CASE(a_stuck_self_test_pin_is_tried_again_during_video),
	KUNIT_CASE(an_adopted_light_comes_back_after_a_failed_write),
	KUNIT_CASE(a_pwm_that_cannot_be_stopped_for_suspend_is_reported),
	{ }
};

static struct kunit_suite suites[] = {
	RIG_FULL_SUITE("pins", notebook_pins_cases),
	RIG_FULL_SUITE("pins_pins", notebook_pins_pin_cases),
	RIG_PLAIN_SUITE("pins_pins", notebook_pins_pin_cases),
};

kunit_test_suites(&suites[0], &suites[1], &suites[2]);
