// SPDX-License-Identifier: GPL-2.0-only
/*
 * Driver for notebook panels whose power sequence includes the backlight.
 *
 *            prepare       enable                 disable       unprepare
 *   VDD     __/~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~\____
 *   video   _______/~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~\________
 *   VLED    _______________/~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~~\_____________
 *   PWM     ___________________/~~~~~~~~~~~~~~~~~~~~~~~\_________________
 *   LED_EN  _______________________/~~~~~~~~~~~~~~~\_____________________
 *
 * Each step has a minimum delay, and no input may be high without VDD.
 * pwm-backlight starts the PWM before its supply, and is not told of the video
 * at a suspend or at brightness 0. So this driver switches all of the inputs
 * but the video.
 */

#include <linux/backlight.h>
#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/iopoll.h>
#include <linux/math64.h>
#include <linux/media-bus-format.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/pwm.h>
#include <linux/regulator/consumer.h>

#include <drm/display/drm_dp_aux_bus.h>
#include <drm/display/drm_dp_helper.h>
#include <drm/drm_modes.h>
#include <drm/drm_of.h>
#include <drm/drm_panel.h>
#include <drm/drm_probe_helper.h>

#include "notebook_delays.h"
#include "notebook_panels.h"

#define MAX_LEVEL	255
#define HPD_POLL_US	500
/* fsleep() and msleep() overshoot by more than the tightest maxima allow. */
#define SLACK_US	20
/* The boot clock may overstate a sleep by an RTC's second, and by two of drift compensation. */
#define SLEEP_ERROR_MS	3000

struct notebook {
	struct drm_panel base;
	const struct notebook_desc *desc;
	struct notebook_delays delay;
	enum drm_panel_orientation orientation;
	u32 bus_format;

	struct regulator *vdd;
	struct gpio_desc *enable_gpio;
	struct regulator *vled;		/* NULL if it is hard-wired */
	struct pwm_device *pwm;
	struct gpio_desc *led_en_gpio;	/* NULL if it is hard-wired */
	struct gpio_desc *hpd_gpio;
	struct drm_dp_aux *aux;
	bool no_hpd;

	struct mutex lock;		/* protects the members below */
	unsigned int level;		/* the brightness that is wanted */
	bool vdd_enabled, vled_enabled;	/* by this driver */
	bool powered;
	bool video;			/* the video has run for long enough to be lit */
	bool lit;
	bool halted;			/* by suspend or shutdown; the light stays off */
	ktime_t vdd_off_done;		/* from then on, VDD may go on again */
	ktime_t slept_before;		/* sleep beyond this total counts as off time */
	ktime_t light_off_done;		/* from then on, the video may stop */
};

static struct notebook *to_notebook(struct drm_panel *panel)
{
	return container_of(panel, struct notebook, base);
}

static void notebook_sleep_us(s64 us)
{
	if (us > 0)
		usleep_range(us, us + SLACK_US);
}

static void notebook_sleep_until(ktime_t time)
{
	notebook_sleep_us(ktime_us_delta(time, ktime_get()));
}

/* The way down goes on after a failure, so that the other inputs still go off. */
static int notebook_report(struct notebook *nb, int err, const char *action)
{
	if (err)
		dev_err(nb->base.dev, "cannot %s: %pe\n", action, ERR_PTR(err));

	return err;
}

/* After a failed disable the supply is still enabled, unless it was its parent that failed. */
static int notebook_set_supply(struct regulator *supply, bool *enabled, bool on)
{
	int ret;

	if (!supply || *enabled == on)
		return 0;

	ret = on ? regulator_enable(supply) : regulator_disable(supply);
	if (!ret || (!on && !regulator_is_enabled(supply)))
		*enabled = on;

	return ret;
}

/* Some controllers do not write the value along with the direction. */
static int notebook_set_gpio(struct gpio_desc *gpio, bool on)
{
	return gpiod_direction_output(gpio, on) ?: gpiod_set_value_cansleep(gpio, on);
}

