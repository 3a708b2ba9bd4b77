/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _NOTEBOOK_DATASHEETS_H_
#define _NOTEBOOK_DATASHEETS_H_

#include <kunit/test.h>

#include <drm/drm_edid.h>

/* Inclusive. A @max of 0 means no limit. */
struct span {
	unsigned int min;
	unsigned int max;
};

/* Milliseconds between switch commands, with 10 for each ramp. */
struct datasheet_pins {
	struct span vdd_to_video;
	unsigned int video_to_light;
	struct span vled_to_pwm;
	struct span pwm_to_led_en;
	struct span led_en_to_pwm;
	struct span pwm_to_vled;
	unsigned int light_to_video;
	struct span video_to_vdd;
	unsigned int off_time;
	/* Whether the two waits around the video count to VLED and its ramp, or to LED_EN. */
	bool video_counts_to_vled;
};

/* What the tests expect of a panel. Nothing here is derived from the driver. */
struct datasheet {
	const char *compatible;
	const char *name;
	const char *data_mapping;
	unsigned int bpc;
	bool dual_link;
	bool edp;
	bool bgr;
	bool self_test;
	unsigned int width_mm, height_mm;
	struct span clock_khz, htotal, vtotal, refresh_hz;
	unsigned int max_frame_clocks;
	bool clock_inferred, totals_inferred;
	struct span vdd_mv, vled_mv, pwm_hz;
	unsigned int min_duty, min_duty_below_1khz;
	const char *sequence;
	struct datasheet_pins pins;
	/* The min from video on to light, and from the request to VDD off. */
	unsigned int light_ms, off_ms;
	/* The printed one, or else a stand-in that is made from the transcription's mode. */
	u8 edid[EDID_LENGTH];
};

extern const struct datasheet notebook_datasheets[];
extern const unsigned int notebook_num_datasheets;

/* For the tests that need one panel in particular. */
#define B140XTN06_0	notebook_datasheet("auo,b140xtn06.0")
#define B140XW03	notebook_datasheet("auo,b140xw03")
#define B156XTN03_4	notebook_datasheet("auo,b156xtn03.4")
#define G156HAN02_0	notebook_datasheet("auo,g156han02.0")
#define M140NWR2	notebook_datasheet("ivo,m140nwr2")

const struct datasheet *notebook_datasheet(const char *compatible);
const struct datasheet *notebook_next_panel(const struct datasheet *prev);
const void *notebook_each_panel(struct kunit *test, const void *prev, char *desc);

#endif /* _NOTEBOOK_DATASHEETS_H_ */
