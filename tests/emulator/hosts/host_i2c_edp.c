// SPDX-License-Identifier: GPL-2.0-only
/*
 * Bridge chips with an eDP output, as far as their drivers show them. AUX and
 * link training take no time of their own, and work only while HPD is up.
 */

#include <linux/gpio/consumer.h>
#include <linux/unaligned.h>

#include "host_i2c.h"

static bool panel_is_ready(const struct host_chip *chip)
{
	return gpiod_get_value(chip->edp.hpd) == 1;
}

static int ask_panel(struct host_chip *chip, u8 request, u32 address, u8 *buffer, size_t size)
{
	return host_edp_ask(&chip->edp, request, address, buffer, size);
}

#define DSI86_CLOCK		0x0a
#define DSI86_CLOCK_LOCKED	BIT(7)
#define DSI86_PLL		0x0d
#define DSI86_FRAMING		0x5a
#define DSI86_FRAMING_VIDEO	BIT(3)
#define DSI86_GPIO_LEVELS	0x5e
#define DSI86_GPIO_OUT(n)	BIT((n) - 1)
#define DSI86_GPIO_IN(n)	BIT((n) + 3)
#define DSI86_GPIO_MODES	0x5f
#define DSI86_GPIO_OUTPUT	1
#define DSI86_GPIO_PWM		2
#define DSI86_AUX_WRITE_DATA	0x64
#define DSI86_AUX_ADDRESS	0x74
#define DSI86_AUX_SIZE		0x77
#define DSI86_AUX_COMMAND	0x78
#define DSI86_AUX_COMMAND_SEND	BIT(0)
#define DSI86_AUX_READ_DATA	0x79
#define DSI86_LINK		0x96
#define DSI86_LINK_OFF		0x00
#define DSI86_LINK_UP		0x01
#define DSI86_LINK_TRAIN	0x0a
#define DSI86_PWM_DUTY		0xa3
#define DSI86_PWM		0xa5
#define DSI86_PWM_ON		BIT(1)
#define DSI86_AUX_STATUS	0xf4
#define DSI86_AUX_TIMED_OUT	BIT(3)
#define DSI86_AUX_REFUSED	BIT(6)

static void sn65dsi86_send_aux(struct host_chip *chip)
{
	u8 *regs = chip->regs;
	u8 request = regs[DSI86_AUX_COMMAND] >> 4;
	int reply;

	reply = ask_panel(chip, request, get_unaligned_be24(&regs[DSI86_AUX_ADDRESS]),
			  &regs[request & DP_AUX_I2C_READ ? DSI86_AUX_READ_DATA :
							    DSI86_AUX_WRITE_DATA],
			  regs[DSI86_AUX_SIZE]);
	regs[DSI86_AUX_STATUS] = reply < 0 ? DSI86_AUX_TIMED_OUT : reply ? DSI86_AUX_REFUSED : 0;
	regs[DSI86_AUX_COMMAND] &= ~DSI86_AUX_COMMAND_SEND;
}

static unsigned int sn65dsi86_gpio_mode(const struct host_chip *chip, unsigned int gpio)
{
	return chip->regs[DSI86_GPIO_MODES] >> 2 * (gpio - 1) & 3;
}

/* GPIO1 is an output with a pull-down, GPIO2 reads HPD, and GPIO4 is the PWM. */
static void sn65dsi86_update_pins(struct host_chip *chip)
{
	u8 *regs = chip->regs;
	bool gpio1 = sn65dsi86_gpio_mode(chip, 1) == DSI86_GPIO_OUTPUT &&
		     regs[DSI86_GPIO_LEVELS] & DSI86_GPIO_OUT(1);

	regs[DSI86_GPIO_LEVELS] &= DSI86_GPIO_IN(1) - 1;
	if (gpio1)
		regs[DSI86_GPIO_LEVELS] |= DSI86_GPIO_IN(1);
	if (panel_is_ready(chip))
		regs[DSI86_GPIO_LEVELS] |= DSI86_GPIO_IN(2);

	gpiod_set_value(chip->gpio1, gpio1);
	gpiod_set_value(chip->pwm, sn65dsi86_gpio_mode(chip, 4) == DSI86_GPIO_PWM &&
			regs[DSI86_PWM] & DSI86_PWM_ON &&
			get_unaligned_le16(&regs[DSI86_PWM_DUTY]));
}

