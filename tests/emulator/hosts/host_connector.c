// SPDX-License-Identifier: GPL-2.0-only
/*
 * Makes the connector on behalf of the made-up controller, as newer controllers
 * do themselves. Some bridges attach to no other kind.
 */

#include <linux/of.h>

#include <drm/drm_bridge.h>
#include <drm/drm_bridge_connector.h>

#include "host_drivers.h"

struct host_connector {
	struct drm_bridge base;
	struct drm_bridge *next;
};

static int host_connector_attach(struct drm_bridge *bridge, enum drm_bridge_attach_flags flags)
{
	struct drm_bridge *next = container_of(bridge, struct host_connector, base)->next;
	struct drm_connector *connector;
	int ret;

	ret = drm_bridge_attach(bridge->encoder, next, bridge, DRM_BRIDGE_ATTACH_NO_CONNECTOR);
	if (ret)
		return ret;

	connector = drm_bridge_connector_init(bridge->dev, bridge->encoder);

	return PTR_ERR_OR_ZERO(connector) ?:
	       drm_connector_attach_encoder(connector, bridge->encoder);
}

static const struct drm_bridge_funcs host_connector_funcs = {
	.attach = host_connector_attach,
};

static int host_connector_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct host_connector *maker;

	maker = devm_kzalloc(dev, sizeof(*maker), GFP_KERNEL);
	if (!maker)
		return -ENOMEM;

	maker->next = devm_drm_of_get_bridge(dev, dev->of_node, 1, 0);
	if (IS_ERR(maker->next))
		return PTR_ERR(maker->next);

	maker->base.funcs = &host_connector_funcs;
	maker->base.of_node = dev->of_node;

	return devm_drm_bridge_add(dev, &maker->base);
}

static const struct of_device_id host_connector_match[] = {
	{ .compatible = "test,connector-maker" },
	{ }
};

struct platform_driver host_connector_driver = {
	.driver = {
		.name = "host-connector",
		.of_match_table = host_connector_match,
	},
	.probe = host_connector_probe,
};
