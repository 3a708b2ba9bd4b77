// SPDX-License-Identifier: GPL-2.0-only
/* Says what state a panel is in, and claims nothing that the driver does not know. */

#include <linux/slab.h>

#include <drm/display/drm_dp_helper.h>

#include "notebook.h"

static const char *notebook_describe_state(struct notebook_panel *nb)
{
	const struct notebook_pins *pins = &nb->pins;
	unsigned long light = pins->wired & NOTEBOOK_LIGHT_PINS;

	if (nb->halted)
		return "dark, the system is going down";
	if (!nb->powered && nb->retry_ms)
		return "dark, a switch failed";
	if (!nb->powered)
		return "off, no host has prepared it";
	if (!light)
		return "unknown, the backlight is not switched here";
	if (!nb->video && !nb->prepared)
		return nb->aux ? "dark, powered for AUX" : "dark, VDD is about to go off";
	if (!nb->video)
		return "dark, the host has not enabled it";
	if (nb->backlight && nb->backlight->props.state & BL_CORE_FBBLANK)
		return "dark, fbdev is blanked";
	if (!nb->level || (pins->backlight && !pins->backlight->props.brightness))
		return "dark, brightness is 0 or bl_power is off";
	if (light & (~pins->on | pins->unknown) && nb->retry_ms)
		return "dark, a switch failed";
	if (light & ~pins->on)
		return "dark, the light is on its way";
	if (pins->backlight && !backlight_get_brightness(pins->backlight))
		return "dark, brightness is 0 or bl_power is off";
	if (light & pins->unknown)
		return "unknown, adopted with a pin that cannot be read";
	if (pins->vdd.out_of_range || pins->vled.out_of_range)
		return "unknown, a supply is outside its operating range";
	if (nb->self_test)
		return "lit, self-test";

	return nb->adopted ? "lit, adopted from the bootloader" : "lit";
}

static const char *notebook_describe_pin(struct notebook_panel *nb, enum notebook_pin pin)
{
	struct notebook_pins *pins = &nb->pins;
	struct notebook_rail *rail = notebook_pin_rail(pins, pin);
	int on;

	if (rail && rail->always_on)
		return "always-on";
	if (!(pins->wired & BIT(pin)) && !(rail && rail->regulator))
		return "hard-wired";
	if (pins->unknown & BIT(pin))
		return "unknown";
	if (!rail || pins->on & BIT(pin))
		return pins->on & BIT(pin) ? "on" : "off";

	/* Another consumer may hold it up. */
	on = nb->halted ? -EBUSY : regulator_is_enabled(rail->regulator);
	if (on < 0)
		return "unknown";

	return on ? "on" : "off";
}

static const char *notebook_describe_hpd(struct notebook_panel *nb)
{
	if (nb->desc->connector_type != DRM_MODE_CONNECTOR_eDP)
		return NULL;
	if (nb->hpd_gpio)
		return "GPIO";
	if (!nb->aux)
		return "not read, full wait";

	return nb->aux->wait_hpd_asserted && !nb->no_hpd ? "controller" : "not read, AUX is polled";
}

static void notebook_describe_pwm(struct notebook_pins *pins, struct notebook_snapshot *snapshot)
{
	const struct notebook_pwm *pwm = &pins->pwm;
	struct pwm_state state = { };

	snapshot->pwm_inverted = pwm->invert_duty || pwm->polarity == PWM_POLARITY_INVERSED;
	snapshot->pwm_period = pwm->period;
	snapshot->pwm_note = "";
	if (pins->unknown & BIT(PIN_PWM))
		snapshot->pwm_period = 0;
	if (!pwm->level || !snapshot->pwm_period)
		return;

	if (pwm_get_state_hw(pwm->device, &state) || !state.enabled) {
		pwm_get_state(pwm->device, &state);
		snapshot->pwm_note = " (as requested; the controller does not report it)";
	} else if (pwm->fixed_period) {
		snapshot->pwm_note = " (the controller's own period, which may be nominal)";
	}

	snapshot->pwm_period = state.period;
	snapshot->pwm_high_time = notebook_pwm_high_time(pwm, &state);
}

/* The caller frees it. */
struct notebook_snapshot *notebook_take_snapshot(struct notebook_panel *nb)
{
	struct notebook_snapshot *snapshot = kzalloc_obj(*snapshot);
	struct notebook_pins *pins = &nb->pins;

	if (!snapshot)
		return NULL;

	guard(mutex)(&nb->lock);

	snapshot->state = notebook_describe_state(nb);
	snapshot->hpd_source = notebook_describe_hpd(nb);
	snapshot->rules = nb->rules;

	for (unsigned int pin = 0; pin < NOTEBOOK_NUM_PINS; pin++) {
		if (BIT(pin) & (pins->wired | BIT(PIN_VDD) | NOTEBOOK_LIGHT_PINS))
			snapshot->pins[pin].name = notebook_pin_name(pin);
		snapshot->pins[pin].state = notebook_describe_pin(nb, pin);
	}

	if (pins->backlight) {
		snapshot->pins[PIN_PWM].name = NULL;
		snapshot->pins[PIN_LED_EN].name = "backlight";
	}

	if (pins->pwm.device)
		notebook_describe_pwm(pins, snapshot);

	return snapshot;
}
