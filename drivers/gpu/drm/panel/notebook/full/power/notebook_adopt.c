// SPDX-License-Identifier: GPL-2.0-only
/* Finds out what the bootloader has left on, and whether anything still uses its picture. */

#include <linux/backlight.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/regulator/consumer.h>
#include <linux/suspend.h>

#include "../board/notebook_gpio.h"
#include "../board/notebook_pwm.h"
#include "notebook_adopt.h"
#include "notebook_pins.h"

/**
 * enum notebook_fb - the firmware's framebuffer, whose device goes when a host takes over
 * @FB_NONE: there is none
 * @FB_UNUSED: no driver is bound to it
 * @FB_IN_USE: a driver is bound to it, and its power domain may go off in a sleep
 * @FB_IN_USE_WITHOUT_POWER_DOMAIN: a driver is bound to it, and it has no power domain
 */
enum notebook_fb {
	FB_NONE,
	FB_UNUSED,
	FB_IN_USE,
	FB_IN_USE_WITHOUT_POWER_DOMAIN,
};

static int notebook_adopt_match_fb(struct device *dev, const void *panel_np)
{
	struct device_node *panel __free(device_node) = of_parse_phandle(dev->of_node, "panel", 0);
	const char *name = to_platform_device(dev)->name;

	if (panel && panel != panel_np)
		return false;

	return of_device_is_compatible(dev->of_node, "simple-framebuffer") ||
	       !strcmp(name, "simple-framebuffer") || !strcmp(name, "efi-framebuffer");
}

static enum notebook_fb notebook_adopt_find_fb(struct device *panel)
{
	struct device *dev = bus_find_device(&platform_bus_type, NULL, panel->of_node,
					     notebook_adopt_match_fb);
	enum notebook_fb fb = dev ? FB_UNUSED : FB_NONE;

	if (dev && READ_ONCE(dev->driver))
		fb = of_property_present(dev->of_node, "power-domains") ?
		     FB_IN_USE : FB_IN_USE_WITHOUT_POWER_DOMAIN;
	put_device(dev);

	return fb;
}

/* Returns more than 0 if the pin is on, 0 if it reads as off, and an error if it cannot be read. */
static int notebook_adopt_read(const struct notebook_board *board, enum notebook_pin pin)
{
	if (!notebook_switches(board, pin))
		return -ENODEV;
	if (board->supplies[pin].regulator)
		return regulator_is_enabled(board->supplies[pin].regulator);
	if (pin == PIN_PWM)
		return notebook_pwm_read_level(board->pwm);
	if (board->gpios[pin])
		return notebook_gpios_read(board->gpios[pin]);

	return backlight_get_brightness(board->bl_node.device);
}

static bool notebook_adopt_has_power(const struct notebook_board *board, const int *found)
{
	return (found[PIN_VDD] > 0 || !notebook_switches(board, PIN_VDD)) &&
	       (found[PIN_ENABLE] > 0 || !notebook_switches(board, PIN_ENABLE));
}

static bool notebook_adopt_is_lit(const struct notebook_board *board, const int *found)
{
	if (!found[PIN_VDD] || !found[PIN_ENABLE] || !found[PIN_VLED] || !found[PIN_PWM] ||
	    !found[PIN_LED_EN] || found[PIN_SELF_TEST] > 0)
		return false;

	/* pwm-backlight reports what its pins do, but other backlights switch themselves on. */
	if (found[PIN_PWM] > 0 ||
	    (found[PIN_LED_EN] > 0 && (board->gpios[PIN_LED_EN] || board->bl_node.pwm_backlight)))
		return true;

	/* Supplies alone are no sign of video, since regulator-boot-on switches them on. */
	return notebook_adopt_has_power(board, found) &&
	       notebook_adopt_find_fb(board->dev) != FB_NONE;
}

/**
 * notebook_adopt() - read the pins, and take over those that are on
 * @board: what each pin is wired to
 * @pins: none has been written yet
 * @level: the brightness at start, which a lit panel replaces with its own
 *
 * Return: how the panel was found. With any input on, its video may be running.
 */
enum notebook_found notebook_adopt(const struct notebook_board *board, struct notebook_pins *pins,
				   unsigned int *level)
{
	bool any_on = false, lit, maybe_lit;
	int found[NOTEBOOK_NUM_PINS];

	for (unsigned int pin = 0; pin < NOTEBOOK_NUM_PINS; pin++) {
		found[pin] = notebook_adopt_read(board, pin);
		any_on |= found[pin] > 0;
	}
	if (!any_on)
		return FOUND_OFF;

	lit = notebook_adopt_is_lit(board, found);
	/* Some pads read as 0 whatever they drive, so LED_EN's GPIO may hide a lit panel. */
	maybe_lit = found[PIN_VLED] && found[PIN_PWM] &&
		    (found[PIN_LED_EN] || board->gpios[PIN_LED_EN]);

	for (unsigned int pin = 0; pin < NOTEBOOK_NUM_PINS; pin++) {
		/* A lit panel's enable pin may only be pulled up, so it is driven from now on. */
		if (lit && pin == PIN_ENABLE)
			notebook_switch_on(pins, pin);
		else if (found[pin] > 0 || (lit && board->supplies[pin].regulator))
			notebook_pins_found(pins, pin, OUTPUT_ON);
		else if (maybe_lit && (pin == PIN_PWM || pin == PIN_LED_EN))
			notebook_pins_found(pins, pin, OUTPUT_UNKNOWN);
	}

	if (lit) {
		*level = found[PIN_PWM] > 0 ? found[PIN_PWM] : max(*level, 1U);
		if (board->pwm && found[PIN_PWM] < 0)
			notebook_pwm_assume_level(board->pwm, *level);
		return FOUND_LIT;
	}

	/* An eDP panel may wait for its video for any time, and so must one that is on standby. */
	if ((notebook_is_edp(board) || board->host.needs.standby) &&
	    notebook_adopt_has_power(board, found) && found[PIN_SELF_TEST] <= 0)
		return FOUND_HALF_ON_POWERED;

	return FOUND_HALF_ON;
}

/* Tells whether a driver draws into the bootloader's picture. */
bool notebook_adopt_is_in_use(struct device *panel)
{
	return notebook_adopt_find_fb(panel) >= FB_IN_USE;
}

/*
 * Nothing would restart the firmware's video. It is sure to last only through suspend
 * to idle, and only if its framebuffer has no power domain.
 */
bool notebook_adopt_survives_sleep(struct device *panel)
{
	return pm_suspend_target_state == PM_SUSPEND_TO_IDLE &&
	       notebook_adopt_find_fb(panel) == FB_IN_USE_WITHOUT_POWER_DOMAIN;
}
