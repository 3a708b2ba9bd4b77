// SPDX-License-Identifier: GPL-2.0-only
/* Adjusts the shared delays for the wirings and the features that only this driver has. */

#include <linux/delay.h>

#include "notebook_board.h"
#include "notebook_waits.h"

/* This is long enough for a host to change its mode. */
#define VDD_HOLD_US	25000
/* fsleep() and msleep() overshoot by more than some rules leave room for. */
#define SLACK_US	20

/* The shared delays assume a PWM. Without one, LED_EN takes its place, or else VLED does. */
static struct notebook_delays notebook_waits_without_pwm(const struct notebook_desc *desc,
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

struct notebook_waits notebook_waits_for(const struct notebook_board *board,
					 struct notebook_wiring wired)
{
	u32 max_hold = notebook_limits(board->desc, EDGE_VIDEO_OFF, EDGE_VDD_OFF).max;
	struct notebook_waits waits = { .vdd_hold = min(VDD_HOLD_US, max_hold / 2) };
	struct notebook_delays *delay = &waits.delay;
	u32 rise_us, fall_us;

	if (notebook_switches(board, PIN_PWM))
		*delay = notebook_delays_for(board->desc, &wired);
	else
		*delay = notebook_waits_without_pwm(board->desc, wired);

	/* A kept backlight without an enable GPIO is dark only once its PWM or VLED is. */
	if (board->kept.lacks_enable)
		delay->led_en_to_video += wired.pwm_off_lag;
	if (board->vled_left_to_kept)
		delay->led_en_to_video += NOTEBOOK_RAMP_US;

	if (!notebook_switches_vdd(board))
		delay->vdd_off = 0;

	/* If a backlight pin is stuck on, another one starts the light sooner and ends it later. */
	rise_us = delay->vled_to_pwm + delay->pwm_to_led_en;
	fall_us = delay->pwm_to_vled + NOTEBOOK_RAMP_US;
	if (notebook_switches(board, PIN_PWM) && wired.led_en)
		fall_us += delay->led_en_to_pwm + wired.pwm_off_lag;
	waits.stuck_margin = max(rise_us, fall_us);

	return waits;
}

/* Sleeps for what is left of a delay. @since is 0 if the edge that starts it has never come. */
void notebook_wait(ktime_t since, u32 delay_us)
{
	s64 left_us = delay_us - ktime_us_delta(ktime_get(), since);

	if (since && left_us > 0)
		usleep_range(left_us, left_us + SLACK_US);
}
