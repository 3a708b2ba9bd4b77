// SPDX-License-Identifier: GPL-2.0-only
/*
 * The power sequencer. Each entry point changes what is wanted (who uses the
 * panel, whether it has video, how bright it is), and notebook_seq_settle()
 * moves the pins towards that as early as the timeline allows.
 *
 * Going down is done in the caller, who must not stop the video before it is
 * over. The backlight comes up from a timer, so that a modeset need not wait.
 */

#include <linux/bitops.h>
#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/minmax.h>
#include <linux/regulator/consumer.h>

#include <drm/display/drm_dp_helper.h>

#include "notebook_seq.h"

#define HPD_TRIES	4
#define AUX_LINGER_MS	1000
#define FIRST_RETRY_MS	100
#define LAST_RETRY_MS	(3600 * 1000)

static const struct {
	enum notebook_edge on;
	enum notebook_edge off;
} notebook_light_edges[] = {
	[PIN_VLED] = { EDGE_VLED_ON, EDGE_VLED_OFF },
	[PIN_PWM] = { EDGE_PWM_ON, EDGE_PWM_OFF },
	[PIN_LED_EN] = { EDGE_LED_EN_ON, EDGE_LED_EN_OFF },
};

static void notebook_seq_note(struct notebook_seq *seq, enum notebook_edge edge)
{
	notebook_timeline_note(&seq->timeline, edge, ktime_get_boottime());
}

static void notebook_seq_wait_for(struct notebook_seq *seq, enum notebook_edge edge)
{
	ktime_t earliest = notebook_timeline_earliest(&seq->timeline, edge);
	s64 left_ns = ktime_to_ns(ktime_sub(earliest, ktime_get_boottime()));

	if (left_ns > 0) {
		unsigned long left_us = DIV_ROUND_UP_ULL(left_ns, NSEC_PER_USEC);

		usleep_range(left_us, left_us + NOTEBOOK_SLACK_US);
	}
}

static ktime_t notebook_seq_light_due(struct notebook_seq *seq, enum notebook_pin pin)
{
	ktime_t due = notebook_timeline_due(&seq->timeline, notebook_light_edges[pin].on);

	/* A pin that would not go off cannot hold the light back, so this one must. */
	for (unsigned int other = PIN_VLED; other <= PIN_LED_EN; other++)
		if (seq->pins.on & BIT(other))
			due = max(due, notebook_timeline_earliest(&seq->timeline,
								  notebook_light_edges[other].on));

	return due;
}

/* Makes the steps that are due, and sets @next if one is left. */
static int notebook_seq_light_up(struct notebook_seq *seq, ktime_t *next)
{
	struct notebook_pins *pins = &seq->pins;
	ktime_t when;
	int ret;

	for (unsigned int pin = PIN_VLED; pin <= PIN_LED_EN; pin++) {
		if (!(notebook_pins_to_raise(pins) & BIT(pin)))
			continue;

		when = notebook_seq_light_due(seq, pin);
		if (ktime_before(ktime_get_boottime(), when)) {
			*next = when;
			break;
		}

		ret = notebook_pins_raise(pins, pin, seq->level, &when);
		if (ret)
			return ret;

		notebook_timeline_note(&seq->timeline, notebook_light_edges[pin].on, when);
	}

	return 0;
}

static int notebook_seq_dim(struct notebook_seq *seq)
{
	struct notebook_pins *pins = &seq->pins;
	int ret;

	if (!(pins->on & BIT(PIN_PWM)) || pins->pwm.level == seq->level)
		return 0;

	ret = notebook_pwm_set(&pins->pwm, seq->level);
	if (ret)
		dev_err(pins->dev, "cannot change the PWM's duty: %pe\n", ERR_PTR(ret));

	return ret;
}

static int notebook_seq_light_down(struct notebook_seq *seq)
{
	struct notebook_pins *pins = &seq->pins;
	unsigned int first = __fls(pins->wired);
	int ret = 0;

	for (unsigned int pin = first; pin >= PIN_VLED; pin--) {
		if (!(pins->on & BIT(pin)))
			continue;

		notebook_seq_wait_for(seq, notebook_light_edges[pin].off);
		ret = notebook_pins_lower(pins, pin) ?: ret;
		notebook_seq_note(seq, notebook_light_edges[pin].off);
	}

	/* If the first would not go off, the light lasted until the rest were down. */
	if (pins->on & NOTEBOOK_LIGHT_PINS & BIT(first))
		notebook_timeline_note(&seq->timeline, notebook_light_edges[first].off,
				       ktime_add_us(ktime_get_boottime(), NOTEBOOK_RAMP_US));

	return ret;
}

