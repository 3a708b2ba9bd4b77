// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeps the module loaded while a display may call into it.
 *
 * A bridge or controller that has found a panel holds no reference to the
 * panel's module, and the panel is told neither when it is found nor when it
 * is let go. What can be seen is a driver being bound to the device at the
 * other end of the port, so the module is held for as long as that lasts.
 *
 * Upstream leaves this to the DRM core, so the plain driver goes without it.
 */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/of.h>
#include <linux/of_graph.h>

#include "notebook_module.h"

/**
 * struct notebook_module_ref - a module reference that follows another device
 * @source: the device that feeds the panel, or NULL if it is not known
 * @notifier: on the bus of @source
 * @lock: protects @held
 * @held: whether the reference is taken
 */
struct notebook_module_ref {
	struct device *source;
	struct notifier_block notifier;
	struct mutex lock; /* see above */
	bool held;
};

static void notebook_module_set(struct notebook_module_ref *ref, bool held)
{
	if (held && !ref->held) {
		ref->held = try_module_get(THIS_MODULE);
	} else if (!held && ref->held) {
		ref->held = false;
		module_put(THIS_MODULE);
	}
}

static int notebook_module_event(struct notifier_block *notifier, unsigned long action, void *data)
{
	struct notebook_module_ref *ref =
		container_of(notifier, struct notebook_module_ref, notifier);
	struct device *dev = data;

	/* By node, as the device may have been removed and made anew. */
	if (dev->of_node != ref->source->of_node)
		return NOTIFY_DONE;

	guard(mutex)(&ref->lock);

	if (action == BUS_NOTIFY_BIND_DRIVER)
		notebook_module_set(ref, true);
	else if (action == BUS_NOTIFY_UNBOUND_DRIVER || action == BUS_NOTIFY_DRIVER_NOT_BOUND)
		notebook_module_set(ref, false);

	return NOTIFY_OK;
}

/* The nearest device at or above @np, whose reference this drops. */
static struct device *notebook_module_find_source(struct device_node *np)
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

static void notebook_module_release(void *data)
{
	struct notebook_module_ref *ref = data;

	if (ref->source)
		bus_unregister_notifier(ref->source->bus, &ref->notifier);
	put_device(ref->source);
	notebook_module_set(ref, false);
}

int notebook_module_keep_loaded(struct device *dev)
{
	struct notebook_module_ref *ref;
	int ret;

	ref = devm_kzalloc(dev, sizeof(*ref), GFP_KERNEL);
	if (!ref)
		return -ENOMEM;

	mutex_init(&ref->lock);
	ref->notifier.notifier_call = notebook_module_event;
	ref->source = notebook_module_find_source(of_graph_get_remote_node(dev->of_node, -1, -1));
	if (!ref->source) {
		dev_warn(dev, "port: no remote-endpoint leads to a device, so the module cannot be unloaded\n");
	} else {
		ret = bus_register_notifier(ref->source->bus, &ref->notifier);
		if (ret) {
			put_device(ref->source);
			return ret;
		}
	}

	/* A source that cannot be watched has to be taken as bound. */
	scoped_guard(mutex, &ref->lock)
		notebook_module_set(ref, !ref->source || READ_ONCE(ref->source->driver));

	return devm_add_action_or_reset(dev, notebook_module_release, ref);
}
