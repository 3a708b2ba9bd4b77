// SPDX-License-Identifier: GPL-2.0-only
/*
 * The power sequence: switch, sleep, switch. notebook_core.c decides when to run
 * each step. The T-numbers and times below are a B140XW03's, in ms, with every
 * pin switched and P for the PWM's period.
 *
 *   VDD on                                 LED_EN off
 *     vdd_to_video    T1 + T2   10           led_en_to_pwm  T7           0 + P
 *   [video on]                             PWM off
 *     video_to_light  T3       200           pwm_to_vled    T8          10 + P
 *   VLED on                                VLED off
 *     vled_to_pwm     T4 + T5   20           vled_to_video  T9 + T10   210
 *   PWM on                                 [video off]
 *     pwm_to_led_en   T6        10 + P       vdd_off_delay  T11 / 2     25
 *   LED_EN on                              VDD off
 *                                            vdd_off        T12 + T13  410
 *
 * No input may be high without VDD. The host starts and stops the video. Each
 * delay counts from its pin's last edge, so a pin that did not move adds no wait.
 */

#include <linux/regulator/consumer.h>

#include <drm/display/drm_dp_helper.h>

#include "../board/notebook_wait.h"
#include "notebook_measure.h"
#include "notebook_pins.h"
#include "notebook_sequence.h"
#include "notebook_sleep.h"

/* An eDP panel that misses its HPD gets this many power-ons in all. */
#define POWER_ONS	4
/* This is long enough for a host to change its mode. */
#define VDD_OFF_DELAY_US	25000

/**
 * struct notebook_sequence - the times that the sequence counts from
 * @board: the panel and its wiring
 * @pins: the switches, which remember their own edges
 * @measure: is told of the edges that no pin makes
 * @sleep: the system's last sleep
 * @unswitched_vdd_on_time: when a VDD that has no switch may last have risen
 * @hpd_time: when an eDP panel was last found ready
 * @video_on_time: when the video last started, or will start at the latest
 * @video_off_time: since when the host has been free to stop it
 * @vdd_off_time: when VDD last fell, or 0 if no off time is owed
 *
 * The panel's lock protects it.
 */
struct notebook_sequence {
	const struct notebook_board *board;
	struct notebook_pins *pins;
	struct notebook_measure *measure;
	struct notebook_sleep *sleep;
	ktime_t unswitched_vdd_on_time;
	ktime_t hpd_time;
	ktime_t video_on_time;
	ktime_t video_off_time;
	ktime_t vdd_off_time;
};

/* The shared delays assume a PWM. Without one, LED_EN takes its place, or else VLED does. */
static struct notebook_delays notebook_delays_without_pwm(const struct notebook_desc *desc,
							  struct notebook_wiring wired)
{
	bool has_led_en = wired.led_en;
	struct notebook_delays delay;
	u32 dark_to_video;

	wired.vled &= has_led_en;
	wired.led_en = false;
	delay = notebook_delays_for(desc, &wired);

	dark_to_video = delay.pwm_to_video - wired.pwm_off_lag;
	delay.pwm_to_video = 0;
	if (has_led_en)
		delay.led_en_to_video = dark_to_video;
	else
		delay.vled_to_video = NOTEBOOK_RAMP_US + dark_to_video;

	return delay;
}

struct notebook_full_delays notebook_full_delays_for(const struct notebook_board *board,
						     struct notebook_wiring wired)
{
	u32 max_off_delay = notebook_limits(board->desc, EDGE_VIDEO_OFF, EDGE_VDD_OFF).max;
	struct notebook_full_delays delays = {
		.vdd_off_delay = min(VDD_OFF_DELAY_US, max_off_delay / 2),
	};
	struct notebook_delays *delay = &delays.shared;
	u32 rise_us, fall_us;

	if (notebook_switches(board, PIN_PWM))
		*delay = notebook_delays_for(board->desc, &wired);
	else
		*delay = notebook_delays_without_pwm(board->desc, wired);

