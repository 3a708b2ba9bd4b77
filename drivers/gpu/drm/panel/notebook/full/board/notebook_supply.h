/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _NOTEBOOK_SUPPLY_H_
#define _NOTEBOOK_SUPPLY_H_

#include <linux/ktime.h>

struct device;
struct device_node;
struct notebook_range;

/**
 * struct notebook_supply - what the devicetree says of VDD or VLED
 * @label: what messages call the supply
 * @regulator: the regulator that has the switch, or NULL if there is no supply
 * @watch: what the regulator core has told of it, or NULL if there is no supply
 * @always_on: the supply has no switch, or must never be switched off
 * @boot_on: the next kernel switches it on as soon as it starts
 * @out_of_range: its voltage is below the panel's operating range
 * @startup_us: how long the regulator core waits after it has switched it on
 * @off_on_delay_us: the off time that the regulator core keeps by itself
 *
 * It is constant after probe.
 */
struct notebook_supply {
	const char *label;
	struct regulator *regulator;
	struct notebook_watch *watch;
	bool always_on;
	bool boot_on;
	bool out_of_range;
	u32 startup_us;
	u32 off_on_delay_us;
};

int notebook_supply_get(struct notebook_supply *supply, struct device *dev,
			struct device_node *consumer, const char *name,
			const struct notebook_range *limits);
bool notebook_supply_is_signal(const struct device_node *consumer, const struct device_node *panel);
int notebook_supply_switch(const struct notebook_supply *supply, bool on, bool expect_edge);
bool notebook_supply_is_shared(const struct notebook_supply *supply);
ktime_t notebook_supply_off_since(const struct notebook_supply *supply);

#endif /* _NOTEBOOK_SUPPLY_H_ */
