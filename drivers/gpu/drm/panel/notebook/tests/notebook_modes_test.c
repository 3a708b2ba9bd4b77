// SPDX-License-Identifier: GPL-2.0-only
/* What the connector gets: modes, formats, the devicetree's timing and the EDID. */

#include <linux/media-bus-format.h>

#include <video/display_timing.h>

#include <drm/drm_modes.h>

#include "notebook_rig.h"

#define EDID_INPUT		0x14
#define EDID_FIRST_TIMING	0x36
#define EDID_SECOND_TIMING	0x48

static const struct wiring with_ddc = { .ddc = true };

static const struct drm_display_mode *the_preferred_mode(struct rig *rig)
{
	const struct drm_display_mode *mode, *preferred = NULL;

	list_for_each_entry(mode, &rig->connector->probed_modes, head) {
		if (mode->type & DRM_MODE_TYPE_PREFERRED) {
			KUNIT_EXPECT_NULL(rig->test, preferred);
			preferred = mode;
		}
	}
	KUNIT_ASSERT_NOT_NULL(rig->test, preferred);

	return preferred;
}

static int datasheet_clock(const struct datasheet *sheet)
{
	return 10 * (sheet->edid[EDID_FIRST_TIMING] | sheet->edid[EDID_FIRST_TIMING + 1] << 8);
}

static void expect_the_panels_own_facts(struct rig *rig)
{
	const struct drm_display_info *info = &rig->connector->display_info;
	const struct datasheet *sheet = rig->sheet;
	struct kunit *test = rig->test;

	KUNIT_EXPECT_EQ(test, the_preferred_mode(rig)->clock, datasheet_clock(sheet));
	KUNIT_EXPECT_EQ(test, rig->panel->connector_type,
			sheet->edp ? DRM_MODE_CONNECTOR_eDP : DRM_MODE_CONNECTOR_LVDS);
	KUNIT_EXPECT_EQ(test, info->width_mm, sheet->width_mm);
	KUNIT_EXPECT_EQ(test, info->height_mm, sheet->height_mm);
	KUNIT_EXPECT_EQ(test, info->subpixel_order,
			sheet->bgr ? SubPixelHorizontalBGR : SubPixelHorizontalRGB);
	KUNIT_EXPECT_EQ(test, info->bpc, 6);
	KUNIT_EXPECT_EQ(test, info->bus_flags, DRM_BUS_FLAG_DE_HIGH);
	KUNIT_ASSERT_EQ(test, info->num_bus_formats, 1);
	KUNIT_EXPECT_EQ(test, info->bus_formats[0],
			sheet->edp ? MEDIA_BUS_FMT_RGB666_1X18 : MEDIA_BUS_FMT_RGB666_1X7X3_SPWG);
}

static void without_an_edid_there_is_the_fixed_mode(struct kunit *test)
{
	static const struct wiring no_bus = { .no_aux_bus = true, .hpd = HPD_NOT_WIRED };
	struct rig *rig = rig_idle_panel(test, test->param_value, &no_bus);

	KUNIT_EXPECT_EQ(test, rig_get_modes(rig), 1);
	expect_the_panels_own_facts(rig);
	KUNIT_EXPECT_EQ(test, rig->pins->edges[SIG_VDD], 0);
}

static void the_edid_is_read_once_and_attached(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;
	struct rig *rig = rig_idle_panel(test, sheet, &with_ddc);
	unsigned int bytes_read;

	/* Only the eDP panel's has a second timing, of 40 Hz. */
	KUNIT_EXPECT_EQ(test, rig_get_modes(rig), 1 + sheet->edp);
	bytes_read = rig->fakes.edid_bytes_read;
	KUNIT_EXPECT_EQ(test, rig_get_modes(rig), 1 + sheet->edp);
	KUNIT_EXPECT_EQ(test, rig->fakes.edid_bytes_read, bytes_read);

	expect_the_panels_own_facts(rig);
	KUNIT_ASSERT_NOT_NULL(test, rig->connector->edid_blob_ptr);
	KUNIT_EXPECT_MEMEQ(test, rig->connector->edid_blob_ptr->data, sheet->edid, EDID_LENGTH);
	KUNIT_EXPECT_EQ(test, rig_count_in_log(rig, "the EDID says"), 0);
	if (!sheet->edp)
		KUNIT_EXPECT_EQ(test, rig->pins->edges[SIG_VDD], 0);
}

static void a_missing_or_corrupt_edid_changes_nothing(struct kunit *test)
{
	struct rig *rig = rig_idle_panel(test, test->param_value, &with_ddc);

	for (int corrupt = 0; corrupt <= 1; corrupt++) {
		rig->fakes.no_edid = !corrupt;
		rig->fakes.edid[EDID_FIRST_TIMING] += corrupt;
		KUNIT_EXPECT_EQ(test, rig_get_modes(rig), 1);
		expect_the_panels_own_facts(rig);
		KUNIT_EXPECT_NULL(test, rig->connector->edid_blob_ptr);
	}
}

