// SPDX-License-Identifier: GPL-2.0-only
/*
 * The files in debugfs: the status, which says why the panel is dark, and the
 * self-test. They are not under the connector, where &drm_panel_funcs.debugfs_init
 * would put them, because they are needed most while no display controller works.
 */

#include <linux/backlight.h>
#include <linux/cleanup.h>
#include <linux/debugfs.h>
#include <linux/of.h>
#include <linux/regulator/consumer.h>

#include "board/notebook_pwm.h"
#include "notebook_edid.h"
#include "notebook_status.h"
#include "notebook_text.h"
#include "power/notebook_core.h"
#include "power/notebook_measure.h"
#include "power/notebook_pins.h"

/* Describes a panel that has VDD and video. */
static const char *notebook_describe_light(const struct notebook_status *status)
{
	const struct notebook_core *core = status->core;
	const struct notebook_supply *supplies = core->board->supplies;
	struct backlight_device *bl_node = core->board->bl_node.device;
	bool pending = notebook_light_has(core->pins, OUTPUT_OFF);
	bool unknown = notebook_light_has(core->pins, OUTPUT_UNKNOWN);

	if (status->backlight && status->backlight->props.state & BL_CORE_FBBLANK)
		return "dark, fbdev is blanked";
	if (!core->level || (bl_node && !bl_node->props.brightness))
		return "dark, brightness is 0 or bl_power is off";
	if ((pending || unknown) && core->retry_ms)
		return "dark, a switch failed";
	if (pending)
		return "dark, the light is on its way";
	if (bl_node && !backlight_get_brightness(bl_node) && core->board->bl_node.shared)
		return "dark, another panel may have switched the shared backlight off";
	if (bl_node && !backlight_get_brightness(bl_node))
		return "dark, brightness is 0 or bl_power is off";
	if (unknown)
		return "unknown, adopted with a pin that cannot be read";
	if (supplies[PIN_VDD].out_of_range || supplies[PIN_VLED].out_of_range)
		return "unknown, a supply is outside its operating range";
	if (core->state == STATE_SELF_TEST)
		return "lit, self-test";
	if (core->state == STATE_ADOPTED || core->state == STATE_TAKEN_OVER)
		return "lit, adopted from the bootloader";

	return "lit";
}

static const char *notebook_describe_state(const struct notebook_status *status)
{
	const struct notebook_core *core = status->core;
	const struct notebook_bl_node *bl_node = &core->board->bl_node;

	if (core->phase != PHASE_RUNNING)
		return "dark, the system is going down";
	if (!notebook_has_video(core) && bl_node->shared &&
	    backlight_get_brightness(bl_node->device))
		return "unknown, another panel has switched the shared backlight on";
	if (!notebook_has_vdd(core))
		return core->retry_ms ? "dark, a switch failed" : "off, no host has prepared it";
	if (!notebook_switches_light(core->board))
		return "unknown, the backlight is not switched here";

	switch (core->state) {
	case STATE_OFF_DELAY:
	case STATE_AUX:
		return core->board->edp.aux ? "dark, powered for AUX" :
					      "dark, VDD is about to go off";
	case STATE_STANDBY:
		return "dark, VDD stays on for the host";
	case STATE_PREPARED:
		return "dark, the host has not enabled it";
	default:
		return notebook_describe_light(status);
	}
}

static const char *notebook_describe_pin(const struct notebook_core *core, enum notebook_pin pin)
{
	const struct notebook_supply *supply = &core->board->supplies[pin];
	enum notebook_output output = notebook_pin_output(core->pins, pin);
	int on;

	if (supply->always_on)
		return "always-on";
	/* A supply that has refused to go off still has the driver's enable count. */
	if (output == OUTPUT_ON || (supply->regulator && output == OUTPUT_UNKNOWN))
		return "on";
	if (!supply->regulator && output == OUTPUT_NONE)
		return "hard-wired";
	if (!supply->regulator)
		return output == OUTPUT_OFF ? "off" : "unknown";

	/* The driver has let go of this supply, but something else may keep it on. */
	on = core->phase == PHASE_RUNNING ? regulator_is_enabled(supply->regulator) : -EBUSY;
	if (on > 0)
		return "on";

	return on < 0 || notebook_supply_is_shared(supply) ? "unknown" : "off";
}

static void notebook_show_wiring(const struct notebook_core *core, struct seq_file *s)
{
	const struct notebook_board *board = core->board;

	seq_puts(s, "wiring:");
	for (unsigned int pin = 0; pin < NOTEBOOK_NUM_PINS; pin++) {
		bool is_bl_node = pin == PIN_LED_EN && board->bl_node.device;
		bool optional = pin == PIN_ENABLE || pin == PIN_SELF_TEST ||
				(pin == PIN_PWM && board->bl_node.device);

		if (notebook_switches(board, pin) || !optional)
			seq_printf(s, " %s=%s", is_bl_node ? "backlight" : notebook_pin_names[pin],
				   notebook_describe_pin(core, pin));
	}
	seq_putc(s, '\n');
}

static int notebook_status_show(struct seq_file *s, void *unused)
{
	const struct notebook_status *status = s->private;
	struct notebook_core *core = status->core;
	const struct notebook_board *board = core->board;
	enum notebook_output pwm;
	const char *label;

	guard(mutex)(&core->lock);

	seq_printf(s, "panel:  %s\n", board->full->name);
	if (!of_property_read_string(board->dev->of_node, "label", &label)) {
		seq_puts(s, "label:  ");
		notebook_show_text(s, label, strlen(label));
		seq_putc(s, '\n');
	}
	if (board->host.needs.driver)
		seq_printf(s, "host:   %s\n", board->host.needs.driver);
	notebook_edid_show(status->edid, s);
	seq_printf(s, "state:  %s\n", notebook_describe_state(status));
	notebook_show_wiring(core, s);
	if (notebook_is_edp(board))
		seq_printf(s, "hpd:    %s\n", notebook_edp_describe(&board->edp));

	pwm = notebook_pin_output(core->pins, PIN_PWM);
	if (pwm == OUTPUT_ON || pwm == OUTPUT_OFF)
		notebook_pwm_show(board->pwm, s, pwm == OUTPUT_ON);
	else if (pwm != OUTPUT_NONE)
		seq_puts(s, "pwm:    unknown\n");

	notebook_measure_show(status->measure, s);

	return 0;
}
DEFINE_SHOW_ATTRIBUTE(notebook_status);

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

static void notebook_status_remove(void *dir)
{
	debugfs_remove(dir);
}

int notebook_status_add(const struct notebook_status *status, struct dentry *root)
{
	struct notebook_core *core = status->core;
	struct device *dev = core->board->dev;
	struct notebook_status *copy;
	struct dentry *dir;

	copy = devm_kmemdup(dev, status, sizeof(*status), GFP_KERNEL);
	if (!copy)
		return -ENOMEM;

	dir = debugfs_create_dir(dev_name(dev), root);
	debugfs_create_file("status", 0444, dir, copy, &notebook_status_fops);
	if (notebook_switches(core->board, PIN_SELF_TEST))
		debugfs_create_file_unsafe("self_test", 0600, dir, core, &notebook_self_test_fops);

	return devm_add_action_or_reset(dev, notebook_status_remove, dir);
}
