// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the devicetree may say of the picture: its timing, bit mapping and
 * rotation. These panels go by DE alone, so their datasheets limit the totals
 * and not the porches.
 */

#include <linux/device.h>
#include <linux/math64.h>
#include <linux/media-bus-format.h>

#include <video/display_timing.h>
#include <video/of_display_timing.h>

#include <drm/drm_of.h>

#include "board/notebook_board.h"
#include "board/notebook_node.h"
#include "notebook_timing.h"

#define HSYNC_FLAGS	(DISPLAY_FLAGS_HSYNC_LOW | DISPLAY_FLAGS_HSYNC_HIGH)
#define VSYNC_FLAGS	(DISPLAY_FLAGS_VSYNC_LOW | DISPLAY_FLAGS_VSYNC_HIGH)
#define PARALLEL_FORMATS \
	"rgb666, rgb666-padhi, bgr666, bgr666-padhi, rgb888, bgr888, rgb565 or rgb565-padhi"

/**
 * struct notebook_field - one value of a timing, and its limits
 * @name: its name, as in a panel-timing node
 * @value: the value
 * @min: the lowest that is allowed
 * @max: the highest that is allowed
 * @inferred: the limits are not from the datasheet
 */
struct notebook_field {
	const char *name;
	u64 value;
	u32 min;
	u32 max;
	bool inferred;
};

/*
 * Returns a field that is out of range, or one without a name if there is none.
 * A limit from the datasheet comes before one that is inferred.
 */
static struct notebook_field notebook_timing_check(const struct notebook_timing *timing,
						   const struct videomode *vm)
{
	const struct notebook_full_desc *full = timing->full;
	const struct notebook_desc *desc = timing->desc;
	u64 htotal = (u64)vm->hactive + vm->hfront_porch + vm->hsync_len + vm->hback_porch;
	u64 vtotal = (u64)vm->vactive + vm->vfront_porch + vm->vsync_len + vm->vback_porch;
	const struct notebook_field fields[] = {
		{ "hactive", vm->hactive, desc->mode.hactive, desc->mode.hactive },
		{ "vactive", vm->vactive, desc->mode.vactive, desc->mode.vactive },
		{ "clock-frequency", vm->pixelclock, full->clock_khz.min * 1000,
		  full->clock_khz.max * 1000, full->clock_inferred },
		{ "htotal (hactive + porches + hsync-len)", htotal, full->htotal.min,
		  full->htotal.max, full->totals_inferred },
		{ "vtotal (vactive + porches + vsync-len)", vtotal, full->vtotal.min,
		  full->vtotal.max, full->totals_inferred },
		/* These four are the limits of a DRM mode. */
		{ "hactive", vm->hactive, 1, U16_MAX },
		{ "vactive", vm->vactive, 1, U16_MAX },
		{ "clock-frequency", vm->pixelclock, 1000, INT_MAX },
		{ "the larger total", max(htotal, vtotal), 1, U16_MAX },
		{ "htotal times vtotal", htotal * vtotal, 1, full->max_frame_clocks ?: U32_MAX },
		{ "hsync-len", vm->hsync_len, 1, U16_MAX },
		{ "vsync-len", vm->vsync_len, 1, U16_MAX },
		{ "the frame rate", DIV64_U64_ROUND_CLOSEST(vm->pixelclock, htotal * vtotal ?: 1),
		  full->refresh_hz.min, full->refresh_hz.max ?: U32_MAX },
		{ "de-active", !(vm->flags & DISPLAY_FLAGS_DE_LOW), 1, 1 },
		{ "interlaced", !!(vm->flags & DISPLAY_FLAGS_INTERLACED), 0, 0 },
		{ "doublescan", !!(vm->flags & DISPLAY_FLAGS_DOUBLESCAN), 0, 0 },
		{ "doubleclk", !!(vm->flags & DISPLAY_FLAGS_DOUBLECLK), 0, 0 },
	};
	struct notebook_field bad = { };

	for (unsigned int i = 0; i < ARRAY_SIZE(fields); i++) {
		if (fields[i].value >= fields[i].min && fields[i].value <= fields[i].max)
			continue;
		if (!fields[i].inferred)
			return fields[i];
		if (!bad.name)
			bad = fields[i];
	}

	return bad;
}

