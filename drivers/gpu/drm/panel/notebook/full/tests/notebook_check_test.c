// SPDX-License-Identifier: GPL-2.0-only
/* The warnings about a node that was written for another driver. */

#include "notebook_rig.h"

static void what_has_no_effect_is_named_in_one_warning(struct kunit *test)
{
	static const char * const unused[] = {
		"height-mm", "width-mm", "reset-gpios", "no-hpd", "hpd-gpios",
		"default-brightness-level",
	};
	static const char * const used[] = {
		"rotation", "pinctrl-use-default", "bootph-all",
	};
	struct rig *rig = notebook_rig_create(test, B140XW03, &notebook_rig_usual_wiring);

	for (unsigned int i = 0; i < ARRAY_SIZE(unused); i++)
		notebook_rig_set(rig, rig->panel_np, unused[i], 0);
	for (unsigned int i = 0; i < ARRAY_SIZE(used); i++)
		notebook_rig_set(rig, rig->panel_np, used[i], 0);
	notebook_rig_set(rig, rig->panel_np, "default-brightness", 0);
	notebook_rig_add_child(rig, "display-timings");
	notebook_rig_add_child(rig, "port");
	notebook_rig_probe(rig);

	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "panel-notebook"), 1);
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, " display-timings\n"), 1);
	for (unsigned int i = 0; i < ARRAY_SIZE(unused); i++)
		KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, unused[i]), 1);
	for (unsigned int i = 0; i < ARRAY_SIZE(used); i++)
		KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, used[i]), 0);
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "default-brightness "), 0);
}

static void a_generic_fallback_gets_a_warning(struct kunit *test)
{
	static const char * const compatibles[] = { "auo,b140xw03", "panel-lvds" };
	struct rig *rig = notebook_rig_create(test, B140XW03, &notebook_rig_usual_wiring);
	int ret;

	notebook_rig_delete(rig, "compatible");
	ret = of_changeset_add_prop_string_array(&rig->changes, rig->panel_np, "compatible",
						 compatibles, ARRAY_SIZE(compatibles));
	KUNIT_ASSERT_EQ(test, ret, 0);
	notebook_rig_probe(rig);
	notebook_rig_light(rig);
	KUNIT_EXPECT_EQ(test,
			notebook_rig_count_in_log(rig, "compatible: keep only the panel's own"), 1);
}

static void what_is_disabled_and_not_replaced_is_named(struct kunit *test)
{
	static const struct wiring wiring = { .hard_wired = LIGHT_SIGNALS };
	static const char * const phandles[] = { "backlight", "vled-supply", "ddc-i2c-bus" };
	struct rig *rig = notebook_rig_create(test, B140XW03, &wiring);

	notebook_rig_set_text_in(rig, rig->pwm_bl_np, "status", "disabled");
	for (unsigned int i = 0; i < ARRAY_SIZE(phandles); i++)
		notebook_rig_set(rig, rig->panel_np, phandles[i], rig->pwm_bl_np->phandle);
	notebook_rig_set_text_in(rig, notebook_rig_add_child(rig, "panel-timing"), "status",
				 "disabled");
	notebook_rig_probe(rig);

	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "backlight vled-supply ddc-i2c"), 1);
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "panel-timing"), 0);
}

static void a_bad_pwms_is_explained(struct kunit *test)
{
	struct rig *rig;

	for (unsigned int cells = 2; cells <= 4; cells += 2) {
		rig = notebook_rig_create(test, B140XW03, &notebook_rig_usual_wiring);
		notebook_rig_set_cells(rig, rig->panel_np, "pwms",
				       (u32[]){ rig->board_np->phandle, 0, RIG_PERIOD_NS, 0, 0 },
				       1 + cells);
		KUNIT_EXPECT_EQ(test, notebook_rig_try_probe(rig), cells > 3);
		KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "/notebook-rig takes 3"),
				cells < 3);
		notebook_rig_destroy(rig);
	}

	rig = notebook_rig_create(test, B140XW03, &notebook_rig_usual_wiring);
	notebook_rig_set(rig, rig->panel_np, "pwms", rig->pwm_bl_np->phandle);
	notebook_rig_set_text_in(rig, rig->pwm_bl_np, "status", "disabled");
	KUNIT_EXPECT_FALSE(test, notebook_rig_try_probe(rig));
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "is disabled; set its status"), 1);
}

static void a_second_hpd_gpio_is_reported(struct kunit *test)
{
	static const struct wiring wiring = { .hpd = HPD_FROM_GPIO };
	struct rig *rig = notebook_rig_create(test, G156HAN02_0, &wiring);
	u32 chip = rig->board_np->phandle;
	const u32 two[] = { chip, FAKE_HPD_LINE, 0, chip, FAKE_SPARE_LINE, 0 };

	notebook_rig_set_cells(rig, rig->panel_np, "hpd-gpios", two, ARRAY_SIZE(two));
	notebook_rig_probe(rig);
	notebook_rig_light(rig);
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "there are 2 GPIOs, allowed is 1"), 1);
}

static struct kunit_case notebook_check_cases[] = {
	KUNIT_CASE(what_has_no_effect_is_named_in_one_warning),
	KUNIT_CASE(a_generic_fallback_gets_a_warning),
	KUNIT_CASE(what_is_disabled_and_not_replaced_is_named),
	KUNIT_CASE(a_bad_pwms_is_explained),
	KUNIT_CASE(a_second_hpd_gpio_is_reported),
	{ }
};

static struct kunit_suite notebook_check_suite = {
	.name = "drm_panel_notebook_check",
	.test_cases = notebook_check_cases,
	.attr.speed = KUNIT_SPEED_SLOW,
};

kunit_test_suite(notebook_check_suite);
