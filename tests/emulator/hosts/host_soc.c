// SPDX-License-Identifier: GPL-2.0-only
/*
 * What a SoC's display driver needs around it: registers, a pixel clock, resets
 * and an interrupt. The registers are plain RAM. The model looks at them after
 * each access through a regmap, when the clock starts or stops, and once a frame.
 *
 * The video is copied to a GPIO, so that the trace shows it, and its format goes
 * to the log. The board has one CPU, so masking interrupts is lock enough.
 */

#include <linux/gpio/consumer.h>
#include <linux/irq.h>
#include <linux/irqdomain.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/regmap.h>
#include <linux/tracepoint.h>

#include "host_soc.h"

#define FRAME_NS	(NSEC_PER_SEC / 60)
/* Line 0 is the one that ends a frame. Line 1 is for blocks that never interrupt. */
#define NUM_IRQS	2
#define NUM_RESETS	4

static struct tracepoint *regmap_read_event, *regmap_write_event;

void host_soc_update(struct host_soc *soc)
{
	unsigned long flags;

	local_irq_save(flags);
	if (soc->model->update)
		soc->model->update(soc);
	if (soc->has_video != soc->model->has_video(soc)) {
		soc->has_video = !soc->has_video;
		soc->logged.format = NULL;
		gpiod_set_value(soc->video, soc->has_video);
		if (soc->has_video)
			hrtimer_start(&soc->frame, FRAME_NS, HRTIMER_MODE_REL);
	}
	local_irq_restore(flags);
}
EXPORT_SYMBOL_GPL(host_soc_update);

static void host_soc_log_output(struct host_soc *soc)
{
	struct host_output output = soc->model->output(soc);

	if (output.format == soc->logged.format && output.links == soc->logged.links)
		return;

	soc->logged = output;
	dev_info(soc->dev, "sends %s on %u LVDS links\n", output.format, output.links);
}

/* The status bits are up only while the handler runs, as RAM cannot be cleared by writing 1. */
void host_soc_interrupt(struct host_soc *soc, u32 status, u32 bits)
{
	host_soc_write(soc, status, host_soc_read(soc, status) | bits);
	generic_handle_irq(irq_find_mapping(soc->irqs, 0));
	host_soc_write(soc, status, host_soc_read(soc, status) & ~bits);
}
EXPORT_SYMBOL_GPL(host_soc_interrupt);

static enum hrtimer_restart host_soc_end_frame(struct hrtimer *frame)
{
	struct host_soc *soc = container_of(frame, struct host_soc, frame);

	hrtimer_start(frame, FRAME_NS, HRTIMER_MODE_REL);
	host_soc_update(soc);
	if (soc->has_video && soc->model->output)
		host_soc_log_output(soc);
	if (soc->clock_runs && soc->model->end_frame)
		soc->model->end_frame(soc);

	return HRTIMER_NORESTART;
}

static void host_soc_accessed(void *soc, struct regmap *map, unsigned int reg, unsigned int value)
{
	host_soc_update(soc);
}

static struct host_soc *clock_to_soc(struct clk_hw *clock)
{
	return container_of(clock, struct host_soc, clock);
}

static int host_clock_enable(struct clk_hw *clock)
{
	clock_to_soc(clock)->clock_runs = true;
	host_soc_update(clock_to_soc(clock));

	return 0;
}

static void host_clock_disable(struct clk_hw *clock)
{
	clock_to_soc(clock)->clock_runs = false;
	host_soc_update(clock_to_soc(clock));
}

static int host_clock_take_any_rate(struct clk_hw *clock, struct clk_rate_request *request)
{
	return 0;
}

static int host_clock_set_rate(struct clk_hw *clock, unsigned long rate, unsigned long parent_rate)
{
	clock_to_soc(clock)->rate = rate;

	return 0;
}

static unsigned long host_clock_rate(struct clk_hw *clock, unsigned long parent_rate)
{
	return clock_to_soc(clock)->rate;
}

static const struct clk_ops host_clock_ops = {
	.enable = host_clock_enable,
	.disable = host_clock_disable,
	.determine_rate = host_clock_take_any_rate,
	.set_rate = host_clock_set_rate,
	.recalc_rate = host_clock_rate,
};

static int host_soc_add_clock(struct host_soc *soc)
{
	struct clk_init_data init = { .name = dev_name(soc->dev), .ops = &host_clock_ops };

	soc->clock.init = &init;

	return devm_clk_hw_register(soc->dev, &soc->clock) ?:
	       devm_of_clk_add_hw_provider(soc->dev, of_clk_hw_simple_get, &soc->clock);
}

