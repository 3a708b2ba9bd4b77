// SPDX-License-Identifier: GPL-2.0-only
/*
 * Driver for notebook panels whose power sequence includes the backlight.
 *
 * They need VDD, video, VLED, PWM and LED_EN in that order, with min and
 * sometimes max times between them, and the reverse on the way down.
 * pwm-backlight starts the PWM before its supply, and cannot time its edges from
 * the panel's. So this driver switches all of the panel's inputs but the video.
 * The sequence itself is in notebook_seq.c.
 */

#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/of_device.h>
#include <linux/platform_device.h>

#include <drm/display/drm_dp_aux_bus.h>
#include <drm/drm_device.h>

#include "notebook.h"
#include "notebook_host.h"

static bool prepare_prev_first;
module_param(prepare_prev_first, bool, 0644);
MODULE_PARM_DESC(prepare_prev_first,
		 "Prepare the bridge before the panel, for a bridge that is slow to start or stop (default: N)");

static struct dentry *notebook_debugfs_root;

static int notebook_get_modes(struct drm_panel *panel, struct drm_connector *connector)
{
	struct notebook_panel *nb = to_notebook_panel(panel);

	notebook_link_host(nb, connector->dev->dev);

	/* A controller may use AUX around this call, even once we have the EDID. */
	notebook_aux_wake(nb);

	return notebook_modes_add(nb, connector);
}

static enum drm_panel_orientation notebook_get_orientation(struct drm_panel *panel)
{
	return to_notebook_panel(panel)->orientation;
}

static const struct drm_panel_funcs notebook_panel_funcs = {
	.prepare = notebook_prepare,
	.enable = notebook_enable,
	.disable = notebook_disable,
	.unprepare = notebook_unprepare,
	.get_modes = notebook_get_modes,
	.get_orientation = notebook_get_orientation,
};

static int notebook_probe(struct device *dev, struct drm_dp_aux *aux)
{
	const struct notebook_desc *desc = of_device_get_match_data(dev);
	struct notebook_panel *nb;
	int ret;

	/* Bound by driver_override or by name. */
	if (!desc)
		return -ENODEV;

	nb = devm_drm_panel_alloc(dev, struct notebook_panel, base, &notebook_panel_funcs,
				  desc->connector_type);
	if (IS_ERR(nb))
		return PTR_ERR(nb);

	nb->dev = dev;
	nb->desc = desc;
	nb->aux = aux;
	nb->level = 1;
	dev_set_drvdata(dev, nb);

	if (prepare_prev_first)
		notebook_prepare_bridge_first(&nb->base);

	ret = notebook_edid_init(nb);
	if (ret)
		return ret;

	ret = notebook_hpd_get(nb);
	if (ret)
		return ret;

	ret = notebook_pins_get(&nb->pins, dev, desc);
	if (ret)
		return ret;

	/* Nothing defers from here on, so each warning comes once. */
	ret = notebook_modes_init(nb);
	if (ret)
		return ret;

	ret = notebook_backlight_init(nb);
	if (ret)
		return ret;

	ret = notebook_state_init(nb);
	if (ret)
		return ret;

	ret = notebook_adopt(nb);
	if (ret)
		return ret;

	ret = notebook_state_start(nb);
	if (ret)
		return ret;

	ret = notebook_backlight_register(nb);
	if (ret)
		return ret;

	ret = notebook_debugfs_add(nb, notebook_debugfs_root);
	if (ret)
		return ret;

	ret = devm_add_action(dev, notebook_unlink_host, nb);
	if (ret)
		return ret;

	notebook_check_node(nb);
	notebook_aux_start(nb);

	return devm_drm_panel_add(dev, &nb->base);
}

static int notebook_platform_probe(struct platform_device *pdev)
{
	return notebook_probe(&pdev->dev, NULL);
}

static void notebook_platform_shutdown(struct platform_device *pdev)
{
	notebook_shutdown(&pdev->dev);
}

static struct platform_driver notebook_platform_driver = {
	.driver = {
		.name = "panel-notebook",
		.of_match_table = notebook_of_match,
		.pm = pm_sleep_ptr(&notebook_pm_ops),
		/* A bridge can crash if its panel is removed. */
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
	notebook_shutdown(&aux_ep->dev);
}

static struct dp_aux_ep_driver notebook_aux_driver = {
	.driver = {
		.name = "panel-notebook",
		.of_match_table = notebook_of_match,
		.pm = pm_sleep_ptr(&notebook_pm_ops),
		.suppress_bind_attrs = true,
		/*
		 * This probe has to wait for the panel. Not asynchronously in a
		 * module, as loading any other would then wait for it too.
		 */
		.probe_type = IS_BUILTIN(CONFIG_DRM_PANEL_NOTEBOOK) ? PROBE_PREFER_ASYNCHRONOUS :
								      PROBE_DEFAULT_STRATEGY,
	},
	.probe = notebook_aux_probe,
	.shutdown = notebook_aux_shutdown,
};

static int __init notebook_init(void)
{
	int ret;

	notebook_debugfs_root = debugfs_create_dir("panel-notebook", NULL);

	ret = platform_driver_register(&notebook_platform_driver);
	if (!ret) {
		ret = dp_aux_dp_driver_register(&notebook_aux_driver);
		if (ret)
			platform_driver_unregister(&notebook_platform_driver);
	}
	if (ret)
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
