// SPDX-License-Identifier: GPL-2.0-only
/* Takes the panel to each of its states, and tries every event there. */

#include "notebook_rig.h"

enum event {
	PREPARE, FAILED_PREPARE, ENABLE, DISABLE, UNPREPARE, GET_MODES, START_SELF_TEST,
	END_SELF_TEST, TIME_PASSES, SUSPEND, REMOVE, NUM_EVENTS
};

static const char * const event_names[] = {
	"prepare", "a failed prepare", "enable", "disable", "unprepare", "get_modes",
	"self-test on", "self-test off", "40 s", "suspend", "removal",
};

/* A table leaves out the events that change nothing, so a state is stored plus one. */
#define TO(state)	(STATE_##state + 1)
#define STAYS		0

/**
 * struct origin - a state, the way to it, and where each event leads from there
 * @name: for the test's log
 * @state: the state
 * @edp: the panel is the G156HAN02.0, and not the M140NWR2
 * @left_on: the signals that the bootloader has left on
 * @host: the host's compatible, or NULL
 * @framebuffer: a driver draws into the bootloader's picture
 * @way: the events that lead there after probe, plus one; 0 ends them
 * @to: the state after each event. Removal always leads to STATE_OFF.
 */
struct origin {
	const char *name;
	enum notebook_state state;
	bool edp;
	unsigned long left_on;
	const char *host;
	bool framebuffer;
	u8 way[5];
	u8 to[NUM_EVENTS];
};

#define BY(event)	((event) + 1)

