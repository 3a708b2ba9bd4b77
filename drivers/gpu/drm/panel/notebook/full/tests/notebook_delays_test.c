// SPDX-License-Identifier: GPL-2.0-only
/*
 * Proves that the delays keep every row of a T-table, in every wiring: lays a
 * power cycle out on paper as notebook_sequence.c runs them, with ramps at their
 * shortest and their longest and PWM edges at their earliest and their latest,
 * and measures each row.
 */

#include "../power/notebook_measure.h"
#include "../power/notebook_sequence.h"
#include "notebook_rig.h"

#define NEVER		S64_MIN
#define ALL_WIRED	(BIT(PIN_VLED) | BIT(PIN_PWM) | BIT(PIN_LED_EN))

struct paper {
	struct notebook_board board;
	struct notebook_full_delays delays;
	/* In us from VDD on; NEVER for an edge that is not the driver's or the host's to make. */
	s64 at[NOTEBOOK_NUM_EDGES];
	s64 next_vdd_on, lit, dark;
};

static void lay_out(struct paper *paper, u32 ramp)
{
	const struct notebook_delays *delay = &paper->delays.shared;
	bool vled = notebook_switches(&paper->board, PIN_VLED);
	bool pwm = notebook_switches(&paper->board, PIN_PWM);
	bool led_en = notebook_switches(&paper->board, PIN_LED_EN);
	s64 *at = paper->at;

	for (unsigned int edge = 0; edge < NOTEBOOK_NUM_EDGES; edge++)
		at[edge] = NEVER;

	at[EDGE_VDD_ON] = 0;
	at[EDGE_VDD_GOOD] = ramp;
	at[EDGE_VIDEO_ON] = delay->vdd_to_video;
	if (paper->board.desc->connector_type == DRM_MODE_CONNECTOR_eDP)
		at[EDGE_VIDEO_ON] = delay->vdd_to_hpd;
	at[EDGE_VLED_ON] = at[EDGE_VIDEO_ON] + delay->video_to_light;
	at[EDGE_VLED_GOOD] = at[EDGE_VLED_ON] + ramp;
	at[EDGE_PWM_ON] = at[EDGE_VLED_ON] + vled * delay->vled_to_pwm;
	at[EDGE_LED_EN_ON] = at[EDGE_PWM_ON] + pwm * delay->pwm_to_led_en;
	paper->lit = at[EDGE_LED_EN_ON];

	at[EDGE_LED_EN_OFF] = paper->lit + USEC_PER_SEC;
	at[EDGE_PWM_OFF] = at[EDGE_LED_EN_OFF] + led_en * delay->led_en_to_pwm;
	at[EDGE_VLED_OFF] = at[EDGE_PWM_OFF] + (led_en || pwm) * delay->pwm_to_vled;
	at[EDGE_VLED_DOWN] = at[EDGE_VLED_OFF] + ramp;
	paper->dark = led_en || pwm ? at[EDGE_LED_EN_OFF] : at[EDGE_VLED_DOWN];
	at[EDGE_VIDEO_OFF] = max3(led_en * (at[EDGE_LED_EN_OFF] + delay->led_en_to_video),
				  pwm * (at[EDGE_PWM_OFF] + delay->pwm_to_video),
				  vled * (at[EDGE_VLED_OFF] + delay->vled_to_video));
	at[EDGE_VDD_OFF] = at[EDGE_VIDEO_OFF];
	/* Suspend does not hold VDD, so one of the two layouts goes without. */
	at[EDGE_VDD_OFF] += ramp ? paper->delays.vdd_off_delay : 0;
	at[EDGE_VDD_DOWN] = at[EDGE_VDD_OFF] + ramp;
	paper->next_vdd_on = at[EDGE_VDD_OFF] + delay->vdd_off;
}

/* At 1 kHz the first pulse is up to 2 ms late, and the last ends within 1 ms of the call. */
static void shift_the_pulses(struct paper *paper, bool late)
{
	if (!notebook_switches(&paper->board, PIN_PWM))
		return;

	paper->at[EDGE_PWM_ON] += late ? 2000 : 0;
	paper->at[EDGE_PWM_OFF] += late ? 1000 : -1000;
	if (!notebook_switches(&paper->board, PIN_LED_EN))
		paper->dark = paper->at[EDGE_PWM_OFF];
}

static bool is_hard_wired(const struct paper *paper, enum notebook_edge edge)
{
	if (edge == EDGE_LED_EN_ON || edge == EDGE_LED_EN_OFF)
		return !notebook_switches(&paper->board, PIN_LED_EN);
	if (edge == EDGE_PWM_ON || edge == EDGE_PWM_OFF)
		return !notebook_switches(&paper->board, PIN_PWM);

	return edge >= EDGE_VLED_ON && edge <= EDGE_VLED_DOWN &&
	       !notebook_switches(&paper->board, PIN_VLED);
}

