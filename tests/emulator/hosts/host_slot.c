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

struct host_slot_search {
	struct device_node *np;
	struct device *found;
};

static int host_slot_search(struct device *dev, void *data)
{
	struct host_slot_search *search = data;

	if (dev->of_node != search->np)
		return device_for_each_child(dev, search, host_slot_search);

	search->found = dev;

	return 1;
}

static struct device *host_slot_ordered_device(struct device *slot, int index)
{
	struct host_slot_search search = {
		.np = of_parse_phandle(slot->of_node, "test,go-down-in-order", index),
	};

	if (search.np)
		host_slot_search(slot, &search);
	of_node_put(search.np);

	return search.found;
}

/*
 * Real boards suspend and shut down their host and panel in either order. This
 * is a file to write to, because a panel on an AUX bus comes later than its slot.
 */
static ssize_t fix_order_store(struct device *slot, struct device_attribute *attribute,
			       const char *text, size_t length)
{
	struct device *first = host_slot_ordered_device(slot, 0);
	struct device *second = host_slot_ordered_device(slot, 1);

	if (!first || !second || !device_link_add(first, second, DL_FLAG_STATELESS))
		return -EINVAL;

	return length;
}
static DEVICE_ATTR_WO(fix_order);

static struct attribute *host_slot_attrs[] = {
	&dev_attr_fix_order.attr,
	NULL
};
ATTRIBUTE_GROUPS(host_slot);

static void host_slot_empty(void *slot)
{
	of_platform_depopulate(slot);
}

static int host_slot_probe(struct platform_device *pdev)
{
	return of_platform_default_populate(pdev->dev.of_node, NULL, &pdev->dev) ?:
	       devm_add_action_or_reset(&pdev->dev, host_slot_empty, &pdev->dev);
}

/* It matches nothing but through driver_override. */
static struct platform_driver host_slot_driver = {
	.driver.name = "host-slot",
	.driver.dev_groups = host_slot_groups,
	.probe = host_slot_probe,
};
module_platform_driver(host_slot_driver);

MODULE_DESCRIPTION("Slots of devices for the emulated board");
MODULE_LICENSE("GPL");
