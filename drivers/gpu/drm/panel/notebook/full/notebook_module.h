/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _NOTEBOOK_MODULE_H_
#define _NOTEBOOK_MODULE_H_

struct device;

#ifdef MODULE
int notebook_module_keep_loaded(struct device *dev);
#else
static inline int notebook_module_keep_loaded(struct device *dev)
{
	return 0;
}
#endif

#endif /* _NOTEBOOK_MODULE_H_ */
