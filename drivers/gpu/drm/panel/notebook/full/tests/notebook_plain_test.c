// SPDX-License-Identifier: GPL-2.0-only
/* What the plain driver does in its own way. The suites named "pins" test the rest of it. */

#include <linux/media-bus-format.h>

#include <drm/drm_modes.h>

#include "notebook_rig.h"

static void no_pwm(struct rig *rig)
{
	notebook_rig_delete(rig, "pwms");
}

static void fast_pwm(struct rig *rig)
{
	notebook_rig_set_pwm(rig, 49999, false);
}

static void vesa_mapping(struct rig *rig)
{
	notebook_rig_set_text(rig, "data-mapping", "vesa-24");
}

static void odd_rotation(struct rig *rig)
{
	notebook_rig_set(rig, rig->panel_np, "rotation", 45);
}

static void one_gpio_twice(struct rig *rig)
{
	notebook_rig_set_gpio(rig, "enable-gpios", SIG_LED_EN);
}

static const struct bad_case {
	void (*spoil)(struct rig *rig);
	const char *message;
} bad_cases[] = {
	{ no_pwm, "pwms: missing, it must name a PWM with a period of 50000-10000000 ns" },
	{ fast_pwm, "pwms: the period is 49999 ns, allowed is 50000-10000000 ns" },
	{ vesa_mapping, "data-mapping: the value is \"vesa-24\", allowed is" },
	{ odd_rotation, "rotation: allowed is 0, 90, 180 or 270" },
	{ one_gpio_twice, "cannot get enable-gpios" },
};

KUNIT_ARRAY_PARAM_DESC(bad, bad_cases, message);

static void a_bad_node_is_refused(struct kunit *test)
{
	const struct bad_case *bad = test->param_value;
	struct rig *rig = notebook_rig_create(test, B140XW03, &notebook_rig_usual_wiring);

	bad->spoil(rig);
	KUNIT_EXPECT_FALSE(test, notebook_rig_try_probe(rig));
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, bad->message), 1);
	notebook_rig_expect_all_off(rig);
}

static void probe_waits_for_a_supplier_and_moves_no_pin(struct kunit *test)
{
	static const struct wiring wiring = { .hpd = HPD_FROM_GPIO, .no_aux_bus = true };

	for (enum fake_part part = PART_VLED; part <= PART_PWM; part++) {
		struct rig *rig = notebook_rig_create(test, G156HAN02_0, &wiring);

		notebook_rig_leave_on(rig, RIG_RUNNING);
		rig->missing_parts = BIT(part);
		KUNIT_ASSERT_FALSE(test, notebook_rig_try_probe(rig));
		KUNIT_EXPECT_TRUE(test, rig_is_high(rig, SIG_LIGHT));

		KUNIT_ASSERT_EQ(test, notebook_fakes_add(&rig->fakes, part), 0);
		wait_for_device_probe();
		notebook_rig_probe(rig);
		notebook_rig_light(rig);
		notebook_rig_destroy(rig);
	}
}

static void the_connector_gets_the_mode_the_mapping_and_the_rotation(struct kunit *test)
{
	struct rig *rig = notebook_rig_create(test, B140XW03, &notebook_rig_usual_wiring);
	struct drm_display_mode *mode;

	notebook_rig_set_text(rig, "data-mapping", "jeida-24");
	notebook_rig_set(rig, rig->panel_np, "rotation", 180);
	notebook_rig_probe(rig);
	KUNIT_ASSERT_EQ(test, notebook_rig_get_modes(rig), 1);

	mode = list_first_entry(&rig->connector->probed_modes, struct drm_display_mode, head);
	KUNIT_EXPECT_EQ(test, mode->clock, 69300);
	KUNIT_EXPECT_EQ(test, mode->htotal, 1436);
	KUNIT_EXPECT_EQ(test, rig->connector->display_info.bus_formats[0],
			MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA);
	KUNIT_EXPECT_EQ(test, rig->panel->funcs->get_orientation(rig->panel),
			DRM_MODE_PANEL_ORIENTATION_BOTTOM_UP);
}

static void a_failed_switch_is_named_and_mended_by_the_next_modeset(struct kunit *test)
{
	static const struct wiring wiring = { .enable_gpio = true };
	unsigned int call = 0, errors = 0;
	bool reached;

	do {
		struct rig *rig = notebook_rig_idle_panel(test, B140XW03, &wiring);

		rig->pins->quiet = true;
		rig->fakes.calls = 0;
		rig->fakes.fail_from_call = ++call;
		rig->fakes.fail_length = 1;
		notebook_rig_prepare(rig);
		notebook_rig_enable(rig);
		notebook_rig_off(rig);
		reached = rig->fakes.calls >= call;
		errors += notebook_rig_count_in_log(rig, "cannot s");

		notebook_fakes_heal(&rig->fakes);
		notebook_rig_light(rig);
		notebook_rig_off(rig);
		notebook_rig_expect_all_off(rig);
		notebook_rig_destroy(rig);
	} while (reached);

	/* That is each of the five pins, on and off. */
	KUNIT_EXPECT_GE(test, errors, 10);
}

static void a_panel_without_hpd_goes_off_again(struct kunit *test)
{
	struct rig *rig = notebook_rig_idle_panel(test, G156HAN02_0, &notebook_rig_usual_wiring);

	rig->fakes.hpd_misses = FOREVER;
	KUNIT_EXPECT_EQ(test, notebook_rig_prepare(rig), -ETIMEDOUT);
	KUNIT_EXPECT_EQ(test, notebook_rig_enable(rig), -ETIMEDOUT);
	notebook_rig_expect_all_off(rig);
}

static struct kunit_case notebook_plain_cases[] = {
	KUNIT_CASE_PARAM(a_bad_node_is_refused, bad_gen_params),
	KUNIT_CASE(probe_waits_for_a_supplier_and_moves_no_pin),
	KUNIT_CASE(the_connector_gets_the_mode_the_mapping_and_the_rotation),
	KUNIT_CASE(a_failed_switch_is_named_and_mended_by_the_next_modeset),
	KUNIT_CASE(a_panel_without_hpd_goes_off_again),
	{ }
};

static struct kunit_suite notebook_plain_suite = RIG_PLAIN_SUITE("own", notebook_plain_cases);

kunit_test_suite(notebook_plain_suite);
