// SPDX-License-Identifier: GPL-2.0-only
/* The verdicts on the rules, and the warnings about those that are lost. */

#include <linux/regulator/consumer.h>

#include "notebook_rig.h"

static void status_shows_each_rule(struct kunit *test)
{
	struct rig *rig = notebook_rig_idle_panel(test, B140XW03, &notebook_rig_usual_wiring);
	const char *status;

	notebook_rig_light(rig);
	status = notebook_rig_read(rig, "status");
	EXPECT_TEXT(test, status, "The video's edges are taken from the host's calls");
	EXPECT_TEXT(test, status, "T1    VDD-on     VDD-good    0.5-10   DDR   the board's ramp\n");
	EXPECT_TEXT(test, status, "T5    VLED-good  PWM-on       10+     D-R    20+        20.0");
	EXPECT_TEXT(test, status, "DDR     0-50           - not seen\n");
}

static void status_claims_no_edge_of_an_always_on_rail(struct kunit *test)
{
	static const struct wiring wiring = { .vdd_always_on = true, .hard_wired = BIT(SIG_VLED) };
	struct rig *rig = notebook_rig_create(test, B140XW03, &wiring);
	const char *status;

	notebook_rig_set(rig, rig->panel_np, "vled-supply", rig->fakes.vled.np->phandle);
	notebook_rig_set_cells(rig, rig->fakes.vled.np, "regulator-always-on", NULL, 0);
	notebook_rig_probe(rig);
	notebook_rig_light(rig);
	notebook_rig_off(rig);
	notebook_rig_light(rig);
	notebook_rig_off(rig);

	status = notebook_rig_read(rig, "status");
	EXPECT_TEXT(test, status, "wiring: VDD=always-on VLED=always-on PWM=off LED_EN=off\n");
	/* Only T6 and T7, between the PWM and LED_EN, are left. */
	KUNIT_EXPECT_EQ(test, count_in(status, " ok\n"), 2);
	KUNIT_EXPECT_EQ(test, count_in(status, "not switched here\n"), 7);
}

static void status_claims_no_edge_of_a_rail_that_is_held_up(struct kunit *test)
{
	struct rig *rig = notebook_rig_create(test, B140XW03, &notebook_rig_usual_wiring);
	struct regulator *other;
	const char *status;

	rig->pins->slow_host = true;
	notebook_rig_probe(rig);
	other = regulator_get(rig->dev, "power");
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, other);
	KUNIT_EXPECT_EQ(test, regulator_enable(other), 0);
	/* Our call is no edge, so a slow host after it gets no warning of its own. */
	notebook_rig_prepare(rig);
	rig_wait(60);
	notebook_rig_light(rig);
	notebook_rig_off(rig);
	notebook_rig_light(rig);
	notebook_rig_off(rig);

	status = notebook_rig_read(rig, "status");
	EXPECT_TEXT(test, status, "wiring: VDD=on VLED=off");
	/* T2, T11 and T13. */
	KUNIT_EXPECT_EQ(test, count_in(status, "not seen, VDD is shared\n"), 3);
	KUNIT_EXPECT_EQ(test, count_in(status, " ok\n"), 6);
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "panel-notebook"), 1);
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "cannot time T2 T11 T13; give"), 1);
	KUNIT_EXPECT_EQ(test, regulator_disable(other), 0);
	regulator_put(other);
}

static void pwm_backlight_without_enable(struct rig *rig)
{
	notebook_rig_use_pwm_backlight(rig);
	notebook_rig_delete_from(rig, rig->pwm_bl_np, "enable-gpios");
	rig->pins->wired &= ~BIT(SIG_LED_EN);
}

