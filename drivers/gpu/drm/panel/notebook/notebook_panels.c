// SPDX-License-Identifier: GPL-2.0-only
/*
 * The panels. Each mode is the first detailed timing of the EDID that the
 * datasheet prints, and each sequence has the datasheet's own T-numbers.
 *
 * The available copies of the datasheets lack their diagrams and some tables.
 * So each row ends with three grades, for its min, its max and its two edges:
 * D is from the datasheet, R is from the related document that is named above
 * the table, I is inferred, and - stands for no value.
 */

#include <kunit/visibility.h>
#include <linux/kernel.h>
#include <linux/media-bus-format.h>
#include <linux/module.h>
#include <linux/time64.h>

#include "notebook_panels.h"

#define US(us)	(us)
#define MS(ms)	((ms) * USEC_PER_MSEC)
#define ANY	NOTEBOOK_NO_MAX

/* R: the AUO B116XW03 V0 datasheet, version 0.3, section 6.5. */
static const struct notebook_rule auo_b140xtn06_0_rules[] = {
	{ "T1",    EDGE_VDD_ON,        EDGE_VDD_GOOD,      US(500), MS(10),  "DRR" },
	{ "T2",    EDGE_VDD_GOOD,      EDGE_VIDEO_ON,      0,       MS(50),  "RRR" },
	{ "T3",    EDGE_VIDEO_ON,      EDGE_LED_EN_ON,     MS(200), ANY,     "D-R" },
	{ "T4",    EDGE_LED_EN_OFF,    EDGE_VIDEO_OFF,     MS(200), ANY,     "R-R" },
	{ "T5",    EDGE_VIDEO_OFF,     EDGE_VDD_OFF,       0,       MS(50),  "RRR" },
	{ "T6",    EDGE_VDD_OFF,       EDGE_VDD_DOWN,      0,       MS(10),  "RRR" },
	{ "T7",    EDGE_VDD_DOWN,      EDGE_VDD_ON,        MS(500), ANY,     "R-R" },
	{ "T8",    EDGE_VLED_GOOD,     EDGE_PWM_ON,        MS(10),  ANY,     "R-R" },
	{ "T9",    EDGE_PWM_ON,        EDGE_LED_EN_ON,     MS(10),  MS(180), "RRR" },
	{ "T10",   EDGE_LED_EN_OFF,    EDGE_PWM_OFF,       MS(10),  MS(180), "RRR" },
	{ "T11",   EDGE_PWM_OFF,       EDGE_VLED_OFF,      MS(10),  ANY,     "R-R" },
	{ "T12",   EDGE_VLED_ON,       EDGE_VLED_GOOD,     US(500), MS(10),  "DRR" },
};

static const struct notebook_desc auo_b140xtn06_0 = {
	.connector_type = DRM_MODE_CONNECTOR_LVDS,
	.mode = {
		.pixelclock = 69300000,
		.hactive = 1366, .hfront_porch = 38, .hsync_len = 22, .hback_porch = 10,
		.vactive = 768, .vfront_porch = 3, .vsync_len = 6, .vback_porch = 26,
		.flags = DISPLAY_FLAGS_HSYNC_LOW | DISPLAY_FLAGS_VSYNC_LOW,
	},
	.width_mm = 309,
	.height_mm = 174,
	.bpc = 6,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	.subpixel_order = SubPixelHorizontalRGB,
	.vdd_mv = { 3000, 3600 },
	.vled_mv = { 6000, 21000 },
	.pwm_hz = { 800, 10000 },
	.min_duty = 5,
	.rules = auo_b140xtn06_0_rules,
	.num_rules = ARRAY_SIZE(auo_b140xtn06_0_rules),
};

/*
 * R: the AUO G151EVN01.0 datasheet. It counts T3 and T10 to LED_EN; they count to
 * VLED here, which is stricter, as in the AUO G121EAN01.2's.
 */
