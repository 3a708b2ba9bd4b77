// SPDX-License-Identifier: GPL-2.0-only
/*
 * Holds the panels' tables, and the delays that follow from them, against
 * figures that were typed a second time from the same documents.
 */

#include <kunit/test.h>
#include <linux/module.h>

#include "../notebook_delays.h"
#include "../notebook_panels.h"

#define MS(ms)		((ms) * 1000)
#define ANY		NOTEBOOK_NO_MAX
#define MAX_ROWS	18
/* The period of a 1 kHz PWM, in ms. Each delay beside a PWM's edge allows for one. */
#define P		1

enum wiring { SWITCHES_BOTH, SWITCHES_LED_EN, SWITCHES_VLED, SWITCHES_NEITHER, NUM_WIRINGS };

/* The members of struct notebook_delays that depend on the wiring, in ms. */
struct light_delays {
	u32 video_to_light, vled_to_pwm, pwm_to_led_en, led_en_to_pwm, pwm_to_vled;
	u32 led_en_to_video, pwm_to_video, vled_to_video;
};

/* VLED follows the video by 200 ms, and has fallen 200 ms before the video ends. */
static const struct light_delays b140xw03_light[NUM_WIRINGS] = {
	[SWITCHES_BOTH]    = { 200,     20, 10 + P, P,      10 + P, 200, P,       210 },
	[SWITCHES_LED_EN]  = { 190 - P, 0,  10 + P, P,      0,      200, P,       0 },
	[SWITCHES_VLED]    = { 200,     20, 0,      0,      10 + P, 0,   200 + P, 210 },
	[SWITCHES_NEITHER] = { 200,     0,  0,      0,      0,      0,   200 + P, 0 },
};

static const struct light_delays m140nwr2_light[NUM_WIRINGS] = {
	[SWITCHES_BOTH]    = { 200,     20, 10 + P, 10 + P, 10 + P, 200, P,       210 },
	[SWITCHES_LED_EN]  = { 190 - P, 0,  10 + P, 10 + P, 0,      200, P,       0 },
	[SWITCHES_VLED]    = { 200,     20, 0,      0,      10 + P, 0,   200 + P, 210 },
	[SWITCHES_NEITHER] = { 200,     0,  0,      0,      0,      0,   200 + P, 0 },
};

/* The two XTN panels count those 200 ms to LED_EN, so VLED and the PWM start sooner. */
static const struct light_delays xtn_light[NUM_WIRINGS] = {
	[SWITCHES_BOTH]    = { 170 - P, 20, 10 + P, 10 + P, 10 + P, 200, P,       0 },
	[SWITCHES_LED_EN]  = { 190 - P, 0,  10 + P, 10 + P, 0,      200, P,       0 },
	[SWITCHES_VLED]    = { 180,     20, 0,      0,      10 + P, 0,   200 + P, 0 },
	[SWITCHES_NEITHER] = { 200,     0,  0,      0,      0,      0,   200 + P, 0 },
};

/* LED_EN follows the video by 50 ms. The video may end with the PWM's last pulse. */
static const struct light_delays g156han02_0_light[NUM_WIRINGS] = {
	[SWITCHES_BOTH]    = { 20 - P,  20, 10 + P, 10 + P, 10 + P, 0,   P,       0 },
	[SWITCHES_LED_EN]  = { 40 - P,  0,  10 + P, 10 + P, 0,      0,   P,       0 },
	[SWITCHES_VLED]    = { 30,      20, 0,      0,      10 + P, 0,   P,       0 },
	[SWITCHES_NEITHER] = { 50,      0,  0,      0,      0,      0,   P,       0 },
};

struct datasheet {
	const char *compatible;
	u32 clock_khz;
	u32 h[4], v[4];			/* active, front porch, sync, back porch */
	u32 width_mm, height_mm;
	struct notebook_range t_us[MAX_ROWS];	/* from T1 on */
	u32 vdd_to_video_ms, vdd_to_hpd_ms, vdd_off_ms;
	const struct light_delays *light;
};

