// SPDX-License-Identifier: GPL-2.0-only
/* The PWM as the panel sees it: pulses that come late, and duties that are rounded. */

#include "notebook_rig.h"

#define PHASES	7

static struct rig *pulsed_panel(struct kunit *test, const struct datasheet *sheet,
				const struct wiring *wiring, u32 period_ns, bool inverted)
{
	struct rig *rig = notebook_rig_create(test, sheet, wiring);

	/* The plain driver knows only the flag. */
	notebook_rig_set_pwm(rig, period_ns, inverted && notebook_rig_is_plain);
	if (inverted && !notebook_rig_is_plain)
		notebook_rig_set_cells(rig, rig->panel_np, "pwm-inverted", NULL, 0);
	rig->fakes.pwm_inverted = inverted;
	rig->fakes.pwm_pulses = true;
	notebook_rig_probe(rig);
	notebook_rig_settle(rig);

	return rig;
}

static void cycle_at_each_phase(struct rig *rig, u32 period_ns)
{
	for (unsigned int phase = 0; phase < 2 * PHASES; phase++) {
		notebook_rig_set_level(rig, phase % 2 ? 255 : 1);
		notebook_rig_light(rig);
		notebook_fakes_pause(period_ns / 1000 * phase / PHASES);
		notebook_rig_off(rig);
		notebook_fakes_pause(period_ns / 1000 * phase / PHASES);
	}
}

static void the_pulses_keep_the_rules_at_either_end_of_the_range(struct kunit *test)
{
	static const struct wiring wirings[] = { { }, { .hard_wired = BIT(SIG_LED_EN) } };
	const struct datasheet *sheet = test->param_value;

	for (unsigned int i = 0; i < 8; i++) {
		u32 period = i & 1 ? DIV_ROUND_UP(NSEC_PER_SEC, sheet->pwm_hz.max) :
				     NSEC_PER_SEC / sheet->pwm_hz.min;
		struct rig *rig;

		/* Its guard leaves 10 ms for one period, or two if the duty is inverted. */
		if (sheet->pins.vled_to_pwm.max)
			period = min(period, i & 2 ? 4750000U : 9500000U);

		rig = pulsed_panel(test, sheet, &wirings[i / 4], period, i & 2);
		cycle_at_each_phase(rig, period);
		KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "no room"), 0);
		notebook_rig_destroy(rig);
	}
}

static void at_1_khz_the_light_is_hardly_later(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;
	struct rig *rig = pulsed_panel(test, sheet, &notebook_rig_usual_wiring, 1000000, true);

	notebook_rig_light(rig);
	KUNIT_EXPECT_LE(test,
			ktime_us_delta(rig->pins->rose[SIG_LIGHT], rig->pins->rose[SIG_VIDEO]),
			sheet->light_ms * 1015);
}

static void a_period_that_leaves_no_room_is_shortened(struct kunit *test)
{
	static const struct wiring no_polarity = { .provider = PWM_RCAR };
	struct rig *rig;

	for (unsigned int inverted = 0; inverted <= 1; inverted++) {
		rig = pulsed_panel(test, M140NWR2, &notebook_rig_usual_wiring, 10000000, inverted);
		cycle_at_each_phase(rig, 10000000);
		KUNIT_EXPECT_EQ(test, rig->fakes.pwm.period, inverted ? 4750000 : 9500000);
		KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "panel-notebook"), 1);
		KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "leaves no room"), 1);
		notebook_rig_destroy(rig);
	}

	rig = notebook_rig_create(test, M140NWR2, &no_polarity);
	notebook_rig_set_pwm(rig, 9000000, true);
	notebook_rig_probe(rig);
	KUNIT_EXPECT_EQ(test, rig->fakes.pwm.period, 4750000);
}

static void a_dark_pwm_runs_at_zero_once_that_has_worked(struct kunit *test)
{
	struct rig *rig = notebook_rig_idle_panel(test, B140XW03, &notebook_rig_usual_wiring);

	KUNIT_EXPECT_EQ(test, rig->fakes.pwm_applies, 0);
	notebook_rig_light(rig);
	notebook_rig_off(rig);
	KUNIT_EXPECT_TRUE(test, rig->fakes.pwm.enabled);
	KUNIT_EXPECT_EQ(test, rig->fakes.pwm.duty_cycle, 0);

	notebook_rig_suspend(rig);
	KUNIT_EXPECT_FALSE(test, rig->fakes.pwm.enabled);
	notebook_rig_resume(rig);
	KUNIT_EXPECT_TRUE(test, rig->fakes.pwm.enabled);
	notebook_rig_expect_all_off(rig);
}

static void no_pulse_reaches_an_unpowered_panel(struct kunit *test)
{
	static const struct wiring wirings[] = {
		{ .provider = PWM_CLK },
		{ .provider = PWM_NO_ZERO },
		{ .provider = PWM_CLK, .hard_wired = BIT(SIG_LED_EN) },
	};

	for (unsigned int i = 0; i < ARRAY_SIZE(wirings); i++) {
		struct rig *rig = notebook_rig_idle_panel(test, B140XW03, &wirings[i]);

		notebook_rig_suspend(rig);
		notebook_rig_resume(rig);
		KUNIT_EXPECT_EQ(test, rig->pins->edges[SIG_PWM], 0);
		notebook_rig_light(rig);
		notebook_rig_off(rig);
		notebook_rig_expect_all_off(rig);
		KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "panel-notebook"),
				!!wirings[i].hard_wired);
		notebook_rig_destroy(rig);
	}
}

