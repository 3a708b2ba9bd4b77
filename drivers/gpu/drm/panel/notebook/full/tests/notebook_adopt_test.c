// SPDX-License-Identifier: GPL-2.0-only
/* What a bootloader left behind. */

#include <linux/platform_device.h>
#include <linux/suspend.h>

#include "notebook_rig.h"

static void a_running_panel_is_adopted_without_an_edge(struct kunit *test)
{
	static const unsigned int no_edges[NUM_SIGNALS];
	const struct rig_param *param = test->param_value;
	struct rig *rig = notebook_rig_create(test, param->sheet, param->wiring);

	notebook_rig_leave_on(rig, RIG_RUNNING);
	/* Neither VLED alone nor a backlight of unknown make is a sign of a picture. */
	if (param->wiring->hard_wired == (BIT(SIG_PWM) | BIT(SIG_LED_EN)) ||
	    param->wiring->backlight_node)
		notebook_rig_add_framebuffer(rig, false);
	notebook_rig_probe(rig);
	rig_wait(RIG_IDLE_MS);
	notebook_rig_get_modes(rig);
	notebook_rig_light(rig);
	KUNIT_EXPECT_MEMEQ(test, rig->pins->edges, no_edges, sizeof(no_edges));

	notebook_rig_off(rig);
	notebook_rig_expect_all_off(rig);
	notebook_rig_light(rig);
}

static const struct found_case {
	const char *name;
	struct pwm_state pwm;
	int level;
	u32 duty;
} found_cases[] = {
	{ "halfway from 5%", { 1000000, 525000 }, 128, 525000 },
	{ "at another period", { 200000, 105000 }, 128, 525000 },
	{ "in the other polarity", { 1000000, 475000, PWM_POLARITY_INVERSED }, 128, 525000 },
	{ "full", { 1000000, 1000000 }, 255, 1000000 },
	{ "below the min duty", { 1000000, 1000 }, 1, 50000 },
};

KUNIT_ARRAY_PARAM_DESC(found, found_cases, name);

static void its_brightness_is_adopted_too(struct kunit *test)
{
	const struct found_case *found = test->param_value;
	struct rig *rig = notebook_rig_create(test, B140XW03, &notebook_rig_usual_wiring);

	notebook_rig_set(rig, rig->panel_np, "default-brightness-level", 77);
	notebook_rig_leave_on(rig, RIG_RUNNING);
	rig->fakes.pwm = found->pwm;
	rig->fakes.pwm.enabled = true;
	notebook_rig_probe(rig);
	KUNIT_EXPECT_EQ(test, rig->backlight->props.brightness, found->level);

	/* It is applied, within the panel's limits. */
	rig_wait(1);
	KUNIT_EXPECT_EQ(test, rig->fakes.pwm.period, RIG_PERIOD_NS);
	KUNIT_EXPECT_EQ(test, rig->fakes.pwm.duty_cycle, found->duty);
	KUNIT_EXPECT_EQ(test, rig->pins->edges[SIG_PWM], 0);
}

/* The core drops an apply that equals what it has read. */
static void a_pwm_that_is_just_right_is_applied_all_the_same(struct kunit *test)
{
	static const struct wiring wiring = { .provider = PWM_MTK_DISP };
	struct rig *rig = notebook_rig_create(test, B140XW03, &wiring);

	notebook_rig_leave_on(rig, RIG_RUNNING);
	rig->fakes.pwm.duty_cycle = RIG_PERIOD_NS;
	notebook_rig_probe(rig);
	rig_wait(1);
	KUNIT_EXPECT_FALSE(test, rig->fakes.pwm_gated);
	KUNIT_EXPECT_EQ(test, rig->fakes.pwm.duty_cycle, RIG_PERIOD_NS);
}

static void a_pwm_without_pulses_is_not_a_lit_panel(struct kunit *test)
{
	struct rig *rig = notebook_rig_create(test, B140XW03, &notebook_rig_usual_wiring);

	notebook_rig_leave_on(rig, RIG_RUNNING & ~BIT(SIG_PWM));
	rig->fakes.pwm = (struct pwm_state){ .period = RIG_PERIOD_NS, .enabled = true };
	notebook_rig_probe(rig);
	rig_wait(RIG_IDLE_MS);
	notebook_rig_expect_all_off(rig);
	KUNIT_EXPECT_FALSE(test, rig->fakes.pwm.enabled);
}

