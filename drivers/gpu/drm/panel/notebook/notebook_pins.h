/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _NOTEBOOK_PINS_H_
#define _NOTEBOOK_PINS_H_

#include <linux/bits.h>
#include <linux/ktime.h>

#include "notebook_pwm.h"
#include "notebook_rail.h"

struct backlight_device;
struct drm_dp_aux;
struct gpio_desc;

/* The panel's inputs, in the order in which they rise. */
enum notebook_pin {
	PIN_VDD,
	PIN_ENABLE,
	PIN_SELF_TEST,
	PIN_VLED,
	PIN_PWM,
	PIN_LED_EN,
	NOTEBOOK_NUM_PINS
};

/* fsleep() and msleep() overshoot by more than some rules leave room for. */
#define NOTEBOOK_SLACK_US	20

#define NOTEBOOK_POWER_PINS	GENMASK(PIN_SELF_TEST, PIN_VDD)
#define NOTEBOOK_LIGHT_PINS	GENMASK(PIN_LED_EN, PIN_VLED)

/**
 * struct notebook_pins - how the board reaches the panel
 * @dev: the panel
 * @wired: a bit for each &enum notebook_pin that the board can switch
 * @on: a bit for each pin that is on, or may be. For a rail it is set exactly
 *	while we hold an enable count.
 * @unsure: those in @on whose last write failed, and may not have arrived
 * @vdd: the logic supply
 * @vled: the backlight supply
 * @pwm: the dimming input
 * @gpios: the GPIO of each pin that has one
 * @backlight: a backlight device that owns PWM and LED_EN, or NULL. It is
 *	switched as %PIN_LED_EN.
 * @aux: the AUX channel, or NULL
 * @hpd_gpio: the HPD input, or NULL
 * @no_hpd: whether HPD is known to be unconnected
 */
struct notebook_pins {
	struct device *dev;
	unsigned long wired;
	unsigned long on;
	unsigned long unsure;

	struct notebook_rail vdd;
	struct notebook_rail vled;
	struct notebook_pwm pwm;
	struct gpio_desc *gpios[NOTEBOOK_NUM_PINS];
	struct backlight_device *backlight;

	struct drm_dp_aux *aux;
	struct gpio_desc *hpd_gpio;
	bool no_hpd;
};

/* The pins that the board can switch and that are not known to be on. */
static inline unsigned long notebook_pins_to_raise(const struct notebook_pins *pins)
{
	return pins->wired & (~pins->on | pins->unsure);
}

int notebook_pins_get(struct notebook_pins *pins, struct device *dev,
		      const struct notebook_desc *desc, struct drm_dp_aux *aux);
int notebook_pins_claim(struct notebook_pins *pins);
int notebook_pins_raise(struct notebook_pins *pins, enum notebook_pin pin, unsigned int level,
			ktime_t *when);
int notebook_pins_lower(struct notebook_pins *pins, enum notebook_pin pin);
bool notebook_pins_controller_has_hpd(const struct notebook_pins *pins);
int notebook_pins_wait_hpd(struct notebook_pins *pins, unsigned long timeout_us);
const char *notebook_pin_name(enum notebook_pin pin);

#endif /* _NOTEBOOK_PINS_H_ */
