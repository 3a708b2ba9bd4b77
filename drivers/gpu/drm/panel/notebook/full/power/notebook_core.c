// SPDX-License-Identifier: GPL-2.0-only
/*
 * Decides when the steps of notebook_sequence.c run. Every change of state is in
 * this file, and Documentation/gpu/panel-notebook.rst has a diagram of them.
 *
 * The host's callbacks, a brightness write, suspend and the timer each take the
 * lock, note what is wanted, and end in notebook_update().
 *
 * Unless a stray input has made the board keep VDD on, notebook_power_off() cuts it:
 *
 * - when a deadline passes: 25 ms after the video, 1 s after a use of AUX, or 30 s
 *   after probe if nothing uses the bootloader's picture.
 *   A host that needs standby keeps VDD in all of these cases;
 * - at a suspend or a shutdown. A host that has the panel then keeps VDD, which
 *   goes off as soon as that host calls unprepare;
 * - when the self-test ends, and when AUX is needed during the off delay;
 * - at probe, unless the panel is lit, and when the driver is unbound;
 * - to undo a power-on in which a switch or HPD has failed.
 *
 * While VDD should be off, that is also called to retry a switch that has failed.
 */

#include <linux/cleanup.h>

#include "../board/notebook_wait.h"
#include "notebook_adopt.h"
#include "notebook_core.h"
#include "notebook_new_kernel.h"
#include "notebook_pins.h"
#include "notebook_sequence.h"

#define FIRST_RETRY_MS		100U
#define LAST_RETRY_MS		3600000U
/* A host that has enabled the panel before it had power may take this long to start its link. */
#define LATE_VIDEO_MS		100
/* VDD stays on for this long after a use of AUX, so that a modeset needs no power cycle. */
#define AUX_LINGER_MS		1000
/* A picture that nothing uses ends when the regulator core would switch an unused rail off. */
#define UNUSED_PICTURE_MS	30000
#define NO_DEADLINE		KTIME_MAX

#define to_core(panel)	container_of(panel, struct notebook_core, base)

static void notebook_set_state(struct notebook_core *core, enum notebook_state state,
			       ktime_t deadline)
{
	lockdep_assert_held(&core->lock);
	core->state = state;
	core->deadline = deadline;
}

static void notebook_set_phase(struct notebook_core *core, enum notebook_phase phase)
{
	lockdep_assert_held(&core->lock);
	/* get_modes reads it without the lock. */
	WRITE_ONCE(core->phase, phase);
}

static ktime_t in_ms(unsigned int ms)
{
	return ktime_add_ms(ktime_get(), ms);
}

/*
 * A VDD that the bootloader has left on with no picture does not count, as it needs a
 * power cycle.
 */
bool notebook_has_vdd(const struct notebook_core *core)
{
	lockdep_assert_held(&core->lock);

	return core->state != STATE_OFF && core->state != STATE_FAILED;
}

/* Tells whether the light has to go off, with its delays, before VDD may. */
bool notebook_has_video(const struct notebook_core *core)
{
	lockdep_assert_held(&core->lock);

	switch (core->state) {
	case STATE_ENABLED:
	case STATE_SELF_TEST:
	case STATE_RECOVERED:
	case STATE_ADOPTED:
	case STATE_TAKEN_OVER:
		return true;
	default:
		return false;
	}
}

/*
 * A bootloader that has left an input on may have left its video on too. In any
 * other state without video, this only retries a pin whose write has failed.
 */
static void notebook_go_dark(struct notebook_core *core)
{
	if (notebook_has_video(core) || notebook_light_is_left_on(core->pins))
		notebook_release_video(core->sequence, false);
	else
		notebook_light_off(core->sequence, false);
}

/* Takes the panel all the way down from any state, into @state, with no off delay. */
static void notebook_go_off(struct notebook_core *core, enum notebook_state state)
{
	notebook_go_dark(core);
	notebook_power_off(core->sequence);
	notebook_set_state(core, state, NO_DEADLINE);
}

