// SPDX-License-Identifier: GPL-2.0-only
/* A touchscreen that is powered with its panel. Its power is a GPIO, so that the trace shows it. */

#include <linux/gpio/consumer.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>

#include <drm/drm_panel.h>

struct host_follower {
	struct drm_panel_follower base;
	struct gpio_desc *power;
};

static int host_follower_switch(struct drm_panel_follower *base, bool on)
{
	gpiod_set_value(container_of(base, struct host_follower, base)->power, on);

	return 0;
}

static int host_follower_on(struct drm_panel_follower *base)
{
	return host_follower_switch(base, true);
}

static int host_follower_off(struct drm_panel_follower *base)
{
	return host_follower_switch(base, false);
}

static const struct drm_panel_follower_funcs host_follower_funcs = {
	.panel_prepared = host_follower_on,
	.panel_unpreparing = host_follower_off,
};

static int host_follower_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct host_follower *follower;

	follower = devm_kzalloc(dev, sizeof(*follower), GFP_KERNEL);
	if (!follower)
		return -ENOMEM;

	follower->power = devm_gpiod_get(dev, "power", GPIOD_OUT_LOW);
	if (IS_ERR(follower->power))
		return PTR_ERR(follower->power);

	follower->base.funcs = &host_follower_funcs;

	return devm_drm_panel_add_follower(dev, &follower->base);
}

static const struct of_device_id host_follower_match[] = {
	{ .compatible = "test,follower" },
	{ }
};

static struct platform_driver host_follower_driver = {
	.driver = {
		.name = "host-follower",
		.of_match_table = host_follower_match,
	},
	.probe = host_follower_probe,
};
module_platform_driver(host_follower_driver);

MODULE_DESCRIPTION("A follower of the emulated board's panel");
MODULE_LICENSE("GPL");
