// SPDX-License-Identifier: GPL-2.0-only
/*
 * The power sequence, in the order in which it runs:
 *
 *   VDD on, [video on], VLED on, PWM on, LED_EN on
 *   LED_EN off, PWM off, VLED off, [video off], VDD off
 *
 * The host starts and stops the video. Each step waits for what is left of the
 * panel's rules that end at it, and records its edge for those that start at
 * it. A step whose pin is hard-wired, or already where it should be, is skipped.
 */

#include <linux/delay.h>

#include <drm/display/drm_dp_helper.h>

#include "notebook.h"

/* fsleep() and msleep() overshoot by more than some rules leave room for. */
#define SLACK_US	20

static const struct {
	enum notebook_edge on;
	enum notebook_edge off;
} notebook_light_edges[] = {
	[PIN_VLED] = { EDGE_VLED_ON, EDGE_VLED_OFF },
	[PIN_PWM] = { EDGE_PWM_ON, EDGE_PWM_OFF },
	[PIN_LED_EN] = { EDGE_LED_EN_ON, EDGE_LED_EN_OFF },
};

void notebook_sleep_until(ktime_t time)
{
	s64 left_ns = ktime_to_ns(ktime_sub(time, ktime_get_boottime()));

	if (left_ns > 0) {
		unsigned long left_us = DIV_ROUND_UP_ULL(left_ns, NSEC_PER_USEC);

		usleep_range(left_us, left_us + SLACK_US);
	}
}

void notebook_wait_for(struct notebook_panel *nb, enum notebook_edge edge)
{
	notebook_sleep_until(notebook_rules_earliest(&nb->rules, edge));
}

/* Another consumer may hold VDD up, or switch it on and off while we wait. */
static void notebook_wait_off_time(struct notebook_panel *nb)
{
	struct notebook_rail *vdd = &nb->pins.vdd;
	struct notebook_event off = { };

	do {
		off.time = atomic64_read(&vdd->off_since);
		if (!off.time && !(nb->pins.wired & BIT(PIN_ENABLE)) &&
		    regulator_is_enabled(vdd->regulator) > 0)
			return;

		notebook_rules_record(&nb->rules, EDGE_VDD_OFF, off);
		notebook_wait_for(nb, EDGE_VDD_ON);
	} while (atomic64_read(&vdd->off_since) != off.time);
}

/* On success an LVDS host may start the video. On failure, call notebook_power_off(). */
int notebook_power_on(struct notebook_panel *nb)
{
	struct notebook_pins *pins = &nb->pins;
	struct notebook_event event = { };
	int ret = 0;

	if (pins->wired & NOTEBOOK_POWER_PINS)
		notebook_wait_off_time(nb);

	/* The enable pin may be what switches VDD, so the ramp counts from the later of the two. */
	if (pins->wired & ~pins->on & BIT(PIN_VDD))
		ret = notebook_pin_on(pins, PIN_VDD, 1, &event);
	if (!ret && pins->wired & BIT(PIN_ENABLE))
		ret = notebook_pin_on(pins, PIN_ENABLE, 1, &event);
	if (ret) {
		/* The rail may have risen for a moment. */
		notebook_record_now(nb, EDGE_VDD_OFF, false);
		return ret;
	}

	/* A suspended GPIO expander reports success and switches later. */
	event.observed &= !nb->halted;
	notebook_rules_record(&nb->rules, EDGE_VDD_ON, event);
	nb->powered = true;
	drm_dp_dpcd_set_powered(nb->aux, true);

	notebook_wait_for(nb, EDGE_VIDEO_ON);

	return 0;
}

/* Does not sleep for the step, but sets @next if it is not due yet. */
static int notebook_step_on(struct notebook_panel *nb, enum notebook_pin pin, ktime_t *next)
{
	struct notebook_pins *pins = &nb->pins;
	unsigned long already_on = pins->on & NOTEBOOK_LIGHT_PINS;
	ktime_t due = notebook_rules_due(&nb->rules, notebook_light_edges[pin].on);
	struct notebook_event event;
	unsigned int other;
	int ret;

	if (*next != KTIME_MAX || !(pins->wired & (~pins->on | pins->unknown) & BIT(pin)))
		return 0;

	/* An adopted pin that cannot be read may be off. Drive it only once there is video. */
	if (nb->adopted && pins->on & BIT(pin))
		return 0;

	/* If a later pin is stuck on, this one lights the LEDs, so keep that pin's delay too. */
	for_each_set_bit(other, &already_on, NOTEBOOK_NUM_PINS)
		due = max(due, notebook_rules_earliest(&nb->rules, notebook_light_edges[other].on));

	if (ktime_before(ktime_get_boottime(), due)) {
		*next = due;
		return 0;
	}

	ret = notebook_pin_on(pins, pin, nb->level, &event);
	if (!ret)
		notebook_rules_record(&nb->rules, notebook_light_edges[pin].on, event);

	return ret;
}

