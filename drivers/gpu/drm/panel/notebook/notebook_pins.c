// SPDX-License-Identifier: GPL-2.0-only
/*
 * The board's wiring: finds each of the panel's inputs in the devicetree, and
 * switches it whatever it is made of. When to do so is the sequencer's matter.
 */

#include <linux/backlight.h>
#include <linux/bitops.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/iopoll.h>
#include <linux/of.h>
#include <linux/regulator/consumer.h>

#include <drm/display/drm_dp_helper.h>

#include "notebook_panels.h"
#include "notebook_pins.h"

#define HPD_POLL_US	500
#define LOWER_TRIES	3

static const struct {
	char name[10];
	char gpio[11];
} notebook_pin_names[] = {
	[PIN_VDD] = { "VDD" },
	[PIN_ENABLE] = { "enable", "enable" },
	[PIN_SELF_TEST] = { "self-test", "self-test" },
	[PIN_VLED] = { "VLED" },
	[PIN_PWM] = { "PWM" },
	[PIN_LED_EN] = { "LED_EN", "led-enable" },
};

const char *notebook_pin_name(enum notebook_pin pin)
{
	return notebook_pin_names[pin].name;
}

static struct notebook_rail *notebook_pin_rail(struct notebook_pins *pins, enum notebook_pin pin)
{
	if (pin == PIN_VDD)
		return &pins->vdd;

	return pin == PIN_VLED ? &pins->vled : NULL;
}

static int notebook_pins_check(struct device *dev, const struct notebook_desc *desc)
{
	const struct device_node *np = dev->of_node;
	bool has_pwm = of_property_present(np, "pwms");

	if (!of_property_present(np, "power-supply"))
		return dev_err_probe(dev, -EINVAL,
				     "power-supply: missing, it must name VDD's regulator of %u-%u mV\n",
				     desc->vdd.operating_mv.min, desc->vdd.operating_mv.max);

	if (of_property_present(np, "backlight") &&
	    (has_pwm || of_property_present(np, "led-enable-gpios")))
		return dev_err_probe(dev, -EINVAL,
				     "backlight: given together with %s, allowed is one form or the other\n",
				     has_pwm ? "pwms" : "led-enable-gpios");

	if (of_property_present(np, "self-test-gpios") && !desc->has_self_test)
		return dev_err_probe(dev, -EINVAL,
				     "self-test-gpios: not allowed, the %s has no such pin\n",
				     desc->name);

	return 0;
}

static int notebook_pins_get_gpios(struct notebook_pins *pins)
{
	struct device *dev = pins->dev;

	for (unsigned int pin = 0; pin < NOTEBOOK_NUM_PINS; pin++) {
		const char *name = notebook_pin_names[pin].gpio;

		if (!*name)
			continue;

		pins->gpios[pin] = devm_gpiod_get_optional(dev, name, GPIOD_ASIS);
		if (IS_ERR(pins->gpios[pin]))
			return dev_err_probe(dev, PTR_ERR(pins->gpios[pin]),
					     "%s-gpios: cannot get the GPIO\n", name);
		if (pins->gpios[pin])
			pins->wired |= BIT(pin);
	}

	pins->no_hpd = of_property_read_bool(dev->of_node, "no-hpd");
	if (pins->no_hpd)
		return 0;

	pins->hpd_gpio = devm_gpiod_get_optional(dev, "hpd", GPIOD_IN);
	if (IS_ERR(pins->hpd_gpio))
		return dev_err_probe(dev, PTR_ERR(pins->hpd_gpio),
				     "hpd-gpios: cannot get the GPIO\n");

	return 0;
}

/* Changes no output, so that a deferred probe leaves a bootloader's picture alone. */
int notebook_pins_get(struct notebook_pins *pins, struct device *dev,
		      const struct notebook_desc *desc, struct drm_dp_aux *aux)
{
	int ret;

	pins->dev = dev;
	pins->aux = aux;
	pins->wired = BIT(PIN_VDD);

	ret = notebook_pins_check(dev, desc);
	if (ret)
		return ret;

	pins->backlight = devm_of_find_backlight(dev);
	if (IS_ERR(pins->backlight))
		return dev_err_probe(dev, PTR_ERR(pins->backlight),
				     "backlight: cannot get the device\n");
	if (pins->backlight)
		pins->wired |= BIT(PIN_LED_EN);

	ret = notebook_rail_get(&pins->vdd, dev, "power", &desc->vdd);
	if (ret)
		return ret;

	ret = notebook_rail_get(&pins->vled, dev, "vled", &desc->vled);
	if (ret)
		return ret;
	if (pins->vled.regulator)
		pins->wired |= BIT(PIN_VLED);

	if (of_property_present(dev->of_node, "pwms")) {
		ret = notebook_pwm_get(&pins->pwm, dev, desc);
		if (ret)
			return ret;
		pins->wired |= BIT(PIN_PWM);
	}

	/* Last, as some controllers let a line float when a deferral frees it. */
	return notebook_pins_get_gpios(pins);
}

