// SPDX-License-Identifier: GPL-2.0-only
/*
 * Tells how long the system has slept, which counts towards VDD's off time.
 *
 * The driver's times are on the monotonic clock, which stands still in a sleep.
 * The boot clock would not do: it may jump long after resume, when the RTC is
 * back, and would then cut short whichever delay is running.
 */

#include <linux/device.h>
#include <linux/timekeeping.h>

#include "notebook_sleep.h"

/*
 * The boot clock may overstate a sleep by this much. An RTC counts whole seconds,
 * and the RTC core adds up to two more to make up for the errors of earlier sleeps.
 * Nothing tells a driver whether a better clock has measured the sleep.
 */
#define UNCERTAIN_MS	3000

/**
 * struct notebook_sleep - the system's last sleep
 * @began: when the panel was last suspended, or 0
 * @slept_before: how long the system had slept in all until then
 *
 * The panel's lock protects it.
 */
struct notebook_sleep {
	ktime_t began;
	ktime_t slept_before;
};

static ktime_t notebook_slept_in_all(void)
{
	return ktime_mono_to_any(0, TK_OFFS_BOOT);
}

struct notebook_sleep *notebook_sleep_create(struct device *dev)
{
	return devm_kzalloc(dev, sizeof(struct notebook_sleep), GFP_KERNEL);
}

void notebook_sleep_begin(struct notebook_sleep *sleep)
{
	sleep->began = ktime_get();
	sleep->slept_before = notebook_slept_in_all();
}

bool notebook_sleep_came_after(const struct notebook_sleep *sleep, ktime_t time)
{
	return time <= sleep->began;
}

/* Returns the least that the last sleep can have lasted if it came after @time, or else 0. */
ktime_t notebook_sleep_since(const struct notebook_sleep *sleep, ktime_t time)
{
	if (!time || !notebook_sleep_came_after(sleep, time))
		return 0;

	return max_t(ktime_t, 0,
		     notebook_slept_in_all() - sleep->slept_before - ms_to_ktime(UNCERTAIN_MS));
}
