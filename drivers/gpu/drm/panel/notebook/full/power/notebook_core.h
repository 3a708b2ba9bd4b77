/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _NOTEBOOK_CORE_H_
#define _NOTEBOOK_CORE_H_

#include <linux/hrtimer.h>
#include <linux/mutex.h>
#include <linux/workqueue.h>

#include <drm/drm_panel.h>

/**
 * enum notebook_state - who has the panel, and how far it is on
 * @STATE_OFF: VDD is off, and nobody has the panel.
 * @STATE_PREPARED: The host has prepared the panel. VDD is on, without video.
 * @STATE_ENABLED: The host has prepared and enabled the panel, and sends video.
 * @STATE_OFF_DELAY: The host has let go. VDD stays on until the deadline, so that a
 *	change of mode needs no power cycle.
 * @STATE_AUX: An eDP panel has VDD for its AUX channel, until the deadline.
 * @STATE_STANDBY: Nobody has the panel, but VDD is on for a host that needs it
 *	before its first call.
 * @STATE_SELF_TEST: The panel shows its built-in pattern in place of video.
 * @STATE_FAILED: VDD is off, because an LVDS panel's prepare has failed. If the
 *	host enables the panel all the same, enable tries VDD again, and then the timer.
 * @STATE_RECOVERED: Such a try has worked, and the host sends video. The DRM core
 *	still takes the panel to be unprepared, so it will call no unprepare.
 * @STATE_ADOPTED: The panel shows the bootloader's picture. At the deadline the
 *	driver looks whether anything uses it.
 * @STATE_TAKEN_OVER: The host has prepared an adopted panel, and has yet to enable it.
 * @NOTEBOOK_NUM_STATES: Their number.
 */
enum notebook_state {
	STATE_OFF,
	STATE_PREPARED,
	STATE_ENABLED,
	STATE_OFF_DELAY,
	STATE_AUX,
	STATE_STANDBY,
	STATE_SELF_TEST,
	STATE_FAILED,
	STATE_RECOVERED,
	STATE_ADOPTED,
	STATE_TAKEN_OVER,
	NOTEBOOK_NUM_STATES
};

/**
 * enum notebook_phase - whether the system lets the panel be lit
 * @PHASE_RUNNING: It does.
 * @PHASE_SUSPENDED: The light stays off, and the timer only ends STATE_OFF_DELAY. The
 *	host may still switch VDD, as it may go down later.
 * @PHASE_SHUT_DOWN: Likewise, for a reboot or a power-off.
 * @PHASE_REMOVED: The driver is unbound and the parts are gone, but the host may
 *	still call. The panel stays in STATE_OFF.
 */
enum notebook_phase {
	PHASE_RUNNING,
	PHASE_SUSPENDED,
	PHASE_SHUT_DOWN,
	PHASE_REMOVED,
};

/**
 * struct notebook_core - one panel's life
 * @base: the DRM panel, whose memory the host may keep after removal
 * @board: the panel and its wiring
 * @pins: the switches
 * @sequence: the steps of going on and off
 * @sleep: the system's last sleep
 * @timer: queues @work; it is idle in a steady state
 * @work: calls notebook_update() when something is due
 * @lock: the panel's lock; it protects the members below, and the parts' state
 * @state: is changed by notebook_set_state() alone
 * @deadline: when STATE_OFF_DELAY, STATE_AUX or STATE_ADOPTED runs out; otherwise KTIME_MAX
 * @phase: is changed by notebook_set_phase() alone
 * @host_enabled: the host's wish; it has called enable, and no disable since
 * @level: the user's wish; the brightness, where 0 is no light
 * @retry_ms: the time until a switch that has failed is tried again, or 0
 *
 * Other files may read it with @lock held. Only notebook_core.c writes it.
 */
struct notebook_core {
	struct drm_panel base;
	const struct notebook_board *board;
	struct notebook_pins *pins;
	struct notebook_sequence *sequence;
	struct notebook_sleep *sleep;
	struct hrtimer timer;
	struct work_struct work;

	struct mutex lock; /* see above */
	enum notebook_state state;
	ktime_t deadline;
	enum notebook_phase phase;
	bool host_enabled;
	unsigned int level;
	unsigned int retry_ms;
};

struct notebook_measure;

int notebook_core_start(struct notebook_core *core, const struct notebook_board *board,
			struct notebook_measure *measure, struct notebook_sleep *sleep,
			unsigned int level);
bool notebook_has_vdd(const struct notebook_core *core);
bool notebook_has_video(const struct notebook_core *core);

int notebook_prepare(struct drm_panel *panel);
int notebook_enable(struct drm_panel *panel);
int notebook_disable(struct drm_panel *panel);
int notebook_unprepare(struct drm_panel *panel);

int notebook_set_level(struct notebook_core *core, unsigned int level);
int notebook_set_self_test(struct notebook_core *core, bool on);
void notebook_wake_aux(struct notebook_core *core);
void notebook_halt(struct notebook_core *core, enum notebook_phase phase);
void notebook_finish_halt(struct notebook_core *core);
void notebook_resume(struct notebook_core *core);

#endif /* _NOTEBOOK_CORE_H_ */
