// SPDX-License-Identifier: GPL-2.0-only
/* System sleep and shutdown, whether they reach the panel or its host first. */

#include <linux/cleanup.h>
#include <linux/device.h>

#include "notebook_pm.h"
#include "power/notebook_core.h"
#include "power/notebook_pins.h"
#include "power/notebook_sequence.h"
#include "power/notebook_sleep.h"

static int notebook_pm_suspend(struct device *dev)
{
	struct notebook_core *core = dev_get_drvdata(dev);

	guard(mutex)(&core->lock);

	notebook_halt(core, PHASE_SUSPENDED);
	notebook_sleep_begin(core->sleep);
	notebook_pins_set_asleep(core->pins, true);

	return 0;
}

/* A host that suspends after the panel has let go by now. */
static int notebook_pm_suspend_late(struct device *dev)
{
	struct notebook_core *core = dev_get_drvdata(dev);

	guard(mutex)(&core->lock);

	notebook_finish_halt(core);

	return 0;
}

/* This is early, because the host may resume and prepare the panel before the panel resumes. */
static int notebook_pm_resume_early(struct device *dev)
{
	struct notebook_core *core = dev_get_drvdata(dev);

	guard(mutex)(&core->lock);

	notebook_vdd_may_have_risen(core->sequence);

	return 0;
}

/* The kernel that has loaded a hibernation image may only just have cut VDD. */
static int notebook_pm_restore_early(struct device *dev)
{
	struct notebook_core *core = dev_get_drvdata(dev);

	guard(mutex)(&core->lock);

	notebook_vdd_may_have_fallen(core->sequence);
	notebook_vdd_may_have_risen(core->sequence);

	return 0;
}

static int notebook_pm_resume(struct device *dev)
{
	struct notebook_core *core = dev_get_drvdata(dev);

	guard(mutex)(&core->lock);

	notebook_board_resume(core->board);
	notebook_pins_set_asleep(core->pins, false);
	notebook_sequence_resume(core->sequence);
	notebook_resume(core);

	return 0;
}

const struct dev_pm_ops notebook_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(notebook_pm_suspend, notebook_pm_resume)
	.suspend_late = pm_sleep_ptr(notebook_pm_suspend_late),
	.freeze_late = pm_sleep_ptr(notebook_pm_suspend_late),
	.poweroff_late = pm_sleep_ptr(notebook_pm_suspend_late),
	.resume_early = pm_sleep_ptr(notebook_pm_resume_early),
	.restore_early = pm_sleep_ptr(notebook_pm_restore_early),
};

void notebook_pm_shutdown(struct device *dev)
{
	struct notebook_core *core = dev_get_drvdata(dev);

	guard(mutex)(&core->lock);

	notebook_halt(core, PHASE_SHUT_DOWN);
}
