// SPDX-License-Identifier: GPL-2.0-only
/* Checks the edges against the panel's rules. It only watches: the sequence asks it nothing. */

#include <linux/backlight.h>
#include <linux/math64.h>
#include <linux/seq_buf.h>
#include <linux/seq_file.h>

#include "../board/notebook_pwm.h"
#include "notebook_measure.h"
#include "notebook_sleep.h"

#define BY_THE_HOST	NOTEBOOK_NUM_PINS
#define INVISIBLE	(NOTEBOOK_NUM_PINS + 1)
#define NAMES_SIZE	(NOTEBOOK_MAX_RULES * 6 + 1)

/**
 * struct notebook_moment - when an edge came
 * @early: the earliest that it can have come
 * @time: when it probably came
 * @late: the latest that it can have come
 * @seen: the edge has really come; otherwise the three times are only a guess
 */
struct notebook_moment {
	ktime_t early;
	ktime_t time;
	ktime_t late;
	bool seen;
};

/**
 * struct notebook_measure - the last edges, and the verdicts on them
 * @board: the panel and its wiring
 * @sleep: the system's last sleep, which adds to VDD's off time
 * @edges: when each edge last came
 * @length_us: how long each rule last took
 * @verdict: the verdict on that length, or NULL if the rule was not seen
 * @warned: a bit for each rule that has had its one warning
 * @warned_pins: a bit for each supply that has had its one warning
 *
 * The panel's lock protects it.
 */
struct notebook_measure {
	const struct notebook_board *board;
	const struct notebook_sleep *sleep;
	struct notebook_moment edges[NOTEBOOK_NUM_EDGES];
	u64 length_us[NOTEBOOK_MAX_RULES];
	const char *verdict[NOTEBOOK_MAX_RULES];
	unsigned long warned;
	unsigned long warned_pins;
};

/**
 * struct notebook_edge_info - what is known of one kind of edge
 * @name: its name in the status file
 * @pin: the pin that makes it, or BY_THE_HOST, or INVISIBLE
 * @undone_by: the edge that takes its signal back, if it can start a rule
 * @ends_ramp: it ends the ramp that the edge before it in &enum notebook_edge starts
 */
struct notebook_edge_info {
	char name[12];
	u8 pin;
	u8 undone_by;
	bool ends_ramp;
};

static const struct notebook_edge_info notebook_edges[] = {
	[EDGE_VDD_ON] = { "VDD-on", PIN_VDD, EDGE_VDD_OFF },
	[EDGE_VDD_GOOD] = { "VDD-good", PIN_VDD, .ends_ramp = true },
	[EDGE_BLACK_VIDEO] = { "black-video", INVISIBLE },
	[EDGE_HPD] = { "HPD", BY_THE_HOST },
	[EDGE_LINK_TRAINING] = { "training", INVISIBLE },
	[EDGE_LINK_IDLE] = { "link-idle", INVISIBLE },
	[EDGE_VIDEO_ON] = { "video-on", BY_THE_HOST, EDGE_VIDEO_OFF },
	[EDGE_PICTURE] = { "picture", INVISIBLE },
	[EDGE_VLED_ON] = { "VLED-on", PIN_VLED, EDGE_VLED_OFF },
	[EDGE_VLED_GOOD] = { "VLED-good", PIN_VLED, .ends_ramp = true },
	[EDGE_PWM_ON] = { "PWM-on", PIN_PWM, EDGE_PWM_OFF },
	[EDGE_LED_EN_ON] = { "LED_EN-on", PIN_LED_EN, EDGE_LED_EN_OFF },
	[EDGE_LED_EN_OFF] = { "LED_EN-off", PIN_LED_EN, EDGE_LED_EN_ON },
	[EDGE_PWM_OFF] = { "PWM-off", PIN_PWM, EDGE_PWM_ON },
	[EDGE_VLED_OFF] = { "VLED-off", PIN_VLED, EDGE_VLED_ON },
	[EDGE_VLED_DOWN] = { "VLED-down", PIN_VLED, .ends_ramp = true },
	[EDGE_VIDEO_OFF] = { "video-off", BY_THE_HOST, EDGE_VIDEO_ON },
	[EDGE_VDD_OFF] = { "VDD-off", PIN_VDD, EDGE_VDD_ON },
	[EDGE_VDD_DOWN] = { "VDD-down", PIN_VDD, .ends_ramp = true },
};

