/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _NOTEBOOK_SEQ_H_
#define _NOTEBOOK_SEQ_H_

#include <linux/hrtimer.h>
#include <linux/mutex.h>
#include <linux/workqueue.h>

#include "notebook_pins.h"
#include "notebook_timeline.h"

/* For whom VDD is up. */
enum notebook_user {
	USER_NONE,
	USER_BOOTLOADER,
	USER_HOST,
	USER_AUX,
	USER_SELF_TEST,
};

/**
 * struct notebook_seq - the power sequencer of one panel
 * @lock: protects the members below and the state in @pins and @timeline. It
 *	is held across the waits of power-on and power-off, but not while the
 *	backlight waits to come on.
 * @pins: the board's wiring
 * @timeline: the edges so far
 * @user: for whom VDD is up. The flags in &struct drm_panel will not do, as
 *	the panel bridge goes on after a call has failed.
 * @video: whether the panel has a picture, going by the host's calls
 * @level: the wanted brightness, kept while the panel is off
 * @halted: whether the system is suspending or shutting down
 * @removed: whether the handles in @pins are gone
 * @aux_until: when %USER_AUX lapses
 * @retry_ms: the wait before a failed switch is tried again
 * @timer: queues @work when the next step is due; idle in a steady state
 * @work: makes that step, since a pin may be behind a bus that sleeps
 */
struct notebook_seq {
	struct mutex lock; /* see above */
	struct notebook_pins pins;
	struct notebook_timeline timeline;

	enum notebook_user user;
	bool video;
	unsigned int level;
	bool halted;
	bool removed;

	ktime_t aux_until;
	unsigned int retry_ms;
	struct hrtimer timer;
	struct work_struct work;
};

int notebook_seq_start(struct notebook_seq *seq, const struct notebook_desc *desc);

int notebook_seq_prepare(struct notebook_seq *seq);
int notebook_seq_enable(struct notebook_seq *seq);
void notebook_seq_disable(struct notebook_seq *seq);
void notebook_seq_unprepare(struct notebook_seq *seq);

void notebook_seq_set_level(struct notebook_seq *seq, unsigned int level);
int notebook_seq_wake_aux(struct notebook_seq *seq);
int notebook_seq_self_test(struct notebook_seq *seq, bool on);

void notebook_seq_halt(struct notebook_seq *seq, bool suspend);
void notebook_seq_restart_off_time(struct notebook_seq *seq);
void notebook_seq_resume(struct notebook_seq *seq);

#endif /* _NOTEBOOK_SEQ_H_ */