static const struct datasheet datasheets[] = {
	{
		.compatible = "auo,b140xtn06.0",
		.clock_khz = 69300, .h = { 1366, 38, 22, 10 }, .v = { 768, 3, 6, 26 },
		.width_mm = 309, .height_mm = 174,
		.t_us = {
			{ 500, MS(10) }, { 0, MS(50) }, { MS(200), ANY }, { MS(200), ANY },
			{ 0, MS(50) }, { 0, MS(10) }, { MS(500), ANY }, { MS(10), ANY },
			{ MS(10), MS(180) }, { MS(10), MS(180) }, { MS(10), ANY }, { 500, MS(10) },
		},
		.vdd_to_video_ms = 10, .vdd_off_ms = 510, .light = xtn_light,
	}, {
		.compatible = "auo,b140xw03",
		.clock_khz = 69300, .h = { 1366, 38, 22, 10 }, .v = { 768, 3, 6, 26 },
		.width_mm = 309, .height_mm = 174,
		.t_us = {
			{ 500, MS(10) }, { 0, MS(50) }, { MS(200), ANY }, { 500, MS(10) },
			{ MS(10), ANY }, { MS(10), ANY }, { 0, ANY }, { MS(10), ANY },
			{ 0, MS(10) }, { MS(200), ANY }, { 0, MS(50) }, { 0, MS(10) },
			{ MS(400), ANY },
		},
		.vdd_to_video_ms = 10, .vdd_off_ms = 410, .light = b140xw03_light,
	}, {
		.compatible = "auo,b156xtn03.4",
		.clock_khz = 69300, .h = { 1366, 8, 10, 100 }, .v = { 768, 3, 1, 6 },
		.width_mm = 344, .height_mm = 194,
		.t_us = {
			{ 500, MS(10) }, { 0, MS(50) }, { MS(200), ANY }, { MS(200), ANY },
			{ 0, MS(50) }, { 0, MS(10) }, { MS(500), ANY }, { MS(10), ANY },
			{ MS(10), MS(180) }, { MS(10), MS(180) }, { MS(10), ANY }, { 500, MS(10) },
		},
		.vdd_to_video_ms = 10, .vdd_off_ms = 510, .light = xtn_light,
	}, {
		.compatible = "auo,g156han02.0",
		.clock_khz = 141000, .h = { 1920, 16, 16, 152 }, .v = { 1080, 3, 14, 19 },
		.width_mm = 344, .height_mm = 194,
		.t_us = {
			{ 500, MS(10) }, { 0, MS(200) }, { 0, MS(200) }, { 0, ANY },
			{ 0, ANY }, { 0, ANY }, { 0, MS(50) }, { MS(50), ANY },
			{ 0, ANY }, { 0, MS(500) }, { 0, MS(10) }, { MS(500), ANY },
			{ 500, MS(10) }, { MS(10), ANY }, { MS(10), ANY }, { MS(10), ANY },
			{ MS(10), ANY }, { 500, MS(10) },
		},
		.vdd_to_hpd_ms = 210, .vdd_off_ms = 510, .light = g156han02_0_light,
	}, {
		.compatible = "ivo,m140nwr2",
		.clock_khz = 77900, .h = { 1366, 48, 32, 160 }, .v = { 768, 3, 12, 25 },
		.width_mm = 309, .height_mm = 174,
		.t_us = {
			{ 500, MS(10) }, { 0, MS(50) }, { 0, MS(50) }, { MS(500), ANY },
			{ MS(200), ANY }, { MS(200), ANY }, { 500, MS(10) }, { MS(10), ANY },
			{ MS(10), ANY }, { 0, ANY }, { MS(10), ANY }, { 0, MS(30) },
			{ 0, MS(30) },
		},
		.vdd_to_video_ms = 10, .vdd_off_ms = 510, .light = m140nwr2_light,
	},
};

KUNIT_ARRAY_PARAM_DESC(datasheet, datasheets, compatible);

static const struct notebook_desc *find_desc(struct kunit *test, const struct datasheet *sheet)
{
	const struct of_device_id *id = notebook_of_match;

	while (id->data && strcmp(id->compatible, sheet->compatible))
		id++;
	KUNIT_ASSERT_NOT_NULL(test, id->data);

	return id->data;
}

static void mode_is_the_datasheets(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;
	const struct notebook_desc *desc = find_desc(test, sheet);
	const struct videomode *vm = &desc->mode;
	const u32 h[] = { vm->hactive, vm->hfront_porch, vm->hsync_len, vm->hback_porch };
	const u32 v[] = { vm->vactive, vm->vfront_porch, vm->vsync_len, vm->vback_porch };

	KUNIT_EXPECT_EQ(test, vm->pixelclock, sheet->clock_khz * 1000);
	KUNIT_EXPECT_MEMEQ(test, h, sheet->h, sizeof(h));
	KUNIT_EXPECT_MEMEQ(test, v, sheet->v, sizeof(v));
	KUNIT_EXPECT_EQ(test, vm->flags, DISPLAY_FLAGS_HSYNC_LOW | DISPLAY_FLAGS_VSYNC_LOW);
	KUNIT_EXPECT_EQ(test, desc->width_mm, sheet->width_mm);
	KUNIT_EXPECT_EQ(test, desc->height_mm, sheet->height_mm);
}

static void rules_are_the_datasheets(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;
	const struct notebook_desc *desc = find_desc(test, sheet);

	for (unsigned int i = 0; i < MAX_ROWS && sheet->t_us[i].max; i++) {
		char name[8];

		snprintf(name, sizeof(name), "T%u", i + 1);
		KUNIT_ASSERT_LT(test, i, desc->num_rules);
		KUNIT_EXPECT_STREQ(test, desc->rules[i].name, name);
		KUNIT_EXPECT_EQ_MSG(test, desc->rules[i].min_us, sheet->t_us[i].min, "%s", name);
		KUNIT_EXPECT_EQ_MSG(test, desc->rules[i].max_us, sheet->t_us[i].max, "%s", name);
	}
}