struct notebook_measure *notebook_measure_create(const struct notebook_board *board,
						 const struct notebook_sleep *sleep)
{
	struct notebook_measure *m = devm_kzalloc(board->dev, sizeof(*m), GFP_KERNEL);

	if (m) {
		m->board = board;
		m->sleep = sleep;
	}

	return m;
}

/*
 * The driver cannot see a ramp end, so it counts such a rule from the switch.
 * The ramp's 10 ms then add to the min that the driver keeps. HPD is the panel's
 * own edge, so there they add to the max that the panel is given.
 */
static struct notebook_rule notebook_measure_at_pins(struct notebook_rule rule)
{
	if (!notebook_edges[rule.from].ends_ramp)
		return rule;

	rule.from--;
	if (rule.to == EDGE_HPD)
		rule.max_us += NOTEBOOK_RAMP_US;
	else
		rule.min_us += NOTEBOOK_RAMP_US;

	return rule;
}

/* Returns the verdict on rule @i, which is "ok" only if no time between the bounds breaks it. */
static const char *notebook_measure_rule(struct notebook_measure *m, unsigned int i,
					 const struct notebook_moment *end)
{
	struct notebook_rule rule = notebook_measure_at_pins(m->board->desc->rules[i]);
	struct notebook_moment start = m->edges[rule.from];
	s64 max_us = rule.max_us == NOTEBOOK_NO_MAX ? S64_MAX : rule.max_us;
	s64 shortest, longest, slept = 0;

	if (rule.from == EDGE_VDD_OFF)
		slept = notebook_sleep_since(m->sleep, start.time);
	m->length_us[i] = ktime_us_delta(end->time + slept, start.time);
	shortest = ktime_us_delta(end->early + slept, start.late);
	longest = ktime_us_delta(end->late + slept, start.early);

	if (shortest > max_us && !__test_and_set_bit(i, &m->warned))
		dev_warn(m->board->dev, "%s (%s to %s) took %llu ms, the limit is %u ms\n",
			 rule.name, notebook_edges[rule.from].name, notebook_edges[rule.to].name,
			 DIV_ROUND_UP_ULL(m->length_us[i], 1000), rule.max_us / 1000);

	if (longest < rule.min_us || shortest > max_us)
		return "BROKEN";

	return shortest >= rule.min_us && longest <= max_us ? "ok" : "unsure";
}

static bool notebook_measure_is_switched(const struct notebook_board *board, unsigned int pin)
{
	if (pin == PIN_VDD)
		return notebook_switches_vdd(board);

	return pin == BY_THE_HOST || notebook_switches(board, pin);
}

/* Tells whether a rule has a max between VDD and the video, which a VDD that stays on breaks. */
static bool notebook_measure_needs_vdd_off(const struct notebook_rule *rule)
{
	return rule->max_us != NOTEBOOK_NO_MAX &&
	       ((rule->from == EDGE_VDD_GOOD && rule->to == EDGE_VIDEO_ON) ||
		(rule->from == EDGE_VIDEO_OFF && rule->to == EDGE_VDD_OFF));
}

/* Returns why a rule cannot be measured on this board, or NULL if it can. */
static const char *notebook_measure_why_not(const struct notebook_board *board,
					    const struct notebook_rule *rule)
{
	unsigned int from = notebook_edges[rule->from].pin, to = notebook_edges[rule->to].pin;

	if (notebook_edges[rule->to].ends_ramp)
		return "the board's ramp";
	if (from == INVISIBLE || to == INVISIBLE)
		return "not visible here";
	if ((board->host.needs.standby || board->stray_input) &&
	    notebook_measure_needs_vdd_off(rule))
		return "max lost, VDD stays on";
	if (!notebook_measure_is_switched(board, from) || !notebook_measure_is_switched(board, to))
		return "not switched here";
	if ((from == PIN_VLED || to == PIN_VLED) &&
	    notebook_supply_is_shared(&board->supplies[PIN_VLED]))
		return "not seen, VLED is shared";
	if ((from == PIN_VDD || to == PIN_VDD) && !notebook_switches(board, PIN_ENABLE) &&
	    notebook_supply_is_shared(&board->supplies[PIN_VDD]))
		return "not seen, VDD is shared";

	return NULL;
}