/* Level 0 is off. The others rise in equal steps from the panel's minimum duty to 100%. */
static int notebook_set_pwm(struct notebook *nb, unsigned int level)
{
	unsigned int min_percent = nb->desc->min_duty;
	struct pwm_state state;
	u64 min_duty;
	int ret;

	pwm_init_state(nb->pwm, &state);
	if (state.period > NSEC_PER_MSEC && nb->desc->min_duty_below_1khz)
		min_percent = nb->desc->min_duty_below_1khz;

	min_duty = DIV_ROUND_UP_ULL(state.period * min_percent, 100);
	if (level)
		state.duty_cycle = min_duty + div_u64((state.period - min_duty) * (level - 1),
						      MAX_LEVEL - 1);

	/* Some controllers cannot stop a PWM that they have not started, so 0% comes first. */
	state.enabled = true;
	ret = pwm_apply_might_sleep(nb->pwm, &state);

	/* A stopped PWM may idle high. Stop it only if LED_EN masks that, or 0% was refused. */
	if (!level && state.polarity == PWM_POLARITY_NORMAL &&
	    (nb->led_en_gpio || ret == -EINVAL)) {
		state.enabled = false;
		ret = pwm_apply_might_sleep(nb->pwm, &state);
	}

	return notebook_report(nb, ret, "set the PWM");
}

static void notebook_delay_video_off(struct notebook *nb, u32 delay_us)
{
	nb->light_off_done = max(nb->light_off_done, ktime_add_us(ktime_get(), delay_us));
}

static void notebook_light_off(struct notebook *nb)
{
	if (!nb->lit)
		return;

	notebook_report(nb, notebook_set_gpio(nb->led_en_gpio, false), "switch LED_EN off");
	notebook_delay_video_off(nb, nb->delay.led_en_to_video);
	notebook_sleep_us(nb->delay.led_en_to_pwm);

	notebook_set_pwm(nb, 0);
	notebook_delay_video_off(nb, nb->delay.pwm_to_video);
	notebook_sleep_us(nb->delay.pwm_to_vled);

	notebook_report(nb, notebook_set_supply(nb->vled, &nb->vled_enabled, false),
			"switch VLED off");
	notebook_delay_video_off(nb, nb->delay.vled_to_video);

	nb->lit = false;
}

static int notebook_light_on(struct notebook *nb)
{
	int ret;

	ret = notebook_set_supply(nb->vled, &nb->vled_enabled, true);
	if (ret)
		return notebook_report(nb, ret, "switch VLED on");
	nb->lit = true;
	notebook_sleep_us(nb->delay.vled_to_pwm);

	ret = notebook_set_pwm(nb, nb->level);
	if (!ret) {
		notebook_sleep_us(nb->delay.pwm_to_led_en);
		ret = notebook_set_gpio(nb->led_en_gpio, true);
		notebook_report(nb, ret, "switch LED_EN on");
	}
	if (ret)
		notebook_light_off(nb);

	return ret;
}

static int notebook_update_light(struct notebook *nb)
{
	if (!nb->level || !nb->video || nb->halted) {
		notebook_light_off(nb);
		return 0;
	}

	return nb->lit ? notebook_set_pwm(nb, nb->level) : notebook_light_on(nb);
}

/* On return the host may stop the video. */
static void notebook_release_video(struct notebook *nb)
{
	nb->video = false;
	notebook_light_off(nb);
	notebook_sleep_until(nb->light_off_done);
}

static void notebook_start_off_time(struct notebook *nb)
{
	nb->vdd_off_done = ktime_add_us(ktime_get(), nb->delay.vdd_off);
	nb->slept_before = KTIME_MAX;
}

static void notebook_power_off(struct notebook *nb)
{
	if (!nb->powered)
		return;

	notebook_release_video(nb);

	drm_dp_dpcd_set_powered(nb->aux, false);
	notebook_report(nb, notebook_set_gpio(nb->enable_gpio, false), "switch enable off");
	notebook_report(nb, notebook_set_supply(nb->vdd, &nb->vdd_enabled, false),
			"switch VDD off");
	notebook_start_off_time(nb);
	nb->powered = false;
}

static int notebook_wait_hpd(struct notebook *nb)
{
	int hpd, ret;

	if (nb->hpd_gpio) {
		ret = read_poll_timeout(gpiod_get_value_cansleep, hpd, hpd, HPD_POLL_US,
					nb->delay.vdd_to_hpd, false, nb->hpd_gpio);
		return hpd < 0 ? hpd : ret;
	}

	if (nb->aux && nb->aux->wait_hpd_asserted && !nb->no_hpd)
		return nb->aux->wait_hpd_asserted(nb->aux, nb->delay.vdd_to_hpd);

	notebook_sleep_us(nb->delay.vdd_to_hpd);

	return 0;
}

