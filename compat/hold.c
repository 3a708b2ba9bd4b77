// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeps the module loaded while a display may call into it.
 *
 * A bridge or controller that has found a panel holds no reference to the
 * panel's module, and the panel is told neither when it is found nor when it
 * is let go. What can be seen is a driver being bound to the device at the
 * other end of the port, so the module is held for as long as that lasts.
 *
 * Upstream leaves this to the DRM core, so only the out-of-tree module has it.
 */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/of.h>
#include <linux/of_graph.h>

/**
 * struct compat_hold - a module reference that follows another device
 * @source: the device that feeds the panel, or NULL if it is not known
 * @notifier: on the bus of @source
 * @lock: protects @held
 * @held: whether the reference is taken
 */
struct compat_hold {
	struct device *source;
	struct notifier_block notifier;
	struct mutex lock; /* see above */
	bool held;
};

static void compat_hold_set(struct compat_hold *hold, bool held)
{
	if (held && !hold->held) {
		hold->held = try_module_get(THIS_MODULE);
	} else if (!held && hold->held) {
		hold->held = false;
		module_put(THIS_MODULE);
	}
}

static int compat_hold_event(struct notifier_block *notifier, unsigned long action, void *data)
{
	struct compat_hold *hold = container_of(notifier, struct compat_hold, notifier);
	struct device *dev = data;

	/* By node, as the device may have been removed and made anew. */
	if (dev->of_node != hold->source->of_node)
		return NOTIFY_DONE;

	guard(mutex)(&hold->lock);

	if (action == BUS_NOTIFY_BIND_DRIVER)
		compat_hold_set(hold, true);
	else if (action == BUS_NOTIFY_UNBOUND_DRIVER || action == BUS_NOTIFY_DRIVER_NOT_BOUND)
		compat_hold_set(hold, false);

	return NOTIFY_OK;
}

/* The nearest device at or above @np, whose reference this drops. */
static struct device *compat_hold_find_source(struct device_node *np)
{
	for (; np; np = of_get_next_parent(np)) {
		struct device *dev = get_dev_from_fwnode(of_fwnode_handle(np));

		if (dev && dev->bus) {
			of_node_put(np);
			return dev;
		}
		put_device(dev);
	}

	return NULL;
}

static void compat_hold_release(void *data)
{
	struct compat_hold *hold = data;

	if (hold->source)
		bus_unregister_notifier(hold->source->bus, &hold->notifier);
	put_device(hold->source);
	compat_hold_set(hold, false);
}

int compat_hold_module(struct device *dev)
{
	struct compat_hold *hold;
	int ret;

	hold = devm_kzalloc(dev, sizeof(*hold), GFP_KERNEL);
	if (!hold)
		return -ENOMEM;

	mutex_init(&hold->lock);
	hold->notifier.notifier_call = compat_hold_event;
	hold->source = compat_hold_find_source(of_graph_get_remote_node(dev->of_node, -1, -1));
	if (!hold->source) {
		dev_warn(dev, "port: no remote-endpoint leads to a device, so the module cannot be unloaded\n");
	} else {
		ret = bus_register_notifier(hold->source->bus, &hold->notifier);
		if (ret) {
			put_device(hold->source);
			return ret;
		}
	}

	/* A source that cannot be watched has to be taken as bound. */
	scoped_guard(mutex, &hold->lock)
		compat_hold_set(hold, !hold->source || READ_ONCE(hold->source->driver));

	return devm_add_action_or_reset(dev, compat_hold_release, hold);
}
