// SPDX-License-Identifier: GPL-2.0-only
/*
 * The board's wiring: finds each of the panel's inputs in the devicetree, and
 * switches it whatever it is made of. The sequence says when.
 */

#include <linux/gpio/consumer.h>

#include "notebook_pins.h"

#define OFF_TRIES	3

const char *notebook_pin_name(enum notebook_pin pin)
{
	static const char * const names[] = {
		[PIN_VDD] = "VDD",
		[PIN_ENABLE] = "enable",
		[PIN_SELF_TEST] = "self-test",
		[PIN_VLED] = "VLED",
		[PIN_PWM] = "PWM",
		[PIN_LED_EN] = "LED_EN",
	};

	return names[pin];
}

struct notebook_rail *notebook_pin_rail(struct notebook_pins *pins, enum notebook_pin pin)
{
	if (pin == PIN_VDD)
		return &pins->vdd;

	return pin == PIN_VLED ? &pins->vled : NULL;
}

static int notebook_get_gpio(struct notebook_pins *pins, enum notebook_pin pin, const char *name)
{
	struct gpio_desc *gpio = devm_gpiod_get_optional(pins->dev, name, GPIOD_ASIS);

	if (IS_ERR(gpio))
		return dev_err_probe(pins->dev, PTR_ERR(gpio), "%s-gpios: %s\n", name,
				     PTR_ERR(gpio) == -EBUSY ?
				     "the GPIO is in use; is it named twice in the devicetree?" :
				     "cannot get the GPIO");

	pins->gpios[pin] = gpio;
	if (gpio)
		pins->wired |= BIT(pin);

	return 0;
}

static int notebook_get_rail(struct notebook_pins *pins, enum notebook_pin pin, const char *name,
			     const struct notebook_supply_limits *limits)
{
	struct notebook_rail *rail = notebook_pin_rail(pins, pin);
	int ret;

	ret = notebook_rail_get(rail, pins->dev, pins->dev->of_node, name, limits);
	if (rail->regulator && !rail->always_on)
		pins->wired |= BIT(pin);

	return ret;
}

/*
 * pwm-backlight switches its supply after the PWM, so take a count of our own
 * on it in time. Not if it has no enable GPIO: it may then rely on that supply
 * to go dark.
 */
static int notebook_share_vled(struct notebook_pins *pins)
{
	struct device_node *np = notebook_pwm_backlight_node(pins);
	int ret;

	pins->backlight_lacks_enable = np && !of_property_present(np, "enable-gpios") &&
				       !of_property_present(np, "enable-gpio");
	if (pins->vled.regulator || !np)
		return 0;

	ret = notebook_rail_get(&pins->vled, pins->dev, np, "power", &pins->desc->vled);
	if (pins->vled.regulator && !pins->vled.always_on && !pins->backlight_lacks_enable)
		pins->wired |= BIT(PIN_VLED);

	return ret;
}

/* Changes no output, so that a deferred probe leaves a bootloader's picture alone. */
int notebook_pins_get(struct notebook_pins *pins, struct device *dev,
		      const struct notebook_desc *desc)
{
	const struct device_node *np = dev->of_node;
	int ret;

	pins->dev = dev;
	pins->desc = desc;

	if (!of_property_present(np, "power-supply"))
		return dev_err_probe(dev, -EINVAL,
				     "power-supply: missing, it must name VDD's regulator of %u-%u mV\n",
				     desc->vdd.operating_mv.min, desc->vdd.operating_mv.max);

	if (of_property_present(np, "backlight") &&
	    (of_property_present(np, "pwms") || of_property_present(np, "led-enable-gpios")))
		return dev_err_probe(dev, -EINVAL,
				     "backlight: given together with %s; remove one of the two\n",
				     of_property_present(np, "pwms") ? "pwms" : "led-enable-gpios");

	if (of_property_present(np, "self-test-gpios") && !desc->has_self_test)
		return dev_err_probe(dev, -EINVAL,
				     "self-test-gpios: not allowed, the %s has no such pin\n",
				     desc->name);

	pins->backlight = devm_of_find_backlight(dev);
	if (IS_ERR(pins->backlight))
		return dev_err_probe(dev, PTR_ERR(pins->backlight),
				     "backlight: cannot get the device\n");
	if (pins->backlight)
		pins->wired |= BIT(PIN_LED_EN);

	/* GPIOs come last, as some controllers let a line float when a deferral frees it. */
	ret = notebook_get_rail(pins, PIN_VDD, "power", &desc->vdd);
	ret = ret ?: notebook_get_rail(pins, PIN_VLED, "vled", &desc->vled);
	ret = ret ?: notebook_share_vled(pins);
	ret = ret ?: notebook_pwm_get(pins);
	ret = ret ?: notebook_get_gpio(pins, PIN_ENABLE, "enable");
	ret = ret ?: notebook_get_gpio(pins, PIN_SELF_TEST, "self-test");
	ret = ret ?: notebook_get_gpio(pins, PIN_LED_EN, "led-enable");
	if (ret)
		return ret;

	if (!(pins->wired & NOTEBOOK_POWER_PINS))
		dev_warn(dev, "power-supply: the regulator is always on, so the board has to time VDD\n");

	if (!(pins->wired & NOTEBOOK_LIGHT_PINS))
		dev_warn(dev, "nothing switches the backlight, so the board has to time it\n");
	else if (pins->vled.always_on && of_property_present(np, "vled-supply"))
		dev_warn(dev, "vled-supply: the regulator is always on, so VLED counts as hard-wired\n");

	pins->unknown = pins->wired & ~(BIT(PIN_VDD) | BIT(PIN_VLED));

	return 0;
}