	/* A backlight node without an enable GPIO is dark only once its PWM or VLED is. */
	if (board->bl_node.lacks_enable)
		delay->led_en_to_video += wired.pwm_off_lag;
	/* With one, its last pulse must still not outlast VDD. */
	else if (board->bl_node.device)
		delay->led_en_to_video = max(delay->led_en_to_video, wired.pwm_off_lag);
	if (board->vled_left_to_bl_node)
		delay->led_en_to_video += NOTEBOOK_RAMP_US;

	if (!notebook_switches_vdd(board))
		delay->vdd_off = 0;

	/* If a backlight pin is stuck on, another one starts the light sooner and ends it later. */
	rise_us = delay->vled_to_pwm + delay->pwm_to_led_en;
	fall_us = delay->pwm_to_vled + NOTEBOOK_RAMP_US;
	if (notebook_switches(board, PIN_PWM) && wired.led_en)
		fall_us += delay->led_en_to_pwm + wired.pwm_off_lag;
	delays.stuck_margin = max(rise_us, fall_us);

	return delays;
}

/* The delays are worked out at each use, as the PWM's first start may show a longer period. */
static struct notebook_full_delays delays(const struct notebook_sequence *seq)
{
	return notebook_full_delays_for(seq->board, notebook_board_wiring(seq->board));
}

static void wait_after(const struct notebook_sequence *seq, enum notebook_pin pin, u32 delay_us)
{
	notebook_wait(notebook_edge_time(seq->pins, pin), delay_us);
}

/* The enable pin may be what switches VDD, so VDD has risen with the later of the two. */
static ktime_t vdd_on_time(const struct notebook_sequence *seq)
{
	return max3(notebook_edge_time(seq->pins, PIN_VDD),
		    notebook_edge_time(seq->pins, PIN_ENABLE), seq->unswitched_vdd_on_time);
}

struct notebook_sequence *notebook_sequence_create(const struct notebook_board *board,
						   struct notebook_pins *pins,
						   struct notebook_measure *measure,
						   struct notebook_sleep *sleep)
{
	struct notebook_sequence *seq = devm_kzalloc(board->dev, sizeof(*seq), GFP_KERNEL);

	if (seq)
		*seq = (struct notebook_sequence){ board, pins, measure, sleep };

	return seq;
}

/* Another consumer of VDD may have kept it on, or may switch it on and off while we wait. */
void notebook_wait_off_time(struct notebook_sequence *seq)
{
	const struct notebook_supply *vdd = &seq->board->supplies[PIN_VDD];
	ktime_t fell, slept;

	do {
		fell = notebook_supply_off_since(vdd);
		if (fell > seq->vdd_off_time) {
			seq->vdd_off_time = fell;
			notebook_measure_edge(seq->measure, EDGE_VDD_OFF, ktime_get(), false);
		}

		/* A VDD that is on at the panel already owes no off time. */
		if (!fell && !notebook_switches(seq->board, PIN_ENABLE) &&
		    regulator_is_enabled(vdd->regulator) > 0)
			return;

		slept = notebook_sleep_since(seq->sleep, seq->vdd_off_time);
		notebook_wait(seq->vdd_off_time - slept, delays(seq).shared.vdd_off);
	} while (notebook_supply_off_since(vdd) != fell);
}

/* Waits out the off time, and switches VDD on. After an error, VDD is off again. */
int notebook_power_on(struct notebook_sequence *seq)
{
	int ret;

	/* A host that resumes before the panel needs the off time corrected now. */
	if (notebook_pins_are_asleep(seq->pins))
		notebook_sequence_resume(seq);
	notebook_wait_off_time(seq);

	ret = notebook_switch_on(seq->pins, PIN_VDD);
	if (!ret)
		ret = notebook_switch_on(seq->pins, PIN_ENABLE);

	/* The rail may have risen in spite of an error, so the off time starts again. */
	if (ret) {
		notebook_power_off(seq);
		seq->vdd_off_time = ktime_get();
	}

	return ret;
}