static void every_half_on_state_goes_down_after_probe(struct kunit *test)
{
	static const struct wiring wiring = {
		.enable_gpio = true, .no_aux_bus = true, .hpd = HPD_NOT_WIRED,
	};
	const unsigned long all = RIG_RUNNING & ~BIT(SIG_VIDEO);

	for (unsigned long on = 1; on < all; on++) {
		struct rig *rig;
		ktime_t start;

		if (on & ~all)
			continue;

		rig = notebook_rig_create(test, test->param_value, &wiring);
		/* A panel with power may have video as well. */
		notebook_rig_leave_on(rig, on | (on & BIT(SIG_VDD) && on & BIT(SIG_ENABLE))
							   << SIG_VIDEO);
		notebook_rig_add_parts(rig);
		start = ktime_get();
		notebook_rig_probe(rig);
		if (!notebook_rig_is_plain)
			EXPECT_MS(test, start, ktime_get(), 0);
		rig_wait(RIG_IDLE_MS);
		notebook_rig_expect_all_off(rig);
		notebook_rig_light(rig);
		notebook_rig_destroy(rig);
	}
}

static void a_modeset_may_follow_a_half_on_probe_at_once(struct kunit *test)
{
	struct rig *rig = notebook_rig_create(test, test->param_value, &notebook_rig_usual_wiring);

	notebook_rig_leave_on(rig, RIG_RUNNING & ~BIT(SIG_LED_EN));
	notebook_rig_probe(rig);
	notebook_rig_light(rig);
	KUNIT_EXPECT_EQ(test, rig->pins->edges[SIG_VDD],
			rig->sheet->edp && !notebook_rig_is_plain ? 0 : 2);
}

static void a_suspend_may_follow_a_half_on_probe_at_once(struct kunit *test)
{
	static const struct wiring wiring = { .no_aux_bus = true };
	struct rig *rig = notebook_rig_create(test, test->param_value, &wiring);

	notebook_rig_leave_on(rig, RIG_RUNNING & ~BIT(SIG_LED_EN));
	notebook_rig_probe(rig);
	notebook_rig_suspend(rig);
	notebook_rig_expect_all_off(rig);
}

static void a_dark_edp_panel_needs_no_power_cycle(struct kunit *test)
{
	static const struct wiring wirings[] = {
		{ .hpd = HPD_FROM_CONTROLLER }, { .hpd = HPD_FROM_GPIO, .no_aux_bus = true },
	};

	for (unsigned int i = 0; i < ARRAY_SIZE(wirings); i++) {
		struct rig *rig = notebook_rig_create(test, G156HAN02_0, &wirings[i]);
		ktime_t start;

		notebook_rig_leave_on(rig, BIT(SIG_VDD));
		notebook_rig_add_parts(rig);
		start = ktime_get();
		notebook_rig_probe(rig);
		notebook_rig_light(rig);
		KUNIT_EXPECT_EQ(test, rig->pins->edges[SIG_VDD], 0);
		EXPECT_MS(test, start, rig->pins->rose[SIG_LIGHT], 50);
		notebook_rig_destroy(rig);
	}
}

static void a_half_lit_edp_panel_keeps_only_its_vdd(struct kunit *test)
{
	static const struct wiring wiring = { .hpd = HPD_FROM_GPIO, .no_aux_bus = true };
	struct rig *rig = notebook_rig_create(test, G156HAN02_0, &wiring);

	notebook_rig_leave_on(rig, RIG_RUNNING & ~BIT(SIG_LED_EN));
	notebook_rig_probe(rig);
	rig_wait(500);
	KUNIT_EXPECT_EQ(test, rig->pins->high & LIGHT_SIGNALS, 0);
	KUNIT_EXPECT_TRUE(test, rig_is_high(rig, SIG_VDD));
}

