/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _NOTEBOOK_LEVELS_H_
#define _NOTEBOOK_LEVELS_H_

#include <linux/types.h>

/**
 * struct notebook_levels - a brightness table in the panel's node
 * @np: the node, which holds the entries; NULL if there is no table
 * @max_level: the highest brightness
 * @steps: the levels from one entry to the next
 * @full: the largest entry, which stands for 100%
 * @falling: the entries fall, which stands for an inverter on the board
 * @curved: the entries are not on a straight line
 *
 * It is constant after probe.
 */
struct notebook_levels {
	const struct device_node *np;
	unsigned int max_level;
	u32 steps;
	u32 full;
	bool falling;
	bool curved;
};

struct device;

int notebook_levels_get(struct notebook_levels *levels, struct device *dev);
u32 notebook_levels_to_time(const struct notebook_levels *levels, unsigned int level, u32 period);

#endif /* _NOTEBOOK_LEVELS_H_ */
