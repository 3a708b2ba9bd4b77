// SPDX-License-Identifier: GPL-2.0-only
/*
 * Builds the plain driver into the tests, beside the full one. It gets another name
 * and compatibles of its own, so that the rig's node decides which of the two binds.
 */

#include <linux/init.h>
#include <linux/module.h>

#include "../../notebook_panels.h"
#include "notebook_plain.h"

/* It is filled in from the real table. */
static struct of_device_id plain_of_match[64];

/* A suite registers and unregisters it, long after the kernel has started. */
#define notebook_of_match	plain_of_match
#undef __init
#define __init
#undef __exit
#define __exit
#undef module_init
#define module_init(...)
#undef module_exit
#define module_exit(...)

/* Coverage leaves out any path through tests/, so the Makefile gives another way there. */
#include "notebook/notebook_drv.c"

#undef notebook_of_match

bool notebook_rig_is_plain;

int notebook_rig_load_plain(struct kunit_suite *suite)
{
	for (unsigned int i = 0; notebook_of_match[i].data; i++) {
		if (i == ARRAY_SIZE(plain_of_match) - 1)
			return -ENOSPC;

		plain_of_match[i].data = notebook_of_match[i].data;
		snprintf(plain_of_match[i].compatible, sizeof(plain_of_match[i].compatible),
			 RIG_PLAIN_PREFIX "%.100s", notebook_of_match[i].compatible);
	}

	notebook_platform_driver.driver.name = "panel-notebook-plain";
	notebook_aux_driver.driver.name = "panel-notebook-plain";
	notebook_rig_is_plain = true;

	return notebook_init();
}

void notebook_rig_unload_plain(struct kunit_suite *suite)
{
	notebook_exit();
	notebook_rig_is_plain = false;
}
