// SPDX-License-Identifier: GPL-2.0-only
/* HPD, and the power that AUX needs. */

#include "notebook_rig.h"

static const struct wiring hpd_wirings[] = {
	{ "from the controller", .hpd = HPD_FROM_CONTROLLER },
	{ "from a GPIO", .hpd = HPD_FROM_GPIO },
	{ "from a GPIO, no aux-bus", .hpd = HPD_FROM_GPIO, .no_aux_bus = true },
};

KUNIT_ARRAY_PARAM_DESC(hpd, hpd_wirings, name);

static const struct wiring polled_wirings[] = {
	{ "no-hpd", .hpd = HPD_NOT_WIRED },
	{ "nothing declared", .hpd = HPD_NOT_DECLARED },
};

KUNIT_ARRAY_PARAM_DESC(polled, polled_wirings, name);

static const struct wiring blind_wirings[] = {
	{ "no aux-bus", .hpd = HPD_NOT_WIRED, .no_aux_bus = true },
	{ "AUX is down", .hpd = HPD_NOT_WIRED, .aux_down_after_probe = true },
};

KUNIT_ARRAY_PARAM_DESC(blind, blind_wirings, name);

/* As mtk_dp, which reads the link's capabilities in its own HPD wait. */
static const struct wiring mtk_wirings[] = {
	{ "its own HPD", .aux_down_after_probe = true },
	{ "hpd-gpios", .hpd = HPD_FROM_GPIO, .aux_down_after_probe = true },
	{ "no-hpd", .hpd = HPD_NOT_WIRED, .aux_down_after_probe = true },
};

KUNIT_ARRAY_PARAM_DESC(mtk, mtk_wirings, name);

static bool aux_works(struct rig *rig)
{
	u8 revision;

	return drm_dp_dpcd_read(&rig->fakes.aux, DP_DPCD_REV, &revision, 1) == 1;
}

static void video_follows_hpd_at_once(struct kunit *test)
{
	static const unsigned int delays_ms[] = { 3, 100, 209 };
	struct rig *rig = notebook_rig_idle_panel(test, G156HAN02_0, test->param_value);

	for (unsigned int i = 0; i < ARRAY_SIZE(delays_ms); i++) {
		rig->fakes.hpd_ms = delays_ms[i];
		notebook_rig_light(rig);
		EXPECT_MS(test, rig->pins->rose[SIG_VDD], rig->pins->rose[SIG_VIDEO], delays_ms[i]);
		notebook_rig_off(rig);
	}
}

static void without_hpd_video_follows_the_first_answer_on_aux(struct kunit *test)
{
	struct rig *rig = notebook_rig_idle_panel(test, G156HAN02_0, test->param_value);

	notebook_rig_light(rig);
	EXPECT_MS(test, rig->pins->rose[SIG_VDD], rig->pins->rose[SIG_VIDEO], RIG_HPD_MS);
}

static void the_edid_and_the_link_survive_aux_going_down(struct kunit *test)
{
	for (unsigned long found = 0; found <= RIG_RUNNING; found += RIG_RUNNING) {
		struct rig *rig = notebook_rig_create(test, G156HAN02_0, test->param_value);

		notebook_rig_leave_on(rig, found);
		notebook_rig_probe(rig);
		KUNIT_EXPECT_EQ(test, rig->fakes.hpd_waits, 1);
		rig_wait(RIG_IDLE_MS);
		KUNIT_EXPECT_EQ(test, notebook_rig_get_modes(rig), 2);
		notebook_rig_light(rig);
		notebook_rig_destroy(rig);
	}
}

static void an_edid_with_an_extension_is_read_whole(struct kunit *test)
{
	struct rig *rig = notebook_rig_create(test, G156HAN02_0, &notebook_rig_usual_wiring);

	/* The fake EEPROM repeats its one block. */
	rig->fakes.edid[offsetof(struct edid, extensions)] = 1;
	notebook_fakes_fix_checksum(&rig->fakes);
	notebook_rig_probe(rig);
	notebook_rig_get_modes(rig);
	KUNIT_ASSERT_NOT_NULL(test, rig->connector->edid_blob_ptr);
	KUNIT_EXPECT_EQ(test, rig->connector->edid_blob_ptr->length, 2 * EDID_LENGTH);
}

