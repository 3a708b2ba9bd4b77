// SPDX-License-Identifier: GPL-2.0-only
/*
 * The video timings that a panel allows. These panels go by DE alone, so their
 * datasheets limit the totals and not the porches.
 */

#include <linux/device.h>
#include <linux/math64.h>
#include <linux/minmax.h>
#include <linux/of.h>

#include <video/display_timing.h>
#include <video/of_display_timing.h>
#include <video/videomode.h>

#include <drm/drm_modes.h>

#include "notebook_panels.h"
#include "notebook_timing.h"

/* A timing's value and its limits, named as in a panel-timing node. */
struct notebook_field {
	const char *name;
	u64 value;
	u32 min;
	u32 max;
};

/* Returns false, and the first such field in @misfit, if any is out of range. */
static bool notebook_timing_fits(const struct notebook_desc *desc, const struct videomode *vm,
				 struct notebook_field *misfit)
{
	u64 htotal = (u64)vm->hactive + vm->hfront_porch + vm->hsync_len + vm->hback_porch;
	u64 vtotal = (u64)vm->vactive + vm->vfront_porch + vm->vsync_len + vm->vback_porch;
	const struct drm_display_mode *native = &desc->mode;
	const struct notebook_field fields[] = {
		{ "hactive", vm->hactive, native->hdisplay, native->hdisplay },
		{ "vactive", vm->vactive, native->vdisplay, native->vdisplay },
		{ "clock-frequency", vm->pixelclock,
		  desc->clock_khz.min * 1000, desc->clock_khz.max * 1000 },
		{ "htotal (hactive + porches + hsync-len)", htotal,
		  desc->htotal.min, desc->htotal.max },
		{ "vtotal (vactive + porches + vsync-len)", vtotal,
		  desc->vtotal.min, desc->vtotal.max },
		{ "hsync-len", vm->hsync_len, 1, desc->htotal.max - native->hdisplay },
		{ "vsync-len", vm->vsync_len, 1, desc->vtotal.max - native->vdisplay },
		{ "the frame rate", DIV64_U64_ROUND_CLOSEST(vm->pixelclock, htotal * vtotal ?: 1),
		  desc->refresh_hz.min, desc->refresh_hz.max ?: U32_MAX },
		{ "de-active", !(vm->flags & DISPLAY_FLAGS_DE_LOW), 1, 1 },
		{ "interlaced", !!(vm->flags & DISPLAY_FLAGS_INTERLACED), 0, 0 },
		{ "doublescan", !!(vm->flags & DISPLAY_FLAGS_DOUBLESCAN), 0, 0 },
		{ "doubleclk", !!(vm->flags & DISPLAY_FLAGS_DOUBLECLK), 0, 0 },
	};

	for (unsigned int i = 0; i < ARRAY_SIZE(fields); i++) {
		if (fields[i].value < fields[i].min || fields[i].value > fields[i].max) {
			*misfit = fields[i];
			return false;
		}
	}

	return true;
}

bool notebook_timing_allows(const struct notebook_desc *desc, const struct drm_display_mode *mode)
{
	struct notebook_field misfit;
	struct videomode vm;

	drm_display_mode_to_videomode(mode, &vm);

	return notebook_timing_fits(desc, &vm, &misfit);
}

/* Replace @mode's timing with the devicetree's, if there is one and it fits. */
void notebook_timing_override(const struct notebook_desc *desc, struct device *dev,
			      struct drm_display_mode *mode)
{
	struct notebook_field misfit;
	struct display_timing timing;
	struct videomode vm;
	int ret;

	ret = of_get_display_timing(dev->of_node, "panel-timing", &timing);
	if (ret == -ENOENT)
		return;
	if (ret) {
		dev_err(dev, "panel-timing: it needs the clock, both sizes, four porches and both sync lengths; keeping the fixed mode\n");
		return;
	}

	videomode_from_timing(&timing, &vm);
	if (!notebook_timing_fits(desc, &vm, &misfit)) {
		dev_err(dev, "panel-timing: %s is %llu, allowed is %u-%u; keeping the fixed mode\n",
			misfit.name, misfit.value, misfit.min, misfit.max);
		return;
	}

	drm_display_mode_from_videomode(&vm, mode);
	if (!(mode->flags & (DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_NHSYNC)))
		mode->flags |= desc->mode.flags & (DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_NHSYNC);
	if (!(mode->flags & (DRM_MODE_FLAG_PVSYNC | DRM_MODE_FLAG_NVSYNC)))
		mode->flags |= desc->mode.flags & (DRM_MODE_FLAG_PVSYNC | DRM_MODE_FLAG_NVSYNC);
}

/*
 * Share the room in a total among its three blanking parts, so that every
 * choice from the resulting ranges adds up to an allowed total.
 */
static void notebook_timing_share(const struct notebook_range *allowed, u32 total,
				  struct timing_entry *back, struct timing_entry *front,
				  struct timing_entry *sync)
{
	struct timing_entry *parts[] = { back, front, sync };
	u32 spare = total - allowed->min;

	back->max += allowed->max - total;
	for (unsigned int i = 0; i < ARRAY_SIZE(parts); i++) {
		u32 cut = min(spare, parts[i]->typ - 1);

		parts[i]->min -= cut;
		spare -= cut;
	}
}

static struct timing_entry notebook_exactly(u32 value)
{
	return (struct timing_entry){ value, value, value };
}

void notebook_timing_ranges(const struct notebook_desc *desc, struct display_timing *timing)
{
	struct videomode vm;

	drm_display_mode_to_videomode(&desc->mode, &vm);
	*timing = (struct display_timing){
		.pixelclock = { desc->clock_khz.min * 1000, vm.pixelclock,
				desc->clock_khz.max * 1000 },
		.hactive = notebook_exactly(vm.hactive),
		.hfront_porch = notebook_exactly(vm.hfront_porch),
		.hback_porch = notebook_exactly(vm.hback_porch),
		.hsync_len = notebook_exactly(vm.hsync_len),
		.vactive = notebook_exactly(vm.vactive),
		.vfront_porch = notebook_exactly(vm.vfront_porch),
		.vback_porch = notebook_exactly(vm.vback_porch),
		.vsync_len = notebook_exactly(vm.vsync_len),
		.flags = vm.flags | DISPLAY_FLAGS_DE_HIGH,
	};

	notebook_timing_share(&desc->htotal, desc->mode.htotal, &timing->hback_porch,
			      &timing->hfront_porch, &timing->hsync_len);
	notebook_timing_share(&desc->vtotal, desc->mode.vtotal, &timing->vback_porch,
			      &timing->vfront_porch, &timing->vsync_len);
}
