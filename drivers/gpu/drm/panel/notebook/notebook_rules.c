// SPDX-License-Identifier: GPL-2.0-only
/* Turns a panel's rules into deadlines. Nothing here sleeps or touches a pin. */

#include "notebook.h"

#define RAMP_ENDS	(BIT(EDGE_VDD_GOOD) | BIT(EDGE_VDD_DOWN) | \
			 BIT(EDGE_VLED_GOOD) | BIT(EDGE_VLED_DOWN))
#define INVISIBLE_EDGES	(BIT(EDGE_BLACK_VIDEO) | BIT(EDGE_LINK_TRAINING) | \
			 BIT(EDGE_LINK_IDLE) | BIT(EDGE_PICTURE))

/* Each edge's pins, and the switch commands from which the sequence can time it. */
static const struct {
	char name[12];
	u8 pins;
	u32 follows;
} notebook_edges[] = {
	[EDGE_VDD_ON] = { "VDD-on", NOTEBOOK_POWER_PINS, BIT(EDGE_VDD_OFF) },
	[EDGE_VDD_GOOD] = { "VDD-good", NOTEBOOK_POWER_PINS },
	[EDGE_BLACK_VIDEO] = { "black-video" },
	[EDGE_HPD] = { "HPD", 0, BIT(EDGE_VDD_ON) },
	[EDGE_LINK_TRAINING] = { "training" },
	[EDGE_LINK_IDLE] = { "link-idle" },
	[EDGE_VIDEO_ON] = { "video-on", 0, BIT(EDGE_VDD_ON) },
	[EDGE_PICTURE] = { "picture" },
	[EDGE_VLED_ON] = { "VLED-on", BIT(PIN_VLED), BIT(EDGE_VIDEO_ON) },
	[EDGE_VLED_GOOD] = { "VLED-good", BIT(PIN_VLED) },
	[EDGE_PWM_ON] = { "PWM-on", BIT(PIN_PWM), BIT(EDGE_VIDEO_ON) | BIT(EDGE_VLED_ON) },
	[EDGE_LED_EN_ON] = { "LED_EN-on", BIT(PIN_LED_EN),
			     BIT(EDGE_VIDEO_ON) | BIT(EDGE_VLED_ON) | BIT(EDGE_PWM_ON) },
	[EDGE_LED_EN_OFF] = { "LED_EN-off", BIT(PIN_LED_EN) },
	[EDGE_PWM_OFF] = { "PWM-off", BIT(PIN_PWM), BIT(EDGE_LED_EN_OFF) },
	[EDGE_VLED_OFF] = { "VLED-off", BIT(PIN_VLED), BIT(EDGE_LED_EN_OFF) | BIT(EDGE_PWM_OFF) },
	[EDGE_VLED_DOWN] = { "VLED-down", BIT(PIN_VLED) },
	[EDGE_VIDEO_OFF] = { "video-off", 0,
			     BIT(EDGE_LED_EN_OFF) | BIT(EDGE_PWM_OFF) | BIT(EDGE_VLED_OFF) },
	[EDGE_VDD_OFF] = { "VDD-off", NOTEBOOK_POWER_PINS, BIT(EDGE_VIDEO_OFF) },
	[EDGE_VDD_DOWN] = { "VDD-down", NOTEBOOK_POWER_PINS },
};

const char *notebook_edge_name(enum notebook_edge edge)
{
	return notebook_edges[edge].name;
}

static bool notebook_edge_is_switched(enum notebook_edge edge, unsigned long wired)
{
	return !notebook_edges[edge].pins || notebook_edges[edge].pins & wired;
}

/* The command that starts the ramp which ends at @edge, or @edge if it is no such end. */
static enum notebook_edge notebook_edge_command(enum notebook_edge edge)
{
	switch (edge) {
	case EDGE_VDD_GOOD:
		return EDGE_VDD_ON;
	case EDGE_VDD_DOWN:
		return EDGE_VDD_OFF;
	case EDGE_VLED_GOOD:
		return EDGE_VLED_ON;
	case EDGE_VLED_DOWN:
		return EDGE_VLED_OFF;
	default:
		return edge;
	}
}

