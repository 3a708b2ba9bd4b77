/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _NOTEBOOK_RIG_H_
#define _NOTEBOOK_RIG_H_

#include <linux/backlight.h>
#include <linux/of.h>
#include <linux/prandom.h>

#include <drm/drm_connector.h>
#include <drm/drm_device.h>
#include <drm/drm_panel.h>

#include "../power/notebook_core.h"
#include "notebook_fakes.h"
#include "notebook_plain.h"

#define RIG_PERIOD_NS	1000000
#define RIG_PERIOD_MS	1
#define RIG_HPD_MS	60
/* Longer than the off time, and than AUX keeps the panel powered. */
#define RIG_IDLE_MS	2000

#define RIG_RUNNING	(BIT(SIG_VDD) | BIT(SIG_ENABLE) | BIT(SIG_VIDEO) | LIGHT_SIGNALS)

enum rig_hpd { HPD_FROM_CONTROLLER, HPD_FROM_GPIO, HPD_NOT_WIRED, HPD_NOT_DECLARED };

/* The eDP members mean nothing for an LVDS panel. */
struct wiring {
	const char *name;
	unsigned long hard_wired;
	bool enable_gpio;
	bool self_test_gpio;
	bool backlight_node;
	bool vdd_always_on;
	enum fake_provider provider;
	bool ddc;
	unsigned int bus_us;
	bool no_aux_bus;
	bool aux_down_after_probe;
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
	struct device_node *board_np, *panel_np, *pwm_bl_np, *fb_np;
	struct platform_device *pwm_bl, *fb;
	unsigned int links;
	bool applied;
	unsigned long missing_parts;
	u64 log_start;
	char __user *user_page;

	struct device *dev;
	struct drm_panel *panel;
	struct backlight_device *backlight;
	int aux_in_done_probing;
	struct drm_connector *connector;
	bool prepared, prepare_failed, enabled;
};

extern const struct wiring notebook_rig_usual_wiring;
const void *notebook_rig_each_wiring(struct kunit *test, const void *prev, char *desc);
const void *notebook_rig_each_provider(struct kunit *test, const void *prev, char *desc);

const struct notebook_desc *notebook_rig_desc(struct kunit *test, const struct datasheet *sheet);

/* Set-up: create, change the devicetree or the fakes, then probe. */
struct rig *notebook_rig_create(struct kunit *test, const struct datasheet *sheet,
				const struct wiring *wiring);
void notebook_rig_set_cells(struct rig *rig, struct device_node *np, const char *name,
			    const u32 *cells, size_t count);
void notebook_rig_set(struct rig *rig, struct device_node *np, const char *name, u32 value);
void notebook_rig_set_text_in(struct rig *rig, struct device_node *np, const char *name,
			      const char *text);
void notebook_rig_set_text(struct rig *rig, const char *name, const char *text);
void notebook_rig_set_gpio(struct rig *rig, const char *name, unsigned int line);
void notebook_rig_set_pwm(struct rig *rig, u32 period_ns, bool inverted);
struct device_node *notebook_rig_add_node(struct rig *rig, struct device_node *parent,
					  const char *name);
struct device_node *notebook_rig_add_child(struct rig *rig, const char *name);
void notebook_rig_add_two_ports(struct rig *rig);
struct device_node *notebook_rig_add_source(struct rig *rig, struct device_node *sink,
					    const char *compatible);
void notebook_rig_use_pwm_backlight(struct rig *rig);
void notebook_rig_delete_from(struct rig *rig, struct device_node *np, const char *name);
void notebook_rig_delete(struct rig *rig, const char *name);
void notebook_rig_leave_on(struct rig *rig, unsigned long signals);
void notebook_rig_add_framebuffer(struct rig *rig, bool in_use);
void notebook_rig_add_parts(struct rig *rig);
bool notebook_rig_try_probe(struct rig *rig);
void notebook_rig_probe(struct rig *rig);
struct rig *notebook_rig_idle_panel(struct kunit *test, const struct datasheet *sheet,
				    const struct wiring *wiring);
void notebook_rig_settle(struct rig *rig);
void notebook_rig_unbind(struct rig *rig);
void notebook_rig_remove(struct rig *rig);
void notebook_rig_destroy(struct rig *rig);