static const struct origin origins[] = {
	{ "off", STATE_OFF,
	  .to = { [PREPARE] = TO(PREPARED), [START_SELF_TEST] = TO(SELF_TEST),
		  [FAILED_PREPARE] = TO(FAILED) } },
	{ "off, and enabled early", STATE_OFF, .way = { BY(ENABLE) },
	  .to = { [PREPARE] = TO(ENABLED), [FAILED_PREPARE] = TO(FAILED),
		  [START_SELF_TEST] = TO(SELF_TEST) } },
	{ "off, eDP", STATE_OFF, .edp = true, .way = { BY(TIME_PASSES) },
	  .to = { [PREPARE] = TO(PREPARED), [START_SELF_TEST] = TO(SELF_TEST),
		  [GET_MODES] = TO(AUX) } },
	{ "prepared", STATE_PREPARED, .way = { BY(PREPARE) },
	  .to = { [ENABLE] = TO(ENABLED), [UNPREPARE] = TO(OFF) } },
	{ "prepared, after video", STATE_PREPARED, .way = { BY(PREPARE), BY(ENABLE), BY(DISABLE) },
	  .to = { [ENABLE] = TO(ENABLED), [UNPREPARE] = TO(OFF_DELAY) } },
	{ "enabled", STATE_ENABLED, .way = { BY(PREPARE), BY(ENABLE) },
	  .to = { [DISABLE] = TO(PREPARED), [UNPREPARE] = TO(OFF_DELAY) } },
	{ "held", STATE_OFF_DELAY, .way = { BY(PREPARE), BY(ENABLE), BY(DISABLE), BY(UNPREPARE) },
	  .to = { [PREPARE] = TO(PREPARED), [START_SELF_TEST] = TO(SELF_TEST),
		  [FAILED_PREPARE] = TO(PREPARED), [TIME_PASSES] = TO(OFF),
		  [SUSPEND] = TO(OFF) } },
	{ "held, eDP, without disable", STATE_OFF_DELAY, .edp = true,
	  .way = { BY(PREPARE), BY(ENABLE), BY(UNPREPARE) },
	  .to = { [PREPARE] = TO(ENABLED), [FAILED_PREPARE] = TO(ENABLED), [GET_MODES] = TO(AUX),
		  [START_SELF_TEST] = TO(SELF_TEST), [TIME_PASSES] = TO(OFF),
		  [SUSPEND] = TO(OFF) } },
	{ "AUX", STATE_AUX, .edp = true,
	  .to = { [PREPARE] = TO(PREPARED), [START_SELF_TEST] = TO(SELF_TEST),
		  [FAILED_PREPARE] = TO(PREPARED), [TIME_PASSES] = TO(OFF),
		  [SUSPEND] = TO(OFF) } },
	{ "standby", STATE_STANDBY, .host = "st,stm32mp25-lvds",
	  .to = { [PREPARE] = TO(PREPARED), [START_SELF_TEST] = TO(SELF_TEST),
		  [FAILED_PREPARE] = TO(PREPARED) } },
	{ "self-test, from standby", STATE_SELF_TEST, .host = "st,stm32mp25-lvds",
	  .way = { BY(START_SELF_TEST) },
	  .to = { [PREPARE] = TO(PREPARED), [FAILED_PREPARE] = TO(PREPARED),
		  [END_SELF_TEST] = TO(STANDBY), [SUSPEND] = TO(STANDBY) } },
	{ "self-test", STATE_SELF_TEST, .way = { BY(START_SELF_TEST) },
	  .to = { [PREPARE] = TO(PREPARED), [FAILED_PREPARE] = TO(FAILED),
		  [END_SELF_TEST] = TO(OFF), [SUSPEND] = TO(OFF) } },
	{ "failed", STATE_FAILED, .way = { BY(FAILED_PREPARE) },
	  .to = { [PREPARE] = TO(PREPARED), [START_SELF_TEST] = TO(SELF_TEST),
		  [ENABLE] = TO(RECOVERED), [DISABLE] = TO(OFF), [UNPREPARE] = TO(OFF) } },
	{ "failed, and enabled", STATE_FAILED, .way = { BY(ENABLE), BY(FAILED_PREPARE) },
	  .to = { [PREPARE] = TO(ENABLED), [ENABLE] = TO(RECOVERED), [UNPREPARE] = TO(OFF),
		  [DISABLE] = TO(OFF), [TIME_PASSES] = TO(RECOVERED), [SUSPEND] = TO(RECOVERED) } },
	{ "recovered", STATE_RECOVERED, .way = { BY(FAILED_PREPARE), BY(ENABLE) },
	  .to = { [PREPARE] = TO(ENABLED), [FAILED_PREPARE] = TO(ENABLED),
		  [DISABLE] = TO(OFF_DELAY), [UNPREPARE] = TO(OFF_DELAY) } },
	{ "adopted, unused", STATE_ADOPTED, .left_on = RIG_RUNNING,
	  .to = { [PREPARE] = TO(TAKEN_OVER), [FAILED_PREPARE] = TO(TAKEN_OVER),
		  [DISABLE] = TO(PREPARED), [UNPREPARE] = TO(OFF_DELAY), [TIME_PASSES] = TO(OFF),
		  [SUSPEND] = TO(OFF) } },
	{ "adopted, in use, and enabled early", STATE_ADOPTED, .left_on = RIG_RUNNING,
	  .framebuffer = true, .way = { BY(ENABLE) },
	  .to = { [PREPARE] = TO(ENABLED), [FAILED_PREPARE] = TO(ENABLED), [DISABLE] = TO(PREPARED),
		  [UNPREPARE] = TO(OFF_DELAY), [SUSPEND] = TO(OFF) } },
	{ "taken over", STATE_TAKEN_OVER, .left_on = RIG_RUNNING, .way = { BY(PREPARE) },
	  .to = { [ENABLE] = TO(ENABLED), [DISABLE] = TO(PREPARED), [UNPREPARE] = TO(OFF_DELAY) } },
};

KUNIT_ARRAY_PARAM_DESC(origin, origins, name);

static void fire(struct rig *rig, enum event event)
{
	switch (event) {
	case FAILED_PREPARE:
		/* A panel that has power and is ready needs neither of these, and so succeeds. */
		rig->fakes.failures[SIG_ENABLE] = FOREVER;
		rig->fakes.hpd_error = -EIO;
		notebook_rig_prepare(rig);
		rig->fakes.hpd_error = 0;
		notebook_fakes_heal(&rig->fakes);
		break;
	case PREPARE:
		notebook_rig_prepare(rig);
		break;
	case ENABLE:
		notebook_rig_enable(rig);
		break;
	case DISABLE:
		notebook_rig_disable(rig);
		break;
	case UNPREPARE:
		notebook_rig_unprepare(rig);
		break;
	case GET_MODES:
		notebook_rig_get_modes(rig);
		break;
	case START_SELF_TEST:
	case END_SELF_TEST:
		notebook_rig_self_test(rig, event == START_SELF_TEST);
		break;
	case TIME_PASSES:
		rig_wait(40 * MSEC_PER_SEC);
		break;
	case SUSPEND:
		notebook_rig_suspend(rig);
		KUNIT_EXPECT_EQ(rig->test, rig_core(rig)->phase, PHASE_SUSPENDED);
		notebook_rig_expect_known_state(rig);
		notebook_rig_resume(rig);
		break;
	default:
		notebook_rig_remove(rig);
	}

	notebook_rig_expect_known_state(rig);
}

