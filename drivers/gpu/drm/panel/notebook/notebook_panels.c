// SPDX-License-Identifier: GPL-2.0-only
/*
 * The panels. Each mode is the first detailed timing of the EDID that the
 * datasheet prints, and each sequence keeps the datasheet's own T-numbers.
 * A row reads: name, from, to, least, most, grades. See struct notebook_rule.
 */

#include <linux/kernel.h>
#include <linux/media-bus-format.h>
#include <linux/module.h>
#include <linux/time64.h>

#include "notebook_panels.h"

#define US(us)	(us)
#define MS(ms)	((ms) * USEC_PER_MSEC)
#define ANY	NOTEBOOK_NO_LIMIT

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
	.name = "AUO B140XTN06.0",
	.edid_maker = "AUO",
	.connector_type = DRM_MODE_CONNECTOR_LVDS,
	.mode = {
		.clock = 69300,
		.hdisplay = 1366,
		.hsync_start = 1366 + 38,
		.hsync_end = 1366 + 38 + 22,
		.htotal = 1366 + 38 + 22 + 10,
		.vdisplay = 768,
		.vsync_start = 768 + 3,
		.vsync_end = 768 + 3 + 6,
		.vtotal = 768 + 3 + 6 + 26,
		.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC,
		.width_mm = 309,
		.height_mm = 174,
	},
	.clock_khz = { 66900, 80000 },
	/* The datasheet bounds the totals only by 80 MHz at 60 Hz. */
	.htotal = { 1416, 80000000 / 60 / 788 },
	.vtotal = { 788, 80000000 / 60 / 1416 },
	.bpc = 6,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	.bus_flags = DRM_BUS_FLAG_DE_HIGH,
	.subpixel_order = SubPixelHorizontalRGB,
	.vdd = { { 3000, 3600 }, 4000 },
	.vled = { { 6000, 21000 }, 21000 },
	.pwm_hz = { 800, 10000 },
	.least_duty = 5,
	.rules = auo_b140xtn06_0_rules,
	.num_rules = ARRAY_SIZE(auo_b140xtn06_0_rules),
};

/* R: the Exynos 5 boards of coreboot and U-Boot. I: by symmetry with those. */
static const struct notebook_rule auo_b140xw03_rules[] = {
	{ "T1",    EDGE_VDD_ON,        EDGE_VDD_GOOD,      US(500), MS(10),  "DDI" },
	{ "T2",    EDGE_VDD_GOOD,      EDGE_VIDEO_ON,      0,       MS(50),  "DDI" },
	{ "T3",    EDGE_VIDEO_ON,      EDGE_VLED_ON,       MS(200), ANY,     "D-R" },
	{ "T4",    EDGE_VLED_ON,       EDGE_VLED_GOOD,     US(500), MS(10),  "DDI" },
	{ "T5",    EDGE_VLED_GOOD,     EDGE_PWM_ON,        MS(10),  ANY,     "D-R" },
	{ "T6",    EDGE_PWM_ON,        EDGE_LED_EN_ON,     MS(10),  ANY,     "D-R" },
	{ "T7",    EDGE_LED_EN_OFF,    EDGE_PWM_OFF,       0,       ANY,     "D-I" },
	{ "T8",    EDGE_PWM_OFF,       EDGE_VLED_OFF,      MS(10),  ANY,     "D-I" },
	{ "T9",    EDGE_VLED_OFF,      EDGE_VLED_DOWN,     0,       MS(10),  "DDI" },
	{ "T10",   EDGE_VLED_DOWN,     EDGE_VIDEO_OFF,     MS(200), ANY,     "D-I" },
	{ "T11",   EDGE_VIDEO_OFF,     EDGE_VDD_OFF,       0,       MS(50),  "DDI" },
	{ "T12",   EDGE_VDD_OFF,       EDGE_VDD_DOWN,      0,       MS(10),  "DDI" },
	{ "T13",   EDGE_VDD_DOWN,      EDGE_VDD_ON,        MS(400), ANY,     "D-I" },
};

