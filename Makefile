# SPDX-License-Identifier: GPL-2.0-only

help-text := \
	"modules          build panel-notebook.ko (KDIR, ARCH, CROSS_COMPILE); the default" \
	"install          install it (also INSTALL_MOD_PATH); uninstall removes it" \
	"deb              make a DKMS package (OUT)" \
	"demo             light a panel on the emulated board (PANEL, KERNEL, DRIVER, HPD_MS, OUT)," \
	"                 with your own changes to its devicetree (DTS)," \
	"                 behind a real display driver (HOST, PARAMS)," \
	"                 or on an emulated SoC with our overlay (BOARD, KERNEL_TREE, TIMING)" \
	"bench            measure it beside the stock drivers (KERNEL)" \
	"test             run the linters and all tests (EDID_DIR, TESTS)" \
	"kunit            run the KUnit suites alone, with line coverage (KUNIT_ARGS)" \
	"tables           rewrite the tables of panels in the manual" \
	"dtbs             apply the overlays in dts/ to their boards (KERNEL_TREE, OUT, BOARD, PANEL, TIMING)" \
	"patches          write a series for upstream (KERNEL_TREE, OUT, SERIES=generic," \
	"                 SIGNOFF=1, ASSISTED_BY=1, HARDWARE, EDID)" \
	"check-upstream   check both series against the newest kernel" \
	"clean            remove what was built in this folder"

# Yocto passes the kernel as KERNEL_SRC.
KDIR ?= $(or $(KERNEL_SRC),/lib/modules/$(shell uname -r)/build)
# Some shells and build systems export these names for their own ends.
BOARD :=
DTS :=
HOST :=
DRIVER ?= panel-notebook
KERNEL ?= 6.12
HPD_MS ?= 80
OUT ?= out

# A variable's value as one word for the shell, whatever is in it.
quote = '$(subst ','\'',$(value $(1)))'
kdir = '$(subst ','\'',$(KDIR))'

# Debian's Python, which has the packages that scripts/setup installs.
python := PYTHONDONTWRITEBYTECODE=1 /usr/bin/python3
pytest := $(python) -m pytest -q -n auto --dist loadgroup
upstream-tests := tests/test_upstream.py tests/test_driver_series.py tests/test_generic.py
tools := scripts/setup tools
board-tools := python3 cpio device-tree-compiler gcc gcc-aarch64-linux-gnu \
	gcc-12-aarch64-linux-gnu kmod libelf1 pahole qemu-system-arm xz-utils
soc-tools := cpp gcc-arm-linux-gnueabihf gcc-12-arm-linux-gnueabihf qemu-user
kernel-tools := python3 bc bison flex g++ gcc git libelf-dev libssl-dev rsync xz-utils
deb-tools := build-essential debhelper dh-dkms
test-tools := $(board-tools) $(kernel-tools) ccache python3-pytest python3-pytest-xdist \
	python3-git python3-ply

# After modules_prepare there is no list of the kernel's symbols to check against.
kbuild = $(MAKE) -C $(kdir) M="$$PWD" \
	$(shell test -e $(kdir)/Module.symvers || echo KBUILD_MODPOST_WARN=1)

modules modules_install: check-kdir
	+$(kbuild) $@

install: modules
	+$(kbuild) INSTALL_MOD_DIR=updates DEPMOD=true modules_install
	packaging/register add $(kdir) $(call quote,INSTALL_MOD_PATH)

uninstall: check-kdir
	packaging/register remove $(kdir) $(call quote,INSTALL_MOD_PATH)

check-kdir:
	@test -e $(kdir)/Makefile || { \
		printf "KDIR is '%s', which is not a kernel's build folder. %s\n" $(kdir) \
		       "Install its headers, or set KDIR." >&2; exit 1; }

deb:
	@$(tools) $(deb-tools)
	@packaging/build-deb $(call quote,OUT)

demo:
	@$(tools) $(board-tools) $(if $(filter debug,$(KERNEL)),$(kernel-tools)) \
		$(if $(BOARD)$(filter imx-ldb,$(HOST)),$(soc-tools))
	@$(python) -m tests.board.demo --panel=$(call quote,PANEL) --driver=$(call quote,DRIVER) \
		--kernel=$(call quote,KERNEL) --hpd-ms=$(call quote,HPD_MS) --out=$(call quote,OUT) \
		--board=$(call quote,BOARD) --host=$(call quote,HOST) --params=$(call quote,PARAMS) \
		--kernel-tree=$(call quote,KERNEL_TREE) --timing=$(call quote,TIMING) \
		--dts=$(call quote,DTS)

bench:
	@$(tools) $(board-tools)
	@$(python) -m tests.board.bench --kernel=$(call quote,KERNEL)

test:
	@$(tools) $(test-tools) $(deb-tools) $(soc-tools) flake8 gtkwave mmdebstrap mount mypy \
		shellcheck sigrok-cli sparse
	@$(pytest) $(addprefix --ignore=,$(upstream-tests)) $(TESTS) \
		$(if $(EDID_DIR),--edid-dir=$(call quote,EDID_DIR))

kunit:
	@$(tools) $(kernel-tools)
	@$(python) -m tests.kunit $(KUNIT_ARGS)

check-upstream:
	@$(tools) $(test-tools) bsdextrautils patch python3-ruamel.yaml python3-yaml xxd yamllint
	@$(pytest) $(upstream-tests)

tables:
	@PYTHONDONTWRITEBYTECODE=1 python3 -m scripts.tables

dtbs:
	@$(tools) cpp device-tree-compiler xz-utils
	@tree=$(if $(KERNEL_TREE),$(call quote,KERNEL_TREE),$$(scripts/setup newest)) && \
		scripts/dtbs "$$tree" $(call quote,OUT) $(call quote,BOARD) $(call quote,PANEL) \
			$(call quote,TIMING)

patches:
	@PYTHONDONTWRITEBYTECODE=1 python3 -m scripts.patches --series=$(call quote,SERIES) \
		--signoff=$(call quote,SIGNOFF) --assisted-by=$(call quote,ASSISTED_BY) \
		--hardware=$(call quote,HARDWARE) --edid=$(call quote,EDID) -- \
		$(call quote,KERNEL_TREE) $(call quote,OUT)

clean:
	find . -name .git -prune -o -type f \( -name '*.o' -o -name '*.ko' -o -name '*.mod' \
		-o -name '*.mod.c' -o -name '.*.cmd' -o -name '.*.d' -o -name Module.symvers \
		-o -name modules.order \) -exec rm -f {} +
	rm -rf out

help:
	@printf '%s\n' $(help-text)

.PHONY: modules modules_install install uninstall check-kdir deb demo bench test kunit \
	check-upstream tables dtbs patches clean help
