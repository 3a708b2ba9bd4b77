// SPDX-License-Identifier: GPL-2.0-only
/*
 * Driver for notebook panels whose power sequence includes the backlight.
 *
 * They need VDD, video, VLED, PWM and LED_EN in that order, with min and
 * sometimes max times between them, and the reverse on the way down.
 * pwm-backlight starts the PWM before its supply, so this driver switches all of
 * the panel's inputs but the video.
 *
 * The driver has three floors, and calls only go down. This one has what users and
 * the system call. power/ decides when each input is switched, and in what order.
 * board/ knows what is wired, and how to switch one such thing.
 */

#include <linux/backlight.h>
#include <linux/cleanup.h>
#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/of_device.h>
#include <linux/platform_device.h>
#include <linux/slab.h>

#include <drm/display/drm_dp_aux_bus.h>
#include <drm/drm_device.h>

#include "board/notebook_board.h"
#include "board/notebook_node.h"
#include "notebook_backlight.h"
#include "notebook_bridge.h"
#include "notebook_check.h"
#include "notebook_edid.h"
#include "notebook_module.h"
#include "notebook_pm.h"
#include "notebook_status.h"
#include "notebook_timing.h"
#include "power/notebook_core.h"
#include "power/notebook_measure.h"
#include "power/notebook_new_kernel.h"
#include "power/notebook_sleep.h"

/**
 * struct notebook_panel - the core, and the parts that the host's calls reach
 * @core: the panel's life
 * @description: the panel's facts
 * @board: the panel and its wiring
 * @modes_lock: the lock of the modes; it protects the members below, and is taken
 *	before the backlight's locks and the panel's lock
 * @timing: the picture that the panel asks for
 * @bound: the driver is bound, so the parts below may be used
 * @edid: the EDID
 * @display: the DRM device's parent once it has been made to suspend first, or NULL
 * @backlight: the driver's backlight device, or NULL
 *
 * The host may keep this memory, and call the panel, after the driver is unbound.
 */
struct notebook_panel {
	struct notebook_core core;
	struct notebook_description description;
	struct notebook_board board;

	struct mutex modes_lock; /* see above */
	struct notebook_timing timing;
	bool bound;
	struct notebook_edid *edid;
	struct device *display;
	struct backlight_device *backlight;
};

#define to_notebook(panel)	container_of(panel, struct notebook_panel, core.base)

static struct dentry *notebook_debugfs_root;

static int notebook_unblank_and_enable(struct drm_panel *panel)
{
	struct notebook_panel *nb = to_notebook(panel);

	scoped_guard(mutex, &nb->modes_lock)
		if (nb->bound && nb->backlight)
			notebook_backlight_forget_fbdev(nb->backlight);

	return notebook_enable(panel);
}

/*
 * With this link the host suspends first, while the panel's switches still work.
 * The driver core refuses it if the panel is the host's child, and the panel copes
 * with either order. The order must not change while devices are being suspended.
 */
static void notebook_link_display(struct notebook_panel *nb, struct device *display)
{
	if (!nb->display && READ_ONCE(nb->core.phase) == PHASE_RUNNING &&
	    device_link_add(display, nb->board.dev, DL_FLAG_STATELESS))
		nb->display = get_device(display);
}

static int notebook_get_modes(struct drm_panel *panel, struct drm_connector *connector)
{
	struct notebook_panel *nb = to_notebook(panel);
	int from_edid = 0;

	guard(mutex)(&nb->modes_lock);

	if (nb->bound) {
		notebook_link_display(nb, connector->dev->dev);
		notebook_backlight_name(nb->backlight ?: nb->board.bl_node.device, connector->name);

		/* A controller may use AUX around this call, even once the EDID has been read. */
		if (nb->board.edp.aux)
			notebook_wake_aux(&nb->core);

		/* Attaching an EDID resets the display info, so the panel's own comes after it. */
		from_edid = notebook_edid_add_modes(nb->edid, &nb->timing, connector);
	}

	return notebook_timing_add_mode(&nb->timing, connector) ?: 1 + from_edid;
}

