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
#define FOR_GOOD	UINT_MAX

enum fake_part { PART_VLED, PART_VDD, PART_GPIO, PART_PWM, PART_BACKLIGHT, PART_DDC, NUM_PARTS };

struct fake_supply {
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
 * @vdd: the logic supply
 * @vled: the backlight supply
 * @gpio: has a line for each signal
 * @pwm: the state of the PWM
 * @pwm_inverted: whether there is an inverter between the PWM and the panel
 * @pwm_applies: how often @pwm has been set
 * @backlight: owns PWM and LED_EN, like pwm-backlight with delays of 10 ms
 * @ddc: a bus with the EDID on it
 * @ddc_np: the node of @ddc
 * @aux: an AUX channel, which works while HPD is up
 * @edid: the EEPROM's contents
 * @edid_offset: its address pointer
 * @edid_bytes_read: how much of it has been read
 * @no_edid: whether it fails to answer
 * @hpd_ms: the time from power to HPD
 * @hpd_misses: the number of power-ons that will not lead to HPD
 * @hpd_error: what reading HPD fails with, or 0
 * @bus_us: how long each call sleeps before it takes effect
 * @video_ends_with_power: whether the host cannot be asked to stop the video
 * @calls: how many calls the parts have had
 * @fail_from_call: the value of @calls at which the called part starts to fail
 * @fail_length: for how many calls it then fails
 * @failures: for each signal, how many of its next calls fail
 * @lowering_failures: for each signal, how many tries to lower it have failed in a row
 */
struct fakes {
	struct checker checker;
	struct device *dev;

	struct fake_supply vdd, vled;
	struct gpio_chip gpio;
	struct pwm_state pwm;
	bool pwm_inverted;
	unsigned int pwm_applies;
	struct backlight_device *backlight;

	struct i2c_adapter ddc;
	struct device_node *ddc_np;
	struct drm_dp_aux aux;
	u8 edid[EDID_LENGTH];
	u8 edid_offset;
	unsigned int edid_bytes_read;
	bool no_edid;

	unsigned int hpd_ms;
	unsigned int hpd_misses;
	int hpd_error;
	unsigned int bus_us;
	bool video_ends_with_power;

	unsigned int calls;
	unsigned int fail_from_call;
	unsigned int fail_length;
	unsigned int failures[NUM_BOARD_SIGNALS];
	unsigned int lowering_failures[NUM_BOARD_SIGNALS];
};

int fakes_add(struct fakes *fakes, enum fake_part part);
void fakes_init_aux(struct fakes *fakes, bool has_hpd);
void fakes_heal(struct fakes *fakes);
void fakes_fix_checksum(struct fakes *fakes);
void fakes_pause(unsigned long us);

#endif /* _NOTEBOOK_FAKES_H_ */
