/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _NOTEBOOK_PANELS_H_
#define _NOTEBOOK_PANELS_H_

#include <linux/limits.h>
#include <linux/mod_devicetable.h>

#include <video/videomode.h>

#include <drm/drm_connector.h>

/*
 * The moments that a datasheet measures between. A rail's ON and OFF are its
 * switch commands; GOOD and DOWN are the ends of the ramps that follow.
 */
enum notebook_edge {
	EDGE_VDD_ON,
	EDGE_VDD_GOOD,
	EDGE_BLACK_VIDEO,
	EDGE_HPD,
	EDGE_LINK_TRAINING,
	EDGE_LINK_IDLE,
	EDGE_VIDEO_ON,
	EDGE_PICTURE,
	EDGE_VLED_ON,
	EDGE_VLED_GOOD,
	EDGE_PWM_ON,
	EDGE_LED_EN_ON,
	EDGE_LED_EN_OFF,
	EDGE_PWM_OFF,
	EDGE_VLED_OFF,
	EDGE_VLED_DOWN,
	EDGE_VIDEO_OFF,
	EDGE_VDD_OFF,
	EDGE_VDD_DOWN,
	NOTEBOOK_NUM_EDGES
};

#define NOTEBOOK_NO_MAX		U32_MAX

/**
 * struct notebook_rule - one row of a datasheet's power sequence
 * @name: the datasheet's name for it, such as "T3"
 * @from: the edge that starts it
 * @to: the edge that ends it
 * @min_us: its minimum
 * @max_us: its maximum, or NOTEBOOK_NO_MAX
 * @grades: where the figures come from; see the top of notebook_panels.c
 */
struct notebook_rule {
	char name[6];
	u8 from;
	u8 to;
	u32 min_us;
	u32 max_us;
	char grades[4];
};

/**
 * struct notebook_range - the values that a panel allows
 * @min: the lowest
 * @max: the highest
 */
struct notebook_range {
	u32 min;
	u32 max;
};

/**
 * struct notebook_desc - the facts of one panel
 * @connector_type: LVDS or eDP
 * @mode: the fixed mode
 * @width_mm: the width of the active area
 * @height_mm: the height of the active area
 * @bpc: the bits of each colour
 * @bus_format: the format on the link
 * @subpixel_order: the order of the colours' stripes
 * @vdd_mv: the operating range of the logic supply
 * @vled_mv: the operating range of the LED supply
 * @pwm_hz: the frequencies that the dimming input takes
 * @min_duty: the least duty of the dimming input, in percent
 * @min_duty_below_1khz: the least duty below 1 kHz, or 0 if it does not differ
 * @rules: the power sequence
 * @num_rules: the number of its rows
 */
struct notebook_desc {
	int connector_type;
	struct videomode mode;
	u16 width_mm;
	u16 height_mm;
	unsigned int bpc;
	u32 bus_format;
	enum subpixel_order subpixel_order;
	struct notebook_range vdd_mv;
	struct notebook_range vled_mv;
	struct notebook_range pwm_hz;
	unsigned int min_duty;
	unsigned int min_duty_below_1khz;
	const struct notebook_rule *rules;
	unsigned int num_rules;
};

extern const struct of_device_id notebook_of_match[];

#endif /* _NOTEBOOK_PANELS_H_ */