static int notebook_gpio_set(struct notebook_pins *pins, enum notebook_pin pin, bool on)
{
	int ret;

	if (!(pins->outputs & BIT(pin))) {
		ret = gpiod_direction_output(pins->gpios[pin], on);
		if (ret)
			return ret;
		pins->outputs |= BIT(pin);
	}

	/* Also after setting the direction, with which not every controller writes the value. */
	return gpiod_set_value_cansleep(pins->gpios[pin], on);
}

static int notebook_backlight_set(struct backlight_device *backlight, bool on,
				  struct notebook_event *event)
{
	int ret;

	/* Its PWM starts when the call does, and stops when the call ends. */
	event->time = ktime_get_boottime();
	ret = on ? backlight_enable(backlight) : backlight_disable(backlight);
	if (!on)
		event->time = ktime_get_boottime();
	event->observed &= !ret && backlight->props.brightness;

	return ret;
}

static int notebook_pin_set(struct notebook_pins *pins, enum notebook_pin pin, unsigned int level,
			    struct notebook_event *event)
{
	struct notebook_rail *rail = notebook_pin_rail(pins, pin);
	int ret;

	if (rail)
		return level ? notebook_rail_enable(rail, event) :
			       notebook_rail_disable(rail, event);

	event->observed = !(pins->unknown & BIT(pin)) && test_bit(pin, &pins->on) != !!level;
	event->observed &= !(pin == PIN_LED_EN && pins->backlight_lacks_enable);
	if (pin == PIN_LED_EN && pins->backlight)
		return notebook_backlight_set(pins->backlight, level, event);

	if (pin == PIN_PWM)
		ret = notebook_pwm_set(pins, level);
	else
		ret = notebook_gpio_set(pins, pin, level);
	event->time = ktime_get_boottime();
	event->observed &= !ret;

	return ret;
}

/* @level is the brightness for the PWM, and otherwise anything but 0. */
int notebook_pin_on(struct notebook_pins *pins, enum notebook_pin pin, unsigned int level,
		    struct notebook_event *event)
{
	bool is_rail = notebook_pin_rail(pins, pin);
	int ret = notebook_pin_set(pins, pin, level, event);

	/* A write that failed may still have arrived. */
	__assign_bit(pin, &pins->on, !ret || !is_rail);
	__assign_bit(pin, &pins->unknown, ret && !is_rail);
	if (ret)
		dev_err(pins->dev, "cannot switch %s on: %pe\n", notebook_pin_name(pin),
			ERR_PTR(ret));

	return ret;
}

/* Tries again at once, so that a glitch on a bus does not upset the order. */
int notebook_pin_off(struct notebook_pins *pins, enum notebook_pin pin,
		     struct notebook_event *event)
{
	int tries = OFF_TRIES;
	int ret;

	do {
		ret = notebook_pin_set(pins, pin, 0, event);
	} while (ret && --tries);

	__assign_bit(pin, &pins->on, ret);
	__assign_bit(pin, &pins->unknown, ret && !notebook_pin_rail(pins, pin));
	if (ret)
		dev_err(pins->dev, "cannot switch %s off: %pe\n", notebook_pin_name(pin),
			ERR_PTR(ret));

	return ret;
}