static void a_retry_does_not_wait_for_the_picture_to_end(struct kunit *test)
{
	struct rig *rig = notebook_rig_create(test, B140XW03, &notebook_rig_usual_wiring);

	notebook_rig_leave_on(rig, RIG_RUNNING);
	notebook_rig_probe(rig);
	rig_wait(RIG_IDLE_MS);
	rig->fakes.failures[SIG_PWM] = 3;
	notebook_rig_set_level(rig, 1);
	rig_wait(1000);
	KUNIT_EXPECT_EQ(test, rig->fakes.pwm.duty_cycle, RIG_PERIOD_NS / 100 * 5);
}

static void an_adopted_panel_goes_down_for_suspend(struct kunit *test)
{
	struct rig *rig = notebook_rig_create(test, test->param_value, &notebook_rig_usual_wiring);

	notebook_rig_leave_on(rig, RIG_RUNNING);
	notebook_rig_probe(rig);
	notebook_rig_suspend(rig);
	notebook_rig_expect_all_off(rig);
	notebook_rig_resume(rig);
	notebook_rig_light(rig);
}

static void every_provider_keeps_the_picture_or_ends_it_in_order(struct kunit *test)
{
	const struct rig_param *param = test->param_value;
	struct rig *rig = notebook_rig_create(test, param->sheet, param->wiring);
	/* A K3's pads read as 0, which cannot be told from a backlight that is off. */
	bool adopted = !notebook_rig_is_plain && param->wiring->provider != GPIO_TI_K3;

	notebook_rig_leave_on(rig, RIG_RUNNING);
	/* Without LED_EN, nothing else tells of a PWM that cannot be read. */
	if (param->wiring->hard_wired)
		notebook_rig_add_framebuffer(rig, false);
	notebook_rig_probe(rig);
	rig_wait(RIG_IDLE_MS);
	KUNIT_EXPECT_EQ(test, rig_is_high(rig, SIG_LIGHT), adopted);
	KUNIT_EXPECT_FALSE(test, rig->fakes.pwm_gated);

	notebook_rig_light(rig);
	KUNIT_EXPECT_EQ(test, rig->pins->edges[SIG_LIGHT], adopted ? 0 : 2);
	notebook_rig_off(rig);
	notebook_rig_expect_all_off(rig);
	notebook_rig_light(rig);
}

static void every_provider_stops_a_pwm_that_was_left_running(struct kunit *test)
{
	const struct rig_param *param = test->param_value;
	struct rig *rig = notebook_rig_create(test, param->sheet, param->wiring);

	/* If nothing else can be read, a running PWM has to be taken for a lit panel. */
	if (param->wiring->provider == REGULATOR_RPMH)
		rig->fakes.vled.switched = true;

	notebook_rig_leave_on(rig, BIT(SIG_PWM));
	notebook_rig_probe(rig);
	notebook_rig_settle(rig);
	KUNIT_EXPECT_EQ(test, rig->pins->edges[SIG_LED_EN], 0);
	notebook_rig_expect_all_off(rig);
}

static void vled_alone_does_not_vouch_for_an_unreadable_vdd(struct kunit *test)
{
	static const struct wiring wiring = {
		.provider = REGULATOR_RPMH, .hard_wired = BIT(SIG_PWM) | BIT(SIG_LED_EN),
	};
	struct rig *rig = notebook_rig_create(test, B140XW03, &wiring);

	rig->fakes.vled.switched = true;
	notebook_rig_add_framebuffer(rig, false);
	notebook_rig_leave_on(rig, BIT(SIG_VLED));
	notebook_rig_probe(rig);
	rig_wait(RIG_IDLE_MS);
	KUNIT_EXPECT_EQ(test, rig->pins->edges[SIG_VDD], 0);
	notebook_rig_expect_all_off(rig);
}

