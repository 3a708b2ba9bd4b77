// SPDX-License-Identifier: GPL-2.0-only
/*
 * The SoCs' display hardware, as far as their drivers show it. Where each block
 * begins is in the host's devicetree beside this file.
 */

#include <linux/bitfield.h>
#include <linux/clk.h>
#include <linux/device.h>

#include "host_soc.h"

#define TCON_GLOBAL		0x00
#define TCON_IRQ		0x04
#define TCON_IRQ_VBLANK_WANTED	BIT(31)
#define TCON_IRQ_VBLANK		BIT(15)
#define TCON_CHANNEL		0x40
#define TCON_LVDS		0x84
#define TCON_LVDS_TWO_LINKS	BIT(30)
#define TCON_LVDS_JEIDA		BIT(27)
#define TCON_LVDS_18_BITS	BIT(26)
/* In the global, the channel's and the LVDS register. */
#define TCON_ON			BIT(31)

static bool tcon_is_on(const struct host_soc *soc, u32 part)
{
	return host_soc_read(soc, TCON_GLOBAL) & host_soc_read(soc, part) & TCON_ON;
}

static bool sun4i_has_video(const struct host_soc *soc)
{
	return tcon_is_on(soc, TCON_LVDS) || tcon_is_on(soc, TCON_CHANNEL);
}

static struct host_output sun4i_output(const struct host_soc *soc)
{
	u32 lvds = host_soc_read(soc, TCON_LVDS);

	if (!(lvds & TCON_ON))
		return (struct host_output){ "rgb888" };

	return (struct host_output){
		lvds & TCON_LVDS_18_BITS ? "jeida-18" :
		lvds & TCON_LVDS_JEIDA ? "jeida-24" : "vesa-24",
		lvds & TCON_LVDS_TWO_LINKS ? 2 : 1,
	};
}

static void sun4i_end_frame(struct host_soc *soc)
{
	if (tcon_is_on(soc, TCON_CHANNEL) && host_soc_read(soc, TCON_IRQ) & TCON_IRQ_VBLANK_WANTED)
		host_soc_interrupt(soc, TCON_IRQ, TCON_IRQ_VBLANK);
}

const struct host_soc_model host_sun4i = {
	.has_video = sun4i_has_video,
	.output = sun4i_output,
	.end_frame = sun4i_end_frame,
};

#define DSS_STATUS		0x0020
#define DSS_STATUS_RESETS_DONE	(BIT(0) | BIT(5) | BIT(6))
#define DSS_IRQ_WANTED(port)	(0x0070 + 4 * (port))
#define DSS_IRQ(port)		(0x007c + 4 * (port))
#define DSS_IRQ_FRAME_DONE	BIT(0)
#define DSS_IRQ_VSYNC		BIT(1)
#define DSS_PORT(port)		(0xa004 + 0x1000 * (port))
#define DSS_PORT_ON		BIT(0)
#define DSS_PORT_GO		BIT(5)
#define DSS_PORT_WIDTH		GENMASK(10, 8)
#define DSS_OLDI		0xa160
#define DSS_OLDI_ON		BIT(0)
#define DSS_OLDI_MAPPING	GENMASK(2, 1)
#define DSS_OLDI_TWO_LINKS	BIT(3)
#define DSS_CLOCK_PAD		0xc010
#define DSS_CLOCK_PAD_OFF	BIT(8)

static int tidss_init(struct host_soc *soc)
{
	host_soc_write(soc, DSS_STATUS, DSS_STATUS_RESETS_DONE);
	host_soc_write(soc, DSS_CLOCK_PAD, DSS_CLOCK_PAD_OFF);

	return 0;
}

/* The pads are powered before the first frame, and until after the last. */
static bool tidss_has_video(const struct host_soc *soc)
{
	return !(host_soc_read(soc, DSS_CLOCK_PAD) & DSS_CLOCK_PAD_OFF);
}

static struct host_output tidss_output(const struct host_soc *soc)
{
	static const char *const mappings[] = { "jeida-18", "jeida-24", "vesa-24", "nothing" };
	u32 oldi = host_soc_read(soc, DSS_OLDI);

	return (struct host_output){
		oldi & DSS_OLDI_ON ? mappings[FIELD_GET(DSS_OLDI_MAPPING, oldi)] : "nothing",
		oldi & DSS_OLDI_TWO_LINKS ? 2 : 1,
	};
}

/* A port that has been switched off still finishes its frame. */
static void tidss_end_ports_frame(struct host_soc *soc, unsigned int port)
{
	u32 control = host_soc_read(soc, DSS_PORT(port));
	u32 event = control & DSS_PORT_ON ? DSS_IRQ_VSYNC : DSS_IRQ_FRAME_DONE;

	host_soc_write(soc, DSS_PORT(port), control & ~DSS_PORT_GO);
	host_soc_write(soc, DSS_IRQ(port), 0);
	if (host_soc_read(soc, DSS_IRQ_WANTED(port)) & event)
		host_soc_interrupt(soc, DSS_IRQ(port), event);
}

static void tidss_end_frame(struct host_soc *soc)
{
	tidss_end_ports_frame(soc, 0);
}

const struct host_soc_model host_tidss = {
	.init = tidss_init,
	.has_video = tidss_has_video,
	.output = tidss_output,
	.end_frame = tidss_end_frame,
};

/* Its second port has parallel pins, which may move whenever it has a clock. */
static bool tidss_parallel_has_video(const struct host_soc *soc)
{
	return soc->clock_runs;
}

static struct host_output tidss_parallel_output(const struct host_soc *soc)
{
	static const char *const formats[8] = { "rgb444", "rgb565", "rgb666", "rgb888" };

