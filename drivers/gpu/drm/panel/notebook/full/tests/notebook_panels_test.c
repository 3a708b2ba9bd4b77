// SPDX-License-Identifier: GPL-2.0-only
/* The driver's panel table against the tests' own transcription. */

#include <linux/seq_buf.h>

#include <drm/drm_modes.h>

#include "../board/notebook_full_desc.h"
#include "../power/notebook_measure.h"
#include "notebook_rig.h"

static void every_panel_has_a_transcription(struct kunit *test)
{
	unsigned int count = 0;

	while (notebook_of_match[count].data)
		count++;

	KUNIT_EXPECT_EQ(test, count, notebook_num_datasheets);
}

static void both_tables_have_the_same_panels(struct kunit *test)
{
	unsigned int i;

	for (i = 0; notebook_of_match[i].data; i++)
		KUNIT_ASSERT_NOT_NULL(test,
				      notebook_full_desc_find(notebook_of_match[i].compatible));

	KUNIT_EXPECT_NULL(test, notebook_full_descs[i].compatible);
	KUNIT_EXPECT_NULL(test, notebook_full_desc_find("auo,b140xw0"));
}

static void sequence_matches_the_transcription(struct kunit *test)
{
	static const char * const edges[] = {
		[EDGE_VDD_ON] = "VDD on", [EDGE_VDD_GOOD] = "VDD good",
		[EDGE_VDD_OFF] = "VDD off", [EDGE_VDD_DOWN] = "VDD down",
		[EDGE_VLED_ON] = "VLED on", [EDGE_VLED_GOOD] = "VLED good",
		[EDGE_VLED_OFF] = "VLED off", [EDGE_VLED_DOWN] = "VLED down",
		[EDGE_VIDEO_ON] = "video on", [EDGE_VIDEO_OFF] = "video off",
		[EDGE_PWM_ON] = "PWM on", [EDGE_PWM_OFF] = "PWM off",
		[EDGE_LED_EN_ON] = "LED_EN on", [EDGE_LED_EN_OFF] = "LED_EN off",
		[EDGE_BLACK_VIDEO] = "black video", [EDGE_PICTURE] = "picture", [EDGE_HPD] = "HPD",
		[EDGE_LINK_TRAINING] = "link training", [EDGE_LINK_IDLE] = "idle",
	};
	const struct datasheet *sheet = test->param_value;
	const struct notebook_desc *desc = notebook_rig_desc(test, sheet);
	char *buffer = kunit_kzalloc(test, PAGE_SIZE, GFP_KERNEL);
	struct seq_buf text;

	KUNIT_ASSERT_NOT_NULL(test, buffer);
	KUNIT_EXPECT_LE(test, desc->num_rules, NOTEBOOK_MAX_RULES);
	seq_buf_init(&text, buffer, PAGE_SIZE);
	for (unsigned int i = 0; i < desc->num_rules; i++) {
		const struct notebook_rule *rule = &desc->rules[i];

		seq_buf_printf(&text, "%s %s, %s: %u%s", rule->name, edges[rule->from],
			       edges[rule->to], rule->min_us / 1000,
			       rule->min_us % 1000 ? ".5" : "");
		KUNIT_EXPECT_EQ(test, rule->min_us % 500, 0);
		if (rule->max_us == NOTEBOOK_NO_MAX) {
			seq_buf_printf(&text, "+ %s\n", rule->grades);
		} else {
			seq_buf_printf(&text, "-%u %s\n", rule->max_us / 1000, rule->grades);
			KUNIT_EXPECT_EQ(test, rule->max_us % 1000, 0);
		}
	}

	KUNIT_EXPECT_STREQ(test, seq_buf_str(&text), sheet->sequence);
}

static bool same(struct notebook_range range, struct span span)
{
	return range.min == span.min && (range.max == span.max ||
					 (range.max == U16_MAX && !span.max));
}

