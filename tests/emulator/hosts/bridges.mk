# SPDX-License-Identifier: GPL-2.0-only
#
# For Linux 6.12: the bridges' models, the follower, and those of the bridges'
# drivers that Debian does not build. The kernel's files are in kernel/.

obj-m += host_bridges.o host_follower.o
host_bridges-y := board_edp.o host_connector.o host_dsi.o host_edp.o host_i2c.o host_i2c_edp.o \
	host_i2c_lvds.o host_main.o host_mtk.o host_stm32.o kernel/trace_readwrite.o

host-drivers := $(filter-out %.mod.c %/trace_readwrite.c,$(wildcard $(src)/kernel/*.c))
obj-m += $(patsubst $(src)/%.c,%.o,$(host-drivers))

# The kernel's own option, which makes a trace event of each writel().
CFLAGS_kernel/lvds.o := -DCONFIG_TRACE_MMIO_ACCESS
CFLAGS_kernel/trace_readwrite.o := -DCONFIG_TRACE_MMIO_ACCESS

CFLAGS_kernel/mtk_dp.o := -D__arm_smccc_smc=host_mtk_secure_call

KBUILD_EXTRA_SYMBOLS := $(src)/socs.symvers
