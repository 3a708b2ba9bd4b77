// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds the regulator of VDD or VLED, checks its voltage and switches it. It reads
 * the regulators' nodes for what the consumer interface does not tell, and watches
 * when the supply really rises and falls, whoever switches it.
 */

#include <linux/device.h>
#include <linux/of.h>
#include <linux/regulator/consumer.h>

#include "../../notebook_panels.h"
#include "notebook_node.h"
#include "notebook_supply.h"

/* Few LED drivers run on less, so a backlight's supply below this is a logic rail. */
#define NOTEBOOK_MIN_VLED_UV	6000000

/* This ends the search in a devicetree whose supplies form a loop. */
#define MAX_SUPPLY_DEPTH	16

#define SWITCH_EVENTS	(REGULATOR_EVENT_ENABLE | REGULATOR_EVENT_DISABLE)

/**
 * struct notebook_watch - what the regulator core has told of a supply
 * @notifier: gets the core's events
 * @in_our_call: this driver is switching the supply just now
 * @events: the events since this driver's last call began
 * @off_since: when the supply fell, or 0 if it has risen since
 * @shared: something else has switched the supply, keeps it on, or has its GPIO
 *
 * The notifier runs in other consumers' calls too, without the panel's lock. So
 * the members that it uses are atomic, or are read and written once.
 */
struct notebook_watch {
	struct notifier_block notifier;
	bool in_our_call;
	atomic_t events;
	atomic64_t off_since;
	bool shared;
};

static int notebook_supply_event(struct notifier_block *notifier, unsigned long event, void *data)
{
	struct notebook_watch *watch = container_of(notifier, struct notebook_watch, notifier);

	atomic_or(event, &watch->events);
	if (event & SWITCH_EVENTS && !READ_ONCE(watch->in_our_call))
		WRITE_ONCE(watch->shared, true);
	if (event & REGULATOR_EVENT_ENABLE)
		atomic64_set(&watch->off_since, 0);
	if (event & REGULATOR_EVENT_DISABLE)
		atomic64_set(&watch->off_since, ktime_get());

	return NOTIFY_OK;
}

static int notebook_supply_watch(struct notebook_supply *supply, struct device *dev, bool shared)
{
	struct notebook_watch *watch = devm_kzalloc(dev, sizeof(*watch), GFP_KERNEL);

	if (!watch)
		return -ENOMEM;

	watch->shared = shared;
	/* The notifier is first in the chain, so that it sees an attempt that another one stops. */
	watch->notifier.priority = INT_MAX;
	watch->notifier.notifier_call = notebook_supply_event;
	supply->watch = watch;

	return devm_regulator_register_notifier(supply->regulator, &watch->notifier);
}

/**
 * notebook_supply_switch() - take or drop the driver's enable count
 * @supply: the supply
 * @on: take the count
 * @expect_edge: the supply should move, so it is shared if it does not
 *
 * Return: 0 if the count has changed, or else the regulator's error.
 */
int notebook_supply_switch(const struct notebook_supply *supply, bool on, bool expect_edge)
{
	struct notebook_watch *watch = supply->watch;
	int events, ret;

	atomic_set(&watch->events, 0);
	WRITE_ONCE(watch->in_our_call, true);
	ret = on ? regulator_enable(supply->regulator) : regulator_disable(supply->regulator);
	WRITE_ONCE(watch->in_our_call, false);
	events = atomic_read(&watch->events);

	if (!ret && expect_edge && !(events & SWITCH_EVENTS))
		WRITE_ONCE(watch->shared, true);

	/*
	 * regulator_disable() also fails when it has dropped our count and then cannot
	 * switch a parent supply off. Calling it again would be an unbalanced disable.
	 */
	if (!on && (events & REGULATOR_EVENT_DISABLE || !(events & REGULATOR_EVENT_PRE_DISABLE)))
		return 0;

	return ret;
}

/* Tells whether something else switches the supply or keeps it on, so that its edges are unsure. */
bool notebook_supply_is_shared(const struct notebook_supply *supply)
{
	return supply->watch && READ_ONCE(supply->watch->shared);
}

/* Returns 0 if the supply has risen since, or was never seen to fall. */
ktime_t notebook_supply_off_since(const struct notebook_supply *supply)
{
	return atomic64_read(&supply->watch->off_since);
}

static bool notebook_supply_has_no_switch(const struct device_node *np)
{
	return of_device_is_compatible(np, "regulator-fixed") && !notebook_has_gpio(np, "");
}

static bool notebook_supply_read_gpio(const struct device_node *np, struct of_phandle_args *gpio)
{
	if (!of_device_is_compatible(np, "regulator-fixed") || !of_device_is_available(np) ||
	    (of_parse_phandle_with_args(np, "gpios", "#gpio-cells", 0, gpio) &&
	     of_parse_phandle_with_args(np, "gpio", "#gpio-cells", 0, gpio)))
		return false;

	of_node_put(gpio->np);

	return gpio->args_count;
}

/*
 * Two fixed regulators may have the same GPIO. The regulator core then reports
 * that one is switched off even while the other keeps that GPIO on.
 */
