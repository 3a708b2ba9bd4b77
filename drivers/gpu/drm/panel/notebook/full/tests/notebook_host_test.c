// SPDX-License-Identifier: GPL-2.0-only
/* What each kind of host needs, followers, and the two module parameters. */

#include <linux/media-bus-format.h>
#include <linux/moduleparam.h>

#include "notebook_rig.h"

static void enable_before_prepare_lights_after_every_blank(struct kunit *test)
{
	struct rig *rig =
		notebook_rig_idle_panel(test, test->param_value, &notebook_rig_usual_wiring);

	rig->pins->slow_host = true;
	for (unsigned int cycle = 0; cycle < 3; cycle++) {
		drm_panel_enable(rig->panel);
		rig_wait(1000);
		notebook_rig_expect_all_off(rig);

		/* The anx6345 starts its link some 60 ms after this. */
		drm_panel_prepare(rig->panel);
		rig_wait(60);
		notebook_checker_see(rig->pins, SIG_VIDEO, true);
		rig_wait_for_light(rig);
		KUNIT_EXPECT_TRUE(test, rig_is_high(rig, SIG_LIGHT));

		drm_panel_disable(rig->panel);
		notebook_checker_see(rig->pins, SIG_VIDEO, false);
		drm_panel_unprepare(rig->panel);
	}
}

struct follower {
	struct drm_panel_follower base;
	struct rig *rig;
	unsigned int lit;
};

static int follower_look(struct drm_panel_follower *base)
{
	struct follower *follower = container_of(base, struct follower, base);

	follower->lit += rig_is_high(follower->rig, SIG_LIGHT);

	return 0;
}

static void enable_waits_only_for_a_follower_that_needs_light(struct kunit *test)
{
	static const struct drm_panel_follower_funcs funcs[] = {
		{ .panel_prepared = follower_look }, { .panel_enabled = follower_look },
	};
	struct rig *rig =
		notebook_rig_idle_panel(test, test->param_value, &notebook_rig_usual_wiring);

	for (unsigned int needs_light = 0; needs_light <= 1; needs_light++) {
		struct follower follower = { .base.funcs = &funcs[needs_light], .rig = rig };
		ktime_t start;

		list_add(&follower.base.list, &rig->panel->followers);
		drm_panel_prepare(rig->panel);
		notebook_checker_see(rig->pins, SIG_VIDEO, true);
		start = ktime_get();
		drm_panel_enable(rig->panel);
		EXPECT_MS(test, start, ktime_get(), needs_light * rig_light_ms(rig));
		KUNIT_EXPECT_EQ(test, follower.lit, needs_light);

		drm_panel_disable(rig->panel);
		notebook_checker_see(rig->pins, SIG_VIDEO, false);
		drm_panel_unprepare(rig->panel);
		list_del(&follower.base.list);
	}
}

static const struct kernel_param *parameter(struct kunit *test, const char *name)
{
	const struct kernel_param *param = __start___param;

	while (param < __stop___param && !parameq(param->name, name))
		param++;
	KUNIT_ASSERT_TRUE(test, param < __stop___param);

	return param;
}

static void set_parameter(struct kunit *test, const char *name, const char *value)
{
	const struct kernel_param *param = parameter(test, name);

	KUNIT_ASSERT_EQ(test, param->ops->set(value, param), 0);
}

static void vdd_can_outlast_a_link_that_stops_after_unprepare(struct kunit *test)
{
	struct rig *rig =
		notebook_rig_idle_panel(test, test->param_value, &notebook_rig_usual_wiring);
	unsigned int edges;
	ktime_t unprepared;

	set_parameter(test, "panel_notebook.vdd_off_delay_ms", "30");
	notebook_rig_light(rig);
	edges = rig->pins->edges[SIG_VDD];

	/* A modeset within the delay finds VDD still up. */
	notebook_rig_let_go(rig);
	rig_wait(29);
	notebook_rig_light(rig);
	KUNIT_EXPECT_EQ(test, rig->pins->edges[SIG_VDD], edges);

	rig->panel->funcs->disable(rig->panel);
	rig->panel->funcs->unprepare(rig->panel);
	unprepared = ktime_get();
	rig_wait(5);
	notebook_checker_see(rig->pins, SIG_VIDEO, false);
	rig_wait(100);
	EXPECT_MS(test, unprepared, rig->pins->fell[SIG_VDD], 30);
	set_parameter(test, "panel_notebook.vdd_off_delay_ms", "-1");
}