static void the_user_can_override_an_edid_that_probe_has_read(struct kunit *test)
{
	struct rig *rig = notebook_rig_idle_panel(test, G156HAN02_0, &notebook_rig_usual_wiring);

	/* As the connector's edid_override file in debugfs does. */
	rig->connector->edid_override = drm_edid_alloc(M140NWR2->edid, EDID_LENGTH);
	notebook_rig_get_modes(rig);
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "the EDID says IVO"), 1);
	drm_edid_free(rig->connector->edid_override);
	rig->connector->edid_override = NULL;
}

static void an_lvds_panel_is_refused_on_an_aux_bus(struct kunit *test)
{
	struct rig *rig = notebook_rig_create(test, G156HAN02_0, &notebook_rig_usual_wiring);

	notebook_rig_set_text(rig, "compatible", "ivo,m140nwr2");
	KUNIT_EXPECT_FALSE(test, notebook_rig_try_probe(rig));
	KUNIT_EXPECT_EQ(test,
			notebook_rig_count_in_log(rig, "LVDS panel; give it a node outside of"),
			1);
}

static void without_hpd_the_wait_is_full(struct kunit *test)
{
	struct rig *rig = notebook_rig_idle_panel(test, G156HAN02_0, test->param_value);

	notebook_rig_light(rig);
	EXPECT_MS(test, rig->pins->rose[SIG_VDD], rig->pins->rose[SIG_LIGHT], 210 + 50);
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "panel-notebook"), 0);
}

static void no_hpd_ends_in_an_error_and_all_off(struct kunit *test)
{
	struct rig *rig = notebook_rig_idle_panel(test, G156HAN02_0, test->param_value);
	unsigned int edges = rig->pins->edges[SIG_VDD];

	rig->fakes.hpd_misses = FOREVER;
	KUNIT_EXPECT_EQ(test, notebook_rig_prepare(rig), -ETIMEDOUT);
	KUNIT_EXPECT_EQ(test, rig->pins->edges[SIG_VDD] - edges, 2 * 4);
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "no HPD after 4 power-ons"), 1);
	notebook_rig_expect_all_off(rig);

	rig->fakes.hpd_misses = 0;
	notebook_rig_light(rig);
}

static void an_unreadable_hpd_is_not_retried(struct kunit *test)
{
	struct rig *rig = notebook_rig_idle_panel(test, G156HAN02_0, test->param_value);
	unsigned int edges = rig->pins->edges[SIG_VDD];

	rig->fakes.hpd_error = -EIO;
	KUNIT_EXPECT_EQ(test, notebook_rig_prepare(rig), -EIO);
	KUNIT_EXPECT_EQ(test, rig->pins->edges[SIG_VDD] - edges, 2);
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "cannot read HPD"), 1);
	notebook_rig_expect_all_off(rig);
}

static void a_panel_without_hpd_still_binds(struct kunit *test)
{
	struct rig *rig = notebook_rig_create(test, G156HAN02_0, &notebook_rig_usual_wiring);

	rig->fakes.hpd_misses = FOREVER;
	notebook_rig_probe(rig);
	KUNIT_EXPECT_EQ(test, notebook_rig_get_modes(rig), 1);
	notebook_rig_expect_all_off(rig);
}

static void aux_works_in_done_probing_and_after_get_modes(struct kunit *test)
{
	struct rig *rig = notebook_rig_idle_panel(test, G156HAN02_0, &notebook_rig_usual_wiring);

	KUNIT_EXPECT_EQ(test, rig->aux_in_done_probing, 1);

	/* The second time the EDID is known already. */
	for (unsigned int i = 0; i < 2; i++) {
		notebook_rig_expect_all_off(rig);
		KUNIT_EXPECT_TRUE(test, rig->fakes.aux.powered_down);
		notebook_rig_get_modes(rig);
		KUNIT_EXPECT_TRUE(test, aux_works(rig));
		rig_wait(RIG_IDLE_MS);
	}
}

