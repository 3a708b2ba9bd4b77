// SPDX-License-Identifier: GPL-2.0-only
/* Binding: bad devicetrees, deferral, and what a bootloader left behind. */

#include "notebook_rig.h"

#define RUNNING	(BIT(SIG_VDD) | BIT(SIG_ENABLE) | BIT(SIG_VIDEO) | LIGHT_SIGNALS)

static void no_power_supply(struct rig *rig)
{
	rig_delete(rig, "power-supply");
}

static void zero_period(struct rig *rig)
{
	rig_set_pwm(rig, 0, false);
}

static void level_too_high(struct rig *rig)
{
	rig_set(rig, rig->panel_np, "default-brightness-level", 256);
}

static void backlight_and_pwms(struct rig *rig)
{
	rig_set(rig, rig->panel_np, "backlight", rig->board_np->phandle);
}

static void backlight_and_led_enable(struct rig *rig)
{
	backlight_and_pwms(rig);
	rig_delete(rig, "pwms");
}

static void odd_rotation(struct rig *rig)
{
	rig_set(rig, rig->panel_np, "rotation", 45);
}

static void self_test_pin(struct rig *rig)
{
	rig_set_gpio(rig, "self-test-gpios", SIG_SELF_TEST);
}

static void vdd_too_high(struct rig *rig)
{
	rig->fakes.vdd.uv = 4000001;
}

static void vled_too_high(struct rig *rig)
{
	rig->fakes.vled.uv = 24000000;
}

static const struct bad_case {
	void (*spoil)(struct rig *rig);
	const char *message;
} bad_cases[] = {
	{ no_power_supply, "power-supply: missing, it must name VDD's regulator of 3000-3600 mV" },
	{ zero_period, "pwms: the period is 0 ns, allowed is 50000-10000000 ns (100-20000 Hz)" },
	{ level_too_high, "default-brightness-level: the value is 256, allowed is 0-255" },
	{ backlight_and_pwms, "backlight: given together with pwms, allowed is one form" },
	{ backlight_and_led_enable, "backlight: given together with led-enable-gpios" },
	{ odd_rotation, "rotation: the value is 45, allowed is one cell of 0, 90, 180 or 270" },
	{ self_test_pin, "self-test-gpios: not allowed, the AUO B140XW03 V0 has no such pin" },
	{ vdd_too_high, "power-supply: 4001 mV is above the absolute maximum of 4000 mV" },
	{ vled_too_high, "vled-supply: 24000 mV is above the absolute maximum of 21000 mV" },
};

KUNIT_ARRAY_PARAM_DESC(bad, bad_cases, message);

static void a_bad_node_gets_one_message_and_no_power(struct kunit *test)
{
	const struct bad_case *bad = test->param_value;
	struct rig *rig = rig_create(test, &notebook_datasheets[B140XW03], &rig_usual_wiring);

	bad->spoil(rig);
	KUNIT_EXPECT_FALSE(test, rig_try_probe(rig));
	KUNIT_EXPECT_EQ(test, rig_count_in_log(rig, bad->message), 1);
	KUNIT_EXPECT_EQ(test, rig_count_in_log(rig, "error -EINVAL"), 1);
	KUNIT_EXPECT_EQ(test, rig->pins->edges[SIG_VDD] + rig->pins->edges[SIG_VLED], 0);
	rig_expect_all_off(rig);
}

static void an_lvds_panel_is_refused_on_an_aux_bus(struct kunit *test)
{
	struct rig *rig = rig_create(test, &notebook_datasheets[G156HAN02_0], &rig_usual_wiring);

	rig_set_text(rig, "compatible", "ivo,m140nwr2");
	KUNIT_EXPECT_FALSE(test, rig_try_probe(rig));
	KUNIT_EXPECT_EQ(test, rig_count_in_log(rig, "is LVDS, allowed on an aux-bus is eDP"), 1);
}