/* Makes the steps that are due. Sets @next to when to call again, or to KTIME_MAX. */
int notebook_light_on(struct notebook_panel *nb, ktime_t *next)
{
	int ret;

	*next = KTIME_MAX;
	ret = notebook_step_on(nb, PIN_VLED, next);
	ret = ret ?: notebook_step_on(nb, PIN_PWM, next);
	ret = ret ?: notebook_step_on(nb, PIN_LED_EN, next);
	if (ret) {
		notebook_light_off(nb);
		return ret;
	}

	if (nb->pins.on & BIT(PIN_PWM) && nb->pins.pwm.level != nb->level) {
		ret = notebook_pwm_set(&nb->pins, nb->level);
		if (ret)
			dev_err(nb->dev, "cannot change the PWM's duty: %pe\n", ERR_PTR(ret));
	}

	return ret;
}

static int notebook_step_off(struct notebook_panel *nb, enum notebook_pin pin)
{
	struct notebook_pins *pins = &nb->pins;
	bool was_on = pins->on & BIT(pin);
	struct notebook_event event;
	int ret;

	if (!was_on && !(pins->unknown & BIT(pin)))
		return 0;

	notebook_sleep_until(notebook_rules_due(&nb->rules, notebook_light_edges[pin].off));
	ret = notebook_pin_off(pins, pin, &event);

	/* pwm-backlight has cut VLED itself, so add the time that the rail takes to fall. */
	if (notebook_backlight_has_vled(pins))
		event.time = ktime_add_us(event.time, NOTEBOOK_RAMP_US);

	if (was_on)
		notebook_rules_record(&nb->rules, notebook_light_edges[pin].off, event);

	return ret;
}

/* Goes on after an error, so that the other pins still go off. */
int notebook_light_off(struct notebook_panel *nb)
{
	enum notebook_pin last = notebook_last_light_pin(nb->pins.wired);
	struct notebook_event dark = { };
	int ret;

	ret = notebook_step_off(nb, PIN_LED_EN);
	ret = notebook_step_off(nb, PIN_PWM) ?: ret;
	ret = notebook_step_off(nb, PIN_VLED) ?: ret;

	/* The pin that should end the light is stuck on, so the video waits for VLED to fall. */
	if (nb->pins.on & BIT(last)) {
		dark.time = ktime_add_us(ktime_get_boottime(), NOTEBOOK_RAMP_US);
		notebook_rules_record(&nb->rules, notebook_light_edges[last].off, dark);
	}

	return ret;
}

/* On return the host may stop the video. */
int notebook_video_off(struct notebook_panel *nb)
{
	int ret = notebook_light_off(nb);

	if (nb->video) {
		notebook_wait_for(nb, EDGE_VIDEO_OFF);
		notebook_record_now(nb, EDGE_VIDEO_OFF, nb->prepared);
		nb->video = false;
	}

	return ret;
}

static int notebook_switch_off(struct notebook_panel *nb, enum notebook_pin pin,
			       struct notebook_event *event)
{
	if (!((nb->pins.on | nb->pins.unknown) & BIT(pin)))
		return 0;

	return notebook_pin_off(&nb->pins, pin, event);
}

/* Takes the panel all the way down, from any state. */
int notebook_power_off(struct notebook_panel *nb)
{
	struct notebook_event pattern, enable = { }, vdd = { };
	bool was_on = nb->pins.on & NOTEBOOK_POWER_PINS;
	int ret;

	ret = notebook_video_off(nb);

	notebook_wait_for(nb, EDGE_VDD_OFF);
	drm_dp_dpcd_set_powered(nb->aux, false);
	ret = notebook_switch_off(nb, PIN_SELF_TEST, &pattern) ?: ret;
	ret = notebook_switch_off(nb, PIN_ENABLE, &enable) ?: ret;
	ret = notebook_switch_off(nb, PIN_VDD, &vdd) ?: ret;
	nb->powered = false;

	if (was_on)
		notebook_record_now(nb, EDGE_VDD_OFF,
				    (enable.observed || vdd.observed) && !nb->halted);

	return ret;
}
