/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _NOTEBOOK_H_
#define _NOTEBOOK_H_

#include <linux/cleanup.h>
#include <linux/hrtimer.h>
#include <linux/mutex.h>
#include <linux/workqueue.h>

#include <drm/drm_modes.h>
#include <drm/drm_panel.h>

#include "notebook_pins.h"

struct drm_dp_aux;

/* How long an eDP panel stays powered for AUX, so that a modeset needs no power cycle. */
#define NOTEBOOK_AUX_LINGER_MS	1000

/* Whether the driver can measure a rule on this board, and if not, why. */
enum notebook_interval_kind {
	INTERVAL_MEASURED,
	INTERVAL_RAMP,
	INTERVAL_INVISIBLE,
	INTERVAL_NOT_SWITCHED,
};

/**
 * struct notebook_interval - a rule restated between this board's switch commands
 * @kind: whether it is measured
 * @waited_for: whether @to is held back until @min_us after @from
 * @from: the edge at which it starts
 * @to: the edge at which it ends
 * @min_us: the rule's min, with the ramp that it counts from
 * @max_us: the rule's max, or %NOTEBOOK_NO_MAX
 * @measured_us: its last length, or -1
 * @warned: whether a missed max has been reported
 */
struct notebook_interval {
	enum notebook_interval_kind kind;
	bool waited_for;
	enum notebook_edge from;
	enum notebook_edge to;
	u32 min_us;
	u32 max_us;
	s64 measured_us;
	bool warned;
};

/* An interval for each of the panel's rules, and the last event of each edge. */
struct notebook_rules {
	struct device *dev;
	const struct notebook_desc *desc;
	struct notebook_interval intervals[NOTEBOOK_MAX_RULES];
	struct notebook_event last[NOTEBOOK_NUM_EDGES];
};

/**
 * struct notebook_panel - one panel
 * @base: the DRM panel
 * @dev: its device
 * @desc: its facts
 * @mode: the fixed mode, or the devicetree's
 * @bus_format: the panel's own, or the devicetree's
 * @orientation: how it is mounted
 * @ddc: where its EDID can be read, or NULL
 * @edid: NULL until a read succeeds, and then kept. It is set under the DRM
 *	device's mode_config.mutex; other readers need acquire semantics.
 * @early_edid: what probe has read over AUX, or NULL
 * @aux: the AUX channel, or NULL
 * @hpd_gpio: the HPD input, or NULL
 * @no_hpd: whether HPD is known to be unconnected
 * @backlight: our own backlight device, or NULL
 * @host: the DRM device's parent, once it is linked to suspend before the panel
 * @lock: protects the members below. It is held across the waits of power-on
 *	and power-off. While the backlight waits to come on it is free, unless a
 *	follower needs the light.
 * @pins: the board's wiring
 * @rules: the rules, and the edges so far
 * @powered: whether VDD is up, with no failed switch since
 * @video: whether the panel may have a picture
 * @prepared: whether the host wants power. The flags in @base will not do, as
 *	the panel bridge goes on after a call has failed.
 * @enabled: whether the host wants a picture
 * @adopted: whether the picture is still the bootloader's
 * @self_test: whether the built-in pattern is wanted
 * @keep_vdd_until: until when VDD stays up although nobody needs it
 * @level: the wanted brightness, kept while the panel is off
 * @halted: whether the system is suspending or shutting down
 * @halted_at: when the driver had finished suspending
 * @removed: whether the handles in @pins are gone
 * @retry_ms: the wait before a failed switch is tried again
 * @timer: queues @work when the next step is due; idle in a steady state
 * @work: makes that step, since a pin may be behind a bus that sleeps
 */
struct notebook_panel {
	struct drm_panel base;
	struct device *dev;
	const struct notebook_desc *desc;
	struct drm_display_mode mode;
	u32 bus_format;
	enum drm_panel_orientation orientation;
	struct i2c_adapter *ddc;
	const struct drm_edid *edid;
	const struct drm_edid *early_edid;
	struct drm_dp_aux *aux;
	struct gpio_desc *hpd_gpio;
	bool no_hpd;
	struct backlight_device *backlight;
	struct device *host;

	struct mutex lock; /* see above */
	struct notebook_pins pins;
	struct notebook_rules rules;
	bool powered;
	bool video;

	bool prepared;
	bool enabled;
	bool adopted;
	bool self_test;
	ktime_t keep_vdd_until;
	unsigned int level;
	bool halted;
	ktime_t halted_at;
	bool removed;

