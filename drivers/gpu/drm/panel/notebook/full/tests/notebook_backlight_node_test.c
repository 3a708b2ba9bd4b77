// SPDX-License-Identifier: GPL-2.0-only
/* A backlight node that the board has kept, with the kernel's own pwm-backlight. */

#include <dt-bindings/pwm/pwm.h>

#include "notebook_rig.h"

static void supply_the_backlight(struct rig *rig)
{
	notebook_rig_delete(rig, "vled-supply");
	notebook_rig_set(rig, rig->pwm_bl_np, "power-supply", rig->fakes.vled.np->phandle);
}

static void expect_two_quiet_cycles(struct rig *rig)
{
	notebook_rig_probe(rig);
	for (unsigned int cycle = 0; cycle < 2; cycle++) {
		notebook_rig_light(rig);
		notebook_rig_off(rig);
		notebook_rig_expect_all_off(rig);
	}
	KUNIT_EXPECT_EQ(rig->test, notebook_rig_count_in_log(rig, "panel-notebook"), 0);
}

static void a_pwm_backlight_keeps_the_rules(struct kunit *test)
{
	struct rig *rig = notebook_rig_create(test, test->param_value, &notebook_rig_usual_wiring);

	notebook_rig_use_pwm_backlight(rig);
	expect_two_quiet_cycles(rig);
}

static void vled_may_be_the_backlights_supply(struct kunit *test)
{
	struct rig *rig = notebook_rig_create(test, test->param_value, &notebook_rig_usual_wiring);

	notebook_rig_use_pwm_backlight(rig);
	supply_the_backlight(rig);
	expect_two_quiet_cycles(rig);
}

static void no_delays(struct rig *rig)
{
	supply_the_backlight(rig);
	notebook_rig_delete_from(rig, rig->pwm_bl_np, "post-pwm-on-delay-ms");
	notebook_rig_delete_from(rig, rig->pwm_bl_np, "pwm-off-delay-ms");
}

static void long_delay(struct rig *rig)
{
	notebook_rig_set(rig, rig->pwm_bl_np, "pwm-off-delay-ms", 200);
}

static void no_enable_gpio(struct rig *rig)
{
	supply_the_backlight(rig);
	notebook_rig_delete_from(rig, rig->pwm_bl_np, "enable-gpios");
	rig->pins->wired &= ~BIT(SIG_LED_EN);
}

static void set_levels(struct rig *rig, u32 a, u32 b, u32 c, u32 d)
{
	const u32 levels[] = { a, b, c, d };

	notebook_rig_set_cells(rig, rig->pwm_bl_np, "brightness-levels", levels,
			       ARRAY_SIZE(levels));
}

static void dim_levels(struct rig *rig)
{
	set_levels(rig, 0, 4, 64, 255);
}

static void falling_levels(struct rig *rig)
{
	set_levels(rig, 255, 128, 64, 0);
}

static void interpolated_levels(struct rig *rig)
{
	notebook_rig_set(rig, rig->pwm_bl_np, "num-interpolated-steps", 10);
}

static void no_levels(struct rig *rig)
{
	notebook_rig_delete_from(rig, rig->pwm_bl_np, "brightness-levels");
}

static void fast_pwm(struct rig *rig)
{
	const u32 pwm[] = { rig->board_np->phandle, 0, 50000, 0 };

	notebook_rig_set_cells(rig, rig->pwm_bl_np, "pwms", pwm, ARRAY_SIZE(pwm));
}

static void inverted_pwm(struct rig *rig)
{
	const u32 pwm[] = { rig->board_np->phandle, 0, RIG_PERIOD_NS, PWM_POLARITY_INVERTED };

	notebook_rig_set_cells(rig, rig->pwm_bl_np, "pwms", pwm, ARRAY_SIZE(pwm));
}

static void second_panel(struct rig *rig)
{
	notebook_rig_set(rig, rig->fb_np, "backlight", rig->pwm_bl_np->phandle);
}

