/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _NOTEBOOK_PANELS_H_
#define _NOTEBOOK_PANELS_H_

#include <linux/limits.h>
#include <linux/mod_devicetable.h>
#include <linux/types.h>

#include <drm/drm_connector.h>
#include <drm/drm_modes.h>

/*
 * The moments that a datasheet measures between, in the order of one power
 * cycle. A rail's ON and OFF are its switch commands; GOOD and DOWN are the
 * ends of the ramps that follow.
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
};

#define NOTEBOOK_NO_LIMIT	U32_MAX

/**
 * struct notebook_rule - one line of a datasheet's power sequence
 * @name: the datasheet's own T-number
 * @from: the &enum notebook_edge at which the interval starts
 * @to: the edge at which it ends
 * @least_us: its shortest allowed length
 * @most_us: its longest allowed length, or %NOTEBOOK_NO_LIMIT
 * @grades: where @least_us, @most_us and the two edges come from, a letter
 *	each: D for the panel's datasheet, R for a related document, I for
 *	inferred, and - for no value
 */
struct notebook_rule {
	char name[6];
	u8 from;
	u8 to;
	u32 least_us;
	u32 most_us;
	char grades[4];
};

/**
 * struct notebook_range - allowed values
 * @min: the least, inclusive
 * @max: the most, inclusive
 */
struct notebook_range {
	u32 min;
	u32 max;
};

/**
 * struct notebook_supply_limits - what a supply input takes
 * @operating_mv: the range in which the panel works
 * @absolute_max_mv: the voltage above which it is damaged
 */
struct notebook_supply_limits {
	struct notebook_range operating_mv;
	u32 absolute_max_mv;
};

/**
 * struct notebook_desc - the facts of one panel
 * @name: maker and model
 * @edid_maker: the maker's three letters in an EDID. The product code is of no
 *	use: models share codes, and datasheets print those of other models.
 * @connector_type: LVDS or eDP
 * @mode: the fixed mode, with the size of the active area
 * @clock_khz: allowed pixel clocks
 * @htotal: allowed line lengths
 * @vtotal: allowed frame lengths
 * @refresh_hz: allowed frame rates, or zeroes if the datasheet sets no range
 * @bpc: bits per colour
 * @bus_format: the format for @bpc
 * @bus_format_8bpc: the format for a unit whose EDID says 8 bits, or 0
 * @bus_flags: DRM_BUS_FLAG_*
 * @subpixel_order: the order of the colour stripes
 * @vdd: limits of the logic supply
 * @vled: limits of the backlight supply
 * @pwm_hz: allowed PWM frequencies
 * @least_duty: the least PWM duty, in percent
 * @slow_pwm_hz: the frequency below which @slow_least_duty holds instead, or 0
 * @slow_least_duty: the least duty of a slow PWM, in percent
 * @has_self_test: whether a pin selects a built-in test pattern
 * @rules: the power sequence
 * @num_rules: the length of @rules
 */
struct notebook_desc {
	const char *name;
	char edid_maker[4];
	int connector_type;

	struct drm_display_mode mode;
	struct notebook_range clock_khz;
	struct notebook_range htotal;
	struct notebook_range vtotal;
	struct notebook_range refresh_hz;

	unsigned int bpc;
	u32 bus_format;
	u32 bus_format_8bpc;
	u32 bus_flags;
	enum subpixel_order subpixel_order;

	struct notebook_supply_limits vdd;
	struct notebook_supply_limits vled;
	struct notebook_range pwm_hz;
	unsigned int least_duty;
	unsigned int slow_pwm_hz;
	unsigned int slow_least_duty;
	bool has_self_test;

	const struct notebook_rule *rules;
	unsigned int num_rules;
};

extern const struct of_device_id notebook_of_match[];

#endif /* _NOTEBOOK_PANELS_H_ */
