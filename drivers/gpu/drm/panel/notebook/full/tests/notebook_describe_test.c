// SPDX-License-Identifier: GPL-2.0-only
/*
 * A node's own power sequence, and a node that describes a whole panel. Repeat a
 * random failure with panel_notebook_test.seed=N.
 */

#include <linux/media-bus-format.h>

#include <drm/drm_modes.h>

#include "notebook_rig.h"

#define NO_MAX	U32_MAX

struct row {
	const char *from, *to;
	u32 min_us, max_us;
};

static struct device_node *add_row(struct rig *rig, struct device_node *sequence, const char *name,
				   const struct row *row)
{
	struct device_node *np = notebook_rig_add_node(rig, sequence, name);

	notebook_rig_set_text_in(rig, np, "from-edge", row->from);
	notebook_rig_set_text_in(rig, np, "to-edge", row->to);
	notebook_rig_set(rig, np, "min-us", row->min_us);
	if (row->max_us != NO_MAX)
		notebook_rig_set(rig, np, "max-us", row->max_us);

	return np;
}

/* The rows are t1, t2 and so on. */
static struct device_node *add_sequence(struct rig *rig, const struct row *rows, unsigned int count)
{
	struct device_node *np = notebook_rig_add_child(rig, "power-sequence");
	char name[12];

	for (unsigned int i = 0; i < count; i++) {
		snprintf(name, sizeof(name), "t%u", i + 1);
		add_row(rig, np, name, &rows[i]);
	}

	return np;
}

static const struct row least[] = {
	{ "vdd-down", "vdd-on", 900000, NO_MAX },
	{ "video-on", "led-en-on", 300000, NO_MAX },
	{ "vdd-good", "hpd", 0, 120500 },
};

/* The checker knows only the tables' sequence, so these tests judge the edges themselves. */
static struct rig *quiet_rig(struct kunit *test, const struct datasheet *sheet)
{
	static const struct wiring wiring = { .no_aux_bus = true };
	struct rig *rig = notebook_rig_create(test, sheet, &wiring);

	rig->pins->quiet = true;

	return rig;
}

static void cycle(struct rig *rig, unsigned int lit_ms)
{
	KUNIT_EXPECT_EQ(rig->test, notebook_rig_prepare(rig) ?: notebook_rig_enable(rig), 0);
	rig_wait(lit_ms);
	KUNIT_EXPECT_TRUE(rig->test, rig_is_high(rig, SIG_LIGHT));
	notebook_rig_off(rig);
	notebook_rig_expect_all_off(rig);
}

static void the_nodes_sequence_replaces_the_tables(struct kunit *test)
{
	struct rig *rig = quiet_rig(test, test->param_value);
	struct checker *pins = rig->pins;
	const char *status;

	notebook_rig_set_text_in(rig, add_row(rig, add_sequence(rig, least, 2 + rig->sheet->edp),
					      "extra", &(struct row){ "pwm-on", "led-en-on", 40000,
								      NO_MAX }), "label", "guard");
	notebook_rig_probe(rig);
	cycle(rig, 400);
	EXPECT_MS(test, pins->rose[SIG_VIDEO], pins->rose[SIG_LED_EN], 300);
	EXPECT_MS(test, pins->rose[SIG_PWM], pins->rose[SIG_LED_EN], 40 + RIG_PERIOD_MS);
	notebook_rig_prepare(rig);
	EXPECT_MS(test, pins->fell[SIG_VDD], pins->rose[SIG_VDD], RAMP_MS + 900);

	status = notebook_rig_read(rig, "status");
	EXPECT_TEXT(test, status, "T2    video-on   LED_EN-on   300+     T-T   300+       300.");
	EXPECT_TEXT(test, status, "guard PWM-on");
	KUNIT_EXPECT_EQ(test, count_in(status, "0-120.5 TTT"), rig->sheet->edp);
	KUNIT_EXPECT_EQ(test, count_in(status, "\nT"), 3 + rig->sheet->edp);
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "panel-notebook"), 0);
}

