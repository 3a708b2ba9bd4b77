// SPDX-License-Identifier: GPL-2.0-only
/* Failing hardware, suspend, shutdown and removal. */

#include <linux/regulator/consumer.h>

#include "notebook_rig.h"

/* Once, and until the end of the step that it began in. */
static const unsigned int fault_lengths[] = { 1, FOR_GOOD };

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
			struct rig *rig = rig_create(test, param->sheet, param->wiring);

			rig_add_parts(rig);
			fail_call(rig, call, fault_lengths[i]);
			if (!rig_try_probe(rig)) {
				refusals++;
				rig_expect_all_off(rig);
			}
			reached = rig->fakes.calls >= call;

			fakes_heal(&rig->fakes);
			if (!rig->panel)
				rig_probe(rig);
			rig_light(rig);
			rig_off(rig);
			rig_expect_all_off(rig);
			rig_destroy(rig);
		}
	} while (reached);

	KUNIT_EXPECT_GT(test, refusals, 0);
}

static void each_call_of_a_cycle_may_fail(struct kunit *test)
{
	const struct rig_param *param = test->param_value;
	struct rig *rig = rig_idle_panel(test, param->sheet, param->wiring);
	unsigned int call = 0;
	bool reached;

	do {
		call++;
		for (unsigned int i = 0; i < ARRAY_SIZE(fault_lengths); i++) {
			fail_call(rig, call, min(fault_lengths[i], rig_longest_fault(rig)));
			rig_prepare(rig);
			rig_enable(rig);
			rig_wait(300);
			rig_off(rig);
			reached = rig->fakes.calls >= call;

			/* Without a further call, the driver finishes what it could not. */
			fakes_heal(&rig->fakes);
			rig_wait(60 * MSEC_PER_SEC);
			rig_expect_all_off(rig);
			rig_light(rig);
			rig_off(rig);
		}
	} while (reached);

	KUNIT_EXPECT_GT(test, call, 2);
}

static void a_stuck_pin_does_not_bring_the_light_early(struct kunit *test)
{
	struct rig *rig = rig_idle_panel(test, test->param_value, &rig_usual_wiring);

	for (enum fake_signal signal = SIG_VLED; signal <= SIG_LED_EN; signal++) {
		rig_light(rig);
		rig->fakes.failures[signal] = FOR_GOOD;
		rig_off(rig);
		KUNIT_EXPECT_EQ(test, rig_prepare(rig) ?: rig_enable(rig), 0);
		KUNIT_EXPECT_TRUE(test, rig_is_high(rig, signal));

		fakes_heal(&rig->fakes);
		rig_wait(10 * MSEC_PER_SEC);
		KUNIT_EXPECT_TRUE(test, rig_is_high(rig, SIG_LIGHT));
		rig_off(rig);
		rig_expect_all_off(rig);
	}
}

static void a_failed_light_up_is_undone_and_tried_again(struct kunit *test)
{
	struct rig *rig = rig_idle_panel(test, test->param_value, &rig_usual_wiring);

	rig->fakes.failures[SIG_LED_EN] = FOR_GOOD;
	KUNIT_EXPECT_EQ(test, rig_prepare(rig) ?: rig_enable(rig), 0);
	rig_wait(60 * MSEC_PER_SEC);
	KUNIT_EXPECT_EQ(test, rig->pins->high & LIGHT_SIGNALS, 0);
	KUNIT_EXPECT_LE(test, rig_count_in_log(rig, "cannot switch LED_EN on"), 10);
	EXPECT_TEXT(test, rig_read(rig, "status"), "dark, a switch failed");

	fakes_heal(&rig->fakes);
	rig_wait(60 * MSEC_PER_SEC);
	KUNIT_EXPECT_TRUE(test, rig_is_high(rig, SIG_LIGHT));
}

static void a_failed_change_of_level_keeps_the_light(struct kunit *test)
{
	struct rig *rig = rig_idle_panel(test, &notebook_datasheets[B140XW03], &rig_usual_wiring);

	rig_light(rig);
	rig->fakes.failures[SIG_PWM] = 1;
	rig_set_level(rig, 1);
	rig_wait(1000);
	KUNIT_EXPECT_EQ(test, rig->pins->edges[SIG_LIGHT], 1);
	KUNIT_EXPECT_EQ(test, rig->fakes.pwm.duty_cycle, RIG_PERIOD_NS / 100 * 5);
}

/* VLED's regulator stands in for the parent here; the panel has no use for it. */
static void a_failing_parent_supply_is_not_disabled_twice(struct kunit *test)
{
	static const struct wiring no_vled = { .hard_wired = BIT(SIG_VLED) };
	struct rig *rig = rig_create(test, &notebook_datasheets[B140XW03], &no_vled);

	rig->fakes.vdd.desc.supply_name = "vin";
	rig_set(rig, rig->fakes.vdd.np, "vin-supply", rig->fakes.vled.np->phandle);
	rig->pins->quiet = true;
	rig_probe(rig);
	rig_light(rig);
	rig->fakes.failures[SIG_VLED] = 1;
	rig_off(rig);

	KUNIT_EXPECT_EQ(test, rig_count_in_log(rig, "VLED: failed to disable"), 1);
	KUNIT_EXPECT_EQ(test, rig_count_in_log(rig, "unbalanced"), 0);

	/* The core has kept a count on the parent, which only it could give back. */
	KUNIT_EXPECT_EQ(test, regulator_disable(rig->fakes.vdd.rdev->supply), 0);
	rig_light(rig);
}

