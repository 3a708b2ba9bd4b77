// SPDX-License-Identifier: GPL-2.0-only
/*
 * The backlight class device. It is not put in &drm_panel.backlight, because
 * the core would switch it on at once; it only tells the sequencer a level.
 */

#include <linux/backlight.h>
#include <linux/device.h>
#include <linux/of.h>

#include "notebook_backlight.h"
#include "notebook_seq.h"

static int notebook_backlight_update_status(struct backlight_device *backlight)
{
	const struct backlight_properties *props = &backlight->props;

	/*
	 * Not backlight_get_brightness(): blanking fbdev disables the panel
	 * anyway, and its flag would keep the next KMS client in the dark.
	 */
	notebook_seq_set_level(bl_get_data(backlight),
			       props->power == BACKLIGHT_POWER_ON ? props->brightness : 0);

	return 0;
}

static const struct backlight_ops notebook_backlight_ops = {
	.update_status = notebook_backlight_update_status,
};

/* Does nothing if another device is the backlight, or if nothing switches it. */
int notebook_backlight_register(struct notebook_seq *seq)
{
	struct notebook_pins *pins = &seq->pins;
	struct device *dev = pins->dev;
	struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.scale = BACKLIGHT_SCALE_LINEAR,
		.power = BACKLIGHT_POWER_ON,
		.max_brightness = pins->wired & BIT(PIN_PWM) ? NOTEBOOK_MAX_LEVEL : 1,
	};
	struct backlight_device *backlight;
	u32 level = props.max_brightness;

	if (pins->backlight || !(pins->wired & NOTEBOOK_LIGHT_PINS))
		return 0;

	of_property_read_u32(dev->of_node, "default-brightness-level", &level);
	if (level > props.max_brightness)
		return dev_err_probe(dev, -EINVAL,
				     "default-brightness-level: the value is %u, allowed is 0-%d\n",
				     level, props.max_brightness);

	/* The sequencer has a level already if it adopted a lit panel. */
	props.brightness = seq->level ?: level;
	notebook_seq_set_level(seq, props.brightness);

	backlight = devm_backlight_device_register(dev, dev_name(dev), dev, seq,
						   &notebook_backlight_ops, &props);
	if (IS_ERR(backlight))
		return dev_err_probe(dev, PTR_ERR(backlight), "cannot register the backlight\n");

	return 0;
}
