/* SPDX-License-Identifier: GPL-2.0-only */
/* Stands in for the kernel's header. */

#define PWM_POLARITY_INVERTED 1
