// SPDX-License-Identifier: GPL-2.0-only
/* Takes over what the bootloader left on: a lit panel without an edge, the rest in order. */

#include <linux/gpio/consumer.h>
#include <linux/gpio/driver.h>
#include <linux/math64.h>

#include "notebook.h"

/* The level nearest to what is running, perhaps at another period, or an error. */
static int notebook_read_pwm_level(struct notebook_pins *pins)
{
	u32 min_duty = notebook_pwm_min_duty(pins->desc, pins->pwm.period) * 1000;
	struct pwm_state state = { };
	u64 high_time, duty;
	int ret;

	ret = pwm_get_state_hw(pins->pwm.device, &state);
	high_time = notebook_pwm_high_time(&pins->pwm, &state);
	if (ret || !state.enabled || !high_time)
		return ret;

	duty = max_t(u64, mul_u64_u64_div_u64(high_time, 100000, state.period), min_duty);

	return 1 + DIV_ROUND_CLOSEST_ULL((duty - min_duty) * (NOTEBOOK_MAX_LEVEL - 1),
					 100000 - min_duty);
}

/* An input that reads high may be floating. The core warns if the direction cannot be asked. */
static int notebook_read_gpio(struct gpio_desc *gpio)
{
	int value = gpiod_get_value_cansleep(gpio);

	if (value > 0 && gpiod_to_chip(gpio)->get_direction && gpiod_get_direction(gpio))
		return -ENODATA;

	return value;
}

/* Returns more than 0 if the pin is on, 0 if it reads as off, and an error if it cannot be read. */
static int notebook_read_pin(struct notebook_pins *pins, enum notebook_pin pin)
{
	if (notebook_pin_rail(pins, pin))
		return regulator_is_enabled(notebook_pin_rail(pins, pin)->regulator);
	if (pins->gpios[pin])
		return notebook_read_gpio(pins->gpios[pin]);
	if (pin == PIN_PWM)
		return notebook_read_pwm_level(pins);

	return backlight_get_brightness(pins->backlight);
}

/* Switch on pins that are on already: a rail needs our count, and a GPIO may be undriven. */
static int notebook_claim_pins(struct notebook_pins *pins, unsigned long mask)
{
	struct notebook_event event;
	unsigned int pin;
	int ret = 0;

	for_each_set_bit(pin, &mask, NOTEBOOK_NUM_PINS)
		ret = notebook_pin_on(pins, pin, 1, &event) ?: ret;

	return ret;
}

int notebook_adopt(struct notebook_panel *nb)
{
	const unsigned long rails = BIT(PIN_VDD) | BIT(PIN_VLED);
	struct notebook_pins *pins = &nb->pins;
	unsigned long power = pins->wired & NOTEBOOK_POWER_PINS;
	unsigned long light = pins->wired & NOTEBOOK_LIGHT_PINS;
	unsigned long on = 0, unreadable = 0, maybe_on = 0;
	unsigned int pin, level = 0;

	guard(mutex)(&nb->lock);

	for_each_set_bit(pin, &pins->wired, NOTEBOOK_NUM_PINS) {
		int value = notebook_read_pin(pins, pin);

		__assign_bit(pin, &on, value > 0);
		__assign_bit(pin, &unreadable, value < 0);
		/* Some pads read as 0 whatever they drive. */
		__assign_bit(pin, &maybe_on, value || pins->gpios[pin]);
		if (pin == PIN_PWM && value > 0)
			level = value;
	}

	if (!on)
		return 0;

	/* With anything on, the video may be running. */
	nb->video = true;
	pins->on = on & ~rails;
	pins->unknown &= ~on;
	nb->adopted = on & (light ?: power) && !((power | light) & ~(on | unreadable));
	/* VLED may be on for another consumer, so it says nothing about an unreadable VDD. */
	nb->adopted &= !(unreadable & power) || on & light & ~rails;
	nb->adopted &= !(on & BIT(PIN_SELF_TEST));

	if (nb->adopted) {
		pins->on |= light & ~rails;
		nb->powered = true;
		nb->level = level ?: max(nb->level, 1U);
		/* The first update applies a PWM that could be read, and leaves another alone. */
		pins->pwm.level = level ? 0 : nb->level;

		return notebook_claim_pins(pins, power | (light & rails));
	}

	/* An eDP panel may wait for its video for any time, so it needs no power cycle. */
	if (nb->desc->connector_type == DRM_MODE_CONNECTOR_eDP && (on & power) == power &&
	    !(on & BIT(PIN_SELF_TEST))) {
		nb->powered = true;
		nb->keep_vdd_until = ktime_add_ms(ktime_get_boottime(), NOTEBOOK_AUX_LINGER_MS);
	}

	/* If the panel may be lit or powered, every pin that may be on goes off in its turn. */
	pins->on |= maybe_on & power & ~rails;
	if (!(light & ~maybe_on))
		pins->on |= light & ~rails;

	return notebook_claim_pins(pins, on & rails);
}
