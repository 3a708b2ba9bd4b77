// SPDX-License-Identifier: GPL-2.0-only
/* Switches each of the panel's inputs, whatever it is made of, and remembers its last edge. */

#include <linux/backlight.h>

#include "notebook_gpio.h"
#include "notebook_measure.h"
#include "notebook_pins.h"
#include "notebook_pwm.h"
#include "notebook_rail.h"

#define TRIES	3

/**
 * struct notebook_pins - the state of the panel's inputs
 * @board: what each is wired to
 * @measure: is told of each edge
 * @output: what is known of each
 * @edge_time: when each last moved, or 0
 * @asleep: the panel is suspended, so its switches' controllers may be too
 * @error: that of the last write to fail, until notebook_pins_take_error()
 *
 * The panel's lock protects it.
 */
struct notebook_pins {
	const struct notebook_board *board;
	struct notebook_measure *measure;
	enum notebook_output output[NOTEBOOK_NUM_PINS];
	ktime_t edge_time[NOTEBOOK_NUM_PINS];
	bool asleep;
	int error;
};

/**
 * notebook_pins_create() - start with no pin written
 * @board: what each is wired to
 * @measure: is to be told of each edge
 *
 * Context: Probe, which needs no lock.
 * Return: the pins, or NULL if there is no memory.
 */
struct notebook_pins *notebook_pins_create(const struct notebook_board *board,
					   struct notebook_measure *measure)
{
	struct notebook_pins *pins = devm_kzalloc(board->dev, sizeof(*pins), GFP_KERNEL);

	if (!pins)
		return NULL;

	pins->board = board;
	pins->measure = measure;

	/* A supply counts as off while the driver has no enable count on it. */
	for (unsigned int pin = 0; pin < NOTEBOOK_NUM_PINS; pin++)
		if (notebook_switches(board, pin))
			pins->output[pin] = board->supplies[pin].rail ? OUTPUT_OFF :
									OUTPUT_UNDRIVEN;

	return pins;
}

/*
 * @value is 0 for off, and for on 1 or the PWM's level. A write that fails is
 * tried again at once, so that a glitch on a bus does not upset the order.
 */
static int notebook_write(struct notebook_pins *pins, enum notebook_pin pin, unsigned int value,
			  bool expect_edge)
{
	const struct notebook_board *board = pins->board;
	int tries = TRIES;
	int ret;

	do {
		if (board->supplies[pin].rail)
			ret = notebook_rail_switch(board->supplies[pin].rail, value, expect_edge);
		else if (board->gpios[pin])
			ret = notebook_gpios_set(board->gpios[pin], value);
		else if (pin == PIN_PWM)
			ret = notebook_pwm_set(board->pwm, value, pins->asleep);
		else if (value)
			ret = backlight_enable(board->kept.device);
		else
			ret = backlight_disable(board->kept.device);
	} while (ret && --tries);

	return ret;
}

static int notebook_raise(struct notebook_pins *pins, enum notebook_pin pin, unsigned int value,
			  bool expect_edge)
{
	const struct notebook_supply *supply = &pins->board->supplies[pin];
	enum notebook_output before = pins->output[pin];
	ktime_t called = ktime_get(), edge;
	int ret = 0;

	if (before == OUTPUT_NONE || before == OUTPUT_ON)
		return 0;

	/* A supply that has refused to go off still has our enable count. */
	if (!supply->rail || before == OUTPUT_OFF)
		ret = notebook_write(pins, pin, value, expect_edge);

	/* The regulator core has waited for some of the ramp already, so the edge was earlier. */
	edge = ktime_sub_us(ktime_get(), min(supply->startup_us, NOTEBOOK_RAMP_US));
	pins->edge_time[pin] = max(edge, called);

	/* A GPIO expander that is asleep reports success and switches later. */
	notebook_measure_pin(pins->measure, pin, true, called, pins->edge_time[pin],
			     !ret && before == OUTPUT_OFF && expect_edge && !pins->asleep);

	if (!ret) {
		pins->output[pin] = OUTPUT_ON;
		return 0;
	}

	/* A write that failed may still have arrived, but it has taken no count on a supply. */
	pins->output[pin] = supply->rail ? OUTPUT_OFF : OUTPUT_UNKNOWN;
	pins->error = ret;
	dev_err(pins->board->dev, "cannot switch %s on: %pe\n", notebook_pin_names[pin],
		ERR_PTR(ret));

	return ret;
}

/**
 * notebook_switch_on() - switch a pin on, unless it is on or hard-wired
 * @pins: the pins
 * @pin: any but the PWM, which needs a level
 *
 * Context: The caller holds the panel's lock.
 * Return: 0, or an error that has been reported.
 */
int notebook_switch_on(struct notebook_pins *pins, enum notebook_pin pin)
{
	return notebook_raise(pins, pin, 1, true);
}

/**
 * notebook_start_pwm() - start the PWM, unless it runs or is hard-wired
 * @pins: the pins
 * @level: the brightness, from 1
 *
 * Context: The caller holds the panel's lock.
 * Return: 0, or an error that has been reported.
 */
int notebook_start_pwm(struct notebook_pins *pins, unsigned int level)
{
	return notebook_raise(pins, PIN_PWM, level, true);
}

/**
 * notebook_dim() - change the brightness of a lit panel
 * @pins: the pins; nothing happens if the PWM is hard-wired
 * @level: the brightness, from 1; if the write fails, that is reported
 *
 * Context: The caller holds the panel's lock.
 */
