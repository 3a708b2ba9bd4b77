// SPDX-License-Identifier: GPL-2.0-only
/* Fake providers behind the kernel's real regulator, GPIO, PWM and DP cores. */

#include <linux/backlight.h>
#include <linux/delay.h>
#include <linux/iopoll.h>

#include "notebook_fakes.h"

void notebook_fakes_pause(unsigned long us)
{
	if (us)
		usleep_range(us, us + 1);
}

void notebook_fakes_heal(struct fakes *fakes)
{
	fakes->fail_from_call = 0;
	memset(fakes->failures, 0, sizeof(fakes->failures));
}

static int fake_call(struct fakes *fakes, enum fake_signal signal)
{
	notebook_fakes_pause(fakes->bus_us);

	if (++fakes->calls == fakes->fail_from_call)
		fakes->failures[signal] = fakes->fail_length;
	if (!fakes->failures[signal])
		return 0;

	if (fakes->failures[signal] != FOREVER)
		fakes->failures[signal]--;
	fakes->failed_calls++;

	return -EIO;
}

static bool fake_is_high(struct fakes *fakes, enum fake_signal signal)
{
	return test_bit(signal, &fakes->checker.high);
}

static void fake_move(struct fakes *fakes, enum fake_signal signal, bool high)
{
	struct checker *checker = &fakes->checker;
	bool had_power = fake_is_high(fakes, SIG_POWER);

	if (!high && signal <= SIG_ENABLE && fakes->video_ends_with_power)
		notebook_checker_see(checker, SIG_VIDEO, false);

	notebook_checker_see(checker, signal, high);
	if (had_power || !fake_is_high(fakes, SIG_POWER))
		return;

	/* Such a host has broken the rule between VDD and the video already. */
	if (fakes->video_without_power) {
		__set_bit(SIG_VIDEO, &checker->high);
		checker->rose[SIG_VIDEO] = ktime_get();
	}

	checker->hpd_at = ktime_add_ms(ktime_get(), fakes->hpd_ms);
	if (fakes->hpd_misses) {
		fakes->hpd_misses--;
		checker->hpd_at = KTIME_MAX;
	}
}

static int fake_switch(struct fakes *fakes, enum fake_signal signal, bool high)
{
	int ret = fake_call(fakes, signal);

	if (fakes->asleep && signal == SIG_VDD) {
		fakes->cached_vdd = high;
	} else if (!ret) {
		fakes->lowering_failures[signal] = 0;
		fake_move(fakes, signal, high);
	} else if (!high && fake_is_high(fakes, signal) && ++fakes->lowering_failures[signal] > 2) {
		/* One or two glitches must not upset the order. */
		fakes->checker.stuck |= BIT(signal);
	}

	return ret;
}

void notebook_fakes_set_asleep(struct fakes *fakes, bool asleep)
{
	fakes->asleep = asleep;
	if (asleep)
		fakes->cached_vdd = fake_is_high(fakes, SIG_VDD);
	else
		fake_move(fakes, SIG_VDD, fakes->cached_vdd);
}

static int fake_read(struct fakes *fakes, enum fake_signal signal)
{
	if (fakes->asleep && signal == SIG_VDD)
		return fakes->cached_vdd;

	return fake_call(fakes, signal) ?: fake_is_high(fakes, signal);
}

static struct fake_supply *to_fake_supply(struct regulator_dev *rdev)
{
	return container_of(rdev->desc, struct fake_supply, desc);
}

static int fake_supply_enable(struct regulator_dev *rdev)
{
	to_fake_supply(rdev)->switched = true;

	return fake_switch(rdev_get_drvdata(rdev), rdev_get_id(rdev), true);
}

static int fake_supply_disable(struct regulator_dev *rdev)
{
	return fake_switch(rdev_get_drvdata(rdev), rdev_get_id(rdev), false);
}

