/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _NOTEBOOK_WAIT_H_
#define _NOTEBOOK_WAIT_H_

#include <linux/delay.h>
#include <linux/ktime.h>

/* fsleep() and msleep() overshoot by more than some rules leave room for. */
#define NOTEBOOK_SLACK_US	20

/* Sleeps for what is left of a delay. @since is 0 if the edge that starts it has never come. */
static inline void notebook_wait(ktime_t since, u32 delay_us)
{
	s64 left_us = delay_us - ktime_us_delta(ktime_get(), since);

	if (since && left_us > 0)
		usleep_range(left_us, left_us + NOTEBOOK_SLACK_US);
}

#endif /* _NOTEBOOK_WAIT_H_ */