static const struct notebook_rule auo_b140xw03_rules[] = {
	{ "T1",    EDGE_VDD_ON,        EDGE_VDD_GOOD,      US(500), MS(10),  "DDR" },
	{ "T2",    EDGE_VDD_GOOD,      EDGE_VIDEO_ON,      0,       MS(50),  "DDR" },
	{ "T3",    EDGE_VIDEO_ON,      EDGE_VLED_ON,       MS(200), ANY,     "D-R" },
	{ "T4",    EDGE_VLED_ON,       EDGE_VLED_GOOD,     US(500), MS(10),  "DDR" },
	{ "T5",    EDGE_VLED_GOOD,     EDGE_PWM_ON,        MS(10),  ANY,     "D-R" },
	{ "T6",    EDGE_PWM_ON,        EDGE_LED_EN_ON,     MS(10),  ANY,     "D-R" },
	{ "T7",    EDGE_LED_EN_OFF,    EDGE_PWM_OFF,       0,       ANY,     "D-R" },
	{ "T8",    EDGE_PWM_OFF,       EDGE_VLED_OFF,      MS(10),  ANY,     "D-R" },
	{ "T9",    EDGE_VLED_OFF,      EDGE_VLED_DOWN,     0,       MS(10),  "DDR" },
	{ "T10",   EDGE_VLED_DOWN,     EDGE_VIDEO_OFF,     MS(200), ANY,     "D-R" },
	{ "T11",   EDGE_VIDEO_OFF,     EDGE_VDD_OFF,       0,       MS(50),  "DDR" },
	{ "T12",   EDGE_VDD_OFF,       EDGE_VDD_DOWN,      0,       MS(10),  "DDR" },
	{ "T13",   EDGE_VDD_DOWN,      EDGE_VDD_ON,        MS(400), ANY,     "D-R" },
};

static const struct notebook_desc auo_b140xw03 = {
	.connector_type = DRM_MODE_CONNECTOR_LVDS,
	.mode = {
		.pixelclock = 69300000,
		.hactive = 1366, .hfront_porch = 38, .hsync_len = 22, .hback_porch = 10,
		.vactive = 768, .vfront_porch = 3, .vsync_len = 6, .vback_porch = 26,
		.flags = DISPLAY_FLAGS_HSYNC_LOW | DISPLAY_FLAGS_VSYNC_LOW,
	},
	.width_mm = 309,
	.height_mm = 174,
	.bpc = 6,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	.subpixel_order = SubPixelHorizontalBGR,
	.vdd_mv = { 3000, 3600 },
	.vled_mv = { 7000, 21000 },
	.pwm_hz = { 100, 20000 },
	.min_duty = 5,
	.rules = auo_b140xw03_rules,
	.num_rules = ARRAY_SIZE(auo_b140xw03_rules),
};

/* R: the AUO B116XW03 V0 datasheet, version 0.3, section 6.5. */
static const struct notebook_rule auo_b156xtn03_4_rules[] = {
	{ "T1",    EDGE_VDD_ON,        EDGE_VDD_GOOD,      US(500), MS(10),  "DRR" },
	{ "T2",    EDGE_VDD_GOOD,      EDGE_VIDEO_ON,      0,       MS(50),  "RRR" },
	{ "T3",    EDGE_VIDEO_ON,      EDGE_LED_EN_ON,     MS(200), ANY,     "D-R" },
	{ "T4",    EDGE_LED_EN_OFF,    EDGE_VIDEO_OFF,     MS(200), ANY,     "D-R" },
	{ "T5",    EDGE_VIDEO_OFF,     EDGE_VDD_OFF,       0,       MS(50),  "RRR" },
	{ "T6",    EDGE_VDD_OFF,       EDGE_VDD_DOWN,      0,       MS(10),  "RRR" },
	{ "T7",    EDGE_VDD_DOWN,      EDGE_VDD_ON,        MS(500), ANY,     "D-R" },
	{ "T8",    EDGE_VLED_GOOD,     EDGE_PWM_ON,        MS(10),  ANY,     "D-R" },
	{ "T9",    EDGE_PWM_ON,        EDGE_LED_EN_ON,     MS(10),  MS(180), "DRR" },
	{ "T10",   EDGE_LED_EN_OFF,    EDGE_PWM_OFF,       MS(10),  MS(180), "DRR" },
	{ "T11",   EDGE_PWM_OFF,       EDGE_VLED_OFF,      MS(10),  ANY,     "D-R" },
	{ "T12",   EDGE_VLED_ON,       EDGE_VLED_GOOD,     US(500), MS(10),  "DRR" },
};

