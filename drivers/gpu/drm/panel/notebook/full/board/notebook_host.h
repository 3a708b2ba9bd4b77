/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _NOTEBOOK_HOST_H_
#define _NOTEBOOK_HOST_H_

#include <linux/ktime.h>
#include <linux/of.h>

/**
 * struct notebook_needs - what the driver has to do for one kind of host
 * @driver: the name of the host's driver, or NULL if the host is not in the table
 * @edp: the needs are those of its eDP output, and not of an LVDS or parallel one
 * @prepare_prev_first: it is a bridge that is slow to power up, so that comes before VDD
 * @vdd_off_delay_ms: its video outlasts unprepare, so VDD stays on for this long
 * @early_bridge: its CRTC starts the video before any call, so notebook_bridge.c raises VDD
 * @standby: it needs VDD before any call and takes no bridge, so VDD stays on without video
 * @late_video_ms: its video starts up to this long after enable
 * @hides_video_off: its video does not stop when disable returns, so that edge is unknown
 * @false_hpd: if it has an interrupt, its wait for HPD returns at once
 * @panel_lvds: it sends LVDS only to a node that is also compatible with "panel-lvds"
 * @encoder: it has no LVDS output of its own
 * @data_mapping: the only JEIDA mapping that it sends rightly, or NULL
 * @parallel_format: it drives its parallel pins in the connector's bus format
 * @reads_bus_width: it prefers its endpoint's bus-width to that format
 */
struct notebook_needs {
	const char *driver;
	bool edp;
	bool prepare_prev_first;
	unsigned int vdd_off_delay_ms;
	bool early_bridge;
	bool standby;
	unsigned int late_video_ms;
	bool hides_video_off;
	bool false_hpd;
	bool panel_lvds;
	bool encoder;
	const char *data_mapping;
	bool parallel_format;
	bool reads_bus_width;
};

/**
 * struct notebook_host - the display controller or bridge that feeds one panel
 * @needs: its entry in the table, less what this board's wiring has made needless
 * @behind_encoder: an LVDS encoder is between it and the panel
 *
 * It is constant after probe.
 */
struct notebook_host {
	struct notebook_needs needs;
	bool behind_encoder;
};

extern const struct of_device_id notebook_hosts[];
extern const struct of_device_id notebook_encoders[];

int notebook_host_get(struct notebook_host *host, struct device *dev, bool edp);
ktime_t notebook_host_vdd_off_time(const struct notebook_host *host, ktime_t usual);
unsigned int notebook_host_late_stop_ms(const struct notebook_host *host);

#endif /* _NOTEBOOK_HOST_H_ */
