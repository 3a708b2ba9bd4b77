// SPDX-License-Identifier: GPL-2.0-only
/* The EDID: when it is read, and what it may add to the fixed mode. */

#include <linux/media-bus-format.h>

#include <drm/drm_modes.h>

#include "notebook_modes.h"

static const struct wiring with_ddc = { .ddc = true };

static void the_edid_is_read_once_and_attached(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;
	struct rig *rig = notebook_rig_idle_panel(test, sheet, &with_ddc);
	/* The G156HAN02.0's has a second timing, of 40 Hz. */
	int modes = 1 + (sheet->edid[EDID_SECOND_TIMING] || sheet->edid[EDID_SECOND_TIMING + 1]);
	unsigned int bytes_read;

	KUNIT_EXPECT_EQ(test, notebook_rig_get_modes(rig), modes);
	bytes_read = rig->fakes.edid_bytes_read;
	KUNIT_EXPECT_EQ(test, notebook_rig_get_modes(rig), modes);
	KUNIT_EXPECT_EQ(test, rig->fakes.edid_bytes_read, bytes_read);

	expect_the_panels_own_facts(rig);
	KUNIT_ASSERT_NOT_NULL(test, rig->connector->edid_blob_ptr);
	KUNIT_EXPECT_MEMEQ(test, rig->connector->edid_blob_ptr->data, sheet->edid, EDID_LENGTH);
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "the EDID says"), 0);
	if (!sheet->edp)
		KUNIT_EXPECT_EQ(test, rig->pins->edges[SIG_VDD], 0);
}

static void a_missing_or_corrupt_edid_changes_nothing(struct kunit *test)
{
	for (int corrupt = 0; corrupt <= 1; corrupt++) {
		struct rig *rig = notebook_rig_create(test, test->param_value, &with_ddc);

		rig->fakes.no_edid = !corrupt;
		rig->fakes.edid[EDID_FIRST_TIMING] += corrupt;
		notebook_rig_probe(rig);
		KUNIT_EXPECT_EQ(test, notebook_rig_get_modes(rig), 1);
		expect_the_panels_own_facts(rig);
		KUNIT_EXPECT_NULL(test, rig->connector->edid_blob_ptr);
		notebook_rig_destroy(rig);
	}
}

/* In an EDID's 10 kHz. A panel may reach its highest frame rate before its highest clock. */
static unsigned int highest_clock(const struct datasheet *sheet)
{
	const u8 *first = sheet->edid + EDID_FIRST_TIMING;
	unsigned int htotal = first[2] + first[3] + 256 * (first[4] / 16 + first[4] % 16);
	unsigned int vtotal = first[5] + first[6] + 256 * (first[7] / 16 + first[7] % 16);
	unsigned int clock = sheet->clock_khz.max / 10;

	/* A frame rate is rounded to the nearest Hz. */
	if (sheet->refresh_hz.max)
		clock = min(clock, ((2 * sheet->refresh_hz.max + 1) * htotal * vtotal - 1) / 20000);

	return clock;
}

static void other_timings_are_offered_within_the_limits(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;

	for (unsigned int over = 0; over <= 1; over++) {
		struct rig *rig = notebook_rig_create(test, sheet, &with_ddc);
		unsigned int clock = highest_clock(sheet) + over;
		u8 *second = rig->fakes.edid + EDID_SECOND_TIMING;

		memcpy(second, rig->fakes.edid + EDID_FIRST_TIMING, 18);
		second[0] = clock;
		second[1] = clock >> 8;
		notebook_fakes_fix_checksum(&rig->fakes);
		notebook_rig_probe(rig);

		KUNIT_EXPECT_EQ(test, notebook_rig_get_modes(rig), 2 - over);
		expect_the_panels_own_facts(rig);
		notebook_rig_destroy(rig);
	}
}

static const struct foreign_case {
	const char *name;
	const char *edid_of;
	int modes;
	const char *warning;
} foreign_cases[] = {
	{ "another maker", "ivo,m140nwr2", 2,
	  "says IVO 1366x768, but the compatible says AUO B156" },
	{ "another size", "auo,g156han02.0", 1,
	  "says AUO 1920x1080, but the compatible says AUO B156" },
};

KUNIT_ARRAY_PARAM_DESC(foreign, foreign_cases, name);

