/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _NOTEBOOK_GPIO_H_
#define _NOTEBOOK_GPIO_H_

#include <linux/types.h>

struct device;
struct notebook_gpios;

struct notebook_gpios *notebook_gpios_get(struct device *dev, const char *name);
int notebook_gpios_read(const struct notebook_gpios *gpios);
int notebook_gpios_restore(struct notebook_gpios *gpios);
int notebook_gpios_set(struct notebook_gpios *gpios, bool on);

#endif /* _NOTEBOOK_GPIO_H_ */
