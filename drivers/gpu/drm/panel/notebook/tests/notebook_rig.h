/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _NOTEBOOK_RIG_H_
#define _NOTEBOOK_RIG_H_

#include <linux/backlight.h>
#include <linux/of.h>

#include <drm/drm_connector.h>
#include <drm/drm_device.h>
#include <drm/drm_panel.h>

#include "notebook_fakes.h"

#define RIG_PERIOD_NS	1000000
#define RIG_HPD_MS	60
/* Longer than the off time, and than AUX keeps the panel powered. */
#define RIG_IDLE_MS	2000

enum rig_hpd { HPD_FROM_CONTROLLER, HPD_FROM_GPIO, HPD_NOT_WIRED, HPD_NOT_DECLARED };

/* The eDP members mean nothing for an LVDS panel. */
struct wiring {
	const char *name;
	unsigned long hard_wired;
	bool enable_gpio;
	bool self_test_gpio;
	bool backlight_node;
	bool vdd_always_on;
	bool ddc;
	unsigned int bus_us;
	bool no_aux_bus;
	enum rig_hpd hpd;
};

struct rig_param {
	const struct datasheet *sheet;
	const struct wiring *wiring;
};

/* A panel's devicetree node and hardware, and a host to drive it. */
struct rig {
	struct kunit *test;
	const struct datasheet *sheet;
	struct wiring wiring;
	struct fakes fakes;
	struct checker *pins;

	struct of_changeset nodes, changes;
	struct device_node *board_np, *panel_np;
	bool applied;
	unsigned long missing_parts;
	u64 log_start;
	char __user *user_page;

	struct device *dev;
	struct drm_panel *panel;
	struct backlight_device *backlight;
	int aux_in_done_probing;
	struct drm_connector *connector;
	bool prepared;
};

extern const struct wiring rig_usual_wiring;
const void *rig_each_wiring(struct kunit *test, const void *prev, char *desc);

/* Set-up: create, change the devicetree or the fakes, then probe. */
struct rig *rig_create(struct kunit *test, const struct datasheet *sheet,
		       const struct wiring *wiring);
void rig_set_cells(struct rig *rig, struct device_node *np, const char *name, const u32 *cells,
		   size_t count);
void rig_set(struct rig *rig, struct device_node *np, const char *name, u32 value);
void rig_set_text(struct rig *rig, const char *name, const char *text);
void rig_set_gpio(struct rig *rig, const char *name, unsigned int line);
void rig_set_pwm(struct rig *rig, u32 period_ns, bool inverted);
struct device_node *rig_add_child(struct rig *rig, const char *name);
void rig_delete(struct rig *rig, const char *name);
void rig_leave_on(struct rig *rig, unsigned long signals);
void rig_add_parts(struct rig *rig);
bool rig_try_probe(struct rig *rig);
void rig_probe(struct rig *rig);
struct rig *rig_idle_panel(struct kunit *test, const struct datasheet *sheet,
			   const struct wiring *wiring);
void rig_remove(struct rig *rig);
void rig_destroy(struct rig *rig);

/* The host. It calls the driver directly, so that no order is filtered out. */
int rig_prepare(struct rig *rig);
int rig_enable(struct rig *rig);
void rig_disable(struct rig *rig);
void rig_unprepare(struct rig *rig);
void rig_light(struct rig *rig);
void rig_off(struct rig *rig);
struct drm_connector *rig_new_connector(struct kunit *test);
int rig_get_modes(struct rig *rig);
void rig_set_level(struct rig *rig, unsigned int level);
void rig_blank(struct rig *rig, bool blank);
void rig_suspend(struct rig *rig);
void rig_resume(struct rig *rig);

/* What can be seen from outside. */
unsigned int rig_count_in_log(struct rig *rig, const char *text);
const char *rig_read_debugfs(struct rig *rig, const char *path);
const char *rig_read(struct rig *rig, const char *file);
int rig_self_test(struct rig *rig, unsigned int value);
void rig_expect_all_off(struct rig *rig);

static inline void rig_wait(unsigned int ms)
{
	fakes_pause(ms * USEC_PER_MSEC);
}

static inline bool rig_is_high(struct rig *rig, enum fake_signal signal)
{
	return test_bit(signal, &rig->pins->high);
}

/* If the light's only switch is stuck on, nothing can be asked of the driver. */
static inline unsigned int rig_longest_fault(struct rig *rig)
{
	bool one_switch = hweight_long(rig->pins->wired & LIGHT_SIGNALS) == 1;

	return one_switch || rig->wiring.backlight_node ? 2 : FOR_GOOD;
}

/* Never early, and late by no more than the timers' slack and a poll of HPD. */
#define EXPECT_MS(test, start, end, ms) \
	rig_expect_ms(test, ktime_us_delta(end, start), ms, __LINE__)
void rig_expect_ms(struct kunit *test, s64 us, unsigned int ms, int line);

#define EXPECT_TEXT(test, text, part) rig_expect_text(test, text, part, __LINE__)
void rig_expect_text(struct kunit *test, const char *text, const char *part, int line);

#endif /* _NOTEBOOK_RIG_H_ */