static void sn65dsi86_update(struct host_chip *chip)
{
	u8 *regs = chip->regs;

	if (regs[DSI86_PLL])
		regs[DSI86_CLOCK] |= DSI86_CLOCK_LOCKED;
	if (regs[DSI86_AUX_COMMAND] & DSI86_AUX_COMMAND_SEND)
		sn65dsi86_send_aux(chip);
	if (regs[DSI86_LINK] == DSI86_LINK_TRAIN)
		regs[DSI86_LINK] = panel_is_ready(chip) ? DSI86_LINK_UP : DSI86_LINK_OFF;
	sn65dsi86_update_pins(chip);
}

static bool sn65dsi86_has_video(const struct host_chip *chip)
{
	return host_chip_has_stream(chip) && chip->regs[DSI86_LINK] == DSI86_LINK_UP &&
	       chip->regs[DSI86_FRAMING] & DSI86_FRAMING_VIDEO;
}

const struct host_model host_sn65dsi86 = {
	.address = 0x2c,
	.run_pins = BIT(PIN_ENABLE),
	.update = sn65dsi86_update,
	.has_video = sn65dsi86_has_video,
};

#define ANX_TRAINING		0x00a8
#define ANX_TRAINING_START	BIT(0)
#define ANX_TRAINING_FAILED	BIT(4)
#define ANX_AUX_STATUS		0x00e0
#define ANX_AUX_COMMAND		0x00e5
#define ANX_AUX_ADDRESS		0x00e6
#define ANX_AUX_CONTROL		0x00e9
#define ANX_AUX_SEND		BIT(0)
#define ANX_AUX_NO_DATA		BIT(1)
#define ANX_AUX_DATA		0x00f0
#define ANX_ID			0x0102
#define ANX_POWER_DOWN		0x0105
#define ANX_POWER_DOWN_OUTPUT	GENMASK(3, 1)
#define ANX_VIDEO		0x0108
#define ANX_VIDEO_ON		BIT(7)

static void anx6345_update(struct host_chip *chip)
{
	u8 *regs = chip->regs;
	u8 command = regs[ANX_AUX_COMMAND];

	put_unaligned_le16(0x6345, &regs[ANX_ID]);

	if (regs[ANX_AUX_CONTROL] & ANX_AUX_SEND) {
		size_t size = regs[ANX_AUX_CONTROL] & ANX_AUX_NO_DATA ? 0 : (command >> 4) + 1;

		regs[ANX_AUX_STATUS] = !!ask_panel(chip, command & 0xf,
						   get_unaligned_le24(&regs[ANX_AUX_ADDRESS]),
						   &regs[ANX_AUX_DATA], size);
		regs[ANX_AUX_CONTROL] &= ~ANX_AUX_SEND;
	}

	if (regs[ANX_TRAINING] & ANX_TRAINING_START)
		regs[ANX_TRAINING] = panel_is_ready(chip) ? 0 : ANX_TRAINING_FAILED;
}

static bool anx6345_has_video(const struct host_chip *chip)
{
	return host_chip_has_stream(chip) && chip->regs[ANX_VIDEO] & ANX_VIDEO_ON &&
	       !(chip->regs[ANX_TRAINING] & ANX_TRAINING_FAILED) &&
	       !(chip->regs[ANX_POWER_DOWN] & ANX_POWER_DOWN_OUTPUT);
}

const struct host_model host_anx6345 = {
	.address = 0x38,
	.run_pins = BIT(PIN_NOT_RESET),
	.update = anx6345_update,
	.has_video = anx6345_has_video,
};

/* Its pages have scattered addresses, so a register's number begins with the whole address. */
#define ANX7625_FIRMWARE	0x3f05
#define ANX7625_FIRMWARE_LOADED	BIT(7)
#define ANX7625_AUX_ADDRESS	0x3f11
#define ANX7625_AUX_CONTROL	0x3f14
#define ANX7625_AUX_FAILED	BIT(0)
#define ANX7625_AUX_SEND	BIT(4)
#define ANX7625_AUX_NO_DATA	BIT(5)
#define ANX7625_AUX_DATA	0x3f15
#define ANX7625_AUX_COMMAND	0x3f27
#define ANX7625_INPUT		0x3f28
#define ANX7625_INPUT_MUTED	BIT(4)
#define ANX7625_INPUT_ON	BIT(5)
#define ANX7625_STATUS		0x3f45
#define ANX7625_STATUS_HPD	BIT(7)

