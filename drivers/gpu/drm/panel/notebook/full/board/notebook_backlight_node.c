// SPDX-License-Identifier: GPL-2.0-only
/* Finds a backlight node that the panel's node names, and warns of the limits that it breaks. */

#include <linux/backlight.h>
#include <linux/math64.h>
#include <linux/of.h>
#include <linux/seq_buf.h>

#include <dt-bindings/pwm/pwm.h>

#include "../../notebook_delays.h"
#include "notebook_backlight_node.h"
#include "notebook_node.h"
#include "notebook_pwm.h"
#include "notebook_supply.h"

#define FAULTS_SIZE	600

static void notebook_bl_node_read_node(struct notebook_bl_node *bl_node, struct device_node *np,
				       const struct device_node *panel)
{
	int levels = of_property_count_u32_elems(np, "brightness-levels");
	struct device_node *supply __free(device_node) = of_parse_phandle(np, "power-supply", 0);
	struct of_phandle_args pwm = { };
	u32 first = 0, last = 0;
	unsigned int period_cell;

	bl_node->pwm_backlight = np;
	bl_node->lacks_enable = !notebook_has_gpio(np, "enable");
	bl_node->enable_is_regulator = bl_node->lacks_enable &&
				       notebook_supply_is_signal(np, panel);
	bl_node->enable_stays_high = bl_node->enable_is_regulator &&
				     of_property_read_bool(supply, "regulator-always-on");

	/* The cells are the channel, the period and the flags. Some controllers have no channel. */
	of_parse_phandle_with_args(np, "pwms", "#pwm-cells", 0, &pwm);
	period_cell = pwm.args_count > 1 && pwm.args[1] > 1 ? 1 : 0;
	bl_node->period_ns = pwm.args[period_cell];
	bl_node->inverted = pwm.args_count > period_cell + 1 &&
			    pwm.args[period_cell + 1] & PWM_POLARITY_INVERTED;
	of_node_put(pwm.np);

	of_property_read_u32_index(np, "brightness-levels", 0, &first);
	of_property_read_u32_index(np, "brightness-levels", max(levels, 1) - 1, &last);
	bl_node->inverted |= first > last;
}

/* Tells whether another node that is in use names the same backlight as the panel's. */
static bool notebook_bl_node_is_shared(const struct device_node *panel)
{
	struct device_node *own __free(device_node) = of_parse_phandle(panel, "backlight", 0);
	struct device_node *np __free(device_node) = NULL;

	for_each_node_with_property(np, "backlight") {
		struct device_node *named __free(device_node) =
			of_parse_phandle(np, "backlight", 0);

		if (named == own && np != panel && of_device_is_available(np))
			return true;
	}

	return false;
}

int notebook_bl_node_get(struct notebook_bl_node *bl_node, struct device *dev)
{
	const struct device_node *np = dev->of_node;
	struct backlight_device *backlight;

	if (of_property_present(np, "pwms") || notebook_has_gpio(np, "led-enable"))
		return dev_err_probe(dev, -EINVAL,
				     "backlight: given together with %s; set the backlight's status to \"disabled\", or leave that pin to it\n",
				     of_property_present(np, "pwms") ? "pwms" : "led-enable-gpios");

	backlight = devm_of_find_backlight(dev);
	if (IS_ERR(backlight))
		return dev_err_probe(dev, PTR_ERR(backlight), "backlight: cannot get the device\n");
	if (!backlight)
		return dev_err_probe(dev, -EINVAL,
				     "backlight: the value names no node, allowed is a backlight's phandle\n");

	bl_node->device = backlight;
	bl_node->shared = notebook_bl_node_is_shared(np);
	if (of_device_is_compatible(backlight->dev.parent->of_node, "pwm-backlight"))
		notebook_bl_node_read_node(bl_node, backlight->dev.parent->of_node, np);

	return 0;
}

static void notebook_bl_node_check_delay(struct seq_buf *faults, const struct device_node *np,
					 const char *property, const char *gap,
				      struct notebook_range us)
{
	u32 ms = 0;

	of_property_read_u32(np, property, &ms);
	if (ms < us.min / 1000 || ms > us.max / 1000)
		seq_buf_printf(faults, " %s is %u ms, set %s to %u;", gap, ms, property,
			       us.min / 1000);
}

/*
 * Brightness 0 is always off, so the second level is the dimmest. Without a
 * table, pwm-backlight makes one whose second level has almost no duty.
 */
static void notebook_bl_node_check_levels(struct seq_buf *faults, const struct device_node *np,
					  unsigned int min_duty)
{
	int count = of_property_count_u32_elems(np, "brightness-levels");
	u32 first = 0, second = 0, last = 0, steps = 0;
	u64 dimmest;

	of_property_read_u32_index(np, "brightness-levels", 0, &first);
	of_property_read_u32_index(np, "brightness-levels", 1, &second);
	of_property_read_u32_index(np, "brightness-levels", max(count, 1) - 1, &last);
	of_property_read_u32(np, "num-interpolated-steps", &steps);

	dimmest = first + div_s64((s64)second - first, steps ?: 1);
	dimmest = div_u64(dimmest * 1000, last ?: 1);
	if (dimmest < min_duty * 10)
		seq_buf_printf(faults,
			       " the duty goes down to %u.%u%%, start brightness-levels at %u%%;",
			       (u32)dimmest / 10, (u32)dimmest % 10, min_duty);
}

/*
 * Warns once of all the limits that a pwm-backlight breaks. With @has_vled, it alone
 * switches VLED.
 */
void notebook_bl_node_check(const struct notebook_bl_node *bl_node, struct device *dev,
			    const struct notebook_desc *desc, bool has_vled)
{
	const struct device_node *np = bl_node->pwm_backlight;
	DECLARE_SEQ_BUF(faults, FAULTS_SIZE);
	u32 period = bl_node->period_ns;

	if (!np)
		return;

	if (bl_node->enable_is_regulator && !bl_node->enable_stays_high)
		seq_buf_printf(&faults,
			       " its power-supply's GPIO may be LED_EN, which then does not wait for the PWM, if so disable that regulator, name another supply and give the backlight the GPIO as enable-gpios;");

	if (has_vled)
		seq_buf_printf(&faults,
			       " VLED comes after the PWM, name its power-supply as the panel's vled-supply too;");

	if (!bl_node->lacks_enable) {
		notebook_bl_node_check_delay(&faults, np, "post-pwm-on-delay-ms",
					     "PWM-on to LED_EN-on",
					     notebook_limits(desc, EDGE_PWM_ON, EDGE_LED_EN_ON));
		notebook_bl_node_check_delay(&faults, np, "pwm-off-delay-ms",
					     "LED_EN-off to PWM-off",
					     notebook_limits(desc, EDGE_LED_EN_OFF, EDGE_PWM_OFF));
	}

	if (period >= NSEC_PER_USEC && !notebook_pwm_period_fits(desc, period))
		seq_buf_printf(&faults, " the PWM runs at %lu Hz, set a period for %u-%u Hz;",
			       NSEC_PER_SEC / period, desc->pwm_hz.min, desc->pwm_hz.max);

	if (!bl_node->inverted)
		notebook_bl_node_check_levels(&faults, np, notebook_pwm_min_duty(desc, period));

	if (seq_buf_used(&faults))
		dev_warn(dev, "backlight: %pOF breaks the panel's limits:%.*s\n", np,
			 (int)seq_buf_used(&faults) - 1, seq_buf_str(&faults));
}
