/* SPDX-License-Identifier: GPL-2.0-only */
/* guard() and scoped_guard(), for a mutex only. */

#ifndef _NOTEBOOK_COMPAT_CLEANUP_H_
#define _NOTEBOOK_COMPAT_CLEANUP_H_

#include <linux/mutex.h>

static inline struct mutex *compat_mutex_take(struct mutex *lock)
{
	mutex_lock(lock);

	return lock;
}

static inline void compat_mutex_release(struct mutex **lock)
{
	mutex_unlock(*lock);
}

#define __compat_unlock	__attribute__((__cleanup__(compat_mutex_release)))

#define guard(type)	struct mutex *__UNIQUE_ID(guard) __compat_unlock = compat_##type##_take

#define scoped_guard(type, lock) \
	for (struct mutex *held __compat_unlock = compat_##type##_take(lock), *done = NULL; \
	     !done; done = held)

#endif /* _NOTEBOOK_COMPAT_CLEANUP_H_ */
