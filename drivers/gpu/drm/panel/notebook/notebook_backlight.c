// SPDX-License-Identifier: GPL-2.0-only
/*
 * The backlight class device. It is not put in &drm_panel.backlight, because
 * the core would switch it on at once; it only sets the wanted level.
 */

#include "notebook.h"

static int notebook_backlight_update_status(struct backlight_device *backlight)
{
	struct notebook_panel *nb = bl_get_data(backlight);

	guard(mutex)(&nb->lock);

	nb->level = backlight_get_brightness(backlight);
	if (!nb->halted)
		notebook_update(nb);

	return 0;
}

static const struct backlight_ops notebook_backlight_ops = {
	.update_status = notebook_backlight_update_status,
};

/* A blanked fbdev must not keep the next KMS client in the dark. bl_power stays the user's. */
void notebook_backlight_unblank(struct notebook_panel *nb)
{
	if (nb->backlight && nb->backlight->props.state & BL_CORE_FBBLANK) {
		nb->backlight->props.state &= ~BL_CORE_FBBLANK;
		backlight_update_status(nb->backlight);
	}
}

/* Returns 0 if another device is the backlight, or if nothing switches it. */
unsigned int notebook_backlight_max_level(const struct notebook_pins *pins)
{
	if (pins->backlight || !(pins->wired & NOTEBOOK_LIGHT_PINS))
		return 0;

	return pins->wired & BIT(PIN_PWM) ? NOTEBOOK_MAX_LEVEL : 1;
}

int notebook_backlight_init(struct notebook_panel *nb)
{
	unsigned int max_level = notebook_backlight_max_level(&nb->pins);
	const struct device_node *np = nb->dev->of_node;
	const char *property = "default-brightness";

	if (!max_level)
		return 0;

	if (!of_property_present(np, property))
		property = "default-brightness-level";

	nb->level = max_level;
	if (of_property_present(np, property) && of_property_read_u32(np, property, &nb->level))
		return dev_err_probe(nb->dev, -EINVAL, "%s: there is no value, allowed is 0-%u\n",
				     property, max_level);
	if (nb->level > max_level)
		return dev_err_probe(nb->dev, -EINVAL, "%s: the value is %u, allowed is 0-%u\n",
				     property, nb->level, max_level);

	return 0;
}

/* The host's reference to the panel can outlive the binding. */
static void notebook_backlight_forget(void *data)
{
	struct notebook_panel *nb = data;

	nb->backlight = NULL;
}

int notebook_backlight_register(struct notebook_panel *nb)
{
	struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.scale = BACKLIGHT_SCALE_LINEAR,
		.power = BACKLIGHT_POWER_ON,
		.brightness = nb->level,
		.max_brightness = notebook_backlight_max_level(&nb->pins),
	};
	struct backlight_device *backlight;

	if (!props.max_brightness)
		return 0;

	backlight = devm_backlight_device_register(nb->dev, dev_name(nb->dev), nb->dev, nb,
						   &notebook_backlight_ops, &props);
	if (IS_ERR(backlight))
		return dev_err_probe(nb->dev, PTR_ERR(backlight),
				     "cannot register the backlight\n");

	nb->backlight = backlight;

	return devm_add_action_or_reset(nb->dev, notebook_backlight_forget, nb);
}