/* Tells whether a mode keeps every limit, the inferred ones too. */
bool notebook_timing_allows(const struct notebook_timing *timing,
			    const struct drm_display_mode *mode)
{
	struct videomode vm;

	drm_display_mode_to_videomode(mode, &vm);

	return !notebook_timing_check(timing, &vm).name;
}

/* Replaces the fixed mode, unless the new one breaks a limit from the datasheet. */
static void notebook_timing_override(struct notebook_timing *timing, struct device *dev)
{
	struct display_timing given;
	struct notebook_field bad;
	struct videomode wanted;
	int ret;

	if (!notebook_has_child(dev->of_node, "panel-timing"))
		return;

	ret = of_get_display_timing(dev->of_node, "panel-timing", &given);
	if (ret) {
		dev_err(dev, "panel-timing: it needs the clock, both sizes, four porches and both sync lengths; keeping the fixed mode\n");
		return;
	}

	videomode_from_timing(&given, &wanted);
	bad = notebook_timing_check(timing, &wanted);
	if (bad.name && !bad.inferred) {
		dev_err(dev, "panel-timing: %s is %llu, allowed is %u-%u; keeping the fixed mode\n",
			bad.name, bad.value, bad.min, bad.max);
		return;
	}
	if (bad.name)
		dev_warn(dev, "panel-timing: %s is %llu, outside the inferred range of %u-%u; using it anyway\n",
			 bad.name, bad.value, bad.min, bad.max);

	if (!(wanted.flags & HSYNC_FLAGS))
		wanted.flags |= timing->desc->mode.flags & HSYNC_FLAGS;
	if (!(wanted.flags & VSYNC_FLAGS))
		wanted.flags |= timing->desc->mode.flags & VSYNC_FLAGS;
	drm_display_mode_from_videomode(&wanted, &timing->mode);
}

/* A panel that the node describes has no fixed mode to fall back on. */
static int notebook_timing_check_own(struct notebook_timing *timing, struct device *dev)
{
	struct notebook_field bad = notebook_timing_check(timing, &timing->desc->mode);

	if (!bad.name)
		return 0;

	return dev_err_probe(dev, -EINVAL, "panel-timing: %s is %llu, allowed is %u-%u\n", bad.name,
			     bad.value, bad.min, bad.max);
}

static int notebook_timing_read_mapping(struct notebook_timing *timing, struct device *dev,
					const struct notebook_needs *host)
{
	u32 own = timing->desc->bus_format;
	const char *allowed = "jeida-24";
	const char *mapping = "";
	int format;

	of_property_read_string(dev->of_node, "data-mapping", &mapping);
	if (host->data_mapping && own != MEDIA_BUS_FMT_RGB888_1X7X4_SPWG) {
		if (*mapping && strcmp(mapping, host->data_mapping))
			return dev_err_probe(dev, -EINVAL,
					     "data-mapping: \"%*pE\" gives no right picture behind %s, allowed is %s\n",
					     (int)strlen(mapping), mapping, host->driver,
					     host->data_mapping);
		if (!strcmp(host->data_mapping, "jeida-24"))
			timing->bus_format = MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA;
	}

	format = drm_of_lvds_get_data_mapping(dev->of_node);
	if (!of_property_present(dev->of_node, "data-mapping") ||
	    timing->desc->connector_type != DRM_MODE_CONNECTOR_LVDS || format == own)
		return 0;

	/* The first three pairs of 24-bit JEIDA are those of 18 bits. */
	if (own == MEDIA_BUS_FMT_RGB666_1X7X3_SPWG && format == MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA) {
		timing->bus_format = format;
		return 0;
	}

	if (own == MEDIA_BUS_FMT_RGB666_1X7X3_SPWG)
		allowed = "jeida-18 or jeida-24";
	else if (own == MEDIA_BUS_FMT_RGB888_1X7X4_SPWG)
		allowed = "vesa-24";

	return dev_err_probe(dev, -EINVAL,
			     "data-mapping: \"%*pE\" would scramble the colours, allowed is %s\n",
			     (int)strlen(mapping), mapping, allowed);
}