static enum drm_panel_orientation notebook_get_orientation(struct drm_panel *panel)
{
	return to_notebook(panel)->timing.orientation;
}

static const struct drm_panel_funcs notebook_panel_funcs = {
	.prepare = notebook_prepare,
	.enable = notebook_unblank_and_enable,
	.disable = notebook_disable,
	.unprepare = notebook_unprepare,
	.get_modes = notebook_get_modes,
	.get_orientation = notebook_get_orientation,
};

/* Reads the node and switches nothing. @level gets the brightness at start. */
static int notebook_read_node(struct notebook_panel *nb, struct notebook_measure *measure,
			      unsigned int *level)
{
	int error;

	nb->edid = notebook_edid_create(nb->board.dev, &nb->core);
	error = PTR_ERR_OR_ZERO(nb->edid);
	notebook_board_get(&nb->board, &error);
	if (error == -EPROBE_DEFER)
		return error;

	/* Nothing defers from here on, so each warning comes once. */
	notebook_timing_get(&nb->timing, &nb->board, &error);
	notebook_note_error(&error, notebook_backlight_read_default(&nb->board, level));
	notebook_note_error(&error, notebook_check_node(&nb->board, measure));

	return error;
}

static void notebook_unbind(void *data)
{
	struct notebook_panel *nb = data;

	guard(mutex)(&nb->modes_lock);

	nb->bound = false;
	if (nb->display)
		device_link_remove(nb->display, nb->board.dev);
	put_device(nb->display);
}

/* Adds the parts that call the core, and then the panel itself. */
static int notebook_add(struct notebook_panel *nb, const struct notebook_measure *measure)
{
	struct notebook_status status = { .core = &nb->core, .measure = measure, .edid = nb->edid };
	struct device *dev = nb->board.dev;
	int ret;

	/*
	 * An AUX controller expects a powered panel as soon as probe has returned. If
	 * the panel fails now it may still work later, so probe goes on.
	 */
	if (nb->board.edp.aux) {
		notebook_wake_aux(&nb->core);
		notebook_edid_read_over_aux(nb->edid);
	}

	nb->backlight = notebook_backlight_add(&nb->core);
	if (IS_ERR(nb->backlight))
		return dev_err_probe(dev, PTR_ERR(nb->backlight),
				     "cannot register the backlight\n");

	status.backlight = nb->backlight;
	ret = notebook_status_add(&status, notebook_debugfs_root);
	if (ret)
		return ret;

	nb->bound = true;
	ret = devm_add_action(dev, notebook_unbind, nb) ?: notebook_module_keep_loaded(dev);
	if (ret)
		return ret;

	if (nb->board.host.needs.prepare_prev_first)
		notebook_prepare_bridge_first(&nb->core.base);
	if (nb->board.host.needs.early_bridge)
		return notebook_bridge_add(&nb->core.base);

	return devm_drm_panel_add(dev, &nb->core.base);
}

static int notebook_probe(struct device *dev)
{
	const struct of_device_id *id = of_match_device(dev->driver->of_match_table, dev);
	const struct notebook_desc *desc;
	struct notebook_measure *measure;
	struct notebook_sleep *sleep;
	struct notebook_panel *nb;
	unsigned int level;
	int ret;

	/* driver_override can bind the driver to a device that is none of its panels. */
	if (!id)
		return -ENODEV;

	desc = id->data;
	nb = devm_drm_panel_alloc(dev, struct notebook_panel, core.base, &notebook_panel_funcs,
				  desc->connector_type);
	if (IS_ERR(nb))
		return PTR_ERR(nb);

	ret = notebook_describe(&nb->description, dev, id);
	if (ret)
		return ret;

	nb->board.dev = dev;
	nb->board.desc = &nb->description.desc;
	nb->board.full = &nb->description.full;
	mutex_init(&nb->modes_lock);
	dev_set_drvdata(dev, &nb->core);

	sleep = notebook_sleep_create(dev);
	measure = notebook_measure_create(&nb->board, sleep);
	if (!sleep || !measure)
		return -ENOMEM;

	ret = notebook_read_node(nb, measure, &level);
	if (!ret && nb->board.stray_input)
		ret = notebook_board_keep_vdd_on(&nb->board);
	if (ret)
		return ret;

	ret = notebook_core_start(&nb->core, &nb->board, measure, sleep, level);
	if (ret)
		return ret;

	return notebook_add(nb, measure);
}