static void other_timings_are_offered_within_the_limits(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;

	for (unsigned int over = 0; over <= 1; over++) {
		struct rig *rig = rig_idle_panel(test, sheet, &with_ddc);
		unsigned int clock = sheet->refresh_hz.max ? 8430 : sheet->clock_khz.max / 10;
		u8 *second = rig->fakes.edid + EDID_SECOND_TIMING;

		/* The M140NWR2 reaches its 65 Hz before its highest clock. */
		clock += sheet->refresh_hz.max ? 70 * over : over;
		memcpy(second, rig->fakes.edid + EDID_FIRST_TIMING, 18);
		second[0] = clock;
		second[1] = clock >> 8;
		fakes_fix_checksum(&rig->fakes);

		KUNIT_EXPECT_EQ(test, rig_get_modes(rig), 2 - over);
		expect_the_panels_own_facts(rig);
		rig_destroy(rig);
	}
}

static const struct foreign_case {
	const char *name;
	unsigned int edid_of;
	int modes;
	const char *warning;
} foreign_cases[] = {
	{ "another maker", M140NWR2, 2, "says IVO 1366x768, but the compatible says AUO B156" },
	{ "another size", G156HAN02_0, 1, "says AUO 1920x1080, but the compatible says AUO B156" },
};

KUNIT_ARRAY_PARAM_DESC(foreign, foreign_cases, name);

static void a_foreign_edid_gives_one_warning(struct kunit *test)
{
	const struct foreign_case *foreign = test->param_value;
	struct rig *rig = rig_idle_panel(test, &notebook_datasheets[B156XTN03_4], &with_ddc);

	memcpy(rig->fakes.edid, notebook_datasheets[foreign->edid_of].edid, EDID_LENGTH);
	rig_get_modes(rig);
	KUNIT_EXPECT_EQ(test, rig_get_modes(rig), foreign->modes);
	expect_the_panels_own_facts(rig);
	KUNIT_EXPECT_EQ(test, rig_count_in_log(rig, foreign->warning), 1);
}

static void an_edid_without_timings_is_harmless(struct kunit *test)
{
	struct rig *rig = rig_idle_panel(test, &notebook_datasheets[B140XW03], &with_ddc);

	memset(rig->fakes.edid + EDID_FIRST_TIMING, 0, 18);
	fakes_fix_checksum(&rig->fakes);
	KUNIT_EXPECT_EQ(test, rig_get_modes(rig), 1);
	KUNIT_EXPECT_EQ(test, rig_count_in_log(rig, "the EDID says"), 0);
}

static void only_edp_follows_an_edid_to_8_bits(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;
	struct rig *rig = rig_idle_panel(test, sheet, &with_ddc);

	rig->fakes.edid[offsetof(struct edid, revision)] = 4;
	rig->fakes.edid[EDID_INPUT] = DRM_EDID_INPUT_DIGITAL | DRM_EDID_DIGITAL_DEPTH_8;
	fakes_fix_checksum(&rig->fakes);
	rig_get_modes(rig);

	KUNIT_EXPECT_EQ(test, rig->connector->display_info.bpc, sheet->edp ? 8 : 6);
	KUNIT_EXPECT_EQ(test, rig->connector->display_info.bus_formats[0],
			sheet->edp ? MEDIA_BUS_FMT_RGB888_1X24 : MEDIA_BUS_FMT_RGB666_1X7X3_SPWG);
}

/* Each changes one property of a timing that the M140NWR2 allows. */
static const struct timing_case {
	const char *name;
	const char *property;
	u32 value;
	const char *refusal;
} timing_cases[] = {
	{ "inside the ranges", "hback-porch", 100 },
	{ "clock too low", "clock-frequency", 64999999,
	  "clock-frequency is 64999999, allowed is 65000000-85000000" },
	{ "clock too high", "clock-frequency", 85000001,
	  "clock-frequency is 85000001, allowed is 65000000-85000000" },
	{ "another width", "hactive", 1360, "hactive is 1360, allowed is 1366-1366" },
	{ "no height", "vactive", 0, "vactive is 0, allowed is 768-768" },
	{ "line too short", "hback-porch", 9, "hsync-len) is 1395, allowed is 1396-2047" },
	{ "porch that wraps", "hback-porch", U32_MAX, "is 4294968681, allowed is 1396-2047" },
	{ "frame too long", "vback-porch", 250, "vsync-len) is 1024, allowed is 776-1023" },
	{ "no sync", "hsync-len", 0, "hsync-len is 0, allowed is 1-681" },
	{ "too few frames", "hback-porch", 600, "the frame rate is 45, allowed is 55-65" },
	{ "DE low", "de-active", 0, "de-active is 0, allowed is 1-1" },
	{ "no porch given", "vback-porch", U32_MAX - 1, "it needs the clock, both sizes" },
};

KUNIT_ARRAY_PARAM_DESC(timing, timing_cases, name);

