// SPDX-License-Identifier: GPL-2.0-only
/*
 * Gives a panel its description: from the tables, from the tables with the node's
 * own power sequence, or from the node alone. Nothing above can tell which it was.
 */

#include <linux/ctype.h>
#include <linux/device.h>
#include <linux/media-bus-format.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/string.h>

#include <video/display_timing.h>
#include <video/of_display_timing.h>

#include <drm/drm_of.h>

#include "../../notebook_delays.h"
#include "notebook_describe.h"
#include "notebook_node.h"

#define MAX_DELAY_US	5000000

static const struct notebook_desc notebook_lvds = { .connector_type = DRM_MODE_CONNECTOR_LVDS };
static const struct notebook_desc notebook_edp = { .connector_type = DRM_MODE_CONNECTOR_eDP };

const struct of_device_id notebook_generic_of_match[] = {
	{ .compatible = "panel-notebook-edp", .data = &notebook_edp },
	{ .compatible = "panel-notebook-lvds", .data = &notebook_lvds },
	{ }
};
MODULE_DEVICE_TABLE(of, notebook_generic_of_match);

static const char * const notebook_edge_names[NOTEBOOK_NUM_EDGES] = {
	[EDGE_VDD_ON] = "vdd-on", [EDGE_VDD_GOOD] = "vdd-good",
	[EDGE_BLACK_VIDEO] = "black-video", [EDGE_HPD] = "hpd",
	[EDGE_LINK_TRAINING] = "link-training", [EDGE_LINK_IDLE] = "link-idle",
	[EDGE_VIDEO_ON] = "video-on", [EDGE_PICTURE] = "picture",
	[EDGE_VLED_ON] = "vled-on", [EDGE_VLED_GOOD] = "vled-good",
	[EDGE_PWM_ON] = "pwm-on", [EDGE_LED_EN_ON] = "led-en-on",
	[EDGE_LED_EN_OFF] = "led-en-off", [EDGE_PWM_OFF] = "pwm-off",
	[EDGE_VLED_OFF] = "vled-off", [EDGE_VLED_DOWN] = "vled-down",
	[EDGE_VIDEO_OFF] = "video-off", [EDGE_VDD_OFF] = "vdd-off", [EDGE_VDD_DOWN] = "vdd-down",
};

/**
 * enum notebook_gap_kind - which limits the driver can keep between two edges
 * @GAP_RAMP: the board keeps both, and the driver counts on NOTEBOOK_RAMP_US at most
 * @GAP_NO_WAIT: the driver does not wait there, so there can be no min
 * @GAP_OPEN: it lasts for as long as the user likes, so there can be no max
 * @GAP_TIMED: the driver keeps both
 * @GAP_BESIDE_PWM: likewise, if they leave room for the PWM's period
 */
enum notebook_gap_kind { GAP_RAMP, GAP_NO_WAIT, GAP_OPEN, GAP_TIMED, GAP_BESIDE_PWM };

#define ON_LVDS	BIT(0)
#define ON_EDP	BIT(1)
#define ON_BOTH	(ON_LVDS | ON_EDP)

/**
 * struct notebook_gap - two edges that a row may have, as they are in the driver's order
 * @from: the first edge
 * @to: the second edge
 * @kind: the limits that it may have
 * @links: the kinds of panel that have it
 */
struct notebook_gap {
	u8 from;
	u8 to;
	u8 kind;
	u8 links;
};

