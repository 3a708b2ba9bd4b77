// SPDX-License-Identifier: GPL-2.0-only
/*
 * Random calls in any order, with faults and a second thread, under the eyes
 * of the checker. Repeat a failure with panel_notebook_test.seed=N.
 */

#include <linux/kthread.h>
#include <linux/moduleparam.h>

#include "notebook_rig.h"

/* For each panel and wiring. */
#define CALLS	1000

unsigned int notebook_rig_seed = 1;
module_param_named(seed, notebook_rig_seed, uint, 0444);

struct dimmer {
	struct rig *rig;
	struct rnd_state random;
};

static void set_random_level(struct rig *rig, struct rnd_state *random)
{
	unsigned int max = rig->backlight->props.max_brightness;

	notebook_rig_set_level(rig, rig_below(random, 5) ? 1 + rig_below(random, max) : 0);
}

static int dimmer_thread(void *data)
{
	struct dimmer *dimmer = data;

	while (!kthread_should_stop()) {
		notebook_fakes_pause(1 + rig_below(&dimmer->random, 400 * USEC_PER_MSEC));
		set_random_level(dimmer->rig, &dimmer->random);
	}

	return 0;
}

/* One signal at a time: with all of them stuck, no driver could put the light out. */
static void inject_fault(struct rig *rig, struct rnd_state *random)
{
	enum fake_signal signal = rig_below(random, NUM_BOARD_SIGNALS);
	unsigned int length = 1 + rig_below(random, 8);

	notebook_fakes_heal(&rig->fakes);
	if (rig->pins->stuck)
		return;

	rig->fakes.failures[signal] = min(length, rig_longest_fault(rig));
	if (rig->sheet->edp && rig->wiring.hpd != HPD_NOT_WIRED)
		rig->fakes.hpd_misses = rig_below(random, 6) / 4;
}

static void random_call(struct rig *rig, struct rnd_state *random)
{
	/* A backlight node's own sysfs files bypass the panel. */
	bool ours = !rig->wiring.backlight_node;
	unsigned int choice = rig_below(random, 100);

	/* The plain driver retries no switch, and needs a host that prepares before it enables. */
	if (notebook_rig_is_plain && choice >= 62 && choice < 67)
		return;

	if (choice < 14 || (choice < 32 && notebook_rig_is_plain && !rig->prepared))
		notebook_rig_prepare(rig);
	else if (choice < 32)
		notebook_rig_enable(rig);
	else if (choice < 39)
		notebook_rig_disable(rig);
	else if (choice < 44)
		notebook_rig_unprepare(rig);
	else if (choice < 52 && ours)
		set_random_level(rig, random);
	else if (choice < 58 && ours)
		notebook_rig_blank(rig, !rig_below(random, 4));
	else if (choice < 62)
		notebook_rig_get_modes(rig);
	else if (choice < 67)
		inject_fault(rig, random);
	else if (choice < 80)
		notebook_fakes_pause(rig_below(random, 30 * USEC_PER_MSEC));
	else
		notebook_fakes_pause(rig_below(random, 400 * USEC_PER_MSEC));
}

static void random_calls_break_no_rule(struct kunit *test)
{
	const struct rig_param *param = test->param_value;
	struct rig *rig = notebook_rig_idle_panel(test, param->sheet, param->wiring);
	struct dimmer dimmer = { rig };
	struct task_struct *thread = NULL;
	struct rnd_state random;
	unsigned int call;

	prandom_seed_state(&random, (u64)notebook_rig_seed << 16 | test->param_index);
	prandom_seed_state(&dimmer.random, prandom_u32_state(&random));
	rig->pins->slow_host = true;
	notebook_rig_get_modes(rig);
	if (!rig->wiring.backlight_node) {
		thread = kthread_run(dimmer_thread, &dimmer, "notebook-dimmer");
		KUNIT_ASSERT_NOT_ERR_OR_NULL(test, thread);
	}

	for (call = 0; call < CALLS && !rig->pins->broken; call++) {
		random_call(rig, &random);
		notebook_rig_expect_known_state(rig);
	}
	if (thread)
		kthread_stop(thread);

	/* The run was not all darkness, and it has left the panel in working order. */
	KUNIT_EXPECT_GT(test, rig->pins->edges[SIG_LIGHT], 20);
	notebook_fakes_heal(&rig->fakes);
	rig->fakes.hpd_misses = 0;
	notebook_rig_off(rig);
	rig_wait(60 * MSEC_PER_SEC);
	notebook_rig_expect_all_off(rig);
	if (thread) {
		notebook_rig_blank(rig, false);
		notebook_rig_set_level(rig, 1);
	}
	notebook_rig_light(rig);

	if (test->status == KUNIT_FAILURE)
		KUNIT_FAIL(test, "after %u calls with panel_notebook_test.seed=%u", call,
			   notebook_rig_seed);
}

/* These look only at the pins, and run against both drivers. */
static struct kunit_case notebook_random_pin_cases[] = {
	KUNIT_CASE_PARAM(random_calls_break_no_rule, notebook_rig_each_wiring),
	{ }
};

static struct kunit_suite suites[] = {
	RIG_FULL_SUITE("random_pins", notebook_random_pin_cases),
	RIG_PLAIN_SUITE("random_pins", notebook_random_pin_cases),
};

kunit_test_suites(&suites[0], &suites[1]);