/*
 * Takes the panel down as far as its host allows. A host that lets go after the
 * panel has suspended will resume before it, so its standby lasts through the sleep.
 */
static void notebook_go_idle(struct notebook_core *core)
{
	if (!core->board->host.needs.standby || core->phase == PHASE_SHUT_DOWN) {
		notebook_go_off(core, STATE_OFF);
		return;
	}

	notebook_go_dark(core);
	notebook_switch_off(core->pins, PIN_SELF_TEST, false);
	notebook_set_state(core, STATE_STANDBY, NO_DEADLINE);
}

/* The next kernel raises such a VDD at once, so this one has to see to the off time. */
static bool notebook_owes_off_time(const struct notebook_core *core)
{
	return core->phase == PHASE_SHUT_DOWN && core->board->supplies[PIN_VDD].boot_on;
}

/* The host has let go, and VDD stays on for as long as that host needs. */
static void notebook_start_off_delay(struct notebook_core *core)
{
	const struct notebook_host *host = &core->board->host;
	ktime_t usual = notebook_vdd_off_due(core->sequence);

	/* The reboot would not wait for a VDD that falls after this call, so that one stays on. */
	if (notebook_owes_off_time(core) && notebook_host_late_stop_ms(host))
		notebook_set_state(core, STATE_STANDBY, NO_DEADLINE);
	else
		notebook_set_state(core, STATE_OFF_DELAY, notebook_host_vdd_off_time(host, usual));
}

/*
 * Powers an idle panel, and waits until it can take video. If that succeeds,
 * the caller must set the panel's new state.
 */
static int notebook_get_ready(struct notebook_core *core)
{
	int ret = 0;

	if (notebook_has_vdd(core)) {
		notebook_go_dark(core);
	} else {
		/* Whatever the bootloader or a failed switch has left on goes off first. */
		notebook_go_off(core, core->state);
		ret = notebook_power_on(core->sequence);
	}

	if (!ret)
		ret = notebook_wait_ready(core->sequence);
	if (ret && core->state != STATE_FAILED)
		notebook_set_state(core, STATE_OFF, NO_DEADLINE);

	return ret;
}

/* Takes the steps between states that need no call from outside. */
static void notebook_update_state(struct notebook_core *core)
{
	const struct notebook_host *host = &core->board->host;
	bool expired = !ktime_before(ktime_get(), core->deadline);
	bool running = core->phase == PHASE_RUNNING;

	switch (core->state) {
	case STATE_AUX:
	case STATE_SELF_TEST:
		if (expired || !running)
			notebook_go_idle(core);
		break;
	case STATE_OFF_DELAY:
		/* No change of mode will come now, so VDD only has to outlast the video. */
		if (!running)
			core->deadline = min(core->deadline,
					     in_ms(notebook_host_late_stop_ms(host)));
		if (!ktime_before(ktime_get(), core->deadline))
			notebook_go_idle(core);
		break;
	case STATE_ADOPTED:
		if (expired && notebook_adopt_is_in_use(core->board->dev)) {
			notebook_set_state(core, STATE_ADOPTED, in_ms(UNUSED_PICTURE_MS));
		} else if (expired) {
			dev_info(core->board->dev,
				 "no host has taken the bootloader's picture; switching it off\n");
			notebook_go_idle(core);
		}
		break;
	case STATE_FAILED:
		/* A bridge sends video even after a failed prepare, and will not retry it. */
		if (core->host_enabled && running && !notebook_get_ready(core)) {
			notebook_video_starts(core->sequence, LATE_VIDEO_MS, false);
			notebook_set_state(core, STATE_RECOVERED, NO_DEADLINE);
		}
		break;
	default:
		break;
	}

	if (host->needs.standby && running && core->state == STATE_OFF) {
		notebook_go_off(core, STATE_OFF);
		if (notebook_power_on(core->sequence))
			return;

		notebook_wait_settled(core->sequence);
		notebook_set_state(core, STATE_STANDBY, NO_DEADLINE);
	}
}