static int fake_supply_is_enabled(struct regulator_dev *rdev)
{
	struct fakes *fakes = rdev_get_drvdata(rdev);

	if (fakes->provider == REGULATOR_RPMH && !to_fake_supply(rdev)->switched)
		return -EINVAL;

	return fake_read(fakes, rdev_get_id(rdev));
}

static int fake_supply_get_voltage(struct regulator_dev *rdev)
{
	return to_fake_supply(rdev)->uv ?: -EINVAL;
}

static const struct regulator_ops fake_supply_ops = {
	.enable = fake_supply_enable,
	.disable = fake_supply_disable,
	.is_enabled = fake_supply_is_enabled,
	.get_voltage = fake_supply_get_voltage,
};

static int fakes_add_supply(struct fakes *fakes, struct fake_supply *supply,
			    enum fake_signal signal)
{
	struct regulator_config config = {
		.dev = fakes->dev,
		.of_node = supply->np,
		.init_data = &supply->init,
		.driver_data = fakes,
	};

	supply->desc.name = notebook_checker_signal_name(signal);
	supply->desc.id = signal;
	supply->desc.type = REGULATOR_VOLTAGE;
	supply->desc.ops = &fake_supply_ops;
	supply->init.constraints.valid_ops_mask = REGULATOR_CHANGE_STATUS;
	supply->rdev = devm_regulator_register(fakes->dev, &supply->desc, &config);

	return PTR_ERR_OR_ZERO(supply->rdev);
}

static int fake_hpd(struct fakes *fakes)
{
	return fakes->hpd_error ?:
	       fake_is_high(fakes, SIG_POWER) && ktime_get() >= fakes->checker.hpd_at;
}

static int fake_gpio_request(struct gpio_chip *chip, unsigned int line)
{
	return line >= FAKE_HPD_LINE ? 0 : fake_call(gpiochip_get_data(chip), line);
}

static int fake_gpio_get(struct gpio_chip *chip, unsigned int line)
{
	struct fakes *fakes = gpiochip_get_data(chip);

	if (line == FAKE_HPD_LINE)
		return fake_hpd(fakes);
	if (line >= FAKE_SPARE_LINE)
		return test_bit(line - FAKE_SPARE_LINE, &fakes->spare_high);
	if (fakes->provider == GPIO_TI_K3)
		return 0;
	if (fakes->provider == GPIO_FLOATING && !test_bit(line, &fakes->outputs))
		return 1;

	return fake_read(fakes, line);
}

static int fake_gpio_set(struct gpio_chip *chip, unsigned int line, int value)
{
	struct fakes *fakes = gpiochip_get_data(chip);

	if (line >= FAKE_SPARE_LINE)
		__assign_bit(line - FAKE_SPARE_LINE, &fakes->spare_high, value);

	return line >= FAKE_SPARE_LINE || fakes->gpio_reset ? 0 : fake_switch(fakes, line, value);
}

static int fake_gpio_input(struct gpio_chip *chip, unsigned int line)
{
	struct fakes *fakes = gpiochip_get_data(chip);

	__clear_bit(line, &fakes->outputs);

	return 0;
}

static int fake_gpio_output(struct gpio_chip *chip, unsigned int line, int value)
{
	struct fakes *fakes = gpiochip_get_data(chip);
	bool was_output = __test_and_set_bit(line, &fakes->outputs);

	if (fakes->provider == GPIO_SSBI_MPP || (fakes->provider == GPIO_SN65DSI86 && was_output))
		return 0;

	fakes->gpio_reset = false;

	return fake_gpio_set(chip, line, value);
}

static int fake_gpio_get_direction(struct gpio_chip *chip, unsigned int line)
{
	struct fakes *fakes = gpiochip_get_data(chip);

	if (line == FAKE_HPD_LINE ||
	    (fakes->provider == GPIO_FLOATING && !test_bit(line, &fakes->outputs)))
		return GPIO_LINE_DIRECTION_IN;

	return GPIO_LINE_DIRECTION_OUT;
}