static void a_backlight_nodes_last_pulse_ends_before_vdd(struct kunit *test)
{
	static const struct wiring fixed_vled = { .hard_wired = BIT(SIG_VLED) };
	struct rig *rig = notebook_rig_create(test, test->param_value, &fixed_vled);

	set_parameter(test, "panel_notebook.vdd_off_delay_ms", "0");
	notebook_rig_use_pwm_backlight(rig);
	notebook_rig_probe(rig);
	notebook_rig_light(rig);
	notebook_rig_let_go(rig);
	KUNIT_EXPECT_GE(test, rig->pins->fell[SIG_VDD] - rig->pins->fell[SIG_PWM], RIG_PERIOD_NS);
	set_parameter(test, "panel_notebook.vdd_off_delay_ms", "-1");
}

static void a_delay_of_0_is_no_hold(struct kunit *test)
{
	struct rig *rig = notebook_rig_idle_panel(test, B140XW03, &notebook_rig_usual_wiring);

	set_parameter(test, "panel_notebook.vdd_off_delay_ms", "0\n");
	notebook_rig_light(rig);
	notebook_rig_let_go(rig);
	notebook_rig_expect_all_off(rig);

	set_parameter(test, "panel_notebook.vdd_off_delay_ms", "-1\n");
	notebook_rig_light(rig);
	notebook_rig_off(rig);
	EXPECT_MS(test, rig->pins->fell[SIG_VIDEO], rig->pins->fell[SIG_VDD], 25);
}

static struct rig *rig_behind(struct kunit *test, const struct datasheet *sheet, const char *host)
{
	const struct wiring plain_node = { .no_aux_bus = true };
	struct rig *rig = notebook_rig_create(test, sheet, &plain_node);

	notebook_rig_add_source(rig, rig->panel_np, host);

	return rig;
}

static void a_slow_bridge_is_prepared_first_unless_the_user_says_otherwise(struct kunit *test)
{
	static const struct {
		const char *host, *value, *shown;
		bool first;
	} cases[] = {
		{ "ti,sn65dsi83", "1", "Y\n", true },
		{ "ti,sn65dsi83", "auto\n", "auto\n", false },
		{ "nxp,ptn3460", "N", "N\n", false },
		{ "nxp,ptn3460", "auto", "auto\n", true },
		{ "parade,ps8622", "auto", "auto\n", true },
	};
	const struct kernel_param *param = parameter(test, "panel_notebook.prepare_prev_first");
	char shown[8];

	for (unsigned int i = 0; i < ARRAY_SIZE(cases); i++) {
		struct rig *rig = rig_behind(test, B140XW03, cases[i].host);

		set_parameter(test, param->name, cases[i].value);
		param->ops->get(shown, param);
		KUNIT_EXPECT_STREQ(test, shown, cases[i].shown);
		notebook_rig_probe(rig);
		KUNIT_EXPECT_EQ_MSG(test, rig->panel->prepare_prev_first, cases[i].first, "%u", i);
		notebook_rig_destroy(rig);
	}
}

static void an_edge_that_the_host_hides_is_not_judged(struct kunit *test)
{
	struct rig *rig = rig_behind(test, B140XW03, "parade,ps8622");

	notebook_rig_probe(rig);
	notebook_rig_light(rig);
	rig->panel->funcs->disable(rig->panel);
	rig_wait(200);
	notebook_checker_see(rig->pins, SIG_VIDEO, false);
	notebook_rig_unprepare(rig);

	notebook_rig_expect_all_off(rig);
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "the limit is"), 0);
	EXPECT_TEXT(test, notebook_rig_read(rig, "status"), "host:   ps8622\n");
	EXPECT_TEXT(test, notebook_rig_read(rig, "status"), "0-50           - not seen\nT12");
}

/* The host lets go, and its video runs for @ms more. */
static void let_go_and_stop_after(struct rig *rig, unsigned int ms)
{
	rig->panel->funcs->disable(rig->panel);
	rig->panel->funcs->unprepare(rig->panel);
	rig_wait(ms);
	notebook_checker_see(rig->pins, SIG_VIDEO, false);
	rig->prepared = false;
	rig->enabled = false;
}

static const struct ending {
	const char *name;
	void (*before_host)(struct rig *rig);
	void (*after_host)(struct rig *rig);
} endings[] = {
	{ "a modeset" },
	{ "suspend, host first", NULL, notebook_rig_suspend },
	{ "suspend, panel first", notebook_rig_suspend, notebook_rig_suspend_late },
	{ "shutdown, host first", NULL, notebook_rig_shut_down },
	{ "shutdown, panel first", notebook_rig_shut_down },
};

