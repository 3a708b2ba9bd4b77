/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _NOTEBOOK_FAKES_H_
#define _NOTEBOOK_FAKES_H_

#include <linux/gpio/driver.h>
#include <linux/i2c.h>
#include <linux/pwm.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/machine.h>

#include <drm/display/drm_dp_helper.h>

#include "notebook_checker.h"

/* A GPIO line's number is its signal; this one comes after them. */
#define FAKE_HPD_LINE	NUM_BOARD_SIGNALS
/* These two lines go to no pin. */
#define FAKE_SPARE_LINE	(FAKE_HPD_LINE + 1)
#define FAKE_LINES	(FAKE_SPARE_LINE + 2)
#define FOREVER	UINT_MAX

enum fake_part { PART_VLED, PART_VDD, PART_GPIO, PART_PWM, PART_BACKLIGHT, PART_DDC, NUM_PARTS };

/* Real drivers whose ways the fakes can take on. */
enum fake_provider {
	PLAIN_PROVIDERS,
	/* Does not know its state until it is first switched. */
	REGULATOR_RPMH,
	/* No get_state; refuses a zero duty while enabled, and inverted polarity. */
	PWM_RCAR,
	/* Takes one nominal period, and no inverted polarity. */
	PWM_CROS_EC,
	/* get_state gates the clock of a PWM that it has not enabled itself. */
	PWM_MTK_DISP,
	/* No get_state; does not stop a PWM that it has not started. */
	PWM_TIEHRPWM,
	/* Rounds the period down to steps of 163840 ns, and takes no inverted polarity. */
	PWM_PCA9685,
	/* Periods of 0.5, 1, 2 or 4 ms, duties in steps of 31250 ns, no inverted polarity. */
	PWM_SL28CPLD,
	/* No get_state; makes pulses whenever it is enabled. */
	PWM_CLK,
	/* Makes a pulse of one clock at least, and reports it. It stands for no one driver. */
	PWM_NO_ZERO,
	/* direction_output writes the value only the first time. */
	GPIO_SN65DSI86,
	/* direction_output does not write the value. */
	GPIO_SSBI_MPP,
	/* No get. */
	GPIO_TPIC2810,
	/* No get_direction. */
	GPIO_MCP23S08,
	/* An output pad reads as 0. */
	GPIO_TI_K3,
	/* A line is an input at first, and floats high whatever the panel sees. */
	GPIO_FLOATING,
};

#define CROS_EC_PERIOD	65535

struct fake_supply {
	bool switched;
	struct regulator_desc desc;
	struct regulator_init_data init;
	struct device_node *np;
	struct regulator_dev *rdev;
	int uv;
};

/**
 * struct fakes - the hardware around a panel
 * @checker: sees every edge
 * @dev: the parent of all parts, whose node they share unless they have their own
 * @provider: the real driver that one kind of part behaves like
 * @vdd: the logic supply
 * @vled: the backlight supply
 * @gpio: has a line for each signal
 * @outputs: a bit for each line that has been made an output
 * @spare_high: a bit for each spare line that is high
 * @gpio_reset: the GPIO chip has lost its directions, and its driver does not know
 * @asleep: whether VDD's switch is on a suspended pca953x, which caches writes
 * @cached_vdd: what it will write when it resumes
 * @pwm: the state of the PWM
 * @pwm_inverted: whether there is an inverter between the PWM and the panel
 * @pwm_pulses: whether the checker sees the first and last pulse, and not the calls
 * @pwm_started: the start of one of its periods
 * @pwm_gated: whether its clock is stopped
 * @pwm_applies: how often @pwm has been set
 * @backlight: owns PWM and LED_EN, like pwm-backlight with the panel's delays
 * @ddc: a bus with the EDID on it
 * @ddc_np: the node of @ddc
 * @aux: an AUX channel, which works while HPD is up
 * @edid: the EEPROM's contents
 * @edid_offset: its address pointer
 * @edid_bytes_read: how much of it has been read
 * @no_edid: whether it fails to answer
 * @ddc_needs_vdd: whether the bus is held low while the panel has no power
 * @ddc_timeouts: how many transfers have failed so
 * @hpd_ms: the time from power to HPD
 * @hpd_misses: the number of power-ons that will not lead to HPD
 * @hpd_waits: how often the controller's own wait has seen HPD
 * @aux_down: whether the controller has powered its AUX down
 * @hpd_error: what reading HPD fails with, or 0
 * @bus_us: how long each call sleeps before it takes effect
 * @video_ends_with_power: whether the host cannot be asked to stop the video
 * @video_without_power: whether the host has gone on after a failed prepare
 * @calls: how many calls the parts have had
 * @failed_calls: how many of them have failed
 * @fail_from_call: the value of @calls at which the called part starts to fail
 * @fail_length: for how many calls it then fails
 * @failures: for each signal, how many of its next calls fail
 * @lowering_failures: for each signal, how many tries to lower it have failed in a row
 */
struct fakes {
	struct checker checker;
	struct device *dev;

	enum fake_provider provider;
	struct fake_supply vdd, vled;
	struct gpio_chip gpio;
	unsigned long outputs;
	unsigned long spare_high;
	bool gpio_reset;
	bool asleep, cached_vdd;
	struct pwm_state pwm;
	bool pwm_inverted;
	bool pwm_pulses;
	ktime_t pwm_started;
	bool pwm_gated;
	unsigned int pwm_applies;
	struct backlight_device *backlight;

	struct i2c_adapter ddc;
	struct device_node *ddc_np;
	struct drm_dp_aux aux;
	u8 edid[EDID_LENGTH];
	u8 edid_offset;
	unsigned int edid_bytes_read;
	bool no_edid;
	bool ddc_needs_vdd;
	unsigned int ddc_timeouts;

	unsigned int hpd_ms;
	unsigned int hpd_misses;
	unsigned int hpd_waits;
	bool aux_down;
	int hpd_error;
	unsigned int bus_us;
	bool video_ends_with_power;
	bool video_without_power;

	unsigned int calls;
	unsigned int failed_calls;
	unsigned int fail_from_call;
	unsigned int fail_length;
	unsigned int failures[NUM_BOARD_SIGNALS];
	unsigned int lowering_failures[NUM_BOARD_SIGNALS];
};

int notebook_fakes_add(struct fakes *fakes, enum fake_part part);
void notebook_fakes_init_aux(struct fakes *fakes, bool has_hpd);
void notebook_fakes_set_asleep(struct fakes *fakes, bool asleep);
void notebook_fakes_heal(struct fakes *fakes);
void notebook_fakes_fix_checksum(struct fakes *fakes);
void notebook_fakes_pause(unsigned long us);

#endif /* _NOTEBOOK_FAKES_H_ */
