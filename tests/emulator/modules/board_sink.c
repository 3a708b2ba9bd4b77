// SPDX-License-Identifier: GPL-2.0-only
/*
 * An eDP panel's HPD: it rises some time after VDD and falls with it. Both
 * lines of this GPIO chip read it, one for the controller and one for
 * hpd-gpios, and it is copied to an output so that the trace shows it.
 *
 * VDD is on while the rail and every switch in "test,switches" are on. A switch
 * is a GPIO controller, a line, and 1 if it is active low. The panel's driver
 * owns those lines, so they are watched through the GPIO core's tracepoint.
 */

#include <linux/bitops.h>
#include <linux/gpio/consumer.h>
#include <linux/gpio/driver.h>
#include <linux/hrtimer.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/regulator/consumer.h>
#include <linux/tracepoint.h>

#define MAX_SWITCHES	8
#define RAIL		MAX_SWITCHES

struct board_sink {
	struct gpio_chip chip;
	struct gpio_desc *copy;
	struct notifier_block vdd_notifier;
	struct of_phandle_args switches[MAX_SWITCHES];
	unsigned int num_switches;
	/* A bit for each switch that is off, and RAIL. */
	unsigned long off;
	struct tracepoint *gpio_value;
	struct hrtimer timer;
	u32 delay_ms;
	u32 power_ons_to_ignore;
	bool hpd;
};

static void board_sink_set_hpd(struct board_sink *sink, bool hpd)
{
	gpiod_set_value(sink->copy, hpd);
	WRITE_ONCE(sink->hpd, hpd);
}

static enum hrtimer_restart board_sink_ready(struct hrtimer *timer)
{
	board_sink_set_hpd(container_of(timer, struct board_sink, timer), true);

	return HRTIMER_NORESTART;
}

static void board_sink_switch(struct board_sink *sink, unsigned int bit, bool on)
{
	bool had_vdd = !sink->off;

	assign_bit(bit, &sink->off, !on);
	if (had_vdd == !sink->off)
		return;

	if (had_vdd) {
		hrtimer_cancel(&sink->timer);
		board_sink_set_hpd(sink, false);
	} else if (sink->power_ons_to_ignore) {
		sink->power_ons_to_ignore--;
	} else {
		hrtimer_start(&sink->timer, ms_to_ktime(sink->delay_ms), HRTIMER_MODE_REL);
	}
}

static int board_sink_vdd_event(struct notifier_block *notifier, unsigned long event, void *data)
{
	struct board_sink *sink = container_of(notifier, struct board_sink, vdd_notifier);

	if (event & (REGULATOR_EVENT_DISABLE | REGULATOR_EVENT_ENABLE))
		board_sink_switch(sink, RAIL, event & REGULATOR_EVENT_ENABLE);

	return NOTIFY_OK;
}

static void board_sink_gpio_event(void *data, unsigned int gpio, int is_read, int value)
{
	struct gpio_chip *chip = gpiod_to_chip(gpio_to_desc(gpio));
	struct board_sink *sink = data;

	if (is_read || !chip || !chip->parent)
		return;

	for (unsigned int i = 0; i < sink->num_switches; i++) {
		const struct of_phandle_args *pin = &sink->switches[i];

		if (pin->np == chip->parent->of_node && pin->args[0] == gpio - chip->base)
			board_sink_switch(sink, i, !!value != pin->args[1]);
	}
}

static void board_sink_find_tracepoint(struct tracepoint *tracepoint, void *data)
{
	struct board_sink *sink = data;

	if (!strcmp(tracepoint->name, "gpio_value"))
		sink->gpio_value = tracepoint;
}

static void board_sink_unwatch_switches(void *data)
{
	struct board_sink *sink = data;

	tracepoint_probe_unregister(sink->gpio_value, board_sink_gpio_event, sink);
	tracepoint_synchronize_unregister();
	for (unsigned int i = 0; i < sink->num_switches; i++)
		of_node_put(sink->switches[i].np);
}

static int board_sink_watch_switches(struct board_sink *sink, struct device *dev)
{
	int ret;

	if (!sink->num_switches)
		return 0;

	for_each_kernel_tracepoint(board_sink_find_tracepoint, sink);
	if (!sink->gpio_value)
		return -ENODEV;

	ret = tracepoint_probe_register(sink->gpio_value, board_sink_gpio_event, sink);

	return ret ?: devm_add_action_or_reset(dev, board_sink_unwatch_switches, sink);
}

static int board_sink_get(struct gpio_chip *chip, unsigned int line)
{
	struct board_sink *sink = gpiochip_get_data(chip);

	return READ_ONCE(sink->hpd);
}

static int board_sink_get_direction(struct gpio_chip *chip, unsigned int line)
{
	return GPIO_LINE_DIRECTION_IN;
}

static int board_sink_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct board_sink *sink;
	struct regulator *vdd;
	int ret;

	sink = devm_kzalloc(dev, sizeof(*sink), GFP_KERNEL);
	if (!sink)
		return -ENOMEM;

	vdd = devm_regulator_get(dev, "power");
	if (IS_ERR(vdd))
		return PTR_ERR(vdd);

	while (sink->num_switches < MAX_SWITCHES &&
	       !of_parse_phandle_with_fixed_args(dev->of_node, "test,switches", 2,
						 sink->num_switches,
						 &sink->switches[sink->num_switches]))
		set_bit(sink->num_switches++, &sink->off);

	assign_bit(RAIL, &sink->off, regulator_is_enabled(vdd) <= 0);
	sink->hpd = !sink->off;
	sink->copy = devm_gpiod_get(dev, "copy", sink->hpd ? GPIOD_OUT_HIGH : GPIOD_OUT_LOW);
	if (IS_ERR(sink->copy))
		return PTR_ERR(sink->copy);

	of_property_read_u32(dev->of_node, "test,hpd-delay-ms", &sink->delay_ms);
	of_property_read_u32(dev->of_node, "test,power-ons-to-ignore", &sink->power_ons_to_ignore);
	hrtimer_setup(&sink->timer, board_sink_ready, CLOCK_MONOTONIC, HRTIMER_MODE_REL);

	sink->vdd_notifier.notifier_call = board_sink_vdd_event;
	ret = devm_regulator_register_notifier(vdd, &sink->vdd_notifier);
	if (ret)
		return ret;

	ret = board_sink_watch_switches(sink, dev);
	if (ret)
		return ret;

	sink->chip = (struct gpio_chip){
		.label = "sink",
		.parent = dev,
		.owner = THIS_MODULE,
		.base = -1,
		.ngpio = 2,
		.get = board_sink_get,
		.get_direction = board_sink_get_direction,
	};

	return devm_gpiochip_add_data(dev, &sink->chip, sink);
}

static const struct of_device_id board_sink_match[] = {
	{ .compatible = "test,edp-sink" },
	{ }
};
MODULE_DEVICE_TABLE(of, board_sink_match);

static struct platform_driver board_sink_driver = {
	.driver = {
		.name = "board-sink",
		.of_match_table = board_sink_match,
	},
	.probe = board_sink_probe,
};
module_platform_driver(board_sink_driver);

MODULE_DESCRIPTION("The emulated eDP panel's HPD");
MODULE_LICENSE("GPL");
