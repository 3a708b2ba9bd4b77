// SPDX-License-Identifier: GPL-2.0-only
/* Finds what the devicetree wires to each of the panel's inputs. */

#include <linux/platform_device.h>

#include "notebook_board.h"
#include "notebook_gpio.h"
#include "notebook_node.h"
#include "notebook_pwm.h"

const char * const notebook_pin_names[] = {
	[PIN_VDD] = "VDD",
	[PIN_ENABLE] = "enable",
	[PIN_SELF_TEST] = "self-test",
	[PIN_VLED] = "VLED",
	[PIN_PWM] = "PWM",
	[PIN_LED_EN] = "LED_EN",
};

static int notebook_board_get_link(struct notebook_board *board)
{
	bool splits_pixels = notebook_splits_pixels(board->dev->of_node);

	if (splits_pixels && !board->full->dual_link)
		return dev_err_probe(board->dev, -EINVAL,
				     "ports: the %s has one link, and would get every other pixel; delete dual-lvds-odd-pixels and dual-lvds-even-pixels, and the second port\n",
				     board->full->name);
	if (!splits_pixels && board->full->dual_link)
		return dev_err_probe(board->dev, -EINVAL,
				     "ports: the %s has two links; give it two ports, with dual-lvds-odd-pixels and dual-lvds-even-pixels\n",
				     board->full->name);

	if (notebook_is_edp(board))
		return notebook_edp_get(&board->edp, board->dev, board->host.needs.false_hpd);

	if (!dev_is_platform(board->dev))
		return dev_err_probe(board->dev, -EINVAL,
				     "compatible: the %s is an LVDS panel; give it a node outside of the aux-bus, and disable this one\n",
				     board->full->name);

	return 0;
}

static int notebook_board_get_bl_node(struct notebook_board *board)
{
	if (!notebook_has_phandle(board->dev->of_node, "backlight"))
		return 0;

	board->switched |= BIT(PIN_LED_EN);

	return notebook_bl_node_get(&board->bl_node, board->dev);
}

static int notebook_board_get_vdd(struct notebook_board *board)
{
	const struct notebook_range *limits = &board->desc->vdd_mv;
	struct notebook_supply *vdd = &board->supplies[PIN_VDD];
	struct device_node *np = board->dev->of_node;
	int ret;

	vdd->label = "power-supply";
	if (notebook_has_phandle(np, "power-supply"))
		ret = notebook_supply_get(vdd, board->dev, np, "power", limits);
	else
		ret = dev_err_probe(board->dev, -EINVAL,
				    "power-supply: missing or disabled, it must name VDD's regulator of %u-%u mV\n",
				    limits->min, limits->max);

	if (!vdd->always_on)
		board->switched |= BIT(PIN_VDD);

	return ret;
}

static int notebook_board_get_vled(struct notebook_board *board)
{
	const struct notebook_range *limits = &board->desc->vled_mv;
	struct notebook_supply *vled = &board->supplies[PIN_VLED];
	struct device_node *np = board->dev->of_node;
	int ret = 0;

	if (notebook_has_phandle(np, "vled-supply")) {
		vled->label = "vled-supply";
		ret = notebook_supply_get(vled, board->dev, np, "vled", limits);
	} else if (notebook_has_phandle(board->bl_node.pwm_backlight, "power-supply")) {
		/*
		 * pwm-backlight switches its supply on after the PWM, so the driver
		 * switches it too, in time. But a backlight without an enable GPIO
		 * may go dark only by that supply, and must have it to itself.
		 */
		vled->label = "the backlight's power-supply";
		ret = notebook_supply_get(vled, board->dev, board->bl_node.pwm_backlight, "power",
					  limits);
		board->vled_left_to_bl_node = vled->regulator && !vled->always_on &&
					   board->bl_node.lacks_enable;
	}

	if ((ret || vled->regulator) && !vled->always_on && !board->vled_left_to_bl_node)
		board->switched |= BIT(PIN_VLED);

	return ret;
}

static int notebook_board_get_pwm(struct notebook_board *board)
{
	bool has_led_en = notebook_has_gpio(board->dev->of_node, "led-enable");
	struct notebook_pwm *pwm;

	pwm = notebook_pwm_create(board->dev, board->desc, &board->levels, has_led_en);
	if (IS_ERR(pwm))
		return PTR_ERR(pwm);

	board->pwm = pwm;

	return 0;
}

static int notebook_board_get_gpio(struct notebook_board *board, enum notebook_pin pin,
				   const char *name)
{
	struct notebook_gpios *gpio = notebook_gpios_get(board->dev, name);

	if (!gpio)
		return 0;

	board->switched |= BIT(pin);
	if (IS_ERR(gpio))
		return PTR_ERR(gpio);

	if (pin == PIN_SELF_TEST && !board->full->has_self_test)
		return dev_err_probe(board->dev, -EINVAL,
				     "self-test-gpios: not allowed, the %s has no such pin\n",
				     board->full->name);

	board->gpios[pin] = gpio;

	return 0;
}

/*
 * A PWM's edge may come anywhere within a period or two of the call. That much has
 * to fit between the min and the max of each gap beside it. Returns the period, in us.
 */