/* On success the host may start the video. */
static int notebook_power_on(struct notebook *nb)
{
	ktime_t slept = ktime_sub(ktime_mono_to_any(0, TK_OFFS_BOOT), nb->slept_before);
	int ret;

	if (nb->powered)
		return 0;

	notebook_sleep_until(ktime_sub(nb->vdd_off_done, max(slept, 0)));

	ret = notebook_set_supply(nb->vdd, &nb->vdd_enabled, true);
	if (ret)
		return notebook_report(nb, ret, "switch VDD on");
	nb->powered = true;

	ret = notebook_report(nb, notebook_set_gpio(nb->enable_gpio, true), "switch enable on");
	notebook_sleep_us(nb->delay.vdd_to_video);

	if (!ret && nb->desc->connector_type == DRM_MODE_CONNECTOR_eDP) {
		drm_dp_dpcd_set_powered(nb->aux, true);
		ret = notebook_report(nb, notebook_wait_hpd(nb), "see HPD");
	}
	if (ret)
		notebook_power_off(nb);

	return ret;
}

static int notebook_prepare(struct drm_panel *panel)
{
	struct notebook *nb = to_notebook(panel);

	guard(mutex)(&nb->lock);

	return notebook_power_on(nb);
}

/* The DRM core switches the backlight on as soon as this has returned. */
static int notebook_enable(struct drm_panel *panel)
{
	struct notebook *nb = to_notebook(panel);
	int ret;

	guard(mutex)(&nb->lock);

	/* A bridge goes on after a failed prepare, and anx6345 calls enable before prepare. */
	ret = notebook_power_on(nb);
	if (ret)
		return ret;

	notebook_sleep_us(nb->delay.video_to_light);
	nb->video = true;

	return 0;
}

static int notebook_disable(struct drm_panel *panel)
{
	struct notebook *nb = to_notebook(panel);

	guard(mutex)(&nb->lock);

	notebook_release_video(nb);

	/* If enable has powered the panel and prepare has not, no unprepare will follow. */
	if (!panel->prepared)
		notebook_power_off(nb);

	return 0;
}

static int notebook_unprepare(struct drm_panel *panel)
{
	struct notebook *nb = to_notebook(panel);

	guard(mutex)(&nb->lock);

	notebook_power_off(nb);

	return 0;
}

static int notebook_get_modes(struct drm_panel *panel, struct drm_connector *connector)
{
	struct drm_display_info *info = &connector->display_info;
	struct notebook *nb = to_notebook(panel);
	struct drm_display_mode mode = {
		.width_mm = nb->desc->width_mm,
		.height_mm = nb->desc->height_mm,
	};
	int ret;

	info->bpc = nb->desc->bpc;
	info->subpixel_order = nb->desc->subpixel_order;
	info->bus_flags = DRM_BUS_FLAG_DE_HIGH;
	ret = drm_display_info_set_bus_formats(info, &nb->bus_format, 1);
	if (ret)
		return ret;

	drm_display_mode_from_videomode(&nb->desc->mode, &mode);

	return drm_connector_helper_get_modes_fixed(connector, &mode);
}

static enum drm_panel_orientation notebook_get_orientation(struct drm_panel *panel)
{
	return to_notebook(panel)->orientation;
}

static const struct drm_panel_funcs notebook_panel_funcs = {
	.prepare = notebook_prepare,
	.enable = notebook_enable,
	.disable = notebook_disable,
	.unprepare = notebook_unprepare,
	.get_modes = notebook_get_modes,
	.get_orientation = notebook_get_orientation,
};

static int notebook_update_backlight(struct backlight_device *backlight)
{
	struct notebook *nb = bl_get_data(backlight);

	guard(mutex)(&nb->lock);

	nb->level = backlight_get_brightness(backlight);

	/* The buses may be asleep; resume applies the level. */
	return nb->halted ? 0 : notebook_update_light(nb);
}

static const struct backlight_ops notebook_backlight_ops = {
	.update_status = notebook_update_backlight,
};

/*
 * At suspend and shutdown the driver that owns the LEDs switches them off, as
 * pwm-backlight does. drm_panel_disable() and drm_panel_unprepare() are left to
 * the host, which may go down later, and keeps VDD until it unprepares.
 */
static void notebook_halt(struct device *dev)
{
	struct notebook *nb = dev_get_drvdata(dev);

	guard(mutex)(&nb->lock);

	nb->halted = true;
	notebook_light_off(nb);
	notebook_sleep_until(nb->light_off_done);
	if (!nb->base.prepared && !nb->video)
		notebook_power_off(nb);
}

