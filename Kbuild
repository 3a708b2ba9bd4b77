# SPDX-License-Identifier: GPL-2.0-only
#
# The out-of-tree build: the driver's own Makefile, plus compat/.

notebook := drivers/gpu/drm/panel/notebook
compat := $(src)/compat

override CONFIG_DRM_PANEL_NOTEBOOK := m
override CONFIG_DRM_PANEL_NOTEBOOK_KUNIT_TEST :=

ifeq ($(PLAIN),1)
include $(src)/$(notebook)/Makefile
panel-notebook-y := $(addprefix $(notebook)/,$(panel-notebook-y))
else
include $(src)/$(notebook)/full/Makefile
panel-notebook-y := $(filter-out $(if $(CONFIG_OF),,full/notebook_bridge.o),$(panel-notebook-y))
panel-notebook-y := $(addprefix $(notebook)/,$(panel-notebook-y)) compat/version.o
endif

include $(compat)/features.mk
include $(compat)/options.mk
ccflags-y += -include $(compat)/dp_aux.h

include $(compat)/version.mk
CFLAGS_compat/version.o = -DNOTEBOOK_VERSION='"$(NOTEBOOK_VERSION)"'
