// SPDX-License-Identifier: GPL-2.0-only
/* "make tables" writes this file from scripts/judge/hosts.toml. Edit that. */

#include "notebook_host.h"

static const struct notebook_needs host_0 = {
	.driver = "ps8622",
	.prepare_prev_first = true,
	.hides_video_off = true,
};

static const struct notebook_needs host_1 = {
	.driver = "ptn3460",
	.prepare_prev_first = true,
};

static const struct notebook_needs host_2 = {
	.driver = "stm32-lvds",
	.vdd_off_delay_ms = 25,
	.standby = true,
	.data_mapping = "jeida-24",
};

static const struct notebook_needs host_3 = {
	.driver = "sun4i",
	.vdd_off_delay_ms = 25,
	.early_bridge = true,
	.panel_lvds = true,
	.data_mapping = "jeida-18",
};

static const struct notebook_needs host_4 = {
	.driver = "sun4i",
	.vdd_off_delay_ms = 25,
	.early_bridge = true,
	.panel_lvds = true,
	.encoder = true,
};

static const struct notebook_needs host_5 = {
	.driver = "tidss",
	.vdd_off_delay_ms = 25,
	.early_bridge = true,
};

static const struct notebook_needs host_6 = {
	.driver = "rcar-lvds",
	.vdd_off_delay_ms = 40,
};

static const struct notebook_needs host_7 = {
	.driver = "vc4-dpi",
	.parallel_format = true,
};

static const struct notebook_needs host_8 = {
	.driver = "rp1-dpi",
	.parallel_format = true,
};

static const struct notebook_needs host_9 = {
	.driver = "atmel-hlcdc",
	.parallel_format = true,
	.reads_bus_width = true,
};

static const struct notebook_needs host_10 = {
	.driver = "anx6345",
	.edp = true,
	.late_video_ms = 100,
	.hides_video_off = true,
};

static const struct notebook_needs host_11 = {
	.driver = "anx7625",
	.edp = true,
	.false_hpd = true,
};

static const struct notebook_needs host_12 = {
	.driver = "tc358767",
	.edp = true,
	.standby = true,
};

const struct of_device_id notebook_hosts[] = {
	{ .compatible = "parade,ps8622", .data = &host_0 },
	{ .compatible = "parade,ps8625", .data = &host_0 },
	{ .compatible = "nxp,ptn3460", .data = &host_1 },
	{ .compatible = "st,stm32mp25-lvds", .data = &host_2 },
	{ .compatible = "allwinner,sun7i-a20-tcon0", .data = &host_3 },
	{ .compatible = "allwinner,sun8i-a23-tcon", .data = &host_3 },
	{ .compatible = "allwinner,sun8i-a33-tcon", .data = &host_3 },
	{ .compatible = "allwinner,sun8i-a83t-tcon-lcd", .data = &host_3 },
	{ .compatible = "allwinner,sun4i-a10-tcon", .data = &host_4 },
	{ .compatible = "allwinner,sun5i-a13-tcon", .data = &host_4 },
	{ .compatible = "allwinner,sun6i-a31-tcon", .data = &host_4 },
	{ .compatible = "allwinner,sun6i-a31s-tcon", .data = &host_4 },
	{ .compatible = "allwinner,sun7i-a20-tcon", .data = &host_4 },
	{ .compatible = "allwinner,sun8i-v3s-tcon", .data = &host_4 },
	{ .compatible = "allwinner,sun9i-a80-tcon-lcd", .data = &host_4 },
	{ .compatible = "allwinner,sun20i-d1-tcon-lcd", .data = &host_4 },
	{ .compatible = "ti,k2g-dss", .data = &host_5 },
	{ .compatible = "ti,am625-dss", .data = &host_5 },
	{ .compatible = "ti,am62a7-dss", .data = &host_5 },
	{ .compatible = "ti,am62l-dss", .data = &host_5 },
	{ .compatible = "ti,am65x-dss", .data = &host_5 },
	{ .compatible = "ti,j721e-dss", .data = &host_5 },
	{ .compatible = "renesas,r8a77990-lvds", .data = &host_6 },
	{ .compatible = "renesas,r8a77995-lvds", .data = &host_6 },
	{ .compatible = "renesas,r8a774c0-lvds", .data = &host_6 },
	{ .compatible = "brcm,bcm2835-dpi", .data = &host_7 },
	{ .compatible = "raspberrypi,rp1dpi", .data = &host_8 },
	{ .compatible = "atmel,hlcdc-display-controller", .data = &host_9 },
	{ .compatible = "analogix,anx6345", .data = &host_10 },
	{ .compatible = "analogix,anx7625", .data = &host_11 },
	{ .compatible = "toshiba,tc358767", .data = &host_12 },
	{ }
};

const struct of_device_id notebook_encoders[] = {
	{ .compatible = "lvds-encoder" },
	{ .compatible = "thine,thc63lvdm83d" },
	{ }
};
