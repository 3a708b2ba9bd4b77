// SPDX-License-Identifier: GPL-2.0-only
/* The panel's end of AUX for the hosts' models. Its link is always trained. */

#include "host_edp.h"

static void host_edp_report_trained(u32 address, u8 *buffer, size_t size)
{
	for (unsigned int i = 0; i < size; i++) {
		if (address + i == DP_LANE0_1_STATUS)
			buffer[i] = DP_CHANNEL_EQ_BITS << 4 | DP_CHANNEL_EQ_BITS;
		if (address + i == DP_LANE_ALIGN_STATUS_UPDATED)
			buffer[i] = DP_INTERLANE_ALIGN_DONE;
	}
}

/* Returns the panel's reply, or a negative error if there is none. */
int host_edp_ask(struct board_edp *edp, u8 request, u32 address, u8 *buffer, size_t size)
{
	struct drm_dp_aux_msg msg = {
		.request = request,
		.address = address,
		.buffer = buffer,
		.size = size,
	};
	ssize_t ret = edp->aux.transfer(&edp->aux, &msg);

	if (ret < 0)
		return ret;

	if (request == DP_AUX_NATIVE_READ)
		host_edp_report_trained(address, buffer, size);

	return msg.reply;
}