static void status_claims_no_led_en_that_a_backlight_lacks(struct kunit *test)
{
	struct rig *rig = notebook_rig_create(test, B156XTN03_4, &notebook_rig_usual_wiring);

	pwm_backlight_without_enable(rig);
	notebook_rig_probe(rig);
	notebook_rig_light(rig);
	notebook_rig_off(rig);
	EXPECT_TEXT(test, notebook_rig_read(rig, "status"), "not seen\nT4 ");
	EXPECT_TEXT(test, notebook_rig_read(rig, "status"), "not seen\nT5 ");
}

static void a_slow_host_is_warned_once_per_rule(struct kunit *test)
{
	struct rig *rig = notebook_rig_idle_panel(test, B140XW03, &notebook_rig_usual_wiring);

	rig->pins->slow_host = true;
	for (unsigned int cycle = 0; cycle < 2; cycle++) {
		notebook_rig_prepare(rig);
		notebook_fakes_pause(52500);
		notebook_rig_enable(rig);
		notebook_rig_disable(rig);
		notebook_fakes_pause(69500);
		notebook_rig_unprepare(rig);
	}

	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "panel-notebook"), 2);
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "T2 (VDD-on to video-on) took 63 ms"),
			1);
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "VDD-off) took 70 ms, the limit"), 1);
	EXPECT_TEXT(test, notebook_rig_read(rig, "status"), " BROKEN\nT3 ");
}

static void one_gpio_for_both_rails_is_reported(struct kunit *test)
{
	for (unsigned int shared = 0; shared <= 1; shared++) {
		struct rig *rig = notebook_rig_create(test, B140XW03, &notebook_rig_usual_wiring);
		const u32 vdd[] = { rig->board_np->phandle, 0, 0 };
		const u32 vled[] = { rig->board_np->phandle, !shared, 1 };

		notebook_rig_set_text_in(rig, rig->fakes.vdd.np, "compatible", "regulator-fixed");
		notebook_rig_set_text_in(rig, rig->fakes.vled.np, "compatible", "regulator-fixed");
		notebook_rig_set_cells(rig, rig->fakes.vdd.np, "gpio", vdd, ARRAY_SIZE(vdd));
		notebook_rig_set_cells(rig, rig->fakes.vled.np, "gpios", vled, ARRAY_SIZE(vled));
		notebook_rig_probe(rig);
		notebook_rig_light(rig);
		notebook_rig_off(rig);

		KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "is shared or"), 2 * shared);
		KUNIT_EXPECT_EQ(test, count_in(notebook_rig_read(rig, "status"), "VLED is shared"),
				4 * shared);
		notebook_rig_destroy(rig);
	}
}

static void a_slow_vdd_is_not_ok(struct kunit *test)
{
	enum { UNDECLARED, DECLARED, WITH_ENABLE_PIN };

	for (unsigned int kind = UNDECLARED; kind <= WITH_ENABLE_PIN; kind++) {
		const struct wiring wiring = { .enable_gpio = kind == WITH_ENABLE_PIN };
		struct rig *rig = notebook_rig_create(test, B140XW03, &wiring);

		rig->pins->slow_host = true;
		rig->fakes.vdd.desc.enable_time = 200000;
		if (kind != UNDECLARED)
			notebook_rig_set(rig, rig->fakes.vdd.np, "startup-delay-us", 200000);
		notebook_rig_probe(rig);
		for (unsigned int cycle = 0; cycle < 2; cycle++) {
			notebook_rig_light(rig);
			notebook_rig_off(rig);
		}

		EXPECT_TEXT(test, notebook_rig_read(rig, "status"),
			    kind == DECLARED ? " BROKEN\nT3 " : " unsure\nT3 ");
		KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "panel-notebook"), 1);
		KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "ms may break T1 T2; use"), 1);
		notebook_rig_destroy(rig);
	}
}

