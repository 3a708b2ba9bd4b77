/* SPDX-License-Identifier: GPL-2.0-only */
/* As compat.h, for what only the emulated board's modules use. */

#ifndef _NOTEBOOK_COMPAT_BOARD_H_
#define _NOTEBOOK_COMPAT_BOARD_H_

#include <linux/gpio/driver.h>
#include <linux/pwm.h>

#include <drm/drm_drv.h>

static inline void compat_drm_driver_date(struct drm_driver *driver)
{
#ifdef HAVE_DRM_DRIVER_DATE
	driver->date = "0";
#endif
}

#ifdef HAVE_GPIO_CHIP_SET_ERROR
static inline void compat_gpio_add_setter(struct gpio_chip *chip)
{
	chip->set = chip->direction_output;
}
#else
static inline void compat_gpio_set(struct gpio_chip *chip, unsigned int line, int value)
{
	chip->direction_output(chip, line, value);
}

static inline void compat_gpio_add_setter(struct gpio_chip *chip)
{
	chip->set = compat_gpio_set;
}
#endif

#ifndef HAVE_PWMCHIP_ALLOC
static inline struct pwm_chip *devm_pwmchip_alloc(struct device *dev, unsigned int npwm,
						  size_t private_size)
{
	struct pwm_chip *chip = devm_kzalloc(dev, sizeof(*chip) + private_size, GFP_KERNEL);

	if (!chip)
		return ERR_PTR(-ENOMEM);

	chip->dev = dev;
	chip->npwm = npwm;

	return chip;
}

static inline void *pwmchip_get_drvdata(struct pwm_chip *chip)
{
	return chip + 1;
}
#endif

#endif /* _NOTEBOOK_COMPAT_BOARD_H_ */
