// SPDX-License-Identifier: GPL-2.0-only
/*
 * Driver for notebook panels whose power sequence includes the backlight.
 *
 * Their datasheets ask for VDD, video, VLED, PWM and LED_EN in that order, with
 * least and sometimes most times between them, and for the reverse on the way
 * down. A generic panel driver with pwm-backlight cannot do that: the PWM
 * starts before VLED and outlives it, and neither driver can time its edges
 * from the other's. So this one owns all of the panel's inputs.
 */

#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/of_device.h>
#include <linux/platform_device.h>
#include <linux/pm.h>

#include <drm/display/drm_dp_aux_bus.h>
#include <drm/display/drm_dp_helper.h>
#include <drm/drm_panel.h>

#include "notebook_backlight.h"
#include "notebook_debugfs.h"
#include "notebook_hold.h"
#include "notebook_modes.h"
#include "notebook_panels.h"
#include "notebook_seq.h"
#include "notebook_timing.h"

struct notebook_panel {
	struct drm_panel base;
	struct notebook_seq seq;
	struct notebook_modes modes;
};

static struct dentry *notebook_debugfs_root;

static struct notebook_panel *to_notebook_panel(struct drm_panel *panel)
{
	return container_of(panel, struct notebook_panel, base);
}

static int notebook_prepare(struct drm_panel *panel)
{
	return notebook_seq_prepare(&to_notebook_panel(panel)->seq);
}

static int notebook_enable(struct drm_panel *panel)
{
	return notebook_seq_enable(&to_notebook_panel(panel)->seq);
}

/* Neither off path may fail: the core would then skip the next power-on. */
static int notebook_disable(struct drm_panel *panel)
{
	notebook_seq_disable(&to_notebook_panel(panel)->seq);

	return 0;
}

static int notebook_unprepare(struct drm_panel *panel)
{
	notebook_seq_unprepare(&to_notebook_panel(panel)->seq);

	return 0;
}

static int notebook_get_modes(struct drm_panel *panel, struct drm_connector *connector)
{
	struct notebook_panel *notebook = to_notebook_panel(panel);
	bool try_ddc = true;

	/*
	 * AUX needs VDD, and a controller may use it around this call even
	 * once we have the EDID. A DDC EEPROM has a supply pin of its own.
	 */
	if (notebook->seq.pins.aux)
		try_ddc = !notebook_seq_wake_aux(&notebook->seq);

	return notebook_modes_add(&notebook->modes, connector, try_ddc);
}

static enum drm_panel_orientation notebook_get_orientation(struct drm_panel *panel)
{
	return to_notebook_panel(panel)->modes.orientation;
}

static int notebook_get_timings(struct drm_panel *panel, unsigned int num_timings,
				struct display_timing *timings)
{
	if (timings && num_timings)
		notebook_timing_ranges(to_notebook_panel(panel)->modes.desc, timings);

	return 1;
}

static const struct drm_panel_funcs notebook_panel_funcs = {
	.prepare = notebook_prepare,
	.enable = notebook_enable,
	.disable = notebook_disable,
	.unprepare = notebook_unprepare,
	.get_modes = notebook_get_modes,
	.get_orientation = notebook_get_orientation,
	.get_timings = notebook_get_timings,
};

static int notebook_probe(struct device *dev, struct drm_dp_aux *aux)
{
	const struct notebook_desc *desc = of_device_get_match_data(dev);
	struct notebook_panel *notebook;
	int ret;

	/* Bound by driver_override or by name. */
	if (!desc)
		return -ENODEV;

	if (aux && desc->connector_type != DRM_MODE_CONNECTOR_eDP)
		return dev_err_probe(dev, -EINVAL,
				     "compatible: the %s is LVDS, allowed on an aux-bus is eDP\n",
				     desc->name);

	notebook = devm_drm_panel_alloc(dev, struct notebook_panel, base, &notebook_panel_funcs,
					desc->connector_type);
	if (IS_ERR(notebook))
		return PTR_ERR(notebook);

	dev_set_drvdata(dev, &notebook->seq);

	ret = notebook_modes_init(&notebook->modes, dev, desc, aux ? &aux->ddc : NULL);
	if (ret)
		return ret;

	ret = notebook_pins_get(&notebook->seq.pins, dev, desc, aux);
	if (ret)
		return ret;

	/* Nothing may defer from here on: undoing this takes an adopted panel down. */
	ret = notebook_seq_start(&notebook->seq, desc);
	if (ret)
		return ret;

	ret = notebook_backlight_register(&notebook->seq);
	if (ret)
		return ret;

	ret = notebook_debugfs_add(notebook_debugfs_root, &notebook->seq, &notebook->modes);
	if (ret)
		return ret;

	ret = notebook_hold_module(dev);
	if (ret)
		return ret;

	/* For the controller's done_probing(). A panel that fails now may work later. */
	if (aux)
		notebook_seq_wake_aux(&notebook->seq);

	return devm_drm_panel_add(dev, &notebook->base);
}

static int notebook_suspend(struct device *dev)
{
	notebook_seq_halt(dev_get_drvdata(dev), true);

	return 0;
}

static int notebook_resume(struct device *dev)
{
	notebook_seq_resume(dev_get_drvdata(dev));

	return 0;
}

static int notebook_restore_early(struct device *dev)
{
	notebook_seq_restart_off_time(dev_get_drvdata(dev));

	return 0;
}

static const struct dev_pm_ops notebook_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(notebook_suspend, notebook_resume)
	.restore_early = pm_sleep_ptr(notebook_restore_early),
};

static int notebook_platform_probe(struct platform_device *pdev)
{
	return notebook_probe(&pdev->dev, NULL);
}

static void notebook_platform_shutdown(struct platform_device *pdev)
{
	notebook_seq_halt(platform_get_drvdata(pdev), false);
}

/* A display cannot survive losing its panel, so neither driver offers unbind. */
static struct platform_driver notebook_platform_driver = {
	.driver = {
		.name = "panel-notebook",
		.of_match_table = notebook_of_match,
		.pm = pm_sleep_ptr(&notebook_pm_ops),
		.suppress_bind_attrs = true,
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
	notebook_seq_halt(dev_get_drvdata(&aux_ep->dev), false);
}

static struct dp_aux_ep_driver notebook_aux_driver = {
	.driver = {
		.name = "panel-notebook",
		.of_match_table = notebook_of_match,
		.pm = pm_sleep_ptr(&notebook_pm_ops),
		.suppress_bind_attrs = true,
	},
	.probe = notebook_aux_probe,
	.shutdown = notebook_aux_shutdown,
};

static int __init notebook_init(void)
{
	int ret;

	notebook_debugfs_root = debugfs_create_dir("panel-notebook", NULL);

	ret = platform_driver_register(&notebook_platform_driver);
	if (ret)
		goto err_debugfs;

	ret = dp_aux_dp_driver_register(&notebook_aux_driver);
	if (ret)
		goto err_platform;

	return 0;

err_platform:
	platform_driver_unregister(&notebook_platform_driver);
err_debugfs:
	debugfs_remove(notebook_debugfs_root);

	return ret;
}
module_init(notebook_init);

static void __exit notebook_exit(void)
{
	dp_aux_dp_driver_unregister(&notebook_aux_driver);
	platform_driver_unregister(&notebook_platform_driver);
	debugfs_remove(notebook_debugfs_root);
}
module_exit(notebook_exit);