static const struct notebook_gap notebook_gaps[] = {
	{ EDGE_VDD_ON,        EDGE_VDD_GOOD,      GAP_RAMP,       ON_BOTH },
	{ EDGE_VDD_GOOD,      EDGE_VIDEO_ON,      GAP_TIMED,      ON_LVDS },
	{ EDGE_VDD_GOOD,      EDGE_BLACK_VIDEO,   GAP_NO_WAIT,    ON_EDP },
	{ EDGE_VDD_GOOD,      EDGE_HPD,           GAP_NO_WAIT,    ON_EDP },
	{ EDGE_HPD,           EDGE_LINK_TRAINING, GAP_NO_WAIT,    ON_EDP },
	{ EDGE_LINK_TRAINING, EDGE_LINK_IDLE,     GAP_NO_WAIT,    ON_EDP },
	{ EDGE_LINK_IDLE,     EDGE_VIDEO_ON,      GAP_NO_WAIT,    ON_EDP },
	{ EDGE_VIDEO_ON,      EDGE_PICTURE,       GAP_NO_WAIT,    ON_BOTH },
	{ EDGE_VIDEO_ON,      EDGE_VLED_ON,       GAP_OPEN,       ON_BOTH },
	{ EDGE_VIDEO_ON,      EDGE_LED_EN_ON,     GAP_OPEN,       ON_BOTH },
	{ EDGE_VLED_ON,       EDGE_VLED_GOOD,     GAP_RAMP,       ON_BOTH },
	{ EDGE_VLED_ON,       EDGE_PWM_ON,        GAP_BESIDE_PWM, ON_BOTH },
	{ EDGE_VLED_GOOD,     EDGE_PWM_ON,        GAP_BESIDE_PWM, ON_BOTH },
	{ EDGE_PWM_ON,        EDGE_LED_EN_ON,     GAP_BESIDE_PWM, ON_BOTH },
	{ EDGE_LED_EN_OFF,    EDGE_PWM_OFF,       GAP_BESIDE_PWM, ON_BOTH },
	{ EDGE_PWM_OFF,       EDGE_VLED_OFF,      GAP_BESIDE_PWM, ON_BOTH },
	{ EDGE_VLED_OFF,      EDGE_VLED_DOWN,     GAP_RAMP,       ON_BOTH },
	{ EDGE_LED_EN_OFF,    EDGE_VIDEO_OFF,     GAP_OPEN,       ON_BOTH },
	{ EDGE_VLED_DOWN,     EDGE_VIDEO_OFF,     GAP_OPEN,       ON_BOTH },
	{ EDGE_VIDEO_OFF,     EDGE_VDD_OFF,       GAP_NO_WAIT,    ON_BOTH },
	{ EDGE_VDD_OFF,       EDGE_VDD_DOWN,      GAP_RAMP,       ON_BOTH },
	{ EDGE_VDD_DOWN,      EDGE_VDD_ON,        GAP_OPEN,       ON_BOTH },
};

static const struct notebook_gap *notebook_find_gap(const struct notebook_desc *desc, u8 from,
						    u8 to)
{
	u8 link = desc->connector_type == DRM_MODE_CONNECTOR_eDP ? ON_EDP : ON_LVDS;

	for (unsigned int i = 0; i < ARRAY_SIZE(notebook_gaps); i++)
		if (notebook_gaps[i].from == from && notebook_gaps[i].to == to &&
		    notebook_gaps[i].links & link)
			return &notebook_gaps[i];

	return NULL;
}

/* Reads @count cells, which must not fall, and must be within @min and @max. */
static int notebook_read_cells(struct device *dev, const struct device_node *np,
			       const char *property, u32 *cells, int count, u32 min, u32 max)
{
	if (of_property_count_u32_elems(np, property) != count)
		return dev_err_probe(dev, -EINVAL,
				     "%pOFP: %s: missing, or not %d cells; allowed is %u-%u\n", np,
				     property, count, min, max);

	of_property_read_u32_array(np, property, cells, count);
	for (int i = 0; i < count; min = cells[i++])
		if (cells[i] < min || cells[i] > max)
			return dev_err_probe(dev, -EINVAL,
					     "%pOFP: %s: the value is %u, allowed is %u-%u\n", np,
					     property, cells[i], min, max);

	return 0;
}

static int notebook_read_edge(struct device *dev, const struct device_node *row,
			      const char *property, u8 *edge)
{
	const char *name = "";
	int index;

	of_property_read_string(row, property, &name);
	index = match_string(notebook_edge_names, NOTEBOOK_NUM_EDGES, name);
	if (index < 0)
		return dev_err_probe(dev, -EINVAL,
				     "%pOFP: %s: the value is \"%*pE\", allowed is an edge such as vdd-good or led-en-on\n",
				     row, property, (int)strlen(name), name);

	*edge = index;

	return 0;
}

/* The row t3 is called T3. Rows that have one name take it from their label. */
static int notebook_read_name(struct device *dev, const struct device_node *row,
			      struct notebook_rule *rule)
{
	const char *name = kbasename(row->full_name);
	bool labelled = !of_property_read_string(row, "label", &name);
	bool fits = strscpy(rule->name, name, sizeof(rule->name)) > 0;

