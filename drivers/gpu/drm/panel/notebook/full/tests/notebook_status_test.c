// SPDX-License-Identifier: GPL-2.0-only
/* The status file's lines about the panel's state and its wiring. */

#include "notebook_rig.h"

static void status_says_why_it_is_dark(struct kunit *test)
{
	struct rig *rig = notebook_rig_idle_panel(test, G156HAN02_0, &notebook_rig_usual_wiring);

	EXPECT_TEXT(test, notebook_rig_read(rig, "status"), "state:  off, no host");
	notebook_rig_get_modes(rig);
	EXPECT_TEXT(test, notebook_rig_read(rig, "status"), "AUO 30ED \"AUO\" \"B156HAN03.0\"\n");
	EXPECT_TEXT(test, notebook_rig_read(rig, "status"), "dark, powered for AUX");
	notebook_rig_prepare(rig);
	EXPECT_TEXT(test, notebook_rig_read(rig, "status"), "dark, the host has not enabled it");
	notebook_rig_enable(rig);
	EXPECT_TEXT(test, notebook_rig_read(rig, "status"), "dark, the light is on its way");
	rig_wait_for_light(rig);
	EXPECT_TEXT(test, notebook_rig_read(rig, "status"),
		    "state:  lit\nwiring: VDD=on VLED=on PWM=on LED_EN=on\nhpd:    controller\n"
		    "pwm:    1000 Hz, duty 100.0%\n");
	notebook_rig_set_level(rig, 0);
	EXPECT_TEXT(test, notebook_rig_read(rig, "status"), "dark, brightness is 0 or bl_power is");
	backlight_notify_blank(rig->backlight, NULL, true, false);
	backlight_notify_blank(rig->backlight, NULL, false, true);
	EXPECT_TEXT(test, notebook_rig_read(rig, "status"), "dark, fbdev is blanked");
}

static void status_shows_the_wiring(struct kunit *test)
{
	static const struct wiring wiring = {
		.hard_wired = BIT(SIG_VLED), .backlight_node = true, .hpd = HPD_FROM_GPIO,
	};
	struct rig *rig = notebook_rig_idle_panel(test, G156HAN02_0, &wiring);
	const char *status = notebook_rig_read(rig, "status");

	EXPECT_TEXT(test, status, "VDD=off VLED=hard-wired backlight=off\nhpd:    GPIO\n");
	EXPECT_TEXT(test, status, "R-R   not switched here\n");
}

static void no_backlight_signal(struct rig *rig)
{
	rig->pins->wired &= ~LIGHT_SIGNALS;
	notebook_rig_delete(rig, "vled-supply");
	notebook_rig_delete(rig, "pwms");
	notebook_rig_delete(rig, "led-enable-gpios");
}

static void low_vled(struct rig *rig)
{
	rig->fakes.vled.uv = 5000000;
}

static void dark_pwm_backlight(struct rig *rig)
{
	notebook_rig_use_pwm_backlight(rig);
	notebook_rig_set(rig, rig->pwm_bl_np, "default-brightness-level", 0);
}

static void write_only_pwm(struct rig *rig)
{
	rig->fakes.provider = PWM_TIEHRPWM;
}

static void rounding_pwm(struct rig *rig)
{
	rig->fakes.provider = PWM_PCA9685;
}

static void nominal_pwm(struct rig *rig)
{
	rig->fakes.provider = PWM_CROS_EC;
	notebook_rig_set_pwm(rig, CROS_EC_PERIOD, false);
}

static const struct doubt_case {
	void (*change)(struct rig *rig);
	const char *text;
} doubt_cases[] = {
	{ no_backlight_signal, "state:  unknown, the backlight is not switched here" },
	{ low_vled, "state:  unknown, a supply is outside its operating range" },
	{ dark_pwm_backlight, "state:  dark, brightness is 0" },
	{ write_only_pwm, "1000 Hz, duty 100.0% (as requested; the controller does not report" },
	{ rounding_pwm, "pwm:    872 Hz, duty 100.0%" },
	{ nominal_pwm, "(the controller's own period, which may be nominal)" },
};

KUNIT_ARRAY_PARAM_DESC(doubt, doubt_cases, text);