static const struct notebook_desc auo_b140xw03 = {
	.name = "AUO B140XW03 V0",
	.edid_maker = "AUO",
	.connector_type = DRM_MODE_CONNECTOR_LVDS,
	.mode = {
		.clock = 69300,
		.hdisplay = 1366,
		.hsync_start = 1366 + 38,
		.hsync_end = 1366 + 38 + 22,
		.htotal = 1366 + 38 + 22 + 10,
		.vdisplay = 768,
		.vsync_start = 768 + 3,
		.vsync_end = 768 + 3 + 6,
		.vtotal = 768 + 3 + 6 + 26,
		.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC,
		.width_mm = 309,
		.height_mm = 174,
	},
	/* The datasheet leaves these open; they span what real units report. */
	.clock_khz = { 69300, 76600 },
	.htotal = { 1436, 1598 },
	.vtotal = { 798, 803 },
	.bpc = 6,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	.bus_flags = DRM_BUS_FLAG_DE_HIGH,
	.subpixel_order = SubPixelHorizontalBGR,
	.vdd = { { 3000, 3600 }, 4000 },
	.vled = { { 7000, 21000 }, 21000 },
	.pwm_hz = { 100, 20000 },
	.least_duty = 5,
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
	.name = "AUO B156XTN03.4",
	.edid_maker = "AUO",
	.connector_type = DRM_MODE_CONNECTOR_LVDS,
	.mode = {
		.clock = 69300,
		.hdisplay = 1366,
		.hsync_start = 1366 + 8,
		.hsync_end = 1366 + 8 + 10,
		.htotal = 1366 + 8 + 10 + 100,
		.vdisplay = 768,
		.vsync_start = 768 + 3,
		.vsync_end = 768 + 3 + 1,
		.vtotal = 768 + 3 + 1 + 6,
		.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC,
		.width_mm = 344,
		.height_mm = 194,
	},
	.clock_khz = { 65000, 80000 },
	/*
	 * The datasheet bounds the totals only by 80 MHz at 60 Hz. Its table
	 * asks for 780 lines, but its EDID and real units have 778.
	 */
	.htotal = { 1426, 80000000 / 60 / 778 },
	.vtotal = { 778, 80000000 / 60 / 1426 },
	.bpc = 6,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	.bus_flags = DRM_BUS_FLAG_DE_HIGH,
	.subpixel_order = SubPixelHorizontalRGB,
	.vdd = { { 3000, 3600 }, 4000 },
	.vled = { { 6000, 21000 }, 21000 },
	.pwm_hz = { 150, 10000 },
	.least_duty = 5,
	.slow_pwm_hz = 1000,
	.slow_least_duty = 1,
	.rules = auo_b156xtn03_4_rules,
	.num_rules = ARRAY_SIZE(auo_b156xtn03_4_rules),
};

/* R: the Innolux N156HGE-EAL datasheet. I: chosen on the safe side. */
static const struct notebook_rule auo_g156han02_0_rules[] = {
	{ "T1",    EDGE_VDD_ON,        EDGE_VDD_GOOD,      US(500), MS(10),  "RRR" },
	{ "T2",    EDGE_VDD_GOOD,      EDGE_BLACK_VIDEO,   0,       MS(200), "RRD" },
	{ "T3",    EDGE_VDD_GOOD,      EDGE_HPD,           0,       MS(200), "RRD" },
	{ "T4",    EDGE_HPD,           EDGE_LINK_TRAINING, 0,       ANY,     "--R" },
	{ "T5",    EDGE_LINK_TRAINING, EDGE_LINK_IDLE,     0,       ANY,     "--R" },
	{ "T6",    EDGE_LINK_IDLE,     EDGE_VIDEO_ON,      0,       ANY,     "--R" },
	{ "T7",    EDGE_VIDEO_ON,      EDGE_PICTURE,       0,       MS(50),  "RRR" },
	{ "T8",    EDGE_VIDEO_ON,      EDGE_LED_EN_ON,     MS(200), ANY,     "I-I" },
	{ "T9",    EDGE_LED_EN_OFF,    EDGE_VIDEO_OFF,     MS(200), ANY,     "I-I" },
	{ "T10",   EDGE_VIDEO_OFF,     EDGE_VDD_OFF,       0,       MS(500), "RRR" },
	{ "T11",   EDGE_VDD_OFF,       EDGE_VDD_DOWN,      US(500), MS(10),  "RRR" },
	{ "T12",   EDGE_VDD_DOWN,      EDGE_VDD_ON,        MS(500), ANY,     "R-R" },
	{ "T13",   EDGE_VLED_ON,       EDGE_VLED_GOOD,     US(500), MS(10),  "III" },
	{ "T14",   EDGE_VLED_GOOD,     EDGE_PWM_ON,        MS(10),  ANY,     "I-I" },
	{ "T15",   EDGE_PWM_ON,        EDGE_LED_EN_ON,     MS(10),  ANY,     "I-I" },
	{ "T16",   EDGE_LED_EN_OFF,    EDGE_PWM_OFF,       MS(10),  ANY,     "I-I" },
	{ "T17",   EDGE_PWM_OFF,       EDGE_VLED_OFF,      MS(10),  ANY,     "I-I" },
	{ "T18",   EDGE_VLED_OFF,      EDGE_VLED_DOWN,     US(500), MS(10),  "III" },
};