	for (char *c = rule->name; *c; c++) {
		fits &= isascii(*c) && isalnum(*c);
		*c = labelled ? *c : toupper(*c);
	}

	return fits ? 0 : dev_err_probe(dev, -EINVAL,
					"%pOFP: label: the name is \"%*pE\", allowed is 1-5 letters and digits\n",
					row, (int)strlen(name), name);
}

static int notebook_read_row(struct device *dev, const struct device_node *row,
			     const struct notebook_desc *desc, struct notebook_rule *rule)
{
	static const char * const known[] = {
		"from-edge", "to-edge", "min-us", "max-us", "label", "name", "phandle", "status",
	};
	bool has_max = of_property_present(row, "max-us");
	const struct notebook_gap *gap;
	struct property *property;
	int ret;

	/* A max that is misspelt would otherwise be lost in silence. */
	for_each_property_of_node(row, property)
		if (match_string(known, ARRAY_SIZE(known), property->name) < 0)
			return dev_err_probe(dev, -EINVAL,
					     "%pOFP: %*pE: not known, allowed are from-edge, to-edge, min-us, max-us and label\n",
					     row, (int)strlen(property->name), property->name);

	ret = notebook_read_name(dev, row, rule) ?:
	      notebook_read_edge(dev, row, "from-edge", &rule->from) ?:
	      notebook_read_edge(dev, row, "to-edge", &rule->to);
	if (ret)
		return ret;

	gap = notebook_find_gap(desc, rule->from, rule->to);
	if (!gap)
		return dev_err_probe(dev, -EINVAL,
				     "%pOFP: the driver's order has no step from %s to %s; the binding lists those that it has\n",
				     row, notebook_edge_names[rule->from],
				     notebook_edge_names[rule->to]);
	if (has_max && gap->kind == GAP_OPEN)
		return dev_err_probe(dev, -EINVAL,
				     "%pOFP: max-us: not allowed, as the user decides how long this step lasts\n",
				     row);

	/* The grade T stands for the devicetree. */
	strscpy(rule->grades, has_max ? "TTT" : "T-T", sizeof(rule->grades));
	rule->max_us = NOTEBOOK_NO_MAX;
	ret = notebook_read_cells(dev, row, "min-us", &rule->min_us, 1, 0,
				  gap->kind == GAP_NO_WAIT ? 0 :
				  gap->kind == GAP_RAMP ? NOTEBOOK_RAMP_US : MAX_DELAY_US);
	if (ret || !has_max)
		return ret;

	return notebook_read_cells(dev, row, "max-us", &rule->max_us, 1, rule->min_us,
				   MAX_DELAY_US);
}

/* Checks one row against the time that all the rows together give its step. */
static int notebook_check_row(struct device *dev, const struct notebook_desc *desc,
			      const struct notebook_rule *rule)
{
	u32 period_us = DIV_ROUND_UP(USEC_PER_SEC, desc->pwm_hz.max);
	enum notebook_gap_kind kind = notebook_find_gap(desc, rule->from, rule->to)->kind;
	u8 from = rule->from == EDGE_VLED_ON ? EDGE_VLED_GOOD : rule->from;
	u32 takes = notebook_limits(desc, from, rule->to).min;

	if (kind != GAP_TIMED && kind != GAP_BESIDE_PWM && rule->from != EDGE_VIDEO_OFF)
		return 0;
	if (from == EDGE_VDD_GOOD || from == EDGE_VLED_GOOD)
		takes += NOTEBOOK_RAMP_US;

	if (rule->min_us > takes)
		return dev_err_probe(dev, -EINVAL,
				     "%s: min-us: the value is %u, allowed is 0-%u; count a longer wait from vled-good\n",
				     rule->name, rule->min_us, takes);

	/* VDD's off delay is half of its max, so that step needs room twice. */
	takes += kind == GAP_BESIDE_PWM ? NOTEBOOK_CALLS_US + 2 * period_us : 2 * NOTEBOOK_CALLS_US;
	if (rule->max_us < takes)
		return dev_err_probe(dev, -EINVAL,
				     "%s: max-us: the value is %u, but the step may take %u, with a ramp and the PWM's period\n",
				     rule->name, rule->max_us, takes);

	return 0;
}

