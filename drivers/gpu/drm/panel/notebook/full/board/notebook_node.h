/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _NOTEBOOK_NODE_H_
#define _NOTEBOOK_NODE_H_

#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/of.h>

/*
 * Probe goes on after an error, so that one boot shows all that is wrong with a node.
 * A real error replaces a deferral, as waiting would not mend it.
 */
static inline void notebook_note_error(int *first, int err)
{
	if (err && (!*first || *first == -EPROBE_DEFER))
		*first = err;
}

/*
 * An overlay cannot delete a property, but it can disable the node that the property
 * names. So a phandle to a disabled node counts as absent.
 */
static inline bool notebook_has_phandle(const struct device_node *np, const char *property)
{
	struct device_node *target __free(device_node) = of_parse_phandle(np, property, 0);

	return of_property_present(np, property) && (!target || of_device_is_available(target));
}

/*
 * Tells whether @np has a GPIO for @function, such as "enable", in either spelling.
 * An overlay cannot delete a property, so it writes <0>, which gpiolib takes for none.
 */
static inline bool notebook_has_gpio(const struct device_node *np, const char *function)
{
	for (unsigned int plural = 0; plural <= 1; plural++) {
		char property[32];
		u32 cell;

		snprintf(property, sizeof(property), "%s%sgpio%s", function, *function ? "-" : "",
			 plural ? "s" : "");
		for (unsigned int i = 0; !of_property_read_u32_index(np, property, i, &cell); i++)
			if (cell)
				return true;
	}

	return false;
}

static inline bool notebook_has_child(const struct device_node *np, const char *name)
{
	struct device_node *child __free(device_node) = of_get_child_by_name(np, name);

	return of_device_is_available(child);
}

/* Tells whether the ports ask the host for odd and even pixels on two LVDS links. */
static inline bool notebook_splits_pixels(const struct device_node *np)
{
	struct device_node *ports __free(device_node) = of_get_child_by_name(np, "ports");
	struct device_node *port;
	bool splits = false;

	for_each_child_of_node(ports ?: np, port)
		splits |= of_property_read_bool(port, "dual-lvds-odd-pixels") ||
			  of_property_read_bool(port, "dual-lvds-even-pixels");

	return splits;
}

#endif /* _NOTEBOOK_NODE_H_ */
