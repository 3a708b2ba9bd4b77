// SPDX-License-Identifier: GPL-2.0-only
/*
 * Random boards: late and rounded pulses, slow and held rails, a slow host and
 * a boot clock that jumps. The status is held against what the pins did.
 * Repeat a failure with panel_notebook_test.seed=N.
 */

#include <linux/regulator/consumer.h>

#include "notebook_rig.h"

/* For each panel. */
#define BOARDS	60
#define CYCLES	8

struct board {
	struct rig *rig;
	struct rnd_state random;
	struct regulator *other;	/* a second consumer of a rail */
	bool other_is_on;
	bool may_break;			/* whatever the driver does */
	unsigned int uncounted_sleep_ms;
	unsigned int ok_rows;
};

static bool one_in(struct board *board, u32 count)
{
	return !rig_below(&board->random, count);
}

static void maybe_slow(struct board *board, struct fake_supply *supply)
{
	if (!one_in(board, 5))
		return;

	supply->desc.enable_time = rig_below(&board->random, 80 * USEC_PER_MSEC);
	if (one_in(board, 2))
		notebook_rig_set(board->rig, supply->np, "startup-delay-us",
				 supply->desc.enable_time);
	board->may_break = true;
}

static void choose_the_pwm(struct board *board)
{
	struct rig *rig = board->rig;
	u32 shortest = NSEC_PER_SEC / rig->sheet->pwm_hz.max + 1;
	u32 longest = NSEC_PER_SEC / rig->sheet->pwm_hz.min;
	u32 period = max(rig_below(&board->random, longest), shortest);
	bool inverted = one_in(board, 2);

	/* The plain driver takes the period as it is given, and a controller's duty as it comes. */
	if (notebook_rig_is_plain && rig->sheet->pins.vled_to_pwm.max)
		period = min(period, 9500000U);
	if (one_in(board, 3) && !notebook_rig_is_plain) {
		rig->fakes.provider = PWM_SL28CPLD;
		period = RIG_PERIOD_NS;
	}

	notebook_rig_set_pwm(rig, period, inverted && notebook_rig_is_plain);
	rig->fakes.pwm_pulses = true;
	rig->fakes.pwm_inverted = inverted;
	if (inverted && !notebook_rig_is_plain)
		notebook_rig_set_cells(rig, rig->panel_np, "pwm-inverted", NULL, 0);
}

static void build(struct kunit *test, struct board *board)
{
	struct wiring wiring = { .hard_wired = rig_below(&board->random, 7) << SIG_VLED };
	bool has_vled = !(wiring.hard_wired & BIT(SIG_VLED));
	struct rig *rig;

	if (notebook_rig_is_plain)
		wiring.hard_wired &= ~BIT(SIG_PWM);

	rig = notebook_rig_create(test, test->param_value, &wiring);
	board->rig = rig;
	board->may_break = false;
	rig->pins->quiet = true;
	maybe_slow(board, &rig->fakes.vdd);
	maybe_slow(board, &rig->fakes.vled);
	if (!(wiring.hard_wired & BIT(SIG_PWM)))
		choose_the_pwm(board);
	notebook_rig_probe(rig);

	board->other = NULL;
	if (one_in(board, 4)) {
		board->other = regulator_get(rig->dev,
					     has_vled && one_in(board, 2) ? "vled" : "power");
		KUNIT_ASSERT_NOT_ERR_OR_NULL(test, board->other);
		board->may_break = true;
	}
}

static void switch_the_other(struct board *board, bool on)
{
	if (board->other && on != board->other_is_on) {
		KUNIT_EXPECT_EQ(board->rig->test, on ? regulator_enable(board->other) :
						       regulator_disable(board->other), 0);
		board->other_is_on = on;
	}
}

/* The rest of the system, between two calls of the host. */
static void meanwhile(struct board *board)
{
	if (one_in(board, 6))
		switch_the_other(board, !board->other_is_on);
	if (board->uncounted_sleep_ms && one_in(board, 3)) {
		/* An RTC may overstate the sleep by almost 3 s. */
		notebook_rig_resume_rtc(board->uncounted_sleep_ms +
					rig_below(&board->random, 3000));
		board->uncounted_sleep_ms = 0;
	}
	if (one_in(board, 60)) {
		rig_wait(rig_below(&board->random, 80));
		board->may_break = true;
	}
	notebook_fakes_pause(rig_below(&board->random, 10 * USEC_PER_MSEC));
}

/* An edge's name in the status, such as "VLED-good". Returns false for one that has no pin. */
static bool find_edge(const char *name, enum fake_signal *signal, bool *high)
{
	*high = strstr(name, "-on") || strstr(name, "-good");
	for (*signal = SIG_VLED; *signal <= SIG_VIDEO; ++*signal)
		if (strstarts(name, notebook_checker_signal_name(*signal)))
			return true;

	*signal = SIG_POWER;

	return strstarts(name, "VDD");
}

static struct span find_limits(const struct datasheet_pins *pins, enum fake_signal from,
			       enum fake_signal to, bool high)
{
	switch (to) {
	case SIG_POWER:
		return high ? (struct span){ pins->off_time } : pins->video_to_vdd;
	case SIG_VIDEO:
		return high ? pins->vdd_to_video :
			      (struct span){ pins->light_to_video + (from == SIG_VLED) * RAMP_MS };
	case SIG_PWM:
		return high ? pins->vled_to_pwm : pins->led_en_to_pwm;
	default:
		if (from == SIG_VIDEO)
			return (struct span){ pins->video_to_light };

		return high ? pins->pwm_to_led_en : pins->pwm_to_vled;
	}
}