/* A hard-wired backlight signal passes its rules on to the last one that is switched. */
static enum notebook_edge notebook_edge_on_board(enum notebook_edge edge, unsigned long wired)
{
	bool rising = BIT(edge) & (BIT(EDGE_VLED_ON) | BIT(EDGE_VLED_GOOD) | BIT(EDGE_PWM_ON) |
				   BIT(EDGE_LED_EN_ON));

	if (!(notebook_edges[edge].pins & NOTEBOOK_LIGHT_PINS & ~wired))
		return edge;

	switch (notebook_last_light_pin(wired)) {
	case PIN_LED_EN:
		return rising ? EDGE_LED_EN_ON : EDGE_LED_EN_OFF;
	case PIN_PWM:
		return rising ? EDGE_PWM_ON : EDGE_PWM_OFF;
	default:
		return rising ? EDGE_VLED_ON : EDGE_VLED_DOWN;
	}
}

static struct notebook_interval notebook_interval(const struct notebook_rule *rule,
						  unsigned long wired)
{
	enum notebook_edge from = notebook_edge_on_board(rule->from, wired);
	struct notebook_interval interval = {
		.from = notebook_edge_command(from),
		.to = notebook_edge_on_board(rule->to, wired),
		.min_us = rule->min_us,
		.max_us = rule->max_us,
		.measured_us = -1,
	};

	if (BIT(rule->to) & RAMP_ENDS)
		interval.kind = INTERVAL_RAMP;
	else if ((BIT(rule->from) | BIT(rule->to)) & INVISIBLE_EDGES)
		interval.kind = INTERVAL_INVISIBLE;
	else if (!notebook_edge_is_switched(rule->from, wired) ||
		 !notebook_edge_is_switched(rule->to, wired))
		interval.kind = INTERVAL_NOT_SWITCHED;

	interval.waited_for = interval.kind != INTERVAL_RAMP &&
			      notebook_edges[interval.to].follows & BIT(interval.from);

	/* Add the ramp to the max for HPD, and to the min for the edges that we make. */
	if (BIT(from) & RAMP_ENDS && interval.to == EDGE_HPD && rule->max_us != NOTEBOOK_NO_MAX)
		interval.max_us += NOTEBOOK_RAMP_US;
	else if (BIT(from) & RAMP_ENDS)
		interval.min_us += NOTEBOOK_RAMP_US;

	return interval;
}

/* Run one power cycle on paper, with every signal wired. Returns a rule that it breaks. */
static const struct notebook_rule *notebook_rules_validate(struct notebook_rules *rules)
{
	static const u8 cycle[] = {
		EDGE_VDD_ON, EDGE_VIDEO_ON, EDGE_VLED_ON, EDGE_PWM_ON, EDGE_LED_EN_ON,
		EDGE_LED_EN_OFF, EDGE_PWM_OFF, EDGE_VLED_OFF, EDGE_VIDEO_OFF, EDGE_VDD_OFF,
	};
	ktime_t now = 1;

	for (unsigned int i = 0; i < ARRAY_SIZE(cycle); i++) {
		now = max(now, notebook_rules_due(rules, cycle[i]));
		rules->last[cycle[i]].time = now;
	}

	for (unsigned int i = 0; i < rules->desc->num_rules; i++) {
		const struct notebook_interval *interval = &rules->intervals[i];
		const struct notebook_rule *rule = &rules->desc->rules[i];
		s64 us = ktime_us_delta(rules->last[interval->to].time,
					rules->last[interval->from].time);

		if (interval->kind == INTERVAL_MEASURED &&
		    (!interval->waited_for || us > interval->max_us))
			return rule;
		/* Only the panel and the host time these. */
		if ((interval->kind == INTERVAL_INVISIBLE || rule->to == EDGE_HPD) && rule->min_us)
			return rule;
	}

	return NULL;
}

static void notebook_rules_build(struct notebook_rules *rules, unsigned long wired)
{
	memset(rules->last, 0, sizeof(rules->last));
	for (unsigned int i = 0; i < rules->desc->num_rules; i++)
		rules->intervals[i] = notebook_interval(&rules->desc->rules[i], wired);
}

