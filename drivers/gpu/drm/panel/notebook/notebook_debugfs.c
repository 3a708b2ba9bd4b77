// SPDX-License-Identifier: GPL-2.0-only
/*
 * Bring-up help. The files are not under the connector, where
 * &drm_panel_funcs.debugfs_init would put them, because they are needed most
 * while there is no working display controller.
 */

#include <linux/debugfs.h>
#include <linux/math64.h>
#include <linux/seq_file.h>
#include <linux/slab.h>
#include <linux/string_helpers.h>

#include <drm/drm_edid.h>

#include "notebook.h"

/* Quoted and escaped, since it comes from a devicetree or an EEPROM. */
static void notebook_show_text(struct seq_file *s, const char *text, size_t len)
{
	seq_putc(s, '"');
	seq_escape_mem(s, text, len, ESCAPE_HEX | ESCAPE_NAP | ESCAPE_APPEND, "\"\\");
	seq_putc(s, '"');
}

static void notebook_show_edid(struct seq_file *s, struct notebook_panel *nb)
{
	/* Pairs with the store after the read. */
	const struct edid *edid = drm_edid_raw(smp_load_acquire(&nb->edid));
	char maker[4];

	if (!edid) {
		seq_printf(s, "edid:   %s\n", nb->ddc ? "not read" : "no bus");
		return;
	}

	seq_printf(s, "edid:   %s %04X",
		   drm_edid_decode_mfg_id(edid->mfg_id[0] << 8 | edid->mfg_id[1], maker),
		   EDID_PRODUCT_ID(edid));

	/* Notebook panels put their model in plain strings, for which there is no helper. */
	for (unsigned int i = 0; i < ARRAY_SIZE(edid->detailed_timings); i++) {
		const struct detailed_timing *block = &edid->detailed_timings[i];
		const struct detailed_non_pixel *other = &block->data.other_data;
		const char *text = other->data.str.str;
		size_t len = sizeof(other->data.str.str);

		if (block->pixel_clock || (other->type != EDID_DETAIL_MONITOR_STRING &&
					   other->type != EDID_DETAIL_MONITOR_NAME))
			continue;

		while (len && (text[len - 1] == ' ' || text[len - 1] == '\n'))
			len--;
		seq_putc(s, ' ');
		notebook_show_text(s, text, len);
	}
	seq_putc(s, '\n');
}

static void notebook_show_pwm(struct seq_file *s, const struct notebook_snapshot *now)
{
	unsigned int permille;

	if (!now->pwm_period) {
		seq_puts(s, "pwm:    unknown\n");
		return;
	}

	permille = DIV64_U64_ROUND_CLOSEST(now->pwm_high_time * 1000, now->pwm_period);
	seq_printf(s, "pwm:    %llu Hz, duty %u.%u%%%s%s\n",
		   DIV64_U64_ROUND_CLOSEST(NSEC_PER_SEC, now->pwm_period), permille / 10,
		   permille % 10, now->pwm_inverted ? ", inverted" : "", now->pwm_note);
}

static void notebook_show_limits(struct seq_file *s, u32 min_us, u32 max_us)
{
	char max[12] = "+";

	if (max_us != NOTEBOOK_NO_MAX)
		snprintf(max, sizeof(max), "-%u", max_us / 1000);

	if (min_us % 1000)
		seq_printf(s, " %u.%u%-5s", min_us / 1000, min_us % 1000 / 100, max);
	else
		seq_printf(s, " %3u%-5s", min_us / 1000, max);
}

static void notebook_show_rule(struct seq_file *s, const struct notebook_rule *rule,
			       const struct notebook_interval *interval)
{
	static const char * const reasons[] = {
		[INTERVAL_RAMP] = "the board's ramp",
		[INTERVAL_INVISIBLE] = "not visible here",
		[INTERVAL_NOT_SWITCHED] = "not switched here",
	};
	s64 measured_us = interval->measured_us;
	bool broken = measured_us < interval->min_us ||
		      (interval->max_us != NOTEBOOK_NO_MAX && measured_us > interval->max_us);
	u64 ms;
	u32 us;

	seq_printf(s, "%-5s %-10s %-11s", rule->name, notebook_edge_name(rule->from),
		   notebook_edge_name(rule->to));
	notebook_show_limits(s, rule->min_us, rule->max_us);
	seq_printf(s, " %-5s", rule->grades);
	if (interval->kind != INTERVAL_MEASURED) {
		seq_printf(s, " %s\n", reasons[interval->kind]);
		return;
	}

	notebook_show_limits(s, interval->min_us, interval->max_us);
	if (measured_us < 0) {
		seq_puts(s, "         - not seen\n");
		return;
	}

	ms = div_u64_rem(measured_us, USEC_PER_MSEC, &us);
	seq_printf(s, " %5llu.%03u %s\n", ms, us, broken ? "BROKEN" : "ok");
}

static int notebook_status_show(struct seq_file *s, void *unused)
{
	struct notebook_panel *nb = s->private;
	struct notebook_snapshot *now = notebook_take_snapshot(nb);
	const char *label;

	if (!now)
		return -ENOMEM;

	seq_printf(s, "panel:  %s\n", nb->desc->name);
	if (!of_property_read_string(nb->dev->of_node, "label", &label)) {
		seq_puts(s, "label:  ");
		notebook_show_text(s, label, strlen(label));
		seq_putc(s, '\n');
	}
	notebook_show_edid(s, nb);

	seq_printf(s, "state:  %s\nwiring:", now->state);
	for (unsigned int pin = 0; pin < NOTEBOOK_NUM_PINS; pin++)
		if (now->pins[pin].name)
			seq_printf(s, " %s=%s", now->pins[pin].name, now->pins[pin].state);
	seq_putc(s, '\n');
	if (now->hpd_source)
		seq_printf(s, "hpd:    %s\n", now->hpd_source);
	if (now->pwm_note)
		notebook_show_pwm(s, now);

	seq_puts(s, "\nTimes are in ms. The video's edges are taken from the host's calls.\n"
		    "\"At pins\" and \"measured\" are between switch commands, ramps included.\n"
		    "Grade of min, max and edges: Datasheet, Related document, Inferred.\n\n"
		    "rule  from       to           limit   grade at pins   measured verdict\n");
	for (unsigned int i = 0; i < nb->desc->num_rules; i++)
		notebook_show_rule(s, &nb->desc->rules[i], &now->rules.intervals[i]);

	kfree(now);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(notebook_status);

static int notebook_self_test_get(void *nb, u64 *value)
{
	*value = notebook_self_test_is_on(nb);

	return 0;
}

static int notebook_self_test_set(void *nb, u64 value)
{
	return value > 1 ? -EINVAL : notebook_self_test(nb, value);
}
DEFINE_DEBUGFS_ATTRIBUTE(notebook_self_test_fops, notebook_self_test_get, notebook_self_test_set,
			 "%llu\n");

static void notebook_debugfs_remove(void *dir)
{
	debugfs_remove(dir);
}

int notebook_debugfs_add(struct notebook_panel *nb, struct dentry *root)
{
	struct dentry *dir = debugfs_create_dir(dev_name(nb->dev), root);

	debugfs_create_file("status", 0444, dir, nb, &notebook_status_fops);
	if (notebook_has_self_test(nb))
		debugfs_create_file_unsafe("self_test", 0600, dir, nb, &notebook_self_test_fops);

	return devm_add_action_or_reset(nb->dev, notebook_debugfs_remove, dir);
}