static void status_says_only_what_is_known(struct kunit *test)
{
	const struct doubt_case *doubt = test->param_value;
	struct rig *rig = notebook_rig_create(test, M140NWR2, &notebook_rig_usual_wiring);

	doubt->change(rig);
	notebook_rig_probe(rig);
	KUNIT_EXPECT_EQ(test, notebook_rig_prepare(rig) ?: notebook_rig_enable(rig), 0);
	rig_wait_for_light(rig);
	EXPECT_TEXT(test, notebook_rig_read(rig, "status"), doubt->text);
}

static void status_shows_an_adopted_panel(struct kunit *test)
{
	struct rig *rig = notebook_rig_create(test, B140XW03, &notebook_rig_usual_wiring);

	notebook_rig_leave_on(rig, RIG_RUNNING);
	rig->fakes.pwm.duty_cycle = 525000;
	notebook_rig_probe(rig);
	rig_wait(1);
	EXPECT_TEXT(test, notebook_rig_read(rig, "status"), "lit, adopted from the bootloader");
	EXPECT_TEXT(test, notebook_rig_read(rig, "status"), "duty 52.5%");
	KUNIT_EXPECT_EQ(test, count_in(notebook_rig_read(rig, "status"), " ok\n"), 0);
	notebook_rig_destroy(rig);

	rig = notebook_rig_create(test, B140XW03, &notebook_rig_usual_wiring);
	write_only_pwm(rig);
	notebook_rig_leave_on(rig, RIG_RUNNING);
	notebook_rig_probe(rig);
	EXPECT_TEXT(test, notebook_rig_read(rig, "status"),
		    "unknown, adopted with a pin that cannot be read\n"
		    "wiring: VDD=on VLED=on PWM=unknown LED_EN=on\npwm:    unknown\n");
	notebook_rig_destroy(rig);

	rig = notebook_rig_create(test, B140XW03, &notebook_rig_usual_wiring);
	rig->fakes.provider = GPIO_FLOATING;
	notebook_rig_leave_on(rig, RIG_RUNNING & ~BIT(SIG_LED_EN));
	notebook_rig_probe(rig);
	EXPECT_TEXT(test, notebook_rig_read(rig, "status"), "state:  unknown, adopted with a pin");
}

static void status_says_when_a_switch_fails_or_the_system_sleeps(struct kunit *test)
{
	struct rig *rig = notebook_rig_idle_panel(test, B140XW03, &notebook_rig_usual_wiring);

	rig->fakes.failures[SIG_LED_EN] = FOREVER;
	KUNIT_EXPECT_EQ(test, notebook_rig_prepare(rig) ?: notebook_rig_enable(rig), 0);
	rig_wait(60 * MSEC_PER_SEC);
	EXPECT_TEXT(test, notebook_rig_read(rig, "status"), "dark, a switch failed");

	notebook_fakes_heal(&rig->fakes);
	notebook_rig_suspend(rig);
	EXPECT_TEXT(test, notebook_rig_read(rig, "status"), "the system is going down");
	rig->pins->slow_host = true;
}

static void names_stay_text(struct kunit *test)
{
	static const struct wiring with_ddc = { .ddc = true };
	struct rig *rig = notebook_rig_create(test, B140XW03, &with_ddc);

	notebook_rig_set_text(rig, "label", "a\"\nstate: %s");
	memcpy(rig->fakes.edid + 0x71, "\x1b[2J\x80", 5);
	notebook_fakes_fix_checksum(&rig->fakes);
	notebook_rig_probe(rig);
	notebook_rig_get_modes(rig);

	EXPECT_TEXT(test, notebook_rig_read(rig, "status"), "label:  \"a\\x22\\x0astate: %s\"\n");
	EXPECT_TEXT(test, notebook_rig_read(rig, "status"), "\"\\x1b[2J\\x80W03 V0\"\n");
}

static struct kunit_case notebook_status_cases[] = {
	KUNIT_CASE(status_says_why_it_is_dark),
	KUNIT_CASE(status_shows_the_wiring),
	KUNIT_CASE_PARAM(status_says_only_what_is_known, doubt_gen_params),
	KUNIT_CASE(status_shows_an_adopted_panel),
	KUNIT_CASE(status_says_when_a_switch_fails_or_the_system_sleeps),
	KUNIT_CASE(names_stay_text),
	{ }
};

static struct kunit_suite notebook_status_suite = {
	.name = "drm_panel_notebook_status",
	.test_cases = notebook_status_cases,
	.attr.speed = KUNIT_SPEED_SLOW,
};

kunit_test_suite(notebook_status_suite);
