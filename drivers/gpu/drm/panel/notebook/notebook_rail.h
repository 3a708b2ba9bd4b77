/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _NOTEBOOK_RAIL_H_
#define _NOTEBOOK_RAIL_H_

#include <linux/atomic.h>
#include <linux/ktime.h>
#include <linux/notifier.h>

struct device;
struct notebook_supply_limits;
struct regulator;

/**
 * struct notebook_rail - a supply input
 * @regulator: the supply, or NULL
 * @declared_ramp_us: how long the regulator core waits after switching it on
 * @notifier: sets @stopping and @dropped
 * @stopping: whether the core has begun to switch it off, and not succeeded
 * @dropped: when its last consumer let go, who may be someone else, or 0 if it
 *	has been enabled since. regulator_is_enabled() cannot tell that of a
 *	regulator whose switch is in its parent.
 */
struct notebook_rail {
	struct regulator *regulator;
	u32 declared_ramp_us;
	struct notifier_block notifier;
	bool stopping;
	atomic64_t dropped;
};

int notebook_rail_get(struct notebook_rail *rail, struct device *dev, const char *name,
		      const struct notebook_supply_limits *limits);
int notebook_rail_enable(struct notebook_rail *rail, ktime_t *switched);
int notebook_rail_disable(struct notebook_rail *rail);

#endif /* _NOTEBOOK_RAIL_H_ */
