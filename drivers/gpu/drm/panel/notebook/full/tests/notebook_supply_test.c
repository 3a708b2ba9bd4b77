// SPDX-License-Identifier: GPL-2.0-only
/* Supplies that are slow, shared or always on, and those that keep their own off time. */

#include <linux/regulator/consumer.h>

#include "notebook_rig.h"

static void an_unswitched_vdd_is_reported(struct kunit *test)
{
	const struct rig_param *param = test->param_value;
	struct rig *rig = notebook_rig_idle_panel(test, param->sheet, param->wiring);

	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "panel-notebook"),
			param->wiring->vdd_always_on && !param->wiring->enable_gpio);
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "panel-notebook"),
			notebook_rig_count_in_log(rig, "power-supply: the regulator is always on"));
}

static const struct ramp_case {
	const char *name;
	const char *property;
	unsigned int declared_ms, bus_ms, good_ms;
} ramp_cases[] = {
	{ "a short startup delay is not waited twice", "startup-delay-us", 4, 0, 10 },
	{ "nor is a ramp delay", "regulator-enable-ramp-delay", 4, 0, 10 },
	{ "a long one ends with the call", "startup-delay-us", 20, 0, 20 },
	{ "a slow bus does not shorten the ramp", "startup-delay-us", 0, 3, 10 },
};

KUNIT_ARRAY_PARAM_DESC(ramp, ramp_cases, name);

static void a_ramp_counts_from_the_switch(struct kunit *test)
{
	const struct ramp_case *ramp = test->param_value;
	struct rig *rig = notebook_rig_create(test, B140XW03, &notebook_rig_usual_wiring);
	s64 us;

	rig->fakes.bus_us = ramp->bus_ms * USEC_PER_MSEC;
	rig->fakes.vdd.desc.enable_time = ramp->declared_ms * USEC_PER_MSEC;
	notebook_rig_set(rig, rig->fakes.vdd.np, ramp->property, rig->fakes.vdd.desc.enable_time);
	notebook_rig_probe(rig);
	notebook_rig_light(rig);

	/* The regulator core may oversleep a quarter of its delay. */
	us = ktime_us_delta(rig->pins->rose[SIG_VIDEO], rig->pins->rose[SIG_VDD]);
	KUNIT_EXPECT_GE(test, us, ramp->good_ms * USEC_PER_MSEC);
	KUNIT_EXPECT_LE(test, us, ramp->good_ms * USEC_PER_MSEC + ramp->declared_ms * 250 + 100);
}

static void an_always_on_vdd_is_not_waited_for(struct kunit *test)
{
	static const struct wiring always_on = { .vdd_always_on = true };
	struct rig *rig = notebook_rig_idle_panel(test, B156XTN03_4, &always_on);
	ktime_t request;

	notebook_rig_light(rig);
	notebook_rig_off(rig);
	request = ktime_get();
	notebook_rig_light(rig);
	EXPECT_MS(test, request, rig->pins->rose[SIG_VIDEO], 0);
}

static void a_shared_vdd_is_off_from_its_last_consumer(struct kunit *test)
{
	struct rig *rig = notebook_rig_create(test, B156XTN03_4, &notebook_rig_usual_wiring);
	struct regulator *other;

	rig->pins->slow_host = true;
	notebook_rig_probe(rig);
	other = regulator_get(rig->dev, "power");
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, other);

	notebook_rig_light(rig);
	KUNIT_EXPECT_EQ(test, regulator_enable(other), 0);
	notebook_rig_off(rig);
	rig_wait(RIG_IDLE_MS);
	KUNIT_EXPECT_EQ(test, regulator_disable(other), 0);
	regulator_put(other);

	notebook_rig_light(rig);
	EXPECT_MS(test, rig->pins->fell[SIG_VDD], rig->pins->rose[SIG_VDD], 510);
}