/* Tells whether @edge was still to come at @time. A signal is off until its first edge. */
static bool notebook_measure_was_due(const struct notebook_measure *m, enum notebook_edge edge,
				     ktime_t time)
{
	ktime_t opposite = m->edges[notebook_edges[edge].undone_by].time;

	return m->edges[edge].time <= opposite && opposite <= time &&
	       (opposite || edge < EDGE_LED_EN_OFF);
}

/*
 * Tells whether rule @i has passed its max by @now, though the edge that ends it
 * has yet to come. A rule is open until then, or until its first edge is undone.
 */
static bool notebook_measure_is_overdue(const struct notebook_measure *m, unsigned int i,
					ktime_t now)
{
	struct notebook_rule rule = notebook_measure_at_pins(m->board->desc->rules[i]);
	const struct notebook_moment *start = &m->edges[rule.from];

	/* A panel that misses its HPD has an error of its own. */
	if (rule.max_us == NOTEBOOK_NO_MAX || rule.to == EDGE_HPD || !start->seen ||
	    notebook_measure_why_not(m->board, &m->board->desc->rules[i]))
		return false;

	return notebook_measure_was_due(m, rule.to, start->time) &&
	       start->time > m->edges[notebook_edges[rule.from].undone_by].time &&
	       ktime_us_delta(now, start->late) > rule.max_us;
}

/* Measures the rules that @edge ends, and those that it leaves unfinished beyond their max. */
static void notebook_measure_moment(struct notebook_measure *m, enum notebook_edge edge,
				    const struct notebook_moment *at)
{
	for (unsigned int i = 0; i < m->board->desc->num_rules; i++) {
		struct notebook_rule rule = notebook_measure_at_pins(m->board->desc->rules[i]);
		bool ends = rule.to == edge && m->edges[rule.from].time >= m->edges[edge].time;

		if (notebook_measure_why_not(m->board, &m->board->desc->rules[i]))
			continue;

		if (ends && at->seen && m->edges[rule.from].seen)
			m->verdict[i] = notebook_measure_rule(m, i, at);
		else if (notebook_edges[rule.from].undone_by == edge && at->seen &&
			 notebook_measure_is_overdue(m, i, at->early))
			m->verdict[i] = notebook_measure_rule(m, i, at);
		else if (ends || (rule.from == edge && !at->seen))
			m->verdict[i] = NULL;
	}

	m->edges[edge] = *at;
}

/*
 * Reports an edge that no pin of the driver's has made. Unless it is @seen, its rules
 * read "not seen".
 */
void notebook_measure_edge(struct notebook_measure *m, enum notebook_edge edge, ktime_t time,
			   bool seen)
{
	notebook_measure_moment(m, edge, &(struct notebook_moment){ time, time, time, seen });
}

/* Narrows or widens the time of a call to when the pin has moved. */
static void notebook_measure_adjust(const struct notebook_board *board, enum notebook_pin pin,
				    bool on, struct notebook_moment *at)
{
	const struct notebook_supply *supply = &board->supplies[pin];

	if (pin == PIN_PWM) {
		struct notebook_wiring wired = notebook_board_wiring(board);

		at->early = ktime_sub_us(at->early, on ? 0 : wired.pwm_off_lag);
		at->late = ktime_add_us(at->late, on ? wired.pwm_on_lag : wired.pwm_off_lag);
	}
	if (!on)
		return;

	/*
	 * The edge was startup_us before the call's end. notebook_pins.c has gone back by
	 * 10 ms of that at most, so go back by the rest.
	 */
	if (supply->startup_us > NOTEBOOK_RAMP_US) {
		at->time = ktime_sub_us(at->time, supply->startup_us - NOTEBOOK_RAMP_US);
		at->late = max(at->early, at->time);
	}
	/* If the enable pin is for something else, VDD has come earlier, with its supply. */
	if (pin == PIN_ENABLE)
		at->early = ktime_sub_us(at->early, board->supplies[PIN_VDD].startup_us);
	/*
	 * The regulator core sleeps for off-on-delay-us before it switches, so the edge
	 * is near the call's end. Its sleep for the start-up may be a quarter too long.
	 */
	if (supply->off_on_delay_us && supply->startup_us <= NOTEBOOK_RAMP_US)
		at->early = max(at->early, ktime_sub_us(at->late, supply->startup_us / 4));
	/* A backlight node starts its PWM when the call starts, however long the call takes. */
	if (pin == PIN_LED_EN && board->bl_node.device)
		at->time = at->early;
}

