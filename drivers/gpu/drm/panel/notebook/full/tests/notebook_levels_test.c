// SPDX-License-Identifier: GPL-2.0-only
/* A brightness table in the panel's node, beside the same one in the kernel's pwm-backlight. */

#include "notebook_rig.h"

struct table {
	const char *name;
	u32 entries[8];
	unsigned int count, steps, index;
};

static void set_table(struct rig *rig, struct device_node *np, const struct table *table)
{
	notebook_rig_set_cells(rig, np, "brightness-levels", table->entries, table->count);
	notebook_rig_set(rig, np, "default-brightness-level", table->index);
	if (table->steps)
		notebook_rig_set(rig, np, "num-interpolated-steps", table->steps);
}

static struct rig *panel_with_table(struct kunit *test, const struct table *table)
{
	struct rig *rig = notebook_rig_create(test, B140XW03, &notebook_rig_usual_wiring);

	set_table(rig, rig->panel_np, table);

	return rig;
}

static const struct table tables[] = {
	{ "short", { 0, 8, 32, 96, 255 }, 5, .index = 4 },
	{ "interpolated", { 0, 4, 64, 1000 }, 4, .steps = 30, .index = 70 },
	{ "straight", { 0, 100 }, 2, .steps = 100, .index = 50 },
	{ "from 10%", { 26, 255 }, 2, .steps = 229, .index = 229 },
	{ "with a dip", { 0, 50, 40, 200, 100 }, 5, .index = 2 },
	{ "default past the end", { 0, 8, 32, 96, 255 }, 5, .index = 200 },
	{ "falling", { 255, 250, 128, 64, 0 }, 5, .steps = 7, .index = 10 },
};

KUNIT_ARRAY_PARAM_DESC(table, tables, name);

static void a_table_means_what_it_does_for_pwm_backlight(struct kunit *test)
{
	struct rig *rig = notebook_rig_create(test, B140XW03, &notebook_rig_usual_wiring);
	const struct table *table = test->param_value;
	bool falling = table->entries[0] > table->entries[table->count - 1];
	u32 *duties = kunit_kcalloc(test, 256, sizeof(*duties), GFP_KERNEL);
	const u32 min = RIG_PERIOD_NS / 100 * B140XW03->min_duty;
	struct backlight_properties theirs;

	KUNIT_ASSERT_NOT_NULL(test, duties);
	rig->pins->quiet = true;
	notebook_rig_use_pwm_backlight(rig);
	set_table(rig, rig->pwm_bl_np, table);
	notebook_rig_probe(rig);
	theirs = rig->backlight->props;
	backlight_enable(rig->backlight);
	for (int level = 1; level <= theirs.max_brightness; level++) {
		notebook_rig_set_level(rig, level);
		duties[level] = falling ? min(rig->fakes.pwm.duty_cycle, RIG_PERIOD_NS - min) :
					  max(rig->fakes.pwm.duty_cycle, min);
	}
	notebook_rig_destroy(rig);

	rig = panel_with_table(test, table);
	rig->fakes.pwm_inverted = falling;
	notebook_rig_probe(rig);
	KUNIT_EXPECT_EQ(test, rig->backlight->props.brightness, theirs.brightness);
	KUNIT_ASSERT_EQ(test, rig->backlight->props.max_brightness, theirs.max_brightness);
	KUNIT_EXPECT_EQ(test, rig->backlight->props.scale,
			table->count == 2 ? BACKLIGHT_SCALE_LINEAR : BACKLIGHT_SCALE_NON_LINEAR);
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "panel-notebook"),
			table->index > theirs.max_brightness);

	notebook_rig_light(rig);
	for (int level = 1; level <= theirs.max_brightness; level++) {
		notebook_rig_set_level(rig, level);
		KUNIT_EXPECT_LE(test, abs((s64)rig->fakes.pwm.duty_cycle - duties[level]), 1);
	}
	notebook_rig_off(rig);
	notebook_rig_expect_all_off(rig);
}

static void the_table_is_followed_beside_any_other_property(struct kunit *test)
{
	static const char * const properties[] = { "default-brightness", "pwm-inverted" };

	for (unsigned int i = 0; i < ARRAY_SIZE(properties); i++) {
		struct rig *rig = panel_with_table(test, &tables[0]);

		notebook_rig_set_cells(rig, rig->panel_np, properties[i], (u32[]){ 3 }, !i);
		rig->fakes.pwm_inverted = i;
		notebook_rig_probe(rig);
		KUNIT_EXPECT_EQ(test, rig->backlight->props.max_brightness, 4);
		KUNIT_EXPECT_EQ(test, rig->backlight->props.brightness, i ? 4 : 3);

		/* That is 96 of 255. */
		notebook_rig_set_level(rig, 3);
		notebook_rig_light(rig);
		KUNIT_EXPECT_EQ(test, rig->fakes.pwm.duty_cycle, i ? 623530 : 376470);
		notebook_rig_destroy(rig);
	}
}

static const struct table bad_tables[] = {
	{ "brightness-levels: there are 0 whole cells, allowed is 2-4096" },
	{ "brightness-levels: there are 1 whole cells", { 255 }, 1 },
	{ "brightness-levels: every value is 0", { 0, 0 }, 2 },
	{ "steps: the value is 32768, allowed is 0-32767", { 0, 1, 2 }, 3, .steps = 32768 },
};

KUNIT_ARRAY_PARAM_DESC(bad_table, bad_tables, name);

static void a_bad_table_is_refused(struct kunit *test)
{
	const struct table *table = test->param_value;
	struct rig *rig = panel_with_table(test, table);

	KUNIT_EXPECT_FALSE(test, notebook_rig_try_probe(rig));
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, table->name), 1);
	notebook_rig_expect_all_off(rig);
}

static struct kunit_case notebook_levels_cases[] = {
	KUNIT_CASE_PARAM(a_table_means_what_it_does_for_pwm_backlight, table_gen_params),
	KUNIT_CASE(the_table_is_followed_beside_any_other_property),
	KUNIT_CASE_PARAM(a_bad_table_is_refused, bad_table_gen_params),
	{ }
};

static struct kunit_suite notebook_levels_suite = {
	.name = "drm_panel_notebook_levels",
	.test_cases = notebook_levels_cases,
	.attr.speed = KUNIT_SPEED_SLOW,
};

kunit_test_suite(notebook_levels_suite);
