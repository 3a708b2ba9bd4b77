/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _NOTEBOOK_DEBUGFS_H_
#define _NOTEBOOK_DEBUGFS_H_

struct dentry;
struct notebook_modes;
struct notebook_seq;

int notebook_debugfs_add(struct dentry *root, struct notebook_seq *seq,
			 struct notebook_modes *modes);

#endif /* _NOTEBOOK_DEBUGFS_H_ */