static const struct bad_row {
	const char *message;
	struct row row;
	const char *property, *text;
} bad_rows[] = {
	{ "bad: max-us: the value is 19000, allowed is 20000-5000000",
	  { "pwm-on", "led-en-on", 20000, 19000 } },
	{ "bad: the driver's order has no step from pwm-on to vled-on",
	  { "pwm-on", "vled-on", 0, NO_MAX } },
	{ "no step from vdd-good to hpd", { "vdd-good", "hpd", 0, 200000 } },
	{ "bad: min-us: the value is 5000001, allowed is 0-5000000",
	  { "vled-down", "video-off", 5000001, NO_MAX } },
	{ "bad: min-us: the value is 1000, allowed is 0-0",
	  { "video-off", "vdd-off", 1000, 50000 } },
	{ "the value is 10001, allowed is 0-10000", { "vdd-on", "vdd-good", 10001, NO_MAX } },
	{ "bad: max-us: not allowed", { "video-on", "vled-on", 0, 900000 } },
	{ "BAD: max-us: the value is 10000, but the step may take 11000",
	  { "vdd-good", "video-on", 0, 10000 } },
	{ "BAD: max-us: the value is 10599, but the step may take 10600",
	  { "pwm-off", "vled-off", 10000, 10599 } },
	{ "BAD: min-us: the value is 20000, allowed is 0-10000; count",
	  { "vled-on", "pwm-on", 20000, NO_MAX } },
	{ "bad: to-edge: the value is \"LED_EN\\n\", allowed is", { "pwm-on", "LED_EN\n" } },
	{ "bad: max-ms: not known", { "pwm-on", "led-en-on", 0, NO_MAX }, "max-ms", "" },
	{ "bad: min-us: missing, or not 1", { "pwm-on", "led-en-on", 0, NO_MAX }, "min-us", "" },
	{ "label: the name is \"T3\\e\"", { "pwm-on", "led-en-on", 0, NO_MAX }, "label", "T3\e" },
	{ "the name is \"toolong\"", { "pwm-on", "led-en-on", 0, NO_MAX }, "label", "toolong" },
};

KUNIT_ARRAY_PARAM_DESC(bad_row, bad_rows, message);

static void expect_refusal(struct rig *rig, const char *message)
{
	KUNIT_EXPECT_FALSE(rig->test, notebook_rig_try_probe(rig));
	KUNIT_EXPECT_EQ_MSG(rig->test, notebook_rig_count_in_log(rig, message), 1, "%s", message);
	KUNIT_EXPECT_EQ(rig->test, rig->pins->edges[SIG_VDD] + rig->pins->edges[SIG_VLED], 0);
	notebook_rig_destroy(rig);
}

static void a_row_that_cannot_be_kept_is_named(struct kunit *test)
{
	const struct bad_row *bad = test->param_value;
	struct rig *rig = quiet_rig(test, B140XW03);
	struct device_node *np = add_row(rig, add_sequence(rig, least, 2), "bad", &bad->row);

	if (bad->property)
		notebook_rig_set_text_in(rig, np, bad->property, bad->text);
	expect_refusal(rig, bad->message);
}

static void a_sequence_needs_its_protecting_rows_and_has_a_limit(struct kunit *test)
{
	static const char * const messages[] = {
		"row from vdd-down to vdd-on", "row from video-on to", "row from vdd-good to hpd",
	};
	struct row rows[25];
	struct rig *rig;

	for (unsigned int i = 0; i < ARRAY_SIZE(least); i++) {
		rows[0] = least[(i + 1) % 3];
		rows[1] = least[(i + 2) % 3];
		rig = quiet_rig(test, G156HAN02_0);
		add_sequence(rig, rows, 2);
		expect_refusal(rig, messages[i]);
	}

	for (unsigned int i = 0; i < ARRAY_SIZE(rows); i++)
		rows[i] = least[i % 2];
	rig = quiet_rig(test, B140XW03);
	add_sequence(rig, rows, ARRAY_SIZE(rows));
	expect_refusal(rig, "too many rows, allowed is 24");
}