static bool notebook_is_lit(const struct notebook_core *core)
{
	bool adopted = core->state == STATE_ADOPTED || core->state == STATE_TAKEN_OVER;

	if (notebook_light_has(core->pins, OUTPUT_OFF))
		return false;

	/*
	 * A pin that cannot be read stays as the bootloader left it, until the host sends
	 * video. A pin that is unknown because a write has failed is written again.
	 */
	return (adopted && !core->retry_ms) || !notebook_light_has(core->pins, OUTPUT_UNKNOWN);
}

/* Brings the pins to what the state and the wishes ask. Returns when the light is due. */
static ktime_t notebook_update_pins(struct notebook_core *core)
{
	/* The pattern would hide the video if its pin has refused to go off. */
	if (notebook_pin_output(core->pins, PIN_SELF_TEST) == OUTPUT_UNKNOWN &&
	    notebook_has_vdd(core))
		notebook_switch_off(core->pins, PIN_SELF_TEST, false);

	if (!notebook_has_video(core)) {
		notebook_go_dark(core);
		if (!notebook_has_vdd(core))
			notebook_power_off(core->sequence);
	} else if (!core->level || core->phase != PHASE_RUNNING) {
		notebook_light_off(core->sequence, true);
	} else if (notebook_is_lit(core)) {
		notebook_dim(core->pins, core->level);
	} else {
		ktime_t due = notebook_light_due(core->sequence);

		if (ktime_before(ktime_get(), due))
			return due;
		notebook_light_on(core->sequence, core->level);
	}

	return NO_DEADLINE;
}

/* The buses may be asleep, so after a halt the timer only does what cannot wait. */
static bool notebook_timer_may_run(const struct notebook_core *core)
{
	return core->phase == PHASE_RUNNING || core->state == STATE_OFF_DELAY;
}

/*
 * Compares what is wanted with what is so, acts on it, and sets the timer for what
 * is left. Returns the error of a switch, which the timer will try again.
 */
static int notebook_update(struct notebook_core *core)
{
	ktime_t next;
	int error;

	/* Only a write that fails from here on sets the timer for a retry. */
	notebook_pins_take_error(core->pins);

	notebook_update_state(core);
	next = notebook_update_pins(core);
	next = min(next, core->deadline);

	/* The tries come at doubling intervals, so that a broken board does not fill the log. */
	error = notebook_pins_take_error(core->pins);
	if (error) {
		core->retry_ms = clamp(2 * core->retry_ms, FIRST_RETRY_MS, LAST_RETRY_MS);
		next = min(next, in_ms(core->retry_ms));
	} else {
		core->retry_ms = 0;
	}

	if (notebook_owes_off_time(core) && !notebook_has_vdd(core))
		notebook_wait_off_time(core->sequence);

	if (next != NO_DEADLINE && notebook_timer_may_run(core))
		hrtimer_start(&core->timer, next, HRTIMER_MODE_ABS);
	else
		hrtimer_cancel(&core->timer);

	return error;
}

static void notebook_work(struct work_struct *work)
{
	struct notebook_core *core = container_of(work, struct notebook_core, work);

	guard(mutex)(&core->lock);

	if (notebook_timer_may_run(core))
		notebook_update(core);
}

static enum hrtimer_restart notebook_timer(struct hrtimer *timer)
{
	queue_work(system_highpri_wq, &container_of(timer, struct notebook_core, timer)->work);

	return HRTIMER_NORESTART;
}

/**
 * notebook_prepare() - give the panel VDD, and wait until it is ready for video
 * @panel: the panel
 *
 * A bridge drops the error and enables the panel anyway. An LVDS panel then goes
 * from STATE_FAILED to STATE_RECOVERED as soon as VDD works. An eDP panel stays
 * off until the next modeset, because its link could not be trained.
 *
 * Return: 0, or an error that has been reported. VDD is then off until a retry works.
 */