static void a_foreign_edid_gives_one_warning(struct kunit *test)
{
	const struct foreign_case *foreign = test->param_value;
	struct rig *rig = notebook_rig_idle_panel(test, B156XTN03_4, &with_ddc);

	memcpy(rig->fakes.edid, notebook_datasheet(foreign->edid_of)->edid, EDID_LENGTH);
	notebook_rig_get_modes(rig);
	KUNIT_EXPECT_EQ(test, notebook_rig_get_modes(rig), foreign->modes);
	expect_the_panels_own_facts(rig);
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, foreign->warning), 1);
}

static void an_edid_without_timings_is_harmless(struct kunit *test)
{
	struct rig *rig = notebook_rig_idle_panel(test, B140XW03, &with_ddc);

	memset(rig->fakes.edid + EDID_FIRST_TIMING, 0, 18);
	notebook_fakes_fix_checksum(&rig->fakes);
	KUNIT_EXPECT_EQ(test, notebook_rig_get_modes(rig), 1);
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "the EDID says"), 0);
}

static void only_edp_follows_an_edid_to_8_bits(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;
	struct rig *rig = notebook_rig_create(test, sheet, &with_ddc);

	rig->fakes.edid[offsetof(struct edid, revision)] = 4;
	rig->fakes.edid[EDID_INPUT] = DRM_EDID_INPUT_DIGITAL | DRM_EDID_DIGITAL_DEPTH_8;
	notebook_fakes_fix_checksum(&rig->fakes);
	notebook_rig_probe(rig);
	notebook_rig_get_modes(rig);

	KUNIT_EXPECT_EQ(test, rig->connector->display_info.bpc, sheet->edp ? 8 : sheet->bpc);
	KUNIT_EXPECT_EQ(test, rig->connector->display_info.bus_formats[0],
			sheet->edp ? MEDIA_BUS_FMT_RGB888_1X24 :
				     bus_format(sheet, sheet->data_mapping));
}

static void a_bus_that_vdd_off_delays_low_is_tried_once(struct kunit *test)
{
	struct rig *rig = notebook_rig_idle_panel(test, B140XW03, &with_ddc);
	ktime_t start = ktime_get();

	rig->fakes.ddc_needs_vdd = true;
	for (unsigned int i = 0; i < 3; i++)
		KUNIT_EXPECT_EQ(test, notebook_rig_get_modes(rig), 1);
	KUNIT_EXPECT_LE(test, ktime_ms_delta(ktime_get(), start), 50);
	rig_wait(RIG_IDLE_MS);
	KUNIT_EXPECT_EQ(test, notebook_rig_get_modes(rig), 1);
	KUNIT_EXPECT_EQ(test, rig->fakes.ddc_timeouts, 1);

	notebook_rig_light(rig);
	notebook_rig_get_modes(rig);
	KUNIT_EXPECT_NOT_NULL(test, rig->connector->edid_blob_ptr);
}

static void an_override_needs_no_bus(struct kunit *test)
{
	struct rig *rig = notebook_rig_idle_panel(test, B140XW03, &with_ddc);

	rig->fakes.ddc_needs_vdd = true;
	rig->connector->force = DRM_FORCE_ON;
	rig->connector->edid_override = drm_edid_alloc(B140XW03->edid, EDID_LENGTH);
	notebook_rig_get_modes(rig);
	KUNIT_EXPECT_NOT_NULL(test, rig->connector->edid_blob_ptr);
	drm_edid_free(rig->connector->edid_override);
	rig->connector->edid_override = NULL;
}

static struct kunit_case notebook_edid_cases[] = {
	KUNIT_CASE_PARAM(the_edid_is_read_once_and_attached, notebook_each_panel),
	KUNIT_CASE_PARAM(a_missing_or_corrupt_edid_changes_nothing, notebook_each_panel),
	KUNIT_CASE_PARAM(other_timings_are_offered_within_the_limits, notebook_each_panel),
	KUNIT_CASE_PARAM(a_foreign_edid_gives_one_warning, foreign_gen_params),
	KUNIT_CASE(an_edid_without_timings_is_harmless),
	KUNIT_CASE_PARAM(only_edp_follows_an_edid_to_8_bits, notebook_each_panel),
	KUNIT_CASE(a_bus_that_vdd_off_delays_low_is_tried_once),
	KUNIT_CASE(an_override_needs_no_bus),
	{ }
};

static struct kunit_suite notebook_edid_suite = {
	.name = "drm_panel_notebook_edid",
	.test_cases = notebook_edid_cases,
	.attr.speed = KUNIT_SPEED_SLOW,
};

kunit_test_suite(notebook_edid_suite);