static void a_modeset_after_the_edid_needs_no_power_cycle(struct kunit *test)
{
	struct rig *rig = notebook_rig_create(test, G156HAN02_0, &notebook_rig_usual_wiring);
	ktime_t request;

	notebook_rig_probe(rig);
	rig_wait(800);
	notebook_rig_get_modes(rig);
	rig_wait(800);
	request = ktime_get();
	notebook_rig_light(rig);
	rig_wait(RIG_IDLE_MS);

	KUNIT_EXPECT_EQ(test, rig->pins->edges[SIG_VDD], 1);
	EXPECT_MS(test, request, rig->pins->rose[SIG_LIGHT], 50);
}

static void unprepare_does_not_linger_for_aux(struct kunit *test)
{
	struct rig *rig = notebook_rig_idle_panel(test, G156HAN02_0, &notebook_rig_usual_wiring);

	notebook_rig_light(rig);
	notebook_rig_get_modes(rig);
	notebook_rig_off(rig);
	notebook_rig_expect_all_off(rig);
}

/* The checker sees to the max from the video to VDD off. */
static void aux_does_not_prolong_the_hold(struct kunit *test)
{
	struct rig *rig = notebook_rig_idle_panel(test, G156HAN02_0, &notebook_rig_usual_wiring);

	notebook_rig_light(rig);
	notebook_rig_let_go(rig);
	notebook_rig_get_modes(rig);
	KUNIT_EXPECT_TRUE(test, aux_works(rig));
	EXPECT_MS(test, rig->pins->fell[SIG_VIDEO], rig->pins->fell[SIG_VDD], 25);
	rig_wait(RIG_IDLE_MS);
	notebook_rig_expect_all_off(rig);
}

/* These look only at the pins, and run against both drivers. */
static struct kunit_case notebook_edp_pin_cases[] = {
	KUNIT_CASE_PARAM(video_follows_hpd_at_once, hpd_gen_params),
	KUNIT_CASE_PARAM(without_hpd_the_wait_is_full, blind_gen_params),
	{ }
};

static struct kunit_case notebook_edp_cases[] = {
	KUNIT_CASE_PARAM(without_hpd_video_follows_the_first_answer_on_aux, polled_gen_params),
	KUNIT_CASE_PARAM(the_edid_and_the_link_survive_aux_going_down, mtk_gen_params),
	KUNIT_CASE(an_edid_with_an_extension_is_read_whole),
	KUNIT_CASE(the_user_can_override_an_edid_that_probe_has_read),
	KUNIT_CASE(an_lvds_panel_is_refused_on_an_aux_bus),
	KUNIT_CASE_PARAM(no_hpd_ends_in_an_error_and_all_off, hpd_gen_params),
	KUNIT_CASE_PARAM(an_unreadable_hpd_is_not_retried, hpd_gen_params),
	KUNIT_CASE(a_panel_without_hpd_still_binds),
	KUNIT_CASE(aux_works_in_done_probing_and_after_get_modes),
	KUNIT_CASE(a_modeset_after_the_edid_needs_no_power_cycle),
	KUNIT_CASE(unprepare_does_not_linger_for_aux),
	KUNIT_CASE(aux_does_not_prolong_the_hold),
	{ }
};

static struct kunit_suite suites[] = {
	RIG_FULL_SUITE("edp", notebook_edp_cases),
	RIG_FULL_SUITE("edp_pins", notebook_edp_pin_cases),
	RIG_PLAIN_SUITE("edp_pins", notebook_edp_pin_cases),
};

kunit_test_suites(&suites[0], &suites[1], &suites[2]);
