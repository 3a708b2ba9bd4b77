// SPDX-License-Identifier: GPL-2.0-only
/* Suspend, hibernation, shutdown and removal, before the host and after it. */

#include <linux/platform_device.h>

#include "notebook_rig.h"

static void suspend_before_the_host(struct kunit *test)
{
	const struct rig_param *param = test->param_value;
	struct rig *rig = notebook_rig_idle_panel(test, param->sheet, param->wiring);
	u64 duty;

	notebook_rig_set_level(rig, 1);
	notebook_rig_light(rig);
	duty = rig->fakes.pwm.duty_cycle;

	notebook_rig_suspend(rig);
	KUNIT_EXPECT_EQ(test, rig->pins->high & LIGHT_SIGNALS, 0);
	KUNIT_EXPECT_FALSE(test, rig->fakes.pwm.enabled);
	notebook_rig_off(rig);
	notebook_rig_expect_all_off(rig);

	/* The host is back first, and the PWM's controller may not be. */
	KUNIT_EXPECT_EQ(test, notebook_rig_prepare(rig) ?: notebook_rig_enable(rig), 0);
	rig_wait(1000);
	KUNIT_EXPECT_EQ(test, rig->pins->high & LIGHT_SIGNALS, 0);

	notebook_rig_resume(rig);
	rig_wait_for_light(rig);
	KUNIT_EXPECT_TRUE(test, rig_is_high(rig, SIG_LIGHT));
	KUNIT_EXPECT_EQ(test, rig->fakes.pwm.duty_cycle, duty);
}

static void suspend_with_a_host_that_just_stops(struct kunit *test)
{
	struct rig *rig =
		notebook_rig_idle_panel(test, test->param_value, &notebook_rig_usual_wiring);

	rig->pins->slow_host = true;
	notebook_rig_light(rig);
	notebook_rig_suspend(rig);
	notebook_checker_see(rig->pins, SIG_VIDEO, false);
	rig_wait(1000);
	notebook_checker_see(rig->pins, SIG_VIDEO, true);
	notebook_rig_resume(rig);
	rig_wait_for_light(rig);
	KUNIT_EXPECT_TRUE(test, rig_is_high(rig, SIG_LIGHT));
}

static void suspend_while_dark_leaves_nothing_on(struct kunit *test)
{
	struct rig *rig =
		notebook_rig_idle_panel(test, test->param_value, &notebook_rig_usual_wiring);

	notebook_rig_get_modes(rig);
	notebook_rig_suspend(rig);
	notebook_rig_get_modes(rig);
	notebook_rig_expect_all_off(rig);

	notebook_rig_resume(rig);
	rig_wait(RIG_IDLE_MS);
	notebook_rig_expect_all_off(rig);
	notebook_rig_light(rig);
}

/* dpm_list is in the order of resume. */
static bool suspends_before(struct device *dev, struct device *other)
{
	struct list_head *entry;

	/* Both are younger than the platform bus, which marks one turn of the list. */
	list_for_each(entry, &platform_bus.power.entry)
		if (entry == &other->power.entry || entry == &dev->power.entry)
			break;

	return entry == &other->power.entry;
}

static void the_host_is_made_to_suspend_first(struct kunit *test)
{
	struct rig *rig =
		notebook_rig_idle_panel(test, test->param_value, &notebook_rig_usual_wiring);
	struct device *host = rig->connector->dev->dev;

	KUNIT_ASSERT_FALSE(test, suspends_before(host, rig->dev));
	notebook_rig_get_modes(rig);
	KUNIT_EXPECT_TRUE(test, suspends_before(host, rig->dev));

	notebook_rig_unbind(rig);
	KUNIT_EXPECT_TRUE(test, list_empty(&host->links.suppliers));
}