static int fakes_add_gpio(struct fakes *fakes)
{
	fakes->gpio = (struct gpio_chip){
		.label = "fake",
		.parent = fakes->dev,
		.base = -1,
		.ngpio = FAKE_LINES,
		.can_sleep = true,
		.request = fake_gpio_request,
		.get = fakes->provider == GPIO_TPIC2810 ? NULL : fake_gpio_get,
		.set = fake_gpio_set,
		.direction_input = fake_gpio_input,
		.direction_output = fake_gpio_output,
		.get_direction = fakes->provider == GPIO_MCP23S08 ? NULL : fake_gpio_get_direction,
	};

	return devm_gpiochip_add_data(fakes->dev, &fakes->gpio, fakes);
}

static int fake_pwm_request(struct pwm_chip *chip, struct pwm_device *pwm)
{
	return fake_call(pwmchip_get_drvdata(chip), SIG_PWM);
}

/* Turns the request in @state into what the controller makes of it. */
static int fake_pwm_round(struct fakes *fakes, struct pwm_device *pwm, struct pwm_state *state)
{
	const u32 step = 4096 * 40;

	switch (fakes->provider) {
	case PWM_RCAR:
		if (state->enabled && !state->duty_cycle)
			return -EINVAL;
		break;
	case PWM_CROS_EC:
		if (state->period != CROS_EC_PERIOD)
			return -EINVAL;
		state->enabled &= state->duty_cycle > 0;
		break;
	case PWM_MTK_DISP:
		/* Asked to stop one that it has not enabled, it enables it. */
		state->enabled |= fakes->pwm_gated;
		break;
	case PWM_PCA9685:
		if (state->period < 4 * step)
			return -EINVAL;
		state->period = rounddown((u32)state->period, step);
		state->duty_cycle = min(state->duty_cycle, state->period);
		break;
	case PWM_SL28CPLD:
		if (state->period < 500000)
			return -ERANGE;
		state->period = 500000 << ilog2(min_t(u32, state->period, 4000000) / 500000);
		state->duty_cycle = rounddown((u32)min(state->duty_cycle, state->period), 31250);
		break;
	case PWM_CLK:
	case PWM_NO_ZERO:
		state->duty_cycle = max(state->duty_cycle, 40);
		return 0;
	case PWM_TIEHRPWM:
		if (!state->enabled && !pwm->state.enabled)
			*state = fakes->pwm;
		return 0;
	default:
		return 0;
	}

	return state->polarity == PWM_POLARITY_NORMAL ? 0 : -EINVAL;
}

/* As pwm-rockchip and pwm-imx27: a running period ends as it began, active part first. */
static int fake_pwm_pulse(struct fakes *fakes, const struct pwm_state *state, bool high)
{
	const struct pwm_state *old = &fakes->pwm;
	struct checker *checker = &fakes->checker;
	ktime_t change = ktime_get();

	notebook_checker_catch_up(checker);
	if (old->enabled && change <= fakes->pwm_started)
		change = fakes->pwm_started;
	else if (old->enabled)
		change += old->period - (change - fakes->pwm_started) % old->period;
	fakes->pwm_started = change;

	if (high == fake_is_high(fakes, SIG_PWM))
		checker->pwm_due = 0;
	else if (fakes->pwm_inverted && state->polarity == PWM_POLARITY_NORMAL)
		checker->pwm_due = high ? change + state->duty_cycle : checker->pwm_due ?: change;
	else if (!checker->pwm_due)
		checker->pwm_due = high ? change : change - old->period + old->duty_cycle;
	notebook_checker_catch_up(checker);

	return 0;
}

