/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _NOTEBOOK_PLAIN_H_
#define _NOTEBOOK_PLAIN_H_

#include <kunit/test.h>

/* Whether the running suite tests the plain driver, and not the full one. */
extern bool notebook_rig_is_plain;

#define RIG_PLAIN_PREFIX	"plain-"

int notebook_rig_load_plain(struct kunit_suite *suite);
void notebook_rig_unload_plain(struct kunit_suite *suite);

#endif /* _NOTEBOOK_PLAIN_H_ */