static const struct notebook_desc auo_b156xtn03_4 = {
	.connector_type = DRM_MODE_CONNECTOR_LVDS,
	.mode = {
		.pixelclock = 69300000,
		.hactive = 1366, .hfront_porch = 8, .hsync_len = 10, .hback_porch = 100,
		.vactive = 768, .vfront_porch = 3, .vsync_len = 1, .vback_porch = 6,
		.flags = DISPLAY_FLAGS_HSYNC_LOW | DISPLAY_FLAGS_VSYNC_LOW,
	},
	.width_mm = 344,
	.height_mm = 194,
	.bpc = 6,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	.subpixel_order = SubPixelHorizontalRGB,
	.vdd_mv = { 3000, 3600 },
	.vled_mv = { 6000, 21000 },
	.pwm_hz = { 150, 10000 },
	.min_duty = 5,
	.min_duty_below_1khz = 1,
	.rules = auo_b156xtn03_4_rules,
	.num_rules = ARRAY_SIZE(auo_b156xtn03_4_rules),
};

/*
 * R: the AUO B156HAN07.1 datasheet, version 1.0. It gives T8 and T9 no number, so
 * those are what panel-edp has for the G156HAN03.0. T8 covers the longest T7.
 */
static const struct notebook_rule auo_g156han02_0_rules[] = {
	{ "T1",    EDGE_VDD_ON,        EDGE_VDD_GOOD,      US(500), MS(10),  "RRR" },
	{ "T2",    EDGE_VDD_GOOD,      EDGE_BLACK_VIDEO,   0,       MS(200), "RRD" },
	{ "T3",    EDGE_VDD_GOOD,      EDGE_HPD,           0,       MS(200), "RRR" },
	{ "T4",    EDGE_HPD,           EDGE_LINK_TRAINING, 0,       ANY,     "--R" },
	{ "T5",    EDGE_LINK_TRAINING, EDGE_LINK_IDLE,     0,       ANY,     "--R" },
	{ "T6",    EDGE_LINK_IDLE,     EDGE_VIDEO_ON,      0,       ANY,     "--R" },
	{ "T7",    EDGE_VIDEO_ON,      EDGE_PICTURE,       0,       MS(50),  "RRR" },
	{ "T8",    EDGE_VIDEO_ON,      EDGE_LED_EN_ON,     MS(50),  ANY,     "R-R" },
	{ "T9",    EDGE_LED_EN_OFF,    EDGE_VIDEO_OFF,     0,       ANY,     "R-R" },
	{ "T10",   EDGE_VIDEO_OFF,     EDGE_VDD_OFF,       0,       MS(500), "RRR" },
	{ "T11",   EDGE_VDD_OFF,       EDGE_VDD_DOWN,      0,       MS(10),  "-RR" },
	{ "T12",   EDGE_VDD_DOWN,      EDGE_VDD_ON,        MS(500), ANY,     "R-R" },
	{ "T13",   EDGE_VLED_ON,       EDGE_VLED_GOOD,     US(500), MS(10),  "RRR" },
	{ "T14",   EDGE_VLED_GOOD,     EDGE_PWM_ON,        MS(10),  ANY,     "R-R" },
	{ "T15",   EDGE_PWM_ON,        EDGE_LED_EN_ON,     MS(10),  ANY,     "R-R" },
	{ "T16",   EDGE_LED_EN_OFF,    EDGE_PWM_OFF,       MS(10),  ANY,     "R-R" },
	{ "T17",   EDGE_PWM_OFF,       EDGE_VLED_OFF,      MS(10),  ANY,     "R-R" },
	{ "T18",   EDGE_VLED_OFF,      EDGE_VLED_DOWN,     US(500), MS(10),  "RRR" },
};

static const struct notebook_desc auo_g156han02_0 = {
	.connector_type = DRM_MODE_CONNECTOR_eDP,
	.mode = {
		.pixelclock = 141000000,
		.hactive = 1920, .hfront_porch = 16, .hsync_len = 16, .hback_porch = 152,
		.vactive = 1080, .vfront_porch = 3, .vsync_len = 14, .vback_porch = 19,
		.flags = DISPLAY_FLAGS_HSYNC_LOW | DISPLAY_FLAGS_VSYNC_LOW,
	},
	.width_mm = 344,
	.height_mm = 194,
	.bpc = 6,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X18,
	.subpixel_order = SubPixelHorizontalRGB,
	.vdd_mv = { 3000, 3600 },
	/* The electrical table's range; the pin table goes up to 21 V. */
	.vled_mv = { 10800, 13200 },
	.pwm_hz = { 200, 15000 },
	.min_duty = 10,
	.rules = auo_g156han02_0_rules,
	.num_rules = ARRAY_SIZE(auo_g156han02_0_rules),
};

