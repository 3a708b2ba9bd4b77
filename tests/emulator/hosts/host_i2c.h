/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef _HOST_I2C_H_
#define _HOST_I2C_H_

#include <linux/gpio/driver.h>
#include <linux/i2c.h>
#include <linux/sizes.h>
#include <linux/workqueue.h>

#include "host_edp.h"

/* A chip's inputs, which are the lines of its model's GPIO chip. */
enum host_pin {
	PIN_STREAM,	/* the controller sends it video */
	PIN_ENABLE,
	PIN_NOT_RESET,
	HOST_NUM_PINS
};

/* Where the high byte of a register's number comes from. */
enum host_paging {
	PAGE_IN_ADDRESS,
	PAGE_IN_MESSAGE,
	PAGE_IN_REGISTER_FF,
};

struct host_chip;

/**
 * struct host_model - one kind of bridge chip
 * @address: its first I2C address
 * @paging: how its registers are numbered
 * @run_pins: it is in reset, and does not answer, unless all of these are high
 * @update: optional; acts on commands and sets the status registers
 * @has_video: whether it sends the panel video
 * @is_waiting: optional; whether its firmware will start the video once HPD rises
 */
struct host_model {
	u8 address;
	enum host_paging paging;
	unsigned long run_pins;
	void (*update)(struct host_chip *chip);
	bool (*has_video)(const struct host_chip *chip);
	bool (*is_waiting)(const struct host_chip *chip);
};

/* The board has one CPU and no preemption, so nothing here is locked. */
struct host_chip {
	const struct host_model *model;
	struct device *dev;
	struct i2c_adapter adapter;
	struct i2c_timings timings;
	struct gpio_chip inputs;
	unsigned long pins;
	struct gpio_desc *video;
	struct gpio_desc *gpio1;
	struct gpio_desc *pwm;
	struct board_edp edp;
	struct delayed_work firmware;
	u16 pointer;
	u8 regs[SZ_64K];
};

static inline bool host_chip_has_stream(const struct host_chip *chip)
{
	return chip->pins & BIT(PIN_STREAM);
}

extern const struct host_model host_anx6345;
extern const struct host_model host_anx7625;
extern const struct host_model host_lt9211;
extern const struct host_model host_ps8622;
extern const struct host_model host_ptn3460;
extern const struct host_model host_sn65dsi83;
extern const struct host_model host_sn65dsi86;
extern const struct host_model host_tc358767;
extern const struct host_model host_tc358775;

#endif /* _HOST_I2C_H_ */