/* Refuses a table that the sequence cannot keep. @wired is as in struct notebook_pins. */
int notebook_rules_init(struct notebook_rules *rules, struct device *dev,
			const struct notebook_desc *desc, unsigned long wired)
{
	const struct notebook_rule *broken;

	if (desc->num_rules > NOTEBOOK_MAX_RULES)
		return dev_err_probe(dev, -EINVAL, "the %s has %u rules, allowed is at most %u\n",
				     desc->name, desc->num_rules, NOTEBOOK_MAX_RULES);

	rules->dev = dev;
	rules->desc = desc;
	notebook_rules_build(rules, NOTEBOOK_POWER_PINS | NOTEBOOK_LIGHT_PINS);
	broken = notebook_rules_validate(rules);
	if (broken)
		return dev_err_probe(dev, -EINVAL,
				     "the sequence cannot keep the %s's %s (%s to %s)\n",
				     desc->name, broken->name, notebook_edge_name(broken->from),
				     notebook_edge_name(broken->to));

	if (desc->connector_type == DRM_MODE_CONNECTOR_eDP &&
	    notebook_rules_limits(rules, EDGE_VDD_ON, EDGE_HPD).max == NOTEBOOK_NO_MAX)
		return dev_err_probe(dev, -EINVAL, "the %s has no max from VDD to HPD\n",
				     desc->name);

	notebook_rules_build(rules, wired);

	return 0;
}

/* Measures the intervals that @event ends. An edge's time never moves back. */
void notebook_rules_record(struct notebook_rules *rules, enum notebook_edge edge,
			   struct notebook_event event)
{
	if (event.time <= rules->last[edge].time)
		return;

	for (unsigned int i = 0; i < rules->desc->num_rules; i++) {
		struct notebook_interval *interval = &rules->intervals[i];
		const struct notebook_event *start = &rules->last[interval->from];

		if (interval->to != edge || interval->kind != INTERVAL_MEASURED ||
		    start->time < rules->last[edge].time)
			continue;

		interval->measured_us = start->observed && event.observed ?
					ktime_us_delta(event.time, start->time) : -1;
		if (interval->max_us == NOTEBOOK_NO_MAX ||
		    interval->measured_us <= interval->max_us || interval->warned)
			continue;

		interval->warned = true;
		dev_warn(rules->dev, "%s (%s to %s) took %llu ms, the limit is %lu ms\n",
			 rules->desc->rules[i].name, notebook_edge_name(interval->from),
			 notebook_edge_name(edge),
			 DIV_ROUND_UP_ULL(interval->measured_us, USEC_PER_MSEC),
			 interval->max_us / USEC_PER_MSEC);
	}

	rules->last[edge] = event;
}

/* The first moment at which @edge breaks no min. */
ktime_t notebook_rules_earliest(const struct notebook_rules *rules, enum notebook_edge edge)
{
	ktime_t earliest = 0;

	for (unsigned int i = 0; i < rules->desc->num_rules; i++) {
		const struct notebook_interval *interval = &rules->intervals[i];
		ktime_t start = rules->last[interval->from].time;

		if (interval->to == edge && interval->waited_for && start)
			earliest = max(earliest, ktime_add_us(start, interval->min_us));
	}

	return earliest;
}

/* When to make @edge: late enough that waiting for the next edge cannot exceed a max. */
ktime_t notebook_rules_due(const struct notebook_rules *rules, enum notebook_edge edge)
{
	ktime_t due = notebook_rules_earliest(rules, edge);

	for (unsigned int i = 0; i < rules->desc->num_rules; i++) {
		const struct notebook_interval *interval = &rules->intervals[i];
		ktime_t end;

		if (interval->from != edge || !interval->waited_for)
			continue;

		end = interval->max_us == NOTEBOOK_NO_MAX ?
		      notebook_rules_earliest(rules, interval->to) :
		      notebook_rules_due(rules, interval->to);
		due = max(due, ktime_sub_us(end, interval->min_us));
	}

	return due;
}

/* What the panel allows between two switch commands, in microseconds, however it is wired. */
struct notebook_range notebook_rules_limits(const struct notebook_rules *rules,
					    enum notebook_edge from, enum notebook_edge to)
{
	struct notebook_range limits = { 0, NOTEBOOK_NO_MAX };

	for (unsigned int i = 0; i < rules->desc->num_rules; i++) {
		struct notebook_interval interval = notebook_interval(&rules->desc->rules[i], ~0UL);

		if (interval.from == from && interval.to == to) {
			limits.min = max(limits.min, interval.min_us);
			limits.max = min(limits.max, interval.max_us);
		}
	}

	return limits;
}
