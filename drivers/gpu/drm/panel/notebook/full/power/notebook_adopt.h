/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _NOTEBOOK_ADOPT_H_
#define _NOTEBOOK_ADOPT_H_

#include <linux/types.h>

struct device;
struct notebook_board;
struct notebook_pins;

/**
 * enum notebook_found - how the bootloader has left the panel
 * @FOUND_OFF: nothing is on
 * @FOUND_HALF_ON: some inputs are on, and must go off in order
 * @FOUND_HALF_ON_POWERED: likewise, but VDD is on and can stay so
 * @FOUND_LIT: it shows a picture
 */
enum notebook_found {
	FOUND_OFF,
	FOUND_HALF_ON,
	FOUND_HALF_ON_POWERED,
	FOUND_LIT,
};

enum notebook_found notebook_adopt(const struct notebook_board *board, struct notebook_pins *pins,
				   unsigned int *level);
bool notebook_adopt_is_in_use(struct device *panel);
bool notebook_adopt_survives_sleep(struct device *panel);

#endif /* _NOTEBOOK_ADOPT_H_ */