static void expect_a_true_status(struct board *board)
{
	struct rig *rig = board->rig;
	char *status, *rest, *row;

	if (notebook_rig_is_plain)
		return;

	status = (char *)notebook_rig_read(rig, "status");
	rest = status;
	notebook_checker_catch_up(rig->pins);
	notebook_rig_expect_known_state(rig);
	while ((row = strsep(&rest, "\n"))) {
		char from_name[12], to_name[12], limit[12];
		enum fake_signal from, to;
		bool from_high, to_high;
		struct span ms;
		s64 us;

		if (!strstr(row, " ok") ||
		    sscanf(row, "%*s %11s %11s %11s", from_name, to_name, limit) != 3 ||
		    !find_edge(from_name, &from, &from_high) || !find_edge(to_name, &to, &to_high))
			continue;

		ms = find_limits(&rig->sheet->pins, from, to, to_high);
		us = rig->pins->gap_us[to][to_high][from][from_high];
		board->ok_rows++;
		if (us < ms.min * 1000LL || (strchr(limit, '-') && us > ms.max * 1000LL))
			KUNIT_FAIL(rig->test, "%lld us at the pins, but: %s", us, row);
	}
	kunit_kfree(rig->test, status);
}

static void expect_the_min_duty(struct rig *rig)
{
	const struct pwm_state *pwm = &rig->fakes.pwm;
	bool by_duty = rig->fakes.pwm_inverted && pwm->polarity == PWM_POLARITY_NORMAL;
	u64 high = by_duty ? pwm->period - pwm->duty_cycle : pwm->duty_cycle;
	unsigned int percent = pwm->period > NSEC_PER_MSEC ? rig->sheet->min_duty_below_1khz :
							     rig->sheet->min_duty;

	if (rig->fakes.pwm_pulses)
		KUNIT_EXPECT_GE(rig->test, high * 100, pwm->period * percent);
}

static void cycle(struct board *board)
{
	struct rig *rig = board->rig;

	notebook_rig_set_level(rig, one_in(board, 2) ? 1 : rig->backlight->props.max_brightness);
	KUNIT_EXPECT_EQ(rig->test, notebook_rig_prepare(rig), 0);
	meanwhile(board);
	KUNIT_EXPECT_EQ(rig->test, notebook_rig_enable(rig), 0);
	meanwhile(board);
	rig_wait_for_light(rig);
	meanwhile(board);
	KUNIT_EXPECT_TRUE(rig->test, rig_is_high(rig, SIG_LIGHT));
	expect_the_min_duty(rig);
	expect_a_true_status(board);

	notebook_rig_disable(rig);
	meanwhile(board);
	notebook_rig_unprepare(rig);
	meanwhile(board);
	expect_a_true_status(board);
	if (one_in(board, 2))
		rig_wait(rig_below(&board->random, 600));
	expect_a_true_status(board);

	/* An inverted PWM goes high when suspend stops it, so such a board must cut its power. */
	if (!board->uncounted_sleep_ms && !rig->fakes.pwm_inverted && one_in(board, 2)) {
		board->uncounted_sleep_ms = 1 + rig_below(&board->random, 1000);
		notebook_rig_suspend(rig);
		notebook_rig_sleep(rig, board->uncounted_sleep_ms);
		notebook_rig_resume(rig);
		meanwhile(board);
	}
}

static void only_the_board_breaks_a_rule_and_no_status_hides_it(struct kunit *test)
{
	unsigned int number, broken_boards = 0;
	struct board board = { };

	prandom_seed_state(&board.random, (u64)notebook_rig_seed << 16 | test->param_index);
	for (number = 0; number < BOARDS && test->status != KUNIT_FAILURE; number++) {
		build(test, &board);
		for (unsigned int i = 0; i < CYCLES; i++)
			cycle(&board);

		KUNIT_EXPECT_TRUE(test, board.may_break || !board.rig->pins->broken);
		broken_boards += !!board.rig->pins->broken;
		switch_the_other(&board, false);
		regulator_put(board.other);
		notebook_rig_destroy(board.rig);
		board.uncounted_sleep_ms = 0;
	}

	/* There was something to hide, and something to claim. */
	KUNIT_EXPECT_GT(test, broken_boards, 0);
	if (!notebook_rig_is_plain)
		KUNIT_EXPECT_GT(test, board.ok_rows, BOARDS * CYCLES);
	if (test->status == KUNIT_FAILURE)
		KUNIT_FAIL(test, "on board %u with panel_notebook_test.seed=%u", number,
			   notebook_rig_seed);
}

/* These look only at the pins, and run against both drivers. */
static struct kunit_case notebook_random_board_pin_cases[] = {
	KUNIT_CASE_PARAM(only_the_board_breaks_a_rule_and_no_status_hides_it, notebook_each_panel),
	{ }
};

static struct kunit_suite suites[] = {
	RIG_FULL_SUITE("random_board_pins", notebook_random_board_pin_cases),
	RIG_PLAIN_SUITE("random_board_pins", notebook_random_board_pin_cases),
};

kunit_test_suites(&suites[0], &suites[1]);