static const struct voltage_case {
	const char *name;
	int vdd_uv, vled_uv;
	const char *warning;
} voltage_cases[] = {
	{ "at the lower limits", 3000000, 10800000 },
	{ "at the upper limits", 3600000, 13200000 },
	{ "unknown" },
	{ "VDD low", 2500000, 0, "power-supply: 2500 mV is outside the operating range of 3000-" },
	{ "VDD high", 4000000, 0, "power-supply: 4000 mV is outside the operating range" },
	{ "VLED high", 0, 21000000, "vled-supply: 21000 mV is outside the operating range of 108" },
};

KUNIT_ARRAY_PARAM_DESC(voltage, voltage_cases, name);

static void a_harmless_voltage_is_accepted(struct kunit *test)
{
	const struct voltage_case *voltage = test->param_value;
	struct rig *rig = rig_create(test, &notebook_datasheets[G156HAN02_0], &rig_usual_wiring);

	rig->fakes.vdd.uv = voltage->vdd_uv;
	rig->fakes.vled.uv = voltage->vled_uv;
	rig_probe(rig);
	rig_light(rig);
	KUNIT_EXPECT_EQ(test, rig_count_in_log(rig, voltage->warning ?: "panel-notebook"),
			!!voltage->warning);
}

static const struct defer_case {
	const char *reason;
	enum fake_part part;
	struct wiring wiring;
} defer_cases[] = {
	{ "power-supply: cannot get the regulator", PART_VDD },
	{ "vled-supply: cannot get the regulator", PART_VLED },
	{ "pwms: cannot get the PWM", PART_PWM },
	{ "led-enable-gpios: cannot get the GPIO", PART_GPIO },
	{ "enable-gpios: cannot get the GPIO", PART_GPIO, { .enable_gpio = true } },
	{ "self-test-gpios: cannot get the GPIO", PART_GPIO, { .self_test_gpio = true } },
	{ "hpd-gpios: cannot get the GPIO", PART_GPIO,
	  { .hard_wired = BIT(SIG_LED_EN), .hpd = HPD_FROM_GPIO, .no_aux_bus = true } },
	{ "backlight: cannot get the device", PART_BACKLIGHT, { .backlight_node = true } },
	{ "ddc-i2c-bus: cannot get the adapter", PART_DDC, { .ddc = true } },
};

KUNIT_ARRAY_PARAM_DESC(defer, defer_cases, reason);

static void a_deferral_says_why_and_keeps_the_picture(struct kunit *test)
{
	const struct defer_case *defer = test->param_value;
	unsigned int panel = defer->wiring.no_aux_bus ? G156HAN02_0 : M140NWR2;
	struct rig *rig = rig_create(test, &notebook_datasheets[panel], &defer->wiring);
	char reason[80];

	rig_leave_on(rig, RUNNING);
	rig->missing_parts = BIT(defer->part);
	KUNIT_ASSERT_FALSE(test, rig_try_probe(rig));
	snprintf(reason, sizeof(reason), "panel-notebook: %s", defer->reason);
	EXPECT_TEXT(test, rig_read_debugfs(rig, "devices_deferred"), reason);

	KUNIT_ASSERT_EQ(test, fakes_add(&rig->fakes, defer->part), 0);
	rig_probe(rig);
	KUNIT_EXPECT_TRUE(test, rig_is_high(rig, SIG_LIGHT));
	KUNIT_EXPECT_EQ(test, rig->pins->edges[SIG_LIGHT], 0);
}

static void a_running_panel_is_adopted_without_an_edge(struct kunit *test)
{
	static const unsigned int no_edges[NUM_SIGNALS];
	const struct rig_param *param = test->param_value;
	struct rig *rig = rig_create(test, param->sheet, param->wiring);

	rig_leave_on(rig, RUNNING);
	rig_probe(rig);
	rig_wait(RIG_IDLE_MS);
	rig_get_modes(rig);
	rig_light(rig);
	KUNIT_EXPECT_MEMEQ(test, rig->pins->edges, no_edges, sizeof(no_edges));
	KUNIT_EXPECT_EQ(test, rig->fakes.pwm_applies, 0);

	rig_off(rig);
	rig_expect_all_off(rig);
	rig_light(rig);
}