static void a_vdd_that_falls_only_at_resume_gets_its_off_time(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;
	struct rig *rig = notebook_rig_idle_panel(test, sheet, &notebook_rig_usual_wiring);

	rig->pins->slow_host = true;
	notebook_rig_light(rig);
	notebook_rig_suspend(rig);
	notebook_fakes_set_asleep(&rig->fakes, true);
	rig_wait(1);
	notebook_rig_off(rig);
	rig_wait(RIG_IDLE_MS);

	notebook_fakes_set_asleep(&rig->fakes, false);
	notebook_rig_resume(rig);
	notebook_rig_light(rig);
	EXPECT_MS(test, rig->pins->fell[SIG_VDD], rig->pins->rose[SIG_VDD], sheet->pins.off_time);
}

static void an_always_on_vdd_may_have_been_off_in_the_sleep(struct kunit *test)
{
	static const struct wiring always_on = { .vdd_always_on = true };
	struct rig *rig = notebook_rig_idle_panel(test, B140XW03, &always_on);

	notebook_rig_suspend(rig);
	notebook_checker_see(rig->pins, SIG_VDD, false);
	rig_wait(RIG_IDLE_MS);
	notebook_checker_see(rig->pins, SIG_VDD, true);
	notebook_rig_resume(rig);
	notebook_rig_light(rig);
	EXPECT_MS(test, rig->pins->rose[SIG_VDD], rig->pins->rose[SIG_VIDEO], RAMP_MS);
}

static void restoring_an_image_restarts_the_off_time(struct kunit *test)
{
	struct rig *rig = notebook_rig_idle_panel(test, B140XW03, &notebook_rig_usual_wiring);
	ktime_t restored;

	notebook_rig_suspend(rig);
	restored = ktime_get();
	KUNIT_EXPECT_EQ(test, rig->dev->driver->pm->restore_early(rig->dev), 0);
	notebook_rig_resume(rig);
	notebook_rig_light(rig);
	EXPECT_MS(test, restored, rig->pins->rose[SIG_VDD], 410);
}

static void shutdown_at_any_stage_leaves_the_leds_off(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;

	for (unsigned int ms = 0; ms <= sheet->light_ms + 20; ms += 5) {
		struct rig *rig = notebook_rig_idle_panel(test, test->param_value,
							  &notebook_rig_usual_wiring);

		KUNIT_EXPECT_EQ(test, notebook_rig_prepare(rig) ?: notebook_rig_enable(rig), 0);
		rig_wait(ms);
		rig->dev->bus->shutdown(rig->dev);
		notebook_checker_see(rig->pins, SIG_VIDEO, false);
		notebook_rig_set_level(rig, 100);
		rig_wait(1000);
		KUNIT_EXPECT_EQ(test, rig->pins->high & LIGHT_SIGNALS, 0);
		rig->pins->slow_host = true;
		notebook_rig_destroy(rig);
	}
}

static void suspend_shutdown_and_removal_do_not_hold_vdd(struct kunit *test)
{
	enum { SUSPEND, SHUTDOWN, REMOVAL };

	for (unsigned int way = SUSPEND; way <= REMOVAL; way++) {
		for (unsigned int host_first = 0; host_first <= 1; host_first++) {
			struct rig *rig = notebook_rig_idle_panel(test, test->param_value,
								  &notebook_rig_usual_wiring);

			notebook_rig_light(rig);
			if (host_first)
				notebook_rig_let_go(rig);

			if (way == SUSPEND)
				notebook_rig_suspend(rig);
			else if (way == SHUTDOWN)
				rig->dev->bus->shutdown(rig->dev);
			else
				notebook_rig_remove(rig);

			notebook_rig_let_go(rig);
			notebook_rig_expect_all_off(rig);
			EXPECT_MS(test, rig->pins->fell[SIG_VIDEO], rig->pins->fell[SIG_VDD], 0);
			notebook_rig_destroy(rig);
		}
	}
}

static void mark_boot_on(struct rig *rig)
{
	notebook_rig_set_cells(rig, rig->fakes.vdd.np, "regulator-boot-on", NULL, 0);
}

