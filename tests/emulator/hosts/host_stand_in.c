// SPDX-License-Identifier: GPL-2.0-only
/*
 * Stand-ins for hosts whose drivers cannot run on the emulated board. Each calls
 * the panel in the order, and with the waits, of its driver in Linux 6.12. Where
 * that has the panel bridge make a call, the stand-in makes it itself.
 */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/of.h>
#include <linux/workqueue.h>

#include <drm/display/drm_dp_aux_bus.h>
#include <drm/drm_bridge.h>
#include <drm/drm_bridge_connector.h>
#include <drm/drm_of.h>
#include <drm/drm_panel.h>

#include "board_display.h"
#include "host_drivers.h"

#define FRAME_US	16667

struct stand_in;

/**
 * struct stand_in_ops - where a host differs from the usual order
 * @link_off_last: the link stops with the CRTC, after unprepare
 * @frames_to_stop: how many frames the CRTC then waits for, at most
 * @aux_only_with_link: AUX is powered down between done_probing and link training
 * @dpcd_before_modes: it offers no mode unless it can read the DPCD
 * @start_link: optional; takes the place of switching the video on
 * @wait_hpd: its wait_hpd_asserted()
 */
struct stand_in_ops {
	bool link_off_last;
	unsigned int frames_to_stop;
	bool aux_only_with_link;
	bool dpcd_before_modes;
	void (*start_link)(struct stand_in *host);
	int (*wait_hpd)(struct drm_dp_aux *aux, unsigned long wait_us);
};

struct stand_in {
	const struct stand_in_ops *ops;
	struct device *dev;
	struct drm_bridge bridge;
	struct drm_connector *connector;
	struct drm_panel *panel;
	struct gpio_desc *video;
	/* The host's AUX channel, and the panel's end of it. */
	struct drm_dp_aux aux;
	struct board_edp edp;
	bool aux_down;
	u8 caps[DP_RECEIVER_CAP_SIZE];
	struct delayed_work firmware;
};

static struct stand_in *bridge_to_stand_in(struct drm_bridge *bridge)
{
	return container_of(bridge, struct stand_in, bridge);
}

static struct stand_in *aux_to_stand_in(struct drm_dp_aux *aux)
{
	return container_of(aux, struct stand_in, aux);
}

static bool stand_in_reaches_panel(struct stand_in *host)
{
	u8 revision;

	return drm_dp_dpcd_readb(&host->aux, DP_DPCD_REV, &revision) == 1;
}

static void stand_in_train(struct stand_in *host)
{
	if (stand_in_reaches_panel(host))
		gpiod_set_value(host->video, 1);
	else
		dev_err(host->dev, "link training failed\n");
}

/* It reads the link's capabilities here and nowhere else, and keeps them. */
static int mtk_dp_wait_hpd(struct drm_dp_aux *aux, unsigned long wait_us)
{
	struct stand_in *host = aux_to_stand_in(aux);
	int ret;

	if (of_property_read_bool(host->dev->of_node, "test,hpd-not-wired")) {
		fsleep(wait_us);
		return -ETIMEDOUT;
	}

	ret = host->edp.aux.wait_hpd_asserted(&host->edp.aux, wait_us);
	if (ret || host->caps[DP_MAX_LINK_RATE])
		return ret;

	return drm_dp_read_dpcd_caps(aux, host->caps);
}

static void mtk_dp_start_link(struct stand_in *host)
{
	usleep_range(2000, 5000);
	if (drm_dp_max_lane_count(host->caps))
		stand_in_train(host);
	else
		dev_err(host->dev, "link training failed: no lanes\n");
}

/* With an interrupt wired, its driver leaves HPD to the chip's firmware. */
static int anx7625_wait_hpd(struct drm_dp_aux *aux, unsigned long wait_us)
{
	return 0;
}

static void anx7625_firmware(struct work_struct *work)
{
	struct stand_in *host = container_of(work, struct stand_in, firmware.work);

	if (gpiod_get_value(host->edp.hpd) == 1)
		gpiod_set_value(host->video, 1);
	else
		schedule_delayed_work(&host->firmware, 1);
}

static void anx7625_start_link(struct stand_in *host)
{
	anx7625_firmware(&host->firmware.work);
}

static const struct stand_in_ops anx7625_ops = {
	.start_link = anx7625_start_link,
	.wait_hpd = anx7625_wait_hpd,
};

static const struct stand_in_ops mtk_dp_ops = {
	.aux_only_with_link = true,
	.start_link = mtk_dp_start_link,
	.wait_hpd = mtk_dp_wait_hpd,
};

static const struct stand_in_ops rcar_lvds_ops = {
	.link_off_last = true,
	.frames_to_stop = 2,
};

static const struct stand_in_ops tc358767_ops = {
	.dpcd_before_modes = true,
	.start_link = stand_in_train,
};

