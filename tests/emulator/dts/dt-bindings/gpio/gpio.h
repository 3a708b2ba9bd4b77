/* SPDX-License-Identifier: GPL-2.0-only */
/* Stands in for the kernel's header, with the flags that the emulated board knows. */

#define GPIO_ACTIVE_HIGH 0
#define GPIO_ACTIVE_LOW 1
