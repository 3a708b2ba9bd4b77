// SPDX-License-Identifier: GPL-2.0-only
/*
 * Bring-up help: the status file and the self-test. The files are not under
 * the connector, where &drm_panel_funcs.debugfs_init would put them, because
 * they are needed most while there is no working display controller.
 */

#include <linux/cleanup.h>
#include <linux/debugfs.h>
#include <linux/device.h>
#include <linux/seq_file.h>

#include "notebook_board.h"
#include "notebook_core.h"
#include "notebook_debugfs.h"
#include "notebook_status.h"

static int notebook_debugfs_status_show(struct seq_file *s, void *unused)
{
	notebook_status_show(s->private, s);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(notebook_debugfs_status);

static int notebook_self_test_get(void *data, u64 *on)
{
	struct notebook_core *core = data;

	guard(mutex)(&core->lock);

	*on = core->state == STATE_SELF_TEST;

	return 0;
}

static int notebook_self_test_set(void *core, u64 on)
{
	return on > 1 ? -EINVAL : notebook_set_self_test(core, on);
}
DEFINE_DEBUGFS_ATTRIBUTE(notebook_self_test_fops, notebook_self_test_get, notebook_self_test_set,
			 "%llu\n");

static void notebook_debugfs_remove(void *dir)
{
	debugfs_remove(dir);
}

int notebook_debugfs_add(const struct notebook_status *status, struct dentry *root)
{
	struct notebook_core *core = status->core;
	struct device *dev = core->board->dev;
	struct notebook_status *copy;
	struct dentry *dir;

	copy = devm_kmemdup(dev, status, sizeof(*status), GFP_KERNEL);
	if (!copy)
		return -ENOMEM;

	dir = debugfs_create_dir(dev_name(dev), root);
	debugfs_create_file("status", 0444, dir, copy, &notebook_debugfs_status_fops);
	if (notebook_switches(core->board, PIN_SELF_TEST))
		debugfs_create_file_unsafe("self_test", 0600, dir, core, &notebook_self_test_fops);

	return devm_add_action_or_reset(dev, notebook_debugfs_remove, dir);
}