static void shutdown_waits_out_the_off_time_only_for_a_boot_on_vdd(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;

	for (unsigned int i = 0; i < 4; i++) {
		struct rig *rig = notebook_rig_create(test, sheet, &notebook_rig_usual_wiring);
		bool boot_on = i & 1, host_first = i & 2;

		if (boot_on)
			mark_boot_on(rig);
		notebook_rig_probe(rig);
		notebook_rig_light(rig);
		if (host_first)
			notebook_rig_let_go(rig);
		notebook_rig_shut_down(rig);
		if (!host_first)
			notebook_rig_let_go(rig);

		notebook_rig_expect_all_off(rig);
		EXPECT_MS(test, rig->pins->fell[SIG_VDD], ktime_get(),
			  boot_on * sheet->pins.off_time);
		notebook_rig_destroy(rig);
	}
}

/* No call follows the host's, in which the off time could be waited for. */
static void a_boot_on_vdd_stays_on_if_a_late_host_shuts_down_last(struct kunit *test)
{
	struct rig *rig = notebook_rig_create(test, B140XW03, &notebook_rig_usual_wiring);

	rig->pins->slow_host = true;
	notebook_rig_add_source(rig, rig->panel_np, "renesas,r8a77990-lvds");
	mark_boot_on(rig);
	notebook_rig_probe(rig);
	notebook_rig_light(rig);
	notebook_rig_shut_down(rig);
	notebook_rig_let_go(rig);
	rig_wait(RIG_IDLE_MS);
	KUNIT_EXPECT_TRUE(test, rig_is_high(rig, SIG_VDD));
}

static void removal_takes_a_lit_panel_down_and_keeps_it_there(struct kunit *test)
{
	const struct rig_param *param = test->param_value;
	struct rig *rig = notebook_rig_idle_panel(test, param->sheet, param->wiring);

	notebook_rig_light(rig);
	notebook_rig_get_modes(rig);
	notebook_rig_remove(rig);
	notebook_rig_expect_all_off(rig);

	/* The host still has its reference. */
	notebook_rig_off(rig);
	KUNIT_EXPECT_EQ(test, notebook_rig_get_modes(rig), 1);
	KUNIT_EXPECT_EQ(test, notebook_rig_prepare(rig), -ENODEV);
	KUNIT_EXPECT_LT(test, notebook_rig_enable(rig), 0);
	notebook_rig_expect_all_off(rig);
}

static void resume_still_waits_for_a_late_video(struct kunit *test)
{
	struct rig *rig = notebook_rig_idle_panel(test, B140XW03, &notebook_rig_usual_wiring);

	rig->pins->slow_host = true;
	notebook_rig_suspend(rig);
	drm_panel_enable(rig->panel);
	drm_panel_prepare(rig->panel);
	notebook_rig_resume(rig);
	rig_wait(60);
	notebook_checker_see(rig->pins, SIG_VIDEO, true);
	rig_wait_for_light(rig);
	KUNIT_EXPECT_TRUE(test, rig_is_high(rig, SIG_LIGHT));
}

/* The RTC's whole seconds, and the core's correction, make a sleep seem up to 3 s longer. */
static void the_off_time_counts_only_what_is_certain_of_a_sleep(struct kunit *test)
{
	static const struct {
		unsigned int real_ms, told_ms, wait_ms;
	} sleeps[] = {
		{ 280, 700, 410 }, { 0, 2999, 410 }, { 300, 3300, 110 }, { 5000, 5000, 0 },
	};
	struct rig *rig = notebook_rig_idle_panel(test, B140XW03, &notebook_rig_usual_wiring);

	notebook_rig_light(rig);
	for (unsigned int i = 0; i < ARRAY_SIZE(sleeps); i++) {
		ktime_t resumed;

		notebook_rig_let_go(rig);
		notebook_rig_suspend(rig);
		notebook_rig_sleep(rig, sleeps[i].real_ms);
		notebook_rig_resume_rtc(sleeps[i].told_ms);
		notebook_rig_resume(rig);
		resumed = ktime_get();
		notebook_rig_light(rig);
		EXPECT_MS(test, resumed, rig->pins->rose[SIG_VDD], sleeps[i].wait_ms);
	}
}

