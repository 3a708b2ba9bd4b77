// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeps what the host and the user want, and runs the parts of the sequence
 * that lead there. Going down happens in the caller, who must not stop the
 * video before it is over. The backlight comes up from a timer, so that a
 * modeset need not wait for it.
 */

#include <linux/moduleparam.h>

#include <drm/display/drm_dp_helper.h>

#include "notebook.h"
#include "notebook_host.h"

#define FIRST_RETRY_MS	100
#define LAST_RETRY_MS	(3600 * 1000)

/* A host that enables the panel before it prepares it has yet to start its link after that. */
#define LATE_VIDEO_MS	100

static unsigned int vdd_off_delay_ms;
module_param(vdd_off_delay_ms, uint, 0644);
MODULE_PARM_DESC(vdd_off_delay_ms,
		 "Keep VDD up this long after unprepare, for a host that stops its link later (default: 0)");

static bool notebook_wants_video(const struct notebook_panel *nb)
{
	return (nb->prepared && nb->enabled) || nb->adopted || nb->self_test;
}

/* Moves the pins towards what is wanted. Returns when it will run again, or KTIME_MAX. */
ktime_t notebook_update(struct notebook_panel *nb)
{
	bool keep_vdd = ktime_before(ktime_get_boottime(), nb->keep_vdd_until);
	ktime_t next = KTIME_MAX;
	int ret;

	lockdep_assert_held(&nb->lock);

	if (notebook_wants_video(nb) && nb->level && !nb->halted)
		ret = notebook_light_on(nb, &next);
	else if (notebook_wants_video(nb))
		ret = notebook_light_off(nb);
	else if (nb->prepared || keep_vdd)
		ret = notebook_video_off(nb);
	else
		ret = notebook_power_off(nb);

	if (keep_vdd)
		next = min(next, nb->keep_vdd_until);

	/* Back off, so that a board that stays broken does not fill the log. */
	if (ret) {
		nb->retry_ms = clamp_t(unsigned int, 2 * nb->retry_ms, FIRST_RETRY_MS,
				       LAST_RETRY_MS);
		next = min(next, ktime_add_ms(ktime_get_boottime(), nb->retry_ms));
	} else if (next == KTIME_MAX) {
		nb->retry_ms = 0;
	}

	if (next == KTIME_MAX || nb->halted)
		hrtimer_cancel(&nb->timer);
	else
		hrtimer_start(&nb->timer, next, HRTIMER_MODE_ABS);

	return next;
}

static void notebook_work(struct work_struct *work)
{
	struct notebook_panel *nb = container_of(work, struct notebook_panel, work);

	guard(mutex)(&nb->lock);

	/* If it was queued just before a suspend, the buses may be asleep by now. */
	if (!nb->halted)
		notebook_update(nb);
}

static enum hrtimer_restart notebook_timer(struct hrtimer *timer)
{
	struct notebook_panel *nb = container_of(timer, struct notebook_panel, timer);

	queue_work(system_highpri_wq, &nb->work);

	return HRTIMER_NORESTART;
}

/* On success the video may start. VDD goes off again unless the caller marks it as wanted. */
int notebook_get_power(struct notebook_panel *nb)
{
	int ret = 0;

	if (nb->removed)
		return -ENODEV;

	/* What the bootloader or a failed power-off has left on goes off first. */
	if (!nb->powered) {
		notebook_power_off(nb);
		ret = notebook_power_on(nb);
	} else if (!notebook_wants_video(nb)) {
		notebook_video_off(nb);
	}

	ret = ret ?: notebook_hpd_wait(nb);

	nb->keep_vdd_until = 0;
	if (ret)
		notebook_update(nb);

	return ret;
}

/* The video has just started, or will within @delay_ms. */
void notebook_start_video(struct notebook_panel *nb, unsigned int delay_ms)
{
	struct notebook_event event = {
		.time = ktime_add_ms(ktime_get_boottime(), delay_ms),
		.observed = !nb->video && !delay_ms,
	};

	notebook_rules_record(&nb->rules, EDGE_VIDEO_ON, event);
	nb->video = true;
	nb->retry_ms = 0;
	nb->adopted = false;

	queue_work(system_highpri_wq, &nb->work);
}