static int notebook_suspend(struct device *dev)
{
	struct notebook *nb = dev_get_drvdata(dev);

	notebook_halt(dev);

	/*
	 * Some controllers refuse to suspend while they run. So an inverted PWM needs
	 * a pinctrl sleep state or a pull that keeps the panel's input low.
	 */
	pwm_disable(nb->pwm);

	return 0;
}

/* A sleep counts as off time if VDD is off by now. The boot clock may add it long after resume. */
static int notebook_suspend_late(struct device *dev)
{
	struct notebook *nb = dev_get_drvdata(dev);

	guard(mutex)(&nb->lock);

	nb->slept_before = ktime_add_ms(ktime_mono_to_any(0, TK_OFFS_BOOT), SLEEP_ERROR_MS);

	return 0;
}

static int notebook_resume(struct device *dev)
{
	struct notebook *nb = dev_get_drvdata(dev);

	guard(mutex)(&nb->lock);

	nb->halted = false;
	notebook_set_pwm(nb, 0);

	/* A host may have stopped its video for the sleep without calling disable. */
	if (nb->video)
		notebook_sleep_us(nb->delay.video_to_light);

	return notebook_update_light(nb);
}

/* The kernel that has loaded a hibernation image may only just have cut VDD. */
static int notebook_restore_early(struct device *dev)
{
	struct notebook *nb = dev_get_drvdata(dev);

	guard(mutex)(&nb->lock);

	notebook_start_off_time(nb);

	return 0;
}

static const struct dev_pm_ops notebook_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(notebook_suspend, notebook_resume)
	.suspend_late = pm_sleep_ptr(notebook_suspend_late),
	.restore_early = pm_sleep_ptr(notebook_restore_early),
};

static int notebook_get_bus_format(struct notebook *nb, struct device *dev)
{
	u32 own = nb->desc->bus_format;
	const char *mapping;
	int format;

	nb->bus_format = own;
	if (of_property_read_string(dev->of_node, "data-mapping", &mapping))
		return 0;

	/* The first three pairs of 24-bit JEIDA are those of 18 bits. */
	format = drm_of_lvds_get_data_mapping(dev->of_node);
	if (own == MEDIA_BUS_FMT_RGB666_1X7X3_SPWG && format == MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA)
		nb->bus_format = format;

	if (format != nb->bus_format)
		return dev_err_probe(dev, -EINVAL,
				     "data-mapping: the value is \"%*pE\", allowed is the panel's own, or jeida-24 for jeida-18\n",
				     (int)strlen(mapping), mapping);

	return 0;
}

static int notebook_get_pwm(struct notebook *nb, struct device *dev)
{
	u32 min_period = DIV_ROUND_UP(NSEC_PER_SEC, nb->desc->pwm_hz.max);
	u32 max_period = NSEC_PER_SEC / nb->desc->pwm_hz.min;
	struct pwm_args args;

	if (!of_property_present(dev->of_node, "pwms"))
		return dev_err_probe(dev, -EINVAL,
				     "pwms: missing, it must name a PWM with a period of %u-%u ns\n",
				     min_period, max_period);

	nb->pwm = devm_pwm_get(dev, NULL);
	if (IS_ERR(nb->pwm))
		return dev_err_probe(dev, PTR_ERR(nb->pwm), "pwms: cannot get the PWM\n");

	pwm_get_args(nb->pwm, &args);
	if (args.period < min_period || args.period > max_period)
		return dev_err_probe(dev, -EINVAL,
				     "pwms: the period is %llu ns, allowed is %u-%u ns\n",
				     args.period, min_period, max_period);

	return 0;
}

/* The line keeps the level that a bootloader has given it, until its turn to go off. */
static int notebook_get_output(struct device *dev, const char *name, struct gpio_desc **gpio)
{
	int count = gpiod_count(dev, name);

	if (count > 1)
		dev_warn(dev, "%s-gpios: there are %d GPIOs, and only the first is used\n", name,
			 count);

	*gpio = devm_gpiod_get_optional(dev, name, GPIOD_ASIS);
	if (IS_ERR(*gpio))
		return dev_err_probe(dev, PTR_ERR(*gpio), "cannot get %s-gpios\n", name);

	return 0;
}