KUNIT_ARRAY_PARAM_DESC(ending, endings, name);

static void end_with_a_late_link(struct rig *rig)
{
	const struct ending *ending = rig->test->param_value;

	notebook_rig_probe(rig);
	notebook_rig_light(rig);
	if (ending->before_host)
		ending->before_host(rig);
	let_go_and_stop_after(rig, 34);
	KUNIT_EXPECT_TRUE(rig->test, rig_is_high(rig, SIG_VDD));

	if (ending->after_host)
		ending->after_host(rig);
	else
		rig_wait(16);
	notebook_rig_expect_all_off(rig);
	notebook_rig_destroy(rig);
}

static void vdd_outlasts_a_late_link_however_the_panel_goes_down(struct kunit *test)
{
	end_with_a_late_link(rig_behind(test, B140XW03, "renesas,r8a77990-lvds"));

	set_parameter(test, "panel_notebook.vdd_off_delay_ms", "40");
	end_with_a_late_link(rig_behind(test, B140XW03, "test,host"));
	set_parameter(test, "panel_notebook.vdd_off_delay_ms", "-1");
}

static void a_long_delay_does_not_hold_up_a_suspend(struct kunit *test)
{
	struct rig *rig = notebook_rig_idle_panel(test, B140XW03, &notebook_rig_usual_wiring);

	rig->pins->quiet = true;
	set_parameter(test, "panel_notebook.vdd_off_delay_ms", "60000");
	notebook_rig_light(rig);
	notebook_rig_let_go(rig);
	notebook_rig_suspend(rig);
	EXPECT_MS(test, rig->pins->fell[SIG_VIDEO], rig->pins->fell[SIG_VDD], 100);
	set_parameter(test, "panel_notebook.vdd_off_delay_ms", "-1");
}

static void the_parameter_overrides_a_hosts_delay(struct kunit *test)
{
	struct rig *rig = rig_behind(test, B140XW03, "renesas,r8a77990-lvds");

	set_parameter(test, "panel_notebook.vdd_off_delay_ms", "5");
	notebook_rig_probe(rig);
	notebook_rig_light(rig);
	notebook_rig_off(rig);
	EXPECT_MS(test, rig->pins->fell[SIG_VIDEO], rig->pins->fell[SIG_VDD], 5);
	set_parameter(test, "panel_notebook.vdd_off_delay_ms", "-1");
}

/* The checker fails the test if the panel has no VDD yet, or has not had it for long enough. */
static void start_video_first(struct rig *rig)
{
	rig->pins->slow_host = true;
	notebook_checker_see(rig->pins, SIG_VIDEO, true);
	notebook_rig_light(rig);
}

static void standby_gives_vdd_before_every_start_of_the_host(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;
	struct rig *rig = rig_behind(test, sheet,
				     sheet->edp ? "toshiba,tc358767" : "st,stm32mp25-lvds");
	const char *status;

	notebook_rig_probe(rig);
	start_video_first(rig);
	let_go_and_stop_after(rig, 1);
	rig_wait(RIG_IDLE_MS);
	status = notebook_rig_read(rig, "status");
	EXPECT_TEXT(test, status, "dark, VDD stays on for the host");
	KUNIT_EXPECT_EQ(test, count_in(status, "max lost, VDD stays on"), sheet->edp ? 1 : 2);

	start_video_first(rig);
	let_go_and_stop_after(rig, 1);
	notebook_rig_suspend(rig);
	notebook_rig_expect_all_off(rig);
	notebook_rig_resume(rig);

	start_video_first(rig);
	notebook_rig_shut_down(rig);
	notebook_rig_let_go(rig);
	rig_wait(50);
	notebook_rig_expect_all_off(rig);
	KUNIT_EXPECT_EQ(test, rig->pins->edges[SIG_VDD], 4);
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "the limit is"), 0);
}

static void standby_lasts_through_a_sleep_if_the_host_goes_down_last(struct kunit *test)
{
	struct rig *rig = rig_behind(test, B140XW03, "st,stm32mp25-lvds");

	notebook_rig_probe(rig);
	start_video_first(rig);
	notebook_rig_suspend(rig);
	let_go_and_stop_after(rig, 1);
	notebook_rig_suspend_late(rig);

	notebook_checker_see(rig->pins, SIG_VIDEO, true);
	notebook_rig_prepare(rig);
	notebook_rig_enable(rig);
	notebook_rig_resume(rig);
	rig_wait_for_light(rig);
	KUNIT_EXPECT_TRUE(test, rig_is_high(rig, SIG_LIGHT));
	KUNIT_EXPECT_EQ(test, rig->pins->edges[SIG_VDD], 1);
}