int notebook_prepare(struct drm_panel *panel)
{
	struct notebook_panel *nb = to_notebook_panel(panel);
	int ret;

	guard(mutex)(&nb->lock);

	if (nb->prepared)
		return 0;

	if (nb->self_test) {
		nb->self_test = false;
		notebook_update(nb);
	}

	ret = notebook_get_power(nb);
	if (ret)
		return ret;

	nb->prepared = true;
	if (nb->enabled)
		notebook_start_video(nb, LATE_VIDEO_MS);

	return 0;
}

int notebook_enable(struct drm_panel *panel)
{
	struct notebook_panel *nb = to_notebook_panel(panel);
	ktime_t next;

	notebook_backlight_unblank(nb);

	guard(mutex)(&nb->lock);

	if (nb->removed)
		return -ENODEV;

	if (nb->prepared && !nb->enabled)
		notebook_start_video(nb, 0);
	nb->enabled = true;

	if (nb->prepared && notebook_follower_needs_light(panel))
		while ((next = notebook_update(nb)) != KTIME_MAX && !nb->retry_ms)
			notebook_sleep_until(next);

	return 0;
}

/* Neither off path may fail: the core would then skip the next power-on. */
int notebook_disable(struct drm_panel *panel)
{
	struct notebook_panel *nb = to_notebook_panel(panel);

	guard(mutex)(&nb->lock);

	/* Treat an adopted panel as prepared, so that VDD stays up until unprepare. */
	nb->prepared |= nb->adopted;
	nb->adopted = false;

	nb->enabled = false;
	if (nb->prepared)
		notebook_update(nb);

	return 0;
}

int notebook_unprepare(struct drm_panel *panel)
{
	struct notebook_panel *nb = to_notebook_panel(panel);

	guard(mutex)(&nb->lock);

	nb->prepared |= nb->adopted;
	nb->adopted = false;

	if (!nb->prepared)
		return 0;

	/* Only if the host has skipped disable. */
	if (nb->video)
		notebook_video_off(nb);

	if (!nb->halted)
		nb->keep_vdd_until = ktime_add_ms(ktime_get_boottime(), vdd_off_delay_ms);

	nb->prepared = false;
	notebook_update(nb);

	return 0;
}

static void notebook_stop(void *data)
{
	struct notebook_panel *nb = data;

	scoped_guard(mutex, &nb->lock) {
		nb->halted = true;
		nb->removed = true;
		nb->prepared = false;
		nb->adopted = false;
		nb->self_test = false;
		notebook_power_off(nb);
	}

	hrtimer_cancel(&nb->timer);
	cancel_work_sync(&nb->work);
}

/* From here on, unbinding the device takes the panel down. */
int notebook_state_init(struct notebook_panel *nb)
{
	static struct lock_class_key calls_backlight;
	int ret;

	ret = notebook_rules_init(&nb->rules, nb->dev, nb->desc, nb->pins.wired);
	if (ret)
		return ret;

	/* Lock order: our backlight's update_lock, this one, another backlight's update_lock. */
	mutex_init(&nb->lock);
	if (nb->pins.backlight)
		lockdep_set_class(&nb->lock, &calls_backlight);

	INIT_WORK(&nb->work, notebook_work);
	hrtimer_setup(&nb->timer, notebook_timer, CLOCK_BOOTTIME, HRTIMER_MODE_ABS);

	return devm_add_action(nb->dev, notebook_stop, nb);
}

/* Whether the regulator core keeps the off time, also from before this driver was bound. */
static bool notebook_core_keeps_off_time(struct notebook_panel *nb)
{
	const struct notebook_pins *pins = &nb->pins;

	return pins->wired & BIT(PIN_VDD) && pins->vdd.off_on_delay_us >=
	       notebook_rules_limits(&nb->rules, EDGE_VDD_OFF, EDGE_VDD_ON).min;
}

/* Switches off what should not be on, without sleeping in probe. */
int notebook_state_start(struct notebook_panel *nb)
{
	int ret = 0;

	guard(mutex)(&nb->lock);

	drm_dp_dpcd_set_powered(nb->aux, nb->powered);
	if (nb->video)
		queue_work(system_highpri_wq, &nb->work);
	else
		ret = notebook_power_off(nb);

	/* A reboot, an unload or the regulator's own probe may only just have cut VDD. */
	if (nb->powered || !(nb->pins.wired & NOTEBOOK_POWER_PINS))
		notebook_record_now(nb, EDGE_VDD_ON, false);
	else if (!notebook_core_keeps_off_time(nb))
		notebook_record_now(nb, EDGE_VDD_OFF, false);

	return ret;
}