/*
 * A fixed regulator without a GPIO always reads as on, so taking it over would
 * raise the rail that feeds it. Use the regulator that has the switch instead.
 */
static struct regulator *notebook_find_switch(struct device *dev, struct regulator *supply,
					      struct device_node *consumer, const char *property)
{
	struct device_node *np __free(device_node) = of_parse_phandle(consumer, property, 0);

	if (IS_ERR(supply) || !of_device_is_compatible(np, "regulator-fixed") ||
	    of_property_present(np, "gpio") || of_property_present(np, "gpios") ||
	    !of_property_present(np, "vin-supply"))
		return supply;

	return notebook_find_switch(dev, devm_of_regulator_get_optional(dev, np, "vin"), np,
				    "vin-supply");
}

static int notebook_get_supply(struct device *dev, const char *name, const char *property,
			       const struct notebook_range *mv, struct regulator **supply)
{
	struct regulator *named = devm_regulator_get(dev, name);
	int uv;

	*supply = notebook_find_switch(dev, named, dev->of_node, property);
	if (IS_ERR(*supply))
		return dev_err_probe(dev, PTR_ERR(*supply), "cannot get %s\n", property);

	uv = regulator_get_voltage(named);
	if (uv > (int)mv->max * 1000)
		return dev_err_probe(dev, -EINVAL,
				     "%s: %u mV could damage the panel, allowed is %u-%u mV\n",
				     property, DIV_ROUND_UP(uv, 1000), mv->min, mv->max);

	return 0;
}

static int notebook_get_inputs(struct notebook *nb, struct device *dev)
{
	int ret;

	ret = notebook_get_supply(dev, "power", "power-supply", &nb->desc->vdd_mv, &nb->vdd);
	if (!ret && of_property_present(dev->of_node, "vled-supply"))
		ret = notebook_get_supply(dev, "vled", "vled-supply", &nb->desc->vled_mv,
					  &nb->vled);
	if (ret)
		return ret;

	nb->no_hpd = of_property_read_bool(dev->of_node, "no-hpd");
	nb->hpd_gpio = devm_gpiod_get_optional(dev, "hpd", GPIOD_IN);
	if (IS_ERR(nb->hpd_gpio))
		return dev_err_probe(dev, PTR_ERR(nb->hpd_gpio), "cannot get hpd-gpios\n");

	return notebook_get_pwm(nb, dev) ?:
	       notebook_get_output(dev, "led-enable", &nb->led_en_gpio) ?:
	       notebook_get_output(dev, "enable", &nb->enable_gpio);
}

/*
 * Takes down what a bootloader has left on. The off time starts here even if
 * that is nothing, because a reboot or an unload may only just have cut VDD.
 */
static int notebook_take_over(struct notebook *nb)
{
	struct pwm_state pwm = { };
	int ret;

	guard(mutex)(&nb->lock);

	/* Only a consumer that has enabled a supply can switch it off. */
	notebook_set_supply(nb->vdd, &nb->vdd_enabled, regulator_is_enabled(nb->vdd) > 0);
	notebook_set_supply(nb->vled, &nb->vled_enabled,
			    nb->vled && regulator_is_enabled(nb->vled) > 0);
	nb->powered = true;

	/* A PWM that cannot be read is taken to run if the panel has power. */
	nb->lit = pwm_get_state_hw(nb->pwm, &pwm) ? nb->vdd_enabled : pwm.enabled && pwm.duty_cycle;
	nb->lit |= gpiod_get_value_cansleep(nb->led_en_gpio) > 0;

	notebook_light_off(nb);
	ret = notebook_set_gpio(nb->led_en_gpio, false) ?: notebook_set_pwm(nb, 0);

	/* VLED may be on while the light is off. Wait for it only if it really goes off. */
	if (nb->vled_enabled && !notebook_set_supply(nb->vled, &nb->vled_enabled, false) &&
	    !regulator_is_enabled(nb->vled))
		notebook_delay_video_off(nb, nb->delay.vled_to_video);

	notebook_power_off(nb);

	return ret;
}

static void notebook_remove(void *data)
{
	struct notebook *nb = data;

	guard(mutex)(&nb->lock);

	notebook_power_off(nb);
	pwm_disable(nb->pwm);
}

