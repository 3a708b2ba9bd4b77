/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The newest kernel's interfaces, on a kernel that lacks them. The out-of-tree
 * build includes this ahead of every source file; features.mk sets HAVE_*.
 * include/ has the headers that an older kernel lacks altogether.
 */

#ifndef _NOTEBOOK_COMPAT_H_
#define _NOTEBOOK_COMPAT_H_

#include "bridge.h"
#include "core.h"
#include "edid.h"
#include "panel.h"
#include "providers.h"

#endif /* _NOTEBOOK_COMPAT_H_ */
