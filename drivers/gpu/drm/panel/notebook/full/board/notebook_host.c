// SPDX-License-Identifier: GPL-2.0-only
/*
 * Finds the panel's host and what it needs, which the module parameters override.
 *
 * A new host is an entry in scripts/judge/hosts.toml. A quirk of a PWM controller
 * belongs in notebook_pwm.c, of a GPIO controller in notebook_gpio.c, and of a
 * regulator in notebook_supply.c.
 */

#include <linux/device.h>
#include <linux/moduleparam.h>
#include <linux/of_graph.h>

#include "notebook_host.h"
#include "notebook_node.h"

#define BY_THE_TABLE	-1
/* A longer vdd_off_delay_ms only saves power cycles, and must not hold up a suspend. */
#define LATEST_STOP_MS	100

static int prepare_prev_first = BY_THE_TABLE;

static int notebook_set_prev_first(const char *value, const struct kernel_param *param)
{
	if (!value || !sysfs_streq(value, "auto"))
		return param_set_bint(value, param);

	prepare_prev_first = BY_THE_TABLE;

	return 0;
}

static int notebook_get_prev_first(char *buffer, const struct kernel_param *param)
{
	return sprintf(buffer, "%s\n", prepare_prev_first == BY_THE_TABLE ? "auto" :
				       prepare_prev_first ? "Y" : "N");
}

static const struct kernel_param_ops notebook_prev_first_ops = {
	.flags = KERNEL_PARAM_OPS_FL_NOARG,
	.set = notebook_set_prev_first,
	.get = notebook_get_prev_first,
};
module_param_cb(prepare_prev_first, &notebook_prev_first_ops, &prepare_prev_first, 0644);
MODULE_PARM_DESC(prepare_prev_first,
		 "Prepare the bridge before the panel, for a bridge that is slow to start or stop (Y, N, default: auto)");

static int vdd_off_delay_ms = BY_THE_TABLE;
module_param(vdd_off_delay_ms, int, 0644);
MODULE_PARM_DESC(vdd_off_delay_ms,
		 "Keep VDD up this long after unprepare, for a host that stops its link later (default: -1, as the host needs)");

/* Returns when VDD is to go off after an unprepare; @usual is the time for most hosts. */
ktime_t notebook_host_vdd_off_time(const struct notebook_host *host, ktime_t usual)
{
	int ms = READ_ONCE(vdd_off_delay_ms);

	if (ms < 0 && !host->needs.vdd_off_delay_ms)
		return usual;

	return ktime_add_ms(ktime_get(), ms < 0 ? host->needs.vdd_off_delay_ms : ms);
}

/* Returns for how long the host's video may outlast unprepare. */
unsigned int notebook_host_late_stop_ms(const struct notebook_host *host)
{
	int ms = READ_ONCE(vdd_off_delay_ms);

	return ms < 0 ? host->needs.vdd_off_delay_ms : min(ms, LATEST_STOP_MS);
}

/* Returns the nearest node at or above @np that has a compatible. */
static struct device_node *notebook_device_of(struct device_node *np)
{
	for (np = of_node_get(np); np; np = of_get_next_parent(np))
		if (of_property_present(np, "compatible"))
			break;

	return np;
}

/*
 * Returns an endpoint that names one of @sink's, and is not @panel's own. That is
 * the direction in which a host looks, so it works even if the link is one-sided.
 */
static struct device_node *notebook_find_source(struct device_node *sink, struct device_node *panel)
{
	struct device_node *endpoint;

	for_each_node_with_property(endpoint, "remote-endpoint") {
		struct device_node *remote __free(device_node) =
			of_graph_get_remote_endpoint(endpoint);
		struct device_node *from __free(device_node) = notebook_device_of(endpoint);
		struct device_node *to __free(device_node) = notebook_device_of(remote);

		if (to == sink && from != panel && of_device_is_available(from))
			break;
	}

	return endpoint;
}

/* An encoder takes no bridge in place of the panel, and chooses the mapping by its wiring. */
static void notebook_host_add_encoder(struct notebook_host *host, const struct device_node *encoder)
{
	struct notebook_needs *needs = &host->needs;

	/* Its driver uses the power-down pin in time. Without one, the early video passes. */
	if (notebook_has_gpio(encoder, "powerdown"))
		needs->vdd_off_delay_ms = 0;
	else
		needs->standby |= needs->early_bridge;

	needs->early_bridge = false;
	needs->panel_lvds = false;
	needs->data_mapping = NULL;
	host->behind_encoder = true;
}

static void notebook_host_find(struct notebook_host *host, struct device_node *panel, bool edp)
{
	struct device_node *endpoint __free(device_node) = notebook_find_source(panel, panel);
	/* A panel in an aux-bus need not have a link, as its controller is above it. */
	struct device_node *np __free(device_node) = notebook_device_of(endpoint ?: panel->parent);
	struct device_node *encoder __free(device_node) = NULL;
	const struct notebook_needs *needs;
	const struct of_device_id *id;

	if (of_match_node(notebook_encoders, np)) {
		encoder = np;
		of_node_put(endpoint);
		endpoint = notebook_find_source(encoder, panel);
		np = notebook_device_of(endpoint);
	}

	id = of_match_node(notebook_hosts, np);
	needs = id ? id->data : NULL;
	if (needs && needs->edp == edp)
		host->needs = *needs;
	if (host->needs.reads_bus_width && of_property_present(endpoint, "bus-width"))
		host->needs.parallel_format = false;
	if (!of_property_present(np, "interrupts") &&
	    !of_property_present(np, "interrupts-extended"))
		host->needs.false_hpd = false;
	if (encoder)
		notebook_host_add_encoder(host, encoder);
}

/* Returns 0, or an error that has been reported. */
int notebook_host_get(struct notebook_host *host, struct device *dev, bool edp)
{
	int prev_first = READ_ONCE(prepare_prev_first);
	const char *own = "";

	notebook_host_find(host, dev->of_node, edp);
	if (prev_first != BY_THE_TABLE)
		host->needs.prepare_prev_first = prev_first;

	if (!host->needs.panel_lvds || of_device_is_compatible(dev->of_node, "panel-lvds"))
		return 0;

	if (host->needs.encoder)
		return dev_err_probe(dev, -EINVAL,
				     "port: it is linked straight to a TCON that has no LVDS; put an lvds-encoder node with powerdown-gpios between them\n");

	of_property_read_string(dev->of_node, "compatible", &own);

	return dev_err_probe(dev, -EINVAL,
			     "compatible: sun4i would send parallel RGB to this node; write compatible = \"%*pE\", \"panel-lvds\";\n",
			     (int)strlen(own), own);
}
