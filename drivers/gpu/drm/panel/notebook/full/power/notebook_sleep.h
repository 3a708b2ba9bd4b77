/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _NOTEBOOK_SLEEP_H_
#define _NOTEBOOK_SLEEP_H_

#include <linux/ktime.h>

struct device;
struct notebook_sleep;

struct notebook_sleep *notebook_sleep_create(struct device *dev);
void notebook_sleep_begin(struct notebook_sleep *sleep);
bool notebook_sleep_came_after(const struct notebook_sleep *sleep, ktime_t time);
ktime_t notebook_sleep_since(const struct notebook_sleep *sleep, ktime_t time);

#endif /* _NOTEBOOK_SLEEP_H_ */
