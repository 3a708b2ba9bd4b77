// SPDX-License-Identifier: GPL-2.0-only
/*
 * The video timings that a panel allows. These panels go by DE alone, so their
 * datasheets limit the totals and not the porches.
 */

#include <linux/math64.h>

#include <video/display_timing.h>
#include <video/of_display_timing.h>

#include "notebook.h"

#define HSYNC_FLAGS	(DISPLAY_FLAGS_HSYNC_LOW | DISPLAY_FLAGS_HSYNC_HIGH)
#define VSYNC_FLAGS	(DISPLAY_FLAGS_VSYNC_LOW | DISPLAY_FLAGS_VSYNC_HIGH)

/* A timing's value and its limits, named as in a panel-timing node. */
struct notebook_field {
	const char *name;
	u64 value;
	u32 min;
	u32 max;
	bool inferred;
};

/* Returns a field that is out of range, a sure limit before an inferred one, or no name. */
static struct notebook_field notebook_timing_check(const struct notebook_desc *desc,
						   const struct videomode *vm)
{
	u64 htotal = (u64)vm->hactive + vm->hfront_porch + vm->hsync_len + vm->hback_porch;
	u64 vtotal = (u64)vm->vactive + vm->vfront_porch + vm->vsync_len + vm->vback_porch;
	const struct notebook_field fields[] = {
		{ "hactive", vm->hactive, desc->mode.hactive, desc->mode.hactive },
		{ "vactive", vm->vactive, desc->mode.vactive, desc->mode.vactive },
		{ "clock-frequency", vm->pixelclock, desc->clock_khz.min * 1000,
		  desc->clock_khz.max * 1000, desc->clock_inferred },
		{ "htotal (hactive + porches + hsync-len)", htotal, desc->htotal.min,
		  desc->htotal.max, desc->totals_inferred },
		{ "vtotal (vactive + porches + vsync-len)", vtotal, desc->vtotal.min,
		  desc->vtotal.max, desc->totals_inferred },
		/* What a DRM mode can hold. */
		{ "clock-frequency", vm->pixelclock, 1000, INT_MAX },
		{ "the larger total", max(htotal, vtotal), 1, U16_MAX },
		{ "htotal times vtotal", htotal * vtotal, 1, desc->max_frame_clocks ?: U32_MAX },
		{ "hsync-len", vm->hsync_len, 1, U16_MAX },
		{ "vsync-len", vm->vsync_len, 1, U16_MAX },
		{ "the frame rate", DIV64_U64_ROUND_CLOSEST(vm->pixelclock, htotal * vtotal ?: 1),
		  desc->refresh_hz.min, desc->refresh_hz.max ?: U32_MAX },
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

bool notebook_timing_allows(const struct notebook_desc *desc, const struct drm_display_mode *mode)
{
	struct videomode vm;

	drm_display_mode_to_videomode(mode, &vm);

	return !notebook_timing_check(desc, &vm).name;
}

/* Replaces @vm with the devicetree's timing, unless that breaks a limit from the datasheet. */
void notebook_timing_override(struct notebook_panel *nb, struct videomode *vm)
{
	struct display_timing timing;
	struct notebook_field bad;
	struct videomode wanted;
	int ret;

	ret = of_get_display_timing(nb->dev->of_node, "panel-timing", &timing);
	if (ret == -ENOENT)
		return;
	if (ret) {
		dev_err(nb->dev, "panel-timing: it needs the clock, both sizes, four porches and both sync lengths; keeping the fixed mode\n");
		return;
	}

	videomode_from_timing(&timing, &wanted);
	bad = notebook_timing_check(nb->desc, &wanted);
	if (bad.name && !bad.inferred) {
		dev_err(nb->dev, "panel-timing: %s is %llu, allowed is %u-%u; keeping the fixed mode\n",
			bad.name, bad.value, bad.min, bad.max);
		return;
	}
	if (bad.name)
		dev_warn(nb->dev, "panel-timing: %s is %llu, outside the inferred range of %u-%u; using it anyway\n",
			 bad.name, bad.value, bad.min, bad.max);

	if (!(wanted.flags & HSYNC_FLAGS))
		wanted.flags |= vm->flags & HSYNC_FLAGS;
	if (!(wanted.flags & VSYNC_FLAGS))
		wanted.flags |= vm->flags & VSYNC_FLAGS;
	*vm = wanted;
}