static struct device_node *describe_panel(struct rig *rig)
{
	static const struct {
		const char *name;
		u32 value;
	} timing[] = {
		{ "clock-frequency", 97780000 },
		{ "hactive", 1600 }, { "hfront-porch", 48 }, { "hsync-len", 32 },
		{ "hback-porch", 80 }, { "vactive", 900 }, { "vfront-porch", 3 },
		{ "vsync-len", 7 }, { "vback-porch", 16 },
	};
	struct device_node *np = notebook_rig_add_child(rig, "panel-timing");
	struct device_node *panel = rig->panel_np;
	bool edp = rig->sheet->edp;

	for (unsigned int i = 0; i < ARRAY_SIZE(timing); i++)
		notebook_rig_set(rig, np, timing[i].name, timing[i].value);
	notebook_rig_set_text(rig, "compatible",
			      edp ? "panel-notebook-edp" : "panel-notebook-lvds");
	if (!edp)
		notebook_rig_set_text(rig, "data-mapping", "vesa-24");
	notebook_rig_set(rig, panel, "width-mm", 309);
	notebook_rig_set(rig, panel, "height-mm", 174);
	notebook_rig_set_cells(rig, panel, "vdd-range-microvolt", (u32[]){ 3000000, 3600000 }, 2);
	notebook_rig_set_cells(rig, panel, "vled-range-microvolt", (u32[]){ 5000000, 14000000 }, 2);
	notebook_rig_set_cells(rig, panel, "pwm-range-hz", (u32[]){ 200, 2000 }, 2);
	notebook_rig_set(rig, panel, "pwm-min-duty-percent", 20);

	return np;
}

static void a_node_describes_a_whole_panel(struct kunit *test)
{
	for (unsigned int kind = 0; kind < 3; kind++) {
		static const struct wiring aux_bus = { .hpd = HPD_FROM_GPIO };
		bool edp = kind == 2;
		struct rig *rig = notebook_rig_create(test, edp ? G156HAN02_0 : B140XW03, &aux_bus);
		struct drm_display_info *info = &rig->connector->display_info;
		struct drm_display_mode *mode;

		rig->pins->quiet = true;
		rig->fakes.no_edid = true;
		describe_panel(rig);
		add_sequence(rig, least, 2 + edp);
		if (kind == 1) {
			notebook_rig_add_two_ports(rig);
			notebook_rig_set_pwm(rig, 2000000, false);
			notebook_rig_set(rig, rig->panel_np, "pwm-min-duty-below-1khz-percent", 3);
		}
		notebook_rig_probe(rig);

		KUNIT_ASSERT_EQ(test, notebook_rig_get_modes(rig), 1);
		mode = list_first_entry(&rig->connector->probed_modes, typeof(*mode), head);
		KUNIT_EXPECT_EQ(test, mode->clock, 97780);
		KUNIT_EXPECT_EQ(test, mode->htotal, 1760);
		KUNIT_EXPECT_EQ(test, mode->vtotal, 926);
		KUNIT_EXPECT_EQ(test, info->width_mm, 309);
		KUNIT_EXPECT_EQ(test, info->bpc, edp ? 6 : 8);
		KUNIT_EXPECT_EQ(test, info->bus_formats[0],
				edp ? MEDIA_BUS_FMT_RGB666_1X18 : MEDIA_BUS_FMT_RGB888_1X7X4_SPWG);

		notebook_rig_set_level(rig, 1);
		KUNIT_EXPECT_EQ(test, notebook_rig_prepare(rig) ?: notebook_rig_enable(rig), 0);
		rig_wait(400);
		EXPECT_MS(test, rig->pins->rose[SIG_VIDEO], rig->pins->rose[SIG_LIGHT], 300);
		KUNIT_EXPECT_EQ(test, rig->fakes.pwm.duty_cycle, kind == 1 ? 60000 : 200000);
		KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "panel-notebook"), 0);
		notebook_rig_destroy(rig);
	}
}