/* The driver has one order of edges, so this covers a panel that has no figures above too. */
static void rules_follow_the_drivers_order(struct kunit *test)
{
	for (const struct of_device_id *id = notebook_of_match; id->data; id++) {
		const struct notebook_desc *desc = id->data;

		for (unsigned int i = 0; i < desc->num_rules; i++) {
			const struct notebook_rule *rule = &desc->rules[i];
			bool is_off_time = rule->from == EDGE_VDD_DOWN && rule->to == EDGE_VDD_ON;

			KUNIT_EXPECT_TRUE_MSG(test, rule->from < rule->to || is_off_time,
					      "%s %s", id->compatible, rule->name);
			KUNIT_EXPECT_LE_MSG(test, rule->min_us, rule->max_us,
					    "%s %s", id->compatible, rule->name);
		}
	}
}

static void delays_suit_each_wiring(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;

	for (enum wiring w = 0; w < NUM_WIRINGS; w++) {
		const struct notebook_wiring wired = {
			.vled = w == SWITCHES_BOTH || w == SWITCHES_VLED,
			.led_en = w == SWITCHES_BOTH || w == SWITCHES_LED_EN,
			.pwm_on_lag = MS(P),
			.pwm_off_lag = MS(P),
		};
		struct notebook_delays got = notebook_delays_for(find_desc(test, sheet), &wired);
		const struct light_delays *ms = &sheet->light[w];
		const struct notebook_delays wanted = {
			.vdd_to_video = MS(sheet->vdd_to_video_ms),
			.vdd_to_hpd = MS(sheet->vdd_to_hpd_ms),
			.video_to_light = MS(ms->video_to_light),
			.vled_to_pwm = MS(ms->vled_to_pwm),
			.pwm_to_led_en = MS(ms->pwm_to_led_en),
			.led_en_to_pwm = MS(ms->led_en_to_pwm),
			.pwm_to_vled = MS(ms->pwm_to_vled),
			.led_en_to_video = MS(ms->led_en_to_video),
			.pwm_to_video = MS(ms->pwm_to_video),
			.vled_to_video = MS(ms->vled_to_video),
			.vdd_off = MS(sheet->vdd_off_ms),
		};

		KUNIT_EXPECT_MEMEQ_MSG(test, &got, &wanted, sizeof(got),
				       "vled %d, led_en %d", wired.vled, wired.led_en);
	}
}

/* The delays come from the minima alone. The gaps are longest if every input is switched. */
static void delays_keep_the_backlights_maxima(struct kunit *test)
{
	const struct notebook_wiring wired = {
		.vled = true, .led_en = true, .pwm_on_lag = MS(P), .pwm_off_lag = MS(P),
	};

	for (const struct of_device_id *id = notebook_of_match; id->data; id++) {
		const struct notebook_desc *desc = id->data;
		const struct notebook_delays delay = notebook_delays_for(desc, &wired);
		u32 at[NOTEBOOK_NUM_EDGES] = { };

		at[EDGE_PWM_ON] = delay.vled_to_pwm;
		at[EDGE_LED_EN_ON] = at[EDGE_PWM_ON] + delay.pwm_to_led_en;
		at[EDGE_LED_EN_OFF] = at[EDGE_LED_EN_ON];
		at[EDGE_PWM_OFF] = at[EDGE_LED_EN_OFF] + delay.led_en_to_pwm;
		at[EDGE_VLED_OFF] = at[EDGE_PWM_OFF] + delay.pwm_to_vled;

		for (unsigned int i = 0; i < desc->num_rules; i++) {
			const struct notebook_rule *rule = &desc->rules[i];

			if (rule->from < EDGE_VLED_ON || rule->from > rule->to ||
			    rule->to > EDGE_VLED_OFF)
				continue;

			KUNIT_EXPECT_LE_MSG(test, at[rule->to] - at[rule->from] + MS(P),
					    rule->max_us, "%s %s", id->compatible, rule->name);
		}
	}
}

static struct kunit_case notebook_cases[] = {
	KUNIT_CASE_PARAM(mode_is_the_datasheets, datasheet_gen_params),
	KUNIT_CASE_PARAM(rules_are_the_datasheets, datasheet_gen_params),
	KUNIT_CASE(rules_follow_the_drivers_order),
	KUNIT_CASE_PARAM(delays_suit_each_wiring, datasheet_gen_params),
	KUNIT_CASE(delays_keep_the_backlights_maxima),
	{ }
};

static struct kunit_suite notebook_suite = {
	.name = "drm_panel_notebook",
	.test_cases = notebook_cases,
};

kunit_test_suite(notebook_suite);

MODULE_IMPORT_NS("EXPORTED_FOR_KUNIT_TESTING");
MODULE_DESCRIPTION("KUnit tests for the notebook panel driver");
MODULE_LICENSE("GPL");
