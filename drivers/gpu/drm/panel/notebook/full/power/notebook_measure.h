/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _NOTEBOOK_MEASURE_H_
#define _NOTEBOOK_MEASURE_H_

#include "../board/notebook_board.h"

struct notebook_measure;
struct notebook_sleep;
struct seq_file;

struct notebook_measure *notebook_measure_create(const struct notebook_board *board,
						 const struct notebook_sleep *sleep);
void notebook_measure_edge(struct notebook_measure *m, enum notebook_edge edge, ktime_t time,
			   bool seen);
void notebook_measure_pin(struct notebook_measure *m, enum notebook_pin pin, bool on,
			  ktime_t called, ktime_t switched_at, bool seen);
void notebook_measure_warn_untimed(struct notebook_measure *m, enum notebook_pin pin,
				   const char *why);
void notebook_measure_warn_vdd_stays_on(struct notebook_measure *m,
					const struct notebook_stray_input *why);
void notebook_measure_show(const struct notebook_measure *m, struct seq_file *s);

#endif /* _NOTEBOOK_MEASURE_H_ */
