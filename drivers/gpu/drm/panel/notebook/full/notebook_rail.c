// SPDX-License-Identifier: GPL-2.0-only
/* Switches a regulator, and watches when its rail really rises and falls, whoever switches it. */

#include <linux/device.h>
#include <linux/regulator/consumer.h>

#include "notebook_rail.h"

#define SWITCH_EVENTS	(REGULATOR_EVENT_ENABLE | REGULATOR_EVENT_DISABLE)

/**
 * struct notebook_rail - what the regulator core has told of a supply
 * @regulator: the supply
 * @notifier: gets the core's events
 * @in_our_call: this driver is switching the supply just now
 * @events: the events since this driver's last call began
 * @off_since: when the rail fell, or 0 if it has risen since
 * @shared: something else has switched the rail, holds it on, or has its GPIO
 *
 * The notifier runs in other consumers' calls too, without the panel's lock. So
 * the members that it uses are atomic, or are read and written once.
 */
struct notebook_rail {
	struct regulator *regulator;
	struct notifier_block notifier;
	bool in_our_call;
	atomic_t events;
	atomic64_t off_since;
	bool shared;
};

static int notebook_rail_event(struct notifier_block *notifier, unsigned long event, void *data)
{
	struct notebook_rail *rail = container_of(notifier, struct notebook_rail, notifier);

	atomic_or(event, &rail->events);
	if (event & SWITCH_EVENTS && !READ_ONCE(rail->in_our_call))
		WRITE_ONCE(rail->shared, true);
	if (event & REGULATOR_EVENT_ENABLE)
		atomic64_set(&rail->off_since, 0);
	if (event & REGULATOR_EVENT_DISABLE)
		atomic64_set(&rail->off_since, ktime_get());

	return NOTIFY_OK;
}

struct notebook_rail *notebook_rail_create(struct device *dev, struct regulator *regulator,
					   bool shared)
{
	struct notebook_rail *rail = devm_kzalloc(dev, sizeof(*rail), GFP_KERNEL);
	int ret;

	if (!rail)
		return ERR_PTR(-ENOMEM);

	rail->regulator = regulator;
	rail->shared = shared;
	/* The notifier is first in the chain, so that it sees an attempt that another one stops. */
	rail->notifier.priority = INT_MAX;
	rail->notifier.notifier_call = notebook_rail_event;
	ret = devm_regulator_register_notifier(regulator, &rail->notifier);

	return ret ? ERR_PTR(ret) : rail;
}

/**
 * notebook_rail_switch() - take or drop the driver's enable count
 * @rail: the supply
 * @on: take the count
 * @expect_edge: the rail should move, so it is shared if it does not
 *
 * Return: 0 if the count has changed, or else the regulator's error.
 */
int notebook_rail_switch(struct notebook_rail *rail, bool on, bool expect_edge)
{
	int events, ret;

	atomic_set(&rail->events, 0);
	WRITE_ONCE(rail->in_our_call, true);
	ret = on ? regulator_enable(rail->regulator) : regulator_disable(rail->regulator);
	WRITE_ONCE(rail->in_our_call, false);
	events = atomic_read(&rail->events);

	if (!ret && expect_edge && !(events & SWITCH_EVENTS))
		WRITE_ONCE(rail->shared, true);

	/*
	 * regulator_disable() also fails when it has dropped our count and then cannot
	 * switch a parent supply off. Calling it again would be an unbalanced disable.
	 */
	if (!on && (events & REGULATOR_EVENT_DISABLE || !(events & REGULATOR_EVENT_PRE_DISABLE)))
		return 0;

	return ret;
}

/* Tells whether something else switches the supply or keeps it on, so that its edges are unsure. */
bool notebook_rail_is_shared(const struct notebook_rail *rail)
{
	return rail && READ_ONCE(rail->shared);
}

/* Returns 0 if the supply has risen since, or was never seen to fall. */
ktime_t notebook_rail_off_since(const struct notebook_rail *rail)
{
	return atomic64_read(&rail->off_since);
}