int notebook_prepare(struct drm_panel *panel)
{
	struct notebook_core *core = to_core(panel);
	enum notebook_state next = STATE_PREPARED;
	int ret = 0;

	guard(mutex)(&core->lock);

	if (core->phase == PHASE_REMOVED)
		return -ENODEV;

	switch (core->state) {
	case STATE_PREPARED:
	case STATE_ENABLED:
	case STATE_TAKEN_OVER:
		return 0;
	case STATE_RECOVERED:
		notebook_set_state(core, STATE_ENABLED, NO_DEADLINE);
		return 0;
	case STATE_ADOPTED:
		notebook_assume_ready(core->sequence);
		next = STATE_TAKEN_OVER;
		break;
	case STATE_SELF_TEST:
		notebook_go_idle(core);
		fallthrough;
	default:
		ret = notebook_get_ready(core);
	}

	if (ret) {
		next = notebook_is_edp(core->board) ? STATE_OFF : STATE_FAILED;
	} else if (core->host_enabled) {
		/* This host has called enable first, and starts its link after prepare. */
		notebook_video_starts(core->sequence, LATE_VIDEO_MS, false);
		next = STATE_ENABLED;
	}

	notebook_set_state(core, next, NO_DEADLINE);
	notebook_update(core);

	return ret;
}

/*
 * The timer starts the light later, so that a modeset need not wait for it. This waits
 * only for a follower that the DRM core would tell too early.
 */
int notebook_enable(struct drm_panel *panel)
{
	struct notebook_core *core = to_core(panel);

	guard(mutex)(&core->lock);

	if (core->phase == PHASE_REMOVED)
		return -ENODEV;

	core->host_enabled = true;
	if (core->state == STATE_PREPARED || core->state == STATE_TAKEN_OVER) {
		unsigned int late_ms = core->board->host.needs.late_video_ms;

		notebook_video_starts(core->sequence, late_ms,
				      core->state == STATE_PREPARED && !late_ms);
		notebook_set_state(core, STATE_ENABLED, NO_DEADLINE);
	}

	/* A host may resume before the panel does. The panel's resume then starts the light. */
	if (core->phase != PHASE_RUNNING)
		return 0;

	if (notebook_follower_needs_light(panel) && notebook_has_video(core) && core->level &&
	    !notebook_is_lit(core))
		notebook_wait(notebook_light_due(core->sequence), 0);
	notebook_update(core);

	return 0;
}

/* Returns once the video may stop. It cannot fail, or the DRM core would skip the next enable. */
int notebook_disable(struct drm_panel *panel)
{
	struct notebook_core *core = to_core(panel);

	guard(mutex)(&core->lock);

	core->host_enabled = false;

	switch (core->state) {
	case STATE_ENABLED:
	case STATE_ADOPTED:
	case STATE_TAKEN_OVER:
		notebook_release_video(core->sequence, true);
		notebook_set_state(core, STATE_PREPARED, NO_DEADLINE);
		break;
	case STATE_RECOVERED:
		/* No unprepare will follow, so the host has let go with this call. */
		notebook_release_video(core->sequence, true);
		notebook_start_off_delay(core);
		break;
	case STATE_FAILED:
		/* Nor will one follow here, as the DRM core has seen prepare fail. */
		notebook_set_state(core, STATE_OFF, NO_DEADLINE);
		break;
	default:
		return 0;
	}

	notebook_update(core);

	return 0;
}

/* It cannot fail, or the DRM core would skip the next prepare. */
int notebook_unprepare(struct drm_panel *panel)
{
	struct notebook_core *core = to_core(panel);

	guard(mutex)(&core->lock);

	switch (core->state) {
	case STATE_ENABLED:
	case STATE_RECOVERED:
	case STATE_ADOPTED:
	case STATE_TAKEN_OVER:
		/* This host has skipped disable. */
		notebook_release_video(core->sequence, true);
		fallthrough;
	case STATE_PREPARED:
		notebook_start_off_delay(core);
		break;
	case STATE_FAILED:
		notebook_set_state(core, STATE_OFF, NO_DEADLINE);
		break;
	default:
		return 0;
	}

	notebook_update(core);

	return 0;
}