/* The host. It calls the driver directly, so that no order is filtered out. */
int notebook_rig_prepare(struct rig *rig);
int notebook_rig_enable(struct rig *rig);
void notebook_rig_disable(struct rig *rig);
void notebook_rig_unprepare(struct rig *rig);
void notebook_rig_light(struct rig *rig);
void notebook_rig_let_go(struct rig *rig);
void notebook_rig_off(struct rig *rig);
struct drm_connector *notebook_rig_new_connector(struct kunit *test);
int notebook_rig_get_modes(struct rig *rig);
void notebook_rig_set_level(struct rig *rig, unsigned int level);
void notebook_rig_blank(struct rig *rig, bool blank);
void notebook_rig_suspend(struct rig *rig);
void notebook_rig_suspend_late(struct rig *rig);
void notebook_rig_shut_down(struct rig *rig);
void notebook_rig_sleep(struct rig *rig, unsigned int ms);
void notebook_rig_resume(struct rig *rig);
void notebook_rig_resume_rtc(unsigned int ms);

/* What can be seen from outside. */
unsigned int notebook_rig_count_in_log(struct rig *rig, const char *text);
const char *notebook_rig_read_debugfs(struct rig *rig, const char *path);
const char *notebook_rig_read(struct rig *rig, const char *file);
int notebook_rig_write_debugfs(struct rig *rig, const char *path, const char *text);
int notebook_rig_self_test(struct rig *rig, unsigned int value);
void notebook_rig_expect_all_off(struct rig *rig);
void notebook_rig_expect_known_state(struct rig *rig);

extern unsigned int notebook_rig_seed;

#define RIG_PLAIN_SUITE(part, cases) { \
	.name = "drm_panel_notebook_plain_" part, \
	.suite_init = notebook_rig_load_plain, \
	.suite_exit = notebook_rig_unload_plain, \
	.test_cases = (cases), \
	.attr.speed = KUNIT_SPEED_SLOW, \
}

#define RIG_FULL_SUITE(part, cases) { \
	.name = "drm_panel_notebook_" part, \
	.test_cases = (cases), \
	.attr.speed = KUNIT_SPEED_SLOW, \
}

static inline struct notebook_core *rig_core(struct rig *rig)
{
	return container_of(rig->panel, struct notebook_core, base);
}

static inline u32 rig_below(struct rnd_state *random, u32 limit)
{
	return prandom_u32_state(random) % limit;
}

static inline void rig_wait(unsigned int ms)
{
	notebook_fakes_pause(ms * USEC_PER_MSEC);
}

static inline bool rig_is_high(struct rig *rig, enum fake_signal signal)
{
	notebook_checker_catch_up(rig->pins);

	return test_bit(signal, &rig->pins->high);
}

/* For how long VDD outlasts the video: 25 ms, or half of what the datasheet allows. */
static inline unsigned int rig_off_delay_ms(struct rig *rig)
{
	return notebook_rig_is_plain ? 0 : min(25, rig->sheet->pins.video_to_vdd.max / 2);
}

/* From the video to the light. A wait for the PWM's period delays it only if VLED has to wait. */
static inline unsigned int rig_light_ms(struct rig *rig)
{
	return rig->sheet->light_ms + rig->sheet->pins.video_counts_to_vled * RIG_PERIOD_MS;
}

/* From the light to the video's end, with a period on either side of the PWM's last pulse. */
static inline unsigned int rig_off_ms(struct rig *rig)
{
	const struct datasheet_pins *pins = &rig->sheet->pins;
	unsigned int to_vled_ms = pins->led_en_to_pwm.min + pins->pwm_to_vled.min;

	if (pins->video_counts_to_vled)
		return rig->sheet->off_ms + 2 * RIG_PERIOD_MS;

	return max(rig->sheet->off_ms, to_vled_ms + 2 * RIG_PERIOD_MS);
}

/* Time enough for the light to come after the video, however late the host is taken to be. */
static inline void rig_wait_for_light(struct rig *rig)
{
	rig_wait(rig->sheet->light_ms + 120);
}

/* If the light's only switch is stuck on, nothing can be asked of the driver. */
static inline unsigned int rig_longest_fault(struct rig *rig)
{
	bool one_switch = hweight_long(rig->pins->wired & LIGHT_SIGNALS) == 1;

	return one_switch || rig->wiring.backlight_node ? 2 : FOREVER;
}

static inline unsigned int count_in(const char *text, const char *part)
{
	unsigned int count = 0;

	for (; (text = strstr(text, part)); text++)
		count++;

	return count;
}

/* Never early, and late by no more than the timers' slack and a poll of HPD. */
#define EXPECT_MS(test, start, end, ms) \
	notebook_rig_expect_ms(test, ktime_us_delta(end, start), ms, __LINE__)
void notebook_rig_expect_ms(struct kunit *test, s64 us, unsigned int ms, int line);

#define EXPECT_TEXT(test, text, part) notebook_rig_expect_text(test, text, part, __LINE__)
void notebook_rig_expect_text(struct kunit *test, const char *text, const char *part, int line);

#endif /* _NOTEBOOK_RIG_H_ */