/* @broken counts the M140NWR2's timing rules that one cycle then breaks. */
static const struct backlight_case {
	const char *name;
	void (*change)(struct rig *rig);
	unsigned int broken;
	const char *warning;
} backlight_cases[] = {
	{ "no delays", no_delays, 2,
	  "PWM-on to LED_EN-on is 0 ms, set post-pwm-on-delay-ms to 10; LED_EN-off to PWM-off" },
	{ "a long delay", long_delay, 1, "is 200 ms, set pwm-off-delay-ms to 10\n" },
	{ "no enable GPIO", no_enable_gpio, 2, "its power-supply as the panel's vled-supply" },
	{ "dim levels", dim_levels, 0, "duty goes down to 1.5%, start brightness-levels at 5%" },
	{ "interpolated", interpolated_levels, 0, "the duty goes down to 1.0%" },
	{ "no levels", no_levels, 0, "the duty goes down to 0.0%" },
	{ "a fast PWM", fast_pwm, 0, "the PWM runs at 20000 Hz, set a period for 100-1000 Hz" },
};

KUNIT_ARRAY_PARAM_DESC(backlight, backlight_cases, name);

static void a_pwm_backlight_that_breaks_a_limit_gets_one_warning(struct kunit *test)
{
	const struct backlight_case *bl = test->param_value;
	struct rig *rig = notebook_rig_create(test, M140NWR2, &notebook_rig_usual_wiring);

	rig->pins->quiet = true;
	notebook_rig_use_pwm_backlight(rig);
	bl->change(rig);
	notebook_rig_probe(rig);
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "panel-notebook"), 1);
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, bl->warning), 1);

	notebook_rig_light(rig);
	notebook_rig_off(rig);
	notebook_rig_expect_all_off(rig);
	KUNIT_EXPECT_EQ(test, rig->pins->broken, bl->broken);
}

static const struct backlight_case stray_cases[] = {
	{ "falling levels", falling_levels, .warning = "is off, so VDD stays on, which costs" },
	{ "an inverted PWM", inverted_pwm, .warning = "of T2 T3; disable it, and give the panel" },
	{ "a second panel", second_panel, .warning = "max of T2 T3; give each its own" },
};

KUNIT_ARRAY_PARAM_DESC(stray, stray_cases, name);

static void vdd_stays_on_while_a_backlight_may_drive_an_input(struct kunit *test)
{
	static const struct wiring wiring = { .enable_gpio = true };
	struct rig *rig = notebook_rig_create(test, M140NWR2, &wiring);
	const struct backlight_case *bl = test->param_value;

	rig->pins->quiet = true;
	notebook_rig_use_pwm_backlight(rig);
	bl->change(rig);
	notebook_rig_probe(rig);
	KUNIT_EXPECT_TRUE(test, rig_is_high(rig, SIG_POWER));

	rig_wait(RIG_IDLE_MS);
	notebook_rig_light(rig);
	notebook_rig_off(rig);
	KUNIT_EXPECT_EQ(test, count_in(notebook_rig_read(rig, "status"), "max lost"), 2);
	notebook_rig_suspend(rig);
	notebook_rig_resume(rig);
	notebook_rig_shut_down(rig);
	KUNIT_EXPECT_EQ(test, rig->pins->edges[SIG_POWER], 1);
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "panel-notebook"), 1);
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, bl->warning), 1);

	notebook_rig_remove(rig);
	KUNIT_EXPECT_EQ(test, rig->pins->high & (BIT(SIG_VDD) | BIT(SIG_ENABLE)), 0);
}

static void a_disabled_backlight_counts_as_absent(struct kunit *test)
{
	struct rig *rig = notebook_rig_create(test, B140XW03, &notebook_rig_usual_wiring);

	notebook_rig_set(rig, rig->panel_np, "backlight", rig->pwm_bl_np->phandle);
	notebook_rig_set_text_in(rig, rig->pwm_bl_np, "status", "disabled");
	expect_two_quiet_cycles(rig);
}

static void a_backlights_logic_rail_is_no_vled(struct kunit *test)
{
	struct rig *rig = notebook_rig_create(test, B140XW03, &notebook_rig_usual_wiring);

	notebook_rig_use_pwm_backlight(rig);
	supply_the_backlight(rig);
	rig->fakes.vled.uv = 5000000;
	rig->pins->wired &= ~BIT(SIG_VLED);
	rig->pins->quiet = true;
	notebook_rig_probe(rig);
	notebook_rig_light(rig);
	EXPECT_TEXT(test, notebook_rig_read(rig, "status"), "lit\nwiring: VDD=on VLED=hard-wired");
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "panel-notebook"), 0);
}