static int notebook_seq_power_down(struct notebook_seq *seq)
{
	struct notebook_pins *pins = &seq->pins;
	int ret = 0;

	if (!(pins->on & NOTEBOOK_POWER_PINS))
		return 0;

	drm_dp_dpcd_set_powered(pins->aux, false);
	for (int pin = PIN_SELF_TEST; pin >= PIN_VDD; pin--)
		if (pins->on & BIT(pin))
			ret = notebook_pins_lower(pins, pin) ?: ret;
	notebook_seq_note(seq, EDGE_VDD_OFF);

	return ret;
}

static void notebook_seq_settle(struct notebook_seq *seq)
{
	ktime_t next = KTIME_MAX;
	int ret;

	lockdep_assert_held(&seq->lock);

	if (seq->video && seq->level && !seq->halted) {
		ret = notebook_seq_light_up(seq, &next);
		if (ret)
			notebook_seq_light_down(seq);
		else
			ret = notebook_seq_dim(seq);
	} else {
		ret = notebook_seq_light_down(seq);
	}

	if (seq->user == USER_AUX)
		next = seq->aux_until;
	if (seq->user == USER_NONE)
		ret = notebook_seq_power_down(seq) ?: ret;

	/* Back off, so that a board that stays broken does not fill the log. */
	if (ret) {
		seq->retry_ms = clamp_t(unsigned int, 2 * seq->retry_ms,
					FIRST_RETRY_MS, LAST_RETRY_MS);
		next = min(next, ktime_add_ms(ktime_get_boottime(), seq->retry_ms));
	} else if (next == KTIME_MAX) {
		seq->retry_ms = 0;
	}

	if (next == KTIME_MAX || seq->halted)
		hrtimer_cancel(&seq->timer);
	else
		hrtimer_start(&seq->timer, next, HRTIMER_MODE_ABS);
}

static void notebook_seq_work(struct work_struct *work)
{
	struct notebook_seq *seq = container_of(work, struct notebook_seq, work);

	guard(mutex)(&seq->lock);

	/* Queued just before a halt: the buses may be asleep by now. */
	if (seq->halted)
		return;

	if (seq->user == USER_AUX && !ktime_before(ktime_get_boottime(), seq->aux_until))
		seq->user = USER_NONE;

	notebook_seq_settle(seq);
}

static enum hrtimer_restart notebook_seq_timer(struct hrtimer *timer)
{
	struct notebook_seq *seq = container_of(timer, struct notebook_seq, timer);

	queue_work(system_highpri_wq, &seq->work);

	return HRTIMER_NORESTART;
}

static void notebook_seq_start_video(struct notebook_seq *seq)
{
	seq->video = true;
	notebook_seq_note(seq, EDGE_VIDEO_ON);
	queue_work(system_highpri_wq, &seq->work);
}

/* On return the video may stop. */
static void notebook_seq_stop_video(struct notebook_seq *seq)
{
	if (!seq->video)
		return;

	seq->video = false;
	notebook_seq_settle(seq);
	notebook_seq_wait_for(seq, EDGE_VIDEO_OFF);
	notebook_seq_note(seq, EDGE_VIDEO_OFF);
}

/* Take the panel all the way down, from any state. */
static void notebook_seq_release(struct notebook_seq *seq)
{
	notebook_seq_stop_video(seq);
	seq->user = USER_NONE;
	notebook_seq_settle(seq);
}

static void notebook_seq_wait_off_time(struct notebook_seq *seq)
{
	struct notebook_rail *vdd = &seq->pins.vdd;
	ktime_t dropped;

	do {
		dropped = atomic64_read(&vdd->dropped);
		if (dropped) {
			notebook_timeline_note(&seq->timeline, EDGE_VDD_OFF, dropped);
		} else if (!(seq->pins.wired & BIT(PIN_ENABLE)) &&
			   regulator_is_enabled(vdd->regulator) > 0) {
			/* Always on, or held up by another consumer: there will be no edge. */
			notebook_timeline_waive(&seq->timeline, EDGE_VDD_ON);
		}

		notebook_seq_wait_for(seq, EDGE_VDD_ON);
	} while (atomic64_read(&vdd->dropped) != dropped);
}

static int notebook_seq_wait_hpd(struct notebook_seq *seq)
{
	ktime_t latest = notebook_timeline_latest(&seq->timeline, EDGE_HPD);
	s64 left_us = ktime_us_delta(latest, ktime_get_boottime());
	int ret;

	/* No rule leads to HPD on an LVDS panel. */
	if (latest == KTIME_MAX)
		return 0;

	ret = notebook_pins_wait_hpd(&seq->pins, max_t(s64, left_us, 0) + 1);
	if (ret) {
		if (ret != -ETIMEDOUT)
			dev_err(seq->pins.dev, "cannot read HPD: %pe\n", ERR_PTR(ret));
		return ret;
	}

	/* A blind wait ends just after the limit, through no fault of the panel. */
	notebook_timeline_note(&seq->timeline, EDGE_HPD, min(latest, ktime_get_boottime()));

	return 0;
}