static int fake_pwm_apply(struct pwm_chip *chip, struct pwm_device *pwm,
			  const struct pwm_state *request)
{
	struct fakes *fakes = pwmchip_get_drvdata(chip);
	struct pwm_state state = *request;
	bool as_wired, high;
	int ret;

	ret = fake_pwm_round(fakes, pwm, &state);
	if (ret)
		return ret;

	as_wired = (state.polarity == PWM_POLARITY_INVERSED) == fakes->pwm_inverted;
	high = as_wired ? state.duty_cycle : state.period - state.duty_cycle;
	/* A controller without polarity stops low, which an inverter turns into high. */
	if (!state.enabled)
		high = !as_wired && fakes->pwm_inverted;
	if (fakes->pwm_pulses)
		ret = fake_pwm_pulse(fakes, &state, high);
	else
		ret = fake_switch(fakes, SIG_PWM, high);
	if (ret)
		return ret;

	fakes->pwm = state;
	fakes->pwm_gated = false;
	fakes->pwm_applies++;

	return 0;
}

static int fake_pwm_get_state(struct pwm_chip *chip, struct pwm_device *pwm,
			      struct pwm_state *state)
{
	struct fakes *fakes = pwmchip_get_drvdata(chip);

	*state = fakes->pwm;
	if (fakes->provider == PWM_MTK_DISP && !(fakes->pwm_applies && state->enabled))
		fakes->pwm_gated = true;

	return 0;
}

static const struct pwm_ops fake_pwm_ops = {
	.request = fake_pwm_request,
	.apply = fake_pwm_apply,
	.get_state = fake_pwm_get_state,
};

static const struct pwm_ops fake_write_only_pwm_ops = {
	.request = fake_pwm_request,
	.apply = fake_pwm_apply,
};

static int fakes_add_pwm(struct fakes *fakes)
{
	struct pwm_chip *chip = devm_pwmchip_alloc(fakes->dev, 1, 0);

	if (IS_ERR(chip))
		return PTR_ERR(chip);

	chip->ops = &fake_pwm_ops;
	if (fakes->provider == PWM_RCAR || fakes->provider == PWM_TIEHRPWM ||
	    fakes->provider == PWM_CLK)
		chip->ops = &fake_write_only_pwm_ops;
	pwmchip_set_drvdata(chip, fakes);

	return devm_pwmchip_add(fakes->dev, chip);
}

static int fake_backlight_update(struct backlight_device *backlight)
{
	struct fakes *fakes = bl_get_data(backlight);
	const struct datasheet_pins *pins = &fakes->checker.sheet->pins;
	bool on = backlight_get_brightness(backlight);
	int ret;

	if (on == fake_is_high(fakes, SIG_LED_EN))
		return 0;

	ret = fake_call(fakes, SIG_LED_EN);
	if (ret)
		return ret;

	fake_move(fakes, on ? SIG_PWM : SIG_LED_EN, on);
	notebook_fakes_pause((on ? pins->pwm_to_led_en : pins->led_en_to_pwm).min * USEC_PER_MSEC);
	fake_move(fakes, on ? SIG_LED_EN : SIG_PWM, on);

	return 0;
}

static int fakes_add_backlight(struct fakes *fakes)
{
	static const struct backlight_ops ops = { .update_status = fake_backlight_update };
	struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.max_brightness = 255,
		.brightness = 100,
		.power = fake_is_high(fakes, SIG_LED_EN) ? BACKLIGHT_POWER_ON : BACKLIGHT_POWER_OFF,
	};

	fakes->backlight = devm_backlight_device_register(fakes->dev, "fake", fakes->dev, fakes,
							  &ops, &props);

	return PTR_ERR_OR_ZERO(fakes->backlight);
}

static bool fake_eeprom(struct fakes *fakes, unsigned int address, bool read, u8 *bytes, size_t len)
{
	if (address != DDC_ADDR || fakes->no_edid)
		return false;

	if (!read && len)
		fakes->edid_offset = bytes[0];
	for (size_t i = 0; read && i < len; i++, fakes->edid_bytes_read++)
		bytes[i] = fakes->edid[fakes->edid_offset++ % EDID_LENGTH];

	return true;
}