static void a_gpio_that_only_reads_high_is_not_driven_before_the_video(struct kunit *test)
{
	static const struct wiring wirings[] = {
		{ .provider = GPIO_FLOATING }, { .provider = GPIO_TPIC2810 },
	};

	for (unsigned int i = 0; i < ARRAY_SIZE(wirings); i++) {
		struct rig *rig = notebook_rig_create(test, B140XW03, &wirings[i]);

		rig->pins->slow_host = true;
		notebook_rig_leave_on(rig, BIT(SIG_VDD) | BIT(SIG_VLED) | BIT(SIG_PWM));
		notebook_rig_probe(rig);
		notebook_rig_set_level(rig, 10);
		rig_wait(RIG_IDLE_MS);
		KUNIT_EXPECT_FALSE(test, rig_is_high(rig, SIG_LED_EN));
		notebook_rig_light(rig);
		notebook_rig_destroy(rig);
	}
}

static void rails_that_are_on_are_no_sign_of_video(struct kunit *test)
{
	static const struct wiring only_vled = { .hard_wired = BIT(SIG_PWM) | BIT(SIG_LED_EN) };

	for (unsigned int foreign_fb = 0; foreign_fb <= 1; foreign_fb++) {
		struct rig *rig = notebook_rig_create(test, test->param_value, &only_vled);

		notebook_rig_leave_on(rig, BIT(SIG_VDD) | BIT(SIG_VLED));
		notebook_rig_set(rig, rig->fb_np, "panel", rig->board_np->phandle);
		if (foreign_fb)
			notebook_rig_add_framebuffer(rig, false);
		rig->pins->slow_host = true;
		notebook_rig_probe(rig);
		notebook_rig_light(rig);
		EXPECT_MS(test, rig->pins->rose[SIG_VIDEO], rig->pins->rose[SIG_VLED],
			  rig->sheet->pins.video_to_light);
		notebook_rig_destroy(rig);
	}
}

static void a_picture_that_nothing_uses_ends_after_30_s(struct kunit *test)
{
	enum { NO_FB, UNUSED_FB, USED_FB };

	for (unsigned int fb = NO_FB; fb <= USED_FB; fb++) {
		struct rig *rig = notebook_rig_create(test, B140XW03, &notebook_rig_usual_wiring);
		ktime_t probe;

		notebook_rig_leave_on(rig, RIG_RUNNING);
		if (fb != NO_FB)
			notebook_rig_add_framebuffer(rig, fb == USED_FB);
		notebook_rig_add_parts(rig);
		probe = ktime_get();
		notebook_rig_probe(rig);
		rig_wait(100 * MSEC_PER_SEC);

		/* A host removes it, and then sets no mode. */
		platform_device_unregister(rig->fb);
		rig->fb = NULL;
		rig_wait(100 * MSEC_PER_SEC);
		EXPECT_MS(test, probe, rig->pins->fell[SIG_LIGHT], fb == USED_FB ? 120000 : 30000);
		notebook_rig_expect_all_off(rig);
		notebook_rig_light(rig);
		notebook_rig_destroy(rig);
	}
}

static const struct sleep_case {
	const char *name;
	suspend_state_t state;
	bool power_domain, relit;
} sleep_cases[] = {
	{ "to idle", PM_SUSPEND_TO_IDLE, .relit = true },
	{ "to idle, in a power domain", PM_SUSPEND_TO_IDLE, .power_domain = true },
	{ "to RAM", PM_SUSPEND_MEM },
};

KUNIT_ARRAY_PARAM_DESC(sleep, sleep_cases, name);

static void a_framebuffer_is_relit_only_if_its_video_has_lasted(struct kunit *test)
{
	const struct sleep_case *sleep = test->param_value;
	struct rig *rig = notebook_rig_create(test, B140XW03, &notebook_rig_usual_wiring);

	notebook_rig_leave_on(rig, RIG_RUNNING);
	notebook_rig_add_framebuffer(rig, true);
	if (sleep->power_domain)
		notebook_rig_set_cells(rig, rig->fb_np, "power-domains", NULL, 0);
	notebook_rig_probe(rig);

	pm_suspend_target_state = sleep->state;
	notebook_rig_suspend(rig);
	KUNIT_EXPECT_EQ(test, rig->pins->high & LIGHT_SIGNALS, 0);
	notebook_rig_resume(rig);
	pm_suspend_target_state = PM_SUSPEND_ON;

	rig_wait_for_light(rig);
	KUNIT_EXPECT_EQ(test, rig_is_high(rig, SIG_LIGHT), sleep->relit);
	EXPECT_TEXT(test, notebook_rig_read(rig, "status"),
		    sleep->relit ? "lit, adopted" : "off, no host has prepared it");
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "may not survive"), !sleep->relit);

	notebook_rig_light(rig);
	notebook_rig_off(rig);
	EXPECT_TEXT(test, notebook_rig_read(rig, "status"), "off, no host has prepared it");
}