static bool is_kept(const struct paper *paper, const struct notebook_rule *rule)
{
	s64 from = paper->at[rule->from], to = paper->at[rule->to];

	/* A ramp is the board's to keep. */
	if (rule->to == rule->from + 1 &&
	    (rule->to == EDGE_VDD_GOOD || rule->to == EDGE_VDD_DOWN ||
	     rule->to == EDGE_VLED_GOOD || rule->to == EDGE_VLED_DOWN))
		return true;

	/* The driver waits for none of the link's edges, so it can keep no min of theirs. */
	if (from == NEVER || to == NEVER)
		return !rule->min_us;

	if (rule->to == EDGE_VDD_ON)
		to = paper->next_vdd_on;

	/* Against the video, the light itself stands in for a pin that is hard-wired. */
	if (is_hard_wired(paper, rule->to) && rule->from == EDGE_VIDEO_ON)
		to = paper->lit;
	else if (is_hard_wired(paper, rule->from) && rule->to == EDGE_VIDEO_OFF)
		from = paper->dark;
	else if (is_hard_wired(paper, rule->from) || is_hard_wired(paper, rule->to))
		return true;

	return to - from >= rule->min_us && to - from <= rule->max_us;
}

/* The name of a row that is broken in some wiring, or "". */
static const char *broken_row(struct kunit *test, const struct notebook_desc *desc)
{
	struct paper *paper = kunit_kzalloc(test, sizeof(*paper), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, paper);
	for (unsigned long wired = ALL_WIRED; wired; wired -= BIT(PIN_VLED)) {
		memset(paper, 0, sizeof(*paper));
		paper->board.desc = desc;
		paper->board.switched = BIT(PIN_VDD) | wired;
		paper->delays = notebook_full_delays_for(&paper->board, (struct notebook_wiring){
			.vled = wired & BIT(PIN_VLED),
			.led_en = wired & BIT(PIN_LED_EN),
			.pwm_on_lag = wired & BIT(PIN_PWM) ? 2000 : 0,
			.pwm_off_lag = wired & BIT(PIN_PWM) ? 1000 : 0,
		});

		for (unsigned int corner = 0; corner < 4; corner++) {
			lay_out(paper, corner & 1 ? RAMP_MS * 1000 : 0);
			shift_the_pulses(paper, corner & 2);
			for (unsigned int i = 0; i < desc->num_rules; i++)
				if (!is_kept(paper, &desc->rules[i]))
					return desc->rules[i].name;
			if (wired & BIT(PIN_PWM) &&
			    paper->at[EDGE_PWM_OFF] > paper->at[EDGE_VDD_OFF])
				return "the last pulse outlasts VDD";
		}
	}

	return "";
}

static void the_delays_keep_every_row_in_every_wiring(struct kunit *test)
{
	const struct notebook_desc *desc = notebook_rig_desc(test, test->param_value);

	KUNIT_EXPECT_STREQ(test, broken_row(test, desc), "");
	if (desc->connector_type == DRM_MODE_CONNECTOR_eDP)
		KUNIT_EXPECT_NE(test, notebook_limits(desc, EDGE_VDD_GOOD, EDGE_HPD).max,
				NOTEBOOK_NO_MAX);
}

/* Each is one more row in the B140XW03's table. */
static const struct notebook_rule impossible_rules[] = {
	{ "order", EDGE_PWM_ON, EDGE_VLED_ON, 10000, NOTEBOOK_NO_MAX },
	{ "video", EDGE_VLED_ON, EDGE_VIDEO_ON, 0, NOTEBOOK_NO_MAX },
	{ "off", EDGE_VLED_OFF, EDGE_LED_EN_OFF, 0, NOTEBOOK_NO_MAX },
	{ "short", EDGE_VLED_ON, EDGE_PWM_ON, 0, 19999 },
	{ "sum", EDGE_VLED_ON, EDGE_LED_EN_ON, 0, 29999 },
	{ "skip", EDGE_VDD_GOOD, EDGE_LED_EN_ON, 500000, NOTEBOOK_NO_MAX },
	{ "link", EDGE_HPD, EDGE_LINK_TRAINING, 1000, NOTEBOOK_NO_MAX },
	{ "hold", EDGE_VIDEO_OFF, EDGE_VDD_OFF, 1000, NOTEBOOK_NO_MAX },
};

KUNIT_ARRAY_PARAM_DESC(impossible, impossible_rules, name);

static void a_row_that_the_sequence_cannot_keep_is_found(struct kunit *test)
{
	const struct notebook_rule *extra = test->param_value;
	struct notebook_desc desc = *notebook_rig_desc(test, B140XW03);
	struct notebook_rule table[NOTEBOOK_MAX_RULES];

	memcpy(table, desc.rules, desc.num_rules * sizeof(*table));
	table[desc.num_rules++] = *extra;
	desc.rules = table;
	KUNIT_EXPECT_STREQ(test, broken_row(test, &desc), extra->name);
}

static struct kunit_case notebook_delays_cases[] = {
	KUNIT_CASE_PARAM(the_delays_keep_every_row_in_every_wiring, notebook_each_panel),
	KUNIT_CASE_PARAM(a_row_that_the_sequence_cannot_keep_is_found, impossible_gen_params),
	{ }
};

static struct kunit_suite notebook_delays_suite = {
	.name = "drm_panel_notebook_delays",
	.test_cases = notebook_delays_cases,
};

kunit_test_suite(notebook_delays_suite);
