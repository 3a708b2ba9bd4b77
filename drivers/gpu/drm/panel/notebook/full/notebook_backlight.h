/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _NOTEBOOK_BACKLIGHT_H_
#define _NOTEBOOK_BACKLIGHT_H_

#include <linux/types.h>

struct backlight_device;
struct notebook_board;
struct notebook_core;

int notebook_backlight_read_default(const struct notebook_board *board, unsigned int *level);
unsigned int notebook_backlight_max_level(const struct notebook_board *board);
struct backlight_device *notebook_backlight_add(struct notebook_core *core);
void notebook_backlight_name(struct backlight_device *backlight, const char *connector);
void notebook_backlight_forget_fbdev(struct backlight_device *backlight);

#endif /* _NOTEBOOK_BACKLIGHT_H_ */
