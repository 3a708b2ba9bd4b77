// SPDX-License-Identifier: GPL-2.0-only
/*
 * The STM32MP25's LVDS transmitter. Its registers are plain RAM, which is looked
 * at after each of its driver's writes.
 */

#include <linux/gpio/consumer.h>
#include <linux/io.h>
#include <linux/mod_devicetable.h>

#include <trace/events/rwmmio.h>

#include "host_drivers.h"

#define CONTROL			0x0
#define CONTROL_ENABLE		BIT(0)
#define CONTROL_TWO_LINKS	BIT(5)
/* Which bit of a pixel is sent first on the first pair. That tells the mappings apart. */
#define FIRST_SLOT		0xc
#define FIRST_SLOT_BIT		GENMASK(4, 0)
#define GREEN(bit)		(8 + (bit))

struct host_stm32 {
	struct device *dev;
	bool has_video;
	void __iomem *regs;
	struct gpio_desc *video;
};

static void host_stm32_log_output(struct host_stm32 *stm32)
{
	u32 first = readl(stm32->regs + FIRST_SLOT) & FIRST_SLOT_BIT;

	dev_info(stm32->dev, "sends %s on %u LVDS links\n",
		 first == GREEN(2) ? "jeida-24" : first == GREEN(0) ? "vesa-24" : "nothing",
		 readl(stm32->regs + CONTROL) & CONTROL_TWO_LINKS ? 2 : 1);
}

static void host_stm32_written(void *data, unsigned long caller, unsigned long its_caller,
			       u64 value, u8 width, void __iomem *address)
{
	struct host_stm32 *stm32 = data;
	bool has_video = readl(stm32->regs + CONTROL) & CONTROL_ENABLE;

	gpiod_set_value(stm32->video, has_video);
	if (has_video && !stm32->has_video)
		host_stm32_log_output(stm32);
	stm32->has_video = has_video;
}

static int host_stm32_probe(struct platform_device *pdev)
{
	struct resource *ram = platform_get_resource(pdev, IORESOURCE_MEM, 0);
	struct device *dev = &pdev->dev;
	struct host_stm32 *stm32;

	stm32 = devm_kzalloc(dev, sizeof(*stm32), GFP_KERNEL);
	if (!stm32)
		return -ENOMEM;

	stm32->dev = dev;

	/* Not requested, as the real driver does that. */
	stm32->regs = devm_ioremap(dev, ram->start, resource_size(ram));
	if (!stm32->regs)
		return -ENOMEM;
	memset_io(stm32->regs, 0, resource_size(ram));

	stm32->video = devm_gpiod_get(dev, "video", GPIOD_OUT_LOW);
	if (IS_ERR(stm32->video))
		return PTR_ERR(stm32->video);

	platform_set_drvdata(pdev, stm32);

	return tracepoint_probe_register(&__tracepoint_rwmmio_post_write, host_stm32_written,
					 stm32);
}

static void host_stm32_remove(struct platform_device *pdev)
{
	tracepoint_probe_unregister(&__tracepoint_rwmmio_post_write, host_stm32_written,
				    platform_get_drvdata(pdev));
	tracepoint_synchronize_unregister();
}

static const struct of_device_id host_stm32_match[] = {
	{ .compatible = "test,stm32-lvds" },
	{ }
};

struct platform_driver host_stm32_driver = {
	.driver = {
		.name = "host-stm32",
		.of_match_table = host_stm32_match,
	},
	.probe = host_stm32_probe,
	.remove = host_stm32_remove,
};