static void nothing_that_protects_the_panel_has_a_default(struct kunit *test)
{
	static const char * const needed[] = {
		"vdd-range-microvolt", "vled-range-microvolt", "pwm-range-hz",
		"pwm-min-duty-percent", "width-mm", "height-mm", "data-mapping",
	};
	struct device_node *timing;
	struct rig *rig;

	for (unsigned int i = 0; i < ARRAY_SIZE(needed); i++) {
		rig = quiet_rig(test, B140XW03);
		describe_panel(rig);
		add_sequence(rig, least, 2);
		notebook_rig_delete(rig, needed[i]);
		expect_refusal(rig, needed[i]);
	}

	rig = quiet_rig(test, B140XW03);
	notebook_rig_set_text_in(rig, describe_panel(rig), "status", "disabled");
	KUNIT_EXPECT_FALSE(test, notebook_rig_try_probe(rig));
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "panel-timing: missing"), 1);
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "power-sequence: missing"), 1);
	notebook_rig_destroy(rig);

	rig = quiet_rig(test, B140XW03);
	timing = describe_panel(rig);
	add_sequence(rig, least, 2);
	notebook_rig_set(rig, timing, "hsync-len", 0);
	rig->fakes.vled.uv = 14000001;
	KUNIT_EXPECT_FALSE(test, notebook_rig_try_probe(rig));
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "hsync-len is 0, allowed is"), 1);
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "allowed is 5000-14000 mV"), 1);
}

static void beside_panel_lvds_the_size_is_left_out(struct kunit *test)
{
	static const char * const both[] = { "panel-notebook-lvds", "panel-lvds" };

	for (unsigned int has_size = 0; has_size <= 1; has_size++) {
		struct rig *rig = quiet_rig(test, B140XW03);

		describe_panel(rig);
		add_sequence(rig, least, 2);
		notebook_rig_delete(rig, "compatible");
		of_changeset_add_prop_string_array(&rig->changes, rig->panel_np, "compatible", both,
						   ARRAY_SIZE(both));
		if (!has_size)
			notebook_rig_delete(rig, "width-mm");
		KUNIT_EXPECT_EQ(test, notebook_rig_try_probe(rig), !has_size);
		KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "width-mm: not allowed"),
				has_size);
		notebook_rig_destroy(rig);
	}
}

/* The edges that the rig can see, in the order of a cycle. A ramp's end comes after its switch. */
static const struct edge {
	const char *name;
	enum fake_signal signal;
	bool rises, ends_ramp;
} edges[] = {
	{ "vdd-on", SIG_VDD, true }, { "vdd-good", SIG_VDD, true, true },
	{ "video-on", SIG_VIDEO, true },
	{ "vled-on", SIG_VLED, true }, { "vled-good", SIG_VLED, true, true },
	{ "pwm-on", SIG_PWM, true }, { "led-en-on", SIG_LED_EN, true },
	{ "led-en-off", SIG_LED_EN }, { "pwm-off", SIG_PWM },
	{ "vled-off", SIG_VLED }, { "vled-down", SIG_VLED, false, true },
	{ "video-off", SIG_VIDEO },
	{ "vdd-off", SIG_VDD }, { "vdd-down", SIG_VDD, false, true },
};

#define RANDOM_ROWS	6

/* Most rows join an edge to the next, as a datasheet's do. The others join any two. */
static void choose_row(struct rnd_state *random, struct row *row, u8 *from, u8 *to)
{
	*from = rig_below(random, ARRAY_SIZE(edges));
	*to = (*from + 1 + (rig_below(random, 6) ? 0 : rig_below(random, 12))) % ARRAY_SIZE(edges);
	*row = (struct row){ edges[*from].name, edges[*to].name, 0, NO_MAX };
	if (rig_below(random, 4))
		row->min_us = rig_below(random, edges[*to].ends_ramp ? 11000 : 80000);
	if (!rig_below(random, 3))
		row->max_us = row->min_us + rig_below(random, 30000);
}