/* The host suspends after the panel and VDD's expander, and resumes between the two. */
static void a_host_that_resumes_first_waits_for_a_vdd_that_has_just_fallen(struct kunit *test)
{
	struct rig *rig = notebook_rig_idle_panel(test, B140XW03, &notebook_rig_usual_wiring);

	rig->pins->slow_host = true;
	notebook_rig_light(rig);
	notebook_rig_suspend(rig);
	notebook_fakes_set_asleep(&rig->fakes, true);
	rig_wait(1);
	notebook_rig_off(rig);
	rig_wait(RIG_IDLE_MS);

	notebook_fakes_set_asleep(&rig->fakes, false);
	KUNIT_EXPECT_EQ(test, notebook_rig_prepare(rig), 0);
	EXPECT_MS(test, rig->pins->fell[SIG_VDD], rig->pins->rose[SIG_VDD], 410);
	notebook_rig_resume(rig);
}

static void a_late_rtc_shortens_no_delay(struct kunit *test)
{
	struct rig *rig = notebook_rig_idle_panel(test, B140XW03, &notebook_rig_usual_wiring);

	notebook_rig_suspend(rig);
	notebook_rig_sleep(rig, 10000);
	notebook_rig_resume(rig);
	KUNIT_EXPECT_EQ(test, notebook_rig_prepare(rig) ?: notebook_rig_enable(rig), 0);
	notebook_rig_resume_rtc(5000);
	rig_wait_for_light(rig);
	EXPECT_MS(test, rig->pins->rose[SIG_VIDEO], rig->pins->rose[SIG_VLED], 200);

	/* VDD has fallen after the sleep, so none of that counts. */
	notebook_rig_off(rig);
	notebook_rig_resume_rtc(5000);
	notebook_rig_light(rig);
	EXPECT_MS(test, rig->pins->fell[SIG_VDD], rig->pins->rose[SIG_VDD], 410);
}

/* These look only at the pins, and run against both drivers. */
static struct kunit_case notebook_pm_pin_cases[] = {
	KUNIT_CASE_PARAM(suspend_before_the_host, notebook_rig_each_wiring),
	KUNIT_CASE_PARAM(suspend_with_a_host_that_just_stops, notebook_each_panel),
	KUNIT_CASE_PARAM(suspend_while_dark_leaves_nothing_on, notebook_each_panel),
	KUNIT_CASE(an_always_on_vdd_may_have_been_off_in_the_sleep),
	KUNIT_CASE(restoring_an_image_restarts_the_off_time),
	KUNIT_CASE_PARAM(shutdown_at_any_stage_leaves_the_leds_off, notebook_each_panel),
	KUNIT_CASE_PARAM(suspend_shutdown_and_removal_do_not_hold_vdd, notebook_each_panel),
	KUNIT_CASE(the_off_time_counts_only_what_is_certain_of_a_sleep),
	KUNIT_CASE(a_late_rtc_shortens_no_delay),
	{ }
};

static struct kunit_case notebook_pm_cases[] = {
	KUNIT_CASE_PARAM(the_host_is_made_to_suspend_first, notebook_each_panel),
	KUNIT_CASE_PARAM(a_vdd_that_falls_only_at_resume_gets_its_off_time, notebook_each_panel),
	KUNIT_CASE_PARAM(removal_takes_a_lit_panel_down_and_keeps_it_there,
			 notebook_rig_each_wiring),
	KUNIT_CASE_PARAM(shutdown_waits_out_the_off_time_only_for_a_boot_on_vdd,
			 notebook_each_panel),
	KUNIT_CASE(a_boot_on_vdd_stays_on_if_a_late_host_shuts_down_last),
	KUNIT_CASE(resume_still_waits_for_a_late_video),
	KUNIT_CASE(a_host_that_resumes_first_waits_for_a_vdd_that_has_just_fallen),
	{ }
};

static struct kunit_suite suites[] = {
	RIG_FULL_SUITE("pm", notebook_pm_cases),
	RIG_FULL_SUITE("pm_pins", notebook_pm_pin_cases),
	RIG_PLAIN_SUITE("pm_pins", notebook_pm_pin_cases),
};

kunit_test_suites(&suites[0], &suites[1], &suites[2]);