static u32 notebook_board_longest_period(const struct notebook_board *board, bool high_last)
{
	const struct notebook_desc *desc = board->desc;
	u32 vled_to_pwm = NOTEBOOK_RAMP_US + notebook_limits(desc, EDGE_VLED_GOOD, EDGE_PWM_ON).min;
	unsigned int on_periods = high_last ? 2 : 1;
	const struct {
		u8 pin, from, to, periods;
		u32 min_us;
	} gaps[] = {
		{ PIN_VLED, EDGE_VLED_ON, EDGE_PWM_ON, on_periods, vled_to_pwm },
		{ PIN_VLED, EDGE_VLED_GOOD, EDGE_PWM_ON, on_periods, vled_to_pwm },
		{ PIN_LED_EN, EDGE_PWM_ON, EDGE_LED_EN_ON, on_periods },
		{ PIN_LED_EN, EDGE_LED_EN_OFF, EDGE_PWM_OFF, 2 },
		{ PIN_VLED, EDGE_PWM_OFF, EDGE_VLED_OFF, 2 },
	};
	u32 longest = USEC_PER_SEC;

	for (unsigned int i = 0; i < ARRAY_SIZE(gaps); i++) {
		struct notebook_range us = notebook_limits(desc, gaps[i].from, gaps[i].to);
		u32 room = us.max - max(us.min, gaps[i].min_us) - NOTEBOOK_CALLS_US;

		if (notebook_switches(board, gaps[i].pin))
			longest = min(longest, room / gaps[i].periods);
	}

	return longest;
}

/* Refusing such a node would leave the input high for good, with no VDD. */
static const struct notebook_stray_input *notebook_board_find_stray(struct notebook_board *board)
{
	static const struct notebook_stray_input inverted = {
		"backlight: its PWM is high while the panel is off",
		"disable it, and give the panel its pwms and brightness-levels",
	}, shared = {
		"backlight: another panel names it too",
		"give each its own, or disable the one that is not fitted",
	}, enable = {
		"backlight: its power-supply is always on and may be LED_EN",
		"if so, give the backlight that GPIO as enable-gpios, and another supply",
	}, restless = {
		"pwms: the inverted PWM cannot rest",
		"do without the inverter, or use another controller",
	};

	if (board->bl_node.inverted)
		return &inverted;
	if (board->bl_node.shared)
		return &shared;
	if (board->bl_node.enable_stays_high)
		return &enable;

	return board->pwm && notebook_pwm_get_traits(board->pwm).never_low ? &restless : NULL;
}

/* Changes no output, so a probe that is deferred leaves a bootloader's picture alone. */
void notebook_board_get(struct notebook_board *board, int *error)
{
	static const char * const gpio_names[NOTEBOOK_NUM_PINS] = {
		[PIN_ENABLE] = "enable", [PIN_SELF_TEST] = "self-test", [PIN_LED_EN] = "led-enable",
	};

	notebook_note_error(error,
			    notebook_host_get(&board->host, board->dev, notebook_is_edp(board)));
	notebook_note_error(error, notebook_board_get_link(board));
	notebook_note_error(error, notebook_board_get_bl_node(board));
	notebook_note_error(error, notebook_board_get_vdd(board));
	notebook_note_error(error, notebook_board_get_vled(board));

	if (of_property_present(board->dev->of_node, "pwms")) {
		board->switched |= BIT(PIN_PWM);
		notebook_note_error(error, notebook_levels_get(&board->levels, board->dev));
		notebook_note_error(error, notebook_board_get_pwm(board));
	}

	/*
	 * A probe that is deferred frees its GPIOs, and some controllers then let the
	 * line float. So the GPIOs come last, and only if nothing has deferred.
	 */
	for (unsigned int pin = 0; pin < NOTEBOOK_NUM_PINS && *error != -EPROBE_DEFER; pin++) {
		const char *name = gpio_names[pin];

		if (name)
			notebook_note_error(error, notebook_board_get_gpio(board, pin, name));
	}

	if (board->pwm)
		notebook_pwm_limit_period(board->pwm, notebook_board_longest_period(board, false),
					  notebook_board_longest_period(board, true));
	board->stray_input = notebook_board_find_stray(board);
}

static void notebook_board_let_vdd_go(void *data)
{
	struct notebook_board *board = data;

	if (board->gpios[PIN_ENABLE])
		notebook_gpios_set(board->gpios[PIN_ENABLE], false);
	notebook_supply_switch(&board->supplies[PIN_VDD], false, false);
}

/*
 * Switches VDD on until the driver is unbound, so that it counts as hard-wired from
 * here on. This does not wait for the off time, as an input may be high already.
 */
int notebook_board_keep_vdd_on(struct notebook_board *board)
{
	int ret;

	board->switched &= ~VDD_PINS;
	ret = notebook_supply_switch(&board->supplies[PIN_VDD], true, false) ?:
	      devm_add_action_or_reset(board->dev, notebook_board_let_vdd_go, board);
	if (!ret && board->gpios[PIN_ENABLE])
		ret = notebook_gpios_set(board->gpios[PIN_ENABLE], true);

	return ret ? dev_err_probe(board->dev, ret, "cannot switch VDD on\n") : 0;
}

void notebook_board_resume(const struct notebook_board *board)
{
	struct notebook_gpios *enable = board->stray_input ? board->gpios[PIN_ENABLE] : NULL;

	if (enable && notebook_gpios_restore(enable))
		dev_err(board->dev, "cannot switch VDD on\n");
}

/* The lags may grow when the PWM first starts. */
struct notebook_wiring notebook_board_wiring(const struct notebook_board *board)
{
	struct notebook_pwm_traits pwm = { .period_ns = board->bl_node.period_ns };
	u32 period_us;

	if (board->pwm)
		pwm = notebook_pwm_get_traits(board->pwm);
	period_us = DIV_ROUND_UP(pwm.period_ns, NSEC_PER_USEC);

	/* A running PWM changes at the end of its period. */
	return (struct notebook_wiring){
		.vled = notebook_switches(board, PIN_VLED),
		.led_en = notebook_switches(board, PIN_LED_EN),
		.pwm_on_lag = pwm.high_last ? 2 * period_us : period_us,
		.pwm_off_lag = period_us,
	};
}
