// SPDX-License-Identifier: GPL-2.0-only
/*
 * Bring-up help. The files are not under the connector, where
 * &drm_panel_funcs.debugfs_init would put them, because they are needed most
 * while there is no working display controller.
 */

#include <linux/cleanup.h>
#include <linux/debugfs.h>
#include <linux/device.h>
#include <linux/math64.h>
#include <linux/of.h>
#include <linux/seq_file.h>
#include <linux/string.h>
#include <linux/string_helpers.h>

#include <drm/drm_edid.h>

#include "notebook_debugfs.h"
#include "notebook_modes.h"
#include "notebook_seq.h"

struct notebook_debugfs {
	struct notebook_seq *seq;
	struct notebook_modes *modes;
};

/* Quoted and escaped, since it comes from a devicetree or an EEPROM. */
static void notebook_show_text(struct seq_file *s, const char *text, size_t len)
{
	seq_putc(s, '"');
	seq_escape_mem(s, text, len, ESCAPE_HEX | ESCAPE_NAP | ESCAPE_APPEND, "\"\\");
	seq_putc(s, '"');
}

static void notebook_show_edid(struct seq_file *s, struct notebook_modes *modes)
{
	/* Pairs with the store after the read. */
	const struct edid *edid = drm_edid_raw(smp_load_acquire(&modes->edid));
	char maker[4];

	if (!edid) {
		seq_printf(s, "edid:   %s\n", modes->ddc ? "not read" : "no bus");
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

static void notebook_show_wiring(struct seq_file *s, const struct notebook_pins *pins)
{
	seq_puts(s, "wiring:");
	for (unsigned int pin = 0; pin < NOTEBOOK_NUM_PINS; pin++) {
		const char *state = pins->on & BIT(pin) ? "on" : "off";

		if (pins->backlight && pin == PIN_PWM)
			continue;

		if (pins->backlight && pin == PIN_LED_EN)
			seq_printf(s, " backlight=%s", state);
		else if (pins->wired & BIT(pin))
			seq_printf(s, " %s=%s", notebook_pin_name(pin), state);
		else if (BIT(pin) & NOTEBOOK_LIGHT_PINS)
			seq_printf(s, " %s=hard-wired", notebook_pin_name(pin));
	}
	seq_putc(s, '\n');
}

static const char *notebook_hpd_source(const struct notebook_pins *pins)
{
	if (pins->hpd_gpio)
		return "GPIO";

	return notebook_pins_controller_has_hpd(pins) ? "controller" : "not read, full wait";
}

static const char *notebook_state(const struct notebook_seq *seq)
{
	if (seq->halted)
		return "dark, the system is going down";
	if (seq->user == USER_NONE)
		return "off, no host has prepared it";
	if (seq->user == USER_AUX)
		return "dark, powered for AUX";
	if (!seq->video)
		return "dark, the host has not enabled it";
	if (notebook_pins_to_raise(&seq->pins) & NOTEBOOK_LIGHT_PINS) {
		if (!seq->level)
			return "dark, brightness is 0 or bl_power is off";
		return seq->retry_ms ? "dark, a switch failed" : "dark, the light is on its way";
	}
	if (seq->user == USER_SELF_TEST)
		return "lit, self-test";

	return seq->user == USER_BOOTLOADER ? "lit, adopted from the bootloader" : "lit";
}

static void notebook_show_pwm(struct seq_file *s, const struct notebook_pwm *pwm)
{
	struct pwm_state state;
	unsigned int permille;

	pwm_get_state(pwm->device, &state);
	if (!pwm->level) {
		state.period = pwm->period;
		state.duty_cycle = 0;
	} else if (state.polarity != pwm->polarity) {
		state.duty_cycle = state.period - state.duty_cycle;
	}

	permille = DIV64_U64_ROUND_CLOSEST(state.duty_cycle * 1000, state.period);
	seq_printf(s, "pwm:    %llu Hz, duty %u.%u%%%s\n",
		   DIV64_U64_ROUND_CLOSEST(NSEC_PER_SEC, state.period), permille / 10,
		   permille % 10, pwm->polarity == PWM_POLARITY_INVERSED ? ", inverted" : "");
}

static void notebook_show_limits(struct seq_file *s, u32 least_us, u32 most_us)
{
	char most[12] = "+";

	if (most_us != NOTEBOOK_NO_LIMIT)
		snprintf(most, sizeof(most), "-%u", most_us / 1000);

	if (least_us % 1000)
		seq_printf(s, " %u.%u%-5s", least_us / 1000, least_us % 1000 / 100, most);
	else
		seq_printf(s, " %3u%-5s", least_us / 1000, most);
}

static void notebook_show_gap(struct seq_file *s, const struct notebook_gap *gap)
{
	static const char * const reasons[] = {
		[GAP_RAMP] = "the board's ramp",
		[GAP_UNSEEN] = "not visible here",
		[GAP_HARD_WIRED] = "not switched here",
	};
	const struct notebook_rule *rule = gap->rule;
	bool broken;
	u64 ms;
	u32 us;

	seq_printf(s, "%-5s %-10s %-11s", rule->name, notebook_edge_name(rule->from),
		   notebook_edge_name(rule->to));
	notebook_show_limits(s, rule->least_us, rule->most_us);
	seq_printf(s, " %-5s", rule->grades);
	if (gap->kind != GAP_KEPT) {
		seq_printf(s, " %s\n", reasons[gap->kind]);
		return;
	}

	notebook_show_limits(s, gap->least_us, gap->most_us);
	if (gap->measured_us < 0) {
		seq_puts(s, "         - not seen\n");
		return;
	}

	broken = gap->measured_us < gap->least_us ||
		 (gap->most_us != NOTEBOOK_NO_LIMIT && gap->measured_us > gap->most_us);
	ms = div_u64_rem(gap->measured_us, USEC_PER_MSEC, &us);
	seq_printf(s, " %5llu.%03u %s\n", ms, us, broken ? "BROKEN" : "ok");
}

static int notebook_status_show(struct seq_file *s, void *unused)
{
	struct notebook_debugfs *debugfs = s->private;
	const struct notebook_desc *desc = debugfs->modes->desc;
	struct notebook_seq *seq = debugfs->seq;
	const char *label;

	seq_printf(s, "panel:  %s\n", desc->name);
	if (!of_property_read_string(seq->pins.dev->of_node, "label", &label)) {
		seq_puts(s, "label:  ");
		notebook_show_text(s, label, strlen(label));
		seq_putc(s, '\n');
	}
	notebook_show_edid(s, debugfs->modes);

	guard(mutex)(&seq->lock);

	seq_printf(s, "state:  %s\n", notebook_state(seq));
	notebook_show_wiring(s, &seq->pins);
	if (desc->connector_type == DRM_MODE_CONNECTOR_eDP)
		seq_printf(s, "hpd:    %s\n", notebook_hpd_source(&seq->pins));
	if (seq->pins.pwm.device)
		notebook_show_pwm(s, &seq->pins.pwm);

	seq_puts(s, "\nTimes are in ms. The video's edges are taken from the host's calls.\n"
		    "\"At pins\" and \"measured\" are between switch commands, ramps included.\n"
		    "Grade of least, most and edges: Datasheet, Related document, Inferred.\n\n"
		    "rule  from       to           limit   grade at pins   measured verdict\n");
	for (unsigned int i = 0; i < seq->timeline.num_gaps; i++)
		notebook_show_gap(s, &seq->timeline.gaps[i]);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(notebook_status);

static int notebook_self_test_get(void *data, u64 *value)
{
	struct notebook_seq *seq = data;

	guard(mutex)(&seq->lock);
	*value = seq->user == USER_SELF_TEST;

	return 0;
}

static int notebook_self_test_set(void *data, u64 value)
{
	return value > 1 ? -EINVAL : notebook_seq_self_test(data, value);
}
DEFINE_DEBUGFS_ATTRIBUTE(notebook_self_test_fops, notebook_self_test_get, notebook_self_test_set,
			 "%llu\n");

static void notebook_debugfs_remove(void *dir)
{
	debugfs_remove(dir);
}

int notebook_debugfs_add(struct dentry *root, struct notebook_seq *seq,
			 struct notebook_modes *modes)
{
	struct device *dev = seq->pins.dev;
	struct notebook_debugfs *debugfs;
	struct dentry *dir;

	debugfs = devm_kzalloc(dev, sizeof(*debugfs), GFP_KERNEL);
	if (!debugfs)
		return -ENOMEM;

	debugfs->seq = seq;
	debugfs->modes = modes;

	dir = debugfs_create_dir(dev_name(dev), root);
	debugfs_create_file("status", 0444, dir, debugfs, &notebook_status_fops);
	if (seq->pins.wired & BIT(PIN_SELF_TEST))
		debugfs_create_file_unsafe("self_test", 0600, dir, seq, &notebook_self_test_fops);

	return devm_add_action_or_reset(dev, notebook_debugfs_remove, dir);
}