/* VLED's regulator plays a 5 V switch, and VDD's an adapter that makes 3.3 V from it. */
static void a_shared_parent_is_off_from_its_last_consumer(struct kunit *test)
{
	static const struct wiring no_vled = { .hard_wired = BIT(SIG_VLED) };
	struct rig *rig = notebook_rig_create(test, B156XTN03_4, &no_vled);
	struct fakes *fakes = &rig->fakes;
	struct regulator *other;

	rig->pins->quiet = true;
	fakes->vled.uv = 5000000;
	notebook_rig_set_text_in(rig, fakes->vdd.np, "compatible", "regulator-fixed");
	notebook_rig_set(rig, fakes->vdd.np, "vin-supply", fakes->vled.np->phandle);
	notebook_rig_probe(rig);
	other = of_regulator_get(rig->dev, fakes->vdd.np, "vin");
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, other);

	notebook_rig_light(rig);
	KUNIT_EXPECT_EQ(test, regulator_enable(other), 0);
	notebook_rig_off(rig);
	rig_wait(RIG_IDLE_MS);
	KUNIT_EXPECT_EQ(test, regulator_disable(other), 0);
	regulator_put(other);

	notebook_rig_light(rig);
	EXPECT_MS(test, rig->pins->fell[SIG_VLED], rig->pins->rose[SIG_VLED], 510);
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "outside the operating range"), 0);
}

static void an_always_on_vled_is_not_waited_for(struct kunit *test)
{
	static const struct wiring no_vled = { .hard_wired = BIT(SIG_VLED) };
	struct rig *rig = notebook_rig_create(test, B140XW03, &no_vled);

	notebook_rig_set(rig, rig->panel_np, "vled-supply", rig->fakes.vled.np->phandle);
	notebook_rig_set_text_in(rig, rig->fakes.vled.np, "compatible", "regulator-fixed");
	notebook_rig_probe(rig);
	notebook_rig_light(rig);
	notebook_rig_off(rig);
	EXPECT_MS(test, rig->pins->rose[SIG_VIDEO], rig->pins->rose[SIG_LIGHT], 200);
	EXPECT_MS(test, rig->pins->fell[SIG_LIGHT], rig->pins->fell[SIG_VIDEO], 200);
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "cannot time T3 T5 T8 T10;"), 1);
}

/* The regulator registers, and cuts a bootloader's VDD, @age_ms before the driver binds. */
static const struct off_time_case {
	const char *name;
	const char *compatible;
	unsigned int delay_ms, age_ms, wait_ms;
} off_time_cases[] = {
	{ "long ago", "regulator-fixed", 510, 2000, 0 },
	{ "only just", "regulator-fixed", 510, 0, 510 },
	{ "a while ago", "regulator-fixed", 510, 300, 210 },
	{ "too short a delay", "regulator-fixed", 500, 2000, 510 },
	{ "a driver that ignores the delay", "test,pmic", 510, 0, 510 },
};

KUNIT_ARRAY_PARAM_DESC(off_time, off_time_cases, name);

static void an_off_on_delay_is_not_waited_twice(struct kunit *test)
{
	const struct off_time_case *off = test->param_value;
	struct rig *rig = notebook_rig_create(test, B140XTN06_0, &notebook_rig_usual_wiring);
	const u32 gpio[] = { rig->board_np->phandle, 0, 0 };
	struct fake_supply *vdd = &rig->fakes.vdd;
	ktime_t probe;
	s64 ms;

	notebook_rig_set_text_in(rig, vdd->np, "compatible", off->compatible);
	notebook_rig_set_cells(rig, vdd->np, "gpios", gpio, ARRAY_SIZE(gpio));
	notebook_rig_set(rig, vdd->np, "off-on-delay-us", off->delay_ms * USEC_PER_MSEC);
	if (!strcmp(off->compatible, "regulator-fixed"))
		vdd->desc.off_on_delay = off->delay_ms * USEC_PER_MSEC;
	rig->pins->fell[SIG_POWER] = ktime_get();
	notebook_rig_add_parts(rig);
	/* The core's first stamp is on the wrong clock once an earlier test has slept. */
	vdd->rdev->last_off = ktime_get_boottime();
	rig_wait(off->age_ms);

	probe = ktime_get();
	notebook_rig_probe(rig);
	notebook_rig_light(rig);

	/* The regulator core sleeps in ticks, and may oversleep by an eighth. */
	ms = ktime_ms_delta(rig->pins->rose[SIG_VDD], probe);
	KUNIT_EXPECT_GE(test, ms + 1, off->wait_ms);
	KUNIT_EXPECT_LE(test, ms, off->wait_ms ? off->wait_ms * 9 / 8 + jiffies_to_msecs(2) : 0);

	/* The checker sees to the off time after a reload. */
	notebook_rig_unbind(rig);
	notebook_rig_probe(rig);
	notebook_rig_light(rig);
}