/*
 * Level 0 takes the light down by the sequence. After a halt this only stores the
 * level for the resume, because the buses may be asleep.
 */
int notebook_set_level(struct notebook_core *core, unsigned int level)
{
	guard(mutex)(&core->lock);

	core->level = level;

	return core->phase == PHASE_RUNNING ? notebook_update(core) : 0;
}

static int notebook_start_self_test(struct notebook_core *core)
{
	int ret;

	ret = notebook_get_ready(core);
	if (ret)
		return ret;

	ret = notebook_switch_on(core->pins, PIN_SELF_TEST);
	if (ret) {
		notebook_power_off(core->sequence);
		notebook_set_state(core, STATE_OFF, NO_DEADLINE);
		return ret;
	}

	notebook_video_starts(core->sequence, 0, true);
	notebook_set_state(core, STATE_SELF_TEST, NO_DEADLINE);

	return 0;
}

/* Tells whether a host or the bootloader's picture is using the panel. */
static bool notebook_is_in_use(const struct notebook_core *core)
{
	switch (core->state) {
	case STATE_PREPARED:
	case STATE_ENABLED:
	case STATE_RECOVERED:
	case STATE_ADOPTED:
	case STATE_TAKEN_OVER:
		return true;
	default:
		return core->state == STATE_FAILED && core->host_enabled;
	}
}

/* The pattern takes the video's place. Returns -EBUSY if the panel is in use or halted. */
int notebook_set_self_test(struct notebook_core *core, bool on)
{
	int ret = 0;

	guard(mutex)(&core->lock);

	if (on ? core->state == STATE_SELF_TEST : core->state != STATE_SELF_TEST)
		return 0;
	if (notebook_is_in_use(core) || core->phase != PHASE_RUNNING)
		return -EBUSY;

	if (on)
		ret = notebook_start_self_test(core);
	else
		notebook_go_idle(core);
	notebook_update(core);

	return ret;
}

/* Powers a panel on an AUX bus for the next second. */
void notebook_wake_aux(struct notebook_core *core)
{
	guard(mutex)(&core->lock);

	if (core->phase != PHASE_RUNNING)
		return;
	if (core->state == STATE_ADOPTED)
		notebook_assume_ready(core->sequence);
	if (notebook_is_in_use(core) || core->state == STATE_SELF_TEST)
		return;

	/*
	 * VDD must fall soon after the video, so an off delay ends in a power cycle.
	 * If the user has lengthened that delay with vdd_off_delay_ms, VDD simply stays on.
	 */
	if (core->state == STATE_OFF_DELAY &&
	    core->deadline <= notebook_vdd_off_due(core->sequence)) {
		notebook_wait(notebook_vdd_off_due(core->sequence), 0);
		notebook_go_idle(core);
	}

	if (!notebook_get_ready(core))
		notebook_set_state(core, STATE_AUX, in_ms(AUX_LINGER_MS));
	notebook_update(core);
}

/* Ends STATE_OFF_DELAY after a halt, as the system may stop before the timer has fired. */
void notebook_finish_halt(struct notebook_core *core)
{
	if (core->state == STATE_OFF_DELAY) {
		notebook_wait(core->deadline, 0);
		notebook_update(core);
	}
}

/**
 * notebook_halt() - switch the light off for a suspend or a shutdown
 * @core: the panel
 * @phase: which of the two it is
 *
 * A host that has the panel keeps VDD until it unprepares, but it may stop its
 * video as soon as this has returned. In any other case VDD goes off now, unless
 * the bootloader's picture can outlast the sleep.
 */
