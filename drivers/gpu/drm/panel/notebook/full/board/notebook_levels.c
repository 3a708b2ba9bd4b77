// SPDX-License-Identifier: GPL-2.0-only
/* A brightness table in the panel's node, with the meaning that it has for pwm-backlight. */

#include <linux/device.h>
#include <linux/math64.h>
#include <linux/of.h>

#include "notebook_levels.h"

#define MAX_ENTRIES		4096
#define MAX_LEVEL		65535
#define MAX_LEVEL_WITHOUT_TABLE	255

static s64 notebook_levels_entry(const struct device_node *np, unsigned int index)
{
	u32 value = 0;

	of_property_read_u32_index(np, "brightness-levels", index, &value);

	return value;
}

/*
 * Returns for how many ns of the period the input is high, which may be less than the
 * panel allows.
 */
u32 notebook_levels_to_time(const struct notebook_levels *levels, unsigned int level, u32 period)
{
	s64 from = notebook_levels_entry(levels->np, level / levels->steps);
	s64 to = notebook_levels_entry(levels->np, level / levels->steps + 1);
	u32 value = from + div_s64((to - from) * (level % levels->steps), levels->steps);

	if (levels->falling)
		value = levels->full - value;

	return mul_u64_u32_div(period, value, levels->full);
}

/* Without a table, this sets only max_level. */
int notebook_levels_get(struct notebook_levels *levels, struct device *dev)
{
	const struct device_node *np = dev->of_node;
	int count = of_property_count_u32_elems(np, "brightness-levels");
	s64 first, rise;

	levels->max_level = MAX_LEVEL_WITHOUT_TABLE;

	if (!of_property_present(np, "brightness-levels"))
		return 0;

	levels->np = np;
	of_property_read_u32(np, "num-interpolated-steps", &levels->steps);
	levels->steps = max(levels->steps, 1U);
	if (count < 2 || count > MAX_ENTRIES)
		return dev_err_probe(dev, -EINVAL,
				     "brightness-levels: there are %d whole cells, allowed is 2-%u\n",
				     max(count, 0), MAX_ENTRIES);
	if (levels->steps > MAX_LEVEL / (count - 1))
		return dev_err_probe(dev, -EINVAL,
				     "num-interpolated-steps: the value is %u, allowed is 0-%u for this table\n",
				     levels->steps, MAX_LEVEL / (count - 1));

	first = notebook_levels_entry(np, 0);
	rise = notebook_levels_entry(np, count - 1) - first;
	for (int i = 0; i < count; i++) {
		s64 value = notebook_levels_entry(np, i);
		s64 straight = first + div_s64(rise * i, count - 1);

		levels->full = max_t(u32, levels->full, value);
		/* An entry that is over 5% off the line makes a curve, as in pwm-backlight. */
		levels->curved |= 20 * abs(value - straight) > abs(rise);
	}
	if (!levels->full)
		return dev_err_probe(dev, -EINVAL,
				     "brightness-levels: every value is 0, and one must be more\n");

	levels->falling = rise < 0;
	levels->max_level = (count - 1) * levels->steps;

	return 0;
}
