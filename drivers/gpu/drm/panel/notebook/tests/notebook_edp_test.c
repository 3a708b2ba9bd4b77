// SPDX-License-Identifier: GPL-2.0-only
/* HPD, and the power that AUX needs. */

#include "notebook_rig.h"

static const struct datasheet *const sheet = &notebook_datasheets[G156HAN02_0];

static const struct wiring hpd_wirings[] = {
	{ "from the controller", .hpd = HPD_FROM_CONTROLLER },
	{ "from a GPIO", .hpd = HPD_FROM_GPIO },
	{ "from a GPIO, no aux-bus", .hpd = HPD_FROM_GPIO, .no_aux_bus = true },
};

KUNIT_ARRAY_PARAM_DESC(hpd, hpd_wirings, name);

static const struct wiring blind_wirings[] = {
	{ "no-hpd", .hpd = HPD_NOT_WIRED },
	{ "no-hpd, no aux-bus", .hpd = HPD_NOT_WIRED, .no_aux_bus = true },
	{ "nothing declared", .hpd = HPD_NOT_DECLARED },
};

KUNIT_ARRAY_PARAM_DESC(blind, blind_wirings, name);

static bool aux_works(struct rig *rig)
{
	u8 revision;

	return drm_dp_dpcd_read(&rig->fakes.aux, DP_DPCD_REV, &revision, 1) == 1;
}

static void video_follows_hpd_at_once(struct kunit *test)
{
	static const unsigned int delays_ms[] = { 3, 100, 209 };
	struct rig *rig = rig_idle_panel(test, sheet, test->param_value);

	for (unsigned int i = 0; i < ARRAY_SIZE(delays_ms); i++) {
		rig->fakes.hpd_ms = delays_ms[i];
		rig_light(rig);
		EXPECT_MS(test, rig->pins->rose[SIG_VDD], rig->pins->rose[SIG_VIDEO], delays_ms[i]);
		rig_off(rig);
	}
}

static void without_hpd_the_wait_is_full(struct kunit *test)
{
	struct rig *rig = rig_idle_panel(test, sheet, test->param_value);

	rig_light(rig);
	EXPECT_MS(test, rig->pins->rose[SIG_VDD], rig->pins->rose[SIG_LIGHT], 410);
	KUNIT_EXPECT_EQ(test, rig_count_in_log(rig, "panel-notebook"), 0);
}

static void no_hpd_ends_in_an_error_and_all_off(struct kunit *test)
{
	struct rig *rig = rig_idle_panel(test, sheet, test->param_value);
	unsigned int edges = rig->pins->edges[SIG_VDD];

	rig->fakes.hpd_misses = FOR_GOOD;
	KUNIT_EXPECT_EQ(test, rig_prepare(rig), -ETIMEDOUT);
	KUNIT_EXPECT_EQ(test, rig->pins->edges[SIG_VDD] - edges, 2 * 4);
	KUNIT_EXPECT_EQ(test, rig_count_in_log(rig, "no HPD after 4 power-ons"), 1);
	rig_expect_all_off(rig);

	rig->fakes.hpd_misses = 0;
	rig_light(rig);
}

static void an_unreadable_hpd_is_not_retried(struct kunit *test)
{
	struct rig *rig = rig_idle_panel(test, sheet, test->param_value);
	unsigned int edges = rig->pins->edges[SIG_VDD];

	rig->fakes.hpd_error = -EIO;
	KUNIT_EXPECT_EQ(test, rig_prepare(rig), -EIO);
	KUNIT_EXPECT_EQ(test, rig->pins->edges[SIG_VDD] - edges, 2);
	KUNIT_EXPECT_EQ(test, rig_count_in_log(rig, "cannot read HPD"), 1);
	rig_expect_all_off(rig);
}

static void a_panel_without_hpd_still_binds(struct kunit *test)
{
	struct rig *rig = rig_create(test, sheet, &rig_usual_wiring);

	rig->fakes.hpd_misses = FOR_GOOD;
	rig_probe(rig);
	KUNIT_EXPECT_EQ(test, rig_get_modes(rig), 1);
	rig_expect_all_off(rig);
}

static void aux_works_in_done_probing_and_after_get_modes(struct kunit *test)
{
	struct rig *rig = rig_idle_panel(test, sheet, &rig_usual_wiring);

	KUNIT_EXPECT_EQ(test, rig->aux_in_done_probing, 1);

	/* The second time the EDID is known already. */
	for (unsigned int i = 0; i < 2; i++) {
		rig_expect_all_off(rig);
		KUNIT_EXPECT_TRUE(test, rig->fakes.aux.powered_down);
		rig_get_modes(rig);
		KUNIT_EXPECT_TRUE(test, aux_works(rig));
		rig_wait(RIG_IDLE_MS);
	}
}

static void a_modeset_after_the_edid_needs_no_power_cycle(struct kunit *test)
{
	struct rig *rig = rig_create(test, sheet, &rig_usual_wiring);
	ktime_t request;

	rig_probe(rig);
	rig_wait(800);
	rig_get_modes(rig);
	rig_wait(800);
	request = ktime_get_boottime();
	rig_light(rig);
	rig_wait(RIG_IDLE_MS);

	KUNIT_EXPECT_EQ(test, rig->pins->edges[SIG_VDD], 1);
	EXPECT_MS(test, request, rig->pins->rose[SIG_LIGHT], 200);
}

static void unprepare_does_not_linger_for_aux(struct kunit *test)
{
	struct rig *rig = rig_idle_panel(test, sheet, &rig_usual_wiring);

	rig_light(rig);
	rig_get_modes(rig);
	rig_off(rig);
	rig_expect_all_off(rig);
}

static struct kunit_case notebook_edp_cases[] = {
	KUNIT_CASE_PARAM(video_follows_hpd_at_once, hpd_gen_params),
	KUNIT_CASE_PARAM(without_hpd_the_wait_is_full, blind_gen_params),
	KUNIT_CASE_PARAM(no_hpd_ends_in_an_error_and_all_off, hpd_gen_params),
	KUNIT_CASE_PARAM(an_unreadable_hpd_is_not_retried, hpd_gen_params),
	KUNIT_CASE(a_panel_without_hpd_still_binds),
	KUNIT_CASE(aux_works_in_done_probing_and_after_get_modes),
	KUNIT_CASE(a_modeset_after_the_edid_needs_no_power_cycle),
	KUNIT_CASE(unprepare_does_not_linger_for_aux),
	{ }
};

static struct kunit_suite notebook_edp_suite = {
	.name = "drm_panel_notebook_edp",
	.test_cases = notebook_edp_cases,
	.attr.speed = KUNIT_SPEED_SLOW,
};

kunit_test_suite(notebook_edp_suite);
