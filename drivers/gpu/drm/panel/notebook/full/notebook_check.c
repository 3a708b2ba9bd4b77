// SPDX-License-Identifier: GPL-2.0-only
/* Warns about ignored properties, and about wiring that breaks the panel's rules. */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/seq_buf.h>

#include "notebook_backlight.h"
#include "notebook_check.h"
#include "notebook_measure.h"
#include "notebook_node.h"
#include "notebook_pwm.h"
#include "notebook_waits.h"

#define LIST_SIZE	400
/* Of the room between a min and a max, this much is left for the calls themselves. */
#define CALLS_US	500

static bool notebook_uses_property(const struct notebook_board *board, const char *name)
{
	static const char * const always[] = {
		"compatible", "enable-gpio", "enable-gpios", "label", "led-enable-gpios",
		"linux,phandle", "name", "phandle", "power-domains", "power-supply", "pwm-names",
		"pwms", "rotation", "self-test-gpios", "status",
	};
	const struct device_node *np = board->dev->of_node;
	bool edp = notebook_is_edp(board);

	/* A disabled backlight is meant to be ignored if the panel's node has taken its pins. */
	if (!strcmp(name, "backlight"))
		return notebook_switches(board, PIN_LED_EN) || notebook_switches(board, PIN_PWM);
	if (!strcmp(name, "vled-supply") || !strcmp(name, "ddc-i2c-bus"))
		return notebook_has_phandle(np, name);
	if (!strcmp(name, "data-mapping"))
		return !edp;
	if (!strcmp(name, "parallel-format"))
		return board->host.behind_encoder || board->host.needs.parallel_format;
	if (!strcmp(name, "no-hpd"))
		return edp;
	if (!strcmp(name, "hpd-gpios"))
		return board->edp.hpd_gpio;
	if (!strcmp(name, "pwm-inverted"))
		return notebook_switches(board, PIN_PWM);
	if (!strcmp(name, "brightness-levels") || !strcmp(name, "num-interpolated-steps"))
		return board->levels.np;
	if (!strcmp(name, "default-brightness"))
		return notebook_backlight_max_level(board);
	if (!strcmp(name, "default-brightness-level"))
		return notebook_backlight_max_level(board) &&
		       !of_property_present(np, "default-brightness");

	/* The driver core and the bootloader use the properties that have these prefixes. */
	return match_string(always, ARRAY_SIZE(always), name) >= 0 || strstarts(name, "#") ||
	       strstarts(name, "pinctrl-") || strstarts(name, "assigned-clock") ||
	       strstarts(name, "bootph-");
}

static void notebook_check_unused(const struct notebook_board *board)
{
	struct device_node *np = board->dev->of_node, *child;
	DECLARE_SEQ_BUF(unused, LIST_SIZE);
	struct property *property;

	for_each_property_of_node(np, property)
		if (!notebook_uses_property(board, property->name))
			seq_buf_printf(&unused, " %*pE", (int)strlen(property->name),
				       property->name);

	for_each_available_child_of_node(np, child)
		if (!of_node_name_eq(child, "port") && !of_node_name_eq(child, "ports") &&
		    !of_node_name_eq(child, "panel-timing"))
			seq_buf_printf(&unused, " %*pE", (int)strlen(child->full_name),
				       child->full_name);

	if (seq_buf_used(&unused))
		dev_warn(board->dev, "these have no effect on this panel:%s\n",
			 seq_buf_str(&unused));
}

/* The PWM core refuses a specifier with too few cells, and ignores any extra ones. */
static void notebook_check_pwm_cells(const struct notebook_board *board)
{
	int given = of_property_count_u32_elems(board->dev->of_node, "pwms") - 1;
	struct device_node *np = of_parse_phandle(board->dev->of_node, "pwms", 0);
	u32 cells;

	if (!of_property_read_u32(np, "#pwm-cells", &cells) && given != cells)
		dev_warn(board->dev, "pwms: there are %d cells after the phandle, but %pOF takes %u\n",
			 given, np, cells);
	of_node_put(np);
}

/* The kernel's getters take the first entry of a list, and say nothing of the others. */
static void notebook_check_lists(const struct notebook_board *board)
{
	static const char * const gpios[] = { "enable", "hpd", "led-enable", "self-test" };
	static const char * const phandles[] = {
		"backlight", "ddc-i2c-bus", "power-supply", "vled-supply",
	};
	int count;

	for (unsigned int i = 0; i < ARRAY_SIZE(gpios); i++) {
		count = gpiod_count(board->dev, gpios[i]);
		if (count > 1)
			dev_warn(board->dev, "%s-gpios: there are %d GPIOs, allowed is 1; only the first is used, so describe another switch as a regulator of the rail that it switches\n",
				 gpios[i], count);
	}

	for (unsigned int i = 0; i < ARRAY_SIZE(phandles); i++) {
		count = of_property_count_u32_elems(board->dev->of_node, phandles[i]);
		if (count > 1)
			dev_warn(board->dev, "%s: there are %d cells, allowed is one phandle; only the first is used\n",
				 phandles[i], count);
	}
}

