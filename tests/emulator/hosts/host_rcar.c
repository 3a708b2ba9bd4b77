// SPDX-License-Identifier: GPL-2.0-only
/*
 * The R-Car E3's display unit and its first LVDS transmitter. The compositor in
 * front of them, the VSP, has a driver of its own, which never meets the panel.
 * The few calls that the display's driver makes to that one end here.
 */

#include <linux/bitfield.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>

#include <media/vsp1.h>

#include "host_rcar.h"
#include "host_soc.h"

#define DU_SYSTEM		0x00000
#define DU_SYSTEM_ON		BIT(8)
#define DU_IRQ			0x00008
#define DU_IRQ_WANTED		0x00010
#define DU_IRQ_VBLANK		BIT(11)
#define LVDS_CONTROL		0x40000
#define LVDS_CONTROL_ON		BIT(0)
#define LVDS_CONTROL_MODE	GENMASK(11, 8)
#define LVDS_MODE_JEIDA		0
#define LVDS_MODE_VESA		4
#define LVDS_STRIPE		0x40014
#define LVDS_STRIPE_TWO_LINKS	BIT(0)

/* Only one slot is in use at a time. */
static struct host_soc *rcar;
static struct vsp1_du_lif_config vsp;

void host_rcar_write(u32 value, void __iomem *address)
{
	writel(value, address);
	host_soc_update(rcar);
}
EXPORT_SYMBOL_GPL(host_rcar_write);

static int rcar_init(struct host_soc *soc)
{
	rcar = soc;

	return 0;
}

static bool rcar_has_video(const struct host_soc *soc)
{
	return host_soc_read(soc, LVDS_CONTROL) & LVDS_CONTROL_ON;
}

static struct host_output rcar_output(const struct host_soc *soc)
{
	u32 mode = FIELD_GET(LVDS_CONTROL_MODE, host_soc_read(soc, LVDS_CONTROL));

	return (struct host_output){
		mode == LVDS_MODE_JEIDA ? "jeida-24" :
		mode == LVDS_MODE_VESA ? "vesa-24" : "mirrored",
		host_soc_read(soc, LVDS_STRIPE) & LVDS_STRIPE_TWO_LINKS ? 2 : 1,
	};
}

static void rcar_end_frame(struct host_soc *soc)
{
	if (!(host_soc_read(soc, DU_SYSTEM) & DU_SYSTEM_ON))
		return;

	if (vsp.callback)
		vsp.callback(vsp.callback_data, VSP1_DU_STATUS_COMPLETE, 0);
	if (host_soc_read(soc, DU_IRQ_WANTED) & DU_IRQ_VBLANK)
		host_soc_interrupt(soc, DU_IRQ, DU_IRQ_VBLANK);
}

int vsp1_du_init(struct device *dev)
{
	return 0;
}
EXPORT_SYMBOL_GPL(vsp1_du_init);

int vsp1_du_setup_lif(struct device *dev, unsigned int pipe, const struct vsp1_du_lif_config *lif)
{
	guard(irqsave)();
	vsp = lif ? *lif : (struct vsp1_du_lif_config){ };

	return 0;
}
EXPORT_SYMBOL_GPL(vsp1_du_setup_lif);

void vsp1_du_atomic_begin(struct device *dev, unsigned int pipe)
{
}
EXPORT_SYMBOL_GPL(vsp1_du_atomic_begin);

int vsp1_du_atomic_update(struct device *dev, unsigned int pipe, unsigned int plane,
			  const struct vsp1_du_atomic_config *config)
{
	return 0;
}
EXPORT_SYMBOL_GPL(vsp1_du_atomic_update);

void vsp1_du_atomic_flush(struct device *dev, unsigned int pipe,
			  const struct vsp1_du_atomic_pipe_config *config)
{
}
EXPORT_SYMBOL_GPL(vsp1_du_atomic_flush);

int vsp1_du_map_sg(struct device *dev, struct sg_table *pages)
{
	return 0;
}
EXPORT_SYMBOL_GPL(vsp1_du_map_sg);

void vsp1_du_unmap_sg(struct device *dev, struct sg_table *pages)
{
}
EXPORT_SYMBOL_GPL(vsp1_du_unmap_sg);

static const struct host_soc_model host_rcar = {
	.init = rcar_init,
	.has_video = rcar_has_video,
	.output = rcar_output,
	.end_frame = rcar_end_frame,
};

static const struct of_device_id host_rcar_match[] = {
	{ .compatible = "test,rcar-lvds", .data = &host_rcar },
	{ }
};

static struct platform_driver host_rcar_driver = {
	.driver = {
		.name = "host-rcar",
		.of_match_table = host_rcar_match,
	},
	.probe = host_soc_probe,
};
module_platform_driver(host_rcar_driver);

MODULE_DESCRIPTION("A model of the R-Car E3's display hardware for the emulated board");
MODULE_LICENSE("GPL");
