// SPDX-License-Identifier: GPL-2.0-only
/*
 * Each host, with a panel and its supplies, is in a slot of the devicetree.
 * Binding a slot creates its devices and unbinding removes them, so that many
 * hosts can take turns on the same pins in one boot.
 */

#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>

#define ORDER	"test,go-down-in-order"

static struct device *host_slot_ordered_device(struct device *slot, int index)
{
	struct device_node *np = of_parse_phandle(slot->of_node, ORDER, index);
	struct platform_device *pdev = of_find_device_by_node(np);

	of_node_put(np);

	return pdev ? &pdev->dev : NULL;
}

/* Real boards suspend and shut down their host and panel in either order. */
static int host_slot_fix_order(struct device *slot)
{
	struct device *first = host_slot_ordered_device(slot, 0);
	struct device *second = host_slot_ordered_device(slot, 1);
	bool linked = first && second && device_link_add(first, second, DL_FLAG_STATELESS);

	put_device(first);
	put_device(second);

	return linked ? 0 : -EINVAL;
}

static void host_slot_empty(void *slot)
{
	of_platform_depopulate(slot);
}

static int host_slot_probe(struct platform_device *pdev)
{
	struct device *slot = &pdev->dev;
	int ret;

	ret = of_platform_default_populate(slot->of_node, NULL, slot) ?:
	      devm_add_action_or_reset(slot, host_slot_empty, slot);
	if (ret || !of_property_present(slot->of_node, ORDER))
		return ret;

	return host_slot_fix_order(slot);
}

/* It matches nothing but through driver_override. */
static struct platform_driver host_slot_driver = {
	.driver.name = "host-slot",
	.probe = host_slot_probe,
};
module_platform_driver(host_slot_driver);

MODULE_DESCRIPTION("Slots of devices for the emulated board");
MODULE_LICENSE("GPL");