static void panel_timing_is_used_or_refused(struct kunit *test)
{
	static const struct {
		const char *name;
		u32 value;
	} good[] = {
		{ "clock-frequency", 72000000 },
		{ "hactive", 1366 }, { "hfront-porch", 10 }, { "hsync-len", 10 },
		{ "hback-porch", 100 },
		{ "vactive", 768 }, { "vfront-porch", 3 }, { "vsync-len", 3 },
		{ "vback-porch", 26 },
	};
	const struct timing_case *timing = test->param_value;
	struct rig *rig = rig_create(test, &notebook_datasheets[M140NWR2], &rig_usual_wiring);
	struct device_node *np = rig_add_child(rig, "panel-timing");
	const struct drm_display_mode *mode;

	for (unsigned int i = 0; i < ARRAY_SIZE(good); i++)
		rig_set(rig, np, good[i].name, good[i].value);
	rig_set_cells(rig, np, timing->property, &timing->value, timing->value != U32_MAX - 1);
	rig_probe(rig);

	KUNIT_EXPECT_EQ(test, rig_get_modes(rig), 1);
	mode = the_preferred_mode(rig);
	KUNIT_EXPECT_EQ(test, mode->clock, timing->refusal ? 77900 : 72000);
	KUNIT_EXPECT_EQ(test, mode->htotal, timing->refusal ? 1606 : 1486);
	KUNIT_EXPECT_EQ(test, mode->flags, DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC);
	KUNIT_EXPECT_EQ(test, mode->width_mm, 309);
	KUNIT_EXPECT_EQ(test, rig_count_in_log(rig, "panel-notebook"), !!timing->refusal);
	if (timing->refusal)
		KUNIT_EXPECT_EQ(test, rig_count_in_log(rig, timing->refusal), 1);
}

static void expect_total(struct kunit *test, const struct timing_entry *const parts[4],
			 struct span allowed)
{
	struct span total = { };

	for (unsigned int i = 0; i < 4; i++) {
		KUNIT_EXPECT_TRUE(test, parts[i]->min && parts[i]->min <= parts[i]->typ &&
				  parts[i]->typ <= parts[i]->max);
		total.min += parts[i]->min;
		total.max += parts[i]->max;
	}

	KUNIT_EXPECT_EQ(test, total.min, allowed.min);
	KUNIT_EXPECT_EQ(test, total.max, allowed.max);
}

static void get_timings_spans_the_ranges(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;
	struct rig *rig = rig_idle_panel(test, sheet, &rig_usual_wiring);
	struct display_timing t;
	const struct timing_entry *h[] = { &t.hactive, &t.hfront_porch, &t.hsync_len,
					   &t.hback_porch };
	const struct timing_entry *v[] = { &t.vactive, &t.vfront_porch, &t.vsync_len,
					   &t.vback_porch };

	KUNIT_EXPECT_EQ(test, rig->panel->funcs->get_timings(rig->panel, 0, NULL), 1);
	KUNIT_ASSERT_EQ(test, rig->panel->funcs->get_timings(rig->panel, 1, &t), 1);
	KUNIT_EXPECT_EQ(test, t.pixelclock.min, sheet->clock_khz.min * 1000);
	KUNIT_EXPECT_EQ(test, t.pixelclock.typ, datasheet_clock(sheet) * 1000);
	KUNIT_EXPECT_EQ(test, t.pixelclock.max, sheet->clock_khz.max * 1000);
	expect_total(test, h, sheet->htotal);
	expect_total(test, v, sheet->vtotal);
}

static void rotation_is_reported(struct kunit *test)
{
	struct rig *rig = rig_create(test, &notebook_datasheets[B140XW03], &rig_usual_wiring);

	rig_set(rig, rig->panel_np, "rotation", 180);
	rig_probe(rig);
	KUNIT_EXPECT_EQ(test, rig->panel->funcs->get_orientation(rig->panel),
			DRM_MODE_PANEL_ORIENTATION_BOTTOM_UP);
}

static struct kunit_case notebook_modes_cases[] = {
	KUNIT_CASE_PARAM(without_an_edid_there_is_the_fixed_mode, notebook_each_panel),
	KUNIT_CASE_PARAM(the_edid_is_read_once_and_attached, notebook_each_panel),
	KUNIT_CASE_PARAM(a_missing_or_corrupt_edid_changes_nothing, notebook_each_panel),
	KUNIT_CASE_PARAM(other_timings_are_offered_within_the_limits, notebook_each_panel),
	KUNIT_CASE_PARAM(a_foreign_edid_gives_one_warning, foreign_gen_params),
	KUNIT_CASE(an_edid_without_timings_is_harmless),
	KUNIT_CASE_PARAM(only_edp_follows_an_edid_to_8_bits, notebook_each_panel),
	KUNIT_CASE_PARAM(panel_timing_is_used_or_refused, timing_gen_params),
	KUNIT_CASE_PARAM(get_timings_spans_the_ranges, notebook_each_panel),
	KUNIT_CASE(rotation_is_reported),
	{ }
};

static struct kunit_suite notebook_modes_suite = {
	.name = "drm_panel_notebook_modes",
	.test_cases = notebook_modes_cases,
	.attr.speed = KUNIT_SPEED_SLOW,
};

kunit_test_suite(notebook_modes_suite);
