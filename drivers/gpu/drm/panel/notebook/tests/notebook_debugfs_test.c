// SPDX-License-Identifier: GPL-2.0-only
/* The bring-up help: the status file, warnings about the host, and the self-test. */

#include "notebook_rig.h"

static const struct wiring with_self_test = { .self_test_gpio = true };

static const struct datasheet *const self_test_panels[] = {
	&notebook_datasheets[M140NWR2], &notebook_datasheets[G156HAN02_0],
};

static void self_test_name(const struct datasheet *const *sheet, char *desc)
{
	strscpy(desc, (*sheet)->compatible, KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(self_test, self_test_panels, self_test_name);

static struct rig *self_test_panel(struct kunit *test)
{
	const struct datasheet *const *sheet = test->param_value;

	return rig_idle_panel(test, *sheet, &with_self_test);
}

static void status_says_why_it_is_dark(struct kunit *test)
{
	struct rig *rig = rig_idle_panel(test, &notebook_datasheets[G156HAN02_0],
					 &rig_usual_wiring);

	EXPECT_TEXT(test, rig_read(rig, "status"), "edid:   not read\nstate:  off, no host");
	rig_get_modes(rig);
	EXPECT_TEXT(test, rig_read(rig, "status"), "AUO 30ED \"AUO\" \"B156HAN03.0\"\n");
	EXPECT_TEXT(test, rig_read(rig, "status"), "dark, powered for AUX");
	rig_prepare(rig);
	EXPECT_TEXT(test, rig_read(rig, "status"), "dark, the host has not enabled it");
	rig_enable(rig);
	EXPECT_TEXT(test, rig_read(rig, "status"), "dark, the light is on its way");
	rig_wait(300);
	EXPECT_TEXT(test, rig_read(rig, "status"),
		    "state:  lit\nwiring: VDD=on VLED=on PWM=on LED_EN=on\nhpd:    controller\n"
		    "pwm:    1000 Hz, duty 100.0%\n");
	rig_set_level(rig, 0);
	EXPECT_TEXT(test, rig_read(rig, "status"), "dark, brightness is 0 or bl_power is off");
}

static void status_shows_each_rule(struct kunit *test)
{
	struct rig *rig = rig_idle_panel(test, &notebook_datasheets[B140XW03], &rig_usual_wiring);
	const char *status;

	rig_light(rig);
	status = rig_read(rig, "status");
	EXPECT_TEXT(test, status, "The video's edges are taken from the host's calls");
	EXPECT_TEXT(test, status, "T1    VDD-on     VDD-good    0.5-10   DDI   the board's ramp\n");
	EXPECT_TEXT(test, status, "T5    VLED-good  PWM-on       10+     D-R    20+        20.0");
	EXPECT_TEXT(test, status, "DDI     0-50           - not seen\n");
}

static void status_shows_the_wiring(struct kunit *test)
{
	static const struct wiring wiring = {
		.hard_wired = BIT(SIG_VLED), .backlight_node = true, .hpd = HPD_FROM_GPIO,
	};
	struct rig *rig = rig_idle_panel(test, &notebook_datasheets[G156HAN02_0], &wiring);
	const char *status = rig_read(rig, "status");

	EXPECT_TEXT(test, status, "VDD=off VLED=hard-wired backlight=off\nhpd:    GPIO\n");
	EXPECT_TEXT(test, status, "I-I   not switched here\n");
}

static void names_stay_text(struct kunit *test)
{
	static const struct wiring with_ddc = { .ddc = true };
	struct rig *rig = rig_create(test, &notebook_datasheets[B140XW03], &with_ddc);

	rig_set_text(rig, "label", "a\"\nstate: %s");
	memcpy(rig->fakes.edid + 0x71, "\x1b[2J\x80", 5);
	fakes_fix_checksum(&rig->fakes);
	rig_probe(rig);
	rig_get_modes(rig);

	EXPECT_TEXT(test, rig_read(rig, "status"), "label:  \"a\\x22\\x0astate: %s\"\n");
	EXPECT_TEXT(test, rig_read(rig, "status"), "\"\\x1b[2J\\x80W03 V0\"\n");
}

static void a_slow_host_is_warned_once_per_rule(struct kunit *test)
{
	struct rig *rig = rig_idle_panel(test, &notebook_datasheets[B140XW03], &rig_usual_wiring);

	rig->pins->host_dawdles = true;
	for (unsigned int cycle = 0; cycle < 2; cycle++) {
		rig_prepare(rig);
		fakes_pause(52500);
		rig_enable(rig);
		rig_disable(rig);
		fakes_pause(69500);
		rig_unprepare(rig);
	}

	KUNIT_EXPECT_EQ(test, rig_count_in_log(rig, "panel-notebook"), 2);
	KUNIT_EXPECT_EQ(test, rig_count_in_log(rig, "T2 (VDD-on to video-on) took 63 ms"), 1);
	KUNIT_EXPECT_EQ(test, rig_count_in_log(rig, "VDD-off) took 70 ms, the limit is 50 ms"), 1);
	EXPECT_TEXT(test, rig_read(rig, "status"), " BROKEN\nT3 ");
}

static void self_test_lights_an_idle_panel(struct kunit *test)
{
	struct rig *rig = self_test_panel(test);

	KUNIT_EXPECT_EQ(test, rig_self_test(rig, 1), 0);
	rig_wait(RIG_IDLE_MS);
	KUNIT_EXPECT_EQ(test, rig_self_test(rig, 1), 0);
	rig_get_modes(rig);
	rig_off(rig);
	rig_wait(RIG_IDLE_MS);
	KUNIT_EXPECT_TRUE(test, rig_is_high(rig, SIG_SELF_TEST));
	KUNIT_EXPECT_EQ(test, rig->pins->edges[SIG_LIGHT], 1);
	KUNIT_EXPECT_STREQ(test, rig_read(rig, "self_test"), "1\n");
	EXPECT_TEXT(test, rig_read(rig, "status"), "lit, self-test");

	KUNIT_EXPECT_EQ(test, rig_self_test(rig, 2), -EINVAL);
	KUNIT_EXPECT_EQ(test, rig_self_test(rig, 0), 0);
	rig_expect_all_off(rig);
}

static void a_modeset_ends_the_self_test(struct kunit *test)
{
	struct rig *rig = self_test_panel(test);

	KUNIT_EXPECT_EQ(test, rig_self_test(rig, 1), 0);
	rig_wait(300);
	rig_light(rig);
	KUNIT_EXPECT_FALSE(test, rig_is_high(rig, SIG_SELF_TEST));
	KUNIT_EXPECT_STREQ(test, rig_read(rig, "self_test"), "0\n");

	KUNIT_EXPECT_EQ(test, rig_self_test(rig, 1), -EBUSY);
	KUNIT_EXPECT_EQ(test, rig_self_test(rig, 0), 0);
	KUNIT_EXPECT_TRUE(test, rig_is_high(rig, SIG_LIGHT));
}

static void suspend_or_a_fault_ends_the_self_test(struct kunit *test)
{
	struct rig *rig = self_test_panel(test);

	for (enum fake_signal signal = SIG_VDD; signal <= SIG_SELF_TEST; signal += SIG_SELF_TEST) {
		rig->fakes.failures[signal] = 4;
		KUNIT_EXPECT_EQ(test, rig_self_test(rig, 1), -EIO);
		fakes_heal(&rig->fakes);
		rig_expect_all_off(rig);
	}

	KUNIT_EXPECT_EQ(test, rig_self_test(rig, 1), 0);
	rig_wait(300);
	rig_suspend(rig);
	rig_expect_all_off(rig);
}

static void self_test_needs_its_pin(struct kunit *test)
{
	struct rig *rig = rig_idle_panel(test, &notebook_datasheets[M140NWR2], &rig_usual_wiring);

	KUNIT_EXPECT_EQ(test, rig_self_test(rig, 1), -ENOENT);
}

static struct kunit_case notebook_debugfs_cases[] = {
	KUNIT_CASE(status_says_why_it_is_dark),
	KUNIT_CASE(status_shows_each_rule),
	KUNIT_CASE(status_shows_the_wiring),
	KUNIT_CASE(names_stay_text),
	KUNIT_CASE(a_slow_host_is_warned_once_per_rule),
	KUNIT_CASE_PARAM(self_test_lights_an_idle_panel, self_test_gen_params),
	KUNIT_CASE_PARAM(a_modeset_ends_the_self_test, self_test_gen_params),
	KUNIT_CASE_PARAM(suspend_or_a_fault_ends_the_self_test, self_test_gen_params),
	KUNIT_CASE(self_test_needs_its_pin),
	{ }
};

static struct kunit_suite notebook_debugfs_suite = {
	.name = "drm_panel_notebook_debugfs",
	.test_cases = notebook_debugfs_cases,
	.attr.speed = KUNIT_SPEED_SLOW,
};

kunit_test_suite(notebook_debugfs_suite);
