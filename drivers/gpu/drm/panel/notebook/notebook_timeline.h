/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _NOTEBOOK_TIMELINE_H_
#define _NOTEBOOK_TIMELINE_H_

#include <linux/ktime.h>

#include "notebook_panels.h"

struct device;

/* The time allowed for a rail's ramp, counted from its switch command. */
#define NOTEBOOK_RAMP_US	10000

/* Whether the driver can keep a rule on this board, and if not, why. */
enum notebook_gap_kind {
	GAP_KEPT,
	GAP_RAMP,
	GAP_UNSEEN,
	GAP_HARD_WIRED,
};

/**
 * struct notebook_gap - a rule restated between this board's switch commands
 * @rule: the datasheet's line
 * @kind: the remaining members mean something only for %GAP_KEPT
 * @from: the edge that opens the gap
 * @to: the edge that closes it
 * @least_us: its shortest allowed length, ramps included
 * @most_us: its longest allowed length, or %NOTEBOOK_NO_LIMIT
 * @opened: when @from happened, or 0 once @to has followed
 * @measured_us: its last length, or -1
 * @warned: whether a missed maximum has been reported
 */
struct notebook_gap {
	const struct notebook_rule *rule;
	enum notebook_gap_kind kind;
	enum notebook_edge from;
	enum notebook_edge to;
	u32 least_us;
	u32 most_us;
	ktime_t opened;
	s64 measured_us;
	bool warned;
};

/**
 * struct notebook_timeline - what has happened to a panel, and what may next
 * @dev: the panel, for warnings
 * @gaps: one for each of the panel's rules
 * @num_gaps: the length of @gaps
 *
 * Times are on the boot clock, so that a system sleep counts as off time. The
 * caller serialises all access.
 */
struct notebook_timeline {
	struct device *dev;
	struct notebook_gap *gaps;
	unsigned int num_gaps;
};

int notebook_timeline_init(struct notebook_timeline *timeline, struct device *dev,
			   const struct notebook_desc *desc, unsigned long switched);
void notebook_timeline_note(struct notebook_timeline *timeline, enum notebook_edge edge,
			    ktime_t time);
void notebook_timeline_waive(struct notebook_timeline *timeline, enum notebook_edge edge);
ktime_t notebook_timeline_earliest(const struct notebook_timeline *timeline,
				   enum notebook_edge edge);
ktime_t notebook_timeline_due(const struct notebook_timeline *timeline, enum notebook_edge edge);
ktime_t notebook_timeline_latest(const struct notebook_timeline *timeline,
				 enum notebook_edge edge);
const char *notebook_edge_name(enum notebook_edge edge);

#endif /* _NOTEBOOK_TIMELINE_H_ */
