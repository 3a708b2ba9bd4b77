// SPDX-License-Identifier: GPL-2.0-only
/* The bridge, under the kernel's atomic helpers and a CRTC that starts the video by itself. */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_atomic_uapi.h>
#include <drm/drm_bridge.h>
#include <drm/drm_kunit_helpers.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_of.h>

#include "notebook_rig.h"

struct display {
	struct drm_device drm;
	struct drm_encoder encoder;
	struct drm_crtc *crtc;
	struct drm_connector *connector;
	struct rig *rig;
};

static void display_set_video(struct drm_crtc *crtc, bool on)
{
	struct display *display = container_of(crtc->dev, struct display, drm);

	notebook_checker_see(display->rig->pins, SIG_VIDEO, on);
}

static void display_start(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	display_set_video(crtc, true);
}

static void display_stop(struct drm_crtc *crtc, struct drm_atomic_commit *state)
{
	rig_wait(17);
	display_set_video(crtc, false);
}

static struct display *display_create(struct kunit *test, struct rig *rig)
{
	static const struct drm_crtc_helper_funcs crtc_funcs = {
		.atomic_enable = display_start,
		.atomic_disable = display_stop,
	};
	static const struct drm_encoder_funcs encoder_funcs = { .destroy = drm_encoder_cleanup };
	struct device *dev = rig->fakes.dev;
	struct drm_bridge *bridge;
	struct display *display;
	struct drm_plane *plane;

	display = drm_kunit_helper_alloc_drm_device(test, dev, struct display, drm,
						    DRIVER_MODESET | DRIVER_ATOMIC);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, display);
	display->rig = rig;
	plane = drm_kunit_helper_create_primary_plane(test, &display->drm, NULL, NULL, NULL, 0,
						      NULL);
	display->crtc = drm_kunit_helper_create_crtc(test, &display->drm, plane, NULL, NULL,
						     &crtc_funcs);
	KUNIT_ASSERT_EQ(test, drm_encoder_init(&display->drm, &display->encoder, &encoder_funcs,
					       DRM_MODE_ENCODER_LVDS, NULL), 0);
	display->encoder.possible_crtcs = drm_crtc_mask(display->crtc);

	bridge = of_drm_find_and_get_bridge(rig->panel_np);
	KUNIT_ASSERT_NOT_NULL(test, bridge);
	KUNIT_ASSERT_EQ(test, drm_bridge_attach(&display->encoder, bridge, NULL, 0), 0);
	drm_bridge_put(bridge);
	display->connector = list_first_entry(&display->drm.mode_config.connector_list,
					      struct drm_connector, head);
	drm_mode_config_reset(&display->drm);

	return display;
}

static int display_try_commit(struct display *display, struct drm_atomic_commit *state,
			      unsigned int clock_khz, bool active)
{
	struct drm_display_mode mode = {
		DRM_MODE("", 0, clock_khz, 1366, 1404, 1426, 1436, 0, 768, 771, 777, 803, 0, 0)
	};
	struct drm_connector_state *connector;
	struct drm_crtc_state *crtc;

	crtc = drm_atomic_get_crtc_state(state, display->crtc);
	if (IS_ERR(crtc))
		return PTR_ERR(crtc);
	connector = drm_atomic_get_connector_state(state, display->connector);
	if (IS_ERR(connector))
		return PTR_ERR(connector);

	crtc->active = active;

	return drm_atomic_set_mode_for_crtc(crtc, &mode) ?:
	       drm_atomic_set_crtc_for_connector(connector, display->crtc) ?:
	       drm_atomic_commit(state);
}

static void display_set(struct display *display, unsigned int clock_khz, bool active)
{
	struct drm_device *drm = &display->drm;
	struct drm_modeset_acquire_ctx ctx;
	struct drm_atomic_commit *state;
	int ret;

	DRM_MODESET_LOCK_ALL_BEGIN(drm, ctx, 0, ret);
	state = drm_atomic_commit_alloc(drm);
	state->acquire_ctx = &ctx;
	ret = display_try_commit(display, state, clock_khz, active);
	drm_atomic_commit_put(state);
	DRM_MODESET_LOCK_ALL_END(drm, ctx, ret);
	KUNIT_ASSERT_EQ(display->rig->test, ret, 0);
}

/* The checker judges every edge. This waits until they have all come. */
static void display_commit(struct display *display, unsigned int clock_khz, bool active)
{
	struct rig *rig = display->rig;

	display_set(display, clock_khz, active);
	rig_wait_for_light(rig);
	KUNIT_EXPECT_EQ(rig->test, rig_is_high(rig, SIG_LIGHT), active);
	KUNIT_EXPECT_EQ(rig->test, rig_is_high(rig, SIG_VDD), active);
}

static void vdd_comes_before_a_crtc_that_starts_first(struct kunit *test)
{
	struct rig *rig = notebook_rig_create(test, B140XW03, &notebook_rig_usual_wiring);
	struct display *display;

	notebook_rig_add_source(rig, rig->panel_np, "ti,am65x-dss");

	/* The host must find the bridge, and a follower later the panel. */
	KUNIT_ASSERT_FALSE(test, notebook_rig_try_probe(rig));
	display = display_create(test, rig);
	notebook_rig_probe(rig);
	rig->fakes.video_ends_with_power = false;

	/* A mode without video, DPMS on, a change of mode, and DPMS off, on and off. */
	display_commit(display, 69300, false);
	display_commit(display, 69300, true);
	display_commit(display, 72000, true);
	KUNIT_EXPECT_EQ(test, rig->pins->edges[SIG_VDD], 1);
	display_commit(display, 72000, false);
	display_commit(display, 72000, true);
	display_commit(display, 72000, false);
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "Skipping"), 0);

	/* A host that binds again must find the bridge again. */
	drm_encoder_cleanup(&display->encoder);
	KUNIT_EXPECT_TRUE(test, IS_ERR(of_drm_find_panel(rig->panel_np)));
}

/* KASAN fails this test if the panel's memory has gone. */
static void a_modeset_after_an_unbind_switches_nothing(struct kunit *test)
{
	struct rig *rig = notebook_rig_create(test, B140XW03, &notebook_rig_usual_wiring);
	struct display *display;

	notebook_rig_add_source(rig, rig->panel_np, "ti,am65x-dss");
	notebook_rig_try_probe(rig);
	display = display_create(test, rig);
	notebook_rig_probe(rig);
	notebook_rig_unbind(rig);

	rig->pins->quiet = true;
	display_set(display, 69300, true);
	display_set(display, 69300, false);
	KUNIT_EXPECT_EQ(test, rig->pins->edges[SIG_VDD], 0);
	drm_encoder_cleanup(&display->encoder);
}

static struct kunit_case notebook_bridge_cases[] = {
	KUNIT_CASE(vdd_comes_before_a_crtc_that_starts_first),
	KUNIT_CASE(a_modeset_after_an_unbind_switches_nothing),
	{ }
};

static struct kunit_suite notebook_bridge_suite = {
	.name = "drm_panel_notebook_bridge",
	.test_cases = notebook_bridge_cases,
	.attr.speed = KUNIT_SPEED_SLOW,
};

kunit_test_suite(notebook_bridge_suite);