	return (struct host_output){
		formats[FIELD_GET(DSS_PORT_WIDTH, host_soc_read(soc, DSS_PORT(1)))] ?: "wider",
	};
}

static void tidss_parallel_end_frame(struct host_soc *soc)
{
	tidss_end_ports_frame(soc, 1);
}

const struct host_soc_model host_tidss_parallel = {
	.init = tidss_init,
	.has_video = tidss_parallel_has_video,
	.output = tidss_parallel_output,
	.end_frame = tidss_parallel_end_frame,
};

#define HVS_NEXT_LIST		0x0020
#define HVS_ACTIVE_LIST		0x0030
#define HVS_STATUS		0x0048
#define HVS_STATUS_EMPTY	BIT(28)
#define VALVE_VIDEO		0x6004
#define VALVE_VIDEO_ON		BIT(0)
#define VALVE_IRQ_WANTED	0x6024
#define VALVE_IRQ		0x6028
#define VALVE_IRQ_FRONT_PORCH	BIT(7)
#define DPI_CONTROL		0x7000
#define DPI_CONTROL_ON		BIT(0)
#define DPI_CONTROL_FORMAT	GENMASK(13, 11)
#define DPI_CONTROL_BGR		BIT(14)
#define DPI_ID			0x7004

static int vc4_init(struct host_soc *soc)
{
	host_soc_write(soc, HVS_STATUS, HVS_STATUS_EMPTY);
	host_soc_write(soc, DPI_ID, 'd' << 16 | 'p' << 8 | 'i');

	return 0;
}

/* The encoder has no power-down pin here, so it sends LVDS whenever it has a clock. */
static bool vc4_has_video(const struct host_soc *soc)
{
	return soc->clock_runs && host_soc_read(soc, DPI_CONTROL) & DPI_CONTROL_ON;
}

static struct host_output vc4_output(const struct host_soc *soc)
{
	static const char *const formats[8][2] = {
		[1] = { "rgb565", "bgr565" },
		[2] = { "rgb565-padhi", "bgr565-padhi" },
		[4] = { "rgb666", "bgr666" },
		[5] = { "rgb666-padhi", "bgr666-padhi" },
		[6] = { "rgb888", "bgr888" },
	};
	u32 control = host_soc_read(soc, DPI_CONTROL);

	return (struct host_output){
		formats[FIELD_GET(DPI_CONTROL_FORMAT, control)][!!(control & DPI_CONTROL_BGR)] ?:
		"black",
	};
}

static void vc4_end_frame(struct host_soc *soc)
{
	if (!(host_soc_read(soc, VALVE_VIDEO) & VALVE_VIDEO_ON))
		return;

	host_soc_write(soc, HVS_ACTIVE_LIST, host_soc_read(soc, HVS_NEXT_LIST));
	if (host_soc_read(soc, VALVE_IRQ_WANTED) & VALVE_IRQ_FRONT_PORCH)
		host_soc_interrupt(soc, VALVE_IRQ, VALVE_IRQ_FRONT_PORCH);
}

const struct host_soc_model host_vc4 = {
	.init = vc4_init,
	.has_video = vc4_has_video,
	.output = vc4_output,
	.end_frame = vc4_end_frame,
};

#define VOP_SYSTEM		0x0008
#define VOP_SYSTEM_STANDBY	BIT(22)
#define VOP_IRQ			0x0020
#define VOP_IRQ_STOPPED		BIT(0)
#define VOP_IRQ_FRAME		BIT(1)
#define VOP_IRQ_WANTED(bits)	((bits) << 4)
#define GRF_LVDS		0x3260
#define GRF_LVDS_MAPPING	GENMASK(1, 0)
#define GRF_LVDS_TWO_LINKS	BIT(4)
#define GRF_LVDS_PARALLEL	BIT(6)
#define GRF_LVDS_FIRST_LINK	BIT(11)
#define GRF_LVDS_OFF		BIT(15)

/* When it is unbound, the driver disables the LVDS block's clock once too often. */
static int rockchip_init(struct host_soc *soc)
{
	return clk_prepare_enable(devm_clk_get(soc->dev, NULL));
}

static bool rockchip_has_video(const struct host_soc *soc)
{
	u32 lvds = host_soc_read(soc, GRF_LVDS);

	return lvds & GRF_LVDS_FIRST_LINK && !(lvds & GRF_LVDS_OFF);
}

static struct host_output rockchip_output(const struct host_soc *soc)
{
	static const char *const mappings[] = { "vesa-24", "jeida-24", "vesa-18", "jeida-18" };
	u32 lvds = host_soc_read(soc, GRF_LVDS);

	if (lvds & GRF_LVDS_PARALLEL)
		return (struct host_output){ "rgb888" };

	return (struct host_output){
		mappings[FIELD_GET(GRF_LVDS_MAPPING, lvds)],
		lvds & GRF_LVDS_TWO_LINKS ? 2 : 1,
	};
}

static void rockchip_end_frame(struct host_soc *soc)
{
	u32 event = host_soc_read(soc, VOP_SYSTEM) & VOP_SYSTEM_STANDBY ? VOP_IRQ_STOPPED :
									  VOP_IRQ_FRAME;

	if (host_soc_read(soc, VOP_IRQ) & VOP_IRQ_WANTED(event))
		host_soc_interrupt(soc, VOP_IRQ, event);
}

const struct host_soc_model host_rockchip = {
	.init = rockchip_init,
	.has_video = rockchip_has_video,
	.output = rockchip_output,
	.end_frame = rockchip_end_frame,
};
