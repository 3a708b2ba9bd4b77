/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _HOST_SOC_H_
#define _HOST_SOC_H_

#include <linux/clk-provider.h>
#include <linux/hrtimer.h>
#include <linux/io.h>
#include <linux/platform_device.h>
#include <linux/reset-controller.h>

struct host_soc;

/**
 * struct host_output - what a host puts on its pins
 * @format: an LVDS mapping or a parallel format, by its name in the devicetree
 * @links: how many LVDS links; 0 for parallel pins
 */
struct host_output {
	const char *format;
	unsigned int links;
};

/**
 * struct host_soc_model - one SoC's display hardware
 * @init: optional; sets the registers that do not start at 0
 * @update: optional; acts on commands and sets the status registers
 * @has_video: whether it drives the panel's pins
 * @output: optional; what it sends while it does
 * @end_frame: optional; raises the interrupt
 */
struct host_soc_model {
	int (*init)(struct host_soc *soc);
	void (*update)(struct host_soc *soc);
	bool (*has_video)(const struct host_soc *soc);
	struct host_output (*output)(const struct host_soc *soc);
	void (*end_frame)(struct host_soc *soc);
};

struct host_soc {
	const struct host_soc_model *model;
	struct device *dev;
	void __iomem *regs;
	struct gpio_desc *video;
	struct irq_domain *irqs;
	struct reset_controller_dev resets;
	struct clk_hw clock;
	unsigned long rate;
	bool clock_runs;
	struct hrtimer frame;
	bool has_video;
	struct host_output logged;
	/* What else the model has to remember. */
	void *state;
};

static inline u32 host_soc_read(const struct host_soc *soc, u32 offset)
{
	return readl(soc->regs + offset);
}

static inline void host_soc_write(struct host_soc *soc, u32 offset, u32 value)
{
	writel(value, soc->regs + offset);
}

/* The match data is the model. */
int host_soc_probe(struct platform_device *pdev);
void host_soc_update(struct host_soc *soc);
void host_soc_interrupt(struct host_soc *soc, u32 status, u32 bits);

extern const struct host_soc_model host_rockchip;
extern const struct host_soc_model host_sun4i;
extern const struct host_soc_model host_tidss;
extern const struct host_soc_model host_tidss_parallel;
extern const struct host_soc_model host_vc4;

#endif /* _HOST_SOC_H_ */