/* Several rules may have one name, and they stand together. */
static void notebook_measure_add_name(struct seq_buf *names, const char **last, const char *name)
{
	if (strcmp(*last, name))
		seq_buf_printf(names, " %s", name);
	*last = name;
}

/* Warns once that the driver cannot switch a supply when it wants to. */
void notebook_measure_warn_untimed(struct notebook_measure *m, enum notebook_pin pin,
				   const char *why)
{
	DECLARE_SEQ_BUF(names, NAMES_SIZE);
	const char *last = "";

	for (unsigned int i = 0; i < m->board->desc->num_rules; i++) {
		const struct notebook_rule *rule = &m->board->desc->rules[i];

		if (notebook_edges[rule->to].ends_ramp)
			continue;
		if (notebook_edges[rule->from].pin == pin || notebook_edges[rule->to].pin == pin)
			notebook_measure_add_name(&names, &last, rule->name);
	}

	if (!__test_and_set_bit(pin, &m->warned_pins))
		dev_warn(m->board->dev, "%s: %s, so the driver cannot time%s; give the panel a switch of its own\n",
			 m->board->supplies[pin].label, why, seq_buf_str(&names));
}

void notebook_measure_warn_vdd_stays_on(struct notebook_measure *m,
					const struct notebook_stray_input *why)
{
	const struct notebook_desc *desc = m->board->desc;
	DECLARE_SEQ_BUF(names, NAMES_SIZE);

	for (unsigned int i = 0; i < desc->num_rules; i++)
		if (notebook_measure_needs_vdd_off(&desc->rules[i]))
			seq_buf_printf(&names, " %s", desc->rules[i].name);

	dev_warn(m->board->dev, "%s, so VDD stays on, which costs the max of%s; %s\n", why->cause,
		 seq_buf_str(&names), why->mend);
}

/* Warns once of all the maxima that count from a slow rail, in place of once for each. */
static void notebook_measure_warn_slow(struct notebook_measure *m, enum notebook_edge edge,
				       ktime_t began)
{
	const struct notebook_supply *supply = &m->board->supplies[notebook_edges[edge].pin];
	u32 took_us = ktime_us_delta(ktime_get(), began);
	DECLARE_SEQ_BUF(names, NAMES_SIZE);
	const char *last = "";

	/* A call may oversleep, so a rail that declares no long delay gets twice the time. */
	if (supply->startup_us <= NOTEBOOK_RAMP_US && took_us <= 2 * NOTEBOOK_RAMP_US)
		return;

	for (unsigned int i = 0; i < m->board->desc->num_rules; i++) {
		struct notebook_rule rule = notebook_measure_at_pins(m->board->desc->rules[i]);

		if (rule.from == edge && rule.max_us != NOTEBOOK_NO_MAX &&
		    !__test_and_set_bit(i, &m->warned))
			notebook_measure_add_name(&names, &last, m->board->desc->rules[i].name);
	}

	if (seq_buf_used(&names))
		dev_warn(m->board->dev, "%s is slow to start: %u ms may break%s; use a fast switch, and set its startup-delay-us or regulator-enable-ramp-delay to 10000 or less\n",
			 supply->label, took_us / 1000, seq_buf_str(&names));
}

/* Tells whether a pin at the panel moves when the driver switches it. */
static bool notebook_measure_follows_calls(const struct notebook_board *board,
					   enum notebook_pin pin)
{
	/*
	 * A backlight node at brightness 0 stays off, one without a GPIO has no LED_EN,
	 * and one that is shared may have been switched by the other panel.
	 */
	if (pin == PIN_LED_EN && board->bl_node.device)
		return board->bl_node.device->props.brightness && !board->bl_node.lacks_enable &&
		       !board->bl_node.shared;
	if (pin == PIN_PWM)
		return !notebook_pwm_get_traits(board->pwm).never_low;

