// SPDX-License-Identifier: GPL-2.0-only
/* Binding: bad devicetrees, voltages and deferral. */

#include "notebook_rig.h"

static void no_power_supply(struct rig *rig)
{
	notebook_rig_delete(rig, "power-supply");
}

static void zero_period(struct rig *rig)
{
	notebook_rig_set_pwm(rig, 0, false);
}

static void level_too_high(struct rig *rig)
{
	notebook_rig_set(rig, rig->panel_np, "default-brightness-level", 256);
}

static void backlight_and_pwms(struct rig *rig)
{
	notebook_rig_set(rig, rig->panel_np, "backlight", rig->board_np->phandle);
}

static void backlight_and_led_enable(struct rig *rig)
{
	backlight_and_pwms(rig);
	notebook_rig_delete(rig, "pwms");
}

static void odd_rotation(struct rig *rig)
{
	notebook_rig_set(rig, rig->panel_np, "rotation", 45);
}

static void self_test_pin(struct rig *rig)
{
	notebook_rig_set_gpio(rig, "self-test-gpios", SIG_SELF_TEST);
}

static void level_without_value(struct rig *rig)
{
	notebook_rig_set_cells(rig, rig->panel_np, "default-brightness", NULL, 0);
}

static void vdd_too_high(struct rig *rig)
{
	rig->fakes.vdd.uv = 3600001;
}

static void vled_too_high(struct rig *rig)
{
	rig->fakes.vled.uv = 24000000;
}

static void disabled_vdd(struct rig *rig)
{
	notebook_rig_set_text_in(rig, rig->fakes.vdd.np, "status", "disabled");
}

static void backlight_supply_too_high(struct rig *rig)
{
	notebook_rig_use_pwm_backlight(rig);
	notebook_rig_delete(rig, "vled-supply");
	notebook_rig_set(rig, rig->pwm_bl_np, "power-supply", rig->fakes.vled.np->phandle);
	vled_too_high(rig);
}

static void backlight_and_singular_led_enable(struct rig *rig)
{
	backlight_and_led_enable(rig);
	notebook_rig_delete(rig, "led-enable-gpios");
	notebook_rig_set_gpio(rig, "led-enable-gpio", SIG_LED_EN);
}

static void two_supplies(struct rig *rig)
{
	const u32 supplies[] = { rig->fakes.vled.np->phandle, rig->fakes.vdd.np->phandle };

	notebook_rig_set_cells(rig, rig->panel_np, "vled-supply", supplies, ARRAY_SIZE(supplies));
}

static void ignored_polarity(struct rig *rig)
{
	notebook_rig_set(rig, rig->board_np, "#pwm-cells", 2);
	notebook_rig_set_pwm(rig, RIG_PERIOD_NS, true);
	rig->fakes.pwm_inverted = false;
}

static const struct bad_case {
	void (*spoil)(struct rig *rig);
	const char *message;
} bad_cases[] = {
	{ no_power_supply, "power-supply: missing or disabled, it must name VDD's regulator of" },
	{ disabled_vdd, "disabled, it must name VDD's regulator of 3000-3600 mV" },
	{ zero_period, "pwms: the period is 0 ns, allowed is 50000-10000000 ns (100-20000 Hz)" },
	{ level_too_high, "default-brightness-level: the value is 256, allowed is 0-255" },
	{ level_without_value, "default-brightness: there is no value, allowed is 0-255" },
	{ backlight_and_pwms, "backlight: given together with pwms; set the backlight's status" },
	{ backlight_and_led_enable, "backlight: given together with led-enable-gpios" },
	{ odd_rotation, "rotation: the value is 45, allowed is one cell of 0, 90, 180 or 270" },
	{ self_test_pin, "self-test-gpios: not allowed, the AUO B140XW03 V0 has no such pin" },
	{ vdd_too_high, "power-supply: 3601 mV could damage the panel, allowed is 3000-3600 mV" },
	{ backlight_supply_too_high, "the backlight's power-supply: 24000 mV could damage" },
	{ backlight_and_singular_led_enable, "backlight: given together with led-enable" },
	{ notebook_rig_add_two_ports, "has one link, and would get every other pixel" },
	{ two_supplies, "vled-supply: there are 2 cells, allowed is one phandle" },
	{ ignored_polarity, "are 3 cells after the phandle, but /notebook-rig takes 2" },
	{ vled_too_high, "vled-supply: 24000 mV could damage the panel, allowed is 7000-21000" },
};

KUNIT_ARRAY_PARAM_DESC(bad, bad_cases, message);

static void a_bad_node_gets_one_message_and_no_power(struct kunit *test)
{
	const struct bad_case *bad = test->param_value;
	struct rig *rig = notebook_rig_create(test, B140XW03, &notebook_rig_usual_wiring);

	bad->spoil(rig);
	KUNIT_EXPECT_FALSE(test, notebook_rig_try_probe(rig));
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, bad->message), 1);
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "error -EINVAL"), 1);
	KUNIT_EXPECT_EQ(test, rig->pins->edges[SIG_VDD] + rig->pins->edges[SIG_VLED], 0);
	notebook_rig_expect_all_off(rig);
}