/* Returns 1 if the pin is on and 0 if it is off. Either way it is now held so. */
static int notebook_pin_claim(struct notebook_pins *pins, enum notebook_pin pin)
{
	struct notebook_rail *rail = notebook_pin_rail(pins, pin);
	int on;

	if (rail) {
		on = regulator_is_enabled(rail->regulator);
		return on <= 0 ? on : regulator_enable(rail->regulator) ?: 1;
	}

	if (pins->gpios[pin]) {
		on = gpiod_get_value_cansleep(pins->gpios[pin]);
		return on < 0 ? on : gpiod_direction_output(pins->gpios[pin], on) ?: on;
	}

	if (pin == PIN_PWM)
		return !!pins->pwm.level;

	/* Blanked, it stays dark when someone sets its brightness. */
	return backlight_get_brightness(pins->backlight) ? 1 : backlight_disable(pins->backlight);
}

/* Take every pin over as the bootloader left it, without an edge. */
int notebook_pins_claim(struct notebook_pins *pins)
{
	unsigned int pin;
	int ret = 0;

	/* Go on after an error: the caller can only switch off what has been claimed. */
	for_each_set_bit(pin, &pins->wired, NOTEBOOK_NUM_PINS) {
		int on = notebook_pin_claim(pins, pin);

		if (on < 0)
			ret = dev_err_probe(pins->dev, on, "cannot take over %s\n",
					    notebook_pin_name(pin));

		__assign_bit(pin, &pins->on, on > 0);
	}

	return ret;
}

/**
 * notebook_pins_raise - switch a pin on
 * @pins: the board's wiring
 * @pin: a pin that is wired
 * @level: the brightness, for %PIN_PWM
 * @when: set to the time of the edge
 *
 * Return: 0, or an error that has been logged.
 */
int notebook_pins_raise(struct notebook_pins *pins, enum notebook_pin pin, unsigned int level,
			ktime_t *when)
{
	struct notebook_rail *rail = notebook_pin_rail(pins, pin);
	int ret;

	if (rail) {
		ret = notebook_rail_enable(rail, when);
	} else if (pin == PIN_LED_EN && pins->backlight) {
		/* Its first edge is at the start of the call; its own delays follow. */
		*when = ktime_get_boottime();
		ret = backlight_enable(pins->backlight);
	} else {
		ret = pin == PIN_PWM ? notebook_pwm_set(&pins->pwm, level) :
				       gpiod_set_value_cansleep(pins->gpios[pin], 1);
		*when = ktime_get_boottime();
	}

	if (!ret || !rail)
		pins->on |= BIT(pin);
	__assign_bit(pin, &pins->unsure, ret && !rail);
	if (ret)
		dev_err(pins->dev, "cannot switch %s on: %pe\n", notebook_pin_name(pin),
			ERR_PTR(ret));

	return ret;
}

static int notebook_pin_lower_once(struct notebook_pins *pins, enum notebook_pin pin)
{
	struct notebook_rail *rail = notebook_pin_rail(pins, pin);

	if (rail)
		return notebook_rail_disable(rail);
	if (pins->gpios[pin])
		return gpiod_set_value_cansleep(pins->gpios[pin], 0);
	if (pin == PIN_PWM)
		return notebook_pwm_set(&pins->pwm, 0);

	return backlight_disable(pins->backlight);
}

/* Tries again at once, so that a glitch on a bus does not upset the order. */
int notebook_pins_lower(struct notebook_pins *pins, enum notebook_pin pin)
{
	int ret;

	for (unsigned int try = 0; try < LOWER_TRIES; try++) {
		ret = notebook_pin_lower_once(pins, pin);
		if (!ret)
			break;
	}

	__assign_bit(pin, &pins->on, ret);
	__assign_bit(pin, &pins->unsure, ret && !notebook_pin_rail(pins, pin));
	if (ret)
		dev_err(pins->dev, "cannot switch %s off: %pe\n", notebook_pin_name(pin),
			ERR_PTR(ret));

	return ret;
}

bool notebook_pins_controller_has_hpd(const struct notebook_pins *pins)
{
	return !pins->no_hpd && pins->aux && pins->aux->wait_hpd_asserted;
}

/**
 * notebook_pins_wait_hpd - wait until an eDP panel is ready
 * @pins: the board's wiring
 * @timeout_us: the longest that the panel may take; not 0
 *
 * Where HPD cannot be read, all of @timeout_us is waited. Some controllers do
 * the same in their wait_hpd_asserted(), so it must not be padded.
 *
 * Return: 0, -ETIMEDOUT, or an error from reading HPD.
 */
int notebook_pins_wait_hpd(struct notebook_pins *pins, unsigned long timeout_us)
{
	int hpd, ret;

	if (pins->hpd_gpio) {
		ret = read_poll_timeout(gpiod_get_value_cansleep, hpd, hpd, HPD_POLL_US,
					timeout_us, false, pins->hpd_gpio);
		return hpd < 0 ? hpd : ret;
	}

	if (notebook_pins_controller_has_hpd(pins))
		return pins->aux->wait_hpd_asserted(pins->aux, timeout_us);

	usleep_range(timeout_us, timeout_us + NOTEBOOK_SLACK_US);

	return 0;
}
