// SPDX-License-Identifier: GPL-2.0-only
/* Lists of GPIOs, their two spellings, and a controller that forgets them in a sleep. */

#include "notebook_rig.h"

static void every_gpio_of_a_list_is_switched(struct kunit *test)
{
	static const struct wiring wiring = { .enable_gpio = true };
	struct rig *rig = notebook_rig_create(test, B140XW03, &wiring);
	u32 chip = rig->board_np->phandle;
	const u32 enable[] = { chip, FAKE_SPARE_LINE, 0, chip, SIG_ENABLE, 0 };
	const u32 led_en[] = { 0, chip, SIG_LED_EN, 0, 0, chip, FAKE_SPARE_LINE + 1, 0 };

	notebook_rig_set_cells(rig, rig->panel_np, "enable-gpios", enable, ARRAY_SIZE(enable));
	notebook_rig_set_cells(rig, rig->panel_np, "led-enable-gpios", led_en, ARRAY_SIZE(led_en));
	notebook_rig_probe(rig);

	notebook_rig_light(rig);
	KUNIT_EXPECT_EQ(test, rig->fakes.spare_high, BIT(0) | BIT(1));
	notebook_rig_set_level(rig, 0);
	KUNIT_EXPECT_EQ(test, rig->fakes.spare_high, BIT(0));
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "panel-notebook"), 0);

	/* The line that goes off first is stuck, and the other one still goes off. */
	rig->pins->slow_host = true;
	rig->fakes.failures[SIG_ENABLE] = FOREVER;
	notebook_rig_off(rig);
	KUNIT_EXPECT_EQ(test, rig->fakes.spare_high, 0);
}

static void the_singular_means_the_same(struct kunit *test)
{
	static const struct wiring wiring = {
		.enable_gpio = true, .self_test_gpio = true, .hpd = HPD_FROM_GPIO,
	};
	static const struct {
		const char *plural, *singular;
		unsigned int line;
	} names[] = {
		{ "enable-gpios", "enable-gpio", SIG_ENABLE },
		{ "hpd-gpios", "hpd-gpio", FAKE_HPD_LINE },
		{ "led-enable-gpios", "led-enable-gpio", SIG_LED_EN },
		{ "self-test-gpios", "self-test-gpio", SIG_SELF_TEST },
	};
	struct rig *rig = notebook_rig_create(test, G156HAN02_0, &wiring);

	for (unsigned int i = 0; i < ARRAY_SIZE(names); i++) {
		notebook_rig_delete(rig, names[i].plural);
		notebook_rig_set_gpio(rig, names[i].singular, names[i].line);
	}
	notebook_rig_probe(rig);
	notebook_rig_light(rig);

	EXPECT_TEXT(test, notebook_rig_read(rig, "status"),
		    "enable=on self-test=off VLED=on PWM=on LED_EN=on\nhpd:    GPIO");
	KUNIT_EXPECT_EQ(test, notebook_rig_count_in_log(rig, "panel-notebook"), 0);
}

static void an_sn65dsi86s_gpio_works_after_a_suspend(struct kunit *test)
{
	static const struct wiring wiring = { .provider = GPIO_SN65DSI86 };
	struct rig *rig = notebook_rig_create(test, G156HAN02_0, &wiring);

	notebook_rig_set_text_in(rig, rig->board_np, "compatible", "ti,sn65dsi86");
	notebook_rig_probe(rig);
	notebook_rig_light(rig);
	notebook_rig_off(rig);
	notebook_rig_suspend(rig);
	rig->fakes.gpio_reset = true;
	notebook_rig_resume(rig);
	notebook_rig_light(rig);
}

static void a_vdd_that_stays_on_comes_back_after_such_a_suspend(struct kunit *test)
{
	static const struct wiring wiring = { .provider = GPIO_SN65DSI86, .enable_gpio = true };
	struct rig *rig = notebook_rig_create(test, G156HAN02_0, &wiring);

	rig->pins->quiet = true;
	notebook_rig_set_text_in(rig, rig->board_np, "compatible", "ti,sn65dsi86");
	notebook_rig_use_pwm_backlight(rig);
	notebook_rig_set(rig, rig->fb_np, "backlight", rig->pwm_bl_np->phandle);
	notebook_rig_probe(rig);
	notebook_rig_suspend(rig);
	rig->fakes.gpio_reset = true;
	notebook_checker_see(rig->pins, SIG_ENABLE, false);
	notebook_rig_resume(rig);
	KUNIT_EXPECT_TRUE(test, rig_is_high(rig, SIG_POWER));
}

static struct kunit_case notebook_gpio_cases[] = {
	KUNIT_CASE(every_gpio_of_a_list_is_switched),
	KUNIT_CASE(the_singular_means_the_same),
	KUNIT_CASE(an_sn65dsi86s_gpio_works_after_a_suspend),
	KUNIT_CASE(a_vdd_that_stays_on_comes_back_after_such_a_suspend),
	{ }
};

static struct kunit_suite notebook_gpio_suite = {
	.name = "drm_panel_notebook_gpio",
	.test_cases = notebook_gpio_cases,
	.attr.speed = KUNIT_SPEED_SLOW,
};

kunit_test_suite(notebook_gpio_suite);