static void a_pin_that_is_named_twice_is_explained(struct kunit *test)
{
	struct rig *rig = notebook_rig_create(test, B140XW03, &notebook_rig_usual_wiring);

	notebook_rig_set_gpio(rig, "enable-gpios", SIG_LED_EN);
	KUNIT_EXPECT_FALSE(test, notebook_rig_try_probe(rig));
	KUNIT_EXPECT_EQ(test,
			notebook_rig_count_in_log(rig, "led-enable-gpios: the GPIO is in use; is"),
			1);
	notebook_rig_destroy(rig);

	rig = notebook_rig_create(test, B140XW03, &notebook_rig_usual_wiring);
	notebook_rig_use_pwm_backlight(rig);
	notebook_rig_delete(rig, "backlight");
	notebook_rig_set_pwm(rig, RIG_PERIOD_NS, false);
	KUNIT_EXPECT_FALSE(test, notebook_rig_try_probe(rig));
	KUNIT_EXPECT_EQ(test,
			notebook_rig_count_in_log(rig, "pwms: the PWM is in use; disable any"), 1);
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
	{ "VLED low", 0, 7000000, "vled-supply: 7000 mV is outside the operating range of 10800-" },
};

KUNIT_ARRAY_PARAM_DESC(voltage, voltage_cases, name);

static void a_harmless_voltage_is_accepted(struct kunit *test)
{
	const struct voltage_case *voltage = test->param_value;
	struct rig *rig = notebook_rig_create(test, G156HAN02_0, &notebook_rig_usual_wiring);

	rig->fakes.vdd.uv = voltage->vdd_uv;
	rig->fakes.vled.uv = voltage->vled_uv;
	notebook_rig_probe(rig);
	notebook_rig_light(rig);
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, voltage->warning ?: "panel-notebook"),
			!!voltage->warning);
}

/* Its pin table allows 21 V, but its electrical table does not. */
static void the_stricter_of_two_ranges_counts(struct kunit *test)
{
	static const struct wiring wiring = { .no_aux_bus = true };
	struct rig *rig = notebook_rig_create(test, G156HAN02_0, &wiring);

	rig->fakes.vled.uv = 19000000;
	KUNIT_EXPECT_FALSE(test, notebook_rig_try_probe(rig));
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "allowed is 10800-13200 mV"), 1);
	KUNIT_EXPECT_EQ(test, rig->pins->edges[SIG_VLED], 0);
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
	const struct datasheet *sheet = defer->wiring.no_aux_bus ? G156HAN02_0 : M140NWR2;
	struct rig *rig = notebook_rig_create(test, sheet, &defer->wiring);
	char reason[80];

	notebook_rig_leave_on(rig, RIG_RUNNING);
	if (defer->wiring.backlight_node)
		notebook_rig_add_framebuffer(rig, false);
	rig->missing_parts = BIT(defer->part);
	KUNIT_ASSERT_FALSE(test, notebook_rig_try_probe(rig));
	snprintf(reason, sizeof(reason), "panel-notebook: %s", defer->reason);
	EXPECT_TEXT(test, notebook_rig_read_debugfs(rig, "devices_deferred"), reason);

	KUNIT_ASSERT_EQ(test, notebook_fakes_add(&rig->fakes, defer->part), 0);
	notebook_rig_probe(rig);
	KUNIT_EXPECT_TRUE(test, rig_is_high(rig, SIG_LIGHT));
	KUNIT_EXPECT_EQ(test, rig->pins->edges[SIG_LIGHT], 0);
}

static void one_boot_shows_every_fault(struct kunit *test)
{
	struct rig *rig = notebook_rig_create(test, B140XW03, &notebook_rig_usual_wiring);

	no_power_supply(rig);
	vled_too_high(rig);
	zero_period(rig);
	self_test_pin(rig);
	level_too_high(rig);
	odd_rotation(rig);
	notebook_rig_set_text(rig, "data-mapping", "vesa-24");
	notebook_rig_set(rig, rig->panel_np, "width-mm", 1);

	KUNIT_EXPECT_FALSE(test, notebook_rig_try_probe(rig));
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "error -EINVAL"), 7);
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "on this panel: width-mm\n"), 1);
	notebook_rig_expect_all_off(rig);
}

static struct kunit_case notebook_board_cases[] = {
	KUNIT_CASE_PARAM(a_bad_node_gets_one_message_and_no_power, bad_gen_params),
	KUNIT_CASE(a_pin_that_is_named_twice_is_explained),
	KUNIT_CASE_PARAM(a_harmless_voltage_is_accepted, voltage_gen_params),
	KUNIT_CASE_PARAM(a_deferral_says_why_and_keeps_the_picture, defer_gen_params),
	KUNIT_CASE(the_stricter_of_two_ranges_counts),
	KUNIT_CASE(one_boot_shows_every_fault),
	{ }
};

static struct kunit_suite notebook_board_suite = {
	.name = "drm_panel_notebook_board",
	.test_cases = notebook_board_cases,
	.attr.speed = KUNIT_SPEED_SLOW,
};

kunit_test_suite(notebook_board_suite);
