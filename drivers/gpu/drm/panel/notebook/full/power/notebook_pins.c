// SPDX-License-Identifier: GPL-2.0-only
/* Switches each of the panel's inputs, whatever it is made of, and remembers its last edge. */

#include <linux/backlight.h>

#include "../board/notebook_gpio.h"
#include "../board/notebook_pwm.h"
#include "notebook_measure.h"
#include "notebook_pins.h"

#define TRIES	3

/**
 * struct notebook_pins - the state of the panel's inputs
 * @board: what each is wired to
 * @measure: is told of each edge
 * @lock: the panel's lock, which protects the members below and the parts that switch
 * @output: what is known of each
 * @edge_time: when each last moved, or 0
 * @asleep: the panel is suspended, so its switches' controllers may be too
 * @error: that of the last write to fail, until notebook_pins_take_error()
 */
struct notebook_pins {
	const struct notebook_board *board;
	struct notebook_measure *measure;
	struct mutex *lock; /* see above */
	enum notebook_output output[NOTEBOOK_NUM_PINS];
	ktime_t edge_time[NOTEBOOK_NUM_PINS];
	bool asleep;
	int error;
};

struct notebook_pins *notebook_pins_create(const struct notebook_board *board,
					   struct notebook_measure *measure, struct mutex *lock)
{
	struct notebook_pins *pins = devm_kzalloc(board->dev, sizeof(*pins), GFP_KERNEL);

	if (!pins)
		return NULL;

	pins->board = board;
	pins->measure = measure;
	pins->lock = lock;

	/* A supply counts as off while the driver has no enable count on it. */
	for (unsigned int pin = 0; pin < NOTEBOOK_NUM_PINS; pin++)
		if (notebook_switches(board, pin))
			pins->output[pin] = board->supplies[pin].regulator ? OUTPUT_OFF :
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

	lockdep_assert_held(pins->lock);

	do {
		if (board->supplies[pin].regulator)
			ret = notebook_supply_switch(&board->supplies[pin], value, expect_edge);
		else if (board->gpios[pin])
			ret = notebook_gpios_set(board->gpios[pin], value);
		else if (pin == PIN_PWM)
			ret = notebook_pwm_set(board->pwm, value, pins->asleep);
		else if (value)
			ret = backlight_enable(board->bl_node.device);
		else
			ret = backlight_disable(board->bl_node.device);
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
	if (!supply->regulator || before == OUTPUT_OFF)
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
	pins->output[pin] = supply->regulator ? OUTPUT_OFF : OUTPUT_UNKNOWN;
	pins->error = ret;
	dev_err(pins->board->dev, "cannot switch %s on: %pe\n", notebook_pin_names[pin],
		ERR_PTR(ret));

	return ret;
}

/*
 * Does nothing if the pin is on or hard-wired. The PWM needs a level, so it has its
 * own function.
 */
int notebook_switch_on(struct notebook_pins *pins, enum notebook_pin pin)
{
	return notebook_raise(pins, pin, 1, true);
}

int notebook_start_pwm(struct notebook_pins *pins, unsigned int level)
{
	return notebook_raise(pins, PIN_PWM, level, true);
}

/* Changes the brightness of a lit panel. */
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

/* Returns whether the pin may have been on. If the write fails, the pin is unknown. */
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

/*
 * Takes a pin over as the bootloader has left it. A supply that is on gets the
 * driver's enable count, and no other pin is written.
 */
void notebook_pins_found(struct notebook_pins *pins, enum notebook_pin pin,
			 enum notebook_output output)
{
	if (pins->board->supplies[pin].regulator) {
		notebook_raise(pins, pin, 1, false);
	} else if (pins->output[pin] != OUTPUT_NONE) {
		pins->output[pin] = output;
		notebook_measure_pin(pins->measure, pin, true, ktime_get(), ktime_get(), false);
	}
}

/* A dark PWM may run at zero duty, but not in suspend, so it is written again. */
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

bool notebook_pins_are_asleep(const struct notebook_pins *pins)
{
	return pins->asleep;
}

enum notebook_output notebook_pin_output(const struct notebook_pins *pins, enum notebook_pin pin)
{
	return pins->output[pin];
}

/* Tells whether VLED, the PWM or LED_EN is in that state. */
bool notebook_light_has(const struct notebook_pins *pins, enum notebook_output output)
{
	return pins->output[PIN_VLED] == output || pins->output[PIN_PWM] == output ||
	       pins->output[PIN_LED_EN] == output;
}

/* Tells whether a backlight pin is on, or may be and has yet to be written. */
bool notebook_light_is_left_on(const struct notebook_pins *pins)
{
	for (unsigned int pin = PIN_VLED; pin <= PIN_LED_EN; pin++)
		if (pins->output[pin] == OUTPUT_ON ||
		    (pins->output[pin] == OUTPUT_UNKNOWN && !pins->edge_time[pin]))
			return true;

	return false;
}

/* Returns 0 if the driver has never switched the pin. */
ktime_t notebook_edge_time(const struct notebook_pins *pins, enum notebook_pin pin)
{
	return pins->edge_time[pin];
}

/* Returns the error of the last write that has failed since the last call, or 0. */
int notebook_pins_take_error(struct notebook_pins *pins)
{
	int error = pins->error;

	pins->error = 0;

	return error;
}
