/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _NOTEBOOK_PINS_H_
#define _NOTEBOOK_PINS_H_

#include "../board/notebook_board.h"

/**
 * enum notebook_output - what the driver knows of one of its pins
 * @OUTPUT_NONE: the pin is hard-wired
 * @OUTPUT_UNDRIVEN: it is taken to be off, but has yet to be written
 * @OUTPUT_OFF: it is off
 * @OUTPUT_ON: it is on
 * @OUTPUT_UNKNOWN: it may be on, as a write has failed or it cannot be read
 */
enum notebook_output {
	OUTPUT_NONE,
	OUTPUT_UNDRIVEN,
	OUTPUT_OFF,
	OUTPUT_ON,
	OUTPUT_UNKNOWN,
};

struct notebook_measure;
struct notebook_pins;

struct notebook_pins *notebook_pins_create(const struct notebook_board *board,
					   struct notebook_measure *measure, struct mutex *lock);

int notebook_switch_on(struct notebook_pins *pins, enum notebook_pin pin);
bool notebook_switch_off(struct notebook_pins *pins, enum notebook_pin pin, bool video);
int notebook_start_pwm(struct notebook_pins *pins, unsigned int level);
void notebook_dim(struct notebook_pins *pins, unsigned int level);
void notebook_pins_found(struct notebook_pins *pins, enum notebook_pin pin,
			 enum notebook_output output);
void notebook_pins_set_asleep(struct notebook_pins *pins, bool asleep);

bool notebook_pins_are_asleep(const struct notebook_pins *pins);
enum notebook_output notebook_pin_output(const struct notebook_pins *pins, enum notebook_pin pin);
bool notebook_light_has(const struct notebook_pins *pins, enum notebook_output output);
bool notebook_light_is_left_on(const struct notebook_pins *pins);
ktime_t notebook_edge_time(const struct notebook_pins *pins, enum notebook_pin pin);
int notebook_pins_take_error(struct notebook_pins *pins);

#endif /* _NOTEBOOK_PINS_H_ */