static int notebook_lacks_row(struct device *dev, const char *row)
{
	return dev_err_probe(dev, -EINVAL, "power-sequence: it needs a row %s\n", row);
}

static int notebook_read_sequence(struct notebook_description *panel, struct device *dev,
				  const struct device_node *np)
{
	struct device_node *row __free(device_node) = NULL;
	struct notebook_desc *desc = &panel->desc;
	int error = 0;

	desc->rules = panel->rules;
	desc->num_rules = 0;
	for_each_available_child_of_node(np, row) {
		if (desc->num_rules == NOTEBOOK_MAX_RULES)
			return dev_err_probe(dev, -EINVAL,
					     "power-sequence: it has too many rows, allowed is %u\n",
					     NOTEBOOK_MAX_RULES);

		notebook_note_error(&error, notebook_read_row(dev, row, desc,
							      &panel->rules[desc->num_rules++]));
	}
	if (error)
		return error;

	for (unsigned int i = 0; i < desc->num_rules; i++)
		notebook_note_error(&error, notebook_check_row(dev, desc, &desc->rules[i]));

	if (!notebook_limits(desc, EDGE_VDD_DOWN, EDGE_VDD_ON).min)
		error = notebook_lacks_row(dev, "from vdd-down to vdd-on, with a min above 0");
	if (!notebook_limits(desc, EDGE_VIDEO_ON, EDGE_VLED_ON).min &&
	    !notebook_limits(desc, EDGE_VIDEO_ON, EDGE_LED_EN_ON).min)
		error = notebook_lacks_row(dev,
					   "from video-on to vled-on or led-en-on, with a min above 0");
	if (desc->connector_type == DRM_MODE_CONNECTOR_eDP &&
	    notebook_limits(desc, EDGE_VDD_GOOD, EDGE_HPD).max == NOTEBOOK_NO_MAX)
		error = notebook_lacks_row(dev, "from vdd-good to hpd, with a max");

	return error;
}

/* The range is given in @unit times the one that it is kept in, and is rounded inwards. */
static int notebook_read_range(struct device *dev, const char *property,
			       struct notebook_range *range, u32 unit, u32 min, u32 max)
{
	u32 cells[2] = { };
	int ret;

	ret = notebook_read_cells(dev, dev->of_node, property, cells, 2, min * unit, max * unit);
	range->min = DIV_ROUND_UP(cells[0], unit);
	range->max = cells[1] / unit;

	return ret;
}

static int notebook_read_inputs(struct notebook_desc *desc, struct device *dev)
{
	const char *slow = "pwm-min-duty-below-1khz-percent";
	const struct device_node *np = dev->of_node;
	int error;

	error = notebook_read_range(dev, "vdd-range-microvolt", &desc->vdd_mv, 1000, 1000, 24000);
	notebook_note_error(&error, notebook_read_range(dev, "vled-range-microvolt", &desc->vled_mv,
							1000, 1000, 60000));
	notebook_note_error(&error, notebook_read_range(dev, "pwm-range-hz", &desc->pwm_hz, 1, 20,
							200000));
	notebook_note_error(&error, notebook_read_cells(dev, np, "pwm-min-duty-percent",
							&desc->min_duty, 1, 1, 99));
	if (of_property_present(np, slow))
		notebook_note_error(&error, notebook_read_cells(dev, np, slow,
								&desc->min_duty_below_1khz, 1, 1,
								99));

	return error;
}

static int notebook_read_size(struct notebook_desc *desc, struct device *dev)
{
	const struct device_node *np = dev->of_node;
	u32 width = 0, height = 0;
	int ret;

	/* panel-lvds cannot probe without the size, and so leaves such a node to this driver. */
	if (of_device_is_compatible(np, "panel-lvds") && !of_property_present(np, "width-mm"))
		return 0;
	if (of_device_is_compatible(np, "panel-lvds"))
		return dev_err_probe(dev, -EINVAL,
				     "width-mm: not allowed beside \"panel-lvds\", whose driver could then take the panel; delete it and height-mm\n");

	ret = notebook_read_cells(dev, np, "width-mm", &width, 1, 1, U16_MAX) ?:
	      notebook_read_cells(dev, np, "height-mm", &height, 1, 1, U16_MAX);
	desc->width_mm = width;
	desc->height_mm = height;

	return ret;
}

