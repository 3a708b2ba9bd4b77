/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _NOTEBOOK_BOARD_H_
#define _NOTEBOOK_BOARD_H_

#include <linux/bits.h>

#include "../../notebook_delays.h"
#include "notebook_backlight_node.h"
#include "notebook_describe.h"
#include "notebook_edp.h"
#include "notebook_host.h"
#include "notebook_levels.h"
#include "notebook_supply.h"

/**
 * enum notebook_pin - the panel's inputs, in the order in which they go on
 * @PIN_VDD: the logic supply
 * @PIN_ENABLE: a GPIO of the board's that may switch VDD; it is not on the connector
 * @PIN_SELF_TEST: selects the panel's built-in pattern
 * @PIN_VLED: the LED supply
 * @PIN_PWM: the dimming input
 * @PIN_LED_EN: the LEDs' enable input, or a backlight node that has it and the PWM
 * @NOTEBOOK_NUM_PINS: their number
 */
enum notebook_pin {
	PIN_VDD,
	PIN_ENABLE,
	PIN_SELF_TEST,
	PIN_VLED,
	PIN_PWM,
	PIN_LED_EN,
	NOTEBOOK_NUM_PINS
};

#define VDD_PINS	(BIT(PIN_VDD) | BIT(PIN_ENABLE))
#define LIGHT_PINS	(BIT(PIN_VLED) | BIT(PIN_PWM) | BIT(PIN_LED_EN))

/**
 * struct notebook_stray_input - a reason for VDD to stay on, in the words of its warning
 * @cause: the property, and what is wrong with it
 * @mend: what the user can do
 */
struct notebook_stray_input {
	const char *cause;
	const char *mend;
};

/**
 * struct notebook_board - a panel, and what the devicetree wires to its inputs
 * @dev: the panel's device
 * @desc: the facts that the plain driver has too
 * @full: those that only the full driver reads
 * @switched: a bit for each pin that the driver switches; the others are hard-wired
 * @supplies: those of PIN_VDD and PIN_VLED; the others are empty
 * @gpios: the GPIOs of each pin that has one
 * @pwm: the PWM, or NULL
 * @levels: the brightness levels of @pwm
 * @bl_node: the backlight node that has the PWM and LED_EN, if there is one
 * @vled_left_to_bl_node: only @bl_node switches VLED, as it needs that to go dark
 * @host: what feeds the panel
 * @edp: HPD and AUX
 * @stray_input: why an input may be high while the panel is off, so that VDD must
 *	stay on; or NULL
 *
 * It is constant after probe.
 */
struct notebook_board {
	struct device *dev;
	const struct notebook_desc *desc;
	const struct notebook_full_desc *full;
	unsigned long switched;
	struct notebook_supply supplies[NOTEBOOK_NUM_PINS];
	struct notebook_gpios *gpios[NOTEBOOK_NUM_PINS];
	struct notebook_pwm *pwm;
	struct notebook_levels levels;
	struct notebook_bl_node bl_node;
	bool vled_left_to_bl_node;
	struct notebook_host host;
	struct notebook_edp edp;
	const struct notebook_stray_input *stray_input;
};

#define notebook_switches(board, pin)	(!!((board)->switched & BIT(pin)))
#define notebook_switches_vdd(board)	(!!((board)->switched & VDD_PINS))
#define notebook_switches_light(board)	(!!((board)->switched & LIGHT_PINS))
#define notebook_is_edp(board)		((board)->desc->connector_type == DRM_MODE_CONNECTOR_eDP)

extern const char * const notebook_pin_names[];

void notebook_board_get(struct notebook_board *board, int *error);
int notebook_board_keep_vdd_on(struct notebook_board *board);
void notebook_board_resume(const struct notebook_board *board);
struct notebook_wiring notebook_board_wiring(const struct notebook_board *board);

#endif /* _NOTEBOOK_BOARD_H_ */