static int host_reset_ignore(struct reset_controller_dev *resets, unsigned long line)
{
	return 0;
}

static const struct reset_control_ops host_reset_ops = {
	.reset = host_reset_ignore,
	.assert = host_reset_ignore,
	.deassert = host_reset_ignore,
};

static int host_soc_add_resets(struct host_soc *soc)
{
	soc->resets.ops = &host_reset_ops;
	soc->resets.of_node = soc->dev->of_node;
	soc->resets.nr_resets = NUM_RESETS;

	return devm_reset_controller_register(soc->dev, &soc->resets);
}

static int host_irq_map(struct irq_domain *irqs, unsigned int irq, irq_hw_number_t line)
{
	irq_set_chip_and_handler(irq, &dummy_irq_chip, handle_simple_irq);

	return 0;
}

static const struct irq_domain_ops host_irq_ops = {
	.map = host_irq_map,
	.xlate = irq_domain_xlate_onecell,
};

static void host_soc_stop(void *data)
{
	struct host_soc *soc = data;

	tracepoint_probe_unregister(regmap_read_event, host_soc_accessed, soc);
	tracepoint_probe_unregister(regmap_write_event, host_soc_accessed, soc);
	tracepoint_synchronize_unregister();
	hrtimer_cancel(&soc->frame);
	for (unsigned int line = 0; line < NUM_IRQS; line++)
		irq_dispose_mapping(irq_find_mapping(soc->irqs, line));
	irq_domain_remove(soc->irqs);
}

static int host_soc_start(struct host_soc *soc)
{
	soc->irqs = irq_domain_create_linear(dev_fwnode(soc->dev), NUM_IRQS, &host_irq_ops, soc);
	if (!soc->irqs)
		return -ENOMEM;

	hrtimer_setup(&soc->frame, host_soc_end_frame, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	hrtimer_start(&soc->frame, FRAME_NS, HRTIMER_MODE_REL);

	return devm_add_action_or_reset(soc->dev, host_soc_stop, soc) ?:
	       tracepoint_probe_register(regmap_read_event, host_soc_accessed, soc) ?:
	       tracepoint_probe_register(regmap_write_event, host_soc_accessed, soc);
}

int host_soc_probe(struct platform_device *pdev)
{
	struct resource *ram = platform_get_resource(pdev, IORESOURCE_MEM, 0);
	struct device *dev = &pdev->dev;
	struct host_soc *soc;
	int ret;

	soc = devm_kzalloc(dev, sizeof(*soc), GFP_KERNEL);
	if (!soc)
		return -ENOMEM;

	soc->dev = dev;
	soc->model = device_get_match_data(dev);
	platform_set_drvdata(pdev, soc);

	/* Not requested, as the real driver does that. */
	soc->regs = devm_ioremap(dev, ram->start, resource_size(ram));
	if (!soc->regs)
		return -ENOMEM;
	memset_io(soc->regs, 0, resource_size(ram));

	ret = soc->model->init ? soc->model->init(soc) : 0;
	if (ret)
		return ret;

	soc->video = devm_gpiod_get(dev, "video", GPIOD_OUT_LOW);
	if (IS_ERR(soc->video))
		return PTR_ERR(soc->video);

	return host_soc_start(soc) ?: host_soc_add_resets(soc) ?: host_soc_add_clock(soc);
}
EXPORT_SYMBOL_GPL(host_soc_probe);

static const struct of_device_id host_soc_match[] = {
	{ .compatible = "test,rockchip-lvds", .data = &host_rockchip },
	{ .compatible = "test,sun4i", .data = &host_sun4i },
	{ .compatible = "test,tidss", .data = &host_tidss },
	{ .compatible = "test,tidss-parallel", .data = &host_tidss_parallel },
	{ .compatible = "test,vc4-dpi", .data = &host_vc4 },
	{ }
};

static struct platform_driver host_soc_driver = {
	.driver = {
		.name = "host-soc",
		.of_match_table = host_soc_match,
	},
	.probe = host_soc_probe,
};

static void host_soc_find_event(struct tracepoint *event, void *unused)
{
	if (!strcmp(event->name, "regmap_reg_read"))
		regmap_read_event = event;
	if (!strcmp(event->name, "regmap_reg_write"))
		regmap_write_event = event;
}

static int __init host_soc_init(void)
{
	/* The kernel does not export them. */
	for_each_kernel_tracepoint(host_soc_find_event, NULL);

	return regmap_write_event ? platform_driver_register(&host_soc_driver) : -ENOENT;
}
module_init(host_soc_init);

MODULE_DESCRIPTION("Models of SoCs' display hardware for the emulated board");
MODULE_LICENSE("GPL");
