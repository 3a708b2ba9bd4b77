// SPDX-License-Identifier: GPL-2.0-only
/*
 * The backlight class device, which only passes the wanted level on to the core.
 * It is not put in &drm_panel.backlight, because the DRM core would then switch
 * it on at every enable, and forget the user's bl_power.
 */

#include <linux/backlight.h>
#include <linux/cleanup.h>
#include <linux/of.h>

#include "board/notebook_board.h"
#include "notebook_backlight.h"
#include "power/notebook_core.h"

static int notebook_backlight_update_status(struct backlight_device *backlight)
{
	return notebook_set_level(bl_get_data(backlight), backlight_get_brightness(backlight));
}

static const struct backlight_ops notebook_backlight_ops = {
	.update_status = notebook_backlight_update_status,
};

/* Returns 0 if the driver has no backlight device on this board. */
unsigned int notebook_backlight_max_level(const struct notebook_board *board)
{
	if (board->bl_node.device || !notebook_switches_light(board))
		return 0;

	return notebook_switches(board, PIN_PWM) ? board->levels.max_level : 1;
}

/* Without a backlight device, the level is 1, for on. */
int notebook_backlight_read_default(const struct notebook_board *board, unsigned int *level)
{
	unsigned int max_level = notebook_backlight_max_level(board);
	const struct device_node *np = board->dev->of_node;
	const char *property = "default-brightness";

	*level = max(max_level, 1U);
	if (!of_property_present(np, property))
		property = "default-brightness-level";
	if (!max_level || !of_property_present(np, property))
		return 0;

	if (of_property_read_u32(np, property, level))
		return dev_err_probe(board->dev, -EINVAL,
				     "%s: there is no value, allowed is 0-%u\n", property,
				     max_level);
	if (*level <= max_level)
		return 0;

	/* pwm-backlight forgives an index beyond its table, and some boards rely on that. */
	if (!board->levels.np)
		return dev_err_probe(board->dev, -EINVAL, "%s: the value is %u, allowed is 0-%u\n",
				     property, *level, max_level);

	dev_warn(board->dev, "%s: the value is %u, allowed is 0-%u; using the brightest\n",
		 property, *level, max_level);
	*level = max_level;

	return 0;
}

/* Returns NULL if this board gets no backlight device. udev may set a level at once. */
struct backlight_device *notebook_backlight_add(struct notebook_core *core)
{
	const struct notebook_board *board = core->board;
	const struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.scale = board->levels.curved ? BACKLIGHT_SCALE_NON_LINEAR : BACKLIGHT_SCALE_LINEAR,
		.max_brightness = notebook_backlight_max_level(board),
		.brightness = core->level,
	};

	if (!props.max_brightness)
		return NULL;

	return devm_backlight_device_register(board->dev, dev_name(board->dev), board->dev, core,
					      &notebook_backlight_ops, &props);
}

/*
 * The Raspberry Pi's desktop finds a backlight by the name of its connector. Only
 * that kernel has the function, so the build defines the macro where it finds it.
 */
void notebook_backlight_name(struct backlight_device *backlight, const char *connector)
{
#ifdef notebook_set_display_name
	if (backlight)
		notebook_set_display_name(backlight, connector);
#endif
}

/* A blanked console must not keep the next KMS client dark. bl_power is the user's, and stays. */
void notebook_backlight_forget_fbdev(struct backlight_device *backlight)
{
	guard(mutex)(&backlight->ops_lock);

	if (backlight->props.state & BL_CORE_FBBLANK) {
		backlight->props.state &= ~BL_CORE_FBBLANK;
		backlight_update_status(backlight);
	}
}
