/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _NOTEBOOK_HOLD_H_
#define _NOTEBOOK_HOLD_H_

struct device;

int notebook_hold_module(struct device *dev);

#endif /* _NOTEBOOK_HOLD_H_ */