void notebook_halt(struct notebook_core *core, enum notebook_phase phase)
{
	struct device *dev = core->board->dev;

	notebook_set_phase(core, phase);
	if (core->state == STATE_ADOPTED && !notebook_adopt_survives_sleep(dev)) {
		if (phase == PHASE_SUSPENDED && notebook_adopt_is_in_use(dev))
			dev_info(dev, "the firmware's video may not survive this sleep; switching its picture off\n");
		notebook_go_off(core, STATE_OFF);
	}
	notebook_update(core);
	notebook_finish_halt(core);

	if (core->state == STATE_STANDBY) {
		notebook_go_off(core, STATE_OFF);
		notebook_update(core);
	}
	if (notebook_has_video(core))
		notebook_wait_light_to_video(core->sequence);
}

void notebook_resume(struct notebook_core *core)
{
	/* A host that never called the panel may still have stopped its video for the sleep. */
	if (notebook_has_video(core))
		notebook_video_starts(core->sequence, 0, false);

	notebook_set_phase(core, PHASE_RUNNING);
	notebook_update(core);
}

static void notebook_core_remove(void *data)
{
	struct notebook_core *core = data;

	scoped_guard(mutex, &core->lock) {
		notebook_set_phase(core, PHASE_REMOVED);
		notebook_go_off(core, STATE_OFF);
		notebook_update(core);
	}

	cancel_work_sync(&core->work);
}

/* Keeps a picture that the bootloader has left, and drives the pins of a dark panel off. */
static int notebook_take_pins(struct notebook_core *core)
{
	enum notebook_found found = notebook_adopt(core->board, core->pins, &core->level);

	if (found == FOUND_OFF)
		notebook_go_off(core, STATE_OFF);
	else if (found == FOUND_LIT)
		notebook_set_state(core, STATE_ADOPTED, in_ms(UNUSED_PICTURE_MS));
	else if (found == FOUND_HALF_ON)
		notebook_set_state(core, STATE_OFF, NO_DEADLINE);
	else if (core->board->host.needs.standby)
		notebook_set_state(core, STATE_STANDBY, NO_DEADLINE);
	else
		notebook_set_state(core, STATE_AUX, in_ms(AUX_LINGER_MS));

	/* Inputs that were found on take time to go off, so that is left to the work. */
	if (found != FOUND_OFF)
		queue_work(system_highpri_wq, &core->work);

	notebook_sequence_begin(core->sequence);

	return notebook_pins_take_error(core->pins);
}

/**
 * notebook_core_start() - take the pins over, until the device is unbound
 * @core: the panel, whose DRM panel is set up
 * @board: the panel and its wiring
 * @measure: is to be told of every edge
 * @sleep: the record of the system's sleep, which @measure reads too
 * @level: the brightness at start, unless the bootloader has lit the panel
 *
 * From here on, unbinding the device takes the panel down by the sequence.
 *
 * Return: 0, -ENOMEM, or the error of a switch.
 */
int notebook_core_start(struct notebook_core *core, const struct notebook_board *board,
			struct notebook_measure *measure, struct notebook_sleep *sleep,
			unsigned int level)
{
	static struct lock_class_key calls_backlight;
	int ret;

	core->board = board;
	core->sleep = sleep;
	core->level = level;
	core->pins = notebook_pins_create(board, measure, &core->lock);
	core->sequence = notebook_sequence_create(board, core->pins, measure, sleep);
	if (!core->pins || !core->sequence)
		return -ENOMEM;

	/*
	 * The driver's own backlight device calls in with its update_lock held. A
	 * backlight that the node names is called the other way round, under the
	 * panel's lock. No panel has both, so lockdep gets a class for each order.
	 */
	mutex_init(&core->lock);
	if (board->bl_node.device)
		lockdep_set_class(&core->lock, &calls_backlight);

	INIT_WORK(&core->work, notebook_work);
	hrtimer_setup(&core->timer, notebook_timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);

	ret = devm_add_action(board->dev, notebook_core_remove, core);
	if (ret)
		return ret;

	guard(mutex)(&core->lock);

	ret = notebook_take_pins(core);

	/* Such a host may start as soon as the panel has been added. */
	if (!ret && board->host.needs.standby)
		notebook_update(core);

	return ret;
}