static const struct found_case {
	const char *name;
	struct pwm_state pwm;
	int level;
} found_cases[] = {
	{ "halfway from 5%", { 1000000, 525000 }, 128 },
	{ "at another period", { 200000, 105000 }, 128 },
	{ "in the other polarity", { 1000000, 475000, PWM_POLARITY_INVERSED }, 128 },
	{ "full", { 1000000, 1000000 }, 255 },
	{ "below the least duty", { 1000000, 1000 }, 1 },
};

KUNIT_ARRAY_PARAM_DESC(found, found_cases, name);

static void its_brightness_is_adopted_too(struct kunit *test)
{
	const struct found_case *found = test->param_value;
	struct rig *rig = rig_create(test, &notebook_datasheets[B140XW03], &rig_usual_wiring);

	rig_set(rig, rig->panel_np, "default-brightness-level", 77);
	rig_leave_on(rig, RUNNING);
	rig->fakes.pwm = found->pwm;
	rig->fakes.pwm.enabled = true;
	rig_probe(rig);
	KUNIT_EXPECT_EQ(test, rig->backlight->props.brightness, found->level);
	EXPECT_TEXT(test, rig_read(rig, "status"), "lit, adopted from the bootloader");
	if (found->level == 128)
		EXPECT_TEXT(test, rig_read(rig, "status"), "duty 52.5%");

	rig_set_level(rig, found->level);
	KUNIT_EXPECT_EQ(test, rig->fakes.pwm_applies, 0);
}

static void a_pwm_without_pulses_is_not_a_lit_panel(struct kunit *test)
{
	struct rig *rig = rig_create(test, &notebook_datasheets[B140XW03], &rig_usual_wiring);

	rig_leave_on(rig, RUNNING & ~BIT(SIG_PWM));
	rig->fakes.pwm = (struct pwm_state){ .period = RIG_PERIOD_NS, .enabled = true };
	rig_probe(rig);
	rig_expect_all_off(rig);
	KUNIT_EXPECT_FALSE(test, rig->fakes.pwm.enabled);
}

static void every_half_on_state_is_brought_down(struct kunit *test)
{
	static const struct wiring wiring = {
		.enable_gpio = true, .no_aux_bus = true, .hpd = HPD_NOT_WIRED,
	};
	const unsigned long all = RUNNING & ~BIT(SIG_VIDEO);

	for (unsigned long on = 1; on < all; on++) {
		struct rig *rig;

		if (on & ~all)
			continue;

		rig = rig_create(test, test->param_value, &wiring);
		/* A panel with power may have video as well. */
		rig_leave_on(rig, on | (on & BIT(SIG_VDD) && on & BIT(SIG_ENABLE)) << SIG_VIDEO);
		rig_probe(rig);
		rig_expect_all_off(rig);
		rig_light(rig);
		rig_destroy(rig);
	}
}

static struct kunit_case notebook_probe_cases[] = {
	KUNIT_CASE_PARAM(a_bad_node_gets_one_message_and_no_power, bad_gen_params),
	KUNIT_CASE(an_lvds_panel_is_refused_on_an_aux_bus),
	KUNIT_CASE_PARAM(a_harmless_voltage_is_accepted, voltage_gen_params),
	KUNIT_CASE_PARAM(a_deferral_says_why_and_keeps_the_picture, defer_gen_params),
	KUNIT_CASE_PARAM(a_running_panel_is_adopted_without_an_edge, rig_each_wiring),
	KUNIT_CASE_PARAM(its_brightness_is_adopted_too, found_gen_params),
	KUNIT_CASE(a_pwm_without_pulses_is_not_a_lit_panel),
	KUNIT_CASE_PARAM(every_half_on_state_is_brought_down, notebook_each_panel),
	{ }
};

static struct kunit_suite notebook_probe_suite = {
	.name = "drm_panel_notebook_probe",
	.test_cases = notebook_probe_cases,
	.attr.speed = KUNIT_SPEED_SLOW,
};

kunit_test_suite(notebook_probe_suite);