static const struct notebook_desc auo_g156han02_0 = {
	.name = "AUO G156HAN02.0",
	.edid_maker = "AUO",
	.connector_type = DRM_MODE_CONNECTOR_eDP,
	.mode = {
		.clock = 141000,
		.hdisplay = 1920,
		.hsync_start = 1920 + 16,
		.hsync_end = 1920 + 16 + 16,
		.htotal = 1920 + 16 + 16 + 152,
		.vdisplay = 1080,
		.vsync_start = 1080 + 3,
		.vsync_end = 1080 + 3 + 14,
		.vtotal = 1080 + 3 + 14 + 19,
		.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC,
		.width_mm = 344,
		.height_mm = 194,
	},
	/* From its EDID's second timing to the 80 MHz stated for half a line. */
	.clock_khz = { 94000, 2 * 80000 },
	.htotal = { 2080, 2320 },
	.vtotal = { 1090, 1880 },
	.bpc = 6,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X18,
	.bus_format_8bpc = MEDIA_BUS_FMT_RGB888_1X24,
	.bus_flags = DRM_BUS_FLAG_DE_HIGH,
	.subpixel_order = SubPixelHorizontalRGB,
	.vdd = { { 3000, 3600 }, 4000 },
	/* The electrical table's range; the pin table goes up to 21 V. */
	.vled = { { 10800, 13200 }, 21000 },
	.pwm_hz = { 200, 15000 },
	.least_duty = 10,
	.has_self_test = true,
	.rules = auo_g156han02_0_rules,
	.num_rules = ARRAY_SIZE(auo_g156han02_0_rules),
};

/*
 * R: the Chimei Innolux N156HGE-LG1 datasheet, except that T5 and T6 count to
 * VLED here, which is the stricter reading.
 */
static const struct notebook_rule ivo_m140nwr2_rules[] = {
	{ "T1",    EDGE_VDD_ON,        EDGE_VDD_GOOD,      US(500), MS(10),  "DDR" },
	{ "T2",    EDGE_VDD_GOOD,      EDGE_VIDEO_ON,      0,       MS(50),  "DDR" },
	{ "T3",    EDGE_VIDEO_OFF,     EDGE_VDD_OFF,       0,       MS(50),  "DDR" },
	{ "T4",    EDGE_VDD_DOWN,      EDGE_VDD_ON,        MS(500), ANY,     "D-R" },
	{ "T5",    EDGE_VIDEO_ON,      EDGE_VLED_ON,       MS(200), ANY,     "D-R" },
	{ "T6",    EDGE_VLED_DOWN,     EDGE_VIDEO_OFF,     MS(200), ANY,     "D-R" },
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
	.name = "IVO M140NWR2 R2",
	.edid_maker = "IVO",
	.connector_type = DRM_MODE_CONNECTOR_LVDS,
	.mode = {
		.clock = 77900,
		.hdisplay = 1366,
		.hsync_start = 1366 + 48,
		.hsync_end = 1366 + 48 + 32,
		.htotal = 1366 + 48 + 32 + 160,
		.vdisplay = 768,
		.vsync_start = 768 + 3,
		.vsync_end = 768 + 3 + 12,
		.vtotal = 768 + 3 + 12 + 25,
		.flags = DRM_MODE_FLAG_NHSYNC | DRM_MODE_FLAG_NVSYNC,
		.width_mm = 309,
		.height_mm = 174,
	},
	.clock_khz = { 65000, 85000 },
	.htotal = { 1396, 2047 },
	.vtotal = { 776, 1023 },
	.refresh_hz = { 55, 65 },
	.bpc = 6,
	.bus_format = MEDIA_BUS_FMT_RGB666_1X7X3_SPWG,
	.bus_flags = DRM_BUS_FLAG_DE_HIGH,
	.subpixel_order = SubPixelHorizontalRGB,
	.vdd = { { 3000, 3600 }, 4000 },
	.vled = { { 6000, 21000 }, 21000 },
	.pwm_hz = { 100, 1000 },
	.least_duty = 5,
	.has_self_test = true,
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

MODULE_DESCRIPTION("AUO and IVO notebook panels with a timed backlight");
MODULE_LICENSE("GPL");