static struct rig *rig_at(struct kunit *test, const struct origin *origin)
{
	const struct wiring wiring = {
		.enable_gpio = true, .self_test_gpio = true, .hpd = HPD_FROM_GPIO,
	};
	struct rig *rig = notebook_rig_create(test, origin->edp ? G156HAN02_0 : M140NWR2, &wiring);

	/* Other suites judge the edges. This one calls in orders that no host should. */
	rig->pins->quiet = true;
	notebook_rig_leave_on(rig, origin->left_on);
	if (origin->host)
		notebook_rig_add_source(rig, rig->panel_np, origin->host);
	if (origin->framebuffer)
		notebook_rig_add_framebuffer(rig, true);

	notebook_rig_probe(rig);
	for (const u8 *step = origin->way; *step; step++)
		fire(rig, *step - 1);
	KUNIT_ASSERT_EQ(test, rig_core(rig)->state, origin->state);

	return rig;
}

static void each_event_leads_to_its_state(struct kunit *test)
{
	const struct origin *origin = test->param_value;

	for (enum event event = 0; event < NUM_EVENTS; event++) {
		int wanted = event == REMOVE ? TO(OFF) : origin->to[event];
		struct rig *rig = rig_at(test, origin);

		fire(rig, event);
		KUNIT_EXPECT_EQ_MSG(test, rig_core(rig)->state,
				    wanted == STAYS ? origin->state : wanted - 1,
				    "after %s", event_names[event]);
		KUNIT_EXPECT_EQ(test, rig_core(rig)->phase,
				event == REMOVE ? PHASE_REMOVED : PHASE_RUNNING);
		notebook_rig_destroy(rig);
	}
}

static void every_state_is_an_origin(struct kunit *test)
{
	unsigned long seen = 0;

	for (unsigned int i = 0; i < ARRAY_SIZE(origins); i++)
		seen |= BIT(origins[i].state);

	KUNIT_EXPECT_EQ(test, seen, BIT(NOTEBOOK_NUM_STATES) - 1);
}

/* The random suites check the combinations too, but they have no self-test and few sleeps. */
static void random_events_make_no_other_combination(struct kunit *test)
{
	const struct origin *origin = test->param_value;
	struct rnd_state random;
	bool asleep = false;
	struct rig *rig;

	rig = rig_at(test, origin);
	prandom_seed_state(&random, (u64)notebook_rig_seed << 16 | test->param_index);

	for (unsigned int call = 0; call < 200; call++) {
		enum event event = rig_below(&random, REMOVE);

		if (event != SUSPEND)
			fire(rig, event);
		else if (asleep)
			notebook_rig_resume(rig);
		else
			notebook_rig_suspend(rig);
		asleep ^= event == SUSPEND;

		KUNIT_EXPECT_EQ(test, rig_core(rig)->phase,
				asleep ? PHASE_SUSPENDED : PHASE_RUNNING);
		notebook_rig_expect_known_state(rig);
	}
}

static struct kunit_case notebook_core_cases[] = {
	KUNIT_CASE(every_state_is_an_origin),
	KUNIT_CASE_PARAM(each_event_leads_to_its_state, origin_gen_params),
	KUNIT_CASE_PARAM(random_events_make_no_other_combination, origin_gen_params),
	{ }
};

static struct kunit_suite notebook_core_suite = {
	.name = "drm_panel_notebook_core",
	.test_cases = notebook_core_cases,
	.attr.speed = KUNIT_SPEED_SLOW,
};

kunit_test_suite(notebook_core_suite);
