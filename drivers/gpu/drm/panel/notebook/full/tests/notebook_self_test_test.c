// SPDX-License-Identifier: GPL-2.0-only
/* The self-test. */

#include "notebook_rig.h"

static const struct wiring with_self_test = { .self_test_gpio = true };

static const void *self_test_gen_params(struct kunit *test, const void *prev, char *desc)
{
	const struct datasheet *sheet = prev == M140NWR2 ? G156HAN02_0 : M140NWR2;

	if (prev == G156HAN02_0)
		return NULL;

	strscpy(desc, sheet->compatible, KUNIT_PARAM_DESC_SIZE);

	return sheet;
}

static struct rig *self_test_panel(struct kunit *test)
{
	return notebook_rig_idle_panel(test, test->param_value, &with_self_test);
}

static void self_test_lights_an_idle_panel(struct kunit *test)
{
	struct rig *rig = self_test_panel(test);

	KUNIT_EXPECT_EQ(test, notebook_rig_self_test(rig, 1), 0);
	rig_wait(RIG_IDLE_MS);
	KUNIT_EXPECT_EQ(test, notebook_rig_self_test(rig, 1), 0);
	notebook_rig_get_modes(rig);
	notebook_rig_off(rig);
	rig_wait(RIG_IDLE_MS);
	KUNIT_EXPECT_TRUE(test, rig_is_high(rig, SIG_SELF_TEST));
	KUNIT_EXPECT_EQ(test, rig->pins->edges[SIG_LIGHT], 1);
	KUNIT_EXPECT_STREQ(test, notebook_rig_read(rig, "self_test"), "1\n");
	EXPECT_TEXT(test, notebook_rig_read(rig, "status"), "lit, self-test");

	KUNIT_EXPECT_EQ(test, notebook_rig_self_test(rig, 2), -EINVAL);
	KUNIT_EXPECT_EQ(test, notebook_rig_self_test(rig, 0), 0);
	notebook_rig_expect_all_off(rig);
}

static void a_modeset_ends_the_self_test(struct kunit *test)
{
	struct rig *rig = self_test_panel(test);

	KUNIT_EXPECT_EQ(test, notebook_rig_self_test(rig, 1), 0);
	rig_wait_for_light(rig);
	notebook_rig_light(rig);
	KUNIT_EXPECT_FALSE(test, rig_is_high(rig, SIG_SELF_TEST));
	KUNIT_EXPECT_STREQ(test, notebook_rig_read(rig, "self_test"), "0\n");

	KUNIT_EXPECT_EQ(test, notebook_rig_self_test(rig, 1), -EBUSY);
	KUNIT_EXPECT_EQ(test, notebook_rig_self_test(rig, 0), 0);
	KUNIT_EXPECT_TRUE(test, rig_is_high(rig, SIG_LIGHT));
}

static void suspend_or_a_fault_ends_the_self_test(struct kunit *test)
{
	static const enum fake_signal signals[] = { SIG_VDD, SIG_SELF_TEST };
	struct rig *rig = self_test_panel(test);

	for (unsigned int i = 0; i < ARRAY_SIZE(signals); i++) {
		rig->fakes.failures[signals[i]] = 8;
		KUNIT_EXPECT_EQ(test, notebook_rig_self_test(rig, 1), -EIO);
		notebook_fakes_heal(&rig->fakes);
		notebook_rig_expect_all_off(rig);
	}

	KUNIT_EXPECT_EQ(test, notebook_rig_self_test(rig, 1), 0);
	rig_wait_for_light(rig);
	notebook_rig_suspend(rig);
	notebook_rig_expect_all_off(rig);
}

static void self_test_needs_its_pin(struct kunit *test)
{
	struct rig *rig = notebook_rig_idle_panel(test, M140NWR2, &notebook_rig_usual_wiring);

	KUNIT_EXPECT_EQ(test, notebook_rig_self_test(rig, 1), -ENOENT);
}

static struct kunit_case notebook_self_test_cases[] = {
	KUNIT_CASE_PARAM(self_test_lights_an_idle_panel, self_test_gen_params),
	KUNIT_CASE_PARAM(a_modeset_ends_the_self_test, self_test_gen_params),
	KUNIT_CASE_PARAM(suspend_or_a_fault_ends_the_self_test, self_test_gen_params),
	KUNIT_CASE(self_test_needs_its_pin),
	{ }
};

static struct kunit_suite notebook_self_test_suite = {
	.name = "drm_panel_notebook_self_test",
	.test_cases = notebook_self_test_cases,
	.attr.speed = KUNIT_SPEED_SLOW,
};

kunit_test_suite(notebook_self_test_suite);