static void standby_keeps_a_vdd_that_is_found_on(struct kunit *test)
{
	struct rig *rig = rig_behind(test, B140XW03, "st,stm32mp25-lvds");

	notebook_rig_leave_on(rig, BIT(SIG_VDD) | BIT(SIG_VIDEO));
	notebook_rig_probe(rig);
	rig_wait(RIG_IDLE_MS);
	start_video_first(rig);
	KUNIT_EXPECT_EQ(test, rig->pins->edges[SIG_VDD], 0);
}

static void standby_comes_back_after_a_failed_prepare(struct kunit *test)
{
	struct rig *rig = rig_behind(test, B140XW03, "st,stm32mp25-lvds");

	notebook_rig_probe(rig);
	notebook_rig_suspend(rig);
	rig->fakes.failures[SIG_VDD] = FOREVER;
	notebook_rig_resume(rig);
	drm_panel_prepare(rig->panel);
	drm_panel_enable(rig->panel);
	drm_panel_disable(rig->panel);

	notebook_fakes_heal(&rig->fakes);
	rig_wait(10 * RIG_IDLE_MS);
	KUNIT_EXPECT_TRUE(test, rig_is_high(rig, SIG_VDD));
	start_video_first(rig);
}

static void an_encoder_needs_standby_only_without_its_power_down_pin(struct kunit *test)
{
	for (unsigned int has_pin = 0; has_pin <= 1; has_pin++) {
		struct rig *rig = notebook_rig_create(test, B140XW03, &notebook_rig_usual_wiring);
		struct device_node *encoder;

		encoder = notebook_rig_add_source(rig, rig->panel_np, "lvds-encoder");
		notebook_rig_add_source(rig, encoder, "allwinner,sun4i-a10-tcon");
		if (has_pin)
			notebook_rig_set(rig, encoder, "powerdown-gpios", rig->board_np->phandle);
		notebook_rig_probe(rig);
		KUNIT_EXPECT_EQ(test, rig_is_high(rig, SIG_VDD), !has_pin);
		KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "max of T2 T11;"), !has_pin);
		notebook_rig_destroy(rig);
	}
}

static void the_light_waits_for_a_late_video(struct kunit *test)
{
	struct rig *rig = rig_behind(test, G156HAN02_0, "analogix,anx6345");

	notebook_rig_probe(rig);
	notebook_rig_prepare(rig);
	rig->panel->funcs->enable(rig->panel);
	rig_wait(60);
	notebook_checker_see(rig->pins, SIG_VIDEO, true);
	rig_wait_for_light(rig);
	KUNIT_EXPECT_TRUE(test, rig_is_high(rig, SIG_LIGHT));
}

static int hpd_at_once(struct drm_dp_aux *aux, unsigned long wait_us)
{
	return 0;
}

static void a_false_hpd_is_not_believed(struct kunit *test)
{
	struct rig *rig = notebook_rig_create(test, G156HAN02_0, &notebook_rig_usual_wiring);

	notebook_rig_set_text_in(rig, rig->board_np, "compatible", "analogix,anx7625");
	notebook_rig_set_cells(rig, rig->board_np, "interrupts", NULL, 0);
	notebook_rig_add_parts(rig);
	rig->fakes.aux.wait_hpd_asserted = hpd_at_once;
	notebook_rig_probe(rig);
	rig_wait(RIG_IDLE_MS);
	notebook_rig_light(rig);
	EXPECT_MS(test, rig->pins->rose[SIG_VDD], rig->pins->rose[SIG_VIDEO], 210);
}