/* An eDP panel starts with 6 bits, which every one takes. Its EDID may then ask for 8. */
static int notebook_read_format(struct notebook_description *panel, struct device *dev)
{
	int format = MEDIA_BUS_FMT_RGB666_1X18;
	const char *name = "";

	if (panel->desc.connector_type == DRM_MODE_CONNECTOR_eDP)
		panel->full.bus_format_8bpc = MEDIA_BUS_FMT_RGB888_1X24;
	else
		format = drm_of_lvds_get_data_mapping(dev->of_node);

	switch (format) {
	case MEDIA_BUS_FMT_RGB666_1X18:
	case MEDIA_BUS_FMT_RGB666_1X7X3_SPWG:
		panel->desc.bpc = 6;
		break;
	case MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA:
	case MEDIA_BUS_FMT_RGB888_1X7X4_SPWG:
		panel->desc.bpc = 8;
		break;
	default:
		of_property_read_string(dev->of_node, "data-mapping", &name);
		return dev_err_probe(dev, -EINVAL,
				     "data-mapping: the value is \"%*pE\", allowed is jeida-18, jeida-24 or vesa-24\n",
				     (int)strlen(name), name);
	}

	panel->desc.bus_format = format;

	return 0;
}

/* A value of panel-timing may be a min, a typical and a max, which then limit an EDID's modes. */
static int notebook_read_timing(struct notebook_description *panel, struct device *dev)
{
	struct notebook_full_desc *full = &panel->full;
	struct display_timing t;

	if (!notebook_has_child(dev->of_node, "panel-timing") ||
	    of_get_display_timing(dev->of_node, "panel-timing", &t))
		return dev_err_probe(dev, -EINVAL,
				     "panel-timing: missing, or without the clock, both sizes, four porches and both sync lengths\n");

	videomode_from_timing(&t, &panel->desc.mode);
	full->clock_khz.min = t.pixelclock.min / 1000;
	full->clock_khz.max = DIV_ROUND_UP(t.pixelclock.max, 1000);
	full->htotal.min = t.hactive.min + t.hfront_porch.min + t.hsync_len.min + t.hback_porch.min;
	full->htotal.max = t.hactive.max + t.hfront_porch.max + t.hsync_len.max + t.hback_porch.max;
	full->vtotal.min = t.vactive.min + t.vfront_porch.min + t.vsync_len.min + t.vback_porch.min;
	full->vtotal.max = t.vactive.max + t.vfront_porch.max + t.vsync_len.max + t.vback_porch.max;

	return 0;
}

static int notebook_read_panel(struct notebook_description *panel, struct device *dev)
{
	int error = notebook_read_inputs(&panel->desc, dev);

	panel->full.name = "devicetree's panel";
	panel->full.generic = true;
	panel->full.has_self_test = true;
	panel->full.dual_link = notebook_splits_pixels(dev->of_node);

	notebook_note_error(&error, notebook_read_size(&panel->desc, dev));
	notebook_note_error(&error, notebook_read_format(panel, dev));
	notebook_note_error(&error, notebook_read_timing(panel, dev));
	if (!notebook_has_child(dev->of_node, "power-sequence"))
		error = dev_err_probe(dev, -EINVAL,
				      "power-sequence: missing, it must have the datasheet's rows\n");

	return error;
}

/* Fills in @panel for the match @id. Returns 0, or an error that has been reported. */
int notebook_describe(struct notebook_description *panel, struct device *dev,
		      const struct of_device_id *id)
{
	struct device_node *sequence __free(device_node) =
		of_get_child_by_name(dev->of_node, "power-sequence");
	const struct notebook_full_desc *full = notebook_full_desc_find(id->compatible);
	int ret = 0;

	panel->desc = *(const struct notebook_desc *)id->data;
	if (full)
		panel->full = *full;
	else if (id->data == &notebook_lvds || id->data == &notebook_edp)
		ret = notebook_read_panel(panel, dev);
	else
		ret = dev_err_probe(dev, -ENODEV, "compatible: notebook_full_desc.c lacks %s\n",
				    id->compatible);

	if (ret || !of_device_is_available(sequence))
		return ret;

	return notebook_read_sequence(panel, dev, sequence);
}
