// SPDX-License-Identifier: GPL-2.0-only
/* System sleep and shutdown. */

#include <linux/pm.h>

#include "notebook.h"

void notebook_unlink_host(void *data)
{
	struct notebook_panel *nb = data;

	if (nb->host)
		device_link_remove(nb->host, nb->dev);
	put_device(nb->host);
	nb->host = NULL;
}

/*
 * Have the host suspend before the panel and its suppliers, so that VDD can
 * still be switched when the video stops. The driver core refuses the link if
 * the panel is the host's child, and the panel then copes with either order.
 */
void notebook_link_host(struct notebook_panel *nb, struct device *host)
{
	if (nb->host || READ_ONCE(nb->halted))
		return;

	if (device_link_add(host, nb->dev, DL_FLAG_STATELESS))
		nb->host = get_device(host);
}

/* A host that still has the panel keeps VDD, but may stop its video at any time after this. */
static void notebook_halt(struct notebook_panel *nb)
{
	nb->halted = true;
	nb->adopted &= nb->prepared;
	nb->self_test = false;
	nb->keep_vdd_until = 0;
	notebook_update(nb);
	notebook_wait_for(nb, EDGE_VIDEO_OFF);
}

void notebook_shutdown(struct device *dev)
{
	struct notebook_panel *nb = dev_get_drvdata(dev);

	guard(mutex)(&nb->lock);
	notebook_halt(nb);
}

static int notebook_suspend(struct device *dev)
{
	struct notebook_panel *nb = dev_get_drvdata(dev);

	guard(mutex)(&nb->lock);

	notebook_halt(nb);
	notebook_pwm_set_suspended(&nb->pins, true);
	nb->halted_at = ktime_get_boottime();

	return 0;
}

/* A rail that is always on while the system runs may have been off while it slept. */
static int notebook_resume_early(struct device *dev)
{
	struct notebook_panel *nb = dev_get_drvdata(dev);

	guard(mutex)(&nb->lock);

	if (!(nb->pins.wired & NOTEBOOK_POWER_PINS))
		notebook_record_now(nb, EDGE_VDD_ON, false);

	return 0;
}

/* The kernel that loaded a hibernation image may only just have cut VDD. */
static int notebook_restore_early(struct device *dev)
{
	struct notebook_panel *nb = dev_get_drvdata(dev);

	scoped_guard(mutex, &nb->lock)
		notebook_record_now(nb, EDGE_VDD_OFF, false);

	return notebook_resume_early(dev);
}

static int notebook_resume(struct device *dev)
{
	struct notebook_panel *nb = dev_get_drvdata(dev);

	guard(mutex)(&nb->lock);

	/* A switch that was written while its expander slept has moved only now. */
	if (!nb->powered && nb->rules.last[EDGE_VDD_OFF].time > nb->halted_at)
		notebook_record_now(nb, EDGE_VDD_OFF, false);

	/* A host that never called us may still have lost its video while asleep. */
	if (nb->video)
		notebook_record_now(nb, EDGE_VIDEO_ON, false);

	nb->halted = false;
	notebook_pwm_set_suspended(&nb->pins, false);
	notebook_update(nb);

	return 0;
}

const struct dev_pm_ops notebook_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(notebook_suspend, notebook_resume)
	.resume_early = pm_sleep_ptr(notebook_resume_early),
	.restore_early = pm_sleep_ptr(notebook_restore_early),
};
