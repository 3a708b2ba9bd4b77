// SPDX-License-Identifier: GPL-2.0-only
/* The hardware that the kernel's bridge drivers need behind the made-up controller. */

#include <linux/module.h>

#include "host_drivers.h"

static struct platform_driver *const host_drivers[] = {
	&host_connector_driver,
	&host_dsi_driver,
	&host_i2c_driver,
	&host_mtk_driver,
	&host_stm32_driver,
};

static int __init host_init(void)
{
	return platform_register_drivers(host_drivers, ARRAY_SIZE(host_drivers));
}
module_init(host_init);

MODULE_DESCRIPTION("Models of display bridges for the emulated board");
MODULE_LICENSE("GPL");
