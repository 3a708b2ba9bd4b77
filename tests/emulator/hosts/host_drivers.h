/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _HOST_DRIVERS_H_
#define _HOST_DRIVERS_H_

#include <linux/platform_device.h>

extern struct platform_driver host_connector_driver;
extern struct platform_driver host_dsi_driver;
extern struct platform_driver host_i2c_driver;
extern struct platform_driver host_mtk_driver;
extern struct platform_driver host_stm32_driver;

#endif /* _HOST_DRIVERS_H_ */
