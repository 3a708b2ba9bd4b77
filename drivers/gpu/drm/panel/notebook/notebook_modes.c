// SPDX-License-Identifier: GPL-2.0-only
/* What a panel tells its connector. */

#include <linux/media-bus-format.h>

#include <drm/drm_of.h>

#include "notebook.h"

static int notebook_read_data_mapping(struct notebook_panel *nb)
{
	u32 own = nb->desc->bus_format;
	const char *allowed = "jeida-24";
	const char *mapping = "";
	int format;

	nb->bus_format = own;
	format = drm_of_lvds_get_data_mapping(nb->dev->of_node);
	if (!of_property_present(nb->dev->of_node, "data-mapping") ||
	    nb->desc->connector_type != DRM_MODE_CONNECTOR_LVDS || format == own)
		return 0;

	/* The first three pairs of 24-bit JEIDA are those of 18 bits. */
	if (own == MEDIA_BUS_FMT_RGB666_1X7X3_SPWG && format == MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA) {
		nb->bus_format = format;
		return 0;
	}

	if (own == MEDIA_BUS_FMT_RGB666_1X7X3_SPWG)
		allowed = "jeida-18 or jeida-24";
	else if (own == MEDIA_BUS_FMT_RGB888_1X7X4_SPWG)
		allowed = "vesa-24";
	of_property_read_string(nb->dev->of_node, "data-mapping", &mapping);

	return dev_err_probe(nb->dev, -EINVAL,
			     "data-mapping: \"%*pE\" would scramble the colours, allowed is %s\n",
			     (int)strlen(mapping), mapping, allowed);
}

int notebook_modes_init(struct notebook_panel *nb)
{
	struct videomode vm = nb->desc->mode;
	u32 rotation = 0;
	int ret;

	ret = drm_of_get_panel_orientation(nb->dev->of_node, &nb->orientation);
	if (ret) {
		of_property_read_u32(nb->dev->of_node, "rotation", &rotation);
		return dev_err_probe(nb->dev, ret,
				     "rotation: the value is %u, allowed is one cell of 0, 90, 180 or 270\n",
				     rotation);
	}

	notebook_timing_override(nb, &vm);
	drm_display_mode_from_videomode(&vm, &nb->mode);
	nb->mode.type = DRM_MODE_TYPE_DRIVER | DRM_MODE_TYPE_PREFERRED;
	nb->mode.width_mm = nb->desc->width_mm;
	nb->mode.height_mm = nb->desc->height_mm;

	return notebook_read_data_mapping(nb);
}

/* Returns the number of modes added, or -ENOMEM. */
int notebook_modes_add(struct notebook_panel *nb, struct drm_connector *connector)
{
	struct drm_display_info *info = &connector->display_info;
	const struct notebook_desc *desc = nb->desc;
	u32 bus_format = nb->bus_format;
	unsigned int bpc = desc->bpc;
	struct drm_display_mode *mode;
	int count = 1, ret;

	/* This comes first, as attaching an EDID resets the display info. */
	count += notebook_edid_add_modes(nb, connector);

	if (desc->bus_format_8bpc && nb->edid && info->bpc == 8) {
		bus_format = desc->bus_format_8bpc;
		bpc = 8;
	}

	info->bpc = bpc;
	info->width_mm = desc->width_mm;
	info->height_mm = desc->height_mm;
	info->subpixel_order = desc->subpixel_order;
	info->bus_flags = DRM_BUS_FLAG_DE_HIGH;
	ret = drm_display_info_set_bus_formats(info, &bus_format, 1);
	if (ret)
		return ret;

	/* For the hosts that do not call get_orientation. */
	drm_connector_set_panel_orientation(connector, nb->orientation);

	mode = drm_mode_duplicate(connector->dev, &nb->mode);
	if (!mode)
		return -ENOMEM;

	drm_mode_probed_add(connector, mode);

	return count;
}