static int notebook_seq_raise_vdd(struct notebook_seq *seq)
{
	struct notebook_pins *pins = &seq->pins;
	ktime_t when;
	int ret;

	notebook_seq_wait_off_time(seq);

	/* The enable pin may be what switches VDD, so the ramp counts from the later. */
	when = ktime_get_boottime();
	for (unsigned int pin = PIN_VDD; pin <= PIN_ENABLE; pin++) {
		if (!(notebook_pins_to_raise(pins) & BIT(pin)))
			continue;

		ret = notebook_pins_raise(pins, pin, 0, &when);
		if (ret) {
			/* The rail may have risen for a moment. */
			notebook_seq_note(seq, EDGE_VDD_OFF);
			return ret;
		}
	}

	notebook_timeline_note(&seq->timeline, EDGE_VDD_ON, when);
	drm_dp_dpcd_set_powered(pins->aux, true);

	return 0;
}

/* On success the video may start. On failure everything is off. */
static int notebook_seq_power_up(struct notebook_seq *seq, enum notebook_user user)
{
	int ret;

	if (seq->removed)
		return -ENODEV;

	/* A self-test, or what a failed power-off left, goes down first. */
	notebook_seq_release(seq);

	for (unsigned int try = 0; try < HPD_TRIES; try++) {
		ret = notebook_seq_raise_vdd(seq);
		if (ret) {
			notebook_seq_release(seq);
			return ret;
		}

		ret = notebook_seq_wait_hpd(seq);
		if (!ret) {
			notebook_seq_wait_for(seq, EDGE_VIDEO_ON);
			seq->user = user;
			return 0;
		}

		notebook_seq_release(seq);
		if (ret != -ETIMEDOUT)
			return ret;
	}

	dev_err(seq->pins.dev,
		"no HPD after %d power-ons; check the cable, or set no-hpd if it is not wired\n",
		HPD_TRIES);

	return -ETIMEDOUT;
}

int notebook_seq_prepare(struct notebook_seq *seq)
{
	guard(mutex)(&seq->lock);

	if (seq->user == USER_NONE || seq->user == USER_SELF_TEST)
		return notebook_seq_power_up(seq, USER_HOST);

	seq->user = USER_HOST;
	notebook_seq_settle(seq);

	return 0;
}

static bool notebook_seq_is_hosts(const struct notebook_seq *seq)
{
	return seq->user == USER_HOST || seq->user == USER_BOOTLOADER;
}

int notebook_seq_enable(struct notebook_seq *seq)
{
	guard(mutex)(&seq->lock);

	if (!notebook_seq_is_hosts(seq))
		return -ENXIO;

	if (!seq->video)
		notebook_seq_start_video(seq);

	return 0;
}

void notebook_seq_disable(struct notebook_seq *seq)
{
	guard(mutex)(&seq->lock);

	if (notebook_seq_is_hosts(seq))
		notebook_seq_stop_video(seq);
}

void notebook_seq_unprepare(struct notebook_seq *seq)
{
	guard(mutex)(&seq->lock);

	if (notebook_seq_is_hosts(seq))
		notebook_seq_release(seq);
}

void notebook_seq_set_level(struct notebook_seq *seq, unsigned int level)
{
	guard(mutex)(&seq->lock);

	seq->level = level;
	if (!seq->halted)
		notebook_seq_settle(seq);
}

/*
 * Make AUX usable now and for AUX_LINGER_MS, so that a modeset that follows
 * does not pay for a power cycle.
 */
int notebook_seq_wake_aux(struct notebook_seq *seq)
{
	int ret;

	guard(mutex)(&seq->lock);

	if (seq->user == USER_NONE) {
		ret = seq->halted ? -EBUSY : notebook_seq_power_up(seq, USER_AUX);
		if (ret)
			return ret;
	}

	if (seq->user == USER_AUX) {
		seq->aux_until = ktime_add_ms(ktime_get_boottime(), AUX_LINGER_MS);
		notebook_seq_settle(seq);
	}

	return 0;
}

/* The built-in pattern takes the video's place in the sequence. */
int notebook_seq_self_test(struct notebook_seq *seq, bool on)
{
	ktime_t when;
	int ret;

	guard(mutex)(&seq->lock);

	if (seq->user == USER_SELF_TEST) {
		if (!on)
			notebook_seq_release(seq);
		return 0;
	}

	if (!on)
		return 0;

	if (notebook_seq_is_hosts(seq) || seq->halted)
		return -EBUSY;

	ret = notebook_seq_power_up(seq, USER_SELF_TEST);
	if (ret)
		return ret;

	ret = notebook_pins_raise(&seq->pins, PIN_SELF_TEST, 0, &when);
	if (ret)
		notebook_seq_release(seq);
	else
		notebook_seq_start_video(seq);

	return ret;
}