/* The fake is write-only, and makes pulses at any duty. */
static void a_zero_that_cannot_be_read_back_is_not_trusted(struct kunit *test)
{
	for (unsigned int samsung = 0; samsung <= 1; samsung++) {
		const struct wiring wiring = {
			.provider = PWM_CLK, .hard_wired = samsung ? BIT(SIG_LED_EN) : 0,
		};
		struct rig *rig = notebook_rig_create(test, B140XW03, &wiring);

		notebook_rig_set_text_in(rig, rig->board_np, "compatible",
					 samsung ? "samsung,exynos4210-pwm" : "test,pwm");
		notebook_rig_leave_on(rig, BIT(SIG_VDD) | BIT(SIG_PWM));
		rig->pins->quiet = true;
		notebook_rig_probe(rig);
		notebook_rig_settle(rig);
		notebook_rig_expect_all_off(rig);

		rig->pins->quiet = false;
		notebook_rig_light(rig);
		notebook_rig_off(rig);
		notebook_rig_expect_all_off(rig);
		notebook_rig_destroy(rig);
	}
}

static void a_pwm_that_cannot_be_held_low_is_stopped(struct kunit *test)
{
	static const struct wiring wiring = {
		.provider = PWM_NO_ZERO, .hard_wired = BIT(SIG_LED_EN),
	};
	struct rig *rig = notebook_rig_create(test, B140XW03, &wiring);

	/* Only trying it can tell. */
	rig->pins->quiet = true;
	notebook_rig_probe(rig);
	rig->pins->quiet = false;
	notebook_rig_light(rig);
	notebook_rig_off(rig);
	notebook_rig_expect_all_off(rig);
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "cannot run at 0%"), 1);
}

static void no_level_is_rounded_below_the_min_duty(struct kunit *test)
{
	static const struct wiring wiring = { .provider = PWM_SL28CPLD };
	const struct datasheet *sheet = test->param_value;
	struct rig *rig = notebook_rig_idle_panel(test, sheet, &wiring);
	u32 min = roundup(sheet->min_duty * 10000, 31250);

	notebook_rig_light(rig);
	for (unsigned int level = 20; level; level--) {
		notebook_rig_set_level(rig, level);
		KUNIT_EXPECT_GE(test, rig->fakes.pwm.duty_cycle, min);
	}
	KUNIT_EXPECT_EQ(test, rig->fakes.pwm.duty_cycle, min);
}

static void an_inverted_pwm_that_never_rests_is_not_ok(struct kunit *test)
{
	static const struct wiring wiring = { .provider = PWM_CLK };
	struct rig *rig = notebook_rig_create(test, B140XW03, &wiring);

	rig->pins->quiet = true;
	notebook_rig_set_pwm(rig, RIG_PERIOD_NS, true);
	notebook_rig_probe(rig);
	KUNIT_EXPECT_TRUE(test, rig_is_high(rig, SIG_VDD));
	notebook_rig_light(rig);
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "cannot rest, so VDD stays on"), 1);
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "panel-notebook"), 1);
	EXPECT_TEXT(test, notebook_rig_read(rig, "status"), "not seen\nT6 ");
}

static void pwm_gpio_is_started_so_that_it_drives_its_line(struct kunit *test)
{
	struct rig *rig = notebook_rig_create(test, B140XW03, &notebook_rig_usual_wiring);

	notebook_rig_set_text_in(rig, rig->board_np, "compatible", "pwm-gpio");
	notebook_rig_leave_on(rig, BIT(SIG_PWM));
	rig->fakes.pwm = (struct pwm_state){ };
	notebook_rig_probe(rig);
	notebook_rig_expect_all_off(rig);
}

static void the_bootloaders_period_does_not_count(struct kunit *test)
{
	struct rig *rig = notebook_rig_create(test, M140NWR2, &notebook_rig_usual_wiring);

	rig->fakes.pwm.period = 25 * NSEC_PER_MSEC;
	notebook_rig_probe(rig);
	notebook_rig_light(rig);
	EXPECT_MS(test, rig->pins->rose[SIG_PWM], rig->pins->rose[SIG_LED_EN], 10 + RIG_PERIOD_MS);
	notebook_rig_off(rig);
}

/* These look only at the pins, and run against both drivers. */
static struct kunit_case notebook_pwm_pin_cases[] = {
	KUNIT_CASE_PARAM(the_pulses_keep_the_rules_at_either_end_of_the_range, notebook_each_panel),
	KUNIT_CASE_PARAM(at_1_khz_the_light_is_hardly_later, notebook_each_panel),
	KUNIT_CASE(the_bootloaders_period_does_not_count),
	{ }
};

static struct kunit_case notebook_pwm_cases[] = {
	KUNIT_CASE(a_period_that_leaves_no_room_is_shortened),
	KUNIT_CASE(a_dark_pwm_runs_at_zero_once_that_has_worked),
	KUNIT_CASE(no_pulse_reaches_an_unpowered_panel),
	KUNIT_CASE(a_zero_that_cannot_be_read_back_is_not_trusted),
	KUNIT_CASE(a_pwm_that_cannot_be_held_low_is_stopped),
	KUNIT_CASE_PARAM(no_level_is_rounded_below_the_min_duty, notebook_each_panel),
	KUNIT_CASE(an_inverted_pwm_that_never_rests_is_not_ok),
	KUNIT_CASE(pwm_gpio_is_started_so_that_it_drives_its_line),
	{ }
};

static struct kunit_suite suites[] = {
	RIG_FULL_SUITE("pwm", notebook_pwm_cases),
	RIG_FULL_SUITE("pwm_pins", notebook_pwm_pin_cases),
	RIG_PLAIN_SUITE("pwm_pins", notebook_pwm_pin_cases),
};

kunit_test_suites(&suites[0], &suites[1], &suites[2]);
