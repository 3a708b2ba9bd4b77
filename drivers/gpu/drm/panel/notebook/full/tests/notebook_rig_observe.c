// SPDX-License-Identifier: GPL-2.0-only
/* What an engineer could see of the driver: the kernel log, debugfs and the pins. */

#include <linux/file.h>
#include <linux/fs.h>
#include <linux/kmsg_dump.h>
#include <linux/mman.h>
#include <linux/mount.h>
#include <linux/sizes.h>
#include <linux/uaccess.h>

#include "../board/notebook_board.h"
#include "notebook_rig.h"

/* The number of log lines with @text in them since the rig was created. */
unsigned int notebook_rig_count_in_log(struct rig *rig, const char *text)
{
	struct kmsg_dump_iter log;
	unsigned int count = 0;
	char line[512];
	size_t len;

	kmsg_dump_rewind(&log);
	log.cur_seq = rig->log_start;
	while (kmsg_dump_get_line(&log, false, line, sizeof(line) - 1, &len)) {
		line[len] = '\0';
		count += !!strstr(line, text);
	}

	return count;
}

static struct file *rig_open_debugfs(const char *path, int flags)
{
	struct file_system_type *type = get_fs_type("debugfs");
	struct vfsmount *mount = vfs_kern_mount(type, SB_KERNMOUNT, type->name, NULL);
	struct file *file;

	if (IS_ERR(mount))
		return ERR_CAST(mount);

	file = file_open_root_mnt(mount, path, flags, 0);
	mntput(mount);

	return file;
}

/* Write @text to a file, or with @read fill it from the file. */
static ssize_t rig_use_debugfs(struct rig *rig, const char *path, char *text, bool read)
{
	struct kunit *test = rig->test;
	struct file *file;
	ssize_t len;

	/* The files take user memory only. */
	if (!rig->user_page)
		rig->user_page = (char __user *)kunit_vm_mmap(test, NULL, 0, SZ_4K,
							      PROT_READ | PROT_WRITE,
							      MAP_ANONYMOUS | MAP_PRIVATE, 0);
	KUNIT_ASSERT_TRUE(test, rig->user_page);

	file = rig_open_debugfs(path, read ? O_RDONLY : O_WRONLY);
	if (IS_ERR(file))
		return PTR_ERR(file);

	if (read) {
		len = vfs_read(file, rig->user_page, SZ_4K - 1, &file->f_pos);
		if (len > 0 && copy_from_user(text, rig->user_page, len))
			len = -EFAULT;
	} else {
		len = strlen(text);
		len = copy_to_user(rig->user_page, text, len) ? -EFAULT :
		      vfs_write(file, rig->user_page, len, &file->f_pos);
	}
	__fput_sync(file);

	return len;
}