static void suspend_before_the_host(struct kunit *test)
{
	const struct rig_param *param = test->param_value;
	struct rig *rig = rig_idle_panel(test, param->sheet, param->wiring);
	u64 duty;

	rig_set_level(rig, 1);
	rig_light(rig);
	duty = rig->fakes.pwm.duty_cycle;

	rig_suspend(rig);
	KUNIT_EXPECT_EQ(test, rig->pins->high & LIGHT_SIGNALS, 0);
	KUNIT_EXPECT_FALSE(test, rig->fakes.pwm.enabled);
	rig_off(rig);
	rig_expect_all_off(rig);

	/* The host is back first, and the PWM's controller may not be. */
	KUNIT_EXPECT_EQ(test, rig_prepare(rig) ?: rig_enable(rig), 0);
	rig_wait(1000);
	KUNIT_EXPECT_EQ(test, rig->pins->high & LIGHT_SIGNALS, 0);

	rig_resume(rig);
	rig_wait(300);
	KUNIT_EXPECT_TRUE(test, rig_is_high(rig, SIG_LIGHT));
	KUNIT_EXPECT_EQ(test, rig->fakes.pwm.duty_cycle, duty);
}

static void suspend_with_a_host_that_just_stops(struct kunit *test)
{
	struct rig *rig = rig_idle_panel(test, test->param_value, &rig_usual_wiring);

	rig->pins->host_dawdles = true;
	rig_light(rig);
	rig_suspend(rig);
	checker_see(rig->pins, SIG_VIDEO, false);
	rig_wait(1000);
	checker_see(rig->pins, SIG_VIDEO, true);
	rig_resume(rig);
	rig_wait(300);
	KUNIT_EXPECT_TRUE(test, rig_is_high(rig, SIG_LIGHT));
}

static void suspend_while_dark_leaves_nothing_on(struct kunit *test)
{
	struct rig *rig = rig_idle_panel(test, test->param_value, &rig_usual_wiring);

	rig_get_modes(rig);
	rig_suspend(rig);
	rig_get_modes(rig);
	rig_expect_all_off(rig);
	EXPECT_TEXT(test, rig_read(rig, "status"), "the system is going down");

	rig_resume(rig);
	rig_wait(RIG_IDLE_MS);
	rig_expect_all_off(rig);
	rig_light(rig);
}

static void restoring_an_image_restarts_the_off_time(struct kunit *test)
{
	struct rig *rig = rig_idle_panel(test, &notebook_datasheets[B140XW03], &rig_usual_wiring);
	ktime_t restored;

	rig_suspend(rig);
	restored = ktime_get_boottime();
	KUNIT_EXPECT_EQ(test, rig->dev->driver->pm->restore_early(rig->dev), 0);
	rig_resume(rig);
	rig_light(rig);
	EXPECT_MS(test, restored, rig->pins->rose[SIG_VDD], 410);
}

static void shutdown_at_any_stage_leaves_the_leds_off(struct kunit *test)
{
	for (unsigned int ms = 0; ms <= 250; ms += 5) {
		struct rig *rig = rig_idle_panel(test, test->param_value, &rig_usual_wiring);

		KUNIT_EXPECT_EQ(test, rig_prepare(rig) ?: rig_enable(rig), 0);
		rig_wait(ms);
		rig->dev->bus->shutdown(rig->dev);
		checker_see(rig->pins, SIG_VIDEO, false);
		rig_set_level(rig, 100);
		rig_wait(1000);
		KUNIT_EXPECT_EQ(test, rig->pins->high & LIGHT_SIGNALS, 0);
		rig->pins->host_dawdles = true;
		rig_destroy(rig);
	}
}

static void removal_takes_a_lit_panel_down_for_good(struct kunit *test)
{
	const struct rig_param *param = test->param_value;
	struct rig *rig = rig_idle_panel(test, param->sheet, param->wiring);

	rig_light(rig);
	rig_get_modes(rig);
	rig_remove(rig);
	rig_expect_all_off(rig);

	/* The host still has its reference. */
	rig_off(rig);
	KUNIT_EXPECT_EQ(test, rig_get_modes(rig), 1);
	KUNIT_EXPECT_EQ(test, rig_prepare(rig), -ENODEV);
	KUNIT_EXPECT_LT(test, rig_enable(rig), 0);
	rig_expect_all_off(rig);
}

static struct kunit_case notebook_fault_cases[] = {
	KUNIT_CASE_PARAM(each_call_of_probe_may_fail, rig_each_wiring),
	KUNIT_CASE_PARAM(each_call_of_a_cycle_may_fail, rig_each_wiring),
	KUNIT_CASE_PARAM(a_stuck_pin_does_not_bring_the_light_early, notebook_each_panel),
	KUNIT_CASE_PARAM(a_failed_light_up_is_undone_and_tried_again, notebook_each_panel),
	KUNIT_CASE(a_failed_change_of_level_keeps_the_light),
	KUNIT_CASE(a_failing_parent_supply_is_not_disabled_twice),
	KUNIT_CASE_PARAM(suspend_before_the_host, rig_each_wiring),
	KUNIT_CASE_PARAM(suspend_with_a_host_that_just_stops, notebook_each_panel),
	KUNIT_CASE_PARAM(suspend_while_dark_leaves_nothing_on, notebook_each_panel),
	KUNIT_CASE(restoring_an_image_restarts_the_off_time),
	KUNIT_CASE_PARAM(shutdown_at_any_stage_leaves_the_leds_off, notebook_each_panel),
	KUNIT_CASE_PARAM(removal_takes_a_lit_panel_down_for_good, rig_each_wiring),
	{ }
};

static struct kunit_suite notebook_fault_suite = {
	.name = "drm_panel_notebook_fault",
	.test_cases = notebook_fault_cases,
	.attr.speed = KUNIT_SPEED_SLOW,
};

kunit_test_suite(notebook_fault_suite);
