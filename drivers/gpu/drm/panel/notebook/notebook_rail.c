// SPDX-License-Identifier: GPL-2.0-only
/*
 * The panel's supplies: whether their voltage is safe, and when they really
 * rise and fall.
 */

#include <linux/device.h>
#include <linux/minmax.h>
#include <linux/of.h>
#include <linux/regulator/consumer.h>

#include "notebook_panels.h"
#include "notebook_rail.h"
#include "notebook_timeline.h"

static int notebook_rail_check_voltage(struct notebook_rail *rail, struct device *dev,
				       const char *property,
				       const struct notebook_supply_limits *limits)
{
	const struct notebook_range *range = &limits->operating_mv;
	int uv = regulator_get_voltage(rail->regulator);
	unsigned int mv;

	/* A plain switch need not know its voltage. */
	if (uv <= 0)
		return 0;

	mv = DIV_ROUND_UP(uv, 1000);
	if (mv > limits->absolute_max_mv)
		return dev_err_probe(dev, -EINVAL,
				     "%s: %u mV is above the absolute maximum of %u mV, allowed is %u-%u mV\n",
				     property, mv, limits->absolute_max_mv, range->min, range->max);

	if (mv < range->min || mv > range->max)
		dev_warn(dev, "%s: %u mV is outside the operating range of %u-%u mV\n",
			 property, mv, range->min, range->max);

	return 0;
}

static int notebook_rail_event(struct notifier_block *notifier, unsigned long event, void *data)
{
	struct notebook_rail *rail = container_of(notifier, struct notebook_rail, notifier);

	if (event & REGULATOR_EVENT_ENABLE)
		atomic64_set(&rail->dropped, 0);

	if (event & REGULATOR_EVENT_PRE_DISABLE)
		WRITE_ONCE(rail->stopping, true);

	if (event & REGULATOR_EVENT_DISABLE) {
		WRITE_ONCE(rail->stopping, false);
		atomic64_set(&rail->dropped, ktime_get_boottime());
	}

	return NOTIFY_OK;
}

/* Leaves @rail->regulator NULL if the devicetree names no such supply. */
int notebook_rail_get(struct notebook_rail *rail, struct device *dev, const char *name,
		      const struct notebook_supply_limits *limits)
{
	struct device_node *supply;
	char property[16];
	int ret;

	snprintf(property, sizeof(property), "%s-supply", name);
	if (!of_property_present(dev->of_node, property))
		return 0;

	rail->regulator = devm_regulator_get_optional(dev, name);
	if (IS_ERR(rail->regulator))
		return dev_err_probe(dev, PTR_ERR(rail->regulator),
				     "%s: cannot get the regulator\n", property);

	/* The regulator API does not tell a consumer this. */
	supply = of_parse_phandle(dev->of_node, property, 0);
	if (of_property_read_u32(supply, "regulator-enable-ramp-delay", &rail->declared_ramp_us))
		of_property_read_u32(supply, "startup-delay-us", &rail->declared_ramp_us);
	of_node_put(supply);

	ret = notebook_rail_check_voltage(rail, dev, property, limits);
	if (ret)
		return ret;

	/* First in the chain, so as to see an attempt that another notifier stops. */
	rail->notifier.priority = INT_MAX;
	rail->notifier.notifier_call = notebook_rail_event;

	return devm_regulator_register_notifier(rail->regulator, &rail->notifier);
}

/**
 * notebook_rail_enable - switch a rail on
 * @rail: the rail
 * @switched: set to the time from which its ramp counts
 *
 * The call may be slow before it reaches the switch, on a bus or in an off-on
 * delay, so the time is taken afterwards, less the ramp that the core has
 * already waited out. A ramp longer than our allowance ends with the call.
 *
 * Return: 0, or the regulator's error.
 */
int notebook_rail_enable(struct notebook_rail *rail, ktime_t *switched)
{
	u32 waited_us = min_t(u32, rail->declared_ramp_us, NOTEBOOK_RAMP_US);
	ktime_t called = ktime_get_boottime();
	int ret;

	ret = regulator_enable(rail->regulator);
	*switched = max(called, ktime_sub_us(ktime_get_boottime(), waited_us));
	if (!ret)
		atomic64_set(&rail->dropped, 0);

	return ret;
}

/*
 * Fails only if we still hold the enable count. regulator_disable() also fails
 * when it has dropped that and then cannot switch a parent supply off; calling
 * it again would be an unbalanced disable.
 */
int notebook_rail_disable(struct notebook_rail *rail)
{
	int ret;

	WRITE_ONCE(rail->stopping, false);
	ret = regulator_disable(rail->regulator);

	return READ_ONCE(rail->stopping) ? ret : 0;
}
