// SPDX-License-Identifier: GPL-2.0-only
/* Warns about ignored properties, and about wiring that breaks the panel's rules. */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/seq_buf.h>

#include "board/notebook_node.h"
#include "notebook_backlight.h"
#include "notebook_check.h"
#include "power/notebook_measure.h"

#define LIST_SIZE	400

static bool notebook_uses_property(const struct notebook_board *board, const char *name)
{
	static const char * const always[] = {
		"compatible", "enable-gpio", "enable-gpios", "label", "led-enable-gpio",
		"led-enable-gpios", "linux,phandle", "name", "phandle", "power-domains",
		"power-supply", "pwm-names", "pwms", "rotation", "self-test-gpio",
		"self-test-gpios", "status",
	};
	static const char * const generic[] = {
		"height-mm", "pwm-min-duty-below-1khz-percent", "pwm-min-duty-percent",
		"pwm-range-hz", "vdd-range-microvolt", "vled-range-microvolt", "width-mm",
	};
	const struct device_node *np = board->dev->of_node;
	bool edp = notebook_is_edp(board);

	/* A disabled backlight is meant to be ignored if the panel's node has taken its pins. */
	if (!strcmp(name, "backlight"))
		return notebook_switches(board, PIN_LED_EN) || notebook_switches(board, PIN_PWM);
	if (!strcmp(name, "vled-supply") || !strcmp(name, "ddc-i2c-bus"))
		return notebook_has_phandle(np, name);
	if (match_string(generic, ARRAY_SIZE(generic), name) >= 0)
		return board->full->generic;
	if (!strcmp(name, "data-mapping"))
		return !edp;
	if (!strcmp(name, "parallel-format"))
		return board->host.behind_encoder || board->host.needs.parallel_format;
	if (!strcmp(name, "no-hpd"))
		return edp;
	if (!strcmp(name, "hpd-gpio") || !strcmp(name, "hpd-gpios"))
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
		    !of_node_name_eq(child, "panel-timing") &&
		    !of_node_name_eq(child, "power-sequence"))
			seq_buf_printf(&unused, " %*pE", (int)strlen(child->full_name),
				       child->full_name);

	if (seq_buf_used(&unused))
		dev_warn(board->dev, "these have no effect on this panel:%s\n",
			 seq_buf_str(&unused));
}

/* The PWM core refuses too few cells, but ignores extra ones, which may ask for a polarity. */
static int notebook_check_pwm_cells(const struct notebook_board *board)
{
	const struct device_node *panel = board->dev->of_node;
	int given = of_property_count_u32_elems(panel, "pwms") - 1;
	struct device_node *np __free(device_node) = of_parse_phandle(panel, "pwms", 0);
	u32 cells = given, extra = 0;

	of_property_read_u32(np, "#pwm-cells", &cells);
	for (int i = cells; i < given && !extra; i++)
		of_property_read_u32_index(panel, "pwms", 1 + i, &extra);
	if (extra || (np && given < cells))
		return dev_err_probe(board->dev, -EINVAL,
				     "pwms: there are %d cells after the phandle, but %pOF takes %u\n",
				     given, np, cells);

	return 0;
}

/* The kernel's getters take the first entry of a list, and say nothing of the others. */
static void notebook_check_lists(const struct notebook_board *board, int *error)
{
	static const char * const phandles[] = {
		"backlight", "ddc-i2c-bus", "power-supply", "vled-supply",
	};
	int count = gpiod_count(board->dev, "hpd");

	if (count > 1)
		dev_warn(board->dev, "hpd-gpios: there are %d GPIOs, allowed is 1; only the first is read\n",
			 count);

	for (unsigned int i = 0; i < ARRAY_SIZE(phandles); i++) {
		count = of_property_count_u32_elems(board->dev->of_node, phandles[i]);
		if (count > 1)
			*error = dev_err_probe(board->dev, -EINVAL,
					       "%s: there are %d cells, allowed is one phandle\n",
					       phandles[i], count);
	}
}

static void notebook_check_vdd(const struct notebook_board *board, struct notebook_measure *measure)
{
	static const struct notebook_stray_input encoder = {
		"port: the encoder has no powerdown-gpios",
		"wire its power-down pin, and give it that GPIO",
	};

	if (!notebook_switches_vdd(board))
		notebook_measure_warn_untimed(measure, PIN_VDD, "the regulator is always on");
	else if (board->stray_input)
		notebook_measure_warn_vdd_stays_on(measure, board->stray_input);
	else if (board->host.needs.standby && board->host.behind_encoder)
		notebook_measure_warn_vdd_stays_on(measure, &encoder);
}

/* The wiring may be incomplete after an error. Returns 0, or an error that has been reported. */
int notebook_check_node(const struct notebook_board *board, struct notebook_measure *measure)
{
	const struct device_node *np = board->dev->of_node;
	int error = notebook_check_pwm_cells(board);

	notebook_check_vdd(board, measure);
	if (!notebook_switches_light(board))
		dev_warn(board->dev, "nothing switches the backlight, so the board has to time it; give pwms, led-enable-gpios or backlight\n");
	else if (board->supplies[PIN_VLED].always_on && of_property_present(np, "vled-supply"))
		notebook_measure_warn_untimed(measure, PIN_VLED, "the regulator is always on");

	if (of_property_count_strings(np, "compatible") > 1 + board->host.needs.panel_lvds)
		dev_warn(board->dev, "compatible: keep only the panel's own; a generic driver that loads first takes the panel\n");

	notebook_bl_node_check(&board->bl_node, board->dev, board->desc,
			       board->vled_left_to_bl_node);

	notebook_check_lists(board, &error);
	notebook_check_unused(board);

	return error;
}