static int notebook_wait_hpd(struct notebook_sequence *seq)
{
	u32 max_us = delays(seq).shared.vdd_to_hpd;
	ktime_t vdd_on = vdd_on_time(seq);
	int ret;

	drm_dp_dpcd_set_powered(seq->board->edp.aux, true);
	if (seq->hpd_time >= vdd_on)
		return 0;

	ret = notebook_edp_wait_hpd(&seq->board->edp, vdd_on, max_us);
	if (ret < 0)
		return ret;

	/* If the wait has run to its end, or began after that, HPD's true time is unknown. */
	seq->hpd_time = ktime_get();
	notebook_measure_edge(seq->measure, EDGE_HPD, seq->hpd_time,
			      ret && seq->hpd_time < ktime_add_us(vdd_on, max_us));

	return 0;
}

/* Waits for VDD's ramp, or for an eDP panel's HPD. After an error, VDD is off again. */
int notebook_wait_ready(struct notebook_sequence *seq)
{
	int ret;

	if (!notebook_is_edp(seq->board)) {
		notebook_wait(vdd_on_time(seq), delays(seq).shared.vdd_to_video);
		return 0;
	}

	for (unsigned int power_ons = 1; ; power_ons++) {
		ret = notebook_wait_hpd(seq);
		if (!ret)
			return 0;

		notebook_power_off(seq);
		if (ret != -ETIMEDOUT) {
			dev_err(seq->board->dev, "cannot read HPD: %pe\n", ERR_PTR(ret));
			return ret;
		}
		if (power_ons == POWER_ONS || !notebook_switches_vdd(seq->board)) {
			dev_err(seq->board->dev,
				"no HPD after %u power-ons; check the cable, or set no-hpd if it is not wired\n",
				power_ons);
			return ret;
		}

		ret = notebook_power_on(seq);
		if (ret)
			return ret;
	}
}

/* Waits for as long as a panel may take to be ready. Unlike the wait for HPD, it cannot fail. */
void notebook_wait_settled(struct notebook_sequence *seq)
{
	struct notebook_delays delay = delays(seq).shared;

	notebook_wait(vdd_on_time(seq), max(delay.vdd_to_video, delay.vdd_to_hpd));
}

/* A panel that shows the bootloader's picture is ready. */
void notebook_assume_ready(struct notebook_sequence *seq)
{
	if (!notebook_is_edp(seq->board) || seq->hpd_time >= vdd_on_time(seq))
		return;

	drm_dp_dpcd_set_powered(seq->board->edp.aux, true);
	seq->hpd_time = ktime_get();
	notebook_edp_tell_controller(&seq->board->edp);
}

/**
 * notebook_video_starts() - note the edge that the light counts from
 * @seq: the sequence
 * @in_ms: the video starts within this time from now
 * @seen: the edge is known to have come just now, so its rules can be measured
 */
void notebook_video_starts(struct notebook_sequence *seq, unsigned int in_ms, bool seen)
{
	notebook_measure_edge(seq->measure, EDGE_VIDEO_ON, ktime_get(), seen);
	seq->video_on_time = max(seq->video_on_time, ktime_add_ms(ktime_get(), in_ms));
}

/* Returns when the video will have run for long enough to be lit. */
ktime_t notebook_light_due(const struct notebook_sequence *seq)
{
	u32 delay_us = delays(seq).shared.video_to_light;

	if (notebook_light_has(seq->pins, OUTPUT_UNKNOWN))
		delay_us += delays(seq).stuck_margin;

	return ktime_add_us(seq->video_on_time, delay_us);
}

/* If a pin fails, the light goes off again. */
void notebook_light_on(struct notebook_sequence *seq, unsigned int level)
{
	if (notebook_switch_on(seq->pins, PIN_VLED))
		goto undo;
	wait_after(seq, PIN_VLED, delays(seq).shared.vled_to_pwm);

	if (notebook_start_pwm(seq->pins, level))
		goto undo;
	wait_after(seq, PIN_PWM, delays(seq).shared.pwm_to_led_en);

	if (notebook_switch_on(seq->pins, PIN_LED_EN))
		goto undo;

	/* A PWM that was on already has yet to get its level. */
	notebook_dim(seq->pins, level);

	return;

undo:
	notebook_light_off(seq, true);
}