static void anx7625_update(struct host_chip *chip)
{
	u8 *regs = chip->regs;
	u8 command = regs[ANX7625_AUX_COMMAND];

	regs[ANX7625_FIRMWARE] = ANX7625_FIRMWARE_LOADED;
	regs[ANX7625_STATUS] = panel_is_ready(chip) ? ANX7625_STATUS_HPD : 0;

	if (regs[ANX7625_AUX_CONTROL] & ANX7625_AUX_SEND) {
		bool no_data = regs[ANX7625_AUX_CONTROL] & ANX7625_AUX_NO_DATA;
		int reply = ask_panel(chip, command & 0xf,
				      get_unaligned_le24(&regs[ANX7625_AUX_ADDRESS]),
				      &regs[ANX7625_AUX_DATA], no_data ? 0 : (command >> 4) + 1);

		regs[ANX7625_AUX_CONTROL] = reply ? ANX7625_AUX_FAILED : 0;
	}
}

static bool anx7625_has_input(const struct host_chip *chip)
{
	return host_chip_has_stream(chip) && chip->regs[ANX7625_INPUT] & ANX7625_INPUT_ON &&
	       !(chip->regs[ANX7625_INPUT] & ANX7625_INPUT_MUTED);
}

static bool anx7625_has_video(const struct host_chip *chip)
{
	return anx7625_has_input(chip) && panel_is_ready(chip);
}

static bool anx7625_is_waiting(const struct host_chip *chip)
{
	return anx7625_has_input(chip) && !panel_is_ready(chip);
}

const struct host_model host_anx7625 = {
	.run_pins = BIT(PIN_ENABLE) | BIT(PIN_NOT_RESET),
	.update = anx7625_update,
	.has_video = anx7625_has_video,
	.is_waiting = anx7625_is_waiting,
};

/* Its registers have four bytes, the lowest first. These are numbers of bytes. */
#define TC_ID			0x0500
#define TC_PINS			0x054c
#define TC_PINS_HPD		BIT(0)
#define TC_LINK			0x0600
#define TC_LINK_VIDEO		BIT(1)
#define TC_AUX_COMMAND		0x0660
#define TC_AUX_NO_DATA		BIT(4)
#define TC_AUX_SIZE		0x0661
#define TC_AUX_ADDRESS		0x0668
#define TC_AUX_WRITE_DATA	0x066c
#define TC_AUX_READ_DATA	0x067c
#define TC_AUX_STATUS		0x068c
#define TC_AUX_TIMED_OUT	BIT(1)
#define TC_AUX_SIZE_DONE	0x068d
#define TC_TRAINING		0x06d1
#define TC_TRAINING_DONE	BIT(5)
#define TC_PHY			0x0802
#define TC_PHY_READY		BIT(0)

static void tc358767_send_aux(struct host_chip *chip)
{
	u8 *regs = chip->regs;
	u8 request = regs[TC_AUX_COMMAND] & 0xf;
	size_t size = regs[TC_AUX_COMMAND] & TC_AUX_NO_DATA ? 0 : regs[TC_AUX_SIZE] + 1;
	int reply;

	reply = ask_panel(chip, request, get_unaligned_le24(&regs[TC_AUX_ADDRESS]),
			  &regs[request & DP_AUX_I2C_READ ? TC_AUX_READ_DATA : TC_AUX_WRITE_DATA],
			  size);
	regs[TC_AUX_STATUS] = reply < 0 ? TC_AUX_TIMED_OUT : reply << 4;
	regs[TC_AUX_SIZE_DONE] = size;
}

static void tc358767_update(struct host_chip *chip)
{
	u8 *regs = chip->regs;

	put_unaligned_le16(0x6601, &regs[TC_ID]);
	regs[TC_PINS] = panel_is_ready(chip) ? TC_PINS_HPD : 0;
	regs[TC_PHY] |= TC_PHY_READY;
	regs[TC_TRAINING] = panel_is_ready(chip) ? TC_TRAINING_DONE : 0;

	/* Writing the command is what sends it. */
	if (chip->pointer == TC_AUX_COMMAND + sizeof(u32))
		tc358767_send_aux(chip);
}

static bool tc358767_has_video(const struct host_chip *chip)
{
	return host_chip_has_stream(chip) && chip->regs[TC_LINK] & TC_LINK_VIDEO;
}

const struct host_model host_tc358767 = {
	.address = 0x0f,
	.paging = PAGE_IN_MESSAGE,
	.run_pins = BIT(PIN_NOT_RESET),
	.update = tc358767_update,
	.has_video = tc358767_has_video,
};
