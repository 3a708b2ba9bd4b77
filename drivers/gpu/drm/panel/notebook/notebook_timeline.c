// SPDX-License-Identifier: GPL-2.0-only
/*
 * Turns a panel's rules into deadlines. This is arithmetic only: nothing here
 * sleeps or touches a pin.
 */

#include <linux/bits.h>
#include <linux/device.h>
#include <linux/minmax.h>

#include "notebook_timeline.h"

#define RAMP_ENDS	(BIT(EDGE_VDD_GOOD) | BIT(EDGE_VDD_DOWN) | \
			 BIT(EDGE_VLED_GOOD) | BIT(EDGE_VLED_DOWN))
#define UNSEEN_EDGES	(BIT(EDGE_BLACK_VIDEO) | BIT(EDGE_LINK_TRAINING) | \
			 BIT(EDGE_LINK_IDLE) | BIT(EDGE_PICTURE))

const char *notebook_edge_name(enum notebook_edge edge)
{
	static const char names[][12] = {
		[EDGE_VDD_ON] = "VDD-on",
		[EDGE_VDD_GOOD] = "VDD-good",
		[EDGE_BLACK_VIDEO] = "black-video",
		[EDGE_HPD] = "HPD",
		[EDGE_LINK_TRAINING] = "training",
		[EDGE_LINK_IDLE] = "link-idle",
		[EDGE_VIDEO_ON] = "video-on",
		[EDGE_PICTURE] = "picture",
		[EDGE_VLED_ON] = "VLED-on",
		[EDGE_VLED_GOOD] = "VLED-good",
		[EDGE_PWM_ON] = "PWM-on",
		[EDGE_LED_EN_ON] = "LED_EN-on",
		[EDGE_LED_EN_OFF] = "LED_EN-off",
		[EDGE_PWM_OFF] = "PWM-off",
		[EDGE_VLED_OFF] = "VLED-off",
		[EDGE_VLED_DOWN] = "VLED-down",
		[EDGE_VIDEO_OFF] = "video-off",
		[EDGE_VDD_OFF] = "VDD-off",
		[EDGE_VDD_DOWN] = "VDD-down",
	};

	return names[edge];
}

/*
 * The light starts and ends with the last backlight signal that the board can
 * switch, so that one inherits the edges of any that are hard-wired.
 */
static enum notebook_edge notebook_stand_in(enum notebook_edge edge, unsigned long switched)
{
	bool rising = edge <= EDGE_LED_EN_ON;
	enum notebook_edge signal;

	switch (edge) {
	case EDGE_VLED_ON:
	case EDGE_VLED_GOOD:
	case EDGE_VLED_OFF:
	case EDGE_VLED_DOWN:
		signal = EDGE_VLED_ON;
		break;
	case EDGE_PWM_ON:
	case EDGE_PWM_OFF:
		signal = EDGE_PWM_ON;
		break;
	case EDGE_LED_EN_ON:
	case EDGE_LED_EN_OFF:
		signal = EDGE_LED_EN_ON;
		break;
	default:
		return edge;
	}

	if (switched & BIT(signal))
		return edge;
	if (switched & BIT(EDGE_LED_EN_ON))
		return rising ? EDGE_LED_EN_ON : EDGE_LED_EN_OFF;
	if (switched & BIT(EDGE_PWM_ON))
		return rising ? EDGE_PWM_ON : EDGE_PWM_OFF;
	if (switched & BIT(EDGE_VLED_ON))
		return rising ? EDGE_VLED_ON : EDGE_VLED_DOWN;

	return rising ? EDGE_VIDEO_ON : EDGE_VIDEO_OFF;
}

static void notebook_gap_init(struct notebook_gap *gap, const struct notebook_rule *rule,
			      unsigned long switched)
{
	gap->rule = rule;
	gap->from = notebook_stand_in(rule->from, switched);
	gap->to = notebook_stand_in(rule->to, switched);
	gap->least_us = rule->least_us;
	gap->most_us = rule->most_us;
	gap->measured_us = -1;

	if (BIT(rule->to) & RAMP_ENDS)
		gap->kind = GAP_RAMP;
	else if ((BIT(rule->from) | BIT(rule->to)) & UNSEEN_EDGES)
		gap->kind = GAP_UNSEEN;
	else if (rule->from < rule->to && gap->from >= gap->to)
		gap->kind = GAP_HARD_WIRED;
	else
		gap->kind = GAP_KEPT;

	if (!(BIT(gap->from) & RAMP_ENDS))
		return;

	/*
	 * Count from the switch command before the ramp. An edge that we make
	 * must suit a slow ramp and a fast one; HPD, which the panel makes,
	 * may be late by the ramp.
	 */
	gap->from--;
	if (gap->to == EDGE_HPD)
		gap->most_us += NOTEBOOK_RAMP_US;
	else
		gap->least_us += NOTEBOOK_RAMP_US;
}

