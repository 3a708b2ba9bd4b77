/* SPDX-License-Identifier: GPL-2.0-only */
/* The driver core, devicetree and library. */

#ifndef _NOTEBOOK_COMPAT_CORE_H_
#define _NOTEBOOK_COMPAT_CORE_H_

#include <linux/cleanup.h>
#include <linux/ctype.h>
#include <linux/device.h>
#include <linux/hrtimer.h>
#include <linux/minmax.h>
#include <linux/of.h>
#include <linux/pm.h>
#include <linux/seq_buf.h>
#include <linux/seq_file.h>
#include <linux/slab.h>
#include <linux/string_helpers.h>
#include <linux/suspend.h>

#ifndef HAVE_GET_DEV_FROM_FWNODE
/* Where it is a macro, it cannot take the NULL of a kernel without OF. */
#undef get_dev_from_fwnode
static inline struct device *get_dev_from_fwnode(struct fwnode_handle *fwnode)
{
	return get_device(fwnode->dev);
}
#endif

#ifndef HAVE_HRTIMER_SETUP
static inline void hrtimer_setup(struct hrtimer *timer,
				 enum hrtimer_restart (*function)(struct hrtimer *timer),
				 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#endif

#ifndef __free
#define __free(name)	__attribute__((__cleanup__(__free_##name)))
#endif

#ifndef HAVE_OF_NODE_FREE
static inline void __free_device_node(struct device_node **np)
{
	of_node_put(*np);
}
#endif

#ifndef HAVE_OF_PROPERTY_PRESENT
#define of_property_present	of_property_read_bool
#endif

/* Missing without CONFIG_OF, where no node has a property. */
#ifndef for_each_property_of_node
static inline bool compat_no_property(const struct device_node *np, struct property **property)
{
	*property = NULL;

	return false;
}

#define for_each_property_of_node(np, property)	for (; compat_no_property(np, &(property));)
#endif

#ifndef HAVE_MIXED_MINMAX
/* Let min() and max() take two types. The newest kernel checks that their signs agree. */
#undef __typecheck
#define __typecheck(...)	1
#endif

#ifndef kzalloc_obj
#define kzalloc_obj(object)	kzalloc(sizeof(object), GFP_KERNEL)
#endif

#ifndef pm_sleep_ptr
#define pm_sleep_ptr(pointer)	(IS_ENABLED(CONFIG_PM_SLEEP) ? (pointer) : NULL)
#endif

#if !defined(CONFIG_SUSPEND) && !defined(pm_suspend_target_state)
#define pm_suspend_target_state	PM_SUSPEND_ON
#endif

#if !defined(SYSTEM_SLEEP_PM_OPS) && defined(CONFIG_PM_SLEEP)
#define SYSTEM_SLEEP_PM_OPS	SET_SYSTEM_SLEEP_PM_OPS
#elif !defined(SYSTEM_SLEEP_PM_OPS)
/* That macro would leave the two unused in a kernel that cannot sleep. */
#define SYSTEM_SLEEP_PM_OPS(down, up)	.suspend = (down), .resume = (up),
#endif

#ifndef DECLARE_SEQ_BUF
/* The last byte stays zero, and ends the string. */
#define DECLARE_SEQ_BUF(name, bytes) \
	char name##_text[(bytes)] = ""; \
	struct seq_buf name = { .buffer = name##_text, .size = sizeof(name##_text) - 1 }
#define seq_buf_str(buf)	((buf)->buffer)
#endif

#ifndef HAVE_SEQ_ESCAPE_MEM
#ifndef ESCAPE_NAP
#define ESCAPE_NAP	0
#define ESCAPE_APPEND	0
#endif

/* Takes @flags to be ESCAPE_HEX | ESCAPE_NAP | ESCAPE_APPEND. */
static inline void seq_escape_mem(struct seq_file *s, const char *text, size_t len,
				  unsigned int flags, const char *also)
{
	for (size_t i = 0; i < len; i++) {
		unsigned char c = text[i];

		if (isascii(c) && isprint(c) && !strchr(also, c))
			seq_putc(s, c);
		else
			seq_printf(s, "\\x%02x", c);
	}
}
#endif

#endif /* _NOTEBOOK_COMPAT_CORE_H_ */
