// SPDX-License-Identifier: GPL-2.0-only
/* Switches all the GPIOs of one property together, whatever their controllers' quirks. */

#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/gpio/driver.h>
#include <linux/of.h>

#include "notebook_gpio.h"

/**
 * struct notebook_gpios - the lines of one property
 * @count: their number, which is at least 1
 * @lines: the lines
 * @lines.desc: the GPIO
 * @lines.is_output: the driver has set its direction
 * @lines.is_low: the driver has last set it to off, or it may have fallen in a sleep
 *
 * The panel's lock protects it.
 */
struct notebook_gpios {
	unsigned int count;
	struct {
		struct gpio_desc *desc;
		bool is_output;
		bool is_low;
	} lines[];
};

/* Changes no output. Returns NULL if there is no GPIO, or an error that has been reported. */
struct notebook_gpios *notebook_gpios_get(struct device *dev, const char *name)
{
	int entries = max(gpiod_count(dev, name), 1);
	struct notebook_gpios *gpios;

	gpios = devm_kzalloc(dev, struct_size(gpios, lines, entries), GFP_KERNEL);
	if (!gpios)
		return ERR_PTR(-ENOMEM);

	/* gpiod_get_array() would find nothing in a list that has a gap of <0>. */
	for (int i = 0; i < entries; i++) {
		struct gpio_desc *desc = devm_gpiod_get_index_optional(dev, name, i, GPIOD_ASIS);

		if (IS_ERR(desc)) {
			dev_err_probe(dev, PTR_ERR(desc), "%s-gpios: %s\n", name,
				      PTR_ERR(desc) == -EBUSY ?
				      "the GPIO is in use; is it named twice in the devicetree?" :
				      "cannot get the GPIO");
			return ERR_CAST(desc);
		}
		if (desc)
			gpios->lines[gpios->count++].desc = desc;
	}

	return gpios->count ? gpios : NULL;
}

/* Returns 1 if all lines are on, 0 if one reads as off, and else the error of reading one. */
int notebook_gpios_read(const struct notebook_gpios *gpios)
{
	int all = 1;

	for (unsigned int i = 0; i < gpios->count; i++) {
		struct gpio_desc *desc = gpios->lines[i].desc;
		int value = gpiod_get_value_cansleep(desc);

		if (!value)
			return 0;

		/*
		 * A line that reads high may be an input that floats. Ask for its direction
		 * only if the controller can tell it, or else gpiolib warns.
		 */
		if (value > 0 && gpiod_to_chip(desc)->get_direction && gpiod_get_direction(desc))
			value = -ENODATA;
		all = min(all, value);
	}

	return all;
}

/* A suspend resets the SN65DSI86, and its driver then skips what it takes to be done already. */
static bool notebook_gpio_may_be_reset(struct gpio_desc *desc)
{
	return of_device_is_compatible(dev_of_node(gpiod_to_chip(desc)->parent), "ti,sn65dsi86");
}

static int notebook_gpios_set_line(struct notebook_gpios *gpios, unsigned int i, bool on)
{
	typeof(*gpios->lines) *line = &gpios->lines[i];
	int ret;

	if (on && line->is_low && notebook_gpio_may_be_reset(line->desc)) {
		gpiod_direction_input(line->desc);
		line->is_output = false;
	}
	line->is_low = !on;

	if (!line->is_output) {
		ret = gpiod_direction_output(line->desc, on);
		if (ret)
			return ret;
		line->is_output = true;
	}

	/* Not every controller writes the value along with the direction, so always set it. */
	return gpiod_set_value_cansleep(line->desc, on);
}

/* Drives lines that have stayed on through a sleep again, as their controller may have reset. */
int notebook_gpios_restore(struct notebook_gpios *gpios)
{
	for (unsigned int i = 0; i < gpios->count; i++)
		gpios->lines[i].is_low = true;

	return notebook_gpios_set(gpios, true);
}

/* The lines go on in their order, and off in the reverse. A failure keeps no other line on. */
int notebook_gpios_set(struct notebook_gpios *gpios, bool on)
{
	int error = 0;

	for (unsigned int i = 0; i < gpios->count && !(on && error); i++)
		error = notebook_gpios_set_line(gpios, on ? i : gpios->count - 1 - i, on) ?: error;

	return error;
}