	unsigned int retry_ms;
	struct hrtimer timer;
	struct work_struct work;
};

/* A panel's state at one moment, for debugfs. A pin that the panel lacks has no name. */
struct notebook_snapshot {
	const char *state;
	struct {
		const char *name;
		const char *state;
	} pins[NOTEBOOK_NUM_PINS];
	const char *hpd_source;
	const char *pwm_note;
	u64 pwm_period;
	u64 pwm_high_time;
	bool pwm_inverted;
	struct notebook_rules rules;
};

/* Record that @edge is now; see struct notebook_event for @observed. */
#define notebook_record_now(nb, edge, observed) \
	notebook_rules_record(&(nb)->rules, edge, \
			      (struct notebook_event){ ktime_get_boottime(), observed })

/* notebook_rules.c */
const char *notebook_edge_name(enum notebook_edge edge);
int notebook_rules_init(struct notebook_rules *rules, struct device *dev,
			const struct notebook_desc *desc, unsigned long wired);
void notebook_rules_record(struct notebook_rules *rules, enum notebook_edge edge,
			   struct notebook_event event);
ktime_t notebook_rules_earliest(const struct notebook_rules *rules, enum notebook_edge edge);
ktime_t notebook_rules_due(const struct notebook_rules *rules, enum notebook_edge edge);
struct notebook_range notebook_rules_limits(const struct notebook_rules *rules,
					    enum notebook_edge from, enum notebook_edge to);

/* notebook_seq.c; call with the lock held */
void notebook_sleep_until(ktime_t time);
void notebook_wait_for(struct notebook_panel *nb, enum notebook_edge edge);
int notebook_power_on(struct notebook_panel *nb);
int notebook_light_on(struct notebook_panel *nb, ktime_t *next);
int notebook_light_off(struct notebook_panel *nb);
int notebook_video_off(struct notebook_panel *nb);
int notebook_power_off(struct notebook_panel *nb);

/* notebook_hpd.c */
int notebook_hpd_get(struct notebook_panel *nb);
int notebook_hpd_wait(struct notebook_panel *nb);

/* notebook_state.c; call these three with the lock held */
ktime_t notebook_update(struct notebook_panel *nb);
int notebook_get_power(struct notebook_panel *nb);
void notebook_start_video(struct notebook_panel *nb, unsigned int delay_ms);

int notebook_state_init(struct notebook_panel *nb);
int notebook_state_start(struct notebook_panel *nb);
int notebook_prepare(struct drm_panel *panel);
int notebook_enable(struct drm_panel *panel);
int notebook_disable(struct drm_panel *panel);
int notebook_unprepare(struct drm_panel *panel);

/* notebook_pm.c */
extern const struct dev_pm_ops notebook_pm_ops;
void notebook_shutdown(struct device *dev);
void notebook_link_host(struct notebook_panel *nb, struct device *host);
void notebook_unlink_host(void *data);

/* notebook_modes.c, notebook_timing.c, notebook_edid.c */
int notebook_modes_init(struct notebook_panel *nb);
int notebook_modes_add(struct notebook_panel *nb, struct drm_connector *connector);
void notebook_timing_override(struct notebook_panel *nb, struct videomode *vm);
bool notebook_timing_allows(const struct notebook_desc *desc, const struct drm_display_mode *mode);
int notebook_edid_init(struct notebook_panel *nb);
int notebook_edid_add_modes(struct notebook_panel *nb, struct drm_connector *connector);

/* Parts that the rest works without */
unsigned int notebook_backlight_max_level(const struct notebook_pins *pins);
int notebook_backlight_init(struct notebook_panel *nb);
int notebook_backlight_register(struct notebook_panel *nb);
void notebook_backlight_unblank(struct notebook_panel *nb);
int notebook_aux_wake(struct notebook_panel *nb);
void notebook_aux_start(struct notebook_panel *nb);
int notebook_adopt(struct notebook_panel *nb);
void notebook_check_node(struct notebook_panel *nb);
int notebook_self_test(struct notebook_panel *nb, bool on);
bool notebook_has_self_test(struct notebook_panel *nb);
bool notebook_self_test_is_on(struct notebook_panel *nb);
struct notebook_snapshot *notebook_take_snapshot(struct notebook_panel *nb);
int notebook_debugfs_add(struct notebook_panel *nb, struct dentry *root);

static inline struct notebook_panel *to_notebook_panel(struct drm_panel *panel)
{
	return container_of(panel, struct notebook_panel, base);
}

#endif /* _NOTEBOOK_H_ */
