// SPDX-License-Identifier: GPL-2.0-only
/*
 * Fills in a connector. The compatible says which panel this is; an EDID can
 * only add to that, so a missing, corrupt or foreign one does no harm.
 */

#include <linux/device.h>
#include <linux/i2c.h>
#include <linux/of.h>
#include <linux/string.h>

#include <drm/drm_edid.h>
#include <drm/drm_of.h>

#include "notebook_modes.h"
#include "notebook_panels.h"
#include "notebook_timing.h"

static void notebook_modes_put_ddc(void *ddc)
{
	i2c_put_adapter(ddc);
}

static int notebook_modes_get_ddc(struct notebook_modes *modes)
{
	struct device *dev = modes->dev;
	struct device_node *bus;

	bus = of_parse_phandle(dev->of_node, "ddc-i2c-bus", 0);
	if (!bus)
		return 0;

	modes->ddc = of_get_i2c_adapter_by_node(bus);
	of_node_put(bus);
	if (!modes->ddc)
		return dev_err_probe(dev, -EPROBE_DEFER, "ddc-i2c-bus: cannot get the adapter\n");

	return devm_add_action_or_reset(dev, notebook_modes_put_ddc, modes->ddc);
}

/* The host's reference to the panel can outlive the binding. */
static void notebook_modes_forget_edid(void *data)
{
	struct notebook_modes *modes = data;

	modes->ddc = NULL;
	drm_edid_free(modes->edid);
	modes->edid = NULL;
}

int notebook_modes_init(struct notebook_modes *modes, struct device *dev,
			const struct notebook_desc *desc, struct i2c_adapter *aux_ddc)
{
	u32 rotation = 0;
	int ret;

	modes->dev = dev;
	modes->desc = desc;
	modes->ddc = aux_ddc;

	ret = drm_of_get_panel_orientation(dev->of_node, &modes->orientation);
	if (ret) {
		of_property_read_u32(dev->of_node, "rotation", &rotation);
		return dev_err_probe(dev, ret,
				     "rotation: the value is %u, allowed is one cell of 0, 90, 180 or 270\n",
				     rotation);
	}

	ret = notebook_modes_get_ddc(modes);
	if (ret)
		return ret;

	drm_mode_copy(&modes->preferred, &desc->mode);
	notebook_timing_override(desc, dev, &modes->preferred);
	drm_mode_set_name(&modes->preferred);
	modes->preferred.type = DRM_MODE_TYPE_DRIVER | DRM_MODE_TYPE_PREFERRED;

	return devm_add_action_or_reset(dev, notebook_modes_forget_edid, modes);
}

/* @connector holds the EDID's modes, its first timing at the head. */
static void notebook_modes_check_identity(struct notebook_modes *modes,
					  struct drm_connector *connector)
{
	const struct notebook_desc *desc = modes->desc;
	const struct drm_display_mode *first;
	struct drm_edid_product_id id;
	char maker[4];

	drm_edid_get_product_id(modes->edid, &id);
	drm_edid_decode_mfg_id(be16_to_cpu(id.manufacturer_name), maker);
	first = list_first_entry_or_null(&connector->probed_modes, struct drm_display_mode, head);
	if (!first)
		first = &desc->mode;

	if (strcmp(maker, desc->edid_maker) || first->hdisplay != desc->mode.hdisplay ||
	    first->vdisplay != desc->mode.vdisplay)
		dev_warn(modes->dev, "the EDID says %s %ux%u, but the compatible says %s %ux%u\n",
			 maker, first->hdisplay, first->vdisplay,
			 desc->name, desc->mode.hdisplay, desc->mode.vdisplay);
}

static int notebook_modes_add_edid(struct notebook_modes *modes, struct drm_connector *connector,
				   bool try_ddc)
{
	bool first_read = !modes->edid;
	struct drm_display_mode *mode, *next;
	int count = 0;

	if (first_read && modes->ddc && try_ddc) {
		/* Pairs with the load in debugfs. */
		smp_store_release(&modes->edid, drm_edid_read_ddc(connector, modes->ddc));
	}
	if (!modes->edid)
		return 0;

	drm_edid_connector_update(connector, modes->edid);
	drm_edid_connector_add_modes(connector);
	if (first_read)
		notebook_modes_check_identity(modes, connector);

	list_for_each_entry_safe(mode, next, &connector->probed_modes, head) {
		if (notebook_timing_allows(modes->desc, mode) &&
		    !drm_mode_equal(mode, &modes->preferred)) {
			mode->type &= ~DRM_MODE_TYPE_PREFERRED;
			count++;
		} else {
			list_del(&mode->head);
			drm_mode_destroy(connector->dev, mode);
		}
	}

	return count;
}

/* Returns the number of modes added, or -ENOMEM. */
int notebook_modes_add(struct notebook_modes *modes, struct drm_connector *connector,
		       bool try_ddc)
{
	struct drm_display_info *info = &connector->display_info;
	const struct notebook_desc *desc = modes->desc;
	struct drm_display_mode *mode;
	bool eight_bits;
	int count, ret;

	/* This comes first, as attaching an EDID resets the display info. */
	count = notebook_modes_add_edid(modes, connector, try_ddc);

	eight_bits = desc->bus_format_8bpc && modes->edid && info->bpc == 8;
	info->bpc = eight_bits ? 8 : desc->bpc;
	info->width_mm = desc->mode.width_mm;
	info->height_mm = desc->mode.height_mm;
	info->subpixel_order = desc->subpixel_order;
	info->bus_flags = desc->bus_flags;
	ret = drm_display_info_set_bus_formats(info, eight_bits ? &desc->bus_format_8bpc :
							       &desc->bus_format, 1);
	if (ret)
		return ret;

	/* For the hosts that do not call get_orientation. */
	drm_connector_set_panel_orientation(connector, modes->orientation);

	mode = drm_mode_duplicate(connector->dev, &modes->preferred);
	if (!mode)
		return -ENOMEM;

	drm_mode_probed_add(connector, mode);

	return count + 1;
}
