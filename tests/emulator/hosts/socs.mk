# SPDX-License-Identifier: GPL-2.0-only
#
# The slots and the SoCs' models, for any kernel.

obj-m += host_slot.o host_socs.o
host_socs-y := host_soc.o host_soc_models.o

compat := $(src)/compat
include $(compat)/features.mk