/*
 * A disabled PWM's level is undefined, and many go low whatever their polarity.
 * Where that could light the LEDs or get inverted, hold it at zero duty instead,
 * except for suspend, which some controllers refuse while it runs.
 */
static int notebook_seq_idle_pwm(struct notebook_seq *seq, bool suspend)
{
	struct notebook_pins *pins = &seq->pins;

	pins->pwm.run_when_dark = !suspend && (!(pins->wired & BIT(PIN_LED_EN)) ||
					       pins->pwm.polarity == PWM_POLARITY_INVERSED);
	if (!(pins->wired & ~pins->on & BIT(PIN_PWM)))
		return 0;

	return notebook_pins_lower(pins, PIN_PWM);
}

/*
 * Put the light out for suspend or shutdown. A host that still has the panel
 * keeps VDD, since its video is running, but may stop that at any time after.
 */
void notebook_seq_halt(struct notebook_seq *seq, bool suspend)
{
	guard(mutex)(&seq->lock);

	seq->halted = true;
	if (seq->user == USER_HOST) {
		notebook_seq_settle(seq);
		notebook_seq_wait_for(seq, EDGE_VIDEO_OFF);
	} else {
		notebook_seq_release(seq);
	}
	notebook_seq_idle_pwm(seq, suspend);
}

/* The kernel that loaded a hibernation image may only just have cut VDD. */
void notebook_seq_restart_off_time(struct notebook_seq *seq)
{
	guard(mutex)(&seq->lock);

	if (seq->user == USER_NONE)
		notebook_seq_note(seq, EDGE_VDD_OFF);
}

void notebook_seq_resume(struct notebook_seq *seq)
{
	guard(mutex)(&seq->lock);

	seq->halted = false;
	notebook_seq_idle_pwm(seq, false);

	/* A host that never called us may still have lost its video while asleep. */
	if (seq->video)
		notebook_seq_note(seq, EDGE_VIDEO_ON);
	notebook_seq_settle(seq);
}

static void notebook_seq_stop(void *data)
{
	struct notebook_seq *seq = data;

	scoped_guard(mutex, &seq->lock) {
		seq->halted = true;
		notebook_seq_release(seq);
		seq->removed = true;
	}

	cancel_work_sync(&seq->work);
}

/* Adopt a panel that is running, and bring down one that is only partly on. */
static int notebook_seq_take_over(struct notebook_seq *seq)
{
	struct notebook_pins *pins = &seq->pins;
	int ret;

	guard(mutex)(&seq->lock);

	ret = notebook_pins_claim(pins);

	/* If VDD is up, so may the video be. If not, it may only just have gone down. */
	seq->video = pins->on & BIT(PIN_VDD);
	seq->user = USER_BOOTLOADER;
	drm_dp_dpcd_set_powered(pins->aux, seq->video);

	if (!ret && pins->on == (pins->wired & ~BIT(PIN_SELF_TEST))) {
		seq->level = pins->pwm.level ?: 1;
	} else {
		notebook_seq_release(seq);
		notebook_seq_note(seq, EDGE_VDD_OFF);
		seq->level = !!pins->backlight;
	}

	return ret ?: notebook_seq_idle_pwm(seq, false);
}

/* Take charge of @seq->pins, until the device is unbound. */
int notebook_seq_start(struct notebook_seq *seq, const struct notebook_desc *desc)
{
	static struct lock_class_key calls_backlight;
	struct device *dev = seq->pins.dev;
	unsigned long switched = 0;
	int ret;

	for (unsigned int pin = PIN_VLED; pin <= PIN_LED_EN; pin++)
		if (seq->pins.wired & BIT(pin))
			switched |= BIT(notebook_light_edges[pin].on);
	if (!switched)
		dev_warn(dev, "nothing switches the backlight, so the board has to time it\n");

	ret = notebook_timeline_init(&seq->timeline, dev, desc, switched);
	if (ret)
		return ret;

	/* Our own backlight's lock is taken outside ours, another's inside. */
	mutex_init(&seq->lock);
	if (seq->pins.backlight)
		lockdep_set_class(&seq->lock, &calls_backlight);

	INIT_WORK(&seq->work, notebook_seq_work);
	hrtimer_setup(&seq->timer, notebook_seq_timer, CLOCK_BOOTTIME, HRTIMER_MODE_ABS);

	ret = devm_add_action(dev, notebook_seq_stop, seq);
	if (ret)
		return ret;

	return notebook_seq_take_over(seq);
}
