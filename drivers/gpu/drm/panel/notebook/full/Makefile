# SPDX-License-Identifier: GPL-2.0-only
#
# scripts/export puts this file in the folder above, so its paths start there.

panel-notebook-y += notebook_delays.o
panel-notebook-y += notebook_panels.o

panel-notebook-y += full/notebook_backlight.o
panel-notebook-y += full/notebook_bridge.o
panel-notebook-y += full/notebook_check.o
panel-notebook-y += full/notebook_drv.o
panel-notebook-y += full/notebook_edid.o
panel-notebook-y += full/notebook_pm.o
panel-notebook-y += full/notebook_status.o
panel-notebook-y += full/notebook_timing.o

panel-notebook-y += full/power/notebook_adopt.o
panel-notebook-y += full/power/notebook_core.o
panel-notebook-y += full/power/notebook_measure.o
panel-notebook-y += full/power/notebook_pins.o
panel-notebook-y += full/power/notebook_sequence.o
panel-notebook-y += full/power/notebook_sleep.o

panel-notebook-y += full/board/notebook_backlight_node.o
panel-notebook-y += full/board/notebook_board.o
panel-notebook-y += full/board/notebook_describe.o
panel-notebook-y += full/board/notebook_edp.o
panel-notebook-y += full/board/notebook_full_desc.o
panel-notebook-y += full/board/notebook_gpio.o
panel-notebook-y += full/board/notebook_host.o
panel-notebook-y += full/board/notebook_host_table.o
panel-notebook-y += full/board/notebook_levels.o
panel-notebook-y += full/board/notebook_pwm.o
panel-notebook-y += full/board/notebook_supply.o

ifeq ($(CONFIG_DRM_PANEL_NOTEBOOK),m)
panel-notebook-y += full/notebook_module.o
endif

obj-$(CONFIG_DRM_PANEL_NOTEBOOK) += panel-notebook.o
obj-$(CONFIG_DRM_PANEL_NOTEBOOK_KUNIT_TEST) += tests/ full/tests/