static int notebook_probe(struct device *dev, struct drm_dp_aux *aux)
{
	const struct notebook_desc *desc = device_get_match_data(dev);
	const struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.scale = BACKLIGHT_SCALE_LINEAR,
		.max_brightness = MAX_LEVEL,
		.brightness = MAX_LEVEL,
		.power = BACKLIGHT_POWER_OFF,
	};
	struct pwm_args args;
	struct notebook *nb;
	u32 lag_us;
	int ret;

	if (!desc)
		return -ENODEV;

	nb = devm_drm_panel_alloc(dev, struct notebook, base, &notebook_panel_funcs,
				  desc->connector_type);
	if (IS_ERR(nb))
		return PTR_ERR(nb);

	nb->desc = desc;
	nb->aux = aux;
	mutex_init(&nb->lock);
	dev_set_drvdata(dev, nb);

	ret = drm_of_get_panel_orientation(dev->of_node, &nb->orientation);
	if (ret)
		return dev_err_probe(dev, ret, "rotation: allowed is 0, 90, 180 or 270\n");

	ret = notebook_get_bus_format(nb, dev) ?: notebook_get_inputs(nb, dev);
	if (ret)
		return ret;

	/* A PWM may finish its period before it changes. */
	pwm_get_args(nb->pwm, &args);
	lag_us = DIV_ROUND_UP_ULL(args.period, NSEC_PER_USEC);
	nb->delay = notebook_delays_for(desc, &(struct notebook_wiring){
		.vled = nb->vled, .led_en = nb->led_en_gpio,
		.pwm_on_lag = lag_us, .pwm_off_lag = lag_us });

	ret = devm_add_action(dev, notebook_remove, nb) ?: notebook_take_over(nb);
	if (ret)
		return ret;

	nb->base.backlight = devm_backlight_device_register(dev, dev_name(dev), dev, nb,
							    &notebook_backlight_ops, &props);
	if (IS_ERR(nb->base.backlight))
		return dev_err_probe(dev, PTR_ERR(nb->base.backlight),
				     "cannot register the backlight\n");

	/*
	 * An AUX controller may read the panel's capabilities now, and never again.
	 * An eDP panel can wait for its video for any time, so VDD stays on for the
	 * first modeset. If this fails, prepare tries again.
	 */
	if (aux) {
		guard(mutex)(&nb->lock);
		notebook_power_on(nb);
	}

	return devm_drm_panel_add(dev, &nb->base);
}

static int notebook_platform_probe(struct platform_device *pdev)
{
	return notebook_probe(&pdev->dev, NULL);
}

static void notebook_platform_shutdown(struct platform_device *pdev)
{
	notebook_halt(&pdev->dev);
}

static struct platform_driver notebook_platform_driver = {
	.driver = {
		.name = "panel-notebook",
		.of_match_table = notebook_of_match,
		.pm = pm_sleep_ptr(&notebook_pm_ops),
	},
	.probe = notebook_platform_probe,
	.shutdown = notebook_platform_shutdown,
};

static int notebook_aux_probe(struct dp_aux_ep_device *aux_ep)
{
	return notebook_probe(&aux_ep->dev, aux_ep->aux);
}

static void notebook_aux_shutdown(struct dp_aux_ep_device *aux_ep)
{
	notebook_halt(&aux_ep->dev);
}

static struct dp_aux_ep_driver notebook_aux_driver = {
	.driver = {
		.name = "panel-notebook",
		.of_match_table = notebook_of_match,
		.pm = pm_sleep_ptr(&notebook_pm_ops),
		/* Probe waits for the panel. An asynchronous module would hold up the others. */
		.probe_type = IS_BUILTIN(CONFIG_DRM_PANEL_NOTEBOOK) ? PROBE_PREFER_ASYNCHRONOUS :
								      PROBE_DEFAULT_STRATEGY,
	},
	.probe = notebook_aux_probe,
	.shutdown = notebook_aux_shutdown,
};

static int __init notebook_init(void)
{
	int ret;

	ret = dp_aux_dp_driver_register(&notebook_aux_driver);
	if (ret)
		return ret;

	ret = platform_driver_register(&notebook_platform_driver);
	if (ret)
		dp_aux_dp_driver_unregister(&notebook_aux_driver);

	return ret;
}
module_init(notebook_init);

static void __exit notebook_exit(void)
{
	platform_driver_unregister(&notebook_platform_driver);
	dp_aux_dp_driver_unregister(&notebook_aux_driver);
}
module_exit(notebook_exit);

MODULE_DESCRIPTION("Notebook panels with a timed backlight");
MODULE_LICENSE("GPL");
