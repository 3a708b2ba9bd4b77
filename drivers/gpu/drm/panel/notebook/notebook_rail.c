// SPDX-License-Identifier: GPL-2.0-only
/* The panel's supplies: whether their voltage is safe, and when they really rise and fall. */

#include "notebook_pins.h"

static bool notebook_regulator_has_no_switch(const struct device_node *np)
{
	return of_device_is_compatible(np, "regulator-fixed") &&
	       !of_property_present(np, "gpio") && !of_property_present(np, "gpios");
}

/*
 * Follow fixed regulators that have no switch to the one that has, since only
 * that one knows its state. The regulator API tells a consumer none of what is
 * read here. Drops the reference to @np.
 */
static void notebook_rail_find_switch(struct notebook_rail *rail, struct device *dev,
				      struct device_node *np)
{
	while (!IS_ERR(rail->regulator) && notebook_regulator_has_no_switch(np) &&
	       of_property_present(np, "vin-supply") &&
	       !of_property_read_bool(np, "regulator-always-on")) {
		struct device_node *parent = of_parse_phandle(np, "vin-supply", 0);

		rail->regulator = devm_of_regulator_get_optional(dev, np, "vin");
		of_node_put(np);
		np = parent;
	}

	rail->always_on = of_property_read_bool(np, "regulator-always-on") ||
			  notebook_regulator_has_no_switch(np);

	if (of_property_read_u32(np, "regulator-enable-ramp-delay", &rail->startup_delay_us))
		of_property_read_u32(np, "startup-delay-us", &rail->startup_delay_us);

	/* Other regulator drivers ignore this property. */
	if (of_device_is_compatible(np, "regulator-fixed"))
		of_property_read_u32(np, "off-on-delay-us", &rail->off_on_delay_us);

	of_node_put(np);
}

static int notebook_rail_event(struct notifier_block *notifier, unsigned long event, void *data)
{
	struct notebook_rail *rail = container_of(notifier, struct notebook_rail, notifier);

	if (event & (REGULATOR_EVENT_ENABLE | REGULATOR_EVENT_DISABLE))
		atomic_inc(&rail->switches);

	if (event & REGULATOR_EVENT_ENABLE)
		atomic64_set(&rail->off_since, 0);

	if (event & REGULATOR_EVENT_PRE_DISABLE)
		WRITE_ONCE(rail->stopping, true);

	if (event & REGULATOR_EVENT_DISABLE) {
		WRITE_ONCE(rail->stopping, false);
		atomic64_set(&rail->off_since, ktime_get_boottime());
	}

	return NOTIFY_OK;
}

/* Leaves @rail->regulator NULL if @np names no such supply. */
int notebook_rail_get(struct notebook_rail *rail, struct device *dev, struct device_node *np,
		      const char *name, const struct notebook_supply_limits *limits)
{
	const struct notebook_range *range = &limits->operating_mv;
	char property[16];
	unsigned int mv;

	snprintf(property, sizeof(property), "%s-supply", name);
	if (!of_property_present(np, property))
		return 0;

	rail->regulator = devm_of_regulator_get_optional(dev, np, name);
	if (IS_ERR(rail->regulator))
		return dev_err_probe(dev, PTR_ERR(rail->regulator),
				     "%s: cannot get the regulator\n", property);

	/* 0 if the voltage is unknown. For the supply of a backlight's node, only warn. */
	mv = DIV_ROUND_UP(max(regulator_get_voltage(rail->regulator), 0), 1000);
	if (mv > limits->max_mv && np == dev->of_node)
		return dev_err_probe(dev, -EINVAL,
				     "%s: %u mV could damage the panel, allowed is %u-%u mV\n",
				     property, mv, range->min, range->max);

	rail->out_of_range = mv && (mv < range->min || mv > range->max);
	if (rail->out_of_range)
		dev_warn(dev, "%s%s: %u mV is outside the operating range of %u-%u mV\n",
			 np == dev->of_node ? "" : "the backlight's ", property, mv, range->min,
			 range->max);

	notebook_rail_find_switch(rail, dev, of_parse_phandle(np, property, 0));
	if (IS_ERR(rail->regulator))
		return dev_err_probe(dev, PTR_ERR(rail->regulator),
				     "%s: cannot get its vin-supply\n", property);

	/* First in the chain, so as to see an attempt that another notifier stops. */
	rail->notifier.priority = INT_MAX;
	rail->notifier.notifier_call = notebook_rail_event;

	return devm_regulator_register_notifier(rail->regulator, &rail->notifier);
}

/*
 * The call may be slow before it reaches the switch, on a bus or in an off-on
 * delay. So the time is taken afterwards, less the part of the ramp that the
 * core has already waited for.
 */
int notebook_rail_enable(struct notebook_rail *rail, struct notebook_event *event)
{
	u32 waited_us = min_t(u32, rail->startup_delay_us, NOTEBOOK_RAMP_US);
	int switches = atomic_read(&rail->switches);
	ktime_t called = ktime_get_boottime();
	int ret;

	ret = regulator_enable(rail->regulator);
	if (!ret)
		atomic64_set(&rail->off_since, 0);

	event->time = max(called, ktime_sub_us(ktime_get_boottime(), waited_us));
	event->observed = atomic_read(&rail->switches) != switches;

	return ret;
}

/*
 * Fails only if we still hold the enable count. regulator_disable() also fails
 * when it has dropped that and then cannot switch a parent supply off; calling
 * it again would be an unbalanced disable.
 */
int notebook_rail_disable(struct notebook_rail *rail, struct notebook_event *event)
{
	int switches = atomic_read(&rail->switches);
	int ret;

	WRITE_ONCE(rail->stopping, false);
	ret = regulator_disable(rail->regulator);

	event->time = ktime_get_boottime();
	event->observed = atomic_read(&rail->switches) != switches;

	return READ_ONCE(rail->stopping) ? ret : 0;
}