/*
 * A pin that fails is passed over, so that the others still go off. @video says
 * whether the video is running.
 */
void notebook_light_off(struct notebook_sequence *seq, bool video)
{
	struct notebook_delays delay = delays(seq).shared;

	notebook_switch_off(seq->pins, PIN_LED_EN, video);
	wait_after(seq, PIN_LED_EN, delay.led_en_to_pwm);

	notebook_switch_off(seq->pins, PIN_PWM, video);
	wait_after(seq, PIN_PWM, delay.pwm_to_vled);
	/* Where the PWM is hard-wired, that delay counts from LED_EN. */
	wait_after(seq, PIN_LED_EN, delay.pwm_to_vled);

	notebook_switch_off(seq->pins, PIN_VLED, video);
}

/* The light is off. This waits until the host may stop the video. */
void notebook_wait_light_to_video(struct notebook_sequence *seq)
{
	struct notebook_delays delay = delays(seq).shared;

	wait_after(seq, PIN_LED_EN, delay.led_en_to_video);
	wait_after(seq, PIN_PWM, delay.pwm_to_video);
	wait_after(seq, PIN_VLED, delay.vled_to_video);
	if (notebook_light_has(seq->pins, OUTPUT_UNKNOWN))
		notebook_wait(ktime_get(), delays(seq).stuck_margin);
}

/* Returns once the video may stop. With @seen, the host does stop it then. */
void notebook_release_video(struct notebook_sequence *seq, bool seen)
{
	notebook_light_off(seq, true);
	notebook_wait_light_to_video(seq);

	seq->video_off_time = ktime_get();
	notebook_measure_edge(seq->measure, EDGE_VIDEO_OFF, seq->video_off_time,
			      seen && !seq->board->host.needs.hides_video_off);
}

/* Returns when VDD should go off after the video, which may have passed. */
ktime_t notebook_vdd_off_due(const struct notebook_sequence *seq)
{
	return ktime_add_us(seq->video_off_time, delays(seq).vdd_off_delay);
}

/* A pin that fails is passed over. Calling this again tries it again. */
void notebook_power_off(struct notebook_sequence *seq)
{
	drm_dp_dpcd_set_powered(seq->board->edp.aux, false);
	notebook_switch_off(seq->pins, PIN_SELF_TEST, false);

	if (notebook_switch_off(seq->pins, PIN_ENABLE, false))
		seq->vdd_off_time = ktime_get();
	if (notebook_switch_off(seq->pins, PIN_VDD, false))
		seq->vdd_off_time = ktime_get();
}

/* A VDD that has no switch has still risen at boot, and perhaps after a sleep. */
void notebook_vdd_may_have_risen(struct notebook_sequence *seq)
{
	if (!notebook_switches_vdd(seq->board))
		seq->unswitched_vdd_on_time = ktime_get();
}

void notebook_vdd_may_have_fallen(struct notebook_sequence *seq)
{
	seq->vdd_off_time = ktime_get();
}

/*
 * A reboot or an unload may only just have cut VDD, so the off time starts at probe.
 * The driver need not wait for it if the regulator core does so by itself.
 */
void notebook_sequence_begin(struct notebook_sequence *seq)
{
	const struct notebook_supply *vdd = &seq->board->supplies[PIN_VDD];
	bool regulator_waits = vdd->off_on_delay_us >= delays(seq).shared.vdd_off;

	seq->vdd_off_time = regulator_waits ? 0 : ktime_get();
	notebook_vdd_may_have_risen(seq);
}

/*
 * If VDD was switched off while the panel was suspended, its GPIO expander may have
 * been asleep too. VDD has then fallen only now.
 */
void notebook_sequence_resume(struct notebook_sequence *seq)
{
	if (!notebook_sleep_came_after(seq->sleep, seq->vdd_off_time))
		notebook_vdd_may_have_fallen(seq);
}
