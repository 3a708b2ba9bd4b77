// SPDX-License-Identifier: GPL-2.0-only
/* The display controller and the user: they call the driver and tell the checker of the video. */

#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_kunit_helpers.h>
#include <drm/drm_modes.h>

#include "notebook_rig.h"

int notebook_rig_prepare(struct rig *rig)
{
	int ret;

	/* The driver may have powered the panel before the call returns. */
	rig->fakes.video_without_power = rig->enabled && !rig->sheet->edp;
	ret = rig->panel->funcs->prepare(rig->panel);

	rig->fakes.video_without_power &= !!ret;
	rig->prepared = !ret;
	rig->panel->prepared = !ret;
	rig->prepare_failed = ret && !rig->sheet->edp;
	rig->fakes.video_ends_with_power = false;
	if (rig->prepared && rig->enabled)
		notebook_checker_see(rig->pins, SIG_VIDEO, true);

	return ret;
}

/* A host that enables first starts its link once it has prepared the panel. */
int notebook_rig_enable(struct rig *rig)
{
	int ret;

	rig->enabled = true;
	rig->fakes.video_without_power = rig->prepare_failed;
	if (rig->prepared)
		notebook_checker_see(rig->pins, SIG_VIDEO, true);

	/* The DRM core switches a panel's backlight, which only the plain driver gives it. */
	ret = rig->panel->funcs->enable(rig->panel);
	if (!ret)
		backlight_enable(rig->panel->backlight);

	return ret;
}

static void rig_stop_video(struct rig *rig)
{
	if (!rig_is_high(rig, SIG_SELF_TEST))
		notebook_checker_see(rig->pins, SIG_VIDEO, false);
}

void notebook_rig_disable(struct rig *rig)
{
	backlight_disable(rig->panel->backlight);
	KUNIT_EXPECT_EQ(rig->test, rig->panel->funcs->disable(rig->panel), 0);
	rig->enabled = false;
	rig->fakes.video_without_power = false;
	rig_stop_video(rig);
}

/* Without a disable before it, the video lasts as long as the panel has power. */
void notebook_rig_unprepare(struct rig *rig)
{
	rig->fakes.video_ends_with_power = true;
	KUNIT_EXPECT_EQ(rig->test, rig->panel->funcs->unprepare(rig->panel), 0);
	rig->fakes.video_ends_with_power = false;
	rig->fakes.video_without_power = false;
	rig_stop_video(rig);
	rig->prepared = false;
	rig->panel->prepared = false;
	rig->prepare_failed = false;
}

/* A modeset, and time for the light to come. */
void notebook_rig_light(struct rig *rig)
{
	KUNIT_EXPECT_EQ(rig->test, notebook_rig_prepare(rig), 0);
	KUNIT_EXPECT_EQ(rig->test, notebook_rig_enable(rig), 0);
	rig_wait_for_light(rig);
	KUNIT_EXPECT_TRUE(rig->test, rig_is_high(rig, SIG_LIGHT));
}

void notebook_rig_let_go(struct rig *rig)
{
	notebook_rig_disable(rig);
	notebook_rig_unprepare(rig);
}

/* With time for VDD to go off too. */
void notebook_rig_off(struct rig *rig)
{
	notebook_rig_let_go(rig);
	rig_wait(rig_off_delay_ms(rig) + 5);
}

struct drm_connector *notebook_rig_new_connector(struct kunit *test)
{
	static const struct drm_connector_funcs funcs = {
		.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
		.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
	};
	struct drm_connector *connector;
	struct drm_device *drm;
	struct device *dev;

	connector = kunit_kzalloc(test, sizeof(*connector), GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, connector);
	dev = drm_kunit_helper_alloc_device(test);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, dev);
	drm = __drm_kunit_helper_alloc_drm_device(test, dev, sizeof(*drm), 0, DRIVER_MODESET);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, drm);
	KUNIT_ASSERT_EQ(test, drmm_connector_init(drm, connector, &funcs, DRM_MODE_CONNECTOR_LVDS,
						  NULL), 0);

	return connector;
}

/* The modes are left in @rig->connector->probed_modes. */
int notebook_rig_get_modes(struct rig *rig)
{
	struct drm_connector *connector = rig->connector;
	struct drm_display_mode *mode, *next;

	guard(mutex)(&connector->dev->mode_config.mutex);

	list_for_each_entry_safe(mode, next, &connector->probed_modes, head) {
		list_del(&mode->head);
		drm_mode_destroy(connector->dev, mode);
	}

	return drm_panel_get_modes(rig->panel, connector);
}

void notebook_rig_set_level(struct rig *rig, unsigned int level)
{
	unsigned int failed = rig->fakes.failed_calls;
	int ret = backlight_device_set_brightness(rig->backlight, level);

	KUNIT_EXPECT_TRUE(rig->test, !ret || rig->fakes.failed_calls != failed);
}

/* As a write to bl_power. */
void notebook_rig_blank(struct rig *rig, bool blank)
{
	unsigned int failed = rig->fakes.failed_calls;
	int ret;

	guard(mutex)(&rig->backlight->ops_lock);

	rig->backlight->props.power = blank ? BACKLIGHT_POWER_OFF : BACKLIGHT_POWER_ON;
	ret = backlight_update_status(rig->backlight);
	KUNIT_EXPECT_TRUE(rig->test, !ret || rig->fakes.failed_calls != failed);
}

void notebook_rig_suspend(struct rig *rig)
{
	rig->fakes.video_ends_with_power = !rig->prepared;
	KUNIT_EXPECT_EQ(rig->test, rig->dev->driver->pm->suspend(rig->dev), 0);
	rig->fakes.video_ends_with_power = false;
}

void notebook_rig_suspend_late(struct rig *rig)
{
	KUNIT_EXPECT_EQ(rig->test, rig->dev->driver->pm->suspend_late(rig->dev), 0);
}

void notebook_rig_shut_down(struct rig *rig)
{
	rig->fakes.video_ends_with_power = !rig->prepared;
	rig->dev->bus->shutdown(rig->dev);
	rig->fakes.video_ends_with_power = false;
}

/* Time passes for the panel, and for none of the kernel's clocks. */
void notebook_rig_sleep(struct rig *rig, unsigned int ms)
{
	notebook_rig_suspend_late(rig);
	for (enum fake_signal signal = 0; signal < NUM_SIGNALS; signal++) {
		if (rig->pins->rose[signal])
			rig->pins->rose[signal] -= ms_to_ktime(ms);
		if (rig->pins->fell[signal])
			rig->pins->fell[signal] -= ms_to_ktime(ms);
	}
}

/* The boot clock learns of a sleep of @ms. */
void notebook_rig_resume_rtc(unsigned int ms)
{
	struct timespec64 slept = ktime_to_timespec64(ms_to_ktime(ms));

	timekeeping_inject_sleeptime64(&slept);
}

void notebook_rig_resume(struct rig *rig)
{
	if (rig->dev->driver->pm->resume_early)
		KUNIT_EXPECT_EQ(rig->test, rig->dev->driver->pm->resume_early(rig->dev), 0);
	KUNIT_EXPECT_EQ(rig->test, rig->dev->driver->pm->resume(rig->dev), 0);
}
