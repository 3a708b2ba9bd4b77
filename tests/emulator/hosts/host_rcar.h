/* SPDX-License-Identifier: GPL-2.0-only */
/* Included ahead of the R-Car's LVDS driver too, so that the model sees each of its writes. */

#ifndef _HOST_RCAR_H_
#define _HOST_RCAR_H_

#include <linux/io.h>

void host_rcar_write(u32 value, void __iomem *address);

#undef iowrite32
#define iowrite32	host_rcar_write

#endif /* _HOST_RCAR_H_ */
