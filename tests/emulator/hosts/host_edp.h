/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _HOST_EDP_H_
#define _HOST_EDP_H_

#include "board_display.h"

int host_edp_ask(struct board_edp *edp, u8 request, u32 address, u8 *buffer, size_t size);

#endif /* _HOST_EDP_H_ */