static void only_a_backlight_that_reads_its_pins_is_a_sign_of_video(struct kunit *test)
{
	static const struct wiring wiring = { .backlight_node = true };

	for (unsigned int pwm_backlight = 0; pwm_backlight <= 1; pwm_backlight++) {
		struct rig *rig = notebook_rig_create(test, B140XW03, &wiring);

		/* Its own probe drops the duty for a moment. */
		rig->pins->quiet = pwm_backlight;
		if (pwm_backlight)
			notebook_rig_use_pwm_backlight(rig);
		notebook_rig_leave_on(rig, RIG_RUNNING);
		notebook_rig_probe(rig);
		rig_wait(RIG_IDLE_MS);
		KUNIT_EXPECT_EQ(test, rig_is_high(rig, SIG_LIGHT), pwm_backlight);
		notebook_rig_destroy(rig);
	}
}

/* These look only at the pins, and run against both drivers. */
static struct kunit_case notebook_adopt_pin_cases[] = {
	KUNIT_CASE(a_pwm_without_pulses_is_not_a_lit_panel),
	KUNIT_CASE_PARAM(every_half_on_state_goes_down_after_probe, notebook_each_panel),
	KUNIT_CASE_PARAM(a_modeset_may_follow_a_half_on_probe_at_once, notebook_each_panel),
	KUNIT_CASE_PARAM(a_suspend_may_follow_a_half_on_probe_at_once, notebook_each_panel),
	KUNIT_CASE_PARAM(an_adopted_panel_goes_down_for_suspend, notebook_each_panel),
	KUNIT_CASE_PARAM(every_provider_keeps_the_picture_or_ends_it_in_order,
			 notebook_rig_each_provider),
	KUNIT_CASE_PARAM(every_provider_stops_a_pwm_that_was_left_running,
			 notebook_rig_each_provider),
	KUNIT_CASE(a_gpio_that_only_reads_high_is_not_driven_before_the_video),
	{ }
};

static struct kunit_case notebook_adopt_cases[] = {
	KUNIT_CASE_PARAM(a_running_panel_is_adopted_without_an_edge, notebook_rig_each_wiring),
	KUNIT_CASE_PARAM(its_brightness_is_adopted_too, found_gen_params),
	KUNIT_CASE(a_pwm_that_is_just_right_is_applied_all_the_same),
	KUNIT_CASE(a_dark_edp_panel_needs_no_power_cycle),
	KUNIT_CASE(a_half_lit_edp_panel_keeps_only_its_vdd),
	KUNIT_CASE(a_retry_does_not_wait_for_the_picture_to_end),
	KUNIT_CASE(vled_alone_does_not_vouch_for_an_unreadable_vdd),
	KUNIT_CASE_PARAM(rails_that_are_on_are_no_sign_of_video, notebook_each_panel),
	KUNIT_CASE(a_picture_that_nothing_uses_ends_after_30_s),
	KUNIT_CASE_PARAM(a_framebuffer_is_relit_only_if_its_video_has_lasted, sleep_gen_params),
	KUNIT_CASE(only_a_backlight_that_reads_its_pins_is_a_sign_of_video),
	{ }
};

static struct kunit_suite suites[] = {
	RIG_FULL_SUITE("adopt", notebook_adopt_cases),
	RIG_FULL_SUITE("adopt_pins", notebook_adopt_pin_cases),
	RIG_PLAIN_SUITE("adopt_pins", notebook_adopt_pin_cases),
};

kunit_test_suites(&suites[0], &suites[1], &suites[2]);