static bool notebook_supply_shares_gpio(const struct device_node *np)
{
	struct of_phandle_args own, gpio;
	struct device_node *other;
	bool shared = false;

	if (!notebook_supply_read_gpio(np, &own))
		return false;

	/* The last cell holds the flags. */
	for_each_compatible_node(other, NULL, "regulator-fixed")
		shared |= other != np && notebook_supply_read_gpio(other, &gpio) &&
			  gpio.np == own.np &&
			  !memcmp(gpio.args, own.args, max(own.args_count - 1, 1) * sizeof(u32));

	return shared;
}

/* A fixed regulator without a switch does not know its state, so go up to the one that has. */
static int notebook_supply_find_switch(struct notebook_supply *supply, struct device *dev,
				       struct device_node **np)
{
	while (notebook_supply_has_no_switch(*np) && of_property_present(*np, "vin-supply") &&
	       !of_property_read_bool(*np, "regulator-always-on")) {
		struct regulator *regulator = devm_of_regulator_get_optional(dev, *np, "vin");
		struct device_node *child = *np;

		if (IS_ERR(regulator))
			return PTR_ERR(regulator);

		supply->regulator = regulator;
		*np = of_parse_phandle(child, "vin-supply", 0);
		of_node_put(child);
	}

	return 0;
}

static void notebook_supply_read_switch(struct notebook_supply *supply,
					const struct device_node *np)
{
	supply->always_on = of_property_read_bool(np, "regulator-always-on") ||
			    notebook_supply_has_no_switch(np);
	if (supply->always_on)
		return;

	supply->boot_on = of_property_read_bool(np, "regulator-boot-on");
	if (of_property_read_u32(np, "regulator-enable-ramp-delay", &supply->startup_us))
		of_property_read_u32(np, "startup-delay-us", &supply->startup_us);

	/* Other regulator drivers ignore this property. */
	if (of_device_is_compatible(np, "regulator-fixed"))
		of_property_read_u32(np, "off-on-delay-us", &supply->off_on_delay_us);
}

/* @uv is negative if it is unknown. Too low a voltage harms nothing, so that only warns. */
static int notebook_supply_check(struct notebook_supply *supply, struct device *dev, int uv,
				 const struct notebook_range *range)
{
	unsigned int mv = DIV_ROUND_UP(max(uv, 0), 1000);

	if (mv > range->max)
		return dev_err_probe(dev, -EINVAL,
				     "%s: %u mV could damage the panel, allowed is %u-%u mV\n",
				     supply->label, mv, range->min, range->max);

	supply->out_of_range = mv && mv < range->min;
	if (supply->out_of_range)
		dev_warn(dev, "%s: %u mV is outside the operating range of %u-%u mV\n",
			 supply->label, mv, range->min, range->max);

	return 0;
}

/**
 * notebook_supply_get() - find a supply that a node names
 * @supply: is filled in; the caller has set its label
 * @dev: the panel's device
 * @consumer: the panel's node, or that of its backlight
 * @name: the property, without "-supply"
 * @limits: the voltages that the panel allows
 *
 * Most backlights name a logic rail, which is theirs to switch. For such a rail
 * this succeeds, and leaves @supply without a regulator.
 *
 * Return: 0, or an error that has been reported.
 */
int notebook_supply_get(struct notebook_supply *supply, struct device *dev,
			struct device_node *consumer, const char *name,
			const struct notebook_range *limits)
{
	struct regulator *regulator = devm_of_regulator_get_optional(dev, consumer, name);
	bool ours = consumer == dev->of_node;
	struct device_node *np __free(device_node) = NULL;
	char property[16];
	int uv, ret;

	snprintf(property, sizeof(property), "%s-supply", name);
	if (IS_ERR(regulator))
		return dev_err_probe(dev, PTR_ERR(regulator), "%s: cannot get the regulator\n",
				     property);

	uv = regulator_get_voltage(regulator);
	if (!ours && uv > 0 && uv < NOTEBOOK_MIN_VLED_UV && uv < limits->min * 1000)
		return 0;

	supply->regulator = regulator;
	np = of_parse_phandle(consumer, property, 0);
	ret = notebook_supply_find_switch(supply, dev, &np);
	notebook_supply_read_switch(supply, np);
	if (ret)
		return dev_err_probe(dev, ret, "%s: cannot get its vin-supply\n", property);

	return notebook_supply_check(supply, dev, uv, limits) ?:
	       notebook_supply_watch(supply, dev, notebook_supply_shares_gpio(np));
}

/*
 * Some boards describe LED_EN as a fixed regulator that has the pin's GPIO. So this
 * tells whether a backlight's supply is a fixed regulator of a logic voltage, with a
 * GPIO, that does not feed the panel's VDD.
 */
bool notebook_supply_is_signal(const struct device_node *consumer, const struct device_node *panel)
{
	struct device_node *np __free(device_node) = of_parse_phandle(consumer, "power-supply", 0);
	struct device_node *vdd __free(device_node) = of_parse_phandle(panel, "power-supply", 0);
	struct of_phandle_args gpio;
	bool is_signal;
	u32 uv = 0;

	of_property_read_u32(np, "regulator-max-microvolt", &uv);
	is_signal = uv && uv < NOTEBOOK_MIN_VLED_UV && notebook_supply_read_gpio(np, &gpio);

	for (unsigned int depth = 0; vdd && depth < MAX_SUPPLY_DEPTH; depth++) {
		struct device_node *child __free(device_node) = vdd;

		is_signal &= vdd != np;
		vdd = of_parse_phandle(child, "vin-supply", 0);
	}

	return is_signal;
}
