/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _NOTEBOOK_SEQUENCE_H_
#define _NOTEBOOK_SEQUENCE_H_

#include <linux/ktime.h>

#include "../../notebook_delays.h"

struct notebook_board;
struct notebook_measure;
struct notebook_pins;
struct notebook_sequence;
struct notebook_sleep;

/**
 * struct notebook_full_delays - all the delays of the full driver's sequence, in us
 * @shared: those that the plain driver has too
 * @vdd_off_delay: from the video's end to VDD off; a change of mode within it needs no
 *	power cycle
 * @stuck_margin: is added on both sides of the video while a backlight pin is stuck on
 */
struct notebook_full_delays {
	struct notebook_delays shared;
	u32 vdd_off_delay;
	u32 stuck_margin;
};

struct notebook_full_delays notebook_full_delays_for(const struct notebook_board *board,
						     struct notebook_wiring wired);
struct notebook_sequence *notebook_sequence_create(const struct notebook_board *board,
						   struct notebook_pins *pins,
						   struct notebook_measure *measure,
						   struct notebook_sleep *sleep);

/* The way up */
void notebook_wait_off_time(struct notebook_sequence *seq);
int notebook_power_on(struct notebook_sequence *seq);
int notebook_wait_ready(struct notebook_sequence *seq);
void notebook_wait_settled(struct notebook_sequence *seq);
void notebook_assume_ready(struct notebook_sequence *seq);
void notebook_video_starts(struct notebook_sequence *seq, unsigned int in_ms, bool seen);
ktime_t notebook_light_due(const struct notebook_sequence *seq);
void notebook_light_on(struct notebook_sequence *seq, unsigned int level);

/* The way down */
void notebook_light_off(struct notebook_sequence *seq, bool video);
void notebook_wait_light_to_video(struct notebook_sequence *seq);
void notebook_release_video(struct notebook_sequence *seq, bool seen);
ktime_t notebook_vdd_off_due(const struct notebook_sequence *seq);
void notebook_power_off(struct notebook_sequence *seq);

/* Edges of VDD that the driver has not made */
void notebook_sequence_begin(struct notebook_sequence *seq);
void notebook_vdd_may_have_risen(struct notebook_sequence *seq);
void notebook_vdd_may_have_fallen(struct notebook_sequence *seq);
void notebook_sequence_resume(struct notebook_sequence *seq);

#endif /* _NOTEBOOK_SEQUENCE_H_ */