	return !notebook_supply_is_shared(&board->supplies[pin]);
}

/**
 * notebook_measure_pin() - report that a pin has just been switched
 * @m: the measurements
 * @pin: the pin
 * @on: it was switched on
 * @called: when the write began
 * @switched_at: when the sequence takes the pin to have moved
 * @seen: the write has worked, and has changed the pin from a known state
 */
void notebook_measure_pin(struct notebook_measure *m, enum notebook_pin pin, bool on,
			  ktime_t called, ktime_t switched_at, bool seen)
{
	static const u8 edges[][2] = {
		[PIN_VDD] = { EDGE_VDD_OFF, EDGE_VDD_ON },
		[PIN_ENABLE] = { EDGE_VDD_OFF, EDGE_VDD_ON },
		[PIN_VLED] = { EDGE_VLED_OFF, EDGE_VLED_ON },
		[PIN_PWM] = { EDGE_PWM_OFF, EDGE_PWM_ON },
		[PIN_LED_EN] = { EDGE_LED_EN_OFF, EDGE_LED_EN_ON },
	};
	struct notebook_moment at = { called, switched_at, switched_at };
	const struct notebook_board *board = m->board;

	/* The enable pin goes on after the supply and off before it, so it makes VDD's edges. */
	if (pin == PIN_SELF_TEST || (pin == PIN_VDD && notebook_switches(board, PIN_ENABLE)))
		return;

	at.seen = seen && notebook_measure_follows_calls(board, pin);
	notebook_measure_adjust(board, pin, on, &at);

	if (notebook_supply_is_shared(&board->supplies[pin]))
		notebook_measure_warn_untimed(m, pin, "the rail is shared or held on");
	if (pin <= PIN_VLED && on && at.seen)
		notebook_measure_warn_slow(m, edges[pin][on], at.early);

	notebook_measure_moment(m, edges[pin][on], &at);
}

static void notebook_measure_show_limits(struct seq_file *s, const struct notebook_rule *rule)
{
	char max[16] = "+";

	if (rule->max_us != NOTEBOOK_NO_MAX)
		snprintf(max, sizeof(max), rule->max_us % 1000 ? "-%u.%u" : "-%u",
			 rule->max_us / 1000, rule->max_us % 1000 / 100);

	if (rule->min_us % 1000)
		seq_printf(s, " %u.%u%-5s", rule->min_us / 1000, rule->min_us % 1000 / 100, max);
	else
		seq_printf(s, " %3u%-5s", rule->min_us / 1000, max);
}

void notebook_measure_show(const struct notebook_measure *m, struct seq_file *s)
{
	ktime_t now = ktime_get();

	seq_puts(s, "\nTimes are in ms. The video's edges are taken from the host's calls.\n"
		    "\"At pins\" and \"measured\" are between switch commands, ramps included.\n"
		    "Grade of min, max and edges: Datasheet, Related document, Inferred, deviceTree.\n\n"
		    "rule  from       to           limit   grade at pins   measured verdict\n");

	for (unsigned int i = 0; i < m->board->desc->num_rules; i++) {
		const struct notebook_rule *rule = &m->board->desc->rules[i];
		struct notebook_rule pins = notebook_measure_at_pins(*rule);
		const char *why_not = notebook_measure_why_not(m->board, rule);
		const char *verdict = m->verdict[i];
		u64 length = m->length_us[i];
		u32 us;

		if (notebook_measure_is_overdue(m, i, now)) {
			verdict = "BROKEN";
			length = ktime_us_delta(now, m->edges[pins.from].time);
		}
		us = do_div(length, USEC_PER_MSEC);

		seq_printf(s, "%-5s %-10s %-11s", rule->name, notebook_edges[rule->from].name,
			   notebook_edges[rule->to].name);
		notebook_measure_show_limits(s, rule);
		seq_printf(s, " %-5s", rule->grades);
		if (why_not) {
			seq_printf(s, " %s\n", why_not);
			continue;
		}

		notebook_measure_show_limits(s, &pins);
		if (verdict)
			seq_printf(s, " %5llu.%03u %s\n", length, us, verdict);
		else
			seq_puts(s, "         - not seen\n");
	}
}