/* A ramp takes from no time to RAMP_MS, so it counts against a min, and not against a max. */
static void expect_row_kept(struct rig *rig, const struct row *row, const struct edge *from,
			    const struct edge *to, ktime_t last_vdd_off)
{
	struct checker *pins = rig->pins;
	ktime_t start = from->rises ? pins->rose[from->signal] : pins->fell[from->signal];
	ktime_t end = to->rises ? pins->rose[to->signal] : pins->fell[to->signal];
	s64 us;

	/* The board keeps the limits of a ramp. */
	if (to == from + 1 && to->ends_ramp)
		return;

	us = ktime_us_delta(end, from->signal == SIG_VDD && !from->rises ? last_vdd_off : start);
	if (us - from->ends_ramp * RAMP_MS * 1000 < (s64)row->min_us || us > (s64)row->max_us)
		KUNIT_FAIL(rig->test, "%s to %s took %lld us, not %u-%u, with seed %u", row->from,
			   row->to, us, row->min_us, row->max_us, notebook_rig_seed);
}

static void a_random_sequence_is_refused_or_kept(struct kunit *test)
{
	unsigned int kept = 0, refused = 0;
	struct rnd_state random;

	prandom_seed_state(&random, notebook_rig_seed);
	while (kept < 60 && test->status != KUNIT_FAILURE) {
		struct rig *rig = quiet_rig(test, B140XW03);
		u8 from[RANDOM_ROWS] = { 13, 2 }, to[RANDOM_ROWS] = { 0, 6 };
		struct row rows[RANDOM_ROWS] = { least[0], least[1] };

		rows[0].min_us = 1 + rig_below(&random, 900000);
		rows[1].min_us = 1 + rig_below(&random, 300000);
		for (unsigned int i = 2; i < RANDOM_ROWS; i++)
			choose_row(&random, &rows[i], &from[i], &to[i]);
		add_sequence(rig, rows, RANDOM_ROWS);
		notebook_rig_set_pwm(rig, 50000 + rig_below(&random, 9950000), false);
		rig->fakes.pwm_pulses = true;
		rig->fakes.pwm_inverted = rig_below(&random, 2);
		if (rig->fakes.pwm_inverted)
			notebook_rig_set_cells(rig, rig->panel_np, "pwm-inverted", NULL, 0);

		if (notebook_rig_try_probe(rig)) {
			kept++;
			cycle(rig, 700);
			for (unsigned int round = 0; round < 3; round++) {
				ktime_t vdd_off = rig->pins->fell[SIG_VDD];

				notebook_rig_set_level(rig, 1 + rig_below(&random, 255));
				cycle(rig, 700 + rig_below(&random, 10));
				for (unsigned int i = 0; i < RANDOM_ROWS; i++)
					expect_row_kept(rig, &rows[i], &edges[from[i]],
							&edges[to[i]], vdd_off);
			}
		} else {
			refused++;
			KUNIT_ASSERT_LT(test, refused, 3000);
		}
		notebook_rig_destroy(rig);
	}

	KUNIT_EXPECT_GT(test, refused, 20);
}

static struct kunit_case notebook_describe_cases[] = {
	KUNIT_CASE_PARAM(the_nodes_sequence_replaces_the_tables, notebook_each_panel),
	KUNIT_CASE_PARAM(a_row_that_cannot_be_kept_is_named, bad_row_gen_params),
	KUNIT_CASE(a_sequence_needs_its_protecting_rows_and_has_a_limit),
	KUNIT_CASE(a_node_describes_a_whole_panel),
	KUNIT_CASE(nothing_that_protects_the_panel_has_a_default),
	KUNIT_CASE(beside_panel_lvds_the_size_is_left_out),
	KUNIT_CASE(a_random_sequence_is_refused_or_kept),
	{ }
};

static struct kunit_suite notebook_describe_suite =
	RIG_FULL_SUITE("describe", notebook_describe_cases);

kunit_test_suite(notebook_describe_suite);