/* As node.md's adapter: a fixed regulator without a GPIO, which always reads as on. */
static void a_regulator_without_a_switch_does_not_raise_its_parent(struct kunit *test)
{
	static const struct regulator_ops no_ops;
	static const struct regulator_init_data init = {
		.constraints.valid_ops_mask = REGULATOR_CHANGE_STATUS,
	};
	static const struct regulator_desc desc = {
		.name = "adapter", .supply_name = "vin", .type = REGULATOR_VOLTAGE, .ops = &no_ops,
	};

	for (unsigned int vled = 0; vled <= 1; vled++) {
		struct rig *rig = notebook_rig_create(test, B140XW03, &notebook_rig_usual_wiring);
		struct device_node *parent = vled ? rig->fakes.vled.np : rig->fakes.vdd.np;
		const struct regulator_config config = {
			.dev = rig->fakes.dev, .of_node = rig->fb_np, .init_data = &init,
		};

		notebook_rig_set_text_in(rig, rig->fb_np, "compatible", "regulator-fixed");
		notebook_rig_set(rig, rig->fb_np, "vin-supply", parent->phandle);
		notebook_rig_set(rig, rig->panel_np, vled ? "vled-supply" : "power-supply",
				 rig->fb_np->phandle);
		notebook_rig_add_parts(rig);
		KUNIT_ASSERT_NOT_ERR_OR_NULL(test,
					     devm_regulator_register(config.dev, &desc, &config));
		notebook_rig_probe(rig);
		KUNIT_EXPECT_EQ(test, rig->pins->edges[SIG_VDD] + rig->pins->edges[SIG_VLED], 0);

		notebook_rig_light(rig);
		notebook_rig_off(rig);
		notebook_rig_expect_all_off(rig);
		notebook_rig_destroy(rig);
	}
}

static void a_voltage_above_the_range_is_never_switched_on(struct kunit *test)
{
	const struct datasheet *sheet = test->param_value;
	static const struct wiring wiring = { .no_aux_bus = true };

	for (unsigned int i = 0; i < 4; i++) {
		struct rig *rig = notebook_rig_create(test, sheet, &wiring);
		bool too_high = i & 1;

		if (i & 2)
			rig->fakes.vled.uv = sheet->vled_mv.max * 1000 + too_high;
		else
			rig->fakes.vdd.uv = sheet->vdd_mv.max * 1000 + too_high;

		KUNIT_EXPECT_EQ(test, notebook_rig_try_probe(rig), !too_high);
		KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "could damage"), too_high);
		KUNIT_EXPECT_EQ(test, rig->pins->edges[SIG_VDD] + rig->pins->edges[SIG_VLED], 0);
		notebook_rig_destroy(rig);
	}
}

/* These look only at the pins, and run against both drivers. */
static struct kunit_case notebook_supply_pin_cases[] = {
	KUNIT_CASE(a_regulator_without_a_switch_does_not_raise_its_parent),
	KUNIT_CASE_PARAM(a_voltage_above_the_range_is_never_switched_on, notebook_each_panel),
	{ }
};

static struct kunit_case notebook_supply_cases[] = {
	KUNIT_CASE_PARAM(an_unswitched_vdd_is_reported, notebook_rig_each_wiring),
	KUNIT_CASE_PARAM(a_ramp_counts_from_the_switch, ramp_gen_params),
	KUNIT_CASE(an_always_on_vdd_is_not_waited_for),
	KUNIT_CASE(a_shared_vdd_is_off_from_its_last_consumer),
	KUNIT_CASE(a_shared_parent_is_off_from_its_last_consumer),
	KUNIT_CASE(an_always_on_vled_is_not_waited_for),
	KUNIT_CASE_PARAM(an_off_on_delay_is_not_waited_twice, off_time_gen_params),
	{ }
};

static struct kunit_suite suites[] = {
	RIG_FULL_SUITE("supply", notebook_supply_cases),
	RIG_FULL_SUITE("supply_pins", notebook_supply_pin_cases),
	RIG_PLAIN_SUITE("supply_pins", notebook_supply_pin_cases),
};

kunit_test_suites(&suites[0], &suites[1], &suites[2]);