static const struct format {
	const char *name, *host;
	bool encoder;
	const char *property, *value;
	u32 bus_format;
	const char *error;
} formats[] = {
	{ "stm32", "st,stm32mp25-lvds", .bus_format = MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA },
	{ "stm32, 18 bits", "st,stm32mp25-lvds", false, "data-mapping", "jeida-18",
	  .error = "behind stm32-lvds, allowed is jeida-24" },
	{ "sun4i, 24 bits", "allwinner,sun8i-a33-tcon", false, "data-mapping", "jeida-24",
	  .error = "behind sun4i, allowed is jeida-18" },
	{ "sun4i", "allwinner,sun7i-a20-tcon0",
	  .error = "write compatible = \"auo,b140xw03\", \"panel-lvds\";" },
	{ "sun4i without LVDS", "allwinner,sun5i-a13-tcon", .error = "put an lvds-encoder node" },
	{ "vc4", "brcm,bcm2835-dpi", true, .error = "parallel-format: missing, vc4-dpi needs it" },
	{ "vc4, a typo", "brcm,bcm2835-dpi", true, "parallel-format", "rgb\n",
	  .error = "the value is \"rgb\\n\", allowed is rgb666," },
	{ "vc4, packed", "brcm,bcm2835-dpi", true, "parallel-format", "rgb666",
	  MEDIA_BUS_FMT_RGB666_1X18 },
	{ "vc4, padded", "brcm,bcm2835-dpi", false, "parallel-format", "rgb666-padhi",
	  MEDIA_BUS_FMT_RGB666_1X24_CPADHI },
	{ "atmel", "atmel,hlcdc-display-controller", true, .error = "parallel-format: missing" },
	{ "any encoder", "test,host", true, "parallel-format", "rgb888",
	  MEDIA_BUS_FMT_RGB888_1X24 },
	{ "no encoder", "test,host", false, "parallel-format", "rgb888",
	  MEDIA_BUS_FMT_RGB666_1X7X3_SPWG },
};

KUNIT_ARRAY_PARAM_DESC(format, formats, name);

static void the_format_suits_the_host_or_the_node_is_refused(struct kunit *test)
{
	struct rig *rig = notebook_rig_create(test, B140XW03, &notebook_rig_usual_wiring);
	const struct format *format = test->param_value;
	struct device_node *sink = rig->panel_np;

	if (format->encoder)
		sink = notebook_rig_add_source(rig, sink, "lvds-encoder");
	notebook_rig_add_source(rig, sink, format->host);
	if (format->property)
		notebook_rig_set_text(rig, format->property, format->value);

	KUNIT_ASSERT_EQ(test, notebook_rig_try_probe(rig), !format->error);
	if (format->error) {
		KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, format->error), 1);
		notebook_rig_expect_all_off(rig);
		return;
	}

	notebook_rig_get_modes(rig);
	KUNIT_EXPECT_EQ(test, rig->connector->display_info.bus_formats[0], format->bus_format);
}

static struct kunit_case notebook_host_cases[] = {
	KUNIT_CASE_PARAM(enable_before_prepare_lights_after_every_blank, notebook_each_panel),
	KUNIT_CASE_PARAM(enable_waits_only_for_a_follower_that_needs_light, notebook_each_panel),
	KUNIT_CASE_PARAM(vdd_can_outlast_a_link_that_stops_after_unprepare, notebook_each_panel),
	KUNIT_CASE_PARAM(a_backlight_nodes_last_pulse_ends_before_vdd, notebook_each_panel),
	KUNIT_CASE(a_delay_of_0_is_no_hold),
	KUNIT_CASE(a_slow_bridge_is_prepared_first_unless_the_user_says_otherwise),
	KUNIT_CASE(an_edge_that_the_host_hides_is_not_judged),
	KUNIT_CASE_PARAM(vdd_outlasts_a_late_link_however_the_panel_goes_down, ending_gen_params),
	KUNIT_CASE(a_long_delay_does_not_hold_up_a_suspend),
	KUNIT_CASE(the_parameter_overrides_a_hosts_delay),
	KUNIT_CASE_PARAM(standby_gives_vdd_before_every_start_of_the_host, notebook_each_panel),
	KUNIT_CASE(standby_lasts_through_a_sleep_if_the_host_goes_down_last),
	KUNIT_CASE(standby_keeps_a_vdd_that_is_found_on),
	KUNIT_CASE(standby_comes_back_after_a_failed_prepare),
	KUNIT_CASE(an_encoder_needs_standby_only_without_its_power_down_pin),
	KUNIT_CASE(the_light_waits_for_a_late_video),
	KUNIT_CASE(a_false_hpd_is_not_believed),
	KUNIT_CASE_PARAM(the_format_suits_the_host_or_the_node_is_refused, format_gen_params),
	{ }
};

static struct kunit_suite notebook_host_suite = {
	.name = "drm_panel_notebook_host",
	.test_cases = notebook_host_cases,
	.attr.speed = KUNIT_SPEED_SLOW,
};

kunit_test_suite(notebook_host_suite);
