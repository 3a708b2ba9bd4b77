/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _NOTEBOOK_PINS_H_
#define _NOTEBOOK_PINS_H_

#include <linux/backlight.h>
#include <linux/device.h>
#include <linux/ktime.h>
#include <linux/of.h>
#include <linux/pwm.h>
#include <linux/regulator/consumer.h>

#include "notebook_panels.h"

/* The time allowed for a rail's ramp, counted from its switch command. */
#define NOTEBOOK_RAMP_US	10000

#define NOTEBOOK_MAX_LEVEL	255

enum notebook_pin {
	PIN_VDD,
	PIN_ENABLE,
	PIN_SELF_TEST,
	PIN_VLED,
	PIN_PWM,
	PIN_LED_EN,
	NOTEBOOK_NUM_PINS
};

#define NOTEBOOK_POWER_PINS	(BIT(PIN_VDD) | BIT(PIN_ENABLE))
#define NOTEBOOK_LIGHT_PINS	(BIT(PIN_VLED) | BIT(PIN_PWM) | BIT(PIN_LED_EN))

/*
 * When an edge happened, or is assumed to have. Waits count from both kinds, but
 * only observed ones are measured. The boot clock makes a system sleep off time.
 */
struct notebook_event {
	ktime_t time;
	bool observed;
};

/**
 * struct notebook_rail - a supply input
 * @regulator: the supply, or the parent that has its switch, or NULL
 * @always_on: whether the devicetree says that it cannot be switched off
 * @out_of_range: whether its voltage is outside the panel's operating range
 * @startup_delay_us: how long the regulator core waits after switching it on
 * @off_on_delay_us: how long the core keeps it off, also after registering it
 * @notifier: sets the members below
 * @stopping: whether the core has begun to switch it off, and not succeeded
 * @switches: how often the core has switched it, for any consumer
 * @off_since: when its last consumer let go, or 0 if it was enabled since
 */
struct notebook_rail {
	struct regulator *regulator;
	bool always_on;
	bool out_of_range;
	u32 startup_delay_us;
	u32 off_on_delay_us;

	struct notifier_block notifier;
	bool stopping;
	atomic_t switches;
	atomic64_t off_since;
};

/**
 * struct notebook_pwm - the dimming input
 * @device: the PWM, or NULL
 * @polarity: what the controller is asked for
 * @invert_duty: whether the board's inverter is undone by a reversed duty
 * @period: in nanoseconds
 * @fixed_period: whether the controller refuses the periods that suit the panel
 * @configured: whether the controller has accepted the members above
 * @suspended: whether the PWM has to be disabled while it is dark
 * @level: the brightness at the pin, 0 when there are no pulses
 */
struct notebook_pwm {
	struct pwm_device *device;
	enum pwm_polarity polarity;
	bool invert_duty;
	u32 period;
	bool fixed_period;
	bool configured;
	bool suspended;
	unsigned int level;
};

/**
 * struct notebook_pins - how the board reaches the panel
 * @dev: the panel
 * @desc: its facts
 * @wired: a bit for each &enum notebook_pin that the board can switch
 * @on: a bit for each pin that is on, or may be. For a rail it is set exactly
 *	while we hold an enable count.
 * @unknown: a bit for each pin, but no rail, that has been neither read nor
 *	written, or whose last write failed
 * @outputs: a bit for each GPIO that has been made an output
 * @vdd: the logic supply
 * @vled: the backlight supply
 * @pwm: the dimming input
 * @gpios: the GPIO of each pin that has one
 * @backlight: a backlight device that owns PWM and LED_EN, or NULL. It is
 *	switched as %PIN_LED_EN.
 * @backlight_lacks_enable: whether that is a pwm-backlight with no LED_EN
 */
struct notebook_pins {
	struct device *dev;
	const struct notebook_desc *desc;
	unsigned long wired;
	unsigned long on;
	unsigned long unknown;
	unsigned long outputs;

	struct notebook_rail vdd;
	struct notebook_rail vled;
	struct notebook_pwm pwm;
	struct gpio_desc *gpios[NOTEBOOK_NUM_PINS];
	struct backlight_device *backlight;
	bool backlight_lacks_enable;
};

/* The light starts and ends with this pin, if the board switches any of the three. */
static inline enum notebook_pin notebook_last_light_pin(unsigned long wired)
{
	if (wired & BIT(PIN_LED_EN))
		return PIN_LED_EN;

	return wired & BIT(PIN_PWM) ? PIN_PWM : PIN_VLED;
}

/* The node of @pins->backlight if that is a pwm-backlight, or NULL. */
static inline struct device_node *notebook_pwm_backlight_node(const struct notebook_pins *pins)
{
	struct device_node *np = pins->backlight ? pins->backlight->dev.parent->of_node : NULL;

	return of_device_is_compatible(np, "pwm-backlight") ? np : NULL;
}

/* Whether @pins->backlight switches VLED itself. */
static inline bool notebook_backlight_has_vled(const struct notebook_pins *pins)
{
	return pins->vled.regulator && !pins->vled.always_on && !(pins->wired & BIT(PIN_VLED));
}

/* notebook_pins.c */
const char *notebook_pin_name(enum notebook_pin pin);
struct notebook_rail *notebook_pin_rail(struct notebook_pins *pins, enum notebook_pin pin);
int notebook_pins_get(struct notebook_pins *pins, struct device *dev,
		      const struct notebook_desc *desc);
int notebook_pin_on(struct notebook_pins *pins, enum notebook_pin pin, unsigned int level,
		    struct notebook_event *event);
int notebook_pin_off(struct notebook_pins *pins, enum notebook_pin pin,
		     struct notebook_event *event);

/* notebook_rail.c */
int notebook_rail_get(struct notebook_rail *rail, struct device *dev, struct device_node *np,
		      const char *name, const struct notebook_supply_limits *limits);
int notebook_rail_enable(struct notebook_rail *rail, struct notebook_event *event);
int notebook_rail_disable(struct notebook_rail *rail, struct notebook_event *event);

/* notebook_pwm.c */
unsigned int notebook_pwm_min_duty(const struct notebook_desc *desc, u32 period);
bool notebook_pwm_period_fits(const struct notebook_desc *desc, u64 period);
int notebook_pwm_get(struct notebook_pins *pins);
int notebook_pwm_set(struct notebook_pins *pins, unsigned int level);
void notebook_pwm_set_suspended(struct notebook_pins *pins, bool suspended);
u64 notebook_pwm_high_time(const struct notebook_pwm *pwm, const struct pwm_state *state);

#endif /* _NOTEBOOK_PINS_H_ */