void notebook_dim(struct notebook_pins *pins, unsigned int level)
{
	int ret;

	if (!pins->board->pwm || notebook_pwm_has_level(pins->board->pwm, level))
		return;

	ret = notebook_write(pins, PIN_PWM, level, false);
	if (ret) {
		pins->error = ret;
		dev_err(pins->board->dev, "cannot change the PWM's duty: %pe\n", ERR_PTR(ret));
	}
}

/**
 * notebook_switch_off() - switch a pin off, unless it is off or hard-wired
 * @pins: the pins
 * @pin: the pin; if the write fails, that is reported and the pin is unknown
 * @video: the video is running
 *
 * Context: The caller holds the panel's lock.
 * Return: whether the pin may have been on.
 */
bool notebook_switch_off(struct notebook_pins *pins, enum notebook_pin pin, bool video)
{
	enum notebook_output before = pins->output[pin];
	ktime_t called = ktime_get();
	int ret;

	if (before == OUTPUT_NONE || before == OUTPUT_OFF)
		return false;

	ret = notebook_write(pins, pin, 0, true);

	/*
	 * A write that reports an error may still have lowered the pin, so the delays
	 * start from it. A retry that fails after the video has ended starts none,
	 * because waiting for them would keep VDD up for too long.
	 */
	if (before == OUTPUT_ON || (before == OUTPUT_UNKNOWN && (!ret || video))) {
		pins->edge_time[pin] = ktime_get();
		notebook_measure_pin(pins->measure, pin, false, called, pins->edge_time[pin],
				     !ret && before == OUTPUT_ON && !pins->asleep);
	}

	pins->output[pin] = ret ? OUTPUT_UNKNOWN : OUTPUT_OFF;
	if (ret) {
		pins->error = ret;
		dev_err(pins->board->dev, "cannot switch %s off: %pe\n", notebook_pin_names[pin],
			ERR_PTR(ret));
	}

	return true;
}

/**
 * notebook_pins_found() - take over a pin as the bootloader has left it
 * @pins: the pins
 * @pin: the pin; nothing happens if it is hard-wired
 * @output: OUTPUT_ON, or OUTPUT_UNKNOWN if it may be on
 *
 * A supply that is on gets the driver's enable count. No other pin is written.
 *
 * Context: The caller holds the panel's lock.
 */
void notebook_pins_found(struct notebook_pins *pins, enum notebook_pin pin,
			 enum notebook_output output)
{
	if (pins->board->supplies[pin].rail) {
		notebook_raise(pins, pin, 1, false);
	} else if (pins->output[pin] != OUTPUT_NONE) {
		pins->output[pin] = output;
		notebook_measure_pin(pins->measure, pin, true, ktime_get(), ktime_get(), false);
	}
}

/**
 * notebook_pins_set_asleep() - follow the panel into suspend, or out of it
 * @pins: the pins; the light is off
 * @asleep: the panel is suspended from now on
 *
 * A dark PWM may run at zero duty, but not in suspend, so it is written again.
 *
 * Context: The caller holds the panel's lock.
 */
void notebook_pins_set_asleep(struct notebook_pins *pins, bool asleep)
{
	int ret;

	pins->asleep = asleep;
	if (pins->output[PIN_PWM] != OUTPUT_OFF)
		return;

	ret = notebook_write(pins, PIN_PWM, 0, false);
	if (ret) {
		pins->output[PIN_PWM] = OUTPUT_UNKNOWN;
		dev_err(pins->board->dev, "cannot switch PWM off: %pe\n", ERR_PTR(ret));
	}
}

/**
 * notebook_pins_are_asleep() - tell whether a write may reach its pin only at resume
 * @pins: the pins
 *
 * Context: The caller holds the panel's lock.
 * Return: whether the panel is suspended.
 */
bool notebook_pins_are_asleep(const struct notebook_pins *pins)
{
	return pins->asleep;
}

/**
 * notebook_pin_output() - tell what is known of a pin
 * @pins: the pins
 * @pin: the pin
 *
 * Context: The caller holds the panel's lock.
 * Return: its state, as far as the driver's own writes tell.
 */
enum notebook_output notebook_pin_output(const struct notebook_pins *pins, enum notebook_pin pin)
{
	return pins->output[pin];
}

/**
 * notebook_light_has() - look for a state among the backlight's pins
 * @pins: the pins
 * @output: the state
 *
 * Context: The caller holds the panel's lock.
 * Return: whether VLED, the PWM or LED_EN is in that state.
 */
bool notebook_light_has(const struct notebook_pins *pins, enum notebook_output output)
{
	return pins->output[PIN_VLED] == output || pins->output[PIN_PWM] == output ||
	       pins->output[PIN_LED_EN] == output;
}

/**
 * notebook_edge_time() - tell when a pin last moved
 * @pins: the pins
 * @pin: the pin
 *
 * Context: The caller holds the panel's lock.
 * Return: the time, or 0 if the driver has never switched it.
 */
ktime_t notebook_edge_time(const struct notebook_pins *pins, enum notebook_pin pin)
{
	return pins->edge_time[pin];
}

/**
 * notebook_pins_take_error() - tell whether a write has failed since the last call
 * @pins: the pins
 *
 * Context: The caller holds the panel's lock.
 * Return: the error of the last write that has failed, or 0.
 */
int notebook_pins_take_error(struct notebook_pins *pins)
{
	int error = pins->error;

	pins->error = 0;

	return error;
}
