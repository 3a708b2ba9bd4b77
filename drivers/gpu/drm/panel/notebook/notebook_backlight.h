/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _NOTEBOOK_BACKLIGHT_H_
#define _NOTEBOOK_BACKLIGHT_H_

struct notebook_seq;

int notebook_backlight_register(struct notebook_seq *seq);

#endif /* _NOTEBOOK_BACKLIGHT_H_ */