static void notebook_check_ports(const struct notebook_board *board)
{
	if (board->splits_pixels && !board->facts->dual_link)
		dev_warn(board->dev, "ports: the %s has one link, and would get every other pixel; delete dual-lvds-odd-pixels and dual-lvds-even-pixels, and the second port\n",
			 board->facts->name);
	else if (!board->splits_pixels && board->facts->dual_link)
		dev_warn(board->dev, "ports: the %s has two links; give it two ports, with dual-lvds-odd-pixels and dual-lvds-even-pixels\n",
			 board->facts->name);
}

/**
 * notebook_check_period() - warn of a PWM that is too slow for a max of the sequence
 * @board: the wiring, which has a PWM
 *
 * A PWM's edge may come anywhere within a period or two of the call. That much
 * has to fit between the min and the max of each gap beside it.
 *
 * Context: Probe, or the caller holds the panel's lock.
 */
void notebook_check_period(const struct notebook_board *board)
{
	struct notebook_pwm_traits pwm = notebook_pwm_get_traits(board->pwm);
	struct notebook_wiring wired = notebook_board_wiring(board);
	unsigned int on_periods = pwm.high_last ? 2 : 1;
	const struct {
		const char *name;
		u8 pin, from, to, periods;
		u32 min_us;
	} gaps[] = {
		{ "VLED-on to PWM-on", PIN_VLED, EDGE_VLED_ON, EDGE_PWM_ON, on_periods,
		  notebook_waits_for(board, wired).delay.vled_to_pwm },
		{ "PWM-on to LED_EN-on", PIN_LED_EN, EDGE_PWM_ON, EDGE_LED_EN_ON, on_periods },
		{ "LED_EN-off to PWM-off", PIN_LED_EN, EDGE_LED_EN_OFF, EDGE_PWM_OFF, 2 },
		{ "PWM-off to VLED-off", PIN_VLED, EDGE_PWM_OFF, EDGE_VLED_OFF, 2 },
	};
	const char *tightest = NULL;
	u32 max_us = wired.pwm_off_lag;

	for (unsigned int i = 0; i < ARRAY_SIZE(gaps); i++) {
		struct notebook_range us = notebook_limits(board->desc, gaps[i].from, gaps[i].to);
		u32 room = (us.max - max(us.min, gaps[i].min_us) - CALLS_US) / gaps[i].periods;

		if (notebook_switches(board, gaps[i].pin) && room < max_us) {
			tightest = gaps[i].name;
			max_us = room;
		}
	}

	if (tightest)
		dev_warn(board->dev, "pwms: a period of %u ns leaves no room for both limits of %s; use at most %u000 ns\n",
			 pwm.period_ns, tightest, max_us);
}

/**
 * notebook_check_node() - warn of what is ignored in the node, or breaks a rule
 * @board: the wiring, which may be incomplete after an error
 * @measure: gives the warning about a supply that loses rules
 *
 * Context: Probe, once nothing can defer it. It needs no lock.
 */
void notebook_check_node(const struct notebook_board *board, struct notebook_measure *measure)
{
	const struct device_node *np = board->dev->of_node;

	if (!notebook_switches_vdd(board))
		notebook_measure_warn_untimed(measure, PIN_VDD, "the regulator is always on");

	if (!notebook_switches_light(board))
		dev_warn(board->dev, "nothing switches the backlight, so the board has to time it; give pwms, led-enable-gpios or backlight\n");
	else if (board->supplies[PIN_VLED].always_on && of_property_present(np, "vled-supply"))
		notebook_measure_warn_untimed(measure, PIN_VLED, "the regulator is always on");

	if (of_property_count_strings(np, "compatible") > 1 + board->host.needs.panel_lvds)
		dev_warn(board->dev, "compatible: keep only the panel's own; a generic driver that loads first takes the panel\n");

	notebook_kept_check(&board->kept, board->dev, board->desc, board->vled_left_to_kept);

	notebook_check_ports(board);
	notebook_check_lists(board);
	notebook_check_pwm_cells(board);
	notebook_check_unused(board);
}
