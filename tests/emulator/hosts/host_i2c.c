// SPDX-License-Identifier: GPL-2.0-only
/*
 * An I2C bus with one bridge chip on it: a register file, and the pins that
 * reset it. Each message takes as long as it would on the wire. The chip's
 * video is copied to a GPIO, so that the trace shows it.
 */

#include <linux/delay.h>
#include <linux/devm-helpers.h>
#include <linux/gpio/consumer.h>
#include <linux/module.h>
#include <linux/of.h>

#include "host_drivers.h"
#include "host_i2c.h"

#define CLOCKS_PER_BYTE	9

static bool host_chip_runs(const struct host_chip *chip)
{
	return !(chip->model->run_pins & ~chip->pins);
}

static void host_chip_update(struct host_chip *chip)
{
	if (chip->model->update)
		chip->model->update(chip);
	gpiod_set_value(chip->video, host_chip_runs(chip) && chip->model->has_video(chip));
	if (chip->model->is_waiting && chip->model->is_waiting(chip))
		schedule_delayed_work(&chip->firmware, 1);
}

static void host_chip_firmware(struct work_struct *work)
{
	host_chip_update(container_of(work, struct host_chip, firmware.work));
}

static void host_chip_write(struct host_chip *chip, const struct i2c_msg *msg)
{
	const u8 *byte = msg->buf;
	u8 page;

	switch (chip->model->paging) {
	case PAGE_IN_ADDRESS:
		page = msg->addr - chip->model->address;
		break;
	case PAGE_IN_MESSAGE:
		page = *byte++;
		break;
	case PAGE_IN_REGISTER_FF:
		page = *byte == 0xff ? 0 : chip->regs[0xff];
		break;
	}

	chip->pointer = page << 8 | *byte++;
	while (byte < msg->buf + msg->len)
		chip->regs[chip->pointer++] = *byte++;
}

static int host_i2c_xfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	struct host_chip *chip = container_of(adapter, struct host_chip, adapter);

	for (struct i2c_msg *msg = msgs; msg < msgs + count; msg++) {
		unsigned long us = (1 + msg->len) * CLOCKS_PER_BYTE * USEC_PER_SEC /
				   chip->timings.bus_freq_hz;

		usleep_range(us, us + 1);
		if (!host_chip_runs(chip))
			return -ENXIO;

		if (msg->flags & I2C_M_RD) {
			for (unsigned int i = 0; i < msg->len; i++)
				msg->buf[i] = chip->regs[chip->pointer++];
		} else if (msg->len) {
			host_chip_write(chip, msg);
			host_chip_update(chip);
		}
	}

	return count;
}

static u32 host_i2c_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static const struct i2c_algorithm host_i2c_algorithm = {
	.xfer = host_i2c_xfer,
	.functionality = host_i2c_functionality,
};

static int host_pin_get(struct gpio_chip *inputs, unsigned int pin)
{
	struct host_chip *chip = gpiochip_get_data(inputs);

	return test_bit(pin, &chip->pins);
}

static void host_pin_set(struct gpio_chip *inputs, unsigned int pin, int high)
{
	struct host_chip *chip = gpiochip_get_data(inputs);

	assign_bit(pin, &chip->pins, high);
	if (!host_chip_runs(chip))
		memset(chip->regs, 0, sizeof(chip->regs));
	host_chip_update(chip);
}

static int host_pin_direction_output(struct gpio_chip *inputs, unsigned int pin, int high)
{
	host_pin_set(inputs, pin, high);

	return 0;
}

static int host_chip_get_outputs(struct host_chip *chip)
{
	chip->video = devm_gpiod_get(chip->dev, "video", GPIOD_OUT_LOW);
	chip->gpio1 = devm_gpiod_get_optional(chip->dev, "gpio1", GPIOD_OUT_LOW);
	chip->pwm = devm_gpiod_get_optional(chip->dev, "pwm", GPIOD_OUT_LOW);

	return PTR_ERR_OR_ZERO(chip->video) ?: PTR_ERR_OR_ZERO(chip->gpio1) ?:
	       PTR_ERR_OR_ZERO(chip->pwm);
}

static int host_i2c_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct host_chip *chip;
	int ret;

	chip = devm_kzalloc(dev, sizeof(*chip), GFP_KERNEL);
	if (!chip)
		return -ENOMEM;

	chip->dev = dev;
	chip->model = of_device_get_match_data(dev);
	i2c_parse_fw_timings(dev, &chip->timings, true);

	ret = host_chip_get_outputs(chip) ?:
	      devm_delayed_work_autocancel(dev, &chip->firmware, host_chip_firmware);
	if (!ret && of_property_present(dev->of_node, "hpd-gpios"))
		ret = board_edp_init(&chip->edp, dev);
	if (ret)
		return ret;

	chip->inputs = (struct gpio_chip){
		.label = "bridge",
		.parent = dev,
		.owner = THIS_MODULE,
		.base = -1,
		.ngpio = HOST_NUM_PINS,
		.get = host_pin_get,
		.set = host_pin_set,
		.direction_output = host_pin_direction_output,
	};

	strscpy(chip->adapter.name, "bridge");
	chip->adapter.owner = THIS_MODULE;
	chip->adapter.algo = &host_i2c_algorithm;
	chip->adapter.dev.parent = dev;
	chip->adapter.dev.of_node = dev->of_node;

	return devm_gpiochip_add_data(dev, &chip->inputs, chip) ?:
	       devm_i2c_add_adapter(dev, &chip->adapter);
}

static const struct of_device_id host_i2c_match[] = {
	{ .compatible = "test,anx6345", .data = &host_anx6345 },
	{ .compatible = "test,anx7625", .data = &host_anx7625 },
	{ .compatible = "test,lt9211", .data = &host_lt9211 },
	{ .compatible = "test,ps8622", .data = &host_ps8622 },
	{ .compatible = "test,ptn3460", .data = &host_ptn3460 },
	{ .compatible = "test,sn65dsi83", .data = &host_sn65dsi83 },
	{ .compatible = "test,sn65dsi86", .data = &host_sn65dsi86 },
	{ .compatible = "test,tc358767", .data = &host_tc358767 },
	{ .compatible = "test,tc358775", .data = &host_tc358775 },
	{ }
};

struct platform_driver host_i2c_driver = {
	.driver = {
		.name = "host-i2c",
		.of_match_table = host_i2c_match,
	},
	.probe = host_i2c_probe,
};