void notebook_fakes_fix_checksum(struct fakes *fakes)
{
	fakes->edid[EDID_LENGTH - 1] = 0;
	for (unsigned int i = 0; i < EDID_LENGTH - 1; i++)
		fakes->edid[EDID_LENGTH - 1] -= fakes->edid[i];
}

static int fake_ddc_xfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	struct fakes *fakes = container_of(adapter, struct fakes, ddc);

	if (fakes->ddc_needs_vdd && !fake_is_high(fakes, SIG_POWER)) {
		/* As long as i2c-gpio takes with its default timeout. */
		fakes->ddc_timeouts++;
		notebook_fakes_pause(833 * USEC_PER_MSEC);
		return -ETIMEDOUT;
	}

	for (struct i2c_msg *msg = msgs; msg < msgs + count; msg++)
		if (!fake_eeprom(fakes, msg->addr, msg->flags & I2C_M_RD, msg->buf, msg->len))
			return -ENXIO;

	return count;
}

static u32 fake_ddc_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C;
}

static int fakes_add_ddc(struct fakes *fakes)
{
	static const struct i2c_algorithm algorithm = {
		.xfer = fake_ddc_xfer,
		.functionality = fake_ddc_functionality,
	};

	strscpy(fakes->ddc.name, "fake");
	fakes->ddc.algo = &algorithm;
	fakes->ddc.dev.parent = fakes->dev;
	fakes->ddc.dev.of_node = fakes->ddc_np;

	return devm_i2c_add_adapter(fakes->dev, &fakes->ddc);
}

int notebook_fakes_add(struct fakes *fakes, enum fake_part part)
{
	switch (part) {
	case PART_VDD:
		return fakes_add_supply(fakes, &fakes->vdd, SIG_VDD);
	case PART_VLED:
		return fakes_add_supply(fakes, &fakes->vled, SIG_VLED);
	case PART_GPIO:
		return fakes_add_gpio(fakes);
	case PART_PWM:
		return fakes_add_pwm(fakes);
	case PART_BACKLIGHT:
		return fakes_add_backlight(fakes);
	default:
		return fakes_add_ddc(fakes);
	}
}

static ssize_t fake_aux_transfer(struct drm_dp_aux *aux, struct drm_dp_aux_msg *msg)
{
	struct fakes *fakes = container_of(aux, struct fakes, aux);
	u8 request = msg->request & ~DP_AUX_I2C_MOT;

	if (fake_hpd(fakes) != 1 || fakes->aux_down)
		return -ETIMEDOUT;

	msg->reply = DP_AUX_NATIVE_REPLY_ACK;
	if (request == DP_AUX_NATIVE_READ)
		memset(msg->buffer, 0, msg->size);
	else if (!fake_eeprom(fakes, msg->address, request == DP_AUX_I2C_READ, msg->buffer,
			      msg->size))
		msg->reply = DP_AUX_I2C_REPLY_NACK;

	return msg->size;
}

static int fake_aux_wait_hpd(struct drm_dp_aux *aux, unsigned long wait_us)
{
	struct fakes *fakes = container_of(aux, struct fakes, aux);
	int hpd, ret;

	ret = readx_poll_timeout(fake_hpd, fakes, hpd, hpd, 200, wait_us);
	fakes->hpd_waits += hpd > 0;

	return hpd < 0 ? hpd : ret;
}

void notebook_fakes_init_aux(struct fakes *fakes, bool has_hpd)
{
	fakes->aux.name = "fake";
	fakes->aux.dev = fakes->dev;
	fakes->aux.transfer = fake_aux_transfer;
	fakes->aux.wait_hpd_asserted = has_hpd ? fake_aux_wait_hpd : NULL;
	drm_dp_aux_init(&fakes->aux);
}