/* The connector then has the format of the encoder's input, as some hosts look nowhere else. */
static int notebook_timing_read_parallel(struct notebook_timing *timing, struct device *dev,
					 const struct notebook_host *host)
{
	static const struct {
		const char *name;
		u32 format;
	} formats[] = {
		{ "rgb666", MEDIA_BUS_FMT_RGB666_1X18 },
		{ "rgb666-padhi", MEDIA_BUS_FMT_RGB666_1X24_CPADHI },
		{ "bgr666", MEDIA_BUS_FMT_BGR666_1X18 },
		{ "bgr666-padhi", MEDIA_BUS_FMT_BGR666_1X24_CPADHI },
		{ "rgb888", MEDIA_BUS_FMT_RGB888_1X24 },
		{ "bgr888", MEDIA_BUS_FMT_BGR888_1X24 },
		{ "rgb565", MEDIA_BUS_FMT_RGB565_1X16 },
		{ "rgb565-padhi", MEDIA_BUS_FMT_RGB565_1X24_CPADHI },
	};
	bool given = of_property_present(dev->of_node, "parallel-format");
	const char *name = "";

	if (!host->needs.parallel_format && !(given && host->behind_encoder))
		return 0;

	of_property_read_string(dev->of_node, "parallel-format", &name);
	for (unsigned int i = 0; i < ARRAY_SIZE(formats); i++) {
		if (!strcmp(name, formats[i].name)) {
			timing->bus_format = formats[i].format;
			return 0;
		}
	}

	if (!given)
		return dev_err_probe(dev, -EINVAL,
				     "parallel-format: missing, %s needs it; say how the encoder is wired: %s\n",
				     host->needs.driver, PARALLEL_FORMATS);

	return dev_err_probe(dev, -EINVAL,
			     "parallel-format: the value is \"%*pE\", allowed is %s\n",
			     (int)strlen(name), name, PARALLEL_FORMATS);
}

static int notebook_timing_read_rotation(struct notebook_timing *timing, struct device *dev)
{
	u32 rotation = 0;
	int ret;

	ret = drm_of_get_panel_orientation(dev->of_node, &timing->orientation);
	if (!ret)
		return 0;

	of_property_read_u32(dev->of_node, "rotation", &rotation);

	return dev_err_probe(dev, ret,
			     "rotation: the value is %u, allowed is one cell of 0, 90, 180 or 270\n",
			     rotation);
}

/* Starts from the panel's own mode, and reads the node's changes. */
void notebook_timing_get(struct notebook_timing *timing, const struct notebook_board *board,
			 int *error)
{
	timing->desc = board->desc;
	timing->full = board->full;
	timing->bpc = board->desc->bpc;
	timing->bus_format = board->desc->bus_format;
	drm_display_mode_from_videomode(&board->desc->mode, &timing->mode);

	if (board->full->generic)
		notebook_note_error(error, notebook_timing_check_own(timing, board->dev));
	else
		notebook_timing_override(timing, board->dev);
	notebook_note_error(error,
			    notebook_timing_read_mapping(timing, board->dev, &board->host.needs));
	notebook_note_error(error, notebook_timing_read_parallel(timing, board->dev, &board->host));
	notebook_note_error(error, notebook_timing_read_rotation(timing, board->dev));
}

int notebook_timing_add_mode(const struct notebook_timing *timing, struct drm_connector *connector)
{
	struct drm_display_info *info = &connector->display_info;
	struct drm_display_mode *mode;
	int ret;

	info->bpc = timing->bpc;
	info->width_mm = timing->desc->width_mm;
	info->height_mm = timing->desc->height_mm;
	info->subpixel_order = timing->desc->subpixel_order;
	info->bus_flags = DRM_BUS_FLAG_DE_HIGH;
	ret = drm_display_info_set_bus_formats(info, &timing->bus_format, 1);
	if (ret)
		return ret;

	/* Some hosts do not call get_orientation. */
	drm_connector_set_panel_orientation(connector, timing->orientation);

	mode = drm_mode_duplicate(connector->dev, &timing->mode);
	if (!mode)
		return -ENOMEM;

	mode->type = DRM_MODE_TYPE_DRIVER | DRM_MODE_TYPE_PREFERRED;
	mode->width_mm = info->width_mm;
	mode->height_mm = info->height_mm;
	drm_mode_probed_add(connector, mode);

	return 0;
}