/* The rig's VLED regulator stands for one that has LED_EN's GPIO. */
static void an_enable_that_is_described_as_a_regulator_is_reported(struct kunit *test)
{
	enum { SWITCHED, ALWAYS_ON, FEEDS_VDD };

	for (unsigned int kind = SWITCHED; kind <= FEEDS_VDD; kind++) {
		struct rig *rig = notebook_rig_create(test, B140XW03, &notebook_rig_usual_wiring);
		const u32 gpio[] = { rig->board_np->phandle, SIG_LED_EN, 0 };
		struct device_node *np = rig->fakes.vled.np;

		notebook_rig_use_pwm_backlight(rig);
		no_enable_gpio(rig);
		rig->fakes.vled.uv = 1800000;
		rig->pins->quiet = true;
		notebook_rig_set_text_in(rig, np, "compatible", "regulator-fixed");
		notebook_rig_set(rig, np, "regulator-max-microvolt", 1800000);
		notebook_rig_set_cells(rig, np, "gpio", gpio, ARRAY_SIZE(gpio));
		if (kind == ALWAYS_ON)
			notebook_rig_set_cells(rig, np, "regulator-always-on", NULL, 0);
		if (kind == FEEDS_VDD)
			notebook_rig_set(rig, rig->fakes.vdd.np, "vin-supply", np->phandle);
		notebook_rig_probe(rig);

		KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "may be LED_EN"),
				kind != FEEDS_VDD);
		KUNIT_EXPECT_EQ(test, rig_is_high(rig, SIG_VDD), kind == ALWAYS_ON);
		notebook_rig_destroy(rig);
	}
}

static void a_backlight_that_two_panels_name_is_reported(struct kunit *test)
{
	for (unsigned int fitted = 0; fitted <= 1; fitted++) {
		struct rig *rig = notebook_rig_create(test, B140XW03, &notebook_rig_usual_wiring);

		notebook_rig_use_pwm_backlight(rig);
		notebook_rig_set(rig, rig->fb_np, "backlight", rig->pwm_bl_np->phandle);
		notebook_rig_set_text_in(rig, rig->fb_np, "status", fitted ? "okay" : "disabled");
		rig->pins->quiet = true;
		notebook_rig_probe(rig);
		KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "panel names it too"), fitted);

		backlight_enable(rig->backlight);
		EXPECT_TEXT(test, notebook_rig_read(rig, "status"),
			    fitted ? "shared backlight on\n" : "state:  off");
		notebook_rig_light(rig);
		backlight_disable(rig->backlight);
		EXPECT_TEXT(test, notebook_rig_read(rig, "status"),
			    fitted ? "shared backlight off\n" : "bl_power is off\n");
		notebook_rig_destroy(rig);
	}
}

static void a_backlight_that_names_no_node_is_refused(struct kunit *test)
{
	static const struct wiring wiring = { .backlight_node = true };
	struct rig *rig = notebook_rig_create(test, B140XW03, &wiring);

	notebook_rig_set(rig, rig->panel_np, "backlight", 0xdead);
	KUNIT_EXPECT_FALSE(test, notebook_rig_try_probe(rig));
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "the value names no node"), 1);
	notebook_rig_expect_all_off(rig);
}

static struct kunit_case notebook_bl_node_cases[] = {
	KUNIT_CASE_PARAM(a_pwm_backlight_keeps_the_rules, notebook_each_panel),
	KUNIT_CASE_PARAM(vled_may_be_the_backlights_supply, notebook_each_panel),
	KUNIT_CASE_PARAM(a_pwm_backlight_that_breaks_a_limit_gets_one_warning,
			 backlight_gen_params),
	KUNIT_CASE_PARAM(vdd_stays_on_while_a_backlight_may_drive_an_input, stray_gen_params),
	KUNIT_CASE(a_disabled_backlight_counts_as_absent),
	KUNIT_CASE(a_backlights_logic_rail_is_no_vled),
	KUNIT_CASE(an_enable_that_is_described_as_a_regulator_is_reported),
	KUNIT_CASE(a_backlight_that_two_panels_name_is_reported),
	KUNIT_CASE(a_backlight_that_names_no_node_is_refused),
	{ }
};

static struct kunit_suite notebook_bl_node_suite = {
	.name = "drm_panel_notebook_backlight_node",
	.test_cases = notebook_bl_node_cases,
	.attr.speed = KUNIT_SPEED_SLOW,
};

kunit_test_suite(notebook_bl_node_suite);