static void a_max_is_broken_as_soon_as_it_has_passed(struct kunit *test)
{
	struct rig *rig = notebook_rig_idle_panel(test, B140XW03, &notebook_rig_usual_wiring);

	rig->pins->slow_host = true;
	notebook_rig_light(rig);
	notebook_rig_off(rig);
	notebook_rig_light(rig);

	/* T11 is from the video to VDD off, and this host keeps the panel prepared. */
	notebook_rig_disable(rig);
	rig_wait(49);
	EXPECT_TEXT(test, notebook_rig_read(rig, "status"), " ok\nT12 ");
	rig_wait(2);
	EXPECT_TEXT(test, notebook_rig_read(rig, "status"), " BROKEN\nT12 ");

	/* The video comes back, so VDD never closes the rule. It has been broken all the same. */
	rig_wait(2000);
	notebook_rig_enable(rig);
	EXPECT_TEXT(test, notebook_rig_read(rig, "status"), " BROKEN\nT12 ");
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "T11 (video-off to VDD-off) took"), 1);
	notebook_rig_off(rig);

	/* T2 is from VDD to the video, which this host never starts. */
	notebook_rig_prepare(rig);
	EXPECT_TEXT(test, notebook_rig_read(rig, "status"), " ok\nT3 ");
	rig_wait(41);
	EXPECT_TEXT(test, notebook_rig_read(rig, "status"), " BROKEN\nT3 ");
	notebook_rig_unprepare(rig);
	rig_wait(RIG_IDLE_MS);
	EXPECT_TEXT(test, notebook_rig_read(rig, "status"), " BROKEN\nT3 ");
	EXPECT_TEXT(test, notebook_rig_read(rig, "status"), " ok\nT12 ");
}

static void a_pin_that_was_off_already_makes_no_late_edge(struct kunit *test)
{
	for (enum fake_signal on = SIG_PWM; on <= SIG_LED_EN; on++) {
		struct rig *rig = notebook_rig_create(test, M140NWR2, &notebook_rig_usual_wiring);

		notebook_rig_leave_on(rig, BIT(SIG_VDD) | BIT(on));
		notebook_rig_probe(rig);
		rig_wait(RIG_IDLE_MS);
		KUNIT_EXPECT_EQ(test, count_in(notebook_rig_read(rig, "status"), "BROKEN"), 0);
		notebook_rig_light(rig);
		KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "the limit is"), 0);
		notebook_rig_destroy(rig);
	}
}

static void a_warning_names_each_rule_once(struct kunit *test)
{
	static const struct wiring no_vled = { .hard_wired = BIT(SIG_VLED) };
	struct rig *rig = notebook_rig_create(test, M140NWR2, &no_vled);

	notebook_rig_set(rig, rig->panel_np, "vled-supply", rig->fakes.vled.np->phandle);
	notebook_rig_set_text_in(rig, rig->fakes.vled.np, "compatible", "regulator-fixed");
	notebook_rig_probe(rig);
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "time T5 T6 T8 T11 guard; give"), 1);
}

static struct kunit_case notebook_measure_cases[] = {
	KUNIT_CASE(status_shows_each_rule),
	KUNIT_CASE(status_claims_no_edge_of_an_always_on_rail),
	KUNIT_CASE(status_claims_no_edge_of_a_rail_that_is_held_up),
	KUNIT_CASE(status_claims_no_led_en_that_a_backlight_lacks),
	KUNIT_CASE(a_slow_host_is_warned_once_per_rule),
	KUNIT_CASE(one_gpio_for_both_rails_is_reported),
	KUNIT_CASE(a_slow_vdd_is_not_ok),
	KUNIT_CASE(a_max_is_broken_as_soon_as_it_has_passed),
	KUNIT_CASE(a_pin_that_was_off_already_makes_no_late_edge),
	KUNIT_CASE(a_warning_names_each_rule_once),
	{ }
};

static struct kunit_suite notebook_measure_suite = {
	.name = "drm_panel_notebook_measure",
	.test_cases = notebook_measure_cases,
	.attr.speed = KUNIT_SPEED_SLOW,
};

kunit_test_suite(notebook_measure_suite);