const char *notebook_rig_read_debugfs(struct rig *rig, const char *path)
{
	char *text = kunit_kzalloc(rig->test, SZ_4K, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(rig->test, text);
	KUNIT_ASSERT_GE(rig->test, rig_use_debugfs(rig, path, text, true), 0);

	return text;
}

/* The contents of one of the panel's own files. */
const char *notebook_rig_read(struct rig *rig, const char *file)
{
	char path[128];

	snprintf(path, sizeof(path), "panel-notebook/%s/%s", dev_name(rig->dev), file);

	return notebook_rig_read_debugfs(rig, path);
}

int notebook_rig_write_debugfs(struct rig *rig, const char *path, const char *text)
{
	return min_t(ssize_t, rig_use_debugfs(rig, path, (char *)text, false), 0);
}

int notebook_rig_self_test(struct rig *rig, unsigned int value)
{
	char path[128], text[12];

	snprintf(path, sizeof(path), "panel-notebook/%s/self_test", dev_name(rig->dev));
	snprintf(text, sizeof(text), "%u", value);

	return notebook_rig_write_debugfs(rig, path, text);
}

/* Every pin is low, and the driver holds no regulator. */
void notebook_rig_expect_all_off(struct rig *rig)
{
	unsigned long high = rig->pins->high & GENMASK(NUM_BOARD_SIGNALS - 1, 0);
	struct fakes *fakes = &rig->fakes;

	KUNIT_EXPECT_EQ(rig->test, high, rig->wiring.vdd_always_on ? BIT(SIG_VDD) : 0);
	/* The core counts an always-on supply as used once. */
	KUNIT_EXPECT_EQ(rig->test, fakes->vdd.rdev->use_count, rig->wiring.vdd_always_on);
	KUNIT_EXPECT_EQ(rig->test, fakes->vled.rdev->use_count, 0);
}

enum { NO = 1, ANY, YES };

/* The combinations that exist, as the design page lists them. */
static const struct {
	u8 host_enabled, halted, deadline, vdd, light;
} rig_states[NOTEBOOK_NUM_STATES] = {
	[STATE_OFF]		= { ANY, ANY, NO,  NO,  NO },
	[STATE_PREPARED]	= { NO,  ANY, NO,  YES, NO },
	[STATE_ENABLED]		= { YES, ANY, NO,  YES, ANY },
	[STATE_OFF_DELAY]		= { ANY, ANY, YES, YES, NO },
	[STATE_AUX]		= { ANY, NO,  YES, YES, NO },
	[STATE_STANDBY]		= { ANY, ANY, NO,  YES, NO },
	[STATE_SELF_TEST]	= { ANY, NO,  NO,  YES, ANY },
	[STATE_FAILED]		= { ANY, ANY, NO,  NO,  NO },
	[STATE_RECOVERED]	= { YES, ANY, NO,  YES, ANY },
	[STATE_ADOPTED]		= { ANY, ANY, YES, YES, ANY },
	[STATE_TAKEN_OVER]	= { NO,  ANY, NO,  YES, ANY },
};

static void rig_expect_fits(struct rig *rig, u8 allowed, bool is_so, const char *what)
{
	if (allowed != ANY && allowed != (is_so ? YES : NO))
		KUNIT_FAIL(rig->test, "in state %d, %s is %d", rig_core(rig)->state, what, is_so);
}

/* The driver's state, phase and wishes are a combination that exists, and the pins agree. */
void notebook_rig_expect_known_state(struct rig *rig)
{
	struct notebook_core *core = rig_core(rig);
	bool running;

	if (notebook_rig_is_plain)
		return;

	guard(mutex)(&core->lock);

	if (core->phase == PHASE_REMOVED) {
		KUNIT_EXPECT_EQ(rig->test, core->state, STATE_OFF);
		return;
	}

	running = core->phase == PHASE_RUNNING;
	rig_expect_fits(rig, rig_states[core->state].host_enabled, core->host_enabled, "enabled");
	rig_expect_fits(rig, rig_states[core->state].halted, !running, "halted");
	rig_expect_fits(rig, rig_states[core->state].deadline, core->deadline != KTIME_MAX,
			"a deadline");

	/* The pins need not agree while a switch is stuck, or if a rail is shared. */
	if (core->retry_ms)
		return;
	if (!notebook_supply_is_shared(&core->board->supplies[PIN_VLED]))
		rig_expect_fits(rig, running ? rig_states[core->state].light : NO,
				rig_is_high(rig, SIG_LIGHT), "the light");
	if (notebook_switches_vdd(core->board) &&
	    !notebook_supply_is_shared(&core->board->supplies[PIN_VDD]))
		rig_expect_fits(rig, rig_states[core->state].vdd, rig_is_high(rig, SIG_POWER),
				"VDD");
}

void notebook_rig_expect_ms(struct kunit *test, s64 us, unsigned int ms, int line)
{
	if (us < ms * USEC_PER_MSEC || us > ms * USEC_PER_MSEC + 700)
		KUNIT_FAIL(test, "line %d: took %lld us, expected %u ms", line, us, ms);
}

void notebook_rig_expect_text(struct kunit *test, const char *text, const char *part, int line)
{
	if (!strstr(text, part))
		KUNIT_FAIL(test, "line %d: no \"%s\" in:\n%s", line, part, text);
}