/* R: the Chimei Innolux N156HGE-LG1 datasheet. I: T5 and T6 count to VLED, to be safe. */
static const struct notebook_rule ivo_m140nwr2_rules[] = {
	{ "T1",    EDGE_VDD_ON,        EDGE_VDD_GOOD,      US(500), MS(10),  "DDR" },
	{ "T2",    EDGE_VDD_GOOD,      EDGE_VIDEO_ON,      0,       MS(50),  "DDR" },
	{ "T3",    EDGE_VIDEO_OFF,     EDGE_VDD_OFF,       0,       MS(50),  "DDR" },
	{ "T4",    EDGE_VDD_DOWN,      EDGE_VDD_ON,        MS(500), ANY,     "D-R" },
	{ "T5",    EDGE_VIDEO_ON,      EDGE_VLED_ON,       MS(200), ANY,     "D-I" },
	{ "T6",    EDGE_VLED_DOWN,     EDGE_VIDEO_OFF,     MS(200), ANY,     "D-I" },
	{ "T7",    EDGE_VDD_OFF,       EDGE_VDD_DOWN,      US(500), MS(10),  "DDR" },
	{ "T8",    EDGE_VLED_GOOD,     EDGE_PWM_ON,        MS(10),  ANY,     "D-I" },
	{ "T9",    EDGE_PWM_ON,        EDGE_LED_EN_ON,     MS(10),  ANY,     "D-I" },
	{ "T10",   EDGE_LED_EN_OFF,    EDGE_PWM_OFF,       0,       ANY,     "D-I" },
	{ "T11",   EDGE_PWM_OFF,       EDGE_VLED_OFF,      MS(10),  ANY,     "D-I" },
	{ "T12",   EDGE_VLED_ON,       EDGE_VLED_GOOD,     0,       MS(30),  "-DI" },
	{ "T13",   EDGE_VLED_OFF,      EDGE_VLED_DOWN,     0,       MS(30),  "-DI" },
	/*
	 * The edges of T8-T13 are a weak guess: T12 and T13 may instead cap two
	 * of these four gaps. Keeping all four within 10-30 ms suits any reading.
	 */
	{ "guard", EDGE_VLED_ON,       EDGE_PWM_ON,        MS(10),  MS(30),  "III" },
	{ "guard", EDGE_PWM_ON,        EDGE_LED_EN_ON,     MS(10),  MS(30),  "III" },
	{ "guard", EDGE_LED_EN_OFF,    EDGE_PWM_OFF,       MS(10),  MS(30),  "III" },
	{ "guard", EDGE_PWM_OFF,       EDGE_VLED_OFF,      MS(10),  MS(30),  "III" },
};

static const struct notebook_desc ivo_m140nwr2 = {
	.connector_type = DRM_MODE_CONNECTOR_LVDS,
	.mode = {
		.pixelclock = 77900000,
		.hactive = 1366, .hfront_porch = 48, .hsync_len = 32, .hback_porch = 160,
		.vactive = 768, .vfront_porch = 3, .vsync_len = 12, .vback_porch = 25,
		.flags = DISPLAY_FLAGS_HSYNC_LOW | DISPLAY_FLAGS_VSYNC_LOW,
	},
	.width_mm = 309,
	.height_mm = 174,
	.bpc = 6,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	.subpixel_order = SubPixelHorizontalRGB,
	.vdd_mv = { 3000, 3600 },
	.vled_mv = { 6000, 21000 },
	.pwm_hz = { 100, 1000 },
	.min_duty = 5,
	.rules = ivo_m140nwr2_rules,
	.num_rules = ARRAY_SIZE(ivo_m140nwr2_rules),
};

const struct of_device_id notebook_of_match[] = {
	{ .compatible = "auo,b140xtn06.0", .data = &auo_b140xtn06_0 },
	{ .compatible = "auo,b140xw03", .data = &auo_b140xw03 },
	{ .compatible = "auo,b156xtn03.4", .data = &auo_b156xtn03_4 },
	{ .compatible = "auo,g156han02.0", .data = &auo_g156han02_0 },
	{ .compatible = "ivo,m140nwr2", .data = &ivo_m140nwr2 },
	{ }
};
MODULE_DEVICE_TABLE(of, notebook_of_match);
EXPORT_SYMBOL_IF_KUNIT(notebook_of_match);