static void stand_in_enable(struct drm_bridge *bridge)
{
	struct stand_in *host = bridge_to_stand_in(bridge);

	drm_panel_prepare(host->panel);

	host->aux_down = false;
	if (host->ops->start_link)
		host->ops->start_link(host);
	else
		gpiod_set_value(host->video, 1);

	drm_panel_enable(host->panel);
}

static void stand_in_disable(struct drm_bridge *bridge)
{
	struct stand_in *host = bridge_to_stand_in(bridge);
	unsigned long stop_us = host->ops->frames_to_stop * FRAME_US;

	drm_panel_disable(host->panel);

	cancel_delayed_work_sync(&host->firmware);
	if (!host->ops->link_off_last)
		gpiod_set_value(host->video, 0);
	host->aux_down = host->ops->aux_only_with_link;

	drm_panel_unprepare(host->panel);

	usleep_range(stop_us, stop_us + 1);
	gpiod_set_value(host->video, 0);
}

static int stand_in_get_modes(struct drm_bridge *bridge, struct drm_connector *connector)
{
	struct stand_in *host = bridge_to_stand_in(bridge);

	if (host->ops->dpcd_before_modes && !stand_in_reaches_panel(host)) {
		dev_err(host->dev, "cannot read the DPCD: no modes\n");
		return 0;
	}

	return drm_panel_get_modes(host->panel, connector);
}

static int stand_in_attach(struct drm_bridge *bridge, enum drm_bridge_attach_flags flags)
{
	struct stand_in *host = bridge_to_stand_in(bridge);

	host->connector = drm_bridge_connector_init(bridge->dev, bridge->encoder);

	return PTR_ERR_OR_ZERO(host->connector) ?:
	       drm_connector_attach_encoder(host->connector, bridge->encoder);
}

static const struct drm_bridge_funcs stand_in_bridge_funcs = {
	.attach = stand_in_attach,
	.get_modes = stand_in_get_modes,
	.enable = stand_in_enable,
	.disable = stand_in_disable,
};

static ssize_t stand_in_transfer(struct drm_dp_aux *aux, struct drm_dp_aux_msg *msg)
{
	struct stand_in *host = aux_to_stand_in(aux);

	return host->aux_down ? -ETIMEDOUT : host->edp.aux.transfer(&host->edp.aux, msg);
}

static int stand_in_add_bridge(struct drm_dp_aux *aux)
{
	struct stand_in *host = aux_to_stand_in(aux);
	int ret;

	host->aux_down = host->ops->aux_only_with_link;

	ret = drm_of_find_panel_or_bridge(host->dev->of_node, 1, 0, &host->panel, NULL);
	if (ret)
		return ret;

	host->bridge.funcs = &stand_in_bridge_funcs;
	host->bridge.of_node = host->dev->of_node;
	host->bridge.ops = DRM_BRIDGE_OP_MODES;
	host->bridge.type = host->panel->connector_type;

	return devm_drm_bridge_add(host->dev, &host->bridge);
}

static int stand_in_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct stand_in *host;
	int ret;

	host = devm_kzalloc(dev, sizeof(*host), GFP_KERNEL);
	if (!host)
		return -ENOMEM;

	host->dev = dev;
	host->ops = of_device_get_match_data(dev);
	INIT_DELAYED_WORK(&host->firmware, anx7625_firmware);

	host->video = devm_gpiod_get(dev, "video", GPIOD_OUT_LOW);
	if (IS_ERR(host->video))
		return PTR_ERR(host->video);

	if (!of_property_present(dev->of_node, "hpd-gpios"))
		return stand_in_add_bridge(&host->aux);

	ret = board_edp_init(&host->edp, dev);
	if (ret)
		return ret;

	host->aux.name = "stand-in AUX";
	host->aux.dev = dev;
	host->aux.transfer = stand_in_transfer;
	host->aux.wait_hpd_asserted = host->ops->wait_hpd;
	drm_dp_aux_init(&host->aux);

	ret = devm_of_dp_aux_populate_bus(&host->aux, stand_in_add_bridge);

	return ret == -ENODEV ? stand_in_add_bridge(&host->aux) : ret;
}

static const struct of_device_id stand_in_match[] = {
	{ .compatible = "test,anx7625", .data = &anx7625_ops },
	{ .compatible = "test,mtk-dp", .data = &mtk_dp_ops },
	{ .compatible = "test,rcar-lvds", .data = &rcar_lvds_ops },
	{ .compatible = "test,tc358767", .data = &tc358767_ops },
	{ }
};

struct platform_driver host_stand_in_driver = {
	.driver = {
		.name = "host-stand-in",
		.of_match_table = stand_in_match,
	},
	.probe = stand_in_probe,
};