/**
 * notebook_timeline_init - fit a panel's rules to a board
 * @timeline: the timeline
 * @dev: the panel
 * @desc: its facts
 * @switched: a bit for the rising edge of each backlight signal that the board
 *	can switch
 *
 * Return: 0, or -ENOMEM.
 */
int notebook_timeline_init(struct notebook_timeline *timeline, struct device *dev,
			   const struct notebook_desc *desc, unsigned long switched)
{
	timeline->dev = dev;
	timeline->num_gaps = desc->num_rules;
	timeline->gaps = devm_kcalloc(dev, desc->num_rules, sizeof(*timeline->gaps), GFP_KERNEL);
	if (!timeline->gaps)
		return -ENOMEM;

	for (unsigned int i = 0; i < desc->num_rules; i++)
		notebook_gap_init(&timeline->gaps[i], &desc->rules[i], switched);

	return 0;
}

static void notebook_gap_close(struct notebook_gap *gap, struct device *dev, ktime_t time)
{
	gap->measured_us = ktime_us_delta(time, gap->opened);
	gap->opened = 0;

	if (gap->most_us == NOTEBOOK_NO_LIMIT || gap->measured_us <= gap->most_us || gap->warned)
		return;

	gap->warned = true;
	dev_warn(dev, "%s (%s to %s) took %llu ms, the limit is %lu ms\n", gap->rule->name,
		 notebook_edge_name(gap->from), notebook_edge_name(gap->to),
		 DIV_ROUND_UP_ULL(gap->measured_us, USEC_PER_MSEC), gap->most_us / USEC_PER_MSEC);
}

/* Record that @edge happened at @time. */
void notebook_timeline_note(struct notebook_timeline *timeline, enum notebook_edge edge,
			    ktime_t time)
{
	for (unsigned int i = 0; i < timeline->num_gaps; i++) {
		struct notebook_gap *gap = &timeline->gaps[i];

		if (gap->to == edge && gap->opened)
			notebook_gap_close(gap, timeline->dev, time);
		if (gap->from == edge && gap->kind == GAP_KEPT)
			gap->opened = max(gap->opened, time);
	}
}

/* Drop, unmeasured, whatever holds @edge back. */
void notebook_timeline_waive(struct notebook_timeline *timeline, enum notebook_edge edge)
{
	for (unsigned int i = 0; i < timeline->num_gaps; i++)
		if (timeline->gaps[i].to == edge)
			timeline->gaps[i].opened = 0;
}

/* The first moment at which @edge breaks no minimum. */
ktime_t notebook_timeline_earliest(const struct notebook_timeline *timeline,
				   enum notebook_edge edge)
{
	ktime_t earliest = 0;

	for (unsigned int i = 0; i < timeline->num_gaps; i++) {
		const struct notebook_gap *gap = &timeline->gaps[i];

		if (gap->to == edge && gap->opened)
			earliest = max(earliest, ktime_add_us(gap->opened, gap->least_us));
	}

	return earliest;
}

/*
 * The moment to make @edge: its earliest, unless the edge after it must still
 * wait for something else. That gap may have a maximum, so it is kept short.
 */
ktime_t notebook_timeline_due(const struct notebook_timeline *timeline, enum notebook_edge edge)
{
	ktime_t due = notebook_timeline_earliest(timeline, edge);

	for (unsigned int i = 0; i < timeline->num_gaps; i++) {
		const struct notebook_gap *gap = &timeline->gaps[i];
		ktime_t end;

		if (gap->from != edge || gap->kind != GAP_KEPT)
			continue;

		end = notebook_timeline_earliest(timeline, gap->to);
		due = max(due, ktime_sub_us(end, gap->least_us));
	}

	return due;
}

/* The last moment at which @edge breaks no maximum. */
ktime_t notebook_timeline_latest(const struct notebook_timeline *timeline,
				 enum notebook_edge edge)
{
	ktime_t latest = KTIME_MAX;

	for (unsigned int i = 0; i < timeline->num_gaps; i++) {
		const struct notebook_gap *gap = &timeline->gaps[i];

		if (gap->to == edge && gap->opened && gap->most_us != NOTEBOOK_NO_LIMIT)
			latest = min(latest, ktime_add_us(gap->opened, gap->most_us));
	}

	return latest;
}