static int notebook_platform_probe(struct platform_device *pdev)
{
	return notebook_probe(&pdev->dev);
}

static void notebook_platform_shutdown(struct platform_device *pdev)
{
	notebook_pm_shutdown(&pdev->dev);
}

static struct platform_driver notebook_platform_driver = {
	.driver = {
		.name = "panel-notebook",
		.pm = pm_sleep_ptr(&notebook_pm_ops),
		/* There is no unbind file, because a bridge can crash if its panel is removed. */
		.suppress_bind_attrs = true,
	},
	.probe = notebook_platform_probe,
	.shutdown = notebook_platform_shutdown,
};

static int notebook_aux_probe(struct dp_aux_ep_device *aux_ep)
{
	return notebook_probe(&aux_ep->dev);
}

static void notebook_aux_shutdown(struct dp_aux_ep_device *aux_ep)
{
	notebook_pm_shutdown(&aux_ep->dev);
}

static struct dp_aux_ep_driver notebook_aux_driver = {
	.driver = {
		.name = "panel-notebook",
		.pm = pm_sleep_ptr(&notebook_pm_ops),
		.suppress_bind_attrs = true,
		/*
		 * This probe waits for the panel, so a built-in driver does it in the
		 * background. A module does not: every other module's loading would
		 * wait for a probe in the background.
		 */
		.probe_type = IS_BUILTIN(CONFIG_DRM_PANEL_NOTEBOOK) ? PROBE_PREFER_ASYNCHRONOUS :
								      PROBE_DEFAULT_STRATEGY,
	},
	.probe = notebook_aux_probe,
	.shutdown = notebook_aux_shutdown,
};

/* A driver has one table, so this joins the one that the plain driver has too with the other. */
static const struct of_device_id *__init notebook_join_tables(void)
{
	const struct of_device_id *tables[] = { notebook_of_match, notebook_generic_of_match };
	struct of_device_id *all;
	unsigned int count = 0;

	for (unsigned int i = 0; i < ARRAY_SIZE(tables); i++)
		for (const struct of_device_id *id = tables[i]; id->data; id++)
			count++;

	all = kcalloc(count + 1, sizeof(*all), GFP_KERNEL);
	count = 0;
	for (unsigned int i = 0; all && i < ARRAY_SIZE(tables); i++)
		for (const struct of_device_id *id = tables[i]; id->data; id++)
			all[count++] = *id;

	return all;
}

static void notebook_release_shared(void)
{
	debugfs_remove(notebook_debugfs_root);
	kfree(notebook_platform_driver.driver.of_match_table);
}

static int __init notebook_init(void)
{
	const struct of_device_id *of_match = notebook_join_tables();
	int ret;

	if (!of_match)
		return -ENOMEM;

	notebook_platform_driver.driver.of_match_table = of_match;
	notebook_aux_driver.driver.of_match_table = of_match;
	notebook_debugfs_root = debugfs_create_dir("panel-notebook", NULL);

	ret = dp_aux_dp_driver_register(&notebook_aux_driver);
	if (!ret) {
		ret = platform_driver_register(&notebook_platform_driver);
		if (ret)
			dp_aux_dp_driver_unregister(&notebook_aux_driver);
	}
	if (ret)
		notebook_release_shared();

	return ret;
}
module_init(notebook_init);

static void __exit notebook_exit(void)
{
	platform_driver_unregister(&notebook_platform_driver);
	dp_aux_dp_driver_unregister(&notebook_aux_driver);
	notebook_release_shared();
}
module_exit(notebook_exit);

MODULE_DESCRIPTION("Notebook panels with a timed backlight (the full driver)");
MODULE_LICENSE("GPL");