static void limits_match_the_transcription(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;
	const struct notebook_desc *desc = notebook_rig_desc(test, sheet);
	const struct notebook_full_desc *full = notebook_full_desc_find(sheet->compatible);

	KUNIT_ASSERT_NOT_NULL(test, full);
	KUNIT_EXPECT_TRUE(test, same(full->clock_khz, sheet->clock_khz));
	KUNIT_EXPECT_TRUE(test, same(full->htotal, sheet->htotal));
	KUNIT_EXPECT_TRUE(test, same(full->vtotal, sheet->vtotal));
	KUNIT_EXPECT_TRUE(test, same(full->refresh_hz, sheet->refresh_hz));
	KUNIT_EXPECT_TRUE(test, same(desc->pwm_hz, sheet->pwm_hz));
	KUNIT_EXPECT_TRUE(test, same(desc->vled_mv, sheet->vled_mv));
	KUNIT_EXPECT_TRUE(test, same(desc->vdd_mv, sheet->vdd_mv));
	KUNIT_EXPECT_EQ(test, full->max_frame_clocks, sheet->max_frame_clocks);
	KUNIT_EXPECT_EQ(test, full->clock_inferred, sheet->clock_inferred);
	KUNIT_EXPECT_EQ(test, full->totals_inferred, sheet->totals_inferred);
	KUNIT_EXPECT_EQ(test, desc->min_duty, sheet->min_duty);
	KUNIT_EXPECT_STREQ(test, full->name, sheet->name);
	KUNIT_EXPECT_EQ(test, full->dual_link, sheet->dual_link);
	KUNIT_EXPECT_EQ(test, full->has_self_test, sheet->self_test);
}

static void mode_is_the_edids_first_timing(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;
	const struct notebook_desc *desc = notebook_rig_desc(test, sheet);
	const struct notebook_full_desc *full = notebook_full_desc_find(sheet->compatible);
	struct drm_connector *connector = notebook_rig_new_connector(test);
	const struct drm_edid *edid = drm_edid_alloc(sheet->edid, EDID_LENGTH);
	struct drm_display_mode *first, mode = { };
	bool valid = drm_edid_valid(edid);
	char maker[4];

	scoped_guard(mutex, &connector->dev->mode_config.mutex) {
		drm_edid_connector_update(connector, edid);
		drm_edid_connector_add_modes(connector);
	}
	drm_edid_free(edid);

	first = list_first_entry_or_null(&connector->probed_modes, struct drm_display_mode, head);
	KUNIT_ASSERT_TRUE(test, valid && first && full);
	drm_display_mode_from_videomode(&desc->mode, &mode);
	KUNIT_EXPECT_TRUE_MSG(test, drm_mode_equal(first, &mode), DRM_MODE_FMT,
			      DRM_MODE_ARG(first));
	/* An EDID rounds the active area down. */
	KUNIT_EXPECT_LE(test, abs(first->width_mm - desc->width_mm), 1);
	KUNIT_EXPECT_LE(test, abs(first->height_mm - desc->height_mm), 1);
	KUNIT_EXPECT_STREQ(test, full->edid_maker,
			   drm_edid_decode_mfg_id(sheet->edid[8] << 8 | sheet->edid[9], maker));
}

static struct kunit_case notebook_panels_cases[] = {
	KUNIT_CASE(every_panel_has_a_transcription),
	KUNIT_CASE(both_tables_have_the_same_panels),
	KUNIT_CASE_PARAM(sequence_matches_the_transcription, notebook_each_panel),
	KUNIT_CASE_PARAM(limits_match_the_transcription, notebook_each_panel),
	KUNIT_CASE_PARAM(mode_is_the_edids_first_timing, notebook_each_panel),
	{ }
};

static struct kunit_suite notebook_panels_suite = {
	.name = "drm_panel_notebook_panels",
	.test_cases = notebook_panels_cases,
};

kunit_test_suite(notebook_panels_suite);
